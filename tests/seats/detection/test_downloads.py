"""Bought parts under the names that they carry in public models."""

import pytest

from tests.seats import downloads, parts
from tests.seats.parts import assembly_of, block, codes, ring, seats_of, tube


@pytest.mark.parametrize("download", downloads.BEARINGS, ids=lambda each: each.name)
def test_a_bearing_is_found_with_its_seats(download):
    d, D, _ = download.size
    (bearing,) = seats_of(downloads.mounted(download)).bearings
    assert (bearing.d_mm, bearing.D_mm, bearing.shaft_seat.part) == (d, D, "Shaft")
    assert (bearing.housing_seat and bearing.housing_seat.part) == ("Housing" if download.has_housing_seat else None)


@pytest.mark.parametrize("download", downloads.LOOKALIKES, ids=lambda each: each.name)
def test_a_lookalike_is_no_bearing(download):
    assert not seats_of(downloads.mounted(download)).bearings


def test_a_unit_says_that_its_outside_is_not_modelled():
    (unit,) = seats_of(assembly_of(KP08=downloads.sketched_unit(8, 22, 15))).bearings
    assert "not modelled" in unit.reason


def test_an_inch_unit_under_the_metric_name_is_called_misnamed():
    seats = seats_of(assembly_of(UCP205=downloads.recessed_unit(25.4, 52, 34.1), Shaft=tube(0, 25.4, -60, 60)))
    assert (seats.bearings[0].designation, codes(seats)) == (None, ["bearing-misnamed"])


@pytest.mark.parametrize(("name", "count"), [("Pillow_block_bearing", 1), ("Pillow_block", 0)])
def test_without_a_shaft_a_pillow_block_may_be_an_empty_housing(name, count):
    assert len(seats_of(assembly_of(**{name: downloads.recessed_unit(20, 47, 31)})).bearings) == count


def test_the_name_of_a_part_holds_for_each_of_its_like_rings():
    rings = [tube(11, 27, z, z + 7.5) for z in (0, 40)]
    assert len(seats_of(assembly_of(Bearings=rings, Shaft=tube(0, 11, -60, 60))).bearings) == 2


def test_loose_rings_with_shields_between_them_are_a_bearing():
    loose = dict(zip("ABCD", parts.rings_and_shields(8, 22, 11), strict=True))
    housing = block(40, 40, -9, 9).cut(ring(0, 22, 30))
    assert len(seats_of(assembly_of(Shaft=tube(0, 8, -60, 60), Housing=housing, **loose)).bearings) == 1


def test_an_empty_housing_that_is_called_a_bearing_keeps_its_seat():
    housing = block(60, 60, -8, -3).fuse(ring(0, 32, 16)).cut(ring(0, 22, 20)).clean()
    seats = seats_of(assembly_of(Flange_bearing=housing))
    assert not seats.bearings
    assert [each.diameter_mm for each in seats.candidates if each.side == "housing"] == [22]
