"""Laying out a part's callouts: outside the part, clear of each other, each with a leader that ends on its face.

A shaft's callouts stand in rows above and below it. A bore's stand in columns at the ends of the part, and their
leaders go in through the mouth. Lengths are in text heights until the strokes are put in space.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from bfit_cad.adapters.step.pmi.callouts.annotation_planes import CalloutView, SeatEdges, views_for
from bfit_cad.adapters.step.pmi.callouts.leaders import (
    BOTTOM,
    LEFT,
    RIGHT,
    TOP,
    FaceEdges,
    LeaderStart,
    PartInView,
    SeatLeaders,
)
from bfit_cad.adapters.step.pmi.callouts.symbols import PenStroke, arrow, box_of, moved
from bfit_cad.geometry.free_space import slide_until_clear
from bfit_cad.geometry.plane import Box
from bfit_cad.geometry.vectors import Floats
from bfit_cad.seats.result import Seat, Shoulder

StrokesByRole = dict[str, list[PenStroke]]
"""Symbols that stand together. The first role owns the leader, which leaves either end of the line y = 0."""

# All of these figures are our own, chosen for the look of the result.
_TEXT_HEIGHTS_ACROSS = 50
"""The part's diagonal in text heights, so that callouts can be read when all of the part is on a screen."""
_CLEARANCE = 1.5
"""Between two callouts."""
_STAND_OFF = 3.0
"""From the part to its callouts."""
_LANDING = 1
"""The level piece of a leader just before its callout."""
_CROWDING_SLOPE = 0.25
"""A row stands off further by this share of how far its callouts had to move along it."""


class LeaderLabel(NamedTuple):
    """The symbols that point to a seat, and those that point to its shoulders."""

    seat: Seat
    pieces: StrokesByRole
    shoulders: Sequence[tuple[Shoulder, StrokesByRole]] = ()


class CalloutGraphic(NamedTuple):
    """One callout in the part's coordinates, in millimetres."""

    view: CalloutView
    polylines: list[Floats]


class _SymbolGroup(NamedTuple):
    """The symbols on one leader."""

    label_index: int
    strokes: StrokesByRole
    leader: LeaderStart
    depth: float


def box_of_roles(strokes: StrokesByRole) -> Box:
    """Return the box round the strokes of all the roles."""
    return box_of(chain.from_iterable(strokes.values()))


def lay_out(
    labels: Sequence[LeaderLabel], edges: FaceEdges, part_mm: Floats, others_mm: Sequence[Floats] = ()
) -> list[dict[str, CalloutGraphic]]:
    """Return each label's graphics by role, given the points of the part and of the callouts that it has already."""
    seats = [SeatEdges(label.seat, list(map(edges, label.seat.faces))) for label in labels]
    text_height_mm = _text_height_mm(labels, part_mm)
    graphics: list[dict[str, CalloutGraphic]] = [{} for _ in labels]
    placed_mm = list(others_mm)
    for view, indices in views_for(seats):
        part = PartInView(view, _box_in_view(part_mm, view, text_height_mm), text_height_mm, edges)
        obstacles = [_box_in_view(points, view, text_height_mm) for points in placed_mm]
        groups: list[_SymbolGroup] = []
        for index in indices:
            groups += _symbol_groups(index, labels[index], SeatLeaders(seats[index], part))
        for group in _place_round_part(groups, part.box, obstacles):
            for role, strokes in group.strokes.items():
                polylines = [_in_space(stroke, group.depth, view) * text_height_mm for stroke in strokes]
                graphics[group.label_index][role] = CalloutGraphic(view, polylines)
                placed_mm.append(np.concatenate(polylines))
    return graphics


def _text_height_mm(labels: Sequence[LeaderLabel], part_mm: Floats) -> float:
    """Return a text height in proportion to the part, rounded to two figures."""
    diagonal_mm = float(np.linalg.norm(np.ptp(part_mm, axis=0)))
    largest_diameter_mm = max(label.seat.diameter_mm for label in labels)
    size_mm = max(diagonal_mm, 2 * largest_diameter_mm)
    return float(f"{size_mm / _TEXT_HEIGHTS_ACROSS:.2g}")


def _symbol_groups(index: int, label: LeaderLabel, leaders: SeatLeaders) -> Iterator[_SymbolGroup]:
    yield _SymbolGroup(index, label.pieces, leaders.to_seat, leaders.depth)
    for shoulder, strokes in label.shoulders:
        yield _SymbolGroup(index, strokes, leaders.to_shoulder(shoulder), leaders.depth)


def _place_round_part(groups: Sequence[_SymbolGroup], part: Box, obstacles: Sequence[Box]) -> Iterator[_SymbolGroup]:
    """Yield the groups in their places, with their leaders drawn: first the columns, then the rows."""
    taken = list(obstacles)
    for outward in (RIGHT, LEFT, TOP, BOTTOM):
        on_this_side = [group for group in groups if group.leader.outward == outward]
        if not on_this_side:
            continue
        placed, boxes = _place_on_side(on_this_side, outward, part, taken)
        taken += boxes
        yield from placed
        if outward in (RIGHT, LEFT):
            # A column may be taller than the part, and the rows must stand clear of it.
            for group in placed:
                box = box_of_roles(group.strokes)
                part = part._replace(bottom=min(part.bottom, box.bottom), top=max(part.top, box.top))


def _place_on_side(
    groups: Sequence[_SymbolGroup], outward: complex, part: Box, obstacles: Sequence[Box]
) -> tuple[list[_SymbolGroup], list[Box]]:
    """Place the groups of one side, and draw their leaders. Return them, and the boxes that their symbols take."""
    along = 1 if outward in (TOP, BOTTOM) else -1j  # rows run to the right, and columns down
    # In the order of their leaders, so that these do not cross.
    groups = sorted(groups, key=lambda group: round((group.leader.path[-1] / along).real, 4))
    boxes = [box_of_roles(group.strokes) for group in groups]
    wanted = [_straight_out(group.leader, box, part) for group, box in zip(groups, boxes, strict=True)]

    # Spreading pushes a crowded row one way. It is moved back by half to centre it on its features, and it stands
    # further off, which keeps its slanting leaders apart.
    spread = _spread(boxes, wanted, along, [])
    crowding = max(abs(origin - ideal) for origin, ideal in zip(spread, wanted, strict=True)) / 2
    further_off = outward * _CROWDING_SLOPE * crowding
    centred = [origin - along * crowding + further_off for origin in spread]
    origins = _spread(boxes, centred, along, obstacles)

    placed = []
    taken = []
    for group, box, origin in zip(groups, boxes, origins, strict=True):
        strokes = {role: moved(symbol, origin) for role, symbol in group.strokes.items()}
        leader = _whole_leader(group.leader, box, origin, part, further_off)
        first_role = next(iter(strokes))
        strokes[first_role] += [leader, *arrow(leader[0], leader[1])]
        placed.append(group._replace(strokes=strokes))
        taken.append(box.shifted(origin))
    return placed, taken


def _whole_leader(start: LeaderStart, box: Box, origin: complex, part: Box, further_off: complex) -> PenStroke:
    """Return a leader that runs straight out of the part, and then slants to the symbols drawn from `origin`."""
    outward = start.outward
    outside = _at_edge(start.path[-1], outward, part) + outward
    if outward == LEFT:
        end = origin + box.right
        return [*start.path, outside, end + _LANDING, end]
    knee = origin - _LANDING
    if outward == RIGHT:
        return [*start.path, outside, knee, origin]
    # In a row it slants only in the gap beside the part, and then runs upright, so as to cross no other callout.
    end_of_slant = outside + further_off + outward * (_STAND_OFF - _CLEARANCE)
    return [*start.path, outside, complex(knee.real, end_of_slant.imag), knee, origin]


def _at_edge(point: complex, outward: complex, part: Box) -> complex:
    """Return the point moved straight out to that side of the part's box."""
    on_each_side = {
        TOP: complex(point.real, part.top),
        BOTTOM: complex(point.real, part.bottom),
        RIGHT: complex(part.right, point.imag),
        LEFT: complex(part.left, point.imag),
    }
    return on_each_side[outward]


def _straight_out(leader: LeaderStart, box: Box, part: Box) -> complex:
    """Return the origin for symbols whose leader needs no slant."""
    # Where the leader arrives, seen from the symbols' origin.
    arrival = {
        TOP: complex(-_LANDING, box.bottom),
        BOTTOM: complex(-_LANDING, box.top),
        RIGHT: box.left - _LANDING,
        LEFT: box.right + _LANDING,
    }
    outward = leader.outward
    return _at_edge(leader.path[-1], outward, part) + outward * _STAND_OFF - arrival[outward]


def _spread(boxes: Sequence[Box], wanted: Sequence[complex], along: complex, obstacles: Sequence[Box]) -> list[complex]:
    """Return an origin for each box, moved along the row until it is clear of the obstacles and of those before it."""
    taken = list(obstacles)
    origins = []
    for box, ideal in zip(boxes, wanted, strict=True):
        origin = slide_until_clear(box, ideal, along, taken, _CLEARANCE)
        taken.append(box.shifted(origin))
        origins.append(origin)
    return origins


def _box_in_view(points_mm: Floats, view: CalloutView, text_height_mm: float) -> Box:
    """Return the box round points in space as the view sees them, without rounding noise."""
    seen = (view.seen(points_mm) / text_height_mm)[:, :2]
    left, bottom = seen.min(axis=0).round(4).tolist()
    right, top = seen.max(axis=0).round(4).tolist()
    return Box(left, bottom, right, top)


def _in_space(stroke: PenStroke, depth: float, view: CalloutView) -> Floats:
    """Return a stroke of the view's plane at that depth as points in space, still in text heights."""
    points = np.array(stroke, complex)
    return np.asarray(np.outer(points.real, view.right) + np.outer(points.imag, view.up) + depth * view.normal)
