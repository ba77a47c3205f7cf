"""The ways to place symbols and short notes at the end of a leader."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.annotating.options import REACH_MM, DrawingOption
from bfit_cad.adapters.dxf.sheet.annotating.symbols import Direction, LeaderSymbols, arrowhead
from bfit_cad.adapters.dxf.sheet.items import SheetItem, SheetLine, SheetText, moved
from bfit_cad.adapters.dxf.sheet.views.edges import StraightEdge
from bfit_cad.geometry.plane import Box, Point, Polyline, Segment
from bfit_cad.geometry.text_metrics import text_width

# The lengths that are tried. The steps grow, since a long leader only has to get past something.
_FIRST_LEGS_MM = (6, 9, 13, 18, 24, 31, 40, 51, 65, 82, 105, 140)
_SECOND_LEGS_MM = (3, 8, 15, 24, 36, 52, 72, 90)
_EXTENSIONS_MM = (4, 8, 13, 19, 27, 38, 52, 70, 95, 130)
_SLANTS_DEG = (45, 60, 30, 70, 20, 78, 12)  # best first; each costs 1 more than the one before

_COST_PER_MM = 0.7
_BEND_COST = 3.0
_EXTENSION_COST = 8.0  # of pointing at an extension line and not at the surface itself
_MATERIAL_SIDE_COST = 2  # of pointing at that line from the side on which the surface has its material
_OWN_LINE_CLEARANCE_MM = 1  # the cost grid does not know an annotation's own lines yet

_NOTE_FROM_KNEE_MM = 1
_NOTE_MARGINS_MM = 1.5  # before and after the text together
_NOTE_ABOVE_LINE_MM = 0.9


class LeaderSurface(NamedTuple):
    """An edge that a leader may point at. `air` is the side of it, 1 or -1, on which there is no material."""

    edge: StraightEdge
    air: int


class LeaderCorner(NamedTuple):
    """A corner that a slanted leader may point into. `air` is the quadrant from which it comes."""

    tip: Point
    air: Direction


def symbol_options(symbols: LeaderSymbols, surfaces: Sequence[LeaderSurface]) -> Iterator[DrawingOption]:
    """Yield the places for an arrow square to one of the surfaces, or to its extension line."""
    tips = []
    for edge, air in surfaces:
        for cost, along in edge.arrow_places():
            tips.append((cost, along, edge, air))
        edge_ends = (edge.spans[0][0], -1), (edge.spans[-1][1], 1)
        for (end, sense), length_mm in product(edge_ends, _EXTENSIONS_MM):
            cost = _EXTENSION_COST + _COST_PER_MM * length_mm
            along = end + sense * length_mm
            tips.append((cost, along, edge, air))
            tips.append((cost + _MATERIAL_SIDE_COST, along, edge, -air))
    for cost, along, edge, side in sorted(tips):
        direction = (0, side) if edge.horizontal else (side, 0)
        extension = edge.extension(along)
        first_legs = partial(_first_leg_options, symbols, edge.at(along), direction, extension)
        tip_in_air = edge.at(along) if extension else None
        draw = partial(_draw_lines, extension)
        yield DrawingOption(cost, draw, extensions=extension, then=first_legs, tip_in_air=tip_in_air)


def _first_leg_options(
    symbols: LeaderSymbols, tip: Point, direction: Direction, extension: tuple[Segment, ...]
) -> Iterator[DrawingOption]:
    """Yield ever longer legs from the arrow's tip."""
    for length_mm in _FIRST_LEGS_MM:
        leg = tip, _step(tip, direction, length_mm)
        ends = partial(_end_options, symbols, leg, direction, extension)
        yield DrawingOption(_COST_PER_MM * length_mm, lines=(leg,), then=ends)


def _end_options(
    symbols: LeaderSymbols, leg: Segment, direction: Direction, extension: tuple[Segment, ...]
) -> Iterator[DrawingOption]:
    """Yield the symbols straight at the end of the leg, and then round a bend."""
    knee = leg[1]
    own_lines = [Box.around_pairs(line).grown(_OWN_LINE_CLEARANCE_MM) for line in extension]
    box = _symbols_box(symbols, knee, direction)
    if not any(map(box.overlaps, own_lines)):
        yield DrawingOption(0, partial(_draw_symbols, symbols, leg, box), (box,))

    own_lines.append(Box.around_pairs(leg).grown(_OWN_LINE_CLEARANCE_MM))
    turns = (direction[1], direction[0]), (-direction[1], -direction[0])
    for length_mm, turn in product(_SECOND_LEGS_MM, turns):
        end = _step(knee, turn, length_mm)
        box = _symbols_box(symbols, end, turn)
        if not any(map(box.overlaps, own_lines)):
            cost = _BEND_COST + _COST_PER_MM * length_mm
            yield DrawingOption(cost, partial(_draw_symbols, symbols, (*leg, end), box), (box,), ((knee, end),))


def _symbols_box(symbols: LeaderSymbols, leader_end: Point, direction: Direction) -> Box:
    """Return where the symbols are if a leader that travels in that direction ends at that point."""
    offset_x, offset_y = symbols.leader_ends[direction]
    left, bottom = leader_end[0] - offset_x, leader_end[1] - offset_y
    return Box(left, bottom, left + symbols.width, bottom + symbols.height)


def note_options(text: str, height: float, corners: Sequence[LeaderCorner]) -> Iterator[DrawingOption]:
    """Yield the places for a note that stands on the level end of a slanted leader into one of the corners."""
    width = text_width(text, height) + _NOTE_MARGINS_MM
    leaders = []
    for corner, (rank, slant_deg), length_mm in product(corners, enumerate(_SLANTS_DEG), _FIRST_LEGS_MM):
        if length_mm <= REACH_MM:
            leaders.append((_COST_PER_MM * length_mm + rank, length_mm, slant_deg, corner))
    for cost, length_mm, slant_deg, (tip, (sense, rise)) in sorted(leaders):
        slant = math.radians(slant_deg)
        knee = _step(tip, (sense * math.cos(slant), rise * math.sin(slant)), length_mm)
        knee_x, y = knee
        end_x = knee_x + sense * width
        box = Box.around_pairs(((knee_x + sense * _NOTE_FROM_KNEE_MM, y), (end_x, y + height + 1)))
        yield DrawingOption(cost, partial(_draw_note, text, height, (tip, knee, (end_x, y))), (box,), ((tip, knee),))


def _step(start: Point, direction: tuple[float, float], length: float) -> Point:
    return start[0] + direction[0] * length, start[1] + direction[1] * length


def _draw_lines(lines: tuple[Segment, ...]) -> list[SheetItem]:
    return [SheetLine(line, "SYMBOLS") for line in lines]


def _draw_leader(path: Polyline) -> list[SheetItem]:
    return [SheetLine(path, "SYMBOLS"), arrowhead(path[0], path[1], "SYMBOLS")]


def _draw_symbols(symbols: LeaderSymbols, path: Polyline, box: Box) -> list[SheetItem]:
    return _draw_leader(path) + [moved(item, box.left, box.bottom) for item in symbols.items]


def _draw_note(text: str, height: float, path: Polyline) -> list[SheetItem]:
    _, (knee_x, y), (end_x, _) = path
    middle_x = (knee_x + end_x + math.copysign(_NOTE_FROM_KNEE_MM, end_x - knee_x)) / 2
    return [*_draw_leader(path), SheetText(text, (middle_x, y + _NOTE_ABOVE_LINE_MM), height, "SYMBOLS", anchor=0.5)]
