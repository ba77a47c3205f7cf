"""A bearing seat on a part of the document, and what is stored of it to find it again."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .cylinders import FaceCylinder
from .parts import PlacedPart
from .tracking import find_again

SIDES = ("shaft", "housing")


class DocumentSeat(NamedTuple):
    """A cylinder of a part as the model has it now, in the part's own coordinates."""

    part: PlacedPart
    cylinder: FaceCylinder
    along: float = 0.5
    """Where the middle of the bearing is, from 0 at the cylinder's start to 1 at its end."""

    @property
    def side(self) -> str:
        return self.cylinder.side

    @property
    def in_assembly(self) -> FaceCylinder:
        """The cylinder, in the assembly's coordinates."""
        return self.cylinder.placed(self.part.placement)

    @property
    def centre(self) -> Any:
        """The bearing's centre, in the assembly's coordinates."""
        return self.in_assembly.point(self.along)

    @property
    def key(self) -> tuple[str, tuple[str, ...]]:
        """The same for two seats on the same faces of the same placement."""
        return self.part.path, self.cylinder.faces

    @property
    def subnames(self) -> list[tuple[str, str]]:
        """Its faces as a selection has them: the name of the object at the top of the tree, and the way down."""
        root, _, path = self.part.path.partition(".")
        return [(root, path + face) for face in self.cylinder.faces]

    def describe(self) -> str:
        """Return what messages call the seat: "Ø25 of Shaft"."""
        return f"{self.cylinder.size} of {self.part.name}"


class StoredSeat(NamedTuple):
    """A seat as it once was. `holder` names the object that its label links to, and is empty once that is deleted."""

    holder: str
    path: str
    cylinder: FaceCylinder
    along: float

    @classmethod
    def of(cls, seat: DocumentSeat) -> StoredSeat:
        return cls(seat.part.holder, seat.part.path, seat.cylinder, seat.along)

    def find(self, parts: Sequence[PlacedPart]) -> DocumentSeat | None:
        """Return the seat now: on the same placement, on another of the same part, or on a part made from it."""
        part = self._own_part(parts)
        if part is None:
            return self._on_a_derived_part(parts)
        cylinder = find_again(self.cylinder, part.cylinders)
        if cylinder is None:
            return None
        return DocumentSeat(part, cylinder, self.along)

    def problem(self, seat: DocumentSeat | None) -> str:
        """Say why the stored fit does not hold on the seat that `find` returned, or nothing if it does."""
        if seat is None:
            return f"the {self.cylinder.size} face has gone"
        if not seat.cylinder.same_size(self.cylinder):
            return f"{self.cylinder.size} is now {seat.cylinder.size}"
        return ""

    def _own_part(self, parts: Sequence[PlacedPart]) -> PlacedPart | None:
        """Return the part in its old place in the tree, or else wherever its holder has been moved to."""
        held = [part for part in parts if part.holder == self.holder]
        for part in held:
            if part.path == self.path:
                return part
        for part in held:
            if self.path.endswith(part.inner_path):
                return part
        for part in parts:  # the part has since been linked into an assembly
            if part.feature.Name == self.holder and not part.inner_path:
                return part
        return None

    def _on_a_derived_part(self, parts: Sequence[PlacedPart]) -> DocumentSeat | None:
        """Return the seat on a part that was made from the old one, such as a cut or a fillet of it."""
        for part in parts:
            for source in part.feature.OutListRecursive:
                if source.Name != self.holder or not hasattr(source, "Placement"):
                    continue
                # The new shape has its own face numbers, and has the old part's placement built in.
                old = self.cylinder.placed(source.Placement)._replace(faces=())
                cylinder = find_again(old, list(filter(old.same_size, part.cylinders)))
                if cylinder:
                    return DocumentSeat(part, cylinder, self.along)
        return None
