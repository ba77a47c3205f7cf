"""Filling in a frame's title block, so that no value runs out of its field."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.frames.frame import SheetFrame
from bfit_cad.adapters.dxf.sheet.items import DESCENT, FrameItem, SheetLine, SheetText
from bfit_cad.adapters.dxf.sheet.views.edges import ONE_LINE_MM
from bfit_cad.adapters.dxf.templates import filled
from bfit_cad.geometry.text_metrics import text_width

_SMALLEST_TEXT_MM = 1.8  # the smallest lettering of ISO 3098
_VALUE_MARGIN_MM = 1.5  # between a value that we fill in and the side of its field
_FIXED_TEXT_MARGIN_MM = 0.5  # the frame's author has seen the fixed text fit, so it may come nearer
_LONGEST_VALUE = 300  # characters: more than any field holds, and it bounds the time that shortening takes


class _FieldSide(NamedTuple):
    """Something upright that ends a field: a line of the title block, or the start of another text."""

    x: float
    bottom: float
    top: float


def filled_in(frame: SheetFrame, values: Mapping[str, str]) -> list[FrameItem]:
    """Return the frame's items with the values put in, each text made to fit its field. Empty texts are left out."""
    lines = list(_upright_lines(frame))
    texts = [item for item in frame.items if isinstance(item, SheetText)]
    items: list[FrameItem] = [item for item in frame.items if not isinstance(item, SheetText)]
    for text in texts:
        words = " ".join(filled(text.text, values, frame.path).split())
        if not words:
            continue
        neighbours = [_left_side(other) for other in texts if other is not text and other.anchor == 0]
        items.append(_fitted(text._replace(text=words), lines + neighbours, is_value=words != text.text))
    return items


def _upright_lines(frame: SheetFrame) -> Iterator[_FieldSide]:
    for item in frame.items:
        if isinstance(item, SheetLine):
            for (x0, y0), (x1, y1) in pairwise(item.points):
                if abs(x0 - x1) < ONE_LINE_MM:
                    yield _FieldSide(x0, min(y0, y1), max(y0, y1))


def _left_side(text: SheetText) -> _FieldSide:
    x, y = text.at
    return _FieldSide(x, y - DESCENT * text.height, y + text.height)


def _fitted(text: SheetText, sides: Sequence[_FieldSide], *, is_value: bool) -> SheetText:
    """Return the text made smaller until it fits its field. A value that is still too long is then cut short."""
    room_mm = _room_mm(text, sides, _VALUE_MARGIN_MM if is_value else _FIXED_TEXT_MARGIN_MM)
    if text.angle_deg or text_width(text.text, text.height) <= room_mm:
        return text
    fitting_height = round(room_mm / text_width(text.text, 1) - 0.005, 2)  # rounded down
    height = min(text.height, max(_SMALLEST_TEXT_MM, fitting_height))
    words = text.text[:_LONGEST_VALUE]
    while is_value and len(words) > 2 and text_width(words, height) > room_mm:
        words = words[:-2] + "…"
    return text._replace(text=words, height=height)


def _room_mm(text: SheetText, sides: Sequence[_FieldSide], margin_mm: float) -> float:
    """Return how wide the text may be. It grows from its anchor: to the right, to the left or both ways."""
    x, y = text.at
    to_left = to_right = math.inf
    for side in sides:
        if side.bottom < y + text.height / 2 < side.top:
            if side.x < x:
                to_left = min(to_left, x - side.x)
            elif side.x > x:
                to_right = min(to_right, side.x - x)
    room_mm = math.inf
    for distance, share_of_text in ((to_left, text.anchor), (to_right, 1 - text.anchor)):
        if share_of_text:
            room_mm = min(room_mm, (distance - margin_mm) / share_of_text)
    return room_mm
