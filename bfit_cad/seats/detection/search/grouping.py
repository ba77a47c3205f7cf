"""Proposing the groups of solids in a model that could each be one bearing. The thresholds are our own."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from bfit_cad.geometry.axes import Axis, Span, hull
from bfit_cad.geometry.bounding_boxes import cylinder_box
from bfit_cad.geometry.tolerances import ONE_BEARING_AXIS
from bfit_cad.seats.detection.bearings.solid_groups import (
    MAX_SOLIDS_IN_BEARING,
    MIN_FULL_WIDTH_SHARE,
    RADIAL_STEP_MM,
    PlacedRing,
    SolidGroup,
    placed_ring,
)
from bfit_cad.seats.detection.shapes.rings import RingShape, cut_ring_of, ring_of
from bfit_cad.seats.detection.shapes.rolling_elements import ElementRow, RollingElement, elements_of, rows_about
from bfit_cad.seats.detection.shapes.screening import (
    could_be_cut_ring,
    could_be_ring,
    could_be_rollers,
    could_have_balls_round,
)
from bfit_cad.seats.model.geometry import Geometry, Instance, Solid
from bfit_cad.standards.bearings.bearing_types import ElementShape

_SEARCH_WIDTHS = 3  # a thrust bearing's other washer lies within this many widths of the first
_BALL_SEARCH_RADII = 1.5  # times a ring's outer radius: a ball further from its axis does not run on it

# Rings and their rolling elements. Figures without a unit are in radii of an element.
_MIN_RACE_WIDTH = 1.2  # a narrower ring is a shield or a cage
_MIN_RACEWAY_LENGTH = 0.8  # a shorter face is a chamfer or a rib
_MAX_RADIAL_GAP = 0.5  # between the elements and a ring that they run on
_MAX_RUNNING_GAP = 0.15  # with a wider one, the ring may be the housing of a thrust bearing
_MIN_WASHER_THICKNESS = 0.3  # a thinner ring is a shield
_MAX_SPLIT_GAP = 0.15  # between the middle of the row and each half of a split ring
_MAX_AXIAL_GAP = 0.3  # between the elements and a washer
_JUST_UNDER_ELEMENTS = 1.05  # from the pitch circle: if there is metal here, the solid has an inner race of its own
_MIN_SECOND_ROW_SIZE = 0.9  # smaller things in a circle are the cage's rivets
_MIN_INNER_RING_WALL_MM = 0.1

# An inner ring's width over the outer ring's. A wider one is a hollow shaft. Ball bearings have extended inner rings,
# and a cone is wider than its cup.
_MAX_INNER_WIDTH: dict[ElementShape, float] = {
    "ball": 3,
    "tapered": 1.6,
    "barrel": 1.6,
    "cylindrical": 1.6,  # some libraries draw tapered rollers so
    "needle": 1.25,
}

# Two rings with no rolling elements between them.
_MIN_WIDTH_RATIO = 0.6  # the narrower over the wider
_MIN_OVERLAP_SHARE = 0.7  # of the narrower: the cone and the cup of a tapered roller bearing are staggered
_MIN_WASHER_OVERLAP = 0.8  # of the larger washer's section
_MAX_WASHER_SHARE = 0.45  # of a thrust bearing's height


class GroupFinder:
    """Holds each solid as a ring and as rolling elements, so that it is analysed once however often it is placed."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        self.ring_shapes = [_ring_shape(solid) for solid in geometry.solids]
        self._could_be_rollers = cache(could_be_rollers)
        self._elements: dict[Solid, list[RollingElement]] = {}

    def groups(self, is_sure: Callable[[SolidGroup], bool]) -> Iterator[SolidGroup]:
        """Yield the groups with rolling elements, and then every way to group the other rings. These may share solids.

        Only a group that `is_sure` keeps its solids from the other readings: a housing with a circle of pins in it
        must not hide the bearings between them.
        """
        taken: set[int] = set()
        without_elements = []
        for outer in self._rings_largest_first():
            if outer.instance.number in taken:
                continue
            axis = outer.instance.placement.axis(outer.shape.axis)
            neighbours = [instance for instance in self._neighbours(axis, outer) if instance.number not in taken]
            coaxial_rings = self._coaxial_rings(axis, neighbours)
            group = self._group_with_elements(axis, outer, coaxial_rings, neighbours)
            if group:
                yield group
            if group and is_sure(group):
                taken |= group.members
            else:
                without_elements.append((axis, outer, coaxial_rings))

        # Rolling elements are the surest sign, so the other rings wait until those bearings have taken their solids.
        for axis, outer, coaxial_rings in without_elements:
            if outer.instance.number not in taken:
                free_rings = [ring for ring in coaxial_rings if ring.instance.number not in taken]
                yield from self._groups_without_elements(axis, outer, free_rings)

    def _rings_largest_first(self) -> list[PlacedRing]:
        """Return every placed ring, with heights along its own axis."""
        rings = []
        for instance in self.geometry.instances:
            shape = self.ring_shapes[instance.solid.number]
            if shape:
                rings.append(PlacedRing(instance, shape, shape.span, shape.outside_span, shape.bore_span))
        return sorted(rings, key=lambda ring: -ring.shape.outside_mm)

    def _neighbours(self, axis: Axis, ring: PlacedRing) -> list[Instance]:
        """Return the instances inside a ring or close beside it, itself included."""
        reach_mm = min(ring.radii.length, _SEARCH_WIDTHS * ring.span.length)

        def could_be_ring_or_elements(instance: Instance) -> bool:
            solid = instance.solid
            if self.ring_shapes[solid.number] or self._could_be_rollers(solid):
                return True
            return could_have_balls_round(solid, instance.local(axis), _BALL_SEARCH_RADII * ring.radii.high)

        search_box = cylinder_box(axis, ring.span.widened(reach_mm), ring.radii.high)
        return self.geometry.near(search_box, could_be_ring_or_elements)

    def _coaxial_rings(self, axis: Axis, instances: Iterable[Instance]) -> list[PlacedRing]:
        """Return those of the instances that are rings on this axis, with heights along it."""
        rings = []
        for instance in instances:
            shape = self.ring_shapes[instance.solid.number]
            if shape is None:
                continue
            ring_axis = instance.placement.axis(shape.axis)
            if axis.is_coaxial(ring_axis.starting_at(shape.span.middle), ONE_BEARING_AXIS):
                rings.append(placed_ring(instance, shape, axis))
        return rings

    def _group_with_elements(
        self, axis: Axis, ring: PlacedRing, coaxial_rings: Sequence[PlacedRing], neighbours: Sequence[Instance]
    ) -> SolidGroup | None:
        """Return the bearing with rolling elements of which `ring` is the outer ring or a washer."""
        rows = [row for row in self._rows(axis, neighbours) if row.pitch_radius_mm < ring.radii.high]
        races = self._races(coaxial_rings)

        rows_inside = [row for row in rows if _is_level_with(row, ring)]
        for row in rows_inside:
            inner, outer = _radial_races(row, races)
            is_outer_ring = outer and outer.instance is ring.instance and _has_raceway_for(row, ring)
            if is_outer_ring and not _thrust_washers(row, races):
                return self._radial_bearing(axis, inner, ring, row, rows_inside, races)
        for row in rows:
            washers = _thrust_washers(row, races)
            if any(washer.instance is ring.instance for washer in washers):
                return self._thrust_bearing(axis, washers, row)
        return None

    def _radial_bearing(
        self,
        axis: Axis,
        inner: PlacedRing | None,
        outer: PlacedRing,
        main_row: ElementRow,
        rows_inside: Sequence[ElementRow],
        races: Sequence[PlacedRing],
    ) -> SolidGroup | None:
        """Return the bearing whose main row runs in `outer`, and on `inner` if it has a separate inner ring."""
        under_elements_mm = main_row.pitch_radius_mm - _JUST_UNDER_ELEMENTS * main_row.radius_mm
        if inner:
            bore_mm = inner.shape.bore_mm
        elif outer.section_at(main_row.height_mm).holds(under_elements_mm):
            bore_mm = outer.shape.bore_mm  # both rings are one solid
        elif main_row.shape in ("needle", "cylindrical"):
            bore_mm = round(2 * main_row.radial_path.low, 3)  # the rollers run on the shaft
        else:
            return None  # a linear bushing, or balls that run on a part of the machine

        inner = inner or outer
        rows = tuple(row for row in rows_inside if row.radius_mm > _MIN_SECOND_ROW_SIZE * main_row.radius_mm)
        ring_spans = [outer.span, inner.span]
        for row in rows:
            own_inner, _ = _radial_races(row, races)  # a double row bearing may have an inner ring for each
            if own_inner:
                ring_spans.append(own_inner.span)
        span = hull(ring_spans)
        if main_row.shape != "ball" and main_row.length_mm > span.length:
            return None  # screws or pins, which stand out of the rings
        # Two washers that are one solid with their balls have nothing else level with the row.
        thrust = inner is outer and not outer.radii_at(main_row.height_mm)
        return SolidGroup(self.geometry, axis, inner, outer, bore_mm, span, rows, thrust=thrust)

    def _thrust_bearing(self, axis: Axis, washers: Sequence[PlacedRing], row: ElementRow) -> SolidGroup:
        """Return the bearing of two washers and a row. The one with the smaller bore is the shaft's."""
        inner, outer = sorted(washers, key=lambda washer: (washer.shape.bore_mm, washer.shape.outside_mm))
        rows, spans = [row], [inner.span, outer.span]

        # A double-direction bearing has a second row, and a third washer, on the far side of the shaft washer.
        neighbours = self._neighbours(axis, inner)
        races = self._races(self._coaxial_rings(axis, neighbours))
        for other_row in self._rows(axis, neighbours):
            if (other_row.height_mm - inner.span.middle) * (row.height_mm - inner.span.middle) > 0:
                continue
            other_washers = _thrust_washers(other_row, races)
            if any(washer.instance is inner.instance for washer in other_washers):
                rows.append(other_row)
                spans += [washer.span for washer in other_washers]
        return SolidGroup(self.geometry, axis, inner, outer, inner.shape.bore_mm, hull(spans), tuple(rows), thrust=True)

    def _rows(self, axis: Axis, instances: Iterable[Instance]) -> list[ElementRow]:
        elements = []
        for instance in instances:
            solid = instance.solid
            if solid not in self._elements:
                self._elements[solid] = elements_of(solid, self.ring_shapes[solid.number])
            elements += [element.placed(instance.placement) for element in self._elements[solid]]
        return rows_about(axis, elements)

    @staticmethod
    def _races(rings: Iterable[PlacedRing]) -> list[PlacedRing]:
        return [ring for ring in rings if ring.shape.could_be_race]

    def _groups_without_elements(
        self, axis: Axis, outer: PlacedRing, coaxial_rings: Sequence[PlacedRing]
    ) -> Iterator[SolidGroup]:
        """Yield the ring alone, with each ring that could be its inner one, and with all else in its component."""
        yield SolidGroup(self.geometry, axis, outer, outer, outer.shape.bore_mm, outer.span)

        for inner in coaxial_rings:
            if _could_be_inner_ring(inner, outer):
                yield SolidGroup(self.geometry, axis, inner, outer, inner.shape.bore_mm, hull([inner.span, outer.span]))

        sliced = self._sliced_group(axis, outer)
        if sliced:
            yield sliced

    def _sliced_group(self, axis: Axis, outer: PlacedRing) -> SolidGroup | None:
        """Return the ring's whole component, if that is a stack of narrow rings of which this one is the largest."""
        components = (component for component in reversed(outer.instance.path) if len(component.instances) > 1)
        component = next(components, None)
        if component is None or len(component.instances) > MAX_SOLIDS_IN_BEARING:
            return None
        rings = self._coaxial_rings(axis, [self.geometry.instances[number] for number in component.instances])
        if len(rings) < 2 or max(rings, key=lambda ring: ring.shape.outside_mm).instance is not outer.instance:
            return None

        inner = min(rings, key=lambda ring: ring.shape.bore_mm)
        span = hull([ring.span for ring in rings])
        if max(inner.span.length, outer.span.length) >= MIN_FULL_WIDTH_SHARE * span.length:
            return None
        one_on_the_other = inner.radii.overlap(outer.radii) > _MIN_WASHER_OVERLAP * outer.radii.length
        thrust = one_on_the_other and outer.span.length < _MAX_WASHER_SHARE * span.length
        group = SolidGroup(self.geometry, axis, inner, outer, inner.shape.bore_mm, span, thrust=thrust)
        return group if group.members.issuperset(component.instances) else None


def _ring_shape(solid: Solid) -> RingShape | None:
    """Return the solid as a ring, be it whole or cut open."""
    cut_ring = cut_ring_of(solid) if could_be_cut_ring(solid) else None
    if cut_ring:
        return cut_ring
    return ring_of(solid) if could_be_ring(solid) else None


def _could_be_inner_ring(inner: PlacedRing, outer: PlacedRing) -> bool:
    """Whether one ring lies inside the other, at about the same place and of about the same width."""
    nested = inner.radii.low < outer.radii.low - RADIAL_STEP_MM and inner.radii.high < outer.radii.high - RADIAL_STEP_MM
    narrower_mm, wider_mm = sorted((inner.span.length, outer.span.length))
    min_ratio = 1 / _MAX_INNER_WIDTH["ball"] if outer.shape.spherical_outside else _MIN_WIDTH_RATIO
    similar_width = narrower_mm >= min_ratio * wider_mm
    return nested and similar_width and inner.span.overlap(outer.span) >= _MIN_OVERLAP_SHARE * narrower_mm


def _is_level_with(row: ElementRow, ring: PlacedRing) -> bool:
    return ring.span.holds(row.height_mm, _MAX_SPLIT_GAP * row.radius_mm)


def _has_raceway_for(row: ElementRow, outer: PlacedRing) -> bool:
    """Whether rollers have a turned face to run in. Screws and bosses stand in a circle too, but have none."""
    if row.shape == "ball":
        return True
    reach = Span(row.pitch_radius_mm, row.radial_path.high + row.radius_mm)
    for wall in outer.shape.profile.walls:
        radii = Span(*sorted((wall.low_end_radius_mm, wall.high_end_radius_mm)))
        is_outside = wall.face.surface.convex and wall.face.surface.kind == "cylinder"
        if not is_outside and wall.heights.length > _MIN_RACEWAY_LENGTH * row.radius_mm and radii.overlap(reach) >= 0:
            return True
    return False


def _radial_races(row: ElementRow, rings: Sequence[PlacedRing]) -> tuple[PlacedRing | None, PlacedRing | None]:
    """Return the inner and the outer ring that a row runs between. Without an outer ring there is no inner one."""
    path = row.radial_path
    touching = []
    for ring in rings:
        level_with_row = _is_level_with(row, ring) and ring.span.length > _MIN_RACE_WIDTH * row.radius_mm
        if level_with_row and ring.radii.overlap(path) > -_MAX_RADIAL_GAP * row.radius_mm:
            touching.append(ring)

    # A cage lies within the elements' path, and a race reaches beyond it. That is judged level with the row, since
    # seals that are fused to a ring cross the path further along.
    outers = [ring for ring in touching if min(ring.section_at(row.height_mm).high, ring.radii.high) > path.high]
    if not outers:
        return None, None
    outer = min(outers, key=lambda ring: ring.radii.high)

    max_width_ratio = _MAX_INNER_WIDTH[row.shape]
    outer_width_mm = hull([ring.span for ring in outers if ring.radii.high < outer.radii.high + RADIAL_STEP_MM]).length
    inners = []
    for ring in touching:
        under_row = ring.section_at(row.height_mm).low < path.low - _MIN_INNER_RING_WALL_MM
        if under_row and ring.radii.high < outer.radii.high and ring.span.length < max_width_ratio * outer_width_mm:
            inners.append(ring)
    nearest_inner = max(inners, key=lambda ring: ring.radii.low, default=None)
    return nearest_inner, outer


def _thrust_washers(row: ElementRow, rings: Sequence[PlacedRing]) -> list[PlacedRing]:
    """Return the two rings between whose side faces the row runs, or none.

    A row that runs on an outer ring has none: what lies beside it are shields, or the halves of a housing.
    """
    _, outer = _radial_races(row, rings)
    if outer and outer.section_at(row.height_mm).low - row.radial_path.high < _MAX_RUNNING_GAP * row.radius_mm:
        return []
    path = row.axial_path
    below, above = [], []
    for ring in rings:
        touches = ring.radii.holds(row.pitch_radius_mm) and ring.span.overlap(path) > -_MAX_AXIAL_GAP * row.radius_mm
        if not touches:
            continue
        if ring.span.length < _MIN_WASHER_THICKNESS * row.radius_mm:
            continue
        if ring.span.low < path.low and ring.span.high < path.high:
            below.append(ring)
        elif ring.span.low > path.low and ring.span.high > path.high:
            above.append(ring)
    if not below or not above:
        return []
    return [max(below, key=lambda ring: ring.span.low), min(above, key=lambda ring: ring.span.high)]
