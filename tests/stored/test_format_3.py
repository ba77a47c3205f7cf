"""Files as format 3 stored them must open whole in every later version. Never regenerate them.

design.zip has a job that fails on creep and leaves one bearing out, and the output folder of annotate after a review
has written into it.
"""

import json
import shutil
import zipfile
from pathlib import Path

import jsonschema
import pytest

import bfit_cad
from bfit_cad.fits.report import Report
from bfit_cad.workflows.output.schemas import json_schema
from tests.stored.test_format_1 import keys
from tests.workflows.designs import found


@pytest.fixture
def design(tmp_path):
    with zipfile.ZipFile(Path(__file__).parent / "v3" / "design.zip") as archive:
        archive.extractall(tmp_path / "design")
    return tmp_path / "design"


@pytest.mark.parametrize("runs_again", [False, True])
def test_it_still_fails_and_names_the_bearing_that_was_left_out(design, runs_again):
    if runs_again:
        bfit_cad.annotate(design / "job.toml", design / "out")
    report = bfit_cad.review(design / "out")
    assert [(fit.tag, fit.shaft.class_) for fit in report.fits] == [("B1", "h6")]
    assert "fail" in [each.verdict for each in found(report, "creep")]
    assert found(report, "bearing-not-listed")
    assert not found(report, "output-outdated")


def test_a_seat_drawing_on_its_own_knows_its_duty(design, tmp_path):
    shutil.copy(design / "out" / "drawings" / "Spindle.dxf", tmp_path)
    (fit,) = bfit_cad.review(tmp_path / "Spindle.dxf").fits
    assert [given.value for given in fit.inputs if given.key == "radial_load_n"] == [950]


def test_the_result_opens_whole(design):
    stored = json.loads((design / "out" / "result.json").read_text(encoding="utf-8"))
    jsonschema.validate(stored, json_schema("result"))
    report = Report.model_validate(stored)
    assert keys(stored) <= keys(report.model_dump(mode="json"))
    assert "creep" in [each.code for each in report.run.open_findings]
