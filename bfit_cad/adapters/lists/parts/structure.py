"""The assemblies of an indented parts list, and how many of each part the whole product has."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from bfit_cad.adapters.lists.parts.headers import Role
from bfit_cad.errors import InputError
from bfit_cad.text.cells import number, plain
from bfit_cad.text.csv_grid import Line
from bfit_cad.text.measures import split_unit

_LEVEL = re.compile(r"[.*+\-_> ]*L?(\d{1,2})(?:[.,]0+)?[. ]*")  # 2, or ..2 as SAP prints it
_LEVEL_MARKS = re.compile(r"[.*+>]+")
_OUTLINE_NUMBER = re.compile(r"\d+(?:[.,\-]\d+)*\.?")  # 2.1.3. A spreadsheet may have made 2,1 of 2.1, and 2.0 of 2
_OUTLINE_SEPARATOR = re.compile(r"[.,\-]")
_NO_DECIMALS = re.compile(r"[.,]0+$")  # ERP systems print two pieces as 2,000


class Occurrence(NamedTuple):
    """Where a row stands in the product. `parent` is the index of its assembly's row."""

    parent: int | None
    quantity: float | None
    """Through all levels. None if a quantity on the way is no number, such as "as required"."""


def occurrences(lines: Sequence[Line], columns: Mapping[Role, list[int]]) -> list[Occurrence]:
    """Return the occurrence of each line. Without a column of quantities, a row is one piece."""
    depths = _depths(lines, columns)
    counted_in = columns["total"] or columns["quantity"]
    found: list[Occurrence] = []
    assemblies: list[int] = []
    for index, line in enumerate(lines):
        while assemblies and depths[assemblies[-1]] >= depths[index]:
            assemblies.pop()
        parent = assemblies[-1] if assemblies else None
        has_parts = index + 1 < len(lines) and depths[index + 1] > depths[index]
        cell = line.cell(counted_in[0]) if counted_in else "1"
        quantity = 1.0 if has_parts and not cell else _quantity(cell)  # the top assembly often has none
        if parent is not None and not columns["total"]:
            quantity = _product(quantity, found[parent].quantity)
        found.append(Occurrence(parent, quantity))
        assemblies.append(index)
    return found


def _depths(lines: Sequence[Line], columns: Mapping[Role, list[int]]) -> list[int]:
    """Return how deep each line stands: by a column of levels, by item numbers such as 2.1, or by its indent."""
    for index in columns["level"] + columns["item"] + columns["number"]:
        cells = [plain(line.cell(index)) for line in lines]
        depths = _outline_depths(cells)
        if depths is None and index in columns["level"]:
            depths = _level_depths(cells)
        if depths:
            return depths
    for index in columns["number"] + columns["description"] + columns["item"]:
        indents = [line.indent(index) for line in lines]
        if _is_indentation(indents):
            return indents
    return [0] * len(lines)


def _outline_depths(cells: Sequence[str]) -> list[int] | None:
    """Return the depths of items numbered 1, 1.1, 1.1.1, or None if no item is below an earlier one."""
    depth_of: dict[tuple[str, ...], int] = {}
    depths = []
    for cell in cells:
        depth = 0
        if _OUTLINE_NUMBER.fullmatch(cell):
            steps = tuple(_OUTLINE_SEPARATOR.split(_NO_DECIMALS.sub("", cell.rstrip("."))))
            depth = depth_of[steps] = depth_of.get(steps[:-1], -1) + 1
        depths.append(depth)
    return depths if any(depths) else None


def _level_depths(cells: Sequence[str]) -> list[int]:
    """Return the stated levels. A row that states none, such as a line of text, stays on the level before it."""
    depths = []
    depth = 0
    for cell in cells:
        level = _LEVEL.fullmatch(cell)
        if level:
            depth = int(level[1])
        elif _LEVEL_MARKS.fullmatch(cell):
            depth = len(cell)
        depths.append(depth)
    return depths


def _is_indentation(indents: Sequence[int]) -> bool:
    """Whether the blanks before the cells show levels: all steps inward alike, unlike in a right-aligned column."""
    steps_inward = {below - above for above, below in pairwise(indents) if below > above}
    if len(steps_inward) != 1:
        return False
    (step,) = steps_inward
    return all(indent >= indents[0] and (indent - indents[0]) % step == 0 for indent in indents)


def _quantity(cell: str) -> float | None:
    digits, _ = split_unit(cell)  # 2 pcs
    try:
        quantity = number(_NO_DECIMALS.sub("", digits), None)
    except InputError:
        return None
    return quantity if quantity >= 0 else None


def _product(each: float | None, assemblies: float | None) -> float | None:
    if each is None or assemblies is None:
        return None
    return each * assemblies
