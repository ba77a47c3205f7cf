"""`bfit fit`, `seats` and the whole of `annotate`, against a process that only opens the model with CadQuery."""

import json
import tempfile
from itertools import chain
from pathlib import Path

from tests.benchmarks.machine import write_reducer
from tests.benchmarks.measure import Figure, bfit, costs_from_small_process, import_step
from tests.support import GEARBOX, SHARED

OTHER_ASSEMBLIES = ("bf12_solidworks", "bk12_freecad", "harmonic_csf17", "shredder_ucfl204")


def assemblies():
    """Yield each model, and what to annotate for it."""
    yield GEARBOX / "gearbox.step", GEARBOX / "job.toml"
    if not SHARED.is_dir():
        return
    for entry in json.loads((SHARED / "models" / "truth.json").read_text(encoding="utf-8")):
        if entry["kind"] == "assembly":
            yield (SHARED / "models" / entry["file"],) * 2


def more_assemblies(folder):
    if not SHARED.is_dir():
        return
    for name in OTHER_ASSEMBLIES:
        yield (SHARED / "cases" / "models" / f"{name}.step",) * 2
    write_reducer(folder / "reducer.step", SHARED / "cases" / "models" / "housing_reducer_lower.step")
    yield (folder / "reducer.step",) * 2


def figures():
    fits = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for model, source in chain(assemblies(), more_assemblies(folder)):
            opening, fit, seats, annotate = costs_from_small_process(
                import_step(model),
                bfit("fit", "6205-C3", "--radial-load", 1200),
                bfit("seats", model),
                bfit("annotate", source, "-o", folder / model.stem),
                rounds=3,
            )
            fits.append(fit.seconds / opening.seconds)
            yield Figure(f"bfit seats, time, {model.stem}", seats.seconds / opening.seconds, 0.5)
            yield Figure(f"bfit seats, memory, {model.stem}", seats.peak_memory / opening.peak_memory, 1)
            yield Figure(f"bfit annotate, time, {model.stem}", annotate.seconds / opening.seconds, 1)
    yield Figure("bfit fit, against the model that opens fastest", max(fits), 0.12)
