"""Evaluates a job on files that have been read. `evaluate_job` lists the stages in their order."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition, FittedPosition
from bfit_cad.workflows.evaluation.bearings.fit_memory import FitMemory
from bfit_cad.workflows.evaluation.bearings.listed_bearings import listed_positions
from bfit_cad.workflows.evaluation.bearings.tags import with_tags
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.design_files import DesignFiles, recognised_for
from bfit_cad.workflows.evaluation.drawing.dwg_conversion import conversion_findings
from bfit_cad.workflows.evaluation.drawing.pdf_drawings import without_pdfs
from bfit_cad.workflows.evaluation.model.seat_checks import (
    check_shafts,
    with_seat_shapes_checked,
    without_classless_seats,
    without_wrong_sized_seats,
)
from bfit_cad.workflows.evaluation.purpose import Purpose
from bfit_cad.workflows.evaluation.tolerances.conflicts import report_conflicts
from bfit_cad.workflows.evaluation.tolerances.shared_targets import gather_targets
from bfit_cad.workflows.job.model import Job

if TYPE_CHECKING:
    from bfit_cad.workflows.evaluation.drawing.match import DrawingMatch

BEARING_NOT_CALCULATED = Code("bearing-not-calculated")
FITS_UNKNOWN = Code("fits-unknown")
SEAT_FLAGGED = Code("seat-flagged")


def evaluate_job(
    job: Job, files: DesignFiles, purpose: Purpose, memory: FitMemory | None = None, *, needs_a_fit: bool = True
) -> Design:
    """Return the design. `files` is left as it is, so it can be evaluated again with another duty.

    With the `memory` of an earlier evaluation, only the bearings that have changed are calculated.
    A bearing that the user listed must work. One that was only found may drop out; with `needs_a_fit`, not all may.
    """
    memory = memory or FitMemory()
    on_pdfs: list[Finding] = []
    if purpose != "review":
        files, on_pdfs = without_pdfs(files)
    tables, model = files.tables, files.model

    # Find where each bearing is: on which faces of the model, and on which dimensions of the drawings.
    positions = listed_positions(job, tables, memory)
    if model:
        from bfit_cad.workflows.evaluation.model.matching import match_model

        model = recognised_for(model, tuple(position.bearing for position in positions), tables)
        positions, findings = match_model(job, positions, model, tables)
    else:
        positions, findings = _with_bearings_of_drawings(job, positions, files)
    positions, drawings = _match_drawings(job, positions, files, purpose)
    model_tags = [placed.tag for placed in model.seats.bearings] if model else []
    positions = with_tags(_numbered_apart(positions), model_tags)
    findings = findings + on_pdfs + conversion_findings(files.drawings, purpose)

    # Calculate each bearing on its own, with the classes that are already written.
    fitted, not_calculated = _calculate_fits(positions, purpose, tables, memory)
    if not_calculated and (job.bearing or (needs_a_fit and not fitted)):
        raise InputError(not_calculated[0].message)
    findings = findings + not_calculated

    # Check what concerns several bearings: seats that they share, and the shafts that they carry.
    fitted, drawings = report_conflicts(fitted, drawings, tables)
    if model or any(position.entry.shaft for position in fitted):
        fitted = [with_seat_shapes_checked(position) for position in fitted]
        findings += check_shafts(fitted, model)

    # A review, or a class that was written without a bearing, must not pass for a check of the fits.
    # Where nothing could be read, another finding says so, and naming a bearing would not help.
    is_all_unread = model is None and bool(drawings) and all(match.is_unread for match in drawings)
    if not (fitted or is_all_unread) and (purpose == "review" or any(match.outright for match in drawings)):
        findings.append(FITS_UNKNOWN.finding("not_checked", FITS_UNKNOWN.message(), FITS_UNKNOWN.remedy()))

    for flag in job.flagged:
        findings.append(SEAT_FLAGGED.finding("warn", SEAT_FLAGGED.message(flag=flag), SEAT_FLAGGED.remedy()))

    return Design(
        job=job,
        purpose=purpose,
        tables=tables,
        model=model,
        drawings=tuple(drawings),
        positions=tuple(fitted),
        shared_targets=tuple(gather_targets(fitted)),
        findings=tuple(findings),
    )


def _with_bearings_of_drawings(
    job: Job, listed: list[BearingPosition], files: DesignFiles
) -> tuple[list[BearingPosition], list[Finding]]:
    """Return the positions of a job that has no model: those that it lists, or else those that its drawings name."""
    names_nothing = not (job.bearing or job.dimension)
    if not files.drawings or not (names_nothing or job.whole_design):
        return listed, []
    from bfit_cad.workflows.evaluation.drawing.own_bearings import positions_on_drawings

    if names_nothing:
        return positions_on_drawings(job, files.drawings, files.tables)
    _, on_unlisted = positions_on_drawings(job, files.drawings, files.tables, in_sections=False)
    return listed, on_unlisted


def _match_drawings(
    job: Job, positions: list[BearingPosition], files: DesignFiles, purpose: Purpose
) -> tuple[list[BearingPosition], list["DrawingMatch"]]:
    """Return the positions with their dimensions on every drawing, and what else each drawing yielded."""
    if not files.drawings:
        if job.dimension:
            raise InputError(f"dimension {job.dimension[0].handle}: a dimension is named, but there is no drawing.")
        return positions, []
    from bfit_cad.workflows.evaluation.drawing.matching import match_drawing

    matches = []
    for file in files.drawings:
        positions, match = match_drawing(job, positions, file, purpose)
        matches.append(match)
    return positions, matches


def _numbered_apart(positions: Sequence[BearingPosition]) -> list[BearingPosition]:
    """Return the positions, with a number after each name that several have: '6205 (1)', '6205 (2)'."""
    totals = Counter(position.name for position in positions)
    so_far: Counter[str] = Counter()
    numbered = []
    for position in positions:
        if totals[position.name] == 1:
            numbered.append(position)
        else:
            so_far[position.name] += 1
            numbered.append(replace(position, name=f"{position.name} ({so_far[position.name]})"))
    return numbered


def _calculate_fits(
    positions: Sequence[BearingPosition], purpose: Purpose, tables: Tables, memory: FitMemory
) -> tuple[list[FittedPosition], list[Finding]]:
    """Return the positions that could be calculated, and a finding for each of the others."""
    fitted, refusals = [], []
    for position in positions:
        try:
            calculated = memory.fitted(position, purpose, tables)
        except InputError as error:
            message = BEARING_NOT_CALCULATED.message(bearing=position.name, cause=str(error))
            refusals.append(BEARING_NOT_CALCULATED.finding("not_checked", message, subject=position.name))
        else:
            fitted.append(without_wrong_sized_seats(without_classless_seats(calculated)))
    return fitted, refusals
