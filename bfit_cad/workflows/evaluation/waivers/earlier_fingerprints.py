"""The fingerprints that the first release printed for a design, and the findings that they stand for today."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.inputs.duty import parse_duty
from bfit_cad.records import Side
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.bearings.position_fit import measured_duty
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.model.seat_checks import check_shafts
from bfit_cad.workflows.evaluation.subjects import with_subject
from bfit_cad.workflows.evaluation.tolerances.conflicts import report_conflicts
from bfit_cad.workflows.evaluation.waivers.fingerprints import fingerprint
from bfit_cad.workflows.evaluation.waivers.first_verdict_rule import FirstReleaseFit, as_first_released

_MERGED_INTO = {
    "outer-ring-load": "creep",
    "outer-ring-transition": "creep",
    "both-rings-tight": "floating-ring",
    "interference-ceiling": "hoop-stress-inner",
}
"""Codes that are now left out where another finding has the same cause, and the code of that finding."""


def earlier_fingerprints(findings: Sequence[Finding], design: Design) -> dict[str, list[int]]:
    """Return each fingerprint of the first release, with the places in `findings` of what it stands for today.

    The list is empty for a finding that is gone. A fingerprint that is not there was made for other values.
    """
    earlier_fits = {position.name: _earlier_fit(position, design) for position in design.positions}
    positions = {each.name: replace(each, fit=earlier_fits[each.name].fit) for each in design.positions}
    places: dict[str, list[int]] = {}

    def note(earlier: Finding, successors: list[int]) -> None:
        places.setdefault(fingerprint(earlier, positions.get(earlier.subject or "")), []).extend(successors)

    # The findings of a fit are made again by the rule of that release.
    by_subject: dict[str | None, list[int]] = {}
    for place, finding in enumerate(findings):
        by_subject.setdefault(finding.subject, []).append(place)
    for name, earlier_fit in earlier_fits.items():
        today = {place: findings[place] for place in by_subject.get(name, [])}
        for earlier in with_subject(earlier_fit.findings, name):
            note(earlier, _successors(earlier, earlier_fit.findings, today))

    # Those on several bearings hold the classes of them all, so they are made again with that release's classes.
    for earlier in _findings_on_several(list(positions.values()), design):
        same_subject = by_subject.get(earlier.subject, [])
        note(earlier, [place for place in same_subject if _kind(findings[place]) == _kind(earlier)])

    # Any other finding is as it was, but its fingerprint holds its bearing's class, which may be another now.
    made_again = {(name, each.code) for name, fit in earlier_fits.items() for each in fit.findings}
    for place, finding in enumerate(findings):
        if finding.verdict in ("fail", "warn") and (finding.subject, finding.code) not in made_again:
            note(finding, [place])
    return places


def _earlier_fit(position: FittedPosition, design: Design) -> FirstReleaseFit:
    duty = parse_duty({**measured_duty(position), **position.duty, **position.specified})
    try:
        return as_first_released(position.fit, duty, design.tables)
    except InputError:  # that release could not calculate this bearing, and so printed nothing for it
        return FirstReleaseFit(position.fit, [])


def _successors(earlier: Finding, all_earlier: list[Finding], today: dict[int, Finding]) -> list[int]:
    """Return the places of the findings that have taken that of an earlier one.

    A finding into which it was merged counts only if that had no fingerprint of its own, which the user left unwaived.
    """
    same = _places(today, earlier.code, earlier.side)
    merged_code = _MERGED_INTO.get(earlier.code)
    if same or merged_code is None:
        return same
    if any(each.code == merged_code and earlier.side in (each.side, None) for each in all_earlier):
        return []
    return _places(today, merged_code, earlier.side)


def _places(today: dict[int, Finding], code: str, side: Side | None) -> list[int]:
    """Return where that check is. Which ring of a floating bearing is judged may have changed, but it is one check."""
    any_side = side is None or code == "floating-ring"
    return [place for place, finding in today.items() if finding.code == code and (any_side or finding.side == side)]


def _findings_on_several(positions: list[FittedPosition], design: Design) -> Iterator[Finding]:
    """Yield the findings on shared seats and on the arrangement of each shaft."""
    without_findings = [replace(position, findings=()) for position in positions]
    for position in report_conflicts(without_findings, design.drawings, design.tables)[0]:
        yield from with_subject(position.findings, position.name)
    if design.model or any(position.entry.shaft for position in positions):
        yield from check_shafts(positions, design.model)


def _kind(finding: Finding) -> tuple[str | None, ...]:
    return finding.code, finding.side, finding.file, finding.handle
