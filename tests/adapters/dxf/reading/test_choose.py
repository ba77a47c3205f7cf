"""Finding the seat among a drawing's dimensions."""

from xml.etree import ElementTree

import pytest

from bfit_cad.adapters.dxf.reading.choose import choose_dimensions
from bfit_cad.adapters.dxf.reading.preview import preview_svg
from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.dimension_text import NonSeatKind
from bfit_cad.text.phrases import load_wording
from tests.adapters.dxf.support import (
    K5,
    STEPS,
    across,
    along,
    annotated,
    frame,
    housing,
    label,
    new,
    on_circle,
    opened,
    outline,
    shaft,
)

ONE_JOURNAL = STEPS[:3]


def chosen(document, size_mm, side, count=1):
    return [record.handle for record in choose_dimensions(opened(document), size_mm, side, count).chosen]


@pytest.mark.parametrize("text", ["%%c<>", "<>"])
@pytest.mark.parametrize("version", ["R12", "R2018"])
def test_the_journal_is_told_from_a_length_of_the_same_size(text, version):
    document = new(version)
    handles = shaft(document.modelspace(), ONE_JOURNAL, text)
    frame(document.modelspace())
    assert chosen(document, 25, "shaft") == [handles[1]]
    assert chosen(document, 36, "shaft") == chosen(document, 32, "housing") == []


@pytest.mark.parametrize(("count", "expected"), [(2, [1, 3]), (None, [1, 3]), (1, [])])
def test_two_journals_are_for_two_bearings(count, expected):
    document = new()
    handles = shaft(document.modelspace())
    choice = choose_dimensions(opened(document), 25, "shaft", count)
    assert [record.handle for record in choice.chosen] == [handles[step] for step in expected]
    assert [record.handle for record in choice.candidates] == [handles[1], handles[3]]


def test_equal_diameters_without_a_shoulder_between_them_are_left_to_the_user():
    document = new()
    shaft(document.modelspace(), ((25, 30), (23, 6), (25, 18), (32, 40)))
    choice = choose_dimensions(opened(document), 25, "shaft", None)
    assert (len(choice.chosen), len(choice.candidates)) == (0, 2)
    assert "occurs 2 times" in choice.reason


def test_the_step_with_a_keyway_is_not_the_journal():
    document = new()
    handles = shaft(space := document.modelspace())
    space.add_lwpolyline([(43, -4, 0), (54, -4, 1), (54, 4, 0), (43, 4, 1)], format="xyb", close=True)
    assert chosen(document, 25, "shaft") == [handles[3]]


def test_a_coarse_class_or_an_earlier_run_settles_which_of_two_is_the_seat():
    document = new()
    handles = shaft(document.modelspace())
    assert chosen(annotated(document, {handles[1]: K5})[0], 25, "shaft") == [handles[1]]
    document.entitydb[handles[1]].dxf.text = "%%c<> h11"
    assert chosen(document, 25, "shaft") == [handles[3]]


def test_frames_of_symbols_on_both_sides_of_a_journal_are_no_wall():
    document = new()
    handles = shaft(space := document.modelspace(), ONE_JOURNAL)
    outline(space, (30, 20), (52, 20), (52, 27), (30, 27))
    outline(space, (25, -20), (70, -20), (70, -27), (25, -27))
    assert opened(document).dimension(handles[1]).side == "shaft"


def test_a_small_hole_in_a_large_plate_is_no_shaft():
    document = new()
    outline(space := document.modelspace(), (0, -200), (10, -200), (10, 150), (0, 150))
    outline(space, (0, -4), (10, -4), (10, 4), (0, 4))
    handle = across(space, 0, 8, at=-10)
    assert chosen(document, 8, "housing") == [handle]


def test_a_bare_rectangle_may_be_a_shaft_or_a_bore_and_a_chamfered_one_is_a_shaft():
    document = new()
    outline(space := document.modelspace(), (0, -26), (30, -26), (30, 26), (0, 26))
    handle = across(space, 0, 52, "%%c<> H7", at=-10)
    assert chosen(document, 52, "housing") == chosen(document, 52, "shaft") == [handle]
    assert opened(document).dimension(handle).stated.side is None
    outline(space, (30, -26), (32, -24), (32, 24), (30, 26))
    assert (chosen(document, 52, "housing"), opened(document).dimension(handle).stated.side) == ([], "shaft")


def test_a_hole_class_that_nothing_bears_out_may_be_on_the_shaft_seat():
    document = new()
    handle = on_circle(space := document.modelspace(), (0, 0), 25, "<> K5")
    choice = choose_dimensions(opened(document), 25, "shaft")
    assert (choice.chosen, [record.handle for record in choice.candidates]) == ((), [handle])
    on_circle(space, (100, 0), 52, "<> H7")
    assert choose_dimensions(opened(document), 25, "shaft").candidates == ()


@pytest.mark.parametrize("text", ["<>", "%%c<>"])
def test_the_distance_between_two_holes_is_no_seat(text):
    document = new()
    for y in (-12.5, 12.5):
        document.modelspace().add_circle((0, y), 3)
    across(document.modelspace(), 0, 25, text, at=20)
    choice = choose_dimensions(opened(document), 25, "shaft")
    assert (choice.candidates, "centres of two holes" in choice.reason) == ((), True)


def test_a_scale_factor_that_hides_the_seat_is_named():
    document = new(dimlfac=100)
    on_circle(document.modelspace(), (0, 0), 25)
    choice = choose_dimensions(opened(document), 25, "shaft")
    assert (choice.candidates, "'Ø2500'" in choice.reason, "by 100 (DIMLFAC)" in choice.reason) == ((), True, True)
    on_circle(document.modelspace(), (99, 0), 52.02, dimlfac=1)
    assert "DIMLFAC" not in choose_dimensions(opened(document), 52, "housing").reason


@pytest.mark.parametrize("text", ["6061 T6", "2024 T3", "6205 P6", "608 P5", "4 M6", "8.8 A4", "1 A3"])
def test_alloys_bearings_and_screws_are_no_callouts(text):
    document = new()
    label(document.modelspace(), text, 0, 50)
    label(document.modelspace(), "25 k6", 0, 0)
    assert [record.text for record in opened(document).diameters] == ["25 k6"]


def test_a_collar_on_a_shaft_drawn_as_one_outline_is_no_bore():
    document = new()
    upper = [(0, 12.5), (20, 12.5), (20, 26), (50, 26), (50, 12.5), (70, 12.5)]
    outline(document.modelspace(), *upper, *((x, -y) for x, y in reversed(upper)))
    handle = across(document.modelspace(), 35, 52)
    assert (chosen(document, 52, "housing"), chosen(document, 52, "shaft")) == ([], [handle])


def test_a_plate_is_no_shaft():
    document = new()
    outline(space := document.modelspace(), (0, -12.5), (80, -12.5), (80, 12.5), (0, 12.5))
    space.add_line((-5, 0), (85, 0), dxfattribs={"layer": "AXES"})
    handle = across(space, 0, 25, "<>", at=-10)
    choice = choose_dimensions(opened(document), 25, "shaft")
    assert (choice.chosen, [record.handle for record in choice.candidates]) == ((), [handle])
    assert "no diameter sign" in choice.reason


@pytest.mark.parametrize("hatched", [True, False])
def test_a_housing(hatched):
    document = new()
    handles = housing(document.modelspace(), hatched)
    drawing = opened(document)
    assert chosen(document, 52, "housing") == [handles["bore"]]
    assert chosen(document, 52, "shaft") == chosen(document, 72, "housing") == []
    kinds = [drawing.dimension(handles[name]).ruled_out for name in ("pitch", "holes", "depth")]
    assert kinds == [NonSeatKind.PITCH_CIRCLE, NonSeatKind.HOLE_PATTERN, NonSeatKind.LENGTH]


@pytest.mark.parametrize("holes", [2, 4])
def test_a_pitch_circle_is_known_by_its_holes_alone(holes):
    document = new()
    (space := document.modelspace()).add_circle((0, 0), 23.5)
    for centre in ((23.5, 0), (-23.5, 0), (0, 23.5), (0, -23.5))[:holes]:
        space.add_circle(centre, 3)
    on_circle(space, (0, 0), 47)
    choice = choose_dimensions(opened(document), 47, "housing")
    assert (choice.chosen, choice.candidates) == ((), ())
    assert "holes are centred" in choice.reason


def test_hatching_exported_as_lines_shows_the_side():
    document = new()
    space = document.modelspace()
    for sign in (1, -1):
        outline(space, (0, 26 * sign), (30, 26 * sign), (30, 32 * sign), (0, 32 * sign))
        for x in range(0, 24, 3):
            space.add_line((x, min(26 * sign, 32 * sign)), (x + 6, max(26 * sign, 32 * sign)))
    handles = [across(space, 0, size, "%%c<> h9", at=-size / 3) for size in (52, 64)]
    records = [opened(document).dimension(handle) for handle in handles]
    assert [record.line_work.clue.side for record in records] == ["housing", "shaft"]
    assert [record.stated.side for record in records] == [None, "shaft"]  # only the contour bears the hatching out


def test_an_assembly_accuses_no_class_of_being_on_the_wrong_side():
    document = new()
    space = document.modelspace()
    for inner, outer in ((12.5, 16), (22, 26), (-12.5, -16), (-22, -26)):
        outline(space, *(corners := [(0, inner), (15, inner), (15, outer), (0, outer)]))
        space.add_hatch().paths.add_polyline_path(corners)
    journal, _ = across(space, 0, 25, "%%c<> k6", at=-10), across(space, 0, 52, "%%c<> H7/h6", at=-20)
    drawing = opened(document)
    assert (drawing.dimension(journal).side, drawing.dimension(journal).stated.side) == ("shaft", None)
    assert [choose_dimensions(drawing, 52, side).chosen[0].stated.class_ for side in ("housing", "shaft")] == [
        "H7",
        "h6",
    ]


def test_a_lone_circle_may_be_either_and_an_end_view_takes_its_side_from_the_other_view():
    document = new()
    (space := document.modelspace()).add_circle((-40, 0), 12.5)
    handle = on_circle(space, (-40, 0), 25)
    assert chosen(document, 25, "housing") == chosen(document, 25, "shaft") == [handle]
    space.add_circle((-40, 0), 16)
    outline(space, (0, -12.5), (30, -12.5), (30, 12.5), (0, 12.5))
    assert (chosen(document, 25, "housing"), chosen(document, 25, "shaft")) == ([], [handle])


@pytest.mark.parametrize(
    ("options", "scale"),
    [
        ({"dimlfac": 0.5}, 2),
        ({"inch": True}, 1 / 25.4),
        ({"inch": True, "dimdec": 2}, 1 / 25.4),
        ({"inch": True, "dimlfac": 25.4, "dimdec": 1}, 1 / 25.4),
        ({"dimlfac": 1 / 25.4, "dimdec": 4}, 1),
    ],
)
def test_scale_factors_and_units(options, scale):
    document = new(**options)
    handles = shaft(document.modelspace(), ONE_JOURNAL, scale=scale)
    assert chosen(document, 25, "shaft") == [handles[1]]
    assert opened(document).dimension(handles[1]).size_mm == 25


def test_one_inch_is_not_25_mm():
    document = new(inch=True)
    shaft(document.modelspace(), ((1, 1.5), (1.25, 2)))
    assert (chosen(document, 25, "shaft"), len(chosen(document, 25.4, "shaft"))) == ([], 1)


@pytest.mark.parametrize(
    ("header", "scale", "note", "inch", "doubt"),
    [
        ((4, 1), 1, "", False, None),
        ((1, 0), 1, "", False, "warn"),  # drawn in millimetres on an inch template
        ((1, 1), 1 / 25.4, "", True, "warn"),
        ((4, 0), 1, "", False, "warn"),
        ((4, 1), 1 / 25.4, "DIMENSIONS ARE IN INCHES", True, "warn"),
        ((0, 0), 1 / 25.4, "", True, None),
        ((6, 1), 1, "", False, "not_checked"),
        ((6, 1), 0.1, "", False, "not_checked"),
        ((5, 1), 0.1, "", False, "warn"),
    ],
)
def test_doubtful_units_are_reported(header, scale, note, inch, doubt):
    document = new(inch=scale < 1)
    shaft(document.modelspace(), scale=scale)
    label(document.modelspace(), note, 0, 50)
    document.header["$INSUNITS"], document.header["$MEASUREMENT"] = header
    document._update_header_vars = lambda: None  # ezdxf would make the two agree
    drawing = opened(document)
    assert (drawing.inch, [finding.verdict for finding in drawing.findings]) == (inch, [doubt] * bool(doubt))


@pytest.mark.raises_codes("drawing-units")
def test_a_file_that_states_no_unit_is_not_checked():
    document = new()
    shaft(document.modelspace())
    document.header["$INSUNITS"], document.header["$MEASUREMENT"] = 0, -1
    document._update_header_vars = lambda: None  # ezdxf would make the two agree
    (finding,) = opened(document).findings
    assert finding.verdict == "not_checked"
    assert finding.message == "Sizes were read as millimetres: the file does not state its unit."


def test_a_choice_knows_which_of_many_candidates_its_reason_names():
    document = new()
    shaft(document.modelspace(), ((25, 20), (32, 20)) * 10)
    choice = choose_dimensions(opened(document), 25, "shaft")
    assert (len(choice.candidates), len(choice.named)) == (10, 8)
    assert choice.named == tuple(each for each in choice.candidates if str(each) in choice.reason)


def test_a_reason_is_printed_in_a_companys_own_words(tmp_path):
    (tmp_path / "wording").mkdir()
    own = '[certainty]\nsigned = "es zeigt ein Durchmesserzeichen"\n'
    (tmp_path / "wording" / "dxf_reading.toml").write_text(own, encoding="utf-8")
    document = new()
    shaft(document.modelspace(), ONE_JOURNAL)
    reason = choose_dimensions(opened(document), 25, "shaft").reason
    assert ": es zeigt ein Durchmesserzeichen, and " in load_wording(tmp_path).text(reason)


def test_dimensions_in_blocks_are_placed_and_unused_or_hidden_ones_do_not_count():
    document = new()
    handles = shaft(document.blocks.new("VIEW"), ONE_JOURNAL)
    shaft(document.blocks.new("UNUSED"))
    document.blocks.new("OUTER").add_blockref("VIEW", (0, 0), dxfattribs={"rotation": 90, "xscale": 2, "yscale": 2})
    document.modelspace().add_blockref("OUTER", (1000, 0))
    document.layers.add("OLD").freeze()
    label(document.modelspace(), "%%c25", 0, 0, layer="OLD")
    (record,) = choose_dimensions(opened(document), 25, "shaft").chosen
    assert (record.handle, record.side) == (handles[1], "shaft")
    assert record.position == pytest.approx((1000, 2 * 48.5), abs=5)


def test_a_dimension_on_paper_sees_the_part_through_its_viewport():
    document = new()
    housing(document.modelspace())
    paper = document.layouts.new("Sheet 2")
    paper.add_viewport(center=(100, 0), size=(60, 240), view_center_point=(10, 0), view_height=120)
    handle = across(paper, 124, 92, at=140, dimlfac=0.5)
    (record,) = choose_dimensions(opened(document), 46, "housing").chosen
    assert (record.handle, record.layout, record.side) == (handle, "Sheet 2", "housing")


def test_notes_and_tables_are_not_callouts():
    document = new()
    label(space := document.modelspace(), "Bar %%c25 x 120", 0, 50)
    outline(space, (-1, -1), (14, -1), (14, 4), (-1, 4))
    label(space, "%%c25", 0, 0)
    choice = choose_dimensions(opened(document), 25, "shaft")
    assert (choice.chosen, [record.text for record in choice.candidates]) == ((), ["Bar Ø25 x 120"])


def test_a_loose_callout_bigger_than_the_shaft_is_not_taken_for_a_bore():
    document = new()
    shaft(document.modelspace(), ONE_JOURNAL)
    label(document.modelspace(), "%%c52", 70, 40)
    assert chosen(document, 52, "housing") == []


def test_any_dimension_can_be_named_and_a_wrong_handle_lists_the_right_ones():
    document = new()
    handles = shaft(document.modelspace())
    length, number = along(document.modelspace(), 0, 30, 10, 40), label(document.modelspace(), "47", 0, 90)
    drawing = opened(document)
    assert (drawing.dimension(f" {length.lower()}").size_mm, drawing.dimension(number).size_mm) == (30, 47)
    with pytest.raises(InputError, match=rf"part.dxf: .*'FFF'.*{handles[1]} \(Ø25\)"):
        drawing.dimension("FFF")


def test_the_preview_marks_candidates_and_keeps_text_as_text():
    document = new()
    handles = shaft(document.modelspace())
    label(document.modelspace(), "<b>&\x01", 0, 30)
    drawing = opened(document)
    svg, width_mm, height_mm = preview_svg(drawing, choose_dimensions(drawing, 25, "shaft").candidates)
    root = ElementTree.fromstring(svg)
    texts = [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]
    assert [handle in texts for handle in handles] == [False, True, False, True]
    assert "<b>&?" in texts
    assert (root.get("width"), root.get("height")) == (f"{width_mm:g}mm", f"{height_mm:.2f}mm")


def test_the_picture_of_candidates_is_made_though_one_text_is_immense():
    document = new()
    label(document.modelspace(), "%%c25", 0, 0)
    immense = label(document.modelspace(), "%%c25", 0, 0, height=1e13)
    for row in range(3):
        across(document.modelspace(), 10 * row, 25)
    drawing = opened(document)
    assert f">{immense}<" in preview_svg(drawing, drawing.diameters)[0]
