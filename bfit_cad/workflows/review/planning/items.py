"""Sorts the files of a review into the items that are checked one by one."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.input_files import kind_of, stem_of
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.job.read import read_job
from bfit_cad.workflows.output.delivery import model_copy_name
from bfit_cad.workflows.output.earlier_run import earlier_run
from bfit_cad.workflows.review.coverage import checked_file, unchecked_file
from bfit_cad.workflows.review.earlier_outputs.output_folders import plan_output_folders
from bfit_cad.workflows.review.planning.folders import labelled_files, real_path, why_passed_over
from bfit_cad.workflows.review.planning.plan import ReviewItem, ReviewPlan

_MAX_FILES_NAMED = 6  # keeps the message to a few lines


def plan_review(inputs: Sequence[Path], out: Path | None, settings: Job) -> ReviewPlan:
    """Return the items, and an account of every other file. A file that a job names is checked as part of that job."""
    labels = labelled_files(inputs, out)
    named = {file for file in inputs if file in labels}
    outputs, settled = plan_output_folders(labels, named)
    named_jobs = {real_path(file) for file in named if kind_of(file) == "job"}
    taken = (settled - named_jobs) | {real_path(item.path) for item in outputs.items}

    reasons = {file: why_passed_over(file) for file in labels if file not in named}
    candidates = [file for file in labels if not reasons.get(file)]
    jobs = {file: _job_or_empty(file) for file in candidates if kind_of(file) == "job"}
    design_files, settings_folders = _design_files(jobs), _settings_folders(jobs, settings)

    files, accounts = [], {}
    for file, label in labels.items():
        real, reason = real_path(file), reasons.get(file)
        if file not in jobs and not settings_folders.isdisjoint(real.parents):
            accounts[real] = checked_file(label, say("coverage.file.settings"))
            continue
        accounts[real] = unchecked_file(label, reason or say("coverage.file.unread"))
        if not reason and real not in taken and (file in jobs or real not in design_files):
            files.append(file)

    items = _items_of(files, labels, jobs, named)
    plan = outputs.joined_with(ReviewPlan(tuple(items), files=accounts))
    _refuse_folder_without_design(inputs, plan, labels)
    return plan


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
    """Return the real paths of the folders of tables and templates, whose CSV and DXF files are no designs."""
    folders = [settings.tables] if settings.tables else []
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
