"""Reads an inspection list that has been filled in, as CSV or XLSX."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from bfit_cad.adapters.lists.inspection.columns import (
    PLACE_OF_READING,
    InspectionField,
    RowRecord,
)
from bfit_cad.adapters.lists.inspection.headings import (
    FieldsByHeading,
    fields_by_heading,
    may_have_headings,
    says_what_to_measure,
)
from bfit_cad.adapters.lists.layout import says_total
from bfit_cad.adapters.lists.read import place_of_row
from bfit_cad.adapters.lists.workbook import Uncalculated, read_sheets
from bfit_cad.errors import InputError
from bfit_cad.files import read_bytes
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.measured.readings import plausible_readings
from bfit_cad.text.cells import name_key, plain
from bfit_cad.text.csv_grid import ZIP_SIGNATURE, Line, find_header, read_grid, rows_of
from bfit_cad.text.gauge_readings import GaugeReading, read_gauge_readings, readings_text
from bfit_cad.text.phrases import Phrase

_LIMIT_MB = 200  # our own limit: about 350,000 rows
_NOT_MEASURED = ("", "-", "--", "n/a", "n.a.")
_SAME_LIMIT_MM = 1e-6
_NEAR_SIZE = 0.1  # of a diameter; our own figure, far beyond any tolerance
_MANGLED_RATIO = 100  # a limit this many times its size is a spreadsheet's doing, which can make 25002 of 25.002
_LIMIT_FIELDS: tuple[InspectionField, ...] = ("lower_limit", "upper_limit")
_FIELDS_OF_A_DIAMETER = ("record", "lower_limit", *PLACE_OF_READING)
_FIELDS_OF_NO_TOTAL = ("record", "feature", "class", "unit")  # texts, which a row of totals leaves empty
_UNITS_OR_NOTHING = {"", "mm", "in", "inch"}
_STATISTIC = re.compile("average|mean|min(imum)?|max(imum)?|range|count|mittel(wert)?|moyenne|media|平均値?|평균")


class InspectedRow(NamedTuple):
    """One diameter of one part. A row that was left blank has no readings, and one with a fault has an `error`."""

    place: Phrase
    part: str = ""
    feature: str = ""
    serial: str = ""
    class_: str = ""
    limits_mm: tuple[float, float] = (0.0, 0.0)
    of_seat: tuple[GaugeReading, ...] = ()
    of_ring: tuple[GaugeReading, ...] = ()
    ring_column: str = ""
    """What a message calls the column of `of_ring`."""
    record: RowRecord | None = None
    error: str | None = None


class InspectionList(NamedTuple):
    """The rows, and the headings of columns that hold sizes but are none of the list's own."""

    rows: list[InspectedRow]
    unread_columns: list[str]


def read_inspection_list(path: Path, templates: Path | None = None, *, inch: bool = False) -> InspectionList | None:
    """Return the list, or None if the file is no inspection list. `inch` holds for a list with no column of units."""
    fields = fields_by_heading(templates)
    if not may_have_headings(path, fields):
        return None

    def score(cells: Sequence[str]) -> int:
        found = {fields.get(name_key(cell)) for cell in cells} - {None}
        return len(found) if says_what_to_measure(found) else 0

    data = read_bytes(path, _LIMIT_MB)
    tables: dict[str, tuple[Line, list[Line]]] = {}
    separator = ""
    if data.startswith(ZIP_SIGNATURE):
        for sheet in read_sheets(data, path):
            _, header = find_header(sheet.lines, score)
            tables[sheet.name] = header, rows_of(header, sheet.lines)
    else:
        grid = read_grid(data, path, score)
        tables[""], separator = (grid.header, grid.lines), grid.separator
    tables = {name: table for name, table in tables.items() if score(table[0].cells)}
    if not tables:
        return None

    found = InspectionList([], [])
    for name, (header, lines) in tables.items():
        reader = _SheetReader(header, fields, "in" if inch else "mm", separator)
        found.rows.extend(reader.row(line, name if len(tables) > 1 else "") for line in reader.data_lines(lines))
        found.unread_columns.extend(reader.unread_columns)
    return found


class _SheetReader:
    """Reads the rows below one header."""

    def __init__(self, header: Line, fields: FieldsByHeading, usual_unit: str, separator: str) -> None:
        self._header, self._usual_unit, self._separator = header, usual_unit, separator
        self._columns: dict[int, InspectionField] = {}
        self._indices: dict[InspectionField, int] = {}
        self.unread_columns: list[str] = []
        seen = set()
        for index, heading in enumerate(map(name_key, header.cells)):
            # A second column of one heading may be for another part, so it is not taken for this one.
            if heading in fields and heading not in seen:
                self._columns[index] = fields[heading]
                self._indices.setdefault(fields[heading], index)
            seen.add(heading)

    def data_lines(self, lines: Sequence[Line]) -> list[Line]:
        """Leave out a repeated header, a row of units or totals, and notes, which have neither limits nor readings."""
        telling = [index for index, field in self._columns.items() if field in _FIELDS_OF_A_DIAMETER]
        kept = []
        for line in lines:
            cells = {line.cell(index).strip("()[]") for index in telling}
            if line.cells != self._header.cells and not cells <= _UNITS_OR_NOTHING and not self._sums_up(line):
                kept.append(line)
        return kept

    def _sums_up(self, line: Line) -> bool:
        """Whether it is a row of totals or means. A part may be called Total too, but its row says more."""
        label = next(filter(None, line.cells))
        if not (says_total(label) or _STATISTIC.fullmatch(name_key(label))):
            return False
        texts = [line.cell(index) for index, field in self._columns.items() if field in _FIELDS_OF_NO_TOTAL]
        return not any(text != label and any(map(str.isalpha, text)) for text in texts)

    def row(self, line: Line, sheet: str) -> InspectedRow:
        """Return the row, with the cause if it cannot be read."""
        row = InspectedRow(
            place=place_of_row(line.number, sheet),
            part=self._text(line, "part"),
            feature=self._text(line, "feature"),
            serial=self._text(line, "serial"),
            class_=self._text(line, "class"),
        )
        try:
            return self._with_sizes(row, line)
        except InputError as error:
            return row._replace(error=str(error))

    def _with_sizes(self, row: InspectedRow, line: Line) -> InspectedRow:
        if self._separator == "," and any(line.cells[len(self._header.cells) :]):
            raise InputError("it has more cells than the header. Write 25.004 with a point, or put 25,004 in quotes.")
        if not any(self._has_reading(line, index) for index in range(len(line.cells)) if self._may_hold_size(index)):
            return row

        unit = self._text(line, "unit") or self._usual_unit
        record = _record_in(self._text(line, "record"))
        if record and "unit" not in self._indices:
            unit = self._unit_of_limits(line, record) or unit
        limits_mm = self._limits_mm(line, unit, record)
        size_mm = record.callout.size_mm if record else sum(limits_mm) / 2
        of_seat: list[GaugeReading] = []
        of_ring: list[GaugeReading] = []
        for index in range(len(line.cells)):
            field = self._columns.get(index)
            if field in PLACE_OF_READING:
                of_seat += _placed(self._readings(line, index, unit, size_mm), PLACE_OF_READING[field])
            elif field == "ring":
                of_ring += self._readings(line, index, unit, None)
                row = row._replace(ring_column=self._column_name(index))
            elif field is None:
                self._note_if_size(line, index, unit, size_mm)
        return row._replace(limits_mm=limits_mm, of_seat=tuple(of_seat), of_ring=tuple(of_ring), record=record)

    def _may_hold_size(self, index: int) -> bool:
        """Whether the column is for the inspector, or is one that we do not know."""
        return self._columns.get(index) in (*PLACE_OF_READING, "ring", None)

    def _column_name(self, index: int) -> str:
        return f"column '{self._header.cell(index)}'"

    def _text(self, line: Line, field: InspectionField) -> str:
        if field not in self._indices:
            return ""
        return " ".join(line.cell(self._indices[field]).removeprefix("'").split())

    def _has_reading(self, line: Line, index: int) -> bool:
        return plain(line.cell(index)).lower() not in _NOT_MEASURED

    def _readings(self, line: Line, index: int, unit: str, size_mm: float | None) -> tuple[GaugeReading, ...]:
        """Return the readings in a cell. With a `size_mm`, any that is far from it is refused."""
        cell, name = line.cell(index), self._column_name(index)
        if isinstance(cell, Uncalculated):
            raise InputError(f"{name} has a formula with no saved result. Open the workbook and save it again.")
        if not self._has_reading(line, index):
            return ()
        readings = read_gauge_readings(name, cell.removeprefix("'"), unit)
        if size_mm:
            plausible_readings(name, readings_text(readings), size_mm)
        return readings

    def _note_if_size(self, line: Line, index: int, unit: str, size_mm: float) -> None:
        heading = self._header.cell(index) or str(index + 1)
        try:
            if heading not in self.unread_columns and self._readings(line, index, unit, size_mm):
                self.unread_columns.append(heading)
        except InputError:
            pass  # a date, a name or a remark

    def _written_limits_mm(self, line: Line, unit: str) -> list[float]:
        """Return the limits that the row shows, as far as they can be read."""
        limits_mm = []
        for field in _LIMIT_FIELDS:
            try:
                limits_mm += [each.diameter_mm for each in read_gauge_readings(field, self._text(line, field), unit)]
            except InputError:
                continue
        return limits_mm

    def _unit_of_limits(self, line: Line, record: RowRecord) -> str | None:
        for unit in ("mm", "in"):
            if any(_is_near(each_mm, record.callout.size_mm) for each_mm in self._written_limits_mm(line, unit)):
                return unit
        return None

    def _limits_mm(self, line: Line, unit: str, record: RowRecord | None) -> tuple[float, float]:
        """Return the record's limits, unless the row shows others. Without a record, the row's own hold."""
        written_mm = self._written_limits_mm(line, unit)
        if record is None:
            if len(written_mm) != len(_LIMIT_FIELDS) or not _is_near(*written_mm) or written_mm[0] > written_mm[1]:
                raise InputError("its lower and upper limit cannot be read. Copy the whole row of its seat.")
            return written_mm[0], written_mm[1]

        callout = record.callout
        printed_mm = []
        for inch in (False, True):
            text = callout.text(Notation("limits", inch))
            printed = read_gauge_readings("limits", [text.lower, text.upper], "in" if inch else "mm")
            printed_mm += [each.diameter_mm for each in printed]
        for each_mm in written_mm:
            is_as_printed = any(abs(each_mm - other_mm) < _SAME_LIMIT_MM for other_mm in printed_mm)
            if not is_as_printed and each_mm < _MANGLED_RATIO * callout.size_mm:
                raise InputError("its limits have been changed. Change the design, and review that for a new list.")
        return callout.size_mm + callout.lower_um / 1000, callout.size_mm + callout.upper_um / 1000


def _record_in(text: str) -> RowRecord | None:
    try:
        return RowRecord.model_validate_json(text)
    except ValidationError:
        return None  # the row is then judged by its limits alone, and says so


def _placed(readings: Sequence[GaugeReading], place: str) -> Sequence[GaugeReading]:
    """Give a cell's one reading the place of its column. Several in one cell cannot all have been taken there."""
    if len(readings) == 1 and place:
        return [readings[0]._replace(section=place[0], direction=place[1])]
    return readings


def _is_near(diameter_mm: float, size_mm: float) -> bool:
    return abs(diameter_mm - size_mm) <= _NEAR_SIZE * size_mm
