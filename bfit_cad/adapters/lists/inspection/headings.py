"""Tells an inspection list from other lists by its headings, and finds the field of each."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from bfit_cad.adapters.lists.inspection.columns import (
    PLACE_OF_READING,
    InspectionColumn,
    InspectionField,
    inspection_columns,
)
from bfit_cad.errors import InputError
from bfit_cad.text.cells import name_key
from bfit_cad.text.csv_grid import ZIP_SIGNATURE
from bfit_cad.text.encodings import decode

_SNIFFED_BYTES = 100_000  # the headings come long before this

# How the heading of a column for readings begins, where a company's template gives it no field.
_MEASURED_WORDS = (
    "measur|actual|reading|ist(ma|wert|\\d|$)|gemessen|mess|mesur|relev|misur|medid|gemeten|uppmätt|zmierz|naměř"
    "|измер|факт|実測|測定|实测|测量|측정"
)

FieldsByHeading = Mapping[str, InspectionField]
"""The field of each heading, by its `name_key`."""


def says_what_to_measure(found: set[InspectionField | None]) -> bool:
    """Whether a list with these columns says what each part should measure."""
    return "record" in found or {"lower_limit", "upper_limit"} <= found


def fields_by_heading(templates: Path | None) -> FieldsByHeading:
    """Know the company's headings and ours. The first release had one column, headed Measured."""
    fields: dict[str, InspectionField] = {"measured": "measured"}
    for columns in (inspection_columns(None), inspection_columns(templates)):
        for column in columns:
            field = column.field or _field_of_blank(column, columns)
            if field:
                fields[name_key(column.heading)] = field
    return fields


def _field_of_blank(column: InspectionColumn, columns: Sequence[InspectionColumn]) -> InspectionField | None:
    """A column with no field is for readings if its heading says so, or if no other could be."""
    for_inspector = [each for each in columns if each.field is None or each.field in PLACE_OF_READING]
    if len(for_inspector) == 1 or re.match(_MEASURED_WORDS, name_key(column.heading)):
        return "measured"
    return None


def may_have_headings(path: Path, fields: FieldsByHeading) -> bool:
    """Look at the start of the file only, so that a long bearing list is not read twice."""
    try:
        with path.open("rb") as file:
            start = file.read(_SNIFFED_BYTES)
            text = _start_of_workbook(file) if start.startswith(ZIP_SIGNATURE) else _readings_of(start)
    except (OSError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, InputError):
        return False  # the reader of bearing lists says what is wrong with it
    squeezed = name_key(text)
    return says_what_to_measure({field for heading, field in fields.items() if heading in squeezed})


def _readings_of(start: bytes) -> str:
    """Return the text in each code page that it may be in."""
    decoded = decode(start)
    return " ".join([decoded.text, *decoded.readings])


def _start_of_workbook(file: io.BufferedReader) -> str:
    """Return the first texts of a workbook, which are either shared or stand in its first sheets."""
    texts = []
    with zipfile.ZipFile(file) as archive:
        for name in archive.namelist():
            if re.fullmatch(r"xl/(sharedStrings|worksheets/sheet[1-9])\.xml", name):
                with archive.open(name) as member:
                    texts.append(member.read(_SNIFFED_BYTES).decode(errors="replace"))
    return html.unescape(re.sub(r"<[^<>]*>", "", " ".join(texts)))
