"""Where the model's seats appear in a TechDraw view, and which of them a dimension measures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from ..model.cylinders import FaceCylinder
from ..model.parts import PlacedPart, parts_under
from ..model.seats import DocumentSeat
from ..model.tolerances import AXIAL_MM
from .dimension_geometry import encircles, spans
from .projection import base_view, container_placement, model_to_view

_NOT_ATTACHED = "it is not attached to the lines of a view"


class UnclearDimension(Exception):
    """It cannot be told what a dimension measures. The message says why."""


class TechDrawView:
    """One view of a drawing. Its coordinates are unscaled: x to the right, y up and z towards the reader."""

    def __init__(self, view: Any) -> None:
        self._view = view
        base = base_view(view)
        self._sources = [*base.Source, *base.XSource]

    @cached_property
    def is_drawn(self) -> bool:
        """Whether TechDraw has worked out the view's lines."""
        return bool(self._view.getVisibleEdges())

    def shows(self, seat: DocumentSeat) -> bool:
        """Whether the seat's part is in the view."""
        return any(_carries(part, seat) for part, _ in self._parts)

    def measures(self, dimension: Any, seat: DocumentSeat, same_callout: Sequence[DocumentSeat]) -> bool:
        """Whether the dimension is the seat's diameter. `same_callout` are all seats with this one's callout."""
        references = self._references(dimension)
        for cylinder in self._in_view(seat):
            if dimension.Type != "Diameter":
                if spans(dimension.Type, references, cylinder):
                    return True
            elif encircles(references[0], cylinder):
                if self._hides_another_face(cylinder, same_callout):
                    raise UnclearDimension(
                        "seen from the end, another face of that diameter lies in line with the seat"
                    )
                return True
        return False

    def _references(self, dimension: Any) -> list[Any]:
        """Return the edges and vertices that the dimension is attached to."""
        references = []
        try:
            for _, names in dimension.References2D:
                for name in names:
                    if "Edge" in name:
                        references.append(self._view.getEdgeBySelection(name))
                    else:
                        references.append(self._view.getVertexBySelection(name))
        except (ValueError, RuntimeError):
            raise UnclearDimension(_NOT_ATTACHED) from None
        if not references:
            raise UnclearDimension(_NOT_ATTACHED)
        return references

    def _in_view(self, seat: DocumentSeat) -> list[FaceCylinder]:
        """Return the seat in the view's coordinates, once for each time that its part is shown."""
        cylinders = []
        for part, placement in self._parts:
            if not _carries(part, seat):
                continue
            if part.feature is not seat.part.feature:
                # A Body's feature is drawn in the Body's coordinates, which are those of the seat.
                placement = placement.multiply(part.placement.inverse())
            cylinders.append(seat.cylinder.placed(self._to_view.multiply(placement)))
        return cylinders

    def _hides_another_face(self, cylinder: FaceCylinder, same_callout: Sequence[DocumentSeat]) -> bool:
        """Whether, seen from the end, the seat's circle is also that of a face which must not get its callout."""
        toleranced = []
        for seat in same_callout:
            toleranced += self._in_view(seat)
        for face in self._faces_in_line(cylinder):
            if all(face.overlap_mm(other) < AXIAL_MM for other in toleranced):
                return True
        return False

    def _faces_in_line(self, seat: FaceCylinder) -> Iterator[FaceCylinder]:
        """Yield every cylinder in the view that has the seat's side, diameter and axis, the seat too."""
        for part, placement in self._parts:
            for cylinder in part.cylinders:
                if cylinder.side == seat.side and cylinder.same_size(seat):
                    face = cylinder.placed(self._to_view.multiply(placement))
                    if face.coaxial(seat):
                        yield face

    @cached_property
    def _parts(self) -> list[tuple[PlacedPart, Any]]:
        """The parts in the view, each with the placement that TechDraw gives it in the model."""
        parts = []
        for source in self._sources:
            for part in parts_under(source):
                parts.append((part, container_placement(source).multiply(part.placement)))
        return parts

    @cached_property
    def _to_view(self) -> Any:
        placement = model_to_view(self._view, self._sources)
        if placement is None:
            raise UnclearDimension("the macro cannot place the seat in this kind of view")
        return placement


def _carries(part: PlacedPart, seat: DocumentSeat) -> bool:
    """Whether a part of a view is that of the seat. A view may be made of a Body or of its last feature."""
    return part.feature is seat.part.feature or part.feature is getattr(seat.part.feature, "Tip", None)
