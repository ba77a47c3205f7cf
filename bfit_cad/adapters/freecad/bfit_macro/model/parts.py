"""The solid parts of a document where they stand, through containers, links and link arrays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import FreeCAD
import Part

from .cylinders import FaceCylinder, cylinders_of

# These only mirror the shape of another part, for reference.
_COPIES = ("PartDesign::ShapeBinder", "PartDesign::SubShapeBinder")
_PLACE_DECIMALS = 6  # placements that agree this far differ only by rounding


class PlacedPart:
    """One placement of a Body or another solid feature."""

    def __init__(self, root: Any, subname: str) -> None:
        self.path: str = f"{root.Name}.{subname}"
        """The names from the top of the tree down to the part, each followed by a dot."""
        self.chain: list[Any] = root.getSubObjectList(subname)
        """The objects from the top of the tree down to the part."""
        self.feature = self.chain[-1].getLinkedObject(True)
        """The object that has the shape, the same for every placement."""
        self.name: str = self.feature.Label
        in_this_file = sum(item.Document is root.Document for item in self.chain)
        self.holder: str = self.chain[in_this_file - 1].Name
        """The object that labels link to: the one nearest the part that is not in another file."""
        self.inner_path = self.path.split(".", in_this_file)[in_this_file]
        """The path from the holder to the part."""
        self.shape = Part.getShape(root, subname)
        """The shape in the part's own coordinates."""
        self.placement = self.shape.Placement
        self.shape.Placement = FreeCAD.Placement()
        self._source = self.feature.Shape  # any recompute replaces it, which shows that the part has changed

    @cached_property
    def cylinders(self) -> list[FaceCylinder]:
        """The cylinders, in the part's own coordinates."""
        return cylinders_of(self.shape)

    def unchanged(self, other: PlacedPart) -> bool:
        """Whether the other is the same shape in the same place."""
        same_place = self.placement.toMatrix().A == other.placement.toMatrix().A
        return bool(self.path == other.path and same_place and self._source.isPartner(other._source))


def parts_of(document: Any) -> list[PlacedPart]:
    """Return the parts. A hidden one counts too, unless it is hidden because something else was made from it.

    A part that an assembly links to counts where it is linked. So does one that a link lies exactly on.
    """
    parts: dict[tuple[str, tuple[float, ...]], PlacedPart] = {}
    for item in document.Objects:
        if _is_top_level(item) and not _is_linked_into_assembly(item):
            for part in parts_under(item):
                place = tuple(round(number, _PLACE_DECIMALS) for number in part.placement.toMatrix().A)
                parts.setdefault((part.feature.FullName, place), part)
    return list(parts.values())


def originals_left_out(document: Any) -> list[str]:
    """Return the names of the visible parts that count only where an assembly links to them."""
    return [item.Label for item in document.Objects if _is_top_level(item) and _is_linked_into_assembly(item)]


def parts_under(root: Any, subname: str = "") -> Iterator[PlacedPart]:
    """Yield the parts that an object is or contains, placed as in that object's parent."""
    item = root.getSubObject(subname, 1)  # 1 asks for the object rather than its shape
    if item is None:
        return
    if subname:
        # An element of a link array goes by its index, and may resolve to the array's hidden original.
        is_array_element = subname.split(".")[-2].isdigit()
        if _is_used_up(item) and not is_array_element:
            return
    feature = item.getLinkedObject(True)
    is_container = not feature.isDerivedFrom("Part::Feature") or getattr(item, "ElementCount", 0) > 0
    if is_container:
        for child in item.getSubObjects():
            yield from parts_under(root, subname + child)
    elif _has_own_solid(feature):
        yield PlacedPart(root, subname)


def box_round(parts: Sequence[PlacedPart]) -> Any:
    """Return a box that holds all the parts."""
    box = FreeCAD.BoundBox()
    for part in parts:
        box.add(part.shape.BoundBox.transformed(part.placement.toMatrix()))
    return box


def same_parts(old: Sequence[PlacedPart], new: Sequence[PlacedPart]) -> bool:
    """Whether nothing has been added, removed, reshaped or moved."""
    return len(old) == len(new) and all(map(PlacedPart.unchanged, old, new))


def _is_top_level(item: Any) -> bool:
    """Whether the object is a part or a container that is not reached through some other object."""
    has_a_place = item.getLinkedObject(True).isDerivedFrom("Part::Feature") or hasattr(item, "Placement")
    if not has_a_place or item.getParentGeoFeatureGroup():
        return False
    in_array = any(item in getattr(user, "ElementList", ()) for user in item.InList)
    return not in_array and not _is_used_up(item)


def _is_linked_into_assembly(item: Any) -> bool:
    """Whether a container holds a link to the object. The Assembly workbench leaves such an original visible."""
    links = [user for user in item.InList if getattr(user, "LinkedObject", None) is item]
    return any(link.Document is item.Document and link.getParentGeoFeatureGroup() for link in links)


def _is_used_up(item: Any) -> bool:
    """Whether the object is hidden because another solid, or a link, is made from it."""
    if item.Visibility:
        return False
    for user in item.InList:
        if user.isDerivedFrom("Part::Feature"):
            if _has_own_solid(user):
                return True
        elif getattr(user, "LinkedObject", None) is item:
            return True
    return False


def _has_own_solid(feature: Any) -> bool:
    return feature.TypeId not in _COPIES and not feature.Shape.isNull() and bool(feature.Shape.Solids)
