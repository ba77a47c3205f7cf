"""Calculates the fit of a bearing position from what the user stated and what was measured on the model."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bfit_cad.fits.assumption_lines import topic_line
from bfit_cad.fits.calculate import calculate
from bfit_cad.fits.inputs.duty import parse_duty
from bfit_cad.fits.result import Fit
from bfit_cad.standards.tables import Tables
from bfit_cad.text.phrases import Phrase, joined, say
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition


class _Measurement(NamedTuple):
    """A value from the model, the duty key that it fills, and what the assumptions call it."""

    key: str
    value: float | bool
    label: Phrase


def calculate_fit(position: BearingPosition, tables: Tables, classes: Mapping[str, str]) -> Fit:
    """Return the position's fit, with the tolerance `classes` given by duty key.

    What the user states overrides what was measured, and `classes` override both.
    An InputError gives the cause alone; the caller names the bearing.
    """
    measurements = [each for each in _measurements(position) if each.key not in position.duty]
    duty = parse_duty({**measured_duty(position), **position.duty, **classes})
    bearing = position.entry.designation or position.bearing
    fit = calculate(bearing, duty, tables, name=position.name, assumptions=_assumptions(position, measurements))
    return fit.model_copy(update={"tag": position.tag, "label": position.label})


def measured_duty(position: BearingPosition) -> dict[str, float | bool]:
    """Return what was measured on the model, by duty key."""
    return {each.key: each.value for each in _measurements(position)}


def _measurements(position: BearingPosition) -> list[_Measurement]:
    """Return what the modelled seats tell of the parts' stiffness and of how much of each ring they carry."""
    measurements = []
    shaft = position.seats.get("shaft")
    if shaft and shaft.bore_mm is not None:
        measurements.append(_Measurement("shaft_bore_mm", shaft.bore_mm, say("design.measured.shaft_bore")))

    housing = position.seats.get("housing")
    if housing:
        wall = say("design.measured.housing_wall")
        if housing.wall_mm is not None:
            # From the bearing's outside diameter, since the bore may be modelled off its nominal size.
            outside_mm = round(position.bearing.D_mm + 2 * housing.wall_mm, 2) if housing.wall_mm else 0.0
            measurements.append(_Measurement("housing_outside_mm", outside_mm, wall))
        measurements.append(_Measurement("split_housing", housing.split, wall))

    for side, seat in position.seats.items():
        if seat.supported_width_mm:
            width = say("design.measured.seat_width")
            measurements.append(_Measurement(f"{side}_seat_width_mm", seat.supported_width_mm, width))
    return measurements


def _assumptions(position: BearingPosition, measurements: Sequence[_Measurement]) -> list[str]:
    """Return a sentence for each kind of input that came from the model rather than from the user."""
    assumptions: list[str] = []
    if position.guessed:
        guess = say("design.assumed.from_size", designation=position.bearing.designation)
        assumptions.append(topic_line(say("design.assumed.bearing"), [guess]))
    if position.origin:
        assumptions.append(topic_line(say("design.assumed.bearing"), [position.origin]))
    if measurements:
        labels = dict.fromkeys(each.label for each in measurements)
        assumptions.append(say("design.assumed.measured", quantities=joined(labels, ", ")))
    return assumptions
