"""Tells a bearing list, in which every row must be a bearing, from a parts list, in which most are not."""

from collections.abc import Sequence

from bfit_cad.adapters.lists.layout import DIMENSION_KEYS, ListLayout
from bfit_cad.adapters.lists.parts.headers import role_of
from bfit_cad.adapters.lists.parts.reader import Part, PartReader, counted_once, has_words
from bfit_cad.adapters.lists.parts.structure import Occurrence
from bfit_cad.adapters.lists.parts.words import kind_of_part
from bfit_cad.text.csv_grid import Line

_SAMPLE_ROWS = 200  # our own figure: enough to see what a column holds
_KEYS_OF_BEARINGS_ONLY = ("radial_load_n", "axial_load_n", "equivalent_load_n", "shaft_class", "housing_class")
_OF_ANY_PART = {*DIMENSION_KEYS, "bearing_type", "dynamic_rating_n"}  # Width, Type and C mean other things there


def holds_only_bearings(layout: ListLayout, reader: PartReader) -> bool:
    """Whether each row is meant as a bearing, so that one which is not understood is a fault."""
    index = _designation_column(layout)
    has_texts = bool(layout.roles["number"] or layout.roles["description"])
    if not has_texts:
        return True
    if index is None:
        return {column.key for column in layout.columns.values()} >= DIMENSION_KEYS

    role = role_of(layout.columns[index].header)
    if role is None and any(reader.whole(line.cell(index)) for line in layout.lines[:_SAMPLE_ROWS]):
        return all(line.cell(index) or _states_duty(line, layout) for line in layout.lines)  # a column 'Bearing'
    if role == "number" and layout.roles["description"]:
        # A part number may look like a bearing's by chance, so the words of each row have their say.
        return all(_is_plain_bearing(line, index, layout, reader) for line in layout.lines)
    return all(reader.whole(line.cell(index)) or _is_faulty_bearing(line, index, layout) for line in layout.lines)


def parts_of(layout: ListLayout, reader: PartReader, occurrences: Sequence[Occurrence]) -> list[Part]:
    """Return what each row of a parts list is."""
    parts = [_part(line, layout, reader) for line in layout.lines]
    heading_index, heading = 0, None
    for index, (line, part) in enumerate(zip(layout.lines, parts, strict=True)):
        member = reader.under_heading(heading, part) if heading else None
        has_no_quantity = layout.roles["quantity"] and not line.cell(layout.roles["quantity"][0])
        if member and heading:
            parts[heading_index], parts[index] = Part("other", heading.text), member
        elif part.kind == "unknown" and has_no_quantity:
            heading_index, heading = index, part
        else:
            heading = None
    return counted_once(parts, occurrences)


def with_duty_columns_only(layout: ListLayout) -> ListLayout:
    """Return the layout of a parts list without the columns that describe any part. A column of locations stays."""
    columns = {}
    for index, column in layout.columns.items():
        tells_the_part = column.key == "designation" or (column.key == "name" and role_of(column.header))
        if not tells_the_part and column.key not in _OF_ANY_PART:
            columns[index] = column
    return layout._replace(columns=columns)


def _is_plain_bearing(line: Line, index: int, layout: ListLayout, reader: PartReader) -> bool:
    """Whether the row's part number is its bearing's designation, and its words say nothing else."""
    named = reader.whole(line.cell(index))
    part = _part(line, layout, reader)
    return named is not None and part.kind == "bearing" and part.bearing == named and part.rival is None


def _part(line: Line, layout: ListLayout, reader: PartReader) -> Part:
    """Return what a row is. One with a load, a class or an entry under 'Bearing' is not skipped as another part."""
    part = reader.part(line)
    index = _designation_column(layout)
    cell = "" if index is None else line.cell(index)
    if index is not None and role_of(layout.columns[index].header) is None and reader.whole(cell):
        return Part("bearing", cell, reader.whole(cell), says_bearing=True)
    if part.kind == "bearing" or not _states_duty(line, layout):
        return part
    if part.kind == "other" and kind_of_part(cell or part.text) == "other":
        return part
    return Part("bearing", cell or part.text, reader.whole(cell))


def _is_faulty_bearing(line: Line, index: int, layout: ListLayout) -> bool:
    """Whether a row whose designation cannot be read is meant as a bearing all the same."""
    cell = line.cell(index)
    has_other_texts = any(line.cell(other) for other in layout.roles["description"] if other != index)
    may_be_any_part = role_of(layout.columns[index].header) == "number" or has_words(cell)
    is_counted_part = may_be_any_part and bool(layout.roles["quantity"])
    is_lone_code = kind_of_part(cell) == "unsaid" and not (has_other_texts or is_counted_part)
    return is_lone_code or (_states_duty(line, layout) and not (has_other_texts and layout.roles["number"]))


def _designation_column(layout: ListLayout) -> int | None:
    return next((index for index, column in layout.columns.items() if column.key == "designation"), None)


def _states_duty(line: Line, layout: ListLayout) -> bool:
    cells = (line.cell(index) for index, column in layout.columns.items() if column.key in _KEYS_OF_BEARINGS_ONLY)
    return any(cell.strip("-– ") for cell in cells)
