import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

import bfit_cad
from bfit_cad.cli.arguments import parse
from bfit_cad.cli.layout import written_text
from bfit_cad.cli.main import run
from bfit_cad.errors import InputError
from bfit_cad.fits.inputs.duty import Duty
from tests.support import GEARBOX, ROOT, run_bfit

RANGE = {"min", "max", "mean", "probable_min", "probable_max"}


@pytest.fixture
def bfit(capsys):
    def call(*arguments, status=0):
        code, (out, err) = run([str(each) for each in arguments]), capsys.readouterr()
        assert code == status, err
        return err if status == 2 else json.loads(out) if "--json" in arguments else out

    return call


def test_limits(bfit):
    assert bfit("limits", 25, "k5", "--json") == {
        "schema": 1,
        "size_mm": 25,
        "class": "k5",
        "upper_um": 11,
        "lower_um": 2,
    }
    assert "Ø52 N7 (-0.009/-0.039)" in bfit("limits", "52", "N7")
    assert "Ø25.5 H7 (+0.021/0)" in bfit("limits", "25,5", "H7/k6")


@pytest.mark.parametrize("typed", ["25H7/k6", "Ø25 H7 k6", "25 mm H7 / k6", "2.5e1 H7/k6"])
def test_limits_of_a_callout_as_it_is_typed(bfit, typed):
    assert bfit("limits", *typed.split()) == bfit("limits", 25, "H7/k6")


def test_bearings_of_a_size_that_is_typed_in_one(bfit):
    listed = bfit("bearings", "25x52")
    assert "6205" in listed
    assert listed == bfit("bearings", "--bore", 25, "--outside", 52)


def test_paths_as_windows_powershell_passes_them(monkeypatch):
    assert parse(["review", "~/design", "~$list.xlsx"]).inputs == [Path.home() / "design", Path("~$list.xlsx")]
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InputError, match="leave out the backslash"):
        parse(["review", '.\\my design" -o review'])


def test_the_list_of_files_breaks_no_name():
    names = [f"drawings/Left side frame {number}.dxf" for number in range(9)]
    printed = written_text("out", names)
    assert printed.count("\n") > 3
    assert [name for name in names if name not in printed] == []


def test_fit_has_the_keys_that_scripts_rely_on(bfit):
    result = bfit("fit", "6205-C3", "--radial-load", 1200, "--json")
    assert {"schema", "bearing", "shaft", "housing", "clearance_um", "findings", "assumptions", "verdict"} <= set(
        result
    )
    assert {"designation", "d_mm", "D_mm", "B_mm"} <= set(result["bearing"])
    for seat in (result["shaft"], result["housing"]):
        assert {"class", "table_class", "upper_um", "lower_um", "ring_diameter_mm"} <= set(seat)
        for key in ("interference_um", "effective_interference_um", "pressure_mpa", "hoop_stress_mpa"):
            assert set(seat[key]) == RANGE
    assert all(set(result["clearance_um"][key]) == RANGE for key in ("initial", "mounted", "operating"))
    assert result == bfit_cad.fit("6205-C3", radial_load_n=1200).model_dump(mode="json")
    jsonschema.validate(result, bfit("schema", "fit", "--json"))


def test_every_duty_key_has_a_flag():
    units = ("mm", "um", "n", "mpa", "rpm", "c", "nm")
    for key, field in Duty.model_fields.items():
        flag = "--" + "-".join(word for word in key.split("_") if word not in units)
        value = [] if "bool" in str(field.annotation) else ["-1"]
        assert list(parse(["fit", "6205", flag, *value]).duty) == [key]


def test_free_limits_may_start_with_a_minus(bfit):
    assert bfit("fit", "6205", "--shaft-class", "-13/0", "--json")["shaft"]["lower_um"] == -13


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("fit NU 206 ECP --radial-load 3000", "Ø30 k5"),
        ("fit 6205 --radial-load 1200 --compare", "they disagree"),
        ("fit 6205 --radial-load 1200 --sweep shaft", "recommended, table"),
        ("fit --bore 25 --outside 52 --width 15 --load-class normal --units inch", "Ø0.9843 k5"),
        ("fit LM11949/LM11910 --radial-load 2000", "Ø19.05 +0.038/+0.025"),
        ("fit 22216EK --sleeve adapter --sleeve-bore 70", "Ø70 h9"),
        ("fit 51105 --axial-load 2000", "js6"),
        ("fit HK2016", "HK2016"),
        ("bearings --bore 25 --outside 52", "6205"),
        ("materials", "cast iron"),
    ],
)
def test_the_terminal_shows(bfit, arguments, expected):
    assert expected in bfit(*arguments.split())


def test_fit_writes_its_sheets(bfit, tmp_path):
    bfit("fit", "6205", "--radial-load", 1200, "-o", tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {
        "check-sheet.pdf",
        "check-sheet.html",
        "notes.dxf",
        "result.json",
    }


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("limits 4000 h6", "3150"),
        ("limits abc h6", "size"),
        ("limits 25 q5", "q5"),
        ("limits 25", "a size and a class"),
        ("", "name a command: limits, fit"),
        ("fti 6205", "Did you mean 'fit'"),
        ("6205", "Put fit before a bearing"),
        ("gearbox2.step", "annotate or review before a file"),
        ("seats shaft.dxf", "bfit review"),
        ("bearings 25x52 --outside 47", "given twice"),
        ("fit 6205 --rpm 1500", "'--speed'"),
        ("fit 6205 --load 1200", "'--radial-load' or '--axial-load'"),
        ("fit", "Name a bearing"),
        ("fit 6205 --radial-lod 5", "Did you mean '--radial-load'"),
        ("fit 6205 --radial-load -5", "radial_load_n"),
        ("fit 6205 --radial-load nan", "finite"),
        ("fit 6205 --shaft-class H7", "H7"),
        ("fit 6205 --shaft-bore 30", "shaft_bore_mm"),
        ("fit 6205 --rules fag", "fag"),
        ("fit 6205 --set out=x", "not a known input"),
        ("fit 6205 --tables nowhere", "nowhere"),
        ("fit 6205 -o out --date tomorrow", "tomorrow"),
        ("fit 6205 -o out --templates nowhere", "nowhere"),
        ("annotate list.csv", "bfit review"),
        ("review nowhere", "no such file"),
        ("fit 6205 -o " + "x" * 300, "cannot be written"),
    ],
)
def test_bad_input_gets_one_line(bfit, tmp_path, monkeypatch, arguments, expected):
    monkeypatch.chdir(tmp_path)
    message = bfit(*arguments.split(), status=2)
    assert expected in message
    assert message.count("\n") == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["m.step", "d.dxf", "j.toml"])
@pytest.mark.parametrize("content", [None, b"", b"\x00\x01 not this format \xff", "half"])
def test_a_bad_file_is_named_and_leaves_no_output(bfit, tmp_path, name, content):
    if content == "half":
        whole = {
            "m": GEARBOX / "gearbox.step",
            "d": ROOT / "examples/review/drive-shaft.dxf",
            "j": GEARBOX / "job.toml",
        }
        content = whole[name[0]].read_bytes()
        content = content[: content.index(b'"6205') + 3] if name == "j.toml" else content[: len(content) // 2]
    if content is not None:
        (tmp_path / name).write_bytes(content)
    for command in ("annotate", "review"):
        assert name in bfit(command, tmp_path / name, "-o", tmp_path / "out", status=2)
    assert not (tmp_path / "out").exists()


def test_the_exit_status_gates_a_release(bfit, tmp_path):
    for iso_class, plain, strict in (("k5", 0, 0), ("j6", 0, 1), ("g6", 1, 1)):
        (tmp_path / "l.csv").write_text(
            f"bearing,radial load (N),shaft class\n6205-C3,1000,{iso_class}", encoding="utf-8"
        )
        assert iso_class in bfit("review", tmp_path / "l.csv", status=plain)
        bfit("review", tmp_path / "l.csv", "--strict", status=strict)


def test_json_is_all_that_is_printed():
    done = run_bfit("seats", GEARBOX / "gearbox.step", "--json")
    result = json.loads(done.stdout)
    assert [each["designation"] for each in result["bearings"]] == ["6205", "6205", "30208", "30208"]
    jsonschema.validate(result, json.loads(run_bfit("schema", "seats").stdout))


def test_seats_as_a_table(bfit):
    assert "Ø80 in Housing" in bfit("seats", GEARBOX / "gearbox.step")


@pytest.mark.parametrize("arguments", ["fit 6205 --radial-load 1200", "fit --help", "limits 25 js6"])
def test_a_console_without_the_signs(arguments):
    done = run_bfit(*arguments.split(), env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.isascii()
    assert "um" in done.stdout


def test_a_table_stays_aligned_where_signs_are_spelt_out():
    lines = run_bfit("fit", "6205", env=os.environ | {"PYTHONIOENCODING": "ascii"}).stdout.splitlines()
    head, callouts = (next(line for line in lines if word in line) for word in ("Housing", "Callout"))
    assert head.index("Housing") == callouts.index("dia 52")


def test_an_output_folder_that_is_a_file(bfit, tmp_path):
    (tmp_path / "out").write_text("mine", encoding="utf-8")
    assert "this is a file" in bfit("fit", "6205", "-o", tmp_path / "out", status=2)


def test_review_shows_every_fingerprint_and_marks_what_is_only_recommended(bfit, tmp_path):
    entry = '[[bearing]]\nname = "{}"\ndesignation = "6205-C3"\nshaft_class = "g6"\nradial_load_n = 900\n'
    (tmp_path / "job.toml").write_text(entry.format("A") + entry.format("B"), encoding="utf-8")
    shown = bfit("review", tmp_path / "*.toml", status=1)
    assert re.search(r"creep \(B1 A \[\w{8}\]; B2 B \[\w{8}\]\)", shown)
    assert "(-0.007/-0.020) [k5]  Ø52 H7 (+0.030/0) *" in shown


def test_annotate_marks_the_seat_that_it_did_not_write(bfit, tmp_path):
    shown = bfit("annotate", ROOT / "examples/drawing/shaft.dxf", "--bearing", "6205", "-o", tmp_path)
    assert "(+0.011/+0.002)  Ø52 H7 (+0.030/0) *" in shown


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_ends_a_run_without_a_word_or_a_file(tmp_path):
    command = [sys.executable, "-m", "bfit_cad", "review", GEARBOX, ROOT / "examples/lists", "-o", tmp_path / "out"]

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=as_in_a_terminal) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert b"bfit:" not in process.stderr.read()
    assert (process.returncode, (tmp_path / "out").exists()) == (-signal.SIGINT, False)
