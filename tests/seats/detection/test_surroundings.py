"""The parts of the machine round a bearing must not be taken for its rings."""

import pytest

import bfit_cad
from tests.seats import industry, parts, vendors
from tests.seats.industry import Built, at, pin, shaft
from tests.seats.parts import around, assembly_of, codes, ring, seats_of, tube


def bearing_between_two_round_halves():
    half = tube(10, 40, -8, 0).cut(tube(0, 22, -3.5, 1), tube(0, 19, -5, 1))
    placed = {"A": half, "B": at(0, half, True), "608": parts.balls(8, 22, 7), "Axle": shaft((8, -20, 20))}
    return placed, [Built(0, 22, 7, 8, 22)]


def thrust_bearing_on_a_hollow_shaft():
    body = tube(22, 50, -12, 12).cut(tube(0, 35, -5, 13))
    placed = {"Body": body, "51104": at(0, parts.thrust(20, 35, 10), True), "Spindle": tube(12, 20, -15, 30)}
    return placed, [Built(0, 35, 10, 20, 35)]


def cycloidal_drive():
    placed = {"Casing": tube(77, 90, -10, 10), "Pins": around(pin(5, 36, -8, 8), 16), "Disc": parts.gear(32, 66, 7)}
    return {**placed, "Bearing": ring(20, 32, 7), "Cam": shaft((20, -4, 4))}, [Built(0, 32, 7, 20, 32)]


def drawn_cup_on_a_hollow_pin():
    cup = vendors.separate(vendors.drawn_cup, 20, 26, 16)
    return {"Gear": parts.gear(26, 60, 16), "HK2016": cup, "Pin": tube(10, 20, -11, 11)}, [Built(0, 26, 16, 20, 26)]


def wheel_on_loose_needles():
    needles = vendors.drawn_cup(20, 26, 16).rollers
    return {"Planet": ring(24, 50, 16), "Needles": needles, "Pin": shaft((20, -15, 15))}, []


@pytest.mark.parametrize(
    "make",
    [
        bearing_between_two_round_halves,
        thrust_bearing_on_a_hollow_shaft,
        cycloidal_drive,
        drawn_cup_on_a_hollow_pin,
        wheel_on_loose_needles,
    ],
)
def test_only_the_bearing_is_found_even_without_names(make):
    placed, built = make()
    assert industry.scores(seats_of(industry.assembly(placed, named=False)).bearings, built) == (1, 1)


@pytest.mark.parametrize(("name", "sure", "doubtful"), [("Part", [12], [8]), ("16005", [12, 8], [])])
def test_a_bare_ring_beside_a_detailed_bearing_may_be_its_seal(name, sure, doubtful):
    others = {"Housing": tube(47, 70, -10, 25), "Shaft": shaft((25, -25, 35)), "Item": parts.balls(25, 47, 12)}
    seats = seats_of(assembly_of(**others, **{name: at(14, ring(25, 47, 8))}))
    assert ([each.B_mm for each in seats.bearings], [each.B_mm for each in seats.doubtful]) == (sure, doubtful)


@pytest.mark.parametrize(
    ("name", "found"), [("1601-0014-0006 bearing", []), ("626-40471", []), ("1601 bearing", ["bearing-misnamed"])]
)
def test_a_part_number_claims_no_designation(name, found):
    assert codes(seats_of(assembly_of(**{name: parts.balls(6, 14, 5)}))) == found


def test_the_pockets_of_a_pressed_cage_are_no_second_row():
    rings, balls = parts.raceways(25, 52, 15), around(at(0, industry.sphere(8).translate((19.25, 0, 0))), 8)
    pocket = (
        industry.sphere(8.6).cut(industry.sphere(8.1)).intersect(parts.block(3, 20, -9, 9)).translate((19.25, 0, 0))
    )
    (bearing,) = seats_of(assembly_of(Item=[*rings, *balls, *around(pocket, 8)])).bearings
    assert (bearing.type, bearing.size_matches[0]) == ("deep_groove_ball", "6205")


@pytest.mark.parametrize("with_sleeve", [True, False])
def test_a_bearing_with_a_tapered_bore_is_fitted_on_the_shaft_under_its_sleeve(tmp_path, with_sleeve):
    inner, outer = vendors.rings_only(vendors.spherical, 50, 90, 23)
    taper = parts.turned((0, -11.5), (50, -11.5), (50 + 23 / 12, 11.5), (0, 11.5))
    sleeve = {"H310": taper.fuse(tube(0, 50, -25, -11.5)).cut(ring(0, 45, 60))} if with_sleeve else {}
    others = {"Shaft": shaft((45, -60, 60)), "Housing": industry.wall(90, -15, 15), **sleeve}
    path = tmp_path / "plummer.step"
    path.write_bytes(parts.step_of(assembly_of(**{"22210 EK": [inner.cut(taper), outer]}, **others)))
    assert codes(bfit_cad.find_seats(path)) == []
    callouts = [each.callout for each in bfit_cad.review(path).features]
    assert sorted((each.size_mm, each.class_) for each in callouts) == [(45, "h9"), (90, "H7")]
