"""An output folder holds one run, and never loses a file of the user's."""

import json
import os
from hashlib import sha256

import pytest

import bfit_cad
from bfit_cad import InputError
from bfit_cad.cli.main import run
from bfit_cad.workflows.annotate import run as annotate_run
from bfit_cad.workflows.output import earlier_run
from bfit_cad.workflows.review import outputs as review_outputs
from bfit_cad.workflows.review import run as review_run
from tests.workflows.designs import found, shaft, shaft_drawing, spindle

DUTY = {"bearings": "6205-C3", "radial_load_n": 1200}


def names_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def drawing(folder, name="shaft.dxf"):
    shaft_drawing(folder / name, (40, 25, ""), (70, 32, ""), (40, 25, ""))
    return folder / name


def bearing_list(folder, rows):
    (folder / "list.csv").write_text("Bearing,Radial load (N)\n" + "6205,1200\n" * rows, encoding="utf-8")
    return folder / "list.csv"


def test_a_check_sheet_goes_when_the_next_review_has_none(tmp_path, monkeypatch):
    monkeypatch.setattr(review_outputs, "MAX_CHECK_SHEET_FITS", 2)
    assert "check-sheet.pdf" in bfit_cad.review(bearing_list(tmp_path, 2), tmp_path / "out").files
    report = bfit_cad.review(bearing_list(tmp_path, 3), tmp_path / "out")
    assert "check-sheet.pdf" not in report.files
    assert names_in(tmp_path / "out") == set(report.files)


def test_a_renamed_part_and_another_model_leave_nothing_behind(model, tmp_path):
    out = tmp_path / "out"
    bfit_cad.annotate(model, out)
    other = spindle(tmp_path / "other.step", Spindle=shaft((1, 5)), Axle=shaft((15, 25), (70, 32), (15, 25)))
    report = bfit_cad.annotate(other, out)
    assert names_in(out) == set(report.files)
    assert "drawings/Spindle.pdf" not in report.files
    assert "other.step" in (out / "job.toml").read_text(encoding="utf-8")

    with (out / "job.toml").open("a", encoding="utf-8") as job_file:
        job_file.write("# mine")
    report = bfit_cad.annotate(model, out)
    assert (out / "job.toml").read_text(encoding="utf-8").endswith("# mine")
    assert "job.toml" in found(report, "output-left-over")[0].message


def test_each_command_clears_the_others_files(tmp_path):
    out = tmp_path / "out"
    bfit_cad.review(bearing_list(tmp_path, 1), out)
    report = bfit_cad.annotate(drawing(tmp_path), out, **DUTY)
    assert names_in(out) == set(report.files)
    assert run(["fit", "6205", "-o", str(out)]) == 0
    assert names_in(out) == {"check-sheet.pdf", "check-sheet.html", "notes.dxf", "result.json"}


@pytest.mark.raises_codes("output-left-over")
def test_edited_files_and_the_users_own_stay_and_are_reported_until_they_go(tmp_path, capsys):
    out = tmp_path / "out"
    bfit_cad.annotate(drawing(tmp_path, "a.dxf"), out, **DUTY)
    for name in ("a.dxf", "notes.dxf", "letter.txt", "b.dxf"):
        (out / name).write_bytes(b"my " + name.encode())
    for _ in range(2):
        report = bfit_cad.annotate(drawing(tmp_path, "b.dxf"), out, **DUTY)
        kept = {name: (out / name).read_bytes() for name in names_in(out) - set(report.files)}
        assert kept == {
            "a.dxf": b"my a.dxf",
            "b.kept.dxf": b"my b.dxf",
            "notes.kept.dxf": b"my notes.dxf",
            "letter.txt": b"my letter.txt",
        }
        assert "a.dxf, b.kept.dxf, notes.kept.dxf," in found(report, "output-left-over")[0].message
    run(["fit", "6205", "-o", str(out)])
    assert "notes.kept.dxf" in capsys.readouterr().err
    for name in kept:
        (out / name).unlink()
    assert not found(bfit_cad.annotate(tmp_path / "b.dxf", out, **DUTY), "output-left-over")


def test_another_programs_result_is_kept(tmp_path):
    (tmp_path / "result.json").write_text('{"mine": 1}', encoding="utf-8")
    run(["fit", "6205", "-o", str(tmp_path)])
    assert (tmp_path / "result.kept.json").read_text(encoding="utf-8") == '{"mine": 1}'


def test_files_of_the_first_release_are_renewed_or_reported_since_it_kept_no_hashes(tmp_path):
    out = tmp_path / "out"
    bfit_cad.annotate(drawing(tmp_path, "a.dxf"), out, **DUTY)
    result = json.loads((out / "result.json").read_bytes())
    del result["run"]
    (out / "result.json").write_text(json.dumps(result), encoding="utf-8")
    report = bfit_cad.annotate(drawing(tmp_path, "b.dxf"), out, **DUTY)
    assert names_in(out) == {*report.files, "a.dxf"}
    assert "has a.dxf, which" in found(report, "output-left-over")[0].message


@pytest.mark.skipif(os.name != "posix", reason="needs links")
def test_names_in_an_old_result_never_lead_outside(tmp_path):
    out, outside = tmp_path / "out", tmp_path / "outside.dxf"
    outside.write_bytes(b"precious")
    run(["fit", "6205", "-o", str(out)])
    (out / "drawings").symlink_to(tmp_path)
    result = json.loads((out / "result.json").read_bytes())
    for name in ("../outside.dxf", str(outside), "drawings/outside.dxf", "drawings/../../outside.dxf", "a\0.dxf"):
        result["run"]["outputs"].append({"path": name, "sha256": sha256(b"precious").hexdigest(), "role": "sheet"})
        result["run"]["left_over"].append(name)
    (out / "result.json").write_text(json.dumps(result), encoding="utf-8")
    assert not found(bfit_cad.annotate(drawing(tmp_path), out, **DUTY), "output-left-over")
    assert outside.read_bytes() == b"precious"


def test_of_a_very_large_result_the_end_is_enough(tmp_path, monkeypatch):
    report = bfit_cad.review(bearing_list(tmp_path, 3), tmp_path / "out")
    monkeypatch.setattr(earlier_run, "_MAX_PARSED_BYTES", (tmp_path / "out" / "result.json").stat().st_size // 2)
    earlier = earlier_run.earlier_run(tmp_path / "out")
    assert "fits" not in earlier.result
    assert {*earlier.outputs, "result.json"} == set(report.files)


def test_outputs_that_are_reviewed_into_their_own_folder_stay_and_keep_their_job(tmp_path):
    out = tmp_path / "out"
    bfit_cad.annotate(drawing(tmp_path), out, **DUTY)
    assert [bfit_cad.review(out, out).verdict for _ in range(2)] == ["pass", "pass"]
    assert {"shaft.dxf", "notes.dxf", "checklist.pdf"} <= names_in(out)
    report = bfit_cad.annotate(tmp_path / "shaft.dxf", out, **DUTY)
    assert names_in(out) == set(report.files)


def test_a_review_into_the_outputs_leaves_none_of_its_failures_to_the_next(tmp_path):
    out = tmp_path / "out"
    bfit_cad.annotate(drawing(tmp_path), out, **DUTY)
    assert bfit_cad.review(out, out, radial_load_n=90_000).verdict == "fail"
    assert bfit_cad.review(out).verdict == "pass"


@pytest.mark.parametrize("folder", ["file", "file/below", "x" * 300])
def test_an_unusable_folder_is_refused_before_the_work(tmp_path, monkeypatch, folder):
    (tmp_path / "file").write_bytes(b"")
    monkeypatch.setattr(annotate_run, "read_files", None)
    monkeypatch.setattr(review_run, "plan_review", None)
    with pytest.raises(InputError, match="Choose another output folder"):
        bfit_cad.annotate(drawing(tmp_path), tmp_path / folder, **DUTY)
    with pytest.raises(InputError, match="Choose another output folder"):
        bfit_cad.review(tmp_path / "shaft.dxf", tmp_path / folder)
