"""Turns the bearings and likely seats that `bfit seats` found in the STEP copy into positions in the document."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD

from ..model.cylinders import FaceCylinder
from ..model.parts import PlacedPart
from ..model.seats import SIDES, DocumentSeat
from ..model.tolerances import EXPORTED_DIAMETER_MM
from .positions import DocumentPosition, size_text


def modelled_position(bearing: Any, parts: Sequence[PlacedPart], *, sure: bool) -> DocumentPosition:
    """Return the position of a bearing that is in the model. One that bfit is not `sure` of needs confirming."""
    seats = []
    for side in SIDES:
        found_seat = bearing[f"{side}_seat"]
        if found_seat:
            seats += _seats_in_document(found_seat, bearing["centre_mm"], parts)
    if bearing["designation"]:
        suggestions = [bearing["designation"], *bearing["size_matches"]]
    else:
        suggestions = list(bearing["size_matches"]) or [size_text(bearing)]
    return DocumentPosition(
        name=bearing["place"] or bearing["name"],
        tag=bearing["tag"],
        seats=seats,
        bearing=suggestions[0],
        chosen=sure,
        doubt="" if sure else f"This may not be a bearing: {bearing['reason']}",
        guessed=not bearing["designation"],
        suggestions=suggestions,
        modelled=bearing,
    )


def candidate_position(found_seat: Any, parts: Sequence[PlacedPart]) -> DocumentPosition:
    """Return the position of a likely seat that has no bearing modelled on it."""
    seats = _seats_in_document(found_seat, found_seat["centre_mm"], parts)
    return DocumentPosition(
        name=name_after(seats[0]) if seats else "",
        seats=seats,
        bearing=next(iter(found_seat["bearings"]), ""),
        chosen=False,
        doubt="A likely seat with no bearing modelled on it.",
        guessed=True,
        suggestions=list(found_seat["bearings"]),
    )


def name_after(seat: DocumentSeat) -> str:
    """Return the name of a position that is known only by a seat: "Shaft Ø25"."""
    return f"{seat.part.name} {seat.cylinder.size}"


def cylinder_at(record: Any, side: str, diameter_mm: float, length_mm: float) -> FaceCylinder:
    """Return a cylinder on the centre and axis of a bearing or a seat of `bfit seats`."""
    centre = FreeCAD.Vector(*record["centre_mm"])
    half_length = FreeCAD.Vector(*record["axis"]) * (length_mm / 2)
    return FaceCylinder(side, diameter_mm, centre - half_length, centre + half_length)


def _seats_in_document(
    found_seat: Any, bearing_centre_mm: Sequence[float], parts: Sequence[PlacedPart]
) -> list[DocumentSeat]:
    """Return the faces of each half of a seat of `bfit seats`. They are told by geometry: names change on export."""
    centre = FreeCAD.Vector(*bearing_centre_mm)
    seats: list[DocumentSeat] = []
    for half in (found_seat, *found_seat["other_halves"]):
        wanted = cylinder_at(half, half["side"], half["diameter_mm"], half["length_mm"])
        taken = {seat.key for seat in seats}
        free = [seat for seat in _seats_on(wanted, centre, parts) if seat.key not in taken]
        if free:
            seats.append(_nearest(free, centre, half["part"]))
    return seats


def _seats_on(wanted: FaceCylinder, bearing_centre: Any, parts: Sequence[PlacedPart]) -> list[DocumentSeat]:
    """Return every cylinder of the parts that coincides with one given in the assembly's coordinates."""
    seats = []
    for part in parts:
        to_part = part.placement.inverse()
        local = wanted.placed(to_part)
        # Reading a part's cylinders is slow, so one that lies far from the axis is passed over.
        box = part.shape.BoundBox
        if box.Center.distanceToLine(local.start, local.axis) >= (box.DiagonalLength + local.diameter_mm) / 2:
            continue
        for cylinder in part.cylinders:
            if cylinder.side == local.side and cylinder.coincides(local, EXPORTED_DIAMETER_MM):
                seats.append(DocumentSeat(part, cylinder, cylinder.share(to_part.multVec(bearing_centre))))
    return seats


def _nearest(seats: Sequence[DocumentSeat], bearing_centre: Any, part_name: str) -> DocumentSeat:
    """Return the seat nearest the bearing. Between two halves of a bore, the name of the part decides."""
    return min(seats, key=lambda seat: (round((seat.centre - bearing_centre).Length, 2), seat.part.name != part_name))
