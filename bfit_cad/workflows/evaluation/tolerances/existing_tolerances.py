"""Takes the tolerances that a model or drawing already has into the fit, and compares them with each other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.callout import Callout, StatedTolerance
from bfit_cad.fits.callouts.check import class_of
from bfit_cad.fits.callouts.dimension_pairs import side_of_class
from bfit_cad.fits.result import Fit
from bfit_cad.records import SIDES, Side
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition, FittedPosition, class_key
from bfit_cad.workflows.evaluation.bearings.position_fit import calculate_fit
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget
from bfit_cad.workflows.evaluation.purpose import Purpose, is_binding
from bfit_cad.workflows.evaluation.tolerances.conflicts import SEAT_CONFLICT
from bfit_cad.workflows.evaluation.tolerances.near_class import with_near_class
from bfit_cad.workflows.evaluation.tolerances.written_limits import (
    agrees,
    as_callout,
    check_seat_tolerance,
    deviations_um,
    is_same_size,
)

CALLOUT_UNUSABLE = Code("callout-unusable")
DRAWING_DIFFERS = Code("drawing-differs")
JOB_DIFFERS = Code("job-differs")


class BindingTolerance(NamedTuple):
    """A tolerance that is to be checked as it stands, and where it is written."""

    target: CalloutTarget
    stated: StatedTolerance


def binding_tolerances(position: BearingPosition, side: Side, purpose: Purpose) -> list[BindingTolerance]:
    """Return the tolerances that count for the seat on that side, the model's first."""
    binding = []
    for target in position.targets_on(side):
        if target.stated and is_binding(target.stated, purpose):
            binding.append(BindingTolerance(target, target.stated))
    return binding


def apply_existing_tolerances(position: BearingPosition, purpose: Purpose, tables: Tables) -> FittedPosition:
    """Return the position with its fit, calculated with the classes that are already written, and those checked.

    Raises InputError if the bearing cannot be calculated even without them.
    """
    fitted = FittedPosition(**vars(position), fit=calculate_fit(position, tables, {}))
    for side in SIDES:
        written = binding_tolerances(position, side, purpose)
        if written:
            fitted = _with_seat_as_written(fitted, side, written, tables)
    for side in SIDES:  # last, since each side's calculation makes the whole fit anew
        for _, governing in binding_tolerances(position, side, purpose)[:1]:
            fitted = replace(fitted, fit=_with_miscased_class(fitted.fit, side, governing))
    return fitted


def _with_seat_as_written(
    position: FittedPosition, side: Side, written: Sequence[BindingTolerance], tables: Tables
) -> FittedPosition:
    """The first tolerance governs the calculation. The others, and any class in the job, are compared with it."""
    governing, *others = written
    size_mm = position.size_mm(side)
    asked_for = position.callout(side) if class_key(side) in position.duty else None

    findings = []
    for target, stated in written:
        findings += with_near_class(check_seat_tolerance(target, stated), stated, side, position, tables)

    specified = {**position.specified, class_key(side): _class_as_written(governing.stated, side, size_mm)}
    try:
        position = replace(position, fit=calculate_fit(position, tables, specified), specified=specified)
    except InputError as error:
        findings.append(_unusable(governing.target, position.callout(side), error))

    findings += _compare_with_governing(others, governing, size_mm)
    if asked_for and not agrees(governing.stated, asked_for):
        findings.append(_differs_from_job(governing, asked_for))

    if any(finding.verdict == "fail" for finding in findings):
        position = position.with_dispute(side)
    return position.with_findings(findings)


def _with_miscased_class(fit: Fit, side: Side, stated: StatedTolerance) -> Fit:
    """Let the seat show the class that its limits come from, where that is one of the other side."""
    seat = fit.seat(side)
    if not stated.class_ or side_of_class(stated.class_) == side or seat.iso:
        return fit
    class_alone = StatedTolerance(size_mm=seat.size_mm, class_=stated.class_)
    if deviations_um(class_alone, seat.size_mm) != (seat.upper_um, seat.lower_um):
        return fit  # other numbers stand beside the class, and they are what was calculated
    return fit.model_copy(update={side: seat.model_copy(update={"miscased_class": stated.class_})})


def _class_as_written(stated: StatedTolerance, side: Side, size_mm: float) -> str:
    """Return the tolerance as a duty would give it: an ISO class, or limits such as '+5/+30'.

    What is neither is passed on as it is written, for the calculation to refuse with its reason.
    """
    if not is_same_size(stated, size_mm):
        # Ø24.99 ±0.005 is a tolerance of a Ø25 seat too, with other deviations.
        deviations = deviations_um(stated, size_mm)
        if deviations:
            upper_um, lower_um = deviations
            stated = StatedTolerance(size_mm=size_mm, upper_um=upper_um, lower_um=lower_um, text=stated.text)
    return class_of(stated.model_copy(update={"side": side})) or stated.class_ or stated.text


def _unusable(target: CalloutTarget, recommended: Callout, error: InputError) -> Finding:
    message = CALLOUT_UNUSABLE.message(target=target.label(), cause=str(error))
    remedy = CALLOUT_UNUSABLE.remedy(callout=str(recommended.text()))
    return target.finding(CALLOUT_UNUSABLE, "fail", message, remedy)


def _compare_with_governing(
    others: Sequence[BindingTolerance], governing: BindingTolerance, size_mm: float
) -> list[Finding]:
    """Return a failure for each tolerance of the seat that differs, and a pass for each drawing that agrees."""
    reference = as_callout(governing.stated, governing.target.side, size_mm)
    if reference is None:
        return []
    findings = []
    for target, stated in others:
        words = {"target": target.label(), "written": stated.text, "other": governing.target.label()}
        if not agrees(stated, reference):
            # Within the model, the two are halves of a split bore.
            code = DRAWING_DIFFERS if target.dimension else SEAT_CONFLICT
            message = code.message("differs", **words, other_written=governing.stated.text)
            findings.append(target.finding(code, "fail", message, code.remedy("differs")))
        elif target.dimension:
            findings.append(target.finding(DRAWING_DIFFERS, "pass", DRAWING_DIFFERS.message("agrees", **words)))
    return findings


def _differs_from_job(governing: BindingTolerance, asked_for: Callout) -> Finding:
    target, stated = governing
    message = JOB_DIFFERS.message("seat", target=target.label(), written=stated.text, callout=str(asked_for.text()))
    basis = (asked_for.upper_um, asked_for.lower_um)
    return target.finding(JOB_DIFFERS, "fail", message, JOB_DIFFERS.remedy("seat"), basis)
