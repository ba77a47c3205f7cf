"""Flat views of the parts that have seats."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np
from OCP.TopoDS import TopoDS_Shape

from bfit_cad.adapters.step.kernel import guarded
from bfit_cad.adapters.step.model import Model
from bfit_cad.adapters.step.probe import healed
from bfit_cad.adapters.step.views.lines import tidy
from bfit_cad.adapters.step.views.projection import RawPicture, ViewFrame, outside_picture, pictures
from bfit_cad.adapters.step.views.threads import PARALLEL_COSINE, by_convention
from bfit_cad.adapters.step.views.threads_end_on import end_on_by_convention
from bfit_cad.adapters.step.views.view_planes import ViewPlane, joint_plane, view_planes
from bfit_cad.geometry.plane import Box, Polyline
from bfit_cad.seats.measurement.axis_features import AxisFeatures, axis_features
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import EndView, PartView, SeatInView

_BOTH_SIDES = (1, -1)
"""Above the axis and below it."""
_ON_SEAT_MM = 0.02
"""A line this near a seat's radius is that seat's surface. Our own figure: twice the sag of a traced curve."""
_LONGEST_WITH_END_VIEW = 1.25
"""In heights of the part. A longer one fills its sheet without an end view. Our own figure."""
_SHOWN_SHARE = 0.25
"""A seat shows if more than this share of its length is drawn, as grooves may take the rest. Our own figure."""


def part_views(model: Model, seats: Sequence[Seat]) -> list[PartView]:
    """Return views that show each of the seats once, solid by solid, whichever instance a seat was found on."""
    by_solid = defaultdict(list)
    for seat in seats:
        by_solid[seat.solid].append(seat)
    views = []
    with guarded(model.name):
        for solid, its_seats in by_solid.items():
            features = axis_features(model.geometry.solids[solid], its_seats)
            views += solid_views(model.unhealed_shape(solid), its_seats, features)
    return views


def solid_views(
    shape: TopoDS_Shape, seats: Sequence[Seat], features: Sequence[AxisFeatures] = (), *, with_end_view: bool = False
) -> list[PartView]:
    """Return the views of one solid, unhealed and in the coordinates of its part. They depend on nothing else."""
    views = _views(healed(shape, lightly=True), seats, features, with_end_view)
    if any(view.simplified for view in views):
        return _views(healed(shape), seats, features, with_end_view)
    return views


def _views(
    shape: TopoDS_Shape, seats: Sequence[Seat], features: Sequence[AxisFeatures], with_end_view: bool
) -> list[PartView]:
    views = []
    on_joint = _joint_view(shape, seats, features)
    if on_joint:
        views.append(on_joint)
        shown = {placed.seat for placed in on_joint.seats}
        seats = [seat for seat in seats if seat not in shown]
    for plane in view_planes(shape, seats, features) if seats else ():
        view = _view(shape, plane, features)
        if with_end_view and not views and _is_short(view):
            view = view._replace(end_view=_end_view(shape, plane.frame, view, seats, features))
        views.append(view)
    return views


def _is_short(view: PartView) -> bool:
    box = Box.around_pairs(chain.from_iterable(view.outlines))
    return box.width <= _LONGEST_WITH_END_VIEW * box.height


def _end_view(
    shape: TopoDS_Shape, side: ViewFrame, view: PartView, seats: Sequence[Seat], features: Sequence[AxisFeatures]
) -> EndView | None:
    """Return the part as seen from the end at which the first seat is open, or None if the kernel gives up."""
    first = view.seats[0]
    shoulders_to_left = [(shoulder.offset_mm < 0) != first.reversed for shoulder in first.seat.shoulders]
    from_left = not (shoulders_to_left and all(shoulders_to_left))
    frame = side._replace(along=side.towards_viewer if from_left else -side.towards_viewer)
    picture, threads = end_on_by_convention(outside_picture(shape, frame), features, frame)
    if not picture.lines:
        return None
    centres = []
    for seat in seats:
        if abs(side.along @ seat.local_axis) >= PARALLEL_COSINE:
            offset = np.subtract(seat.local_centre_mm, frame.origin)
            centres.append(((round(float(offset @ frame.along), 2), round(float(offset @ frame.up), 2)), seat))
    return EndView(tidy(picture.lines), from_left, tuple(centres), tuple(threads))


def _joint_view(shape: TopoDS_Shape, seats: Sequence[Seat], features: Sequence[AxisFeatures]) -> PartView | None:
    """Return half a split housing as seen on its joint face, if that shows both edges of each half bore."""
    plane = joint_plane(shape, seats)
    if plane is None:
        return None
    view = _assembled(outside_picture(shape, plane.frame), plane, features)
    if all(seat.sides == _BOTH_SIDES for seat in view.seats):
        return view._replace(on_joint=True)
    return None


def _view(shape: TopoDS_Shape, plane: ViewPlane, features: Sequence[AxisFeatures]) -> PartView:
    """Take the first picture that shows every seat; failing that, the best one, marked as simplified."""
    # By convention a solid shaft is not sectioned.
    solid_shaft = all(seat.side == "shaft" and not seat.bore_mm for seat in plane.seats)
    tried = []
    for picture in pictures(shape, plane.frame, from_outside=solid_shaft):
        view = _assembled(picture, plane, features)
        if all(seat.sides for seat in view.seats):
            return view
        tried.append(view)
    return _with_missing_seats_drawn(max(tried, key=_merit))


def _merit(view: PartView) -> tuple[int, bool]:
    """Rank a view by the number of seats that it shows, and then by whether it shows anything."""
    shown = [seat for seat in view.seats if seat.sides]
    return len(shown), bool(view.outlines)


def _with_missing_seats_drawn(view: PartView) -> PartView:
    """Return the view with two plain lines for each seat that it does not show, so that this can be dimensioned."""
    outlines = list(view.outlines)
    seats = []
    for seat in view.seats:
        if not seat.sides:
            outlines += [_surface_line(seat, side) for side in _BOTH_SIDES]
        seats.append(seat._replace(sides=seat.sides or _BOTH_SIDES))
    return view._replace(outlines=tuple(outlines), seats=tuple(seats), simplified=True)


def _placed(seat: Seat, plane: ViewPlane) -> SeatInView:
    """Return where a seat lies in the plane's coordinates."""
    origin, along, up = plane.frame
    offset = np.subtract(seat.local_centre_mm, origin)
    x, y = float(offset @ along), float(offset @ up)
    half_length = seat.length_mm / 2
    backwards = bool(along @ seat.local_axis < 0)
    return SeatInView(seat, round(x - half_length, 4), round(x + half_length, 4), round(y, 4), reversed=backwards)


def _assembled(picture: RawPicture, plane: ViewPlane, features: Sequence[AxisFeatures]) -> PartView:
    """Return the view that a picture makes, with the sides on which it shows each seat."""
    picture, threads = by_convention(picture, features, plane.frame)
    picture, threads_end_on = end_on_by_convention(picture, features, plane.frame)
    outlines = tidy(picture.lines)
    seats = []
    for seat in plane.seats:
        placed = _placed(seat, plane)
        sides = [side for side in _BOTH_SIDES if _is_drawn(_surface_line(placed, side), outlines)]
        seats.append(placed._replace(sides=tuple(sides)))
    return PartView(
        body=plane.seats[0].body,
        outlines=outlines,
        cut_faces=picture.cut_faces,
        seats=tuple(seats),
        simplified=picture.simplified,
        threads=tuple(threads),
        threads_end_on=tuple(threads_end_on),
    )


def _surface_line(seat: SeatInView, side: int) -> Polyline:
    """Return the line that a seat's surface makes on that side of its axis."""
    y = seat.axis_y + side * seat.seat.diameter_mm / 2
    return (seat.x_from, y), (seat.x_to, y)


def _is_drawn(line: Polyline, outlines: Sequence[Polyline]) -> bool:
    """Whether the outlines hold enough of that horizontal line."""
    (start, y), (end, _) = line
    drawn_mm = 0.0
    for outline in outlines:
        if all(abs(point[1] - y) < _ON_SEAT_MM for point in outline):
            left, right = min(outline)[0], max(outline)[0]
            drawn_mm += max(0, min(end, right) - max(start, left))
    return drawn_mm > _SHOWN_SHARE * (end - start)
