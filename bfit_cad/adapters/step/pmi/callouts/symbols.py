"""Lettering and ISO symbols as strokes. Lengths are in text heights; a point is a complex number, x + yj.

A STEP viewer brings no font to a graphical callout, so the letters are drawn. Their width is measured from their
strokes, and not estimated as that of a drawing's text is.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import chain

from bfit_cad.adapters.step.pmi.callouts.callout_font import CalloutFont
from bfit_cad.fits.callouts.callout import CalloutText
from bfit_cad.geometry.plane import Box

PenStroke = list[complex]
"""A line that is drawn without lifting the pen."""

FRAME_HEIGHT = 2.0
_CELL_MARGIN = 0.6
"""Left and right of the text in a tolerance frame."""
_FRAME_BASELINE = 0.5
"""Which centres the text in a frame's height."""

_FONT_GRID = 8
"""Steps of the font's grid from the baseline, at y = 1, to the top of a capital."""
_MISSING_GLYPH = "01 09 49 41 01"
_LETTER_GAP = 0.25
_SPACE_WIDTH = 0.55
_DEVIATION_SIZE = 0.7
_STACK_PITCH = 1.3
"""From the baseline of a lower deviation to that of the upper, in their own height."""

_ARROW_HALF_WIDTH = 0.15
"""Of a head that is one text height long."""
_DATUM_TRIANGLE_HEIGHT = 0.87
"""Of an equilateral triangle whose side is one text height."""
_DATUM_STEM_END = 1.6


def moved(strokes: Iterable[PenStroke], by: complex, scale: complex = 1) -> list[PenStroke]:
    """Return the strokes scaled or turned about the origin, and then moved."""
    result = []
    for stroke in strokes:
        result.append([point * scale + by for point in stroke])
    return result


def box_of(strokes: Iterable[PenStroke]) -> Box:
    """Return the box round the strokes. Without any it is the origin."""
    points = list(chain.from_iterable(strokes))
    return Box.around(points or [0j])


def lettering(text: str, font: CalloutFont) -> list[PenStroke]:
    """Return a line of text that starts at the origin. A character that the font lacks is drawn as a box."""
    strokes: list[PenStroke] = []
    x = 0.0
    for character in text:
        if character == " ":
            x += _SPACE_WIDTH
            continue
        glyph = _glyph(character, font)
        strokes += moved(glyph, x)
        x += box_of(glyph).right + _LETTER_GAP
    return strokes


def _glyph(character: str, font: CalloutFont) -> list[PenStroke]:
    """Return a character's strokes. The font parts them with commas, and gives each point as two digits."""
    strokes = []
    for line in font.glyphs.get(character, _MISSING_GLYPH).split(","):
        strokes.append([complex(int(point[0]), int(point[1]) - 1) / _FONT_GRID for point in line.split()])
    return strokes


def size_text(text: CalloutText, font: CalloutFont) -> list[PenStroke]:
    """Return Ø25 k5 with its deviations stacked after it, their digits in line."""
    strokes = lettering("Ø" + " ".join(filter(None, (text.size, text.iso_class))), font)
    x = box_of(strokes).right + _SPACE_WIDTH
    if not text.lower:  # there is one value, such as ±0.008, or none
        return strokes + moved(lettering(text.upper, font), x)
    # Limits of size stand in place of the size, and so at its height.
    scale = _DEVIATION_SIZE if text.size else 1
    sign_width = box_of(lettering("+", font)).right + _LETTER_GAP
    for number, y in ((text.lower, 0), (text.upper, _STACK_PITCH * scale)):
        indent = sign_width * scale if number == "0" else 0  # zero has no sign
        strokes += moved(lettering(number, font), complex(x + indent, y), scale)
    return strokes


def arrow(tip: complex, tail: complex) -> list[PenStroke]:
    """Return the head of an arrow, hatched so that it looks solid."""
    fan: PenStroke = []
    for y in (_ARROW_HALF_WIDTH, 0.05, -0.05, -_ARROW_HALF_WIDTH):
        fan += [0j, complex(1, y)]
    fan.append(complex(1, _ARROW_HALF_WIDTH))  # which closes its back
    towards_tail = (tail - tip) / abs(tail - tip)
    return moved([fan], tip, towards_tail)


def cylindricity() -> list[PenStroke]:
    """Return the ISO 1101 symbol, centred on the origin: a circle between two slanting tangents."""
    radius, half_tangent, chords = 0.42, 0.6, 20
    slant = cmath.rect(1, math.radians(60))
    strokes = [[cmath.rect(radius, math.tau * step / chords) for step in range(chords + 1)]]
    for side in (radius, -radius):
        strokes.append([slant * complex(-half_tangent, side), slant * complex(half_tangent, side)])
    return strokes


def total_runout() -> list[PenStroke]:
    """Return the ISO 1101 symbol, centred on the origin: two slanting arrows on one base."""
    tip = 0.7 + 1.3j
    head = moved(arrow(0j, -tip), tip, 0.55)
    one_arrow = [[0j, tip], *head]
    left_foot, right_foot = -0.7 - 0.65j, -0.65j
    return [*moved(one_arrow, left_foot), *moved(one_arrow, right_foot), [left_foot, right_foot]]


def frame(symbol: list[PenStroke], cells: Sequence[str], font: CalloutFont) -> list[PenStroke]:
    """Return a tolerance frame with its lower left corner at the origin. The symbol has a square cell."""
    strokes = moved(symbol, complex(1, 1) * FRAME_HEIGHT / 2)
    x = FRAME_HEIGHT
    for cell in cells:
        divider = [complex(x, 0), complex(x, FRAME_HEIGHT)]
        letters = lettering(cell, font)
        strokes += [divider, *moved(letters, complex(x + _CELL_MARGIN, _FRAME_BASELINE))]
        x += box_of(letters).right + 2 * _CELL_MARGIN
    return [*strokes, _rectangle(x)]


def datum_flag(letter: str, font: CalloutFont) -> list[PenStroke]:
    """Return a datum indicator that hangs from the origin by its triangle."""
    apex = -_DATUM_TRIANGLE_HEIGHT * 1j
    triangle: PenStroke = []
    for x in (-0.5, -0.25, 0, 0.25, 0.5):  # hatched, so that it looks solid
        triangle += [apex, complex(x, 0)]
    triangle.append(-0.5)
    stem = [apex, -_DATUM_STEM_END * 1j]

    letters = lettering(letter, font)
    letters_width = box_of(letters).right
    width = max(FRAME_HEIGHT, letters_width + 1)
    boxed_letter = [_rectangle(width), *moved(letters, complex((width - letters_width) / 2, _FRAME_BASELINE))]
    return [triangle, stem, *moved(boxed_letter, complex(-width / 2, -_DATUM_STEM_END - FRAME_HEIGHT))]


def roughness(value: str, font: CalloutFont) -> list[PenStroke]:
    """Return the symbol for a machined surface, standing on the origin, with its Ra under the bar."""
    letters = lettering(f"{font.drawn_word('roughness')} {value}", font)
    text_start = 2 + 1.6j
    # The legs stand at 60°: a short one 1.4 high, closed by a level line, and a long one 3 high that carries the bar.
    bar_end = complex(text_start.real + box_of(letters).right + 0.3, 3)
    symbol = [0.81 + 1.4j, -0.81 + 1.4j, 0j, 1.73 + 3j, bar_end]
    return [symbol, *moved(letters, text_start)]


def _rectangle(width: float) -> PenStroke:
    return [0j, complex(width, 0), complex(width, FRAME_HEIGHT), complex(0, FRAME_HEIGHT), 0j]
