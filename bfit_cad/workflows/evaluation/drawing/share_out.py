"""Shares the dimensions of one size among the bearings that have a seat of that size."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, product

from bfit_cad.fits.callouts.check import class_of
from bfit_cad.fits.choices import side_words
from bfit_cad.records import Side
from bfit_cad.text.phrases import say
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition, class_key
from bfit_cad.workflows.evaluation.drawing.assignment import DimensionAssignment, SeatGroup
from bfit_cad.workflows.evaluation.drawing.formats import AnyDiameter
from bfit_cad.workflows.evaluation.purpose import Purpose, is_binding
from bfit_cad.workflows.evaluation.tolerances.existing_tolerances import binding_tolerances


def share_out(
    assignment: DimensionAssignment, group: SeatGroup, dimensions: Sequence[AnyDiameter], purpose: Purpose
) -> DimensionAssignment:
    """Return the assignment with the dimensions given to the group's bearings, or left open if that needs a guess."""
    side, members = group.side, assignment.members(group)
    by_class = _by_class(assignment, side, dimensions, purpose)

    # If the dimensions are all alike, or the bearings all expect one class, it does not matter which is whose.
    if len(by_class) == 1 or expect_one_class(members, side, purpose):
        return assignment.with_dimensions(group.numbers, side, dimensions)

    if _are_interchangeable(members):
        return _one_position_per_class(assignment, group, list(by_class.values()))

    # If the drawing has just the classes that the bearings expect, each takes the dimensions with its own.
    expected = [expected_class(position, side, purpose) for position in members]
    if set(by_class) == set(expected):
        for number, iso_class in zip(group.numbers, expected, strict=True):
            assignment = assignment.with_dimensions([number], side, by_class[iso_class])
        return assignment

    reason = say("design.undecided.different_tolerances", side=side_words(side))
    return assignment.with_seats(side, dimensions).with_open_choice(group, dimensions, reason)


def expected_class(position: BearingPosition, side: Side, purpose: Purpose) -> str | None:
    """Return the class that the seat has in the model or on an earlier drawing, or else the one that the job asks."""
    written = binding_tolerances(position, side, purpose)
    written_class = class_of(written[0].stated) if written else None
    return written_class or position.duty.get(class_key(side))


def expect_one_class(positions: Sequence[BearingPosition], side: Side, purpose: Purpose) -> bool:
    """Whether the class of that seat is known for all the bearings, and is the same."""
    expected = {expected_class(position, side, purpose) for position in positions}
    return len(expected) == 1 and all(expected)


def _by_class(
    assignment: DimensionAssignment, side: Side, dimensions: Sequence[AnyDiameter], purpose: Purpose
) -> dict[str | None, list[AnyDiameter]]:
    """Sort the dimensions by the class that the job gives them, or else that they have. None is for those with none."""
    by_class = defaultdict(list)
    for dimension in dimensions:
        iso_class = assignment.named_classes.get(dimension.handle)
        stated = dimension.as_seat(side).stated
        if not iso_class and stated and is_binding(stated, purpose):
            iso_class = class_of(stated)
        by_class[iso_class].append(dimension)
    return dict(by_class)


def _are_interchangeable(positions: Sequence[BearingPosition]) -> bool:
    """Whether they are the same bearing under the same duty, with no seat in a model to tell them apart."""
    first = positions[0]
    return all(each.bearing == first.bearing and each.duty == first.duty and not each.seats for each in positions)


def _one_position_per_class(
    assignment: DimensionAssignment, group: SeatGroup, dimension_sets: Sequence[Sequence[AnyDiameter]]
) -> DimensionAssignment:
    """Give each set of like dimensions a position of its own, named after it, so that every class is checked.

    `--bearing 6205` stands for both journals of a shaft. If one is k5 and the other h6, it becomes two positions.
    """
    missing = len(dimension_sets) - len(group.numbers)
    assignment, group = _with_copies(assignment, group, missing)
    dimension_sets = _nearest_first(assignment.members(group), dimension_sets, assignment.match.name)
    for number, dimensions in zip(group.numbers, cycle(dimension_sets)):
        position = assignment.positions[number]
        renamed = replace(position, name=f"{position.name} on dimension {dimensions[0].handle}")
        assignment = assignment.with_position(number, renamed).with_dimensions([number], group.side, dimensions)
    return assignment


def _nearest_first(
    positions: Sequence[BearingPosition], dimension_sets: Sequence[Sequence[AnyDiameter]], file: str
) -> list[Sequence[AnyDiameter]]:
    """Order the sets so that a position whose other seat is on this drawing already gets the set nearest to that."""
    remaining, ordered = list(dimension_sets), []
    for position in positions[: len(dimension_sets)]:
        own = [target.dimension for target in position.targets if target.file == file]
        places = [dimension.position for dimension in own if isinstance(dimension, AnyDiameter)]
        distances = [_least_distance(places, dimensions) for dimensions in remaining]
        ordered.append(remaining.pop(distances.index(min(distances))))
    return ordered


def _least_distance(places: Sequence[tuple[float, float]], dimensions: Sequence[AnyDiameter]) -> float:
    return min((math.dist(place, dimension.position) for place, dimension in product(places, dimensions)), default=0)


def _with_copies(
    assignment: DimensionAssignment, group: SeatGroup, count: int
) -> tuple[DimensionAssignment, SeatGroup]:
    """Return the assignment and the group with `count` copies of the group's first position, after its last."""
    first_unused = len(assignment.positions)
    copy_numbers = range(first_unused, first_unused + count)
    original = assignment.members(group)[0]
    positions = {}
    for number, position in assignment.positions.items():
        positions[number] = position
        if number == group.numbers[-1]:
            positions.update(dict.fromkeys(copy_numbers, original))
    originals = {**assignment.originals, **dict.fromkeys(copy_numbers, group.numbers[0])}
    return replace(assignment, positions=positions, originals=originals), group._replace(
        numbers=(*group.numbers, *copy_numbers)
    )
