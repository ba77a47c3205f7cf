"""What a remedy can try besides the usual classes: tailored limits, another design of the seat, and less load."""

from collections.abc import Iterator
from math import ceil, floor, inf, sqrt
from typing import NamedTuple

from bfit_cad.fits.choices import side_words
from bfit_cad.fits.inputs.case import heavy_formula_above_n
from bfit_cad.fits.inputs.seat_bodies import usual_housing_outside_mm
from bfit_cad.fits.mechanics.distribution import PROBABLE_SIGMAS, sigmas_for_share
from bfit_cad.fits.mechanics.formulas import heavy_load_loss_um, load_loss_um
from bfit_cad.fits.rules.tolerance_zones import ToleranceZone, free_zone
from bfit_cad.fits.selection.seat_choice import ChosenSeat
from bfit_cad.fits.shop.mounting import heating_limit_c, mounting
from bfit_cad.standards.iso286 import it_um
from bfit_cad.standards.materials import material
from bfit_cad.text.phrases import say
from bfit_cad.text.quantities import Quantity

# Tailored limits keep to the grades that the selection tables use for bearing seats.
_FINEST_USUAL_GRADE = 5
_WIDEST_USUAL_GRADE = 7

_MAX_SEAT_RA_UM = 3.2
"""The roughest finish that seat_roughness.csv allows on any seat."""

_MIN_USEFUL_LOAD_RATIO = 0.25
"""To carry less than this share of the load is another design, and no remedy. Our own figure."""


Changes = dict[str, bool | float | str]
"""Keys of the duty, each with its new value."""


class DesignChange(NamedTuple):
    """A change to the shaft, the housing or the bearing, in words and as inputs."""

    description: str
    changes: Changes


def tailored_zones(seat: ChosenSeat) -> Iterator[ToleranceZone]:
    """Yield whole-µm limits in the middle of what the checks allow: the widest that may pass, then the finest usual."""
    limits, ring, shop_grade = seat.limits, seat.joint.ring, seat.case.duty.finest_grade
    window_um = limits.max_um - limits.min_um
    if not 0 < window_um < inf or seat.joint.body.material.creeps:
        return

    # The ring's own tolerance takes part of the window. At the extremes tolerances add, and otherwise their squares.
    if seat.case.worst_case:
        left_for_seat_um = max(0.0, window_um - ring.tolerance_um)
    else:
        # The window need only hold the tolerated shares, which reach less far than the six σ of a tolerance.
        sigmas = max(1.0, sigmas_for_share(min(limits.tolerated.creep, limits.tolerated.stress)))
        six_sigma_um = window_um * PROBABLE_SIGMAS / sigmas
        left_for_seat_um = sqrt(max(0.0, six_sigma_um**2 - ring.tolerance_um**2))
    widest_grade = max(_WIDEST_USUAL_GRADE, shop_grade or 0)
    widest_um = floor(min(left_for_seat_um, it_um(ring.size_mm, widest_grade)))
    finest_um = ceil(it_um(ring.size_mm, shop_grade or _FINEST_USUAL_GRADE))

    mean_interference_um = (limits.min_um + limits.max_um) / 2
    ring_middle_um = sum(ring.deviations_um) / 2
    if seat.side == "shaft":
        seat_middle_um = ring_middle_um + mean_interference_um
    else:
        seat_middle_um = ring_middle_um - mean_interference_um

    # Rounding to a whole µm can push the widest zone out of the window, so one that is 1 µm narrower follows it.
    for width_um in (widest_um, widest_um - 1, finest_um):
        if width_um >= finest_um:
            lower_um = round(seat_middle_um - width_um / 2)
            yield free_zone(lower_um, lower_um + width_um)


def design_changes(seat: ChosenSeat) -> Iterator[DesignChange]:
    """Yield the changes that could help, least first: a better seat, a thicker wall, steel, a more precise bearing."""
    case, body, side = seat.case, seat.joint.body, seat.side
    if is_too_rough(seat):
        yield DesignChange(say("fit_remedies.change.ground", side=side_words(side)), {f"{side}_finish": "ground"})
    if seat.limits.is_split_housing:
        yield DesignChange(say("fit_remedies.change.one_piece"), {"split_housing": False})
    if side == "shaft" and body.width_mm < case.bearing.B_mm:
        yield DesignChange(say("fit_remedies.change.full_width"), {"shaft_seat_width_mm": case.bearing.B_mm})

    thicker = _thicker_wall(seat)
    if thicker:
        yield thicker
    if body.material != material("steel", case.tables):
        steel: Changes = {f"{side}_material": "steel"}
        yield DesignChange(say("fit_remedies.change.steel", side=side_words(side)), steel)
        if thicker:
            description = say("fit_remedies.change.thicker_in_steel", thicker=thicker.description)
            yield DesignChange(description, thicker.changes | steel)

    if seat.limits.calculated and case.bearing.precision is None and not case.bearing.properties.inch_tolerances:
        yield DesignChange(say("fit_remedies.change.class_5_bearing"), {"precision": "5"})


def is_too_rough(seat: ChosenSeat) -> bool:
    """Whether the finish that the user stated is rougher than any bearing seat may be."""
    return seat.limits.calculated and seat.joint.body.finish_ra_um > _MAX_SEAT_RA_UM


def is_too_tight_to_heat(seat: ChosenSeat) -> bool:
    """A small bearing is pressed on cold, so only a large one misses anything by being too tight to heat."""
    case = seat.case
    if case.bearing.d_mm <= case.defaults.numbers["cold_mounting_upto"] or not seat.is_tight:
        return False
    heating_c = mounting(seat).heating_c
    return heating_c is not None and heating_c > heating_limit_c(seat)


def lighter_radial_load_n(seat: ChosenSeat) -> int | None:
    """Return the greatest radial load under which the ring holds on this seat, unless that is too little to use."""
    joint = seat.joint
    if not joint.load_loss_um:
        return None
    available_um = seat.limits.dependable_um(seat.zone)
    left_for_load_um = (available_um - joint.body.smoothing_um - joint.service_loss_um) / joint.compliance_ratio
    if left_for_load_um <= 0:
        return None

    # The general loss goes with the square root of the load, and that under a heavy load in step with it.
    load_n = (left_for_load_um / load_loss_um(joint.size_mm, joint.body.width_mm, 1.0)) ** 2
    heavy_above_n = heavy_formula_above_n(seat.case.bearing, seat.case.rules.settings)
    if load_n > heavy_above_n:
        by_heavy_formula_n = left_for_load_um / heavy_load_loss_um(joint.body.width_mm, 1.0)
        load_n = max(heavy_above_n, min(load_n, by_heavy_formula_n))
    if _MIN_USEFUL_LOAD_RATIO * joint.service.radial_n < load_n < joint.service.radial_n:
        return floor(load_n)
    return None


def _thicker_wall(seat: ChosenSeat) -> DesignChange | None:
    """Return a solid shaft, or a housing of the usual wall. None if the seat is that thick already."""
    cylinder = seat.joint.body.cylinder
    if seat.side == "shaft":
        if not cylinder.is_hollow:
            return None
        return DesignChange(say("fit_remedies.change.solid_shaft"), {"shaft_bore_mm": 0.0})

    outside_mm = usual_housing_outside_mm(seat.joint.size_mm, seat.case.defaults, thin=False)
    if cylinder.outside_mm >= outside_mm:
        return None
    changes: Changes = {"housing_outside_mm": outside_mm}
    if seat.case.duty.thin_housing:
        changes["thin_housing"] = False
    return DesignChange(say("fit_remedies.change.thicker_housing", outside=Quantity(outside_mm, "mm", 1)), changes)
