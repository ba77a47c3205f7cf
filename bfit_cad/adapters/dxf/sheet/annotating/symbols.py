"""The symbols of ISO 1101, ISO 5459 and ISO 21920, drawn from lines so that no viewer needs a special font."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from bfit_cad.adapters.dxf.sheet.items import ARROW_MM, SMALL_TEXT_MM, Layer, SheetItem, SheetLine, SheetText, SolidFill
from bfit_cad.geometry.plane import Box, Point, Segment
from bfit_cad.geometry.text_metrics import text_width

Characteristic = Literal["cylindricity", "total-runout"]
Direction = tuple[int, int]
"""A step along x and y, each -1, 0 or 1."""
RIGHT, LEFT, UP, DOWN = (1, 0), (-1, 0), (0, 1), (0, -1)

_ROW_MM = 6.0  # the height of a feature control frame, and of the frame round a datum letter
_SYMBOL_CELL_MM = _ROW_MM + 1  # the width of a frame's first cell
_BALLOON_MM = 6.0  # the height of the line round a tag
_PADDING_MM = 1.0  # beside text in a frame
_BASELINE_MM = (_ROW_MM - SMALL_TEXT_MM) / 2
_ARROW_SLENDERNESS = 6  # an arrowhead's length over its half width
_DATUM_TRIANGLE_MM = (3.0, 2.6)  # base and height: it is equilateral
_ROUGHNESS_LONG_LEG_MM, _ROUGHNESS_SHORT_LEG_MM = 7.5, 3.5  # as heights
_ROUGHNESS_LEAN = math.tan(math.radians(30))  # the legs stand at 60° to the surface


class FeatureControl(NamedTuple):
    """The content of one feature control frame."""

    characteristic: Characteristic
    value: str
    datum: str = ""


class LeaderSymbols(NamedTuple):
    """Symbols at the end of a leader. The lower left corner is the origin."""

    items: list[SheetItem]
    width: float
    height: float
    leader_ends: dict[Direction, Point]
    """Where a leader that travels in that direction ends."""


class DatumSymbol(NamedTuple):
    """A datum feature symbol: a triangle on `foot`, a stem, and a framed letter above (sense 1) or below (-1)."""

    letter: str
    foot: Point
    stem_mm: float
    sense: int

    @property
    def stem(self) -> Segment:
        """The line from the foot to the letter's frame."""
        x, y = self.foot
        return self.foot, (x, y + self.sense * self.stem_mm)

    @property
    def box(self) -> Box:
        """The letter's frame."""
        x, y = self.foot
        half_width = _cell_width(self.letter) / 2
        near, far = y + self.sense * self.stem_mm, y + self.sense * (self.stem_mm + _ROW_MM)
        return Box(x - half_width, min(near, far), x + half_width, max(near, far))

    def items(self) -> list[SheetItem]:
        """Draw the symbol."""
        x, y = self.foot
        base, height = _DATUM_TRIANGLE_MM
        return [
            SolidFill(((x - base / 2, y), (x + base / 2, y), (x, y + self.sense * height)), "SYMBOLS"),
            SheetLine(self.stem, "SYMBOLS"),
            SheetLine(self.box.outline, "SYMBOLS"),
            SheetText(self.letter, (x, self.box.bottom + _BASELINE_MM), SMALL_TEXT_MM, "SYMBOLS", anchor=0.5),
        ]


def arrowhead(tip: Point, tail: Point, layer: Layer, length_mm: float = ARROW_MM) -> SolidFill:
    """Return the head of an arrow that comes from `tail`."""
    scale = length_mm / math.dist(tip, tail)
    back_x, back_y = (tail[0] - tip[0]) * scale, (tail[1] - tip[1]) * scale
    base_x, base_y = tip[0] + back_x, tip[1] + back_y
    aside_x, aside_y = -back_y / _ARROW_SLENDERNESS, back_x / _ARROW_SLENDERNESS
    return SolidFill((tip, (base_x + aside_x, base_y + aside_y), (base_x - aside_x, base_y - aside_y)), layer)


def control_frames(controls: Sequence[FeatureControl], roughness: str = "") -> LeaderSymbols:
    """Return feature control frames, the first on top, with the roughness symbol standing on them."""
    items: list[SheetItem] = []
    widths = []
    for row, control in enumerate(reversed(controls)):
        frame, frame_width = _control_frame(control, row * _ROW_MM)
        items += frame
        widths.append(frame_width)
    top, half_row = len(controls) * _ROW_MM, _ROW_MM / 2
    leader_ends: dict[Direction, Point] = {
        RIGHT: (0.0, half_row),
        LEFT: (widths[0], half_row),
        UP: (half_row, 0.0),
        DOWN: (half_row - 1, top),  # to the left of whatever stands on the frames
    }
    if not roughness:
        return LeaderSymbols(items, max(widths), top, leader_ends)
    symbol, symbol_right = _roughness_symbol(roughness, _SYMBOL_CELL_MM, top)
    return LeaderSymbols(items + symbol, max(*widths, symbol_right), top + _ROUGHNESS_LONG_LEG_MM, leader_ends)


def with_note_above(frame: LeaderSymbols, note: str) -> LeaderSymbols:
    """Return a frame with a line of text above it. A leader from above passes the text on its left."""
    left = _ROW_MM / 2 + 0.5
    text = SheetText(note, (left, frame.height + 1.2), SMALL_TEXT_MM, "SYMBOLS")
    width = max(frame.width, left + text_width(note, SMALL_TEXT_MM))
    return frame._replace(items=[*frame.items, text], width=width, height=frame.height + SMALL_TEXT_MM + 1.5)


def with_tags_above(frames: LeaderSymbols, tags: str) -> LeaderSymbols:
    """Return a seat's symbols under the tags of its bearings, in a balloon so that they are not read as a datum."""
    if not tags:
        return frames
    radius, bottom = _BALLOON_MM / 2, frames.height + _PADDING_MM
    left_x = _ROW_MM / 2 + 0.5 + radius  # a leader from above passes on the left
    right_x = left_x + max(0, text_width(tags, SMALL_TEXT_MM) + 3 * _PADDING_MM - _BALLOON_MM)
    half_turn = [math.radians(angle_deg) for angle_deg in range(-90, 91, 15)]
    right_end = [(right_x + radius * math.cos(angle), bottom + radius * (1 + math.sin(angle))) for angle in half_turn]
    left_end = [(left_x - radius * math.cos(angle), bottom + radius * (1 - math.sin(angle))) for angle in half_turn]
    balloon = SheetLine((*right_end, *left_end, right_end[0]), "SYMBOLS")
    baseline = (left_x + right_x) / 2, bottom + radius - SMALL_TEXT_MM / 2
    items = [*frames.items, balloon, SheetText(tags, baseline, SMALL_TEXT_MM, "SYMBOLS", anchor=0.5)]
    return frames._replace(items=items, width=max(frames.width, right_x + radius), height=bottom + _BALLOON_MM)


def _cell_width(text: str) -> float:
    """Return the width of a framed text. One letter gets a square."""
    return max(_ROW_MM, text_width(text, SMALL_TEXT_MM) + 2 * _PADDING_MM)


def _control_frame(control: FeatureControl, bottom: float) -> tuple[list[SheetItem], float]:
    """Return one frame with its cells for symbol, value and datum, and its width."""
    top = bottom + _ROW_MM
    draw_symbol = _cylindricity if control.characteristic == "cylindricity" else _total_runout
    items = draw_symbol(_SYMBOL_CELL_MM / 2, bottom + _ROW_MM / 2)
    x = _SYMBOL_CELL_MM
    for text in filter(None, (control.value, control.datum)):
        width = _cell_width(text)
        items.append(SheetLine(((x, bottom), (x, top)), "SYMBOLS"))
        items.append(SheetText(text, (x + width / 2, bottom + _BASELINE_MM), SMALL_TEXT_MM, "SYMBOLS", anchor=0.5))
        x += width
    items.append(SheetLine(Box(0, bottom, x, top).outline, "SYMBOLS"))
    return items, x


def _cylindricity(x: float, y: float) -> list[SheetItem]:
    """Return a circle between two tangents at 60°, about that centre."""
    radius, chords = 1.1, 24
    angles = [step * math.pi / (chords / 2) for step in range(chords + 1)]
    circle = tuple((x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles)
    items: list[SheetItem] = [SheetLine(circle, "SYMBOLS")]
    for offset in (-1.27, 1.27):  # the radius over sin 60°
        items.append(SheetLine(((x + offset - 1.04, y - 1.8), (x + offset + 1.04, y + 1.8)), "SYMBOLS"))
    return items


def _total_runout(x: float, y: float) -> list[SheetItem]:
    """Return two slanting arrows on one base, about that centre."""
    lean, head_mm = 2.3, 2.2
    left_foot, right_foot = (x - lean, y - 1.7), (x + 0.1, y - 1.7)
    left_tip, right_tip = (left_foot[0] + lean, y + 1.8), (right_foot[0] + lean, y + 1.8)
    return [
        SheetLine((left_tip, left_foot, right_foot, right_tip), "SYMBOLS"),
        arrowhead(left_tip, left_foot, "SYMBOLS", head_mm),
        arrowhead(right_tip, right_foot, "SYMBOLS", head_mm),
    ]


def _roughness_symbol(text: str, x: float, y: float) -> tuple[list[SheetItem], float]:
    """Return the symbol for a machined surface with its point at x, y, and how far right it reaches."""
    half_bar, bar_y = _ROUGHNESS_SHORT_LEG_MM * _ROUGHNESS_LEAN, y + _ROUGHNESS_SHORT_LEG_MM
    knee_x, knee_y = x + _ROUGHNESS_LONG_LEG_MM * _ROUGHNESS_LEAN, y + _ROUGHNESS_LONG_LEG_MM
    right = knee_x + text_width(text, SMALL_TEXT_MM) + _PADDING_MM
    # One stroke: the bar that means "material removed", the short leg, the long leg, and the line over the value.
    line = ((x + half_bar, bar_y), (x - half_bar, bar_y), (x, y), (knee_x, knee_y), (right, knee_y))
    value = SheetText(text, (knee_x + 0.6, knee_y - SMALL_TEXT_MM - 1), SMALL_TEXT_MM, "SYMBOLS")
    return [SheetLine(line, "SYMBOLS"), value], right
