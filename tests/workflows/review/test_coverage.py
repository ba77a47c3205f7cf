"""Each file, bearing and toleranced diameter of a bearing's size ends as checked, or as not checked with a reason."""

import json
from xml.etree import ElementTree

import pytest
from openpyxl import Workbook

import bfit_cad
from bfit_cad.cli.main import run
from bfit_cad.workflows.review import worker
from tests.workflows.designs import entries, found, job, ring, shaft_drawing, spindle, verdicts

pytestmark = pytest.mark.usefixtures("in_one_process")

SOUND = 'designation = "6205-C3"\nradial_load_n = 1200\nshaft_class = "k5"\nhousing_class = "H7"\n'
DUTY = {"bearings": "6205-C3", "radial_load_n": 1200}


def unchecked(report, kind):
    return {each.name: each.reason for each in report.coverage.unchecked if each.kind == kind}


def counts(count):
    return count.checked, count.not_checked


@pytest.mark.raises_codes("not-all-checked")
def test_every_file_that_is_passed_over_is_named(tmp_path, capsys):
    job(tmp_path, entries(SOUND))
    assert run(["review", str(tmp_path), "--require-checked"]) == 0
    for folder in (".git", ".old"):
        (tmp_path / folder).mkdir()
    for name in ("shaft.SLDPRT", ".copy.dxf", "~$list.xlsx", ".git/HEAD", ".old/job.toml", "pyproject.toml"):
        (tmp_path / name).write_text("[project]", encoding="utf-8")
    capsys.readouterr()

    assert run(["review", str(tmp_path), "--strict"]) == 0
    printed = capsys.readouterr().out
    assert "Not checked: files 3, bearings 0" in printed
    assert all(name in printed for name in ("shaft.SLDPRT", ".copy.dxf", ".old", "pyproject.toml"))
    assert run(["review", str(tmp_path), "--require-checked", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["coverage"]["files"] == {
        "checked": 1,
        "not_checked": 3,
        "passed_over": 1,
    }


def test_a_file_that_is_plainly_no_design_is_named_and_holds_nothing_back(tmp_path, capsys):
    design = tmp_path / "design"
    (design / ".vscode").mkdir(parents=True)
    job(design, entries(SOUND))
    names = ["LICENSE", "README.md", "Readme.txt", "shaft.bak", ".pre-commit-config.yaml", "offer.docx"]
    for name in names:
        (design / name).write_text("Two 6205.", encoding="utf-8")
    assert run(["review", str(design), "--require-checked", "-o", str(tmp_path / "out")]) == 0
    skipped = ElementTree.parse(tmp_path / "out/junit.xml").findall(".//testcase[@name='passed-over'][skipped]")
    assert {case.get("classname") for case in skipped} == {*names, ".vscode"}
    for text in (capsys.readouterr().out, (tmp_path / "out/checklist.html").read_text(encoding="utf-8")):
        assert all(name in text for name in names)


@pytest.mark.parametrize("name", ["notes.sldprt", "shaft.prt.3", "bom.txt", "scan.tif", "model.py", "all.zip", "shaft"])
def test_a_file_that_may_be_part_of_the_design_is_not_checked(tmp_path, name):
    job(tmp_path, entries(SOUND))
    (tmp_path / name).write_text("6205", encoding="utf-8")
    report = bfit_cad.review(tmp_path, require_checked=True)
    assert (report.verdict, list(unchecked(report, "file"))) == ("fail", [name])


def test_a_job_with_a_misspelt_table_is_not_taken_for_another_programs_file(tmp_path):
    job(tmp_path, entries(SOUND))
    (tmp_path / "pump.toml").write_text(f"[[bearings]]\n{SOUND}", encoding="utf-8")
    assert [each.file for each in found(bfit_cad.review(tmp_path), "file-unreadable")] == ["pump.toml"]


def test_a_design_in_the_output_folder_is_reviewed_but_the_last_reports_are_not(tmp_path):
    job(tmp_path, entries(SOUND))
    (tmp_path / "out").mkdir()
    (tmp_path / "out/fan.csv").write_text("Bearing,Fr (N),Shaft class\n6205,2000,f6\n", encoding="utf-8")
    first, second = (bfit_cad.review(tmp_path, tmp_path / "out") for _ in range(2))
    assert (first.verdict, counts(first.coverage.files)) == ("fail", (2, 0))
    assert (second.findings, second.coverage) == (first.findings, first.coverage)


def test_a_bearing_with_one_class_left_open_is_not_checked_in_full(tmp_path):
    shaft_only = 'designation = "6205-C3"\nradial_load_n = 1200\nshaft_class = "k5"\nname = '
    report = bfit_cad.review(job(tmp_path, entries(shaft_only + '"A"', shaft_only + '"B"\nhousing_seat = false')))
    assert list(unchecked(report, "bearing")) == ["A"]

    path = tmp_path / "list.txt"
    path.write_text("Name\tBearing\tFr (N)\tShaft class\tHousing class\nA\t6205-C3\t1200\tk5\t\n", encoding="utf-8")
    assert not unchecked(bfit_cad.review(path), "bearing")
    path.write_text(path.read_text() + "B\t6205-C3\t1200\tk5\tH7\n", encoding="utf-8")
    assert list(unchecked(bfit_cad.review(path), "bearing")) == ["A"]


@pytest.mark.parametrize(("header", "cell"), [("Shaft ISO", "f6"), ("Schub (N)", "90000")])
def test_a_class_or_a_load_under_an_unknown_header_is_not_dropped_in_silence(tmp_path, header, cell):
    path = tmp_path / "list.csv"
    path.write_text(f"Bearing,Fr (N),Housing class,{header},Thread\n6205-C3,1200,H7,{cell},M8\n", encoding="utf-8")
    report = bfit_cad.review(path)
    (warning,) = found(report, "list-column-unknown")
    assert (header in warning.message, list(unchecked(report, "file"))) == (True, ["list.csv"])


@pytest.mark.parametrize(("rows", "is_checked"), [([["Ort", "Was"], ["Fan", 6205]], False), ([["Rev B", 2026]], True)])
def test_a_sheet_with_a_bearing_and_no_header_is_not_checked(tmp_path, rows, is_checked):
    book = Workbook()
    book.active.append(["Bearing", "Fr (N)", "Shaft class", "Housing class"])
    book.active.append(["6205-C3", 1200, "k5", "H7"])
    second = book.create_sheet("Other")
    for row in rows:
        second.append(row)
    book.save(tmp_path / "list.xlsx")
    assert (bfit_cad.review(tmp_path / "list.xlsx", require_checked=True).verdict == "pass") == is_checked


def test_the_covers_of_a_real_reducer_are_accounted_alike(shared):
    """Each H7/d11 is in a bore that is H7 at its bearing. The spacer's k6 is on a shaft that is k5 at its bearing."""
    report = bfit_cad.review(shared / "cases/drawings/reducer_assembly_b.dxf")
    assert [each.checked for each in report.coverage.items if "H7/d11" in each.name] == [True] * 3
    assert list(unchecked(report, "diameter")) == ["Ø25 H7/k6, dimension 30D0"]


def test_the_files_of_a_broken_job_are_not_lost_with_it(tmp_path):
    shaft_drawing(tmp_path / "s.dxf", (40, 25, " k5"), (70, 32, ""))
    job(tmp_path, 'drawings = "s.dxf"' + entries('designation = "9999999"'))
    assert unchecked(bfit_cad.review(tmp_path), "file").keys() == {"job.toml", "s.dxf"}


def test_an_earlier_review_in_the_folder_is_no_design(tmp_path):
    job(tmp_path, entries(SOUND))
    first = bfit_cad.review(tmp_path, tmp_path / "review")
    report = bfit_cad.review(tmp_path)
    assert (report.findings, counts(report.coverage.files)) == (first.findings, (1 + len(first.files), 0))


def test_a_drawing_with_no_known_bearing_is_not_checked(tmp_path):
    shaft_drawing(tmp_path / "s.dxf", (40, 25, " k5"), (70, 32, ""))
    assert "No bearing is known" in unchecked(bfit_cad.review(tmp_path / "s.dxf"), "file")["s.dxf"]


def test_each_bearing_of_a_job_is_counted(tmp_path):
    no_load = 'name = "No load"\ndesignation = "6205-C3"\nshaft_class = "k5"'
    no_class = 'name = "No class"\ndesignation = "6205-C3"\nradial_load_n = 1200'
    report = bfit_cad.review(job(tmp_path, entries(SOUND, no_load, no_class)))
    assert counts(report.coverage.bearings) == (1, 2)
    assert "only in part" in unchecked(report, "bearing")["No load"]
    assert "only the recommended" in unchecked(report, "bearing")["No class"]


def test_each_bearing_and_tolerance_of_a_model_is_counted(tmp_path):
    model = spindle(tmp_path / "spindle.step", **{"6004": ring(0, 12, 20, 42, y=200)})
    assert counts(bfit_cad.review(model, radial_load_n=1200).coverage.bearings) == (0, 3)
    bfit_cad.annotate(model, tmp_path / "out")
    only_left = entries('designation = "6205-C3"\nat_mm = [7.5, 0, 0]\nradial_load_n = 1200')
    report = bfit_cad.review(job(tmp_path, 'model = "out/spindle.step"' + only_left))
    assert unchecked(report, "bearing").keys() == {"6205 right at [92.5, 0, 0]", "6004 at [6, 200, 0]"}
    assert (counts(report.coverage.bearings), counts(report.coverage.diameters)) == ((1, 2), (2, 2))


def test_a_diameter_of_the_bearings_size_beside_the_pinned_seat_is_named(tmp_path):
    seat, _, other, _ = shaft_drawing(
        tmp_path / "s.dxf", (40, 25, " k5"), (70, 32, ""), (40, 25, " f7"), (30, 20, " k6")
    )
    report = bfit_cad.review(tmp_path / "s.dxf", dimensions={seat: None}, **DUTY)
    assert counts(report.coverage.diameters) == (1, 1)
    assert [name.endswith(f"dimension {other}") for name in unchecked(report, "diameter")] == [True]


def test_a_diameter_that_repeats_the_checked_seat_counts_as_checked(tmp_path):
    seat, *_ = shaft_drawing(tmp_path / "s.dxf", (40, 25, " k5"), (70, 32, ""), (40, 25, " k5"))
    assert counts(bfit_cad.review(tmp_path / "s.dxf", dimensions={seat: None}, **DUTY).coverage.diameters) == (2, 0)


@pytest.mark.raises_codes("written-class-unchecked")
def test_the_recommended_class_does_not_stand_in_for_a_written_one(tmp_path):
    """The drawing's two seats differ, and so do the two bearings, so nothing tells which is whose."""
    shaft_drawing(tmp_path / "s.dxf", (40, 25, " f6"), (70, 32, ""), (40, 25, " g6"))
    bearings = entries(*(f'designation = "6205-C3"\nradial_load_n = {load}' for load in (1200, 900)))
    report = bfit_cad.review(job(tmp_path, 'drawings = "s.dxf"' + bearings))
    assert verdicts(report, "written-class-unchecked") == ["not_checked"] * 2
    assert "pass" not in verdicts(report, "creep") + verdicts(report, "clearance")
    assert (counts(report.coverage.bearings), counts(report.coverage.diameters)) == ((0, 2), (0, 2))


def test_running_out_of_memory_gets_a_plain_message(tmp_path, monkeypatch, capsys):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(worker, "review_design_item", exhausted)
    assert run(["review", str(job(tmp_path, entries(SOUND)))]) == 2
    assert capsys.readouterr().err.startswith("bfit: there is not enough memory.")
    assert "not enough memory" in found(bfit_cad.review(tmp_path), "file-unreadable")[0].message
