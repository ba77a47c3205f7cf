"""Lists in CSV and XLSX: bearing lists, with a bearing and its duty in each row, and whole parts lists."""

from pathlib import Path
from typing import NamedTuple

from bfit_cad.adapters.lists.cells import CellReader
from bfit_cad.adapters.lists.columns import header_score
from bfit_cad.adapters.lists.layout import ListLayout, lay_out
from bfit_cad.adapters.lists.parts.findings import PartRow, part_findings
from bfit_cad.adapters.lists.parts.list_kind import holds_only_bearings, parts_of, with_duty_columns_only
from bfit_cad.adapters.lists.parts.reader import PartReader
from bfit_cad.adapters.lists.parts.structure import occurrences
from bfit_cad.adapters.lists.sections import sections_of
from bfit_cad.adapters.lists.workbook import read_sheets
from bfit_cad.errors import InputError
from bfit_cad.files import read_bytes
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.inputs.duty import Duty, parse_duty
from bfit_cad.standards.tables import Tables, load_tables
from bfit_cad.text.csv_grid import (
    HEADER_WITHIN_ROWS,
    ZIP_SIGNATURE,
    Grid,
    Line,
    find_header,
    read_grid,
    rows_above,
    rows_of,
)
from bfit_cad.text.phrases import Phrase, say

LIST_CODE_PAGE = Code("list-code-page")
LIST_CUT_OFF = Code("list-cut-off")
LIST_SHEET_IGNORED = Code("list-sheet-ignored")

# Our own limits, far above any bill of materials, so that a wrong file is refused quickly.
LIST_LIMIT_MB = 50
ROW_LIMIT = 200_000
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"  # an encrypted XLSX has the same container

Stated = tuple[tuple[str, object], ...]
"""Keys of the duty, with their values."""


class ListRow(NamedTuple):
    """One bearing of a list: its duty, or the reason why the row cannot be read."""

    number: int
    """The row number that a spreadsheet shows."""
    sheet: str = ""
    """Empty unless the bearings are on several sheets."""
    name: str = ""
    designation: str | None = None
    """None for a bearing given by its dimensions."""
    stated: Stated = ()
    """The duty's keys that the row gives, with their checked values. A whole `Duty` takes five times the memory."""
    error: str | None = None
    """Names the column and the cause; `place` names the row."""
    quantity: float | None = 1
    """How many the whole product has. None if the list does not give it as a number."""

    @property
    def duty(self) -> Duty | None:
        """The duty, or None if the row cannot be read."""
        return None if self.error else Duty.model_validate(dict(self.stated))

    @property
    def place(self) -> Phrase:
        """Where the row is: 'row 7'."""
        return place_of_row(self.number, self.sheet)


class BearingList(NamedTuple):
    """A list's bearings, and findings on the file as a whole. A bad row is a row with an `error`, not a finding."""

    rows: tuple[ListRow, ...]
    findings: tuple[Finding, ...]
    describes_a_product: bool = False
    """Whether it has quantities or other parts."""


def read_list(path: Path, tables: Tables | None = None) -> BearingList:
    """Read a list. A fault of the whole file raises InputError; a bad row does not stop the others.

    `tables` are the company's, whose bearings a description and whose types a column may name.
    """
    tables = tables or load_tables()
    grids, findings = _grids(path, tables)
    rows: list[ListRow] = []
    has_lines = describes_a_product = False
    for name, grid in grids.items():
        place = f"{path}, sheet '{name}'" if name else str(path)
        sheet = name if len(grids) > 1 else ""
        on_sheet: list[Finding] = []
        parts: list[PartRow] = []
        rows_before = len(rows)
        for section in sections_of(grid):
            layout = lay_out(section.header, section.lines, place, tables)
            table = _read_table(section, layout, sheet, tables)
            rows += table.rows
            on_sheet += table.findings
            parts += table.parts
            has_lines = has_lines or bool(layout.lines)
            describes_a_product = describes_a_product or bool(table.parts or layout.roles["quantity"])
        for finding in [*dict.fromkeys(on_sheet), *part_findings(parts, len(rows) - rows_before)]:
            findings.append(finding.model_copy(update={"subject": finding.subject or sheet or None}))
    if not has_lines:
        raise InputError(f"{path}: there is no bearing below the header.")
    in_file = [finding.model_copy(update={"file": path.name}) for finding in findings]
    return BearingList(tuple(rows), tuple(in_file), describes_a_product)


class _ReadTable(NamedTuple):
    """The bearings below one header. `parts` says what each row is, unless all are meant as bearings."""

    rows: list[ListRow]
    findings: list[Finding]
    parts: list[PartRow]


def _read_table(grid: Grid, layout: ListLayout, sheet: str, tables: Tables) -> _ReadTable:
    part_reader = PartReader(layout.roles, tables)
    in_product = occurrences(layout.lines, layout.roles)
    most_cells = _most_cells(grid)
    if holds_only_bearings(layout, part_reader):
        reader = CellReader(layout, grid.separator)
        rows = []
        for line, occurrence in zip(layout.lines, in_product, strict=True):
            row = _row(line, sheet, layout, reader, most_cells)
            designation = row.designation and part_reader.designation_in(row.designation)
            rows.append(row._replace(designation=designation, quantity=occurrence.quantity))
        return _ReadTable(rows, [*layout.findings, *reader.findings()], [])

    parts = parts_of(layout, part_reader, in_product)
    layout = with_duty_columns_only(layout)
    reader = CellReader(layout, grid.separator)
    rows = []
    for line, part, occurrence in zip(layout.lines, parts, in_product, strict=True):
        if part.kind == "bearing":
            row = _row(line, sheet, layout, reader, most_cells, part.designation)
            rows.append(row._replace(quantity=occurrence.quantity))
    placed = [PartRow(place_of_row(line.number, sheet), part) for line, part in zip(layout.lines, parts, strict=True)]
    return _ReadTable(rows, [*layout.findings, *reader.findings()], placed)


def place_of_row(number: int, sheet: str) -> Phrase:
    """Return where a row is. `sheet` is empty unless the list has several."""
    if sheet:
        return say("lists.row_on_sheet", sheet=sheet, number=number)
    return say("lists.row", number=number)


def _grids(path: Path, tables: Tables) -> tuple[dict[str, Grid], list[Finding]]:
    """Return the tables of bearings by the name of their sheet, which is empty for CSV, and findings on the file."""
    data = read_bytes(path, LIST_LIMIT_MB)
    if data.startswith(_XLS_SIGNATURE):
        raise InputError(f"{path}: this is an XLS or password-protected workbook. Save it as plain XLSX or as CSV.")
    if data.startswith(ZIP_SIGNATURE):
        grids, findings = _workbook_grids(data, path, tables)
    else:
        grids, findings = _csv_grids(data, path)
    if not grids:
        raise InputError(
            f"{path}: no header was found in the first {HEADER_WITHIN_ROWS} rows. "
            "A list needs a column headed 'designation', 'bearing', 'description' or 'part number'."
        )
    count = sum(len(grid.lines) for grid in grids.values())
    if count > ROW_LIMIT:
        raise InputError(f"{path}: the list has {count} rows; the limit is {ROW_LIMIT}. Split it.")
    return grids, findings


def _csv_grids(data: bytes, path: Path) -> tuple[dict[str, Grid], list[Finding]]:
    grid = read_grid(data, path, header_score)
    if not header_score(grid.header.cells):
        return {}, []
    findings = []
    if grid.doubt:
        message = LIST_CODE_PAGE.message(doubt=grid.doubt)
        findings.append(LIST_CODE_PAGE.finding("warn", message, LIST_CODE_PAGE.remedy()))
    if grid.is_cut_off:
        message = LIST_CUT_OFF.message(number=grid.lines[-1].number)
        findings.append(LIST_CUT_OFF.finding("warn", message, LIST_CUT_OFF.remedy()))
    return {"": grid}, findings


def _workbook_grids(data: bytes, path: Path, tables: Tables) -> tuple[dict[str, Grid], list[Finding]]:
    grids, findings = {}, []
    for sheet in read_sheets(data, path):
        if not sheet.lines:
            continue
        score, header = find_header(sheet.lines, header_score)
        if not score and not sheet.hidden and _names_a_bearing(sheet.lines, tables):
            message, remedy = LIST_SHEET_IGNORED.message("no_header", sheet=sheet.name), LIST_SHEET_IGNORED.remedy()
            findings.append(LIST_SHEET_IGNORED.finding("not_checked", message, remedy))
        elif not score:
            findings.append(LIST_SHEET_IGNORED.finding("pass", LIST_SHEET_IGNORED.message("no_list", sheet=sheet.name)))
        elif sheet.hidden:
            findings.append(LIST_SHEET_IGNORED.finding("warn", LIST_SHEET_IGNORED.message("hidden", sheet=sheet.name)))
        else:
            grids[sheet.name] = Grid(
                header, rows_of(header, sheet.lines), separator="", doubt="", above=rows_above(header, sheet.lines)
            )
    return grids, findings


def _names_a_bearing(lines: list[Line], tables: Tables) -> bool:
    """Whether one of the first rows has a cell that is a bearing's designation. A cover sheet has none."""
    reader = PartReader({}, tables)
    return any(reader.names_a_bearing(cell) for line in lines[:HEADER_WITHIN_ROWS] for cell in line.cells)


def _most_cells(grid: Grid) -> int | None:
    """Return how many cells a row of a comma-separated file may have; a number such as 1,200 adds one.

    That is as many as the header has, unless the exporter pads every row alike with empty cells.
    """
    if grid.separator != ",":
        return None
    header_width = len(grid.header.cells)
    widths = {len(line.cells) for line in grid.lines}
    empty_beyond_header = not any(any(line.cells[header_width:]) for line in grid.lines)
    if len(grid.lines) > 1 and len(widths) == 1 and empty_beyond_header:
        return max(header_width, *widths)
    return header_width


def _row(
    line: Line,
    sheet: str,
    layout: ListLayout,
    reader: CellReader,
    most_cells: int | None,
    designation: str | None = None,
) -> ListRow:
    """Return a line's bearing and duty. A row with a fault keeps its name, so that the fault can be traced.

    `designation` is the one found in a parts list's text, where no column holds it.
    """
    values, errors = _values(line, layout, reader)
    if most_cells is not None and len(line.cells) > most_cells:
        errors.insert(0, "it has more cells than the header. Put a value that holds a comma, such as 1,200, in quotes.")
    name = str(values.pop("name", ""))
    designation = str(values.pop("designation", None) or "") or designation
    if not designation and not values.get("bore_mm"):
        errors.append("it has no designation.")
    if not errors:
        try:
            duty = parse_duty(values)
            stated = tuple((key, getattr(duty, key)) for key in values if values[key] is not None)
            return ListRow(line.number, sheet, name, designation, stated)
        except InputError as error:
            errors.append(str(error))
    return ListRow(number=line.number, sheet=sheet, name=name, designation=designation, error=errors[0])


def _values(line: Line, layout: ListLayout, reader: CellReader) -> tuple[dict[str, object], list[str]]:
    """Return the values of the cells that can be read, by key, and the faults of the others."""
    values, errors = {}, []
    for index, column in layout.columns.items():
        if index < len(line.cells) and line.cells[index]:
            try:
                values[column.key] = reader.value(column, line.cells[index])
            except InputError as error:
                errors.append(str(error))
    return values, errors
