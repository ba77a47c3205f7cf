"""Lays out the bearings and seats of a model for the terminal."""

from collections import defaultdict
from collections.abc import Sequence

from bfit_cad.cli import layout
from bfit_cad.cli.shown_findings import gathered
from bfit_cad.findings.finding import Finding
from bfit_cad.records import point_text
from bfit_cad.seats.checks.modelling_faults import subject_of
from bfit_cad.seats.result import Candidate, PlacedBearing, Seat, Seats
from bfit_cad.text.figures import figure
from bfit_cad.text.phrases import say

_NO_VALUE = "-"
_MOST_BEARINGS_SUGGESTED = 4  # for one empty seat; more would not fit its column
_BEARING_COLUMNS = ("modelled_as", "size", "centre", "shaft_seat", "housing_seat", "confidence")
_CANDIDATE_COLUMNS = ("empty_seats", "side", "position", "length", "would_suit", "confidence")


def seats_text(seats: Seats) -> str:
    """Return the bearings, the doubtful rings, the likely empty seats and the findings."""
    blocks = []
    for title, bearings in (("bearings", seats.bearings), ("doubtful", seats.doubtful)):
        if bearings:
            blocks.append(_table((title, *_BEARING_COLUMNS), [_bearing_row(each) for each in bearings]))
            blocks.append("\n".join([*_reasons(bearings), *_thrust_directions(bearings)]))
    if not blocks:
        blocks.append(say("terminal.seats.no_bearing"))
    if seats.candidates:
        blocks.append(_table(_CANDIDATE_COLUMNS, [_candidate_row(each) for each in seats.candidates]))
    findings = gathered(_findings_under_labels(seats))
    blocks.append("\n".join(layout.finding_text(finding, places) for finding, places in findings))
    return "\n\n".join(blocks).strip("\n")


def _table(columns: Sequence[str], rows: list[list[str]]) -> str:
    headings = [say(f"terminal.seats.column.{column}") for column in columns]
    return layout.table([headings, *rows])


def _bearing_row(bearing: PlacedBearing) -> list[str]:
    name = bearing.name
    if bearing.size_matches and not bearing.designation:
        name += f" ({bearing.size_matches[0]}?)"
    size = "x".join(figure(size_mm, 3) for size_mm in (bearing.d_mm, bearing.D_mm, bearing.B_mm))
    seats = [_seat_text(bearing.shaft_seat), _seat_text(bearing.housing_seat)]
    return [_label(bearing), name, size, point_text(bearing.centre_mm), *seats, f"{bearing.confidence:.2f}"]


def _candidate_row(seat: Candidate) -> list[str]:
    suited = ", ".join(seat.bearings[:_MOST_BEARINGS_SUGGESTED])
    position = point_text(seat.local_centre_mm)
    return [_seat_text(seat), seat.side, position, figure(seat.length_mm, 2), suited, f"{seat.confidence:.2f}"]


def _label(bearing: PlacedBearing) -> str:
    """Return the tag and the place. A doubtful ring has neither."""
    return f"{bearing.tag} {bearing.place}" if bearing.tag else _NO_VALUE


def _seat_text(seat: Seat | None) -> str:
    if seat is None:
        return _NO_VALUE
    return say("terminal.seats.seat", diameter=figure(seat.diameter_mm, 3), part=seat.body)


def _reasons(bearings: Sequence[PlacedBearing]) -> list[str]:
    """Return why each was taken for a bearing. Those with the same reason share a line."""
    names_by_reason: dict[str, list[str]] = defaultdict(list)
    for bearing in bearings:
        names_by_reason[bearing.reason].append(bearing.tag or bearing.name)
    lines = []
    for reason in sorted(names_by_reason, key=str.lower):
        names = ", ".join(dict.fromkeys(names_by_reason[reason]))
        lines.append(layout.hang(f"{names}: {reason}.", "- "))
    return lines


def _thrust_directions(bearings: Sequence[PlacedBearing]) -> list[str]:
    lines = []
    for bearing in bearings:
        if bearing.thrust_direction:
            centre, direction = point_text(bearing.centre_mm), point_text(bearing.thrust_direction)
            sentence = say("terminal.seats.holds", name=bearing.name, centre=centre, direction=direction)
            lines.append(layout.hang(sentence, "- "))
    return lines


def _findings_under_labels(seats: Seats) -> list[Finding]:
    """Return the findings, with each that is on a bearing under the bearing's label."""
    labels = {str(subject_of(bearing)): _label(bearing) for bearing in seats.bearings}
    findings = []
    for finding in seats.findings:
        findings.append(finding.model_copy(update={"subject": labels.get(finding.subject or "", finding.subject)}))
    return findings
