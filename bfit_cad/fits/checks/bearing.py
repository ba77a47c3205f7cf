"""The findings on a bearing as a whole: its designation, the direction of its load, and its two fits together."""

from collections.abc import Iterator

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.checks.implausible_inputs import implausible_input_findings
from bfit_cad.fits.checks.limit_findings import limit_fields, outcome_variant, with_figures
from bfit_cad.fits.checks.remedies import Advice
from bfit_cad.fits.choices import ring_words, side_words
from bfit_cad.fits.inputs.case import DesignCase
from bfit_cad.fits.limits.bearing_evaluation import (
    BOTH_RINGS_TIGHT_KEY,
    CLEARANCE_KEY,
    FLOATING_RING_KEY,
    both_rings_are_pressed,
)
from bfit_cad.fits.selection.seat_choice import ChosenSeat
from bfit_cad.text.phrases import listed, say
from bfit_cad.text.quantities import Quantity

SUFFIX_NOT_UNDERSTOOD = Code("suffix-not-understood")
CLASS_NOT_USED = Code("class-not-used")
LOAD_DIRECTION = Code("load-direction")
FLOATING_RING = Code("floating-ring")
BOTH_RINGS_TIGHT = Code("both-rings-tight")


def bearing_findings(advice: Advice) -> Iterator[Finding]:
    """Yield the findings on the whole bearing. Those on its designation and its load are made only on a miss."""
    case, seats, evaluation = advice.design.case, advice.design.seats, advice.design.evaluation
    bearing = case.bearing
    if bearing.unknown_suffixes:
        suffixes = listed(bearing.unknown_suffixes)
        message = SUFFIX_NOT_UNDERSTOOD.message(designation=bearing.designation, suffixes=suffixes)
        yield SUFFIX_NOT_UNDERSTOOD.finding("warn", message, SUFFIX_NOT_UNDERSTOOD.remedy())
    yield from implausible_input_findings(case)
    for side, given_class in case.unused_classes.items():
        unused = say("families.class_not_used", side=side_words(side), zone=given_class)
        message = CLASS_NOT_USED.message(unused=unused)
        yield CLASS_NOT_USED.finding("not_checked", message, CLASS_NOT_USED.remedy(), side=side)
    if case.load.radial_n and bearing.properties.axial_only:
        yield _load_not_carried(case, "radial", case.load.radial_n)
    if case.load.axial_n and bearing.slides_inside:
        yield _load_not_carried(case, "axial", case.load.axial_n)
    if evaluation.sliding_side:
        yield _floating_ring(advice, seats[evaluation.sliding_side])
    is_said_already = FLOATING_RING_KEY in advice.misses or advice.repeats(BOTH_RINGS_TIGHT_KEY, CLEARANCE_KEY)
    if both_rings_are_pressed(*evaluation.seats.values()) and not is_said_already:
        yield _both_rings_tight(advice, seats["shaft"], seats["housing"])


def _load_not_carried(case: DesignCase, direction: str, load_n: float) -> Finding:
    message = LOAD_DIRECTION.message(direction, designation=case.bearing.designation, load=Quantity(load_n, "N", 1))
    return LOAD_DIRECTION.finding("fail", message, LOAD_DIRECTION.remedy(direction))


def _floating_ring(advice: Advice, seat: ChosenSeat) -> Finding:
    """Judge the ring that slides best."""
    check = advice.design.evaluation.checks[FLOATING_RING_KEY]
    opening = FLOATING_RING.message(outcome_variant(check), ring=ring_words(seat.side), zone=seat.zone.label)
    message, otherwise = with_figures(opening, check), FLOATING_RING.remedy()
    return advice.finding(FLOATING_RING, FLOATING_RING_KEY, message, otherwise, side=seat.side, **limit_fields(check))


def _both_rings_tight(advice: Advice, shaft: ChosenSeat, housing: ChosenSeat) -> Finding:
    variant = "needlessly" if BOTH_RINGS_TIGHT_KEY in advice.misses else "as_in_table"
    message = BOTH_RINGS_TIGHT.message(variant, shaft_zone=shaft.zone.label, housing_zone=housing.zone.label)
    return advice.finding(BOTH_RINGS_TIGHT, BOTH_RINGS_TIGHT_KEY, message, BOTH_RINGS_TIGHT.remedy())
