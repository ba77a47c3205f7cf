"""Splits a list that is several tables, such as made parts and bought parts, each below a header of its own."""

from collections.abc import Sequence

from bfit_cad.adapters.lists.columns import header_score, recognise
from bfit_cad.adapters.lists.parts.headers import role_of
from bfit_cad.text.csv_grid import Grid, Line

# CATIA prints a table for each assembly. Below this heading, it then totals them all.
_RECAPITULATION = ("Recapitulation of", "Récapitulatif sur")


def sections_of(grid: Grid) -> list[Grid]:
    """Return each table of the list. Most lists are one."""
    if not grid.lines or grid.lines[0].number < grid.header.number:
        return [grid]  # it is read upward, as on a drawing
    lines = _from_recapitulation([*grid.above, grid.header, *grid.lines])

    sections: list[Grid] = []
    for line in lines:
        is_repeated = bool(sections) and line.cells == sections[-1].header.cells
        if not is_repeated and (line is grid.header or _is_further_header(line, grid.header)):
            sections.append(grid._replace(header=line, lines=[]))
        elif sections:
            sections[-1].lines.append(line)
    return [section for section in sections if section.lines] or [grid]


def _from_recapitulation(lines: Sequence[Line]) -> Sequence[Line]:
    for index, line in enumerate(lines):
        if line.cells[0].startswith(_RECAPITULATION):
            return lines[index + 1 :]
    return lines


def _is_further_header(line: Line, header: Line) -> bool:
    """A header has no figure, and mostly headings that we know. A title block has such too, but no quantities."""
    cells = [cell for cell in line.cells if cell]
    if any(map(str.isdigit, "".join(cells))):
        return False
    known = [cell for cell in cells if role_of(cell) or recognise(cell)]
    if len(known) < 2 or 2 * len(known) <= len(cells) or not header_score(cells):
        return False
    return line.number > header.number or "quantity" in map(role_of, cells)
