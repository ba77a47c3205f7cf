"""Is a shaft held along its axis in both directions?

Only the bearings are judged: their types, and the way that they face. Whether nuts, covers and circlips back their
rings is not looked at.
"""

from collections.abc import Sequence

from bfit_cad.findings.finding import Finding, Verdict
from bfit_cad.findings.register import Code
from bfit_cad.geometry.vectors import dot
from bfit_cad.seats.checks.shafts import ShaftBearing, act_as_one_support, quoted_names
from bfit_cad.seats.detection.bearings.facing import carries_thrust_one_way
from bfit_cad.text.phrases import Phrase

AXIAL_LOCATION = Code("axial-location")


def check_axial_location(shaft_name: str, bearings: Sequence[ShaftBearing], *, complete: bool) -> Finding | None:
    """Return whether the bearings hold their shaft both ways. None where their types leave nothing to doubt.

    `complete` is False if the model has further bearings on this shaft, which the job leaves out.
    """
    holding = [bearing for bearing in bearings if not bearing.fit.bearing.slides_inside]
    one_way = [bearing for bearing in holding if _holds_one_way(bearing)]
    two_way = [bearing for bearing in holding if not _holds_one_way(bearing) and bearing.position != "floating"]
    if not holding:
        return _all_slide(shaft_name, bearings) if complete else None
    if not one_way or any(bearing.position == "locating" for bearing in two_way):
        return None
    return _judge_one_way(shaft_name, bearings, one_way, two_way, complete=complete)


def _judge_one_way(
    shaft_name: str,
    bearings: Sequence[ShaftBearing],
    one_way: Sequence[ShaftBearing],
    two_way: Sequence[ShaftBearing],
    *,
    complete: bool,
) -> Finding | None:
    """Judge a shaft with bearings that hold it one way only. `two_way` could hold it alone, if one of them locates."""
    code, names = AXIAL_LOCATION, quoted_names(one_way)
    directions = [bearing.thrust_direction for bearing in one_way if bearing.thrust_direction]
    if any(dot(directions[0], other) < 0 for other in directions):
        return _finding("pass", code.message("opposed", names=names), shaft_name, bearings)

    if len(one_way) > 1 and len(directions) < len(one_way):
        if not any(bearing.centre_mm for bearing in one_way):
            return None  # no bearing is modelled, so none can be the wrong way round
        return _finding("not_checked", code.message("facing_unknown", names=names), shaft_name, bearings)
    if two_way:
        message = code.message("position_unknown", names=names, name=two_way[0].fit.name)
        return _finding("not_checked", message, shaft_name, bearings)
    if not complete or act_as_one_support(bearings):
        return _finding("not_checked", code.message("others_unknown", names=names), shaft_name, bearings)
    if all(bearing.fit.bearing.properties.thrust for bearing in one_way):
        # A vertical shaft rests on its thrust bearing by its own weight.
        return _finding("not_checked", code.message("by_load", names=names), shaft_name, bearings)
    variant = "same_way" if len(one_way) > 1 else "alone"
    return _finding("fail", code.message(variant, names=names), shaft_name, bearings, code.remedy(variant))


def _holds_one_way(bearing: ShaftBearing) -> bool:
    """A matched set holds both ways, unless it is in tandem. Where its bearings are modelled singly, each counts."""
    listed = bearing.fit.bearing
    if listed.set_count > 1 and listed.set_arrangement != "DT" and bearing.thrust_direction is None:
        return False
    return carries_thrust_one_way(listed.properties)


def _all_slide(shaft_name: str, bearings: Sequence[ShaftBearing]) -> Finding | None:
    """Judge a shaft whose bearings all slide within themselves."""
    if all(bearing.position == "floating" for bearing in bearings):
        return None  # the check of the floating bearing reports this
    code, names = AXIAL_LOCATION, quoted_names(bearings)
    if any(bearing.fit.bearing.properties.rolling_element == "needle" for bearing in bearings):
        # Needle bearings nearly always run between thrust washers, which are no rolling bearings.
        return _finding("not_checked", code.message("all_slide", names=names), shaft_name, bearings)
    return _finding("warn", code.message("all_slide", names=names), shaft_name, bearings, code.remedy("all_slide"))


def _finding(
    verdict: Verdict, message: Phrase, shaft_name: str, bearings: Sequence[ShaftBearing], remedy: Phrase | None = None
) -> Finding:
    basis = tuple(sorted(bearing.fit.bearing.type for bearing in bearings))
    return AXIAL_LOCATION.finding(verdict, message, remedy, subject=shaft_name, basis=basis)
