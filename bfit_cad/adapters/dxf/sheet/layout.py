"""Choosing the frame and the scale: those with which the part fills the sheet best, on paper no larger than needed."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.annotating.annotated_view import AnnotatedView, draw_view
from bfit_cad.adapters.dxf.sheet.annotating.end_view import END_VIEW_GAP_MM, end_view_window, with_end_view
from bfit_cad.adapters.dxf.sheet.frames.frame import SheetFrame
from bfit_cad.adapters.dxf.sheet.items import SheetItem
from bfit_cad.adapters.dxf.sheet.paper import DrawTexts, SheetBlock, SheetPaper
from bfit_cad.adapters.dxf.sheet.specification import SeatSpecification
from bfit_cad.adapters.dxf.sheet.views.view_plans import SCALES, cramped_seats, main_window, plans_at
from bfit_cad.adapters.dxf.templates import DrawingWords
from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry.plane import Box, Size
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView

_SMALLEST_PART_MM = 75  # its longer side on paper: rather than draw it smaller, take a larger sheet
_SMALLEST_PAIR_MM = 90  # the same for a view and its end view together
_ANNOTATIONS_MM = 36  # what the annotations add at least to a view's width and height
_BETWEEN_VIEWS_MM = 4
_SCALES_TRIED = 3  # on each frame

_FULLEST = 0.85  # of the paper's width or height: a larger part leaves no room for the border and the annotations

# The merit of a paper and a scale is how well the views fill the paper, less these demerits.
_USUAL_ANNOTATIONS_MM = 25  # counted into each view's width and height
_LARGER_PAPER_DEMERIT = 0.04  # for each size over A4: small sheets are printed anywhere
_PLOTTER_DEMERIT = 0.05  # and for each over A3, the largest that an office prints
_DETAILS_DEMERIT = 0.1  # a seat is best dimensioned where it is
_NO_END_VIEW_DEMERIT = 0.15  # without the one that it has, a short part leaves half the sheet empty
_ROOMY_SEAT_MM = 9.0  # the length on paper that holds two arrowheads,
_TIGHT_DEMERIT = 0.1  # and what it costs if a seat has less
_ENLARGING_DEMERIT = 0.35  # a part is not enlarged just to fill a sheet over A3
_A4_MM2 = 210 * 297
_LONGEST_USUAL_PAPER_MM = 900  # A1 or ANSI D. Larger paper is taken only if nothing else will do


class _RatedLayout(NamedTuple):
    merit: float
    frame: SheetFrame
    scale: float
    has_end_view: bool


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
        self._end_view = views[0].end_view
        self._end_window = end_view_window(self._end_view) if self._end_view else None
        self._shortest_seat_mm = min(placed.seat.length_mm for view in views for placed in view.seats)
        self._specifications = specifications
        self._notation = notation
        self._words = words
        self._rated_scales = cache(self._rate_scales)  # each paper is asked for again with every smaller one
        self._drawn_by_scale: dict[float, list[AnnotatedView]] = {}

    def lay_out(self, frames: Iterable[SheetFrame], draw_texts: DrawTexts) -> SheetLayout:
        """Return the layout of most merit that fits. `frames` come smallest first, and are read only as needed."""
        waiting: list[_RatedLayout] = []
        for frame in frames:
            waiting += [_RatedLayout(merit, frame, scale, end) for merit, scale, end in self._rated_scales(frame.size)]
            # Those that no later frame is likely to beat are tried now. The others wait to be compared.
            later = [merit for paper in _next_papers(frame.size) for merit, _, _ in self._rated_scales(paper)]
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

    def _rate_scales(self, paper_mm: Size) -> list[tuple[float, float, bool]]:
        """Return merit, scale and whether with the end view, for the largest scales at which the part suits."""
        rated: list[tuple[float, float, bool]] = []
        for scale in SCALES:
            if len({scale for _, scale, _ in rated}) == _SCALES_TRIED:
                break
            for has_end_view in (False, True) if self._end_view else (False,):
                sizes = self._sizes_at(scale, has_end_view)
                smallest_mm = _SMALLEST_PAIR_MM if has_end_view else _SMALLEST_PART_MM
                is_too_small = max(map(max, sizes)) < smallest_mm and scale < SCALES[0]
                if not is_too_small and _reach(sizes, paper_mm) <= _FULLEST:
                    rated.append((self._merit(paper_mm, scale, has_end_view), scale, has_end_view))
            if max(map(max, sizes)) < _SMALLEST_PART_MM:
                break
        return rated

    def _merit(self, paper_mm: Size, scale: float, has_end_view: bool) -> float:
        sizes_over_a4 = round(math.log2(math.prod(paper_mm) / _A4_MM2))
        merit = _fill(self._sizes_at(scale, has_end_view), paper_mm) - _LARGER_PAPER_DEMERIT * sizes_over_a4
        merit -= _PLOTTER_DEMERIT * max(0, sizes_over_a4 - 1)
        if self._end_view and not has_end_view:
            merit -= _NO_END_VIEW_DEMERIT
        if any(cramped_seats(view, scale) for view, _ in self._views):
            merit -= _DETAILS_DEMERIT
        elif self._shortest_seat_mm * scale < _ROOMY_SEAT_MM:
            merit -= _TIGHT_DEMERIT
        if scale > 1 and sizes_over_a4 > 1:
            merit -= _ENLARGING_DEMERIT
        return merit

    def _sizes_at(self, scale: float, has_end_view: bool) -> list[Size]:
        sizes = [window._replace(scale=scale).size for _, window in self._views]
        return self._widened(sizes, scale) if has_end_view else sizes

    def _widened(self, sizes: list[Size], scale: float) -> list[Size]:
        """Return the sizes of views, with the end view set beside the first."""
        assert self._end_window
        (width, height), *others = sizes
        end_width, end_height = self._end_window._replace(scale=scale).size
        return [(width + END_VIEW_GAP_MM + end_width, max(height, end_height)), *others]

    def _first_that_fits(self, candidates: Sequence[_RatedLayout], draw_texts: DrawTexts) -> SheetLayout | None:
        for _, frame, scale, has_end_view in sorted(candidates, key=lambda each: -each.merit):
            paper = SheetPaper.of(frame, draw_texts)
            # Annotating is the slow step, so first see whether the bare views would fit.
            if not paper.holds(self._least_sizes(scale, has_end_view)):
                continue
            for main, *others in self._attempts(paper, scale, has_end_view):
                views = [self._with_end_view(main, scale) if has_end_view else main, *others]
                items = paper.packed([SheetBlock(view.items, _with_gap(view.box)) for view in views])
                if items:
                    return SheetLayout(frame, scale, items, any(view.crowded for view in views))
        return None

    def _attempts(self, paper: SheetPaper, scale: float, has_end_view: bool) -> Iterator[list[AnnotatedView]]:
        """Yield the views with their annotations free to spread; then a lone one with them drawn in to suit."""
        views = self._annotated_views(scale)
        yield views
        if len(views) > 1:
            return
        box = _with_gap(views[0].box)
        sizes = [(box.width, box.height)]
        excess_mm = paper.excess_mm(*(self._widened(sizes, scale) if has_end_view else sizes))
        room = views[0].room_less(*excess_mm) if excess_mm else None
        if room:
            (plan,) = plans_at(scale, self._views, self._specifications, self._words)
            drawn_in = draw_view(plan, self._specifications, self._notation, self._words, room)
            if not drawn_in.crowded:
                yield [drawn_in]

    def _least_sizes(self, scale: float, has_end_view: bool) -> list[Size]:
        """Return the room that the main views and the details are sure to need."""
        plans = plans_at(scale, self._views, self._specifications, self._words)
        bare_sizes = [plan.window.size for plan in plans]
        if has_end_view:
            bare_sizes = self._widened(bare_sizes, scale)
        return [(width + _ANNOTATIONS_MM, height + _ANNOTATIONS_MM) for width, height in bare_sizes]

    def _with_end_view(self, main: AnnotatedView, scale: float) -> AnnotatedView:
        assert self._end_view and self._end_window
        window = self._end_window._replace(scale=scale)
        return with_end_view(main, self._end_view, window, self._specifications, self._words)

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


def _with_gap(view: Box) -> Box:
    return view.grown(_BETWEEN_VIEWS_MM / 2)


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
