"""Writes all the outputs of annotate from an evaluated design."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.choices import side_words
from bfit_cad.fits.report import InputFile, Report
from bfit_cad.fits.run_record import RecordedFile
from bfit_cad.seats.view import PartView
from bfit_cad.second_process import SecondProcess
from bfit_cad.text.phrases import Phrase, joined, say
from bfit_cad.text.quantities import Quantity
from bfit_cad.workflows.annotate.copies import AnnotatedDrawings, AnnotatedModel, annotated_drawings, annotated_model
from bfit_cad.workflows.annotate.part_drawings import PartDrawings
from bfit_cad.workflows.annotate.plan import AnnotationPlan, plan_annotations
from bfit_cad.workflows.annotate.remembering import model_with_job, run_record
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.purpose import is_binding
from bfit_cad.workflows.evaluation.tolerances.other_diameters import check_other_diameters, other_diameters
from bfit_cad.workflows.evaluation.waivers.apply import with_waivers
from bfit_cad.workflows.output.arrangements import sheet_arrangements
from bfit_cad.workflows.output.delivery import FileContents, deliver
from bfit_cad.workflows.output.folder import JOB_FILE, is_free_for_job_file, plan_folder
from bfit_cad.workflows.output.sheets import calculation_sheet_names, calculation_sheets, notation_of
from bfit_cad.workflows.output.summary import make_report
from bfit_cad.workflows.progress import Progress, tell

NOTHING_ANNOTATED = Code("nothing-annotated")

_TYPESETTING_THREADS = 2  # they make the PDFs while the main thread cuts the next part
_MAX_BEARINGS_SUGGESTED = 4  # keeps the remedy to a few lines


class Provenance(NamedTuple):
    """What a run was made from, and when."""

    day: str
    inputs: Sequence[InputFile]
    """Names and hashes, for the report."""
    hashes: Mapping[Path, str]
    """Those of the inputs that are on disk, taken before they were read. No output may overwrite these files."""
    assumptions: tuple[str, ...] = ()


def write_outputs(
    design: Design,
    out: Path,
    provenance: Provenance,
    progress: Progress | None = None,
    *,
    with_job_file: bool = False,
    second: SecondProcess | None = None,
) -> Report:
    """Write the annotated model and drawings, the part drawings, the notes and the check sheet; return the report.

    All are made in memory first, so that a fault anywhere leaves nothing half written. `with_job_file` adds a job file
    for the user to correct, unless the folder has one that is not the last run's, as it was written.
    `second` helps to draw the parts.
    """
    job = design.job
    plan = plan_annotations(design)
    fits = [position.fit for position in design.positions]
    findings = with_waivers([*design.all_findings(), *_faults_of_other_diameters(design)], design)
    findings += plan.findings
    # The drawings print what was found on the design. What is found while making them goes into the final report.
    # Of the inputs they name only the model.
    model_inputs = [file for file in provenance.inputs if design.model and file.name == design.model.name]
    design_report = make_report(job, provenance.day, model_inputs, fits, findings, plan.features)

    with ThreadPoolExecutor(_TYPESETTING_THREADS) as typesetter:
        part_drawings = PartDrawings(design, design_report, second or SecondProcess(), typesetter)
        copies: FileContents = {}
        model_copy = None
        if design.model and _has_modelled_seat(design):
            part_drawings.begin([marking.seat for marking in plan.markings])
            tell(progress, say("design.progress.annotating"))
            model_copy = annotated_model(design.model, plan, notation_of(job), job.templates)
            copies[model_copy.name] = model_with_job(model_copy.data, design)
            findings += model_copy.findings

        drawing_copies = annotated_drawings(design, plan, design_report, typesetter)
        copies |= drawing_copies.files
        findings += drawing_copies.findings

        views: list[PartView] = []
        if model_copy and model_copy.markings:
            tell(progress, say("design.progress.drawing"))
            views = part_drawings.cut_views(model_copy.markings)
        arrangements = sheet_arrangements(design, findings)

        writes_job_file = with_job_file and is_free_for_job_file(out)
        names = [*copies, *part_drawings.file_names, *calculation_sheet_names(with_notes=bool(fits))]
        if writes_job_file:
            names.append(JOB_FILE)
        input_paths = list(provenance.hashes)
        folder_plan = plan_folder(out, names, input_paths, stale=[JOB_FILE] if with_job_file else [])
        last_findings = [*_nothing_annotated(design, plan), *folder_plan.findings]

        def report_and_sheets(drawing_findings: list[Finding]) -> tuple[Report, FileContents]:
            every_finding = [*findings, *drawing_findings, *last_findings]
            report = make_report(job, provenance.day, provenance.inputs, fits, every_finding, plan.features)
            report = report.model_copy(update={"assumptions": provenance.assumptions})
            return report, calculation_sheets(report, design.positions, views, job, typesetter, arrangements)

        # Drawing a part seldom brings a finding. So the check sheet is made meanwhile, and again if it does.
        report, sheets = report_and_sheets([])
        job_file = _job_file(design, out, model_copy) if writes_job_file else {}
        drawn = part_drawings.finished()
        if drawn.findings:
            report, sheets = report_and_sheets(drawn.findings)

    files = copies | drawn.files | job_file | sheets
    record = run_record(design, provenance.hashes, _design_outputs(design, model_copy, drawing_copies, files), out)
    return deliver(report, files, out, input_paths, folder_plan, record)


def _job_file(design: Design, out: Path, model_copy: AnnotatedModel | None) -> FileContents:
    """Return a job file for the user to correct."""
    from bfit_cad.workflows.output.job_file import job_text

    return {JOB_FILE: job_text(design, out, model_copy and model_copy.name).encode()}


def _design_outputs(
    design: Design, model_copy: AnnotatedModel | None, drawing_copies: AnnotatedDrawings, files: FileContents
) -> list[RecordedFile]:
    """Return the outputs that a review reads as part of the design. They get their hashes when they are written."""
    outputs = []
    if design.model and model_copy:
        outputs.append(RecordedFile(path=model_copy.name, sha256="", role="model", copy_of=design.model.name))
    for name in files:
        if name in drawing_copies.originals:
            outputs.append(RecordedFile(path=name, sha256="", role="drawing", copy_of=drawing_copies.originals[name]))
        elif name == JOB_FILE:
            outputs.append(RecordedFile(path=name, sha256="", role="job"))
        elif PurePosixPath(name).match("drawings/*.dxf"):
            outputs.append(RecordedFile(path=name, sha256="", role="seat_drawing"))
    return outputs


def _faults_of_other_diameters(design: Design) -> list[Finding]:
    """Return what is wrong with the tolerances that carry no bearing, and that the copies keep."""
    return [finding for finding in check_other_diameters(other_diameters(design)) if finding.verdict != "pass"]


def _has_modelled_seat(design: Design) -> bool:
    return any(shared.first.target.seat for shared in design.shared_targets)


def _nothing_annotated(design: Design, plan: AnnotationPlan) -> list[Finding]:
    """Warn if the run changed nothing. For a model with no known bearing, suggest some that suit its seats."""
    if plan.features or not (design.model or design.drawings):
        return []
    remedy = None
    if design.model and not design.positions:
        suggestions = _suggested_bearings(design)
        if suggestions:
            remedy = NOTHING_ANNOTATED.remedy(
                "with_examples", examples=joined(suggestions, say("design.suggestion.or"))
            )
        else:
            remedy = NOTHING_ANNOTATED.remedy("name_bearing")
    elif any(is_binding(shared.first.target.stated, design.purpose) for shared in design.agreed_targets()):
        remedy = NOTHING_ANNOTATED.remedy("replace")
    return [NOTHING_ANNOTATED.finding("warn", NOTHING_ANNOTATED.message(), remedy)]


def _suggested_bearings(design: Design) -> list[Phrase]:
    """Return the best catalogue bearing for each of the model's likeliest empty seats."""
    assert design.model
    seats = [seat for seat in design.model.seats.candidates if seat.bearings]
    suggestions = []
    for seat in seats[:_MAX_BEARINGS_SUGGESTED]:
        size, side = Quantity(seat.diameter_mm, "mm"), side_words(seat.side)
        suggestions.append(say("design.suggestion.bearing", designation=seat.bearings[0], size=size, side=side))
    return list(dict.fromkeys(suggestions))
