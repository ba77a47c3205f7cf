"""The inspection list goes out, is filled in, and comes back. A 6205 has k5 (25.002 to 25.011) and H7 (52 to 52.03)."""

import csv
import shutil

import pytest
from openpyxl import load_workbook

import bfit_cad
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.report import Feature, Report
from bfit_cad.workflows.review import outputs
from bfit_cad.workflows.review.designs.inspection_rows import one_row_a_seat
from bfit_cad.workflows.review.lists import bearing_list

JOB = """
[[bearing]]
name = "Drive end"
designation = "6205-C3"
radial_load_n = 1200
shaft_class = "k5"
housing_class = "H7"
"""
A1, A2, B1 = "Measured at end A 0 deg", "Measured at end A 90 deg", "Measured at end B 0 deg"
FIRST_RELEASE_COLUMNS = "field,heading\npart,Teil\nlower_limit,Min\nupper_limit,Max\nunit,Einheit\n,Istmaß\n,Prüfer\n"


def write_list(tmp_path, settings=""):
    (tmp_path / "job.toml").write_text(settings + JOB)
    bfit_cad.review(tmp_path / "job.toml", out=tmp_path / "out")
    return tmp_path / "out"


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    return write_list(tmp_path_factory.mktemp("design"))


def rows_in(folder):
    with (folder / "inspection.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def saved(path, rows, encoding="utf-8", delimiter=","):
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)
    return path


def verdicts(report):
    return sorted((each.code, each.verdict) for each in report.findings)


@pytest.mark.parametrize(
    ("encoding", "delimiter", "sign"), [("utf-8", ",", "."), ("cp1252", ";", ","), ("utf-16", "\t", ",")]
)
def test_a_list_alone_in_another_folder_is_judged_as_one_fit_is(blank, tmp_path, encoding, delimiter, sign):
    shaft, housing = rows_in(blank)
    shaft |= {A1: "24.980", A2: "24.984", "Bearing ring (optional)": "24.996"}
    housing |= {A1: "52.010", B1: "52.02"}
    for row in (shaft, housing):
        row |= {key: cell.replace(".", sign) for key, cell in row.items() if cell[:1].isdigit()}
    report = bfit_cad.review(saved(tmp_path / "lot 7.csv", [shaft, housing], encoding, delimiter))

    readings = {"shaft_measured_mm": "A1=24.98 A2=24.984", "housing_measured_mm": "A1=52.01 B1=52.02"}
    alone = bfit_cad.fit("6205-C3", radial_load_n=1200, shaft_class="k5", bore_measured_mm=24.996, **readings)
    (fit,) = report.fits
    assert (fit.shaft.measured, fit.housing.measured) == (alone.shaft.measured, alone.housing.measured)
    assert (fit.shaft.measured.decision, fit.housing.measured.taper_um, report.verdict) == ("rework", 10, "fail")


@pytest.mark.raises_codes("not-measured")
def test_several_parts_of_one_kind_and_a_blank_row(blank, tmp_path):
    shaft, housing = rows_in(blank)
    rows = [shaft | {"Serial no.": "1", A1: "25.006"}, shaft | {"Serial no.": "2", A1: "25.02"}, housing]
    report = bfit_cad.review(saved(tmp_path / "inspection.csv", rows))
    decisions = {fit.name: fit.shaft.measured.decision for fit in report.fits}
    assert decisions == {"row 2: B1 Drive end, no. 1": "accept", "row 3: B1 Drive end, no. 2": "rework"}
    assert (report.coverage.diameters.checked, report.coverage.diameters.not_checked) == (2, 1)
    assert ("not-measured", "not_checked") in verdicts(report)


def test_the_workbook_filled_in_its_output_folder(blank, tmp_path):
    folder = shutil.copytree(blank, tmp_path / "out")
    book = load_workbook(folder / "inspection.xlsx")
    column = [cell.value for cell in book.active[1]].index(A1) + 1
    book.active.cell(2, column, 25.006)
    book.active.cell(3, column, "52,012")
    book.save(folder / "inspection.xlsx")
    report = bfit_cad.review(folder)
    assert (report.verdict, report.coverage.files.not_checked, len(report.fits)) == ("pass", 0, 1)


@pytest.mark.parametrize("name", ["inspection.csv", "inspection.xlsx"])
def test_a_blank_list_is_no_bearing_list_and_passes_nothing(blank, name):
    assert verdicts(bfit_cad.review(blank / name)) == [("not-measured", "not_checked")]
    assert bfit_cad.review(blank.parent).verdict == "pass"


def test_a_list_in_inches(tmp_path):
    shaft, housing = rows_in(write_list(tmp_path, 'units = "inch"\n'))
    (fit,) = bfit_cad.review(saved(tmp_path / "l.csv", [shaft | {A1: "0.9845"}, housing | {A1: "52.04 mm"}])).fits
    assert (fit.shaft.measured.readings_mm, fit.shaft.measured.decision) == ((25.0063,), "accept")
    assert fit.housing.measured.decision == "rework"


@pytest.mark.raises_codes("inspection-row")
@pytest.mark.parametrize("cells", [{A1: "ok"}, {A1: "25006"}, {A1: "52.01"}, {A1: "25.014", "Upper limit": "25.015"}])
def test_a_row_that_cannot_be_trusted_fails_by_its_number(blank, tmp_path, cells):
    report = bfit_cad.review(saved(tmp_path / "l.csv", [rows_in(blank)[0] | cells]))
    assert verdicts(report) == [("inspection-row", "fail")]
    assert "Row 2" in report.findings[0].message


def test_sizes_in_a_column_of_the_users_own_are_not_dropped_in_silence(blank, tmp_path):
    row = rows_in(blank)[0] | {A1: "25.006", "Part 2": "24.9", "Date": "2026-01-02"}
    (warning,) = [each for each in bfit_cad.review(saved(tmp_path / "l.csv", [row])).findings if each.verdict == "warn"]
    assert warning.message == "The sizes under 'Part 2' are not read."


@pytest.mark.raises_codes("measured-size")
def test_a_companys_old_columns_are_kept_and_judged_by_their_limits(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "inspection-columns.csv").write_text(FIRST_RELEASE_COLUMNS, encoding="utf-8")
    shaft, housing = rows_in(write_list(tmp_path, 'templates = "own"\n'))
    assert list(shaft) == ["Teil", "Min", "Max", "Einheit", "Istmaß", "Prüfer"]
    path = saved(tmp_path / "l.csv", [shaft | {"Istmaß": "25,011", "Prüfer": "AB"}, housing | {"Istmaß": "52,031"}])
    sizes = [("measured-size", "fail"), ("measured-size", "pass")]
    assert (
        verdicts(bfit_cad.review(path, templates=tmp_path / "own")) == [("inspection-row", "not_checked")] * 2 + sizes
    )


def test_a_seat_has_one_row_however_many_files_show_it():
    k5 = Callout(side="shaft", size_mm=25, class_="k5", upper_um=11, lower_um=2)
    k6 = k5.model_copy(update={"class_": "k6", "upper_um": 15})
    features = [
        Feature(file="a.step", part="Shaft", feature="right", callout=k5, bearings=("R",), tags=("B10",)),
        Feature(file="a.step", part="Shaft", feature="left", callout=k5, bearings=("L",), tags=("B2",)),
        Feature(file="a.dxf", part="a", feature="both", callout=k5, bearings=("L", "R")),
        Feature(file="b.dxf", part="b", feature="right", callout=k6, bearings=("R",)),
    ]
    report = Report(version="1", date="", title="", inputs=(), fits=(), features=features, findings=(), verdict="pass")
    assert [(row.feature, row.file, row.is_disputed) for row in one_row_a_seat(report).features] == [
        ("left", "a.step, a.dxf", False),
        ("right; but b.dxf has Ø25 k6 (+0.015/+0.002)", "a.step, a.dxf, b.dxf", True),
    ]


@pytest.mark.parametrize("seat", ["25.006", ""])
@pytest.mark.parametrize("ring", ["52", "-0.004", "24.5"])
def test_an_impossible_ring_fails_its_row_by_its_column(blank, tmp_path, seat, ring):
    shaft, housing = rows_in(blank)
    rows = [shaft | {A1: seat, "Bearing ring (optional)": ring}, housing | {A1: "52.01"}]
    report = bfit_cad.review(saved(tmp_path / "l.csv", rows))
    (failure,) = [each for each in report.findings if each.verdict == "fail"]
    assert failure.message.startswith("Row 2 cannot be read: column 'Bearing ring (optional)'")
    assert (report.coverage.diameters.checked, report.coverage.diameters.not_checked) == (1, 1)
    assert report.fits[0].housing.measured.decision == "accept"


def test_a_seat_that_is_judged_by_its_limits_alone_does_not_count_as_checked(blank, tmp_path):
    report = bfit_cad.review(saved(tmp_path / "l.csv", [rows_in(blank)[0] | {A1: "25.006", "For bfit review": ""}]))
    assert (report.coverage.diameters.checked, report.coverage.diameters.not_checked) == (0, 1)


@pytest.mark.parametrize("label", [{"Part": "Total"}, {"Part": "Summe:"}, {"Feature": "Average"}, {"Tag": "合计"}])
def test_a_row_of_units_or_totals_is_no_part(blank, tmp_path, label):
    shaft, housing = rows_in(blank)
    totals = dict.fromkeys(shaft, "") | label | {"Lower limit": "77.002", A1: "77.016"}
    units = dict.fromkeys(shaft, "") | {"Lower limit": "mm", A1: "[mm]"}
    rows = [units, shaft | {"Part": "Total", A1: "25.006"}, housing | {A1: "52.01"}, totals]
    report = bfit_cad.review(saved(tmp_path / "l.csv", rows), require_checked=True)
    assert (report.verdict, report.coverage.diameters.checked) == ("pass", 2)


def test_the_last_seat_of_a_long_list_is_calculated_too(tmp_path, monkeypatch):
    monkeypatch.setattr(bearing_list, "MOST_ROWS_IN_MEMORY", 0)
    monkeypatch.setattr(outputs, "MAX_CHECK_SHEET_FITS", 0)
    (tmp_path / "plant.csv").write_text("Bearing,Fr (N)\n" + "\n" * 1500 + "6205-C3,1200\n")
    bfit_cad.review(tmp_path / "plant.csv", out=tmp_path / "out")
    (fit,) = bfit_cad.review(saved(tmp_path / "l.csv", [rows_in(tmp_path / "out")[0] | {A1: "24.98"}])).fits
    alone = bfit_cad.fit("6205-C3", radial_load_n=1200, shaft_class="k5", shaft_measured_mm="A1=24.98")
    assert fit.shaft.measured == alone.shaft.measured
