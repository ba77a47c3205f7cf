"""The arrangement pictures of whole designs."""

import re
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import cadquery as cq
import pytest
from OCP.Standard import Standard_Failure

from bfit_cad.adapters.step.sections.solid_cut import SolidCutter
from bfit_cad.findings.finding import Finding
from bfit_cad.geometry.plane import Box
from bfit_cad.reports.arrangement.drawing import draw_arrangement
from bfit_cad.reports.arrangement.view import MAX_ON_SHEET
from bfit_cad.reports.sheet_locale import load_locale
from bfit_cad.workflows.evaluation.design_files import read_files
from bfit_cad.workflows.evaluation.evaluate import evaluate_job
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.output.arrangements import ModelSections, arrangement_pictures, sheet_arrangements
from tests.seats import parts
from tests.seats.gearboxes import shaft_line
from tests.seats.parts import assembly_of, block, model_of, ring, tube, turned

SVG = "{http://www.w3.org/2000/svg}"


def design_of(thing, purpose="annotate", **job):
    job = Job(title="Test", **job)
    return evaluate_job(job, read_files(job, cad=model_of(thing)), purpose)


@cache
def gearbox():
    line, _ = shaft_line(parts.balls(25, 52, 15), (25, 52, 15), "6205")
    return design_of(line)


def pictures(design, findings=None, **options):
    findings = design.all_findings() if findings is None else findings
    return arrangement_pictures(design, ModelSections(design.model.cad), findings, **options)


def groups(picture, name):
    return [each for each in ElementTree.fromstring(picture.svg).iter(f"{SVG}g") if each.get("class") == name]


def words(picture):
    return [each.text for each in ElementTree.fromstring(picture.svg).iter(f"{SVG}text")]


def stepped_shaft(length=100):
    return turned((0, 0), (25, 0), (25, 20), (31, 20), (31, length - 20), (25, length - 20), (25, length), (0, length))


def two_bearings(length=100):
    at = {"6205_a": 12.5, "6205_b": length - 12.5}
    bearings = {name: ring(25, 52, 15).translate((0, 0, z)) for name, z in at.items()}
    return assembly_of(Shaft=stepped_shaft(length), Tube=tube(52, 70, 0, length), **bearings)


def eccentric_drive():
    """A cam in a bearing, which lies inside a larger bearing on the main axis."""
    off = (0, 2, 0)
    shaft = tube(0, 12, -30, 30).fuse(tube(0, 20, -3.5, 3.5).translate(off)).clean()
    nested = {
        "61804": ring(20, 32, 7).translate(off),
        "61813": ring(65, 85, 10),
        "6001": ring(12, 28, 8).translate((0, 0, 20)),
    }
    around = {"Disc": tube(32, 50, -3.5, 3.5).translate(off), "Hub": tube(58, 65, -5, 5), "Case": tube(85, 100, -5, 5)}
    return assembly_of(Cam=shaft, **nested, **around)


def test_a_shaft_is_shown_among_its_neighbours():
    design = gearbox()
    (arrangement,) = sheet_arrangements(design, design.all_findings())
    kinds = {part.name: part.kind for part in arrangement.section.parts}
    assert kinds.pop("Shaft") == "shaft"
    assert {"Gear", "Spacer", "Bearing cover", "Seal cover", "Washer"} <= set(kinds)
    assert set(kinds.values()) == {"hatched"}
    assert arrangement.part == "Shaft"


@pytest.mark.parametrize("build", [parts.balls, parts.fused_balls, parts.cylindrical, parts.double_row])
def test_rolling_elements_are_turned_into_the_plane_on_both_sides(build):
    solids = [solid.rotate((0, 0, 0), (0, 0, 1), 17) for solid in build(25, 52, 15)]
    design = design_of(assembly_of(Shaft=tube(0, 25, -30, 30), Tube=tube(52, 70, -9, 9), Bearing_6205=solids))
    (bearing,) = sheet_arrangements(design, [])[0].section.bearings
    (elements,) = [part for part in bearing.parts if part.kind == "rolling_element"]
    heights = sorted(Box.around_pairs(loop).centre.imag for loop in elements.loops)
    rows = 2 if build is parts.double_row else 1
    assert heights == pytest.approx([-19.25] * rows + [19.25] * rows, abs=0.1)  # the pitch radius, (25 + 52) / 4


def test_touching_parts_are_hatched_differently_and_the_shaft_not_at_all():
    (picture,) = pictures(gearbox())
    hatches = {}
    for group in ElementTree.fromstring(picture.svg).iter(f"{SVG}g"):
        paths = [path.get("d") for path in group.findall(f"{SVG}path") if path.get("stroke") == "#444"]
        if group.get("data-part") == "shaft":
            assert not paths
        elif group.get("data-part") and paths:
            lines = [tuple(map(float, line)) for line in re.findall(r"M(\S+) (\S+?)L(\S+) ([^M]+)", paths[0])]
            x0, y0, x1, y1 = max(lines, key=lambda line: line[2] - line[0])
            slope = round((y1 - y0) / (x1 - x0))
            offsets = sorted({round(y - slope * x, 2) for x, y, _, _ in lines})
            pitch = min(b - a for a, b in combinations(offsets, 2) if b - a > 0.1)
            hatches[group.find(f"{SVG}title").text] = slope, round(pitch, 1)
    casing = hatches.get("Top") or hatches["Base"]
    assert casing not in (hatches["Bearing cover"], hatches["Seal cover"])
    assert hatches["Seal"] != hatches["Seal cover"]
    assert hatches["Washer"] != hatches["Locknut"]


def test_each_bearing_has_its_tag_its_verdict_in_words_and_its_callouts():
    design = gearbox()
    first, second = design.positions
    findings = [
        Finding(code="creep", verdict="fail", message="m", subject=first.name),
        Finding(code="creep", verdict="fail", message="m", subject=second.name, waived="Proven"),
    ]
    (picture,) = pictures(design, findings)
    assert {(each.get("data-tag"), each.get("data-verdict")) for each in groups(picture, "bearing")} == {
        (first.tag, "fail"),
        (second.tag, "pass"),
    }
    shown = words(picture)
    assert {"FAIL", "PASS", "B1", "B2", "Ø52 H7", "+0.030", f"Ø25 {first.fit.shaft.class_}"} <= set(shown)


def test_a_review_does_not_pass_off_its_own_class_as_the_designs():
    design = design_of(two_bearings(), "review", defaults={"shaft_class": "k5"})
    (arrangement,) = sheet_arrangements(design, [])
    assert [(each["shaft"].remark, each["housing"].remark) for *_, each in arrangement.marks] == [
        (None, "proposed")
    ] * 2


def test_a_named_bearing_stands_against_the_shoulder_of_a_lone_shaft():
    entries = [{"designation": "6205", "at_mm": (0, 0, z)} for z in (10, 90)]
    design = design_of(stepped_shaft(), bearing=entries)
    (arrangement,) = sheet_arrangements(design, [])
    assert [each.envelope.axis.origin[2] for each in arrangement.section.bearings] == pytest.approx([12.5, 87.5])
    assert words(pictures(design)[0]).count("no seat in the model") == 2


def test_half_a_housing_is_cut_where_it_has_material():
    for side in (1, -1):
        half = block(120, 40, -10, 10, (0, side * 20)).cut(tube(0, 52, -20, 20))
        design = design_of(half, bearing=[{"designation": "6205"}])
        (part,) = sheet_arrangements(design, [])[0].section.parts
        assert len(part.loops) == 2


def test_a_long_shaft_is_broken_between_its_bearings():
    for length, pieces in ((100, 1), (900, 2)):
        (arrangement,) = sheet_arrangements(design_of(two_bearings(length)), [])
        assert len(arrangement.section.windows) == pieces


def test_an_eccentric_is_cut_through_its_throw_with_leaders_that_do_not_cross():
    design = design_of(eccentric_drive())
    (arrangement,) = sheet_arrangements(design, [])
    heights = {each.envelope.d_mm: each.centre.imag for each in arrangement.section.bearings}
    assert abs(heights[20] - heights[65]) == pytest.approx(2)

    paths = ElementTree.fromstring(pictures(design)[0].svg).iter(f"{SVG}path")
    leaders = [re.findall(r"[ML](\S+) ([^L]+)", path.get("d")) for path in paths if path.get("class") == "leader"]
    assert len(leaders) == 6
    routes = [[(float(x), float(y)) for x, y in leader] for leader in leaders]
    for first, second in combinations(routes, 2):
        if first[-1][1] == second[-1][1]:  # of one row: they keep their order, and stay apart, all the way
            gaps = [a[0] - b[0] for a, b in zip(first, second, strict=True)]
            assert min(gaps) > 1 or max(gaps) < -1


def conveyor(count):
    line = cq.Assembly(name="Conveyor")
    roller = two_bearings()
    for number in range(count):
        line.add(roller, name=f"Roller {number}", loc=cq.Location((100 * number, 0, 0)))
    return line


def test_like_shafts_share_a_picture_unless_they_fare_differently():
    design = design_of(conveyor(4))
    passes = [Finding(code="creep", verdict="pass", message="m", subject=each.name) for each in design.positions]
    (alike,) = sheet_arrangements(design, passes)
    assert (alike.repeats, len(alike.names)) == (4, 8)
    assert "4 alike" in draw_arrangement(alike, {}, load_locale(None, False)).title

    failure = Finding(code="creep", verdict="fail", message="m", subject=design.positions[-1].name)
    assert sorted(each.repeats for each in sheet_arrangements(design, [*passes, failure])) == [1, 3]
    assert len(pictures(design, clickable=True)) == 4


def test_of_many_shafts_the_failing_one_is_shown():
    count = MAX_ON_SHEET + 2
    line = cq.Assembly(name="Machine")
    for number in range(count):
        line.add(two_bearings(100 + number), name=f"Unit {number}", loc=cq.Location((100 * number, 0, 0)))
    design = design_of(line)
    last = max(design.positions, key=lambda position: int(position.tag[1:]))
    shown = sheet_arrangements(design, [Finding(code="creep", verdict="fail", message="m", subject=last.name)])
    assert len(shown) == MAX_ON_SHEET
    assert last.name in shown[0].names


def test_what_can_be_clicked_says_what_it_is():
    (picture,) = pictures(gearbox(), clickable=True)
    stops = [each for each in groups(picture, "seat") if each.get("tabindex") == "0"]
    assert {(each.get("data-bearing"), each.get("data-side")) for each in stops} == {
        (position.name, side) for position in gearbox().positions for side in ("shaft", "housing")
    }
    assert "tabindex" not in pictures(gearbox())[0].svg

    bare = design_of(stepped_shaft())
    (picture,) = pictures(bare, clickable=True)
    numbers = {int(each.get("data-candidate")) for each in groups(picture, "candidate")}
    assert numbers == set(range(len(bare.model.seats.candidates))) != set()
    assert pictures(bare) == []


def test_users_text_stays_text():
    name = '<script>"&\x01'
    entries = [{"name": name, "designation": "6205", "at_mm": (0, 0, 10)}]
    design = design_of(cq.Assembly(stepped_shaft(), name="<b>&Shaft"), bearing=entries)
    (picture,) = pictures(design, clickable=True)
    tags = {each.tag.removeprefix(SVG) for each in ElementTree.fromstring(picture.svg).iter()}
    assert tags <= {"svg", "g", "path", "text", "title", "circle"}
    assert groups(picture, "bearing")[0].get("data-bearing").startswith('<script>"&')


def test_a_solid_that_cannot_be_cut_is_named_under_the_picture(monkeypatch):
    design = gearbox()
    damaged, cut = design.positions[0].seats["housing"].body, SolidCutter._cut

    def cut_or_fail(cutter, solid, plane):
        if solid.body == damaged:
            raise Standard_Failure
        return cut(cutter, solid, plane)

    assert not [text for text in words(pictures(design)[0]) if "Not shown" in text]
    monkeypatch.setattr(SolidCutter, "_cut", cut_or_fail)
    assert f"Not shown, as cutting failed: {damaged}" in words(pictures(design)[0])
