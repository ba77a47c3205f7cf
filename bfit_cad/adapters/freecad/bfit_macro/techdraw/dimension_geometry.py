"""Whether the lines that a dimension is attached to are those of a seat. All is in the coordinates of the view."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD

from ..model.cylinders import FaceCylinder
from ..model.tolerances import IN_VIEW_MM

_SQUARE_COSINE = 1e-3  # our own figure, 0.06°: a horizontal or vertical dimension is square to the axis


def encircles(edge: Any, seat: FaceCylinder) -> bool:
    """Whether the edge is a circle or an arc round the seat's axis, seen from its end."""
    curve = getattr(edge, "Curve", None)
    centre = getattr(curve, "Center", None)
    if centre is None:
        return False
    return all((_on_paper(end) - centre).Length < IN_VIEW_MM for end in (seat.start, seat.end))


def spans(kind: str, references: Sequence[Any], seat: FaceCylinder) -> bool:
    """Whether a linear dimension runs across the seat, from one of its outlines to the other.

    `kind` is TechDraw's type of dimension, and `references` are the edges and vertices that it is attached to.
    """
    start = _on_paper(seat.start)
    axis = _on_paper(seat.end - seat.start)
    length_mm = axis.Length
    if length_mm < IN_VIEW_MM:  # seen from the end
        return False
    axis.normalize()
    if kind == "DistanceX" and abs(axis.x) > _SQUARE_COSINE:
        return False
    if kind == "DistanceY" and abs(axis.y) > _SQUARE_COSINE:
        return False

    outlines_touched = set()
    for vertices in _dimension_ends(references):
        offsets = [_on_paper(vertex.Point) - start for vertex in vertices]
        along_mm = [offset.dot(axis) for offset in offsets]
        if not offsets or max(along_mm) < -IN_VIEW_MM or min(along_mm) > length_mm + IN_VIEW_MM:
            return False  # this end is beyond the seat, on some other face
        across_mm = [axis.cross(offset).z for offset in offsets]
        for outline_mm in (seat.diameter_mm / 2, -seat.diameter_mm / 2):
            if all(abs(mm - outline_mm) < IN_VIEW_MM for mm in across_mm):
                outlines_touched.add(outline_mm)
    return len(outlines_touched) == 2


def _dimension_ends(references: Sequence[Any]) -> list[list[Any]]:
    """Return the vertices at each end of a dimension. One that is attached to a single edge measures its length."""
    if len(references) == 1:
        return [[vertex] for vertex in references[0].Vertexes]
    return [reference.Vertexes for reference in references]


def _on_paper(point: Any) -> Any:
    return FreeCAD.Vector(point.x, point.y, 0)
