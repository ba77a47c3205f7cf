"""Makes one list of the stored bearings, those that `bfit seats` found, and those of the selected faces."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from ..model.parts import PlacedPart
from ..model.seats import DocumentSeat
from ..model.tolerances import DIAMETER_MM, OFF_NOMINAL_MM
from .found_positions import candidate_position, cylinder_at, modelled_position, name_after
from .positions import DocumentPosition

_MAX_CANDIDATES = 8  # our own figure: bfit lists the likeliest first, and more would bury the sure bearings


def all_positions(
    known: Sequence[DocumentPosition], selected: Sequence[DocumentSeat], found: Any, parts: Sequence[PlacedPart]
) -> list[DocumentPosition]:
    """Return the known positions, followed by those of the selected faces or, with none selected, all others.

    `found` is the JSON of `bfit seats`. What it says of a known position is added to a copy of that.
    """
    positions = [position.copy() for position in known]
    modelled = [modelled_position(bearing, parts, sure=True) for bearing in found["bearings"]]
    modelled += [modelled_position(bearing, parts, sure=False) for bearing in found["doubtful"]]

    new_bearings = []
    for bearing in modelled:
        owner = _known_owner(bearing, positions)
        if owner:
            _take_over_bearing(owner, bearing)
        elif bearing.seats:
            new_bearings.append(bearing)

    for seat in selected:
        for owner in _owners_of_selected(seat, positions, new_bearings):
            if not _belongs(seat, owner):
                owner.seats.append(seat)
            owner.selected = True
            if owner not in positions:
                owner.chosen = True
                positions.append(owner)

    new_candidates = _merge_candidates(found["candidates"], positions + new_bearings, parts)
    if not selected:
        positions += new_bearings + new_candidates[:_MAX_CANDIDATES]
    _make_names_unique(positions)
    _make_tags_unique(positions, {bearing["tag"] for bearing in found["bearings"]})
    return positions


def _shared_seats(one: DocumentPosition, other: DocumentPosition) -> list[tuple[DocumentSeat, DocumentSeat]]:
    """Return the pairs of seats that are on the same faces."""
    pairs = []
    for own in one.seats:
        for theirs in other.seats:
            if own.key == theirs.key:
                pairs.append((own, theirs))
    return pairs


def _known_owner(bearing: DocumentPosition, known: Sequence[DocumentPosition]) -> DocumentPosition | None:
    """Return the known position on a modelled bearing's seats. One face may carry several, so the nearest counts."""

    def remoteness(position: DocumentPosition) -> tuple[int, float]:
        pairs = _shared_seats(position, bearing)
        return -len(pairs), min(abs(own.along - theirs.along) for own, theirs in pairs)

    unclaimed = [position for position in known if not position.modelled and _shared_seats(position, bearing)]
    return min(unclaimed, key=remoteness, default=None)


def _take_over_bearing(owner: DocumentPosition, bearing: DocumentPosition) -> None:
    """Give a known position all that was read of its modelled bearing. It keeps a seat that bfit did not find."""
    found_sides = {seat.side for seat in bearing.seats}
    owner.seats = bearing.seats + [seat for seat in owner.seats if seat.side not in found_sides]
    owner.modelled = bearing.modelled
    owner.tag = owner.tag or bearing.tag
    owner.suggestions = bearing.suggestions


def _merge_candidates(
    found_seats: Sequence[Any], positions: Sequence[DocumentPosition], parts: Sequence[PlacedPart]
) -> list[DocumentPosition]:
    """Hand each likely seat to the positions on its faces. Return, as new positions, those that have none."""
    new: list[DocumentPosition] = []
    for found_seat in found_seats:
        candidate = candidate_position(found_seat, parts)
        owners = [position for position in (*positions, *new) if _shared_seats(position, candidate)]
        if candidate.seats and not owners:
            new.append(candidate)
        for owner in owners:
            if not owner.modelled:
                # The other half of a split bore, where only one was selected.
                owner.seats += [seat for seat in candidate.seats if not owner.has_seat(seat)]
                owner.suggestions += candidate.suggestions
    return new


def _owners_of_selected(
    seat: DocumentSeat, positions: list[DocumentPosition], new_bearings: list[DocumentPosition]
) -> list[DocumentPosition]:
    """Return the positions that a selected face belongs to, or a new one. A shaft in a selected bore is one bearing."""
    owners = [position for position in positions + new_bearings if _belongs(seat, position)]
    if owners:
        return owners
    for position in positions:
        if position.selected and _completes(seat, position):
            return [position]
    return [DocumentPosition(name_after(seat), [], guessed=True)]


def _belongs(seat: DocumentSeat, position: DocumentPosition) -> bool:
    """Whether the face is one of the position's seats, or the bore or outside of its bearing."""
    if position.has_seat(seat):
        return True
    bearing = position.modelled
    if not bearing:
        return False
    # On the bearing itself the sides are reversed: its outside is convex like a shaft, its bore like a housing.
    diameter_mm = bearing["D_mm"] if seat.side == "shaft" else bearing["d_mm"]
    ring = cylinder_at(bearing, seat.side, diameter_mm, bearing["B_mm"])
    return ring.coincides(seat.in_assembly, OFF_NOMINAL_MM)


def _completes(seat: DocumentSeat, position: DocumentPosition) -> bool:
    """Whether the face is the position's other seat, or the other half of its split bore."""
    same_side = position.seat(seat.side)
    if same_side:
        return seat.side == "housing" and seat.in_assembly.coincides(same_side.in_assembly, DIAMETER_MM)
    if seat.side == "shaft":
        shaft, bore = seat.in_assembly, position.seats[0].in_assembly
    else:
        shaft, bore = position.seats[0].in_assembly, seat.in_assembly
    has_room_for_a_bearing = bore.diameter_mm > shaft.diameter_mm + OFF_NOMINAL_MM
    return shaft.is_concentric(bore) and has_room_for_a_bearing


def _make_tags_unique(positions: Sequence[DocumentPosition], model_tags: set[str]) -> None:
    """Give the next free tag to each position that has none, or that of an earlier one."""
    reserved = model_tags | {position.tag for position in positions}
    free_tags = (f"B{number}" for number in count(1) if f"B{number}" not in reserved)
    taken = {""}
    for position in positions:
        if position.tag in taken:
            position.tag = next(free_tags)
        taken.add(position.tag)


def _make_names_unique(positions: Sequence[DocumentPosition]) -> None:
    """Add "(2)", "(3)" and so on to names that are taken, since bfit's results are filed by name."""
    taken = set()
    for position in positions:
        name, number = position.name, 1
        while position.name in taken:
            number += 1
            position.name = f"{name} ({number})"
        taken.add(position.name)
