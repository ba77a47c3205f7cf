"""Gives each bearing position its modelled bearing, its seats, and the tolerances that those already have."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.seats.naming import tag_order
from bfit_cad.seats.result import PlacedBearing, Seat
from bfit_cad.standards.bearings.catalogue import bearing_by_size, find_bearing
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition
from bfit_cad.workflows.evaluation.bearings.tags import named_by_place
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget
from bfit_cad.workflows.evaluation.design_files import RecognisedModel
from bfit_cad.workflows.evaluation.model.findings import bearings_without_fit, recognition_findings
from bfit_cad.workflows.evaluation.model.modelled_bearings import is_seated, seats_of
from bfit_cad.workflows.evaluation.model.pinned_seats import excluded_faces
from bfit_cad.workflows.evaluation.model.placement import free_bearings, place_listed_bearings
from bfit_cad.workflows.evaluation.subjects import with_file
from bfit_cad.workflows.job.model import BearingEntry, Job, stated_values


def match_model(
    job: Job, listed: Sequence[BearingPosition], model: RecognisedModel, tables: Tables
) -> tuple[list[BearingPosition], list[Finding]]:
    """Return the positions in the model, and the findings on the model.

    There is a position for each place where a listed bearing is; with none listed, for each bearing that has a seat.
    A job whose bearings are all flagged lists none, and wants none.
    """
    takes_all = not (listed or job.flagged)
    if not takes_all:
        positions, placement_findings = place_listed_bearings(listed, model, tables)
    else:
        seated = sorted(filter(is_seated, model.seats.bearings), key=lambda placed: tag_order(placed.tag))
        positions, placement_findings = [_unlisted_position(placed, job, tables) for placed in seated], []
    positions = named_by_place(positions)

    whole_model = job.whole_design or takes_all
    findings = [
        *model.cad.findings,
        *placement_findings,
        *recognition_findings(model.seats, positions, job, whole_model=whole_model),
        *bearings_without_fit(positions, free_bearings(model.seats, positions), whole_model=whole_model),
    ]

    # Seats are left out only now, so that a bearing whose seats are all left out is not reported as having none.
    left_out = excluded_faces(job.exclude, model.cad.geometry)
    positions = [_without_faces(position, left_out) for position in positions]

    tolerances = _tolerances_by_face(model.tolerances)
    positions = [_with_model_targets(position, model.name, tolerances) for position in positions]
    return positions, with_file(findings, model.name)


def _unlisted_position(placed: PlacedBearing, job: Job, tables: Tables) -> BearingPosition:
    """Return the position of a bearing that was only found in the model. It has the job's default duty."""
    duty = stated_values(job.defaults)
    if placed.designation:
        bearing = find_bearing(placed.designation, tables)
        guessed = False
    else:
        bearing = bearing_by_size(placed.d_mm, placed.D_mm, placed.B_mm, placed.type, tables)
        guessed = bool(bearing.catalogue_key)
        if guessed:
            bearing = bearing.model_copy(update={"designation": bearing.catalogue_key})
        if placed.type:
            duty["bearing_type"] = placed.type
    return BearingPosition(
        name=placed.place,
        entry=BearingEntry(housing_seat=bearing.properties.has_housing_seat),
        bearing=bearing,
        duty=duty,
        shaft_mm=bearing.d_mm,
        placed=placed,
        guessed=guessed,
        seats=seats_of(placed),
    )


def _without_faces(position: BearingPosition, left_out: set[int]) -> BearingPosition:
    """Return the position without the seats that its entry switches off, or that have one of those faces."""
    seats = {}
    for side, seat in position.seats.items():
        if position.entry.wants(side) and left_out.isdisjoint(seat.faces):
            seats[side] = seat
    return replace(position, seats=seats)


def _tolerances_by_face(tolerances: Sequence[StatedTolerance]) -> dict[int, StatedTolerance]:
    """Return each face's tolerance. Someone else's counts before ours, since it must not be written over."""
    ours = [tolerance for tolerance in tolerances if tolerance.ours]
    foreign = [tolerance for tolerance in tolerances if not tolerance.ours]
    by_face: dict[int, StatedTolerance] = {}
    for tolerance in ours + foreign:
        by_face.update(dict.fromkeys(tolerance.faces, tolerance))
    return by_face


def _with_model_targets(
    position: BearingPosition, file: str, tolerances: Mapping[int, StatedTolerance]
) -> BearingPosition:
    """Return the position with a target on each seat. The halves of a split bore are on two parts, and get one each."""
    targets = []
    for side, seat in position.seats.items():
        for half in (seat, *seat.other_halves):
            targets.append(CalloutTarget(file, side, _tolerance_on(half, tolerances), seat=half))
    return replace(position, targets=tuple(targets))


def _tolerance_on(seat: Seat, tolerances: Mapping[int, StatedTolerance]) -> StatedTolerance | None:
    """Return the first tolerance on the seat's faces; here too, someone else's before ours."""
    written = [tolerances[face] for face in seat.faces if face in tolerances]
    return min(written, key=lambda tolerance: tolerance.ours, default=None)
