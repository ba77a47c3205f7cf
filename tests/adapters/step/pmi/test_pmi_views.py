"""Saved views as Open CASCADE reads them, and a company's own words and letters."""

import cadquery as cq
import numpy as np
import pytest

from bfit_cad.adapters.cadquery.convert import to_step
from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.pmi.callouts.graphics import polylines
from bfit_cad.errors import InputError
from tests.adapters.step.pmi.test_pmi_layout import PARTS
from tests.adapters.step.pmi_kernel import read_with_kernel
from tests.adapters.step.pmi_support import annotated, marking, seats_in, shaft, stepped_shaft
from tests.adapters.step.pmi_text import Text


def test_the_view_looks_square_on_to_upright_text():
    """The shaft lies along x, and its callouts read along x with z upwards."""
    (view,) = read_with_kernel(annotated(*shaft())[0]).views
    assert (view.name, view.looking, view.up, view.shapes) == ("Bearing seats: part", (0, 1, 0), (0, 0, 1), 1)
    assert view.annotations >= 12


def test_each_direction_of_axis_has_a_view_whose_window_holds_its_callouts():
    data = to_step(PARTS["crossed bores"]().rotate((3, 4, 5), (1, 9, 2), 50).translate((300, -20, 70)))
    result, _ = annotated(data, [marking(seat) for seat in seats_in(data, "housing", 52)])
    assert sorted(view.name for view in read_with_kernel(result).views) == [
        "Bearing seats: part",
        "Bearing seats: part (2)",
    ]
    step = StepFile(result, "a.step")
    for camera in step.find("CAMERA_MODEL_D3"):
        origin, z, x = (np.array(step[ref].arg(1)) for ref in step[camera.arg(1)].parts["AXIS2_PLACEMENT_3D"][1:])
        (view,) = (user for user in step.users(camera.number) if user.type == "DRAUGHTING_MODEL")
        planes = [plane for plane in step.find("ANNOTATION_PLANE") if plane.arg(3)[0] in view.arg(1)]
        points = np.concatenate([line for plane in planes for line in polylines(step, plane)])
        seen = (points - origin) @ np.array([x, np.cross(z, x), z]).T
        side = step[step[camera.arg(2)].arg(8)].arg(1)
        assert side / 4 < np.abs(seen[:, :2]).max() < side / 2
        assert seen[:, 2].min() > 0
        assert np.ptp(seen[:, 2]) < 0.01


def test_parts_of_one_name_have_models_of_different_names_in_every_run():
    assembly = cq.Assembly(name="two").add(stepped_shaft(), name="twin1")
    data = to_step(assembly.add(stepped_shaft(), name="twin2", loc=cq.Location((0, 90, 0)))).replace(b"twin2", b"twin1")
    markings = [marking(seat) for seat in seats_in(data, "shaft", 25)]
    once, _ = annotated(data, markings)
    names = [Text(once)[model][0] for model in Text(once).all("DRAUGHTING_MODEL")]
    assert len(set(names)) == len(names) == 4
    assert annotated(once, markings)[0] == once
    assert annotated(once, markings[-1:])[0].count(b"DRAUGHTING_MODEL('Bearing seats: twin1 (2)'") == 1


def with_template(folder, text):
    (folder / "step_callouts.toml").write_text(text, encoding="utf-8")
    data, markings = shaft()
    return annotated(data, markings[:1], templates=folder)[0]


def roughness_strokes(data):
    step = StepFile(data, "a.step")
    (plane,) = (plane for plane in step.find("ANNOTATION_PLANE") if plane.arg(0).startswith("roughness"))
    return [len(line) for line in polylines(step, plane)]


def test_a_companys_words_and_letters_are_used(tmp_path):
    result = with_template(tmp_path, '[words]\nview = "Lagersitze"\nroughness = "Г"\n[glyphs]\n"Г" = "01 09 49"')
    assert [view.name for view in read_with_kernel(result).views] == ["Lagersitze: part"]
    # The symbol, the new letter, and the glyphs of 0.8.
    assert roughness_strokes(result) == [5, 3, 9, 5, 16]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[words]\nroughnes = "Ra"', "line 2: unknown key 'roughnes'.*roughness"),
        ('[word]\nroughness = "Ra"', "line 1: unknown key 'word'"),
        ("words = 3", "line 1: 'words' is a table"),
        ("[words]\nroughness = 3", "line 2: 'roughness' must be text"),
        ('[words]\nroughness = "Rä"', "line 2: the font has no 'ä'"),
        ('[glyphs]\nR = "01 9"', "line 2: a glyph is"),
        ('[glyphs]\nR = ""', "line 2: a glyph is"),
    ],
)
def test_a_mistake_in_the_template_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"step_callouts\.toml, {message}"):
        with_template(tmp_path, text)
