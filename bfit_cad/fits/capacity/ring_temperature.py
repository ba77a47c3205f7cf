"""The temperature up to which the rings keep their size. Above it they grow for good, and the fits change."""

from math import inf
from typing import Any

from bfit_cad.findings.finding import Finding, Verdict
from bfit_cad.findings.register import Code
from bfit_cad.fits.inputs.case import DesignCase
from bfit_cad.records import Record
from bfit_cad.standards.bearings.bearing_types import BearingTypeName, rows_of_type
from bfit_cad.text.phrases import Phrase, joined, say
from bfit_cad.text.quantities import Quantity

RING_TEMPERATURE = Code("ring-temperature")


class RingTemperatureRow(Record):
    """A row of ring_temperatures.csv. `other_makers_c` is filled where another maker's standard rings stand more."""

    type: BearingTypeName
    bore_upto_mm: float = inf
    outside_upto_mm: float = inf
    limit_c: float | None = None
    other_makers_c: float | None = None
    source: str = ""


class StabilisationRow(Record):
    """A row of stabilisation.csv: the temperature for which a suffix says that the rings are stabilised."""

    suffix: str
    limit_c: float
    source: str = ""


def ring_temperature_finding(case: DesignCase) -> Finding | None:
    """Judge the highest temperature, if the user stated one or a rise from which it follows."""
    duty, hottest_c = case.duty, case.temperatures.hottest_c
    suffixes = sorted(case.tables.rows("stabilisation.csv", StabilisationRow), key=lambda row: row.limit_c)
    lowest_limit_c = suffixes[0].limit_c  # no rings are stabilised for less
    if duty.temperature_max_c is None and hottest_c <= lowest_limit_c:
        return None

    for row in suffixes:
        if row.suffix == case.bearing.stabilisation:
            rings = RING_TEMPERATURE.message("stabilised", suffix=row.suffix, limit=Quantity(row.limit_c, "°C"))
            return _judged(case, rings, row.limit_c, row.source, suffixes)

    by_type = _judged_by_type(case, suffixes)
    if by_type:
        return by_type

    # There is no figure for this type, or none for its suffix.
    if hottest_c <= lowest_limit_c:
        return None
    message = RING_TEMPERATURE.message("no_figure", hottest=Quantity(hottest_c, "°C", 1))
    return RING_TEMPERATURE.finding("not_checked", message, _remedy(hottest_c, suffixes))


def _judged_by_type(case: DesignCase, suffixes: list[StabilisationRow]) -> Finding | None:
    """Judge by the standard rings of the type. None if it has no figure, or an unknown suffix may allow more."""
    standard, hottest_c = _standard_rings(case), case.temperatures.hottest_c
    if standard is None or standard.limit_c is None:
        return None
    rings = RING_TEMPERATURE.message("standard", limit=Quantity(standard.limit_c, "°C"))
    if standard.other_makers_c and standard.limit_c < hottest_c <= standard.other_makers_c:
        some_allow_more = RING_TEMPERATURE.message("some_more", limit=Quantity(standard.other_makers_c, "°C"))
        rings = joined([rings, some_allow_more])
        return _judged(case, rings, standard.limit_c, standard.source, suffixes, on_a_miss="warn")
    if hottest_c > standard.limit_c and case.bearing.stabilisation is not None:
        return None
    lowest_limit_c = suffixes[0].limit_c
    if lowest_limit_c < hottest_c <= standard.limit_c:
        rings = joined([rings, RING_TEMPERATURE.message("some_less", limit=Quantity(lowest_limit_c, "°C"))])
    return _judged(case, rings, standard.limit_c, standard.source, suffixes)


def _standard_rings(case: DesignCase) -> RingTemperatureRow | None:
    bearing = case.bearing
    for row in rows_of_type("ring_temperatures.csv", RingTemperatureRow, bearing.properties, case.tables):
        if bearing.d_mm <= row.bore_upto_mm and bearing.D_mm <= row.outside_upto_mm:
            return row
    return None


def _judged(
    case: DesignCase,
    rings: Phrase,
    limit_c: float,
    source: str,
    suffixes: list[StabilisationRow],
    on_a_miss: Verdict = "fail",
) -> Finding:
    """Return the finding for rings with that limit. `rings` is the sentence that states it."""
    hottest_c = case.temperatures.hottest_c
    hottest = Quantity(hottest_c, "°C", 1)
    figures: dict[str, Any] = {
        "value": hottest_c,
        "limit": limit_c,
        "unit": "°C",
        "source": source or say("fit_selection.own_tables"),
    }
    if hottest_c <= limit_c:
        message = joined([RING_TEMPERATURE.message("holds", hottest=hottest), rings, RING_TEMPERATURE.message("rest")])
        return RING_TEMPERATURE.finding("pass", message, **figures)
    message = joined([RING_TEMPERATURE.message("misses", hottest=hottest), rings])
    return RING_TEMPERATURE.finding(on_a_miss, message, _remedy(hottest_c, suffixes), **figures)


def _remedy(hottest_c: float, suffixes: list[StabilisationRow]) -> Phrase:
    """Name the lowest stabilisation that is enough."""
    for row in suffixes:
        if hottest_c <= row.limit_c:
            return RING_TEMPERATURE.remedy("suffix", suffix=row.suffix, limit=Quantity(row.limit_c, "°C"))
    return RING_TEMPERATURE.remedy("ask_maker")
