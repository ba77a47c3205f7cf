"""Each family of bearings against its makers' tables, as the reference has them."""

import csv
import json
import zipfile

import pytest

import bfit_cad
from bfit_cad.standards.tables import load_tables
from tests.fits.calculator import codes, finding, fit, sized
from tests.support import ROOT

SPINDLE = "B7005-C-T-P4S-UL"
SCREEN = {"radial_load_n": 155_000, "load_turns": True, "shock": True}

# A bearing, its duty, and the classes of shaft and housing.
EXAMPLES = [
    ("UC205", {"radial_load_n": 1000}, "h6", ""),
    ("UCFL209", {"radial_load_n": 500}, "h9", ""),
    ("UCP205-16", {"radial_load_n": 600}, "h7", ""),
    ("7005C P4", {"radial_load_n": 200, "speed_rpm": 5000}, "-3/+1", "-1/+6"),
    ("7005C P4 DB", {"radial_load_n": 400, "position": "floating"}, "-3/+1", "+2/+9"),
    ("7005C P2", {"radial_load_n": 200, "rotating_load": "outer"}, "h3", "M4"),
    ("NN3010 P4", {"radial_load_n": 2000}, "k4", "K5"),
    ("RNA4905", {"radial_load_n": 1500}, "h5", "H7"),
    ("HK1612", {"radial_load_n": 2000}, "h5", "N6"),
    ("BK1612", {"radial_load_n": 2000, "housing_material": "aluminium"}, "h5", "R6"),
    ("B-1212", {"radial_load_n": 1000}, "h6", "J7"),
    ("RB5013", {"radial_load_n": 1000}, "h5", "H7"),
    ("RA5008", {"radial_load_n": 300}, "g5", "H7"),
    ("22328 CCJA/W33VA405", SCREEN, "f6", "P6"),
]


@pytest.fixture(scope="module")
def first_tables(tmp_path_factory):
    """A company's copy of the first release's tables."""
    folder = tmp_path_factory.mktemp("company")
    with zipfile.ZipFile(ROOT / "tests/stored/v1/company-folder.zip") as archive:
        archive.extractall(folder)
    return load_tables(folder / "tables")


def reference(shared, name):
    with (shared / "reference/fits" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def sizes_mm(row, smallest_mm=10):
    return max(float(row["over_mm"] or 0), smallest_mm) + 1, float(row["upto_mm"])


@pytest.mark.raises_codes("makers-fit")
@pytest.mark.parametrize("rules", ["ntn", "koyo", "ks", "skf"])
@pytest.mark.parametrize(("bearing", "duty", "shaft", "housing"), EXAMPLES[:-1])
def test_the_makers_fit_is_chosen_and_passes_under_any_rules(first_tables, rules, bearing, duty, shaft, housing):
    for tables in (None, first_tables):
        result = fit(bearing, tables, rules=rules, **duty)
        assert (result.shaft.class_, result.housing.class_, result.verdict) == (shaft, housing, "pass")


@pytest.mark.parametrize("rules", ["ntn", "koyo", "ks", "skf"])
def test_a_vibrating_screen_as_in_skf_s_example(first_tables, rules):
    for tables in (None, first_tables):
        result = fit("22328 CCJA/W33VA405", tables, rules=rules, **SCREEN)
        assert (result.clearance_group, result.shaft.class_, result.housing.class_) == ("C4", "f6", "P6")
        assert result.verdict == "pass"


def test_a_screen_bearing_is_taken_to_be_in_a_screen_unless_told_otherwise():
    assert fit("22328 CCJA/W33VA405", radial_load_n=155_000).shaft.class_ == "f6"
    assert fit("22328 CCJA/W33VA405", radial_load_n=100_000, rotating_load="inner").shaft.interference_um.min > 0
    assert fit("22328 CCJA/W33VA405", shaft_class="-53/-41", **SCREEN).verdict == "pass"  # Timken's s4


@pytest.mark.parametrize(
    ("load_n", "speed_rpm", "expected"),
    [
        *[(200, None, "h9"), (201, None, "h8"), (350, None, "h8"), (351, None, "h7"), (500, None, "h7")],
        *[(501, None, "h6"), (1200, None, "h6"), (1201, None, "k6")],
        *[(100, 2400, "h8"), (100, 2401, "h7"), (100, 4000, "h7"), (100, 4001, "h6"), (100, 4801, "j6")],
        (900, 100, "h6"),
    ],
)
def test_an_insert_s_shaft_goes_by_load_or_speed(load_n, speed_rpm, expected):
    assert fit("UC205", radial_load_n=load_n, speed_rpm=speed_rpm, dynamic_rating_n=10_000).shaft.class_ == expected


@pytest.mark.parametrize(
    ("given", "verdict"), [("h6", "pass"), ("j6", "pass"), ("h8", "warn"), ("h11", "fail"), ("p6", "fail")]
)
def test_an_insert_s_given_class(given, verdict):
    assert fit("UC205", radial_load_n=450, dynamic_rating_n=10_000, shaft_class=given).verdict == verdict


def test_an_insert_with_no_load_is_not_checked():
    assert [fit("UC205", shaft_class=given).verdict for given in (None, "h9")] == ["not_checked", "not_checked"]


@pytest.mark.raises_codes("axial-load")
def test_an_insert_carries_a_quarter_of_its_static_rating_axially():
    duty = {"radial_load_n": 500, "static_rating_n": 8000}
    assert "axial-load" not in codes(fit("UC205", axial_load_n=2000, **duty))
    assert finding(fit("UC205", axial_load_n=2001, **duty), "axial-load").verdict == "warn"


def test_an_insert_has_no_housing_seat_but_its_json_has_the_keys():
    duty = {"split_housing": True, "housing_material": "POM", "position": "floating"}
    result = fit("UCP205", radial_load_n=1000, **duty)
    housing, ordinary = (json.loads(each.model_dump_json())["housing"] for each in (result, fit("6205")))
    assert housing.keys() == ordinary.keys()
    assert (housing["is_seat"], housing["class"], housing["callout_text"]["text"]) == (False, "", "")
    assert result.verdict == "pass"
    assert not [each for each in (*result.findings, *result.steps) if each.side == "housing"]


@pytest.mark.raises_codes("class-not-used")
@pytest.mark.parametrize(("name", "side", "given"), [("UCP205", "housing", "K7"), ("NN3010K", "shaft", "k5")])
def test_a_class_for_a_seat_that_is_not_there_gets_no_pass(name, side, given):
    result = fit(name, radial_load_n=1000, **{f"{side}_class": given})
    unused = finding(result, "class-not-used")
    assert (unused.verdict, unused.side, result.verdict) == ("not_checked", side, "not_checked")
    assert given in unused.message


def test_a_default_class_is_not_meant_for_a_bearing_without_that_seat(tmp_path):
    unit = '[[bearing]]\ndesignation = "UCP205"\nradial_load_n = 1000\n'
    (tmp_path / "job.toml").write_text(f'[defaults]\nhousing_class = "H7"\n{unit}{unit}housing_class = "H7"')
    assert [each.verdict for each in bfit_cad.review(tmp_path / "job.toml").fits] == ["pass", "not_checked"]


def test_no_output_gives_a_mounted_unit_a_housing_seat(tmp_path):
    (tmp_path / "job.toml").write_text('[[bearing]]\ndesignation = "UCP205"\nradial_load_n = 1000\n')
    (tmp_path / "list.csv").write_text("designation,radial_load_n\nUCF205,1000\n")
    report = bfit_cad.review([tmp_path / "job.toml", tmp_path / "list.csv"], tmp_path / "reviewed")
    assert [feature.callout.side for feature in report.features] == ["shaft", "shaft"]
    bfit_cad.annotate(tmp_path / "job.toml", tmp_path / "annotated")
    for name in (
        "reviewed/check-sheet.html",
        "reviewed/checklist.md",
        "reviewed/inspection.csv",
        "annotated/notes.dxf",
    ):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert "h6" in text
        assert "Ø52" not in text
        assert "52.000" not in text


def test_every_spindle_limit_of_the_reference_passes_and_skf_s_is_chosen(shared):
    rows = [row for row in reference(shared, "super_precision.csv") if row["upper_um"]]
    rows = [row for row in rows if "angular contact ball" in row["bearing"] and float(row["upto_mm"]) <= 250]
    assert len(rows) > 50
    for row in rows:
        side, limits = row["seat"], f"{float(row['lower_um']):+g}/{float(row['upper_um']):+g}"
        duty = {"precision": "4", "position": row["condition"] if side == "housing" else None}
        for size_mm in sizes_mm(row, smallest_mm=6):
            size = (size_mm, 1.4 * size_mm) if side == "shaft" else (0.62 * size_mm, size_mm)
            given = sized(*size, "angular_contact_ball", **duty, **{f"{side}_class": limits})
            assert finding(given, "makers-fit", side).verdict == "pass", row
            if row["maker"] == "SKF":
                chosen = sized(*size, "angular_contact_ball", **duty).seat(side)
                assert (chosen.lower_um, chosen.upper_um) == (float(row["lower_um"]), float(row["upper_um"]))


@pytest.mark.parametrize(
    ("given", "verdict"), [("+1/-3", "pass"), ("±3", "pass"), ("0/-4", "pass"), ("js5", "warn"), ("k5", "fail")]
)
def test_a_spindle_bearing_s_given_shaft(given, verdict):
    assert fit(SPINDLE, radial_load_n=200, speed_rpm=5000, shaft_class=given).verdict == verdict


@pytest.mark.parametrize("duty", [{"radial_load_n": 3000}, {"radial_load_n": 200, "housing_material": "aluminium"}])
def test_a_spindle_outside_the_tables_conditions_warns(duty):
    assert "makers-fit" in codes(fit("7005C P4", **duty), "warn")


@pytest.mark.parametrize(
    ("bearing", "duty", "classes", "words"),
    [
        ("7005C P4", {"rotating_load": "indeterminate"}, ("-3/+1", "M5"), "indeterminate load"),
        ("RB5013", {"rotating_load": "indeterminate"}, ("h5", "JS7"), "indeterminate load"),
        ("NN3010 P4", {"radial_load_n": 20_000}, ("k4", "M5"), "end at a load of 0.15 C"),
    ],
)
def test_a_duty_past_the_makers_rows_takes_their_nearest_and_is_not_checked(bearing, duty, classes, words):
    result = fit(bearing, **duty)
    assert (result.shaft.class_, result.housing.class_) == classes
    unchecked = finding(result, "makers-fit", "housing")
    assert unchecked.verdict == "not_checked"
    assert words in unchecked.message
    assert fit(bearing, **duty, housing_class="+500/+520").verdict == "fail"


def test_a_bearing_past_the_makers_sizes_says_that_an_ordinary_row_stands_in():
    result = fit("450x540x100", bearing_type="needle_roller_no_inner", radial_load_n=20_000)
    unchecked = finding(result, "makers-fit", "shaft")
    assert unchecked.verdict == "not_checked"
    assert "The ordinary table stands in" in unchecked.message


@pytest.mark.parametrize(("shaft_class", "form_um"), [("h6", 9), ("h9", 13), ("h11", 32.5)])
def test_the_form_of_an_insert_s_shaft_follows_its_class(shaft_class, form_um):
    """At 25 mm IT5 is 9 µm, IT9 52 µm and IT11 130 µm."""
    assert fit("UC205", radial_load_n=200, shaft_class=shaft_class).shaft.form.cylindricity_um == form_um


def test_a_tapered_spindle_seat_gets_no_class_unless_a_sleeve_is_named():
    result = fit("NN3010K P4", radial_load_n=2000)
    assert (result.shaft.is_seat, result.housing.class_, result.verdict) == (False, "K5", "not_checked")
    assert not any("sleeve" in line for line in result.assumptions)
    assert fit("NN3010K", sleeve="adapter").shaft.class_ == "h9"


def test_every_raceway_class_of_the_reference(shared):
    rows = [row for row in reference(shared, "needle.csv") if "no inner ring" in row["bearing"]]
    assert len(rows) == 12
    for row in rows:
        for size_mm in sizes_mm(row):
            result = sized(size_mm, size_mm + 20, "needle_roller_no_inner", shaft_class=row["class"])
            assert finding(result, "makers-fit").verdict == "pass", row
            assert (result.shaft.table_class == row["class"]) or "medium" not in row["condition"]


@pytest.mark.raises_codes("raceway")
@pytest.mark.parametrize("bearing", ["RNA4905", "NK25/20", "HK1612", "B-1212"])
def test_a_raceway_is_hard_and_smooth(bearing):
    form = fit(bearing).shaft.form
    assert (form.raceway.hardness_min_hrc, form.raceway.hardness_max_hrc, form.roughness_ra_um) == (58, 64, 0.2)
    for unfit in ({"shaft_material": "304"}, {"shaft_material": "aluminium"}, {"shaft_finish": "turned"}):
        assert finding(fit(bearing, **unfit), "raceway").verdict == "fail"
    assert fit("NA4905").shaft.form.raceway is None


def test_sheet_and_notes_state_the_raceway(tmp_path):
    (tmp_path / "job.toml").write_text('[[bearing]]\ndesignation = "RNA4905"\nradial_load_n = 1000\n')
    bfit_cad.annotate(tmp_path / "job.toml", tmp_path / "out")
    for name in ("check-sheet.html", "notes.dxf"):
        assert "58 to 64 HRC" in (tmp_path / "out" / name).read_text(encoding="utf-8").replace("\xa0", " ")


def test_a_drawn_cup_that_turns_has_a_smaller_bore_and_shaft():
    metric, inch = (fit(bearing, turning_ring="outer", radial_load_n=500) for bearing in ("HK1612", "B-1212"))
    assert (metric.shaft.class_, metric.housing.class_) == ("f6", "R7")
    assert (inch.shaft.class_, inch.housing.class_) == ("-26/-13", "-22/-1")  # h6 and J7, less 13 µm


@pytest.mark.parametrize(
    ("bearing", "duty"), [("HK1612", {"housing_outside_mm": 30}), ("RNA4905", {"rotating_load": "outer"})]
)
def test_what_the_needle_tables_do_not_cover_is_not_checked(bearing, duty):
    assert "makers-fit" in codes(fit(bearing, radial_load_n=1500, **duty), "not_checked")


def test_a_company_s_row_for_a_family_goes_first(tmp_path):
    folder = tmp_path / "rules" / "acme"
    folder.mkdir(parents=True)
    (folder / "settings.csv").write_text("key,value\nbased_on,ntn\n")
    (folder / "shaft.csv").write_text("bearings,class\nspindle_ball,js3\nradial,m6\n")
    tables = load_tables(tmp_path)
    assert fit("7005C P4", tables, rules="acme").shaft.class_ == "js3"
    assert fit("UC205", tables, rules="acme").shaft.class_ == "h6"


@pytest.mark.parametrize(
    ("bearing", "like", "duty"),
    [
        ("QJ208", "7208", {"load_class": "normal"}),
        ("4205", "6205", {"load_class": "normal"}),
        ("NN3010", "NU1010", {"load_class": "normal"}),
        ("52205", "51104", {"axial_load_n": 1000}),
        ("1641", "6205", {"load_class": "normal"}),
    ],
)
@pytest.mark.parametrize("rules", ["ntn", "ks", "skf"])
def test_other_types_take_the_rows_of_their_kind(first_tables, rules, bearing, like, duty):
    for tables in (None, first_tables):
        own, other = (fit(each, tables, rules=rules, **duty) for each in (bearing, like))
        assert (own.shaft.table_class, own.housing.table_class) == (other.shaft.table_class, other.housing.table_class)


@pytest.mark.parametrize("bearing", ["UC205", "SB205", "YAR205", "YET205"])
@pytest.mark.parametrize("speed_rpm", [None, 500, 3000, 4500, 6000])
def test_more_load_never_gives_an_insert_a_looser_shaft(bearing, speed_rpm):
    seats = [fit(bearing, radial_load_n=load_n, speed_rpm=speed_rpm).shaft for load_n in range(100, 2600, 200)]
    lower_limits_um = [seat.lower_um for seat in seats]
    assert lower_limits_um == sorted(lower_limits_um)


def test_a_makers_class_is_widened_only_to_another_of_theirs():
    result = fit("HK1612", radial_load_n=1000, finest_grade=7)
    assert (result.shaft.class_, result.housing.class_, codes(result, "warn")) == ("h5", "N7", {"shop-grade"})
