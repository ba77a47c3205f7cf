import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bfit_cad.errors import InputError
from bfit_cad.standards.bearings.catalogue import bearing_by_size, bearing_in_name, bearings_of_size, find_bearing
from bfit_cad.standards.bearings.catalogue_row import CatalogueRow
from bfit_cad.standards.bearings.designation import key_of
from bfit_cad.standards.tables import load_tables

ROWS = load_tables().rows("bearings.csv", CatalogueRow)
ALL_ROWS = ROWS + load_tables().rows("bearing_families.csv", CatalogueRow)
MARKS = ("precision", "clearance", "tapered_bore", "flanged", "sealed", "slides_inside", "unknown_suffixes")
MISPRINTED_RATINGS = {
    ("2322", "SKF"),
    ("22340", "Koyo"),
    *((pair, "FBJ") for pair in ("3490/3420", "HM813840/HM813810", "33287/33462", "5760/5735")),
    *((pair, "FBJ") for pair in ("JM718149/JM718110", "JM720249/JM720210")),
}
SEALED, C3 = {"sealed": True}, {"clearance": "C3"}


def size(bearing):
    return bearing.d_mm, bearing.D_mm, bearing.B_mm


@pytest.mark.parametrize(
    ("typed", "dimensions", "marks"),
    [
        ("6205-2RS1/C3", (25, 52, 15), SEALED | C3),
        ("6205 ZZ C3", (25, 52, 15), SEALED | C3),
        ("6205.2RSR.C3", (25, 52, 15), SEALED | C3),
        ("6204LLUC3/5K", (20, 47, 14), SEALED | C3),
        ("6205DDUC3E", (25, 52, 15), SEALED | C3),
        ("FAG 6205-C-2HRS-C3", (25, 52, 15), SEALED | C3),
        ("skf 6205–2z/c3gjn", (25, 52, 15), SEALED | C3),
        ("62052RS", (25, 52, 15), SEALED),
        ("6205ZZCM", (25, 52, 15), SEALED | {"clearance": "CM"}),
        ("Ball bearing DIN 625 - 6205", (25, 52, 15), {}),
        ("Подшипник 6205 С3", (25, 52, 15), C3),
        ("6205 (25x52x15 mm)", (25, 52, 15), {}),
        ("W 6205-2Z", (25, 52, 15), SEALED),
        ("SS6205", (25, 52, 15), {}),
        ("608zz", (8, 22, 7), SEALED),
        ("608-2RS ABEC-7", (8, 22, 7), SEALED | {"precision": "4"}),
        ("6804", (20, 32, 7), {}),
        ("61804", (20, 32, 7), {}),
        ("6704", (20, 27, 4), {}),
        ("618/8", (8, 16, 4), {}),
        ("688ZZ", (8, 16, 5), SEALED),
        ("681X", (1.5, 4, 1.2), {}),
        ("62/22", (22, 50, 14), {}),
        ("62205-2RS", (25, 52, 18), SEALED),
        ("F695", (5, 13, 4), {"flanged": True}),
        ("MR105", (5, 10, 3), {}),
        ("MR105ZZ", (5, 10, 4), SEALED),
        ("SMF105ZZ", (5, 10, 4), SEALED | {"flanged": True}),
        ("R8", (12.7, 28.575, 6.35), {}),
        ("FR8-2RS", (12.7, 28.575, 7.938), SEALED | {"flanged": True}),
        ("R4 ABEC3", (6.35, 15.875, 4.978), {"precision": "6"}),
        ("R4A", (6.35, 19.05, 5.558), {}),
        ("R2-5", (3.175, 7.938, 2.779), {}),
        ("NU 206 ECP", (30, 62, 16), {"slides_inside": True}),
        ("NU206-E-XL-TVP2-C3", (30, 62, 16), C3 | {"slides_inside": True}),
        ("N206", (30, 62, 16), {"slides_inside": True}),
        ("NJ206", (30, 62, 16), {}),
        ("NUP 2206", (30, 62, 20), {}),
        ("NA 4906", (30, 47, 17), {"slides_inside": True}),
        ("NKI 20/16", (20, 32, 16), {"slides_inside": True}),
        ("7205 BEP", (25, 52, 15), {}),
        ("7205 BECBP", (25, 52, 15), {}),
        ("B71905-C-T-P4S-UL", (25, 42, 9), {"precision": "4"}),
        ("5205", (25, 52, 20.6), {}),
        ("3205 A-2RS1TN9/MT33", (25, 52, 20.6), SEALED),
        ("1205 EKTN9", (25, 52, 15), {"tapered_bore": True}),
        ("22216 EK", (80, 140, 33), {"tapered_bore": True}),
        ("22216EAKE4", (80, 140, 33), {"tapered_bore": True}),
        ("22216 CCK/W33 + H316", (80, 140, 33), {"tapered_bore": True}),
        ("24124K30CAW33", (120, 200, 80), {"tapered_bore": True}),
        ("30206 J2/Q", (30, 62, 17.25), {}),
        ("HR30206J", (30, 62, 17.25), {}),
        ("4T-30206 P6X", (30, 62, 17.25), {"precision": "6X"}),
        ("6205 P5", (25, 52, 15), {"precision": "5"}),
        ("6205/P63", (25, 52, 15), C3 | {"precision": "6"}),
        ("LM11949/LM11910", (19.05, 45.237, 15.494), {}),
        ("LM 11949/910/Q", (19.05, 45.237, 15.494), {}),
        ("K-LM11949 / K-LM11910 class 3", (19.05, 45.237, 15.494), {"precision": "3"}),
        ("29412 E", (60, 130, 42), {}),
        ("25 × 52 × 15 mm C3", (25, 52, 15), C3),
        ("26x53x15,5", (26, 53, 15.5), {}),
        ("6205-XYZ", (25, 52, 15), {"unknown_suffixes": ("XYZ",)}),
        ("6205 KX", (25, 52, 15), {"unknown_suffixes": ("KX",)}),
        ("6205C3VA201", (25, 52, 15), C3 | {"unknown_suffixes": ("VA201",)}),
        ("6205 C35", (25, 52, 15), {"unknown_suffixes": ("C35",)}),
        ("608ZZMC3", (8, 22, 7), SEALED | {"unknown_suffixes": ("MC3",)}),
        ("7205 B DB", (25, 52, 15), {}),
    ],
)
def test_designations_as_typed(tables, typed, dimensions, marks):
    bearing = find_bearing(typed, tables)
    assert size(bearing) == dimensions
    assert {name: getattr(bearing, name) for name in MARKS if getattr(bearing, name)} == marks


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("", "1 to 120 characters"),
        ("6" * 5000, "1 to 120 characters"),
        ("62O5", "Unknown bearing '62O5'. Did you mean 6205"),
        ("P205", "a housing. Did you mean the unit UCP205"),
        ("FL 204", "the unit UCFL204"),
        ("SNL 511", "Name the bearing inside"),
        ("LM8UU", "linear bearings"),
        ("pillow block 25mm", "--bore 25` lists .* UC205"),
        ("ball bearing 8 mm", "--bore 8` lists"),
        ("tapered roller bearing 3 mm", "no such bearing of 3 mm"),
        ("62055", "Did you mean .*6205"),
        ("LM11949", "Did you mean LM11949/LM11910"),
        ("6252RS", "625-2RS or 6252-RS"),
        ("6205 C3 C4", "both C3 and C4"),
        ("6205-2RS-5/8", "'5/8' may give a bore"),
        ("6202Z/17MM", "'17MM' may give a bore"),
        ("6205-10", "'10' may give a bore"),
        ("6205 25x47x12", "is 25x52x15"),
        ("52x25x15", "d x D x B"),
        ("25x52x0", "above 0"),
    ],
)
def test_unknown_and_ambiguous_designations_are_refused(tables, typed, message):
    with pytest.raises(InputError, match=message):
        find_bearing(typed, tables)


def test_every_reference_bearing_has_its_dimensions_and_one_makers_ratings(tables, reference):
    ratings = {}
    for row in reference("bearing_ratings"):
        if (row["designation"], row["source"]) in MISPRINTED_RATINGS:
            continue
        values = round(float(row["Cr_kN"]) * 1000), round(float(row["C0r_kN"]) * 1000)
        ratings.setdefault(row["designation"], {})[f"{row['source']} {row['maker_designation']}"] = values
    for row in reference("bearing_dimensions"):
        bearing = find_bearing(row["designation"], tables)
        assert size(bearing) == tuple(float(row[key]) for key in ("d_mm", "D_mm", "B_or_T_mm"))
        if by_maker := ratings.get(row["designation"]):
            assert (bearing.dynamic_rating_n, bearing.static_rating_n) == by_maker[bearing.rating_source]
            assert by_maker[bearing.rating_source] == sorted(by_maker.values())[(len(by_maker) - 1) // 2]


def test_no_rating_has_lost_or_gained_a_digit():
    """Within one type, a rating is a smooth function of the ring's mean diameter, height and width."""
    for bearing_type in {row.type for row in ROWS if row.dynamic_rating_n}:
        rows = [row for row in ROWS if row.type == bearing_type and row.dynamic_rating_n]
        sizes = np.log(
            [(np.e, row.outside_mm + row.bore_mm, row.outside_mm - row.bore_mm, row.width_mm) for row in rows]
        )
        ratings = np.log([(row.dynamic_rating_n, row.static_rating_n) for row in rows])
        factors = np.exp(abs(ratings - sizes @ np.linalg.lstsq(sizes, ratings, rcond=None)[0])).max(axis=1)
        assert [row.designation for row, factor in zip(rows, factors, strict=True) if factor > 2.5] == []


def test_every_row_is_found_by_its_designation_and_no_name_stands_for_two(tables):
    for row in ALL_ROWS:
        bearing = find_bearing(row.designation, tables)
        assert (bearing.catalogue_key, size(bearing)) == (row.designation, row.dimensions_mm)
    names = Counter(key_of(row.designation) for row in ALL_ROWS)
    assert max(names.values()) == 1


def test_bores_follow_the_bore_code():
    coded = [row for row in ROWS if re.fullmatch(r"(NU\d|NA\d|\d\d)\d{2,3}", row.designation)]
    coded = [row for row in coded if row.bore_mm >= 10]
    assert len(coded) > 1300
    for row in coded:
        code = int(row.designation[-2:])
        assert row.bore_mm == ((10, 12, 15, 17)[code] if code < 4 else 5 * code), row.designation


@pytest.mark.parametrize(
    ("series", "same_diameters"),
    [("230", "60"), ("240", "60"), ("330", "60"), ("630", "60"), ("232", "62"), ("332", "62"), ("622", "62"),
     ("213", "63"), ("239", "619"), ("329", "619"), ("NA49", "619"), ("NA69", "619"), ("241", "231")],
)  # fmt: skip
def test_outside_diameters_follow_the_diameter_series(tables, series, same_diameters):
    rows = [row for row in ROWS if re.fullmatch(rf"{series}\d\d", row.designation)]
    assert rows
    for row in rows:
        assert row.outside_mm == find_bearing(same_diameters + row.designation[-2:], tables).D_mm, row.designation


def test_j_series_tapered_rollers_have_metric_tolerances(tables):
    assert find_bearing("JL69349/JL69310", tables).type == "tapered_roller"
    assert find_bearing("L44643/L44610", tables).type == "tapered_roller_inch"


def test_by_size(tables):
    assert bearing_by_size(25, 52, 15, None, tables).catalogue_key == "6205"
    assert bearing_by_size(25, 52, 15, "cylindrical_roller", tables).catalogue_key == "NU205"
    unlisted = bearing_by_size(25, 52, 15, "tapered_roller", tables)
    assert (unlisted.catalogue_key, unlisted.dynamic_rating_n, unlisted.separable) == (None, None, True)
    with pytest.raises(InputError, match="above 0"):
        bearing_by_size(float("nan"), 52, 15, None, tables)


def test_of_size_gives_the_likeliest_first_and_knows_sealed_widths(tables):
    assert [bearing.designation for bearing in bearings_of_size(tables, 25, 52, 15)][:3] == ["6205", "7205", "NU205"]
    assert [bearing.designation for bearing in bearings_of_size(tables, 5, 10, 4)] == ["MR105ZZ"]
    assert bearings_of_size(tables, 25.05, 52, 15) == []


@given(st.sampled_from(ROWS), st.booleans(), st.floats(0, 1))
def test_the_size_index_agrees_with_a_search_of_all_rows(row, by_bore, tolerance_mm):
    key, field = ("d_mm", "bore_mm") if by_bore else ("D_mm", "outside_mm")
    wanted_mm = getattr(row, field)
    found = bearings_of_size(load_tables(), tolerance_mm=tolerance_mm, **{key: wanted_mm})
    expected = [other.designation for other in ROWS if abs(getattr(other, field) - wanted_mm) <= tolerance_mm + 1e-9]
    assert [bearing.designation for bearing in found] == expected


@pytest.mark.parametrize(
    ("name", "dimensions"),
    [
        ("SKF_6004", (20, 42, 12)),
        ("605ZZ Bearing", (5, 14, 5)),
        ("F695-2RS v1 (1) (2)", (5, 13, 4)),
        ("Bearing_6205_2RS_1", (25, 52, 15)),
        ("MyBearing608", (8, 22, 7)),
        ("6252RS", (5, 16, 5)),
        ("DIN 625 T1 - 6205 - 25 x 52 x 15", (25, 52, 15)),
        ("NU 206 ECP:1", (30, 62, 16)),
        ("5x11x4.5 Bearing", (5, 11, 4.5)),
        ("10x6x2.5", (6, 10, 2.5)),
        ("7804K117_Stainless Steel Ball Bearing", None),
        ("bearingsInner", None),
        ("Al 6061 plate", None),
        ("Plate 608x200", None),
        ("Block 20x40x60", None),
        ("ISO 7040 nut", None),
        ("Shim 1.608", None),
        ("DIN628_AngBallBearing_12-28 - 8_Typ7001_001", (12, 28, 8)),
        ("snr_ucfl204_0 v1", (20, 47, 31)),
        ("UC205_16", (25, 52, 34.1)),
        ("UC205-16:1", (25.4, 52, 34.1)),
        ("Подшипник 7208 ГОСТ 27365-87_1", (40, 80, 19.75)),
        ("Tapered roller bearing 7208", (40, 80, 19.75)),
        ("Bearing_4205", (25, 52, 18)),
        ("Tapered Roller Bearing_GB_30206_GB_T 297-94", (30, 62, 17.25)),
        ("DIN 6334 nut", None),
        ("Part 4205", None),
        ("Plate 1641", None),
        ("Bracket 205", None),
        ("205K", None),
        ("Geometrical Set.2", None),
        ("Вал 205 ГОСТ 1050-88", None),
    ],
)
def test_bearings_in_part_names(tables, name, dimensions):
    bearing = bearing_in_name(name, tables)
    assert (bearing and size(bearing)) == dimensions


@given(
    st.sampled_from(ROWS),
    st.sampled_from(["", "SKF ", "ntn-", "Bearing "]),
    st.sampled_from(["-", " ", "/", ".", "–", " - "]),
    st.sampled_from(["ZZ", "2RS", "2Z", "LLU"]),
    st.sampled_from(["C2", "C3", "C4", "CM"]),
    st.sampled_from([str, str.lower]),
)
def test_dressing_a_designation_changes_neither_row_nor_meaning(row, maker, joint, seal, group, case):
    bearing = find_bearing(case(f"{maker}{row.designation}{joint}{seal}{joint}{group}"), load_tables())
    assert (bearing.catalogue_key, bearing.sealed, bearing.clearance) == (row.designation, True, group)
    assert bearing.unknown_suffixes == ()


@given(st.sampled_from(["", "6205", "NU 2", "25x52x"]), st.text(max_size=30) | st.text("0256CPRSZKx/-., ", max_size=20))
def test_any_text_gives_a_possible_bearing_or_an_input_error(start, text):
    named = bearing_in_name(start + text, load_tables())
    assert named is None or named.D_mm > named.d_mm > 0
    try:
        bearing = find_bearing(start + text, load_tables())
    except InputError:
        return
    assert bearing.D_mm > bearing.d_mm > 0


@pytest.mark.parametrize(("typed", "group"), [("6205 2RS C-3", "C3"), ("6205 C 4", "C4"), ("6205-C-2Z", None)])
def test_a_clearance_group_typed_in_two_parts(tables, typed, group):
    bearing = find_bearing(typed, tables)
    assert (bearing.clearance, bearing.unknown_suffixes) == (group, ())
