"""The seat drawings of a model's parts, made on two cores.

A second process loads its libraries while this one loads the kernel and finds the bearings. Both then cut views, and
the second draws the sheets while this one makes the check sheet.
"""

import pickle
import sys
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor, Future
from typing import TYPE_CHECKING, NamedTuple

from bfit_cad.files import BYTES_PER_MB, safe_name
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import Report
from bfit_cad.reports.typeset import svg_to_pdf
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView
from bfit_cad.second_process import Pending, SecondProcess
from bfit_cad.workflows.annotate.remembering import job_for_seat_drawing
from bfit_cad.workflows.annotate.sheet_work import (
    DrawnSheet,
    SheetInputs,
    draw_sheet,
    load_cutting_tools,
    load_drawing_tools,
)
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.output.delivery import FileContents
from bfit_cad.workflows.output.sheets import for_the_shop, notation_of

if TYPE_CHECKING:
    from bfit_cad.adapters.step.packed_solids import PackedSolid

_SECOND_KERNEL_MB = 1
"""Our own figure: a model of this size takes long enough for the second process to load a kernel too."""
_CUTS_HANDED_OVER = 2  # one that the second process works on, and one that waits so that it is never idle


class DrawnParts(NamedTuple):
    """drawings/<part>.dxf and .pdf for each part, and what was found while drawing."""

    files: FileContents
    findings: list[Finding]


def start_second_process(second: SecondProcess, job: Job) -> None:
    """Start it for a job with a model. If the kernel is loaded already, it would be ready too late to be of use."""
    if not (job.model and job.model.is_file()) or "OCP" in sys.modules:
        return
    second.start()
    second.submit(load_drawing_tools, job.templates)
    if _is_worth_second_kernel(job):
        second.submit(load_cutting_tools)


def _is_worth_second_kernel(job: Job) -> bool:
    return bool(job.model and job.model.is_file() and job.model.stat().st_size >= _SECOND_KERNEL_MB * BYTES_PER_MB)


class PartDrawings:
    """Call `begin`, `cut_views` and `finished` in turn. Between them the caller can do other work.

    Parts are known by the numbers of their solids.
    """

    def __init__(self, design: Design, report: Report, second: SecondProcess, typesetter: Executor) -> None:
        self._design, self._report, self._second, self._typesetter = design, report, second, typesetter
        self._can_cut_there = second.is_running and _is_worth_second_kernel(design.job)
        self._stems: dict[int, str] = {}
        # Each part moves through these four.
        self._uncut: list[PackedSolid] = []
        self._being_cut: dict[int, Pending[list[PartView]]] = {}
        self._views: dict[int, list[PartView]] = {}
        self._being_drawn: dict[int, Pending[DrawnSheet]] = {}

    @property
    def file_names(self) -> list[str]:
        """The names of the files that `finished` is going to return."""
        return [f"{stem}.{ending}" for stem in self._stems.values() for ending in ("dxf", "pdf")]

    def begin(self, seats: Sequence[Seat]) -> None:
        """Take on each part that has one of these seats, and set the second process to work."""
        from bfit_cad.adapters.step.packed_solids import pack

        assert self._design.model
        seats_on: dict[int, list[Seat]] = defaultdict(list)
        for seat in seats:
            seats_on[seat.solid].append(seat)
        names_taken: set[str] = set()
        for solid, own_seats in seats_on.items():
            self._stems[solid] = f"drawings/{safe_name(own_seats[0].body, names_taken)}"
            self._uncut.append(pack(self._design.model.cad, own_seats))
        self._uncut.sort(key=lambda part: len(part.shape))  # taken from the end, the largest first
        self._hand_over_cuts(most=1)  # the second largest is left for this process

    def cut_views(self, markings: Sequence[Marking]) -> list[PartView]:
        """Return the views of all parts, and hand their sheets over to be drawn with these markings."""
        from bfit_cad.adapters.step.packed_solids import views_of_packed

        inputs = self._pickled_inputs(markings)
        while self._uncut:
            part = self._uncut.pop()
            self._hand_over_cuts(most=_CUTS_HANDED_OVER)
            self._views[part.seats[0].solid] = views_of_packed(part)
            if not (self._can_cut_there and self._uncut):
                self._hand_over_sheets(inputs)
        for solid, pending in self._being_cut.items():
            self._views[solid] = pending.result()
            self._hand_over_sheets(inputs)
        return [view for solid in self._stems for view in self._views[solid]]

    def finished(self) -> DrawnParts:
        """Return all the sheets. The second process works from the first onward, and this one from the last back."""
        sheets: dict[int, tuple[DrawnSheet, Future[bytes]]] = {}
        last_first = reversed(self._being_drawn.items())
        for solid, pending in sorted(last_first, key=lambda entry: not entry[1].done()):  # PDFs start where they can
            sheet = pending.result()
            sheets[solid] = sheet, self._typesetter.submit(svg_to_pdf, sheet.svg, *sheet.paper_mm, self._report.date)
        self._second.stop()

        drawn = DrawnParts({}, [])
        for solid, stem in self._stems.items():
            sheet, pdf = sheets[solid]
            drawn.files.update({f"{stem}.dxf": sheet.dxf, f"{stem}.pdf": pdf})
            drawn.findings.extend(finding.model_copy(update={"file": f"{stem}.dxf"}) for finding in sheet.findings)
        return drawn

    def _hand_over_cuts(self, most: int) -> None:
        """Give the second process parts to cut, until it has that many unfinished. The last part stays here."""
        from bfit_cad.adapters.step.packed_solids import views_of_packed

        while self._can_cut_there and len(self._uncut) > 1:
            if sum(not pending.done() for pending in self._being_cut.values()) >= most:
                return
            part = self._uncut.pop()
            self._being_cut[part.seats[0].solid] = self._second.submit(views_of_packed, part)

    def _hand_over_sheets(self, inputs: bytes) -> None:
        """Have the sheet drawn of each part that has been cut since the last time."""
        for solid, views in self._views.items():
            if solid not in self._being_drawn:
                job_pieces = job_for_seat_drawing(solid, self._design, self._report.findings)
                self._being_drawn[solid] = self._second.submit(draw_sheet, views, inputs, job_pieces)

    def _pickled_inputs(self, markings: Sequence[Marking]) -> bytes:
        """They are pickled once for all the sheets, since a report is large."""
        job, report = self._design.job, for_the_shop(self._report)
        fits_by_name = {fit.name: fit for fit in report.fits}
        markings = [marking._replace(fit=fits_by_name[marking.fit.name]) for marking in markings]
        return pickle.dumps(SheetInputs(markings, report, notation_of(job), job.templates))
