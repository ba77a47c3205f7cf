"""The fit table and notes."""

from itertools import combinations

import pytest
from ezdxf import bbox

from bfit_cad.adapters.dxf.notes.content import notes_dxf, notes_figure
from bfit_cad.adapters.dxf.notes.fit_table import ListedSeat
from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.report import Feature
from tests.adapters.dxf.support import plain, report_of, reread

DUTY = {"radial_load_n": 1200, "shaft_class": "k5", "housing_class": "H7"}


@pytest.fixture(scope="module")
def report():
    report = report_of(
        ("6205-C3", "Bearing 1", DUTY),
        ("6205-C3", "Bearing 10", DUTY | {"housing_class": "N7"}),
        ("6204", r"{\P} =1+1 ^J Вал", {"radial_load_n": 4000, "shaft_class": "g6"}),
        assumptions=("The model is to size.",),
    )
    features = [
        Feature(file="a.step", part=part, feature="shaft seat", callout=fit.shaft.callout, bearings=(fit.name,))
        for part, fit in zip(("Input shaft", "Layshaft"), report.fits, strict=False)
    ]
    return report.model_copy(update={"features": tuple(features)})


def words(figure):
    return " ".join(label.text for label in figure.labels)


def test_notes_dxf_is_one_block_in_a_sound_millimetre_drawing(report, tmp_path):
    document = reread(notes_dxf(report, Notation()), tmp_path)
    (insert,) = document.modelspace()
    auditor = document.audit()
    assert (document.units, auditor.errors, auditor.fixes) == (4, [], [])
    texts = " ".join(map(plain, insert.block().query("TEXT")))
    assert "Input shaft Shaft Ø25 k5 +0.011 +0.002 25.011 25.002" in texts
    assert "Layshaft Shaft Ø25 k5" in texts
    assert "Ø52 H7 +0.030 0 52.030 52.000" in texts
    assert "Ø52 N7 -0.009 -0.039 51.991 51.961" in texts
    assert r"{\P} =1+1 ^J Вал" in texts


def test_the_notes_tell_how_to_make_and_mount_and_what_failed(report):
    text = words(notes_figure(report, Notation()))
    for phrase in (
        "20 °C",
        "fillet R1 max",
        "kN, or heat the bearing to",
        "clearance C3",
        "CHECK FAILED",
    ):
        assert phrase in text


def test_a_waived_failure_is_not_printed(report):
    failures = [finding for fit in report.fits for finding in fit.findings if finding.verdict == "fail"]
    waived = tuple(finding.model_copy(update={"waived": "Bonded"}) for finding in failures)
    assert "CHECK FAILED" not in words(notes_figure(report.model_copy(update={"findings": waived}), Notation()))


def test_one_parts_notes_leave_out_the_others(report):
    text = words(notes_figure(report, Notation(inch=True, decimal_sign=","), seats=[(report.fits[0], "shaft")]))
    assert "Ø0,9843 k5" in text
    assert not any(word in text for word in ("H7", "Bearing 10", "CHECK FAILED", "kN,"))


def test_limits_for_what_the_part_lacks_are_left_out(report):
    whole, plain_bore = (
        words(notes_figure(report, Notation(), seats=[ListedSeat(report.fits[0], "housing", has, has)]))
        for has in (True, False)
    )
    for phrase in ("fillet", "Shoulder", "Run- out", "common axis"):
        assert (phrase in whole, phrase in plain_bore) == (True, False)


def test_the_notes_leave_the_assumptions_to_the_check_sheet(report):
    text = words(notes_figure(report, Notation()))
    assumed = [*report.assumptions, *(line for fit in report.fits for line in fit.assumptions)]
    assert assumed
    assert not any(line.split(": ", 1)[-1] in text for line in assumed)
    assert f"its assumptions see the check sheet of {report.date}" in text


@pytest.mark.parametrize("width_mm", [None, 170, 100])
def test_the_figure_keeps_to_its_width(report, width_mm):
    figure = notes_figure(report, Notation(), width_mm=width_mm)
    assert figure.width <= (width_mm or 200) + 1e-6
    assert all(0 <= x <= figure.width + 1e-6 and 0 <= y <= figure.height for line in figure.lines for x, y in line)


def test_no_text_touches_other_text_or_a_line_in_a_real_font(report, tmp_path):
    block = reread(notes_dxf(report, Notation()), tmp_path).blocks["BFIT_NOTES"]
    texts, lines = ([bbox.extents([entity]) for entity in block.query(kind)] for kind in ("TEXT", "LINE"))
    assert not any(first.has_overlap(second) for first, second in combinations(texts, 2))
    assert not any(text.has_overlap(line) for text in texts for line in lines)


def test_a_companys_template_changes_only_what_it_sets(report, tmp_path):
    (tmp_path / "notes.toml").write_text('[wording]\nnotes_title = "HINWEISE"\nform = ""', encoding="utf-16")
    text = words(notes_figure(report, Notation(), tmp_path))
    assert ("HINWEISE" in text, "20 °C" in text, "common axis" in text) == (True, True, False)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[wording", "not valid TOML"),
        ('[wording]\nfilet = ""', "Did you mean 'fillet'"),
        ('[wording]\nfillet = "{r}"', "unknown placeholder {r}. It can use: radius, seats"),
        ("[layout]\ntext_height_mm = 0", "layout.text_height_mm"),
    ],
)
def test_a_faulty_template_is_named(report, tmp_path, content, message):
    (tmp_path / "notes.toml").write_text(content)
    with pytest.raises(InputError, match=f"notes.toml(, line [12])?: .*{message}"):
        notes_figure(report, Notation(), tmp_path)


def test_a_companys_patterns_may_be_typed_loosely_and_its_columns_replace_ours(report, tmp_path):
    content = '[wording]\nfillet = "Radius { RADIUS } {"\n[[column]]\nheading = "Lager"\ncell = "{Bearing}"'
    (tmp_path / "notes.toml").write_text(content)
    text = words(notes_figure(report, Notation(), tmp_path))
    assert ("Radius 1 {" in text, "Lager 6205" in text, "Limits" in text) == (True, True, False)


def test_a_template_with_the_wording_for_assumptions_is_still_accepted(report, tmp_path):
    content = '[wording]\nassumed = "ANNAHME. {assumptions}"\nassumed_for = "ANNAHME {bearings}. {assumptions}"'
    (tmp_path / "notes.toml").write_text(content)
    text = words(notes_figure(report, Notation(), tmp_path))
    assert ("ANNAHME" in text, "check sheet" in text) == (False, True)
