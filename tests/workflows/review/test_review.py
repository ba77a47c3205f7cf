import csv
import os
import re
import shutil
from xml.etree import ElementTree

import pytest

import bfit_cad
from bfit_cad import InputError
from bfit_cad.workflows.review import pool
from tests.reports.samples import pdf_pages
from tests.support import GEARBOX, ROOT
from tests.workflows.designs import entries, found, job, shaft_drawing, verdicts

EXAMPLE = ROOT / "examples" / "review"
CREEPING = 'name = "A"\ndesignation = "6205-C3"\nshaft_class = "h6"\nrotating_load = "inner"\n'


def test_every_planted_mistake_is_found_and_nothing_else_fails(tmp_path):
    planted = set(
        re.findall(r"(?m)^\| ([\w ]+) \|.*`([\w-]+)` \|$", (EXAMPLE / "README.md").read_text(encoding="utf-8"))
    )
    report = bfit_cad.review(EXAMPLE / "job.toml", tmp_path)
    assert len(planted) == 14
    assert planted <= {(each.subject, each.code) for each in report.findings if each.verdict in ("fail", "warn")}
    follow_from_those = {("Outrigger", "interference-ceiling"), ("Far end", "drawing-differs")}
    assert {
        (each.subject, each.code) for each in report.findings if each.verdict == "fail"
    } <= planted | follow_from_those
    assert [each.code for each in report.findings if each.waived] == ["pressed-over-seat"]
    assert report.findings[0].verdict == "fail"
    assert [each.code for each in report.findings if each.fingerprint and not (each.source and each.remedy)] == []
    assert (report.fits[0].shaft.class_, report.fits[0].shaft.recommended_class) == ("p6", "k5")
    failures = ElementTree.parse(tmp_path / "junit.xml").findall(".//failure")
    assert len(failures) == sum(each.verdict == "fail" for each in report.findings)
    rows = list(csv.reader((tmp_path / "inspection.csv").read_text(encoding="utf-8-sig").splitlines()))
    disputed = "shaft seat of B1 Outrigger (fails its review); but drive-shaft.dxf has Ø25 k6 (+0.015/+0.002)"
    assert any({"25.022", "25.035", disputed} <= set(row) for row in rows)  # p6
    assumed = {
        each.get("value") for each in ElementTree.parse(tmp_path / "junit.xml").findall(".//*[@name='assumption']")
    }
    assert assumed == {text for fit in report.fits for text in fit.assumptions}


def test_the_sound_example_has_no_failure():
    report = bfit_cad.review(GEARBOX / "job.toml")
    assert {each.code for each in report.findings if each.verdict != "pass"} == {"seat-untoleranced"}
    assert report.verdict == "warn"


def test_real_drawings_raise_no_false_alarm(shared):
    report = bfit_cad.review(shared / "drawings")
    alarms = {(each.file, each.handle, each.code) for each in report.findings if each.verdict in ("fail", "warn")}
    assert alarms == {("made_reducer_shaft.dxf", handle, "callout-deviations") for handle in ("30", "72", "91", "CF")}


def test_existing_pmi_raises_no_false_alarm(shared):
    report = bfit_cad.review(shared / "models" / "nist_ctc_01_ap242.step")
    assert report.verdict == "not_checked"
    assert report.features


@pytest.mark.raises_codes("seat-untoleranced")
def test_with_no_duty_the_rest_is_checked(tmp_path):
    shaft_drawing(tmp_path / "s.dxf", (40, 25, " k5"), (70, 32, ""), (40, 25, ""))
    assert verdicts(bfit_cad.review(tmp_path / "s.dxf"), "fits-unknown") == ["not_checked"]
    report = bfit_cad.review(tmp_path / "s.dxf", bearings="6205")
    assert set(verdicts(report, "creep")) == {"not_checked"}
    assert verdicts(report, "seat-untoleranced") == ["fail"]


@pytest.mark.raises_codes("drawing-differs")
def test_a_drawing_is_compared_with_the_model_named_beside_it(model, tmp_path):
    bfit_cad.annotate(model, tmp_path / "o")
    shaft_drawing(tmp_path / "any.dxf", (40, 25, " m6"), (70, 32, ""), (40, 25, " m6"))
    assert set(verdicts(bfit_cad.review([tmp_path / "o" / model.name, tmp_path / "any.dxf"]), "drawing-differs")) == {
        "fail"
    }
    shaft_drawing(tmp_path / "Spindle.dxf", (40, 30, " k5"), (70, 36, ""), (40, 30, " k5"))
    report = bfit_cad.review([tmp_path / "o" / model.name, tmp_path / "Spindle.dxf"])
    assert "the drawing has none" in found(report, "drawing-differs")[0].message


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        ('"6205"\nposition = "locating"', '"6205"\nposition = "floating"', "pass"),
        ('"6205"\nposition = "locating"', '"6205"\nposition = "locating"', "fail"),
        ('"6205"\nposition = "floating"', '"6205"\nposition = "floating"', "warn"),
        ('"6205"\nhousing_class = "N7"', '"6205"\nhousing_class = "N7"', "fail"),
        ('"6205"\nhousing_class = "N7"', '"NU205"\nhousing_class = "N7"', "pass"),
        ('"30205"', '"30205"', "pass"),
        ('"6205"', '"6205"', "not_checked"),
    ],
)
def test_one_bearing_of_a_shaft_must_float(tmp_path, first, second, verdict):
    text = entries(*(f'shaft = "Input"\ndesignation = {each}' for each in (first, second)))
    assert verdicts(bfit_cad.review(job(tmp_path, text)), "floating-bearing") == [verdict]


@pytest.mark.raises_codes("row-unreadable")
def test_a_bad_row_costs_only_itself(tmp_path):
    rows = ["Bearing;Radial load (kN);Shaft class", "6205;1,2;", "no such;1,0;", "6205;-1,0;", "6205;1,2;g6"]
    (tmp_path / "list.csv").write_text("\n".join(rows), encoding="utf-8")
    report = bfit_cad.review(tmp_path / "list.csv", tmp_path / "out")
    assert [(fit.shaft.class_, fit.shaft.given) for fit in report.fits] == [("k5", False), ("g6", True)]
    assert [each.message[:5] for each in found(report, "row-unreadable")] == ["Row 3", "Row 4"]
    assert report.verdict == "fail"


@pytest.fixture
def folder(model, tmp_path):
    for name in ("a", "b"):
        (tmp_path / name).mkdir()
        job(tmp_path / name, entries(CREEPING + "radial_load_n = 1200"))
    (tmp_path / "cut.step").write_bytes(model.read_bytes()[:9000])
    (tmp_path / "pyproject.toml").write_text("[project]\nname = 'other'", encoding="utf-8")
    return tmp_path


def test_a_folder_gives_the_same_bytes_twice_and_a_bad_file_costs_one_row(folder):
    stages = []
    report = bfit_cad.review(folder, folder / "out", date="2026-01-02", progress=stages.append)
    assert [each.file for each in found(report, "file-unreadable")] == ["cut.step"]
    assert [fit.name for fit in report.fits] == ["6205 left", "6205 right", "a/job.toml: A", "b/job.toml: A"]
    assert any(stage.startswith("Reviewed 4 of 4") for stage in stages)
    first = {name: (folder / "out" / name).read_bytes() for name in report.files}
    bfit_cad.review(folder, folder / "out", date="2026-01-02")
    assert [name for name in first if (folder / "out" / name).read_bytes() != first[name]] == []


@pytest.mark.raises_codes("file-unreadable")
def test_a_crash_costs_only_the_file_that_caused_it(folder, tmp_path_factory, monkeypatch):
    """The workers get a start-up hook that raises a real segmentation fault when one file is opened."""
    hooks = tmp_path_factory.mktemp("hooks")
    hook = "lambda event, args: event == 'open' and 'fatal' in str(args[0]) and ctypes.string_at(0)"
    (hooks / "sitecustomize.py").write_text(f"import ctypes, sys\nsys.addaudithook({hook})", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(hooks))
    monkeypatch.setattr(pool, "MAX_WORKERS", 1)
    shutil.move(folder / "cut.step", folder / "fatal.step")
    report = bfit_cad.review(folder)
    assert ["crashed the reader" in each.message for each in found(report, "file-unreadable")] == [True]
    assert len(report.fits) == 4


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_reader_that_the_system_kills_is_put_down_to_memory(tmp_path, tmp_path_factory, monkeypatch):
    hooks = tmp_path_factory.mktemp("hooks")
    hook = "lambda event, args: event == 'open' and 'huge' in str(args[0]) and os.kill(os.getpid(), 9)"
    (hooks / "sitecustomize.py").write_text(f"import os, sys\nsys.addaudithook({hook})", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(hooks))
    shaft_drawing(tmp_path / "huge.dxf", (40, 25, " k5"))
    assert "lack of memory" in found(bfit_cad.review(tmp_path), "file-unreadable")[0].message


def test_nothing_to_review_is_an_error(tmp_path):
    with pytest.raises(InputError, match="has no job file"):
        bfit_cad.review(tmp_path)
    with pytest.raises(InputError, match="no such file"):
        bfit_cad.review([GEARBOX / "job.toml", tmp_path / "gone.dxf"])


@pytest.mark.raises_codes("class-unspecified")
def test_a_recommended_class_does_not_pass_for_a_specified_one(tmp_path):
    bearing = 'designation = "6205-C3"\nradial_load_n = 1200\n'
    report = bfit_cad.review(job(tmp_path, entries(bearing)))
    assert (report.verdict, verdicts(report, "class-unspecified")) == ("not_checked", ["not_checked"])
    report = bfit_cad.review(job(tmp_path, entries(bearing + 'shaft_class = "k5"')))
    assert (report.verdict, report.fits[0].assumptions[0]) == ("pass", "Not specified, so recommended: housing H7.")


def test_an_output_folder_is_reviewed_as_one_design_with_its_jobs_duty(model, tmp_path):
    bfit_cad.annotate(model, tmp_path / "out", radial_load_n=1000, rotating_load="outer")
    report = bfit_cad.review(tmp_path / "out")
    assert [(fit.housing.class_, fit.housing.given) for fit in report.fits] == [("N7", True)] * 2
    assert not found(report, "seat-untoleranced")
    assert {"not_checked", "fail"}.isdisjoint(verdicts(report, "creep"))
    assert {each.file for each in found(report, "drawing-differs")} == {
        f"drawings/{part}.dxf" for part in ("Spindle", "Left", "Right")
    }


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_odd_things_in_a_folder_cost_a_row_each_and_hide_nothing(tmp_path):
    folder, elsewhere = tmp_path / "design", tmp_path / "elsewhere"
    for each in (folder, elsewhere):
        each.mkdir()
        shaft_drawing(each / "a.dxf", (40, 25, " K5"), (70, 32, ""))
    links = {"twin.dxf": "a.dxf", "broken.dxf": "gone", "loop.dxf": "loop.dxf", "linked": elsewhere, "self": "."}
    for name, target in links.items():
        (folder / name).symlink_to(target)
    os.mkfifo(folder / "pipe.csv")
    shutil.copy(folder / "a.dxf", folder / os.fsdecode(b"caf\xe9.dxf"))
    report = bfit_cad.review([folder, folder / "a.dxf"], tmp_path / "out")
    assert [each.file for each in found(report, "file-unreadable")] == [
        "broken.dxf",
        "caf?.dxf",
        "loop.dxf",
        "pipe.csv",
    ]
    assert [each.file for each in found(report, "callout-side")] == ["a.dxf", "linked/a.dxf"]
    assert {"a.dxf", "linked/a.dxf"} <= {each.name for each in report.inputs}


def test_in_a_folder_a_job_keeps_its_own_bearings(tmp_path):
    job(tmp_path, entries(CREEPING))
    shaft_drawing(tmp_path / "s.dxf", (40, 30, " k5"), (70, 36, ""))
    assert [fit.bearing.designation for fit in bfit_cad.review(tmp_path, bearings="6206").fits] == ["6205-C3", "6206"]


@pytest.mark.parametrize("name", ["Outrigger", "Pedestal", "Far end"])
def test_one_bearing_of_a_faulty_design_keeps_to_two_pages(tmp_path, name):
    head, *bearings = (EXAMPLE / "job.toml").read_text(encoding="utf-8").partition("[[waiver]]")[0].split("[[bearing]]")
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    bfit_cad.review(job(tmp_path, head + entries(*(each for each in bearings if name in each))), tmp_path / "out")
    opening, *calculation = pdf_pages((tmp_path / "out/check-sheet.pdf").read_bytes())
    assert "Arrangement" in opening
    assert "Sign-off" in opening
    assert len(calculation) == 2
