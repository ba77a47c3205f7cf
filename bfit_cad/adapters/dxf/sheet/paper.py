"""The room inside a frame, and where the table, the notes and the views go in it."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.frames.frame import SheetFrame
from bfit_cad.adapters.dxf.sheet.items import SheetItem, SheetLine, extent, moved
from bfit_cad.geometry.block_packing import FrameInterior
from bfit_cad.geometry.plane import Box, Size

_EXCESS_HEIGHTS_MM = (0, 5, 10, 15, 20)  # by which a view may be too tall, and still be tried again
_SPARE_MM = 2  # lines may reach this far beyond the texts that are kept in
_TABLE_MM = 174.0  # it stands on a title block of the 180 mm of ISO 7200
_NARROWEST_NOTES_MM = 70.0


class SheetBlock(NamedTuple):
    """Items that are placed together, and the room that they need."""

    items: Sequence[SheetItem]
    box: Box

    @property
    def size(self) -> Size:
        """Width and height."""
        return self.box.width, self.box.height


DrawTexts = Callable[[float, float], tuple[SheetBlock, SheetBlock]]
"""Draws the fit table within one width, and the notes within another."""


class SheetPaper(NamedTuple):
    """The inside of a frame, and the table and notes that go there before any view."""

    interior: FrameInterior
    table: SheetBlock
    notes: SheetBlock

    @classmethod
    def of(cls, frame: SheetFrame, draw_texts: DrawTexts) -> "SheetPaper":
        """Return that frame's, with the texts drawn to suit it."""
        interior = _interior(frame)
        return cls(interior, *draw_texts(*_text_widths_mm(interior)))

    def holds(self, view_sizes: Sequence[Size]) -> bool:
        """Whether views of those sizes find room too."""
        return self.interior.pack(self.table.size, self.notes.size, view_sizes, spread=False) is not None

    def excess_mm(self, view_size: Size) -> Size | None:
        """Return by how much a lone view is too wide and too tall, or None if that is more than a little."""
        width, height = view_size
        too_wide_mm = max(0, width - self.interior.greatest_width_mm + _SPARE_MM)
        for too_tall_mm in _EXCESS_HEIGHTS_MM:
            if self.holds([(width - too_wide_mm, height - too_tall_mm + _SPARE_MM)]):
                return too_wide_mm, too_tall_mm
        return None

    def packed(self, views: Sequence[SheetBlock]) -> list[SheetItem] | None:
        """Return all the blocks moved to their places in the frame, or None if they do not fit."""
        corners = self.interior.pack(self.table.size, self.notes.size, [view.size for view in views])
        if corners is None:
            return None
        items = []
        for block, (x, y) in zip((self.table, self.notes, *views), corners, strict=True):
            items += [moved(item, x - block.box.left, y - block.box.bottom) for item in block.items]
        return items


@lru_cache(maxsize=8)  # every part of a run tries the same frames
def _interior(frame: SheetFrame) -> FrameInterior:
    return FrameInterior(_frame_boxes(frame), frame.size)


def _frame_boxes(frame: SheetFrame) -> Iterator[Box]:
    """Yield boxes that cover what the frame draws. A line gets one for each piece, or the border would cover all."""
    for item in frame.items:
        if isinstance(item, SheetLine):
            yield from map(Box.around_pairs, pairwise(item.points))
        else:
            yield extent([item])


def _text_widths_mm(interior: FrameInterior) -> tuple[float, float]:
    """Return the widths of the table and of the notes. The notes stand beside the title block if there is room."""
    widest_mm = max(interior.greatest_width_mm, _NARROWEST_NOTES_MM)
    table_mm = min(_TABLE_MM, widest_mm)
    if interior.lowest_width_mm >= _NARROWEST_NOTES_MM:
        return table_mm, interior.lowest_width_mm
    return table_mm, widest_mm
