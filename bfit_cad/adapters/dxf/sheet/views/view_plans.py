"""Deciding which seats are dimensioned on the main views, and which need a detail."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.specification import SeatSpecification
from bfit_cad.adapters.dxf.sheet.views.view_lines import AXIS_PLACES
from bfit_cad.adapters.dxf.sheet.views.window import KEPT_HEIGHTS, ViewWindow, shortened, window_on
from bfit_cad.adapters.dxf.templates import DrawingWords
from bfit_cad.geometry.plane import Box
from bfit_cad.geometry.tolerances import COAXIAL_MM
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView, SeatInView

SCALES = (50, 20, 10, 5, 2, 1, 1 / 2, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200, 1 / 500, 1 / 1000)
"""The series of ISO 5455, largest first."""
LONGEST_VIEW_MM = 320.0
"""A view of this size leaves room for its annotations on A3."""

_SMALLEST_SEAT_MM = 14.0  # a seat of less diameter on paper has no room for its annotations, and gets a detail
_SHORTEST_SEAT_MM = 3.5  # nor has one that is shorter on paper,
_NEAREST_SEATS_MM = 8.0  # or one whose middle is nearer than this to that of the next
_DETAIL_DIAMETER_MM = 22.0  # the least that a detail makes of a seat's diameter
_DETAIL_LENGTH_MM = 8.0  # and of its length, so that two arrowheads fit,
_MOST_FOR_LENGTH = 1.5  # as long as that asks for no more than this many times the scale
_DETAIL_REACH = 0.6  # how far a detail shows the part beyond a seat and its shoulders, in diameters
_MARK_MARGIN_MM = 1  # keeps the rectangle that marks a detail off the outline
_DETAIL_LETTERS = "ZYX"  # from the end of the alphabet, since datums take its start


class ViewPlan(NamedTuple):
    """What one main view or detail is to show."""

    view: PartView
    window: ViewWindow
    seats: tuple[SeatInView, ...]
    """Those that are dimensioned here."""
    caption: str = ""
    details: tuple[tuple[str, Box], ...] = ()
    """The letter and the place of each detail that is taken from this view."""
    is_detail: bool = False


def scale_text(scale: float) -> str:
    """Write a scale as a ratio.

    >>> scale_text(2), scale_text(1 / 5)
    ('2:1', '1:5')
    """
    if scale >= 1:
        return f"{scale:g}:1"
    return f"1:{round(1 / scale)}"


def main_window(view: PartView) -> ViewWindow:
    """Return the window on a whole view. It is shortened only where that makes room for seats that are too small."""
    whole = window_on(view)
    scale = _largest_scale(whole)
    if not any(_is_too_small(placed, scale) for placed in view.seats):
        return whole
    for kept_heights in KEPT_HEIGHTS:  # as much is kept as can be, so that a long shaft still looks like one
        broken = shortened(view, whole, kept_heights)
        if not any(_is_too_small(placed, _largest_scale(broken)) for placed in view.seats):
            break
    if _largest_scale(broken) > scale:
        return broken
    return whole


def plans_at(
    scale: float,
    views: Sequence[tuple[PartView, ViewWindow]],
    specifications: Mapping[Seat, SeatSpecification],
    words: DrawingWords,
    *,
    detail_for_each_seat: bool = False,
) -> list[ViewPlan]:
    """Return the main views at that scale, and then their details."""
    letters = _detail_letters()
    main_views = []
    details = []
    for view, window in views:
        if detail_for_each_seat:
            on_main_view: tuple[SeatInView, ...] = ()
            groups = [[placed] for placed in view.seats]
        else:
            cramped = cramped_seats(view, scale)
            on_main_view = tuple(placed for placed in view.seats if placed not in cramped)
            groups = _neighbours(cramped)
        marks = []
        for group in groups:
            letter = next(letters)
            detail = _detail_plan(view, group, letter, scale, words)
            details.append(detail)
            marks.append((letter, detail.window.bounds.grown(_MARK_MARGIN_MM / scale)))
        caption = ""
        if len(views) > 1 or view.on_joint:
            caption = _view_caption(view, specifications, words)
        main_views.append(ViewPlan(view, window._replace(scale=scale), on_main_view, caption, tuple(marks)))
    return main_views + details


def cramped_seats(view: PartView, scale: float) -> list[SeatInView]:
    """Return the seats that need a detail at that scale: those that are small, short or crowded by a neighbour."""
    cramped = []
    for placed in view.seats:
        is_short = placed.seat.length_mm * scale < _SHORTEST_SEAT_MM
        is_crowded = any(_crowds(placed, other, scale) for other in view.seats if other is not placed)
        if _is_too_small(placed, scale) or is_short or is_crowded:
            cramped.append(placed)
    return cramped


def _crowds(placed: SeatInView, other: SeatInView, scale: float) -> bool:
    """Whether two seats are so near on paper that an arrow could be taken for the other's."""
    along_mm = abs(placed.x_from + placed.x_to - other.x_from - other.x_to) / 2
    across_mm = abs(placed.seat.diameter_mm - other.seat.diameter_mm) / 2
    on_one_axis = math.isclose(placed.axis_y, other.axis_y, abs_tol=COAXIAL_MM)
    return on_one_axis and math.hypot(along_mm, across_mm) * scale < _NEAREST_SEATS_MM


def _is_too_small(placed: SeatInView, scale: float) -> bool:
    return placed.seat.diameter_mm * scale < _SMALLEST_SEAT_MM


def _largest_scale(window: ViewWindow) -> float:
    """Return the largest scale at which a full-size window goes on A3."""
    for scale in SCALES:
        if max(window.size) * scale <= LONGEST_VIEW_MM:
            return scale
    return SCALES[-1]


def _detail_letters() -> Iterator[str]:
    """Yield Z, Y, X, Z1, Y1 and so on."""
    yield from _DETAIL_LETTERS
    for number in count(1):
        for letter in _DETAIL_LETTERS:
            yield f"{letter}{number}"


def _view_caption(view: PartView, specifications: Mapping[Seat, SeatSpecification], words: DrawingWords) -> str:
    """Name a view by the datums of its axes."""
    datums = ", ".join(sorted({specifications[placed.seat].axis for placed in view.seats}))
    if view.on_joint:
        return words.say("joint_view", datums=datums)
    if view.cut_faces:
        return words.say("section", datums=datums)
    return words.say("side_view", datums=datums)


def _detail_plan(
    view: PartView, seats: Sequence[SeatInView], letter: str, main_scale: float, words: DrawingWords
) -> ViewPlan:
    scale = _detail_scale([placed.seat for placed in seats], main_scale)
    window = shortened(view, window_on(view, _surroundings(seats)))
    caption = words.say("detail", letter=letter, scale=scale_text(scale))
    return ViewPlan(view, window._replace(scale=scale), tuple(seats), caption, is_detail=True)


def _detail_scale(seats: Sequence[Seat], main_scale: float) -> float:
    """Return the least scale beyond the main one at which the seats are wide enough and, within reason, long enough."""
    for_diameter = _DETAIL_DIAMETER_MM / min(seat.diameter_mm for seat in seats)
    for_length = _DETAIL_LENGTH_MM / min(seat.length_mm for seat in seats)
    needed = max(for_diameter, min(for_length, _MOST_FOR_LENGTH * for_diameter))
    for scale in reversed(SCALES):
        if scale > main_scale and scale >= needed:
            return scale
    return SCALES[0]


def _neighbours(seats: Sequence[SeatInView]) -> list[list[SeatInView]]:
    """Return the seats in groups that can share a detail: on one axis, and close together."""
    groups: list[list[SeatInView]] = []
    for placed in sorted(seats, key=lambda placed: (round(placed.axis_y, AXIS_PLACES), placed.x_from)):
        if groups and _adjoins(placed, groups[-1]):
            groups[-1].append(placed)
        else:
            groups.append([placed])
    return groups


def _adjoins(placed: SeatInView, group: Sequence[SeatInView]) -> bool:
    on_one_axis = math.isclose(placed.axis_y, group[0].axis_y, abs_tol=COAXIAL_MM)
    return on_one_axis and _surroundings(group).overlaps(_surroundings([placed]))


def _surroundings(seats: Sequence[SeatInView]) -> Box:
    """Return what a detail of those seats shows, in the view's coordinates."""
    corners = []
    for placed in seats:
        seat = placed.seat
        middle_x = (placed.x_from + placed.x_to) / 2
        to_shoulders_mm = [abs(shoulder.offset_mm) for shoulder in seat.shoulders]
        half_width = max([seat.length_mm / 2, *to_shoulders_mm]) + _DETAIL_REACH * seat.diameter_mm
        corners.append((middle_x - half_width, placed.axis_y - seat.diameter_mm))
        corners.append((middle_x + half_width, placed.axis_y + seat.diameter_mm))
    return Box.around_pairs(corners)
