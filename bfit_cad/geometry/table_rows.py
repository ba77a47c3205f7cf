"""Rows of a table whose cells are only texts at one level, as a parts list on a drawing may be."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.geometry.plane import Box

# These figures are our own, in heights of the text.
_SAME_ROW_HEIGHTS = 0.6  # between the middles of two texts of a row
_WIDEST_GAP_HEIGHTS = 25  # between two texts of a row, with empty cells between them
_ROW_GAP_HEIGHTS = 2.5  # between the texts of two rows
REACH_HEIGHTS = 60
"""How far from a cell the rest of its list may be: a list is 180 mm wide, and its text as small as 3 mm."""


class TableCell(NamedTuple):
    """A text's box and letter height, and the texts round it that run the same way, with their boxes."""

    box: Box
    text_height: float
    neighbours: Sequence[tuple[Box, str]]

    def rest_of_row(self) -> list[str]:
        """Return the other texts of its row, nearest first. The row goes on as far as one cell follows another."""
        own, by_gap = self.box, []
        for box, text in self.neighbours:
            if abs(box.centre.imag - own.centre.imag) < _SAME_ROW_HEIGHTS * max(self.text_height, box.height / 2):
                by_gap.append((max(box.left - own.right, own.left - box.right), box, text))
        row = own
        texts = []
        for _, box, text in sorted(by_gap):
            if box.overlaps(row, _WIDEST_GAP_HEIGHTS * self.text_height):
                row = Box.around([*row.corners, *box.corners])
                texts.append(text)
        return texts

    def column_below(self) -> list[str]:
        """Return the texts under it, from the top, as far as one row follows another."""
        own, texts = self.box, []
        foot = own.bottom
        for box, text in sorted(self.neighbours, key=lambda neighbour: -neighbour[0].top):
            is_under = box.centre.imag < foot and box.left < own.right and box.right > own.left
            if is_under and foot - box.top < _ROW_GAP_HEIGHTS * self.text_height:
                texts.append(text)
                foot = box.bottom
        return texts
