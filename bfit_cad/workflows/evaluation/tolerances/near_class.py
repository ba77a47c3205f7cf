"""For a seat whose deviations are those of no class, names the nearest class that suits the bearing's duty."""

from collections.abc import Sequence

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.callouts.callout import Callout, StatedTolerance
from bfit_cad.fits.callouts.check import CALLOUT_DEVIATIONS
from bfit_cad.fits.callouts.deviations import usual_classes, written_deviations
from bfit_cad.fits.callouts.slips import slip_without_class
from bfit_cad.fits.result import Fit
from bfit_cad.records import Side
from bfit_cad.standards.iso286 import parse_class, zone_um
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition, class_key
from bfit_cad.workflows.evaluation.bearings.position_fit import calculate_fit

_SEAT_GRADES = ("5", "6", "7")  # those of the makers' tables for bearings of normal precision
_MOST_CLASSES_TRIED = 8  # our own figure. Beyond these no class is near, and the recommended one is as good.


def with_near_class(
    findings: Sequence[Finding], stated: StatedTolerance, side: Side, position: FittedPosition, tables: Tables
) -> list[Finding]:
    """Return the findings on one callout of that seat, with advice that the fit's own checks would accept."""
    revised = []
    for finding in findings:
        if finding.code == CALLOUT_DEVIATIONS.name and finding.verdict != "pass" and not stated.class_:
            callout = _nearest_that_suits(stated, side, position, tables)
            if callout:
                remedy = CALLOUT_DEVIATIONS.remedy("near_class", callout=str(callout.text()))
                finding = finding.model_copy(update={"remedy": remedy})
        revised.append(finding)
    return revised


def _nearest_that_suits(
    stated: StatedTolerance, side: Side, position: FittedPosition, tables: Tables
) -> Callout | None:
    written = written_deviations(stated)
    recommended = position.callout(side)
    if written is None or recommended.class_ is None:
        return None  # an inch bearing's seat has no class

    usual = [name for name in usual_classes(side) if parse_class(name).grade in _SEAT_GRADES]
    usual.sort(key=lambda name: name != recommended.class_)  # of two that are as near, the recommended one
    by_nearness = sorted(usual, key=lambda name: written.distance_um(zone_um(written.size_mm, name)))
    slip = slip_without_class(written, side, seat=True)
    likely_meant = [slip.meant_class] if slip else []
    for iso_class in [*likely_meant, *by_nearness[:_MOST_CLASSES_TRIED]]:
        try:
            fit = calculate_fit(position, tables, {**position.specified, class_key(side): iso_class})
        except InputError:
            continue
        callout = fit.seat(side).callout
        # Without a load creep is not checked, so a seat that should grip its ring must be seen to.
        keeps_its_grip = _grips(callout) or not _grips(recommended)
        if keeps_its_grip and _objections(fit) <= _objections(position.fit):
            return callout
    return recommended


def _grips(callout: Callout) -> bool:
    """Whether the whole zone lies on the tight side of the nominal size."""
    return callout.lower_um >= 0 if callout.side == "shaft" else callout.upper_um <= 0


def _objections(fit: Fit) -> set[tuple[str, str]]:
    return {(finding.code, finding.verdict) for finding in fit.findings if finding.verdict in ("warn", "fail")}
