"""Drawings by other programs: the shared ones, and those that FreeCAD exports here."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import pytest

from bfit_cad.adapters.dxf.reading.choose import choose_dimensions
from bfit_cad.adapters.dxf.reading.drawing import open_drawing
from bfit_cad.adapters.dxf.reading.preview import preview_svg
from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.callouts.dimension_text import NonSeatKind
from tests.adapters.dxf.support import H7, K5, annotated, changed, inked, picture_texts, report_of, reread, shown

REAL = [
    "binary_r2018_sampler.dxf",
    "cp1251_dim_sampler.dxf",
    "inch_r2018_sampler.dxf",
    "librecad_dim_sampler.dxf",
    "qcad2_line_cutter_inch.dxf",
    "qcad_bevel_gear.dxf",
    "qcad_dimlfac_test.dxf",
    "qcad_dims_in_blocks.dxf",
    "qcad_flange.dxf",
    "r12_sampler.dxf",
    "solidworks_bar_no_diameter.dxf",
    "solidworks_top_window.dxf",
]


@pytest.fixture(scope="module")
def report():
    return report_of(("6205", "Input", {"radial_load_n": 1200}))


@pytest.fixture(params=REAL)
def real(shared, request):
    entries = json.loads((shared / "drawings" / "truth.json").read_text(encoding="utf-8"))
    path = shared / "drawings" / request.param
    return path, open_drawing(path), next(entry for entry in entries if entry["file"] == request.param)


def test_sizes_sides_and_tolerances_are_read_as_labelled(real):
    _, drawing, truth = real
    assert drawing.inch == (truth["units"] == "inch")
    assert all(finding.verdict == "not_checked" for finding in drawing.findings)
    for entry in truth["diameters"]:
        record = drawing.dimension(entry["handle"])
        assert record.size_mm == pytest.approx(entry["value"] * (25.4 if drawing.inch else 1), abs=0.002)
        assert record.ruled_out not in (
            NonSeatKind.LENGTH,
            NonSeatKind.PITCH_CIRCLE,
            NonSeatKind.THREAD,
            NonSeatKind.KEYWAY,
        )
        assert entry["side"] is None or record.side in (entry["side"], None)
        assert bool(record.stated) == bool(entry["existing_fit"])
        if record.stated:
            assert record.stated.text.endswith(entry["existing_fit"])
            assert record.stated.upper_um is None or record.stated.signs_missing  # no file here signs its deviations
    for record in drawing.diameters:
        for side in ("shaft", "housing"):
            picked = choose_dimensions(drawing, record.size_mm, side, None).chosen
            assert all(r.handle in str(truth["diameters"]) or "⌀" in r.text for r in picked)
    assert ElementTree.fromstring(preview_svg(drawing, drawing.diameters)[0]).tag.endswith("svg")


def lines_at_text(document, handle):
    """The handles of the lines in a dimension's picture that lie wholly within two heights of a text."""
    lines = document.blocks[document.entitydb[handle].dxf.geometry].query("LINE")
    handles = set()
    for text in picture_texts(document, handle):
        ink = inked(text)
        ink.grow(2 * (text.dxf.char_height if text.dxftype() == "MTEXT" else text.dxf.height))
        handles |= {line.dxf.handle for line in lines if ink.all_inside([line.dxf.start, line.dxf.end])}
    return handles


def test_every_diameter_is_annotated_or_declined_and_nothing_else_changes(real, report, tmp_path):
    path, drawing, truth = real
    original, callouts = ezdxf.readfile(path), {}
    for entry in truth["diameters"]:
        size_mm = drawing.dimension(entry["handle"]).size_mm
        callout = Callout(side="shaft", size_mm=size_mm, class_="h9", upper_um=0, lower_um=-52)
        if entry["text"] == "text":
            with pytest.raises(InputError, match="shows no size"):
                annotated(drawing.data, {entry["handle"]: callout})
        else:
            callouts[entry["handle"]] = callout
    data, findings = annotated(drawing.data, callouts, report=report)
    shortened = {finding.handle for finding in findings if finding.code == "callout-shortened"}
    result, allowed = reread(data, tmp_path), set(callouts)
    for entry in (entry for entry in truth["diameters"] if entry["handle"] in callouts):
        handle = entry["handle"]
        if entry["entity"] == "DIMENSION":
            assert result.entitydb[handle].dxf.text.count(" h9") == 1
            assert ("<>" in result.entitydb[handle].dxf.text) == ("<>" in (entry["text"] or "<>"))
        if entry.get("has_block", True):
            text = shown(result, handle).replace(",", ".")
            assert f"{entry['value']:g} h9" in text
            assert sum(map(text.count, "Øø⌀∅")) == 1
            endings = " h9" if handle in shortened else ("[0|-0.052]", "(0/-0.052)")
            assert drawing.inch or text.endswith(endings)
            allowed |= {piece.dxf.handle for piece in picture_texts(original, handle)}
            if entry["entity"] == "DIMENSION":  # its own landing or box grows with the text
                allowed |= lines_at_text(original, handle)
    assert set(callouts) <= changed(drawing.data, data) <= allowed
    assert len(result.query('INSERT[layer=="BFIT_NOTES"]')) == 1
    assert len(result.audit().fixes) == len(original.audit().fixes)
    assert annotated(data, callouts, report=report)[0] == data


def test_the_bar_has_no_seat_though_two_lengths_are_a_bearings_bore(shared):
    drawing = open_drawing(shared / "drawings" / "solidworks_bar_no_diameter.dxf")
    assert (
        choose_dimensions(drawing, 8, "shaft").candidates == choose_dimensions(drawing, 8, "housing").candidates == ()
    )


def test_the_four_planted_tolerances_are_read(shared):
    drawing = open_drawing(shared / "drawings" / "made_reducer_shaft.dxf")
    stated = {
        r.handle: (r.size_mm, r.stated.upper_um, r.stated.lower_um, r.stated.side)
        for r in drawing.diameters
        if r.stated
    }
    assert stated == {
        "30": (23, 50, 34, "shaft"),
        "72": (30, 21, 2, "shaft"),
        "91": (35, 60, 41, "shaft"),
        "CF": (30, 21, 2, "shaft"),
    }


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    if not (freecad := shutil.which("freecadcmd")):
        pytest.skip("needs FreeCAD (freecadcmd) to export drawings from TechDraw")
    folder = tmp_path_factory.mktemp("techdraw")
    environment = os.environ | {"BFIT_EXPORT": str(folder), "HOME": str(folder)}
    script = Path(__file__).with_name("techdraw_export.py")
    subprocess.run([freecad, script], env=environment, capture_output=True, check=True, timeout=120)
    return folder


@pytest.mark.parametrize(
    ("name", "callout", "expected"),
    [("shaft.dxf", K5, ["Ø25 k5[+0.011|+0.002]"] * 2), ("housing.dxf", H7, ["Ø52.00 H7[+0.030|0]"])],
)
def test_techdraw_exports(exported, report, tmp_path, name, callout, expected):
    drawing = open_drawing(exported / name)
    callouts = {
        record.handle: callout for record in choose_dimensions(drawing, callout.size_mm, callout.side, None).chosen
    }
    data, findings = annotated(drawing.data, callouts, report=report)
    result = reread(data, tmp_path)
    assert ([shown(result, handle) for handle in callouts], findings) == (expected, [])
    assert len(changed(drawing.data, data)) == 2 * len(callouts)
    assert annotated(data, callouts, report=report)[0] == data
