"""The rows of the inspection list for a reviewed design. They give what is written, not what we would write."""

import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from bfit_cad.fits.callouts.callout import Callout, StatedTolerance
from bfit_cad.fits.inputs.duty import READING_KEYS
from bfit_cad.fits.report import Feature, Report, SeatedBearing
from bfit_cad.fits.result import Fit
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase, say
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition, class_key
from bfit_cad.workflows.evaluation.bearings.position_fit import measured_duty
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.tolerances.other_diameters import OtherDiameter
from bfit_cad.workflows.evaluation.tolerances.shared_targets import SharedTarget
from bfit_cad.workflows.evaluation.tolerances.written_limits import as_callout, unrounded_callout
from bfit_cad.workflows.job.input_files import stem_of
from bfit_cad.workflows.output.features import seat_feature, seat_words


def inspection_rows(design: Design, others: Sequence[OtherDiameter], job_file: str) -> list[Feature]:
    """Return a row for each seat, then one for each other diameter whose limits are known."""
    rows = [_seat_row(shared) for shared in design.shared_targets]
    if not (design.model or design.drawings):
        for position in design.positions:
            rows += [_row_from_job(position, side, job_file) for side in position.entry.wanted_sides]
    rows += map(_other_row, others)
    own_tables = design.job.tables is not None
    seated = {position.name: _seated_in(position, own_tables) for position in design.positions}
    return [row.model_copy(update={"seated": tuple(seated[name] for name in row.bearings)}) for row in rows if row]


def seated_bearing(fit: Fit, designation: str | None, duty: Mapping[str, Any], own_tables: bool) -> SeatedBearing:
    """Return what gives this fit again: what it was calculated from, and the classes that its files specify."""
    values = {key: value for key, value in duty.items() if key not in READING_KEYS}
    values |= {class_key(seat.side): seat.class_ for seat in fit.seats if seat.given}
    return SeatedBearing(name=fit.label or fit.name, designation=designation, duty=values, own_tables=own_tables)


def one_row_a_seat(report: Report) -> Report:
    """Return the report with each seat once, however many faces and drawings show it, and part by part.

    Where two files give a seat different limits, the row has the first file's and names the other's.
    """
    rows: list[Feature] = []
    row_of_seat: dict[tuple[str, Side], int] = {}
    for feature in map(_with_limits_unrounded, report.features):
        seats = [(name, feature.callout.side) for name in feature.bearings]
        if seats and all(seat in row_of_seat for seat in seats):
            for number in {row_of_seat[seat] for seat in seats}:
                rows[number] = _also_shown_by(rows[number], feature)
        else:
            row_of_seat |= dict.fromkeys(seats, len(rows))
            rows.append(feature)

    rows_by_part = defaultdict(list)
    for row in rows:
        rows_by_part[row.part].append(row)
    in_order = [row for of_part in rows_by_part.values() for row in sorted(of_part, key=_tag_order)]
    return report.model_copy(update={"features": tuple(in_order)})


def with_failures_marked(report: Report) -> Report:
    """The inspection list travels without the checklist, so its rows say which of their limits are in question."""
    failures = [finding for finding in report.findings if finding.verdict == "fail" and not finding.waived]
    failed = {(finding.subject, finding.side) for finding in failures}
    rows = []
    for row in report.features:
        # A failure with no side, such as one of clearance, puts both seats of its bearing in question.
        if any((name, row.callout.side) in failed or (name, None) in failed for name in row.bearings):
            rows.append(row.model_copy(update={"feature": say("design.feature.fails", feature=row.feature)}))
        else:
            rows.append(row)
    return report.model_copy(update={"features": tuple(rows)})


def _with_limits_unrounded(row: Feature) -> Feature:
    """The review passed the class, so its limits decide on a part. The rounded ones would accept parts outside it."""
    if row.unrounded is None:
        return row
    words = say("inspection.unrounded", feature=row.feature, callout=str(row.callout.text()))
    return row.model_copy(update={"feature": words, "callout": row.unrounded})


def _also_shown_by(row: Feature, other: Feature) -> Feature:
    """Add the other's file to the row, its limits if they differ, and its part if that is half a split housing."""
    changes: dict[str, object] = {}
    if (other.callout.lower_um, other.callout.upper_um) != (row.callout.lower_um, row.callout.upper_um):
        words = say("inspection.disputed", feature=row.feature, file=other.file, callout=str(other.callout.text()))
        changes |= {"feature": words, "is_disputed": True}
    if other.file not in row.file.split(", "):
        changes["file"] = f"{row.file}, {other.file}"
    if other.faces and other.part not in row.part.split(" + "):
        changes["part"] = f"{row.part} + {other.part}"
    return row.model_copy(update=changes)


def _tag_order(row: Feature) -> list[tuple[int, str]]:
    """B2 comes before B10, and a diameter with no bearing after both."""
    return [(len(tag), tag) for tag in row.tags] or [(sys.maxsize, "")]


def _seated_in(position: FittedPosition, own_tables: bool) -> SeatedBearing:
    duty = {**measured_duty(position), **position.duty}
    designation, bearing = position.entry.designation, position.bearing
    if designation is None and "bore_mm" not in duty:  # it was found in a model or on a drawing
        if bearing.catalogue_key:
            designation = bearing.designation
        else:
            size = {"bore_mm": bearing.d_mm, "outside_mm": bearing.D_mm, "width_mm": bearing.B_mm}
            duty = {"bearing_type": bearing.type, **size, **duty}
    return seated_bearing(position.fit, designation, duty, own_tables)


def _seat_row(shared: SharedTarget) -> Feature | None:
    """List what is written here. A seat that is toleranced nowhere gets the job's class or ours."""
    position, target = shared.first
    written = _as_written(target.stated) if target.stated else None
    if target.stated and written:
        row = seat_feature(target, written, shared.positions)
        return row.model_copy(update={"unrounded": unrounded_callout(target.stated, written.side)})
    if position.is_toleranced(target.side):
        return None  # it has its row where the tolerance is written
    return _marked_if_recommended(seat_feature(target, shared.first.callout, shared.positions), position)


def _row_from_job(position: FittedPosition, side: Side, job_file: str) -> Feature:
    """Return the row of a seat in a job that has neither model nor drawing."""
    names = (position.name,)
    words = seat_words(side, [position.label or position.name])
    callout = position.callout(side)
    row = Feature(file=job_file, part="", feature=words, callout=callout, bearings=names, tags=(position.tag,))
    return _marked_if_recommended(row, position)


def _marked_if_recommended(row: Feature, position: FittedPosition) -> Feature:
    if position.fit.seat(row.callout.side).given:
        return row
    return row.model_copy(update={"feature": say("design.feature.not_specified", feature=row.feature)})


def _other_row(other: OtherDiameter) -> Feature | None:
    callout = _as_written(other.stated)
    if callout is None or other.is_mate:
        return None
    return Feature(
        file=other.file,
        part=stem_of(other.file),
        feature=_diameter_words(other.stated),
        callout=callout,
        written_class=other.stated.written_class,
        handle=other.stated.handle,
        page=other.stated.page,
        unrounded=unrounded_callout(other.stated, callout.side),
    )


def _diameter_words(stated: StatedTolerance) -> Phrase:
    """Say where in its file a diameter is."""
    if stated.handle and stated.fit_pair:
        return say("design.feature.fit_on_dimension", pair=stated.fit_pair, handle=stated.handle)
    if stated.handle:
        return say("design.feature.diameter_on_dimension", handle=stated.handle)
    if stated.faces:
        return say("design.feature.diameter_on_face", face=stated.faces[0])
    return say("design.feature.diameter")


def _as_written(stated: StatedTolerance) -> Callout | None:
    """Return the tolerance as a callout. Where the geometry does not show the side, the class's letter does."""
    has_hole_class = bool(stated.class_ and not stated.class_.islower())
    side_by_class: Side = "housing" if has_hole_class else "shaft"
    return as_callout(stated, stated.side or side_by_class, stated.size_mm)
