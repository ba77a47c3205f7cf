"""The seat drawings of a model's parts, made on two cores: this process cuts the views, and a second one draws them.

The second process loads its libraries while this one loads the kernel and finds the bearings.
"""

import importlib
import pickle
import sys
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor, Future
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from bfit_cad.files import BYTES_PER_MB, safe_name
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.report import Report
from bfit_cad.reports.typeset import svg_to_pdf
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView
from bfit_cad.second_process import Pending, SecondProcess
from bfit_cad.workflows.annotate.remembering import job_for_seat_drawing
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.output.delivery import FileContents
from bfit_cad.workflows.output.sheets import for_the_shop, notation_of

if TYPE_CHECKING:
    from bfit_cad.adapters.step.packed_solids import PackedSolid

_SECOND_KERNEL_MB = 1
"""Our own figure: a model of this size takes long enough for the second process to load a kernel too."""


class _SheetInputs(NamedTuple):
    """What all the sheets of a run are drawn from."""

    markings: Sequence[Marking]
    report: Report
    notation: Notation
    templates: Path | None


class _DrawnPart(NamedTuple):
    """A part's views and its sheet. It holds no record of the DXF adapter, which this process then need not load."""

    views: list[PartView]
    dxf: bytes
    svg: str
    paper_mm: tuple[float, float]
    findings: Sequence[Finding]


class DrawnParts(NamedTuple):
    """drawings/<part>.dxf and .pdf for each part, its views, and what was found while drawing."""

    files: FileContents
    views: list[PartView]
    findings: list[Finding]


def start_second_process(second: SecondProcess, job: Job) -> None:
    """Start it for a job with a model. If the kernel is loaded already, it would be ready too late to be of use."""
    if not (job.model and job.model.is_file()) or "OCP" in sys.modules:
        return
    second.start()
    second.submit(_load_drawing_tools, job.templates)
    if _is_worth_second_kernel(job):
        second.submit(_load_cutting_tools)


def _is_worth_second_kernel(job: Job) -> bool:
    return bool(job.model and job.model.is_file() and job.model.stat().st_size >= _SECOND_KERNEL_MB * BYTES_PER_MB)


class PartDrawings:
    """`start` cuts the views and hands the sheets over. The caller can do other work before it asks for `finished`."""

    def __init__(self, design: Design, report: Report, second: SecondProcess, typesetter: Executor) -> None:
        self._design, self._report, self._second, self._typesetter = design, report, second, typesetter
        self._stems: dict[int, str] = {}
        self._pending: dict[int, Pending[_DrawnPart]] = {}
        self._sheets: dict[int, tuple[_DrawnPart, Future[bytes]]] = {}

    def start(self, markings: Sequence[Marking]) -> None:
        """Begin a sheet for each solid that has a marking."""
        from bfit_cad.adapters.step.packed_solids import pack, views_of_packed

        design = self._design
        assert design.model
        model = design.model.cad
        seats_on: dict[int, list[Seat]] = defaultdict(list)
        for marking in markings:
            seats_on[marking.seat.solid].append(marking.seat)
        names_taken: set[str] = set()
        self._stems = {solid: f"drawings/{safe_name(seats[0].body, names_taken)}" for solid, seats in seats_on.items()}
        inputs = self._pickled_inputs(markings)

        packed = {solid: pack(model, seats) for solid, seats in seats_on.items()}
        pieces = {solid: job_for_seat_drawing(solid, design, self._report.findings) for solid in seats_on}
        uncut = sorted(packed, key=lambda solid: len(packed[solid].shape))  # taken from the end, the largest first
        can_cut_there = self._second.is_running and _is_worth_second_kernel(design.job)
        while uncut:
            # A second process that is about to run out of work cuts a part itself.
            if can_cut_there and len(uncut) > 1 and len(self._pending) <= 1:
                solid = uncut.pop()
                self._pending[solid] = self._second.submit(_cut_and_draw, packed[solid], inputs, pieces[solid])
            solid = uncut.pop()
            self._pending[solid] = self._second.submit(_draw, views_of_packed(packed[solid]), inputs, pieces[solid])
            for drawn_solid in [each for each, pending in self._pending.items() if pending.done()]:
                self._collect(drawn_solid)

    def finished(self) -> DrawnParts:
        """Return all the sheets. The second process works from the first onward, and this one from the last back."""
        for solid in reversed(list(self._pending)):
            self._collect(solid)
        self._second.stop()

        drawn = DrawnParts({}, [], [])
        for solid, stem in self._stems.items():
            sheet, pdf = self._sheets[solid]
            drawn.files.update({f"{stem}.dxf": sheet.dxf, f"{stem}.pdf": pdf})
            drawn.views.extend(sheet.views)
            drawn.findings.extend(finding.model_copy(update={"file": f"{stem}.dxf"}) for finding in sheet.findings)
        return drawn

    def _pickled_inputs(self, markings: Sequence[Marking]) -> bytes:
        """They are pickled once for all the sheets, since a report is large."""
        job, report = self._design.job, for_the_shop(self._report)
        fits_by_name = {fit.name: fit for fit in report.fits}
        markings = [marking._replace(fit=fits_by_name[marking.fit.name]) for marking in markings]
        return pickle.dumps(_SheetInputs(markings, report, notation_of(job), job.templates))

    def _collect(self, solid: int) -> None:
        """Take a part's sheet, and start on its PDF."""
        sheet = self._pending.pop(solid).result()
        pdf = self._typesetter.submit(svg_to_pdf, sheet.svg, *sheet.paper_mm, self._report.date)
        self._sheets[solid] = sheet, pdf


# What follows runs in either process.


def _load_drawing_tools(templates: Path | None) -> None:
    from bfit_cad.adapters.dxf.sheet.frames.frame import frames

    importlib.import_module("bfit_cad.adapters.dxf.sheet.draw")
    for _ in frames(templates):
        pass  # each is kept once it has been read


def _load_cutting_tools() -> None:
    importlib.import_module("bfit_cad.adapters.step.packed_solids")


def _cut_and_draw(solid: "PackedSolid", inputs: bytes, job_pieces: Sequence[str]) -> _DrawnPart:
    from bfit_cad.adapters.step.packed_solids import views_of_packed

    return _draw(views_of_packed(solid), inputs, job_pieces)


def _draw(views: list[PartView], inputs: bytes, job_pieces: Sequence[str]) -> _DrawnPart:
    """Return the views, and their sheet with the job stored in it."""
    from bfit_cad.adapters.dxf.sheet.draw import draw_part

    sheet = draw_part(views, *_unpickled(inputs), job_pieces=job_pieces)
    return _DrawnPart(views, sheet.dxf, sheet.svg, (sheet.width_mm, sheet.height_mm), sheet.findings)


@lru_cache(maxsize=1)
def _unpickled(inputs: bytes) -> _SheetInputs:
    unpickled: _SheetInputs = pickle.loads(inputs)
    return unpickled
