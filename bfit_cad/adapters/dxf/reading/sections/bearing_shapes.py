"""Tells whether the space between a shaft and a bore shows a bearing, in any of the ways that draughtsmen draw one.

Places within that space are given as shares of its width and of its height. All figures are our own.
"""

import math
from enum import Enum
from itertools import combinations

from bfit_cad.adapters.dxf.reading.sections.half_section import HalfSection
from bfit_cad.geometry.plane import Box, Edge, crossings, upright

_MIDDLE = (0.35, 0.65)  # of the height, where the pitch circle lies
_INSIDE = (0.03, 0.97)  # clear of the faces and the seats
_BALL_RADII = (0.13, 0.45)
_INNER_RACEWAY, _OUTER_RACEWAY = (0.1, 0.55), (0.45, 0.92)  # those of a tapered bearing reach past the middle
_THINNEST_ELEMENT = 0.18
_IN_INNER_RING, _IN_OUTER_RING = 0.07, 0.93
_PROBES_ALONG = (0.27, 0.47, 0.73)  # uneven, to miss the line between two rows of rollers
_BESIDE_THE_BALL = (0.06, 0.94)
_BALL_ROOM_RADII = (0.8, 2.8)  # from its centre to the nearer face, with room for a seal
_HATCH_SLOPES_DEG = (28, 62)
_LEAST_ROLLER_TILT_DEG = 4
_LEAST_CROSS_ARM = 0.15
_MOST_CROSS_ARMS = 6  # more lines than that are the cross-hatching of a seal
_THRUST_STROKE = 0.5  # a thrust bearing's short stroke is under this share of an even cross's
_WASHER, _LEAST_WASHER_FACE = (0.15, 0.45), 0.45  # its thickness, and what its groove leaves of its face
_BETWEEN_WASHERS, _AT_THE_SEATS = (0.42, 0.58), (0.04, 0.96)
_MOST_ROLLER_ENDS = 12  # two rows with their cages. More lines than that are hatching.
_DIAGONAL_SHARE = 0.8
_CLEAR_OF_MIDDLE = 0.02  # the probe for roller ends keeps this far off a line along the pitch circle


class BearingShape(Enum):
    """What shows a bearing, from the most telling to the least."""

    BALLS = 1
    TILTED_ROLLERS = 2
    """Tapered or barrel rollers."""
    STRAIGHT_ROLLERS = 3
    THRUST_BALLS = 4
    """Between two washers; or the simplified form of any thrust bearing, a cross with a long upright."""
    THRUST_ROLLERS = 5
    CROSS = 6
    """The simplified form: a cross in the outline, upright or slanted, with a short stroke for each row."""
    RINGS = 7
    """Two rings with nothing between them."""
    DIAGONALS = 8
    """An older simplified form, which a seal may have too."""
    OUTLINE = 9
    """A rectangle that is empty, or has only a circle."""
    FACES = 10
    """Two faces with anything between them. For want of better, that shows a named bearing which is drawn to size."""

    @property
    def is_thrust(self) -> bool:
        """Whether it shows a thrust bearing."""
        return self in (BearingShape.THRUST_BALLS, BearingShape.THRUST_ROLLERS)


def shape_in(section: HalfSection, cell: Box, is_closed: bool) -> BearingShape | None:
    """Return what shows the cell to be a bearing, if anything does. `is_closed` says that both faces are drawn."""
    thrust_shape = thrust_shape_in(section, cell) if is_closed else None
    if thrust_shape:
        return thrust_shape
    has_rings = _is_hatched_at(section, cell, _IN_INNER_RING) and _is_hatched_at(section, cell, _IN_OUTER_RING)
    outlines = _outlines_in(section, cell)
    if _has_ball(section, cell):
        if has_rings or any(_parts_both_rings(outlines, cell, along) for along in _BESIDE_THE_BALL):
            return BearingShape.BALLS
        return BearingShape.OUTLINE if is_closed else None  # the circle may be a bolt hole in the split face

    shows_rings = has_rings or _has_raceways(outlines, cell, _PROBES_ALONG)
    roller_ends = _roller_ends(outlines, cell)
    if shows_rings and 2 <= len(roller_ends) <= _MOST_ROLLER_ENDS and not _is_solid(section, cell):
        return _kind_of_rollers(roller_ends)
    if _is_hatched_at(section, cell, 0.5):  # a spacer, a hub, or a bearing that a library models as one ring
        return BearingShape.FACES if is_closed else None
    if is_closed:
        return _shape_without_elements(section, cell, shows_rings=shows_rings)
    return BearingShape.RINGS if has_rings else None


def thrust_shape_in(section: HalfSection, cell: Box) -> BearingShape | None:
    """Return the kind of thrust bearing that a closed cell shows, if it has two washers with something between."""
    if not _has_washers(section, cell):
        return None
    if _has_ball(section, cell):
        return BearingShape.THRUST_BALLS
    if _has_raceways(_outlines_in(section, cell), cell, _BETWEEN_WASHERS):
        return BearingShape.THRUST_ROLLERS
    return None


def _outlines_in(section: HalfSection, cell: Box) -> list[Edge]:
    return [edge for edge in _touching(section.outlines, cell) if not _slopes_like_hatching(edge)]


def _is_solid(section: HalfSection, cell: Box) -> bool:
    """Whether the pitch circle is hatched from face to face. Rollers may be hatched too, but leave room beside them."""
    return all(section.is_hatched(_at(cell, along, 0.5)) for along in (*_BESIDE_THE_BALL, 0.5))


def _shape_without_elements(section: HalfSection, cell: Box, *, shows_rings: bool) -> BearingShape:
    """Return the simplified form of a closed outline that shows neither balls nor rollers."""
    lines = _touching(section.straight_lines, cell)
    cross = _cross_in(lines, cell)
    if cross and not _has_circle(section, cell):  # a hole has a cross too
        return cross
    if shows_rings:
        return BearingShape.RINGS
    if any(_is_diagonal(line, cell) for line in lines):
        return BearingShape.DIAGONALS
    is_empty = not any(_is_within(_share_of((start + end) / 2, cell)) for start, end in lines)
    return BearingShape.OUTLINE if is_empty else BearingShape.FACES


def _at(cell: Box, along: float, up: float) -> complex:
    return cell.low + complex(along * cell.width, up * cell.height)


def _share_of(point: complex, cell: Box) -> complex:
    return complex((point.real - cell.left) / cell.width, (point.imag - cell.bottom) / cell.height)


def _between(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] < value < limits[1]


def _is_within(share: complex) -> bool:
    return _between(share.real, _INSIDE) and _between(share.imag, _INSIDE)


def _touching(edges: list[Edge], cell: Box) -> list[Edge]:
    touching = []
    for start, end in edges:
        is_beside = max(start.real, end.real) <= cell.left or min(start.real, end.real) >= cell.right
        if not is_beside and max(start.imag, end.imag) > cell.bottom and min(start.imag, end.imag) < cell.top:
            touching.append((start, end))
    return touching


def _slope_deg(edge: Edge) -> float:
    """Return the angle to the axis, from 0 to 90."""
    start, end = edge
    return math.degrees(math.atan2(abs(end.imag - start.imag), abs(end.real - start.real)))


def _slopes_like_hatching(edge: Edge) -> bool:
    return _between(_slope_deg(edge), _HATCH_SLOPES_DEG)


def _has_ball(section: HalfSection, cell: Box) -> bool:
    for arc in section.arcs:
        centre = _share_of(arc.centre, cell)
        has_the_size = _between(arc.radius_mm / cell.height, _BALL_RADII)
        room_mm = min(arc.centre.real - cell.left, cell.right - arc.centre.real)
        if has_the_size and _between(centre.imag, _MIDDLE) and _between(room_mm / arc.radius_mm, _BALL_ROOM_RADII):
            return True
    return False


def _has_circle(section: HalfSection, cell: Box) -> bool:
    """Whether anything larger than a corner radius is centred in the cell."""
    return any(cell.holds(arc.centre) and arc.radius_mm > _BALL_RADII[0] * cell.height for arc in section.arcs)


def _is_hatched_at(section: HalfSection, cell: Box, up: float) -> bool:
    """Whether most of the cell's width is hatched at that height."""
    hatched = sum(section.is_hatched(_at(cell, along, up)) for along in _PROBES_ALONG)
    return hatched > len(_PROBES_ALONG) / 2


def _has_washers(section: HalfSection, cell: Box) -> bool:
    """Whether an upright line over most of the height parts each face from the middle, as a thrust bearing's do."""
    faces = [face for face in section.faces(cell.bottom, cell.top) if face.share >= _LEAST_WASHER_FACE]
    shares = [(face.x_mm - cell.left) / cell.width for face in faces]
    if not (
        any(_between(share, _WASHER) for share in shares) and any(_between(1 - share, _WASHER) for share in shares)
    ):
        return False
    # The ends of tall rollers look the same, but a ring runs on over them.
    return not any(section.is_hatched(_at(cell, 0.5, up)) for up in _AT_THE_SEATS)


def _has_raceways(outlines: list[Edge], cell: Box, probes_along: tuple[float, ...]) -> bool:
    """Whether a line runs under the rolling elements and one over them, at most of those shares of the width."""
    return sum(_parts_both_rings(outlines, cell, along) for along in probes_along) > len(probes_along) / 2


def _parts_both_rings(outlines: list[Edge], cell: Box, along: float) -> bool:
    """Whether the inner ring's outside and the outer ring's bore are both drawn at that share of the width."""
    heights = [(y - cell.bottom) / cell.height for y in crossings(upright(outlines), _at(cell, along, 0).real)]
    inner = [height for height in heights if _between(height, _INNER_RACEWAY)]
    outer = [height for height in heights if _between(height, _OUTER_RACEWAY)]
    return bool(inner and outer) and max(outer) - min(inner) > _THINNEST_ELEMENT


def _roller_ends(outlines: list[Edge], cell: Box) -> list[Edge]:
    """Return the lines between the faces that cross the pitch circle. One that reaches a seat is no roller's."""
    y = _at(cell, 0, 0.5 + _CLEAR_OF_MIDDLE).imag
    ends = []
    for edge in outlines:
        stays_between_seats = all(_between(_share_of(point, cell).imag, _INSIDE) for point in edge)
        is_tall = abs(edge[1].imag - edge[0].imag) > _THINNEST_ELEMENT * cell.height  # unlike the side of a cage
        if (
            is_tall
            and stays_between_seats
            and any(_between((x - cell.left) / cell.width, _INSIDE) for x in crossings([edge], y))
        ):
            ends.append(edge)
    return ends


def _kind_of_rollers(roller_ends: list[Edge]) -> BearingShape:
    if any(90 - _slope_deg(edge) > _LEAST_ROLLER_TILT_DEG for edge in roller_ends):
        return BearingShape.TILTED_ROLLERS
    return BearingShape.STRAIGHT_ROLLERS


def _cross_in(lines: list[Edge], cell: Box) -> BearingShape | None:
    """Return the form that two lines within the outline show, if they cross squarely near the pitch circle."""
    with_outline = cell.grown(_INSIDE[0] * cell.height)
    arms = []
    for start, end in lines:
        is_long_enough = abs(end - start) > _LEAST_CROSS_ARM * min(cell.width, cell.height)
        is_in_cell = (
            with_outline.holds(start) and with_outline.holds(end) and _is_within(_share_of((start + end) / 2, cell))
        )
        if is_long_enough and is_in_cell and not _is_diagonal((start, end), cell):
            arms.append((start, end))
    if len(arms) > _MOST_CROSS_ARMS:
        return None
    arms.sort(key=lambda arm: -abs(arm[1] - arm[0]))
    for (start, end), short_arm in combinations(arms, 2):
        # Seen from the longer arm, which runs from 0 to 1, the shorter one must cross it at about its own middle.
        first, second = ((point - start) / (end - start) for point in short_arm)
        middle, stroke = (first + second) / 2, second - first
        is_square = abs(stroke.real) < abs(stroke.imag) / 2
        is_centred = abs(middle.imag) < abs(stroke.imag) / 4 and _between(middle.real, _INSIDE)
        are_diagonals = _slopes_like_hatching((start, end)) and abs(stroke) > _DIAGONAL_SHARE  # of a narrower cell
        if (
            is_square
            and is_centred
            and not are_diagonals
            and _between(_share_of((start + end) / 2, cell).imag, _MIDDLE)
        ):
            is_upright = _slope_deg((start, end)) > _HATCH_SLOPES_DEG[1]
            rolls_on_faces = is_upright and abs(stroke) * cell.height < _THRUST_STROKE * cell.width
            return BearingShape.THRUST_BALLS if rolls_on_faces else BearingShape.CROSS
    return None


def _is_diagonal(line: Edge, cell: Box) -> bool:
    start, end = (_share_of(point, cell) for point in line)
    spans = (abs(end.real - start.real), abs(end.imag - start.imag))
    return min(spans) > _DIAGONAL_SHARE and max(spans) < 1 / _DIAGONAL_SHARE
