"""What a sheet says, read back from the written files."""

import io
import os
import re
import subprocess
import sys
from functools import cache
from xml.etree import ElementTree

import pytest
from ezdxf import bbox
from pypdf import PdfReader

from bfit_cad.adapters.dxf.reading.drawing import open_drawing
from bfit_cad.adapters.dxf.sheet.draw import draw_part
from bfit_cad.adapters.dxf.stored_job import stored_pieces
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.reports.typeset import svg_to_pdf
from bfit_cad.seats.measurement.datums import SeatDatum
from tests.adapters.dxf.sheet.making import marking, report_of, sheet_of
from tests.adapters.dxf.sheet.reading import clashes, dimension_texts, measured, read, shown_text, texts
from tests.adapters.dxf.support import H7, annotated, inked, opened
from tests.adapters.step import view_parts as parts
from tests.adapters.step.view_parts import Part, block, rod, seat, views_of
from tests.support import ROOT

HOSTILE = [
    "=1+1",
    "<b>&amp;",
    "#import",
    r"{\P}",
    "../x",
    '"it\'s"',
    "%%c",
    "{scale}",
    "Вал ведущий",
    "两\n行",
    "x" * 900,
]


@cache
def drawing_of(build):
    return read(sheet_of(views_of(build)).dxf)


def one_seat(side, size, iso_class, notation=Notation(), modelled=None):  # noqa: B008 (a tuple)
    diameter = modelled or size
    body = rod(diameter, 0, 30) if side == "shaft" else rod(90, 0, 30).cut(rod(diameter, 0, 30))
    part = Part(body, [seat(side, diameter, 0, 30)])
    marked = marking(seat(side, size, 0, 30), **{f"{side}_class": iso_class})._replace(seat=part.seats[0])
    return sheet_of(part.views(), [marked], notation)


def svg_texts(sheet):
    return [element.text for element in ElementTree.fromstring(sheet.svg).iterfind("{*}text")]


def by_text(document):
    return {shown_text(dimension): dimension for dimension in document.modelspace().query("DIMENSION")}


@pytest.mark.parametrize(
    ("side", "size", "iso_class", "in_dxf", "in_svg"),
    [
        ("housing", 52, "H7", r"%%c52 H7{\H0.7x;\S+0.030^ 0;}", ["Ø52 H7", "+0.030", "0"]),
        ("shaft", 25, "h6", r"%%c25 h6{\H0.7x;\S0^ -0.013;}", ["Ø25 h6", "0", "-0.013"]),
        ("shaft", 25, "js6", "%%c25 js6 (%%p0.0065)", ["Ø25 js6 (±0.0065)"]),
        ("housing", 52, "N7", r"%%c52 N7{\H0.7x;\S-0.009^ -0.039;}", ["Ø52 N7", "-0.009", "-0.039"]),
        ("housing", 47, "J7", r"%%c47 J7{\H0.7x;\S+0.014^ -0.011;}", ["Ø47 J7", "+0.014", "-0.011"]),
    ],
)
def test_the_callouts_that_other_tools_get_wrong(side, size, iso_class, in_dxf, in_svg):
    sheet = one_seat(side, size, iso_class)
    dimension = by_text(read(sheet.dxf))[in_dxf]
    assert measured(dimension) == pytest.approx(size)
    assert [entity.text for entity in dimension.virtual_entities() if entity.dxftype() == "MTEXT"] == [in_dxf]
    assert not dimension.override().get("dimtol")
    start = len(svg_texts(sheet)) - 1 - svg_texts(sheet)[::-1].index(in_svg[0])
    assert svg_texts(sheet)[start : start + len(in_svg)] == in_svg


def test_the_upper_deviation_stands_above_the_lower_in_the_picture():
    svg = one_seat("housing", 52, "N7").svg
    upper, lower = (
        re.findall(rf"translate\((\S+) [^<]*rotate\(-90\)[^<]*>{text}<", svg) for text in ("-0.009", "-0.039")
    )
    assert float(upper[0]) < float(lower[0])  # the text is read from the right


def test_an_inch_drawing_is_in_inches_with_limits_rounded_inward():
    document = read(one_seat("shaft", 25, "h6", Notation("limits", inch=True)).dxf)
    # 25 and 24.987 mm are 0.984252 and 0.983740 in
    assert measured(by_text(document)[r"%%c{\S0.9842^ 0.9838;}"]) == pytest.approx(0.9843, abs=1e-4)
    assert "1.181" in dimension_texts(document) and "inch" in texts(document, "FRAME")
    assert (document.header["$INSUNITS"], document.header["$MEASUREMENT"]) == (1, 0)


@pytest.mark.parametrize("style", ["class", "class-deviations", "deviations", "limits"])
@pytest.mark.parametrize("inch", [False, True])
def test_every_notation_is_legible_and_keeps_its_decimal_sign(style, inch):
    document = read(sheet_of(views_of(parts.keyed_shaft), notation=Notation(style, inch, ",")).dxf)
    assert clashes(document) == []
    written = " ".join(dimension_texts(document) + texts(document, "SYMBOLS")).replace(r"\H0.7x", "")
    assert "," in written and "." not in written


def test_an_off_nominal_bore_gets_the_nominal_size_and_a_remark():
    document = read(one_seat("housing", 32, "H7", Notation("class"), modelled=32.5).dxf)
    assert measured(by_text(document)["%%c32 H7"]) == pytest.approx(32.5)
    assert by_text(document)["%%c32 H7"].dxf.text == "%%c32 H7"
    assert "Ø32 is modelled and drawn at Ø32.5." in " ".join(texts(document, "BFIT_REMARKS"))


def test_annotating_a_seat_drawing_leaves_one_table_and_the_remarks():
    bore = seat("housing", 52.5, 0, 15)
    marked = marking(bore, "6205")
    before = sheet_of(Part(rod(80, 0, 15).cut(rod(52.5, 0, 15)), [bore]).views(), [marked]).dxf
    (record,) = (record for record in opened(before).diameters if record.stated)
    assert annotated(before, {}, report=report_of([marked]))[0] == before
    after = read(annotated(before, {record.handle: H7}, "class", report_of([marked]))[0])
    (table,) = after.modelspace().query('*[layer=="BFIT_NOTES"]')
    remarks = after.modelspace().query('TEXT[layer=="BFIT_REMARKS"]')
    assert len(remarks) == len(texts(read(before), "BFIT_REMARKS")) > 2
    assert not any(inked(table).has_overlap(inked(remark)) for remark in remarks)


def test_a_seat_modelled_within_its_limits_gets_no_remark():
    document = read(one_seat("housing", 32, "H7", modelled=32.012).dxf)
    assert "is modelled" not in " ".join(texts(document, "BFIT_REMARKS"))


@pytest.mark.parametrize("build", [parts.keyed_shaft, parts.tilted_shaft])
def test_a_shaft_has_all_that_specifies_its_seats(build):
    document, k5 = drawing_of(build), r"%%c25 k5{\H0.7x;\S+0.011^ +0.002;}"
    assert sorted(dimension_texts(document)) == [k5, k5, "%%c32", "(140)", "15", "15"]
    symbols, form = texts(document, "SYMBOLS"), marking(build().seats[0]).spec.form
    assert [symbols.count(text) for text in ("A", "B", "A-B", f"Ra {form.roughness_ra_um:g}")] == [1, 1, 4, 2]
    limits = [form.cylindricity_um, form.runout_um, form.shoulder_runout_um] * 2
    assert sorted(float(text) for text in symbols if text[0] == "0") == pytest.approx(
        sorted(um / 1000 for um in limits)
    )
    assert sum(text.endswith("R1 max") for text in symbols) == 2
    assert re.search(r"up to [\d.]+ kN, or heat the bearing to \d+ °C", " ".join(texts(document, "BFIT_NOTES")))


def test_a_shoulder_is_found_on_a_seat_whose_axis_points_backwards():
    backwards = seat("shaft", 25, 0, 15, shoulders=[(0, 32)], local_axis=(-1, 0, 0))  # so the shoulder is at x = 15
    document = read(sheet_of(Part(parts.steps((25, 15), (32, 40)), [backwards]).views()).dxf)
    assert {"15", "%%c32"} <= set(dimension_texts(document))


def test_a_lone_seat_is_its_own_datum():
    symbols = texts(drawing_of(parts.pillow_block), "SYMBOLS")
    assert symbols.count("A") == 2 and sum(text[0] == "0" for text in symbols) == 2  # cylindricity and the shoulder


def test_the_datum_letters_are_those_of_the_annotated_model():
    journal = seat("shaft", 25, 50, 80)
    marked = marking(journal)._replace(datum=SeatDatum("B", ("B",)))
    sheet = sheet_of(Part(rod(25, 50, 80), [journal]).views(), [marked])
    assert [text for text in texts(read(sheet.dxf), "SYMBOLS") if len(text) == 1] == ["B"]


@pytest.mark.parametrize("build", [build for build in parts.PARTS if build is not parts.long_shaft])
def test_every_dimension_measures_what_it_says(build):
    for dimension in drawing_of(build).modelspace().query("DIMENSION"):
        (picture,) = (entity.text for entity in dimension.virtual_entities() if entity.dxftype() == "MTEXT")
        assert measured(dimension) == pytest.approx(float(re.search(r"[\d.]+", picture)[0]), abs=0.006)
        assert shown_text(dimension) == picture
        is_in_detail = dimension.override().get("dimlfac") != 1
        assert ("<>" in dimension.dxf.text) != is_in_detail


def test_the_main_view_is_at_true_size_whatever_the_scale():
    document = drawing_of(parts.slewing_ring)
    lines = document.modelspace().query("LINE[layer=='OUTLINE']")
    assert max(line.dxf.start.distance(line.dxf.end) for line in lines) == pytest.approx(760)
    assert "1:5" in texts(document, "FRAME") and (document.header["$DIMTXT"], document.header["$DIMSCALE"]) == (3.5, 5)
    assert len(document.modelspace().query("HATCH")) == 2


def test_a_long_shaft_is_broken_and_keeps_its_true_length():
    document = drawing_of(parts.long_shaft)
    overall = by_text(document)["(1218)"]
    assert measured(overall) < 200 and len(document.modelspace().query("*[layer=='THIN']")) == 2


def test_small_bores_in_a_big_plate_get_details():
    document = drawing_of(parts.big_plate)
    assert {"Z (2:1)", "Y (2:1)", "X (2:1)"} <= set(texts(document, "CAPTIONS"))
    assert {"Z", "Y", "X"} <= set(texts(document, "SYMBOLS")) and "450" in dimension_texts(document)


def test_a_seat_without_a_marking_is_left_plain():
    views = views_of(parts.bevel_housing)
    document = read(sheet_of(views, [marking(views[0].seats[0].seat)]).dxf)
    assert [text[:5] for text in dimension_texts(document) if text.startswith("%%c")] == ["%%c52"]


def test_our_own_reader_finds_the_tolerances_as_written(tmp_path):
    (tmp_path / "shaft.dxf").write_bytes(sheet_of(views_of(parts.keyed_shaft)).dxf)
    found = [str(diameter) for diameter in open_drawing(tmp_path / "shaft.dxf").diameters]
    assert [text.count("Ø25 k5 +0.011/+0.002") for text in found if "Ø25" in text] == [1, 1]


def test_a_split_housing_is_drawn_on_its_joint_face_with_its_centre_distance():
    document = drawing_of(parts.split_half)
    assert texts(document, "CAPTIONS") == ["View on the joint face"] and "80" in dimension_texts(document)
    assert "is a split bore" in " ".join(texts(document, "BFIT_REMARKS"))


def test_half_a_bore_that_has_no_joint_face_has_one_arrow():
    saddle = block((0, 30), (-50, 50), (8, 50)).cut(rod(52, 0, 30))
    document = read(sheet_of(Part(saddle, [seat("housing", 52, 0, 30, coverage=0.4, split=True)]).views()).dxf)
    bore = next(dimension for text, dimension in by_text(document).items() if text.startswith("%%c52"))
    assert [entity.dxftype() for entity in bore.virtual_entities()].count("SOLID") == 1
    assert (bore.override()["dimsd2"], bore.override()["dimse2"]) == (1, 1)


@pytest.mark.parametrize(
    ("build", "remarks"),
    [
        (parts.big_plate, ["centre distance 320.16.", "centre distance 353.55."]),  # 200 and 250 along, 250 up
        (parts.bevel_housing, ["90°, shortest distance 0."]),
    ],
)
def test_axes_that_share_no_view_are_related_in_words(build, remarks):
    written = " ".join(texts(drawing_of(build), "BFIT_REMARKS"))
    assert [remark for remark in remarks if remark not in written] == []


def test_a_datum_that_only_the_model_has_is_pointed_out():
    journal = seat("shaft", 25, 50, 80)
    marked = marking(journal)._replace(datum=SeatDatum("A", ("A", "B")))
    sheet = sheet_of(Part(rod(25, 50, 80), [journal]).views(), [marked])
    assert "Datum B is not on this sheet" in " ".join(texts(read(sheet.dxf), "BFIT_REMARKS"))


def test_seats_that_crowd_share_a_detail():
    shaft = parts.steps((50, 5), (55, 5), (70, 590))
    document = read(sheet_of(Part(shaft, [seat("shaft", 50, 0, 5), seat("shaft", 55, 5, 10)]).views()).dxf)
    assert len(texts(document, "CAPTIONS")) == 1 and clashes(document) == []


@pytest.mark.parametrize("build", [build for build in parts.PARTS if build is not parts.big_plate])
def test_the_part_takes_a_good_share_of_its_sheet(build):
    document = drawing_of(build)
    part, paper = bbox.extents(document.modelspace().query("*[layer=='OUTLINE']")).size, document.header["$LIMMAX"]
    assert max(part.x / paper[0], part.y / paper[1]) > 1 / 3


@pytest.mark.raises_codes("drawing-simplified")
def test_a_simplified_view_says_so():
    sheet = sheet_of(views_of(parts.open_shell))
    assert [finding.code for finding in sheet.findings] == ["drawing-simplified"]
    assert "simplified" in " ".join(texts(read(sheet.dxf), "BFIT_REMARKS"))


@pytest.mark.parametrize("name", HOSTILE, ids=range(len(HOSTILE)))
def test_names_stay_text(name):
    views = [view._replace(body=name) for view in views_of(parts.pillow_block)]
    sheet = sheet_of(views, [marking(views[0].seats[0].seat, name=name[:60])], title=name, prepared_by=name)
    document, start = read(sheet.dxf), "".join(name.split())[:12]
    assert clashes(document) == [] and not document.audit().has_errors
    for written in (texts(document, "FRAME"), svg_texts(sheet)):
        assert sum("".join(text.split()).startswith(start) for text in written) >= 3


def test_the_pdf_has_the_paper_size_and_text_that_can_be_searched():
    sheet = sheet_of(views_of(parts.keyed_shaft))
    (page,) = PdfReader(io.BytesIO(svg_to_pdf(sheet.svg, sheet.width_mm, sheet.height_mm, "2026-01-31"))).pages
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((420 / 25.4 * 72, 297 / 25.4 * 72), abs=0.1)
    assert "25.011" in page.extract_text()


def test_another_process_writes_the_same_bytes():
    script = (
        "import sys; from tests.adapters.dxf.sheet.making import *; from tests.adapters.step.view_parts import *;"
        "sheet = sheet_of(big_plate().views()); sys.stdout.buffer.write(sheet.dxf + sheet.svg.encode())"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    written = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, check=True)
    sheet = sheet_of(views_of(parts.big_plate))
    assert written.stdout == sheet.dxf + sheet.svg.encode()


@pytest.mark.parametrize("inch", [False, True])
def test_a_second_reader_finds_no_fault_in_the_file_and_its_job_is_in_it(inch):
    views = views_of(parts.big_plate)
    markings = [marking(placed.seat) for view in views for placed in view.seats]
    dxf = draw_part(views, markings, report_of(markings), Notation(inch=inch), job_pieces=["one", "two"]).dxf
    audit = read(dxf).audit()
    assert not audit.errors and not audit.fixes
    assert stored_pieces(dxf, "plate.dxf") == ["one", "two"]
    handles = re.findall(r"^0\n\w+\n(?:5|105)\n(\w+)$", dxf.decode(), re.MULTILINE)
    assert len(set(handles)) == len(handles) > 100
    assert max(int(handle, 16) for handle in handles) < int(opened(dxf).contents.header["$HANDSEED"], 16)


def test_no_dimension_measures_wrong_in_a_viewer_that_ignores_its_factor():
    dimensions = drawing_of(parts.big_plate).modelspace().query("DIMENSION")
    enlarged = [each for each in dimensions if each.override().get("dimlfac") != 1]
    assert sum(each.dxf.text.startswith("%%c16 H7") for each in enlarged) == 3
    assert not any("<>" in each.dxf.text for each in enlarged)
    assert any("<>" in each.dxf.text for each in dimensions)


def test_a_thin_disc_has_its_end_view_in_line_and_fills_the_sheet():
    disc = Part(rod(120, 0, 8).cut(rod(32, 0, 8)), [seat("housing", 32, 0, 8)])
    document = read(sheet_of(disc.views()).dxf)
    assert texts(document, "CAPTIONS") == ["View from the left"] and clashes(document) == []
    (section,) = {bbox.extents([hatch]).center.x for hatch in document.modelspace().query("HATCH")}
    end_view = bbox.extents(document.modelspace().query("LWPOLYLINE[layer=='OUTLINE']"))
    assert end_view.extmin.x > section  # first angle
    assert end_view.center.y == pytest.approx(bbox.extents(document.modelspace().query("HATCH")).center.y, abs=0.02)
    assert end_view.size.x > 0.25 * document.header["$LIMMAX"][0]


def test_the_diameters_of_a_broken_shaft_measure():
    dimensions = drawing_of(parts.long_shaft).modelspace().query("DIMENSION")
    assert [dimension.dxf.text for dimension in dimensions if "<>" not in dimension.dxf.text] == ["(1218)"]


def test_our_own_reader_takes_the_true_size_from_a_detail():
    found = opened(sheet_of(views_of(parts.big_plate)).dxf).diameters
    assert sum("Ø16 H7" in str(diameter) for diameter in found) == 3


def test_a_detail_has_no_break_line_along_a_face_of_the_part():
    tray = block((0, 40), (-150, 150), (-150, 150)).cut(block((4, 40), (-145, 145), (-145, 145)), rod(8, 0, 4))
    document = read(sheet_of(Part(tray, [seat("housing", 8, 0, 4)]).views()).dxf)
    zigzags = [line for line in document.modelspace().query("LWPOLYLINE[layer=='THIN']") if len(line) == 6]
    sizes = [bbox.extents([line]).size for line in zigzags]
    assert [size.x > size.y for size in sizes] == [True, True]  # across the floor, above and below the bore
