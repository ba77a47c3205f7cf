"""Turns the designer's selection into seats, or says what is wrong with it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..errors import MacroError
from .cylinders import FaceCylinder, coverage, face_cylinder
from .parts import PlacedPart
from .seats import DocumentSeat
from .tolerances import AXIAL_MM

_HINT = "Select the cylindrical face that a bearing sits on or in, or select nothing for the whole document."
_MIN_SEAT_COVERAGE = 0.3  # our own figure: a rounded edge covers a quarter of a cylinder, a half bore a half


def selected_seats(selection: Sequence[tuple[Any, str]], parts: Sequence[PlacedPart]) -> list[DocumentSeat]:
    """Return the seats of the selected faces, each given as an object and a sub-element name."""
    seats = {}
    for root, subname in selection:
        seat = _seat(root, subname, parts)
        seats[seat.key] = seat  # two faces of one cylinder are one seat
    return list(seats.values())


def _seat(root: Any, subname: str, parts: Sequence[PlacedPart]) -> DocumentSeat:
    """Return the seat that one selected face is part of."""
    element = subname.rpartition(".")[2]
    selected_object = root.getSubObjectList(subname)[-1]
    name = f"'{selected_object.Label}'"
    if element:
        name = f"{element} of {name}"
    if not element.startswith("Face"):
        raise MacroError(f"{name} is not a face.\n\n{_HINT}")
    part = _selected_part(root, subname, parts)
    if part is None:
        raise MacroError(f"{name} does not belong to a solid part of this document.\n\n{_HINT}")
    piece = _numbered_cylinder(selected_object, int(element[len("Face") :]), part)
    if piece is None:
        raise MacroError(f"{name} is not cylindrical.\n\n{_HINT}")
    cylinder = _on_finished_part(piece, part)
    if cylinder is None:
        raise MacroError(f"{name} is not on the finished part: a later feature removes it.\n\n{_HINT}")
    if len(cylinder.faces) == 1 and coverage(cylinder, part.shape) < _MIN_SEAT_COVERAGE:
        raise MacroError(f"{name} goes too little of the way round to carry a bearing.\n\n{_HINT}")
    return DocumentSeat(part, cylinder)


def _numbered_cylinder(selected_object: Any, face_number: int, part: PlacedPart) -> FaceCylinder | None:
    """Return the cylinder of an object's face, in the coordinates of its part."""
    feature = selected_object.getLinkedObject(True)
    if feature is part.feature:
        faces = part.shape.Faces
    else:  # a feature of a Body, which is in the Body's coordinates already
        faces = feature.Shape.Faces
    if not 1 <= face_number <= len(faces):
        return None
    return face_cylinder(faces[face_number - 1])


def _on_finished_part(piece: FaceCylinder, part: PlacedPart) -> FaceCylinder | None:
    """Return the part's cylinder that a face lies in. The face may be that of an earlier feature."""
    for cylinder in part.cylinders:
        same_surface = cylinder.side == piece.side and cylinder.same_size(piece) and cylinder.coaxial(piece)
        if same_surface and cylinder.overlap_mm(piece) > AXIAL_MM:
            return cylinder
    return None


def _selected_part(root: Any, subname: str, parts: Sequence[PlacedPart]) -> PlacedPart | None:
    """Return the part whose path and the selection's agree furthest. Either may start higher in the tree."""
    names = [root.Name, *subname.split(".")[:-1]]
    if root.isDerivedFrom("PartDesign::Feature") and root.getParentGeoFeatureGroup():
        names.insert(0, root.getParentGeoFeatureGroup().Name)  # its Body
    for end in range(len(names), 0, -1):
        # With a dot at both ends, only whole names can match.
        path = f".{'.'.join(names[:end])}."
        matches = [part for part in parts if path.endswith(f".{part.path}") or f".{part.path}".endswith(path)]
        if matches:
            return min(matches, key=_link_count)  # the original rather than a linked copy
    # An original that counts only where it is linked stands for its first link.
    features = [item.getLinkedObject(True) for item in root.getSubObjectList(subname)]
    features.append(root.getParentGeoFeatureGroup())
    return next((part for part in parts if part.feature in features), None)


def _link_count(part: PlacedPart) -> int:
    return sum(item.isDerivedFrom("App::Link") for item in part.chain)
