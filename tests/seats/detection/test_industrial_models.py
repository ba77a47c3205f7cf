"""Other people's industrial models, against their model-labelled bearings and seats."""

import importlib.util
import json

import pytest

import bfit_cad
from bfit_cad.adapters.step.model import open_model
from bfit_cad.seats.detection.shapes.rings import main_axis
from bfit_cad.seats.measurement.threads import threads_of


def model(shared, name):
    return shared / "cases" / "models" / f"{name}.step"


@pytest.mark.parametrize("folder", ["cases/models", "models"])
def test_every_file_has_a_full_score(shared, folder):
    specification = importlib.util.spec_from_file_location("score_seats", shared / "tools" / "score_seats.py")
    scorer = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(scorer)
    for entry in json.loads((shared / folder / "truth.json").read_text(encoding="utf-8")):
        if entry["kind"] == "pmi":
            continue
        result = json.loads(bfit_cad.find_seats(shared / folder / entry["file"]).model_dump_json())
        if entry["kind"] in scorer.SIDES:
            assert not result["bearings"], entry["file"]
            assert scorer.lists_its_seats(result, entry), entry["file"]
        else:
            assert scorer.score_bearings(result["bearings"], entry.get("bearings", [])) == (1, 1), entry["file"]


def test_seals_that_are_fused_to_the_inner_ring_make_no_second_bearing(shared):
    seats = bfit_cad.find_seats(model(shared, "bf12_solidworks"))
    assert ([each.designation for each in seats.bearings], seats.findings) == (["6000-2RSH"], ())


def test_a_designation_at_the_end_of_a_name_is_read_and_the_pair_stands_face_to_face(shared):
    bearings = bfit_cad.find_seats(model(shared, "bk12_freecad")).bearings
    assert [(each.designation, each.centre_mm[2], each.thrust_direction) for each in bearings] == [
        ("7001", -3.5, (0, 0, -1)),
        ("7001", 4.5, (0, 0, 1)),
    ]


def test_an_angular_contact_bearing_in_one_solid_shows_how_it_faces(shared):
    # In section, the outer ring's high shoulder is on the -x side.
    assert bfit_cad.find_seats(model(shared, "bearing_7309b")).bearings[0].thrust_direction == (-1, 0, 0)


def test_flange_units_have_no_housing_seat(shared):
    bearings = bfit_cad.find_seats(model(shared, "shredder_ucfl204")).bearings
    assert [(each.designation, each.B_mm, each.housing_seat) for each in bearings] == [("UCFL204", 31, None)] * 2


def test_a_lone_half_casing_gets_all_six_seats(shared):
    report = bfit_cad.review(model(shared, "housing_reducer_lower"), bearings=["7308B", "7309B", "7212B"])
    assert sorted(each.callout.size_mm for each in report.features) == [90, 90, 100, 100, 110, 110]
    found = {each.code for each in report.findings} | {each.code for fit in report.fits for each in fit.findings}
    assert found.isdisjoint({"seat-ambiguous", "seat-interrupted"})


def test_a_threaded_shaft_has_two_journals_and_no_shoulder(shared):
    path = model(shared, "shaft_shredder_pro")
    assert [(each.diameter_mm, each.shoulders) for each in bfit_cad.find_seats(path).candidates] == [(45, ())] * 2
    assert [each.callout.size_mm for each in bfit_cad.review(path, bearings=["UCFL209"]).features] == [45, 45]
    (solid,) = open_model(path).geometry.solids
    assert [(each.major_mm, each.pitch_mm) for each in threads_of(solid, main_axis(solid))] == [(50, 1.5)] * 2
