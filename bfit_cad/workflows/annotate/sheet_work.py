"""Cutting a part's views and drawing its sheet, as either process does it.

The second process imports only this module of the workflows, which keeps its start short.
"""

import importlib
import pickle
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.report import Report
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.view import PartView


class SheetInputs(NamedTuple):
    """What all the sheets of a run are drawn from."""

    markings: Sequence[Marking]
    report: Report
    notation: Notation
    templates: Path | None


class DrawnSheet(NamedTuple):
    """A part's sheet. It holds no record of the DXF adapter, which the first process then need not load."""

    dxf: bytes
    svg: str
    paper_mm: tuple[float, float]
    findings: Sequence[Finding]


def load_drawing_tools(templates: Path | None) -> None:
    """Import and read all that `draw_sheet` is going to need."""
    from bfit_cad.adapters.dxf.sheet.frames.frame import frames

    importlib.import_module("bfit_cad.adapters.dxf.sheet.draw")
    for _ in frames(templates):
        pass  # each is kept once it has been read


def load_cutting_tools() -> None:
    """Load the kernel, and the modules that cut views with it."""
    from bfit_cad.adapters.step.model import load_kernel

    load_kernel()
    importlib.import_module("bfit_cad.adapters.step.packed_solids")


def draw_sheet(views: list[PartView], pickled_inputs: bytes, job_pieces: Sequence[str]) -> DrawnSheet:
    """Return the sheet of a part's views, with the job stored in it."""
    from bfit_cad.adapters.dxf.sheet.draw import draw_part

    sheet = draw_part(views, *_unpickled(pickled_inputs), job_pieces=job_pieces)
    return DrawnSheet(sheet.dxf, sheet.svg, (sheet.width_mm, sheet.height_mm), sheet.findings)


@lru_cache(maxsize=1)
def _unpickled(inputs: bytes) -> SheetInputs:
    unpickled: SheetInputs = pickle.loads(inputs)
    return unpickled
