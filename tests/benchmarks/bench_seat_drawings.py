"""What the seat drawings add to `bfit annotate`: views, DXF and SVG of every part with seats."""

from bfit_cad.adapters.step.model import open_model
from bfit_cad.adapters.step.packed_solids import pack, views_of_packed
from tests.adapters.dxf.sheet.making import model_markings, sheet_of
from tests.benchmarks.measure import Figure, best_costs, best_seconds, import_step
from tests.support import GEARBOX, SHARED

MODELS = (GEARBOX / "gearbox.step", SHARED / "models" / "cycloidal_drive_v3.step")


def drawing_seconds(path):
    model = open_model(path)  # a fresh one each round, since a model keeps the edges that it has traced
    markings = model_markings(model)

    def draw():
        for solid in dict.fromkeys(marking.seat.solid for marking in markings):
            seats = [each.seat for each in markings if each.seat.solid == solid]
            sheet_of(views_of_packed(pack(model, seats)), markings)

    return best_seconds(draw, rounds=1)[0]


def figures():
    for path in filter(lambda path: path.exists(), MODELS):
        (opening,) = best_costs(import_step(path))
        ratio = min(drawing_seconds(path) for _ in range(3)) / opening.seconds
        yield Figure(f"seat drawings of {path.name} / opening it with CadQuery", ratio, 0.5)
