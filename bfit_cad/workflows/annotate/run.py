"""The annotate command, from an input to its outputs: read, evaluate, write."""

from hashlib import sha256
from pathlib import Path

from bfit_cad.adapters.step.kernel_libraries import link_in_background
from bfit_cad.errors import InputError
from bfit_cad.files import safe_name
from bfit_cad.fits.report import InputFile, Report
from bfit_cad.second_process import SecondProcess
from bfit_cad.text.phrases import say
from bfit_cad.workflows.annotate.outputs import Provenance, write_outputs
from bfit_cad.workflows.annotate.part_drawings import start_second_process
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.design_files import DesignFiles, read_files
from bfit_cad.workflows.evaluation.evaluate import evaluate_job
from bfit_cad.workflows.job.input_files import check_input, kind_of
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.job.recall import JobInForce, job_of_file
from bfit_cad.workflows.output.folder import refuse_unusable
from bfit_cad.workflows.output.hashes import file_hashes
from bfit_cad.workflows.output.summary import input_files
from bfit_cad.workflows.progress import Progress

_MAX_DIAMETERS_NAMED = 6  # keeps the message to a few lines


def annotate_file(path: Path, out: Path, options: Options, day: str, progress: Progress | None = None) -> Report:
    """Annotate a job, a model or a drawing, and write the outputs into `out`."""
    if kind_of(path) == "list":
        raise InputError(f"{path}: a bearing list has nothing to annotate. Check it with `bfit review`.")
    check_input(path)
    refuse_unusable(out)
    hashes = file_hashes([path])
    is_job_file = kind_of(path) == "job"
    with job_of_file(path, options, renew=True) as in_force, SecondProcess() as second:
        job = in_force.job
        start_second_process(second, job)
        if is_job_file and job.model:
            link_in_background()
        try:
            if not (job.model or job.drawings or job.bearing):
                raise InputError('it names no model, drawing or bearing. Add model = "FILE.step".')
            # Hashed before they are read: a file that is saved again meanwhile then shows as changed.
            hashes |= file_hashes(each for each in in_force.input_paths() if each != path)
            design = evaluate_for_annotation(job, read_files(job, progress))
        except InputError as error:
            if is_job_file:
                raise InputError(f"{path}: {error}") from None
            raise

        assumptions = (say("coverage.assumed.remembered", file=path.name),) if in_force.is_remembered else ()
        provenance = Provenance(day, input_files(hashes), hashes, assumptions)
        # A job.toml is for a model that has no job yet. It could not hold all that a remembered one says.
        is_bare_model = job.model is not None and not is_job_file and not in_force.says_more_than_defaults
        return write_outputs(design, out, provenance, progress, with_job_file=is_bare_model, second=second)


def annotate_step(data: bytes, name: str, out: Path, options: Options, day: str) -> Report:
    """Annotate a model that is in memory as STEP text, and write the outputs into `out`."""
    from bfit_cad.adapters.step.model import model_from_bytes

    job = options.applied_to(Job(title=name), name)
    refuse_unusable(out)
    hashes = file_hashes(JobInForce(job).input_paths())
    file_name = f"{safe_name(name, set())}.step"
    design = evaluate_for_annotation(job, read_files(job, cad=model_from_bytes(data, file_name)))

    inputs = [InputFile(name=file_name, sha256=sha256(data).hexdigest()), *input_files(hashes)]
    return write_outputs(design, out, Provenance(day, inputs, hashes), with_job_file=True)


def evaluate_for_annotation(job: Job, files: DesignFiles) -> Design:
    """Return the design whose outputs annotate writes, or refuse a job that gives it nothing to work on."""
    design = evaluate_job(job, files, "replace" if job.replace else "annotate")
    if design.model:
        _refuse_if_no_bearing_is_found(design)
    elif job.drawings and not (design.positions or job.dimension):
        _refuse_bare_drawing(design)
    return design


def _refuse_if_no_bearing_is_found(design: Design) -> None:
    """One missing bearing among others is a finding. If all are missing, the job is probably for another model."""
    from bfit_cad.workflows.evaluation.model.findings import BEARING_NOT_FOUND

    missing = [finding for finding in design.findings if finding.code == BEARING_NOT_FOUND.name]
    if missing and len(missing) == len(design.positions):
        first = missing[0]
        raise InputError(f"{first.file}: {first.message} {first.remedy}")


def _refuse_bare_drawing(design: Design) -> None:
    """Ask for a bearing or a dimension, and list some handles to choose from."""
    message = (
        f"{design.job.drawings[0]}: a drawing does not say which bearing it is for. "
        "Give --bearing DESIGNATION, or --dimension HANDLE=CLASS."
    )
    diameters = [dimension.description for dimension in design.drawings[0].drawing.diameters if dimension.is_sure]
    if diameters:
        message += f" Its diameters include {'; '.join(diameters[:_MAX_DIAMETERS_NAMED])}."
    raise InputError(message)
