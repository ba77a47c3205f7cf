"""Reads the rows of a parts list on a PDF page, whose cells are only texts at one level."""

from bfit_cad.adapters.pdf.page_text.lines import TextLine
from bfit_cad.adapters.pdf.page_text.words import box_around
from bfit_cad.adapters.pdf.printed_page import PrintedPage
from bfit_cad.geometry.table_rows import TableCell


def as_printed_cell(page: PrintedPage, cell: TextLine) -> TableCell:
    """Return the line with the others that run the same way."""
    others = [line for line in page.lines if line is not cell and line.direction == cell.direction]
    own = box_around(cell.words)
    return TableCell(own, own.height, [(box_around(line.words), line.text) for line in others])
