"""Puts each bearing's tag before its name, wherever a report is shown to people."""

from bfit_cad.fits.report import Report


def labels_by_name(report: Report) -> dict[str, str]:
    """Return the label of each bearing that has one."""
    return {fit.name: fit.label for fit in report.fits if fit.label}


def with_labels(report: Report) -> Report:
    """Return the report with each bearing named by its label: 'B1 Input shaft left end'. Twice is the same as once."""
    labels = labels_by_name(report)
    if not labels:
        return report

    def shown(name: str) -> str:
        return labels.get(name, name)

    fits = [fit.model_copy(update={"name": shown(fit.name)}) for fit in report.fits]
    findings = [each.model_copy(update={"subject": each.subject and shown(each.subject)}) for each in report.findings]
    features = [each.model_copy(update={"bearings": tuple(map(shown, each.bearings))}) for each in report.features]
    coverage = report.coverage
    if coverage:
        items = [
            item.model_copy(update={"name": shown(item.name)}) if item.kind == "bearing" else item
            for item in coverage.items
        ]
        coverage = coverage.model_copy(update={"items": tuple(items)})
    renamed = {"fits": tuple(fits), "findings": tuple(findings), "features": tuple(features), "coverage": coverage}
    return report.model_copy(update=renamed)
