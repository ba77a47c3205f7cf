"""A force that was typed in kN is named, and a light but real one is not."""

import pytest

from bfit_cad.fits.checks.implausible_inputs import implausible_input_findings
from bfit_cad.fits.inputs.case import read_case
from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.standards.tables import load_tables
from tests.fits.calculator import codes, finding, fit, sample_of_catalogue


@pytest.mark.raises_codes("maybe-kilonewtons")
@pytest.mark.parametrize(
    ("name", "duty", "meant"),
    [
        ("6205", {"radial_load_n": 1.2}, "1200 N"),
        ("6205", {"radial_load_n": 1.2, "axial_load_n": 0.4}, "1200 N"),
        ("51105", {"axial_load_n": 3}, "3000 N"),
        ("22216", {"equivalent_load_n": 35}, "35000 N"),
        ("26x53x15", {"radial_load_n": 1.2}, "1200 N"),
        ("6205", {"radial_load_n": 1200, "dynamic_rating_n": 14.8}, "14800 N"),
        ("6205", {"static_rating_n": 7.8}, "7800 N"),
    ],
)
def test_a_force_in_kilonewtons_warns(name, duty, meant):
    found = finding(fit(name, **duty), "maybe-kilonewtons")
    assert found.verdict == "warn"
    assert meant in found.remedy


@pytest.mark.parametrize(
    ("name", "duty"),
    [
        ("6205", {"radial_load_n": 20}),  # a rotor of 4 kg
        ("608", {"radial_load_n": 3}),
        ("MR105", {"radial_load_n": 0.5}),
        ("6205", {"radial_load_n": 0}),
        ("6205", {"radial_load_n": 2, "axial_load_n": 400}),  # an upright shaft
        ("6205", {"radial_load_n": "1.2 kN"}),
        ("30208", {"radial_load_n": "12.000"}),  # which is maybe-thousands
    ],
)
def test_a_light_load_is_no_slip(name, duty):
    assert "maybe-kilonewtons" not in codes(fit(name, **duty))


def test_the_catalogues_ratings_are_believed_in_newtons_only():
    def is_doubted(bearing, rating_n):
        return bool(implausible_input_findings(read_case(bearing, Duty(dynamic_rating_n=rating_n), load_tables())))

    rated = [bearing for bearing in sample_of_catalogue(8) if (bearing.dynamic_rating_n or 0) >= 1000]
    assert len(rated) > 40
    assert [each.designation for each in rated if is_doubted(each, each.dynamic_rating_n)] == []
    assert [each.designation for each in rated if not is_doubted(each, each.dynamic_rating_n / 1000)] == []
