"""Ruling out, from its preview, that a solid is part of a bearing, so that it need not be built.

Each test asks less than the recognition that it stands in front of. A solid without a preview passes them all.
"""

from collections.abc import Iterator

import numpy as np

from bfit_cad.geometry.axes import Axis
from bfit_cad.geometry.tolerances import COAXIAL_MM, TOUCHING_MM
from bfit_cad.geometry.vectors import Flags
from bfit_cad.seats.detection.shapes.rolling_elements import MAX_CAGE_FACES_PER_FLANK, MAX_ROLLER_FACES, MIN_ROLLERS
from bfit_cad.seats.model.geometry import CENTRED_SHARE, Solid
from bfit_cad.seats.model.preview import Preview

_MIN_POLYGON_WALLS = 4
_ALONG_AXIS_COSINE = 0.2  # generous: a plane whose normal is this near to square with the axis may be a bore's wall


def could_be_ring(solid: Solid) -> bool:
    """Whether `ring_of` might take the solid for a ring."""
    preview = solid.preview
    if preview is None:
        return True
    return any(_could_be_ring_about(preview, axis, turned) for axis, turned in _central_axes(preview))


def could_be_cut_ring(solid: Solid) -> bool:
    """Whether `cut_ring_of` might take the solid for a part of a ring: all that is not turned lies along its axis."""
    preview = solid.preview
    if preview is None:
        return True
    curved_faces = np.flatnonzero(preview.is_curved_about_axis)
    if len(curved_faces) == 0:
        return False
    axis = preview.axis_of(curved_faces[0])
    cuts = ~preview.turned_about(axis) & ~preview.is_free_form
    if not cuts.any() or not preview.is_plane[cuts].all():
        return False
    distances_mm = ((axis.origin - preview.origins[cuts]) * preview.directions[cuts]).sum(1)
    return bool(np.abs(distances_mm).max() < 2 * TOUCHING_MM)


def could_be_rollers(solid: Solid) -> bool:
    """Whether a solid that is no ring might be a roller, or a cage that is one solid with its rollers."""
    preview = solid.preview
    if preview is None:
        return True
    face_count = len(preview.kinds)
    curved_faces = np.flatnonzero(preview.is_curved_about_axis)
    if len(curved_faces) == 0:
        return False
    if face_count <= MAX_ROLLER_FACES and preview.turned_about(preview.axis_of(curved_faces[0]), 2 * COAXIAL_MM).all():
        return True
    flanks = (preview.is_curved_about_axis & preview.convex) | preview.is_free_form
    if flanks.sum() < MIN_ROLLERS or face_count > MAX_CAGE_FACES_PER_FLANK * flanks.sum():
        return False
    return any((flanks & ~turned).sum() >= MIN_ROLLERS for _, turned in _central_axes(preview))


def could_have_balls_round(solid: Solid, axis: Axis, radius_mm: float) -> bool:
    """Whether a ball might be fused into the solid, within that distance of an axis in the solid's coordinates."""
    preview = solid.preview
    if preview is None:
        return True
    centres = preview.origins[preview.is_sphere & preview.convex]
    return bool(len(centres) and axis.polar(centres)[1].min() < radius_mm)


def _central_axes(preview: Preview) -> Iterator[tuple[Axis, Flags]]:
    """Yield each axis that could be the solid's main one, with the faces that are turned about it."""
    # The solid's box lies between that of its corners and that of the preview, and so its centre is not known exactly.
    corners, (outer_low, outer_high) = preview.corners, np.array(preview.box)
    lowest_centre, highest_centre = (outer_low + corners.max(0)) / 2, (corners.min(0) + outer_high) / 2
    doubt_mm = np.linalg.norm(highest_centre - lowest_centre) / 2
    to_centre = (lowest_centre + highest_centre) / 2 - preview.origins
    squared_distances = (to_centre**2).sum(1) - (to_centre * preview.directions).sum(1) ** 2
    reach_mm = CENTRED_SHARE * max(preview.box.size) + doubt_mm

    untried = preview.is_curved_about_axis & (squared_distances <= reach_mm**2)
    while untried.any():
        face = int(untried.argmax())
        axis = preview.axis_of(face).canonical()
        turned = preview.turned_about(axis)
        yield axis, turned
        untried &= ~turned
        untried[face] = False


def _could_be_ring_about(preview: Preview, axis: Axis, turned: Flags) -> bool:
    """Whether the solid could have a hole right through it on this axis, and be round outside."""
    discs = turned & preview.is_disc
    if (axis.polar(preview.origins[discs])[1] < TOUCHING_MM).any():
        return False  # as the end of a screw closes it
    could_be_curved = (turned & ~preview.is_plane) | preview.is_free_form
    has_bore = (turned & ~preview.convex).any() or preview.is_free_form.any()
    walls = preview.is_plane & (np.abs(preview.directions @ axis.direction) < _ALONG_AXIS_COSINE)
    faces_the_axis = ((axis.origin - preview.origins) * preview.directions).sum(1) > 0
    if not has_bore and (walls & faces_the_axis).sum() < _MIN_POLYGON_WALLS:
        return False

    radii_mm = axis.polar(preview.points)[1]
    corner_radii_mm = radii_mm[turned[preview.point_faces] & preview.is_corner]
    if len(corner_radii_mm) == 0:
        return True
    curved_reach_mm = radii_mm[could_be_curved[preview.point_faces]].max(initial=0)
    reaches_axis = corner_radii_mm.min() < TOUCHING_MM / 2
    has_corners_outside = corner_radii_mm.max() > curved_reach_mm + 2 * TOUCHING_MM
    return not (reaches_axis or has_corners_outside)
