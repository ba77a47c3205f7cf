"""Turning the kernel's loose, doubled edges into clean line work."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from bfit_cad.geometry.plane import Box, Point, Polyline

# These figures are our own.
_STRAIGHTNESS_MM = 0.002
"""A line that strays less than this is level or upright, and two such pieces this near each other are joined."""
_LOOP_GAP_MM = 0.05
"""Ends this near each other meet. The edges of a cut through an imported solid leave such gaps."""
_SHARPEST_TURN_RAD = 0.45
"""Chords that meet at a greater angle are taken for two lines, such as a chamfer and a taper."""
_FEWEST_LOOP_POINTS = 4
"""A triangle, with its first point repeated."""


class _StraightPiece(NamedTuple):
    """A level or an upright line: its place across that direction, and its ends along it."""

    across: float
    start: float
    end: float


def tidy(lines: Iterable[Polyline]) -> tuple[Polyline, ...]:
    """Return the lines without repeats, with horizontal and vertical pieces joined."""
    level = []
    upright = []
    others = {}
    for line in lines:
        box = Box.around_pairs(line)
        is_level = box.height < _STRAIGHTNESS_MM
        is_upright = box.width < _STRAIGHTNESS_MM
        if is_level and is_upright:
            continue  # an edge seen end on
        if is_level:
            level.append(_StraightPiece(round(box.bottom, 3), box.left, box.right))
        elif is_upright:
            upright.append(_StraightPiece(round(box.left, 3), box.bottom, box.top))
        else:
            others[_signature(line, box)] = line
    horizontal = [((start, y), (end, y)) for y, start, end in _joined(level)]
    vertical = [((x, start), (x, end)) for x, start, end in _joined(upright)]
    return (*horizontal, *vertical, *_with_chords_joined(sorted(others.values())))


def _with_chords_joined(lines: Sequence[Polyline]) -> list[Polyline]:
    """Return the lines with single chords joined into curves. A mesh gives its curves chord by chord."""
    curves = [line for line in lines if len(line) > 2]
    loose = dict.fromkeys(line for line in lines if len(line) == 2)
    far_ends: dict[Point, list[tuple[Point, Polyline]]] = defaultdict(list)
    for chord in loose:
        far_ends[chord[0]].append((chord[1], chord))
        far_ends[chord[1]].append((chord[0], chord))

    def prolong(points: list[Point]) -> None:
        while True:
            onward = [(end, chord) for end, chord in far_ends[points[-1]] if chord in loose]
            if len(onward) != 1 or _turn_rad(points[-2], points[-1], onward[0][0]) > _SHARPEST_TURN_RAD:
                return
            end, chord = onward[0]
            del loose[chord]
            points.append(end)

    while loose:
        points = list(loose.popitem()[0])
        prolong(points)
        points.reverse()
        prolong(points)
        curves.append(tuple(reversed(points)))
    return sorted(curves)


def _turn_rad(before: Point, corner: Point, after: Point) -> float:
    return abs(cmath.phase((complex(*after) - complex(*corner)) / (complex(*corner) - complex(*before))))


def _signature(line: Polyline, box: Box) -> tuple[object, ...]:
    """Return what two tracings of one curve share, whichever way they run: their ends and, roughly, their box."""
    ends = sorted((round(x, 2), round(y, 2)) for x, y in (line[0], line[-1]))
    sides = [round(side, 1) for side in box]
    return (*ends, *sides)


def _joined(pieces: Iterable[_StraightPiece]) -> list[_StraightPiece]:
    """Return the pieces in order, with those that touch or overlap made one."""
    joined: list[_StraightPiece] = []
    for piece in sorted(pieces):
        if joined and piece.across == joined[-1].across and piece.start <= joined[-1].end + _STRAIGHTNESS_MM:
            joined[-1] = joined[-1]._replace(end=max(joined[-1].end, piece.end))
        else:
            joined.append(piece)
    return joined


def closed_loops(lines: Iterable[Polyline]) -> tuple[Polyline, ...]:
    """Chain the lines end to end, and return the chains that close. Each ends on its first point."""
    loose = sorted(lines)
    loops = []
    while loose:
        chain = _take_chain(loose)
        if len(chain) >= _FEWEST_LOOP_POINTS and math.dist(chain[0], chain[-1]) <= _LOOP_GAP_MM:
            loops.append((*chain[:-1], chain[0]))
    return tuple(loops)


def _take_chain(loose: list[Polyline]) -> list[Point]:
    """Take the last line out of the list, and then those that continue it, until the chain closes or breaks off."""
    chain = list(loose.pop())
    while loose:
        gap_mm, index, end = min(_gaps_to_ends(chain[-1], loose))
        closes_first = len(chain) > 2 and math.dist(chain[0], chain[-1]) <= gap_mm
        if closes_first or gap_mm > _LOOP_GAP_MM:
            break
        line = loose.pop(index)
        if end == -1:
            line = line[::-1]
        chain += line[1:]
    return chain


def _gaps_to_ends(point: Point, lines: list[Polyline]) -> Iterator[tuple[float, int, int]]:
    """Yield the distance to each end of each line, the line's index, and 0 for its first point or -1 for its last."""
    for index, line in enumerate(lines):
        yield math.dist(point, line[0]), index, 0
        yield math.dist(point, line[-1]), index, -1
