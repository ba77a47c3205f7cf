"""Each check fires when it should and not otherwise, and its remedy works when it is followed."""

import re

import pytest

from bfit_cad.text.phrases import Phrase, Wording
from tests.fits.calculator import codes, failures, finding, fit, sized

LOAD = {"radial_load_n": 1200}
OUTER = LOAD | {"rotating_load": "outer"}


CASES = [
    ("creep", "warn", "6205-C3", LOAD | {"shaft_class": "j6"}),
    ("creep", "fail", "6205-C3", LOAD | {"shaft_class": "h6"}),
    ("creep", "fail", "6205-C3", {"shaft_class": "g6", "rotating_load": "inner"}),
    ("creep", "not_checked", "6205-C3", {}),
    ("creep", "not_checked", "6205-C3", {"axial_load_n": 800, "rotating_load": "inner"}),
    ("creep", "not_checked", "6205-C3", {"shaft_class": "g6"}),
    ("creep", "fail", "6205-C3", OUTER | {"housing_class": "H7"}),
    ("creep", "fail", "6205-C3", LOAD | {"rotating_load": "indeterminate", "housing_class": "H7"}),
    (
        "creep",
        "fail",
        "6205-C3",
        OUTER | {"housing_class": "N7", "housing_material": "aluminium", "temperature_max_c": 70},
    ),
    ("creep", "not_checked", "6205-C3", LOAD | {"shaft_class": "g6", "housing_class": "N7"}),
    ("hoop-stress-inner", "warn", "6205-C4", LOAD | {"shaft_class": "m5"}),
    ("hoop-stress-inner", "fail", "6205-C4", LOAD | {"shaft_class": "p6"}),
    ("hoop-stress-inner", "fail", "6205-C4", LOAD | {"speed_rpm": 90_000}),
    ("hoop-stress-outer", "fail", "6205-C4", OUTER | {"housing_class": "S7"}),
    ("interference-ceiling", "fail", "6205-C4", LOAD | {"shaft_class": "p6", "hoop_stress_limit_mpa": 400}),
    (
        "shaft-strength",
        "fail",
        "6205",
        LOAD | {"shaft_class": "r6", "shaft_bore_mm": 21, "shaft_material": "brass"},
    ),
    (
        "housing-strength",
        "fail",
        "6205",
        OUTER | {"housing_class": "U7", "housing_outside_mm": 54, "housing_material": "brass"},
    ),
    ("clearance", "pass", "6205", LOAD),
    ("clearance", "warn", "6205", LOAD | {"shaft_class": "k6"}),
    ("clearance", "fail", "6205", LOAD | {"ring_difference_c": 15}),
    ("clearance", "not_checked", "3205", LOAD),
    *[
        ("split-housing", "fail", "6205", {"split_housing": True, "housing_class": name})
        for name in ("K7", "M7", "H6", "-30/0")
    ],
    *[
        ("split-housing", "pass", "6205", {"split_housing": True, "housing_class": name})
        for name in ("H7", "JS7", "0/+30")
    ],
    ("split-housing", "fail", "6205", OUTER | {"split_housing": True}),
    ("both-rings-tight", "warn", "6205-C4", LOAD | {"housing_class": "N7"}),
    ("floating-ring", "pass", "6205-C3", LOAD | {"position": "floating"}),
    ("floating-ring", "fail", "6205-C3", LOAD | {"position": "floating", "housing_class": "M7"}),
    ("outer-ring-transition", "pass", "6205-C4", LOAD | {"rotating_load": "indeterminate"}),
    ("outer-ring-transition", "warn", "6205-C4", LOAD | {"rotating_load": "indeterminate", "housing_class": "J7"}),
    ("both-rings-tight", "pass", "6205-C4", LOAD | {"rotating_load": "indeterminate", "shock": True}),
    ("outer-ring-load", "warn", "6205-C3", OUTER | {"housing_class": "M6"}),
    ("seat-play", "warn", "6205-C3", LOAD | {"housing_class": "E7"}),
    ("seat-play", "fail", "6205-C3", {"shaft_class": "c6"}),
    ("seat-play", "warn", "51105", {"axial_load_n": 2000, "housing_class": "+500/+520"}),
    ("class-far-from-table", "warn", "HK1612", LOAD | {"housing_class": "M7"}),
    ("class-far-from-table", "fail", "HK1612", LOAD | {"housing_class": "H7"}),
    ("plastic-seat", "warn", "6205-C3", LOAD | {"housing_material": "POM"}),
    ("light-alloy-housing", "warn", "6205-C3", LOAD | {"housing_material": "aluminium", "housing_class": "H7"}),
    ("heating-limit", "warn", "6220", {"shaft_class": "s6"}),
    ("seat-grade", "warn", "6205-C3", LOAD | {"housing_class": "H9"}),
    ("shop-grade", "warn", "6205-C3", LOAD | {"shaft_class": "k5", "finest_grade": 7}),
    ("seat-finish", "warn", "6205-C3", LOAD | {"shaft_finish": "turned"}),
    ("suffix-not-understood", "warn", "6205-QQQ7", LOAD),
    ("load-direction", "fail", "51105", LOAD),
    ("load-direction", "fail", "NU206", {"radial_load_n": 3000, "axial_load_n": 500}),
]


@pytest.mark.parametrize(("code", "verdict", "bearing", "duty"), CASES)
def test_check(code, verdict, bearing, duty):
    found = [item for item in fit(bearing, **duty).findings if (item.code, item.verdict) == (code, verdict)]
    assert found
    assert bool(found[0].remedy) == (verdict in ("warn", "fail"))


@pytest.mark.raises_codes(
    "creep",
    "hoop-stress-inner",
    "hoop-stress-outer",
    "interference-ceiling",
    "shaft-strength",
    "housing-strength",
    "clearance",
    "split-housing",
    "both-rings-tight",
    "floating-ring",
    "outer-ring-transition",
    "outer-ring-load",
    "seat-play",
    "class-far-from-table",
    "plastic-seat",
    "light-alloy-housing",
    "heating-limit",
    "seat-grade",
    "shop-grade",
    "seat-finish",
    "suffix-not-understood",
    "load-direction",
)
def test_all_that_a_result_says_can_be_translated():
    """Only a phrase can be printed in a company's words, or with inches."""
    for _, _, bearing, duty in CASES:
        result = fit(bearing, **duty)
        texts = [result.shaft.table_row, result.shaft.reason, result.housing.table_row, result.housing.reason]
        texts += [step.title for step in result.steps] + [given.label for given in result.inputs]
        texts += [item.message for item in result.findings] + [item.remedy for item in result.findings]
        texts += result.assumptions
        assert [text for text in texts if text and not isinstance(text, Phrase)] == []


@pytest.mark.parametrize(
    ("code", "bearing", "duty"),
    [
        ("both-rings-tight", "NU206", {"housing_class": "N7"}),
        ("floating-ring", "NU206", {"housing_class": "N7", "position": "floating"}),
        ("interference-ceiling", "6205", {"shaft_class": "p6", "rules": "ks"}),
        ("clearance", "30206", LOAD),
        ("clearance", "7205", LOAD),
        ("creep", "6205", {"axial_load_n": 800}),
    ],
)
def test_check_that_does_not_apply(code, bearing, duty):
    assert code not in codes(fit(bearing, **duty))


def test_an_unchecked_item_names_its_input_and_keeps_the_fit_from_passing():
    result = fit()
    assert result.verdict == "not_checked"
    assert "radial_load_n" in finding(result, "creep").message


def test_own_clearance_figures_stand_in_for_a_missing_table():
    result = fit("3205", **LOAD, clearance_min_um=20, clearance_max_um=35)
    assert (finding(result, "clearance").verdict, result.clearance_um.initial.mean) == ("pass", 27.5)


@pytest.mark.parametrize(("rules", "limit_mpa"), [("ntn", 127), ("koyo", 127), ("ks", 130)])
def test_hoop_stress_limit(rules, limit_mpa):
    assert finding(fit(rules=rules), "hoop-stress-inner").limit == limit_mpa


@pytest.mark.parametrize(("rules", "loss_um"), [("ntn", 0.08 * (25 * 9000 / 15) ** 0.5), ("ks", 0.02 * 9000 / 15)])
def test_the_heavy_load_formula_starts_where_the_rule_set_says(rules, loss_um):
    shaft = fit(radial_load_n=9000, static_rating_n=36_000, rules=rules).shaft
    assert shaft.required_interference_um == pytest.approx(1 + loss_um, abs=0.001)


def test_every_loss_adds_to_the_need():
    """Smoothing 2.5; load on 10 mm of seat; 0.0015 × 25 × 40; titanium grows 3.9 µm/m/K less over 60 K."""
    duty = {"shaft_finish": "ground", "shaft_seat_width_mm": 10, "temperature_rise_c": 40, "temperature_max_c": 80}
    need_um = 2.5 + 0.08 * (25 * 1200 / 10) ** 0.5 + 1.5
    assert fit(**LOAD, **duty).shaft.required_interference_um == pytest.approx(need_um, abs=0.001)
    titanium = fit(radial_load_n=0, **duty, shaft_material="titanium").shaft
    assert titanium.required_interference_um == pytest.approx(2.5 + 1.5 + 3.9 * 60 * 25 / 1000, abs=0.001)


def test_an_aluminium_housing_is_tightest_cold_and_loosest_hot():
    duty = OUTER | {"housing_class": "N7", "housing_material": "aluminium"}
    housing = fit(**duty, temperature_min_c=-40, temperature_max_c=100).housing
    assert housing.effective_interference_um.max == pytest.approx(39 - 2.5 + 10.5 * 60 * 52 / 1000)
    assert housing.running_interference_um.max == pytest.approx(39 - 2.5 - 10.5 * 80 * 52 / 1000)


CONE = "LM11949/LM11910"


@pytest.mark.parametrize("rules", ["ntn", "ks"])
@pytest.mark.parametrize(("radial_load_n", "table_class"), [(1500, "+25/+38"), (5000, "+38/+64")])
def test_a_small_inch_cone_gets_the_catalogue_s_limits_and_a_warning(rules, radial_load_n, table_class):
    """Mean 25 µm less 1 of smoothing on Ø19.05, in a ring of Ø25.6: 208 GPa × 24/19050 × (1 + (19.05/25.6)²) / 2."""
    result = fit(CONE, radial_load_n=radial_load_n, rules=rules)
    stress = finding(result, "hoop-stress-inner")
    assert (result.shaft.table_class, result.shaft.class_, result.verdict) == (table_class, table_class, "warn")
    effective_um = {"+25/+38": 24, "+38/+64": 43.5}[table_class]
    assert (stress.value, stress.share) == pytest.approx((203.6 * effective_um / 24, 1), rel=0.005)
    assert "exceeds" in stress.message
    assert "hoop_stress_limit_mpa" in stress.remedy


@pytest.mark.parametrize(
    "duty",
    [
        {"shaft_class": "+38/+64"},
        {"shaft_class": "+25/+38", "worst_case": True},
        {"shaft_class": "+25/+38", "hoop_stress_limit_mpa": 150},
        {"shaft_class": "+25/+38", "shaft_material": "aluminium"},
    ],
)
def test_an_inch_cone_fails_where_the_catalogue_does_not_vouch_for_it(duty):
    assert finding(fit(CONE, radial_load_n=1500, **duty), "hoop-stress-inner").verdict == "fail"


def test_an_inch_cone_takes_an_iso_class_when_none_of_its_limits_serves():
    shaft = fit(CONE, radial_load_n=1500, hoop_stress_limit_mpa=150).shaft
    assert (shaft.table_class, shaft.iso) == ("+25/+38", True)
    assert shaft.hoop_stress_mpa.mean < 150


def test_a_floating_ring_that_the_cold_would_clamp_gets_a_looser_class():
    """At -40 °C aluminium takes 10.5 × 60 × 52 / 1000 = 33 µm; the mean play is 21.5 in H7, 31.5 in G7, 51.5 in F7."""
    result = fit(**LOAD, position="floating", housing_material="aluminium", temperature_min_c=-40)
    assert (result.housing.table_class, result.housing.class_) == ("H7", "F7")
    assert finding(result, "floating-ring").verdict == "pass"


def test_a_split_motor_housing_is_not_sent_back_to_it6():
    assert "seat-grade" not in codes(fit(**LOAD, motor=True, split_housing=True))


def test_a_plastic_housing_s_warning_says_how_far_it_opens():
    """(110 - 12.5) × 50 × 22 / 1000 µm."""
    assert (
        "70 °C the fit is also 107.2 µm looser" in finding(fit("608", housing_material="POM"), "plastic-seat").message
    )


@pytest.mark.parametrize(
    ("duty", "words", "followed"),
    [
        ({"shaft_bore_mm": 24.5, "radial_load_n": 4000}, "solid shaft", {"shaft_bore_mm": 0}),
        (OUTER | {"housing_material": "POM", "temperature_max_c": 70}, "steel housing", {"housing_material": "steel"}),
    ],
)
def test_where_no_class_serves_the_remedy_is_a_change_of_design(duty, words, followed):
    creep = finding(fit(**duty), "creep")
    assert creep.verdict == "fail"
    assert words in creep.remedy
    assert followed.items() <= creep.changes.items()
    assert not failures(fit(**duty | creep.changes), creep.side)


def test_a_bearing_of_no_catalogue_size_works_without_ratings():
    result = sized(7.3, 21.7, radial_load_n=80)
    assert result.bearing.dynamic_rating_n is None
    assert finding(result, "creep").verdict != "not_checked"
    assert any("dynamic_rating_n" in assumption for assumption in result.assumptions)


@pytest.mark.parametrize(("shaft_material", "cooled_c"), [("steel", -27), ("titanium", -48)])
def test_a_shaft_is_cooled_by_what_the_bearing_may_not_be_heated(shaft_material, cooled_c):
    """Ø100 s6 is +71/+93 µm and the bore 0/-20, so the tightest pair has 113 µm, and needs 20 µm of play on top.

    A sealed bearing is heated from 20 to 80 °C at most, and grows 12.5 × 60 × 100 / 1000 = 75 µm. That leaves 58 µm.
    A steel shaft shrinks 1.25 µm a degree, so it needs 20 - 46.4 = -26.4 °C; titanium, at 0.86, 20 - 67.4 = -47.4 °C.
    """
    heating = finding(fit("6220-2RS", shaft_class="s6", shaft_material=shaft_material), "heating-limit")
    assert (heating.value, heating.limit) == (126.4, 80)
    assert heating.message.endswith(f"cool the other part to {cooled_c} °C.")


def test_no_cooling_is_suggested_below_dry_ice():
    """Ø100 u6 is +124/+146 µm: 146 + 20 + 20 - 75 = 111 µm are left, for which titanium needs 20 - 129 = -109 °C."""
    message = finding(fit("6220-2RS", shaft_class="u6", shaft_material="titanium"), "heating-limit").message
    assert "Press it" in message
    assert "cool" not in message


def test_an_inch_sheet_converts_temperatures_and_their_differences_each_in_its_way():
    """70 °C is 158 °F, but 15 °C warmer is 27 °F warmer. 107.25 µm are 0.00422 in."""
    result, inch = fit("608", housing_material="POM", hot_shaft=True), Wording(inch=True)
    assert "At 70 °C [158 °F] the fit is also 107.2 µm [0.00422 in]" in inch.text(
        finding(result, "plastic-seat").message
    )
    assert "inner ring 15 °C [27 °F] warmer" in " ".join(map(inch.text, result.assumptions))


@pytest.mark.parametrize(("name", "loads_n"), [("30208", (25000, 30000, 70000)), ("6205-C3", (12000, 20000))])
def test_the_lighter_load_of_a_remedy_is_the_greatest_that_holds(name, loads_n):
    def creep(load_n, **duty):
        return finding(fit(name, radial_load_n=load_n, **duty), "creep")

    for load_n in loads_n:  # under which creep warns, and fails
        advised, zone = re.search(r"radial load to (\d+) N on (\w+)", creep(load_n).remedy).groups()
        assert creep(int(advised), shaft_class=zone).share <= 0.1 < creep(int(advised) + 20, shaft_class=zone).share
