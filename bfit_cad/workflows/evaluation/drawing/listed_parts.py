"""Picks the bearings out of a drawing's parts list and notes."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import takewhile
from typing import NamedTuple

from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.adapters.dxf.reading.parts_list import as_table_cell, list_texts
from bfit_cad.adapters.pdf.parts_list import as_printed_cell
from bfit_cad.geometry.table_rows import TableCell
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.descriptions import Description, read_description
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.drawing.formats import AnyDrawing

_LONGEST_NAME = 80  # letters; a longer text is a paragraph of notes. The figure is our own.
_MOST_WORDS_IN_A_NAME = 6  # our own too: "Grease the bearings before they are put in" names no part
_MAY_HAVE_A_NUMBER = re.compile(r"[0-9]{3}|[A-Za-z]-?[0-9]")  # unlike an item number, a quantity or a mass
_LONG_NUMBER = re.compile(r"(?<![0-9.,])[0-9]{4}")  # unlike that of a material, such as HT150
_MAY_NAME_A_PART = re.compile(r"[0-9]{3}|[^\W\d]{2}")
_STANDARD = re.compile(r"\s*(?:GB|ГОСТ|GOST|DIN|ISO|JIS)\b", re.I)
_ONLY_A_NUMBER = re.compile(r"(?:DIN [0-9]{3}[ -]*)?[A-Z]{0,3} ?[0-9]{3}[-/ \w]{0,12}")  # 208, or DIN 625 - 6208 2RS
_WORD = re.compile(r"\w+(?:[-/]\w+)*")
_LIBRARY_SUFFIX = re.compile(r" - (?:[0-9]+|Full),[A-Z]{2},[A-Z]{2},\w+$|_68\w*$")  # count of balls, detail and cage


class PartsList(NamedTuple):
    """The bearings that the texts of a drawing name, by designation."""

    named: dict[str, Bearing]
    numbered: dict[str, Bearing]
    """Those for which a bare number stands. It may as well be that of another part."""
    problems: dict[str, str]
    """For each text that names a bearing which is not known, the reason."""


def read_parts_list(drawing: AnyDrawing, tables: Tables) -> PartsList:
    """Read each text, and with one that says "bearing" but not which, the other cells of its row."""

    @cache
    def described(words: str) -> Description:
        return read_description(words, tables)

    parts = PartsList({}, {}, {})
    for text, as_cell in _cells(drawing):
        words = _plain(text)
        if len(words) > _LONGEST_NAME or not _MAY_NAME_A_PART.search(words):
            continue
        entries = [words]
        if described(words).kind == "unknown_bearing" and len(_WORD.findall(words)) <= _MOST_WORDS_IN_A_NAME:
            entries = _with_numbers(words, as_cell(), described)
            if described(entries[0]).kind == "unknown_bearing" and _MAY_HAVE_A_NUMBER.search(entries[0]):
                parts.problems[entries[0]] = described(entries[0]).problem or ""
        for description in map(described, entries):
            if description.bearing and description.designation:
                by_designation = parts.named if description.kind == "bearing" else parts.numbered
                by_designation.setdefault(description.designation, description.bearing)
    return parts


def _cells(drawing: AnyDrawing) -> Iterator[tuple[str, Callable[[], TableCell]]]:
    """Yield each text, with a function that returns it with its neighbours. Few texts need those."""
    if isinstance(drawing, Drawing):
        for scene in drawing.scenes:
            yield from ((text.words, partial(as_table_cell, scene, text)) for text in list_texts(scene))
    else:
        for page in drawing.pages:
            yield from ((line.text, partial(as_printed_cell, page, line)) for line in page.lines)


def _plain(text: str) -> str:
    """Return a cell's text on one line, without what a library of parts adds to a bearing's name."""
    return _LIBRARY_SUFFIX.sub("", " ".join(text.split()))


def _with_numbers(name: str, cell: TableCell, described: Callable[[str], Description]) -> list[str]:
    """Return the name joined with the cell that identifies the bearing, or else with one that was meant to.

    A name may also head a column of numbers, as in a Russian list. It then stands for each of them.
    """
    row = list(map(_plain, cell.rest_of_row()))
    for reading in _with_each_number(name, row):
        if described(reading).kind == "bearing":
            return [reading]
    unknown_numbers = [text for text in row if _LONG_NUMBER.search(text) and not _STANDARD.match(text)]
    if unknown_numbers:
        return [f"{name} {unknown_numbers[0]}"]
    numbers_below = takewhile(_ONLY_A_NUMBER.fullmatch, map(_plain, cell.column_below()))
    headed = [f"{name} {number}" for number in numbers_below]
    return [reading for reading in headed if described(reading).kind == "bearing"] or [name]


def _with_each_number(name: str, cells: list[str]) -> list[str]:
    """Return the name joined with each cell that may hold its number, and with the standard that goes with it."""
    numbers = [cell for cell in cells if _MAY_HAVE_A_NUMBER.search(cell)]
    standards = [cell for cell in numbers if _STANDARD.match(cell)][:1]
    readings = [" ".join([name, *standards])] if standards else []
    readings += [" ".join([name, cell, *standards]) for cell in numbers if cell not in standards]
    return readings
