"""The lines that each kind of entity draws, in its own coordinates."""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.entity import DxfEntity
from bfit_cad.geometry.plane import Box, arc

IN_OWN_PLANE = frozenset(
    ("CIRCLE", "ARC", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE", "HATCH", "INSERT", "TEXT", "ATTRIB")
)
"""These are mirrored when their plane faces away."""

_UNIT_CIRCLE = arc(0, math.tau)
_NO_SWEEP_RAD = 1e-9  # an arc that ends where it starts is a whole one
_NO_BULGE = 1e-6  # a side that bulges less is straight

# The group codes of curves.
_RADIUS = 40
_AXIS_RATIO = 40  # an ellipse's minor axis over its major one
_BULGE = 42
_END_ANGLE = 51

# The flags of a polyline and of its vertices.
_CLOSED = 1
_SPLINE_FRAME_VERTEX = 16
_MESH_BITS, _FACE_RECORD = 192, 128  # such a "vertex" only lists the corners of a face

# The boundaries of a hatch.
_LOOP_TYPE, _POLYLINE_LOOP = 92, 2
_EDGE_TYPE, _LINE_EDGE, _ARC_EDGE, _ELLIPSE_EDGE = 72, 1, 2, 3
_ANTICLOCKWISE = 73
_HATCH_STYLE = 75  # the first tag after the last boundary

_DecodedTags = list[tuple[int, Any]]


class EntityPath(NamedTuple):
    """Connected points. A curve is approximated by them; an arc also gives its centre.

    Whatever must never be taken for a straight edge of the part, such as a filled arrow, counts as `curved` too.
    """

    points: list[complex]
    curved: bool = False
    centre: complex | None = None


class _Vertex(NamedTuple):
    """A corner of a polyline. `bulge` is the tangent of a quarter of the angle of the arc to the next corner."""

    point: complex
    bulge: float = 0.0


def paths_of(entity: DxfEntity) -> Iterable[EntityPath]:
    """Return the entity's lines; none for a kind that is not known."""
    read_paths = _PATH_READERS.get(entity.kind)
    return read_paths(entity) if read_paths else ()


def crossed_rectangle(corners: list[complex]) -> EntityPath:
    """Return a rectangle with its diagonals, so that it is in the way of anything inside it too."""
    first, second, third, fourth = corners
    return EntityPath([first, second, third, fourth, first, third, second, fourth], curved=True)


def hatch_loops(entity: DxfEntity) -> list[list[complex]]:
    """Return the boundaries of a hatch."""
    starts = entity.find(_LOOP_TYPE)
    if not starts:
        return []
    following = [place for place in entity.find(_HATCH_STYLE) if place > starts[-1]]
    last_end = min(following, default=entity.end)

    loops = []
    for start, end in pairwise([*starts, last_end]):
        loop = _hatch_loop(list(entity.items(start, end)))
        if len(loop) > 2:
            loops.append(loop)
    return loops


def _line(entity: DxfEntity) -> Iterator[EntityPath]:
    yield EntityPath([entity.point(codes.POINT), entity.point(codes.SECOND_POINT)])


def _circle(entity: DxfEntity) -> Iterator[EntityPath]:
    centre, radius = entity.point(codes.POINT), entity.number(_RADIUS)
    yield EntityPath([centre + radius * point for point in _UNIT_CIRCLE], curved=True, centre=centre)


def _arc(entity: DxfEntity) -> Iterator[EntityPath]:
    centre = entity.point(codes.POINT)
    start, end = math.radians(entity.number(codes.ANGLE)), math.radians(entity.number(_END_ANGLE))
    yield EntityPath(_elliptic_arc(centre, entity.number(_RADIUS), 1, start, end), curved=True, centre=centre)


def _ellipse(entity: DxfEntity) -> Iterator[EntityPath]:
    centre, major_axis = entity.point(codes.POINT), entity.point(codes.SECOND_POINT)
    ratio = math.copysign(entity.number(_AXIS_RATIO), entity.number(codes.NORMAL_Z, 1))
    start, end = entity.number(41), entity.number(42)  # in radians, unlike an arc's
    yield EntityPath(_elliptic_arc(centre, major_axis, ratio, start, end), curved=True)


def _light_polyline(entity: DxfEntity) -> Iterator[EntityPath]:
    return _polyline_paths(_vertices(entity.items()), closed=bool(entity.flag(codes.FLAGS, _CLOSED)))


def _polyline(entity: DxfEntity) -> Iterator[EntityPath]:
    vertices = []
    for child in entity.children:
        is_helper = child.flag(codes.FLAGS, _SPLINE_FRAME_VERTEX) or child.flag(codes.FLAGS, _MESH_BITS) == _FACE_RECORD
        if child.kind == "VERTEX" and not is_helper:
            vertices.append(_Vertex(child.point(codes.POINT), child.number(_BULGE)))
    return _polyline_paths(vertices, closed=bool(entity.flag(codes.FLAGS, _CLOSED)))


def _spline(entity: DxfEntity) -> Iterator[EntityPath]:
    """Yield the polygon of a spline's fit points or control points, with its corners cut. That is close enough."""
    points = entity.points(11) or entity.points(10)
    if len(points) > 2 and cmath.isclose(points[0], points[-1]):  # a closed one, such as a ball, has no ends to keep
        points = [*points, points[1]]
        yield EntityPath(_with_corners_cut(points)[:-1], curved=True)
    else:
        yield EntityPath(points[:1] + _with_corners_cut(points)[1:-1] + points[-1:], curved=len(points) > 2)


def _with_corners_cut(points: list[complex]) -> list[complex]:
    quarter_points = []
    for start, end in pairwise(points):
        quarter_points += [0.75 * start + 0.25 * end, 0.25 * start + 0.75 * end]
    return quarter_points


def _filled_shape(entity: DxfEntity) -> Iterator[EntityPath]:
    # A SOLID or a TRACE lists its corners in a zigzag.
    order = (10, 11, 12, 13, 10) if entity.kind == "3DFACE" else (10, 11, 13, 12, 10)
    yield EntityPath([entity.point(code) for code in order if entity.has(code)], curved=True)


def _leader(entity: DxfEntity) -> Iterator[EntityPath]:
    yield EntityPath(entity.points(codes.POINT))


def _multiline(entity: DxfEntity) -> Iterator[EntityPath]:
    yield EntityPath(entity.points(codes.SECOND_POINT))


def _multileader(entity: DxfEntity) -> Iterator[EntityPath]:
    for start, end in zip(entity.find(302), entity.find(303), strict=False):  # the tags that enclose each leader
        points = [vertex.point for vertex in _vertices(entity.items(start, end))]
        if points:
            yield EntityPath([*points[1:], points[0]])  # the landing comes first in the file


def _image(entity: DxfEntity) -> Iterator[EntityPath]:
    corner, pixel_counts = entity.point(codes.POINT), entity.point(13)
    across = entity.point(11) * pixel_counts.real  # points 11 and 12 are the sides of one pixel
    up = entity.point(12) * pixel_counts.imag
    yield crossed_rectangle([corner, corner + across, corner + across + up, corner + up])


def _embedded_object(entity: DxfEntity) -> Iterator[EntityPath]:
    yield crossed_rectangle(Box.around([entity.point(codes.POINT), entity.point(codes.SECOND_POINT)]).corners)


_PATH_READERS: dict[str, Callable[[DxfEntity], Iterator[EntityPath]]] = {
    "LINE": _line,
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
    "SOLID": _filled_shape,
    "TRACE": _filled_shape,
    "3DFACE": _filled_shape,
    "LEADER": _leader,
    "MLINE": _multiline,
    "MULTILEADER": _multileader,
    "MLEADER": _multileader,
    "IMAGE": _image,
    "WIPEOUT": _image,
    "OLE2FRAME": _embedded_object,
}


def _hatch_loop(tags: _DecodedTags) -> list[complex]:
    """Return the points of one boundary, which is either a polyline or a chain of edges."""
    points = []
    _, loop_type = tags[0]
    if int(loop_type) & _POLYLINE_LOOP:
        for path in _polyline_paths(_vertices(tags), closed=True):
            points += path.points
        return points
    edge_starts = [index for index, (code, _) in enumerate(tags) if code == _EDGE_TYPE]
    for start, end in pairwise([*edge_starts, len(tags)]):
        points += _hatch_edge(tags[start:end])
    return points


def _hatch_edge(tags: _DecodedTags) -> list[complex]:
    values = dict(tags)
    first = complex(values.get(10, 0), values.get(20, 0))
    second = complex(values.get(11, 0), values.get(21, 0))
    edge_type = values[_EDGE_TYPE]
    if edge_type == _LINE_EDGE:
        return [first, second]
    if edge_type == _ARC_EDGE:
        major_axis, ratio = values.get(_RADIUS, 0), 1
    elif edge_type == _ELLIPSE_EDGE:
        major_axis, ratio = second, values.get(_AXIS_RATIO, 1)
    else:  # a spline, for which its control points stand
        return [vertex.point for vertex in _vertices(tags)]

    if not values.get(_ANTICLOCKWISE, 1):
        ratio = -ratio
    start, end = math.radians(values.get(codes.ANGLE, 0)), math.radians(values.get(_END_ANGLE, 0))
    return _elliptic_arc(first, major_axis, ratio, start, end)


def _elliptic_arc(centre: complex, major_axis: complex, ratio: float, start: float, end: float) -> list[complex]:
    """Return points from one angle to another, in radians. With a negative ratio they run clockwise."""
    sweep = (end - start) % math.tau
    if sweep <= _NO_SWEEP_RAD:
        sweep = math.tau
    return [centre + major_axis * complex(point.real, point.imag * ratio) for point in arc(start, sweep)]


def _vertices(tags: Iterable[tuple[int, Any]]) -> list[_Vertex]:
    """Read a run of x, y and, where the next side is an arc, bulge."""
    vertices = []
    x = 0.0
    for code, value in tags:
        if code == 10:
            x = value
        elif code == 20:
            vertices.append(_Vertex(complex(x, value)))
        elif code == _BULGE and vertices:
            vertices[-1] = _Vertex(vertices[-1].point, value)
    return vertices


def _polyline_paths(vertices: list[_Vertex], closed: bool) -> Iterator[EntityPath]:
    """Yield a polyline's straight runs and its arcs, each as a path of its own."""
    if not vertices:
        return
    if closed:
        vertices = [*vertices, vertices[0]]
    straight_run = [vertices[0].point]
    for (start, bulge), (end, _) in pairwise(vertices):
        if abs(bulge) > _NO_BULGE:
            yield EntityPath(straight_run)
            yield _bulged_side(start, end, bulge)
            straight_run = []
        straight_run.append(end)
    yield EntityPath(straight_run)


def _bulged_side(start: complex, end: complex, bulge: float) -> EntityPath:
    centre = (start + end) / 2 + 1j * (end - start) * (1 / bulge - bulge) / 4
    radius, start_angle = cmath.polar(start - centre)
    points = [centre + radius * point for point in arc(start_angle, 4 * math.atan(bulge))]
    return EntityPath(points, curved=True, centre=centre)
