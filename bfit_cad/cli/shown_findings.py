"""Which findings the terminal shows, and where each arose."""

from collections.abc import Iterable

from bfit_cad.findings.finding import Finding

# The user should know that another callout than the one asked for was left in place, that a format was changed,
# which rows of a list were skipped, and that it was compared with its model. So too what was left out of a
# drawing for want of room, and that a PDF got no callouts.
_SHOWN_THOUGH_PASSED = (
    "callout-shortened",
    "notes-shortened",
    "pdf-not-annotated",
    "callout-kept",
    "dwg-converted",
    "list-other-parts",
    "list-differs-from-model",
)


def gathered(findings: Iterable[Finding], files: bool = False) -> list[tuple[Finding, list[str]]]:
    """Return each distinct finding that the user must see, with the places where it arose."""
    by_text: dict[object, tuple[Finding, list[str]]] = {}
    for finding in findings:
        if finding.verdict == "pass" and finding.code not in _SHOWN_THOUGH_PASSED:
            continue
        what_it_says = (finding.code, finding.verdict, finding.message, finding.remedy, finding.waived)
        _, places = by_text.setdefault(what_it_says, (finding, []))
        places.append(_place(finding, with_file=files))
    return list(by_text.values())


def _place(finding: Finding, *, with_file: bool) -> str:
    """Return where a finding arose, and the fingerprint that a waiver would quote."""
    parts = []
    if with_file and finding.file and not finding.subject_names_file:
        parts.append(finding.file)
    if finding.subject and finding.subject not in parts:
        parts.append(finding.subject)
    if finding.handle:
        parts.append(f"handle {finding.handle}")
    place = ", ".join(parts)
    if finding.fingerprint:
        place += f" [{finding.fingerprint}]"
    return place.strip()
