"""Decides what is written on each seat, and what is left as it is."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.report import Feature
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.naming import tag_order
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.purpose import Purpose, is_binding
from bfit_cad.workflows.evaluation.subjects import with_subject
from bfit_cad.workflows.evaluation.tolerances.shared_targets import SharedTarget, TargetUse
from bfit_cad.workflows.evaluation.tolerances.written_limits import agrees, check_seat_tolerance
from bfit_cad.workflows.output.features import seat_feature

CALLOUT_KEPT = Code("callout-kept")
CALLOUT_REPLACED = Code("callout-replaced")


class DimensionCallout(NamedTuple):
    """A callout that is to be written on a dimension."""

    target: CalloutTarget
    callout: Callout


@dataclass(frozen=True)
class AnnotationPlan:
    """What one run of annotate writes."""

    markings: tuple[Marking, ...]
    """Every seat of the model whose fit is settled; these are drawn."""
    new_markings: tuple[Marking, ...]
    """Those of them that are written into the model. The others keep the tolerance that they have."""
    callouts: tuple[DimensionCallout, ...]
    features: tuple[Feature, ...]
    findings: tuple[Finding, ...]
    """On the tolerances that were there, and are kept or replaced."""

    def callouts_on(self, drawing_name: str) -> dict[str, Callout]:
        """Return the callouts for one drawing, by the handle of their dimension."""
        return {target.handle or "": callout for target, callout in self.callouts if target.file == drawing_name}


def plan_annotations(design: Design) -> AnnotationPlan:
    """Return the plan. Nothing is written where bearings disagree, or where an existing callout is in dispute."""
    markings, new_markings, callouts, features, findings = [], [], [], [], []
    for shared in design.agreed_targets():
        position, target = shared.first
        callout, kept = shared.first.callout, _keeps_its_tolerance(shared, design.purpose)
        findings += with_subject(_kept_or_replaced(target, callout, kept), position.name)
        if any(target.side in each.disputed_sides for each in shared.positions):
            continue
        features.append(seat_feature(target, callout, shared.positions))
        if target.seat:
            marking = _marking(shared)
            markings.append(marking)
            if not kept:
                new_markings.append(marking)
        elif not kept:
            callouts.append(DimensionCallout(target, callout))

    for target, callout in design.outright_classes():
        kept = is_binding(target.stated, design.purpose)
        findings += _kept_or_replaced(target, callout, kept)
        if kept and target.stated:
            # No bearing's evaluation has looked at this tolerance.
            findings += check_seat_tolerance(target, target.stated)
        else:
            callouts.append(DimensionCallout(target, callout))
            features.append(seat_feature(target, callout, []))
    return AnnotationPlan(tuple(markings), tuple(new_markings), tuple(callouts), tuple(features), tuple(findings))


def _keeps_its_tolerance(shared: SharedTarget, purpose: Purpose) -> bool:
    return any(is_binding(use.target.stated, purpose) for use in shared.uses)


def _marking(shared: SharedTarget) -> Marking:
    """Return one marking for all the faces, with the fit of the bearing that asks most of their form."""
    strictest = min(shared.uses, key=_form_allowance)
    seat = strictest.target.seat
    assert seat
    faces = _faces_of([strictest, *shared.uses])
    # Each half of a split bore is a target of its own, and gets its own marking.
    tags = tuple(sorted({position.tag for position in shared.positions}, key=tag_order))
    return Marking(seat.model_copy(update={"faces": faces, "other_halves": ()}), strictest.position.fit, tags=tags)


def _form_allowance(use: TargetUse) -> tuple[float, float]:
    """Return the cylindricity and then the fillet that the bearing allows. Less is stricter."""
    form = use.position.fit.seat(use.target.side).form
    return form.cylindricity_um, form.fillet_max_mm or float("inf")


def _faces_of(uses: Iterable[TargetUse]) -> tuple[int, ...]:
    faces: list[int] = []
    for use in uses:
        if use.target.seat:
            faces += use.target.seat.faces
    return tuple(dict.fromkeys(faces))


def _kept_or_replaced(target: CalloutTarget, callout: Callout, kept: bool) -> list[Finding]:
    """Say what becomes of the tolerance that the target has. Renewing it unchanged is not worth a word."""
    if target.stated is None:
        return []
    same = agrees(target.stated, callout)
    words = {"written": target.stated.text, "target": target.label()}
    if kept and same:
        return [target.finding(CALLOUT_KEPT, "pass", CALLOUT_KEPT.message("same", **words))]
    if kept:
        message = CALLOUT_KEPT.message("differs", **words, callout=str(callout.text()))
        return [target.finding(CALLOUT_KEPT, "warn", message, CALLOUT_KEPT.remedy())]
    if same:
        return []
    message = CALLOUT_REPLACED.message(**words, callout=str(callout.text()))
    return [target.finding(CALLOUT_REPLACED, "warn", message, CALLOUT_REPLACED.remedy())]
