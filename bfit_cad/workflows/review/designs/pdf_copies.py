"""Gives the results on PDF drawings their pages, and marks each finding on a copy of its PDF."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bfit_cad.adapters.pdf.drawing import PrintedDrawing
from bfit_cad.adapters.pdf.marks import PageMark, marked_copy
from bfit_cad.files import safe_name
from bfit_cad.findings.finding import WORST_FIRST, Finding
from bfit_cad.fits.report import Feature
from bfit_cad.geometry.plane import Box
from bfit_cad.text.phrases import Wording, joined, load_wording, say
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.review.item_result import ItemResult

_Place = tuple[int, Box | None]
"""A page, and a callout on it or None for the page as a whole."""


def with_pdf_results(result: ItemResult, design: Design, *, with_copies: bool) -> ItemResult:
    """Return the result with the page of each finding and feature on a PDF, and with the marked copies if wanted."""
    pdfs = {match.name: match.drawing for match in design.drawings if isinstance(match.drawing, PrintedDrawing)}
    findings = [_finding_with_page(finding, pdfs.get(finding.file or "")) for finding in result.findings]
    features = [_feature_with_page(feature, pdfs.get(feature.file)) for feature in result.features]

    copies = {}
    if with_copies:
        wording = load_wording(design.job.templates, inch=design.job.units == "inch")
        for path in design.job.drawings:
            if path.name in pdfs:
                marks = _marks(result.findings, design, path.name, pdfs[path.name], wording)
                copies[path] = marked_copy(pdfs[path.name], list(marks))
    return replace(result, findings=findings, features=features, marked_copies=copies)


def copies_by_name(result: ItemResult) -> dict[str, bytes]:
    """Return the marked copies under their names in the output folder. Namesakes from other folders are numbered."""
    taken: set[str] = set()
    return {f"{safe_name(path.stem, taken)}-reviewed.pdf": data for path, data in result.marked_copies.items()}


def _finding_with_page(finding: Finding, drawing: PrintedDrawing | None) -> Finding:
    if drawing is None or finding.handle not in drawing.places:
        return finding
    page, _ = drawing.places[finding.handle]
    return finding.model_copy(update={"page": page})


def _feature_with_page(feature: Feature, drawing: PrintedDrawing | None) -> Feature:
    """A feature has a page in place of a handle. Its words still name the callout."""
    if drawing is None or feature.handle not in drawing.places:
        return feature
    page, _ = drawing.places[feature.handle]
    return feature.model_copy(update={"page": page, "handle": None})


def _marks(
    findings: Sequence[Finding], design: Design, name: str, drawing: PrintedDrawing, wording: Wording
) -> Iterator[PageMark]:
    """Yield the marks, worst first. A finding that several bearings share at one place is marked once."""
    seen = set()
    for finding in sorted(findings, key=lambda each: WORST_FIRST.index("pass" if each.waived else each.verdict)):
        for place in _places(finding, design, name, drawing):
            if (place, finding.message, finding.waived) not in seen:
                seen.add((place, finding.message, finding.waived))
                yield _mark(finding, place, wording)


def _places(finding: Finding, design: Design, name: str, drawing: PrintedDrawing) -> list[_Place]:
    """Return where a finding belongs on this drawing: at its callout, at its bearing's seats, or on a whole page."""
    is_on_this_file = finding.file == name
    if is_on_this_file and finding.handle in drawing.places:
        return [drawing.places[finding.handle]]
    if finding.verdict == "pass":
        return []  # a dozen checks of each fit would hide the drawing; the check sheet has them

    handles = _seats_of_subject(finding, design, name)
    if not handles and is_on_this_file:
        handles = _undecided_seats(finding, design, name)
    if handles:
        return [drawing.places[handle] for handle in handles if handle]

    is_on_another_drawing = any(match.name == finding.file for match in design.drawings) and not is_on_this_file
    if is_on_this_file or not (finding.subject or is_on_another_drawing):
        return [(1, None)]
    return []


def _seats_of_subject(finding: Finding, design: Design, name: str) -> Sequence[str | None]:
    """Return the handles of the callouts on that drawing which are seats of the finding's bearing, on its side."""
    handles = []
    for position in design.positions:
        if position.name == finding.subject:
            targets = [each for each in position.targets if each.file == name and finding.side in (None, each.side)]
            handles += [target.handle for target in targets]
    return handles


def _undecided_seats(finding: Finding, design: Design, name: str) -> list[str]:
    """Return the handles of the callouts between which the user has to decide, where none was taken for the seat."""
    if not (finding.subject and finding.side):
        return []
    sizes_mm = [each.size_mm(finding.side) for each in design.positions if each.name == finding.subject]
    handles = []
    for match in design.drawings:
        if match.name == name:
            handles += [each.handle for each in match.undecided if any(map(each.matches, sizes_mm))]
    return handles


def _mark(finding: Finding, place: _Place, wording: Wording) -> PageMark:
    verdict = "waived" if finding.waived else finding.verdict
    heading = say("pdf.mark.heading", verdict=say(f"pdf.mark.verdict.{verdict}"), code=finding.code)
    lines = [joined([finding.subject, finding.message], ": ")]
    if finding.waived:
        lines.append(say("pdf.mark.waived", reason=finding.waived))
    elif finding.remedy and finding.verdict != "pass":
        lines.append(say("pdf.mark.remedy", remedy=finding.remedy))
    text = "\n".join(map(wording.text, lines))
    return PageMark(*place, "pass" if finding.waived else finding.verdict, wording.text(heading), text)
