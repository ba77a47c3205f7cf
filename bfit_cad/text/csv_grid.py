"""The one reader of CSV, as spreadsheets save it in any country. Tables and bearing lists both go through it."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.text.encodings import Decoded, decode
from bfit_cad.text.phrases import joined, say

ZIP_SIGNATURE = b"PK\x03\x04"
"""The first bytes of a ZIP file, and so of an XLSX workbook."""
HEADER_WITHIN_ROWS = 50
"""How far down a header is looked for. Our own figure: far more than any title block takes."""

_HEADER_WITHIN_CHARACTERS = 100_000  # those rows at 2000 characters each; only this much is tried with every separator
_END_ROW = "\n\0"  # a last row of our own, which a quotation mark that is never closed would swallow
_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)  # Excel's first line: sep=;
_CONTROL_CHARACTER = re.compile(r"[\x01-\x08\x0e-\x19]|^\0")
_FORCED_TEXT = re.compile(r'="(.*)"', re.DOTALL)

HeaderScore = Callable[[Sequence[str]], int]
"""How much a row looks like the header that the caller wants; 0 for not at all."""


class Line(NamedTuple):
    """A row that is not empty, with the number that a spreadsheet shows beside it."""

    number: int
    cells: list[str]
    indents: tuple[int, ...] = ()
    """The blanks that stood before each cell, by which a parts list may show its levels. Empty if there were none."""

    def cell(self, index: int) -> str:
        """Return the cell of that column. A short row has empty ones."""
        return self.cells[index] if index < len(self.cells) else ""

    def indent(self, index: int) -> int:
        """Return the indent of the cell of that column."""
        return self.indents[index] if index < len(self.indents) else 0


class Grid(NamedTuple):
    """A header and the rows below it. `doubt` names a code page that had to be guessed."""

    header: Line
    lines: list[Line]
    separator: str
    doubt: str
    is_cut_off: bool = False
    """Whether the file ends in the middle of its last row."""
    above: Sequence[Line] = ()
    """The rows before the header: titles, or another table."""


def find_header(lines: Iterable[Line], score: HeaderScore) -> tuple[int, Line]:
    """Return the score and the line that is most like a header, below any title rows."""
    scored = ((score(line.cells), line) for line in islice(lines, HEADER_WITHIN_ROWS))
    return max(scored, key=lambda pair: pair[0], default=(0, Line(1, [])))


def read_grid(data: bytes, path: Path, score: HeaderScore) -> Grid:
    """Split a CSV file by the separator under which it has the best header."""
    decoded = _by_its_header(decode(data), path, score)
    text = decoded.text
    is_binary = "\0" in text and _CONTROL_CHARACTER.search(text)
    if is_binary or data.startswith((ZIP_SIGNATURE, b"%PDF")):
        raise InputError(f"{path}: this is not a CSV text file. Save it as CSV UTF-8.")
    text = text.replace("\0", "")  # with which a database pads its fields
    text = text.lstrip("\ufeff").rstrip("\x1a")  # a second byte order mark, and the end-of-file mark of DOS
    separators = _SEPARATORS
    declared = _DECLARED_SEPARATOR.match(text)
    if declared:
        separators, text = declared[1], text[declared.end() :]
    separator, header = _best_header(text[:_HEADER_WITHIN_CHARACTERS], separators, path, score)
    lines = list(_lines(text + _END_ROW, separator, path))
    lines = _with_indents(lines, text, separator)
    is_cut_off = not text.endswith(("\n", "\r")) and _last_is_short(header, lines)
    return Grid(
        header, rows_of(header, lines), separator, encoding_doubt(decoded), is_cut_off, rows_above(header, lines)
    )


def rows_above(header: Line, lines: Sequence[Line]) -> list[Line]:
    """Return the lines before the header."""
    return [line for line in lines[:HEADER_WITHIN_ROWS] if line.number < header.number]


def rows_of(header: Line, lines: Sequence[Line]) -> list[Line]:
    """Return the lines below the header. The parts list of a drawing has them above it, and is read upward."""
    below = [line for line in lines if line.number > header.number]
    if below:
        return below
    header_cells = sum(map(bool, header.cells))
    above = [line for line in lines if line.number < header.number]
    return [line for line in reversed(above) if 2 * sum(map(bool, line.cells)) >= max(header_cells, 3)]  # no titles


def indent_of(cell: str) -> int:
    """Return the number of blanks before a cell's text."""
    return len(cell) - len(cell.lstrip()) if cell.strip() else 0


def encoding_doubt(decoded: Decoded) -> str:
    """Return a sentence that says why the text may be wrong, or nothing."""
    if decoded.first_stray_line:
        return say("lists.encoding.stray_bytes", line=decoded.first_stray_line)
    if not decoded.possible_code_pages:
        return ""
    likeliest, *others = decoded.possible_code_pages
    if not others:
        return say("lists.encoding.unknown", likeliest=likeliest, word=decoded.doubtful_word)
    alternatives = joined(others, say("lists.encoding.or"))
    return say("lists.encoding.several", likeliest=likeliest, word=decoded.doubtful_word, others=alternatives)


def _by_its_header(decoded: Decoded, path: Path, score: HeaderScore) -> Decoded:
    """Settle a doubtful code page: the right one is that under which the most headers are known."""
    if len(decoded.readings) < 2:
        return decoded
    points = []
    for text in decoded.readings:
        _, header = _best_header(text[:_HEADER_WITHIN_CHARACTERS], _SEPARATORS, path, score)
        points.append(score(header.cells))
    if points.count(max(points)) > 1:
        return decoded
    return Decoded(decoded.readings[points.index(max(points))])


def _last_is_short(header: Line, lines: Sequence[Line]) -> bool:
    """Whether the last row stops before its last cell, unlike every row above it."""
    rows = [line for line in lines if line.number > header.number]
    if not rows:
        return False
    *others, last = rows
    if others and all(line.cells[-1] for line in others) and not last.cells[-1]:
        return all(len(line.cells) == len(last.cells) for line in others) and len(others) > 1
    return len(last.cells) < min(len(line.cells) for line in (header, *others))


def _with_indents(lines: list[Line], text: str, separator: str) -> list[Line]:
    """Return the lines with the blanks before their cells, which the first reading drops so as to see quotes."""
    if not re.search(rf'(?:^|{re.escape(separator)})"?[ \xa0\u3000]', text, re.MULTILINE):
        return lines
    try:
        as_typed = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    except csv.Error:
        return lines
    if lines and len(as_typed) < lines[-1].number:
        return lines
    return [line._replace(indents=tuple(map(indent_of, as_typed[line.number - 1]))) for line in lines]


def _best_header(text: str, separators: str, path: Path, score: HeaderScore) -> tuple[str, Line]:
    """Return the separator that gives the best header, and that header. Of two as good, more cells win."""
    headers: dict[str, Line] = {}
    merits: dict[str, tuple[int, int]] = {}
    for separator in separators:
        points, headers[separator] = find_header(_lines(text, separator, path), score)
        merits[separator] = (points, len(headers[separator].cells))
    best = max(merits, key=merits.__getitem__)
    return best, headers[best]


def _lines(text: str, separator: str, path: Path) -> Iterator[Line]:
    """Yield the rows that are not empty. If the text ends in `_END_ROW`, an unclosed quotation mark is refused."""
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(rows, 1):
            if row == ["\0"]:
                return
            if row and row[-1].endswith("\0"):
                raise InputError(f"{path}, line {number}: a quotation mark opens here and is never closed.")
            # This runs for every cell of a long list, so the usual cell costs no call of our own.
            cells = [_unwrapped(cell) if cell.startswith("=") else cell.strip() for cell in row]
            if any(cells):
                yield Line(number, cells)
    except csv.Error:
        raise InputError(
            f"{path}, line {number + 1}: a cell is longer than {csv.field_size_limit()} characters. "
            "Look for a quotation mark that is never closed."
        ) from None


def _unwrapped(cell: str) -> str:
    """Return the text in ="0608", which exporters write to keep a spreadsheet from making a number of it."""
    forced = _FORCED_TEXT.fullmatch(cell)
    if forced:
        return forced[1].strip()
    return cell.strip()
