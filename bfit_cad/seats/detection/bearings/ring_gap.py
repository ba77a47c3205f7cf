"""What the gap between two rings shows where no rolling elements are modelled. The thresholds are our own."""

from bfit_cad.geometry.axes import Span
from bfit_cad.geometry.bounding_boxes import cylinder_box
from bfit_cad.seats.detection.bearings.facing import is_cone_and_cup
from bfit_cad.seats.detection.bearings.solid_groups import PlacedRing, SolidGroup
from bfit_cad.seats.model.geometry import Instance
from bfit_cad.seats.model.outlines import extent

# Shares of the section.
_ROLLER_SHARE = Span(0.25, 0.65)  # what rollers take of it
_MIN_RIB_SHARE = 0.05
_MIN_RING_SHARE = 0.1  # a thinner ring is the case of a seal

# Shares of the width.
_MIN_TRACK_SHARE = 0.45  # a narrower groove is for oil or a seal
_MIN_SCREW_DEPTH = 0.5
_MIN_SCREW_HEAD = 0.05  # how far it stands out of the rings

_MIN_SCREWS = 3


def has_roller_raceways(group: SolidGroup) -> bool:
    """Whether two rings leave room for rollers, and have their raceways: cones, a sphere, or a track between ribs.

    A taper bush and a spherical plain bearing leave no room, and a pair of spacers has no raceway.
    """
    if group.is_one_ring or group.thrust:
        return False
    middle_mm, section_mm = group.outer.span.middle, group.section.length
    inner, outer = group.inner.section_at(middle_mm), group.outer.section_at(middle_mm)
    if not _ROLLER_SHARE.holds((outer.low - inner.high) / section_mm):
        return False
    if min(inner.length, outer.length) < _MIN_RING_SHARE * section_mm:
        return False
    min_rib_mm = _MIN_RIB_SHARE * section_mm
    has_track = _has_track(group.outer, min_rib_mm, convex=False) or _has_track(group.inner, min_rib_mm, convex=True)
    return has_track or is_cone_and_cup(group) or _has_spherical_bore(group.outer)


def has_screws_between_rings(group: SolidGroup) -> bool:
    """Whether a circle of screws runs in between the rings from one side, as those of a clamping set do."""
    if group.is_one_ring:
        return False

    def is_screw(instance: Instance) -> bool:
        solid = instance.solid
        if not group.section.holds(group.axis.distance(instance.centre)):
            return False
        radii, heights = extent(solid.points, instance.local(group.axis))
        is_between = group.section.low < radii.low and radii.high < group.section.high
        depth_mm = heights.overlap(group.span)
        stands_out = heights.length - depth_mm > _MIN_SCREW_HEAD * group.span.length
        return is_between and stands_out and depth_mm > _MIN_SCREW_DEPTH * group.span.length

    def lies_in_section(instance: Instance) -> bool:
        """Judge by the solid's preview, which spares building it."""
        assert instance.solid.preview
        radii, _ = extent(instance.solid.preview.corners, instance.local(group.axis))
        return group.section.holds(radii.low) and group.section.holds(radii.high)

    near = group.geometry.near(cylinder_box(group.axis, group.span, group.section.high), lies_in_section)
    return sum(is_screw(instance) for instance in near) >= _MIN_SCREWS


def _has_track(ring: PlacedRing, min_rib_mm: float, convex: bool) -> bool:
    """Whether a wide cylinder on the ring's outside (`convex`) or in its bore has a rib at each end."""
    walls = [wall for wall in ring.shape.profile.walls if wall.face.surface.convex == convex]
    cylinders = [wall for wall in walls if wall.face.surface.kind == "cylinder"]
    towards_gap = 1 if convex else -1
    for track in cylinders:
        if track.heights.length < _MIN_TRACK_SHARE * ring.span.length:
            continue
        ribs = [
            wall for wall in cylinders if towards_gap * (wall.low_end_radius_mm - track.low_end_radius_mm) > min_rib_mm
        ]
        sides = {rib.heights.middle > track.heights.middle for rib in ribs}
        if len(sides) == 2:
            return True
    return False


def _has_spherical_bore(ring: PlacedRing) -> bool:
    return any(face.surface.kind == "sphere" and not face.surface.convex for face in ring.shape.profile.faces)
