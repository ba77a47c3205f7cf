"""What only the user can decide about a design, each with the answers that can be given by a click."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.choices import side_words
from bfit_cad.records import SIDES, Side, Vector, point_text
from bfit_cad.seats.detection.assign_seats import assign_seats
from bfit_cad.seats.result import Candidate, PlacedBearing, Seat, Seats
from bfit_cad.standards.bearings.catalogue import find_bearing
from bfit_cad.standards.tables import Tables
from bfit_cad.text.phrases import say
from bfit_cad.text.quantities import Quantity
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.model.findings import SEAT_AMBIGUOUS
from bfit_cad.workflows.evaluation.model.modelled_bearings import bearing_label, is_model_of, is_seated, size_label
from bfit_cad.workflows.evaluation.model.pinned_seats import is_same_seat
from bfit_cad.workflows.evaluation.model.placement import free_bearings
from bfit_cad.workflows.job.model import BearingEntry, LeftOut, NoBearing
from bfit_cad.workflows.open_design.draft import Draft, DraftEntry
from bfit_cad.workflows.open_design.evaluation import EvaluatedDraft
from bfit_cad.workflows.open_design.listing import (
    DECIMALS_MM,
    entry_for_modelled,
    identity_of,
    listed_singly,
    pin_to,
    rounded_point,
    seat_key,
)

_MOST_DESIGNATIONS_OFFERED = 3  # any other can be typed afterwards
_MOST_EMPTY_SEATS_OFFERED = 8  # the likeliest; `bfit seats` lists them all
_NO_PLACE: dict[str, Any] = {"shaft_seat": True, "housing_seat": True}


class Pointer(NamedTuple):
    """Something in the picture of a design."""

    kind: Literal["bearing", "ring", "seat", "dimension"]
    key: str
    """A modelled bearing's tag, the index of a doubtful ring or of an empty seat in `Seats`, or a handle."""
    file: str = ""
    """The drawing that has the dimension."""


class Answer(NamedTuple):
    """One way to settle a doubt."""

    label: str
    pointer: Pointer | None = None
    added: DraftEntry | None = None
    changes: Mapping[str, Any] = {}
    """To the entry of the bearing that the doubt is about."""
    removes: bool = False
    denies: NoBearing | None = None
    """The ring or the empty seat that this answer declares to have no bearing."""
    leaves_out: LeftOut | None = None


class Doubt(NamedTuple):
    """A question to the user. Its key stays the same for as long as it is open."""

    key: str
    question: str
    reason: str
    answers: Sequence[Answer]
    tag: str | None = None
    """Of the bearing that it is about."""
    set_aside: int | None = None
    """Or else the index of the entry that it is about."""


def open_doubts(evaluated: EvaluatedDraft) -> list[Doubt]:
    """Return the doubts that the user has not answered, the most pressing first."""
    design = evaluated.design
    doubts = [*_set_aside_bearings(evaluated), *_ambiguous_dimensions(evaluated)]
    if design.model:
        recognised = design.model.seats
        doubts += _ambiguous_seats(evaluated, recognised)
        doubts += _unlisted_bearings(evaluated, recognised)
        doubts += _doubtful_rings(design, recognised)
        if not recognised.bearings:
            doubts += _empty_seats(design, recognised)
    return [doubt for doubt in doubts if not _is_answered_with_no(doubt, evaluated.draft)]


def settled(evaluated: EvaluatedDraft, doubt: Doubt, answer: Answer) -> Draft:
    """Return the draft with that answer in it."""
    if answer.denies:
        return evaluated.draft.with_settings({"no_bearing": (*evaluated.design.job.no_bearing, answer.denies)})
    if answer.leaves_out:
        return evaluated.draft.with_settings({"left_out": (*evaluated.design.job.left_out, answer.leaves_out)})
    draft, indices = listed_singly(evaluated, [doubt.tag] if doubt.tag else [])
    if answer.added:
        return draft.with_added(answer.added)
    index = indices[doubt.tag] if doubt.tag else doubt.set_aside
    assert index is not None  # every other answer is about a bearing of the job
    if answer.removes:
        return draft.without([index])
    return draft.with_entry(index, draft.entries[index].changed(answer.changes)._replace(problem=""))


def _is_answered_with_no(doubt: Doubt, draft: Draft) -> bool:
    denials = [answer.denies for answer in doubt.answers if answer.denies]
    return any(draft.without_bearings.denies(each.at_mm, each.diameter_mm) for each in denials)


def _denial(centre_mm: Vector, diameter_mm: float) -> NoBearing:
    return NoBearing(at_mm=rounded_point(centre_mm), diameter_mm=round(diameter_mm, DECIMALS_MM))


def _set_aside_bearings(evaluated: EvaluatedDraft) -> Iterator[Doubt]:
    """A bearing whose place is gone can move, with its duty, to a modelled bearing that is free."""
    for index, each in enumerate(evaluated.draft.entries):
        if not each.problem:
            continue
        answers = []
        for placed in _free_seated_bearings(evaluated.design):
            changes = {**_NO_PLACE, "at_mm": rounded_point(placed.centre_mm)}
            if not _is_modelled_as(each.entry, placed, evaluated.design.tables):
                changes |= identity_of(placed)
            label = say("open_design.answer.move", bearing=bearing_label(placed), place=placed.place)
            answers.append(Answer(label, Pointer("bearing", placed.tag), changes=changes))
        no_place = {**_NO_PLACE, "at_mm": None}
        if each.changed(no_place).entry != each.entry:
            answers.append(Answer(say("open_design.answer.search"), changes=no_place))
        answers.append(Answer(say("open_design.answer.remove"), removes=True))
        name = each.entry.name or each.entry.tag or each.entry.designation or str(index + 1)
        question = say("open_design.question.set_aside", bearing=name)
        yield Doubt(f"entry {index}", question, each.problem, answers, set_aside=index)


def _is_modelled_as(entry: BearingEntry, placed: PlacedBearing, tables: Tables) -> bool:
    """Whether the entry's designation, with its clearance and seals, can stay for that modelled bearing."""
    try:
        return is_model_of(placed, find_bearing(entry.designation or "", tables), tables)
    except InputError:
        return False


def _ambiguous_dimensions(evaluated: EvaluatedDraft) -> Iterator[Doubt]:
    design = evaluated.design
    if not design.drawings:
        return
    from bfit_cad.workflows.evaluation.drawing.match import DIMENSION_AMBIGUOUS

    for match in design.drawings:
        for position, finding in _concerned(design, match.findings, DIMENSION_AMBIGUOUS.name):
            side = finding.side or "shaft"
            size_mm = position.size_mm(side)
            pin = position.entry.pin(side)
            answers = []
            for dimension in match.undecided:
                if not dimension.is_near(size_mm):
                    continue
                drawing = match.name if match.one_of_several else None
                pinned = pin.model_copy(update={"dimension": dimension.handle, "drawing": drawing})
                label = say("open_design.answer.dimension", text=dimension.text, handle=dimension.handle)
                pointer = Pointer("dimension", dimension.handle, match.name)
                answers.append(Answer(label, pointer, changes={seat_key(side): pinned}))
            if not (position.seats or match.one_of_several):
                answers.append(Answer(say("open_design.answer.not_drawn"), changes={seat_key(side): False}))
            question = say("open_design.question.dimension", side=side_words(side), bearing=position.label)
            yield Doubt(
                f"dimension {match.name} {position.tag} {side}", question, finding.message, answers, position.tag
            )


def _ambiguous_seats(evaluated: EvaluatedDraft, recognised: Seats) -> Iterator[Doubt]:
    """A listed bearing that suits several seats goes on the one chosen. If it has a seat, a second bearing does."""
    design = evaluated.design
    ambiguous = [finding for finding in design.findings if finding.code == SEAT_AMBIGUOUS.name]
    located = list(filter(_says_where_it_is, design.positions))
    asked: set[int | None] = set()
    for position in design.positions:
        names = (position.name, position.entry.name or position.bearing.designation)
        finding = next((each for each in ambiguous if each.subject in names), None)
        if finding is None or position in located or position.entry_index in asked:
            continue
        asked.add(position.entry_index)
        answers = []
        for seat in assign_seats(_unused_seats(located, recognised), position.bearing)[1]:
            pointer, pin = _seat_pointer(seat, recognised), {seat_key(seat.side): pin_to(seat)}
            if position.seats:
                second = DraftEntry(position.entry).changed({**_NO_PLACE, "name": None, "tag": None, **pin})
                answers.append(Answer(_seat_words(seat), pointer, added=second))
            else:
                answers.append(Answer(_seat_words(seat), pointer, changes=pin))
        if position.seats:
            own_pins = {seat_key(side): pin_to(seat) for side, seat in position.seats.items()}
            answers.append(Answer(say("open_design.answer.no_more"), changes=own_pins))  # pinned, it seeks no other
        question = say("open_design.question.seat", bearing=position.bearing.designation)
        yield Doubt(f"seat of {position.tag}", question, finding.message, answers, position.tag)


def _unlisted_bearings(evaluated: EvaluatedDraft, recognised: Seats) -> Iterator[Doubt]:
    if not evaluated.draft.entries:
        return
    for placed in _free_seated_bearings(evaluated.design):
        if any(each.is_at(placed.centre_mm, placed.D_mm) for each in evaluated.design.job.left_out):
            continue
        take = Answer(say("open_design.answer.add"), Pointer("bearing", placed.tag), entry_for_modelled(placed))
        question = say("open_design.question.unlisted", bearing=bearing_label(placed), place=placed.place)
        left_out = LeftOut(at_mm=rounded_point(placed.centre_mm), diameter_mm=round(placed.D_mm, DECIMALS_MM))
        answers = [take, Answer(say("open_design.answer.leave_out"), leaves_out=left_out)]
        yield Doubt(f"bearing at {point_text(placed.centre_mm)}", question, placed.reason, answers)


def _doubtful_rings(design: Design, recognised: Seats) -> Iterator[Doubt]:
    confirmed = {id(position.placed) for position in design.positions}
    for index, ring in enumerate(recognised.doubtful):
        if id(ring) in confirmed:
            continue
        by_size = entry_for_modelled(ring)
        answers = [Answer(say("open_design.answer.is_bearing"), Pointer("ring", str(index)), by_size)]
        for designation in ring.size_matches[:_MOST_DESIGNATIONS_OFFERED]:
            named = by_size.changed({"designation": designation, "bearing_type": None})
            answers.append(Answer(say("open_design.answer.is_named", designation=designation), added=named))
        answers.append(Answer(say("open_design.answer.no_bearing"), denies=_denial(ring.centre_mm, ring.D_mm)))
        question = say("open_design.question.ring", name=ring.name, size=size_label(ring))
        yield Doubt(f"ring {size_label(ring)} at {point_text(ring.centre_mm)}", question, ring.reason, answers)


def _empty_seats(design: Design, recognised: Seats) -> Iterator[Doubt]:
    """Where no bearing is modelled, ask which one each likely seat is for."""
    seats = [seat for seat in _unused_seats(design.positions, recognised) if seat.bearings]
    for seat in seats[:_MOST_EMPTY_SEATS_OFFERED]:
        answers = []
        for designation in seat.bearings[:_MOST_DESIGNATIONS_OFFERED]:
            entry = BearingEntry.model_validate({"designation": designation, seat_key(seat.side): pin_to(seat)})
            answers.append(Answer(designation, _seat_pointer(seat, recognised), DraftEntry(entry)))
        answers.append(Answer(say("open_design.answer.no_seat"), denies=_denial(seat.centre_mm, seat.diameter_mm)))
        question = say("open_design.question.empty_seat", seat=_seat_words(seat))
        yield Doubt(f"{seat.side} seat at {point_text(seat.centre_mm)}", question, seat.reason, answers)


def _concerned(design: Design, findings: Sequence[Finding], code: str) -> Iterator[tuple[FittedPosition, Finding]]:
    """Yield each finding of that code with its bearing. Bearings of one name were numbered after it was made."""
    for finding in findings:
        if finding.code != code:
            continue
        side: Side = finding.side or "shaft"
        for position in design.positions:
            names = (position.name, position.entry.name or position.bearing.designation)
            if finding.subject in names and position.entry.wants(side) and not position.entry.pin(side).dimension:
                yield position, finding
                break


def _free_seated_bearings(design: Design) -> list[PlacedBearing]:
    if not design.model:
        return []
    return list(filter(is_seated, free_bearings(design.model.seats, design.positions)))


def _says_where_it_is(position: FittedPosition) -> bool:
    return bool(position.entry.at_mm) or any(position.entry.pin(side).in_model for side in SIDES)


def _unused_seats(positions: Sequence[FittedPosition], recognised: Seats) -> list[Candidate]:
    used = [seat for position in positions for seat in position.seats.values()]
    return [seat for seat in recognised.candidates if not any(is_same_seat(other, seat) for other in used)]


def _seat_pointer(seat: Seat, recognised: Seats) -> Pointer:
    index = next(index for index, candidate in enumerate(recognised.candidates) if candidate is seat)
    return Pointer("seat", str(index))


def _seat_words(seat: Seat) -> str:
    size, point = Quantity(seat.diameter_mm, "mm"), point_text(seat.centre_mm)
    return say("open_design.seat", size=size, side=side_words(seat.side), part=seat.part, point=point)
