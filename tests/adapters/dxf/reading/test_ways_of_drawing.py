"""The seats of one gearbox shaft are found, and its mistakes caught, however it is drawn, lettered and exported."""

import pytest

import bfit_cad
from tests.adapters.dxf import gearboxes
from tests.adapters.dxf.gearboxes import BEARING_FORMS, CONVENTIONS, EXPORTS, PARTS, WAYS, Gearbox, with_wrong_case
from tests.adapters.dxf.scoring import faults, tally

NEED_A_NAME = {"drawn cup", "one solid", "unsectioned", "drawn oversize"}
TYPE_NOT_SHOWN = {"symbol slanted", "symbol two rows", "side by side"}


@pytest.mark.parametrize("way", BEARING_FORMS | EXPORTS | PARTS)
def test_a_class_in_the_wrong_case_fails_on_its_seat(way, tmp_path):
    traits, wrong_seat = with_wrong_case(WAYS[way])
    gearbox = Gearbox(**traits)
    path, seats = gearbox.saved_in(tmp_path)
    mistakes = [handles for name, handles in seats.items() if name.endswith(wrong_seat)]
    assert not faults(tally(bfit_cad.review(path, bearings=[gearbox.bearing]), list(seats.values()), mistakes))


@pytest.mark.parametrize("way", CONVENTIONS | PARTS)
def test_right_callouts_are_read_and_raise_no_alarm(way, tmp_path):
    gearbox = Gearbox(**WAYS[way])
    path, seats = gearbox.saved_in(tmp_path)
    report = bfit_cad.review(path, bearings=[gearbox.bearing])
    assert not faults(tally(report, list(seats.values())))
    [fit] = report.fits
    written = {seat.class_ for seat in fit.seats if seat.given}
    journal = "m6" if way == "cyrillic italics" else "k6"
    assert written == {"shaft": {journal}, "assembly": {journal, "H7"}}.get(gearbox.part, {"H7"})


@pytest.mark.parametrize("way", [*BEARING_FORMS, "balls as ellipse", "balls as spline", "balls as polyline"])
def test_the_section_alone_gives_the_bearing(way, tmp_path):
    gearbox = Gearbox(**WAYS[way])
    bearings = [fit.bearing for fit in bfit_cad.review(gearbox.saved_in(tmp_path)[0]).fits]
    if way in NEED_A_NAME:  # nothing tells it from a spacer
        assert bearings == []
    elif way in TYPE_NOT_SHOWN:
        assert [(each.d_mm, each.D_mm, each.B_mm) for each in bearings] == [gearboxes.SIZES[gearbox.bearing]]
    else:
        assert [each.designation for each in bearings] == [gearbox.bearing]


@pytest.mark.parametrize("way", gearboxes.PARTS_LISTS)
def test_the_parts_list_names_the_bearing(way, tmp_path):
    gearbox = gearboxes.listed(way)
    report = bfit_cad.review(gearbox.saved_in(tmp_path)[0])
    assert [fit.bearing.catalogue_key for fit in report.fits] == [gearbox.bearing]


def test_a_library_name_that_is_not_understood_is_reported(tmp_path):
    gearbox = Gearbox(part="shaft", rows=[("3", "ISO 15 RBB - 0240 - 10,SI,NC,10_68", "", "2")])
    report = bfit_cad.review(gearbox.saved_in(tmp_path)[0])
    assert "listed-bearing-unknown" in [finding.code for finding in report.findings]


def test_a_class_in_the_wrong_case_is_shown_with_its_limits(tmp_path):
    path, _ = Gearbox(bore="k7").saved_in(tmp_path)
    [fit] = bfit_cad.review(path).fits
    assert str(fit.housing.callout.text()) == "Ø80 k7 (+0.032/+0.002)"  # ISO 286-2, over 50 to 80 mm
