"""Views against the dimensions that the parts were built with."""

import math
from itertools import pairwise

import cadquery as cq
import pytest

from bfit_cad.adapters.step.model import open_model
from bfit_cad.adapters.step.views import hidden_lines, projection
from bfit_cad.adapters.step.views.lines import closed_loops, tidy
from bfit_cad.adapters.step.views.parts import part_views
from bfit_cad.seats.detection.recognise import recognise
from bfit_cad.standards.tables import load_tables
from tests.adapters.step import view_parts as parts
from tests.adapters.step.view_parts import Part, block, rod, seat, views_of


def size_of(lines):
    xs, ys = zip(*(point for line in lines for point in line), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def cut_area(view):
    def area(loop):
        return abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(loop))) / 2

    faces = [sorted(map(area, face)) for face in view.cut_faces]
    return sum(areas[-1] - sum(areas[:-1]) for areas in faces)


def levels(view):
    return sorted({round(line[0][1], 3) for line in view.outlines if len({y for _, y in line}) == 1})


@pytest.mark.parametrize("build", [parts.keyed_shaft, parts.tilted_shaft])
def test_a_solid_shaft_lies_horizontal_with_its_keyway_to_the_viewer(build):
    (view,) = views_of(build)
    assert not view.cut_faces and not view.simplified
    assert size_of(view.outlines) == pytest.approx((140, 32), abs=1e-3)
    assert levels(view) == [-16, -12.5, -10, -5, 5, 10, 12.5, 16]
    keyway = [line for line in view.outlines if all(abs(y) <= 5.001 for _, y in line)]
    assert size_of(keyway) == pytest.approx((30, 10), abs=0.02)
    first, second = sorted(view.seats, key=lambda placed: placed.x_from)
    assert second.x_to - first.x_from == pytest.approx(99, abs=1e-3)


def test_a_hollow_shaft_is_cut():
    (view,) = views_of(parts.hollow_shaft)
    assert cut_area(view) == pytest.approx((40 - 24) * 36 + (48 - 24) * 80)
    assert levels(view) == [-24, -20, -12, 12, 20, 24]


def test_a_housing_is_cut_through_its_foot_which_is_at_the_bottom():
    (view,) = views_of(parts.pillow_block)
    assert levels(view) == [-50, -30, -26, -22, 22, 26, 36]
    assert cut_area(view) == pytest.approx(66 * 24 + 40 * 20 - 52 * 17 - 44 * 7)


def test_the_edges_behind_the_cut_show():
    (view,) = views_of(parts.pillow_block)
    shoulder = view.seats[0].x_to
    assert ((shoulder, -26), (shoulder, 26)) in view.outlines


def test_half_a_split_housing_is_seen_on_its_joint_face():
    (view,) = views_of(parts.split_half)
    assert view.on_joint and not view.cut_faces
    assert size_of(view.outlines) == pytest.approx((30, 180), abs=1e-3)
    assert [abs(placed.axis_y) for placed in view.seats] == [0, 80]
    assert {-26, -22, 22, 26} <= set(levels(view))  # from behind, the bores would be hidden


def views_with_features(shape, seats, tmp_path):
    cq.exporters.export(cq.Workplane(obj=shape), str(tmp_path / "part.step"))
    return part_views(open_model(tmp_path / "part.step"), seats)


def turned_thread(crest, root, start):
    """The profile of six turns of pitch 2, as points of x and radius."""
    return [(start + step, (root if step % 2 else crest) / 2) for step in range(13)]


def revolved(*points):
    return cq.Workplane().polyline(points).close().revolve(360, (0, 0, 0), (1, 0, 0)).val()


def test_an_outside_thread_is_drawn_by_its_crests(tmp_path):
    shaft = revolved((0, 0), (0, 12.5), (20, 12.5), *turned_thread(30, 27.6, 20), (32, 20), (50, 20), (50, 0))
    (view,) = views_with_features(shaft, [seat("shaft", 25, 0, 20)], tmp_path)
    assert [(each.thread.crest_mm, each.thread.root_mm, each.x_to - each.x_from) for each in view.threads] == [
        (30, 27.6, 12)
    ]
    assert levels(view) == [-20, -15, -12.5, 12.5, 15, 20] and len(view.outlines) == 10


def test_an_inside_thread_is_hatched_up_to_its_crests(tmp_path):
    nut = revolved((0, 40), (0, 26), (20, 26), *turned_thread(56, 58.4, 20), (32, 40))
    (view,) = views_with_features(nut, [seat("housing", 52, 0, 20)], tmp_path)
    assert cut_area(view) == pytest.approx((80 - 52) * 20 + (80 - 56) * 12)
    assert levels(view) == [-40, -28, -26, 26, 28, 40] and len(view.outlines) == 9


def test_a_keyway_faces_the_viewer_though_a_flat_is_larger(tmp_path):
    keyway = cq.Workplane(origin=(30, 0, 9)).slot2D(30, 8).extrude(10).rotate((0, 0, 0), (1, 0, 0), 40).val()
    shaft = parts.steps((25, 80), (40, 100)).cut(keyway, block((80, 180), (-20, 20), (15, 20)))
    (view,) = views_with_features(shaft, [seat("shaft", 25, 60, 80)], tmp_path)
    assert {-4, 4} <= set(levels(view))


def test_the_helical_threads_of_a_real_shaft(shared):
    model = open_model(shared / "cases" / "models" / "shaft_shredder_pro.step")
    (view,) = part_views(model, recognise(model.geometry, load_tables()).candidates[:2])
    assert [placed.thread.pitch_mm for placed in view.threads] == [1.5, 1.5]
    for placed in view.threads:
        assert not [
            line for line in view.outlines if any(placed.x_from + 0.01 < x < placed.x_to - 0.01 for x, _ in line)
        ]


def test_bores_in_one_plane_share_a_view():
    pair, single = views_of(parts.big_plate)
    assert abs(pair.seats[0].axis_y - pair.seats[1].axis_y) == pytest.approx(450)
    assert len(single.seats) == 1


def test_a_bore_at_right_angles_gets_a_view_of_its_own():
    diameters = [[placed.seat.diameter_mm for placed in view.seats] for view in views_of(parts.bevel_housing)]
    assert diameters == [[52, 52], [47]]


def test_a_rounded_hexagon_is_shown_across_its_corners():
    (view,) = views_of(parts.hexagon_shaft)
    assert size_of(view.outlines) == pytest.approx((100, 20), abs=1e-3)
    assert view.seats[0].sides == (1, -1) and not view.simplified


def test_a_shaft_seat_that_cannot_be_seen_from_outside_is_cut():
    (view,) = views_of(parts.hidden_stub)
    assert cut_area(view) == pytest.approx(90 * 30 - 70 * 20 + 20 * 14)


def test_a_face_of_the_part_that_lies_in_the_cut_is_not_hatched():
    lug = block((20, 50), (0, 40), (-10, 10)).cut(rod(52, 0, 50))
    other = block((20, 50), (-40, 0), (30, 36)).fuse(block((20, 50), (0, 40), (-36, -30)))
    for extra in (lug, other):
        body = rod(72, 0, 20).cut(rod(52, 0, 20)).fuse(extra.translate((-1, 0, 0))).clean()
        (view,) = Part(body, [seat("housing", 52, 0, 19)]).views()
        assert cut_area(view) < 20 * 20 + (30 * 6 if extra is other else 30 * 14) + 1e-6


def test_a_seat_whose_axis_points_backwards_says_so():
    (view,) = Part(rod(25, 0, 40), [seat("shaft", 25, 0, 40, local_axis=(-1, 0, 0))]).views()
    assert view.seats[0].reversed


def test_an_open_surface_model_gets_a_simplified_view():
    (view,) = views_of(parts.open_shell)
    assert view.simplified and view.seats[0].sides == (1, -1)
    assert cut_area(view) == pytest.approx(36 * 24 - 26 * 17 - 22 * 7)  # the upper wall still closes


def test_a_seat_is_drawn_even_if_the_kernel_gives_up(monkeypatch):
    def failing(*_):
        return cq.Vector(0, 0, 0).toDir()

    for name in ("_half", "_slice", "traced_edges"):
        monkeypatch.setattr(projection, name, failing)
    (view,) = parts.pillow_block().views()
    assert view.simplified and levels(view) == [-26, 26]


def test_hidden_lines_found_on_a_mesh_agree_with_the_exact_ones(monkeypatch):
    monkeypatch.setattr(hidden_lines, "_MOST_EXACT_EFFORT", 0)
    (meshed,) = parts.keyed_shaft().views()
    monkeypatch.undo()
    (exact,) = views_of(parts.keyed_shaft)

    def length(view):
        return sum(math.dist(*step) for line in view.outlines for step in pairwise(line))

    assert not meshed.cut_faces and levels(meshed) == levels(exact)
    assert length(meshed) == pytest.approx(length(exact), rel=0.05)


@pytest.mark.parametrize("seam_deg", [11, 47])
def test_a_large_shaft_keeps_its_true_diameters_on_a_mesh_wherever_its_seam_is(monkeypatch, seam_deg):
    monkeypatch.setattr(hidden_lines, "_MOST_EXACT_EFFORT", 0)
    shaft = parts.steps((100, 60), (130, 900)).rotate((0, 0, 0), (1, 0, 0), seam_deg)
    (view,) = Part(shaft, [seat("shaft", 100, 0, 60)]).views()
    assert not view.cut_faces and levels(view) == [-65, -50, 50, 65]


def radii(lines, centre=(0, 0)):
    """The radii of the lines that are circles about that centre."""
    distances = [{round(math.dist(point, centre), 2) for point in line} for line in lines if len(line) > 2]
    return sorted({found.pop() for found in distances if len(found) == 1})


@pytest.mark.parametrize("opens_left", [True, False])
def test_a_short_part_is_also_seen_from_the_end_at_which_its_seat_is_open(opens_left):
    start, end, shoulder = (0, 17, 17) if opens_left else (7, 24, 7)
    # The pocket in the open face lies above the axis, and behind the plane of the section.
    pocket = rod(6, start - 1, start + 3, y=20, z=30) if opens_left else rod(6, end - 3, end + 1, y=20, z=30)
    disc = rod(90, 0, 24).cut(rod(52, start, end), rod(44, 0, 24), pocket)
    (view,) = Part(disc, [seat("housing", 52, start, end, shoulders=[(shoulder, 44)])]).views()
    assert view.end_view.from_left == opens_left and radii(view.end_view.outlines) == [22, 26, 45]
    # Seen from the left, what lies behind the section is on the left; and the other way round from the right.
    assert radii(view.end_view.outlines, (-20 if opens_left else 20, 30)) == [3]


def test_a_long_part_has_no_end_view():
    assert views_of(parts.keyed_shaft)[0].end_view is None


def test_doubled_and_split_lines_are_joined():
    lines = [((0, 0), (2, 0)), ((3, 0), (1, 0)), ((5, 0), (6, 0)), ((0, 0), (1, 1)), ((1, 1), (0, 0))]
    assert tidy(lines) == (((0, 0), (3, 0)), ((5, 0), (6, 0)), ((1, 1), (0, 0)))


def test_the_chords_of_a_mesh_are_joined_into_a_curve_but_not_round_a_corner():
    chords = [((0, 0), (1, 1)), ((2, 2.2), (1, 1)), ((2, 2.2), (3, 3.6)), ((3, 3.6), (4, 1))]
    assert sorted(map(len, tidy(chords))) == [2, 4]


def test_only_chains_that_close_become_loops():
    (loop,) = closed_loops([((0, 0), (4, 0)), ((0, 3), (4, 0)), ((0, 0), (0, 3.01)), ((9, 9), (8, 8))])
    assert len(loop) == 4 and loop[0] == loop[-1]
