"""Writing a sheet as SVG, in the one sans-serif font that the PDF writer always has."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bfit_cad.adapters.dxf.file.text import STACK_SCALE
from bfit_cad.adapters.dxf.sheet.items import (
    CHAIN_MM,
    LARGE_TEXT_MM,
    PEN_MM,
    HatchedFace,
    SheetDimension,
    SheetItem,
    SheetLine,
    SheetText,
    SolidFill,
)
from bfit_cad.fits.callouts.callout import CalloutText
from bfit_cad.geometry import svg
from bfit_cad.geometry.hatching import hatch_lines
from bfit_cad.geometry.plane import Polyline, Size
from bfit_cad.geometry.text_metrics import MONOSPACED_CAPITAL_EM, MONOSPACED_FONT, text_width

_FONT_FAMILY = "DejaVu Sans Mono, monospace"
_NARROWING = 0.92  # the font is set at least this much narrower, to look like drawing lettering
_CHAIN_DASHES = " ".join(map(str, CHAIN_MM))
_SHORTEST_HATCH_LINE_MM = 0.01  # a line that only grazes a corner would print as a dot
_BEFORE_DEVIATIONS_MM = 0.6
_UPPER_BASELINE, _LOWER_BASELINE = 0.2, -1.2  # of stacked numbers, above the text's middle, in their own heights


class _TextPiece(NamedTuple):
    """Part of a dimension's text. Its baseline starts `along` from the text's start, and `up` from its middle."""

    words: str
    along: float
    up: float
    height: float


def to_svg(items: Iterable[SheetItem], size: Size) -> str:
    """Return the picture. One unit is a millimetre."""
    width, height = size
    elements: list[str] = []
    lines_by_pen: dict[svg.Pen, list[Polyline]] = defaultdict(list)  # one path for each pen prints far sooner
    for item in _taken_apart(items):
        if isinstance(item, SheetLine):
            dashes = _CHAIN_DASHES if item.layer == "CENTRE" else None
            lines_by_pen[svg.Pen(item.pen_mm or PEN_MM[item.layer], dashes=dashes)].append(item.points)
        elif isinstance(item, SolidFill):
            elements.append(svg.filled(_path_data([item.points]) + "Z"))
        else:
            elements.append(_text(item))
    elements += [svg.stroked(_path_data(lines), pen) for pen, lines in lines_by_pen.items()]
    return svg.page(
        elements,
        width,
        height,
        viewBox=f"0 {-height:g} {width:g} {height:g}",  # y is negated throughout, so the origin is at the lower left
        font_family=_FONT_FAMILY,
        stroke_linecap="round",
        stroke_linejoin="round",
    )


def _taken_apart(items: Iterable[SheetItem]) -> Iterator[SheetLine | SolidFill | SheetText]:
    """Yield the items, with hatching and dimensions as the lines, arrowheads and texts that show them."""
    for item in items:
        if isinstance(item, HatchedFace):
            for line in hatch_lines(item.loops, item.pitch_mm * math.sqrt(2), slope=1):
                if math.dist(*line) > _SHORTEST_HATCH_LINE_MM:
                    yield SheetLine(line, "HATCH")
        elif isinstance(item, SheetDimension):
            yield from item.picture
            yield from _dimension_texts(item)
        else:
            yield item


def _path_data(polylines: Iterable[Polyline]) -> str:
    flipped = []
    for line in polylines:
        flipped.append([(x, -y) for x, y in line])
    return svg.path_data(flipped)


def _printed_width(text: str, height: float) -> float:
    """Return the width in our font, which is never more than the room that the layout has left."""
    return min(text_width(text, height, MONOSPACED_FONT) * _NARROWING, text_width(text, height))


def _text(text: SheetText) -> str:
    words = "".join(character if character.isprintable() else " " for character in text.text)
    natural_width = text_width(words, text.height, MONOSPACED_FONT)
    narrowing = _printed_width(words, text.height) / (natural_width or 1)
    x, y = text.at
    return svg.text(
        words,
        (0, 0),
        transform=f"translate({svg.number(x)} {svg.number(-y)}) rotate({-text.angle_deg:g}) scale({narrowing:.3f} 1)",
        font_size=svg.number(text.height / MONOSPACED_CAPITAL_EM),
        text_anchor=svg.anchor_at(text.anchor),
    )


def _dimension_texts(dimension: SheetDimension) -> Iterator[SheetText]:
    """Yield a dimension's text about its middle: one line, or a size followed by two stacked numbers."""
    text = dimension.text
    if isinstance(text, CalloutText) and text.lower:
        pieces, width = _stacked_pieces(text)
    else:
        pieces = [_TextPiece(str(text), 0, -LARGE_TEXT_MM / 2, LARGE_TEXT_MM)]
        width = _printed_width(str(text), LARGE_TEXT_MM)
    x, y = dimension.text_middle
    for piece in pieces:
        if dimension.vertical:
            start = x - piece.up, y + piece.along - width / 2
        else:
            start = x + piece.along - width / 2, y + piece.up
        yield SheetText(piece.words, start, piece.height, "DIMENSIONS", angle_deg=dimension.angle_deg)


def _stacked_pieces(text: CalloutText) -> tuple[list[_TextPiece], float]:
    """Return the size and the two numbers that are stacked after it, and the width of the whole."""
    size = f"Ø{text.size} {text.iso_class}".strip()
    # Deviations are smaller than their size. Limits stand in its place, at full height.
    height = LARGE_TEXT_MM * STACK_SCALE if text.size else LARGE_TEXT_MM
    stack_start = _printed_width(size, LARGE_TEXT_MM) + _BEFORE_DEVIATIONS_MM
    pieces = [_TextPiece(size, 0.0, -LARGE_TEXT_MM / 2, LARGE_TEXT_MM)]
    for number, baseline in ((text.upper, _UPPER_BASELINE), (text.lower, _LOWER_BASELINE)):
        start = stack_start
        if number == "0":  # it has no sign, and stands in line with the other number's digits
            start += _printed_width("+", height)
        pieces.append(_TextPiece(number, start, baseline * height, height))
    stack_width = max(_printed_width(text.upper, height), _printed_width(text.lower, height))
    return pieces, stack_start + stack_width
