"""The end view of a short part, which stands beside its main view and in line with it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain

from bfit_cad.adapters.dxf.sheet.annotating.annotated_view import CAPTION_ABOVE_MM, AnnotatedView
from bfit_cad.adapters.dxf.sheet.annotating.annotations import axis_label
from bfit_cad.adapters.dxf.sheet.annotating.cost_grid import CostGrid
from bfit_cad.adapters.dxf.sheet.items import LARGE_TEXT_MM, SheetItem, SheetLine, SheetText, extent, moved
from bfit_cad.adapters.dxf.sheet.specification import SeatSpecification
from bfit_cad.adapters.dxf.sheet.views.view_lines import AXIS_OVERSHOOT_MM, root_arc
from bfit_cad.adapters.dxf.sheet.views.window import ViewWindow
from bfit_cad.adapters.dxf.templates import DrawingWords
from bfit_cad.geometry.plane import Box, Point
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import EndView

END_VIEW_GAP_MM = 10.0
"""Between the end view and the annotations of the main view."""


def end_view_window(view: EndView) -> ViewWindow:
    """Return the window on the whole view, at full size."""
    box = Box.around_pairs(chain.from_iterable(view.outlines))
    return ViewWindow(((box.left, box.right),), box.bottom, box.top, scale=1.0)


def with_end_view(
    main: AnnotatedView,
    view: EndView,
    window: ViewWindow,
    specifications: Mapping[Seat, SeatSpecification],
    words: DrawingWords,
) -> AnnotatedView:
    """Return both views as one. As in first-angle projection, the view from the left stands on the right."""
    items = _end_view_items(view, window, specifications, words)
    box = extent(items)
    if view.from_left:
        shift_mm = main.box.right + END_VIEW_GAP_MM - box.left
    else:
        shift_mm = main.box.left - END_VIEW_GAP_MM - box.right
    both = Box.around_pairs([*main.box.outline, *box.shifted(shift_mm).outline])
    return main._replace(items=[*main.items, *(moved(item, shift_mm, 0) for item in items)], box=both)


def _end_view_items(
    view: EndView, window: ViewWindow, specifications: Mapping[Seat, SeatSpecification], words: DrawingWords
) -> list[SheetItem]:
    lines = [SheetLine(window.on_paper(line), "OUTLINE") for line in view.outlines]
    lines += [SheetLine(window.on_paper(root_arc(placed, window.scale)), "THIN") for placed in view.threads]
    part = extent(lines)

    seats_at: dict[Point, list[Seat]] = defaultdict(list)
    for centre, seat in view.centres:
        if seat in specifications:
            seats_at[window.on_paper([centre])[0]].append(seat)
    for centre, seats in seats_at.items():
        radius_mm = max(seat.diameter_mm for seat in seats) / 2 * window.scale
        lines += _centre_lines(centre, part if len(seats_at) == 1 else Box.around_pairs([centre]).grown(radius_mm))

    items: list[SheetItem] = list(lines)
    if len(seats_at) > 1:  # say which axis is which
        grid = CostGrid(lines, faces=(), axes=())
        for centre, seats in seats_at.items():
            tags = ", ".join(filter(None, (specifications[seat].tags for seat in seats)))
            label = axis_label(tags or specifications[seats[0]].axis, centre)
            items += grid.place(label.options, label.worth)

    caption = words.say("view_from_left" if view.from_left else "view_from_right")
    above = (part.left + part.right) / 2, extent(items).top + CAPTION_ABOVE_MM
    return [*items, SheetText(caption, above, LARGE_TEXT_MM, "CAPTIONS", anchor=0.5)]


def _centre_lines(centre: Point, across: Box) -> Iterator[SheetLine]:
    x, y = centre
    left, bottom, right, top = across.grown(AXIS_OVERSHOOT_MM)
    yield SheetLine(((left, y), (right, y)), "CENTRE")
    yield SheetLine(((x, bottom), (x, top)), "CENTRE")
