"""A 6205 has a bore of 25 0/-10 and an outside of 52 0/-13 µm. k5 is +2/+11, and H7 0/+30."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bfit_cad.cli.main import run
from bfit_cad.errors import InputError
from tests.fits.calculator import finding, fit


def measured(bearing="6205-C3", **values):
    return fit(bearing, **{"radial_load_n": 1200, **values})


@pytest.mark.raises_codes("measured-seat", "measured-ring", "measured-clearance")
def test_a_measured_pair_has_one_interference_stress_and_loss_of_clearance():
    rings = {"inner_ring_diameter_mm": 32, "bore_measured_mm": 24.996}
    result = measured(shaft_measured_mm=25.007, **rings)
    part = result.shaft.measured
    assert (part.decision, part.within_limits, part.calculation, result.verdict) == ("accept", True, "pass", "pass")
    assert (part.interference_um.min, part.interference_um.max) == (11, 11)
    # Steel on solid steel, with 1 µm of smoothing: σ = E Δ/d (1 + d²/Di²) / 2, and the raceway grows by Δ d/Di.
    assert part.hoop_stress_mpa.max == pytest.approx(208 * 10 / 25 * (1 + (25 / 32) ** 2) / 2, rel=1e-3)
    assert result.measured_clearance_um.mounted.min == pytest.approx(13 - 10 * 25 / 32, abs=0.01)
    assert {"Measured interference, greatest", "Least clearance, as measured"} <= {step.title for step in result.steps}


@pytest.mark.parametrize(
    ("key", "reading", "decision"),
    [
        ("shaft", 25.002, "accept"),
        ("shaft", 25.011, "accept"),
        ("shaft", 25.0019, "rework"),
        ("shaft", 25.0111, "rework"),
        ("housing", 52, "accept"),
        ("housing", 52.03, "accept"),
        ("housing", 51.999, "rework"),
        ("housing", 52.031, "rework"),
    ],
)
def test_specified_limits_decide_to_the_last_digit(key, reading, decision):
    result = measured(shaft_class="k5", housing_class="H7", **{f"{key}_measured_mm": reading})
    assert result.seat(key).measured.decision == decision
    assert (result.verdict == "fail") == (decision == "rework")


def test_a_part_outside_its_limits_that_would_serve():
    recommended, specified = (
        measured(housing_measured_mm=52.033),
        measured(housing_measured_mm=52.033, housing_class="H7"),
    )
    assert (recommended.housing.measured.decision, recommended.verdict) == ("accept", "warn")
    assert (specified.housing.measured.decision, specified.housing.measured.calculation) == ("rework", "pass")
    assert "concession" in finding(specified, "measured-seat").message


def test_the_calculation_accepts_nothing_while_the_load_is_missing():
    part = fit(shaft_measured_mm=25.0).shaft.measured
    assert (part.decision, part.calculation) == ("rework", "not_checked")


def test_a_part_made_to_unsound_limits_is_not_accepted():
    part = measured(shaft_class="g6", rotating_load="inner", shaft_measured_mm=24.985).shaft.measured
    assert (part.within_limits, part.calculation, part.decision) == (True, "fail", "rework")


def test_a_loose_pair_within_its_limits_warns():
    result = measured(shaft_measured_mm=25.002, bore_measured_mm=25)
    assert (result.shaft.measured.decision, finding(result, "measured-seat").verdict) == ("accept", "warn")


def test_a_ring_outside_its_own_tolerance_warns():
    assert finding(measured(outside_measured_mm=51.98), "measured-ring").verdict == "warn"


def test_an_oversize_shaft_takes_the_clearance_and_is_ground():
    result = measured("6205", shaft_measured_mm=25.03)
    assert finding(result, "measured-clearance").verdict == "fail"
    (way,) = result.shaft.measured.ways_out
    assert (way.kind, "19 to 28 µm" in way.text) == ("machine", True)


@pytest.mark.parametrize(
    ("readings", "form"),
    [
        ("52.010", (None, None, None)),
        ("52.010 52.018", (8, None, None)),
        ("A1=52.010 A2=52.018", (8, 8, None)),
        ("A1=52.010 B1=52.018", (8, None, 8)),
        ("A1=52.010 B2=52.018", (8, None, None)),
        ("A1=52.010 A2=52.012 B1=52.017 B2=52.020", (10, 3, 8)),
    ],
)
def test_taper_and_ovality_are_named_only_where_the_readings_tell(readings, form):
    part = measured(housing_measured_mm=readings).housing.measured
    assert (part.spread_um, part.ovality_um, part.taper_um) == form


def test_a_bore_within_its_limits_but_out_of_form_is_reworked():
    part = measured(housing_measured_mm="52.002 52.027").housing.measured  # IT6 / 2 on the radius allows 19 µm
    assert (part.within_limits, part.decision) == (True, "rework")


@pytest.mark.parametrize(
    ("worn", "sizes"),
    [
        ({"shaft_measured_mm": 24.95}, {"compound": None, "build_up": 24.4, "sleeve": 22, "other_bearing": 20}),
        ({"shaft_measured_mm": 24.6}, {"build_up": 24.1, "sleeve": 22, "other_bearing": 20}),
        ({"housing_measured_mm": 52.12}, {"compound": None, "build_up": 52.7, "liner": 57, "other_bearing": 62}),
        ({"housing_measured_mm": 52.12, "position": "floating", "housing_outside_mm": 56}, {"build_up": 52.7}),
    ],
)
def test_the_ways_out_of_a_worn_seat(worn, sizes):
    result = measured(temperature_max_c=40, **worn)
    assert {way.kind: way.diameter_mm for way in (result.shaft.measured or result.housing.measured).ways_out} == sizes


@pytest.mark.parametrize(("adjusted_ring", "is_offered"), [(None, False), ("outer", False), ("inner", True)])
def test_no_compound_is_offered_for_the_ring_that_sets_the_clearance(adjusted_ring, is_offered):
    result = measured("30208", housing_class="H7", housing_measured_mm=80.05, adjusted_ring=adjusted_ring)
    assert ("compound" in [way.kind for way in result.housing.measured.ways_out]) == is_offered


def test_the_compound_that_is_offered_can_be_entered_and_repairs_the_seat():
    worn = {"shaft_measured_mm": 24.8, "shaft_class": "k5", "temperature_max_c": 40}
    bonding = measured(**worn).shaft.measured.ways_out[0]
    assert bonding.changes == {"shaft_compound": "Loctite 620"}  # the only one that fills 0.2 mm
    repaired = measured(**worn, **bonding.changes)
    assert (repaired.shaft.measured.decision, repaired.verdict) == ("accept", "pass")
    assert measured(**worn, shaft_compound="603").shaft.measured.decision == "rework"


@pytest.mark.parametrize(
    ("reading", "advice"), [(0.9844, "'0.9844 in'"), (0.004, "deviation"), (25004, "decimal sign")]
)
def test_a_reading_that_cannot_be_of_this_seat_is_refused(reading, advice):
    with pytest.raises(InputError, match=advice):
        measured(shaft_measured_mm=reading)


@pytest.mark.parametrize("bearing", ["UC205", "HK2520", "22205K", "51105", "30205", "7005CP4", "NK25/20"])
def test_every_kind_of_seat_can_be_measured(bearing):
    plain = fit(bearing)
    size_mm = plain.shaft.size_mm
    middle_mm = size_mm + (plain.shaft.lower_um + plain.shaft.upper_um) / 2000
    assert fit(bearing, shaft_measured_mm=middle_mm).shaft.measured.decision == "accept"
    assert fit(bearing, shaft_measured_mm=size_mm - 0.3).shaft.measured.decision == "rework"


@pytest.mark.parametrize(
    ("reading", "said"),
    [
        ({"shaft_measured_mm": 24.99}, "so its limits decide"),
        ({"shaft_measured_mm": 24.95}, "beyond what the makers allow"),
        ({"housing_measured_mm": 52.01}, "this bearing has no cylindrical seat there"),
    ],
)
def test_a_reading_of_a_mounted_unit_says_what_it_is_judged_by(reading, said):
    assert said in finding(fit("UCP205", radial_load_n=1200, **reading), "measured-seat").message


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.integers(-200, 60), st.integers(-80, 200), st.integers(-10, 0), st.sampled_from(["inner", "outer"]))
def test_interference_is_the_difference_of_the_readings(shaft_um, housing_um, bore_um, direction):
    sizes = {"shaft_measured_mm": 25 + shaft_um / 1000, "housing_measured_mm": 52 + housing_um / 1000}
    result = measured(bore_measured_mm=25 + bore_um / 1000, outside_measured_mm=52, rotating_load=direction, **sizes)
    assert result.shaft.measured.interference_um.mean == shaft_um - bore_um
    assert result.housing.measured.interference_um.mean == -housing_um
    for part in (result.shaft.measured, result.housing.measured):
        assert part.within_limits or part.calculation == "pass" or part.decision == "rework"


@pytest.mark.parametrize(
    "flags",
    [
        ["--shaft-measured", "25,004", "25,006"],
        ["--shaft-measured", "25.004", "--shaft-measured", "25.006 mm"],
        ["--shaft-measured=25.004;25.006"],
    ],
)
def test_no_reading_on_the_command_line_is_lost(flags, capsys):
    assert run(["fit", *flags, "6205", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["shaft"]["measured"]["readings_mm"] == [25.004, 25.006]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("job.toml", '[[bearing]]\ndesignation = "6205"\nshaft_class = "k5"\nshaft_measured_mm = [24.98, "24,99"]\n'),
        ("list.csv", "designation;shaft class;shaft measured (mm)\n6205;k5;24,980 24,990\n"),
    ],
)
def test_readings_in_a_job_and_in_a_list(name, text, tmp_path, capsys):
    (tmp_path / name).write_text(text)
    assert run(["review", str(tmp_path / name), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["fits"][0]["shaft"]["measured"]["readings_mm"] == [24.98, 24.99]
