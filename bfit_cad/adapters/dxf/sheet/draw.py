"""The seat drawing of one part."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from bfit_cad.adapters.dxf.notes.content import NotesPart, notes_figure
from bfit_cad.adapters.dxf.notes.fit_table import ListedSeat
from bfit_cad.adapters.dxf.notes.template import load_notes_template
from bfit_cad.adapters.dxf.sheet.centre_distances import centre_distance_remarks
from bfit_cad.adapters.dxf.sheet.frames.frame import frames
from bfit_cad.adapters.dxf.sheet.frames.title_block import filled_in
from bfit_cad.adapters.dxf.sheet.items import LARGE_TEXT_MM, SMALL_TEXT_MM, SheetItem, SheetLine, SheetText, extent
from bfit_cad.adapters.dxf.sheet.layout import SheetComposer, SheetLayout
from bfit_cad.adapters.dxf.sheet.paper import SheetBlock
from bfit_cad.adapters.dxf.sheet.specification import SeatSpecification, length_text, seat_specifications
from bfit_cad.adapters.dxf.sheet.views.view_plans import scale_text
from bfit_cad.adapters.dxf.sheet.writing.to_dxf import to_dxf
from bfit_cad.adapters.dxf.sheet.writing.to_svg import to_svg
from bfit_cad.adapters.dxf.templates import DrawingWords, seat_drawing_words
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.report import Report
from bfit_cad.geometry.text_metrics import wrap
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.naming import tag_order
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView

DRAWING_SIMPLIFIED = Code("drawing-simplified")
DRAWING_CROWDED = Code("drawing-crowded")

_AT_NOMINAL_UM = 0.5  # a modelled diameter this near to the nominal one prints as that
_REMARKS_GAP_MM = 2  # between the notes and the title of the remarks
_UNDER_TITLE_MM = 0.7
_REMARK_LINE_PITCH = 1.7  # in text heights
_WIDEST_NOTES_MM = 180.0  # longer lines are hard to follow
_NOT_MODELS = (".toml", ".dxf")  # among a run's input files


class PartSheet(NamedTuple):
    """One sheet in two forms, its paper size, and what the reader should know about it."""

    dxf: bytes
    svg: str
    width_mm: float
    height_mm: float
    findings: tuple[Finding, ...] = ()


def draw_part(
    views: Sequence[PartView],
    markings: Sequence[Marking],
    report: Report,
    notation: Notation,
    templates: Path | None = None,
    job_pieces: Sequence[str] = (),
) -> PartSheet:
    """Draw the views of one solid, at least one of whose seats is marked. Markings of other solids are ignored.

    `job_pieces` are stored in the DXF file, for a later review.
    """
    words, notes_template = seat_drawing_words(templates), load_notes_template(templates)
    views, markings = _marked_and_shown(views, markings)
    specifications = seat_specifications(markings, notation, words)
    remarks = _remarks(views, markings, specifications, notation, words)
    listed_seats = []
    for marking in sorted(markings, key=lambda marking: tag_order(marking.fit.tag)):
        seat, shares_axis = marking.seat, specifications[marking.seat].shares_axis
        listed_seats.append(ListedSeat(marking.fit, seat.side, bool(seat.shoulders), shares_axis, marking.tags))

    @cache
    def draw_text(part: NotesPart, width_mm: float) -> SheetBlock:
        figure = notes_figure(report, notation, notes_template, seats=listed_seats, width_mm=width_mm, parts=[part])
        items: list[SheetItem] = [SheetLine(line, "BFIT_NOTES") for line in figure.lines]
        for label in figure.labels:
            items.append(SheetText(label.text, (label.x, label.y), label.height, "BFIT_NOTES"))
        if part == "notes":
            items += _remarks_below(words.say("remarks_title"), remarks, width_mm)
        return SheetBlock(items, extent(items))

    def draw_texts(table_width_mm: float, notes_width_mm: float) -> tuple[SheetBlock, SheetBlock]:
        return draw_text("table", table_width_mm), draw_text("notes", min(notes_width_mm, _WIDEST_NOTES_MM))

    layout = SheetComposer(views, specifications, notation, words).lay_out(frames(templates), draw_texts)
    title_values = _title_block_values(views[0].body, markings, report, layout, notation, words)
    items = [*filled_in(layout.frame, title_values), *layout.items]
    size = layout.frame.size
    dxf = to_dxf(items, size, layout.scale, notation, job_pieces)
    return PartSheet(dxf, to_svg(items, size), *size, tuple(_findings(views, layout)))


def _marked_and_shown(views: Sequence[PartView], markings: Sequence[Marking]) -> tuple[list[PartView], list[Marking]]:
    """Return the views with only their marked seats, and the markings of those seats. Other views are left out."""
    marked = {marking.seat for marking in markings}
    shown: set[Seat] = set()
    kept_views = []
    for view in views:
        seats = tuple(placed for placed in view.seats if placed.seat in marked)
        if seats:
            kept_views.append(view._replace(seats=seats))
            shown.update(placed.seat for placed in seats)
    return kept_views, [marking for marking in markings if marking.seat in shown]


def _remarks(
    views: Sequence[PartView],
    markings: Sequence[Marking],
    specifications: Mapping[Seat, SeatSpecification],
    notation: Notation,
    words: DrawingWords,
) -> list[str]:
    """Return what the machinist must know about the model that the sheet was drawn from, each remark once."""
    remarks = [words.say("scope")]
    for marking in markings:
        size = marking.spec.callout.text(notation._replace(style="class")).size
        if _is_modelled_outside_limits(marking):
            modelled = length_text(marking.seat.diameter_mm, notation, extra_places=1)
            remarks.append(words.say("off_nominal", callout=f"Ø{size}", modelled=modelled))
        if marking.seat.split:
            remarks.append(words.say("split", callout=f"Ø{size}"))
    remarks += centre_distance_remarks(views, specifications, notation, words)
    shown_datums = {specification.datum for specification in specifications.values()}
    for specification in specifications.values():
        missing = [letter for letter in specification.axis.split("-") if letter and letter not in shown_datums]
        remarks += [words.say("datum_elsewhere", letter=letter) for letter in missing]
    if any(view.simplified for view in views):
        remarks.append(words.say("simplified"))
    return [remark for remark in dict.fromkeys(remarks) if remark]


def _is_modelled_outside_limits(marking: Marking) -> bool:
    """Whether the seat is neither at its nominal size, as is usual in a model, nor within its limits."""
    callout = marking.spec.callout
    deviation_um = (marking.seat.diameter_mm - callout.size_mm) * 1000
    return abs(deviation_um) > _AT_NOMINAL_UM and not callout.lower_um <= deviation_um <= callout.upper_um


def _remarks_below(title: str, remarks: Sequence[str], width_mm: float) -> Iterator[SheetText]:
    """Yield the remarks under their title, downwards from the origin, which is the lower left corner of the notes."""
    y = -LARGE_TEXT_MM - _REMARKS_GAP_MM
    if title and remarks:
        yield SheetText(title, (0, y), LARGE_TEXT_MM, "BFIT_REMARKS")
        y -= _UNDER_TITLE_MM
    for remark in remarks:
        for line in wrap(remark, SMALL_TEXT_MM, width_mm):
            y -= _REMARK_LINE_PITCH * SMALL_TEXT_MM
            yield SheetText(line, (0, y), SMALL_TEXT_MM, "BFIT_REMARKS")


def _title_block_values(
    part: str, markings: Sequence[Marking], report: Report, layout: SheetLayout, notation: Notation, words: DrawingWords
) -> dict[str, str]:
    """Return the value of every placeholder that a frame may use."""
    models = [file.name for file in report.inputs if not file.name.lower().endswith(_NOT_MODELS)]
    return {
        "part": part,
        "title": words.wording.text(report.title),
        "model": ", ".join(models),
        "material": ", ".join(dict.fromkeys(_stated_materials(markings))),
        "date": report.date,
        "prepared_by": report.prepared_by,
        "checked_by": report.checked_by,
        "scale": scale_text(layout.scale),
        "size": layout.frame.paper,
        "version": report.version,
        "units": words.say("inches" if notation.inch else "millimetres"),
    }


def _stated_materials(markings: Sequence[Marking]) -> Iterator[str]:
    """Yield the materials that the user gave for this part. An assumed one must not look like an order."""
    for marking in markings:
        for given in marking.fit.inputs:
            if given.key == f"{marking.seat.side}_material" and not given.assumed:
                yield str(given.value)


def _findings(views: Sequence[PartView], layout: SheetLayout) -> Iterator[Finding]:
    part = views[0].body
    if any(view.simplified for view in views):
        message = DRAWING_SIMPLIFIED.message(part=part)
        yield DRAWING_SIMPLIFIED.finding("warn", message, DRAWING_SIMPLIFIED.remedy(), subject=part)
    if layout.crowded:
        yield DRAWING_CROWDED.finding(
            "warn", DRAWING_CROWDED.message(part=part), DRAWING_CROWDED.remedy(), subject=part
        )
