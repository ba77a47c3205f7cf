"""An arrow on an extension line must not seem to point at another surface."""

import math

import pytest

from bfit_cad.adapters.dxf.sheet.annotating.cost_grid import CostGrid
from bfit_cad.adapters.dxf.sheet.annotating.options import DrawingOption
from bfit_cad.adapters.dxf.sheet.items import HatchedFace, SheetLine
from bfit_cad.geometry.plane import Box

STEP = Box(0, -20, 30, 20)
WALLS = [Box(0, 10, 30, 20), Box(0, -20, 30, -10)]
BESIDE = (-8, 15)


@pytest.mark.parametrize(
    ("walls", "nearer", "is_taken"), [([], (8, 15), False), (WALLS, (8, 15), False), (WALLS, (8, 5), True)]
)
def test_a_tip_may_lie_in_a_bore_but_not_in_the_part(walls, nearer, is_taken):
    outlines = [SheetLine(box.outline, "OUTLINE") for box in (STEP, *walls)]
    grid = CostGrid(outlines, [HatchedFace((wall.outline,), pitch_mm=2) for wall in walls], axes=[])

    def option(cost, tip):
        return DrawingOption(cost, lambda: [SheetLine((tip, (tip[0], 40)), "SYMBOLS")], tip_in_air=tip)

    (leader,) = grid.place(lambda: [option(1, nearer), option(20, BESIDE)], math.inf)
    assert leader.points[0] == (nearer if is_taken else BESIDE)
