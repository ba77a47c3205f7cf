"""What is already drawn round one view, as a grid of what it would cost to draw more in each cell.

Costs are in millimetres of line: a crossing is worth a detour of some millimetres, and a clash with text is worth any.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from bfit_cad.adapters.dxf.sheet.annotating.options import REACH_MM, DrawingOption
from bfit_cad.adapters.dxf.sheet.items import HatchedFace, SheetDimension, SheetItem, SheetLine, SolidFill, extent
from bfit_cad.geometry.clipping import X, Y
from bfit_cad.geometry.free_space import cheapest_choices
from bfit_cad.geometry.plane import Box, Point, Polyline, Segment
from bfit_cad.geometry.raster import CellBlock, Raster

_CELL_MM = 0.5  # half the gap between a dimension line and its text, so that the two are in different cells
_TEXT_CLEARANCE_MM = 0.75  # nothing comes nearer to a text
_TEXT_ELBOW_ROOM_MM = 3  # other text comes nearer only if it must
_BESIDE_AXIS_MM = 1  # these three: a parallel line nearer than this is hard to tell from that line
_BESIDE_OUTLINE_MM = 1.2
_BESIDE_ANNOTATION_MM = 2.5

# What a line pays once, where it crosses something.
_CROSSING_OUTLINE = 3.0
_CROSSING_ANNOTATION = 14.0
_CROSSING_ARROW = 8.0
_MISLEADING_TIP = 40.0
_CLASH = 1e5  # text and anything else: more than the longest detour

# Most annotations find a place for less. Looking there first gives the same place, and spares the search every clash.
_FIRST_BUDGETS = (70.0, 400.0)

_OUT_OF_ROOM_PER_MM = 6.0

# What is paid for every cell.
_LINE_BESIDE_LINE = 2.5
_LINE_OVER_PART = 0.1
_LINE_OVER_HATCHING = 0.6
_TEXT_IN_POOR_PLACE = 0.03  # on the part, or near other text
_TEXT_IN_THE_WAY = 0.15  # where an extension line is likely to be needed
_POOR_PLACE_FULL_COST = 20.0  # what one text pays for these two in full;
_POOR_PLACE_SHARE = 0.2  # of the rest it pays this share

# The planes of the grid hold the cost of drawing each of these through a cell.
_HORIZONTAL, _VERTICAL, _HORIZONTAL_BESIDE, _VERTICAL_BESIDE, _TEXT = range(5)
_BOTH_DIRECTIONS = slice(_HORIZONTAL, _VERTICAL + 1)
_ALL_LINE_PLANES = slice(_HORIZONTAL, _TEXT)
_CELL_AND_DIAGONALS = ((0, 0), (1, 1), (1, -1), (-1, 1), (-1, -1))


class CostGrid:
    """The paper round one view. Annotations are placed on it one by one, and each makes its place dear for the rest."""

    def __init__(
        self,
        outlines: Sequence[SheetLine],
        faces: Sequence[HatchedFace],
        axes: Sequence[Segment],
        room: Box | None = None,
    ) -> None:
        """Text outside the `room` is dear, since it would cost a larger sheet."""
        self.text_boxes: list[Box] = []
        self._total_cost = 0.0
        part = extent(outlines)
        self._room = room
        self._raster = Raster(part.grown(REACH_MM), _CELL_MM)
        self._costs = np.zeros((_TEXT + 1, *self._raster.shape), dtype=np.float32)
        self._uncut_material = np.zeros(self._raster.shape, dtype=bool)
        self._add_outlines([outline.points for outline in outlines])
        self._add_material(part, faces)
        for axis in axes:
            self._add(_HORIZONTAL_BESIDE, Box.around_pairs(axis).grown(_BESIDE_AXIS_MM), _LINE_BESIDE_LINE)

    @property
    def crowded(self) -> bool:
        """Whether something had to be drawn over text, or text over something."""
        return self._total_cost >= _CLASH

    def keep_open(self, box: Box) -> None:
        """Make text avoid that place where it easily can."""
        self._add(_TEXT, box.grown(_TEXT_CLEARANCE_MM), _TEXT_IN_THE_WAY)

    def place(self, options: Callable[[], Iterable[DrawingOption]], worth: float) -> list[SheetItem]:
        """Take the cheapest of the options, which come in order of their own cost, and return what it draws.

        Nothing is drawn if even that costs `worth` or more.
        """
        for budget in (*(cap for cap in _FIRST_BUDGETS if cap < worth), worth):
            cost, steps = cheapest_choices(options(), self._price, budget)
            if steps:
                break
        if steps or math.isinf(worth):  # to leave out what is indispensable counts as a clash
            self._total_cost += cost
        items: list[SheetItem] = []
        for step in steps:
            items += step.draw()
            for line in (*step.lines, *step.extensions):
                self._add_line(line, _CROSSING_ANNOTATION, _BESIDE_ANNOTATION_MM)
            for box in step.text_boxes:
                self._add_text(box)
        for head in _arrowheads(items):
            box = Box.around_pairs(head.points).grown(_CELL_MM)
            self._add(_ALL_LINE_PLANES, box, _CROSSING_ARROW)
            self._add(_TEXT, box, _CLASH)
        return items

    def _price(self, option: DrawingOption, budget: float) -> float:
        """Return the option's own cost and that of what it runs into, or any figure past the budget."""
        cost = option.cost
        if option.tip_in_air and not self._is_in_air(option.tip_in_air):
            cost += _MISLEADING_TIP
        for box in option.text_boxes:
            cost += _tempered(self._sum(_TEXT, self._raster.block(*box)))
            if self._room:
                cost += _OUT_OF_ROOM_PER_MM * _overhang_mm(box, self._room)
        for lines, may_lie_on_others in ((option.lines, False), (option.extensions, True)):
            for line in lines:
                if cost >= budget:
                    return cost
                cost += self._line_price(line, may_lie_on_others)
        return cost

    def _is_in_air(self, point: Point) -> bool:
        """Whether the point is clear of lines, of hatching, and of a part that is seen from outside."""
        cell = self._raster.block(*point, *point)
        return self._sum(_TEXT, cell) < _CLASH and not self._uncut_material[cell].any()

    def _line_price(self, line: Segment, may_lie_on_others: bool) -> float:
        (x0, y0), (x1, y1) = line
        if x0 == x1:
            crossing, beside = _VERTICAL, _VERTICAL_BESIDE
        elif y0 == y1:
            crossing, beside = _HORIZONTAL, _HORIZONTAL_BESIDE
        else:  # a slanting line pays the mean of both directions
            columns, rows = self._raster.cells_along([line])
            return min(float(self._costs[_BOTH_DIRECTIONS, columns, rows].sum()) / 2, _CLASH)
        # This runs for every option, so no Box is made.
        block = self._raster.block(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
        if may_lie_on_others:
            return self._sum(crossing, block)
        return self._sum(crossing, block) + self._sum(beside, block)

    def _sum(self, plane: int, block: CellBlock) -> float:
        """Return the cost of those cells. All clashes cost the same, and leaving the grid costs more than any."""
        columns, rows = block
        column_count, row_count = self._raster.shape
        if columns.start < 0 or rows.start < 0 or columns.stop > column_count or rows.stop > row_count:
            return 2 * _CLASH
        return min(float(np.add.reduce(self._costs[plane, columns, rows], None)), _CLASH)

    def _add(self, planes: int | slice, box: Box, cost: float) -> None:
        columns, rows = self._raster.block(*box)
        self._costs[planes, columns, rows] += cost

    def _add_text(self, box: Box) -> None:
        self._add(slice(None), box.grown(_TEXT_CLEARANCE_MM), _CLASH)
        self._add(_TEXT, box.grown(_TEXT_ELBOW_ROOM_MM), _TEXT_IN_POOR_PLACE)
        self.text_boxes.append(box)

    def _add_line(self, line: Segment, crossing_cost: float, apart_mm: float) -> None:
        """Make it cost to cross the line, to run within `apart_mm` beside it, and to write over it."""
        (x0, y0), (x1, y1) = line
        box = Box.around_pairs(line)
        if x0 == x1:
            self._add(_HORIZONTAL, box, crossing_cost)
            beside = Box(box.left - apart_mm, box.bottom, box.right + apart_mm, box.top)
            self._add(_VERTICAL_BESIDE, beside, _LINE_BESIDE_LINE)
        elif y0 == y1:
            self._add(_VERTICAL, box, crossing_cost)
            beside = Box(box.left, box.bottom - apart_mm, box.right, box.top + apart_mm)
            self._add(_HORIZONTAL_BESIDE, beside, _LINE_BESIDE_LINE)
        else:
            self._add_slanting([line], crossing_cost)
            return
        self._add(_TEXT, box.grown(_CELL_MM), _CLASH)

    def _add_slanting(self, segments: Sequence[Segment], crossing_cost: float) -> None:
        columns, rows = self._raster.cells_along(segments)
        self._costs[_BOTH_DIRECTIONS, columns, rows] += crossing_cost
        for across, up in _CELL_AND_DIAGONALS:
            self._costs[_TEXT, columns + across, rows + up] = _CLASH

    def _add_outlines(self, outlines: Sequence[Polyline]) -> None:
        chords: list[Segment] = []  # of all curves together: there may be thousands
        for outline in outlines:
            start, end = outline[0], outline[-1]
            if len(outline) == 2 and (start[X] == end[X] or start[Y] == end[Y]):
                self._add_line((start, end), _CROSSING_OUTLINE, _BESIDE_OUTLINE_MM)
            else:
                chords += pairwise(outline)
        if chords:
            self._add_slanting(chords, _CROSSING_OUTLINE)

    def _add_material(self, part: Box, faces: Sequence[HatchedFace]) -> None:
        """Make it cost to draw on the part, and more on its hatching. The outlines must be on the grid already."""
        block = self._raster.block(*part)
        costs = self._costs[:, block[0], block[1]]
        # A cell is on the part if there is an outline both below and above it.
        outline = costs[_TEXT] > 0
        outline_below = np.logical_or.accumulate(outline, axis=1)
        outline_above = np.logical_or.accumulate(outline[:, ::-1], axis=1)[:, ::-1]
        on_part = outline_below & outline_above
        if not faces:  # in a section, what is not hatched between the outlines is a bore
            self._uncut_material[block] = on_part
        loops: list[Polyline] = []
        for face in faces:
            loops += face.loops
        hatched = self._raster.cells_inside(loops, block)
        costs[_BOTH_DIRECTIONS] += on_part * np.float32(_LINE_OVER_PART) + hatched * np.float32(_LINE_OVER_HATCHING)
        costs[_TEXT] += on_part * np.float32(_TEXT_IN_POOR_PLACE) + hatched * np.float32(_CLASH)


def _overhang_mm(box: Box, room: Box) -> float:
    return max(0, room.left - box.left, room.bottom - box.bottom, box.right - room.right, box.top - room.top)


def _tempered(text_cost: float) -> float:
    """Keep a large symbol in a poor place from costing so much that it is sent far away on a long leader."""
    if _POOR_PLACE_FULL_COST < text_cost < _CLASH:
        return _POOR_PLACE_FULL_COST + _POOR_PLACE_SHARE * (text_cost - _POOR_PLACE_FULL_COST)
    return text_cost


def _arrowheads(items: Iterable[SheetItem]) -> Iterator[SolidFill]:
    """Yield the solid fills among the items and within their dimensions."""
    for item in items:
        if isinstance(item, SolidFill):
            yield item
        elif isinstance(item, SheetDimension):
            yield from _arrowheads(item.picture)
