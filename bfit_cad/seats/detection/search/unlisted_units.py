"""Mounted units whose insert the catalogue lacks, such as the miniature KP08 and KFL08.

No table gives their outside diameter, so it is read from the model, where it may be only that of a recess. It is no
seat. The thresholds are our own.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace

import numpy as np

from bfit_cad.geometry.axes import Span, span_round
from bfit_cad.geometry.tolerances import COAXIAL_MM
from bfit_cad.seats.detection.bearings.identity import NAMED_SIZE_MM
from bfit_cad.seats.detection.bearings.solid_groups import MountedUnit, SolidGroup, UnitSign, placed_ring
from bfit_cad.seats.detection.part_names import role, says_mounted_unit, unit_bore_mm
from bfit_cad.seats.detection.search.mounted_units import fittings_of, has_hub, turned_face_count, whole_bores
from bfit_cad.seats.detection.search.named_groups import named_things
from bfit_cad.seats.detection.shapes.rings import bare_ring
from bfit_cad.seats.model.cylinders import Cylinder
from bfit_cad.seats.model.geometry import Geometry, Instance, Solid, Surface
from bfit_cad.seats.model.outlines import extent

_BORES_MM = Span(6, 150)
_MAX_SOLIDS_IN_UNIT = 40  # housing, rings, balls, seals and set screws

# Times the bore.
_OUTSIDE_PER_BORE = Span(1.75, 4)  # the ball of a rod end is smaller
_LENGTH_PER_BORE = Span(0.6, 3)
_MAX_SIZE_PER_BORE = 12  # anything larger is a frame that is named for the unit on it

_MIN_EXTENSION = 1.2  # the width of an extended inner ring over that of the outer ring


def unlisted_units(geometry: Geometry, in_bearings: Set[int]) -> Iterator[SolidGroup]:
    """Yield the units that a name or an insert's shape shows, among the solids that are in no bearing yet."""
    for name, numbers in named_things(geometry):
        if len(numbers) <= _MAX_SOLIDS_IN_UNIT and in_bearings.isdisjoint(numbers):
            yield from _named_units(geometry, [geometry.instances[number] for number in numbers], name)
    for instance in geometry.instances:
        if instance.number not in in_bearings and _could_have_spherical_seat(instance.solid):
            yield from _inserts(geometry, instance)


def _named_units(geometry: Geometry, instances: Sequence[Instance], name: str) -> Iterator[SolidGroup]:
    """A series gives the bore. With only the words 'pillow block', the bore needs a hub and a ring round that."""
    bore_mm = unit_bore_mm(name)
    if (bore_mm is None and not says_mounted_unit(name)) or role(name) == "lookalike":
        return
    sign: UnitSign = "word" if bore_mm is None else "series"
    for instance in instances:
        bores = _possible_bores(instance.solid, span_round(bore_mm, NAMED_SIZE_MM) if bore_mm else _BORES_MM)
        if not bores:
            continue
        bore = max(bores, key=lambda each: turned_face_count(instance.solid, each))
        if (sign == "word" or role(name) == "other") and not has_hub(instance.solid, bore):
            continue
        surfaces = _surfaces_round(instance, bore, instances)
        spheres = [each for each in surfaces if each.kind == "sphere"]
        recesses = [each for each in surfaces if not each.convex]
        outsides = spheres or recesses
        if sign == "series":
            outsides = outsides or surfaces  # a rough model shows only the boss of the housing
        if outsides:
            group = _unit(geometry, instance, bore, max(outsides, key=lambda each: each.radius_mm), sign)
            yield replace(group, named_in=name, fittings=fittings_of(group, instances))


def _inserts(geometry: Geometry, outer: Instance) -> Iterator[SolidGroup]:
    """Yield the insert whose spherical outside the solid has. Its extended inner ring may be another solid."""
    if role(outer.solid.part) in ("lookalike", "other"):
        return
    for inner in dict.fromkeys([outer, *geometry.near(outer.box)]):
        for bore in _possible_bores(inner.solid, _BORES_MM):
            spheres = [each for each in _surfaces_round(inner, bore, [outer]) if each.kind == "sphere"]
            if not spheres or not has_hub(inner.solid, bore) or bore.span.length > 2 * spheres[0].radius_mm:
                continue
            if inner is outer or (spheres[0].convex and _is_extended(inner, bore, outer)):
                group = _unit(geometry, inner, bore, spheres[0], "insert_shape")
                yield replace(group, fittings=frozenset([outer.number]))
                return


def _is_extended(inner: Instance, bore: Cylinder, outer: Instance) -> bool:
    """Whether a bore runs right through the outer ring, and stands well out of it."""
    _, outer_span = extent(outer.solid.points, outer.local(inner.placement.axis(bore.axis)))
    return bore.span.holds(outer_span.middle) and bore.span.length >= _MIN_EXTENSION * outer_span.length


def _could_have_spherical_seat(solid: Solid) -> bool:
    """Whether a sphere is centred on one of the solid's bores. The rounded corners of a casting are not."""
    preview = solid.preview
    if preview is None:
        return any(face.surface.kind == "sphere" for face in solid.faces)
    is_large = 2 * preview.radii_mm > _OUTSIDE_PER_BORE.low * _BORES_MM.low
    centres = preview.origins[preview.is_sphere & is_large]
    if len(centres) == 0:
        return False
    bores = np.flatnonzero((preview.kinds == "cylinder") & ~preview.convex)
    return any(preview.axis_of(int(bore)).polar(centres)[1].min() <= 2 * COAXIAL_MM for bore in bores)


def _possible_bores(solid: Solid, diameters_mm: Span) -> list[Cylinder]:
    """Return the bores that have a unit's proportions, and are the narrowest on their axis."""
    bores = []
    for bore in whole_bores(solid, diameters_mm):
        is_small = max(solid.box.size) <= _MAX_SIZE_PER_BORE * bore.diameter_mm
        cylinders = [face.surface for face in solid.turned_about(bore.axis) if face.surface.kind == "cylinder"]
        is_narrowest = all(each.radius_mm > bore.radius_mm - NAMED_SIZE_MM for each in cylinders)
        if is_small and is_narrowest and _LENGTH_PER_BORE.holds(bore.span.length / bore.diameter_mm):
            bores.append(bore)
    return bores


def _surfaces_round(instance: Instance, bore: Cylinder, in_unit: Sequence[Instance]) -> list[Surface]:
    """Return the cylinders and spheres round the bore that could be the insert's outside, placed in the assembly."""
    axis = instance.placement.axis(bore.axis)
    surfaces = []
    for other in in_unit:
        for face in other.solid.turned_about(other.local(axis)):
            surface = face.surface
            if surface.kind in ("cylinder", "sphere") and _OUTSIDE_PER_BORE.holds(surface.radius_mm / bore.radius_mm):
                surfaces.append(surface._replace(axis=other.placement.axis(surface.axis)))
    return surfaces


def _unit(geometry: Geometry, instance: Instance, bore: Cylinder, outside: Surface, sign: UnitSign) -> SolidGroup:
    """Return the unit with that outside. Its balls run at the centre of a sphere, or else in the middle of the bore."""
    axis = instance.placement.axis(bore.axis)
    centre_mm = axis.height(outside.axis.origin) if outside.kind == "sphere" else bore.span.middle
    shape = bare_ring(instance.solid, bore.axis, Span(bore.radius_mm, outside.radius_mm), bore.span)
    ring = placed_ring(instance, shape, axis)
    unit = MountedUnit(sign, centre_mm, is_listed=False)
    return SolidGroup(geometry, axis, ring, ring, bore.diameter_mm, bore.span, unit=unit)
