"""Ring-shaped solids: their boundary dimensions, and the features that tell a bearing from a spacer or a seal.

A ring's *section* is the range of radii from its bore to its outside. The thresholds are our own.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from bfit_cad.geometry.axes import Axis, Span, hull, span_round
from bfit_cad.geometry.tolerances import TOUCHING_MM
from bfit_cad.geometry.vectors import cross, dot, rounded
from bfit_cad.seats.detection.shapes.ring_profile import RingProfile
from bfit_cad.seats.detection.shapes.side_recesses import recess_depths
from bfit_cad.seats.measurement.interruptions import SQUARE_TO_AXIS_COSINE
from bfit_cad.seats.model.cylinders import Cylinder, cylinders_among
from bfit_cad.seats.model.geometry import Face, Solid
from bfit_cad.seats.model.outlines import PolarExtent, extent, radial_stretches

CURVED_ABOUT_AXIS = ("cylinder", "cone", "torus", "revolved")

# Shares of the ring's width.
_MIN_PLAIN_SHARE = 0.4  # what a bearing's bore or outside keeps between its chamfers and grooves
_MIN_SQUARE_SHARE = 0.55  # what its outside keeps between the chamfers alone: a wheel has larger ones
_MIN_RACEWAY_SHARE = 0.15  # a narrower round groove holds a seal or a snap ring
_MIN_HOLE_SHARE = 0.1  # a shallower hole is part of an engraved letter
_MAX_FLANGE_SHARE = 0.45  # anything wider is the body of a pulley or a gear

_RIM_SHARE = 0.2  # of the section: what lies this near the bore or the outside belongs to that ring
_MAX_FLANGE_PER_OUTSIDE = 1.35  # a larger flange is for bolts
_MAX_CROWN_PER_EDGE = 1.15  # a spherical outside is only a little larger in the middle than at its edges
_FULL_CIRCLE = 0.97  # the share of it that is left beside a lubrication hole
_CUT_COVERAGE = Span(0.45, 0.8)  # of the circle: a half or three quarters. A circlip or a slit sleeve keeps more
_MIN_CHAMFERS_MM = 0.05  # both ends together
_MAX_ENGRAVING_MM = 1.0
_MIN_POLYGON_SIDES = 4
_HEXAGON_CORNERS = 1.2  # across corners over across flats, with a margin
_MIN_HOLES_IN_PATTERN = 3
_OFF_GRID_MM = 0.00137  # keeps round sizes away from the edges at which rounding would part them


class RingShape(NamedTuple):
    """A solid of revolution with a hole through it, in its own coordinates."""

    axis: Axis
    span: Span
    bore_mm: float
    """Across flats where the bore is a polygon."""
    outside_mm: float
    """Without a flange."""
    outside_span: Span
    """The width that a housing can hold: without a flange, and without an extended inner ring."""
    bore_span: Span
    """The width that a shaft can hold: in one solid for a whole tapered roller bearing, that of the cone."""
    profile: RingProfile
    flanged: bool = False
    polygon_bore: bool = False
    plain_bore: bool = True
    """The bore is a polygon or one whole cylinder, not a lip or a thread."""
    plain_outside: bool = True
    """The outside is one whole cylinder, not a groove, teeth or a rim between two flanges."""
    spherical_outside: bool = False
    """As an insert bearing's is."""
    chamfered: bool = False
    """Bore and outside both end in chamfers or fillets."""
    recesses: tuple[float, float] = (0.0, 0.0)
    """Depth of the recess in each side face, as a share of the width."""
    raceway_in_bore: bool = False
    """It has a groove for balls in its bore, as an outer ring has."""
    raceway_outside: bool = False
    """It has one in its outside, as an inner ring has."""
    drilled: bool = False
    """It has a pattern of holes or pockets, as a flange or a cage has."""

    @property
    def could_be_race(self) -> bool:
        """Whether rolling elements could run on it. A ring with pockets and no raceway is their cage."""
        return not self.drilled or self.raceway_in_bore or self.raceway_outside


class _RingBore(NamedTuple):
    diameter_mm: float
    cylinder: Cylinder | None
    """None where the narrowest place is a lip or a polygon."""
    is_polygon: bool


class _RingOutside(NamedTuple):
    cylinder: Cylinder | None
    """What would sit in a housing; None if there is no such cylinder."""
    beside_flange: Span
    """The ring's width without its flange, if it has one."""


def main_axis(solid: Solid) -> Axis | None:
    """Return the axis on which the solid is centred: that of its largest cylinder, or else of any turned face."""
    surfaces = [face.surface for face in solid.faces if face.surface.kind in CURVED_ABOUT_AXIS]
    centred = [surface for surface in surfaces if solid.is_centred_on(surface.axis)]
    if not centred:
        return None
    largest = max(centred, key=lambda surface: (surface.kind == "cylinder", surface.radius_mm))
    return largest.axis.canonical()


def ring_of(solid: Solid) -> RingShape | None:
    """Return the solid as a ring, if it is one."""
    axis = main_axis(solid)
    if axis is None:
        return None
    turned = solid.turned_about(axis)
    unturned = sorted(set(solid.faces).difference(turned), key=lambda face: face.number)
    across_flats_mm = _across_flats_mm(unturned, axis)
    if across_flats_mm is None and all(face.surface.convex for face in turned):
        return None  # it has no hole, and telling so here spares tracing its edges
    if not _could_be_round_outside(turned):
        return None
    extents = {face: extent(face.outline, axis) for face in turned if len(face.outline)}
    if not _is_round_and_open(extents, axis):
        return None

    radii = hull([face_extent.radii for face_extent in extents.values()])
    span = hull([face_extent.heights for face_extent in extents.values()])
    cylinders = cylinders_among(extents)
    bore = _bore(cylinders, radii.low, across_flats_mm)
    outside = _outside(cylinders, extents, span)
    outside_mm = outside.cylinder.diameter_mm if outside.cylinder else 2 * _crown_radius_mm(turned, radii.high)
    section = Span(bore.diameter_mm / 2, outside_mm / 2)
    if min(section.length, span.length) < TOUCHING_MM:
        return None

    raceway_in_bore, raceway_outside = _raceways(extents, span)
    return RingShape(
        axis=axis,
        span=span,
        bore_mm=round(bore.diameter_mm, 4),
        outside_mm=round(outside_mm, 4),
        outside_span=outside.beside_flange.within(_width_at_rim(extents, section, 1) or span),
        bore_span=_width_at_rim(extents, section, -1) or span,
        profile=RingProfile(turned, axis),
        flanged=outside.beside_flange != span,
        polygon_bore=bore.is_polygon,
        plain_bore=bore.is_polygon or _is_plain(bore.cylinder, span),
        plain_outside=_is_square_edged(outside),
        spherical_outside=outside.cylinder is None and _has_sphere_of(turned, outside_mm),
        chamfered=_is_chamfered(bore.cylinder, span) and _is_chamfered(outside.cylinder, span),
        recesses=recess_depths(extents, axis, section, span),
        raceway_in_bore=raceway_in_bore,
        raceway_outside=raceway_outside,
        drilled=_is_drilled(unturned, axis, section, span, bore.is_polygon),
    )


def cut_ring_of(solid: Solid) -> RingShape | None:
    """Return the whole ring of which the solid is a half or three quarters, as in a model that is cut open or split."""
    first = next((face for face in solid.faces if face.surface.kind in CURVED_ABOUT_AXIS), None)
    if first is None:
        return None
    axis = first.surface.axis.canonical()
    turned = solid.turned_about(axis)
    cuts = set(solid.faces).difference(turned)
    if not cuts or not all(_lies_along(axis, face) for face in cuts):
        return None
    cylinders = cylinders_among(turned)
    if not cylinders or not all(_CUT_COVERAGE.holds(each.coverage(each.span)) for each in cylinders):
        return None
    section, span = extent(solid.points, axis)
    if section.low < TOUCHING_MM or all(face.surface.convex for face in turned):
        return None

    # The chords of an edge fall short of its circle, so a cylinder gives the size where there is one.
    bore, outside = cylinders[0], cylinders[-1]
    plain_bore = bore.side == "housing" and bore.radius_mm < section.low + TOUCHING_MM
    plain_outside = outside.side == "shaft" and outside.radius_mm > section.high - TOUCHING_MM
    section = Span(bore.radius_mm if plain_bore else section.low, outside.radius_mm if plain_outside else section.high)
    extents = {face: extent(face.outline, axis) for face in turned if len(face.outline)}
    raceway_in_bore, raceway_outside = _raceways(extents, span)
    return bare_ring(solid, axis, section, span)._replace(
        plain_bore=plain_bore and bore.span.length >= _MIN_PLAIN_SHARE * span.length,
        plain_outside=plain_outside and outside.span.length >= _MIN_SQUARE_SHARE * span.length,
        recesses=recess_depths(extents, axis, section, span),
        raceway_in_bore=raceway_in_bore,
        raceway_outside=raceway_outside,
    )


def _lies_along(axis: Axis, face: Face) -> bool:
    """Whether a face is a plane that holds the axis."""
    normal = face.surface.axis
    is_along = face.surface.kind == "plane" and abs(dot(normal.direction, axis.direction)) < SQUARE_TO_AXIS_COSINE
    return is_along and abs(normal.height(axis.origin)) < TOUCHING_MM


def bare_ring(solid: Solid, axis: Axis, section: Span, span: Span) -> RingShape:
    """Return a solid of any shape as a ring of these dimensions, with no features. For one that a name vouches for."""
    turned = solid.turned_about(axis)
    extents = {face: extent(face.outline, axis) for face in turned if len(face.outline)}
    return RingShape(
        axis=axis,
        span=span,
        bore_mm=round(2 * section.low, 4),
        outside_mm=round(2 * section.high, 4),
        outside_span=span.within(_width_at_rim(extents, section, 1) or span),
        bore_span=span.within(_width_at_rim(extents, section, -1) or span),
        profile=RingProfile(turned, axis),
    )


def _across_flats_mm(faces: Sequence[Face], axis: Axis) -> float | None:
    """Return the size of a square or hexagonal hole: four or more walls that face the axis from one distance."""
    walls = []
    for face in faces:
        normal = face.surface.axis
        if face.surface.kind == "plane" and abs(dot(normal.direction, axis.direction)) < SQUARE_TO_AXIS_COSINE:
            walls.append(face)

    def distance_mm(wall: Face) -> float:
        """Positive where the wall faces the axis."""
        return wall.surface.axis.height(axis.origin)

    for rough_mm, group in groupby(
        sorted(walls, key=distance_mm), key=lambda wall: round(distance_mm(wall) + _OFF_GRID_MM, 2)
    ):
        alike = list(group)
        directions = {rounded(wall.surface.axis.direction, 1) for wall in alike}
        if rough_mm > 0 and len(directions) >= _MIN_POLYGON_SIDES and _lies_across_its_radius(alike[0], axis):
            return 2 * distance_mm(alike[0])
    return None


def _lies_across_its_radius(wall: Face, axis: Axis) -> bool:
    """Whether a wall holds the point of its plane that is nearest the axis. The side of a slot or a letter does not."""
    along_wall = (wall.outline.reshape(-1, 3) - axis.origin) @ cross(axis.direction, wall.surface.axis.direction)
    return bool(len(along_wall) and along_wall.min() <= TOUCHING_MM and along_wall.max() >= -TOUCHING_MM)


def _could_be_round_outside(turned: Sequence[Face]) -> bool:
    """Whether more than bores are turned about the axis, as they are not on a plate or a gear. No edge is traced."""
    curved = [face.surface for face in turned if face.surface.kind != "plane"]
    return any(surface.convex or surface.kind not in ("cylinder", "cone") for surface in curved)


def _is_round_and_open(extents: Mapping[Face, PolarExtent], axis: Axis) -> bool:
    """Whether a curved face reaches furthest out, and no face crosses the axis."""
    planes = [face for face in extents if face.surface.kind == "plane"]
    curved_radii_mm = [extents[face].radii.high for face in extents if face.surface.kind != "plane"]
    if not curved_radii_mm:
        return False
    edge_radii = hull([face_extent.radii for face_extent in extents.values()])
    if edge_radii.low < TOUCHING_MM or edge_radii.high > max(curved_radii_mm) + TOUCHING_MM:
        return False
    return not any(_closes_bore(plane, axis) for plane in planes)


def _closes_bore(plane: Face, axis: Axis) -> bool:
    """Whether a plane face covers the axis. Its edges do not tell, since a disc has none there."""
    first_radii_mm = radial_stretches(plane, axis)[:, 0, 0]
    return bool((first_radii_mm == 0).mean() > 0.5)


def _bore(cylinders: Sequence[Cylinder], min_radius_mm: float, across_flats_mm: float | None) -> _RingBore:
    """Return the narrowest part of the hole. `cylinders` come smallest first."""
    narrowest_mm = min(across_flats_mm or math.inf, 2 * min_radius_mm)
    if across_flats_mm is not None and across_flats_mm <= narrowest_mm + TOUCHING_MM:
        return _RingBore(narrowest_mm, None, is_polygon=True)
    smallest = next((cylinder for cylinder in cylinders if cylinder.side == "housing"), None)
    if smallest and smallest.diameter_mm <= narrowest_mm + TOUCHING_MM:
        return _RingBore(smallest.diameter_mm, smallest, is_polygon=False)
    return _RingBore(narrowest_mm, None, is_polygon=False)


def _outside(cylinders: Sequence[Cylinder], extents: Mapping[Face, PolarExtent], span: Span) -> _RingOutside:
    """Return the largest plain outside diameter, unless more than a flange stands beyond it."""
    plain = (cylinder for cylinder in reversed(cylinders) if cylinder.side == "shaft" and _is_plain(cylinder, span))
    outside = next(plain, None)
    if outside is None:
        return _RingOutside(None, span)
    beyond = [other for other in extents.values() if other.radii.high > outside.radius_mm + TOUCHING_MM]
    if not beyond:
        return _RingOutside(outside, span)

    flange_span = hull([other.heights for other in beyond])
    flange_radius_mm = max(other.radii.high for other in beyond)
    too_wide = flange_span.length > _MAX_FLANGE_SHARE * span.length
    if too_wide or flange_radius_mm > _MAX_FLANGE_PER_OUTSIDE * outside.radius_mm:
        return _RingOutside(None, span)
    if flange_span.middle < span.middle:
        return _RingOutside(outside, Span(flange_span.high, span.high))
    return _RingOutside(outside, Span(span.low, flange_span.low))


def _crown_radius_mm(faces: Sequence[Face], edge_radius_mm: float) -> float:
    """Return the outer radius of a ring without a plain outside. A spherical one reaches it between its edges."""
    radius_mm = edge_radius_mm
    for face in faces:
        surface = face.surface
        if surface.kind == "sphere" and surface.convex and surface.radius_mm < _MAX_CROWN_PER_EDGE * edge_radius_mm:
            radius_mm = max(radius_mm, surface.radius_mm)
    return radius_mm


def _has_sphere_of(faces: Sequence[Face], diameter_mm: float) -> bool:
    spheres = [face.surface for face in faces if face.surface.kind == "sphere" and face.surface.convex]
    return any(abs(2 * sphere.radius_mm - diameter_mm) < TOUCHING_MM for sphere in spheres)


def _width_at_rim(extents: Mapping[Face, PolarExtent], section: Span, sense: int) -> Span | None:
    """Return the width of the ring close to its outside (sense +1) or its bore (-1), where one solid is both rings."""
    rim = span_round(section.end(sense), _RIM_SHARE * section.length)
    spans = [face_extent.heights for face_extent in extents.values() if face_extent.radii.overlap(rim) >= 0]
    if not spans or hull(spans).length < TOUCHING_MM:
        return None
    return hull(spans)


def _is_plain(cylinder: Cylinder | None, ring_span: Span) -> bool:
    """Whether a cylinder goes all the way round, and is smooth over enough of the ring's width to take a fit."""
    min_length_mm = _MIN_PLAIN_SHARE * ring_span.length
    if cylinder is None or cylinder.span.length < min_length_mm:
        return False
    return cylinder.coverage(cylinder.span) >= _FULL_CIRCLE and cylinder.supported_mm(cylinder.span) >= min_length_mm


def _is_square_edged(outside: _RingOutside) -> bool:
    """Whether the outside has a bearing's small chamfers at most, rather than a wheel's."""
    if outside.cylinder is None:
        return False
    return outside.cylinder.span.length >= _MIN_SQUARE_SHARE * outside.beside_flange.length


def _is_chamfered(cylinder: Cylinder | None, ring_span: Span) -> bool:
    return cylinder is not None and cylinder.span.length < ring_span.length - _MIN_CHAMFERS_MM


def _raceways(extents: Mapping[Face, PolarExtent], span: Span) -> tuple[bool, bool]:
    """Return whether there is a groove for balls in the bore, and whether there is one in the outside."""
    in_bore = outside = False
    for face, (radii, heights) in extents.items():
        surface = face.surface
        if surface.kind != "torus" or surface.convex or heights.length < _MIN_RACEWAY_SHARE * span.length:
            continue
        # The balls' centres run on the torus's centre line, and an inner ring's raceway lies inside that.
        if radii.middle < surface.radius_mm:
            outside = True
        else:
            in_bore = True
    return in_bore, outside


def _is_drilled(unturned: Sequence[Face], axis: Axis, section: Span, span: Span, polygon_bore: bool) -> bool:
    """Whether a pattern of holes runs along the axis, between bore and outside."""
    if polygon_bore:
        section = Span(section.low * _HEXAGON_CORNERS, section.high)  # its rounded corners are not holes
    min_depth_mm = min(_MIN_HOLE_SHARE * span.length, _MAX_ENGRAVING_MM)
    hole_count = 0
    for cylinder in cylinders_among(unturned):
        is_axial_hole = cylinder.side == "housing" and axis.parallel(cylinder.axis.direction)
        if is_axial_hole and section.holds(axis.distance(cylinder.axis.origin)):
            hole_count += max(each.length for each in cylinder.face_spans) > min_depth_mm
            if hole_count == _MIN_HOLES_IN_PATTERN:
                return True
    return False
