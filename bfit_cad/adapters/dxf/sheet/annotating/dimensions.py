"""The ways to place a linear dimension: first its line, then its text, then a datum symbol in line with it.

A `sense` is 1 or -1: towards greater or lesser coordinates.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.annotating import symbols
from bfit_cad.adapters.dxf.sheet.annotating.options import REACH_MM, DrawingOption
from bfit_cad.adapters.dxf.sheet.items import (
    ARROW_MM,
    SheetDimension,
    SheetItem,
    SheetLine,
    SolidFill,
    dimension_text_size,
)
from bfit_cad.adapters.dxf.sheet.views.edges import StraightEdge
from bfit_cad.fits.callouts.callout import CalloutText
from bfit_cad.geometry.plane import Box, Interval, Segment

TEXT_GAP_MM = 1.0
"""Between a dimension line and its text."""

_FIRST_LINE_MM = 7  # from the feature: leaves room for the text between the two
_STEP_MM = 3  # between the places that are tried
_FURTHEST_LINE_MM = 0.8 * REACH_MM  # from the part: leaves room for the text beyond
_PAST_AXIS_MM = 6.0  # the line of half a bore's diameter ends this far past the axis
_BARE_LINE_MM = 2  # that must show between or behind arrowheads, and before a text
_OUTSIDE_ARROW_MM = ARROW_MM + _BARE_LINE_MM
_TEXT_FROM_EDGE_MM = 1
_TEXT_FROM_AXIS_MM = 2
_TEXT_FROM_REACH_MM = 10  # so that the furthest text is still on the cost grid
_SHORTEST_DATUM_STEM_MM = 5

_EXTENSION_COST_PER_MM = 0.6
_PROLONGATION_COST_PER_MM = 0.6
_TEXT_OUTSIDE_COST = 6.0
_TEXT_BEFORE_COST = 1  # text outside is expected above or to the right
_NEXT_BEST_COST = 0.5  # for each step down the list of places between the arrows

LOWER, UPPER = 0, 1
"""The index of each edge of a dimension. The lower of two vertical edges is the left one."""
_OUTWARD = {LOWER: -1, UPPER: 1}
_BETWEEN_ARROWS = 0  # in place of the sense in which text stands outside them


class WantedDimension(NamedTuple):
    """The distance between two parallel edges, the lower or left one first, before it has a place."""

    edges: tuple[StraightEdge, StraightEdge]
    text: CalloutText | str
    scale: float
    shown: tuple[int, ...] = (LOWER, UPPER)
    """The edges that the view has. Half a bore gets one arrow, and a line that ends past the axis."""
    datum: str = ""
    outside: bool = False
    """Keep clear of the whole part."""
    senses: tuple[int, ...] = (-1, 1)
    """The directions along the edges in which extension lines may go."""
    first_line_mm: int = _FIRST_LINE_MM
    """The least distance of its line from the feature."""

    @property
    def ends(self) -> Interval:
        """Where the dimension line starts and stops."""
        start, end = self.edges[LOWER].level, self.edges[UPPER].level
        middle = (start + end) / 2
        if LOWER not in self.shown:
            start = middle - _PAST_AXIS_MM
        if UPPER not in self.shown:
            end = middle + _PAST_AXIS_MM
        return start, end

    @property
    def narrow(self) -> bool:
        """Whether the arrows have to stand outside."""
        return self.edges[UPPER].level - self.edges[LOWER].level < 2 * ARROW_MM + _BARE_LINE_MM


def dimension_options(alternatives: Sequence[WantedDimension], part: Box) -> Iterator[DrawingOption]:
    """Yield the places for the line of any one of the alternatives: on the feature itself, then ever further out."""
    places = []
    for index, wanted in enumerate(alternatives):
        for cost, along in _line_places(wanted, part):
            places.append((cost, along, index))
    for cost, along, index in sorted(places):
        yield _line_option(alternatives[index], along, cost)


def _line_places(wanted: WantedDimension, part: Box) -> Iterator[tuple[float, float]]:
    """Yield a cost and a place along the edges for the dimension line."""
    edges = [wanted.edges[index] for index in wanted.shown]
    # On the feature, where all its edges are drawn and no extension line is needed.
    for cost, along in edges[0].arrow_places():
        if all(edge.nearest(along) == along for edge in edges):
            yield cost, along

    if edges[0].horizontal:
        part_low, part_high = part.left, part.right
    else:
        part_low, part_high = part.bottom, part.top
    if wanted.outside:
        low, high = part_low, part_high
    else:
        low = min(edge.spans[0][0] for edge in edges)
        high = max(span[1] for edge in edges for span in edge.spans)
    for sense, start, over_part_mm in ((-1, low, low - part_low), (1, high, part_high - high)):
        if sense in wanted.senses:
            for distance_mm in range(wanted.first_line_mm, int(over_part_mm + _FURTHEST_LINE_MM), _STEP_MM):
                yield _EXTENSION_COST_PER_MM * distance_mm, start + sense * distance_mm


def _line_option(wanted: WantedDimension, along: float, cost: float) -> DrawingOption:
    lower, upper = wanted.edges
    overhang_mm = _OUTSIDE_ARROW_MM if wanted.narrow else 0
    start, end = wanted.ends
    extensions = lower.extension(along), upper.extension(along)
    drawn = [(lower.at(along, start - overhang_mm), lower.at(along, end + overhang_mm))]
    for index in wanted.shown:
        drawn += extensions[index]
    # Viewers that redraw dimensions draw both halves of every one, so room is kept for both.
    whole_line = lower.at(along, lower.level - overhang_mm), lower.at(along, upper.level + overhang_mm)
    return DrawingOption(
        cost,
        lines=(whole_line,),
        extensions=extensions[LOWER] + extensions[UPPER],
        then=partial(_text_options, wanted, along, tuple(drawn)),
    )


def _text_options(wanted: WantedDimension, along: float, lines: tuple[Segment, ...]) -> Iterator[DrawingOption]:
    """Yield the places for the text of the dimension line at `along`."""
    edge = wanted.edges[LOWER]
    start, end = wanted.ends
    width, height = dimension_text_size(wanted.text)
    side = -1 if edge.horizontal else 1  # text is above its line, seen from the bottom or from the right
    near, far = along + side * TEXT_GAP_MM, along + side * (TEXT_GAP_MM + height)
    for cost, middle, sense in _text_places(wanted, width):
        box = Box.around_pairs((edge.at(near, middle - width / 2), edge.at(far, middle + width / 2)))
        prolongation: tuple[Segment, ...] = ()
        if sense != _BETWEEN_ARROWS:
            line_end = end if sense > 0 else start
            prolongation = ((edge.at(along, line_end), edge.at(along, middle + sense * width / 2)),)
        datum_options = None
        if wanted.datum:
            datum_options = partial(_datum_options, wanted, along, sense)
        draw = partial(_draw, wanted, along, lines, prolongation, box)
        yield DrawingOption(cost, draw, (box,), prolongation, then=datum_options)


def _text_places(wanted: WantedDimension, width: float) -> Iterator[tuple[float, float, int]]:
    """Yield a cost, the text's middle and the sense in which it is outside: between the arrows, then beyond them."""
    start, end = wanted.ends
    slack = (end - start - width) / 2 - _TEXT_FROM_EDGE_MM
    if slack >= 0:
        shifts = [0, slack / 2, -slack / 2]
        beside_axis = width / 2 + _TEXT_FROM_AXIS_MM
        if wanted.edges[LOWER].horizontal and slack > beside_axis + ARROW_MM:
            shifts = [beside_axis, -beside_axis, *shifts]  # a diameter's text is best off the centre line
        for rank, shift in enumerate(shifts):
            yield _NEXT_BEST_COST * rank, (start + end) / 2 + shift, _BETWEEN_ARROWS

    first_mm = _OUTSIDE_ARROW_MM if wanted.narrow else _BARE_LINE_MM
    for further_mm in range(0, int(REACH_MM - width - _TEXT_FROM_REACH_MM), _STEP_MM):
        cost = _TEXT_OUTSIDE_COST + _PROLONGATION_COST_PER_MM * further_mm
        distance = further_mm + first_mm + width / 2
        yield cost, end + distance, 1
        yield cost + _TEXT_BEFORE_COST, start - distance, -1


def _datum_options(wanted: WantedDimension, along: float, text_sense: int) -> Iterator[DrawingOption]:
    """Yield the places for the datum letter, at an end of the dimension line that the text leaves free.

    In line with the dimension line, the symbol means the axis and not the surface.
    """
    free_ends = [index for index in wanted.shown if _OUTWARD[index] != text_sense]
    for stem_mm in range(_SHORTEST_DATUM_STEM_MM, REACH_MM, _STEP_MM):
        cost = _PROLONGATION_COST_PER_MM * (stem_mm - _SHORTEST_DATUM_STEM_MM)
        for index in free_ends:
            symbol = symbols.DatumSymbol(wanted.datum, wanted.edges[index].at(along), stem_mm, _OUTWARD[index])
            yield DrawingOption(cost, symbol.items, (symbol.box,), (symbol.stem,))


def _draw(
    wanted: WantedDimension, along: float, lines: tuple[Segment, ...], prolongation: tuple[Segment, ...], text_box: Box
) -> list[SheetItem]:
    lower, upper = wanted.edges
    picture: list[SheetLine | SolidFill] = [SheetLine(line, "DIMENSIONS") for line in lines]
    for index in wanted.shown:
        edge = wanted.edges[index]
        towards_tail = _OUTWARD[index] if wanted.narrow else -_OUTWARD[index]
        picture.append(symbols.arrowhead(edge.at(along), edge.at(along, edge.level + towards_tail), "DIMENSIONS"))
    dimension = SheetDimension(
        origins=(lower.at(lower.nearest(along)), upper.at(upper.nearest(along))),
        on_line=upper.at(along),
        vertical=lower.horizontal,
        text=wanted.text,
        text_middle=((text_box.left + text_box.right) / 2, (text_box.bottom + text_box.top) / 2),
        picture=tuple(picture),
        scale=wanted.scale,
        open_ends=tuple(index for index in (LOWER, UPPER) if index not in wanted.shown),
    )
    # Viewers that redraw dimensions stop the line at the arrows, so its prolongation is a line of its own.
    return [dimension, *(SheetLine(line, "DIMENSIONS") for line in prolongation)]
