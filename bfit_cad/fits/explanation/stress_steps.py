"""The steps from the maximum interference of one seat to its fit pressure and its hoop stresses."""

from collections.abc import Iterator
from functools import lru_cache

from bfit_cad.fits.explanation.steps import SIZE_SYMBOL, make_step
from bfit_cad.fits.inputs.duty import seat_duty
from bfit_cad.fits.inputs.rings import DiameterEstimate
from bfit_cad.fits.mechanics.joint import ThickCylinder
from bfit_cad.fits.result import Step, formula_with_remark
from bfit_cad.fits.selection.seat_choice import ChosenSeat
from bfit_cad.records import Side
from bfit_cad.text.figures import figure
from bfit_cad.text.phrases import joined, say

_NEGLIGIBLE_MPA = 1e-9
"""Two ways to the same stress differ by a float's last digits. More than this comes from spinning."""


def stress_steps(seat: ChosenSeat) -> Iterator[Step]:
    """Yield the steps for the tightest assembly at its tightest temperature."""
    side, joint, max_um = seat.side, seat.joint, seat.interference.max
    effective_um = max(0.0, joint.effective_um(max_um))  # a loose ring can still be stressed, by spinning
    pressure_mpa = joint.pressure_mpa(max_um)

    if seat_duty(seat.case.duty, seat.side).ring_diameter_mm is None:
        bearing, estimates = seat.case.bearing, seat.case.ring_estimates
        estimate = estimates.inner_ring if side == "shaft" else estimates.outer_ring
        yield _estimated_ring_diameter(side, estimate, bearing.d_mm, bearing.D_mm, joint.ring.mean_diameter_mm)
    if effective_um:
        yield _effective_interference(side, max_um, joint.body.smoothing_um, joint.thermal_gain_um, effective_um)
    yield from _wall_factors(seat)
    yield _fit_pressure(side, joint.size_mm, joint.hub, joint.core, effective_um, pressure_mpa)
    if not (seat.side == "housing" and seat.case.liner):  # its two parts have steps of their own
        yield _hub_stress(seat, pressure_mpa)
    if joint.core.is_hollow:
        yield _core_stress(side, joint.core.wall_factor, pressure_mpa)


# The steps that depend on neither load nor speed are the same for many bearings of a list, and are made once.
@lru_cache(maxsize=1024)
def _estimated_ring_diameter(side: Side, estimate: DiameterEstimate, d_mm: float, D_mm: float, mean_mm: float) -> Step:
    scale, share, bore = f"{estimate.scale:g}", f"{estimate.share:g}", f"{d_mm:g}"
    return make_step(
        side=side,
        title=say("fit_steps.title.ring_diameter"),
        symbol="Di" if side == "shaft" else "De",
        formula=f"{scale} (d + {share} (D − d))",
        numbers=f"{scale} × ({bore} + {share} × ({D_mm:g} − {bore}))",
        value=mean_mm,
        unit="mm",
        source=estimate.source,
    )


@lru_cache(maxsize=1024)
def _effective_interference(
    side: Side, max_um: float, smoothing_um: float, thermal_gain_um: float, effective_um: float
) -> Step:
    formula = say("fit_steps.formula.effective_interference")
    numbers = f"{max_um:zg} − {smoothing_um:zg}"
    if thermal_gain_um:
        formula = joined([formula, "Δα"], " + ")
        numbers += f" + {figure(thermal_gain_um, 2)}"
    return make_step(
        side=side,
        title=say("fit_steps.title.effective_interference"),
        symbol="Δe",
        formula=formula,
        numbers=numbers,
        value=effective_um,
        unit="µm",
        source=say("fit_steps.source.effective_interference"),
    )


def _wall_factors(seat: ChosenSeat) -> Iterator[Step]:
    """Yield the wall factor of the outer part, and that of the inner part unless it is a solid shaft, which has 1."""
    hub_formula: str
    core_formula: str
    if seat.side == "shaft":
        hub_formula, core_formula = "(Di² + d²) / (Di² − d²)", say("fit_steps.formula.shaft_wall")
    else:
        hub_formula, core_formula = say("fit_steps.formula.housing_wall"), "(D² + De²) / (D² − De²)"
    yield _wall_factor(seat.side, say("fit_steps.title.outer_wall"), "Ko", hub_formula, seat.joint.hub)
    if seat.joint.core.is_hollow:
        yield _wall_factor(seat.side, say("fit_steps.title.inner_wall"), "Ki", core_formula, seat.joint.core)


@lru_cache(maxsize=1024)
def _wall_factor(side: Side, title: str, symbol: str, formula: str, part: ThickCylinder) -> Step:
    outside, inside = figure(part.outside_mm, 2), figure(part.inside_mm, 2)
    return make_step(
        side=side,
        title=title,
        symbol=symbol,
        formula=formula,
        numbers=f"({outside}² + {inside}²) / ({outside}² − {inside}²)",
        value=part.wall_factor,
        unit="",
        source=say("fit_steps.source.wall_factor"),
    )


@lru_cache(maxsize=1024)
def _fit_pressure(
    side: Side, size_mm: float, hub: ThickCylinder, core: ThickCylinder, effective_um: float, pressure_mpa: float
) -> Step:
    core_wall_symbol = "Ki" if core.is_hollow else "1"
    equation = f"Δe / {SIZE_SYMBOL[side]} / ((Ko + νo) / Eo + ({core_wall_symbol} − νi) / Ei)"
    hub_term = f"({figure(hub.wall_factor, 3)} + {hub.material.poisson:g}) / {hub.material.modulus_gpa:g}"
    core_term = f"({figure(core.wall_factor, 3)} − {core.material.poisson:g}) / {core.material.modulus_gpa:g}"
    return make_step(
        side=side,
        title=say("fit_steps.title.pressure"),
        symbol="p",
        formula=formula_with_remark(equation, say("fit_steps.remark.modulus_unit")),
        numbers=f"{figure(effective_um, 2)} / {size_mm:g} / ({hub_term} + {core_term})",
        value=pressure_mpa,
        unit="MPa",
        source=say("fit_steps.source.shaft_pressure" if side == "shaft" else "fit_steps.source.housing_pressure"),
    )


def _hub_stress(seat: ChosenSeat, pressure_mpa: float) -> Step:
    """Return the tension in the outer part, standing or spinning, whichever is greater."""
    curve, wall_factor = seat.joint.hub_stress, seat.joint.hub.wall_factor
    stress_mpa = curve.stress_mpa(seat.interference.max)
    formula = "p Ko"
    numbers = f"{figure(pressure_mpa, 3)} × {figure(wall_factor, 3)}"
    source = say("fit_steps.source.hub_stress")
    if stress_mpa > pressure_mpa * wall_factor + _NEGLIGIBLE_MPA:
        pressure_at_speed_mpa = (stress_mpa - curve.spin_mpa) / wall_factor
        formula = say("fit_steps.formula.spinning_hub_stress")
        numbers = f"{figure(pressure_at_speed_mpa, 3)} × {figure(wall_factor, 3)} + {figure(curve.spin_mpa, 2)}"
        source = say("fit_steps.source.spinning_hub_stress")
    return make_step(
        side=seat.side,
        title=say("fit_steps.title.inner_ring_stress" if seat.side == "shaft" else "fit_steps.title.housing_stress"),
        symbol="σ",
        formula=formula,
        numbers=numbers,
        value=stress_mpa,
        unit="MPa",
        source=source,
    )


@lru_cache(maxsize=1024)
def _core_stress(side: Side, wall_factor: float, pressure_mpa: float) -> Step:
    """Return the compression in the inner part: a hollow shaft, or the outer ring."""
    return make_step(
        side=side,
        title=say("fit_steps.title.shaft_stress" if side == "shaft" else "fit_steps.title.outer_ring_stress"),
        symbol="σ",
        formula="p (Ki + 1)",
        numbers=f"{figure(pressure_mpa, 3)} × ({figure(wall_factor, 3)} + 1)",
        value=pressure_mpa * (wall_factor + 1),
        unit="MPa",
        source=say("fit_steps.source.core_stress"),
    )
