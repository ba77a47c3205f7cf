"""The draughting models of a part: one that holds all our callouts, and a saved view for each direction of reading.

A saved view is a draughting model with a camera, the part's shape and the callouts to show, as in the NIST test files.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.part21.syntax import FALSE, Enum, Ref
from bfit_cad.adapters.step.pmi.callouts.annotation_planes import CalloutView
from bfit_cad.adapters.step.pmi.earlier_runs import stored_labels as stored
from bfit_cad.adapters.step.pmi.earlier_runs.owned_entities import OwnedEntities
from bfit_cad.adapters.step.pmi.lookup.face_owners import FaceOwner
from bfit_cad.geometry.vectors import Floats

# These figures are our own.
_WINDOW_MARGIN = 1.1
"""The side of a view's window, over the larger side of all that it shows."""
_CAMERA_DISTANCE = 2.0
"""From the camera to the middle of what it shows, in diagonals of that: well outside it."""
_MM_PLACES = 3
"""Lengths are written to a micrometre, whatever the file's unit."""
DIRECTION_PLACES = 12

_X_AXIS, _, _Z_AXIS = np.eye(3)


class WrittenCallout(NamedTuple):
    """A callout that is in the file, from this run or an earlier one. Lengths are in the file's unit."""

    name: str
    callout: Ref
    plane: Ref
    right: tuple[float, ...]
    normal: tuple[float, ...]
    points: Floats


class ModelNames:
    """Hands out names for draughting models. The schema allows no two in a file to have the same one."""

    def __init__(self, step: StepFile) -> None:
        self._in_file = {model.number: model.arg(0, "REPRESENTATION") for model in step.find("DRAUGHTING_MODEL")}
        self._given: set[str] = set()

    def free(self, wanted: str, owned: OwnedEntities) -> str:
        """Return that name, with a number if it is taken. The part's earlier models give theirs up."""
        taken = self._given | {name for number, name in self._in_file.items() if not owned.is_earlier(number)}
        name, count = wanted, 1
        while name in taken:
            count += 1
            name = f"{wanted} ({count})"
        self._given.add(name)
        return name


def add_draughting_models(
    owned: OwnedEntities,
    owners: Sequence[FaceOwner],
    callouts: Sequence[WrittenCallout],
    part_points: Floats,
    names: ModelNames,
    view_title: str,
) -> Ref:
    """Write the models for the callouts of one context, which all the owners share. Return the one that holds all."""
    context = owners[0].context
    part_name = _product_name(owned.step, owned.shape)
    shapes = [_add_mapped_shape(owned, owner) for owner in owners]
    # In order of name, which is the same whichever run wrote them.
    callouts = sorted(callouts, key=lambda each: each.name)
    name = names.free(stored.draughting_model_name(part_name), owned)
    whole = owned.add("DRAUGHTING_MODEL", name, [*shapes, *(each.plane for each in callouts)], context)

    by_direction = defaultdict(list)
    for each in callouts:
        by_direction[each.right, each.normal].append(each)
    for (right, normal), shown in by_direction.items():
        name = names.free(f"{view_title}: {part_name}", owned)
        view = CalloutView(np.array(right), np.cross(normal, right), np.array(normal))
        points = np.concatenate([part_points, *(each.points for each in shown)])
        camera = _add_camera(owned, name, view, points, length_places(owners[0].unit_mm))
        saved_view = owned.add("DRAUGHTING_MODEL", name, [camera, *shapes, *(each.callout for each in shown)], context)
        owned.add("MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP", "", stored.MARK, saved_view, whole)
    return whole


def length_places(unit_mm: float) -> int:
    """Return the decimals with which the lengths of graphics are written in that unit."""
    return _MM_PLACES + round(float(np.log10(unit_mm)))


def add_placement(owned: OwnedEntities, origin: Floats, axis: Floats, reference: Floats) -> Ref:
    """Write a coordinate system by its origin, its z and its x."""
    z_axis = owned.add("DIRECTION", "", axis.round(DIRECTION_PLACES).tolist())
    x_axis = owned.add("DIRECTION", "", reference.round(DIRECTION_PLACES).tolist())
    location = owned.add("CARTESIAN_POINT", "", origin.tolist())
    return owned.add("AXIS2_PLACEMENT_3D", "", location, z_axis, x_axis)


def _add_camera(owned: OwnedEntities, name: str, view: CalloutView, points: Floats, places: int) -> Ref:
    """Write a camera that looks square on to the view's plane, and whose window holds the points."""
    seen = view.seen(points)
    extent = np.ptp(seen, axis=0)
    middle = (seen.min(axis=0) + extent / 2) @ np.array(view)
    side = round(_WINDOW_MARGIN * float(extent[:2].max()), places)
    distance = round(_CAMERA_DISTANCE * float(np.linalg.norm(extent)), places)

    # A camera looks along its z and has its y upwards, so its x points to the reader's left.
    position = (middle + distance * view.normal).round(places)
    reference_system = add_placement(owned, position, -view.normal, -view.right)
    # The window and the point of projection are in the camera's own coordinates.
    corner = add_placement(owned, np.array([-side / 2, -side / 2, distance]), _Z_AXIS, _X_AXIS)
    window = owned.add("PLANAR_BOX", "", side, side, corner)
    eye = owned.add("CARTESIAN_POINT", "", [0.0, 0.0, 0.0])
    no_clipping = (0.0, FALSE, 0.0, FALSE, FALSE)  # at the front, at the back and at the sides
    volume = owned.add("VIEW_VOLUME", Enum("PARALLEL"), eye, distance, *no_clipping, window)
    camera = owned.add("CAMERA_MODEL_D3", name, reference_system, volume)
    # The schema wants every camera to be the source of a mapping.
    owned.add("ITEM_DEFINED_TRANSFORMATION", "", stored.MARK, camera, window)
    return camera


def _add_mapped_shape(owned: OwnedEntities, owner: FaceOwner) -> Ref:
    """Write the item that puts the part's shape in a draughting model, unmoved."""
    origin = add_placement(owned, np.zeros(3), _Z_AXIS, _X_AXIS)
    shape_map = owned.add("REPRESENTATION_MAP", origin, owner.representation)
    return owned.add("MAPPED_ITEM", "", shape_map, origin)


def _product_name(step: StepFile, shape: int) -> str:
    """Return the name of the product that has this PRODUCT_DEFINITION_SHAPE, or else its part number."""
    definition = step[step[shape].arg(2)]
    formation = step[definition.arg(2)]
    product = step[formation.arg(2)]
    return str(product.arg(1) or product.arg(0) or "").strip()
