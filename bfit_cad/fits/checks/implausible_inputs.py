"""Warns of a load, rating or speed that is too small to believe, and names the thousandfold one that may be meant.

There are two ways to lose a factor of a thousand: to type 12.000 for twelve thousand, and to type kN for N.
"""

from collections.abc import Iterator

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.inputs.case import DesignCase
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.text.measures import MaybeThousands
from bfit_cad.text.quantities import Quantity

MAYBE_THOUSANDS = Code("maybe-thousands")
MAYBE_KILONEWTONS = Code("maybe-kilonewtons")

# Our own figures, for a value typed like 12.000. Above them, a thousand times the value is beyond belief instead.
_LEAST_LIKELY_LOAD_PER_RATING = 0.01
_LEAST_LIKELY_SPEED_RPM = 100
_LEAST_LIKELY_LOAD_N = 1000  # where no rating is known: any load in newtons that is typed so

_NEGLIGIBLE_LOAD_PER_RATING = 0.0005
"""Our own figure. That is 7 N on a 6205, a few times its own weight; read as kN, it is a load that it could carry."""

_LOW_RATING_MPA = 10
"""Our own figure. Where C is not known, this times the bearing's section stands in for a low one."""

_LEAST_LIKELY_RATING_MPA = 0.5
"""Our own figure, on the bearing's section. The catalogue's ratings lie above it in N, and below it in kN."""


def implausible_input_findings(case: DesignCase) -> list[Finding]:
    """Return the warnings. One cause gets one finding, so a doubtful separator goes before a doubtful unit."""
    of_load = list(_separator_findings(case)) or list(_load_unit_findings(case))
    return [*of_load, *_rating_unit_findings(case)]


def _separator_findings(case: DesignCase) -> Iterator[Finding]:
    """Warn of each small load or speed whose point may have marked thousands."""
    duty, rating_n = case.duty, case.bearing.dynamic_rating_n
    least_load_n = _LEAST_LIKELY_LOAD_PER_RATING * rating_n if rating_n else _LEAST_LIKELY_LOAD_N
    inputs = (
        ("radial", duty.radial_load_n, "N", least_load_n),
        ("axial", duty.axial_load_n, "N", least_load_n),
        ("equivalent", duty.equivalent_load_n, "N", least_load_n),
        ("speed", duty.speed_rpm, "rpm", _LEAST_LIKELY_SPEED_RPM),
    )
    for variant, value, unit, least_likely in inputs:
        if isinstance(value, MaybeThousands) and value < least_likely:
            # One decimal, since 1.234 would read two ways again.
            as_read, other = Quantity(float(value), unit, 1), Quantity(1000 * value, unit, 0)
            message = MAYBE_THOUSANDS.message(variant, as_read=as_read, other=other)
            remedy = MAYBE_THOUSANDS.remedy(as_read=as_read, other=other)
            yield MAYBE_THOUSANDS.finding("warn", message, remedy, value=value, unit=unit)


def _load_unit_findings(case: DesignCase) -> Iterator[Finding]:
    """Warn if even the greatest load is next to nothing. A small one beside a real one is common, and 0 is meant."""
    duty, bearing = case.duty, case.bearing
    load_n = max(duty.radial_load_n or 0, duty.axial_load_n or 0, duty.equivalent_load_n or 0)
    rating_n = bearing.dynamic_rating_n
    if rating_n is None or _is_implausible_rating(rating_n, bearing):
        rating_n = _LOW_RATING_MPA * _section_mm2(bearing)
    if 0 < load_n < _NEGLIGIBLE_LOAD_PER_RATING * rating_n:
        yield _maybe_kilonewtons("load", "load", load_n)


def _rating_unit_findings(case: DesignCase) -> Iterator[Finding]:
    """Warn of each rating that may have been copied as catalogues print it, in kN."""
    ratings_n = {"dynamic_rating": case.duty.dynamic_rating_n, "static_rating": case.duty.static_rating_n}
    for variant, rating_n in ratings_n.items():
        if rating_n and _is_implausible_rating(rating_n, case.bearing):
            yield _maybe_kilonewtons(variant, "rating", rating_n)


def _maybe_kilonewtons(message_variant: str, remedy_variant: str, force_n: float) -> Finding:
    as_read, other = Quantity(force_n, "N", 2), Quantity(1000 * force_n, "N", 0)
    message = MAYBE_KILONEWTONS.message(message_variant, as_read=as_read)
    remedy = MAYBE_KILONEWTONS.remedy(remedy_variant, other=other)
    return MAYBE_KILONEWTONS.finding("warn", message, remedy, value=force_n, unit="N")


def _is_implausible_rating(rating_n: float, bearing: Bearing) -> bool:
    return rating_n < _LEAST_LIKELY_RATING_MPA * _section_mm2(bearing)


def _section_mm2(bearing: Bearing) -> float:
    """Return the pitch diameter times the room for a rolling element. Ratings grow roughly in step with it."""
    pitch_mm, height_mm = (bearing.d_mm + bearing.D_mm) / 2, (bearing.D_mm - bearing.d_mm) / 2
    return pitch_mm * min(bearing.B_mm, height_mm)
