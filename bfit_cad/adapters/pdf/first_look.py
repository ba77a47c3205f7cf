"""Tells a data sheet, a report or one of our own sheets from a drawing, by a glance at each page.

In doubt a file is a drawing: it then gets reviewed, and at worst is reported as not checked. The figures are our own.
"""

import re
from pathlib import Path
from typing import Any

from bfit_cad.adapters.pdf.child import with_pdfium
from bfit_cad.adapters.pdf.printed_page import OUR_SIGNATURE
from bfit_cad.errors import InputError
from bfit_cad.files import read_bytes
from bfit_cad.fits.callouts.dimension_symbols import DIAMETER_SIGNS

_LARGEST_MB = 100
_LONGEST_OFFICE_PAGE_PT = 1010  # US Legal; A3 is 1191
_FEWEST_LETTERS_A_PAGE = 300  # on average; more than a title block has
_FRAME_SHARE = 0.75  # of the page's height, which the sides of a drawing's frame run along
_INK_BELOW = 235  # of 255 for white; a hairline is pale at this size

_TOLERANCED_DIAMETER = re.compile(rf"[{DIAMETER_SIGNS}Ç] ?[0-9]*[.,]?[0-9]+\s*(?:[A-Za-z]{{1,2}}[0-9]|[+±]|-0[.,])")


def is_plainly_no_drawing(path: Path) -> bool:
    """Whether the PDF is running text on office paper, with no frame and no toleranced diameter but those we print."""
    try:
        return with_pdfium(_is_running_text, read_bytes(path, _LARGEST_MB), path.name)
    except InputError:
        return False  # the fault is reported when the file is reviewed


def _is_running_text(data: bytes, name: str) -> bool:
    from bfit_cad.adapters.pdf.document import open_document, open_page  # only the child loads PDFium

    document = open_document(data, name)
    texts = []
    for index in range(len(document)):
        page = open_page(document, index, name)
        if max(page.get_size()) > _LONGEST_OFFICE_PAGE_PT or _has_frame(page):
            return False
        texts.append(page.get_textpage().get_text_bounded())
    text = "\n".join(texts)
    if OUR_SIGNATURE.search(text):
        return True
    return sum(map(str.isalpha, text)) >= _FEWEST_LETTERS_A_PAGE * len(texts) and not _TOLERANCED_DIAMETER.search(text)


def _has_frame(page: Any) -> bool:
    """Whether a line runs down both halves of the page."""
    ink = page.render(grayscale=True).to_numpy() < _INK_BELOW
    is_line = ink.mean(axis=0).ravel() >= _FRAME_SHARE
    middle = len(is_line) // 2
    return bool(is_line[:middle].any() and is_line[middle:].any())
