"""A bearing position: its seats in the model, its bearing and its duty."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import MacroError
from ..model.parts import PlacedPart
from ..model.seats import SIDES, DocumentSeat, StoredSeat
from ..model.tolerances import DIAMETER_MM, OFF_NOMINAL_MM

RING_SIZE_KEYS = {"shaft": "d_mm", "housing": "D_mm"}
"""For each seat, the key of the bearing's diameter that sits on it, in bfit's JSON."""


def size_text(bearing: Any) -> str:
    """Return a bearing's size as bfit takes it in place of a designation: "25x52x15"."""
    return f"{bearing['d_mm']:g}x{bearing['D_mm']:g}x{bearing['B_mm']:g}"


@dataclass(eq=False)
class DocumentPosition:
    """One row of the dialog, which the designer edits in place. A split housing gives it two housing seats."""

    name: str
    seats: list[DocumentSeat]
    bearing: str = ""
    """The designation, or a size, as typed."""
    duty: dict[str, str] = field(default_factory=dict)
    """Keys of bfit's duty, with the values as typed."""
    tag: str = ""
    """Its short mark in every output, such as B1. It is stored with the labels, and so lasts when the model changes."""
    key: str = ""
    """What joins its labels in the document; empty until it has some."""
    chosen: bool = True
    """Whether Apply and the exports include it."""
    doubt: str = ""
    """Why the designer should look before choosing it."""
    guessed: bool = False
    """The bearing was picked by its size alone."""
    selected: bool = False
    """One of its faces was selected when the macro started."""
    edited: bool = False
    """The designer has typed something that the document does not hold."""
    suggestions: list[str] = field(default_factory=list)
    """Designations that bfit finds likely, the likeliest first."""
    modelled: Any = None
    """The entry of `bfit seats` for the bearing, where the model has one."""

    @property
    def label(self) -> str:
        """Tag and name, as bfit's sheets print them."""
        return f"{self.tag} {self.name}".strip()

    @property
    def has_changed(self) -> bool:
        """Whether the document holds a fit for it that is flagged."""
        return bool(self.key and self.doubt)

    def seat(self, side: str) -> DocumentSeat | None:
        """Return the seat on that side, or the first half of a split one."""
        for seat in self.seats:
            if seat.side == side:
                return seat
        return None

    def seats_with_callout(self, fit: Any) -> list[DocumentSeat]:
        """Return the seats that the fit gives a class. An insert bearing, for one, has no housing seat."""
        return [seat for seat in self.seats if fit[seat.side].get("is_seat", True)]

    def has_seat(self, seat: DocumentSeat) -> bool:
        """Whether one of its seats is on the same faces."""
        return any(own.key == seat.key for own in self.seats)

    def copy(self) -> DocumentPosition:
        """Return a position that can be added to without changing this one."""
        return replace(self, seats=list(self.seats), suggestions=list(self.suggestions))

    def add_stored_seat(self, stored: StoredSeat, parts: Sequence[PlacedPart]) -> None:
        """Add the seat as the model has it now. If it has gone or changed size, the designer must look first."""
        seat = stored.find(parts)
        if seat:
            self.seats.append(seat)
        problem = stored.problem(seat)
        if not problem:
            return
        self.chosen = False
        self.doubt = f"{self.doubt} The {stored.cylinder.side} seat has changed: {problem}.".strip()
        if seat:  # a name such as "Shaft Ø25" would now mislead
            old_size = rf"{re.escape(stored.cylinder.size)}(?![\d.])"
            self.name = re.sub(old_size, seat.cylinder.size, self.name)

    def carried_to(self, parts: Sequence[PlacedPart]) -> DocumentPosition:
        """Return the position in a changed model, with its inputs but without what was read from the old one."""
        position = replace(self, seats=[], suggestions=[], modelled=None)
        for seat in self.seats:
            position.add_stored_seat(StoredSeat.of(seat), parts)
        return position

    def cautions(self, fit: Any) -> list[str]:
        """Return what the fit rests on that the designer has not said."""
        texts = []
        if self.guessed:
            texts.append(f"{self.bearing} is picked by size alone. Check that it is the bearing you mean.")
        for seat in self.seats_with_callout(fit):
            nominal_mm = fit[seat.side]["size_mm"]
            if abs(seat.cylinder.diameter_mm - nominal_mm) > DIAMETER_MM:
                texts.append(f"{seat.describe()} is modelled off size. The callout gives the nominal Ø{nominal_mm:g}.")
        return texts

    def check_size(self, fit: Any) -> None:
        """Refuse a fit whose bearing does not go on these seats, or in the place of the modelled one."""
        for seat in self.seats_with_callout(fit):
            nominal_mm = fit[seat.side]["size_mm"]
            if abs(seat.cylinder.diameter_mm - nominal_mm) > OFF_NOMINAL_MM + DIAMETER_MM:
                needed = f"Ø{nominal_mm:g} {seat.side} seat"
                raise MacroError(f"{self.bearing} needs a {needed}, but the face is {seat.describe()}.")
        if not self.seats_with_callout(fit):
            raise MacroError(f"{self.bearing} has no {self.seats[0].side} seat, so this face gets no callout.")
        if not self.modelled:
            return
        for key in RING_SIZE_KEYS.values():
            if abs(self.modelled[key] - fit["bearing"][key]) > OFF_NOMINAL_MM:
                named, modelled = size_text(fit["bearing"]), size_text(self.modelled)
                raise MacroError(f"{self.bearing} is {named} mm, but the bearing in the model is {modelled} mm.")

    def job_table(self) -> dict[str, Any]:
        """Return its [[bearing]]. Each seat is pinned, so that bfit measures the very faces that get the callouts."""
        table: dict[str, Any] = {**self.duty, "tag": self.tag, "name": self.name, "designation": self.bearing}
        if self.modelled:
            table["at_mm"] = self.modelled["centre_mm"]
        for side in SIDES:
            seat = self.seat(side)
            if seat:
                table[f"{side}_seat"] = {"diameter_mm": seat.cylinder.diameter_mm, "at_mm": list(seat.centre)}
            else:
                table[f"{side}_seat"] = False  # or bfit would look for one
        return table
