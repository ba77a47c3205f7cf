"""How deep the side faces of a ring are sunk.

A bearing that is modelled as one solid usually shows its shields as a shallow recess or groove in both sides. A spacer
has none, and a lip seal has one deep hollow. Depths are shares of the ring's width. The thresholds are our own.
"""

import math
from collections.abc import Mapping

from bfit_cad.geometry.axes import Axis, Span, hull
from bfit_cad.geometry.vectors import dot
from bfit_cad.seats.model.geometry import Face
from bfit_cad.seats.model.outlines import PolarExtent

MAX_SHIELD_DEPTH = 0.3  # two deeper recesses would leave no room for the balls
_FLUSH_DEPTH = 0.001  # rounding in the file
_CHAMFER_SHARE = 0.08  # of the section: what lies nearer to the bore or the outside is a chamfer
_MIN_GROOVE_WIDTH_MM = 0.01  # a face with no radial width is the wall of a groove, not its floor


def recess_depths(extents: Mapping[Face, PolarExtent], axis: Axis, section: Span, span: Span) -> tuple[float, float]:
    """Return the depth of the recess in the ring's low side and in its high side, or 0 where there is none.

    `extents` holds the ring's turned faces, `section` its radii from bore to outside, and `span` its width.
    """
    return _recess_depth(extents, axis, section, span, -1), _recess_depth(extents, axis, section, span, 1)


def _recess_depth(extents: Mapping[Face, PolarExtent], axis: Axis, section: Span, span: Span, sense: int) -> float:
    """Return how deep one side is sunk: over the middle of the section, or else in any groove between two rims."""
    depths = _depths_below_side(extents, axis, span, sense)
    over_middle = [depth.low for face, depth in depths.items() if extents[face].radii.holds(section.middle)]
    middle_depth = min(over_middle, default=1)
    if middle_depth <= _FLUSH_DEPTH:
        return _groove_depth(extents, depths, section, span)

    flush_radii = [extents[face].radii for face, depth in depths.items() if depth.low < _FLUSH_DEPTH]
    rims = hull(flush_radii or [section])
    has_outer_rim = rims.high > section.middle
    has_inner_rim = rims.low < section.middle
    # A shield lies between two rims, and a seal's hollow needs only the outer one. Anything else is a mere step.
    if has_outer_rim and (has_inner_rim or middle_depth > MAX_SHIELD_DEPTH):
        return middle_depth
    return 0.0


def _depths_below_side(extents: Mapping[Face, PolarExtent], axis: Axis, span: Span, sense: int) -> dict[Face, Span]:
    """Return the depths between which each face lies below one side. Planes that look the other way are left out."""
    side_height = span.end(sense)
    depths = {}
    for face, face_extent in extents.items():
        if face.surface.kind != "plane" or sense * dot(face.surface.axis.direction, axis.direction) > 0:
            edge_depths = [abs(height - side_height) / span.length for height in face_extent.heights]
            depths[face] = Span(*sorted(edge_depths))
    return depths


def _groove_depth(extents: Mapping[Face, PolarExtent], depths: Mapping[Face, Span], section: Span, span: Span) -> float:
    """Return the depth of the shallowest groove in a side face that could outline a shield, or 0."""
    between_chamfers = section.widened(-_CHAMFER_SHARE * section.length)
    grooves = []
    for face, face_depths in depths.items():
        radii = extents[face].radii
        clear_of_chamfers = between_chamfers.holds(radii.low) and between_chamfers.holds(radii.high)
        if clear_of_chamfers and radii.length > _MIN_GROOVE_WIDTH_MM:
            depth = max(face_depths.high, _sag_mm(face, radii.length) / span.length)
            if _FLUSH_DEPTH < depth <= MAX_SHIELD_DEPTH:
                grooves.append(depth)
    return min(grooves, default=0.0)


def _sag_mm(face: Face, groove_width_mm: float) -> float:
    """Return the depth of a round groove below its edges, or 0 for any other face."""
    if face.surface.convex:
        return 0.0
    radius_mm = face.surface.minor_radius_mm
    return radius_mm - math.sqrt(max(0, radius_mm**2 - groove_width_mm**2 / 4))
