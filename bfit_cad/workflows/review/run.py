"""The review command: any number of files and folders, as one report."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.files import legible
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import Report
from bfit_cad.standards.tables import load_tables
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.output.folder import refuse_unusable
from bfit_cad.workflows.output.hashes import file_hashes
from bfit_cad.workflows.output.summary import input_files, make_report
from bfit_cad.workflows.progress import Progress, tell
from bfit_cad.workflows.review.coverage import coverage_of, require_all_checked
from bfit_cad.workflows.review.item_result import ItemResult
from bfit_cad.workflows.review.lists.list_against_model import compare_lists_with_models, without_modelled_rows
from bfit_cad.workflows.review.merging import kept_apart, merged
from bfit_cad.workflows.review.planning.folders import real_path
from bfit_cad.workflows.review.planning.items import plan_review
from bfit_cad.workflows.review.planning.plan import ReviewItem
from bfit_cad.workflows.review.worker import ReviewTask, review_item

_MAX_INPUTS_IN_TITLE = 3  # what a sheet's heading has room for


def review_files(
    inputs: Sequence[Path],
    out: Path | None,
    options: Options,
    day: str,
    strict: bool,
    progress: Progress | None = None,
    *,
    require_checked: bool = False,
) -> Report:
    """Review the files and folders. One bad file alone is an error; among others it is a failed item.

    With `require_checked`, anything that was not checked is a failure.
    """
    if not inputs:
        raise InputError("Name a job file, model, drawing, bearing list or folder to review.")
    # Bad options or tables are refused once, here, rather than reported as a fault of every file.
    title = _title(inputs)
    settings = Options(settings=options.settings, duty=options.duty).applied_to(Job(title=title), title)
    load_tables(settings.tables)

    if out is not None:
        refuse_unusable(out)

    plan = plan_review(inputs, out, settings)
    if options.dimensions and len(plan.items) > 1:
        raise InputError("--dimension names a dimension of one drawing. Review that drawing alone.")
    with_pictures = out is not None
    is_alone = len(plan.items) == 1 and not inputs[0].is_dir()
    if is_alone:
        results = [review_item(ReviewTask(plan.items[0], options, with_pictures), progress)]
    else:
        results = _review_in_parallel(plan.items, options, with_pictures, progress)

    differences = _compare_lists_with_models(results, inputs)
    results = [without_modelled_rows(result, differences) for result in results]
    whole = merged(results if is_alone else kept_apart(plan.items, results))
    job = whole.job or settings  # a job that is reviewed alone gives its title, units and templates
    labels = _labels_of_files_read(plan.items, results)
    hashes = file_hashes(path for path in labels if path not in whole.hashes) | dict(whole.hashes)
    inputs_read = input_files({path: hashes[path] for path in labels if path in hashes}, labels)

    read = set(map(real_path, labels))
    coverage = coverage_of(whole, labels.values(), [item for path, item in plan.files.items() if path not in read])
    findings = [*plan.findings, *whole.findings, *differences]
    if require_checked:
        findings.append(require_all_checked(coverage, findings))
    report = make_report(job, day, inputs_read, whole.fits, findings, whole.features)
    report = report.model_copy(update={"coverage": coverage, "assumptions": tuple(whole.assumptions)})
    if out is None:
        return report
    from bfit_cad.workflows.review.outputs import write_review

    tell(progress, say("design.progress.checklist"))
    return write_review(report, whole, job, strict, out)


def passes(report: Report, strict: bool) -> bool:
    """Whether the design may be released. With `strict`, a warning holds it back too."""
    if report.verdict == "warn":
        return not strict
    return report.verdict != "fail"


def _title(inputs: Sequence[Path]) -> str:
    """Return the names of the first inputs. The real path gives '.' its folder's name."""
    names = [real_path(path).name for path in inputs[:_MAX_INPUTS_IN_TITLE]]
    if len(inputs) > _MAX_INPUTS_IN_TITLE:
        names.append("...")
    return legible(", ".join(names))


def _review_in_parallel(
    items: Sequence[ReviewItem], options: Options, with_pictures: bool, progress: Progress | None
) -> list[ItemResult]:
    from bfit_cad.workflows.review.pool import review_all

    tasks = []
    for item in items:
        # --bearing is meant for the bare models and drawings. A job names its own bearings.
        own_options = replace(options, bearings=()) if kind_of(item.path) == "job" else options
        tasks.append(ReviewTask(item, own_options, with_pictures))
    return review_all(tasks, progress)


def _compare_lists_with_models(results: Sequence[ItemResult], inputs: Sequence[Path]) -> list[Finding]:
    lists = [count for result in results for count in result.listed]
    models = [count for result in results for count in result.modelled]
    return compare_lists_with_models(lists, models, named_by_user=not any(path.is_dir() for path in inputs))


def _labels_of_files_read(items: Sequence[ReviewItem], results: Sequence[ItemResult]) -> dict[Path, str]:
    """Return every file that was read, with the name that the findings give it."""
    labels = {}
    for item, result in zip(items, results, strict=True):
        for path in result.paths:
            labels[path] = item.label_of(path)
    return labels
