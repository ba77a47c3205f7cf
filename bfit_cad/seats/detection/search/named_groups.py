"""The reading that a name suggests: where a part is called 6205, look in it for that bore and that outside.

This finds bearings whose solids are no plain rings, such as one that is cut open or a drawn cup with a closed end, and
those whose rings were paired wrongly. The thresholds are our own.
"""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from bfit_cad.geometry.axes import Axis, Span, hull, span_round
from bfit_cad.geometry.tolerances import ONE_BEARING_AXIS
from bfit_cad.records import Side
from bfit_cad.seats.detection.bearings.identity import NAMED_SIZE_MM, BearingIdentifier, has_size_of
from bfit_cad.seats.detection.bearings.solid_groups import MAX_SOLIDS_IN_BEARING, PlacedRing, SolidGroup, placed_ring
from bfit_cad.seats.detection.part_names import role
from bfit_cad.seats.detection.search.mounted_units import named_units
from bfit_cad.seats.detection.shapes.rings import bare_ring
from bfit_cad.seats.model.cylinders import Cylinder, cylinders_among
from bfit_cad.seats.model.geometry import Geometry, Instance
from bfit_cad.seats.model.outlines import extent
from bfit_cad.standards.bearings.bearing import Bearing

_MIN_COVERAGE = 0.45  # of the circle: a model that is cut open for show keeps half of it at least
_MAX_REACH_PER_OUTSIDE = 1.2  # a flange, a snap ring or a peg reaches this far; a housing reaches further


class _RingSurface(NamedTuple):
    """A cylinder that could be the named bearing's bore or outside."""

    instance: Instance
    cylinder: Cylinder

    @property
    def centre_line(self) -> Axis:
        return self.instance.placement.axis(self.cylinder.centre_line)


def named_groups(geometry: Geometry, identifier: BearingIdentifier, explained: Set[int]) -> Iterator[SolidGroup]:
    """Yield the groups that have the size of a designation in the name of their part, sub-assembly or solid.

    `explained` holds the instances of the bearings that already agree with their names.
    """
    for name, numbers in named_things(geometry):
        if len(numbers) > MAX_SOLIDS_IN_BEARING or not explained.isdisjoint(numbers):
            continue
        bearing = identifier.in_name(name)
        if bearing is None or role(name) == "lookalike":
            continue
        instances = [geometry.instances[number] for number in numbers]
        if bearing.properties.has_housing_seat:
            yield from _groups_of_size(geometry, instances, bearing, name)
        else:
            yield from named_units(geometry, instances, bearing, name)


def named_things(geometry: Geometry) -> Iterator[tuple[str, Sequence[int]]]:
    """Yield the name of each component and each named solid, with the numbers of its instances."""
    components = dict.fromkeys(component for instance in geometry.instances for component in reversed(instance.path))
    for component in components:
        yield component.name, component.instances
    for instance in geometry.instances:
        if instance.solid.name:
            yield instance.solid.name, [instance.number]


def _groups_of_size(
    geometry: Geometry, instances: Sequence[Instance], bearing: Bearing, name: str
) -> Iterator[SolidGroup]:
    """Yield a group for each outside of the bearing's size that has its bore inside, and is as wide."""
    if bearing.properties.has_inner_ring:
        bores_mm = span_round(bearing.d_mm, NAMED_SIZE_MM)
    else:
        bores_mm = Span(
            bearing.d_mm - NAMED_SIZE_MM, bearing.D_mm
        )  # with the needles left out, the cup is all there is
    for outside in _surfaces(instances, "shaft", span_round(bearing.D_mm, NAMED_SIZE_MM)):
        axis = outside.centre_line
        outer = _as_ring(outside.instance, axis, bearing)
        if outer is None:
            continue
        for bore in _surfaces(instances, "housing", bores_mm):
            is_inside = abs(axis.height(bore.centre_line.origin)) < bearing.B_mm
            if not (is_inside and axis.is_coaxial(bore.centre_line, ONE_BEARING_AXIS)):
                continue
            inner = outer if bore.instance is outside.instance else _as_ring(bore.instance, axis, bearing)
            if inner is None:
                continue
            bore_mm = bore.cylinder.diameter_mm if bearing.properties.has_inner_ring else bearing.d_mm
            sized_outer = outer._replace(shape=outer.shape._replace(outside_mm=outside.cylinder.diameter_mm))
            sized_inner = sized_outer if inner is outer else inner
            for span in _possible_widths([inner, outer], instances, axis, bearing):
                group = SolidGroup(
                    geometry,
                    axis,
                    sized_inner,
                    sized_outer,
                    bore_mm,
                    span,
                    thrust=bearing.properties.axial_only,
                    named_in=name,
                )
                if has_size_of(group, bearing):
                    yield group
                    break


def _possible_widths(
    rings: Sequence[PlacedRing], instances: Sequence[Instance], axis: Axis, bearing: Bearing
) -> Iterator[Span]:
    """Yield the width of the two rings, and then that with others beside them, as the halves of a split ring."""
    own_width = hull([ring.span for ring in rings])
    yield own_width
    within_reach = own_width.widened(bearing.B_mm)
    others = (_as_ring(instance, axis, bearing) for instance in instances)
    yield hull([ring.span for ring in others if ring and within_reach.holds(ring.span.middle)])


def _surfaces(instances: Sequence[Instance], side: Side, diameters_mm: Span) -> Iterator[_RingSurface]:
    """Yield the outside diameters (side "shaft") or the bores of that size which reach well round the circle."""
    for instance in instances:
        preview = instance.solid.preview
        if preview and not preview.could_have_diameter(diameters_mm):
            continue  # as with a screw whose part number reads like a designation
        of_size = [face for face in instance.solid.faces if diameters_mm.holds(2 * face.surface.radius_mm)]
        for cylinder in cylinders_among(of_size):
            if cylinder.side == side and cylinder.coverage(cylinder.span) >= _MIN_COVERAGE:
                yield _RingSurface(instance, cylinder)


def _as_ring(instance: Instance, axis: Axis, bearing: Bearing) -> PlacedRing | None:
    """Return the solid as a ring about the axis, whatever its shape, or None if it reaches out of the bearing."""
    own_axis = instance.local(axis)
    radii, heights = extent(instance.solid.points, own_axis)
    if 2 * radii.high > _MAX_REACH_PER_OUTSIDE * bearing.D_mm:
        return None
    if bearing.properties.has_inner_ring and 2 * radii.low < bearing.d_mm - NAMED_SIZE_MM:
        return None
    return placed_ring(instance, bare_ring(instance.solid, own_axis, radii, heights), axis)
