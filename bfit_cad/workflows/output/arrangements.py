"""The arrangement pictures of a design: what each shows, cut once for a model and drawn as often as the fits change."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from bfit_cad.findings.finding import WORST_FIRST, Finding, Verdict, overall
from bfit_cad.geometry.cutting_plane import CuttingPlane
from bfit_cad.geometry.plane import Polyline
from bfit_cad.records import Side
from bfit_cad.reports.arrangement.drawing import ArrangementPicture, draw_arrangement, worst_verdict
from bfit_cad.reports.arrangement.marks import Arrangement, BearingMark, Mark, OfferMark, Remark, SeatCallout
from bfit_cad.reports.arrangement.view import MAX_ON_SHEET
from bfit_cad.reports.sheet_locale import load_locale
from bfit_cad.seats.assembly_section.contents import section_through
from bfit_cad.seats.assembly_section.envelopes import (
    empty_envelope,
    likeness,
    modelled_envelope,
    named_envelope,
    rows_of,
)
from bfit_cad.seats.assembly_section.records import AssemblySection, Envelope
from bfit_cad.seats.model.geometry import Instance
from bfit_cad.seats.naming import tag_order
from bfit_cad.seats.result import Seats
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.design import Design

if TYPE_CHECKING:
    from bfit_cad.adapters.step.model import Model

_SHORTEST_SECOND_SEAT = 0.2  # of its diameter; our own figure


class _Marked(NamedTuple):
    """Something to show, and where it is."""

    mark: Mark
    envelope: Envelope


class ModelSections:
    """The sections through one model. Each is cut when it is first asked for, and then kept."""

    def __init__(self, cad: "Model") -> None:
        from bfit_cad.adapters.step.sections.solid_cut import SolidCutter

        self.geometry = cad.geometry
        self._cutter = SolidCutter(cad)
        self._sections: dict[tuple[Envelope, ...], AssemblySection] = {}

    def through(self, row: tuple[Envelope, ...], seats: Seats) -> AssemblySection:
        """Return the section along a row of envelopes."""
        if row not in self._sections:
            self._sections[row] = self._cut(row, list(map(modelled_envelope, seats.bearings)))
        return self._sections[row]

    def _cut(self, row: tuple[Envelope, ...], all_bearings: Sequence[Envelope]) -> AssemblySection:
        uncut: set[str] = set()

        def cutter(instance: Instance, plane: CuttingPlane) -> tuple[Polyline, ...]:
            loops = self._cutter(instance, plane)
            if not loops and instance.solid in self._cutter.given_up:
                uncut.add(instance.solid.body)
            return loops

        section = section_through(row, all_bearings, self.geometry, cutter)
        shown = {part.name for part in section.parts}  # the failure was in a plane that was only tried
        return replace(section, uncut=tuple(sorted(uncut - shown)))


def arrangement_pictures(
    design: Design, sections: ModelSections, findings: Iterable[Finding], *, clickable: bool = False
) -> list[ArrangementPicture]:
    """Return a picture for every shaft. `clickable` adds doubtful rings, empty seats and bearings not in the job."""
    if design.model is None:
        return []
    marked = _marked_positions(design)
    if clickable:
        marked += _offers(design.model.seats, design.positions)
    locale = load_locale(design.job.templates, design.job.units == "inch")
    verdicts = _verdicts(findings)
    pictures = []
    for row in _rows(marked):
        arrangement = _arrangement([row], sections, design.model.seats)
        pictures.append(draw_arrangement(arrangement, verdicts, locale, clickable=clickable))
    return pictures


def sheet_arrangements(design: Design, findings: Iterable[Finding]) -> list[Arrangement]:
    """Return the arrangements for the sheets. Like shafts that fare the same share one; of many, the worst are cut."""
    if design.model is None:
        return []
    verdicts = _verdicts(findings)
    like_rows = defaultdict(list)
    for row in _rows(_marked_positions(design)):
        shape = likeness([each.envelope for each in row], design.model.cad.geometry)
        like_rows[shape, tuple(_outcome(each.mark, verdicts) for each in row)].append(row)

    def urgency(rows: Sequence[Sequence[_Marked]]) -> int:
        names = [name for each in rows[0] if isinstance(each.mark, BearingMark) for name in each.mark.names]
        return WORST_FIRST.index(worst_verdict(names, verdicts))

    groups = list(like_rows.values())
    if len(groups) > MAX_ON_SHEET:
        groups = sorted(groups, key=urgency)[:MAX_ON_SHEET]
    sections = ModelSections(design.model.cad)
    return [_arrangement(rows, sections, design.model.seats) for rows in groups]


def _verdicts(findings: Iterable[Finding]) -> dict[str, Verdict]:
    by_subject = defaultdict(list)
    for finding in findings:
        by_subject[finding.subject or ""].append(finding)
    return {name: overall(own) for name, own in by_subject.items()}


def _outcome(mark: Mark, verdicts: Mapping[str, Verdict]) -> Hashable:
    assert isinstance(mark, BearingMark)
    return mark.designation, tuple(mark.callouts.items()), worst_verdict(mark.names, verdicts)


def _rows(marked: Sequence[_Marked]) -> list[list[_Marked]]:
    return [[marked[index] for index in row] for row in rows_of([each.envelope for each in marked])]


def _arrangement(like_rows: Sequence[Sequence[_Marked]], sections: ModelSections, seats: Seats) -> Arrangement:
    """Return the section through the first row, with marks that stand for all the rows."""
    envelopes = tuple(each.envelope for each in like_rows[0])
    marks = []
    for twins in zip(*like_rows, strict=True):
        mark = twins[0].mark
        if isinstance(mark, BearingMark):
            bearings = [twin.mark for twin in twins if isinstance(twin.mark, BearingMark)]
            names, tags = tuple(each.names[0] for each in bearings), tuple(each.tags[0] for each in bearings)
            mark = mark._replace(names=names, tags=tags)
        marks.append(mark)

    # Of nested shafts, the innermost gives its name.
    by_bore = sorted(envelopes, key=lambda envelope: envelope.d_mm)
    shafts = [envelope.shaft for envelope in by_bore if envelope.shaft is not None]
    carriers = shafts or [number for envelope in by_bore for number in envelope.housings]
    section = sections.through(envelopes, seats)
    if carriers:
        part = sections.geometry.instances[carriers[0]].solid.body
    else:
        part = next((part.name for bearing in section.bearings for part in bearing.parts), "")
    return Arrangement(section, tuple(marks), part, len(like_rows))


def _marked_positions(design: Design) -> list[_Marked]:
    """Return the positions that have a place in the model, in the order of their tags."""
    marked = []
    for position in sorted(design.positions, key=lambda position: tag_order(position.tag)):
        bearing = position.bearing
        if position.placed:
            envelope = modelled_envelope(position.placed, position.seats)
        elif position.seats:
            size_mm = position.shaft_mm, bearing.D_mm, bearing.B_mm
            envelope = named_envelope(size_mm, position.seats, position.centre_mm)
        else:
            continue
        callouts = {}
        for seat in position.fit.seats:
            if position.entry.wants(seat.side):
                callouts[seat.side] = SeatCallout(seat.callout, _remark(position, seat.side, design))
        marked.append(_Marked(BearingMark((position.name,), (position.tag,), bearing.designation, callouts), envelope))
    return marked


def _remark(position: FittedPosition, side: Side, design: Design) -> Remark | None:
    """Return why a callout must not be read as standing on that seat of the model."""
    if side in position.disputed_sides:
        return "disputed"
    if side not in position.seats:
        return "not_modelled"
    if design.purpose == "review" and not position.fit.seat(side).given:
        return "proposed"
    return None


def _offers(seats: Seats, positions: Sequence[FittedPosition]) -> Iterator[_Marked]:
    """Yield what the model has that no position has taken."""
    placed = {position.placed.centre_mm for position in positions if position.placed}
    used_seats = {(seat.instance, seat.faces) for position in positions for seat in position.seats.values()}
    used_parts = {instance for instance, _ in used_seats}
    for number, bearing in enumerate(seats.bearings):
        if bearing.centre_mm not in placed:
            yield _Marked(OfferMark("unlisted", number), modelled_envelope(bearing))
    for number, ring in enumerate(seats.doubtful):
        if ring.centre_mm not in placed:
            yield _Marked(OfferMark("doubtful", number), modelled_envelope(ring))
    for number, seat in enumerate(seats.candidates):
        # On a part that has its bearings, the lands beside their seats are no offer.
        is_land = not seat.bearings or seat.length_mm < _SHORTEST_SECOND_SEAT * seat.diameter_mm
        if (seat.instance, seat.faces) not in used_seats and not (is_land and seat.instance in used_parts):
            yield _Marked(OfferMark("candidate", number, seat.side), empty_envelope(seat))
