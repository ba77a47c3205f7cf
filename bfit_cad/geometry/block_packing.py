"""The empty area inside a drawing frame, and where the notes and the views go in it.

`free_space` says why this works on a raster. It is a module of its own because it needs NumPy.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from bfit_cad.geometry.plane import Box, Point, Size

_Cells = NDArray[np.bool_]
"""One truth value for each cell of the paper, by column and row."""
_Whole = tuple[int, int]
"""A place or a size, in cells."""

_CELLS_ALONG = 210  # the longer side of the paper, which makes a cell 2 mm on A3
_MARGIN_MM = 2.0  # round every block
_RAGGED_ROWS = 3  # the lowest free rows may be cut into by the border's centring marks


class FrameInterior:
    """The part of a sheet that is inside the border and outside the title block."""

    def __init__(self, drawn: Iterable[Box], paper_mm: Size) -> None:
        """`drawn` are boxes round each line and text of the frame."""
        self._cell_mm = max(paper_mm) / _CELLS_ALONG
        blank = np.ones([int(side_mm / self._cell_mm) for side_mm in paper_mm], dtype=bool)
        for box in drawn:
            left, bottom, right, top = (max(0, int(edge_mm / self._cell_mm)) for edge_mm in box)
            blank[left : right + 1, bottom : top + 1] = False
        self._free = _seen_from_middle(blank)

    @property
    def lowest_width_mm(self) -> float:
        """The width that a block may have at the foot of the sheet, which is usually beside the title block."""
        widths_mm = self._row_widths_mm()
        usable_mm = widths_mm[widths_mm > 0]
        if len(usable_mm) <= _RAGGED_ROWS:
            return 0.0
        return float(usable_mm[_RAGGED_ROWS])

    @property
    def greatest_width_mm(self) -> float:
        """The width that a block may have where the sheet is widest."""
        return float(self._row_widths_mm().max())

    def pack(
        self, table_mm: Size, notes_mm: Size, views_mm: Sequence[Size], *, spread: bool = True
    ) -> list[Point] | None:
        """Return the lower left corners of the table, the notes and the views, or None if they do not all fit.

        The table goes low on the right, the notes low on the left, and the views are `spread` over the rest.
        """
        free = self._free.copy()
        sizes = [self._size_in_cells(size_mm) for size_mm in (table_mm, notes_mm, *views_mm)]
        places: list[_Whole] = []

        # Pack tightly first, to learn whether everything fits.
        for size in sizes:
            columns, rows = _places_that_fit(free, size)
            if not len(columns):
                return None
            if not places:
                best = np.argmin(rows - columns * _CELLS_ALONG)  # the table: furthest right, then lowest
            elif len(places) == 1:
                best = np.argmin(rows * _CELLS_ALONG + columns)  # the notes: lowest, then furthest left
            else:
                best = np.argmin(columns - _CELLS_ALONG * rows)  # a view: highest, then furthest left
            places.append((int(columns[best]), int(rows[best])))
            _mark(free, places[-1], size, is_free=False)

        # Then lift each view, the last first, and put it down in the middle of the room that it has.
        views = range(2, len(sizes)) if spread else ()
        for view in reversed(views):
            _mark(free, places[view], sizes[view], is_free=True)
            columns, rows = _places_that_fit(free, sizes[view])
            best = np.argmin((columns - columns.mean()) ** 2 + (rows - rows.mean()) ** 2)
            places[view] = int(columns[best]), int(rows[best])
            _mark(free, places[view], sizes[view], is_free=False)
        return [(column * self._cell_mm + _MARGIN_MM, row * self._cell_mm + _MARGIN_MM) for column, row in places]

    def _row_widths_mm(self) -> NDArray[np.float64]:
        whole_cells = self._free.sum(axis=0) - 1  # a block's size is rounded up to cells
        return np.asarray(whole_cells * self._cell_mm - 2 * _MARGIN_MM)

    def _size_in_cells(self, size_mm: Size) -> _Whole:
        width, height = (math.ceil((side_mm + 2 * _MARGIN_MM) / self._cell_mm) for side_mm in size_mm)
        return width, height


def _seen_from_middle(blank: _Cells) -> _Cells:
    """Return the blank cells that can be reached from the middle of the sheet with one turn at most.

    That leaves out the paper's margin and the fields of the title block, even where their lines have gaps.
    """
    column_count, row_count = blank.shape
    column = column_count // 2
    # Start from the emptiest row a little above the middle, where no centring mark or title block is in the way.
    upper_rows = blank[:, row_count // 2 : 3 * row_count // 4]
    row = row_count // 2 + int(np.argmax(upper_rows.sum(axis=0)))
    up_or_down = _reached(blank.T, row).T
    sideways = _reached(blank, column)
    return (up_or_down & sideways[:, row : row + 1]) | (sideways & up_or_down[column : column + 1])


def _reached(blank: _Cells, start: int) -> _Cells:
    """Return the cells that can be reached in a straight line from index `start` of the first axis."""
    before = np.logical_and.accumulate(blank[start::-1], axis=0)[:0:-1]
    after = np.logical_and.accumulate(blank[start:], axis=0)
    return np.concatenate([before, after])


def _places_that_fit(free: _Cells, size: _Whole) -> tuple[NDArray[np.intp], ...]:
    """Return the columns and rows at which a block of that many cells finds them all free."""
    width, height = size
    # A summed-area table: the number of taken cells below and to the left of each. Differences count any rectangle.
    taken = np.zeros((free.shape[0] + 1, free.shape[1] + 1), dtype=np.int32)
    taken[1:, 1:] = (~free).cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32)
    strips = taken[width:] - taken[:-width]
    return np.nonzero(strips[:, height:] == strips[:, :-height])


def _mark(free: _Cells, place: _Whole, size: _Whole, *, is_free: bool) -> None:
    (column, row), (width, height) = place, size
    free[column : column + width, row : row + height] = is_free
