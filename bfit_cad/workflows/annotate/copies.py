"""Makes the annotated copies of the user's model and drawings, in memory."""

from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.report import Report
from bfit_cad.fits.result import Fit
from bfit_cad.records import SIDES, Side
from bfit_cad.seats.marking import Marking
from bfit_cad.workflows.annotate.plan import AnnotationPlan
from bfit_cad.workflows.annotate.remembering import job_for_drawing
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.design_files import RecognisedModel
from bfit_cad.workflows.evaluation.subjects import with_file
from bfit_cad.workflows.job.input_files import stem_of
from bfit_cad.workflows.output.condensing import condensed
from bfit_cad.workflows.output.delivery import FileContents, model_copy_name
from bfit_cad.workflows.output.folder import NOTES_FILE
from bfit_cad.workflows.output.sheets import for_the_shop

# The adapters are imported where they are used, so that annotating a drawing never loads the CAD kernel.
if TYPE_CHECKING:
    from bfit_cad.adapters.dxf.notes.figure import NotesForm
    from bfit_cad.workflows.evaluation.drawing.match import DrawingMatch


class AnnotatedModel(NamedTuple):
    """The model's copy, as STEP with the tolerances in it."""

    name: str
    data: bytes
    markings: Sequence[Marking]
    """Those of the plan, each with the datum letter that its seat has in the copy."""
    findings: Sequence[Finding]


class AnnotatedDrawings(NamedTuple):
    """A copy of each drawing that has a seat, and a picture of each that leaves a choice."""

    files: FileContents
    originals: Mapping[str, str]
    """For the name of each copy, that of the user's drawing."""
    findings: Sequence[Finding]


def annotated_model(
    model: RecognisedModel, plan: AnnotationPlan, notation: Notation, templates: Path | None
) -> AnnotatedModel:
    """Return the model's copy. With nothing new to write, it has the model's own text."""
    from bfit_cad.adapters.step.part21.file import StepFile
    from bfit_cad.adapters.step.pmi.write import with_datums, write_pmi

    data = model.cad.data
    findings: Sequence[Finding] = ()
    if plan.new_markings:
        data, findings = write_pmi(model.cad.step, plan.new_markings, notation, templates)

    # If every marking is new, its letter follows from the original, which saves reading the copy.
    all_new = len(plan.new_markings) == len(plan.markings)
    lettered = model.cad.step if all_new else StepFile(data, model.name)
    markings = with_datums(lettered, plan.markings)
    return AnnotatedModel(model_copy_name(model.name), data, markings, with_file(findings, model.name))


def annotated_drawings(design: Design, plan: AnnotationPlan, report: Report, typesetter: Executor) -> AnnotatedDrawings:
    """Return the copies, each with the job stored in it, and what was found while making them."""
    files: FileContents = {}
    originals, findings = {}, []
    for match in design.drawings:
        if match.undecided:  # first, so that it is printed while the callouts are placed
            files[f"{stem_of(match.name)}-candidates.png"] = _candidates_picture(match, typesetter)
        if match.seat_handles:
            data, own_findings = _annotated_drawing(match, plan, report, design)
            name = _drawing_copy_name(match.name, [NOTES_FILE, *files])
            files[name] = data
            originals[name] = match.name
            findings += with_file(own_findings, match.name)
    return AnnotatedDrawings(files, originals, findings)


def _annotated_drawing(
    match: "DrawingMatch", plan: AnnotationPlan, report: Report, design: Design
) -> tuple[bytes, Sequence[Finding]]:
    """Return the drawing with its callouts, with notes on the seats that it shows, and with its job."""
    from bfit_cad.adapters.dxf.notes.forms import notes_forms
    from bfit_cad.adapters.dxf.patching.annotate import annotate_drawing

    job = design.job
    shop_report = condensed(for_the_shop(report))
    seats = _seats_shown(shop_report, match.name)

    # The drawing's own units and decimal sign decide the notation, so the notes are made when it asks for them.
    def notes(notation: Notation) -> "list[NotesForm]":
        return notes_forms(shop_report, notation, job.templates, seats=seats)

    job_pieces = job_for_drawing(match.name, design, report.findings)
    return annotate_drawing(match.dxf, plan.callouts_on(match.name), job.style, notes if seats else None, job_pieces)


def _seats_shown(report: Report, drawing_name: str) -> list[tuple[Fit, Side]]:
    """Return the seats that have a dimension on that drawing, each as its bearing's fit and its side."""
    shown: set[tuple[str, Side]] = set()
    for feature in report.features:
        if feature.file == drawing_name:
            shown.update((name, feature.callout.side) for name in feature.bearings)
    seats = []
    for fit in report.fits:
        seats += [(fit, side) for side in SIDES if (fit.name, side) in shown]
    return seats


def _drawing_copy_name(drawing_name: str, other_outputs: Collection[str]) -> str:
    """Return the drawing's own name, unless another output has it. Case does not count, as on Windows."""
    taken = {name.casefold() for name in other_outputs}
    stem = stem_of(drawing_name)
    while f"{stem}.dxf".casefold() in taken:
        stem += "-annotated"
    return f"{stem}.dxf"


def _candidates_picture(match: "DrawingMatch", typesetter: Executor) -> Future[bytes]:
    """Return a PNG of the drawing with the handle of each dimension that the user could mean."""
    from bfit_cad.adapters.dxf.reading.preview import preview_svg
    from bfit_cad.reports.typeset import svg_to_png

    candidates = [match.dxf.dimension(each.handle) for each in match.undecided]
    return typesetter.submit(svg_to_png, *preview_svg(match.dxf, candidates))
