"""The columns of one list: its headers weighed against each other and against what stands below them."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from bfit_cad.adapters.lists.columns import LONGEST_HEADER, ListColumn, keys_of_a_force, near_miss, recognise
from bfit_cad.adapters.lists.parts.headers import Role, columns_by_role
from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.inputs.duty import parse_duty
from bfit_cad.standards.bearings.bearing_types import find_type
from bfit_cad.standards.iso286 import parse_class
from bfit_cad.standards.tables import Tables
from bfit_cad.text.cells import QUOTED_CHARACTERS, name_key
from bfit_cad.text.csv_grid import Line
from bfit_cad.text.measures import is_unit, own_unit

LIST_ASSUMED = Code("list-assumed")
LIST_COLUMN_UNKNOWN = Code("list-column-unknown")
LIST_COLUMNS_IGNORED = Code("list-columns-ignored")

_TEXT_KEYS = ("designation", "name")
DIMENSION_KEYS = {"bore_mm", "outside_mm", "width_mm"}
_CLASS_KEYS = ("shaft_class", "housing_class")
# M6 and M8 are more likely threads.
_USUAL_CLASSES = {
    "shaft_class": re.compile("(js|[f-hjkmnpr])[4-7]"),
    "housing_class": re.compile("(JS|[F-HJKNP])[5-8]|M7"),
}
_OTHER_SENSES = {"position": "name", "type": "designation", "shaft": "name", "housing": "name", "motor": "name"}
"""Headers that a bill of materials uses in another sense, and what their column may be then."""
_TOTALS = re.compile(
    "(sub|grand)?totals?|totale|sum|summa|suma|somme|totaal|(zwischen|gesamt)?summe|gesamt|razem|celkem|összesen|toplam"
    "|итого|всего|[合总總小][计計]|[합소총]계"
)

# Our own figures.
_LAST_RANK = 100  # behind every synonym, so that any header that plainly gives the key wins
_SAMPLE_ROWS = 200  # enough to see what a column holds
_MOST_HEADERS_NAMED = 200  # of those that are not used; each takes a search for a similar one

_ColumnsByIndex = dict[int, ListColumn]


class ListLayout(NamedTuple):
    """The recognised columns by their index, the lines that hold bearings, and what the user should know."""

    columns: _ColumnsByIndex
    lines: list[Line]
    findings: list[Finding]
    roles: dict[Role, list[int]]
    """The columns that tell what a part is, how many there are, and in which assembly."""


def lay_out(header: Line, lines: list[Line], place: str, tables: Tables) -> ListLayout:
    """Settle what each column is. `place` names the file and the sheet."""
    lines = [line for line in lines if not _is_page_furniture(line, header)]
    found = {index: column for index, column in enumerate(map(recognise, header.cells)) if column}
    units = _units_row(lines[0], found) if lines else {}
    if units:
        lines = lines[1:]
    for index, column in found.items():
        with_unit = column._replace(unit=units.get(index, column.unit))
        found[index] = _in_its_real_sense(with_unit, index, lines, tables)
    roles = columns_by_role(header.cells)
    try:
        columns = _one_for_each_key(found, names_parts=bool(roles["number"] or roles["description"]))
    except InputError as error:
        raise InputError(f"{place}, row {header.number}: {error}") from None
    used = set(columns).union(*roles.values())
    unused = {index: text for index, text in enumerate(header.cells) if text and index not in used}
    return ListLayout(columns, lines, [*_unused_findings(unused, columns, lines), *_assumed_findings(columns)], roles)


def says_total(cell: str) -> bool:
    """Whether the cell is the label of a row of totals.

    >>> says_total("Total:"), says_total("合计"), says_total("Total Energies pump")
    (True, True, False)
    """
    return bool(_TOTALS.fullmatch(name_key(cell)))


def _is_page_furniture(line: Line, header: Line) -> bool:
    """Printed lists repeat the header on each page, draw rules of dashes, and end in a row of totals."""
    first_cell = next(filter(None, line.cells), "")
    if says_total(first_cell):
        return not _has_designation(line, header, other_than=first_cell)  # a machine may well be called Sum
    is_rule = not "".join(line.cells).strip("-–_`+=")  # or the fence around text that was copied from a web page
    return is_rule or line.cells == header.cells


def _has_designation(line: Line, header: Line, other_than: str) -> bool:
    for column, cell in zip(map(recognise, header.cells), line.cells, strict=False):
        if column and column.key == "designation" and cell not in ("", other_than):
            return True
    return False


def _units_row(line: Line, found: _ColumnsByIndex) -> dict[int, str]:
    """Return the units by column, if this row below the header holds units and no values."""
    units = {}
    for index, cell in enumerate(line.cells):
        unit = cell.strip("()[]-– ")
        if not unit or index not in found or found[index].key == "name":
            continue
        if not is_unit(found[index].key, unit):
            return {}
        units[index] = unit
    return units


def _in_its_real_sense(column: ListColumn, index: int, lines: list[Line], tables: Tables) -> ListColumn:
    """Return the column in its header's other sense if no cell suits the first: 'Position' over 10, 20, 30."""
    other_key = _OTHER_SENSES.get(name_key(column.header))
    if other_key is None:
        return column
    cells = {line.cells[index] for line in lines[:_SAMPLE_ROWS] if index < len(line.cells)} - {""}
    if not cells or any(_suits(column.key, cell, tables) for cell in cells):
        return column
    return ListColumn(column.header, other_key, rank=_LAST_RANK)


def _suits(key: str, cell: str, tables: Tables) -> bool:
    """Whether the cell could be a value of that duty key."""
    try:
        if key == "bearing_type":
            find_type(cell, tables)
        elif key not in _CLASS_KEYS:
            parse_duty({key: cell})
        elif "/" not in cell:  # with a slash it is free limits, such as +5/+30
            parse_class(cell)
    except InputError:
        return False
    return True


def _one_for_each_key(found: _ColumnsByIndex, *, names_parts: bool) -> _ColumnsByIndex:
    """Keep the clearest designation and name, and refuse two columns for any other key."""
    columns: _ColumnsByIndex = {}
    by_key: dict[str, ListColumn] = {}
    clearest_first = sorted(found, key=lambda index: (found[index].key != "designation", found[index].rank))
    for index in clearest_first:
        column = found[index]
        if column.unit and not is_unit(column.key, column.unit):
            raise InputError(f"the unit in '{column.header}' is not known. Give it in {own_unit(column.key)}.")
        if column.key not in by_key:
            by_key[column.key] = columns[index] = column
        elif column.key not in _TEXT_KEYS:
            raise _given_twice(by_key[column.key], column)
    if not (names_parts or "designation" in by_key or by_key.keys() >= DIMENSION_KEYS):
        raise InputError("there is no column 'designation', nor the columns bore_mm, outside_mm and width_mm.")
    if "name" not in by_key:
        columns |= _spare_designation_as_name(found, columns)
    return dict(sorted(columns.items()))


def _given_twice(first: ListColumn, second: ListColumn) -> InputError:
    remedy = "Rename one of them."
    if name_key(first.header) in ("d", "dmm"):  # an exporter has put d and D in one case
        remedy = "Head them bore_mm and outside_mm."
    return InputError(f"the columns '{first.header}' and '{second.header}' both give {second.key}. {remedy}")


def _spare_designation_as_name(found: _ColumnsByIndex, used: _ColumnsByIndex) -> _ColumnsByIndex:
    """A second designation column, say 'Bearing' beside 'Designation', serves as the name."""
    for index, column in found.items():
        if column.key == "designation" and index not in used:
            return {index: ListColumn(column.header, "name")}
    return {}


def _unused_findings(unused: dict[int, str], columns: _ColumnsByIndex, lines: list[Line]) -> Iterator[Finding]:
    """Warn of each column that looks like one of ours, by its header or by what it holds, and list the rest."""
    used_keys = {column.key for column in columns.values()}
    unrelated = []
    for index, header in islice(unused.items(), _MOST_HEADERS_NAMED):
        likely_keys = [near_miss(header), _side_of_classes(index, lines), *keys_of_a_force(header)]
        meant = next((key for key in likely_keys if key and key not in used_keys), None)
        if meant:
            message = LIST_COLUMN_UNKNOWN.message(header=header[:LONGEST_HEADER], meant=meant)
            yield LIST_COLUMN_UNKNOWN.finding("warn", message, LIST_COLUMN_UNKNOWN.remedy())
        else:
            unrelated.append(f"'{header[:QUOTED_CHARACTERS]}'")
    if unrelated:
        yield LIST_COLUMNS_IGNORED.finding("pass", LIST_COLUMNS_IGNORED.message(headers=", ".join(unrelated)))


def _side_of_classes(index: int, lines: list[Line]) -> str | None:
    """Return the key of a column that holds nothing but the classes of bearing seats."""
    cells = {line.cell(index) for line in lines[:_SAMPLE_ROWS]} - {"", "-"}
    for key, usual_class in _USUAL_CLASSES.items():
        if cells and all(map(usual_class.fullmatch, cells)):
            return key
    return None


def _assumed_findings(columns: _ColumnsByIndex) -> Iterator[Finding]:
    """Say that a column headed only 'Load' was taken for the radial load."""
    for column in columns.values():
        without_unit = name_key(column.header).removesuffix(name_key(column.unit))
        if column.key == "radial_load_n" and without_unit == "load":
            message = LIST_ASSUMED.message("radial", header=column.header)
            yield LIST_ASSUMED.finding("warn", message, LIST_ASSUMED.remedy("radial"))
