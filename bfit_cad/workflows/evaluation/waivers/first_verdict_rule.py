"""What the first release chose and found for a bearing, as far as it went into the fingerprints of waivers.

That release failed a check whose mean missed, warned if the probable range did, and chose each seat on its own. Users
keep its fingerprints in their job files, so this file must go on giving the same figures. Nothing else may use it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from bfit_cad.findings.finding import WORST_FIRST, Finding, Verdict
from bfit_cad.findings.register import Code
from bfit_cad.fits.explanation.listed_inputs import listed_inputs
from bfit_cad.fits.inputs.case import DesignCase, read_case
from bfit_cad.fits.inputs.duty import Duty, seat_duty
from bfit_cad.fits.inputs.given_zones import given_zone
from bfit_cad.fits.inputs.seat_bodies import expands_unlike_ring
from bfit_cad.fits.limits.catalogue_practice import TableClasses
from bfit_cad.fits.limits.clearance_budget import clearance_budget
from bfit_cad.fits.limits.interference_limits import InterferenceLimits, SeatCheck
from bfit_cad.fits.limits.limit_check import LimitCheck
from bfit_cad.fits.limits.seat_demands import usual_grade
from bfit_cad.fits.result import Fit
from bfit_cad.fits.rules.tolerance_zones import ToleranceZone
from bfit_cad.fits.selection.seat_choice import ChosenSeat
from bfit_cad.fits.selection.table_lookup import TableEntry, look_up, ordinary_entry
from bfit_cad.fits.shop.mounting import heating_limit_c, mounting
from bfit_cad.fits.shop.seat_form import seat_form
from bfit_cad.records import OTHER_SIDE, SIDES, Side
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.catalogue import bearings_of_size
from bfit_cad.standards.iso286 import it_um
from bfit_cad.standards.tables import Tables

_CODE_OF_CHECK = {
    ("shaft", SeatCheck.HOOP_STRESS): "hoop-stress-inner",
    ("housing", SeatCheck.HOOP_STRESS): "hoop-stress-outer",
    ("shaft", SeatCheck.CREEP): "creep",
    ("housing", SeatCheck.CREEP): "creep",
    ("shaft", SeatCheck.STRENGTH): "shaft-strength",
    ("housing", SeatCheck.STRENGTH): "housing-strength",
    ("shaft", SeatCheck.CEILING): "interference-ceiling",
}

_LESSER_CHECKS = frozenset({SeatCheck.CEILING, SeatCheck.SPLIT_HOUSING, SeatCheck.SLIDING})
"""Where no class met every check, these gave way to creep and stress."""

_RING_DIFFERENCE_WITH_SPEED_C = 5
"""Assumed whenever a speed was given."""


class FirstReleaseFit(NamedTuple):
    """The fit with that release's classes and inputs, and its warnings and failures, which have no wording.

    The rules of thumb are listed with their figures whether or not they were missed: no waiver quotes one that was met.
    """

    fit: Fit
    findings: list[Finding]


def as_first_released(fit: Fit, duty: Duty, tables: Tables) -> FirstReleaseFit:
    """Return what the first release made of the bearing and duty of that fit."""
    if duty.speed_rpm and duty.ring_difference_c is None and not duty.hot_shaft:
        duty = duty.model_copy(update={"ring_difference_c": _RING_DIFFERENCE_WITH_SPEED_C})
    case = read_case(_as_first_read(fit.bearing, tables), duty, tables)
    seats = {side: _chosen_seat(case, side) for side in SIDES}

    findings = list(_bearing_findings(case, seats))
    changes: dict[str, object] = {"inputs": listed_inputs(case)}
    for side, seat in seats.items():
        findings += [*_limit_findings(seat), *_rules_of_thumb(seat)]
        zone = seat.zone
        limits = {"class_": zone.name, "iso": zone.iso, "upper_um": zone.upper_um, "lower_um": zone.lower_um}
        changes[side] = fit.seat(side).model_copy(update=limits | {"interference_um": seat.interference.as_range()})
    return FirstReleaseFit(fit.model_copy(update=changes), findings)


def _as_first_read(bearing: Bearing, tables: Tables) -> Bearing:
    """Return the bearing without what that release did not read from a designation."""
    unread: dict[str, object] = {"set_count": 1, "set_arrangement": None, "contact_angle_deg": None}
    if bearing.vibratory:
        unread |= {"vibratory_design": None, "clearance": None}
    # A spindle bearing had the ratings of the plain bearing of its number, since the catalogue had no other.
    for plain in bearings_of_size(tables, bearing.d_mm, bearing.D_mm, bearing.B_mm):
        if plain.catalogue_key == bearing.catalogue_key:
            unread |= {"dynamic_rating_n": plain.dynamic_rating_n, "static_rating_n": plain.static_rating_n}
    return bearing.model_copy(update=unread)


def _chosen_seat(case: DesignCase, side: Side) -> ChosenSeat:
    joint = case.joints[side]
    if case.bearing.properties.has_inner_ring:
        entry = ordinary_entry(case, side)
    else:  # it knew no family but the drawn cups, and gave a turning cup the classes of one that stands still
        entry = look_up(case._replace(load=case.load._replace(rotating_on="inner")), side)
    no_practice = TableClasses(
        zones=(), other_zones=(), covers_load=False, needs_larger_clearance=False, lets_ring_slide=False
    )
    limits = InterferenceLimits(case, joint, no_practice)
    zone = recommended = _recommended_zone(limits, entry)
    given_class = seat_duty(case.duty, side).class_
    if given_class is not None:
        zone = given_zone(side, joint.size_mm, given_class)
    return ChosenSeat(
        case=case,
        side=side,
        joint=joint,
        limits=limits,
        entry=entry,
        recommended=recommended,
        zone=zone,
        given=given_class is not None,
        interference=limits.interference(zone),
    )


def _recommended_zone(limits: InterferenceLimits, entry: TableEntry) -> ToleranceZone:
    """Return the nearest zone that failed no check, or else neither creep nor stress, or else the table's."""
    if not limits.calculated:
        return entry.shop_zone
    zones = _nearest_first(entry.shop_zone, entry.alternatives)
    for worst_case in dict.fromkeys((limits.case.worst_case, False)):
        failures = {zone: _failures(limits, entry, zone, worst_case) for zone in zones}
        for allowed in (frozenset(), _LESSER_CHECKS):
            for zone in zones:
                if allowed.issuperset(failures[zone]):
                    return zone
    return entry.shop_zone


def _nearest_first(start: ToleranceZone, others: tuple[ToleranceZone, ...]) -> list[ToleranceZone]:
    """Return `start`, a table's own limits, and then the classes. Position and width counted alike in the distance."""

    def order(zone: ToleranceZone) -> tuple[bool, float]:
        return zone.iso, abs(zone.middle_um - start.middle_um) + abs(zone.tolerance_um - start.tolerance_um)

    return [start, *sorted(others, key=order)]


def _failures(limits: InterferenceLimits, entry: TableEntry, zone: ToleranceZone, worst_case: bool) -> set[SeatCheck]:
    fit = limits.interference(zone)
    failed = set()
    for check, limit in limits.by_check.items():
        if limit.missed_by(limit.extreme(fit) if worst_case else fit.mean):
            failed.add(check)
    if not worst_case:
        failed -= _excused_checks(limits, entry, zone)
    if _always_runs_loose(limits, zone):
        failed.add(SeatCheck.CREEP)
    if limits.is_split_housing and limits.split_housing_fault(zone):
        failed.add(SeatCheck.SPLIT_HOUSING)
    return failed


def _always_runs_loose(limits: InterferenceLimits, zone: ToleranceZone) -> bool:
    return limits.transition_fit_will_do and limits.interference(zone).max <= limits.joint.service_loss_um


def _excused_checks(limits: InterferenceLimits, entry: TableEntry, zone: ToleranceZone) -> set[SeatCheck]:
    """Return the checks that only warned, since the printed limits of this inch ring miss them too."""
    case, joint, printed = limits.case, limits.joint, entry.catalogue_zone
    if printed is None or limits.interference(zone).mean > limits.interference(printed).mean:
        return set()
    if expands_unlike_ring(joint.body, joint.ring, case.defaults) or joint.spin.hub_stress_mpa > case.hoop_limit_mpa:
        return set()
    if case.duty.hoop_stress_limit_mpa:
        return {SeatCheck.CEILING}
    return {SeatCheck.HOOP_STRESS, SeatCheck.CEILING}


def _verdict(check: LimitCheck) -> Verdict:
    if check.extreme_misses if check.worst_case else check.mean_misses:
        return "fail"
    return "warn" if check.limit.missed_by(check.limit.probable_end(check.spread)) else "pass"


def _missed_limit(code: str, side: Side | None, check: LimitCheck, *, excused: bool = False) -> Iterator[Finding]:
    """Yield the finding of a check, unless it passed."""
    verdict = _verdict(check)
    if verdict == "pass":
        return
    if excused and not check.worst_case:
        verdict = "warn"
    value, limit = round(check.deciding_value, 3), round(check.limit.value, 3)
    yield Code(code).finding(verdict, "", side=side, value=value, limit=limit, unit=check.unit)


def _warning(code: str, side: Side | None, value: float | None = None, limit: float | None = None) -> Finding:
    rounded = None if value is None else round(value, 2)
    return Code(code).finding("warn", "", side=side, value=rounded, limit=limit)


def _limit_findings(seat: ChosenSeat) -> Iterator[Finding]:
    limits, side = seat.limits, seat.side
    excused = _excused_checks(limits, seat.entry, seat.zone)
    for which, check in limits.limit_checks(seat.zone).items():
        if which is not SeatCheck.SLIDING:
            yield from _missed_limit(_CODE_OF_CHECK[side, which], side, check, excused=which in excused)
    if _always_runs_loose(limits, seat.zone):
        yield from _missed_limit("creep", side, limits.creep_check(seat.zone)._replace(worst_case=False))
    elif limits.transition_fit_will_do:
        yield _warning("outer-ring-transition", side)
    if limits.is_split_housing and limits.split_housing_fault(seat.zone):
        yield Code("split-housing").finding("fail", "", side=side)


def _rules_of_thumb(seat: ChosenSeat) -> Iterator[Finding]:
    case, side, joint, zone = seat.case, seat.side, seat.joint, seat.zone
    yield _warning("seat-grade", side, zone.tolerance_um, it_um(joint.size_mm, usual_grade(seat.limits)))
    if case.duty.finest_grade:
        yield _warning("shop-grade", side, zone.tolerance_um, it_um(joint.size_mm, case.duty.finest_grade))
    if not seat.limits.calculated:
        return

    mean_um, defaults = seat.interference.mean, case.defaults.numbers
    yield _warning("press-fit-minimum", side, mean_um, defaults["least_press_fit"])
    yield _warning("transition-fit-limit", side, mean_um, defaults["most_transition_fit"])
    yield _warning("seat-finish", side, joint.body.finish_ra_um, seat_form(seat).roughness_ra_um)
    heating_c = mounting(seat).heating_c
    if heating_c is not None:
        yield _warning("heating-limit", side, heating_c, heating_limit_c(seat))
    if side == "housing" and case.load.on_ring(side) == "rotating":
        yield _warning("outer-ring-load", side)
    if side == "housing" and case.load.on_ring(side) == "stationary":
        play_in_steel_um = -seat.limits.interference(seat.entry.zone).min
        yield _warning("light-alloy-housing", side, joint.thermal_loss_um - mean_um, play_in_steel_um)


def _bearing_findings(case: DesignCase, seats: dict[Side, ChosenSeat]) -> Iterator[Finding]:
    shaft, housing = seats["shaft"], seats["housing"]
    yield _warning("suffix-not-understood", None)
    if shaft.is_tight and housing.is_tight:
        yield _warning("both-rings-tight", None)

    budget = clearance_budget(case, shaft.interference, housing.interference, case.clearance_group)
    if budget:
        yield from _missed_limit("clearance", None, budget.check())
        preloaded_percent = round(100 * budget.preloaded_part_of_range(), 1)
        yield _warning("preload-range", None, preloaded_percent, round(100 * case.defaults.numbers["most_preload"], 1))

    meant_first = [seats[case.sliding_side], seats[OTHER_SIDE[case.sliding_side]]]
    sliding = {seat.side: seat.limits.sliding_check(seat.zone) for seat in meant_first if seat.limits.calculated}
    if case.must_float and sliding:
        freest = max(sliding, key=lambda side: WORST_FIRST.index(_verdict(sliding[side])))
        yield from _missed_limit("floating-ring", freest, sliding[freest])
