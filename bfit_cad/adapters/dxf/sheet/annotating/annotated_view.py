"""One view on paper with everything that is written round it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.annotating.annotations import (
    ShoulderLimit,
    ViewOnPaper,
    WantedAnnotation,
    detail_letter,
    overall_length,
    seat_annotations,
    thread_note,
)
from bfit_cad.adapters.dxf.sheet.annotating.cost_grid import CostGrid
from bfit_cad.adapters.dxf.sheet.items import LARGE_TEXT_MM, SheetItem, SheetLine, SheetText, extent
from bfit_cad.adapters.dxf.sheet.specification import SeatSpecification, length_text
from bfit_cad.adapters.dxf.sheet.views import view_lines
from bfit_cad.adapters.dxf.sheet.views.edges import ONE_LINE_MM
from bfit_cad.adapters.dxf.sheet.views.seat_lines import find_seat_lines
from bfit_cad.adapters.dxf.sheet.views.view_plans import ViewPlan
from bfit_cad.adapters.dxf.templates import DrawingWords
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry.plane import Box, Point
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView, ThreadInView

_KEPT_OPEN_MM = 45.0  # the length of an extension line past a few rows of dimensions
_ATTEMPTS = 4  # orders of the annotations that are tried; each costs as much time as the first
_MOST_GIVEN_UP = 0.35  # of the room that annotations take when they are free to spread
CAPTION_ABOVE_MM = 4


class AnnotatedView(NamedTuple):
    """A finished view, not yet in its place on the sheet."""

    items: list[SheetItem]
    box: Box
    crowded: bool
    """Some text found no free place."""
    part: Box
    """The box round the part alone."""

    def room_less(self, width_mm: float, height_mm: float) -> Box | None:
        """Return the box made smaller by that much, each side giving in proportion to what it has round the part."""
        box, part = self.box.grown(ONE_LINE_MM), self.part  # so that there is always something to give
        spare_width, spare_height = box.width - part.width, box.height - part.height
        if width_mm > _MOST_GIVEN_UP * spare_width or height_mm > _MOST_GIVEN_UP * spare_height:
            return None
        across, up = width_mm / spare_width, height_mm / spare_height
        return Box(
            box.left + across * (part.left - box.left),
            box.bottom + up * (part.bottom - box.bottom),
            box.right - across * (box.right - part.right),
            box.top - up * (box.top - part.top),
        )


def draw_view(
    plan: ViewPlan,
    specifications: Mapping[Seat, SeatSpecification],
    notation: Notation,
    words: DrawingWords,
    room: Box | None = None,
) -> AnnotatedView:
    """Draw the view, its annotations and its caption. The annotations keep within `room` if they can."""
    view, window = plan.view, plan.window

    # The part.
    outlines = view_lines.outlines(view, window)
    faces = view_lines.hatched_faces(view, window)
    marks = {letter: window.on_paper(box.outline) for letter, box in plan.details}
    thin_lines = [*view_lines.break_lines(view, window), *view_lines.thread_roots(view, window)]
    thin_lines += view_lines.thread_axes(view, window)
    thin_lines += [SheetLine(mark, "THIN") for mark in marks.values()]
    part = extent(outlines)
    axes = view_lines.seat_axes(plan.seats if plan.is_detail else view.seats, window, part)

    # What is to be written round it.
    polylines = [outline.points for outline in outlines]
    seats = [(find_seat_lines(placed, window, polylines), specifications[placed.seat]) for placed in plan.seats]
    on_paper = ViewOnPaper(seats, window, part, notation)
    wanted = seat_annotations(on_paper, axes)
    for letter, mark in marks.items():
        wanted.append(detail_letter(letter, mark))
    if not plan.is_detail:
        wanted += overall_length(on_paper, polylines)
        for placed in _noted_threads(view):
            wanted.append(thread_note(_thread_text(placed, notation, words), placed, window))

    def empty_grid() -> CostGrid:
        grid = CostGrid([*outlines, *thin_lines], faces, axes, room)
        for (x, y), rise in _likely_extension_lines(on_paper, plan.is_detail):
            grid.keep_open(Box.around_pairs(((x, y), (x, y + rise * _KEPT_OPEN_MM))))
        return grid

    annotations, grid = _place_all(wanted, empty_grid)
    items: list[SheetItem] = [*faces, *outlines, *thin_lines, *annotations]
    for axis in axes:
        items += view_lines.centre_line(axis, grid.text_boxes)
    middle_x = (part.left + part.right) / 2
    if plan.caption:
        above = middle_x, extent(items).top + CAPTION_ABOVE_MM
        items.append(SheetText(plan.caption, above, LARGE_TEXT_MM, "CAPTIONS", anchor=0.5))
    return AnnotatedView(items, extent(items), grid.crowded, part)


def _noted_threads(view: PartView) -> Iterator[ThreadInView]:
    """Yield the threads on the seats' axes, and one of each further size."""
    sizes = set()
    for placed in view.threads:
        size = round(placed.thread.major_mm, 1), placed.thread.pitch_mm
        if placed.is_true_size and (size not in sizes or view_lines.is_on_seat_axis(placed, view)):
            sizes.add(size)
            yield placed


def _thread_text(placed: ThreadInView, notation: Notation, words: DrawingWords) -> str:
    """Give the thread's measured size. Its standard, class and hand are not known, so it gets no designation."""
    thread = placed.thread
    return words.say(
        "thread", major=length_text(thread.major_mm, notation), pitch=length_text(thread.pitch_mm, notation)
    )


def _likely_extension_lines(view: ViewOnPaper, is_detail: bool) -> Iterator[tuple[Point, int]]:
    """Yield the start, and the direction along y, of the extension lines that lengths are likely to need."""
    for lines, _ in view.seats:
        if lines.is_shaft:  # the length of a bore can stand inside it
            for side, (start, end) in lines.ends.items():
                yield start, side
                yield end, side
    if not is_detail:  # the overall length
        yield (view.part.left, view.part.top), 1
        yield (view.part.right, view.part.top), 1


def _place_all(
    wanted: Sequence[WantedAnnotation], empty_grid: Callable[[], CostGrid]
) -> tuple[list[SheetItem], CostGrid]:
    """Place the annotations in turn. One that finds itself walled in goes first in the next attempt."""
    for _attempt in range(_ATTEMPTS - 1):
        grid = empty_grid()
        items, walled_in = _place_in_turn(wanted, grid, stop_if_crowded=True)
        if walled_in is None:
            return items, grid
        wanted = [walled_in, *(other for other in wanted if other is not walled_in)]
    # The last attempt draws everything, clashes and all.
    grid = empty_grid()
    items, _ = _place_in_turn(wanted, grid, stop_if_crowded=False)
    return items, grid


def _place_in_turn(
    wanted: Sequence[WantedAnnotation], grid: CostGrid, *, stop_if_crowded: bool
) -> tuple[list[SheetItem], WantedAnnotation | None]:
    """Return what is drawn, and the annotation at which placing stopped, if it did."""
    items: list[SheetItem] = []
    stated: set[ShoulderLimit] = set()
    for annotation in wanted:
        if not stated.isdisjoint(annotation.states):
            continue
        drawn = grid.place(annotation.options, annotation.worth)
        if drawn:
            stated.update(annotation.states)
            items += drawn
        if stop_if_crowded and grid.crowded:
            return items, annotation
    return items, None
