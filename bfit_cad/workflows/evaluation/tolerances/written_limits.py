"""What a written tolerance means in micrometres, whether it is sound in itself, and whether it equals a callout."""

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.callouts.callout import Callout, StatedTolerance
from bfit_cad.fits.callouts.check import check_callout
from bfit_cad.fits.callouts.deviations import written_deviations
from bfit_cad.records import Side
from bfit_cad.standards.iso286 import zone_um
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget, fingerprint_basis

# A size written in inches to four decimals is up to 0.00005 in, or 0.00127 mm, from the metric one.
_INCH_SIZE_ROUNDING_MM = 0.0014
# Tables print the half micrometres of js and JS rounded.
_MIN_DEVIATION_SLACK_UM = 0.51
# One step of 0.0001 in. Coarser rounding than that is another tolerance, however few decimals were written.
_MAX_DEVIATION_SLACK_UM = 2.6


def is_same_size(stated: StatedTolerance, size_mm: float) -> bool:
    """Whether the written size is that nominal size, allowing for its conversion to inches."""
    return abs(stated.size_mm - size_mm) <= _INCH_SIZE_ROUNDING_MM


def deviations_um(stated: StatedTolerance, size_mm: float) -> tuple[float, float] | None:
    """Return the upper and lower deviation from `size_mm`, which need not be the size that is written.

    Written numbers count before the class. With neither numbers nor a class of ISO 286, the result is None.
    """
    if stated.upper_um is None and stated.lower_um is None:
        try:
            zone = zone_um(stated.size_mm, stated.class_ or "")
        except InputError:
            return None
        if zone is None:
            return None
        upper_um, lower_um = zone
    else:
        # Older drawings leave a deviation of zero out.
        upper_um, lower_um = stated.upper_um or 0, stated.lower_um or 0
    shift_um = (stated.size_mm - size_mm) * 1000
    return round(upper_um + shift_um, 2), round(lower_um + shift_um, 2)


def as_callout(stated: StatedTolerance, side: Side, size_mm: float) -> Callout | None:
    """Return the written tolerance as a callout on that nominal size, or None if its limits are not known."""
    deviations = deviations_um(stated, size_mm)
    if deviations is None:
        return None
    upper_um, lower_um = deviations
    return Callout(side=side, size_mm=size_mm, class_=stated.class_, upper_um=upper_um, lower_um=lower_um)


def unrounded_callout(stated: StatedTolerance, side: Side) -> Callout | None:
    """Return the class's own limits if those beside it are coarsely rounded, as in Ø55 K6 +0/-0.02; otherwise None."""
    written = written_deviations(stated)
    if written is None or not stated.class_ or stated.rounding_um <= _MAX_DEVIATION_SLACK_UM:
        return None
    try:
        zone = zone_um(written.size_mm, stated.class_)
    except InputError:
        return None
    if zone is None or written.zone == zone or not written.agree_with(zone):
        return None
    upper_um, lower_um = zone
    return Callout(side=side, size_mm=written.size_mm, class_=stated.class_, upper_um=upper_um, lower_um=lower_um)


def agrees(stated: StatedTolerance, callout: Callout) -> bool:
    """Whether a part made to the written tolerance has the callout's limits."""
    if stated.class_ and stated.class_ == callout.class_ and is_same_size(stated, callout.size_mm):
        return True
    deviations = deviations_um(stated, callout.size_mm)
    if deviations is None:
        return False
    upper_um, lower_um = deviations
    slack_um = max(_MIN_DEVIATION_SLACK_UM, min(stated.rounding_um, _MAX_DEVIATION_SLACK_UM))
    return abs(upper_um - callout.upper_um) <= slack_um and abs(lower_um - callout.lower_um) <= slack_um


def check_seat_tolerance(target: CalloutTarget, stated: StatedTolerance) -> list[Finding]:
    """Check the callout of a known seat in itself: its class, its side and its deviations."""
    with_side = stated.model_copy(update={"side": stated.side or target.side})
    findings = check_tolerance(with_side, target.file, seat=True)
    return [finding.model_copy(update={"side": target.side}) for finding in findings]


def check_tolerance(stated: StatedTolerance, file: str, *, seat: bool) -> list[Finding]:
    """Check any toleranced diameter of that file in itself. `seat` says that it is known to carry a bearing."""
    origin = {"file": file, "basis": fingerprint_basis(stated)}
    return [finding.model_copy(update=origin) for finding in check_callout(stated, seat=seat)]
