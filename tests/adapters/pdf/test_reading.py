import io
import json

import pypdf
import pypdfium2
import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from bfit_cad.adapters.pdf import child
from bfit_cad.adapters.pdf.drawing import PrintedDrawing, read_pdf
from bfit_cad.adapters.pdf.page_text.pages import read_pages
from bfit_cad.errors import InputError
from bfit_cad.isolation import ChildCrashed, ChildTimedOut
from tests.adapters.pdf.printing import (
    FRAME,
    ORDERS,
    SETTINGS,
    SIGNS,
    STACKS,
    callout,
    drawn_sign,
    pdf,
    placed,
    sheet,
    text,
)


def read(data):
    """Read in this process, which is quicker."""
    return PrintedDrawing(data, "a.pdf", read_pages(data, "a.pdf"))


def tolerances(data):
    stated = [diameter.stated for diameter in read(data).diameters if diameter.stated and diameter.is_sure]
    return [(each.size_mm, each.written_class, each.upper_um, each.lower_um) for each in stated]


def deviation(micrometres, decimal_sign):
    return f"{micrometres / 1000:+.3f}".replace(".", decimal_sign) if micrometres else "0"


@settings(max_examples=150)
@given(
    size=st.sampled_from([8, 17, 25, 47, 67.5, 100, 215]),
    iso_class=st.sampled_from(["", "k6", "H7", "js5", "M7", "h11"]),
    zone=st.sampled_from([(15, 2), (0, -13), (30, 0), (-9, -25), (4, -15), None]),
    decimal_sign=st.sampled_from(".,"),
    style=st.fixed_dictionaries(
        {"sign": st.sampled_from(SIGNS), "stack": st.sampled_from(STACKS), "order": st.sampled_from(ORDERS)}
    ),
    degrees=st.sampled_from([0, 90, 270, 180]) | st.integers(0, 359),
    scale=st.sampled_from([0.3, 1, 2]),
    rotate=st.sampled_from([0, 90, 180, 270]),
    corner=st.sampled_from([0, -100]),
)
def test_a_callout_reads_the_same_however_it_is_set(
    size, iso_class, zone, decimal_sign, style, degrees, scale, rotate, corner
):
    deviations = [deviation(each, decimal_sign) for each in zone or ()]
    operators = callout(f"{size:g}".replace(".", decimal_sign), iso_class, *deviations, **style)
    # A length with a tolerance runs beside it, and the dimension line under it.
    beside = placed(callout("40", "", "+0.2", "-0.1", sign="", stack=style["stack"]), 0, 34) + " -30 -11 m 150 -11 l S"
    data = pdf(placed(f"{operators} {beside}", 400, 300, degrees, scale), rotate=rotate, box=(corner, corner, 842, 700))
    expected = [(size, iso_class or None, *(zone or (None, None)))] if iso_class or zone else []
    assert tolerances(data) == expected
    assert [diameter.size_mm for diameter in read(data).diameters if diameter.is_sure] == [size]


@settings(max_examples=40)
@given(st.lists(st.tuples(st.text("Ø0123456789+-±,.()/kH x", max_size=9), *[st.integers(0, 40)] * 2), max_size=12))
def test_any_heap_of_text_is_read_or_reported(pieces):
    drawing = read(pdf(" ".join(text(words, 100 + x, 100 + y) for words, x, y in pieces)))
    assert drawing.diameters or drawing.unread_pages == [1]


@pytest.mark.parametrize("sign", SIGNS)
@pytest.mark.parametrize("stack", ["inline", "on baseline", "centred"])
def test_limits_of_size(sign, stack):
    assert tolerances(pdf(placed(callout("", "", "25.015", "25.002", sign=sign, stack=stack), 99, 99))) == [
        (25, None, 15, 2)
    ]


@pytest.mark.parametrize(
    ("operators", "expected"),
    [
        (callout("30", "", "H7", "k6", stack="centred"), (30, "H7/k6", None, None)),
        (callout("35", "", "L0", "k6", stack="small"), (35, "L0/k6", None, None)),
        (callout("25", "k6", "25,015", "25,002", stack="bracketed"), (25, "k6", 15, 2)),
        (callout("52", "", "+0.03"), (52, None, 30, 0)),
        (callout("25", "h6", "-0.013"), (25, "h6", 0, -13)),
        (callout("25", "", "±0.01"), (25, None, 10, -10)),
        (callout("25", "k6", "+15", "+2"), (25, "k6", 15, 2)),
        (text("Ø25.015", 0, 12) + " " + text("Ø25.002", 0, 0), (25, None, 15, 2)),
        (text("2x", 0, 0) + drawn_sign(22, 3.8) + " " + text("25 k6", 28, 0), (25, "k6", None, None)),
        (text("Ø8 H7 THRU", 0, 0) + text("2 PLACES", 0, -13), (8, "H7", None, None)),
        (text("Ø25 k6", 0, 0) + text("Ra 0.8", 52, 0), (25, "k6", None, None)),
        (text("Ø25 [0.984] k6", 0, 0), (25, "k6", None, None)),
        (text("Ø30 H7", 0, 0) + text("g6", 29, -12), (30, "H7/g6", None, None)),
        (
            text("Ø25 h6(", 0, 0) + text("0", 56, 5, 7) + text("-0.013", 52, -2, 7) + text(")", 78, 0),
            (25, "h6", 0, -13),
        ),
        (text("35 k6", 0, 0), (35, "k6", None, None)),
        (text("Ø25", 0, 0) + text("-", 26, 0) + text("0.02", 37, 0) + text("0", 37, 12), (25, None, 0, -20)),
    ],
    ids=range(16),
)
def test_other_ways_to_write_a_tolerance(operators, expected):
    assert tolerances(pdf(placed(operators, 200, 200, 90))) == [expected]


def test_a_sheet_that_is_placed_on_another_page():
    """Printing to PDF, or stamping, wraps the drawing in a form with a matrix of its own."""
    inner = placed(callout("25", "k6", "+0.015", "+0.002", sign="drawn"), 200, 200, 90)
    source = pypdfium2.PdfDocument(pdf(inner))
    target = pypdfium2.PdfDocument.new()
    form = source.page_as_xobject(0, target).as_pageobject()
    form.transform(pypdfium2.PdfMatrix().scale(0.5, 0.5).rotate(90, ccw=True).translate(400, 50))
    page = target.new_page(595, 842)
    page.insert_obj(form)
    page.gen_content()
    file = io.BytesIO()
    target.save(file)
    assert tolerances(file.getvalue()) == [(25, "k6", 15, 2)]


def test_dimensions_side_by_side_keep_their_own_deviations():
    zones = [(25, "+0.015", "+0.002"), (30, "0", "-0.013"), (35, "+0.025", "+0.009")]
    rows = [placed(callout(str(size), "", *zone), 0, 27 * row) for row, (size, *zone) in enumerate(zones)]
    plain = [text("Ø40.00", 0, 90), text("Ø40.50", 0, 106)]
    found = tolerances(pdf(placed(" ".join(rows + plain), 300, 200, 90)))
    assert sorted(found) == [(25, None, 15, 2), (30, None, 0, -13), (35, None, 25, 9)]


def test_lines_of_a_note_do_not_stack():
    lines = ["Ø25 k6", "Ø52 H7", "Ø30 -0.02", "Ø40 -0.03", "Ø60", "Ø70 h6 and Ø80 H7"]
    data = pdf(" ".join(text(line, 100, 300 - 13 * row) for row, line in enumerate(lines)))
    classes = [(25, "k6"), (52, "H7"), (30, None), (40, None), (70, "h6"), (80, "H7")]
    assert [each[:2] for each in tolerances(data)] == classes


def test_a_drawn_sign_is_seen_through_a_centre_line():
    operators = callout("25", "k6", sign="drawn") + " 0.2 w -20 4 m 60 4 l S"
    assert read(pdf(placed(operators, 100, 100))).diameters[0].text == "Ø25 k6"


def test_a_balloon_is_no_diameter_sign():
    ring_alone = drawn_sign(2, 3.8).rsplit(" S ", 1)[0] + " S "
    assert not tolerances(pdf(placed(ring_alone + callout("14", "H7", sign=""), 100, 100)))


@pytest.mark.parametrize(
    "words",
    ["M20x1,5-6g", "M6 - 6H", "10 N9", "14 G4", "300 ±0.1", "Ø0.05 A", "Ø60 ±0.1 PCD", "R5 ±0.1", "4 M6", "SØ20 h7"],
)
def test_what_is_no_toleranced_diameter(words):
    assert not tolerances(pdf(sheet(words)))


@pytest.mark.parametrize("font", ["Libertinus Serif", "New Computer Modern", "DejaVu Sans Mono"])
@pytest.mark.parametrize("style", ["normal", "italic"])
def test_typeset_callouts(font, style):
    source = f"""
        #set text(font: "{font}", style: "{style}")
        #let over(a, b) = box(baseline: 25%, text(0.7em, stack(spacing: 0.25em, a, b)))
        ⌀25 k6 #over[+0.015][+0.002] #v(2cm)
        #rotate(-90deg, reflow: true)[Ø52 H7 (#over[+0.030][0])] #v(2cm)
        #rotate(30deg, reflow: true)[∅40 #over[−0.009][−0.025]] #v(2cm)
        ø72H7/l0 #v(2cm)
        Ø30#super[+0.021]
    """
    expected = [(25, "k6", 15, 2), (52, "H7", 30, 0), (40, None, -9, -25), (72, "H7/l0", None, None), (30, None, 21, 0)]
    assert tolerances(typst.compile(source.encode(), ignore_system_fonts=True)) == expected


@pytest.mark.parametrize("note", ["", "DIMENSIONS ARE IN INCHES"])
@pytest.mark.parametrize("words", ["Ø.9843 +.0006/+.0001", "Ø.9849/.9844"])
def test_inches(note, words):
    [(size_mm, _, upper_um, lower_um)] = tolerances(pdf(sheet(words, note)))
    assert size_mm == 25
    assert (upper_um, lower_um) == pytest.approx(((0.9849 * 25.4 - 25) * 1000, (0.9844 * 25.4 - 25) * 1000), abs=0.01)


@pytest.mark.raises_codes("pdf-units")
def test_a_note_left_from_an_inch_template_is_reported():
    drawing = read(pdf(sheet("Ø25 k6", "DIMENSIONS ARE IN INCHES")))
    assert drawing.diameters[0].size_mm == 25
    assert [finding.code for finding in drawing.findings] == ["pdf-units"]


@pytest.mark.parametrize(
    ("words", "size_mm", "codes"),
    [
        ("Ø1.000 ±.001", 25.4, []),
        ("Ø6,350 ±0,005", 6.35, []),
        ("Ø1.375 ±0.001", 34.925, ["pdf-units"]),
        ("Ø8 H7", 8, []),
    ],
)
def test_a_unit_is_not_guessed_in_silence(words, size_mm, codes):
    drawing = read(pdf(sheet(words)))
    assert (drawing.diameters[0].size_mm, [finding.code for finding in drawing.findings]) == (size_mm, codes)


@pytest.mark.raises_codes("pdf-not-read")
def test_each_page_that_cannot_be_read_is_named():
    title_block = sheet("DRAWING 1120.13", "SCALE 1:2", "STEEL Ø27x440")
    picture = "q 842 0 0 595 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID ff> EI Q "
    recognised_scan = picture + "3 Tr " + text("Ø25 k6", 100, 100)
    off_the_page = text("Ø25 k6", -200, 100)
    drawing = read(pdf(sheet("Ø25 k6"), FRAME, title_block, recognised_scan, off_the_page, sheet("Ø52 H7")))
    assert [each.message[:6] for each in drawing.findings] == ["Page 2", "Page 3", "Page 4", "Page 5"]
    assert {each.verdict for each in drawing.findings} == {"not_checked"}
    assert [(each.handle, each.text) for each in drawing.diameters] == [("P1-1", "Ø25 k6"), ("P6-1", "Ø52 H7")]


def test_a_tolerance_that_cannot_be_read_is_not_taken_for_none():
    drawing = read(pdf(sheet("Ø52 H7", "Ø25 +17.5")))
    assert [diameter.size_mm for diameter in drawing.diameters] == [52]
    assert [(each.code, each.handle) for each in drawing.findings] == [("pdf-not-read", "P1-2")]


def encrypted(password):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(sheet("Ø25 k6"))))
    writer.encrypt(password, "owner", algorithm="RC4-128")
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def test_a_file_that_opens_without_a_password_is_read():
    assert read_pdf(encrypted(""), "a.pdf").diameters[0].text == "Ø25 k6"


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: encrypted("secret"), "is encrypted"),
        (lambda: pdf(sheet("Ø25 k6"))[:-200], "end is missing"),
        (lambda: b"%PDF-1.7\nnothing\n%%EOF", "is damaged"),
        (lambda: b"<html>Sign in</html>", "not a PDF"),
        (lambda: pdf(*[""] * 201), "201 pages; the limit is 200"),
        (lambda: pdf(" ".join(text(f"{row}abcdefgh" * 20, 9, row, 0.5) for row in range(300))), "over 50,000 letters"),
    ],
)
def test_a_file_that_cannot_be_read_gets_one_message(make, cause):
    with pytest.raises(InputError, match=rf"^a\.pdf: .*{cause}"):
        read_pdf(make(), "a.pdf")


@pytest.mark.parametrize(("fault", "cause"), [(ChildCrashed, "crashed"), (ChildTimedOut, "in 120 s")])
def test_a_crash_or_hang_gets_one_message(monkeypatch, fault, cause):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(child, "call_isolated", fail)
    with pytest.raises(InputError, match=cause):
        read_pdf(pdf(""), "a.pdf")


def test_every_callout_of_the_real_drawings_and_no_other(shared):
    folder = shared / "cases" / "pdfs"
    for entry in json.loads((folder / "truth.json").read_text(encoding="utf-8")):
        expected = [
            (each["nominal_mm"], each["class"], each["upper_um"], each["lower_um"]) for each in entry["callouts"]
        ]
        assert sorted(tolerances((folder / entry["file"]).read_bytes())) == sorted(expected), entry["file"]


@pytest.mark.parametrize("setting", SETTINGS)
def test_further_ways_of_setting_a_callout(setting):
    operators, expected = SETTINGS[setting]
    assert tolerances(pdf(placed(operators, 200, 200))) == expected


def test_a_raised_deviation_without_a_sign_is_the_upper_one():
    assert tolerances(pdf(text("Ø60", 100, 100) + text("0.010", 122, 106, 8))) == [(60, None, 10, 0)]
