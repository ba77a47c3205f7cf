"""Which way a bearing faces that carries axial load in one direction only. The thresholds are our own.

In a tapered roller bearing and an angular contact ball bearing alike, the gap between the rings lies further out on one
side than on the other. The shaft can push the inner ring towards the side where the gap lies nearer the axis: there the
outer ring has its high shoulder, or the cup its small end. A *sense* is +1 along the group's axis, and -1 against it.
"""

from bfit_cad.geometry.axes import Span
from bfit_cad.geometry.tolerances import TOUCHING_MM
from bfit_cad.seats.detection.bearings.solid_groups import PlacedRing, SolidGroup
from bfit_cad.seats.detection.shapes.ring_profile import Wall
from bfit_cad.standards.bearings.bearing_types import TypeProperties

_BESIDE_ROW_SHARE = 0.3  # of the outer ring's width, from its middle: on the shoulders, and short of any seal's groove
_MIN_SHOULDER_STEP_SHARE = 0.06  # of the section: shoulders that differ by less may be those of a deep groove bearing
_MIN_STAGGER_SHARE = 0.02  # of the width, between the middles of cone and cup

_RACEWAY_SLOPE = Span(0.05, 0.75)  # about 3° to 37°: less is a tapered bore's or a draft, and more a chamfer's
_MIN_RACEWAY_SHARE = 0.45  # of its ring's width


def carries_thrust_one_way(properties: TypeProperties) -> bool:
    """Whether a bearing of this type needs a second one to hold the shaft in the other direction."""
    return properties.set_on_assembly or (properties.thrust and properties.element_rows == 1)


def thrust_sense(group: SolidGroup) -> int | None:
    """Return the sense in which the shaft can push on the bearing, or None if the model does not show it."""
    if group.thrust:
        return _sense_of_washers(group)
    return sense_of_shoulders(group) or _sense_of_stagger(group)


def sense_of_shoulders(group: SolidGroup) -> int | None:
    """Compare the gap between the rings on the two sides of the row. None if it is alike, or the rings disagree."""
    width = group.outer.outside_span
    middle_mm = group.rows[0].height_mm if len(group.rows) == 1 else width.middle
    reach_mm = _BESIDE_ROW_SHARE * width.length
    low_side, high_side = _shoulders_at(group, middle_mm - reach_mm), _shoulders_at(group, middle_mm + reach_mm)

    min_step_mm = _MIN_SHOULDER_STEP_SHARE * group.section.length
    senses = set()
    for low_mm, high_mm in zip(low_side, high_side, strict=True):
        if low_mm is not None and high_mm is not None and abs(high_mm - low_mm) > min_step_mm:
            senses.add(1 if high_mm < low_mm else -1)
    return senses.pop() if len(senses) == 1 else None


def is_cone_and_cup(group: SolidGroup) -> bool:
    """Whether two rings have the conical raceways of a tapered roller bearing: in the cup, and on the cone."""
    if group.is_one_ring or group.thrust or any(row.shape in ("ball", "barrel") for row in group.rows):
        return False
    cup_slopes = _raceway_slopes(group.outer, convex=False)
    cone_slopes = _raceway_slopes(group.inner, convex=True)
    return any(cup * cone > 0 for cup in cup_slopes for cone in cone_slopes)


def _shoulders_at(group: SolidGroup, height_mm: float) -> tuple[float | None, float | None]:
    """Return the radii of the inner ring's outside and of the outer ring's bore; None where there is no such wall."""
    on_inner, on_outer = group.inner.radii_at(height_mm), group.outer.radii_at(height_mm)
    wall_count = 4 if group.is_one_ring else 2  # bore and outside, and in one solid the two walls of the gap
    inner_mm = on_inner[1] if len(on_inner) >= wall_count else None
    outer_mm = on_outer[-2] if len(on_outer) >= wall_count else None
    return inner_mm, outer_mm


def _sense_of_stagger(group: SolidGroup) -> int | None:
    """Read the outline alone: the cone's back face stands out on one side, and the cup's on the other."""
    stagger_mm = group.outer.outside_span.middle - group.inner.bore_span.middle
    if abs(stagger_mm) < _MIN_STAGGER_SHARE * group.span.length:
        return None
    return 1 if stagger_mm > 0 else -1


def _sense_of_washers(group: SolidGroup) -> int | None:
    """The shaft washer, which has the smaller bore, is pushed towards the housing washer."""
    if len(group.rows) > 1 or group.outer.shape.bore_mm - group.inner.shape.bore_mm < TOUCHING_MM:
        return None
    return 1 if group.outer.span.middle > group.inner.span.middle else -1


def _raceway_slopes(ring: PlacedRing, convex: bool) -> list[float]:
    """Return the slopes, along the group's axis, of the long cones on a ring's outside (`convex`) or in its bore."""

    def is_raceway(wall: Wall) -> bool:
        surface = wall.face.surface
        is_long = wall.heights.length >= _MIN_RACEWAY_SHARE * ring.span.length
        return surface.kind == "cone" and surface.convex == convex and is_long and _RACEWAY_SLOPE.holds(abs(wall.slope))

    return [ring.sense * wall.slope for wall in ring.shape.profile.walls if is_raceway(wall)]
