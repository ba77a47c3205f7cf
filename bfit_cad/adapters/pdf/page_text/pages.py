"""Reads each page of a PDF into lines of text, with Ø wherever one is seen. This runs in a child process."""

import re
from collections.abc import Sequence
from typing import Any

import pypdfium2.raw as pdfium

from bfit_cad.adapters.pdf.document import MAX_PAGES, open_document, open_page
from bfit_cad.adapters.pdf.page_text.drawn_signs import find_sign
from bfit_cad.adapters.pdf.page_text.letters import read_letters
from bfit_cad.adapters.pdf.page_text.lines import TextLine, read_lines
from bfit_cad.adapters.pdf.page_text.words import Word
from bfit_cad.adapters.pdf.printed_page import PrintedPage
from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.dimension_symbols import STACK_OPEN
from bfit_cad.geometry.plane import Box

# These figures are our own.
MAX_LETTERS = 50_000  # on one page; a crowded A0 sheet with its parts list has a few thousand
_SCAN_SHARE = 0.5  # of the page: a picture so large is a scan, and invisible text on it is a program's guess
_SIGN_ROOM_HEIGHTS = 0.7  # the least gap before a number in which a sign may be drawn

_MEANT_AS_WRITTEN = "ABCGHMRSTabex"  # they are common before numbers, and some look a little like the sign
# A size, after one letter at most, which may be the sign in a font of symbols.
_MAY_BE_A_SIZE = re.compile(rf"(?P<letter>[^-+±0-9.,{STACK_OPEN}])?(?P<size>{STACK_OPEN}?[.,]?[0-9].*)")


def read_pages(data: bytes, name: str) -> list[PrintedPage]:
    """Return the pages, or raise InputError. `name` is what the message calls the file."""
    document = open_document(data, name)
    if len(document) > MAX_PAGES:
        raise InputError(f"{name}: this PDF has {len(document)} pages; the limit is {MAX_PAGES}. Split it.")
    pages = []
    for index in range(len(document)):
        page = open_page(document, index, name)
        pages.append(_read_page(page, index + 1, name))
        page.close()
    return pages


def _read_page(page: Any, number: int, name: str) -> PrintedPage:
    quarter_turns = page.get_rotation() // 90
    page.set_rotation(0)  # in memory only, so that letters and pictures share their coordinates
    box = Box(*page.get_bbox())
    text_page = page.get_textpage()
    if text_page.count_chars() > MAX_LETTERS:
        raise InputError(f"{name}: page {number} has over {MAX_LETTERS:,} letters, which is the limit for a drawing.")

    lines = read_lines(read_letters(text_page, box, with_invisible=not _is_scan(page, box)))
    signed = [TextLine(_with_signs_seen(page, line), line.direction) for line in lines]
    return PrintedPage(number, box, quarter_turns, tuple(signed))


def _is_scan(page: Any, box: Box) -> bool:
    """Whether the page is mostly a picture."""
    picture_area = 0.0
    for picture in page.get_objects(filter=[pdfium.FPDF_PAGEOBJ_IMAGE], max_depth=1):
        bounds = Box(*picture.get_bounds())
        picture_area += bounds.width * bounds.height
    return picture_area >= _SCAN_SHARE * box.width * box.height


def _with_signs_seen(page: Any, line: TextLine) -> tuple[Word, ...]:
    """Return the line's words, with Ø before each number that shows one which the text lacks or misnames."""
    words: list[Word] = []
    for word in line.words:
        size = _MAY_BE_A_SIZE.fullmatch(word.text)
        sign = None
        if size and _has_room_for_sign(words, word, has_letter=bool(size["letter"])):
            sign = _sign_before(page, word, line.direction, has_letter=bool(size["letter"]))
        if not (size and sign):
            words.append(word)
            continue
        if words and len(words[-1].text) == 1 and words[-1].box.centre.real > sign.box.left:
            words.pop()  # the letter that the sign's font calls it
        words += [sign, word._replace(text=size["size"])]
    return tuple(words)


def _has_room_for_sign(before: Sequence[Word], word: Word, *, has_letter: bool) -> bool:
    """Whether a sign may stand before the number: the line starts there, or has a gap or a lone letter there."""
    if has_letter and word.text[0] in _MEANT_AS_WRITTEN:
        return False
    if not before:
        return True
    last = before[-1]
    if last.text == "Ø":
        return False
    if has_letter:
        return not last.text[-1].isdigit()  # after a number it is a class
    is_lone_letter = len(last.text) == 1 and not last.text.isdigit() and last.text not in _MEANT_AS_WRITTEN
    return is_lone_letter or word.box.left - last.box.right >= _SIGN_ROOM_HEIGHTS * last.box.height


def _sign_before(page: Any, word: Word, direction: complex, *, has_letter: bool) -> Word | None:
    """Return the sign as a word, if the picture shows one. `has_letter` says that it would be the word's first."""
    height, baselines = word.digit_height, [word.box.bottom]
    if word.is_stack:  # the sign stands beside the middle of two limits, or beside either
        baselines += [word.box.centre.imag - height / 2, word.box.top - height]
    left = word.box.left + word.first_width if has_letter else word.box.left

    for baseline in baselines:
        start_heights = find_sign(page, complex(left, baseline) * direction, direction, height)
        if start_heights is not None:
            return Word("Ø", Box(left - start_heights * height, baseline, word.box.left, baseline + height))
    return None
