"""Tapped holes and studs round a bearing seat, from a STEP file to the sheet."""

import math

import cadquery as cq
import pytest

from bfit_cad.adapters.step.model import open_model
from bfit_cad.adapters.step.packed_solids import pack, views_of_packed
from tests.adapters.dxf.sheet.making import sheet_of
from tests.adapters.dxf.sheet.reading import clashes, read, texts
from tests.adapters.step.view_parts import rod, seat


def grooved(major, minor, pitch, turns):
    """A thread as a row of grooves, along x from the origin."""
    profile = [(step * pitch / 2, (major if step % 2 else minor) / 2) for step in range(2 * turns + 1)]
    outline = cq.Workplane().polyline([(0, 0), *profile, (turns * pitch, 0)]).close()
    return outline.revolve(360, (0, 0, 0), (1, 0, 0)).val()


def helical(major, minor, pitch, turns):
    """The drill and the tap that cut a true thread along x."""
    helix = cq.Workplane(obj=cq.Wire.makeHelix(pitch, pitch * turns, minor / 2))
    inner, outer = minor / 2 - 0.1, major / 2
    tooth = [(inner, -0.42 * pitch), (outer, -0.06 * pitch), (outer, 0.06 * pitch), (inner, 0.42 * pitch)]
    tap = cq.Workplane("XZ").polyline(tooth).close().sweep(helix, isFrenet=True).val()
    drill = cq.Solid.makeCylinder(minor / 2, pitch * (turns + 2), (0, 0, -pitch))
    return [tool.rotate((0, 0, 0), (0, 1, 0), 90) for tool in (drill, tap)]


def flange():
    return rod(110, 0, 24).cut(rod(52, 0, 17), rod(44, 0, 24))


def view_of(shape, tmp_path):
    """The section is in the plane y = 0, with z upward, and shows the half with the greater y."""
    cq.exporters.export(cq.Workplane(obj=shape), str(tmp_path / "part.step"))
    bore = seat("housing", 52, 0, 17, shoulders=[(17, 44)])
    (view,) = views_of_packed(pack(open_model(tmp_path / "part.step"), [bore]))
    return view


def slanting(view):
    return [line for line in view.outlines if len({x for x, _ in line}) > 1 and len({y for _, y in line}) > 1]


def heights(view):
    return {line[0][1] for line in view.outlines if len({y for _, y in line}) == 1}


def test_a_helical_bolt_hole_is_drawn_by_its_crests_from_the_side_and_end_on(tmp_path):
    drill, tap = (tool.translate((-2, 0, 33)) for tool in helical(8, 6.6, 1.25, 12))
    tapped = flange().cut(drill).cut(tap)
    assert "BSPLINE" in {face.geomType() for face in tapped.Faces()}  # the kernel often fails to cut a helix
    view = view_of(tapped, tmp_path)
    (placed,) = view.threads
    assert placed.thread[:4] == ("housing", pytest.approx(8, abs=0.02), pytest.approx(6.6, abs=0.02), 1.25)
    assert slanting(view) == [] and {29.7, 36.3} <= heights(view)
    (end_on,) = view.end_view.threads
    near = [line for line in view.end_view.outlines if math.dist(line[0], (0, 33)) < 6]
    assert end_on.centre == (0, 33) and {round(math.dist(at, (0, 33)), 1) for line in near for at in line} == {3.3}


@pytest.mark.parametrize("angle_deg", [90, 65])
def test_a_thread_across_the_axis_is_drawn_along_its_own(angle_deg, tmp_path):
    body = cq.Solid.makeBox(60, 110, 110, (0, -55, -55)).cut(rod(52, 0, 17), rod(44, 0, 60))
    hole = grooved(8, 6.5, 1.25, 18).rotate((0, 0, 0), (0, 1, 0), -angle_deg).translate((30, 0, 37))
    view = view_of(body.cut(hole), tmp_path)
    (placed,) = view.threads
    assert placed.direction.real == pytest.approx(math.cos(math.radians(angle_deg)), abs=1e-5)
    assert len(slanting(view)) <= 10  # crests and ends, where there were 70 flanks


def test_a_stud_behind_the_section_is_drawn_by_convention_and_a_hole_there_is_not_drawn(tmp_path):
    thread = grooved(10, 8.2, 1.5, 10)
    view = view_of(flange().cut(thread.translate((0, 40, 0))).fuse(thread.translate((24, 30, 30))), tmp_path)
    assert [(placed.thread.side, abs(placed.axis_y)) for placed in view.threads] == [("shaft", 30)]
    assert slanting(view) == []
    assert [placed.thread.side for placed in view.end_view.threads] == ["housing"]  # the stud is on the far side


def test_a_thread_that_is_cut_off_centre_shows_the_width_of_that_cut(tmp_path):
    view = view_of(flange().cut(grooved(10, 8.2, 1.5, 10).translate((0, 0.9, 40))), tmp_path)
    assert slanting(view) == [] and {36, 44} <= heights(view)  # 4.1² = 4² + 0.9²


def test_the_sheet_names_each_size_of_thread_once(tmp_path):
    holes = [grooved(10, 8.2, 1.5, 10).translate((0, 0, z)) for z in (40, -40)]
    document = read(sheet_of([view_of(flange().cut(*holes), tmp_path)]).dxf)
    assert [text for text in texts(document) if "Thread" in text] == ["Thread Ø10, pitch 1.5, as modelled"]
    assert len(document.modelspace().query("*[layer=='THIN']")) == 6  # two roots and an arc for each
    assert clashes(document) == []
