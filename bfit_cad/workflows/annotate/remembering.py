"""Makes the outputs remember their job: the folder in result.json, and each model and drawing in itself."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.run_record import FileRole, RecordedFile, RunRecord
from bfit_cad.records import SIDES, Side
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition, class_key
from bfit_cad.workflows.evaluation.bearings.position_fit import measured_duty
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.waivers.fingerprints import fingerprint
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.job.model import BearingEntry, Job, SeatPin, Waiver
from bfit_cad.workflows.job.remembered import RememberedJob, as_pieces, job_values, table_texts
from bfit_cad.workflows.job.without_files import without_drawings


def run_record(design: Design, hashes: Mapping[Path, str], outputs: Sequence[RecordedFile], out: Path) -> RunRecord:
    """Return the record for result.json. `hashes` are those of the inputs on disk, as they were read."""
    inputs = [
        RecordedFile(path=_seen_from(out, path), sha256=sha256, role=_role(path, design))
        for path, sha256 in hashes.items()
    ]
    job, tables = job_values(design.job), _own_tables(design)
    return RunRecord(command="annotate", inputs=tuple(inputs), outputs=tuple(outputs), job=job, tables=tables)


def model_with_job(data: bytes, design: Design) -> bytes:
    """Return the model's copy with the job in it. That holds also for one that needed no new tolerance."""
    from bfit_cad.adapters.step.stored_job import copy_with_stored_pieces

    assert design.model
    remembered = RememberedJob(without_drawings(design.job), _own_tables(design))
    return copy_with_stored_pieces(data, design.model.cad.step, as_pieces(remembered))


def job_for_drawing(drawing_name: str, design: Design, findings: Sequence[Finding]) -> list[str]:
    """Return the job as far as it concerns a user's drawing, in the pieces in which the copy stores it."""
    job = design.job
    if design.model or len(job.drawings) > 1:
        shown = {position: _on_drawing(position, drawing_name) for position in design.positions}
        job = _job_of_seats(design, shown, findings)
    named = [each for each in design.job.dimension if _means(each.drawing, drawing_name)]
    dimensions = tuple(each.model_copy(update={"drawing": None}) for each in named)
    entries = tuple(map(_without_drawing_names, job.bearing))
    job = job.model_copy(update={"bearing": entries, "dimension": dimensions})
    return as_pieces(RememberedJob(job, _own_tables(design)))


def job_for_seat_drawing(solid: int, design: Design, findings: Sequence[Finding]) -> list[str]:
    """Return the job of the bearings that a solid carries, in the pieces in which its drawing stores it."""
    agreed = {use.target for shared in design.agreed_targets() for use in shared.uses if use.target.seat}
    shown = {}
    for position in design.positions:
        on_solid = [target for target in position.targets if target.seat and target.seat.solid == solid]
        shown[position] = [target for target in on_solid if target in agreed]
    job = _job_of_seats(design, shown, findings)
    return as_pieces(RememberedJob(job, _own_tables(design)))


def _own_tables(design: Design) -> dict[str, str]:
    return table_texts(design.tables.folder, design.tables.own_files)


def _on_drawing(position: FittedPosition, drawing_name: str) -> list[CalloutTarget]:
    return [target for target in position.targets if target.dimension and target.file == drawing_name]


def _means(typed_name: str | None, drawing_name: str) -> bool:
    return typed_name is None or PurePath(typed_name).name.casefold() == drawing_name.casefold()


def _job_of_seats(
    design: Design, shown: Mapping[FittedPosition, Sequence[CalloutTarget]], findings: Sequence[Finding]
) -> Job:
    """Return a job for one drawing alone: the bearings whose seats it shows, with all that the other files told."""
    entries, waivers = [], []
    for position, targets in shown.items():
        if not targets:
            continue
        entry = _entry_for_drawing(position, targets)
        entries.append(entry)
        # Without its model a bearing is known by its name, so its findings have other fingerprints.
        for finding in findings:
            if finding.waived and finding.subject == position.name:
                digest = fingerprint(finding, replace(position, entry=entry))
                waivers.append(Waiver(fingerprint=digest, reason=finding.waived, code=finding.code))
    job = design.job
    return Job(title=job.title, style=job.style, units=job.units, bearing=tuple(entries), waiver=tuple(waivers))


def _entry_for_drawing(position: FittedPosition, targets: Sequence[CalloutTarget]) -> BearingEntry:
    values = {**measured_duty(position), **position.duty, **position.specified}
    values |= {"name": position.name, "tag": position.tag, "designation": position.entry.designation}
    if not (position.entry.designation or "bore_mm" in position.duty):
        values["designation"] = position.bearing.designation
    for side in SIDES:
        on_side = [target for target in targets if target.side == side]
        values[f"{side}_seat"] = _pin(position, side, on_side)
        if on_side:  # the class tells seats of one size apart, and shows if someone changes it
            values[class_key(side)] = position.fit.seat(side).class_
    return BearingEntry.model_validate(values)


def _pin(position: FittedPosition, side: Side, targets: Sequence[CalloutTarget]) -> SeatPin | bool:
    """Return the user's pin to a dimension; or else whether the drawing shows the seat."""
    handle = position.entry.pin(side).dimension
    if handle and any(target.dimension for target in targets):
        return SeatPin(dimension=handle)
    return bool(targets)


def _without_drawing_names(entry: BearingEntry) -> BearingEntry:
    """A drawing on its own is the only one, and may have been renamed."""
    pins = {}
    for side in SIDES:
        if entry.pin(side).drawing:
            pins[f"{side}_seat"] = entry.pin(side).model_copy(update={"drawing": None})
    return entry.model_copy(update=pins)


def _role(path: Path, design: Design) -> FileRole:
    if path == design.job.model:
        return "model"
    if path in design.job.drawings:
        return "drawing"
    return "job" if kind_of(path) == "job" else "table"


def _seen_from(folder: Path, path: Path) -> str:
    """Return the way from the folder to the file. The file's own link is kept, since it may be pointed elsewhere."""
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.name
