"""Blocks that are placed often stay folded until something near them is looked for. ezdxf is the second reader."""

import pytest

from bfit_cad.geometry.plane import Box
from tests.adapters.dxf.support import K5, across, annotated, housing, label, new, opened, shaft


def test_far_placings_stay_folded_but_are_counted():
    document = new()
    shaft(document.modelspace())
    bore = housing(document.blocks.new("VIEW"))["bore"]
    for number in range(50):
        document.modelspace().add_blockref("VIEW", (1000 + 900 * number, 0))
    drawing = opened(document)
    assert drawing.dimension(bore).count == 50
    assert len(drawing.scenes[0].folded_boxes) == 48
    assert drawing.scenes[0].extents.right == pytest.approx(1000 + 900 * 49 + 170, abs=10)


def test_a_folded_block_shows_what_its_placing_does():
    document = new()
    inner, outer = document.blocks.new("INNER"), document.blocks.new("OUTER")
    inner.add_line((1, 2), (7, 3))
    label(inner, "A", 1, 2)
    for number in range(4):
        outer.add_blockref("INNER", (10 * number, 0), dxfattribs={"rotation": 20 * number})
    placings = [
        document.modelspace().add_blockref("OUTER", (500 * number, 0), dxfattribs={"xscale": -2, "yscale": 2})
        for number in range(5)
    ]
    lines = [line for each in placings[-1].virtual_entities() for line in each.virtual_entities()]
    expected = [complex(*line.dxf.end.vec2) for line in lines if line.dxftype() == "LINE"]

    scene = opened(document).scenes[0]
    last = Box(1800, -100, 2100, 100)
    ends = [stroke.points[-1] for stroke in scene.strokes.near(last)]
    assert sorted(ends, key=abs) == pytest.approx(sorted(expected, key=abs))
    assert [text.height for text in scene.texts.near(last)] == pytest.approx([5] * 4)


def test_holes_that_are_placed_as_blocks_still_show_a_centre_distance():
    document = new()
    document.blocks.new("HOLE").add_circle((0, 0), 3)
    for place in ((200, 0), (220, 0), (240, 0), (0, 26), (0, -26)):
        document.modelspace().add_blockref("HOLE", place)
    handle = across(document.modelspace(), 0, 52, at=20)
    assert opened(document).dimension(handle).cannot_be_seat


def test_a_pile_of_placings_is_counted_but_not_unfolded_and_crowds_what_lies_under_it():
    document = new()
    journal = shaft(document.modelspace())[1]
    bore = housing(document.blocks.new("VIEW"))["bore"]
    for number in range(100):
        document.modelspace().add_blockref("VIEW", (number % 10, number // 10))
    drawing = opened(document)
    assert (drawing.dimension(bore).count, len(drawing.scenes[0].piles)) == (100, 1)
    assert "callout-crowded" in [finding.code for finding in annotated(document, {journal: K5})[1]]


def test_only_so_much_of_a_crowd_is_unfolded_but_a_few_placings_always_are():
    document = new()
    housing(document.blocks.new("VIEW"))
    for number in range(200):
        document.modelspace().add_blockref("VIEW", (300 * number, 0))
    scene = opened(document).scenes[0]
    scene.strokes.near(scene.extents)
    assert len(scene.folded_boxes) > 190
    assert scene.strokes.near(Box(300 * 150, -50, 300 * 150 + 20, 50))
