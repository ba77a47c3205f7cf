"""Checks the modelled seats, and the arrangement of each shaft, against the fits that were calculated."""

from collections.abc import Sequence
from dataclasses import replace

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.choices import side_words
from bfit_cad.records import Side
from bfit_cad.text.quantities import Quantity
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.design_files import RecognisedModel

SEAT_SIZE = Code("seat-size")

# Our own figure: more than a seat is ever modelled off its nominal size, and less than the wall of any sleeve.
_MAX_SIZE_ERROR_MM = 1.0


def without_classless_seats(position: FittedPosition) -> FittedPosition:
    """Return the position without the faces and dimensions of a seat that gets no class, such as a printed one."""
    for seat in (position.fit.shaft, position.fit.housing):
        if not seat.is_seat:
            position = replace(
                position,
                entry=position.entry.model_copy(update={f"{seat.side}_seat": False}),
                seats={side: each for side, each in position.seats.items() if side != seat.side},
                targets=tuple(target for target in position.targets if target.side != seat.side),
            )
    return position


def without_wrong_sized_seats(position: FittedPosition) -> FittedPosition:
    """Return the position without the modelled seats that its fit is not for, and with a warning on each.

    A bearing on a sleeve is often modelled without it. The sleeve's fit must not go on a face of another size.
    """
    for side, seat in position.seats.items():
        nominal_mm = position.fit.seat(side).size_mm
        if abs(seat.diameter_mm - nominal_mm) > _MAX_SIZE_ERROR_MM:
            message = SEAT_SIZE.message(
                side=side_words(side),
                part=seat.body,
                modelled=Quantity(seat.diameter_mm, "mm"),
                nominal=Quantity(nominal_mm, "mm"),
            )
            warning = SEAT_SIZE.finding("warn", message, SEAT_SIZE.remedy(), side=side)
            position = _without_seat(position, side).with_findings([warning])
    return position


def _without_seat(position: FittedPosition, dropped: Side) -> FittedPosition:
    """Take the seat's faces away. Its dimensions on drawings stay."""
    seats = {side: seat for side, seat in position.seats.items() if side != dropped}
    targets = tuple(target for target in position.targets if target.dimension or target.side != dropped)
    return replace(position, seats=seats, targets=targets)


def with_seat_shapes_checked(position: FittedPosition) -> FittedPosition:
    """Return the position with the findings on the width, shoulders and fillets of its modelled seats."""
    from bfit_cad.seats.checks.abutment import check_seat_shape

    findings: list[Finding] = []
    for seat in position.seats.values():
        findings += check_seat_shape(seat, position.fit)
    return position.with_findings(findings)


def check_shafts(positions: Sequence[FittedPosition], model: RecognisedModel | None) -> list[Finding]:
    """Check the bearings of each shaft together: for instance, that one of them can float."""
    from bfit_cad.seats.checks.arrangement import check_arrangement
    from bfit_cad.seats.checks.shafts import ShaftBearing

    bearings = []
    for position in positions:
        role = position.duty.get("position")  # locating or floating, if the user says
        shaft_seat = position.seats.get("shaft")
        thrust = position.placed.thrust_direction if position.placed else None
        bearings.append(ShaftBearing(position.fit, role, shaft_seat, position.centre_mm, position.entry.shaft, thrust))
    if model is None:
        return list(check_arrangement(bearings, None))
    listed = {id(position.placed) for position in positions}
    unlisted = [placed for placed in (*model.seats.bearings, *model.seats.doubtful) if id(placed) not in listed]
    unlisted_seats = [placed.shaft_seat for placed in unlisted if placed.shaft_seat]
    return list(check_arrangement(bearings, model.cad.geometry, unlisted_seats))
