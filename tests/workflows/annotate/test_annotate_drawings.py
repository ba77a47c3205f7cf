import json
import subprocess
import sys

import ezdxf
import pytest

import bfit_cad
from bfit_cad import InputError
from tests.support import run_bfit
from tests.workflows.designs import (
    classes_in,
    entries,
    found,
    job,
    overrides_in,
    ring,
    save,
    shaft,
    shaft_drawing,
    spindle,
    verdicts,
)

K5 = r"%%c<> k5{\H0.7x;\S+0.011^ +0.002;}"


def journals(path, left="", right=""):
    return shaft_drawing(path, (40, 25, left), (70, 32, ""), (40, 25, right))


def test_both_journals_get_the_callout_and_a_second_run_changes_nothing(tmp_path):
    left, middle, right = journals(tmp_path / "shaft.dxf")
    report = bfit_cad.annotate(tmp_path / "shaft.dxf", tmp_path / "a", bearings="6205", radial_load_n=1200)
    assert overrides_in(tmp_path / "a" / "shaft.dxf") == {left: K5, middle: "%%c<>", right: K5}
    assert {"shaft.dxf", "notes.dxf", "check-sheet.pdf", "check-sheet.html", "result.json"} == set(report.files)
    bfit_cad.annotate(tmp_path / "a" / "shaft.dxf", tmp_path / "b", bearings="6205", radial_load_n=1200)
    assert (tmp_path / "a" / "shaft.dxf").read_bytes() == (tmp_path / "b" / "shaft.dxf").read_bytes()


@pytest.mark.raises_codes("dimension-ambiguous")
def test_where_it_cannot_be_told_the_user_decides(tmp_path):
    handles = shaft_drawing(tmp_path / "s.dxf", *[(30, 25, ""), (30, 22, "")] * 3)
    report = bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "a", bearings="6205")
    assert all(handle in found(report, "dimension-ambiguous")[0].message for handle in handles[::2])
    assert "s.dxf" not in report.files
    assert (tmp_path / "a" / "s-candidates.png").read_bytes().startswith(b"\x89PNG")
    bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "b", bearings="6205", dimensions={handles[2]: None})
    assert [handle for handle, text in overrides_in(tmp_path / "b" / "s.dxf").items() if text == K5] == [handles[2]]


def test_faulty_tolerances_that_are_left_name_the_way_to_overwrite_them(tmp_path):
    faulty = r"{\H0.7x;\S+0.013^ 0;}"
    left, *_ = journals(tmp_path / "s.dxf", faulty, faulty)
    duty = {"bearings": "6205", "radial_load_n": 1200}
    (warning,) = found(bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "a", **duty), "nothing-annotated")
    assert "--replace" in warning.remedy
    bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "b", replace=True, **duty)
    assert overrides_in(tmp_path / "b" / "s.dxf")[left] == K5


def test_dimensions_named_with_different_classes_are_each_checked(tmp_path):
    left, _, right = journals(tmp_path / "s.dxf")
    report = bfit_cad.annotate(
        tmp_path / "s.dxf", tmp_path / "o", bearings="6205", dimensions={left: "k5", right: "h6"}
    )
    assert [fit.shaft.class_ for fit in report.fits] == ["k5", "h6"]
    assert overrides_in(tmp_path / "o" / "s.dxf")[right].startswith("%%c<> h6")


@pytest.mark.raises_codes("dimension-doubtful", "fits-unknown")
def test_a_class_named_outright_needs_no_bearing(tmp_path):
    left, middle, _ = journals(tmp_path / "s.dxf")
    report = bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "o", dimensions={left: "js6", middle: "H7"})
    assert overrides_in(tmp_path / "o" / "s.dxf")[left] == "%%c<> js6 (%%p0.0065)"
    assert [each.handle for each in found(report, "dimension-doubtful")] == [middle]
    assert verdicts(report, "fits-unknown") == ["not_checked"]


def test_someone_elses_tolerance_is_checked_and_left_unless_replaced(tmp_path):
    left, _, right = journals(tmp_path / "s.dxf", left=" g6")
    duty = {"bearings": "6205-C3", "radial_load_n": 1200}
    report = bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "a", **duty)
    written = overrides_in(tmp_path / "a" / "s.dxf")
    assert (written[left], written[right]) == ("%%c<> g6", K5)
    assert verdicts(report, "creep") == ["fail", "pass"]
    report = bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "b", replace=True, **duty)
    assert overrides_in(tmp_path / "b" / "s.dxf")[left] == K5
    assert verdicts(report, "callout-replaced") == ["warn"]


def test_model_and_drawing_from_one_job(model, tmp_path):
    left, _, right = journals(tmp_path / "Spindle.dxf")
    head = 'model = "spindle.step"\ndrawings = ["Spindle.dxf"]'
    first, second = 'designation = "6205"\nat_mm = [7.5, 0, 0]\n', 'designation = "6205"\nat_mm = [92.5, 0, 0]\n'
    second += 'shaft_class = "j6"\n'
    unpinned = bfit_cad.annotate(job(tmp_path, head + entries(first, second)), tmp_path / "a")
    assert found(unpinned, "dimension-ambiguous")
    assert "Spindle-candidates.png" in unpinned.files
    assert classes_in(tmp_path / "a" / model.name) == ["H7", "H7", "j6", "k5"]
    second += f'shaft_seat = {{ dimension = "{right}" }}'
    bfit_cad.annotate(job(tmp_path, head + entries(first, second)), tmp_path / "b")
    written = overrides_in(tmp_path / "b" / "Spindle.dxf")
    assert (written[left], written[right][:8]) == (K5, "%%c<> j6")


def test_a_faulty_callout_on_the_drawing_is_not_copied_into_the_model(model, tmp_path):
    wrong = r" k5{\H0.7x;\S+0.015^ +0.002;}"
    journals(tmp_path / "Spindle.dxf", wrong, wrong)
    report = bfit_cad.annotate(job(tmp_path, 'model = "spindle.step"\ndrawings = "Spindle.dxf"'), tmp_path / "o")
    assert "fail" in verdicts(report, "callout-deviations")
    assert classes_in(tmp_path / "o" / model.name) == ["H7", "H7"]


def test_a_drawing_with_no_such_seat_is_not_copied(shared, tmp_path):
    report = bfit_cad.annotate(shared / "drawings" / "solidworks_bar_no_diameter.dxf", tmp_path, bearings="608")
    assert found(report, "seat-not-found") or found(report, "dimension-ambiguous")
    assert not (tmp_path / "solidworks_bar_no_diameter.dxf").exists()


def test_a_drawing_needs_a_bearing_or_a_dimension(tmp_path):
    journals(tmp_path / "s.dxf")
    with pytest.raises(InputError, match="Give --bearing"):
        bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "o")
    with pytest.raises(InputError, match="handle 'FFF'"):
        bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "o", dimensions={"FFF": "k5"})
    assert not (tmp_path / "o").exists()


def test_a_drawing_loads_no_kernel(tmp_path):
    journals(tmp_path / "s.dxf")
    code = (
        "import bfit_cad, sys, json; bfit_cad.annotate('s.dxf', bearings='6205'); print(json.dumps(list(sys.modules)))"
    )
    modules = json.loads(
        subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, check=True).stdout
    )
    assert {"OCP", "cadquery"}.isdisjoint(modules)


def test_a_drawings_class_goes_only_to_the_part_that_it_shows(tmp_path):
    first, second = shaft((15, 25), (70, 32)), shaft((15, 25), (50, 34)).translate((0, 90, 0))
    rings = {"6205 a": ring(0, 15, 25, 52), "6205 b": ring(0, 15, 25, 52, y=90)}
    save(tmp_path / "m.step", **{"Input shaft": first, "Idler": second}, **rings)
    for name, classes, open_ in (("1042.dxf", ["k5", "k5"], 1), ("input_shaft.dxf", ["j6", "k5"], 0)):
        shaft_drawing(tmp_path / name, (40, 25, " j6"), (70, 32, ""))
        report = bfit_cad.annotate(job(tmp_path, f'model = "m.step"\ndrawings = "{name}"'), tmp_path / "out")
        assert (classes_in(tmp_path / "out/m.step"), len(found(report, "dimension-ambiguous"))) == (classes, open_)


def test_each_bearing_can_name_its_drawing(tmp_path):
    for name, text in (("a.dxf", " k5"), ("b.dxf", " m6")):
        shaft_drawing(tmp_path / name, (40, 25, text), (70, 32, ""))
    head, bearing = 'drawings = ["a.dxf", "b.dxf"]', 'designation = "6205"\n'
    unsaid = bfit_cad.review(job(tmp_path, head + entries(bearing, bearing)))
    assert (verdicts(unsaid, "drawing-differs"), len(found(unsaid, "dimension-ambiguous"))) == ([], 2)
    pins = (f'{bearing}shaft_seat = {{ drawing = "{name}" }}' for name in ("b.dxf", "a.dxf"))
    assert [fit.shaft.class_ for fit in bfit_cad.review(job(tmp_path, head + entries(*pins))).fits] == ["m6", "k5"]


def test_a_drawing_of_an_off_nominal_seat_does_not_differ_from_its_model(tmp_path):
    spindle(tmp_path / "m.step", Spindle=shaft((15, 24.9), (70, 32), (15, 24.9)))
    left, _, _ = shaft_drawing(tmp_path / "Spindle.dxf", (40, 24.9, ""), (70, 32, ""), (40, 24.9, ""))
    report = bfit_cad.review([tmp_path / "m.step", tmp_path / "Spindle.dxf"])
    assert not found(report, "drawing-differs")
    assert left in found(report, "dimension-ambiguous")[0].message


def test_another_drawings_copy_in_the_output_folder_is_no_left_over(tmp_path):
    for name in ("a.dxf", "b.dxf"):
        journals(tmp_path / name)
        report = bfit_cad.annotate(tmp_path / name, tmp_path / "out", bearings="6205")
    assert not found(report, "output-left-over")


def test_a_diameter_that_suits_two_bearings_on_opposite_sides_is_not_guessed(tmp_path):
    document = ezdxf.new(units=ezdxf.units.MM)
    document.modelspace().add_circle((0, 0), 17.5)
    added = document.modelspace().add_diameter_dim((0, 0), radius=17.5, angle=30, dimstyle="Standard")
    added.render()
    document.saveas(tmp_path / "s.dxf")
    bearings, handle = ["6202", "6207"], added.dimension.dxf.handle  # 15 x 35 and 35 x 72
    report = bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "a", bearings=bearings)
    assert (report.features, len(found(report, "dimension-ambiguous"))) == ((), 2)
    bfit_cad.annotate(tmp_path / "s.dxf", tmp_path / "b", bearings=bearings, dimensions={handle: "k5"})
    assert "k5" in overrides_in(tmp_path / "b" / "s.dxf")[handle]


def test_a_seat_that_is_left_out_is_not_in_the_notes(tmp_path):
    bfit_cad.annotate(job(tmp_path, entries('designation = "6205"\nhousing_seat = false')), tmp_path / "o")
    texts = " ".join(
        each.dxf.text for each in ezdxf.readfile(tmp_path / "o/notes.dxf").blocks["BFIT_NOTES"].query("TEXT")
    )
    assert "25 k5" in texts
    assert "H7" not in texts


def test_a_seat_that_no_file_has_is_starred_though_nothing_was_written(tmp_path):
    journals(tmp_path / "part.dxf", "%%c<> K6", "%%c<> K6")
    printed = run_bfit("annotate", tmp_path / "part.dxf", "--bearing", "6205", "-o", tmp_path / "out").stdout
    [row] = [line for line in printed.splitlines() if line.startswith("B1 6205")]
    assert row.count("*") == 1
    assert row.endswith("Ø52 H7 (+0.030/0) *")
