"""Decides which dimensions of a drawing are a seat, or says why that cannot be told.

A callout on the wrong dimension gets a part machined wrongly. So each step below either narrows the field for a
reason that the drawing shows, or stops and leaves the choice to the user.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bfit_cad.adapters.dxf.reading.diameter import Diameter, DiameterCertainty
from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.adapters.dxf.reading.shared_axes import has_shoulder_between, lie_on_one_axis
from bfit_cad.fits.callouts.dimension_text import NonSeatKind
from bfit_cad.fits.callouts.drawn_diameter import SeatChoice, feature_count, finest_if_they_suffice
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase, joined, say
from bfit_cad.text.quantities import Quantity

# These figures are our own.
_MOST_NAMED = 8  # dimensions in one message, which must stay readable
_SAME_SCALED_SIZE_SHARE = 1e-3  # allows for the rounding of the shown value

_FEATURE_NAMES = {"shaft": "dxf_reading.feature.shaft", "housing": "dxf_reading.feature.housing"}


@dataclass(frozen=True)
class _WantedSeats:
    """What is looked for. `count` is None where the number of seats is not known."""

    size_mm: float
    side: Side
    count: int | None

    @property
    def size(self) -> Quantity:
        return Quantity(self.size_mm, "mm")

    @property
    def feature(self) -> Phrase:
        return say(_FEATURE_NAMES[self.side])

    def is_exceeded_by(self, diameters: Sequence[Diameter]) -> bool:
        """Whether the dimensions stand for more features than there are seats. An unknown number counts as one."""
        return feature_count(diameters) > (self.count or 1)


def choose_dimensions(drawing: Drawing, size_mm: float, side: Side, count: int | None = 1) -> SeatChoice[Diameter]:
    """Find the `count` seats of that size and side; None means that their number is not known."""
    wanted = _WantedSeats(size_mm, side, count)

    # 1. Take every dimension of that size.
    of_the_size = [diameter.as_seat(side) for diameter in drawing.diameters if diameter.matches(size_mm)]
    if not of_the_size:
        return SeatChoice((), (), _why_none_has_the_size(drawing, wanted))

    # 2. Drop those that are something else, such as a thread, or that are on the other side.
    candidates = tuple(diameter for diameter in of_the_size if not _objection_to(diameter, wanted))
    if not candidates:
        misjudged = tuple(diameter for diameter in of_the_size if _side_may_be_misjudged(diameter, drawing))
        return SeatChoice((), misjudged, _why_none_fits(of_the_size, wanted), _first_few(of_the_size))

    # 3. Keep those that can be trusted to be diameters, and not lengths.
    seats = _trusted_diameters(candidates, drawing, side)
    if not seats:
        return SeatChoice((), candidates, _why_none_is_trusted(candidates, wanted), _first_few(candidates))
    return _choose_among_trusted(seats, candidates, drawing, wanted)


def _choose_among_trusted(
    seats: list[Diameter], candidates: tuple[Diameter, ...], drawing: Drawing, wanted: _WantedSeats
) -> SeatChoice[Diameter]:
    """Narrow diameters that could each be a seat down to as many as are wanted, or stop and offer the `candidates`."""
    count = wanted.count

    # 4. If there are too many, follow an earlier run, or else drop those that look made for another part.
    seats = _without_mating_parts(seats)
    if wanted.is_exceeded_by(seats):
        ours = [diameter for diameter in seats if diameter.is_ours]
        if ours and count is None:
            reason = say("dxf_reading.choice.as_before", size=wanted.size, dimensions=_named(ours))
            return SeatChoice(tuple(ours), candidates, reason, _first_few(ours))
        seats = ours if len(ours) == count else _without_other_uses(seats)

    # 5. Stop if one of them shows neither side nor class, and may well be on the other side.
    sideless = [diameter for diameter in seats if diameter.side is None and not _class_of(diameter)]
    doubt = _doubt_of_side(sideless, seats, drawing, wanted)
    if doubt:
        return SeatChoice((), candidates, doubt, _first_few(sideless))

    # 6. Stop if there are still too many, unless they are plainly the seats of a shaft's two bearings.
    seats = finest_if_they_suffice(seats, count)
    is_a_pair = count is None and feature_count(seats) == 2 and _are_a_pair_of_seats(seats, drawing, wanted.side)
    if wanted.is_exceeded_by(seats) and not is_a_pair:
        return SeatChoice((), candidates, _why_too_many(seats, wanted), _first_few(seats), tuple(seats))

    return SeatChoice(tuple(seats), candidates, _why_chosen(seats, wanted), _first_few(seats))


# The rules, in the order of the steps.


def _objection_to(diameter: Diameter, wanted: _WantedSeats) -> str | None:
    """Return why a dimension of the right size is not the seat, if there is a reason."""
    # '4x Ø52' is no pattern of bolt holes if four such seats are looked for.
    is_all_the_seats = diameter.ruled_out is NonSeatKind.HOLE_PATTERN and diameter.count == wanted.count
    if diameter.ruled_out and not is_all_the_seats:
        return diameter.reason
    if diameter.side not in (wanted.side, None):
        return say("dxf_reading.choice.wrong_side", feature=wanted.feature, reason=diameter.side_reason)
    return None


def _side_may_be_misjudged(diameter: Diameter, drawing: Drawing) -> bool:
    """Whether a dimension was dropped for its side on so little evidence that the user should still be offered it."""
    if diameter.ruled_out:
        return False
    clue = diameter.line_work.clue
    if clue:  # a weak clue is enough only where a tolerance backs it
        return not clue.firm and diameter.stated is None
    if diameter.stated is None:  # only its words speak for the side
        return True
    # Only its class letter does. That may be in the wrong case, unless the drawing has more diameters on that side.
    on_that_side = sum(other.side == diameter.side for other in drawing.diameters)
    return on_that_side == 1


def _trusted_diameters(candidates: Sequence[Diameter], drawing: Drawing, side: Side) -> list[Diameter]:
    """Return the sure diameters. For want of any, go by the line work, if the draughtsman uses no signs at all."""
    sure = [diameter for diameter in candidates if diameter.is_sure]
    if sure or drawing.uses_diameter_signs():
        return sure
    likely = [diameter for diameter in candidates if diameter.certainty is DiameterCertainty.LIKELY]
    return [diameter for diameter in likely if diameter.side == side]


def _without_mating_parts(diameters: list[Diameter]) -> list[Diameter]:
    """Drop the fits of spacers and covers, such as H7/d11, where another dimension has the class of one part alone."""
    if any(diameter.classes and not diameter.joins_machined_parts for diameter in diameters):
        return [diameter for diameter in diameters if not diameter.joins_machined_parts]
    return diameters


def _without_other_uses(diameters: list[Diameter]) -> list[Diameter]:
    """Drop those with a keyway or a coarse class, unless that would leave none."""
    remaining = [diameter for diameter in diameters if not (diameter.line_work.has_keyway or diameter.is_coarse)]
    return remaining or diameters


def _doubt_of_side(
    sideless: Sequence[Diameter], seats: Sequence[Diameter], drawing: Drawing, wanted: _WantedSeats
) -> Phrase | None:
    """Return why those of the seats that show no side cannot be taken. A lone one usually can."""
    if not sideless:
        return None
    if wanted.side == "housing" and _is_shaft_thinner_than(drawing, wanted.size_mm):
        return say("dxf_reading.choice.larger_than_the_part", dimensions=_named(sideless))
    if len(seats) > 1 and not lie_on_one_axis(seats):  # they may be one feature in two views, or a shaft and its bore
        return say(
            "dxf_reading.choice.sides_unknown",
            size=wanted.size,
            found=feature_count(seats),
            dimensions=_named(sideless),
            feature=wanted.feature,
        )
    return None


def _is_shaft_thinner_than(drawing: Drawing, size_mm: float) -> bool:
    """Whether the drawing shows no bore, and only outside diameters too small to have one of that size."""
    sure = [diameter for diameter in drawing.diameters if diameter.is_sure and not diameter.ruled_out]
    if any(diameter.side == "housing" for diameter in sure):
        return False
    outside_sizes_mm = [diameter.size_mm for diameter in sure if diameter.side == "shaft"]
    return bool(outside_sizes_mm) and max(outside_sizes_mm) < size_mm


def _are_a_pair_of_seats(seats: Sequence[Diameter], drawing: Drawing, side: Side) -> bool:
    """Whether two equal features, in two dimensions or in one '2x Ø25', look like the seats of two bearings."""
    if len(seats) == 1:
        return seats[0].side == side and seats[0].line_work.axis is not None
    first, second = seats
    if first.line_work.has_keyway or second.line_work.has_keyway:
        return False
    if first.side is None and second.side is None:
        return False
    return has_shoulder_between(first, second, side, drawing.diameters)


def _class_of(diameter: Diameter) -> str | None:
    return diameter.stated.class_ if diameter.stated else None


# What the user is told.


def _why_none_has_the_size(drawing: Drawing, wanted: _WantedSeats) -> Phrase:
    """Say so, and point out a diameter that is drawn to that size but shows another through its scale factor."""
    no_such_size = say("dxf_reading.choice.no_such_size", size=wanted.size)
    for diameter in drawing.diameters:
        factor = diameter.annotation.scale_factor
        if factor == 1 or diameter.ruled_out or not diameter.is_sure:
            continue
        if math.isclose(diameter.size_mm, wanted.size_mm * factor, rel_tol=_SAME_SCALED_SIZE_SHARE):
            hint = say("dxf_reading.choice.scaled_away", dimension=diameter.description, factor=factor)
            return joined([no_such_size, hint])
    return no_such_size


def _why_none_fits(of_the_size: Sequence[Diameter], wanted: _WantedSeats) -> Phrase:
    reasons = _each_with_reason(of_the_size, lambda diameter: _objection_to(diameter, wanted) or "")
    side = say(f"common.side.{wanted.side}")
    return say("dxf_reading.choice.nothing_fits", size=wanted.size, side=side, reasons=reasons)


def _why_none_is_trusted(candidates: Sequence[Diameter], wanted: _WantedSeats) -> Phrase:
    reasons = _each_with_reason(candidates, _why_not_trusted)
    side = say(f"common.side.{wanted.side}")
    return say("dxf_reading.choice.cannot_tell", size=wanted.size, side=side, reasons=reasons)


def _why_not_trusted(diameter: Diameter) -> str:
    if diameter.certainty is DiameterCertainty.POSSIBLE:
        return diameter.reason
    if diameter.side:
        return say("dxf_reading.choice.others_are_signed", reason=diameter.reason)
    return say("dxf_reading.choice.side_not_shown", reason=diameter.reason)


def _why_too_many(seats: Sequence[Diameter], wanted: _WantedSeats) -> Phrase:
    size, found, dimensions = wanted.size, feature_count(seats), _named(seats)
    if not wanted.count:
        return say("dxf_reading.choice.too_many", size=size, found=found, dimensions=dimensions)
    if wanted.count == 1:
        return say("dxf_reading.choice.too_many_for_one", size=size, found=found, dimensions=dimensions)
    return say(
        "dxf_reading.choice.too_many_for_several", size=size, found=found, count=wanted.count, dimensions=dimensions
    )


def _why_chosen(seats: Sequence[Diameter], wanted: _WantedSeats) -> Phrase:
    first = seats[0]
    if first.side is None:
        return say("dxf_reading.choice.chosen", size=wanted.size, dimensions=_named(seats), reason=first.reason)
    return say(
        "dxf_reading.choice.chosen_with_side",
        size=wanted.size,
        dimensions=_named(seats),
        reason=first.reason,
        side_reason=first.side_reason,
    )


def _first_few(diameters: Sequence[Diameter]) -> tuple[Diameter, ...]:
    return tuple(diameters[:_MOST_NAMED])


def _named(diameters: Sequence[Diameter]) -> Phrase:
    names = joined([diameter.description for diameter in _first_few(diameters)], "; ")
    if len(diameters) > _MOST_NAMED:
        return say("dxf_reading.and_more", dimensions=names)
    return names


def _each_with_reason(diameters: Sequence[Diameter], reason_for: Callable[[Diameter], str]) -> Phrase:
    entries = []
    for diameter in _first_few(diameters):
        entries.append(say("dxf_reading.with_reason", dimension=diameter.description, reason=reason_for(diameter)))
    return joined(entries, "; ")
