"""Plans the review of an output folder of the first release, which kept neither its job nor hashes of its outputs.

Its result.json does have what failed, and the names and hashes of the inputs.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath

from bfit_cad.errors import InputError
from bfit_cad.fits.run_record import RecordedFile
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.job.read import read_job
from bfit_cad.workflows.job.remembered import RememberedJob
from bfit_cad.workflows.job.without_files import with_drawings_renamed
from bfit_cad.workflows.output.delivery import model_copy_name
from bfit_cad.workflows.output.earlier_run import RESULT_FILE, EarlierRun
from bfit_cad.workflows.output.folder import NOTES_FILE
from bfit_cad.workflows.review.coverage import unchecked_file
from bfit_cad.workflows.review.earlier_outputs.recorded_files import (
    ComparedFile,
    FileState,
    compare_input,
    input_findings,
    label_in,
)
from bfit_cad.workflows.review.planning.folders import real_path
from bfit_cad.workflows.review.planning.plan import AnnotatedDesign, ReviewItem, ReviewPlan

_DESIGN_ENDINGS = (".step", ".dxf", ".toml")


def plan_first_release(folder: Path, label: str, earlier: EarlierRun) -> ReviewPlan:
    """Return the plan. The models and drawings that it leaves out are reviewed as any others."""
    sheets = [name for name in earlier.names if name == NOTES_FILE or not name.endswith(_DESIGN_ENDINGS)]
    plan = unverified_sheets(folder, label, [RESULT_FILE, *sorted(sheets)])
    if len(sheets) == len(earlier.names):
        return plan
    inputs = _inputs_beside(folder, label, earlier)
    plan = plan._replace(findings=tuple(input_findings(inputs, ())))
    with_job = _plan_with_job(folder, label, earlier, inputs)
    if with_job:
        return plan.joined_with(with_job)
    # Without the duty they would not be found again.
    failures = [finding for finding in earlier.open_findings() if finding.verdict == "fail"]
    return plan.joined_with(ReviewPlan(findings=tuple(failures)))


def unverified_sheets(folder: Path, label: str, names: Iterable[str]) -> ReviewPlan:
    """Return the plan that passes over those of our sheets, which have no hash to be compared with."""
    reason = say("coverage.file.unverified_report")
    there = [name for name in names if (folder / name).is_file()]
    return ReviewPlan(files={real_path(folder / name): unchecked_file(label_in(label, name), reason) for name in there})


def _inputs_beside(folder: Path, label: str, earlier: EarlierRun) -> list[ComparedFile]:
    """No path was kept, so files count as the inputs only if all the names are found beside the folder."""
    try:
        recorded = [
            RecordedFile(path=f"../{PurePosixPath(file['name']).name}", sha256=file["sha256"], role="model")
            for file in earlier.result["inputs"]
        ]
    except (LookupError, TypeError, ValueError):
        return []
    inputs = [compare_input(each, folder, label, ()) for each in recorded]
    return inputs if all(each.is_there for each in inputs) else []


def _unchanged_job(inputs: Sequence[ComparedFile]) -> Job | None:
    """Return the job of that run, if its file is unchanged and can be read."""
    job_files = [each.path for each in inputs if kind_of(each.path) == "job" and each.state is FileState.UNCHANGED]
    if not job_files:
        return None
    try:
        return read_job(job_files[0])
    except InputError:
        return None


def _plan_with_job(folder: Path, label: str, earlier: EarlierRun, inputs: Sequence[ComparedFile]) -> ReviewPlan | None:
    """Return the plan for the annotated model under its job, if the job file is beside the folder and unchanged."""
    job = _unchanged_job(inputs)
    there = {name for name in earlier.names if (folder / name).is_file()}
    if not (job and job.model and model_copy_name(job.model.name) in there):
        return None

    model = model_copy_name(job.model.name)
    copies = {path.name: path.name for path in job.drawings if path.name in there}
    seat_drawings = sorted(name for name in there if PurePosixPath(name).match("drawings/*.dxf"))
    paths = {"model": folder / model, "drawings": tuple(folder / name for name in copies)}
    remembered = RememberedJob(with_drawings_renamed(job, copies).model_copy(update=paths))
    # Options of that run may have overridden the job, so its findings are kept as well.
    failures = tuple(finding for finding in earlier.open_findings() if finding.verdict == "fail")
    design = AnnotatedDesign(remembered, {folder / name: False for name in seat_drawings}, failures)

    unread = say("coverage.file.unread")
    names = [model, *copies, *seat_drawings]
    files = {real_path(folder / name): unchecked_file(label_in(label, name), unread) for name in names}
    return ReviewPlan((ReviewItem(folder / model, label_in(label, model), annotated=design),), files=files)
