"""Choosing the planes in which a part is shown."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopoDS import TopoDS_Shape

from bfit_cad.adapters.step.views.projection import ViewFrame, cross_section
from bfit_cad.adapters.step.views.tracing import bounds, faces
from bfit_cad.geometry.axes import Axis
from bfit_cad.geometry.vectors import Floats
from bfit_cad.seats.measurement.axis_features import AxisFeatures
from bfit_cad.seats.measurement.datums import coaxial_groups
from bfit_cad.seats.result import Seat

# All of these figures are our own.
_IN_PLANE_MM = 0.01
"""An axis this near a plane lies in it."""
_ON_CIRCLE_MM = 0.02
"""A point of a cross section this near a seat's radius is on the seat: twice the sag of a traced curve."""
_SQUARE_COSINE = 1e-3
_PARALLEL_COSINE = 1 - _SQUARE_COSINE**2
"""Directions are square to each other below the one cosine, and parallel above the other. Both allow under 0.1°."""
_CENTRED_MM = 0.1
"""A flat, or the middle of the part, that is this near a plane through the axis is centred on it."""
_WHOLE_COVERAGE = 0.99
"""A seat that covers this share of its circle is met by any plane."""
_HALF_COVERAGE = 0.52
"""A seat that covers less of its circle can be seen whole from its open side."""
_JOINT_GAP_MM = 0.6
"""A joint face may stand this far off the axis, for a gasket or a clamping gap."""
_CLEAR_DEG = 2
"""A seat's surface must reach this far to both sides of the plane, so that no cut runs along a split."""
_MEETING_COSINE = math.cos(math.radians(0.6))
"""Directions to a surface are a degree apart, so a plane that meets it is within half a degree of one."""
_ONE_SIDED_MEAN = 0.3
"""The mean of the directions to a seat's surface is 0 for a whole circle and 0.64 for a half. Past this it is open."""
# These keep the number of planes that are tried small on a large casting.
_FLATS_TRIED = 6
_NEIGHBOURS_TRIED = 12
_ARC_STEP_DEG = 3


class ViewPlane(NamedTuple):
    """A frame, and the seats whose axes lie in its plane."""

    frame: ViewFrame
    seats: list[Seat]


class _SeatAxis(NamedTuple):
    """The seats of one axis."""

    seats: list[Seat]
    point: Floats
    along: Floats
    arcs: list[Floats]
    """For each seat that is not a whole circle, the directions from the axis to its surface."""


class _FlatFace(NamedTuple):
    """A plane face of the part."""

    normal: Floats
    """Out of the material."""
    middle: Floats
    size_mm2: float


def joint_plane(shape: TopoDS_Shape, seats: Sequence[Seat]) -> ViewPlane | None:
    """Return the plane of the part's joint face, seen from the other half, with the half bores that lie in it."""
    halves = [seat for seat in seats if seat.split and seat.side == "housing" and seat.coverage < _HALF_COVERAGE]
    if not halves:
        return None
    first = max(halves, key=lambda seat: seat.diameter_mm)
    point, along = np.array(first.local_centre_mm), _pointing_right(first)
    for flat in _flat_faces(shape):
        runs_along = abs(flat.normal @ along) < _SQUARE_COSINE
        if runs_along and abs((point - flat.middle) @ flat.normal) < _JOINT_GAP_MM:
            held = []
            for seat in halves:
                in_plane = abs((seat.local_centre_mm - point) @ flat.normal) < _IN_PLANE_MM
                if in_plane and abs(along @ seat.local_axis) > _PARALLEL_COSINE:
                    held.append(seat)
            return ViewPlane(ViewFrame(point, along, _unit(np.cross(flat.normal, along))), held)
    return None


def view_planes(shape: TopoDS_Shape, seats: Sequence[Seat], features: Sequence[AxisFeatures] = ()) -> list[ViewPlane]:
    """Return few planes that between them hold every seat's axis and meet every seat's surface."""
    axes = []
    for group in coaxial_groups(seats):
        axes.append(_seat_axis(shape, [seats[index] for index in group]))
    axes.sort(key=_largest_diameter_mm, reverse=True)
    flats = _flat_faces(shape)
    part_middle = np.mean(bounds(shape), axis=0)

    # Each plane goes through the largest seat that is left, and is turned to take in as many others as it can.
    planes = []
    while axes:
        first = axes[0]
        directions = [*_showing_keyways(first, features), *_up_directions(axes, flats, part_middle)]
        up = max(directions, key=partial(_merit, axes))
        held = _axes_in_plane(axes, up)
        held_seats = []
        for index in held:
            held_seats += axes[index].seats
        planes.append(ViewPlane(ViewFrame(first.point, first.along, up), held_seats))
        axes = [axis for index, axis in enumerate(axes) if index not in held]
    return planes


def _largest_diameter_mm(axis: _SeatAxis) -> float:
    return max(seat.diameter_mm for seat in axis.seats)


def _pointing_right(seat: Seat) -> Floats:
    """Return the direction of a seat's axis in which the names of positions count from left to right."""
    return _unit(np.array(Axis(seat.local_centre_mm, seat.local_axis).canonical().direction))


def _seat_axis(shape: TopoDS_Shape, seats: list[Seat]) -> _SeatAxis:
    """Return the axis of coaxial seats."""
    along = _pointing_right(seats[0])
    partial_seats = {seat.local_centre_mm: seat for seat in seats if seat.coverage < _WHOLE_COVERAGE}
    arcs = []
    for seat in partial_seats.values():
        directions = _surface_directions(shape, seat, along)
        if len(directions):
            arcs.append(directions)
    return _SeatAxis(seats, np.array(seats[0].local_centre_mm), along, arcs)


def _surface_directions(shape: TopoDS_Shape, seat: Seat, along: Floats) -> Floats:
    """Return unit vectors, a degree apart, from the axis to where the seat has a surface."""
    x_axis = _square_to(along)[0]
    y_axis = np.cross(along, x_axis)
    radius_mm = seat.diameter_mm / 2
    covered = np.zeros(360, dtype=bool)
    for line in cross_section(shape, ViewFrame(np.array(seat.local_centre_mm), x_axis, y_axis)):
        first_chord_middle = np.mean(line[:2], axis=0)  # a flat has its ends on the circle, but not its middle
        if all(abs(math.hypot(*point) - radius_mm) < _ON_CIRCLE_MM for point in (*line, first_chord_middle)):
            angles_deg = np.degrees(np.unwrap([math.atan2(y, x) for x, y in line]))
            for start, end in pairwise(angles_deg):
                covered[np.arange(round(min(start, end)), round(max(start, end)) + 1) % 360] = True
    clear_of_ends = covered & np.roll(covered, _CLEAR_DEG) & np.roll(covered, -_CLEAR_DEG)
    angles = np.radians(np.flatnonzero(clear_of_ends))
    return np.outer(np.cos(angles), x_axis) + np.outer(np.sin(angles), y_axis)


def _flat_faces(shape: TopoDS_Shape) -> list[_FlatFace]:
    """Return the plane faces, largest first."""
    flats = []
    for face in faces(shape):
        surface = BRepAdaptor_Surface(face)
        if surface.GetType() != GeomAbs_SurfaceType.GeomAbs_Plane:
            continue
        position = surface.Plane().Position()
        normal = position.XDirection().Crossed(position.YDirection())
        if face.Orientation() == TopAbs_REVERSED:
            normal = normal.Reversed()
        # A plane's parameters are lengths, so their ranges give the rectangle round the face.
        u_first, u_last = surface.FirstUParameter(), surface.LastUParameter()
        v_first, v_last = surface.FirstVParameter(), surface.LastVParameter()
        middle = surface.Value((u_first + u_last) / 2, (v_first + v_last) / 2)
        size_mm2 = round((u_last - u_first) * (v_last - v_first), 3)
        flats.append(_FlatFace(np.array(normal.Coord()), np.array(middle.Coord()), size_mm2))
    return sorted(flats, key=lambda flat: -flat.size_mm2)


def _up_directions(axes: list[_SeatAxis], flats: list[_FlatFace], part_middle: Floats) -> Iterator[Floats]:
    """Yield directions for the top of the first axis's view, the most telling first."""
    first = axes[0]
    side_flats = [flat for flat in flats if abs(flat.normal @ first.along) < _SQUARE_COSINE]
    if all(seat.side == "shaft" for seat in first.seats):
        yield from _showing_flats(first, side_flats)
    for arc in first.arcs:
        towards_surface = arc.mean(axis=0)
        if np.linalg.norm(towards_surface) > _ONE_SIDED_MEAN:  # a half bore lies open at the top
            yield -_unit(towards_surface)
    yield from _standing_on_base(first, side_flats, part_middle)
    yield from _towards_neighbours(first, axes[1:])
    for arc in first.arcs:  # failing all those, any plane that meets the seat
        yield from arc[::_ARC_STEP_DEG]


def _showing_keyways(axis: _SeatAxis, features: Sequence[AxisFeatures]) -> Iterator[Floats]:
    """Yield the directions that show a shaft's keyways, the longest first."""
    for line, _, keyways in features:
        if math.dist(line.nearest(axis.seats[0].local_centre_mm), axis.point) < _CENTRED_MM:
            for keyway in sorted(keyways, key=lambda keyway: -round(keyway.span.length, 1)):
                yield _showing(axis, np.array(keyway.direction))


def _showing(axis: _SeatAxis, outward: Floats) -> Floats:
    """Return the direction that turns one side of a shaft to the viewer, or on a sectioned hollow shaft to the top."""
    if any(seat.bore_mm for seat in axis.seats):
        return _unit(_across(outward, axis.along))
    return _unit(np.cross(outward, axis.along))


def _showing_flats(axis: _SeatAxis, side_flats: list[_FlatFace]) -> Iterator[Floats]:
    """Yield the directions that show a shaft's flats, the largest first."""
    for flat in side_flats:
        from_axis = _across(flat.middle - axis.point, axis.along)
        looks_outward = flat.normal @ from_axis > 0
        is_centred = np.linalg.norm(_across(from_axis, flat.normal)) < _CENTRED_MM
        if looks_outward and is_centred:
            yield _showing(axis, flat.normal)


def _standing_on_base(axis: _SeatAxis, side_flats: list[_FlatFace], part_middle: Floats) -> Iterator[Floats]:
    """Yield the part's own directions and those of its largest flats, turned so that its bulk is below the axis."""
    directions = _square_to(axis.along)
    for flat in side_flats[:_FLATS_TRIED]:
        directions.append(_unit(_across(flat.normal, axis.along)))
    to_bulk = part_middle - axis.point
    most_lopsided_first = sorted(directions, key=lambda up: -round(abs(float(up @ to_bulk)), 1))
    for up in most_lopsided_first:
        if up @ to_bulk > _CENTRED_MM:
            yield -up
        else:
            yield up


def _towards_neighbours(axis: _SeatAxis, others: list[_SeatAxis]) -> Iterator[Floats]:
    """Yield the directions to the nearest other axes."""
    nearest_first = sorted(others, key=lambda other: round(math.dist(other.point, axis.point), 3))
    for other in nearest_first[:_NEIGHBOURS_TRIED]:
        offset = _across(other.point - axis.point, axis.along)
        if np.linalg.norm(offset) > _IN_PLANE_MM:
            yield _unit(offset)


def _axes_in_plane(axes: list[_SeatAxis], up: Floats) -> list[int]:
    """Return the indices of the first axis, and of those that lie in its plane with their seats' surfaces met."""
    first = axes[0]
    normal = np.cross(first.along, up)
    held = [0]
    for index, axis in enumerate(axes[1:], 1):
        if abs(axis.along @ first.along) <= _PARALLEL_COSINE:
            continue
        in_plane = abs((axis.point - first.point) @ normal) < _IN_PLANE_MM
        if in_plane and all(_sides_met(arc, up) for arc in axis.arcs):
            held.append(index)
    return held


def _merit(axes: list[_SeatAxis], up: Floats) -> tuple[bool, int, int]:
    """Rank a plane: it must meet the seats; then come more axes; then seats met on both sides of their axis."""
    held = _axes_in_plane(axes, up)
    sides_met = []
    for index in held:
        sides_met += [_sides_met(arc, up) for arc in axes[index].arcs]
    return all(sides_met), len(held), sum(sides_met)


def _sides_met(arc: Floats, up: Floats) -> int:
    """Return on how many sides of its axis the plane meets a partial seat: 0, 1 or 2."""
    cosines = arc @ up
    met_above = cosines.max() > _MEETING_COSINE
    met_below = cosines.min() < -_MEETING_COSINE
    return int(met_above) + int(met_below)


def _square_to(along: Floats) -> list[Floats]:
    """Return two directions square to the axis and to each other, along the part's own axes where they can be."""
    # Take the part's axis that is most nearly square to it. Of equals, z comes before y, and y before x.
    squarest = 2 - np.argmin(np.abs(along[::-1]).round(6))
    first = _unit(_across(np.eye(3)[squarest], along))
    return [first, np.cross(first, along)]


def _across(vector: Floats, direction: Floats) -> Floats:
    """Return the part of a vector that is square to a unit direction."""
    return vector - (vector @ direction) * direction


def _unit(vector: Floats) -> Floats:
    return vector / np.linalg.norm(vector)
