"""A company's own frame and wording."""

import ezdxf
import pytest
from ezdxf.enums import TextEntityAlignment
from hypothesis import given
from hypothesis import strategies as st

from bfit_cad.adapters.dxf.sheet.frames.frame import frames
from bfit_cad.adapters.dxf.sheet.frames.frame_entities import frame_items
from bfit_cad.adapters.dxf.sheet.frames.shipped_frames import shipped_frame_items
from bfit_cad.errors import InputError
from bfit_cad.resources import template
from tests.adapters.dxf.sheet.making import marking, sheet_of
from tests.adapters.dxf.sheet.reading import clashes, read, texts
from tests.adapters.step import view_parts as parts
from tests.adapters.step.view_parts import views_of
from tests.support import ROOT


def company_frame(size=(420, 297), version="R2018", paper_space=False, scale=1, origin=(0, 0)):
    """A border and a title block as a block with attributes, a text, a paragraph and a logo."""
    document = ezdxf.new(version)
    block, (width, height) = document.blocks.new("FRAME"), size
    for left, top in ((10, height - 10), (width - 160, 40), (width - 70, 40)):
        block.add_polyline2d([(left, 10), (width - 10, 10), (width - 10, top), (left, top)], close=True)
    block.add_attdef("PART", (width - 158, 30), height=4)
    block.add_text("Drawn: {Prepared_By}", height=3).set_placement(
        (width - 12, 35), align=TextEntityAlignment.MIDDLE_RIGHT
    )
    block.add_text("ЗАО Привод", height=3).set_placement((width - 68, 14))
    block.add_circle((width - 20, 20), 6)
    if version != "R12":
        block.add_mtext(r"{\fArial|b1;Scale} \{scale\}\P{material}", {"insert": (width - 158, 24), "char_height": 3})
        block.add_hatch().paths.add_polyline_path([(width - 23, 17), (width - 17, 17), (width - 20, 24)])
    document.layers.add("HELP").off()
    block.add_text("Construction", dxfattribs={"layer": "HELP"})
    layout = document.paperspace() if paper_space else document.modelspace()
    layout.add_blockref("FRAME", origin).set_scale(scale).add_auto_attribs({"PART": "Part name"})
    return document


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "drawing").mkdir()
    return tmp_path / "drawing"


def draw(folder, build=parts.keyed_shaft):
    views = views_of(build)
    markings = [marking(placed.seat, shaft_material="steel") for view in views for placed in view.seats]
    return sheet_of(views, markings, templates=folder.parent, prepared_by="A. N. Other")


@pytest.mark.parametrize(
    "options",
    [{}, {"version": "R12"}, {"version": "R2000"}, {"paper_space": True}, {"scale": 1 / 25.4}, {"origin": (-900, 350)}],
    ids=str,
)
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_company_frame_replaces_ours_however_it_was_saved(folder, options, form):
    company_frame(**options).saveas(folder / "Our frame.DXF", fmt=form)
    sheet = draw(folder)
    document = read(sheet.dxf)
    paragraph = set() if options.get("version") == "R12" else {"Scale 2:1", "steel"}
    assert set(texts(document, "FRAME")) == {"Part", "Drawn: A. N. Other", "ЗАО Привод"} | paragraph
    assert len(document.modelspace().query("SOLID[layer=='FRAME']")) == bool(paragraph)
    assert (sheet.width_mm, sheet.height_mm) == (420, 297) and clashes(document) == []


def test_the_smallest_frame_that_holds_the_part_is_taken(folder):
    company_frame((210, 297)).saveas(folder / "small.dxf")
    company_frame((863.6, 558.8)).saveas(folder / "large.dxf")
    sheets = [draw(folder, build) for build in (parts.pillow_block, parts.many_seats)]
    assert [(sheet.width_mm, sheet.height_mm) for sheet in sheets] == [(210, 297), (863.6, 558.8)]
    assert [clashes(read(sheet.dxf)) for sheet in sheets] == [[], []]


def test_our_frames_have_the_iso_sizes_and_every_field():
    shipped = list(frames(None))[:6]
    sizes = [(frame.paper, frame.size) for frame in shipped]
    assert sizes[:2] == [("A4", (210, 297)), ("A4", (297, 210))]
    assert sizes[2:] == [("A3", (420, 297)), ("A2", (594, 420)), ("A1", (841, 594)), ("A0", (1189, 840))]
    written = set(texts(read(sheet_of(views_of(parts.keyed_shaft), checked_by="B. Other").dxf), "FRAME"))
    assert {"Part", "Reducer", "reducer.step", "2026-01-31", "2:1", "mm", "A3", "B. Other", "bfit 1.0"} <= written


def test_own_wording_goes_with_our_frames(folder):
    (folder / "wording.toml").write_text('remarks_title = "MODÈLE"\n', encoding="utf-16")
    document = read(draw(folder).dxf)
    assert "MODÈLE" in texts(document, "BFIT_REMARKS") and "Date of issue" in texts(document, "FRAME")


@pytest.mark.raises_codes("drawing-crowded")
def test_text_that_fits_nowhere_is_reported(folder):
    (folder / "wording.toml").write_text(f'roughness = "{"Ra {value} " * 200}"')
    assert [finding.code for finding in draw(folder, parts.hexagon_shaft).findings] == ["drawing-crowded"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('scop = "x"', "unknown key 'scop'. Did you mean 'scope'"),
        ("scope = 1", "must be text"),
        ('fillet = "R{radus}"', "unknown placeholder {radus}. Did you mean 'radius'"),
        ("scope = ", "not valid TOML"),
    ],
)
def test_wrong_wording_is_named(folder, content, message):
    (folder / "wording.toml").write_text(content)
    with pytest.raises(InputError, match=f"wording.toml(, line 1)?: .*{message}"):
        draw(folder)


def misspelt(document):
    document.modelspace().add_text("{titel}", dxfattribs={"insert": (30, 20)})


def emptied(document):
    document.modelspace().delete_all_entities()


def in_metres(document):
    document.modelspace()[0].set_scale(0.001)


def crossed_out(document):
    document.modelspace().add_line((10, 10), (410, 287))


def endless(document):
    document.blocks.get("FRAME").add_blockref("FRAME", (0, 0))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (misspelt, "Did you mean 'title'"),
        (emptied, "no lines"),
        (in_metres, "full size"),
        (crossed_out, "no room"),
        (endless, "8 deep"),
    ],
)
def test_a_frame_that_cannot_serve_is_named_with_the_cause(folder, spoil, message):
    document = company_frame()
    spoil(document)
    document.saveas(folder / "frame.dxf")
    with pytest.raises(InputError, match=f"frame.dxf: .*{message}"):
        draw(folder)


@given(st.integers(0, 28_000), st.integers(0, 3000), st.sampled_from([b"", b"nan", b"\n0\n", b"\xff\0", b"-1e308"]))
def test_a_damaged_frame_is_read_or_refused_by_name(tmp_path_factory, start, length, filler):
    data, folder = template("drawing/A3.dxf").read_bytes(), tmp_path_factory.mktemp("own") / "drawing"
    folder.mkdir()
    (folder / "frame.dxf").write_bytes(data[:start] + filler + data[start + length :])
    try:
        assert next(frames(folder.parent)).items
    except InputError as error:
        assert "frame.dxf: " in str(error)


@pytest.mark.parametrize("path", sorted((ROOT / "templates" / "drawing").glob("*.dxf")), ids=lambda path: path.stem)
def test_our_quick_reader_gives_what_ezdxf_does_for_our_frames(path):
    assert shipped_frame_items(path.read_bytes(), path) == frame_items(path.read_bytes(), path)
