"""Balls and rollers, and the rows that they form round an axis. The thresholds are our own."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from bfit_cad.geometry.axes import Axis, Span, hull, span_round
from bfit_cad.geometry.placements import Placement
from bfit_cad.geometry.vectors import Floats, rounded
from bfit_cad.records import Vector
from bfit_cad.seats.detection.shapes.rings import CURVED_ABOUT_AXIS, RingShape, main_axis
from bfit_cad.seats.model.geometry import Face, Solid, SurfaceKind
from bfit_cad.seats.model.outlines import extent
from bfit_cad.standards.bearings.bearing_types import ElementShape

# What a roller looks like.
MAX_ROLLER_FACES = 24  # enough for chamfers and dimples, with every face split in two
_ROLLER_LENGTH_DIAMETERS = Span(0.25, 15)  # anything shorter is a disc, and anything longer a rod
_MIN_NEEDLE_LENGTH_DIAMETERS = 2.5
MAX_CAGE_FACES_PER_FLANK = 8  # each roller adds its ends and the walls of its pocket
_MIN_ROLLER_PER_SOLID = 0.02  # of the solid's size: anything thinner is a fillet, or the tip of a tooth
_MIN_FLANK_PER_RADIUS = 0.8  # a part whose longest face is thinner than this has a head: a screw or a rivet

# What a row looks like. Models often show only a few of the balls; rollers must be many, to differ from bolts.
_MIN_BALLS = 3
MIN_ROLLERS = 6
_MIN_BALL_FILL = 0.12  # the share of the pitch circle that the elements take up
_MIN_ROLLER_FILL = 0.25
_MAX_GAP_DEG = 130  # three balls stand 120° apart
_MAX_POCKET_PER_BALL = 1.4  # in radius; a ball is more than this larger than the rivets on its circle
_SAME_SIZE_SHARE = 0.05  # of an element's radius
_SAME_PATH_SHARE = 0.3  # of an element's radius: how far its centre may lie from the row's pitch circle


class RollingElement(NamedTuple):
    """One ball or roller."""

    shape: ElementShape
    centre: Vector
    radius_mm: float
    length_mm: float

    def placed(self, placement: Placement) -> "RollingElement":
        """Return the element in the assembly's coordinates."""
        return self._replace(centre=placement.point(self.centre))


class ElementRow(NamedTuple):
    """Equal balls or rollers spread round an axis."""

    shape: ElementShape
    element_count: int
    radius_mm: float
    """Of one element."""
    pitch_radius_mm: float
    height_mm: float
    length_mm: float
    """Of one element, along its own axis."""

    @property
    def radial_path(self) -> Span:
        """The radii that the elements sweep."""
        return span_round(self.pitch_radius_mm, self.radius_mm)

    @property
    def axial_path(self) -> Span:
        """The heights that they sweep, if they are balls or lie as in a thrust bearing."""
        return span_round(self.height_mm, self.radius_mm)


def elements_of(solid: Solid, ring: RingShape | None) -> list[RollingElement]:
    """Return the solid as one roller, or else the balls or rollers that are fused into it.

    `ring` is the solid as a ring, if it is one.
    """
    roller = None if ring else _as_roller(solid)
    if roller:
        return [roller]
    balls = balls_in(solid)
    if ring:
        # An insert bearing's outside is a sphere too, but far larger than its balls.
        balls = [ball for ball in balls if 2 * ball.radius_mm < ring.outside_mm / 2]
    return balls or _fused_rollers(solid, ring)


def rows_about(axis: Axis, elements: Sequence[RollingElement]) -> list[ElementRow]:
    """Return the rows that the elements form round the axis, those of the largest elements first."""
    if len(elements) < _MIN_BALLS:
        return []
    angles, pitch_radii, heights = axis.polar(np.array([element.centre for element in elements]))
    radii = np.array([element.radius_mm for element in elements])
    rows = []
    unsorted = pitch_radii > radii  # an element that covers the axis is in no row
    while unsorted.any():
        # Take any element that is left, and with it all of its size on the same circle.
        first = int(unsorted.argmax())
        radius_mm, pitch_radius_mm, height_mm = float(radii[first]), float(pitch_radii[first]), float(heights[first])
        same_size = np.abs(radii - radius_mm) < _SAME_SIZE_SHARE * radius_mm
        same_path = np.hypot(pitch_radii - pitch_radius_mm, heights - height_mm) < _SAME_PATH_SHARE * radius_mm
        in_row = unsorted & same_size & same_path
        unsorted &= ~in_row
        unsorted[first] = False  # one of no size is not even like itself

        shape, length_mm = elements[first].shape, elements[first].length_mm
        row = ElementRow(shape, int(in_row.sum()), radius_mm, pitch_radius_mm, height_mm, length_mm)
        if _has_enough_elements(row) and _is_spread_round(angles[in_row]):
            rows.append(row)
    rows = [row for row in rows if not any(_are_pockets_of(row, other) for other in rows)]
    return sorted(rows, key=lambda row: -row.radius_mm)


def _are_pockets_of(row: ElementRow, balls: ElementRow) -> bool:
    """Whether a row of spheres is only the pressed cage that wraps a row of slightly smaller balls."""
    off_path_mm = math.hypot(row.pitch_radius_mm - balls.pitch_radius_mm, row.height_mm - balls.height_mm)
    wraps = balls.radius_mm < row.radius_mm < _MAX_POCKET_PER_BALL * balls.radius_mm
    return row.shape == balls.shape == "ball" and wraps and off_path_mm < _SAME_PATH_SHARE * balls.radius_mm


def _has_enough_elements(row: ElementRow) -> bool:
    if row.shape == "ball":
        min_count, min_fill = _MIN_BALLS, _MIN_BALL_FILL
    else:
        min_count, min_fill = MIN_ROLLERS, _MIN_ROLLER_FILL
    fills_circle = row.element_count * row.radius_mm >= min_fill * math.pi * row.pitch_radius_mm
    return row.element_count >= min_count and fills_circle


def _is_spread_round(angles: Floats) -> bool:
    """Whether elements at these angles leave no large part of the circle empty."""
    in_order = np.sort(angles)
    gaps = np.diff(in_order, append=in_order[0] + 2 * math.pi)
    return bool(gaps.max() < math.radians(_MAX_GAP_DEG))


def balls_in(solid: Solid) -> list[RollingElement]:
    """Return one ball for each centre of the solid's convex spherical faces. A ball is often two of them."""
    balls = {}
    for face in solid.faces:
        surface = face.surface
        if surface.kind == "sphere" and surface.convex:
            centre, radius_mm = surface.axis.origin, surface.radius_mm
            balls[rounded(centre, 2)] = RollingElement("ball", centre, radius_mm, length_mm=2 * radius_mm)
    return list(balls.values())


def _as_roller(solid: Solid) -> RollingElement | None:
    """Return the whole solid as a roller, if it is a simple turned part of a roller's proportions."""
    if len(solid.faces) > MAX_ROLLER_FACES:
        return None
    flank = next((face for face in solid.faces if face.surface.kind in CURVED_ABOUT_AXIS), None)
    if flank is None:
        return None
    axis = flank.surface.axis.canonical()
    turned = solid.turned_about(axis)
    if len(turned) < len(solid.faces):
        return None
    return _roller_of(turned, axis)


def _fused_rollers(solid: Solid, ring: RingShape | None) -> list[RollingElement]:
    """Return the rollers that are one solid with a ring or a cage: its convex faces turned about other axes."""
    min_radius_mm = _MIN_ROLLER_PER_SOLID * max(solid.box.size) / 2
    flanks = [face for face in solid.faces if _could_be_flank(face, min_radius_mm)]
    # A cage with its rollers is no ring. Telling it from a casting here spares tracing all the rounded edges of that.
    is_casting = ring is None and len(solid.faces) > MAX_CAGE_FACES_PER_FLANK * len(flanks)
    if len(flanks) < MIN_ROLLERS or is_casting:
        return []
    axis = ring.axis if ring else main_axis(solid)
    if axis is None:
        return []
    faces_by_axis: dict[tuple[Vector, Vector], list[Face]] = defaultdict(list)
    for face in set(flanks).difference(solid.turned_about(axis)):
        origin, direction = face.surface.axis.canonical()
        faces_by_axis[rounded(origin, 1), rounded(direction, 2)].append(face)
    if len(faces_by_axis) < MIN_ROLLERS:
        return []
    rollers = []
    for key in sorted(faces_by_axis):
        faces = sorted(faces_by_axis[key], key=lambda face: face.number)
        roller = _roller_of(faces, faces[0].surface.axis)
        if roller:
            rollers.append(roller)
    return rollers


def _could_be_flank(face: Face, min_radius_mm: float) -> bool:
    surface = face.surface
    is_fillet = surface.kind == "cylinder" and surface.radius_mm < min_radius_mm
    return surface.kind in CURVED_ABOUT_AXIS and surface.convex and not is_fillet


def _roller_of(faces: Iterable[Face], axis: Axis) -> RollingElement | None:
    """Return the roller that these faces, turned about one axis, make up. None if they have other proportions."""
    extents = {face: extent(face.outline, axis) for face in faces if len(face.outline) and face.surface.convex}
    if not extents:
        return None
    span = hull([face_extent.heights for face_extent in extents.values()])
    radius_mm = max(face_extent.radii.high for face_extent in extents.values())
    diameter_mm = 2 * radius_mm
    if not _ROLLER_LENGTH_DIAMETERS.low * diameter_mm < span.length < _ROLLER_LENGTH_DIAMETERS.high * diameter_mm:
        return None
    flank = max(extents, key=lambda face: extents[face].heights.length)
    if extents[flank].radii.high < _MIN_FLANK_PER_RADIUS * radius_mm:
        return None
    shape = _roller_shape(flank.surface.kind, span.length, diameter_mm)
    return RollingElement(shape, axis.at(span.middle), radius_mm, span.length)


def _roller_shape(flank: SurfaceKind, length_mm: float, diameter_mm: float) -> ElementShape:
    if flank == "cone":
        return "tapered"
    if flank != "cylinder":
        return "barrel"
    if length_mm >= _MIN_NEEDLE_LENGTH_DIAMETERS * diameter_mm:
        return "needle"
    return "cylindrical"
