"""A group of solids that could be one bearing. grouping.py proposes them, and evidence.py judges them.

The thresholds are our own.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Literal, NamedTuple

from bfit_cad.geometry.axes import Axis, Span, hull
from bfit_cad.geometry.bounding_boxes import cylinder_box
from bfit_cad.geometry.vectors import dot
from bfit_cad.records import Side, Vector
from bfit_cad.seats.detection.shapes.rings import RingShape
from bfit_cad.seats.detection.shapes.rolling_elements import ElementRow
from bfit_cad.seats.model.geometry import Component, Geometry, Instance
from bfit_cad.seats.model.outlines import PolarExtent, extent

MAX_SOLIDS_IN_BEARING = 200  # a larger component is a machine
RADIAL_STEP_MM = 0.05  # radii that differ by less are flush with each other
MIN_FULL_WIDTH_SHARE = 0.6  # of a group's width: a narrower ring is only a slice of it
_SAME_PLACE_MM = 0.01  # a copy that was pasted onto its original
_MAX_SPLIT_RING_SHARE = 0.55  # of the width: a ring as narrow as this is one of two side by side
_PROTRUSION_SHARE = 0.15  # of the width: how far a cage or a seal may stand out of the side faces
_MAX_MEMBER_SIZE = 1.5  # times outside diameter plus width: a larger box cannot be that of a solid inside
_MAX_FLANGE_SHARE = 0.4  # of the width
_MAX_FLANGE_PER_OUTSIDE = 1.3

# A component is the bearing's own although a detailed model has a stray solid or two outside its rings.
_MAX_SOLIDS_PER_MEMBER = 1.25
_MIN_MEMBER_SHARE = 0.75  # of the component's solids


class PlacedRing(NamedTuple):
    """A ring with its heights taken along an axis of the assembly."""

    instance: Instance
    shape: RingShape
    span: Span
    outside_span: Span
    """The width that a housing can hold."""
    bore_span: Span
    """The width that a shaft can hold."""
    sense: int = 1
    """-1 where the ring's own axis points the other way."""

    @property
    def radii(self) -> Span:
        """From the bore to the outside."""
        return Span(self.shape.bore_mm / 2, self.shape.outside_mm / 2)

    def radii_at(self, height_mm: float) -> list[float]:
        """Return the radii at which a cut across the axis meets the ring's surface, smallest first."""
        own_height_mm = self.shape.span.middle + self.sense * (height_mm - self.span.middle)
        return self.shape.profile.radii_at(own_height_mm)

    def section_at(self, height_mm: float) -> Span:
        """Return the radii from bore to outside at one height, which leaves out seals and ribs further along."""
        radii_mm = self.radii_at(height_mm)
        if len(radii_mm) < 2 or radii_mm[-1] - radii_mm[0] < RADIAL_STEP_MM:
            return self.radii
        return Span(radii_mm[0], radii_mm[-1])


def placed_ring(instance: Instance, shape: RingShape, axis: Axis) -> PlacedRing:
    """Return the ring with its heights along an axis of the assembly, on which it lies."""
    own_axis = instance.placement.axis(shape.axis)
    return PlacedRing(
        instance,
        shape,
        span=axis.span_of(own_axis, shape.span),
        outside_span=axis.span_of(own_axis, shape.outside_span),
        bore_span=axis.span_of(own_axis, shape.bore_span),
        sense=1 if dot(axis.direction, own_axis.direction) > 0 else -1,
    )


UnitSign = Literal["designation", "spherical_seat", "balls", "series", "insert_shape", "unit_word", "bearing_word"]
"""What shows a solid to be a mounted unit, besides its bore."""
UnitOutside = Literal["catalogue", "usual", "modelled"]
"""Where a unit's outside diameter comes from: its designation, what is usual for its bore, or the model."""


class MountedUnit(NamedTuple):
    """What is known of a bearing that is modelled together with its housing."""

    sign: UnitSign
    centre_height_mm: float
    """Where its balls run, which is off the middle of its extended inner ring."""
    outside: UnitOutside


class GroupComponents(NamedTuple):
    """The parts and sub-assemblies that hold both of a group's rings, each list innermost first."""

    own: list[Component]
    """Those that hold nothing but the group."""
    surrounding: list[Component]
    """Those that hold other solids too."""


class _GroupContents(NamedTuple):
    inside: list[Instance]
    """The solids between bore and outside, but for the outer ring."""
    flanges: list[Instance]
    """The solids of the outer ring's part that form a flange or a snap ring."""


@dataclass(frozen=True, eq=False)
class SolidGroup:
    """The space between a bore and an outside diameter, and all the solids in it."""

    geometry: Geometry
    axis: Axis
    inner: PlacedRing
    outer: PlacedRing
    """The same as `inner` where one solid is the whole bearing, or the rollers run on the shaft."""
    bore_mm: float
    span: Span
    rows: tuple[ElementRow, ...] = ()
    """Empty where no rolling elements are modelled."""
    thrust: bool = False
    """The rings are washers that lie one on the other."""
    named_in: str | None = None
    """The name that led to this reading, if one did."""
    unit: MountedUnit | None = None
    fittings: frozenset[int] = frozenset()
    """The instances outside the rings that belong to it all the same, such as a unit's housing."""

    @property
    def section(self) -> Span:
        """The radii from its bore to its outside."""
        return Span(self.bore_mm / 2, self.outside_mm / 2)

    @property
    def centre(self) -> Vector:
        return self.axis.at(self.unit.centre_height_mm if self.unit else self.span.middle)

    @property
    def outside_mm(self) -> float:
        return self.outer.shape.outside_mm

    @property
    def width_mm(self) -> float:
        return round(self.span.length, 4)

    @property
    def sizes_mm(self) -> tuple[float, float, float]:
        """The boundary dimensions d, D and B."""
        return self.bore_mm, self.outside_mm, self.width_mm

    @property
    def aspect_ratio(self) -> float:
        """The width over the radial height of the section: about 1 for a ball bearing, and far more for a bush."""
        return 2 * self.span.length / (self.outside_mm - self.bore_mm)

    @property
    def is_one_ring(self) -> bool:
        """Whether one solid gives both the bore and the outside."""
        return self.inner is self.outer

    @property
    def has_ball_raceways(self) -> bool:
        """Whether its rings have grooves for balls that face each other."""
        return self.inner.shape.raceway_outside and self.outer.shape.raceway_in_bore

    @property
    def flanged(self) -> bool:
        return self.outer.shape.flanged or bool(self._contents.flanges)

    @property
    def part_count(self) -> int:
        """The number of placed parts that its solids belong to."""
        return len({self.geometry.instances[number].part for number in self.members})

    @property
    def is_duplicated(self) -> bool:
        """Whether a second copy of the outer ring lies in the same place."""
        ring = self.outer.instance
        for other in self._contents.inside:
            same_size = math.dist(other.solid.box.size, ring.solid.box.size) < _SAME_PLACE_MM
            if same_size and math.dist(other.centre, ring.centre) < _SAME_PLACE_MM:
                return True
        return False

    def ring_span(self, side: Side) -> Span:
        """Return the width over which the group needs a seat on that side."""
        is_radial = self.inner.span.overlap(self.outer.span) > 0
        max_half_mm = _MAX_SPLIT_RING_SHARE * self.span.length
        if is_radial and self.inner.span.length <= max_half_mm:
            return self.span
        if side == "shaft":
            return self.inner.bore_span
        if is_radial and self.outer.span.length <= max_half_mm:
            return hull([self.outer.span, *self._other_halves_of_outer_ring()])
        return self.outer.outside_span

    def _other_halves_of_outer_ring(self) -> list[Span]:
        extents = [extent(instance.solid.points, instance.local(self.axis)) for instance in self._contents.inside]
        return [heights for radii, heights in extents if radii.high > self.section.high - RADIAL_STEP_MM]

    @cached_property
    def members(self) -> frozenset[int]:
        """The numbers of its instances."""
        instances = (self.inner.instance, self.outer.instance, *self._contents.inside, *self._contents.flanges)
        return frozenset(instance.number for instance in instances) | self.fittings

    @cached_property
    def components(self) -> GroupComponents:
        """Where the group stands in the assembly's tree."""
        inner_number = self.inner.instance.number
        holders = [component for component in reversed(self.outer.instance.path) if inner_number in component.instances]
        max_solids = _MAX_SOLIDS_PER_MEMBER * len(self.members)
        own = list(takewhile(lambda component: len(component.instances) <= max_solids, holders))
        if own:
            # Being as small as the group is not enough: the solids must be the same ones.
            solids = own[-1].instances
            member_count = sum(number in solids for number in self.members)
            if member_count < _MIN_MEMBER_SHARE * len(solids):
                own = []
        return GroupComponents(own, surrounding=holders[len(own) :])

    @cached_property
    def _contents(self) -> _GroupContents:
        inside, flanges = [], []
        outside_radius_mm = self.outside_mm / 2
        for instance in self.geometry.near(cylinder_box(self.axis, self.span, outside_radius_mm), self._holds_corners):
            if instance is self.outer.instance or not self._could_hold(instance):
                continue
            solid_extent = extent(instance.solid.points, instance.local(self.axis))
            # A short solid pin has all its edges on the bore, and none further in.
            is_pin = solid_extent.radii.high < self.bore_mm / 2 + RADIAL_STEP_MM
            if is_pin or not self._is_between_side_faces(solid_extent):
                continue
            if solid_extent.radii.high < outside_radius_mm + RADIAL_STEP_MM:
                inside.append(instance)
            elif instance.part is self.outer.instance.part and self._is_flange(solid_extent):
                flanges.append(instance)
        return _GroupContents(inside, flanges)

    def _holds_corners(self, instance: Instance) -> bool:
        """Judge by the solid's preview, which spares building it."""
        assert instance.solid.preview
        return self._is_between_side_faces(extent(instance.solid.preview.corners, instance.local(self.axis)))

    def _could_hold(self, instance: Instance) -> bool:
        """Judge by the bounding box alone, which spares tracing the edges of a whole housing."""
        is_small = max(instance.solid.box.size) < _MAX_MEMBER_SIZE * (self.outside_mm + self.span.length)
        return is_small and self.span.holds(self.axis.height(instance.centre))

    def _is_between_side_faces(self, solid_extent: PolarExtent) -> bool:
        """Whether a solid lies within the group's width, and clear of its bore."""
        radii, heights = solid_extent
        allowed = self.span.widened(_PROTRUSION_SHARE * self.span.length)
        clear_of_bore = radii.low > self.bore_mm / 2 - RADIAL_STEP_MM
        return clear_of_bore and allowed.holds(heights.low) and allowed.holds(heights.high)

    def _is_flange(self, solid_extent: PolarExtent) -> bool:
        """Whether a solid that stands beyond the outside diameter is narrow and low, and sits on the outer ring."""
        radii, heights = solid_extent
        outside_radius_mm = self.outside_mm / 2
        return (
            heights.length < _MAX_FLANGE_SHARE * self.span.length
            and radii.low < outside_radius_mm + RADIAL_STEP_MM
            and radii.high < _MAX_FLANGE_PER_OUTSIDE * outside_radius_mm
        )
