"""The seats of one gearbox shaft are found, and its mistakes caught, however it is drawn, lettered and exported."""

import pytest

import bfit_cad
from tests.adapters.dxf import gearboxes
from tests.adapters.dxf.gearboxes import BEARING_FORMS, CONVENTIONS, EXPORTS, PARTS, WAYS, Gearbox, with_wrong_case
from tests.adapters.dxf.scoring import faults, tally
from tests.adapters.dxf.support import across, new, outline
from tests.adapters.pdf.tracing import traced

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


@pytest.mark.parametrize("fit", ["", "f7"])
def test_a_cover_with_the_three_sizes_of_a_bearing_is_none(fit, tmp_path):
    document = new()
    space = document.modelspace()
    for sign in (1, -1):
        wall = [
            (x, sign * y) for x, y in ((0, 12.5), (0, 26), (15, 26), (15, 40), (21, 40), (21, 14), (15, 14), (15, 12.5))
        ]
        outline(space, *wall)
        space.add_hatch().paths.add_polyline_path(wall)
    space.add_line((15, -26), (15, 26))
    across(space, 7, 52, f"%%c<>{fit}")
    document.saveas(tmp_path / "cover.dxf")
    assert not tally(bfit_cad.review(tmp_path / "cover.dxf", bearings=["6205"]), seats=[])


def test_a_class_in_the_wrong_case_is_shown_with_its_limits(tmp_path):
    path, _ = Gearbox(bore="k7").saved_in(tmp_path)
    [fit] = bfit_cad.review(path).fits
    assert str(fit.housing.callout.text()) == "Ø80 k7 (+0.032/+0.002)"  # ISO 286-2, over 50 to 80 mm


def test_real_line_work_without_layers_or_ring_classes(shared, tmp_path):
    """The drawing marks its six seats with L0 and l0. Those are taken off, and the bores get a wrong case."""
    document = traced((shared / "cases" / "pdfs" / "kompas_bevel_reducer.pdf").read_bytes())
    seats, mistakes = [], []
    for text in document.modelspace().query("MTEXT"):
        plain = text.text.replace("L0/k6", "k6").replace("H7/l0", "k7")
        if plain != text.text:
            text.text = plain
            seats.append({text.dxf.handle})
        if plain.endswith("k7"):
            mistakes.append({text.dxf.handle})
    document.saveas(tmp_path / "traced.dxf")
    report = bfit_cad.review(tmp_path / "traced.dxf")
    assert [fit.bearing.designation for fit in report.fits] == ["30207"]
    assert tally(report, seats, mistakes) == {"found": 6, "caught": 2}
