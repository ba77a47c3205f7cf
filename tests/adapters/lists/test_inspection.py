import csv
import io
import zipfile

import pytest
from openpyxl import load_workbook

from bfit_cad.adapters.lists.inspection.write import inspection_files
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.report import Feature, Report

K5 = Callout(side="shaft", size_mm=25, class_="k5", upper_um=11, lower_um=2)


def report(part="Shaft"):
    feature = Feature(file="gearbox.step", part=part, feature="Seat of 6205", callout=K5)
    return Report(
        version="1", date="2025-01-31", title="", inputs=(), fits=(), features=(feature,), findings=(), verdict="pass"
    )


def csv_row(files):
    (row,) = csv.DictReader(io.StringIO(files["inspection.csv"].decode("utf-8-sig"), newline=""))
    return row


def xlsx_row(files):
    header, row = load_workbook(io.BytesIO(files["inspection.xlsx"])).active.iter_rows()
    return {heading.value: cell for heading, cell in zip(header, row, strict=True)}


@pytest.mark.parametrize(
    ("inch", "expected"), [(False, ["25", "25.002", "25.011", "mm"]), (True, ["0.9843", "0.98434", "0.98468", "in"])]
)
def test_limits_in_both_files(inch, expected):
    files = inspection_files(report(), inch)
    keys = ["Nominal", "Lower limit", "Upper limit", "Unit"]
    assert [csv_row(files)[key] for key in keys] == expected
    assert [str(xlsx_row(files)[key].value) for key in keys] == expected
    assert csv_row(files)["Class"] == "k5"


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "#N/A", 'a"b,c;=1', "Вал 轴", "_x0041_"])
def test_names_stay_text(name):
    files = inspection_files(report(name))
    cell = xlsx_row(files)["Part"]
    assert (cell.value, cell.data_type) == (name, "s")
    written = csv_row(files)["Part"]
    assert written.removeprefix("'") == name
    assert written.strip()[0] not in "=+-@"


def test_control_characters_become_spaces():
    files = inspection_files(report("a\x00b\nc"))
    assert xlsx_row(files)["Part"].value == csv_row(files)["Part"] == "a b c"


def test_the_bytes_hold_no_time_of_day():
    files = inspection_files(report())
    assert files == inspection_files(report())
    with zipfile.ZipFile(io.BytesIO(files["inspection.xlsx"])) as archive:
        assert {entry.date_time for entry in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
        assert archive.read("docProps/core.xml").count(b"2025-01-31T00:00:00Z") == 2


def test_a_company_chooses_its_columns(tmp_path):
    (tmp_path / "inspection-columns.csv").write_text("field;heading\npart;Teil\nupper_limit;Max\n")
    assert csv_row(inspection_files(report(), templates=tmp_path)) == {"Teil": "Shaft", "Max": "25.011"}
