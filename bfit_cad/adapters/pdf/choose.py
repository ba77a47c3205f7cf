"""Decides which callouts of a PDF drawing are a seat, or says why that cannot be told.

Only the text is known, so the size and the case of the class decide. Each step narrows the field for a reason that the
text shows, or leaves the choice to the user.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bfit_cad.adapters.pdf.diameter import PrintedDiameter
from bfit_cad.adapters.pdf.drawing import PrintedDrawing
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.fits.callouts.drawn_diameter import SeatChoice, feature_count, finest_if_they_suffice
from bfit_cad.fits.callouts.other_uses import MOST_SEATS_A_CALLOUT
from bfit_cad.fits.choices import side_words
from bfit_cad.records import Side
from bfit_cad.text.phrases import Value, say
from bfit_cad.text.quantities import Quantity


def choose_callouts(
    drawing: PrintedDrawing, size_mm: float, side: Side, count: int | None
) -> SeatChoice[PrintedDiameter]:
    """Find the `count` seats of that size and side; None means that their number is not known."""
    words: dict[str, Value] = {"size": Quantity(size_mm, "mm"), "side": side_words(side)}
    no_seat = say("pdf.choice.no_seat", **words)

    # 1. Take the callouts of that size, and of those the ones that can be on this side.
    of_the_size = _callouts_of_size(drawing, size_mm, side, count)
    suiting = _suiting_the_side(of_the_size, drawing, size_mm, side)
    toleranced = [each for each in suiting if each.stated]
    plain = [each for each in suiting if not each.stated]

    # 2. A class in the wrong case is a seat too, so that it fails, unless another part would well have it.
    of_other_side = [each for each in of_the_size if each.is_sure and each.classes and each not in suiting]
    mistakes = [replace(each, side=side) for each in of_other_side if each.is_surely_miscased(drawing.diameters)]
    if not (toleranced or mistakes):
        doubt = _doubt_of_miswritten(of_the_size, of_other_side, side, words)
        return doubt or SeatChoice(tuple(plain), tuple(plain), no_seat)

    # 3. Drop those that look made for another part, or only repeat a dimension.
    seats = _without_other_uses(toleranced, count)
    if mistakes:
        seats = [each for each in seats if not (each.joins_machined_parts or each.is_coarse)]

    # 4. Stop if they differ and may not all be seats. Alike, it does not matter which is whose.
    if _differ_in_tolerance(seats) and feature_count(seats) > (count or 1):
        return SeatChoice((), tuple(seats), say("pdf.choice.different", **words))

    # 5. A plain size is mostly a detail view or the next step. It is a seat if there are just enough seats for it.
    seats += mistakes
    if count == feature_count([*seats, *plain]):
        seats += plain
    return SeatChoice(tuple(seats), tuple(suiting), no_seat)


def _callouts_of_size(drawing: PrintedDrawing, size_mm: float, side: Side, count: int | None) -> list[PrintedDiameter]:
    """Return the callouts of that size, but no pattern of holes. '4x Ø52' is none if four seats are looked for."""
    of_the_size = [each.as_seat(side) for each in drawing.diameters if each.matches(size_mm)]
    return [each for each in of_the_size if each.count <= MOST_SEATS_A_CALLOUT or each.count == count]


def _suiting_the_side(
    of_the_size: Sequence[PrintedDiameter], drawing: PrintedDrawing, size_mm: float, side: Side
) -> list[PrintedDiameter]:
    """Return the sure diameters with a class for this side, and those with none unless the part is of the other."""
    sure = [each for each in of_the_size if each.is_sure]
    suiting = [each for each in sure if side in each.sides_by_class]
    if not _is_part_of_other_side(drawing, size_mm, side):
        suiting += [each for each in sure if not each.sides_by_class]
    return suiting


def _doubt_of_miswritten(
    of_the_size: Sequence[PrintedDiameter],
    of_other_side: Sequence[PrintedDiameter],
    side: Side,
    words: dict[str, Value],
) -> SeatChoice[PrintedDiameter] | None:
    """Offer the user the callouts with a fine class of the other side, or else with no diameter sign, if there are any.

    The first may be another part's, and the second a width.
    """
    miscased = tuple(each for each in of_other_side if not each.is_coarse)
    if miscased:
        return SeatChoice((), miscased, say("pdf.choice.other_case", **words))
    unsigned = tuple(each for each in of_the_size if not each.is_sure and side in each.sides_by_class)
    if unsigned:
        return SeatChoice((), unsigned, say("pdf.choice.unsigned", **words))
    return None


def _without_other_uses(toleranced: list[PrintedDiameter], count: int | None) -> list[PrintedDiameter]:
    """Narrow them to fits with a bearing ring, and to callouts outside the notes, as far as there are such.

    If too many may be left, the fits of two machined parts and the coarse tolerances go too.
    """
    seats = _preferring(toleranced, lambda each: each.has_ring_class)
    seats = _preferring(seats, lambda each: not each.in_note)
    if count is None or feature_count(seats) > count:
        seats = _preferring(seats, lambda each: not each.joins_machined_parts)
        seats = _preferring(seats, lambda each: not each.is_coarse)
        seats = finest_if_they_suffice(seats, count)
    return seats


def _differ_in_tolerance(diameters: Sequence[PrintedDiameter]) -> bool:
    tolerances = {_limits_key(each.stated) for each in diameters if each.stated}
    return len(tolerances) > 1


def _preferring(diameters: list[PrintedDiameter], test: Callable[[PrintedDiameter], bool]) -> list[PrintedDiameter]:
    return list(filter(test, diameters)) or diameters


def _limits_key(stated: StatedTolerance) -> object:
    return stated.class_ or (stated.upper_um, stated.lower_um)


def _is_part_of_other_side(drawing: PrintedDrawing, size_mm: float, side: Side) -> bool:
    """Whether a size without a class is rather the collar of a shaft, or the through hole of a housing."""
    sure = [each for each in drawing.diameters if each.is_sure]
    finely_toleranced = [each for each in sure if each.stated and not each.is_coarse]
    if any(each.matches(size_mm) and not each.classes for each in finely_toleranced):
        return False

    sides_shown: set[Side] = set()
    for each in finely_toleranced:
        sides_shown |= each.sides_by_class
    if sides_shown:
        return side not in sides_shown
    # With no class to go by: a bore is not the largest of a turned part's many diameters.
    others_mm = [each.size_mm for each in sure if not each.matches(size_mm)]
    return side == "housing" and bool(others_mm) and max(others_mm) < size_mm
