"""The inspection list: each toleranced diameter with its limits and room for its readings, as CSV and XLSX."""

import csv
import io
import re
import textwrap
from collections.abc import Callable, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from bfit_cad.adapters.lists.inspection.columns import (
    PLACE_OF_READING,
    InspectionColumn,
    inspection_columns,
    record_text,
)
from bfit_cad.fits.callouts.callout import Callout, Notation
from bfit_cad.fits.report import Feature, Report
from bfit_cad.text.phrases import Wording, load_wording, say

_FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]")  # what a spreadsheet would run
_NOT_IN_XML = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_MARKUP_LOOKALIKE = re.compile(r"^<r>(?=.*</r>$)")  # XlsxWriter would pass such a cell on as rich text

_FOR_SIZES = (*PLACE_OF_READING, "ring")
_NOT_PRINTED = ("callout", "file", "record")  # at the right of the columns to fill in, they would only shrink the page
_READING_FORMAT = "0.000####"  # a spreadsheet saves CSV as it is shown, so no digit of a reading may be hidden
_A4 = 9
_LINE_PT = 15
_LEAST_ROW_PT = 24  # room to write by hand
_MOST_LINES = 20

Cell = str | Decimal


def inspection_files(report: Report, inch: bool = False, templates: Path | None = None) -> dict[str, bytes]:
    """Return inspection.csv and inspection.xlsx, with a row for each feature. The same report gives the same bytes."""
    columns = inspection_columns(templates)
    wording = load_wording(templates)
    rows: list[list[Cell]] = [[column.heading for column in columns]]
    for feature in report.features:
        cells = _cells(feature, inch)
        rows.append([cells.get(column.field, "") for column in columns])
    return {"inspection.csv": _csv(rows), "inspection.xlsx": _xlsx(rows, columns, report, wording)}


def _cells(feature: Feature, inch: bool) -> dict[str | None, Cell]:
    """Return a diameter's cell for each field."""
    return {
        "file": _NOT_IN_XML.sub(" ", feature.file),
        "part": _NOT_IN_XML.sub(" ", feature.part),
        "feature": _NOT_IN_XML.sub(" ", feature.feature),
        "tag": _NOT_IN_XML.sub(" ", ", ".join(filter(None, feature.tags))),
        "record": record_text(feature),
        **_cells_of_callout(feature.callout, inch),
    }


@lru_cache(maxsize=4096)  # a long list has the same few again and again
def _cells_of_callout(callout: Callout, inch: bool) -> dict[str | None, Cell]:
    """The numbers come from the callout's text, so that they have the drawing's decimals."""
    text = callout.text(Notation("class-deviations", inch))
    limits = callout.text(Notation("limits", inch))
    return {
        "nominal": Decimal(text.size),
        "class": text.iso_class,
        "lower_limit": Decimal(limits.lower),
        "upper_limit": Decimal(limits.upper),
        "unit": "in" if inch else "mm",
        "callout": str(text),
    }


def _csv(rows: list[list[Cell]]) -> bytes:
    """Return the rows as CSV, with all text quoted."""
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        writer.writerow(map(_never_a_formula, row))
    return out.getvalue().encode("utf-8-sig")  # Excel needs the mark to show Ø


def _never_a_formula(cell: Cell) -> Cell:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(cell, str) and _FORMULA_START.match(cell):
        return f"'{cell}"
    return cell


def _xlsx(rows: list[list[Cell]], columns: Sequence[InspectionColumn], report: Report, wording: Wording) -> bytes:
    """Return the rows as a workbook of one sheet, the first row as its heading."""
    from xlsxwriter import Workbook

    saved = io.BytesIO()
    with Workbook(saved, {"in_memory": True}) as book:

        @cache
        def cell_format(**own: object) -> object:
            return book.add_format({"align": "left", "valign": "vcenter", "text_wrap": True, **own})

        book.set_properties({"author": f"bfit_cad {report.version}", "created": datetime.fromisoformat(report.date)})
        sheet = book.add_worksheet("Inspection")
        _set_up_columns(sheet, columns, cell_format)
        _set_up_page(sheet, columns, report, wording)
        _mark_readings_outside_limits(sheet, columns, book.add_format({"font_color": "#C00000", "bold": True}))
        for row, cells in enumerate(rows):
            sheet.set_row(row, _row_height_pt(cells, columns))
        for index, heading in enumerate(rows[0]):
            _write_cell(sheet, 0, index, heading, partial(cell_format, bold=True, bg_color="#E7E6E6", bottom=1))
        unwrapped = partial(cell_format, text_wrap=False)  # a wrapped record would make its row a page high
        for row, cells in enumerate(rows[1:], 1):
            for index, (column, cell) in enumerate(zip(columns, cells, strict=True)):
                if cell != "":
                    _write_cell(sheet, row, index, cell, unwrapped if column.field == "record" else cell_format)
    return saved.getvalue()


def _row_height_pt(cells: Sequence[Cell], columns: Sequence[InspectionColumn]) -> float:
    """Return the height that the wrapped texts take. Not every spreadsheet works it out on opening."""
    lines = 1
    for cell, column in zip(cells, columns, strict=True):
        characters = max(1, int(column.width) - 1)
        if isinstance(cell, str) and len(cell) > characters and column.field != "record":
            lines = max(lines, _line_count(cell, characters))
    return max(_LEAST_ROW_PT, _LINE_PT * lines + 4)


@lru_cache(maxsize=4096)
def _line_count(text: str, characters_a_line: int) -> int:
    return len(textwrap.wrap(text[: _MOST_LINES * characters_a_line], characters_a_line))


def _set_up_columns(sheet: Any, columns: Sequence[InspectionColumn], cell_format: Callable[..., object]) -> None:
    """Give each column its width, and those to fill in their format. The record is hidden."""
    for index, column in enumerate(columns):
        look = None
        if column.field in _FOR_SIZES:
            look = cell_format(num_format=_READING_FORMAT)
        elif column.field == "serial":
            look = cell_format(num_format="@")  # keeps 007 as it is typed
        sheet.set_column(index, index, column.width, look, {"hidden": column.field == "record"})


def _set_up_page(sheet: Any, columns: Sequence[InspectionColumn], report: Report, wording: Wording) -> None:
    """Make the sheet print one page wide, with its title, its heading and its grid on every page."""
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(0)  # 0 is "do not hide"
    title = wording.text(say("inspection.sheet_title", title=report.title[:100]))
    sheet.set_header(f"&L{_in_page_margin(title)}&R{report.date}   &P / &N")
    if any(column.field == "measured_a1" for column in columns):
        sheet.set_footer(f"&L{_in_page_margin(wording.text(say('inspection.how_to_fill')))}")
        last_printed = max(index for index, column in enumerate(columns) if column.field not in _NOT_PRINTED)
        sheet.print_area(0, 0, len(report.features), last_printed)


def _in_page_margin(text: str) -> str:
    """Return text for a page's header or footer, where & begins a command and Excel takes 255 characters."""
    return _NOT_IN_XML.sub(" ", text)[:200].replace("&", "+")


def _mark_readings_outside_limits(sheet: Any, columns: Sequence[InspectionColumn], look: object) -> None:
    """Have the spreadsheet show a reading in red as soon as it is typed outside its limits."""
    from xlsxwriter import utility

    letters = {column.field: utility.xl_col_to_name(index) for index, column in enumerate(columns)}
    if "lower_limit" not in letters or "upper_limit" not in letters:
        return
    for field, letter in letters.items():
        if field in PLACE_OF_READING:
            cell, lower, upper = f"{letter}2", f"${letters['lower_limit']}2", f"${letters['upper_limit']}2"
            outside = f"=AND(ISNUMBER({cell}),OR({cell}<{lower},{cell}>{upper}))"
            rule = {"type": "formula", "criteria": outside, "format": look}
            sheet.conditional_format(f"{cell}:{letter}1048576", rule)


def _write_cell(sheet: Any, row: int, column: int, cell: Cell, cell_format: Callable[..., object]) -> None:
    if isinstance(cell, Decimal):
        same_decimals = f"{cell - cell:f}"  # 25.010 gives 0.000
        sheet.write_number(row, column, float(cell), cell_format(num_format=same_decimals))
    else:
        look = cell_format(quote_prefix=bool(_FORMULA_START.match(cell)))
        sheet.write_string(row, column, _MARKUP_LOOKALIKE.sub(" <r>", cell), look)
