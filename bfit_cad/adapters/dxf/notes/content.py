"""The fit table and the manufacturing notes, as a figure for any drawing and as a DXF file of their own."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Literal

from bfit_cad.adapters.dxf.file.contents import Contents
from bfit_cad.adapters.dxf.file.edits import Edits
from bfit_cad.adapters.dxf.file.tags import Tags
from bfit_cad.adapters.dxf.notes.block import define_block, insert_block
from bfit_cad.adapters.dxf.notes.figure import Figure
from bfit_cad.adapters.dxf.notes.fit_table import ListedSeat, fit_table
from bfit_cad.adapters.dxf.notes.holding_notes import holding_notes
from bfit_cad.adapters.dxf.notes.layout import FigureBuilder
from bfit_cad.adapters.dxf.notes.numbered_notes import check_sheet_notes, manufacturing_notes
from bfit_cad.adapters.dxf.notes.template import NotesTemplate, load_notes_template
from bfit_cad.files import read_bytes
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.report import Report
from bfit_cad.fits.result import Fit
from bfit_cad.records import SIDES, Side
from bfit_cad.resources import template

NotesPart = Literal["table", "notes"]

_BLANK_DRAWING = "notes.dxf"
_BLANK_DRAWING_LIMIT_MB = 10


def notes_dxf(
    report: Report, notation: Notation, templates: Path | None = None, *, left_out: Collection[tuple[str, Side]] = ()
) -> bytes:
    """Return a millimetre drawing that holds the table and notes as one block, inserted at the origin."""
    path = template(_BLANK_DRAWING, templates)
    edits = Edits(Contents(Tags(read_bytes(path, _BLANK_DRAWING_LIMIT_MB), str(path))))
    define_block(edits, notes_figure(report, notation, templates, left_out=left_out), style="")
    model_space = edits.contents.spaces[0]
    insert_block(edits, model_space, 0)
    return edits.result()


def notes_figure(
    report: Report,
    notation: Notation,
    templates: Path | NotesTemplate | None = None,
    *,
    seats: Sequence[ListedSeat | tuple[Fit, Side]] | None = None,
    left_out: Collection[tuple[str, Side]] = (),
    width_mm: float | None = None,
    parts: Collection[NotesPart] = ("table", "notes"),
) -> Figure:
    """Return the table and notes in millimetres, for the `seats` of one drawing, or all but those `left_out`.

    `templates` is the company's folder, or the template that was read from it. `left_out` names a seat by its fit's
    name and its side. The figure is no wider than `width_mm`: names wrap first, and only then does text get smaller.
    """
    notes_template = templates if isinstance(templates, NotesTemplate) else load_notes_template(templates)
    sizes, words = notes_template.sizes, notes_template.words
    if seats is None:
        listed = _each_once(list(_all_seats(report, left_out)))
        features = report.features
    else:
        listed = _each_once(seats)
        features = ()  # the drawing of one part does not name it in every row

    builder = FigureBuilder(sizes, min(width_mm or sizes.width_mm, sizes.width_mm))
    if listed and "table" in parts:
        table = fit_table(listed, features, notation, notes_template)
        unit = words.say("inches" if notation.inch else "millimetres")
        builder.add_title(words.say("table_title", unit=unit))
        builder.add_table(table.rows, table.wraps)
    if "notes" in parts:
        builder.add_title(words.say("notes_title"))
        notes = manufacturing_notes(listed, report, notation, words)
        notes += map(words.wording.text, holding_notes(listed, report.fits if seats is None else ()))
        builder.add_numbered(notes, check_sheet_notes(listed, report, words))

    figure = builder.figure()
    if width_mm and figure.width > width_mm:
        return figure.scaled(width_mm / figure.width)
    return figure


def _all_seats(report: Report, left_out: Collection[tuple[str, Side]]) -> Iterator[ListedSeat]:
    for fit in report.fits:
        for side in SIDES:
            if fit.seat(side).is_seat and (fit.name, side) not in left_out:
                yield ListedSeat(fit, side)


def _each_once(seats: Sequence[ListedSeat | tuple[Fit, Side]]) -> list[ListedSeat]:
    """Return one entry for each side of each fit, though a drawing may show that seat several times."""
    by_fit_and_side = {}
    for given in seats:
        seat = ListedSeat(*given)
        by_fit_and_side[id(seat.fit), seat.side] = seat
    return list(by_fit_and_side.values())
