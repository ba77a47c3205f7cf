"""Reads the files that a job names. This is the slow part of a run, and no load or temperature enters it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from bfit_cad.errors import InputError
from bfit_cad.files import read_bytes
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.seats.result import Seats
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.tables import Tables, load_tables
from bfit_cad.text.phrases import say
from bfit_cad.workflows.evaluation.bearings.listed_bearings import listed_positions
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.progress import Progress, tell

# The adapters are imported where they are used, so that a job without a model never loads the CAD kernel.
if TYPE_CHECKING:
    from bfit_cad.adapters.dwg.convert import Conversion
    from bfit_cad.adapters.step.model import Model
    from bfit_cad.workflows.evaluation.drawing.formats import AnyDrawing


@dataclass(frozen=True)
class RecognisedModel:
    """A model, with the bearings, seats and tolerances that were found in it."""

    cad: "Model"
    seats: Seats
    tolerances: tuple[StatedTolerance, ...]
    """Every toleranced diameter, whether or not it is a seat."""
    wanted: tuple[Bearing, ...]
    """The bearings that the job listed. They confirm doubtful rings and rank empty seats, so `seats` rests on them."""

    @property
    def name(self) -> str:
        """The file's name, without its folder."""
        return self.cad.name


@dataclass(frozen=True)
class DrawingFile:
    """A drawing as read, and the name of its file without the folder."""

    name: str
    drawing: "AnyDrawing"
    conversion: "Conversion | None" = None
    """Set if the file is DWG, and `drawing` is what it was converted to."""
    is_pdf: bool = False


@dataclass(frozen=True)
class DesignFiles:
    """All that a job reads. Any job that names the same files can be evaluated on it."""

    tables: Tables
    model: RecognisedModel | None = None
    drawings: tuple[DrawingFile, ...] = ()


def read_files(job: Job, progress: Progress | None = None, cad: "Model | None" = None) -> DesignFiles:
    """Read the job's tables, model and drawings. `cad` is a model in memory that stands in for the job's."""
    tables = load_tables(job.tables)
    if not (cad or job.model or job.drawings):
        return DesignFiles(tables)

    # A mistyped bearing is refused here, before the wait for a large model.
    wanted = tuple(position.bearing for position in listed_positions(job, tables))
    if cad is None and job.model:
        from bfit_cad.adapters.step.model import open_model

        cad = open_model(job.model, progress)

    model = None
    if cad:
        tell(progress, say("design.progress.recognising"))
        model = _recognised(cad, wanted, tables)
    return DesignFiles(tables, model, _read_drawings(job.drawings))


def recognised_for(model: RecognisedModel, wanted: tuple[Bearing, ...], tables: Tables) -> RecognisedModel:
    """Return the model as recognised with those bearings listed. It is searched again only if the list has changed."""
    if wanted == model.wanted:
        return model
    from bfit_cad.seats.detection.recognise import recognise

    return replace(model, seats=recognise(model.cad.geometry, tables, wanted), wanted=wanted)


def _recognised(cad: "Model", wanted: tuple[Bearing, ...], tables: Tables) -> RecognisedModel:
    from bfit_cad.adapters.step.pmi.read import read_tolerances
    from bfit_cad.seats.detection.recognise import recognise

    seats = recognise(cad.geometry, tables, wanted)
    return RecognisedModel(cad, seats, tuple(read_tolerances(cad.step)), wanted)


def _read_drawings(paths: Sequence[Path]) -> tuple[DrawingFile, ...]:
    # Pins, findings and the annotated copies know a drawing by its name alone.
    for name, count in Counter(path.name.casefold() for path in paths).items():
        if count > 1:
            raise InputError(f"{count} drawings are called {name}. Rename one, so that they can be told apart.")
    return tuple(map(_read_drawing, paths))


def _read_drawing(path: Path) -> DrawingFile:
    """Read a DXF, DWG or PDF drawing. Its content tells which it is."""
    from bfit_cad.adapters.dwg.convert import convert_dwg, is_dwg
    from bfit_cad.adapters.dxf.reading.drawing import LIMIT_MB, Drawing
    from bfit_cad.adapters.pdf.drawing import is_pdf, read_pdf

    data = read_bytes(path, LIMIT_MB)
    if is_pdf(data) or path.suffix.lower() == ".pdf":
        return DrawingFile(path.name, read_pdf(data, str(path)), is_pdf=True)
    if not is_dwg(data):
        return DrawingFile(path.name, Drawing(data, str(path)))
    conversion = convert_dwg(data, str(path))
    return DrawingFile(path.name, Drawing(conversion.dxf, str(path)), conversion)
