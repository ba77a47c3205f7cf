"""The lines of the part itself, as a window shows them: outlines, hatching, break lines and centre lines."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, product

from bfit_cad.adapters.dxf.sheet.items import HatchedFace, SheetLine
from bfit_cad.adapters.dxf.sheet.views.window import ViewWindow, outlines_within
from bfit_cad.geometry.clipping import BoxSide, X, Y, clipped_line, clipped_loop, level_crossings, sides_of
from bfit_cad.geometry.free_space import free_intervals
from bfit_cad.geometry.plane import Box, Point, Polyline, Segment, arc, as_pairs
from bfit_cad.geometry.tolerances import COAXIAL_MM
from bfit_cad.seats.measurement.threads import Thread
from bfit_cad.seats.view import PartView, SeatInView, ThreadEndOn, ThreadInView

AXIS_PLACES = 2
"""Seats whose axes are equal to this many decimals of a millimetre share a centre line."""

_SMALL_VIEW_MM = 60  # a smaller view gets finer hatching, so that thin walls still show some
_FINE_HATCH_MM, _COARSE_HATCH_MM = 1.5, 2.5
_JUST_OUTSIDE_MM = 1e-3  # on the part: a line that reaches this far past the window is cut, and does not just end

_ROOT_FROM_CREST_MM = 1.0  # at least, on paper: twice the thick line, or the two would run together
_DEEPEST_ROOT_SHARE = 0.15  # of the diameter, so that a small thread keeps its shape
_ROOT_ARC_RAD = (0.45 * math.pi, 1.5 * math.pi)  # start and sweep: open at the upper right, and off the centre lines

_BREAK_OVERSHOOT_MM = 1.5
_SHORTEST_ZIGZAG_MM = 5  # a shorter break line is straight
_ZIGZAG_AT = 0.3  # of the line's length, which keeps it off the centre line
_ZIGZAG_MM = ((0, -1.2), (1.2, -0.4), (-1.2, 0.4), (0, 1.2))  # across and along the line

AXIS_OVERSHOOT_MM = 4.0
_AXIS_FROM_TEXT_MM = 0.7
_SHORTEST_AXIS_PIECE_MM = 1  # a shorter one would look like a speck


def outlines(view: PartView, window: ViewWindow) -> list[SheetLine]:
    """Return the view's lines on paper."""
    lines = []
    for box in window.boxes:
        for piece in outlines_within(view, box):
            lines.append(SheetLine(window.on_paper(piece), "OUTLINE"))
    return lines


def hatched_faces(view: PartView, window: ViewWindow) -> list[HatchedFace]:
    """Return the view's cut faces on paper."""
    pitch_mm = _FINE_HATCH_MM if max(window.size) < _SMALL_VIEW_MM else _COARSE_HATCH_MM
    faces = []
    for box in window.boxes:
        for face in view.cut_faces:
            clipped = [clipped_loop(loop, box) for loop in face]
            loops = tuple(window.on_paper(loop) for loop in clipped if loop)
            if loops:
                faces.append(HatchedFace(loops, pitch_mm))
    return faces


def thread_roots(view: PartView, window: ViewWindow) -> Iterator[SheetLine]:
    """Yield the thin lines along the roots of the threads."""
    roots = [root_arc(placed, window.scale) for placed in view.threads_end_on]
    for placed, side in product(view.threads, (1, -1)):
        y = placed.axis_y + side * _drawn_root_radius_mm(placed.thread, window.scale)
        roots.append((placed.in_view((placed.x_from, y)), placed.in_view((placed.x_to, y))))
    for root, box in product(roots, window.boxes):
        for piece in clipped_line(root, box):
            yield SheetLine(window.on_paper(piece), "THIN")


def root_arc(placed: ThreadEndOn, scale: float) -> Polyline:
    """Return the three quarters of a circle that stand for the roots of a thread seen end on (ISO 6410)."""
    radius_mm = _drawn_root_radius_mm(placed.thread, scale)
    return tuple(as_pairs(complex(*placed.centre) + radius_mm * at for at in arc(*_ROOT_ARC_RAD)))


def _drawn_root_radius_mm(thread: Thread, scale: float) -> float:
    """Return the roots' radius, kept clear of the crests on paper as far as the thread's size allows."""
    depth_mm = (thread.root_mm - thread.crest_mm) / 2
    least_depth_mm = min(_ROOT_FROM_CREST_MM / scale, _DEEPEST_ROOT_SHARE * thread.major_mm)
    return thread.crest_mm / 2 + math.copysign(max(abs(depth_mm), least_depth_mm), depth_mm)


def thread_axes(view: PartView, window: ViewWindow) -> Iterator[SheetLine]:
    """Yield the centre line of each thread that is not on a seat's axis."""
    overshoot_mm = _BREAK_OVERSHOOT_MM / window.scale
    for placed, box in product(view.threads, window.boxes):
        if not is_on_seat_axis(placed, view):
            ends = (placed.x_from - overshoot_mm, placed.axis_y), (placed.x_to + overshoot_mm, placed.axis_y)
            for piece in clipped_line(tuple(map(placed.in_view, ends)), box.grown(overshoot_mm)):
                yield SheetLine(window.on_paper(piece), "CENTRE")


def is_on_seat_axis(thread: ThreadInView, view: PartView) -> bool:
    """Whether the thread shares its centre line with one of the view's seats."""
    return thread.direction == 1 and any(abs(seat.axis_y - thread.axis_y) < COAXIAL_MM for seat in view.seats)


def break_lines(view: PartView, window: ViewWindow) -> Iterator[SheetLine]:
    """Yield a zigzag line wherever the window's edge cuts through the part."""
    for box in window.boxes:
        for side in sides_of(box):
            cut = _cut_by(view, side, box)
            if cut:
                start, end = window.on_paper(cut)
                yield SheetLine(_zigzag(start, end), "THIN")


def _cut_by(view: PartView, side: BoxSide, box: Box) -> Segment | None:
    """Return the stretch of one side of the box over which it goes through the part."""
    just_outside = side.level - side.inward * _JUST_OUTSIDE_MM
    crossed: list[float] = []
    for line in view.outlines:
        crossed += level_crossings(line, side.axis, just_outside)
    if len(crossed) < 2 or _is_face_of_part(view, side, box):
        return None
    side_from, side_to = (box.bottom, box.top) if side.axis == X else (box.left, box.right)
    low, high = max(min(crossed), side_from), min(max(crossed), side_to)
    if high <= low:
        return None
    return side.point(low), side.point(high)


def _is_face_of_part(view: PartView, side: BoxSide, box: Box) -> bool:
    """Whether a cut face ends on that side of the box. What goes on behind it needs no break line."""
    inner, outer = (side.level + sense * side.inward * _JUST_OUTSIDE_MM for sense in (1, -1))
    low, high = (box.bottom, box.top) if side.axis == X else (box.left, box.right)

    def has_material_at(level: float) -> bool:
        for loop in chain.from_iterable(view.cut_faces):
            if any(low < along < high for along in level_crossings(loop, side.axis, level)):
                return True
        return False

    return has_material_at(inner) and not has_material_at(outer)


def _zigzag(start: Point, end: Point) -> Polyline:
    """Return a break line between two points on paper, the lower or left one first."""
    vertical = start[X] == end[X]
    if vertical:
        level, low, high = start[X], start[Y], end[Y]
    else:
        level, low, high = start[Y], start[X], end[X]
    points = [(level, low - _BREAK_OVERSHOOT_MM)]
    if high - low > _SHORTEST_ZIGZAG_MM:
        middle = low + _ZIGZAG_AT * (high - low)
        points += [(level + across, middle + along) for across, along in _ZIGZAG_MM]
    points.append((level, high + _BREAK_OVERSHOOT_MM))
    if vertical:
        return tuple(points)
    return tuple((along, across) for across, along in points)


def seat_axes(seats: Sequence[SeatInView], window: ViewWindow, part: Box) -> list[Segment]:
    """Return the axes of the seats on paper, the lowest first, each across the whole part."""
    paper_y_by_axis = {round(seat.axis_y, AXIS_PLACES): window.paper_y(seat.axis_y) for seat in seats}
    left, right = part.left - AXIS_OVERSHOOT_MM, part.right + AXIS_OVERSHOOT_MM
    return [((left, y), (right, y)) for y in sorted(paper_y_by_axis.values())]


def centre_line(axis: Segment, text_boxes: Sequence[Box]) -> Iterator[SheetLine]:
    """Yield the centre line, interrupted where it would run through text."""
    (start_x, y), (end_x, _) = axis
    in_the_way = []
    for text_box in text_boxes:
        box = text_box.grown(_AXIS_FROM_TEXT_MM)
        if box.bottom < y < box.top:
            in_the_way.append((box.left, box.right))
    for left, right in free_intervals(sorted(in_the_way), start_x, end_x):
        if right - left > _SHORTEST_AXIS_PIECE_MM:
            yield SheetLine(((left, y), (right, y)), "CENTRE")
