"""Finds a cylinder again after the model has changed. FreeCAD renumbers faces, so geometry is asked first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .cylinders import FaceCylinder
from .tolerances import AXIAL_MM


def find_again(old: FaceCylinder, cylinders: Sequence[FaceCylinder]) -> FaceCylinder | None:
    """Return what has become of a cylinder, at its old size or a new one, or None if it has gone."""
    same_side = [new for new in cylinders if new.side == old.side]
    on_the_old_axis = next(_on_the_old_axis(old, same_side), None)
    return on_the_old_axis or _moved_off_axis(old, same_side)


def _on_the_old_axis(old: FaceCylinder, cylinders: Sequence[FaceCylinder]) -> Iterator[FaceCylinder]:
    """Yield the cylinders that the old one may have become without leaving its axis, the surest first."""
    coaxial = sorted(filter(old.coaxial, cylinders), key=old.overlap_mm, reverse=True)
    same_size = list(filter(old.same_size, coaxial))
    same_place = [new for new in coaxial if old.same_length(new) and old.overlap_mm(new) > old.length_mm - AXIAL_MM]

    # Unchanged, or changed only in diameter.
    yield from filter(old.same_size, same_place)
    yield from same_place

    # Moved along the axis, and still, say, the second of three of its size.
    for new in same_size:
        if (new.rank, new.alike) == (old.rank, old.alike):
            yield new

    # Stretched or shortened, while others of its size came or went.
    for new in same_size:
        if old.overlap_mm(new) > AXIAL_MM:
            yield new

    # Changed in both diameter and length, but mostly where it was.
    # Of several concentric cylinders, such as a bore and a groove round it, the nearest in size is meant.
    for new in sorted(coaxial, key=lambda new: abs(new.diameter_mm - old.diameter_mm)):
        if old.overlap_mm(new) > max(old.length_mm, new.length_mm) / 2:
            yield new


def _moved_off_axis(old: FaceCylinder, cylinders: Sequence[FaceCylinder]) -> FaceCylinder | None:
    """Return the cylinder on another axis that has the old face numbers, and is otherwise just like the old one."""
    for new in cylinders:
        same_shape = old.same_size(new) and old.same_length(new) and new.alike == old.alike
        if new.faces == old.faces and same_shape and not old.coaxial(new):
            return new
    return None
