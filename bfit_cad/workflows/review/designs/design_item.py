"""Reviews a job, a model or a drawing: the findings of its evaluation, and those on what it leaves unspecified."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.choices import side_words
from bfit_cad.seats.marking import Marking
from bfit_cad.text.phrases import say
from bfit_cad.text.quantities import Quantity
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.design_files import DesignFiles, DrawingFile, read_files
from bfit_cad.workflows.evaluation.evaluate import evaluate_job
from bfit_cad.workflows.evaluation.subjects import with_file, with_subject
from bfit_cad.workflows.evaluation.tolerances.existing_tolerances import JOB_DIFFERS
from bfit_cad.workflows.evaluation.tolerances.other_diameters import check_other_diameters, other_diameters
from bfit_cad.workflows.evaluation.tolerances.written_limits import agrees, check_seat_tolerance
from bfit_cad.workflows.evaluation.waivers.apply import lapsed_waivers, with_waivers
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.job.recall import JobInForce, job_of_file, recalled
from bfit_cad.workflows.job.without_files import without_drawings
from bfit_cad.workflows.output.arrangements import sheet_arrangements
from bfit_cad.workflows.output.hashes import file_hashes
from bfit_cad.workflows.output.pictures import SeatPictures, pictures_of, views_of
from bfit_cad.workflows.progress import Progress
from bfit_cad.workflows.review.designs.design_coverage import design_coverage, with_stand_ins_withdrawn
from bfit_cad.workflows.review.designs.inspection_rows import inspection_rows
from bfit_cad.workflows.review.item_result import ItemResult, as_reviewed, unreadable
from bfit_cad.workflows.review.lists.bearing_counts import BearingCount, count_modelled
from bfit_cad.workflows.review.planning.plan import ReviewItem

CLASS_UNSPECIFIED = Code("class-unspecified")
SEAT_UNTOLERANCED = Code("seat-untoleranced")


def review_design_item(
    item: ReviewItem, options: Options, with_pictures: bool, progress: Progress | None = None
) -> ItemResult:
    """Read, evaluate and review the item. `with_pictures` adds the sections for the check sheet."""
    hashes = file_hashes([item.path])
    with _job_of_item(item, options) as in_force:
        paths = {"model": item.annotated_copy or in_force.job.model, "drawings": in_force.job.drawings + item.drawings}
        in_force = in_force._replace(job=in_force.job.model_copy(update=paths))
        try:
            hashes |= file_hashes(path for path in in_force.input_paths() if path != item.path)
            files = read_files(in_force.job, progress)
            design = evaluate_job(in_force.job, files, "review")
        except InputError as error:
            if kind_of(item.path) == "job":
                raise InputError(f"{item.path}: {error}") from None
            raise
        result = review_design(design, item.path, is_remembered=in_force.is_remembered)
        result = replace(result, paths=[item.path, *in_force.input_paths()], hashes=hashes)
        result = replace(result, modelled=_modelled_bearings(design, item))
        if item.annotated:
            result = _with_seat_drawings(result, item, design, files)
            if not options.duty:  # another duty asks another question than annotate answered
                result = _with_findings_of_annotate(result, item.annotated.open_findings)
        elif in_force.is_remembered:
            result = replace(result, assumptions=[say("coverage.assumed.remembered", file=item.label)])
        if files.drawings:
            from bfit_cad.workflows.review.designs.pdf_copies import with_pdf_results

            result = with_pdf_results(result, design, with_copies=with_pictures)
        if with_pictures and design.model:
            arrangements = sheet_arrangements(design, result.findings)
            return replace(result, pictures=_seat_pictures(design), arrangements=arrangements)
        return result


def review_design(design: Design, path: Path, *, is_remembered: bool = False) -> ItemResult:
    """Review a design that was evaluated for review. `path` is the job file, model or drawing that it came from.

    A remembered job is judged as annotate judged it. It has no file in which to add a class or to delete a waiver.
    """
    findings = with_stand_ins_withdrawn(design, design.all_findings())
    findings += _untoleranced_seats(design)
    if not is_remembered:
        findings += _unspecified_bearings(design.positions)
    findings += _check_outright_classes(design)
    others = other_diameters(design)
    findings += check_other_diameters(others)

    findings = with_waivers(findings, design)
    if not is_remembered:
        findings += lapsed_waivers(findings, design)
    features = inspection_rows(design, others, path.name)
    return ItemResult(
        job=design.job,
        paths=[path, *design.input_paths()],
        fits=[as_reviewed(position.fit) for position in design.positions],
        findings=with_file(findings, path.name),
        features=features,
        coverage=design_coverage(design),
    )


def _modelled_bearings(design: Design, item: ReviewItem) -> list[BearingCount]:
    """Count the model's bearings, listed in the job or not."""
    if not (design.model and design.job.model):
        return []
    of_job = {}
    for position in design.positions:
        if position.entry.designation or (position.placed and position.placed.designation):
            of_job[id(position.placed)] = position.fit.bearing
    modelled = [(placed, of_job.get(id(placed))) for placed in design.model.seats.bearings]
    return [BearingCount(item.label_of(design.job.model), count_modelled(modelled, design.tables))]


def _job_of_item(item: ReviewItem, options: Options) -> AbstractContextManager[JobInForce]:
    if item.annotated:
        return recalled(item.annotated.remembered, options, item.label)
    return job_of_file(item.path, options)


def _with_seat_drawings(result: ItemResult, item: ReviewItem, design: Design, files: DesignFiles) -> ItemResult:
    """Add the comparison of each seat drawing with the model.

    They are evaluated apart from the user's drawings, which may have the same names and the job's pins. A drawing that
    is still as annotate made it from this very model cannot differ from it, so a doubt about it is not reported.
    """
    assert item.annotated
    as_written = item.annotated.seat_drawings
    findings, coverage = list(result.findings), list(result.coverage)
    drawings: list[DrawingFile] = []
    paths = {}
    for path in as_written:
        try:
            drawings += read_files(Job(drawings=(path,))).drawings
            paths[path.name] = path
        except InputError as error:
            findings += unreadable(ReviewItem(path, item.label_of(path)), str(error)).findings

    if drawings:
        job = without_drawings(design.job).model_copy(update={"drawings": tuple(paths.values())})
        with_drawings = evaluate_job(job, replace(files, drawings=tuple(drawings)), "review")
        compared = review_design(with_drawings, item.path, is_remembered=True)
        for finding in compared.findings:
            drawing = paths.get(finding.file or "")
            if drawing and (finding.verdict == "pass" or not as_written[drawing]):
                findings.append(finding.model_copy(update={"file": item.label_of(drawing)}))
        for account in compared.coverage:
            drawing = paths.get(account.file or "")
            if drawing and (account.checked or not as_written[drawing]):
                coverage.append(account.model_copy(update={"file": item.label_of(drawing)}))
    return replace(result, paths=[*result.paths, *as_written], findings=findings, coverage=coverage)


def _with_findings_of_annotate(result: ItemResult, open_findings: Sequence[Finding]) -> ItemResult:
    """Add what only annotate could find, such as a tolerance that it replaced, so that the verdicts agree."""
    found_again = {(finding.code, finding.verdict) for finding in result.findings if not finding.waived}
    only_then = [finding for finding in open_findings if (finding.code, finding.verdict) not in found_again]
    return replace(result, findings=[*result.findings, *only_then])


def _untoleranced_seats(design: Design) -> list[Finding]:
    """Return a finding for each face and dimension of a seat that should have a tolerance and has none."""
    model_has_tolerances = bool(design.model and design.model.tolerances)
    findings = []
    for position in design.positions:
        for target in position.targets:
            if target.stated is None:
                findings += with_subject(_untoleranced(position, target, model_has_tolerances), position.name)
    return findings


def _untoleranced(position: FittedPosition, target: CalloutTarget, model_has_tolerances: bool) -> list[Finding]:
    """Judge a bare target by whether parts get made to its file.

    They do get made to a drawing. A model with no tolerance at all is not such a document, so its bare seats only warn,
    and not even that where a drawing has the tolerance.
    """
    toleranced_elsewhere = position.is_toleranced(target.side)
    if target.seat and toleranced_elsewhere and not model_has_tolerances:
        return []
    is_fault = target.dimension is not None or (model_has_tolerances and not toleranced_elsewhere)

    callout = position.callout(target.side)
    size, side = Quantity(callout.size_mm, "mm"), side_words(target.side)
    message = SEAT_UNTOLERANCED.message("seat", size=size, side=side, target=target.label())
    remedy = SEAT_UNTOLERANCED.remedy("seat", callout=str(callout.text()))
    return [target.finding(SEAT_UNTOLERANCED, "fail" if is_fault else "warn", message, remedy)]


def _unspecified_bearings(positions: Sequence[FittedPosition]) -> list[Finding]:
    """Report bearings with no class anywhere. Our own classes would pass, which says nothing of the design."""
    findings = []
    for position in positions:
        if not (position.targets or position.fit.shaft.given or position.fit.housing.given):
            message, remedy = CLASS_UNSPECIFIED.message(), CLASS_UNSPECIFIED.remedy()
            findings.append(CLASS_UNSPECIFIED.finding("not_checked", message, remedy, subject=position.name))
    return findings


def _check_outright_classes(design: Design) -> list[Finding]:
    """Check that each dimension to which the job gives a class, with no bearing, has that class."""
    findings = []
    for target, callout in design.outright_classes():
        stated, wanted = target.stated, str(callout.text())
        if stated is None:
            message = SEAT_UNTOLERANCED.message("dimension", target=target.label())
            remedy = SEAT_UNTOLERANCED.remedy("dimension", callout=wanted)
            findings.append(target.finding(SEAT_UNTOLERANCED, "fail", message, remedy))
            continue
        findings += check_seat_tolerance(target, stated)
        if not agrees(stated, callout):
            iso_class = callout.class_ or ""
            message = JOB_DIFFERS.message("dimension", written=stated.text, target=target.label(), iso_class=iso_class)
            remedy = JOB_DIFFERS.remedy("dimension", callout=wanted)
            findings.append(target.finding(JOB_DIFFERS, "fail", message, remedy, (callout.upper_um, callout.lower_um)))
    return findings


def _seat_pictures(design: Design) -> SeatPictures:
    """Return the sections through the modelled seats whose fit is agreed."""
    markings = []
    for shared in design.agreed_targets():
        position, target = shared.first
        if target.seat:
            markings.append(Marking(target.seat, position.fit))
    return pictures_of(design.positions, views_of(design.model, markings))
