import csv
import json
import runpy
import shutil

import pypdf
import pytest
import typst

import bfit_cad
from bfit_cad.errors import InputError
from tests.adapters.pdf.printing import FRAME, pdf, sheet
from tests.support import GEARBOX, ROOT, run_bfit

DUTY = {"bearings": ["6205-C3"], "radial_load_n": 1200}


@pytest.fixture
def drawing(tmp_path):
    def write(*texts, name="part.pdf", more_pages=(), **options):
        (tmp_path / name).write_bytes(pdf(sheet(*texts), *more_pages, **options))
        return tmp_path / name

    return write


def verdicts(report, code):
    return [finding.verdict for finding in report.findings if finding.code == code]


def seats(report):
    return [(each.callout.size_mm, each.written_class) for each in report.features if each.bearings]


def test_features_have_their_page_and_no_handle(drawing):
    report = bfit_cad.review(drawing("Ø25 k5", more_pages=[sheet("Ø52 H7", "Ø30 H7/r6")]), **DUTY)
    rows = {(each.written_class, each.page, each.handle, bool(each.bearings)) for each in report.features}
    assert rows == {("k5", 1, None, True), ("H7", 2, None, True), ("H7/r6", 2, None, False)}
    assert (report.fits[0].shaft.class_, report.fits[0].housing.class_) == ("k5", "H7")
    assert report.verdict == "pass"


def test_a_class_that_lets_the_ring_creep_fails(drawing):
    assert "fail" in verdicts(bfit_cad.review(drawing("Ø25 f6", "Ø25 f6"), **DUTY), "creep")


@pytest.mark.parametrize(
    ("words", "verdict"),
    [
        ("Ø25 k6 +0.015/+0.002", "pass"),
        ("Ø25 k6 +0.02/0", "pass"),  # to two decimals
        ("Ø25 k6 (25.02/25.00)", "pass"),
        ("Ø25 k6 +0.020/0", "fail"),
        ("Ø25 k6 +0.03/0", "fail"),
        ("Ø25 k6 -0.002/-0.015", "fail"),
    ],
)
def test_deviations_may_be_rounded_but_not_wrong(drawing, words, verdict):
    [finding] = [each for each in bfit_cad.review(drawing(words)).findings if each.code == "callout-deviations"]
    assert (finding.verdict, finding.handle, finding.page) == (verdict, "P1-1", 1)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["Ø25 L0/k6", "Ø25 H7/h6", "Ø25 d9", "Ø52 H7/l0", "Ø52 H7/d11"], [(25, "L0/k6"), (52, "H7/l0")]),
        (["Ø25 k6", "Ø25 H7/k6", "Ø52 H7", "Ø52 H7/h8"], [(25, "k6"), (52, "H7")]),
        (["Ø25 k6", "Ø25 h11", "Ø25", "Ø52", "Ø60"], [(25, "k6")]),
        (["Ø52 H7", "Ø25", "Ø70"], [(52, "H7")]),
        (["Ø25 +0.011/+0.002", "Ø52"], [(25, None)]),
        (["Ø25.011/25.002"], [(25, None)]),
        (["4x Ø25 H7", "Ø52 H7"], [(52, "H7")]),
    ],
)
def test_a_seat_is_not_the_spacer_collar_or_cover_of_its_size(drawing, texts, expected):
    report = bfit_cad.review(drawing(*texts), **DUTY)
    assert seats(report) == expected
    assert report.verdict != "fail"


@pytest.mark.parametrize(
    "texts",
    [["Ø52 k7"], ["Ø25 k5", "Ø52 k7"], ["Ø25 K6"], ["Ø25 k5", "Ø25 K5"], ["Ø52 H7/d11", "Ø52 k7"], ["Ø52 h7/l0"]],
)
def test_the_wrong_case_on_a_bearings_size_fails(drawing, texts):
    assert verdicts(bfit_cad.review(drawing(*texts), **DUTY), "callout-side") == ["fail"]


@pytest.mark.parametrize("texts", [["Ø25 k5", "Ø25 f6"], ["Ø52 h7"], ["Ø52 f7"], ["Ø20", "52 H7"]])
def test_an_open_choice_is_left_to_the_user(drawing, texts):
    report = bfit_cad.review(drawing(*texts), **DUTY)
    assert verdicts(report, "dimension-ambiguous") == ["warn"]
    assert seats(report) == []


@pytest.mark.parametrize("other", ["Ø52 h7", "Ø52 k9", "Ø25 H7"])
def test_a_class_of_the_other_side_beside_the_seats_is_said_to_be_unchecked(drawing, other):
    report = bfit_cad.review(drawing("Ø25 k5", "Ø52 H7", other), **DUTY)
    assert verdicts(report, "callout-side") == []
    assert [other in item.name for item in report.coverage.unchecked] == [True]


def test_a_drawing_that_cannot_be_read_does_not_ask_for_its_bearing(tmp_path):
    (tmp_path / "outlines.pdf").write_bytes(pdf(FRAME))
    report = bfit_cad.review(tmp_path / "outlines.pdf")
    assert ([finding.code for finding in report.findings], report.verdict) == (["pdf-not-read"], "not_checked")


def test_a_job_pins_a_callout(drawing, tmp_path):
    drawing("Ø25 k5", "Ø25 f6")
    job = 'drawings = ["part.pdf"]\n[[bearing]]\ndesignation = "6205"\nshaft_seat = { dimension = "p1-2" }\n'
    (tmp_path / "job.toml").write_text(job, encoding="utf-8")
    assert seats(bfit_cad.review(tmp_path / "job.toml")) == [(25, "f6")]


def test_a_seat_without_a_tolerance_fails(drawing):
    assert verdicts(bfit_cad.review(drawing("Ø25", "Ø30", "Ø20 h6"), **DUTY), "seat-untoleranced") == ["fail"]


@pytest.mark.parametrize("row", ["Bearing 6205-2RS", "3       Ball bearing       6205       2"])
def test_the_drawing_lists_its_own_bearing(drawing, row):
    report = bfit_cad.review(drawing("Ø25 k5", "Ø52 H7", row, "4       Cover       6305       1"))
    assert [fit.bearing.d_mm for fit in report.fits] == [25]
    assert seats(report) == [(25, "k5"), (52, "H7")]


def test_a_page_without_live_text_never_passes(drawing):
    report = bfit_cad.review(drawing("Ø25 k5", "Ø52 H7", more_pages=[FRAME]), **DUTY)
    assert report.verdict == "not_checked"
    assert [each.page for each in report.findings if each.code == "pdf-not-read"] == [2]


def test_the_reason_for_a_file_without_live_text_is_not_the_missing_bearing(tmp_path):
    (tmp_path / "plot.pdf").write_bytes(pdf(FRAME))
    (item,) = bfit_cad.review(tmp_path / "plot.pdf").coverage.items
    assert "no live text" in item.reason


def test_parts_are_inspected_to_the_class_and_not_to_its_rounded_deviations(drawing, tmp_path):
    """ISO 286 gives K6 +4/-15 µm at 52 mm, h9 0/-74 µm at 80 mm, and h7 0/-25 µm at 40 mm."""
    part = drawing("Ø52 K6 +0/-0.02", "Ø80 h9 0/-0.1", "Ø40 h7 0/-0.05", "Ø30 +0.02/0")
    bfit_cad.review(part, out=tmp_path / "out", **DUTY)
    with (tmp_path / "out" / "inspection.csv").open(encoding="utf-8-sig", newline="") as file:
        limits = {row["Nominal"]: (row["Lower limit"], row["Upper limit"]) for row in csv.DictReader(file)}
    assert limits == {
        "52": ("51.985", "52.004"),
        "80": ("79.926", "80.000"),
        "40": ("39.950", "40.000"),  # wrong rather than rounded, so it stays as written
        "30": ("30.000", "30.020"),
    }


def annotations(path):
    return [[each.get_object() for each in page.get("/Annots", ())] for page in pypdf.PdfReader(path).pages]


@pytest.mark.parametrize("rotate", [0, 90])
def test_the_copy_has_each_finding_at_its_place(drawing, tmp_path, rotate):
    original = drawing("Ø25 f6", "Ø30 k6 +0.030/+0.002", more_pages=[FRAME], rotate=rotate)
    before = original.read_bytes()
    report = bfit_cad.review(original, out=tmp_path / "out", **DUTY)
    assert "part-reviewed.pdf" in report.files
    assert original.read_bytes() == before

    first, second = annotations(tmp_path / "out" / "part-reviewed.pdf")
    frames = {each["/Subj"]: each["/Rect"] for each in first if each["/Subtype"] == "/Square"}
    left, bottom, right, top = frames["FAIL: callout-deviations"]
    assert left < 100 < 240 < right < 260 and 470 < bottom < 480 < top < 500  # the second line of the sheet
    assert ["no live text" in each["/Contents"] for each in second] == [True]
    written = " ".join(each["/Contents"] for each in first + second)
    open_findings = [each for each in report.findings if each.verdict != "pass" and each.side != "housing"]
    assert "creep" in {each.code for each in open_findings}
    assert [each.code for each in open_findings if each.message not in written] == []


def test_marks_do_not_pile_up_when_the_copy_is_reviewed(drawing, tmp_path):
    bfit_cad.review(drawing("Ø25 k6"), out=tmp_path / "a")
    bfit_cad.review(tmp_path / "a" / "part-reviewed.pdf", out=tmp_path / "b")
    [once], [twice] = (annotations(next((tmp_path / each).glob("part-*.pdf"))) for each in "ab")
    assert len(once) == len(twice) > 0


def test_a_file_that_is_only_protected_from_editing_gets_its_copy(drawing, tmp_path):
    writer = pypdf.PdfWriter(clone_from=drawing("Ø25 k6"))
    writer.encrypt("", "owner", algorithm="RC4-128")
    writer.write(tmp_path / "locked.pdf")
    bfit_cad.review(tmp_path / "locked.pdf", out=tmp_path / "out")
    [marks] = annotations(tmp_path / "out" / "locked-reviewed.pdf")
    assert any("Ø25 k6" in each["/Contents"] for each in marks)


def test_annotate_says_what_to_do_instead(drawing, tmp_path):
    with pytest.raises(InputError, match=r"DXF or DWG.*bfit review"):
        bfit_cad.annotate(drawing("Ø25"), out=tmp_path / "out", **DUTY)
    assert not (tmp_path / "out").exists()


@pytest.mark.raises_codes("pdf-not-annotated")
def test_annotate_passes_over_the_pdf_of_a_job(drawing, tmp_path):
    drawing("Ø25 k5")
    shutil.copy(ROOT / "examples" / "drawing" / "shaft.dxf", tmp_path)
    job = 'drawings = ["part.pdf", "shaft.dxf"]\n[[bearing]]\ndesignation = "6205"\n'
    (tmp_path / "job.toml").write_text(job, encoding="utf-8")
    report = bfit_cad.annotate(tmp_path / "job.toml", out=tmp_path / "out")
    assert "shaft.dxf" in report.files
    assert [each.file for each in report.findings if each.code == "pdf-not-annotated"] == ["part.pdf"]


def test_in_a_folder_documents_raise_no_alarm(drawing, tmp_path):
    drawing("Ø25 k5", "Ø52 H7")
    (tmp_path / "other").mkdir()
    drawing("Ø25 k5", "Ø52 H7", name="other/part.pdf")
    (tmp_path / "data sheet.pdf").write_bytes(typst.compile(b"= Bearing 6205\n#lorem(200)"))
    elsewhere = tmp_path.with_name(f"{tmp_path.name}-out")
    assert run_bfit("fit", "6205", "-o", elsewhere / "fit").returncode == 0
    shutil.copy(elsewhere / "fit" / "check-sheet.pdf", tmp_path / "filed.pdf")

    report = bfit_cad.review(tmp_path, out=elsewhere / "review", **DUTY)
    assert {each.file for each in report.features} == {"part.pdf", "other/part.pdf"}
    assert [each.code for each in report.findings if each.verdict != "pass" and "pdf" in each.code] == []
    assert len([name for name in report.files if "reviewed" in name]) == 2
    assert verdicts(bfit_cad.review(tmp_path / "data sheet.pdf"), "pdf-not-read") == ["not_checked"]


@pytest.fixture(scope="module")
def gearbox(tmp_path_factory):
    out = tmp_path_factory.mktemp("gearbox")
    return out, bfit_cad.annotate(GEARBOX / "job.toml", out=out)


def test_our_own_seat_drawings_read_back(gearbox):
    out, report = gearbox
    for part in {feature.part for feature in report.features}:
        written = {feature.callout for feature in report.features if feature.part == part}
        assert {feature.callout for feature in bfit_cad.review(out / "drawings" / f"{part}.pdf").features} == written


@pytest.mark.parametrize("verdict", ["pass", "fail"])
def test_a_pdf_is_compared_with_the_model_of_its_name(gearbox, drawing, tmp_path, verdict):
    out, report = gearbox
    shutil.copy(next(out.glob("*.step")), tmp_path / "part.step")
    modelled = next(feature.callout for feature in report.features if feature.callout.size_mm == 25)
    rounded = f"Ø25 {modelled.class_} {modelled.upper_um / 1000:+.2f}/{modelled.lower_um / 1000:+.2f}"
    words = rounded if verdict == "pass" else "Ø25 p6"
    drawing(words, words)
    assert set(verdicts(bfit_cad.review(tmp_path), "drawing-differs")) == {verdict}


def test_the_real_drawings_reach_the_score(shared):
    score_pdfs = runpy.run_path(str(shared / "tools" / "score_drawings.py"))["score_pdfs"]
    score_pdfs.__globals__["review"] = lambda _, path: json.loads(run_bfit("review", path, "--json").stdout)
    folder = shared / "cases" / "pdfs"
    assert score_pdfs("bfit", json.loads((folder / "truth.json").read_text(encoding="utf-8")), folder)


def test_a_drawing_at_the_end_of_a_long_report_is_not_passed_over(tmp_path):
    report = "#for page in range(12) { lorem(200); pagebreak() }\n"
    (tmp_path / "report.pdf").write_bytes(typst.compile(f"{report}Seat Ø25 k6".encode()))
    assert [(each.callout.size_mm, each.page) for each in bfit_cad.review(tmp_path).features] == [(25, 13)]
