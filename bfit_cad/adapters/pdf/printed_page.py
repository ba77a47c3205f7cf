"""A page of a PDF, as plain records."""

import re
from typing import NamedTuple

from bfit_cad.adapters.pdf.page_text.lines import TextLine
from bfit_cad.geometry.plane import Box

OUR_SIGNATURE = re.compile(r"\bbfit(?:_cad)? [0-9]+\.[0-9]+")
"""The program and its version, as our own sheets print them."""


class PrintedPage(NamedTuple):
    """Places are in points, on the page as the file has it, before any rotation."""

    number: int
    """Counted from 1."""
    box: Box
    quarter_turns: int
    """By which a viewer turns the page clockwise."""
    lines: tuple[TextLine, ...]
