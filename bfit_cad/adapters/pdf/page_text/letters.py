"""Takes the letters of a page from PDFium, each with its place, direction and height.

PDFium's own words and lines are not used: it puts stacked and rotated text in the wrong order.
"""

import ctypes
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from bfit_cad.adapters.pdf.page_text.words import UNKNOWN, Letter
from bfit_cad.fits.callouts.dimension_symbols import DIAMETER_SIGNS
from bfit_cad.fits.callouts.symbol_fonts import in_font, symbols_of_font
from bfit_cad.geometry.plane import Box, unit

_USUAL_DIGIT_HEIGHT_EM = 0.7  # for a font of which the page shows no digit
_SMALLEST_HEIGHT_PT = 0.1  # smaller text is a fault of the file, and cannot be printed
_SHORTEST_WORD = 3  # letters; a class has two at most
_LONGEST_FONT_NAME = 128
_SUBSET_MARK = "+"  # ABCDEF+AIGDT is a subset of AIGDT
_DASHES = "−–—‐‑\xad"


class _Glyph(NamedTuple):
    """A letter whose height is still its font size. What share of that a digit fills differs from font to font."""

    letter: Letter
    font: str
    ink_height_em: float


def read_letters(text_page: Any, page_box: Box, *, with_invisible: bool) -> list[Letter]:
    """Return the letters that lie on the page, spaces among them."""
    glyphs: list[_Glyph] = []
    for index in range(text_page.count_chars()):
        if pdfium.FPDFText_IsGenerated(text_page, index) == 1:
            glyphs += _space_after_a_word(glyphs, pdfium.FPDFText_GetUnicode(text_page, index))
            continue
        if not with_invisible and _is_invisible(text_page, index):
            continue
        glyph = _read_glyph(text_page, index)
        if glyph and page_box.holds(glyph.letter.origin):
            glyphs.append(glyph)

    digit_heights_em = defaultdict(list)
    for glyph in glyphs:
        if glyph.letter.text.isdigit() and glyph.ink_height_em > 0:
            digit_heights_em[glyph.font].append(glyph.ink_height_em)
    height_em_by_font = {font: median(heights) for font, heights in digit_heights_em.items()}

    letters = []
    for letter, font, _ in glyphs:
        height = letter.height * height_em_by_font.get(font, _USUAL_DIGIT_HEIGHT_EM)
        if height >= _SMALLEST_HEIGHT_PT:
            letters.append(letter._replace(height=height))
    return letters


def _space_after_a_word(glyphs: Sequence[_Glyph], generated_code: int) -> list[_Glyph]:
    """Return the space that PDFium has guessed, if it follows a word. Within numbers its guesses are not taken.

    The boxes of slanted letters overhang, and would hide a narrow space.
    """
    last_letters = "".join(glyph.letter.text for glyph in glyphs[-_SHORTEST_WORD:])
    if generated_code != ord(" ") or len(last_letters) < _SHORTEST_WORD or not last_letters.isalpha():
        return []
    last = glyphs[-1].letter
    space = last._replace(text=" ", origin=last.origin + last.direction * last.width / 4, width=0)
    return [glyphs[-1]._replace(letter=space)]


def _read_glyph(text_page: Any, index: int) -> _Glyph | None:
    matrix, outline = pdfium.FS_MATRIX(), pdfium.FS_RECTF()
    x, y = ctypes.c_double(), ctypes.c_double()
    pdfium.FPDFText_GetMatrix(text_page, index, matrix)
    pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
    pdfium.FPDFText_GetLooseCharBox(text_page, index, outline)
    font_size = pdfium.FPDFText_GetFontSize(text_page, index)

    origin = complex(x.value, y.value)
    direction = unit(complex(matrix.a, matrix.b) * font_size)
    upward = complex(matrix.c, matrix.d) * font_size / direction  # it leans in slanted text
    if not upward.imag:
        return None

    # PDFium's boxes are parallel to the page, but their middles are those of the letter's own, turned boxes.
    middle = (Box(outline.left, outline.bottom, outline.right, outline.top).centre - origin) / direction
    ink_middle = (Box(*text_page.get_charbox(index)).centre - origin) / direction
    width = 2 * (middle.real - middle.imag * upward.real / upward.imag)

    font = _font_name(text_page, index)
    letter = Letter(_text_of(text_page, index, font), origin, direction, max(width, 0), abs(upward.imag))
    return _Glyph(letter, font, 2 * ink_middle.imag / upward.imag)


def _text_of(text_page: Any, index: int, font: str) -> str:
    """Return what the letter shows. All kinds of diameter sign become Ø, all dashes a hyphen, all spaces one."""
    if pdfium.FPDFText_IsHyphen(text_page, index) == 1:
        return "-"  # PDFium gives one that ends a line a code of its own
    code = pdfium.FPDFText_GetUnicode(text_page, index)
    if code > 0xFFFF:
        return UNKNOWN
    text = in_font(chr(code), symbols_of_font(font))
    if text in DIAMETER_SIGNS and not unicodedata.name(text, "").startswith("CYRILLIC"):
        return "Ø"
    if text in _DASHES:
        return "-"
    category = unicodedata.category(text)
    if category.startswith("C"):  # control, private or unassigned
        return UNKNOWN
    if category.startswith("Z"):
        return " "
    if unicodedata.east_asian_width(text) == "F":  # the full-width digits and signs of Chinese and Japanese fonts
        return unicodedata.normalize("NFKC", text)
    return text


def _font_name(text_page: Any, index: int) -> str:
    name = ctypes.create_string_buffer(_LONGEST_FONT_NAME)
    pdfium.FPDFText_GetFontInfo(text_page, index, name, _LONGEST_FONT_NAME, None)
    return name.value.decode(errors="replace").rpartition(_SUBSET_MARK)[2]


def _is_invisible(text_page: Any, index: int) -> bool:
    mode: int = pdfium.FPDFTextObj_GetTextRenderMode(pdfium.FPDFText_GetTextObject(text_page, index))
    return bool(mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)
