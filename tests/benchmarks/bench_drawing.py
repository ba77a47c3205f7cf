"""Annotating a drawing, against ezdxf reading and saving the same file."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import ezdxf

from bfit_cad.adapters.dxf.patching.annotate import annotate_drawing
from bfit_cad.adapters.dxf.reading.choose import choose_dimensions
from bfit_cad.adapters.dxf.reading.drawing import open_drawing
from tests.adapters.dxf.support import K5, frame, housing, new, notes_on, report_of, saved, shaft
from tests.benchmarks.measure import Figure, best_costs, best_seconds, bfit
from tests.support import SHARED

REAL = {
    "qcad_bevel_gear.dxf": "95",
    "qcad_flange.dxf": "1193",
    "solidworks_top_window.dxf": "151",
    "r12_sampler.dxf": "522",
}
ASSEMBLIES = ("reducer_assembly_a.dxf", "reducer_assembly_b.dxf", "eccentric_assembly.dxf")
JOB = ["x" * 250] * 2  # as long as the job that a drawing stores for one bearing
PLACINGS = {
    "beside": (lambda row, column: (500 + 250 * column, 150 * row), 1),
    "small-all-over": (lambda row, column: (-50 + 12.5 * column, -115 + 12 * row), 0.05),
    "overlapping": (lambda row, column: (-50 + 12.5 * column, -115 + 12 * row), 0.1),
    "just-short-of-a-pile": (lambda row, column: (-50 + 12.5 * column, -115 + 12 * row), 0.14),
    "piled-on-the-part": (lambda row, column: (5 * column, 5 * row - 50), 1),
}
COPY = "import sys, ezdxf; ezdxf.readfile(sys.argv[1]).saveas(sys.argv[2])"


def built(path, housings):
    """A sheet with a shaft, and that many further views."""
    document = new()
    shaft(document.modelspace())
    frame(document.modelspace())
    for number in range(housings):
        housing(document.blocks.new(f"VIEW{number}"))
        document.modelspace().add_blockref(f"VIEW{number}", (500 + number % 20 * 250, number // 20 * 150))
    path.write_bytes(saved(document))
    return path


def with_placings(path, place, scale):
    """A sheet with a shaft, and 600 placings of a dimensioned view. `place` gives each one's from row and column."""
    document = new()
    shaft(document.modelspace())
    frame(document.modelspace())
    housing(document.blocks.new("VIEW"))
    for number in range(600):
        document.modelspace().add_blockref("VIEW", place(*divmod(number, 30))).set_scale(scale)
    path.write_bytes(saved(document))
    return path


def annotate(path, handle, report, out):
    drawing = open_drawing(path)
    records = [drawing.dimension(handle)] if handle else choose_dimensions(drawing, 25, "shaft", 2).chosen
    callouts = {record.handle: K5.model_copy(update={"size_mm": record.size_mm}) for record in records}
    out.write_bytes(annotate_drawing(drawing, callouts, "class-deviations", notes_on(report), JOB)[0])


def copy(path, out):
    ezdxf.readfile(path).saveas(out)


def whole_command(path, folder, *options):
    command = bfit("annotate", path, *options, "-o", folder / path.stem)
    ours, theirs = best_costs(command, [sys.executable, "-c", COPY, str(path), str(folder / "out.dxf")])
    return Figure(f"bfit annotate {path.name} / ezdxf read and save, whole processes", ours.seconds / theirs.seconds, 2)


def figures():
    report = report_of(("6205", "Input", {"radial_load_n": 1200}))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large = built(folder / "shaft.dxf", 0), built(folder / "many-views.dxf", 200)
        placings = [with_placings(folder / f"600-placings-{name}.dxf", *layout) for name, layout in PLACINGS.items()]
        cases = [(path, None) for path in (small, large, *placings)]
        cases += [(SHARED / "drawings" / file, handle) for file, handle in REAL.items() if SHARED.is_dir()]
        for path, handle in cases:
            out = folder / "out.dxf"
            ours, theirs = best_seconds(partial(annotate, path, handle, report, out), partial(copy, path, out))
            yield Figure(f"annotating {path.name} / ezdxf read and save, in process", ours / theirs, 2)
        for path in (*placings, small, large):
            yield whole_command(path, folder, "--bearing", "6205")
        for name in ASSEMBLIES if SHARED.is_dir() else ():
            path = SHARED / "cases" / "drawings" / name
            yield whole_command(path, folder, "--replace")
        command = bfit("annotate", small, "--bearing", "6205", "-o", folder / "out")
        imports = subprocess.run(
            [sys.executable, "-X", "importtime", *command[1:]], capture_output=True, text=True
        ).stderr
        loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in imports.splitlines()}
        yield Figure("CAD kernels loaded by bfit annotate on a drawing", len(loaded & {"OCP", "cadquery"}), 0)
