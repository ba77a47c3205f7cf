"""Finds the dimension of each bearing seat on one drawing, or says why it cannot be told."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.adapters.dxf.reading.sections.seats import find_drawn_bearings
from bfit_cad.adapters.dxf.reading.wrong_case import seats_in_wrong_case
from bfit_cad.files import safe_name
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.check import class_of
from bfit_cad.fits.callouts.drawn_diameter import feature_count
from bfit_cad.fits.choices import side_words
from bfit_cad.records import Side
from bfit_cad.text.phrases import joined, say
from bfit_cad.text.quantities import Quantity
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition
from bfit_cad.workflows.evaluation.design_files import DrawingFile
from bfit_cad.workflows.evaluation.drawing.assignment import DimensionAssignment, SeatGroup
from bfit_cad.workflows.evaluation.drawing.at_bearings import assign_at_bearings, size_of
from bfit_cad.workflows.evaluation.drawing.formats import (
    AnyDiameter,
    choose_seats,
    is_read_whole,
)
from bfit_cad.workflows.evaluation.drawing.match import DrawingMatch
from bfit_cad.workflows.evaluation.drawing.named_dimensions import assign_pinned, means_drawing, sort_named
from bfit_cad.workflows.evaluation.drawing.share_out import expect_one_class, share_out
from bfit_cad.workflows.evaluation.purpose import Purpose, is_binding
from bfit_cad.workflows.evaluation.tolerances.existing_tolerances import DRAWING_DIFFERS
from bfit_cad.workflows.job.model import Job

SEAT_NOT_FOUND = Code("seat-not-found")

_MAX_MISSES_NAMED = 6  # keeps the message to a few lines


class _SeatSearch(NamedTuple):
    """What stays the same while the seats of one drawing are sought."""

    purpose: Purpose
    part_shown: str | None
    """The one part of the model that the drawing shows, if that is known."""
    groups: Sequence[SeatGroup]


def match_drawing(
    job: Job, positions: Sequence[BearingPosition], file: DrawingFile, purpose: Purpose
) -> tuple[list[BearingPosition], DrawingMatch]:
    """Return the positions with their dimensions on this drawing, and what else was learnt of the drawing.

    There may be more positions than before: one that stands for seats with different classes is split.
    """
    nothing_known = DrawingMatch(file.name, file.drawing, one_of_several=len(job.drawings) > 1)
    assignment = DimensionAssignment(nothing_known, dict(enumerate(positions)))

    # The user's word comes first: pinned dimensions, then named ones. Only the other seats are searched for.
    assignment = assign_pinned(assignment, job)
    part_shown = _part_shown(file.name, positions)
    search = _SeatSearch(purpose, part_shown, _seat_groups(job, positions, file.name, part_shown))
    assignment, named = sort_named(assignment, job, search.groups)
    assignment = replace(assignment, pinned_handles=assignment.match.seat_handles)

    # Where the section shows a bearing, its seats are the dimensions at it. The others are sought by size and side.
    drawn = []
    if isinstance(file.drawing, Drawing):
        drawn = find_drawn_bearings(file.drawing, list(dict.fromkeys(map(size_of, positions))))
    beside_handles = frozenset(each.dimension.handle for each in drawn if not each.is_at_dimension)
    assignment = replace(assignment, match=replace(assignment.match, beside_handles=beside_handles))
    not_drawn = []
    for group in search.groups:
        if group in named:
            assignment = share_out(assignment, assignment.with_its_copies(group), named[group], purpose)
        else:
            assignment, rest = assign_at_bearings(assignment, assignment.with_its_copies(group), drawn, purpose)
            not_drawn.append(rest)
    for group in not_drawn:
        if group.numbers:
            assignment = _search_for(assignment, assignment.with_its_copies(group), search)

    # A shaft's drawing has no housing seat, so a miss is worth a warning only if nothing at all was found.
    match = assignment.match
    if assignment.misses and is_read_whole(file.drawing) and not (match.seat_handles or match.undecided):
        message = SEAT_NOT_FOUND.message(reasons=joined(assignment.misses[:_MAX_MISSES_NAMED]))
        match = match.with_finding(SEAT_NOT_FOUND.finding("warn", message, SEAT_NOT_FOUND.remedy()))
    return list(assignment.positions.values()), match


def _part_shown(drawing_name: str, positions: Sequence[BearingPosition]) -> str | None:
    """Return the part of the model that the drawing is named after. Such a drawing shows that part alone."""
    parts: set[str] = set()
    for position in positions:
        parts.update(target.seat.body for target in position.targets if target.seat)
    stem = _letters(PurePath(drawing_name).stem)
    namesakes = [part for part in parts if _letters(part) == stem]
    return namesakes[0] if len(namesakes) == 1 else None


def _letters(name: str) -> str:
    """Return a name as it compares with a file's: 'Drive shaft' is drive-shaft.dxf."""
    return re.sub(r"[\W_]", "", safe_name(name, set()).casefold())


def _seat_groups(
    job: Job, positions: Sequence[BearingPosition], drawing_name: str, part_shown: str | None
) -> list[SeatGroup]:
    """Return the seats that this drawing may show and that are not pinned to a dimension, by side and size."""
    numbers = defaultdict(list)
    for number, position in enumerate(positions):
        for side in position.entry.wanted_sides:
            pin = position.entry.pin(side)
            if pin.drawing:
                shown = means_drawing(job, pin.drawing, drawing_name, f"{position.name}, {side}_seat")
            else:
                shown = _may_be_shown(position, side, part_shown)
            if shown and not pin.dimension:
                numbers[side, position.size_mm(side)].append(number)
    return [SeatGroup(side, size_mm, tuple(members)) for (side, size_mm), members in numbers.items()]


def _may_be_shown(position: BearingPosition, side: Side, part_shown: str | None) -> bool:
    """Whether the seat may be on the drawing, as far as the model tells."""
    parts = {target.seat.body for target in position.targets_on(side) if target.seat}
    if part_shown:
        return part_shown in parts
    # Where the model has the bearing's other seat but not this one, this one is no part of the design.
    return bool(parts) or not position.seats


def _search_for(assignment: DimensionAssignment, group: SeatGroup, search: _SeatSearch) -> DimensionAssignment:
    """Return the assignment with the group's dimensions found, left to the user, or reported as missing."""
    match = assignment.match
    choice = choose_seats(match.drawing, group.size_mm, group.side, _dimensions_expected(assignment, group))

    chosen = match.not_yet_seats(choice.chosen)
    if not chosen and search.purpose == "review" and _have_one_tolerance(choice.tied):
        chosen = match.not_yet_seats(choice.tied)  # whichever of them is the seat, this is its tolerance
    if isinstance(match.drawing, Drawing) and not _is_size_on_both_sides(group, search):
        sizes = [size_of(position) for position in assignment.members(group)]
        miscased = match.not_yet_seats(seats_in_wrong_case(match.drawing, sizes, group.side))
        if miscased:  # then a cover's or spacer's fit need not stand in for the seat
            chosen = [each for each in chosen if not (each.joins_machined_parts or each.is_coarse)] + miscased
    if chosen:
        return _take_unless_in_doubt(assignment, group, chosen, search)

    candidates = match.not_yet_seats(choice.candidates)
    if candidates:
        return assignment.with_open_choice(group, candidates, choice.reason, choice.named)

    as_modelled = _dimensions_as_modelled(assignment, group)
    if as_modelled:
        reason = say("design.undecided.as_modelled", side=side_words(group.side), size=Quantity(group.size_mm, "mm"))
        return assignment.with_open_choice(group, as_modelled, reason)

    if search.part_shown and is_read_whole(match.drawing):
        return _with_seat_missing(assignment, group, search.part_shown, choice.reason)
    return replace(assignment, misses=(*assignment.misses, choice.reason))


def _have_one_tolerance(dimensions: Sequence[AnyDiameter]) -> bool:
    tolerances = {class_of(dimension.stated) if dimension.stated else None for dimension in dimensions}
    return len(tolerances) == 1 and None not in tolerances


def _is_size_on_both_sides(group: SeatGroup, search: _SeatSearch) -> bool:
    """Whether the bore of one bearing is the outside diameter of another."""
    return any(other.side != group.side and other.size_mm == group.size_mm for other in search.groups)


def _dimensions_expected(assignment: DimensionAssignment, group: SeatGroup) -> int | None:
    """Return how many seats of the group's size the drawing should show, or None if that is not known."""
    seats_per_part = _seats_per_part(assignment.members(group), group.side)
    if seats_per_part:
        count = max(seats_per_part.values())
    elif len(group.numbers) > 1:
        count = len(group.numbers)
    else:
        return None  # one listed bearing may stand for both journals of a shaft
    drawing = assignment.match.drawing
    already_taken = sum(drawing.dimension(handle).matches(group.size_mm) for handle in assignment.match.seat_handles)
    return count + already_taken


def _seats_per_part(positions: Sequence[BearingPosition], side: Side) -> Counter[int]:
    """Count the modelled seats on each solid. A seat that several bearings or instances share counts once."""
    seats = [position.seats[side] for position in positions if side in position.seats]
    distinct = {(seat.solid, seat.faces) for seat in seats}
    return Counter(solid for solid, _ in distinct)


def _take_unless_in_doubt(
    assignment: DimensionAssignment, group: SeatGroup, chosen: Sequence[AnyDiameter], search: _SeatSearch
) -> DimensionAssignment:
    """The dimensions look like seats. Share them out, unless they could as well be the seats of other bearings."""
    side, size = group.side, Quantity(group.size_mm, "mm")
    if _is_size_on_both_sides(group, search) and any(dimension.side is None for dimension in chosen):
        return assignment.with_open_choice(group, chosen, say("design.undecided.either_side", size=size))

    if _may_be_of_another_part(assignment, group, chosen, search.purpose):
        reason = say("design.undecided.which_part", size=size, side=side_words(side))
        return assignment.with_seats(side, chosen).with_open_choice(group, chosen, reason)
    return share_out(assignment, group, chosen, search.purpose)


def _may_be_of_another_part(
    assignment: DimensionAssignment, group: SeatGroup, chosen: Sequence[AnyDiameter], purpose: Purpose
) -> bool:
    """Whether a tolerance on the drawing could be taken for that of a part which the drawing does not show."""
    members = assignment.members(group)
    has_tolerance = any(is_binding(dimension.stated, purpose) for dimension in chosen)
    if not has_tolerance or expect_one_class(members, group.side, purpose):
        return False  # a mix-up would change nothing

    seats_per_part = _seats_per_part(members, group.side)
    if seats_per_part:
        several_parts, seat_count = len(seats_per_part) > 1, seats_per_part.total()
    else:
        # Without a model, several drawings suggest several parts.
        several_parts, seat_count = assignment.match.one_of_several, len(members)
    seats_shown = feature_count(chosen)
    return several_parts and seats_shown < seat_count


def _dimensions_as_modelled(assignment: DimensionAssignment, group: SeatGroup) -> list[AnyDiameter]:
    """Return the dimensions with the modelled size of the seats, for a seat that is modelled off its nominal size."""
    side, match = group.side, assignment.match
    sizes_mm = {position.seats[side].diameter_mm for position in assignment.members(group) if side in position.seats}
    dimensions: list[AnyDiameter] = []
    for size_mm in sorted(sizes_mm):
        dimensions += choose_seats(match.drawing, size_mm, side, None).candidates
    return match.not_yet_seats(dimensions)


def _with_seat_missing(
    assignment: DimensionAssignment, group: SeatGroup, part: str, reason: str
) -> DimensionAssignment:
    """Fail the drawing of a part that lacks a seat which the model has on that part."""
    size, side = Quantity(group.size_mm, "mm"), side_words(group.side)
    message = DRAWING_DIFFERS.message("seat_missing", size=size, side=side, part=part, reason=reason)
    subject = assignment.members(group)[0].name
    failure = DRAWING_DIFFERS.finding(
        "fail", message, DRAWING_DIFFERS.remedy("seat_missing"), side=group.side, subject=subject
    )
    return replace(assignment, match=assignment.match.with_finding(failure))
