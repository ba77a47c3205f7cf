"""How TechDraw places the model in a view. It does not tell, so its steps are repeated here."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD
import Part
import TechDraw

_TO_READER = FreeCAD.Vector(0, 0, 1)
_SECTION = "TechDraw::DrawViewSection"
_PLAIN_VIEWS = ("TechDraw::DrawViewPart", "TechDraw::DrawProjGroupItem", _SECTION)
_PARALLEL_SINE = 1e-6  # a view whose x direction is its line of sight has no defined up
_CUTTER_MARGIN_MM = 1  # keeps the faces of the cutting box clear of the solid's own


def base_view(view: Any) -> Any:
    """Return the view that a detail is taken from, or any other view itself."""
    if view.TypeId == "TechDraw::DrawViewDetail" and view.BaseView:
        return view.BaseView
    return view


def container_placement(source: Any) -> Any:
    """Return the placement of the containers that a view's source is in. TechDraw 0.20 leaves that out."""
    version = tuple(map(int, FreeCAD.Version()[:2]))
    if version <= (0, 20) or not source.isDerivedFrom("Part::Feature"):
        return FreeCAD.Placement()
    return source.getGlobalPlacement().multiply(source.Placement.inverse())


def model_to_view(view: Any, sources: Sequence[Any]) -> Any:
    """Return the placement that takes a point of the model into the view, or None for a kind that we cannot follow."""
    base = base_view(view)
    is_detail = base is not view
    z = base.SectionNormal if base.TypeId == _SECTION else base.Direction
    y = z.cross(base.XDirection)
    is_plain = base.TypeId in _PLAIN_VIEWS and not base.Perspective and y.Length >= _PARALLEL_SINE
    if not is_plain or (is_detail and base.Rotation.Value):
        return None

    # TechDraw turns the model to face the reader, centres what it draws, and then rotates that on the paper.
    origin = FreeCAD.Vector()
    facing = FreeCAD.Placement(origin, FreeCAD.Rotation(y.cross(z), y, z, "ZXY").inverted())
    centre = TechDraw.findCentroid(Part.makeCompound(_drawn_shapes(base, sources, facing)), _TO_READER)
    if is_detail:
        centre += view.AnchorPoint
    centring = FreeCAD.Placement(centre * -1, FreeCAD.Rotation())
    rotating = FreeCAD.Placement(origin, FreeCAD.Rotation(_TO_READER, view.Rotation.Value))
    return rotating.multiply(centring).multiply(facing)


def _drawn_shapes(view: Any, sources: Sequence[Any], facing: Any) -> list[Any]:
    """Return the view's shapes, turned to face the reader. A section has only what lies behind its plane."""
    shapes = []
    for source in sources:
        shape = Part.getShape(source)
        shape.Placement = facing.multiply(container_placement(source)).multiply(shape.Placement)
        shapes.append(shape)
    if view.TypeId != _SECTION:
        return shapes
    plane_z_mm = facing.multVec(view.SectionOrigin).z
    kept = []
    for shape in shapes:
        for solid in shape.Solids:
            kept += _behind_plane(solid, plane_z_mm)
    return kept


def _behind_plane(solid: Any, plane_z_mm: float) -> list[Any]:
    """Return what is left of a solid when all that is nearer the reader than the plane is cut away."""
    box = solid.BoundBox
    if box.ZMin >= plane_z_mm:
        return []
    if box.ZMax <= plane_z_mm:
        return [solid]
    margin_mm = _CUTTER_MARGIN_MM
    corner = FreeCAD.Vector(box.XMin - margin_mm, box.YMin - margin_mm, box.ZMin - margin_mm)
    behind = Part.makeBox(box.XLength + 2 * margin_mm, box.YLength + 2 * margin_mm, plane_z_mm - corner.z, corner)
    return list(solid.common(behind).Solids)
