"""One bearing in its surroundings, with every input settled: given, derived or assumed."""

from collections.abc import Mapping
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.fits.inputs.absent_seats import without_absent_seats
from bfit_cad.fits.inputs.duty import Duty, RingName
from bfit_cad.fits.inputs.identify import IdentifiedBearing, identify_bearing
from bfit_cad.fits.inputs.liner import read_liner, with_liner
from bfit_cad.fits.inputs.loads import OTHER_RING, RING_ON, BearingLoad, read_load
from bfit_cad.fits.inputs.matched_sets import is_opposed_set, static_rating_of_set_n
from bfit_cad.fits.inputs.printed_seats import PrintedSeat, as_printed, printed_seats
from bfit_cad.fits.inputs.ring_locks import RingLock, read_ring_locks
from bfit_cad.fits.inputs.rings import RingEstimates, estimate_rings, has_seat, is_calculated, read_rings
from bfit_cad.fits.inputs.seat_bodies import expands_unlike_ring, read_seat_body
from bfit_cad.fits.inputs.temperatures import Temperatures, read_temperatures
from bfit_cad.fits.mechanics.joint import RingJoint, ServiceConditions
from bfit_cad.fits.mechanics.lined_housing import LinedHousing
from bfit_cad.fits.rules.fit_families import fit_family
from bfit_cad.fits.rules.rule_sets import RuleSet, rule_set
from bfit_cad.fits.rules.settings import Settings, load_defaults
from bfit_cad.records import SIDES, Side
from bfit_cad.standards.bearings.bearing import Bearing, ClearanceGroup
from bfit_cad.standards.tables import Tables
from bfit_cad.text.phrases import say

_MIN_CLEARANCE_RANGE_UM = 1
"""Our own figure. Two clearances that are closer than this were typed in mm, or are one value typed twice."""


class DesignCase(NamedTuple):
    """What the calculation starts from. It holds no class for either seat, so any pair can be tried on it."""

    named: str | Bearing | None
    """The bearing as the caller named it, so that the case can be read again with another duty."""
    bearing: Bearing
    duty: Duty
    tables: Tables
    defaults: Settings
    rules: RuleSet
    load: BearingLoad
    temperatures: Temperatures
    ring_estimates: RingEstimates
    joints: dict[Side, RingJoint]
    adjusted_ring: RingName | None
    """The ring that is moved to set the bearing, if it is set on assembly."""
    own_clearance_um: tuple[float, float] | None
    """The minimum and maximum radial clearance of the new bearing, if the user gave them."""
    type_assumed: bool
    bearing_assumptions: tuple[str, ...]
    """Sentences on how the bearing differs from the one that was named."""
    locks: Mapping[Side, RingLock] = {}
    liner: LinedHousing | None = None
    """With a liner, the housing's joint has one cylinder that stands for both."""
    printed: Mapping[Side, PrintedSeat] = {}
    unused_classes: Mapping[Side, str] = {}
    """The classes that were given for seats which the bearing does not have."""

    def has_seat(self, side: Side) -> bool:
        """Whether there is a cylindrical seat to tolerance on that side."""
        return has_seat(self.bearing, side, self.duty, self.tables) and not self.is_as_printed(side)

    def is_as_printed(self, side: Side) -> bool:
        """Whether the seat is used as it comes off a 3D printer, which holds no tolerance class."""
        return side in self.printed and not self.printed[side].is_machined

    def is_bonded(self, side: Side) -> bool:
        """Whether a retaining compound of known strength holds the ring."""
        return side in self.locks and self.locks[side].bonds

    @property
    def on_sleeve(self) -> bool:
        """Whether the bearing has a tapered bore, and a sleeve between that and the shaft."""
        return self.bearing.tapered_bore and self.has_seat("shaft")

    @property
    def worst_case(self) -> bool:
        """Whether a miss at the tolerance extremes is a failure."""
        return bool(self.duty.worst_case)

    @property
    def motor(self) -> bool:
        """Whether the tables for electric motors apply. CM is the clearance group made for them."""
        if self.duty.motor is None:
            return self.bearing.clearance == "CM"
        return self.duty.motor

    @property
    def must_float(self) -> bool:
        """Whether a ring has to slide on its seat as the shaft grows."""
        if self.duty.position != "floating" or not self.has_seat("housing"):
            return False
        return not self.bearing.slides_inside and not self.bearing.properties.thrust

    @property
    def sliding_side(self) -> Side:
        """The seat on which a floating bearing slides: that with the stationary load, or else the housing."""
        if self.load.on_ring("shaft") == "stationary":
            return "shaft"
        return "housing"

    @property
    def hoop_limit_mpa(self) -> float:
        """The hoop stress that a ring may carry."""
        return self.duty.hoop_stress_limit_mpa or self.rules.settings.numbers["hoop_stress_limit"]

    @property
    def fits_decide_clearance(self) -> bool:
        """Whether the bearing has a radial clearance that follows from its fits, and so can be checked."""
        properties = self.bearing.properties
        if properties.thrust or properties.set_on_assembly:
            return False
        family = fit_family(self.bearing, "shaft", self.tables, on_sleeve=False)
        if family and family.covers_clearance and self.own_clearance_um is None:
            return False
        return is_calculated(self.bearing, "shaft") and not self.is_as_printed("shaft")

    @property
    def clearance_group(self) -> ClearanceGroup | None:
        """The group to calculate with: CN unless another is stated, and None if the user gave the figures."""
        if self.own_clearance_um:
            return None
        return self.bearing.clearance or "CN"


def read_case(named: str | Bearing | None, duty: Duty, tables: Tables) -> DesignCase:
    """Return the design case, refusing by name any input that contradicts another."""
    defaults = tables.derived(load_defaults)
    rules = rule_set(duty.rules or defaults.names["rules"], tables)
    identified = _with_ordered_clearance(identify_bearing(named, duty, tables), duty)
    bearing = identified.bearing
    duty, unused_classes = without_absent_seats(bearing, duty, tables)
    load = read_load(bearing, duty, rules.settings, tables)

    ring_estimates = estimate_rings(bearing, tables)
    rings = read_rings(bearing, duty, ring_estimates, tables)
    bodies = {side: read_seat_body(rings[side], bearing.set_width_mm, duty, defaults, tables) for side in SIDES}
    printed = printed_seats(duty, tables)
    for side, seat in printed.items():
        if not seat.is_machined:
            bodies[side] = as_printed(bodies[side], rings[side])
    unlike_materials = any(expands_unlike_ring(bodies[side], rings[side], defaults) for side in SIDES)
    temperatures = read_temperatures(duty, defaults, unlike_materials=unlike_materials)
    materials = {side: bodies[side].material for side in SIDES}
    liner = read_liner(bodies["housing"], duty, tables)
    if liner:
        bodies["housing"], materials["housing"] = with_liner(bodies["housing"], liner), liner.liner.material

    joints = {}
    standing = _service_conditions(bearing, load, temperatures, rules.settings)
    for side in SIDES:
        service = standing
        if duty.speed_rpm and load.turning_ring == RING_ON[side]:
            service = standing._replace(speed_rpm=duty.speed_rpm)
        joints[side] = RingJoint(rings[side], bodies[side], service)

    return DesignCase(
        named=named,
        bearing=bearing,
        duty=duty,
        tables=tables,
        defaults=defaults,
        rules=rules,
        load=load,
        temperatures=temperatures,
        ring_estimates=ring_estimates,
        joints=joints,
        adjusted_ring=_adjusted_ring(bearing, duty, load),
        own_clearance_um=_own_clearance_um(duty),
        type_assumed=identified.type_assumed,
        bearing_assumptions=tuple(identified.assumptions),
        locks=read_ring_locks(duty, materials, tables),
        liner=liner,
        printed=printed,
        unused_classes=unused_classes,
    )


def with_inputs(case: DesignCase, changes: Mapping[str, object]) -> DesignCase:
    """Return the case with those keys of its duty changed. None takes an input away."""
    return read_case(case.named, case.duty.model_copy(update=changes), case.tables)


def heavy_formula_above_n(bearing: Bearing, rule_settings: Settings) -> float:
    """Return the radial load above which the heavy-load formula applies. With no C0 it is 0: that is the safe side."""
    return rule_settings.numbers["heavy_formula_above"] * (static_rating_of_set_n(bearing) or 0)


def _with_ordered_clearance(identified: IdentifiedBearing, duty: Duty) -> IdentifiedBearing:
    """Return the bearing with the group that is ordered in place of its designation's, and a sentence saying so."""
    bearing, group = identified.bearing, duty.ordered_clearance
    if group in (None, bearing.clearance) or bearing.properties.set_on_assembly or bearing.properties.thrust:
        return identified
    sentence = say("fit_checks.ordered_clearance", designation=bearing.designation, group=str(group))
    ordered = bearing.model_copy(update={"clearance": group})
    return identified._replace(bearing=ordered, assumptions=(*identified.assumptions, sentence))


def _service_conditions(
    bearing: Bearing, load: BearingLoad, temperatures: Temperatures, rule_settings: Settings
) -> ServiceConditions:
    """Return what a ring that stands still meets in service."""
    radial_n = 0.0
    if load.radial_n and not load.axial_only:
        radial_n = load.radial_n
    return ServiceConditions(
        radial_n=radial_n,
        heavy_formula_applies=radial_n > heavy_formula_above_n(bearing, rule_settings),
        speed_rpm=0.0,
        coldest_c=temperatures.coldest_c,
        hottest_c=temperatures.hottest_c,
        rise_c=temperatures.rise_c,
    )


def _adjusted_ring(bearing: Bearing, duty: Duty, load: BearingLoad) -> RingName | None:
    """A bearing that is set on assembly is set by the ring under the stationary load, unless the user says more."""
    if not bearing.properties.set_on_assembly:
        return None
    if is_opposed_set(bearing):  # its faces are ground to set it, so no ring needs to move
        return duty.adjusted_ring
    if duty.adjusted_ring or duty.position or load.rotating_on == "indeterminate":
        return duty.adjusted_ring
    return OTHER_RING[load.rotating_on]


def _own_clearance_um(duty: Duty) -> tuple[float, float] | None:
    min_um, max_um = duty.clearance_min_um, duty.clearance_max_um
    if min_um is None and max_um is None:
        return None
    if min_um is None or max_um is None or max_um - min_um < _MIN_CLEARANCE_RANGE_UM:
        raise InputError("Give both clearance_min_um and clearance_max_um, the second at least 1 µm above the first.")
    return min_um, max_um
