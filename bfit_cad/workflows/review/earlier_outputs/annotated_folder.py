"""Plans the review of what annotate wrote: its job is done again on the copies, and all files are compared."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import CoverageItem
from bfit_cad.fits.run_record import FileRole, RecordedFile, RunRecord
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.read import read_job
from bfit_cad.workflows.job.remembered import RememberedJob, job_values, remembered_job
from bfit_cad.workflows.job.without_files import with_drawings_renamed
from bfit_cad.workflows.output.earlier_run import RESULT_FILE, EarlierRun, is_output_name
from bfit_cad.workflows.output.folder import OUTPUT_LEFT_OVER, left_over_findings
from bfit_cad.workflows.review.coverage import checked_file, unchecked_file
from bfit_cad.workflows.review.earlier_outputs.recorded_files import (
    OUTPUT_OUTDATED,
    ComparedFile,
    FileState,
    compare_input,
    compare_output,
    edited_output,
    input_findings,
    label_in,
    output_findings,
    tables_folder,
)
from bfit_cad.workflows.review.planning.folders import real_path
from bfit_cad.workflows.review.planning.plan import AnnotatedDesign, ReviewItem, ReviewPlan


def plan_annotated_folder(folder: Path, label: str, earlier: EarlierRun, named: Collection[Path]) -> ReviewPlan:
    """Return the plan for a whole output folder. `named` are the files that the user named for this review.

    Raises InputError if the folder's record cannot be trusted.
    """
    record = earlier.record
    assert record
    remembered = remembered_job(record.job, record.tables, str(folder / RESULT_FILE))
    inputs = [compare_input(each, folder, label, named) for each in record.inputs]
    outputs = [compare_output(each, folder, label) for each in earlier.outputs.values()]
    # job.toml is there to be corrected. Once it has been run it is an input, and is compared as one.
    job_files = _of_role(outputs, "job")
    outputs = [each for each in outputs if each not in job_files]

    findings = _findings_on_folder(folder, label, earlier, outputs, record.left_over)
    files = {real_path(each.path): _output_account(each) for each in [*outputs, *job_files] if each.is_there}
    files[real_path(folder / RESULT_FILE)] = checked_file(label_in(label, RESULT_FILE), say("coverage.file.own_report"))

    open_findings = tuple(each for each in earlier.open_findings() if each.code != OUTPUT_LEFT_OVER.name)
    design = AnnotatedDesign(remembered, open_findings=open_findings)
    items = []
    for job_file in job_files:
        if job_file.state is not FileState.CHANGED or _of_role(inputs, "job"):
            continue
        try:
            corrected = read_job(job_file.path)
        except InputError:
            items.append(ReviewItem(job_file.path, job_file.label))  # its review gives the fault
            continue
        design = AnnotatedDesign(remembered._replace(job=corrected.model_copy(update={"model": None, "drawings": ()})))
        message = OUTPUT_OUTDATED.message("job_corrected", file=job_file.label)
        findings.append(OUTPUT_OUTDATED.finding("warn", message, OUTPUT_OUTDATED.remedy(), file=job_file.label))

    items += _items_of_outputs(design, outputs, inputs, folder, label)
    of_outputs = ReviewPlan(tuple(items), tuple(findings), files)
    return of_outputs.joined_with(_plan_inputs(inputs, record, remembered))


def plan_lone_outputs(
    folder: Path, label: str, record: RunRecord, outputs: Sequence[RecordedFile], named: Collection[Path]
) -> ReviewPlan:
    """Return what the folder's record adds to the review of some of its outputs, which are items of their own."""
    remembered = remembered_job(record.job, record.tables, str(folder / RESULT_FILE))
    compared = [compare_output(each, folder, label) for each in outputs]
    findings = [edited_output(each.label, "warn") for each in compared if each.state is FileState.CHANGED]
    inputs = [compare_input(each, folder, label, named) for each in record.inputs]
    return ReviewPlan(findings=tuple(findings)).joined_with(_plan_inputs(inputs, record, remembered))


def _findings_on_folder(
    folder: Path, label: str, earlier: EarlierRun, outputs: Sequence[ComparedFile], left_over: Sequence[str]
) -> list[Finding]:
    """Return the findings on outputs that are not as written, and on those stale files that are still there."""
    findings = [finding for output in outputs for finding in output_findings(output)]
    if not earlier.is_intact:
        findings.append(edited_output(label_in(label, RESULT_FILE), "fail"))
    still_there = [name for name in left_over if is_output_name(folder, name) and (folder / name).exists()]
    return findings + left_over_findings([label_in(label, name) for name in still_there])


def _of_role(files: Sequence[ComparedFile], role: FileRole) -> list[ComparedFile]:
    return [file for file in files if file.recorded.role == role]


def _output_account(output: ComparedFile) -> CoverageItem:
    if output.recorded.role == "job":
        return checked_file(output.label)
    if output.recorded.role != "sheet":
        return unchecked_file(output.label, say("coverage.file.unread"))
    if output.state is FileState.UNCHANGED:
        return checked_file(output.label, say("coverage.file.own_report"))
    return unchecked_file(output.label, say("coverage.file.edited_report"))


def _items_of_outputs(
    design: AnnotatedDesign, outputs: Sequence[ComparedFile], inputs: Sequence[ComparedFile], folder: Path, label: str
) -> list[ReviewItem]:
    """Return the job on the copies as one item. Without their model, the seat drawings are items of their own."""
    models = _copies_or_originals("model", outputs, inputs)
    drawings = _copies_or_originals("drawing", outputs, inputs)
    job = with_drawings_renamed(design.remembered.job, {name: file.path.name for name, file in drawings.items()})
    model = next(iter(models.values()), None)
    paths = {"model": model.path if model else None, "drawings": tuple(file.path for file in drawings.values())}
    design = design._replace(remembered=design.remembered._replace(job=job.model_copy(update=paths)))

    items = []
    seat_drawings = [file for file in _of_role(outputs, "seat_drawing") if file.is_there]
    if model:
        as_written = {file.path: file.state is model.state is FileState.UNCHANGED for file in seat_drawings}
        design = design._replace(seat_drawings=as_written)
    else:
        items = [ReviewItem(file.path, file.label) for file in seat_drawings]

    copies = [file for file in (*models.values(), *drawings.values()) if file in outputs]
    if copies:
        return [ReviewItem(copies[0].path, copies[0].label, annotated=design), *items]
    return [ReviewItem(folder / RESULT_FILE, label_in(label, RESULT_FILE), annotated=design), *items]


def _copies_or_originals(
    role: FileRole, outputs: Sequence[ComparedFile], inputs: Sequence[ComparedFile]
) -> dict[str, ComparedFile]:
    """Return the files to check, by the names of the inputs. An input with no seat got no copy, and stands itself."""
    files = {}
    for original in _of_role(inputs, role):
        if original.state is FileState.UNCHANGED:
            files[original.path.name] = original
    for copy in _of_role(outputs, role):
        files[copy.recorded.copy_of or copy.path.name] = copy
    return {name: file for name, file in files.items() if file.is_there}


def _plan_inputs(inputs: Sequence[ComparedFile], record: RunRecord, remembered: RememberedJob) -> ReviewPlan:
    """Return the plan for the inputs. If any has changed, the design is reviewed as it is now."""
    findings = input_findings(inputs, record.tables)
    job_file = next((each for each in _of_role(inputs, "job") if each.is_there), None)
    files = {}
    for each in inputs:
        if not each.is_there:
            files[each.path] = _missing_account(each, findings)
        elif each.state is FileState.CHANGED:
            files[real_path(each.path)] = unchecked_file(each.label, say("coverage.file.unread"))
        else:
            files[real_path(each.path)] = checked_file(each.label, say("coverage.file.input_unchanged"))

    items: list[ReviewItem] = []
    if job_file and job_file.state is FileState.CHANGED:
        items.append(ReviewItem(job_file.path, job_file.label))
    elif findings:
        items += _item_of_inputs(inputs, remembered, record.tables)
    return ReviewPlan(tuple(items), tuple(findings), files)


def _missing_account(missing: ComparedFile, findings: Sequence[Finding]) -> CoverageItem:
    if any(finding.file == missing.label for finding in findings):
        return unchecked_file(missing.label, say("coverage.file.gone"))
    return unchecked_file(missing.label, say("coverage.file.input_not_found"))


def _item_of_inputs(
    inputs: Sequence[ComparedFile], remembered: RememberedJob, tables: Mapping[str, str]
) -> list[ReviewItem]:
    """Return the remembered job on the inputs as they are now, if any of them is left to review."""
    there = [each for each in inputs if each.is_there]
    models, drawings = _of_role(there, "model"), _of_role(there, "drawing")
    job = with_drawings_renamed(remembered.job, {each.path.name: each.path.name for each in drawings})
    paths = {
        "model": models[0].path if models else None,
        "drawings": tuple(each.path for each in drawings),
        "tables": tables_folder(inputs, tables),
    }
    design = AnnotatedDesign(remembered._replace(job=job.model_copy(update=paths)))
    main_files = [*models, *drawings, *[each for each in there if each.state is FileState.CHANGED]]
    return [ReviewItem(first.path, first.label, annotated=design) for first in main_files[:1]]


def is_job_as_annotated(job_file: Path, earlier: EarlierRun) -> bool:
    """Whether the outputs were made from the job file's own duty, with no option of annotate over it."""
    try:
        job = read_job(job_file)
    except InputError:
        return False
    remembered = earlier.record.job if earlier.record else None
    duty_keys = ("defaults", "bearing", "dimension")
    values = job_values(job)
    return remembered is not None and all(values.get(key) == remembered.get(key) for key in duty_keys)
