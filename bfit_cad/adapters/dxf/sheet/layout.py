"""Choosing the frame and the scale: those with which the part fills the sheet best, on paper no larger than needed."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.annotating.annotated_view import AnnotatedView, draw_view
from bfit_cad.adapters.dxf.sheet.frames.frame import SheetFrame
from bfit_cad.adapters.dxf.sheet.items import SheetItem, SheetLine, extent, moved
from bfit_cad.adapters.dxf.sheet.specification import SeatSpecification
from bfit_cad.adapters.dxf.sheet.views.view_plans import SCALES, cramped_seats, main_window, plans_at
from bfit_cad.adapters.dxf.templates import DrawingWords
from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry.block_packing import FrameInterior
from bfit_cad.geometry.plane import Box, Size
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView

_SMALLEST_PART_MM = 75  # its longer side on paper: rather than draw it smaller, take a larger sheet
_ANNOTATIONS_MM = 36  # what the annotations add at least to a view's width and height
_BETWEEN_VIEWS_MM = 4
_SCALES_TRIED = 3  # on each frame
_TABLE_MM = 174.0  # it stands on a title block of the 180 mm of ISO 7200
_NARROWEST_NOTES_MM = 70.0

_FULLEST = 0.85  # of the paper's width or height: a larger part leaves no room for the border and the annotations

# The merit of a paper and a scale is how well the views fill the paper, less these demerits.
_USUAL_ANNOTATIONS_MM = 25  # counted into each view's width and height
_LARGER_PAPER_DEMERIT = 0.04  # for each size over A4: small sheets are printed anywhere
_PLOTTER_DEMERIT = 0.05  # and for each over A3, the largest that an office prints
_DETAILS_DEMERIT = 0.1  # a seat is best dimensioned where it is
_ROOMY_SEAT_MM = 9.0  # the length on paper that holds two arrowheads,
_TIGHT_DEMERIT = 0.1  # and what it costs if a seat has less
_ENLARGING_DEMERIT = 0.35  # a part is not enlarged just to fill a sheet over A3
_A4_MM2 = 210 * 297
_LONGEST_USUAL_PAPER_MM = 900  # A1 or ANSI D. Larger paper is taken only if nothing else will do


class SheetBlock(NamedTuple):
    """Items that are placed together, and the room that they need."""

    items: Sequence[SheetItem]
    box: Box

    @property
    def size(self) -> Size:
        """Width and height."""
        return self.box.width, self.box.height


DrawTexts = Callable[[float, float], tuple[SheetBlock, SheetBlock]]
"""Draws the fit table within one width, and the notes within another."""


class _RatedLayout(NamedTuple):
    merit: float
    frame: SheetFrame
    scale: float


class SheetLayout(NamedTuple):
    """The views and notes in their places on a frame."""

    frame: SheetFrame
    scale: float
    items: list[SheetItem]
    crowded: bool
    """Some text found no free place."""


class SheetComposer:
    """Draws a part's views at any scale, each scale once, and finds the frame that holds them."""

    def __init__(
        self,
        views: Sequence[PartView],
        specifications: Mapping[Seat, SeatSpecification],
        notation: Notation,
        words: DrawingWords,
    ) -> None:
        self._part_name = views[0].body
        self._views = [(view, main_window(view)) for view in views]
        self._shortest_seat_mm = min(placed.seat.length_mm for view in views for placed in view.seats)
        self._specifications = specifications
        self._notation = notation
        self._words = words
        self._drawn_by_scale: dict[float, list[AnnotatedView]] = {}

    def lay_out(self, frames: Iterable[SheetFrame], draw_texts: DrawTexts) -> SheetLayout:
        """Return the layout of most merit that fits. `frames` come smallest first, and are read only as needed."""
        waiting: list[_RatedLayout] = []
        for frame in frames:
            waiting += [_RatedLayout(merit, frame, scale) for merit, scale in self._rated_scales(frame.size)]
            # Those that no later frame is likely to beat are tried now. The others wait to be compared.
            later = [merit for paper in _next_papers(frame.size) for merit, _ in self._rated_scales(paper)]
            to_beat = max(later, default=-math.inf)
            layout = self._first_that_fits([each for each in waiting if each.merit >= to_beat], draw_texts)
            if layout:
                return layout
            waiting = [each for each in waiting if each.merit < to_beat]
        layout = self._first_that_fits(waiting, draw_texts)
        if layout:
            return layout
        raise InputError(
            f"{frame.path}: the frame has no room for the drawing of {self._part_name}. "
            "Leave its middle empty, or annotate fewer seats of this part."
        )

    def _rated_scales(self, paper_mm: Size) -> list[tuple[float, float]]:
        """Return merit and scale for the largest scales at which the part is neither too large nor too small."""
        rated: list[tuple[float, float]] = []
        for scale in SCALES:
            sizes = self._sizes_at(scale)
            is_too_small = max(map(max, sizes)) < _SMALLEST_PART_MM and scale < SCALES[0]
            if is_too_small or len(rated) == _SCALES_TRIED:
                break
            if _reach(sizes, paper_mm) <= _FULLEST:
                rated.append((self._merit(paper_mm, scale), scale))
        return rated

    def _merit(self, paper_mm: Size, scale: float) -> float:
        sizes_over_a4 = round(math.log2(math.prod(paper_mm) / _A4_MM2))
        merit = _fill(self._sizes_at(scale), paper_mm) - _LARGER_PAPER_DEMERIT * sizes_over_a4
        merit -= _PLOTTER_DEMERIT * max(0, sizes_over_a4 - 1)
        if any(cramped_seats(view, scale) for view, _ in self._views):
            merit -= _DETAILS_DEMERIT
        elif self._shortest_seat_mm * scale < _ROOMY_SEAT_MM:
            merit -= _TIGHT_DEMERIT
        if scale > 1 and sizes_over_a4 > 1:
            merit -= _ENLARGING_DEMERIT
        return merit

    def _sizes_at(self, scale: float) -> list[Size]:
        return [window._replace(scale=scale).size for _, window in self._views]

    def _first_that_fits(self, candidates: Sequence[_RatedLayout], draw_texts: DrawTexts) -> SheetLayout | None:
        for _, frame, scale in sorted(candidates, key=lambda each: -each.merit):
            interior = _interior(frame)
            table, notes = draw_texts(*_text_widths_mm(interior))
            # Annotating is the slow step, so first see whether the bare views would fit.
            if not interior.pack(table.size, notes.size, self._least_sizes(scale)):
                continue
            views = self._annotated_views(scale)
            blocks = [SheetBlock(view.items, view.box.grown(_BETWEEN_VIEWS_MM / 2)) for view in views]
            items = _packed(interior, table, notes, blocks)
            if items:
                return SheetLayout(frame, scale, items, any(view.crowded for view in views))
        return None

    def _least_sizes(self, scale: float) -> list[Size]:
        """Return the room that the main views and the details are sure to need."""
        plans = plans_at(scale, self._views, self._specifications, self._words)
        bare_sizes = [plan.window.size for plan in plans]
        return [(width + _ANNOTATIONS_MM, height + _ANNOTATIONS_MM) for width, height in bare_sizes]

    def _annotated_views(self, scale: float) -> list[AnnotatedView]:
        """Return the views at that scale. If any is crowded, every seat gets a detail of its own instead."""
        if scale not in self._drawn_by_scale:
            views = self._draw(scale, detail_for_each_seat=False)
            if any(view.crowded for view in views):
                views = self._draw(scale, detail_for_each_seat=True)
            self._drawn_by_scale[scale] = views
        return self._drawn_by_scale[scale]

    def _draw(self, scale: float, *, detail_for_each_seat: bool) -> list[AnnotatedView]:
        specifications = self._specifications
        plans = plans_at(scale, self._views, specifications, self._words, detail_for_each_seat=detail_for_each_seat)
        return [draw_view(plan, specifications, self._notation, self._words) for plan in plans]


def _fill(sizes_mm: Sequence[Size], paper_mm: Size) -> float:
    """Return how well the views fill the paper, from 0 to 1: by their reach across it, and by their area."""
    margin_mm = _USUAL_ANNOTATIONS_MM
    views_mm2 = sum((width + margin_mm) * (height + margin_mm) for width, height in sizes_mm)
    return (_reach(sizes_mm, paper_mm) + math.sqrt(views_mm2 / math.prod(paper_mm))) / 2


def _reach(sizes_mm: Sequence[Size], paper_mm: Size) -> float:
    """Return the greatest share of the paper's width or height that a view takes."""
    return max(max(width / paper_mm[0], height / paper_mm[1]) for width, height in sizes_mm)


def _next_papers(paper_mm: Size) -> list[Size]:
    """Return the papers that may follow: this one on its side, and the next two sizes, as far as A1."""
    short_mm, long_mm = sorted(paper_mm)
    steps = (1, 2) if paper_mm[0] > paper_mm[1] else (0, 1, 2)
    papers = [(long_mm * math.sqrt(2**step), short_mm * math.sqrt(2**step)) for step in steps]
    return [paper for paper in papers if paper[0] < _LONGEST_USUAL_PAPER_MM]


@lru_cache(maxsize=8)  # every part of a run tries the same frames
def _interior(frame: SheetFrame) -> FrameInterior:
    return FrameInterior(_frame_boxes(frame), frame.size)


def _frame_boxes(frame: SheetFrame) -> Iterator[Box]:
    """Yield boxes that cover what the frame draws. A line gets one for each piece, or the border would cover all."""
    for item in frame.items:
        if isinstance(item, SheetLine):
            yield from map(Box.around_pairs, pairwise(item.points))
        else:
            yield extent([item])


def _text_widths_mm(interior: FrameInterior) -> tuple[float, float]:
    """Return the widths of the table and of the notes. The notes stand beside the title block if there is room."""
    widest_mm = max(interior.greatest_width_mm, _NARROWEST_NOTES_MM)
    table_mm = min(_TABLE_MM, widest_mm)
    if interior.lowest_width_mm >= _NARROWEST_NOTES_MM:
        return table_mm, interior.lowest_width_mm
    return table_mm, widest_mm


def _packed(
    interior: FrameInterior, table: SheetBlock, notes: SheetBlock, views: Sequence[SheetBlock]
) -> list[SheetItem] | None:
    """Return the blocks moved to their places in the frame, or None if they do not fit."""
    corners = interior.pack(table.size, notes.size, [view.size for view in views])
    if corners is None:
        return None
    items = []
    for block, (x, y) in zip((table, notes, *views), corners, strict=True):
        items += [moved(item, x - block.box.left, y - block.box.bottom) for item in block.items]
    return items
