"""Sorts the files of a review into the items that are checked one by one."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.fits.report import CoverageItem
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.input_files import kind_of, stem_of
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.job.read import read_job
from bfit_cad.workflows.output.delivery import model_copy_name
from bfit_cad.workflows.output.earlier_run import earlier_run
from bfit_cad.workflows.review.coverage import checked_file, unchecked_file
from bfit_cad.workflows.review.earlier_outputs.output_folders import plan_output_folders
from bfit_cad.workflows.review.planning.folders import labelled_files, real_path
from bfit_cad.workflows.review.planning.other_files import account_if_not_reviewed
from bfit_cad.workflows.review.planning.plan import ReviewItem, ReviewPlan

_MAX_FILES_NAMED = 6  # keeps the message to a few lines


def plan_review(inputs: Sequence[Path], out: Path | None, settings: Job) -> ReviewPlan:
    """Return the items, and an account of every other file. A file that a job names is checked as part of that job."""
    labels = labelled_files(inputs, out)
    named = {file for file in inputs if file in labels}
    of_outputs, settled = plan_output_folders(labels, named)

    # Set aside what is no design, and the tables and templates.
    accounts = _files_of_other_kinds(labels, named, settled)
    jobs = {file: _job_or_empty(file) for file in labels if kind_of(file) == "job" and file not in accounts}
    accounts |= _tables_and_templates(labels, jobs, settings)
    designs = [file for file in labels if file not in accounts]

    # Each design is an item, unless it is checked as part of an output folder or of a job.
    named_jobs = {real_path(file) for file in named if file in jobs}
    checked_elsewhere = (settled - named_jobs) | {real_path(item.path) for item in of_outputs.items}
    checked_elsewhere |= _design_files(jobs) - set(map(real_path, jobs))
    items = _items_of([file for file in designs if real_path(file) not in checked_elsewhere], labels, jobs, named)

    # A design counts as not checked until an item has read it.
    accounts |= {file: unchecked_file(labels[file], say("coverage.file.unread")) for file in designs}
    by_real_path = {real_path(file): accounts[file] for file in labels}
    plan = of_outputs.joined_with(ReviewPlan(tuple(items), files=by_real_path))
    _refuse_folder_without_design(inputs, plan, labels)
    return plan


def _files_of_other_kinds(
    labels: Mapping[Path, str], named: Collection[Path], settled: Collection[Path]
) -> dict[Path, CoverageItem]:
    """Return the accounts of the files that are not reviewed. One that the user named always is."""
    accounts = {}
    for file, label in labels.items():
        if file not in named and real_path(file) not in settled:
            account = account_if_not_reviewed(file, label)
            if account:
                accounts[file] = account
    return accounts


def _tables_and_templates(
    labels: Mapping[Path, str], jobs: Mapping[Path, Job], settings: Job
) -> dict[Path, CoverageItem]:
    """Return the accounts of the files in folders of tables and templates, whose CSV and DXF files are no designs."""
    folders = _settings_folders(jobs, settings)
    accounts = {}
    for file, label in labels.items():
        is_in_one = not folders.isdisjoint(real_path(file).parents)
        if is_in_one and kind_of(file) != "model" and file not in jobs:
            accounts[file] = checked_file(label, say("coverage.file.settings"))
    return accounts


def _items_of(
    files: Sequence[Path], labels: Mapping[Path, str], jobs: Mapping[Path, Job], named: Collection[Path]
) -> list[ReviewItem]:
    drawings_by_model = _drawings_by_model(files, named)
    copies_by_job = _annotated_copies({file: jobs[file] for file in files if file in jobs}, set(files))
    within_other_items = set(copies_by_job.values()).union(*drawings_by_model.values())

    items = []
    for file in files:
        if file not in within_other_items:
            copy = copies_by_job.get(file)
            drawings = drawings_by_model.get(copy or file, [])
            items.append(ReviewItem(file, labels[file], tuple(drawings), copy))
    return items


def _refuse_folder_without_design(inputs: Sequence[Path], plan: ReviewPlan, labels: Mapping[Path, str]) -> None:
    """An empty folder, or a review with no item at all, is probably a mistake in the command."""
    for folder in filter(Path.is_dir, inputs):
        if plan.items and any(folder.iterdir()):
            continue
        names = [label for file, label in labels.items() if file.is_relative_to(folder)]
        passed_over = f" Passed over: {', '.join(names[:_MAX_FILES_NAMED])}." if names else ""
        raise InputError(f"{folder}: this folder has no job file, model, drawing or bearing list.{passed_over}")
    if not plan.items:
        raise InputError(f"{inputs[0]}: this is no job file, model, drawing or bearing list.")


def _job_or_empty(file: Path) -> Job:
    try:
        return read_job(file)
    except InputError:
        return Job()  # the fault is reported when the job's turn comes


def _design_files(jobs: Mapping[Path, Job]) -> set[Path]:
    """Return the real paths of the jobs' models and drawings."""
    paths = [job.model for job in jobs.values() if job.model]
    for job in jobs.values():
        paths += job.drawings
    return set(map(real_path, paths))


def _settings_folders(jobs: Mapping[Path, Job], settings: Job) -> set[Path]:
    """Return the real paths of the folders of tables and templates."""
    folders = [folder for folder in (settings.tables, settings.templates) if folder]
    for file, job in jobs.items():
        for folder in (job.tables, job.templates):
            # With tables = ".", the design itself is in that folder, and must not be hidden.
            if folder and not real_path(file).is_relative_to(real_path(folder)):
                folders.append(folder)
    return set(map(real_path, folders))


def _annotated_copies(jobs: Mapping[Path, Job], files: Collection[Path]) -> dict[Path, Path]:
    """Return, for each job file in an output folder of the first release, the annotated model of the same run."""
    copies = {}
    for file, job in jobs.items():
        if job.model:
            copy = file.parent / model_copy_name(job.model.name)
            earlier = earlier_run(file.parent) if copy in files else None
            if earlier and copy.name in earlier.names:
                copies[file] = copy
    return copies


def _drawings_by_model(files: Sequence[Path], named_by_user: Collection[Path]) -> dict[Path, list[Path]]:
    """A drawing goes with the model of its name, the one model named with it, or the one above its drawings/ folder."""
    models = [file for file in files if kind_of(file) == "model"]
    named_models = [model for model in models if model in named_by_user]
    by_name = {(model.parent, stem_of(model.name).casefold()): model for model in models}
    by_drawings_folder = defaultdict(list)
    for model in models:
        by_drawings_folder[model.parent / "drawings"].append(model)

    drawings_by_model = defaultdict(list)
    for file in files:
        if kind_of(file) != "drawing":
            continue
        namesake = by_name.get((file.parent, file.stem.casefold()))
        if namesake:
            possible_models = [namesake]
        elif file in named_by_user:
            possible_models = named_models
        else:
            possible_models = by_drawings_folder[file.parent]
        if len(possible_models) == 1:
            drawings_by_model[possible_models[0]].append(file)
    return dict(drawings_by_model)
