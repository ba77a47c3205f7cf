"""Scores the readers on made drawings, and on real ones in other forms: python -m tests.benchmarks.drawing_variety"""

import json
import tempfile
from collections import Counter
from pathlib import Path

import ezdxf

import bfit_cad
from bfit_cad.adapters.pdf.drawing import read_pdf
from tests.adapters.dxf.gearboxes import WAYS, Gearbox, mixtures, with_wrong_case
from tests.adapters.dxf.reexports import REEXPORTS
from tests.adapters.dxf.scoring import f1, tally
from tests.adapters.pdf.plotting import plotted
from tests.support import SHARED

REAL = SHARED / "cases" / "drawings"


def made(ways, folder):
    """Review each way twice: drawn rightly, and with a class in the wrong case."""
    counts = Counter()
    for right in ways.values():
        for traits, wrong_seat in ((right, "nothing"), with_wrong_case(right)):
            gearbox = Gearbox(**traits)
            path, seats = gearbox.saved_in(folder)
            mistakes = [handles for name, handles in seats.items() if name.endswith(wrong_seat)]
            counts += tally(bfit_cad.review(path, bearings=[gearbox.bearing]), list(seats.values()), mistakes)
    return counts


def reexported(entry, reexport, folder):
    document = ezdxf.readfile(REAL / entry["file"])
    replaced = reexport(document.modelspace())
    document.saveas(folder / "copy.dxf")
    seats, mistakes, optional = [], [], []
    for seat in entry["seats"]:
        handles = replaced.get(seat["handle"], {seat["handle"]})
        if seat.get("optional"):
            optional += handles
        else:
            seats.append(handles)
        if seat.get("mistake"):
            mistakes.append(handles)
    return tally(bfit_cad.review(folder / "copy.dxf", bearings=entry["bearings"]), seats, mistakes, optional)


def read_from_plot(entry, drawn_signs):
    """Count the distinct toleranced diameters that are read from the drawing's plot."""
    expected = set()
    for each in entry["seats"] + entry.get("others", []):
        if each["class"] or each["upper_um"] is not None or each["lower_um"] is not None:
            expected.add((each["nominal_mm"], each["class"] or round(each["lower_um"] or 0)))
    drawing = read_pdf(plotted(ezdxf.readfile(REAL / entry["file"]), drawn_signs), "plot.pdf")
    stated = [diameter.stated for diameter in drawing.toleranced_diameters()]
    read = {(each.size_mm, each.written_class or round(each.lower_um or 0)) for each in stated}
    return Counter(found=len(read & expected), missed=len(expected - read), extra=len(read - expected))


def scores(folder):
    yield "one trait each", made(WAYS, folder)
    yield "three traits each", made(mixtures(), folder)
    if SHARED.is_dir():
        truth = json.loads((REAL / "truth.json").read_text(encoding="utf-8"))
        entries = [entry for entry in truth if entry["file"].endswith(".dxf")]
        copies = [reexported(entry, reexport, folder) for entry in entries for reexport in REEXPORTS]
        yield "real drawings, exported otherwise", sum(copies, Counter())
        plots = [read_from_plot(entry, drawn_signs) for entry in entries for drawn_signs in (False, True)]
        yield "real drawings, plotted to PDF", sum(plots, Counter())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for batch, counts in scores(Path(name)):
            print(f"{batch}: F1 {f1(counts):.3f}, {dict(counts)}")
