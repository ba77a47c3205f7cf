"""Finds a seat whose class has the wrong case, such as Ø52 k7 on a housing, where no bearing is found in the section.

Such a dimension is kept as the seat, so that its class fails. But a gear's seat or a cover's spigot may have a
bearing's outside diameter too, so something besides the size must speak for it.
"""

from collections.abc import Sequence

from bfit_cad.adapters.dxf.reading.diameter import Diameter
from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.adapters.dxf.reading.sections.drawn_bearings import BearingSize
from bfit_cad.adapters.dxf.reading.shared_axes import distance_along_axis_mm
from bfit_cad.records import OTHER_SIDE, Side
from bfit_cad.text.phrases import say


def seats_in_wrong_case(drawing: Drawing, sizes: Sequence[BearingSize], side: Side) -> list[Diameter]:
    """Return the dimensions of the bearings' seat on that side that only their class letter puts on the other."""
    of_the_size = [diameter for diameter in drawing.diameters if diameter.matches(sizes[0].seat_mm(side))]
    in_right_case = [diameter for diameter in of_the_size if _has_fine_class_for(diameter, side)]
    seats = []
    for diameter in of_the_size:
        clue = diameter.line_work.clue
        if not _has_fine_class_for(diameter, OTHER_SIDE[side]) or (clue and clue.firm):
            continue
        if clue and clue.side == side and not diameter.line_work.has_two_parts:
            seats.append(diameter.known_as(side, clue.reason))
        elif any(_is_across_from_other_seat(diameter, in_right_case, drawing, size, side) for size in sizes):
            seats.append(diameter.known_as(side, say("dxf_reading.side.across_from_other_seat")))
        elif not (clue or in_right_case) and diameter.is_surely_miscased(drawing.diameters):
            seats.append(diameter.known_as(side, say("dxf_reading.side.only_one_of_the_size")))
    return seats


def _has_fine_class_for(diameter: Diameter, side: Side) -> bool:
    """Whether it has the class of one part alone, is on that side, and is fine enough for a bearing."""
    if diameter.ruled_out or not diameter.is_sure or diameter.joins_machined_parts:
        return False
    return bool(diameter.classes) and diameter.side == side and not diameter.is_coarse


def _is_across_from_other_seat(
    diameter: Diameter, in_right_case: Sequence[Diameter], drawing: Drawing, size: BearingSize, side: Side
) -> bool:
    """Whether the bearing's other seat is dimensioned at the same place of the axis, and this one not otherwise."""

    def is_at(first: Diameter, second: Diameter) -> bool:
        distance_mm = distance_along_axis_mm(first, second)
        return distance_mm is not None and distance_mm < size.B_mm

    other_side = OTHER_SIDE[side]
    for other in drawing.diameters:
        is_other_seat = other.matches(size.seat_mm(other_side)) and _has_fine_class_for(other, other_side)
        if is_other_seat and is_at(diameter, other) and not any(is_at(rival, other) for rival in in_right_case):
            return True
    return False
