"""The findings on measured parts: one for each seat, one for each ring, and one for the clearance."""

from collections.abc import Sequence

from bfit_cad.findings.finding import Finding, Verdict
from bfit_cad.findings.register import Code
from bfit_cad.fits.checks.limit_findings import figure_fields, limit_fields, outcome_variant
from bfit_cad.fits.choices import ring_words, side_words
from bfit_cad.fits.limits.bearing_evaluation import CLEARANCE_KEY, BearingEvaluation, SeatZone
from bfit_cad.fits.limits.interference_limits import SeatCheck
from bfit_cad.fits.measured.decision import SeatJudgement, SeatOutcome
from bfit_cad.fits.measured.readings import SeatReadings
from bfit_cad.fits.measured.ways_out import diameter, limits_of_size
from bfit_cad.fits.result import WayOut
from bfit_cad.fits.selection.design import FitDesign
from bfit_cad.fits.selection.reasons import check_name
from bfit_cad.fits.selection.seat_choice import ChosenSeat
from bfit_cad.text.phrases import Phrase, joined, listed, say
from bfit_cad.text.quantities import Quantity, Series, quantity_range

MEASURED_SEAT = Code("measured-seat")
MEASURED_RING = Code("measured-ring")
MEASURED_CLEARANCE = Code("measured-clearance")


def seat_finding(judged: SeatJudgement, as_measured: SeatZone, ways: Sequence[WayOut]) -> Finding:
    """Return the decision on one seat, with its reasons."""
    seat, readings = judged.seat, judged.readings
    opening = MEASURED_SEAT.message(judged.outcome.value, side=side_words(seat.side))
    size = size_sentence(readings, limits_of_size(seat), seat.zone.label, seat.zone.lower_um, seat.zone.upper_um)
    form = form_sentence(readings, judged.allowed_spread_um)
    message = joined([opening, size, form, _fit_sentence(as_measured), _calculation_sentence(judged, as_measured)])

    # The reading that is furthest outside, or nearest to a limit.
    nearer_lower = readings.smallest_um - seat.zone.lower_um < seat.zone.upper_um - readings.largest_um
    value_um = readings.smallest_um if nearer_lower else readings.largest_um
    limit_um = seat.zone.lower_um if nearer_lower else seat.zone.upper_um
    figures = {}
    if bool(judged.too_loose_um or judged.too_tight_um) != (judged.verdict == "pass"):  # else they would mislead
        figures = dict(figure_fields(value_um, limit_um, "µm"))
    basis = (readings.smallest_um, readings.largest_um)
    return MEASURED_SEAT.finding(judged.verdict, message, _remedy(judged, ways), side=seat.side, basis=basis, **figures)


def no_limits_finding(seat: ChosenSeat, readings: SeatReadings) -> Finding:
    """Return the finding on readings of a seat that has no limits: a printed one, or one that the bearing lacks."""
    size, measured = Quantity(readings.size_mm, "mm"), measured_size(readings)
    if seat.case.is_as_printed(seat.side):
        message = MEASURED_SEAT.message("no_limits", side=side_words(seat.side), measured=measured, size=size)
    else:
        message = MEASURED_SEAT.message("no_seat", side=side_words(seat.side), measured=measured)
    return MEASURED_SEAT.finding("not_checked", message, side=seat.side)


def ring_finding(seat: ChosenSeat, readings: SeatReadings) -> Finding:
    """Return the finding on a measured ring against its own tolerance."""
    ring = ring_words(seat.side)
    if not seat.limits.calculated:
        return MEASURED_RING.finding("not_checked", MEASURED_RING.message("not_used", ring=ring), side=seat.side)
    upper_um, lower_um = seat.joint.ring.deviations_um
    limits = Series(tuple(diameter(readings.size_mm + each_um / 1000) for each_um in (lower_um, upper_um)))
    measured = diameter(readings.size_mm + readings.ring_um / 1000)
    if lower_um <= readings.ring_um <= upper_um:
        message = MEASURED_RING.message("within", ring=ring, measured=measured, limits=limits)
        return MEASURED_RING.finding("pass", message, side=seat.side)
    message = MEASURED_RING.message("outside", ring=ring, measured=measured, limits=limits)
    return MEASURED_RING.finding("warn", message, MEASURED_RING.remedy(), side=seat.side, basis=(readings.ring_um,))


def clearance_finding(design: FitDesign, measured: BearingEvaluation, *, any_too_tight: bool) -> Finding:
    """Return the finding on the clearance with the measured parts. Within their limits, they do as the design does."""
    check, designed = measured.checks[CLEARANCE_KEY], design.evaluation.checks[CLEARANCE_KEY]
    verdict: Verdict = check.verdict
    if not any_too_tight and designed.verdict != "fail" and verdict == "fail":
        verdict = "warn"
    elif not any_too_tight and designed.verdict == "pass" and not check.mean_misses:
        verdict = "pass"
    message = MEASURED_CLEARANCE.message(
        "holds" if verdict == "pass" else outcome_variant(check),
        clearance=quantity_range(check.spread.min, check.spread.max, "µm", 1),
        mean=Quantity(check.spread.mean, "µm", 1),
    )
    if verdict == "pass":
        return MEASURED_CLEARANCE.finding(verdict, message)
    return MEASURED_CLEARANCE.finding(verdict, message, MEASURED_CLEARANCE.remedy(), **limit_fields(check))


def measured_size(readings: SeatReadings) -> Quantity | Series:
    """Return the seat's one reading, or the range of its readings."""
    smallest = diameter(readings.size_mm + readings.smallest_um / 1000)
    largest = diameter(readings.size_mm + readings.largest_um / 1000)
    return smallest if smallest == largest else Series((smallest, largest))


def size_sentence(readings: SeatReadings, limits: Series, zone: str, lower_um: float, upper_um: float) -> Phrase:
    """Say where the readings lie against the limits, whose deviations are `lower_um` and `upper_um`."""
    under_um, over_um = round(lower_um - readings.smallest_um, 3), round(readings.largest_um - upper_um, 3)
    measured = measured_size(readings)
    under, over = Quantity(under_um, "µm", 2), Quantity(over_um, "µm", 2)
    if under_um > 0 and over_um > 0:
        return say("measured.size.both", measured=measured, zone=zone, limits=limits, under=under, over=over)
    if under_um > 0:
        return say("measured.size.under", measured=measured, zone=zone, limits=limits, by=under)
    if over_um > 0:
        return say("measured.size.over", measured=measured, zone=zone, limits=limits, by=over)
    return say("measured.size.within", measured=measured, zone=zone, limits=limits)


def form_sentence(readings: SeatReadings, allowed_um: float | None) -> Phrase | None:
    """Say what several readings show of the form. Taper and ovality are named only where their places tell."""
    if readings.spread_um is None:
        return None
    sentences = []
    spread = Quantity(readings.spread_um, "µm", 1)
    if allowed_um is None:
        sentences.append(say("measured.form.spread", spread=spread))
    else:
        sentences.append(say("measured.form.spread_allowed", spread=spread, allowed=Quantity(allowed_um, "µm", 1)))
    if readings.ovality_um is not None:
        sentences.append(say("measured.form.ovality", ovality=Quantity(readings.ovality_um, "µm", 1)))
    if readings.taper_um is not None:
        sentences.append(say("measured.form.taper", taper=Quantity(readings.taper_um, "µm", 1)))
    if readings.ovality_um is None and readings.taper_um is None and readings.spread_um:
        sentences.append(say("measured.form.unknown"))
    return joined(sentences)


def _fit_sentence(as_measured: SeatZone) -> Phrase | None:
    limits, zone = as_measured
    if not limits.calculated:
        return None
    fit = limits.interference(zone)
    if round(fit.max, 3) < 0:
        return say("measured.fit.play", play=_one_or_range(-fit.max, -fit.min))
    stress = Quantity(limits.joint.ring_stress.stress_mpa(fit.max), "MPa", 0)
    return say("measured.fit.interference", interference=_one_or_range(fit.min, fit.max), stress=stress)


def _one_or_range(low_um: float, high_um: float) -> Quantity | Series:
    if round(low_um, 1) == round(high_um, 1):
        return Quantity(low_um, "µm", 1)
    return quantity_range(low_um, high_um, "µm", 1)


def _calculation_sentence(judged: SeatJudgement, as_measured: SeatZone) -> Phrase:
    limits = as_measured.limits
    if not limits.calculated and list(judged.misses) == [(limits.side, SeatCheck.FAR_FROM_TABLE)]:
        return say("measured.calculation.beyond_makers")
    names = list(dict.fromkeys(check_name(check, side) for side, check in judged.misses))
    if any(finding.verdict in ("warn", "fail") for finding in judged.lock_findings):
        names.append(say("measured.calculation.lock"))
    if names:
        variant = "some_miss" if judged.outcome is SeatOutcome.SOUND else "misses"
        sentences = [say(f"measured.calculation.{variant}", checks=listed(names))]
        if (limits.side, SeatCheck.CREEP) in judged.misses:
            sentences.append(say("measured.calculation.needs", required=Quantity(limits.joint.required_um, "µm", 1)))
        return joined(sentences)
    if judged.calculation == "pass":
        return say("measured.calculation.holds")
    if not limits.calculated:
        return say("measured.calculation.none")
    return say("measured.calculation.open")


def _remedy(judged: SeatJudgement, ways: Sequence[WayOut]) -> Phrase | None:
    if judged.outcome is SeatOutcome.DESIGN_FAILS:
        return MEASURED_SEAT.remedy("design_fails")
    if judged.outcome is SeatOutcome.SOUND_WITH_CARE:
        return MEASURED_SEAT.remedy("pair")
    if judged.outcome is SeatOutcome.SERVES:
        return MEASURED_SEAT.remedy("own_class", key=f"{judged.seat.side}_class")
    if len(ways) < 2:
        return joined([way.text for way in ways]) or None
    return joined([say("measured.way.numbered", number=number, way=way.text) for number, way in enumerate(ways, 1)])
