"""A leader's landing and a dimension's box grow with the callout. ezdxf measures the text, in real fonts."""

import pytest
from ezdxf import bbox
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide

from tests.adapters.dxf.support import K5, across, annotated, inked, new, picture_texts, reread, shaft


def on_leader(kind, way):
    """Return a shaft whose journal has a callout on a leader, and the handles of the text and of its landing."""
    document = new()
    space = document.modelspace()
    shaft(space, text=" ")
    tip, knee, end = (48, 12.5), (48 + 8 * way, 40), (48 + 18 * way, 40)
    if kind == "lines":
        space.add_line(tip, knee)
        landing = space.add_line(knee, end)
    else:
        landing = {"leader": space.add_leader, "polyline": space.add_lwpolyline}[kind]([tip, knee, end])
    text = space.add_mtext("%%c25", {"char_height": 2.5, "insert": (48 + 13 * way, 40.7), "attachment_point": 8})
    return document, text.dxf.handle, landing.dxf.handle


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("kind", ["lines", "leader", "polyline"])
def test_a_landing_runs_under_the_whole_callout(kind, way, tmp_path):
    document, text, landing = on_leader(kind, way)
    data, findings = annotated(document, {text: K5})
    copy = reread(data, tmp_path)
    ink, line = inked(copy.entitydb[text]), bbox.extents([copy.entitydb[landing]])
    knee_x = 48 + 8 * way
    left, right = sorted((knee_x, line.extmax.x if way > 0 else line.extmin.x))
    assert not findings
    assert left - 1 < ink.extmin.x < ink.extmax.x < right + 1
    assert line.extmax.y == 40
    assert annotated(data, {text: K5})[0] == data


@pytest.mark.parametrize("side", [ConnectionSide.left, ConnectionSide.right])
def test_the_text_of_a_multileader_grows_away_from_its_leader(side, tmp_path):
    document = new()
    shaft(document.modelspace(), text=" ")
    builder = document.modelspace().add_multileader_mtext("Standard")
    builder.set_content("%%c25", char_height=2.5)
    builder.add_leader_line(side, [Vec2(48, 12.5)])
    builder.build(insert=Vec2(70 if side is ConnectionSide.left else 20, 45))
    handle = builder.multileader.dxf.handle
    leader = reread(annotated(document, {handle: K5})[0], tmp_path).entitydb[handle]
    ink = inked(next(each for each in leader.virtual_entities() if each.dxftype() == "MTEXT"))
    knee_x = leader.context.leaders[0].last_leader_point.x
    assert ink.extmin.x > knee_x if side is ConnectionSide.left else ink.extmax.x < knee_x


def test_the_box_of_a_boxed_dimension_goes_round_the_whole_callout(tmp_path):
    document = new()
    handle = across(document.modelspace(), 0, 25, at=20, dimgap=-0.6)
    [text] = picture_texts(document, handle)
    around = inked(text)
    around.grow(0.6)
    picture = document.blocks[document.entitydb[handle].dxf.geometry]
    box = picture.add_lwpolyline(around.rect_vertices(), close=True).dxf.handle
    copy = reread(annotated(document, {handle: K5})[0], tmp_path)
    [text] = picture_texts(copy, handle)
    grown, ink = bbox.extents([copy.entitydb[box]]), inked(text)
    assert grown.inside(ink.extmin.vec3)
    assert grown.inside(ink.extmax.vec3)
    assert grown.size.y < 1.5 * ink.size.y
