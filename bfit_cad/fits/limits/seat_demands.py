"""The checks of a seat that are a plain yes or no, since they compare its class with the table's or the shop's."""

from typing import NamedTuple

from bfit_cad.findings.finding import Verdict
from bfit_cad.fits.limits.interference_limits import InterferenceLimits, SeatCheck
from bfit_cad.fits.rules.tolerance_zones import ToleranceZone
from bfit_cad.standards.iso286 import it_um

FAILING_RATIO = 2
"""A seat warns beyond what the tables give, and fails at this many times as much. Our own figure."""

_USUAL_GRADE = {"shaft": 6, "housing": 7}
"""The IT grades of bearing seats in general machinery, by the shop note. A motor's are one grade finer."""


class AgainstTable(NamedTuple):
    """A figure of the seat, the most that the tables give for it, and the class that has that."""

    value_um: float
    limit_um: float
    table_zone: ToleranceZone

    @property
    def verdict(self) -> Verdict:
        """Warn beyond the limit, and fail from twice the limit."""
        if self.value_um <= self.limit_um:
            return "pass"
        return "fail" if self.value_um >= FAILING_RATIO * self.limit_um else "warn"


def missed_demands(limits: InterferenceLimits, zone: ToleranceZone) -> dict[SeatCheck, Verdict]:
    """Return the verdict of each of these checks that the zone does not pass. One cause gives one entry."""
    if not limits.calculated and not limits.case.has_seat(limits.side):
        return {}
    if limits.calculated and not limits.table.makers:
        missed = _too_loose(limits, zone)
    else:  # with no interference to judge it by, the zone is held against the table's
        missed = _too_far(limits, zone)
    if not missed and not limits.table.makers and _is_too_wide(limits, zone):
        missed[SeatCheck.WIDE_TOLERANCE] = "warn"
    if limits.is_split_housing and limits.split_housing_fault(zone):
        missed[SeatCheck.SPLIT_HOUSING] = "fail"
    finest_grade = limits.case.duty.finest_grade
    if finest_grade and zone.tolerance_um < it_um(limits.joint.size_mm, finest_grade):
        missed[SeatCheck.SHOP_GRADE] = "warn"
    return missed


def play(limits: InterferenceLimits, zone: ToleranceZone) -> AgainstTable:
    """Return the mean play at 20 °C, against that of the loosest class which the tables give such a seat."""
    loosest = _loosest(limits, (*limits.table.zones, *limits.table.other_zones))
    return AgainstTable(-limits.interference(zone).mean, -limits.interference(loosest).mean, loosest)


def is_free_washer(limits: InterferenceLimits) -> bool:
    """Whether this is a thrust bearing's housing washer, which may have play if another bearing guides the shaft."""
    case = limits.case
    return limits.side == "housing" and case.bearing.properties.thrust and case.load.axial_only


def warm_play(limits: InterferenceLimits, zone: ToleranceZone) -> AgainstTable:
    """Return the mean play in a warm housing, against the most that the table's class ever has in steel."""
    table_zone = limits.table.zones[0]
    play_um = limits.joint.thermal_loss_um - limits.interference(zone).mean
    return AgainstTable(play_um, -limits.interference(table_zone).min, table_zone)


def distance_from_table(limits: InterferenceLimits, zone: ToleranceZone) -> AgainstTable:
    """Return how far the zone reaches beyond the table's class, against that class's own width. Our own measure."""
    table_zone = limits.table.zones[0]
    if zone in limits.table.zones:
        return AgainstTable(0.0, table_zone.tolerance_um, table_zone)
    beyond_um = max(zone.upper_um - table_zone.upper_um, table_zone.lower_um - zone.lower_um)
    return AgainstTable(beyond_um, table_zone.tolerance_um, table_zone)


def usual_grade(limits: InterferenceLimits) -> int:
    """Return the IT grade that such a seat usually has."""
    grade = _USUAL_GRADE[limits.side]
    if limits.case.motor and not limits.is_split_housing:  # the halves of a split housing cannot hold IT6
        return grade - 1
    return grade


def _too_far(limits: InterferenceLimits, zone: ToleranceZone) -> dict[SeatCheck, Verdict]:
    makers = limits.table.makers
    if makers is None:
        verdict = distance_from_table(limits, zone).verdict
    else:
        verdict = makers.verdict(zone, limits.case.worst_case)
    return {} if verdict == "pass" else {SeatCheck.FAR_FROM_TABLE: verdict}


def _too_loose(limits: InterferenceLimits, zone: ToleranceZone) -> dict[SeatCheck, Verdict]:
    """Return the gravest way in which the seat is too loose, apart from the creep formula."""
    if limits.case.is_bonded(limits.side):  # the compound fills the gap, and has checks of its own
        return {}
    fit = limits.interference(zone)
    if limits.transition_fit_will_do and fit.max <= limits.joint.service_loss_um:
        # Even the tightest assembly runs loose. That is no failure if it takes an assumed temperature to make it so.
        duty = limits.case.duty
        temperature_is_assumed = duty.temperature_max_c is None and not duty.temperature_rise_c
        return {SeatCheck.CREEP: "warn" if temperature_is_assumed and fit.max > 0 else "fail"}
    if zone not in limits.table.zones:
        verdict = play(limits, zone).verdict if fit.mean < 0 else "pass"
        if verdict != "pass":
            return {SeatCheck.PLAY: "warn" if is_free_washer(limits) else verdict}
        if _grips_less_than_table(limits, zone):
            return {SeatCheck.GRIP: "warn"}
    if _opens_when_warm(limits) and warm_play(limits, zone).verdict != "pass":
        return {SeatCheck.WARM_PLAY: "warn"}
    return {}


def _grips_less_than_table(limits: InterferenceLimits, zone: ToleranceZone) -> bool:
    """Whether a loaded ring is looser than the table has it, where the table knows better than the creep formula.

    No source has a loss to load for an outer ring, and limits that a table prints in µm are for that very ring.
    """
    formula_decides = limits.side == "shaft" and limits.table.zones[0].iso
    if formula_decides or not limits.needs_interference:
        return False
    # Within one standard deviation, a class counts as being as tight as the table's.
    fit = limits.interference(zone)
    return fit.mean + fit.sigma < limits.interference(_loosest(limits, limits.table.zones)).mean


def _opens_when_warm(limits: InterferenceLimits) -> bool:
    """Whether this is a light-alloy housing that grows away from a ring under a stationary load."""
    if limits.side != "housing" or limits.joint.body.material.family != "light_alloy":
        return False
    return limits.case.load.on_ring("housing") == "stationary" and limits.joint.thermal_loss_um > 0


def _is_too_wide(limits: InterferenceLimits, zone: ToleranceZone) -> bool:
    """Whether the tolerance is wider than the table's, than such a seat usually has, and than the shop must make it."""
    if any(zone.tolerance_um <= table_zone.tolerance_um for table_zone in limits.table.zones):
        return False
    grade = max(usual_grade(limits), limits.case.duty.finest_grade or 0)
    return zone.tolerance_um > it_um(limits.joint.size_mm, grade)


def _loosest(limits: InterferenceLimits, zones: tuple[ToleranceZone, ...]) -> ToleranceZone:
    smallest_shaft_or_largest_bore = min if limits.side == "shaft" else max
    return smallest_shaft_or_largest_bore(zones, key=lambda zone: zone.middle_um)
