"""Finds the output folders of bfit among the files of a review, and plans what is done with each kind of them."""

import posixpath
from collections import defaultdict
from collections.abc import Collection, Mapping
from pathlib import Path, PurePosixPath

from bfit_cad.errors import InputError
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.output.earlier_run import RESULT_FILE, EarlierRun, earlier_run
from bfit_cad.workflows.output.folder import SHEET_NAMES
from bfit_cad.workflows.review.coverage import checked_file, passed_over_file
from bfit_cad.workflows.review.earlier_outputs.annotated_folder import (
    is_job_as_annotated,
    plan_annotated_folder,
    plan_lone_outputs,
)
from bfit_cad.workflows.review.earlier_outputs.filled_lists import with_filled_lists
from bfit_cad.workflows.review.earlier_outputs.first_release import plan_first_release, unverified_sheets
from bfit_cad.workflows.review.earlier_outputs.recorded_files import (
    OUTPUT_CHANGED,
    FileState,
    compare_output,
    edited_output,
    label_in,
)
from bfit_cad.workflows.review.planning.folders import real_path
from bfit_cad.workflows.review.planning.plan import ReviewPlan

_TELLTALE = "check-sheet.html"  # every run that calculates writes it, and nobody else would


def plan_output_folders(labels: Mapping[Path, str], named: Collection[Path]) -> tuple[ReviewPlan, set[Path]]:
    """Return the plan for all outputs among the labelled files, and the real paths of the files that it settles."""
    plan = ReviewPlan()
    settled: set[Path] = set()
    whole_folders = {}
    for file, label in labels.items():
        if file.name in (RESULT_FILE, _TELLTALE) and (file not in named or file.name == RESULT_FILE):
            whole_folders[file.parent] = posixpath.dirname(label) or "."
    for folder, label in whole_folders.items():
        earlier = earlier_run(folder)
        of_folder = with_filled_lists(_plan_folder(folder, label, earlier, named), folder, label, earlier)
        plan = plan.joined_with(of_folder)
        settled |= of_folder.files.keys() - _jobs_to_review_too(of_folder, earlier)

    others = {file: label for file, label in labels.items() if real_path(file) not in settled}
    return plan.joined_with(_plan_lone_outputs(others, named)), settled


def _jobs_to_review_too(plan: ReviewPlan, earlier: EarlierRun | None) -> set[Path]:
    """Return the job files whose duty was overridden when they were annotated, so that the outputs do not show it."""
    if earlier is None or earlier.record is None:
        return set()
    names = {PurePosixPath(file.path).name for file in earlier.record.inputs if file.role == "job"}
    return {path for path in plan.files if path.name in names and not is_job_as_annotated(path, earlier)}


def _plan_folder(folder: Path, label: str, earlier: EarlierRun | None, named: Collection[Path]) -> ReviewPlan:
    if earlier is None:
        return _plan_without_record(folder, label)
    if earlier.record is None:
        return plan_first_release(folder, label, earlier)
    if earlier.record.job is None:
        return _plan_reports(folder, label, earlier)
    try:
        return plan_annotated_folder(folder, label, earlier, named)
    except InputError:
        return _plan_without_record(folder, label)


def _plan_lone_outputs(labels: Mapping[Path, str], named: Collection[Path]) -> ReviewPlan:
    """Annotated files that are reviewed without the rest of their folder are still compared with its record."""
    names_by_folder: dict[Path, list[str]] = defaultdict(list)
    folder_labels = {}
    for file, label in labels.items():
        if kind_of(file) in ("model", "drawing"):
            path = file.absolute()
            folder, way_up = path.parent, "."
            if folder.name == "drawings" and not (folder / RESULT_FILE).exists():
                folder, way_up = folder.parent, ".."
            names_by_folder[folder].append(path.relative_to(folder).as_posix())
            folder_labels[folder] = label_in(posixpath.dirname(label), way_up)

    plan = ReviewPlan()
    for folder, names in names_by_folder.items():
        earlier, label = earlier_run(folder), folder_labels[folder]
        if not (earlier and earlier.record and earlier.record.job is not None):
            continue
        outputs = [each for each in earlier.outputs.values() if each.path in names and each.role != "sheet"]
        if not outputs:
            continue
        try:
            plan = plan.joined_with(plan_lone_outputs(folder, label, earlier.record, outputs, named))
        except InputError:
            plan = plan.joined_with(ReviewPlan(findings=(edited_output(label_in(label, RESULT_FILE), "fail"),)))
    return plan


def _plan_reports(folder: Path, label: str, earlier: EarlierRun) -> ReviewPlan:
    """The files of a review or of one fit are no part of a design."""
    files = {
        real_path(folder / RESULT_FILE): checked_file(label_in(label, RESULT_FILE), say("coverage.file.own_report"))
    }
    for recorded in earlier.outputs.values():
        output = compare_output(recorded, folder, label)
        if output.state is FileState.UNCHANGED:
            files[real_path(output.path)] = checked_file(output.label, say("coverage.file.own_report"))
        elif output.is_there:
            files[real_path(output.path)] = passed_over_file(output.label, say("coverage.file.edited_report"))
    return ReviewPlan(files=files)


def _plan_without_record(folder: Path, label: str) -> ReviewPlan:
    """Our sheets with no usable result.json. The models and drawings beside them are reviewed as any others."""
    if not (folder / _TELLTALE).is_file():
        return ReviewPlan()  # some other program's result.json
    result_label = label_in(label, RESULT_FILE)
    if (folder / RESULT_FILE).exists():
        finding = edited_output(result_label, "fail")
    else:
        message = OUTPUT_CHANGED.message("no_record", file=result_label)
        finding = OUTPUT_CHANGED.finding("warn", message, OUTPUT_CHANGED.remedy(), file=result_label)
    printed = [f"drawings/{path.stem}.pdf" for path in folder.glob("drawings/*.dxf")]
    return unverified_sheets(folder, label, [RESULT_FILE, *SHEET_NAMES, *printed])._replace(findings=(finding,))
