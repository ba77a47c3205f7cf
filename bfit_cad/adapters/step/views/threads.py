"""Drawing modelled threads from the side by convention (ISO 6410): a thick line along the crests, and no turns."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from bfit_cad.adapters.step.views.projection import RawPicture, ViewFrame
from bfit_cad.geometry.clipping import clipped_line
from bfit_cad.geometry.plane import Box, Point, Polyline
from bfit_cad.seats.measurement.axis_features import AxisFeatures
from bfit_cad.seats.view import ThreadInView

# All of these figures are our own.
_IN_PLANE_MM = 0.05
PARALLEL_COSINE = 0.9999
SLACK_MM = 0.05
"""A helix is traced this far off its radius at most."""
_STRAIGHT_MM = 0.002
_RUN_OUT_TURNS = 1.5
"""How far beyond its last whole turn a thread may still show."""
_FEWEST_TURNS_SEEN = 3
_PLACES = 4
_BEYOND_ANY_VIEW_MM = 1e6


def by_convention(
    picture: RawPicture, features: Sequence[AxisFeatures], frame: ViewFrame
) -> tuple[RawPicture, list[ThreadInView]]:
    """Return the picture with plain crests, and the threads that it shows from the side, each with its part turns."""
    shown = []
    for measured, height_mm in _threads_from_side(features, frame):
        # Work in the thread's own x and y, in which it lies level.
        level = _turned(picture, measured.direction.conjugate())
        is_cut = bool(picture.cut_faces) and abs(height_mm) < measured.thread.major_mm / 2
        thread = _as_shown(measured, height_mm, is_cut, level.lines)
        if thread:
            thread = _with_run_out(thread, level.lines)
            picture = _turned(_with_plain_crests(level, thread, is_cut), thread.direction)
            shown.append(thread)
    return picture, shown


def _threads_from_side(features: Sequence[AxisFeatures], frame: ViewFrame) -> Iterator[tuple[ThreadInView, float]]:
    """Yield each thread whose axis is parallel to the frame's plane, and how far in front of that plane it is."""
    for axis, threads, _ in features:
        direction = complex(*(np.array([frame.along, frame.up]) @ axis.direction).round(6))
        if not threads or abs(direction) < PARALLEL_COSINE:
            continue
        if (direction.real, direction.imag) < (0, 0):
            direction = -direction
        along = direction.real * frame.along + direction.imag * frame.up
        across = direction.real * frame.up - direction.imag * frame.along
        offset = np.subtract(axis.origin, frame.origin)
        for thread in threads:
            ends = [round(float((axis.at(height) - frame.origin) @ along), 4) for height in thread.span]
            placed = ThreadInView(thread, min(ends), max(ends), round(float(offset @ across), 4), direction)
            yield placed, float(offset @ frame.towards_viewer)


def _turned(picture: RawPicture, direction: complex) -> RawPicture:
    """Return the picture turned about its origin, from the direction of x to that direction."""
    if direction == 1:
        return picture

    def turn(point: Point) -> Point:
        turned = complex(*point) * direction
        return round(turned.real, _PLACES) + 0.0, round(turned.imag, _PLACES) + 0.0

    return picture.with_points_moved(turn)


def _as_shown(placed: ThreadInView, height_mm: float, is_cut: bool, lines: Sequence[Polyline]) -> ThreadInView | None:
    """Return as much of the thread as the picture shows, or None if it is hidden."""
    thread = placed.thread
    if is_cut and abs(height_mm) > _IN_PLANE_MM:
        major_mm, minor_mm = _chord_mm(thread.major_mm, height_mm), _chord_mm(thread.minor_mm, height_mm)
        return placed._replace(thread=thread._replace(major_mm=major_mm, minor_mm=minor_mm), is_true_size=False)
    if is_cut:
        return placed
    turns_at = _turns_in_outline(placed, lines)
    if len({round(x / thread.pitch_mm) for x in turns_at}) < _FEWEST_TURNS_SEEN:
        return None
    # Something in front may hide one end.
    reach_mm = _RUN_OUT_TURNS * thread.pitch_mm
    x_from = placed.x_from if min(turns_at) - placed.x_from < reach_mm else min(turns_at)
    x_to = placed.x_to if placed.x_to - max(turns_at) < reach_mm else max(turns_at)
    return placed._replace(x_from=x_from, x_to=x_to)


def _chord_mm(diameter_mm: float, off_centre_mm: float) -> float:
    return math.sqrt(max(0, diameter_mm**2 - 4 * off_centre_mm**2))


def _turns_in_outline(placed: ThreadInView, lines: Sequence[Polyline]) -> list[float]:
    """Return the x at which slanting lines of the thread reach its major diameter."""
    zone = _zone(placed)
    least_radius_mm = (3 * placed.thread.major_mm + placed.thread.minor_mm) / 8  # a mesh falls a little short of it
    places = []
    for line in lines:
        box = Box.around_pairs(line)
        if min(box.width, box.height) > _STRAIGHT_MM and zone.bottom <= box.bottom and box.top <= zone.top:
            places += [x for x, y in line if zone.left <= x <= zone.right and abs(y - placed.axis_y) > least_radius_mm]
    return places


def _with_plain_crests(picture: RawPicture, placed: ThreadInView, is_cut: bool) -> RawPicture:
    lines = list(_thick_lines(placed, is_cut))
    for line in picture.lines:
        lines += _clear_of(placed, line, is_cut)
    if is_cut:
        picture = picture._replace(lines=[]).with_points_moved(partial(_on_crest, placed))
    return picture._replace(lines=lines)


def _with_run_out(placed: ThreadInView, lines: Sequence[Polyline]) -> ThreadInView:
    """Return the thread out to the last of the slanting lines that its part turns and chamfers make."""
    zone = _zone(placed)
    reach_mm = _RUN_OUT_TURNS * placed.thread.pitch_mm
    x_from, x_to = placed.x_from, placed.x_to
    for line in lines:
        box = Box.around_pairs(line)
        is_slanting = min(box.width, box.height) > _STRAIGHT_MM
        is_near = zone.left - reach_mm <= box.left and box.right <= zone.right + reach_mm
        if (
            is_slanting
            and is_near
            and zone.bottom <= box.bottom
            and box.top <= zone.top
            and _reaches_flanks(box, placed)
        ):
            x_from, x_to = min(x_from, box.left), max(x_to, box.right)
    return placed._replace(x_from=x_from, x_to=x_to)


def _zone(placed: ThreadInView) -> Box:
    radius_mm = placed.thread.major_mm / 2 + SLACK_MM
    return Box(placed.x_from, placed.axis_y - radius_mm, placed.x_to, placed.axis_y + radius_mm)


def _reaches_flanks(box: Box, placed: ThreadInView) -> bool:
    return max(box.top - placed.axis_y, placed.axis_y - box.bottom) >= placed.thread.minor_mm / 2 - SLACK_MM


def _clear_of(placed: ThreadInView, line: Polyline, is_section: bool) -> list[Polyline]:
    """Return what is left of a line without the thread's turns."""
    box, zone = Box.around_pairs(line), _zone(placed)
    is_beside = box.right <= zone.left + _STRAIGHT_MM or box.left >= zone.right - _STRAIGHT_MM
    if is_beside or box.bottom > zone.top or box.top < zone.bottom:
        return [line]
    if box.bottom < zone.bottom or box.top > zone.top:
        return [line]  # it belongs to something larger
    if not _reaches_flanks(box, placed):
        is_keyway = box.height < _STRAIGHT_MM and box.width > placed.thread.pitch_mm
        is_inside_shaft = is_section and placed.thread.side == "shaft"
        if is_keyway or is_inside_shaft:
            return [line]
    before = zone._replace(left=-_BEYOND_ANY_VIEW_MM, right=zone.left)
    after = zone._replace(left=zone.right, right=_BEYOND_ANY_VIEW_MM)
    return [*clipped_line(line, before), *clipped_line(line, after)]


def _on_crest(placed: ThreadInView, point: Point) -> Point:
    """Move a corner of a tooth in a cut face to the crests, so that the hatching reaches them."""
    x, y = point
    zone = _zone(placed)
    in_zone = zone.left - _STRAIGHT_MM <= x <= zone.right + _STRAIGHT_MM and zone.bottom <= y <= zone.top
    if not in_zone or abs(y - placed.axis_y) < placed.thread.minor_mm / 2 - SLACK_MM:
        return point
    return x, placed.axis_y + math.copysign(placed.thread.crest_mm / 2, y - placed.axis_y)


def _thick_lines(placed: ThreadInView, is_section: bool) -> Iterator[Polyline]:
    """Yield the crests, and the limits of the thread's length. In a cut shaft the limits cross only the flanks."""
    y, major_radius_mm = placed.axis_y, placed.thread.major_mm / 2
    inner_end_mm = placed.thread.minor_mm / 2 if is_section and placed.thread.side == "shaft" else 0
    for side in (1, -1):
        crest_y = y + side * placed.thread.crest_mm / 2
        yield (placed.x_from, crest_y), (placed.x_to, crest_y)
        for x in (placed.x_from, placed.x_to):
            yield (x, y + side * inner_end_mm), (x, y + side * major_radius_mm)
