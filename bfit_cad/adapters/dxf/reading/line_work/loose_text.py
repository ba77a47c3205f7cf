"""What the lines say about a callout that is plain text, as it is after a dimension has been exploded."""

import math
from collections.abc import Iterator
from itertools import combinations, product

from bfit_cad.adapters.dxf.picture.placed_text import PlacedText
from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.adapters.dxf.reading.line_work.end_view import look_round_circle
from bfit_cad.adapters.dxf.reading.line_work.evidence import LineWorkEvidence
from bfit_cad.adapters.dxf.reading.line_work.leaders import leader_tips
from bfit_cad.adapters.dxf.reading.line_work.side_view import look_between_flanks
from bfit_cad.adapters.dxf.reading.line_work.spans import (
    arrow_tips,
    count_flanks,
    dimension_line_through,
    extension_origins_x,
    has_arrowheads,
    span_through,
)
from bfit_cad.adapters.dxf.reading.line_work.view import COINCIDENT_RADII, DimensionView
from bfit_cad.geometry.plane import Box, Edge, crossings, unit, upright

_TO_DIMENSION_LINE_TEXT_HEIGHTS = 2  # from the middle of the text
_USUAL_DROP_TEXT_HEIGHTS = 0.5  # from there down to its own line: between standing on it and standing in it
_PARALLEL_TEXT_HEIGHTS = 0.01  # the most that such a line may rise against the text
_LONGEST_LEADER_TEXT_HEIGHTS = 10
_MOST_TIPS, _MOST_PIECES = 6, 12
_LONGEST_ARROW_TEXT_HEIGHTS = 2
_PAST_THE_ORIGIN_RADII = 0.3  # clear of the extension line, and of the gap and the chamfer before the flank
_SHORTEST_PIECE_SHARE = 0.2  # of the diameter
_USUAL_SCALES = (1 / 10, 1 / 5, 1 / 4, 1 / 2.5, 1 / 2, 2, 2.5, 4, 5)  # for a drawing that has no dimension to tell
_SAME_CIRCLE_SHARE = COINCIDENT_RADII / 4  # only its size ties a circle to the text, so that must agree closely

# How far a table's rules may be from the text in a cell: from its ends, and from its middle.
_CELL_SIDE_TEXT_HEIGHTS = 4
_CELL_HALF_HEIGHT_TEXT_HEIGHTS = 3


def look_at_loose_text(scene: DrawingScene, text: PlacedText, size: float) -> LineWorkEvidence:
    """Look at what a callout belongs to: the line that it is written on, its leader's tip, or a circle of its size.

    Nothing but nearness ties the text to those lines, so no clue is firm.
    """
    tips = leader_tips(scene, text)[:_MOST_TIPS]
    for tip in tips:
        span = dimension_line_through(scene, tip, size)
        if span:
            return _look_across(scene, span)._replace(is_tied_to_a_view=True)

    span = _own_dimension_line(scene, text, size)
    on_a_line = _look_across(scene, span) if span else None
    if on_a_line and on_a_line.is_tied_to_a_view:
        return on_a_line

    for tip, scale in product(tips, scene.scales):
        span = span_through(scene, tip, size * scale)
        if span:
            return _look_across(scene, span)._replace(is_tied_to_a_view=True)

    seen = on_a_line or _look_at_circle(scene, text, size)
    return seen._replace(is_tied_to_a_view=any(_is_off_the_rules(text, tip) for tip in tips))


def _look_at_circle(scene: DrawingScene, text: PlacedText, size: float) -> LineWorkEvidence:
    centres = _centres_of_circles(scene, text, size)
    if len(centres) == 1:
        return look_round_circle(scene, centres.pop(), size / 2).with_weak_clue()
    return LineWorkEvidence()


def _own_dimension_line(scene: DrawingScene, text: PlacedText, size: float) -> Edge | None:
    """Return the diameter that the text is written on. A line with arrowheads goes before the nearest one."""

    def unlikeness(span: Edge) -> tuple[bool, float]:
        start, end = span
        rise_heights = ((start - text.centre) / text.direction).imag / text.height
        view = DimensionView(scene, (start + end) / 2, (end - start) / 2)
        return not has_arrowheads(view), abs(rise_heights + _USUAL_DROP_TEXT_HEIGHTS)

    reach = _TO_DIMENSION_LINE_TEXT_HEIGHTS * text.height
    lines = [
        line for line in scene.edges(Box.around(text.corners, reach), "outline", "note") if _runs_beside(text, line)
    ]
    lines.sort(key=lambda line: abs(((line[0] - text.centre) / text.direction).imag))
    spans = [line for line in lines if _passes_middle(text, line) and _is_whole_diameter(scene, line, size)]
    spans += _with_arrowheads_added(scene, text, lines[:_MOST_PIECES], size)
    spans += _between_arrowheads(scene, text, lines[:_MOST_PIECES], size)
    if spans:
        return min(spans, key=unlikeness)
    return _span_of_broken_line(scene, text, lines[:_MOST_PIECES], size)


def _is_whole_diameter(scene: DrawingScene, line: Edge, size: float) -> bool:
    """Whether the line has the size, at some scale, and ends on flanks or extension lines."""
    start, end = line
    scale = abs(end - start) / size
    if not any(abs(scale / usual - 1) < COINCIDENT_RADII for usual in (*scene.scales, *_USUAL_SCALES)):
        return False
    view = DimensionView(scene, (start + end) / 2, (end - start) / 2)
    is_half_section = count_flanks(view) == 1 and _has_centre_line(view)
    return bool(is_half_section or view.nearest_flanks(0, 0, reach=0) or extension_origins_x(view))


def _with_arrowheads_added(scene: DrawingScene, text: PlacedText, lines: list[Edge], size: float) -> Iterator[Edge]:
    """Yield the diameters of which one of the lines lacks only the two ends, because it stops at its arrowheads."""
    for (start, end), scale in product(lines, dict.fromkeys((*scene.scales, *_USUAL_SCALES))):
        middle, half = (start + end) / 2, text.direction * size * scale / 2
        is_short_by_arrows = 0 < size * scale - abs(end - start) < 2 * _LONGEST_ARROW_TEXT_HEIGHTS * text.height
        if is_short_by_arrows and count_flanks(DimensionView(scene, middle, half)) == 2:
            yield middle - half, middle + half


def _between_arrowheads(scene: DrawingScene, text: PlacedText, lines: list[Edge], size: float) -> Iterator[Edge]:
    """Yield the diameters between two arrowheads on one of the lines, which runs on past them to carry the text."""
    lengths = [size * scale for scale in (*scene.scales, *_USUAL_SCALES)]
    for line in lines:
        if _passes_middle(text, line):
            tips = arrow_tips(scene, line, _LONGEST_ARROW_TEXT_HEIGHTS * text.height, reach=size * max(scene.scales))
            for start, end in combinations(tips[:_MOST_TIPS], 2):
                has_the_size = any(abs(abs(end - start) / length - 1) < COINCIDENT_RADII for length in lengths)
                if has_the_size and count_flanks(DimensionView(scene, (start + end) / 2, (end - start) / 2)) == 2:
                    yield start, end


def _span_of_broken_line(scene: DrawingScene, text: PlacedText, lines: list[Edge], size: float) -> Edge | None:
    """Return the diameter of which one of the lines is a piece, because it is broken for its text."""
    for (start, end), scale in product(lines, scene.scales):
        if _SHORTEST_PIECE_SHARE * size * scale < abs(end - start) < size * scale:
            span = span_through(scene, (start + end) / 2, size * scale)
            if span and abs((unit(span[1] - span[0]) / text.direction).imag) < _PARALLEL_TEXT_HEIGHTS:
                return span
    return None


def _has_centre_line(view: DimensionView) -> bool:
    return bool(view.level_lines(0, 0, 0, "centre"))


def _look_across(scene: DrawingScene, span: Edge) -> LineWorkEvidence:
    start, end = span
    view = DimensionView(scene, (start + end) / 2, (end - start) / 2)
    origins, flanks = None, view.nearest_flanks(0, 0, reach=0)
    origins_x = extension_origins_x(view)
    if origins_x:
        lower_x, upper_x = origins_x
        origins = (view.to_scene(complex(lower_x, -1)), view.to_scene(complex(upper_x, 1)))
        past_origin_x = lower_x + math.copysign(_PAST_THE_ORIGIN_RADII, lower_x)
        flanks = view.nearest_flanks(past_origin_x, past_origin_x, reach=_PAST_THE_ORIGIN_RADII / 2) or flanks
    seen = look_between_flanks(view, flanks) if flanks else LineWorkEvidence()
    is_tied = _has_centre_line(view) or has_arrowheads(view)
    return seen._replace(ruled_out=None, span=span, origins=origins, is_tied_to_a_view=is_tied).with_weak_clue()


def _is_off_the_rules(text: PlacedText, tip: complex) -> bool:
    """Whether a leader's tip is further off than the corners of a table's cell, which may have been taken for it."""
    return not text.box_along(text).grown(_CELL_SIDE_TEXT_HEIGHTS * text.height).holds(text.to_local(tip))


def is_in_table_cell(scene: DrawingScene, text: PlacedText) -> bool:
    """Whether the text is ruled in closely on all four sides, as in a table."""
    view = DimensionView(scene, text.centre, text.direction * text.height * 1j)  # its unit is the text's height
    lower_left, lower_right, *_ = text.corners
    half_width = abs(lower_right - lower_left) / 2 / text.height + _CELL_SIDE_TEXT_HEIGHTS
    half_height = _CELL_HALF_HEIGHT_TEXT_HEIGHTS
    rules = view.edges(Box(-half_width, -half_height, half_width, half_height), "outline", "note", straight=True)
    return _on_both_sides(rules, half_width) and _on_both_sides(list(upright(rules)), half_height)


def _on_both_sides(edges: list[Edge], within: float) -> bool:
    """Whether edges cross the x axis that close to the origin, on its left and on its right."""
    places = [x for x in crossings(edges, 0) if abs(x) < within]
    return bool(places) and min(places) < 0 < max(places)


def _runs_beside(text: PlacedText, line: Edge) -> bool:
    """Whether the line runs along the text, close to it, and is longer than a letter."""
    start, end = ((point - text.centre) / text.direction / text.height for point in line)
    is_parallel = abs(start.imag - end.imag) < _PARALLEL_TEXT_HEIGHTS
    return is_parallel and abs(start.imag) < _TO_DIMENSION_LINE_TEXT_HEIGHTS and abs(end - start) > 1


def _passes_middle(text: PlacedText, line: Edge) -> bool:
    start, end = ((point - text.centre) / text.direction for point in line)
    return start.real * end.real < 0


def _centres_of_circles(scene: DrawingScene, text: PlacedText, diameter: float) -> set[complex]:
    """Return the centres of the arcs of that diameter which a leader from the text could reach."""
    centres = set()
    for stroke in scene.strokes.near(Box.around(text.corners, _LONGEST_LEADER_TEXT_HEIGHTS * text.height + diameter)):
        if stroke.centre is not None and abs(2 * stroke.radius / diameter - 1) < _SAME_CIRCLE_SHARE:
            centres.add(stroke.centre)
    return centres
