"""Where the callouts stand, as Open CASCADE reads them back."""

from itertools import combinations

import cadquery as cq
import numpy as np
import pytest

from bfit_cad.adapters.cadquery.convert import to_step
from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.pmi.callouts import symbols as pmi_symbols
from bfit_cad.adapters.step.pmi.callouts.callout_font import shipped_font
from bfit_cad.adapters.step.pmi.callouts.edges import EdgeReader
from bfit_cad.adapters.step.pmi.callouts.graphics import polylines
from bfit_cad.fits.callouts.callout import CalloutText
from tests.adapters.step.pmi_kernel import read_with_kernel
from tests.adapters.step.pmi_support import annotated, marking, seats_in, stepped_shaft, two_axis_housing

FONT = shipped_font()


def box(*size, at):
    return cq.Workplane(origin=at).box(*size)


PARTS = {
    "shaft": lambda: stepped_shaft(),
    "turned shaft": lambda: stepped_shaft().rotate((3, 4, 5), (1, 9, 2), 50).translate((300, -20, 70)),
    "keyed shaft": lambda: stepped_shaft().cut(box(11, 8, 8, at=(7.5, 0, 12))).cut(box(11, 8, 8, at=(92, 0, -12))),
    "close seats": lambda: stepped_shaft(((25, 8), (32, 3), (25, 8), (20, 3), (25, 8), (20, 200))),
    "housing": lambda: two_axis_housing(),
    "half housing": lambda: two_axis_housing().cut(box(300, 300, 100, at=(0, 0, 50))),
    "crossed bores": lambda: (
        box(120, 120, 120, at=(0, 0, 0))
        .cut(cq.Workplane("YZ", origin=(45, 0, 0)).circle(26).extrude(15))
        .cut(cq.Workplane("XY", origin=(0, 0, 45)).circle(26).extrude(15))
    ),
}


@pytest.fixture(scope="module", params=PARTS)
def result(request):
    data = to_step(PARTS[request.param]())
    seats = seats_in(data, "shaft", 25) or seats_in(data, "housing", 52)
    assert len(seats) > 1
    return annotated(data, [marking(seat) for seat in seats])[0]


def test_leaders_end_on_their_faces_and_symbols_stand_outside_the_part(result):
    view = read_with_kernel(result)
    solid = view.shape.Solids()[0]
    shoulders = [each for each in view.of_kind("TotalRunout") if each.faces[0].geomType() == "PLANE"]
    assert shoulders
    for each in (*view.of_kind("Size_Diameter"), *shoulders):
        tip = each.graphic.Edges()[-2].startPoint()  # the last ray of the arrow's head
        assert min(cq.Vertex.makeVertex(*tip.toTuple()).distance(face) for face in each.faces) < 0.01
    for each in view.of_kind("Cylindricity"):
        assert cq.Compound.makeCompound(each.graphic.Edges()[-4:]).distance(solid) > 3


def test_symbols_are_clear_of_each_other_and_of_leaders(result):
    assert_clear(result)


def test_a_later_run_keeps_clear_of_an_earlier_one():
    data = to_step(PARTS["close seats"]())
    for seat in seats_in(data, "shaft", 25)[:2]:
        data, _ = annotated(data, [marking(seat)])
    assert_clear(data)


def assert_clear(data):
    """Seen square on, no two callouts reach into each other's boxes, and no leader into any."""
    step, symbols, leaders = StepFile(data, "a.step"), [], []
    for plane in step.find("ANNOTATION_PLANE"):
        normal, right = (
            np.array(step[ref].arg(1)) for ref in step[step[plane.arg(2)].arg(1)].parts["AXIS2_PLACEMENT_3D"][2:]
        )
        view = np.array([right, np.cross(normal, right)]).T
        lines = [line @ view for line in polylines(step, plane)]
        if plane.arg(0).startswith(("size", "shoulder")):
            *lines, leader, _ = lines
            leaders.append((view, np.linspace(leader[:-2], leader[1:-1], 100).reshape(-1, 2)))
            lines = lines[:-1]  # the reference line, on which the roughness stands
        symbols.append((view, np.concatenate(lines)))

    def intrudes(first, second):
        (view, points), (other_view, other) = first, second
        inside = (points > other.min(axis=0) + 0.02) & (points < other.max(axis=0) - 0.02)
        return np.allclose(view, other_view) and inside.all(axis=1).any()

    assert not any(intrudes(*pair) and intrudes(*pair[::-1]) for pair in combinations(symbols, 2))
    assert not any(intrudes(leader, each) for leader in leaders for each in symbols)


def test_the_outline_spans_what_the_kernel_measures():
    part = PARTS["half housing"]().edges("|X").edges("<Z").fillet(20).rotate((0, 0, 0), (1, 2, 3), 40).val()
    step = StepFile(to_step(part), "a.step")
    points = EdgeReader(step).segments([step.find("MANIFOLD_SOLID_BREP")[0].number]).reshape(-1, 3)
    exact = part.BoundingBox()
    assert points.min(axis=0) == pytest.approx((exact.xmin, exact.ymin, exact.zmin), abs=0.1)
    assert points.max(axis=0) == pytest.approx((exact.xmax, exact.ymax, exact.zmax), abs=0.1)


def test_the_font_tells_apart_all_that_a_callout_can_hold():
    letters = "abcdefghijklmnopqrstuvwxyz"
    needed = "0123456789+-±.,:/Øµ" + letters + letters.upper()
    assert len({str(pmi_symbols.lettering(character, FONT)) for character in needed + "?"}) == len(needed) + 1


def test_the_upper_deviation_stands_over_the_lower():
    strokes = pmi_symbols.size_text(CalloutText("52", "H7", "+0.030", "0"), FONT)
    zero, upper = pmi_symbols.lettering("0", FONT), pmi_symbols.lettering("+0.030", FONT)
    lower_box = pmi_symbols.box_of(strokes[-len(upper) - len(zero) : -len(upper)])
    assert lower_box.top < pmi_symbols.box_of(strokes[-len(upper) :]).bottom
