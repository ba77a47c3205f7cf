"""Decides which dimensions are the seats of a bearing that the section shows.

A seat is the dimension at the bearing. The spacer or cover of the same size beside it is none.
"""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from bfit_cad.adapters.dxf.reading.diameter import Diameter, DiameterCertainty
from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.adapters.dxf.reading.sections.drawn_bearings import BearingSize, DrawnBearing, bearings_on, drawn_alike
from bfit_cad.adapters.dxf.reading.shared_axes import distance_along_axis_mm
from bfit_cad.fits.callouts.dimension_pairs import side_of_class
from bfit_cad.fits.callouts.other_uses import FINE_GRADE
from bfit_cad.records import Side
from bfit_cad.text.phrases import say

# The search takes up to a second, and a design that is being edited asks for the same sizes at every keystroke.
_last_search: WeakKeyDictionary[Drawing, tuple[tuple[BearingSize, ...], list[DrawnBearing]]] = WeakKeyDictionary()


def find_drawn_bearings(drawing: Drawing, sizes: Sequence[BearingSize]) -> list[DrawnBearing]:
    """Return the bearings of those sizes in the drawing's sections, once for each dimension on one of their seats."""
    searched_for, found = _last_search.get(drawing, (None, []))
    if searched_for != tuple(sizes):
        found = []
        for dimension in drawing.diameters:
            found += bearings_on(dimension, sizes)
        found = drawn_alike(found)
        _last_search[drawing] = (tuple(sizes), found)
    return list(found)


def seats_at(drawing: Drawing, drawn: Sequence[DrawnBearing], size: BearingSize, side: Side) -> list[Diameter]:
    """Return the dimensions of that seat of the drawn bearings of that size, each with the side that it has there."""
    on_the_seat = [each for each in drawn if each.size == size and each.side == side]
    at_a_bearing = [each for each in on_the_seat if each.is_at_dimension]
    beside = _dimensioned_beside(on_the_seat, at_a_bearing, side)

    seats = [each.dimension for each in at_a_bearing + beside if not each.dimension.joins_machined_parts]
    seats += [each.dimension for each in at_a_bearing if each.dimension.joins_machined_parts]
    seats += _unplaced_seats(drawing, drawn, size, side, any_will_do=not seats)
    if not seats:
        # Last, the fit of the next part. A fine one may be meant for the bearing, whose corner it shares.
        seats = [each.dimension for each in beside if each.dimension.coarsest_grade <= FINE_GRADE]
    if not seats and side == "shaft":
        seats = [each.dimension for each in beside]

    handles = {seat.handle for seat in seats}
    reason = say("dxf_reading.side.at_a_bearing")
    return [dimension.known_as(side, reason) for dimension in drawing.diameters if dimension.handle in handles]


def _dimensioned_beside(
    on_the_seat: Sequence[DrawnBearing], at_a_bearing: Sequence[DrawnBearing], side: Side
) -> list[DrawnBearing]:
    """Return the bearings with no dimension of their own, for which the one beside them stands.

    A journal is one surface under the bearing and its spacer.
    """
    beside = []
    for each in on_the_seat:
        has_its_own = any(_is_same_place(each, dimensioned.centre) for dimensioned in at_a_bearing)
        if not has_its_own and _may_stand_for_the_seat(each.dimension, side):
            beside.append(each)
    return beside


def _is_same_place(bearing: DrawnBearing, centre: complex) -> bool:
    return abs(bearing.centre - centre) < bearing.dimension.annotation.scene.text_height / 2


def _may_stand_for_the_seat(dimension: Diameter, side: Side) -> bool:
    """Whether a dimension beside a bearing is that of its journal or bore, and not of the spacer or cover there."""
    if dimension.ruled_out or dimension.certainty is DiameterCertainty.POSSIBLE or dimension.line_work.has_keyway:
        return False
    seat = dimension.as_seat(side)
    if seat.stated is None or seat.stated.class_ is None:
        return True
    if side_of_class(seat.stated.class_) != side:
        return seat.is_surely_miscased(others=())  # on this very surface, it is no further step of a shaft
    return not seat.is_coarse


def _unplaced_seats(
    drawing: Drawing, drawn: Sequence[DrawnBearing], size: BearingSize, side: Side, any_will_do: bool
) -> list[Diameter]:
    """Return the callouts at no drawn bearing whose text makes them seats.

    A fit with a ring's class always does. For want of another, so does a seat's class on a leader that leads nowhere,
    or further along the axis of a drawn bearing: the shaft's second bearing may be hidden, or not have been made out.
    """
    placed = {each.dimension.handle for each in drawn if each.is_at_dimension}
    alike = [each for each in drawn if each.size == size]
    seats = []
    for dimension in drawing.diameters:
        if dimension.handle in placed or dimension.ruled_out or not dimension.matches(size.seat_mm(side)):
            continue
        is_seat_by_text = dimension.has_ring_class or (any_will_do and _may_be_unseen_seat(dimension, alike))
        if dimension.side == side and is_seat_by_text:
            seats.append(dimension)
    return seats


def _may_be_unseen_seat(dimension: Diameter, alike: Sequence[DrawnBearing]) -> bool:
    """Whether it has a seat's class, and either leads nowhere or lies on the axis of one of those bearings."""
    has_seat_class = len(dimension.classes) == 1 and dimension.is_sure and not dimension.is_coarse
    if not has_seat_class or dimension.line_work.has_keyway:
        return False
    is_adrift = dimension.annotation.dimension is None and dimension.line_work.span is None
    return is_adrift or any(distance_along_axis_mm(each.dimension, dimension) is not None for each in alike)
