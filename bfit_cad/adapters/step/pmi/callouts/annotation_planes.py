"""The planes in which callouts stand: through the seats' axes, and turned so that they meet the seats' faces."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bfit_cad.geometry.plane import Interval
from bfit_cad.geometry.vectors import Floats
from bfit_cad.seats.result import Seat

ABOVE, BELOW = 1, -1
"""The sides of a seat's axis, as the sign of y."""

# All of these figures are our own.
_PARALLEL_SLACK = 1e-6
"""Axes share a view if the cosine between them is this near 1, which is about 0.08°."""
_ENOUGH_LENGTH_SHARE = 0.4
"""A plane that meets every seat over more than this share of its length is taken without looking further."""
_MARGIN_SHARE = 0.04
"""A face must reach this share of its radius to both sides of the plane, so that no leader ends on its very edge."""
_OFF_SEAM_SHARE = _MARGIN_SHARE / 4
"""A face is cut this share of its radius beside the plane, because a seam often lies exactly in it."""
_ABOVE_PREFERRED_SHARE = 0.8
"""A leader comes from above unless the seat's stretch there is less than this share of the one below."""
_SHORTEST_UP = 0.5
"""What is left of a vector square to the axis must be longer than this to give a direction."""
_PREFERRED_UPS = 4
_TURNS_RAD = np.radians(np.arange(15, 180, 15))
"""How many of the preferred directions are tried, and the turns about the axis that are tried after them."""
_SHORTEST_SEAT_MM = 1e-9
"""Keeps a seat of no length from being divided by."""


class CalloutView(NamedTuple):
    """A direction of reading: text runs along `right`. Callouts on parallel axes share one, each at its own depth."""

    right: Floats
    up: Floats
    normal: Floats
    """The direction to the reader."""

    def seen(self, points: Floats) -> Floats:
        """Return the points as x, y and depth."""
        return np.asarray(points @ np.array(self).T)


class SeatEdges(NamedTuple):
    """A seat, and the edges of each of its faces as segments in millimetres."""

    seat: Seat
    faces: list[Floats]


def views_for(seats: Sequence[SeatEdges]) -> Iterator[tuple[CalloutView, list[int]]]:
    """Yield a view for each direction of axis, with the indices of its seats."""
    axes = [each.seat.local_axis for each in seats]
    remaining = list(range(len(seats)))
    while remaining:
        right = _forward(np.array(axes[remaining[0]], float))
        parallel = [index for index in remaining if 1 - abs(right @ axes[index]) < _PARALLEL_SLACK]
        group = parallel or remaining[:1]  # a rounded axis can be too short to be parallel to itself
        yield _best_view(right, [seats[index] for index in group]), group
        remaining = [index for index in remaining if index not in group]


def leader_tip(view: CalloutView, seat: SeatEdges) -> tuple[float, int]:
    """Return where a leader meets the seat: the x in millimetres of the middle of its longest stretch, and the side."""
    above = _longest_stretch(view, seat, ABOVE, _OFF_SEAM_SHARE)
    below = _longest_stretch(view, seat, BELOW, _OFF_SEAM_SHARE)
    if _length(above) >= _ABOVE_PREFERRED_SHARE * _length(below):
        return (above[0] + above[1]) / 2, ABOVE
    return (below[0] + below[1]) / 2, BELOW


def plane_crossings(view: CalloutView, segments: Floats, depth: float) -> Floats:
    """Return the x and y at which the segments pass through the plane at that depth."""
    seen = view.seen(segments) - (0, 0, depth)
    in_front = seen[:, :, 2] > 0
    crossing = seen[in_front[:, 0] != in_front[:, 1]]
    start, end = crossing[:, 0], crossing[:, 1]
    share = start[:, 2:] / (start[:, 2:] - end[:, 2:])
    points = start + (end - start) * share
    return np.asarray(points[:, :2])


def _longest_stretch(view: CalloutView, edges: SeatEdges, side: int, offset_share: float) -> Interval:
    """Return the longest run of x over which a plane, this share of the radius off the axis, lies on one face."""
    centre_x, axis_y, depth = view.seen(np.array(edges.seat.local_centre_mm))
    stretches = [(centre_x, centre_x)]
    for segments in edges.faces:
        points = plane_crossings(view, segments, depth + offset_share * edges.seat.diameter_mm / 2)
        on_side = side * (points[:, 1] - axis_y) > 0
        xs = np.sort(points[on_side, 0]).round(4).tolist()
        # A line along the axis enters the face at one edge and leaves it at the next.
        stretches += zip(xs[::2], xs[1::2], strict=False)
    return max(stretches, key=lambda stretch: (round(_length(stretch), 3), stretch[0]))


def _length(stretch: Interval) -> float:
    return stretch[1] - stretch[0]


def _best_view(right: Floats, seats: Sequence[SeatEdges]) -> CalloutView:
    """Return the first view that meets every seat over enough of its length, or else the one that does best."""
    views = []
    merits = []
    for up in _up_directions(right, [each.seat for each in seats]):
        view = CalloutView(right, up, np.cross(right, up))
        shares = [_length_share_met(view, each) for each in seats]
        if min(shares) > _ENOUGH_LENGTH_SHARE:
            return view
        seats_met = sum(share > 0 for share in shares)
        views.append(view)
        merits.append((seats_met, round(sum(shares), 1)))
    return views[merits.index(max(merits))]


def _length_share_met(view: CalloutView, edges: SeatEdges) -> float:
    """Return the share of a seat's length over which the plane meets it with a margin, on its better side."""
    lengths_mm = []
    for side in (ABOVE, BELOW):
        in_front = _longest_stretch(view, edges, side, _MARGIN_SHARE)
        behind = _longest_stretch(view, edges, side, -_MARGIN_SHARE)
        lengths_mm.append(min(_length(in_front), _length(behind)))
    longest_mm = max(lengths_mm)
    return longest_mm / max(edges.seat.length_mm, longest_mm, _SHORTEST_SEAT_MM)


def _up_directions(right: Floats, seats: Sequence[Seat]) -> list[Floats]:
    """Return directions for the top of a view, best first.

    These are: towards another axis, so that one plane holds both; the model's z, y and x; and then all round.
    """
    towards_others = [np.subtract(seat.local_centre_mm, seats[0].local_centre_mm) for seat in seats[1:]]
    preferred = []
    for direction in (*towards_others, *np.eye(3)[::-1]):
        square_to_axis = direction - (direction @ right) * right
        if np.linalg.norm(square_to_axis) > _SHORTEST_UP:
            preferred.append(_forward(square_to_axis))
    first = preferred[0]
    quarter_turn = np.cross(right, first)
    turned = [first * np.cos(angle) + quarter_turn * np.sin(angle) for angle in _TURNS_RAD]
    return preferred[:_PREFERRED_UPS] + turned


def _forward(direction: Floats) -> Floats:
    """Return the unit vector of that line whose largest component is positive."""
    largest = direction[np.abs(direction).round(6).argmax()]
    return np.asarray(direction / np.linalg.norm(direction) * np.sign(largest))
