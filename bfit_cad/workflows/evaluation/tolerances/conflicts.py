"""Reports the places where bearings need different fits: one face, one dimension, or two instances of a part."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.records import Side
from bfit_cad.standards.tables import Tables
from bfit_cad.text.phrases import Phrase, joined, say
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition, class_key
from bfit_cad.workflows.evaluation.bearings.position_fit import calculate_fit
from bfit_cad.workflows.evaluation.tolerances.shared_targets import SharedTarget, gather_targets

if TYPE_CHECKING:
    from bfit_cad.workflows.evaluation.drawing.match import DrawingMatch

SEAT_CONFLICT = Code("seat-conflict")

_MAX_NAMES_PER_CLASS = 3  # a conveyor may have hundreds of bearings on instances of one part


def report_conflicts(
    positions: Sequence[FittedPosition], drawings: Sequence["DrawingMatch"], tables: Tables
) -> tuple[list[FittedPosition], list["DrawingMatch"]]:
    """Return the positions and the drawings, with a finding wherever bearings that share a target disagree.

    In the model that is a fault of the design. On a drawing it only shows that we cannot tell whose dimension it is.
    """
    reported = {position: position for position in positions}
    drawings_by_name = {match.name: match for match in drawings}
    for shared in gather_targets(positions):
        if shared.is_agreed:
            continue
        target = shared.first.target
        if target.dimension:
            drawings_by_name[target.file] = _with_dimension_left_open(drawings_by_name[target.file], shared)
        else:
            conflict = _seat_conflict(shared, tables)
            for position in shared.positions:
                reported[position] = reported[position].with_findings([conflict]).with_dispute(target.side)
    return list(reported.values()), list(drawings_by_name.values())


def _with_dimension_left_open(match: "DrawingMatch", shared: SharedTarget) -> "DrawingMatch":
    """Ask the user which dimension is whose, once for all the dimensions that the seat has on this drawing."""
    position, target = shared.first
    if target.dimension in match.undecided:
        return match
    on_this_drawing = [other for other in position.targets_on(target.side) if other.file == target.file]
    candidates = [other.dimension for other in on_this_drawing if other.dimension]
    needs = [f"'{use.position.name}' {use.position.fit.seat(target.side).class_}" for use in shared.uses]
    reason = say("design.undecided.different_fits", needs=joined(needs, ", "))
    return match.with_open_choice(target.side, position.name, candidates, reason)


def _seat_conflict(shared: SharedTarget, tables: Tables) -> Finding:
    """Return the finding on faces that cannot be written, with a class that would serve all if there is one."""
    target = shared.first.target
    names_by_class: dict[str, list[str]] = defaultdict(list)
    zones_um = set()
    for position, _ in shared.uses:
        seat_fit = position.fit.seat(target.side)
        names_by_class[seat_fit.class_].append(position.name)
        zones_um.add((seat_fit.upper_um, seat_fit.lower_um))

    instances = {use.target.seat.instance for use in shared.uses if use.target.seat}
    variant = "instances" if len(instances) > 1 else "one_face"
    message = SEAT_CONFLICT.message(variant, target=target.label(), needs=_needs(names_by_class))

    common_class = _common_class(list(names_by_class), shared.positions, target.side, tables)
    if common_class is None:
        remedy = SEAT_CONFLICT.remedy(variant)
    elif variant == "instances":
        remedy = SEAT_CONFLICT.remedy("instances_or_class", key=class_key(target.side), iso_class=common_class)
    else:
        remedy = SEAT_CONFLICT.remedy("one_face_or_class", key=class_key(target.side), iso_class=common_class)

    deviations_um = tuple(deviation for zone in sorted(zones_um) for deviation in zone)
    return target.finding(SEAT_CONFLICT, "fail", message, remedy, basis=deviations_um)


def _needs(names_by_class: dict[str, list[str]]) -> Phrase:
    """Return who needs what: "'A' and 'B' k5, but 'C' j6"."""
    needs = []
    for iso_class, names in names_by_class.items():
        quoted = [f"'{name}'" for name in names[:_MAX_NAMES_PER_CLASS]]
        needs.append(joined([joined(quoted, say("design.conflict.and")), iso_class]))
    return joined(needs, say("design.conflict.but"))


def _common_class(
    classes: Sequence[str], positions: Sequence[FittedPosition], side: Side, tables: Tables
) -> str | None:
    """Return the first of the classes with which no bearing fails a check of that seat."""
    # Where the seat is a raceway or holds a sleeve nothing is calculated, so only its own class is known to serve.
    seat_fits = [position.fit.seat(side) for position in positions]
    fixed_classes = {seat_fit.class_ for seat_fit in seat_fits if not seat_fit.calculated}
    for iso_class in classes:
        if fixed_classes <= {iso_class} and all(_serves(iso_class, each, side, tables) for each in positions):
            return iso_class
    return None


def _serves(iso_class: str, position: FittedPosition, side: Side, tables: Tables) -> bool:
    """Whether the bearing, given that class, fails no check of the seat on that side."""
    try:
        fit = calculate_fit(position, tables, {**position.specified, class_key(side): iso_class})
    except InputError:
        return False
    return not any(finding.verdict == "fail" and finding.side == side for finding in fit.findings)
