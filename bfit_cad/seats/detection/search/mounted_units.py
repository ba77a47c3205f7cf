"""Mounted units whose insert the catalogue has. Their makers often model housing, rings and balls as one solid.

Only the bore of such a solid can be relied on. The insert's outside diameter is the catalogue's, and is no seat.
The thresholds are our own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bfit_cad.geometry.axes import Span, span_round
from bfit_cad.geometry.bounding_boxes import cylinder_box
from bfit_cad.seats.detection.bearings.identity import NAMED_SIZE_MM, BearingIdentifier
from bfit_cad.seats.detection.bearings.solid_groups import MountedUnit, SolidGroup, UnitSign, placed_ring
from bfit_cad.seats.detection.part_names import role
from bfit_cad.seats.detection.shapes.rings import CURVED_ABOUT_AXIS, bare_ring
from bfit_cad.seats.detection.shapes.rolling_elements import balls_in, rows_about
from bfit_cad.seats.model.cylinders import Cylinder, cylinders_among
from bfit_cad.seats.model.geometry import Geometry, Instance, Solid
from bfit_cad.standards.bearings.bearing import Bearing

# The length of the bore over the insert's width.
_POSSIBLE_BORE_LENGTH = Span(0.45, 1.7)  # rough models have only the housing's width, or a locking collar as well
_MATCHING_BORE_LENGTH = Span(0.85, 1.05)  # the insert's own, less its chamfers

_HUB_PER_BORE = Span(1.1, 1.9)  # the outside of an extended inner ring
_MIN_COVERAGE = 0.9  # of the circle: the holes for the set screws take little of it


def named_units(geometry: Geometry, instances: Sequence[Instance], insert: Bearing, name: str) -> Iterator[SolidGroup]:
    """Yield the units among the solids of a component that is named for one: each solid that has the insert's bore."""
    for instance in instances:
        solid = instance.solid
        bores = [
            bore for bore in whole_bores(solid, span_round(insert.d_mm, NAMED_SIZE_MM)) if _has_length_of(bore, insert)
        ]
        if role(name) == "other":
            # A 'UCP204 block' may be the unit, but a 'UCP204 plate' has only a hole for the shaft.
            bores = [bore for bore in bores if has_hub(solid, bore)]
        if bores:
            # The bolt holes of a small unit may have the size of its bore, but less is turned about them.
            bore = max(bores, key=lambda each: turned_face_count(solid, each))
            group = _unit(geometry, instance, bore, insert, "designation")
            yield replace(group, named_in=name, fittings=fittings_of(group, instances))


def unnamed_units(geometry: Geometry, instance: Instance, identifier: BearingIdentifier) -> Iterator[SolidGroup]:
    """Yield a solid that is no ring as a unit, if it has an insert's bore, and its spherical seat or its balls."""
    solid = instance.solid
    if not _could_show_insert(solid, identifier):
        return
    for bore in cylinders_among(solid.faces):
        if bore.side != "housing":
            continue
        inserts = [each for each in identifier.inserts_for(bore.diameter_mm) if _has_length_of(bore, each)]
        if not inserts or bore.coverage(bore.span) < _MIN_COVERAGE:
            continue
        spheres_mm = [
            2 * face.surface.radius_mm for face in solid.turned_about(bore.axis) if face.surface.kind == "sphere"
        ]
        seated = [each for each in inserts if any(abs(each.D_mm - size) <= NAMED_SIZE_MM for size in spheres_mm)]
        likeliest = min(seated or inserts, key=lambda each: abs(each.B_mm - bore.span.length))
        if seated:
            yield _unit(geometry, instance, bore, likeliest, "spherical_seat")
        elif _ball_row_height(solid, bore, likeliest) is not None:
            yield _unit(geometry, instance, bore, likeliest, "balls")


def _could_show_insert(solid: Solid, identifier: BearingIdentifier) -> bool:
    """Whether the solid has a sphere that could be an insert's outside, or one of its balls."""
    preview = solid.preview
    if preview is None:
        return any(face.surface.kind == "sphere" for face in solid.faces)
    if not preview.is_sphere.any():
        return False
    # The rounded corners of a casting are spheres too, but they have no insert's bore among them.
    ball_centres = preview.origins[preview.is_sphere & preview.convex]
    for face in np.flatnonzero((preview.kinds == "cylinder") & ~preview.convex).tolist():
        for insert in identifier.inserts_for(round(2 * float(preview.radii_mm[face]), 4)):
            has_outside = (np.abs(2 * preview.radii_mm[preview.is_sphere] - insert.D_mm) <= 2 * NAMED_SIZE_MM).any()
            if has_outside or (2 * preview.axis_of(face).polar(ball_centres)[1] < insert.D_mm).any():
                return True
    return False


def _unit(geometry: Geometry, instance: Instance, bore: Cylinder, insert: Bearing, sign: UnitSign) -> SolidGroup:
    unit = MountedUnit(sign, _centre_height(instance.solid, bore, insert), "catalogue")
    return unit_group(geometry, instance, bore, insert.D_mm, insert_span(bore, [insert]), unit)


def unit_group(
    geometry: Geometry, instance: Instance, bore: Cylinder, outside_mm: float, span: Span, unit: MountedUnit
) -> SolidGroup:
    """Return the space of an insert round that bore, as a group of one solid."""
    axis = instance.placement.axis(bore.axis)
    shape = bare_ring(instance.solid, bore.axis, Span(bore.radius_mm, outside_mm / 2), span)
    ring = placed_ring(instance, shape, axis)
    return SolidGroup(geometry, axis, ring, ring, bore.diameter_mm, span, unit=unit)


def insert_span(bore: Cylinder, inserts: Sequence[Bearing]) -> Span:
    """Return the width of the first insert that is as wide as the bore with its chamfers, or else the bore's own."""
    for insert in inserts:
        if is_as_wide_as(bore, insert):
            return span_round(bore.span.middle, insert.B_mm / 2)
    return bore.span


def is_as_wide_as(bore: Cylinder, insert: Bearing) -> bool:
    """Whether the bore, with its chamfers, is as long as the insert's inner ring."""
    return _MATCHING_BORE_LENGTH.holds(bore.span.length / insert.B_mm)


def _centre_height(solid: Solid, bore: Cylinder, insert: Bearing) -> float:
    """Return where the balls run: at the centre of the spherical seat, or failing that in the middle of the bore."""
    for face in solid.turned_about(bore.axis):
        if face.surface.kind == "sphere" and abs(2 * face.surface.radius_mm - insert.D_mm) <= NAMED_SIZE_MM:
            return bore.axis.height(face.surface.axis.origin)
    row_height_mm = _ball_row_height(solid, bore, insert)
    return bore.span.middle if row_height_mm is None else row_height_mm


def _ball_row_height(solid: Solid, bore: Cylinder, insert: Bearing) -> float | None:
    for row in rows_about(bore.axis, balls_in(solid)):
        if bore.span.holds(row.height_mm) and insert.d_mm < 2 * row.pitch_radius_mm < insert.D_mm:
            return row.height_mm
    return None


def fittings_of(group: SolidGroup, in_component: Sequence[Instance]) -> frozenset[int]:
    """Return the solids of the unit's component that lie round it, such as housing and nipple, but not a shaft."""
    near = set(
        group.geometry.near(cylinder_box(group.axis, group.span, group.outside_mm), lambda each: each in in_component)
    )
    shaft_sizes_mm = span_round(group.bore_mm, NAMED_SIZE_MM)
    fittings = set()
    for instance in near.intersection(in_component):
        surfaces = [face.surface for face in instance.solid.turned_about(instance.local(group.axis))]
        if not any(each.convex and shaft_sizes_mm.holds(2 * each.radius_mm) for each in surfaces):
            fittings.add(instance.number)
    return frozenset(fittings)


def whole_bores(solid: Solid, diameters_mm: Span) -> list[Cylinder]:
    """Return the solid's bores of that size that go all the way round."""
    cylinders = cylinders_among(face for face in solid.faces if diameters_mm.holds(2 * face.surface.radius_mm))
    return [each for each in cylinders if each.side == "housing" and each.coverage(each.span) >= _MIN_COVERAGE]


def _has_length_of(bore: Cylinder, insert: Bearing) -> bool:
    return _POSSIBLE_BORE_LENGTH.holds(bore.span.length / insert.B_mm)


def has_hub(solid: Solid, bore: Cylinder) -> bool:
    """Whether the bore has an outside diameter close round it, as an extended inner ring has."""
    outsides = [each for each in cylinders_among(solid.turned_about(bore.axis)) if each.side == "shaft"]
    return any(_HUB_PER_BORE.holds(outside.diameter_mm / bore.diameter_mm) for outside in outsides)


def turned_face_count(solid: Solid, bore: Cylinder) -> int:
    """Return how many curved faces are turned about a bore: more for a unit's bore than for its bolt holes."""
    return sum(face.surface.kind in CURVED_ABOUT_AXIS for face in solid.turned_about(bore.axis))
