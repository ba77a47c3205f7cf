"""Mounted units that no catalogue designation explains: a KP08, a 'pillow block', or an insert of an unlisted size.

Their outside diameter is no seat, and often no face of the model. The thresholds are our own.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bfit_cad.geometry.axes import Span, span_round
from bfit_cad.geometry.tolerances import COAXIAL_MM, TOUCHING_MM
from bfit_cad.seats.detection.bearings.identity import NAMED_SIZE_MM, BearingIdentifier
from bfit_cad.seats.detection.bearings.solid_groups import MountedUnit, SolidGroup, UnitOutside, UnitSign
from bfit_cad.seats.detection.part_names import (
    UnitSeries,
    role,
    says_mounted_unit,
    unit_series,
)
from bfit_cad.seats.detection.search.mounted_units import (
    fittings_of,
    has_hub,
    insert_span,
    is_as_wide_as,
    turned_face_count,
    unit_group,
    whole_bores,
)
from bfit_cad.seats.detection.search.named_groups import named_things
from bfit_cad.seats.model.cylinders import Cylinder
from bfit_cad.seats.model.geometry import Geometry, Instance, Solid, Surface, SurfaceKind
from bfit_cad.seats.model.outlines import extent

_BORES_MM = Span(6, 150)
_MAX_SOLIDS_IN_UNIT = 40  # housing, rings, balls, seals and set screws

# Times the bore.
_OUTSIDE_PER_BORE = Span(1.75, 4)  # the ball of a rod end is smaller
_RECESS_PER_BORE = Span(1.5, 4)  # the housing covers the edge of the insert
_BOSS_PER_BORE = Span(1.75, 6)
_MIN_HOUSING_PER_BORE = 2  # the flange of a bush is smaller
_LENGTH_PER_BORE = Span(0.6, 3)
_MAX_SIZE_PER_BORE = 12  # anything larger is a frame that is named for the unit on it

_MIN_EXTENSION = 1.2  # the width of an extended inner ring over that of the outer ring
_MIN_HOUSING_PER_OUTSIDE = 1.1  # leaves the housing a wall
_MAX_MINIATURE_BORE_MM = 30  # the largest unit that is built round a bearing of the 60 series
_LISTED_DIAMETER_SERIES = 2  # the catalogue's inserts, as UC205
_MIN_BOLT_HOLE_FACES = 2


class _Surround(NamedTuple):
    """What a model shows round a unit's bore."""

    seat: Surface | None
    """Where the insert meets its housing, placed in the assembly."""
    recess_mm: float | None
    housing_mm: float
    """Across its boss, or across the whole of it if it has none."""


def unlisted_units(geometry: Geometry, identifier: BearingIdentifier, in_bearings: Set[int]) -> Iterator[SolidGroup]:
    """Yield the units that a name or an insert's shape shows, among the solids that are in no bearing yet."""
    for name, numbers in named_things(geometry):
        if len(numbers) <= _MAX_SOLIDS_IN_UNIT and in_bearings.isdisjoint(numbers):
            yield from _named_units(geometry, identifier, [geometry.instances[number] for number in numbers], name)
    for instance in geometry.instances:
        if instance.number not in in_bearings and _could_have_spherical_seat(instance.solid):
            yield from _inserts(geometry, instance)


def _named_units(
    geometry: Geometry, identifier: BearingIdentifier, instances: Sequence[Instance], name: str
) -> Iterator[SolidGroup]:
    """Yield a unit for each solid of a component that has the bore and the shape that its name calls for."""
    series = unit_series(name)
    word = _word_in(name, identifier)
    if not (series or word) or role(name) == "lookalike":
        return
    for instance in instances:
        group = None
        if series:
            group = _unit_of_series(geometry, identifier, instance, instances, series, name)
        if word and group is None:
            group = _unit_by_word(geometry, identifier, instance, instances, word)
        if group:
            yield replace(group, named_in=name, fittings=fittings_of(group, instances))


def _unit_of_series(
    geometry: Geometry,
    identifier: BearingIdentifier,
    instance: Instance,
    in_unit: Sequence[Instance],
    series: UnitSeries,
    name: str,
) -> SolidGroup | None:
    """The bore that the series gives is enough, except in a part such as a 'KP08 plate'."""
    bore = _main_bore(instance.solid, span_round(series.bore_mm, NAMED_SIZE_MM))
    if bore is None:
        return None
    surround = _surround_of(instance, bore, in_unit)
    if role(name) == "other" and not _has_hub_in_housing(instance, bore, surround):
        return None
    return _unit(geometry, identifier, instance, bore, surround, _usual_outsides_mm(identifier, bore, series), "series")


def _unit_by_word(
    geometry: Geometry, identifier: BearingIdentifier, instance: Instance, in_unit: Sequence[Instance], word: UnitSign
) -> SolidGroup | None:
    """A word needs the shape of a unit as well, since empty housings and bushes go by the same names."""
    bore = _main_bore(instance.solid, _BORES_MM)
    if bore is None:
        return None
    surround = _surround_of(instance, bore, in_unit)
    if not _has_hub_in_housing(instance, bore, surround):
        return None
    if word == "bearing_word" and not _is_bolted_on(instance, bore, in_unit):
        return None
    usual_mm = _usual_outsides_mm(identifier, bore, series=None)
    if not (usual_mm or surround.seat or surround.recess_mm):
        return None  # no insert has this bore, and none shows: it is the bore of an empty housing
    return _unit(geometry, identifier, instance, bore, surround, usual_mm, word)


def _main_bore(solid: Solid, diameters_mm: Span) -> Cylinder | None:
    """Return the bore about which most is turned. Less is about the bolt holes."""
    return max(_possible_bores(solid, diameters_mm), key=lambda bore: turned_face_count(solid, bore), default=None)


def _word_in(name: str, identifier: BearingIdentifier) -> UnitSign | None:
    """Return how a name speaks of a unit, whatever its bore. A 'UCP205' is often the UCP205-16, for an inch shaft."""
    bearing = identifier.in_name(name)
    if says_mounted_unit(name) or (bearing and not bearing.properties.has_housing_seat):
        return "unit_word"
    return "bearing_word" if role(name) == "bearing" else None


def _has_hub_in_housing(instance: Instance, bore: Cylinder, surround: _Surround) -> bool:
    return has_hub(instance.solid, bore) and surround.housing_mm >= _MIN_HOUSING_PER_BORE * bore.diameter_mm


def _is_bolted_on(instance: Instance, bore: Cylinder, in_unit: Sequence[Instance]) -> bool:
    """Whether there are holes besides the bore. A flanged bush or a wheel has a hub too, but none of them."""
    axis = instance.placement.axis(bore.axis)
    hole_face_count = 0
    for other in in_unit:
        off_axis = set(other.solid.faces).difference(other.solid.turned_about(other.local(axis)))
        hole_face_count += sum(face.surface.kind == "cylinder" and not face.surface.convex for face in off_axis)
    return hole_face_count >= _MIN_BOLT_HOLE_FACES


def _usual_outsides_mm(identifier: BearingIdentifier, bore: Cylinder, series: UnitSeries | None) -> list[float]:
    """Return the outside diameters that an insert with this bore may have, smallest first."""
    if series and series.diameter_series != _LISTED_DIAMETER_SERIES:
        return _ball_bearing_outside_mm(identifier, series)
    inserts = identifier.inserts_for(bore.diameter_mm)
    as_wide = [insert for insert in inserts if is_as_wide_as(bore, insert)]
    listed_mm = sorted({insert.D_mm for insert in as_wide or inserts})
    if series or as_wide or bore.diameter_mm > _MAX_MINIATURE_BORE_MM:
        return listed_mm
    miniature = UnitSeries(round(bore.diameter_mm, 1), diameter_series=0)
    return _ball_bearing_outside_mm(identifier, miniature) + listed_mm


def _ball_bearing_outside_mm(identifier: BearingIdentifier, series: UnitSeries) -> list[float]:
    """An insert is a deep groove ball bearing with a wide inner ring: a UC308 has the outside of a 6308."""
    designation = series.ball_bearing
    bearing = identifier.in_name(designation) if designation else None
    return [bearing.D_mm] if bearing else []


def _unit(
    geometry: Geometry,
    identifier: BearingIdentifier,
    instance: Instance,
    bore: Cylinder,
    surround: _Surround,
    usual_mm: Sequence[float],
    sign: UnitSign,
) -> SolidGroup:
    source: UnitOutside = "usual" if usual_mm and not surround.seat else "modelled"
    outside_mm = _outside_mm(surround, usual_mm)
    inserts = [
        each for each in identifier.inserts_for(bore.diameter_mm) if abs(each.D_mm - outside_mm) <= NAMED_SIZE_MM
    ]
    unit = MountedUnit(sign, _centre_height(instance, bore, surround.seat), source)
    return unit_group(geometry, instance, bore, outside_mm, insert_span(bore, inserts), unit)


def _outside_mm(surround: _Surround, usual_mm: Sequence[float]) -> float:
    """Return the insert's outside as modelled, or else the usual one that suits the recess and the housing best."""
    seat, recess_mm, housing_mm = surround
    if seat:
        return 2 * seat.radius_mm
    if not usual_mm:
        return recess_mm or housing_mm
    with_room_mm = [size_mm for size_mm in usual_mm if _MIN_HOUSING_PER_OUTSIDE * size_mm <= housing_mm]
    possible_mm = with_room_mm or usual_mm[:1]
    if recess_mm:
        return next((size_mm for size_mm in possible_mm if size_mm > recess_mm - NAMED_SIZE_MM), possible_mm[-1])
    return possible_mm[-1]


def _centre_height(instance: Instance, bore: Cylinder, seat: Surface | None) -> float:
    """Return where the balls run: at the centre of a spherical seat, or else in the middle of the bore."""
    if seat and seat.kind == "sphere":
        return instance.placement.axis(bore.axis).height(seat.axis.origin)
    return bore.span.middle


def _inserts(geometry: Geometry, outer: Instance) -> Iterator[SolidGroup]:
    """Yield the insert whose spherical outside the solid has. Its extended inner ring may be another solid."""
    if role(outer.solid.part) in ("lookalike", "other"):
        return
    for inner in dict.fromkeys([outer, *geometry.near(outer.box)]):
        for bore in _possible_bores(inner.solid, _BORES_MM):
            sphere = _surround_of(inner, bore, [outer]).seat
            if not sphere or not has_hub(inner.solid, bore) or bore.span.length > 2 * sphere.radius_mm:
                continue
            if inner is outer or (sphere.convex and _is_extended(inner, bore, outer)):
                unit = MountedUnit("insert_shape", _centre_height(inner, bore, sphere), "modelled")
                group = unit_group(geometry, inner, bore, 2 * sphere.radius_mm, bore.span, unit)
                yield replace(group, fittings=frozenset([outer.number]))
                return


def _is_extended(inner: Instance, bore: Cylinder, outer: Instance) -> bool:
    """Whether a bore runs right through the outer ring, and stands well out of it."""
    _, outer_span = extent(outer.solid.points, outer.local(inner.placement.axis(bore.axis)))
    return bore.span.holds(outer_span.middle) and bore.span.length >= _MIN_EXTENSION * outer_span.length


def _could_have_spherical_seat(solid: Solid) -> bool:
    """Whether a sphere is centred on one of the solid's bores. The rounded corners of a casting are not."""
    preview = solid.preview
    min_radius_mm = _OUTSIDE_PER_BORE.low * _BORES_MM.low / 2
    if preview is None:
        surfaces = [face.surface for face in solid.faces]
        spheres = [each for each in surfaces if each.kind == "sphere" and each.radius_mm > min_radius_mm]
        axes = [each.axis for each in surfaces if each.kind == "cylinder" and not each.convex]
        return any(axis.distance(sphere.axis.origin) <= 2 * COAXIAL_MM for sphere in spheres for axis in axes)
    centres = preview.origins[preview.is_sphere & (preview.radii_mm > min_radius_mm)]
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


def _surround_of(instance: Instance, bore: Cylinder, in_unit: Sequence[Instance]) -> _Surround:
    """Return what the solids of a unit show round its bore."""
    axis = instance.placement.axis(bore.axis)
    surfaces = []
    for other in in_unit:
        for face in other.solid.turned_about(other.local(axis)):
            surfaces.append(face.surface._replace(axis=other.placement.axis(face.surface.axis)))

    def largest_first(kind: SurfaceKind, per_bore: Span) -> list[Surface]:
        of_size = [each for each in surfaces if each.kind == kind and per_bore.holds(each.radius_mm / bore.radius_mm)]
        return sorted(of_size, key=lambda each: -each.radius_mm)

    recesses = [each for each in largest_first("cylinder", _RECESS_PER_BORE) if not each.convex]
    bosses = [each for each in largest_first("cylinder", _BOSS_PER_BORE) if each.convex]
    seats = largest_first("sphere", _OUTSIDE_PER_BORE)
    if len(in_unit) > 1:
        # A cylindrical insert is a solid of its own, which fills a recess.
        seats += [
            each for each in recesses if any(abs(boss.radius_mm - each.radius_mm) < TOUCHING_MM for boss in bosses)
        ]
    housing_mm = 2 * bosses[0].radius_mm if bosses else 0.0
    if not bosses or seats:
        housing_mm = max(sorted(other.solid.box.size)[1] for other in in_unit)
    return _Surround(seats[0] if seats else None, 2 * recesses[0].radius_mm if recesses else None, housing_mm)
