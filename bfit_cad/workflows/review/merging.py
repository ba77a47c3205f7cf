"""Joins the results of a review's items into one, without mixing up files or bearings of the same name."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from bfit_cad.findings.finding import Finding, in_file
from bfit_cad.fits.report import CoverageItem, Feature
from bfit_cad.fits.result import Fit
from bfit_cad.text.phrases import Phrase
from bfit_cad.workflows.review.item_result import ItemResult
from bfit_cad.workflows.review.planning.plan import ReviewItem

_NewNames = Mapping[str, str]


def kept_apart(items: Sequence[ReviewItem], results: Sequence[ItemResult]) -> list[ItemResult]:
    """Return the results with each file under its folder, and each repeated bearing name after its item's label."""
    name_counts: Counter[str] = Counter()
    for result in results:
        name_counts.update(fit.name for fit in result.fits)

    renamed = []
    for item, result in zip(items, results, strict=True):
        bearings = {fit.name: in_file(item.label, fit.name) for fit in result.fits if name_counts[fit.name] > 1}
        # Of two files with one name the first counts. The findings on the other already give its folder.
        labels = {path.name: item.label_of(path) for path in reversed(result.paths)}
        files = {name: label for name, label in labels.items() if label != name}
        # Each design has a B1 of its own, so a picture says which it is of.
        arrangements = [
            each.renamed(bearings)._replace(part=in_file(item.label, each.part)) for each in result.arrangements
        ]
        renamed.append(replace(_renamed(result, bearings, files), arrangements=arrangements))
    return renamed


def merged(results: Sequence[ItemResult]) -> ItemResult:
    """Return all the results as one. It has a job only if there is just one result."""
    return ItemResult(
        job=results[0].job if len(results) == 1 else None,
        paths=list(chain.from_iterable(result.paths for result in results)),
        fits=list(chain.from_iterable(result.fits for result in results)),
        findings=list(chain.from_iterable(result.findings for result in results)),
        features=list(chain.from_iterable(result.features for result in results)),
        pictures=dict(chain.from_iterable(result.pictures.items() for result in results)),
        arrangements=list(chain.from_iterable(result.arrangements for result in results)),
        marked_copies=dict(chain.from_iterable(result.marked_copies.items() for result in results)),
        coverage=list(chain.from_iterable(result.coverage for result in results)),
        hashes=dict(chain.from_iterable(result.hashes.items() for result in results)),
        assumptions=list(chain.from_iterable(result.assumptions for result in results)),
    )


def _renamed(result: ItemResult, bearings: _NewNames, files: _NewNames) -> ItemResult:
    if not (bearings or files):
        return result  # spares a long list the copying
    return replace(
        result,
        fits=[_renamed_fit(fit, bearings) for fit in result.fits],
        findings=[_renamed_finding(finding, bearings, files) for finding in result.findings],
        features=[_renamed_feature(feature, bearings, files) for feature in result.features],
        pictures={bearings.get(name, name): views for name, views in result.pictures.items()},
        coverage=[_renamed_account(item, bearings, files) for item in result.coverage],
    )


def _renamed_fit(fit: Fit, bearings: _NewNames) -> Fit:
    name = bearings.get(fit.name, fit.name)
    return fit.model_copy(update={"name": name, "label": _label_in_file(fit, name)})


def _label_in_file(fit: Fit, name: str) -> str:
    """Return the label after the same file as the new name. Each design has a B1 of its own."""
    if fit.label and name != fit.name and isinstance(name, Phrase):
        return in_file(str(name.values["file"]), fit.label)
    return fit.label


def _renamed_finding(finding: Finding, bearings: _NewNames, files: _NewNames) -> Finding:
    subject = bearings.get(finding.subject or "", finding.subject)
    file = files.get(finding.file or "", finding.file)
    return finding.model_copy(update={"subject": subject, "file": file})


def _renamed_account(item: CoverageItem, bearings: _NewNames, files: _NewNames) -> CoverageItem:
    name = bearings.get(item.name, item.name) if item.kind == "bearing" else item.name
    return item.model_copy(update={"name": name, "file": files.get(item.file or "", item.file)})


def _renamed_feature(feature: Feature, bearings: _NewNames, files: _NewNames) -> Feature:
    names = tuple(bearings.get(name, name) for name in feature.bearings)
    return feature.model_copy(update={"file": files.get(feature.file, feature.file), "bearings": names})
