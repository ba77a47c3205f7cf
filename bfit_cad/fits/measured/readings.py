"""What was measured on one seat and its ring, and what the readings show of the seat's form."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.fits.inputs.case import DesignCase
from bfit_cad.fits.inputs.duty import seat_duty
from bfit_cad.records import Side
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.text.gauge_readings import GaugeReading, read_gauge_readings
from bfit_cad.text.units import MM_PER_INCH

SEAT_KEY: dict[Side, str] = {"shaft": "shaft_measured_mm", "housing": "housing_measured_mm"}
RING_KEY: dict[Side, str] = {"shaft": "bore_measured_mm", "housing": "outside_measured_mm"}

# Both are our own. A reading further from the nominal size is a slip, or is of another diameter.
_MAX_SEAT_DEVIATION = 0.1
_MAX_RING_DEVIATION = 0.01


class SeatReadings(NamedTuple):
    """The readings of a seat and of its ring. Either may have none."""

    size_mm: float
    of_seat: tuple[GaugeReading, ...]
    of_ring: tuple[GaugeReading, ...]

    @property
    def smallest_um(self) -> float:
        """The deviation of the seat's smallest reading."""
        return self._deviation_um(min(each.diameter_mm for each in self.of_seat))

    @property
    def largest_um(self) -> float:
        """The deviation of the seat's largest reading."""
        return self._deviation_um(max(each.diameter_mm for each in self.of_seat))

    @property
    def ring_um(self) -> float:
        """The deviation of the ring's mean diameter. A ring takes its seat's shape, so only the mean counts."""
        return self._deviation_um(fmean(each.diameter_mm for each in self.of_ring))

    @property
    def spread_um(self) -> float | None:
        """The greatest difference between any two readings of the seat. None with fewer than two."""
        return _greatest_difference_um(self.of_seat, lambda _: "")

    @property
    def ovality_um(self) -> float | None:
        """The greatest difference within one cross-section. None if no two readings say that they share one."""
        placed = [each for each in self.of_seat if each.section]
        return _greatest_difference_um(placed, lambda each: each.section)

    @property
    def taper_um(self) -> float | None:
        """The greatest difference along the seat in one direction. None if no two readings say that they share one."""
        placed = [each for each in self.of_seat if each.section]
        return _greatest_difference_um(placed, lambda each: each.direction)

    def _deviation_um(self, diameter_mm: float) -> float:
        """Rounded, so that a reading at its limit is not outside it by a float's last digit."""
        return round(1000 * (diameter_mm - self.size_mm), 3) + 0.0


def seat_readings(case: DesignCase, side: Side) -> SeatReadings | None:
    """Return the readings on that side, or None if there are none."""
    given, size_mm = seat_duty(case.duty, side), case.joints[side].size_mm
    if given.measured is None and given.ring_measured is None:
        return None
    return SeatReadings(
        size_mm,
        plausible_readings(SEAT_KEY[side], given.measured, size_mm),
        plausible_ring_readings(RING_KEY[side], given.ring_measured, case.bearing, side),
    )


def plausible_ring_readings(key: str, text: str | None, bearing: Bearing, side: Side) -> tuple[GaugeReading, ...]:
    """Return the readings in that text, refusing any that cannot be of the bearing's ring on that side."""
    ring_mm = bearing.d_mm if side == "shaft" else bearing.D_mm
    return plausible_readings(key, text, ring_mm, _MAX_RING_DEVIATION)


def plausible_readings(
    key: str, text: str | None, size_mm: float, max_deviation: float = _MAX_SEAT_DEVIATION
) -> tuple[GaugeReading, ...]:
    """Return the readings in that text, refusing any that cannot be of a diameter of this size."""
    if text is None:
        return ()
    readings = read_gauge_readings(key, text)
    for reading in readings:
        if abs(reading.diameter_mm - size_mm) <= max_deviation * size_mm:
            continue
        advice = "Give the whole diameter, not its deviation."
        if abs(reading.diameter_mm * MM_PER_INCH - size_mm) <= max_deviation * size_mm:
            advice = f"If it is in inches, write '{reading.diameter_mm:g} in'."
        elif abs(reading.diameter_mm / MM_PER_INCH - size_mm) <= max_deviation * size_mm:
            advice = f"If it is in mm, write '{reading.diameter_mm / MM_PER_INCH:g} mm'."
        elif reading.diameter_mm > size_mm / 2:
            advice = "Check its decimal sign, and that it is of this diameter."
        raise InputError(f"{key} has {reading.diameter_mm:g} mm, but the nominal size is {size_mm:g} mm. {advice}")
    return readings


def _greatest_difference_um(readings: Sequence[GaugeReading], group_of: Callable[[GaugeReading], str]) -> float | None:
    groups = defaultdict(list)
    for reading in readings:
        groups[group_of(reading)].append(reading.diameter_mm)
    differences_mm = [max(group) - min(group) for group in groups.values() if len(group) > 1]
    if not differences_mm:
        return None
    return round(1000 * max(differences_mm), 3)
