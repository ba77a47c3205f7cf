"""How wide text will be, estimated without opening a font file.

The program that shows a drawing or a page chooses the font, so the tables err on the wide side. The figures are our
own. Lettering in a STEP model needs no estimate: it is drawn as lines, which are measured.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True, eq=False)
class Font:
    """A table of advances: how far each character moves the pen, as a multiple of the text's size.

    A character that `advances` lacks takes the figure of its kind. `east_asian` is for full-width characters.
    """

    advances: Mapping[str, float]
    lower_case: float
    upper_case: float
    east_asian: float
    other: float

    def advance_by_kind(self, character: str) -> float:
        """Return the advance of a character that the table does not list."""
        if unicodedata.east_asian_width(character) in ("W", "F"):
            return self.east_asian
        if character.islower():
            return self.lower_case
        if character.isupper():
            return self.upper_case
        return self.other


def _by_character(groups: Mapping[float, str]) -> dict[str, float]:
    """Turn {advance: characters} into {character: advance}."""
    advances: dict[str, float] = {}
    for advance, characters in groups.items():
        advances.update(dict.fromkeys(characters, advance))
    return advances


DRAWING_FONT = Font(
    _by_character(
        {
            0.4: "'ijl",
            0.45: " ,./:;IJ\\|",
            0.6: '!()[]-frt"*`°',
            0.8: "?FLcksz–",
            0.9: "$0123456789EKPSTYabdeghnopquvxy{}µ",
            1.0: "ABCRVXZ",
            1.1: "&DGHNOQUØ_",  # LibreCAD's underscore is as wide as a capital
            1.2: "wюфмы",
            1.4: "%@Wm—…жшщ",
            1.6: "ЖШЩЮ",
        }
    ),
    lower_case=0.95,
    upper_case=1.2,
    east_asian=1.5,
    other=1.2,
)
"""For DXF text, whose size is the height of a capital. It covers DejaVu Sans, a wide font that viewers fall back on."""

SERIF_FONT = Font(
    _by_character({0.34: " .,:;/()fijlrtI-", 1.0: "MWmw@%…ЖШЩЮМжшщюы"}),
    lower_case=0.54,
    upper_case=0.76,
    east_asian=1.0,
    other=0.54,
)
"""For the pictures on check sheets, whose size is the em."""

MONOSPACED_CAPITAL_EM = 0.729
"""The height of a capital in DejaVu Sans Mono."""
_MONOSPACED_ADVANCE = 0.602 / MONOSPACED_CAPITAL_EM  # every character of that font is 0.602 em wide
MONOSPACED_FONT = Font({}, _MONOSPACED_ADVANCE, _MONOSPACED_ADVANCE, _MONOSPACED_ADVANCE, _MONOSPACED_ADVANCE)
"""DejaVu Sans Mono, in which drawings are printed. Its size is the height of a capital."""

# A word with the space before it. A unit or an equals sign stays with the word that it follows.
_WORD = re.compile(r" ?[^ ]+(?: (?:=|°C|[mµ]m|kN|lbf)(?!\w)[^ ]*)?")
_ROUNDING = 1e-9  # lets a line fit a width that was measured from that very line


def text_width(text: str, size: float, font: Font = DRAWING_FONT) -> float:
    """Return a width that one line of plain text stays within, in the unit of `size`.

    >>> round(text_width("Ø25", 10), 1)
    29.0
    """
    return size * _width_in_sizes(text, font)


@lru_cache(maxsize=2048)  # a layout measures the same words for every width that it tries
def _width_in_sizes(text: str, font: Font) -> float:
    advances = font.advances
    return sum(advances.get(character) or font.advance_by_kind(character) for character in text)


def wrap(text: str, size: float, width: float, font: Font = DRAWING_FONT) -> list[str]:
    """Break plain text into lines within that width: at spaces but not before a unit, and inside an overlong word.

    >>> wrap("heat to 80 °C", 1, 8)
    ['heat to', '80 °C']
    """
    lines = [""]
    used = 0.0
    for word in _WORD.findall(" ".join(text.split())):
        pieces = [word]
        if text_width(word.lstrip(), size, font) > width:
            pieces = _pieces_of(word, size, width, font)
        for piece in pieces:
            if lines[-1] and used + text_width(piece, size, font) > width + _ROUNDING:
                lines.append("")
                used = 0.0
                piece = piece.lstrip()
            lines[-1] += piece
            used += text_width(piece, size, font)
    return lines


def _pieces_of(word: str, size: float, width: float, font: Font) -> list[str]:
    """Split an overlong word after its underscores, and into letters where a piece is still too long."""
    pieces = []
    for piece in filter(None, re.split(r"(?<=_)", word)):
        pieces += list(piece) if text_width(piece.lstrip(), size, font) > width else [piece]
    return pieces
