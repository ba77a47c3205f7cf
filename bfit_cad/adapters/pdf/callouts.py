"""Finds the diameters among the lines of a page."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bfit_cad.adapters.pdf.page_text.lines import TextLine
from bfit_cad.adapters.pdf.page_text.words import UNKNOWN, Word
from bfit_cad.adapters.pdf.printed_page import PrintedPage
from bfit_cad.fits.callouts.dimension_symbols import DIAMETER_SIGNS, STACK_CLOSE, STACK_OPEN, STACK_OVER
from bfit_cad.fits.callouts.dimension_text import DimensionText, read_dimension_text
from bfit_cad.geometry.plane import Box

_STARTS_WITH_SIGN = re.compile(rf"[{DIAMETER_SIGNS}](?:$|[.,]?[0-9])")
_UNKNOWN_BEFORE_A_CLASS = re.compile(rf"{UNKNOWN} ?[0-9][0-9.,]* ?[A-Za-z]{{1,2}}[0-9]")
_LEADS_TO_SECOND_SIGN = ("(", "[", "/", "-")  # Ø25.011/Ø25.002, and Ø25 [Ø.984]
_STACK_ON_ONE_LINE = str.maketrans({STACK_OPEN: " ", STACK_OVER: "/", STACK_CLOSE: ""})

# Widths and lengths have h, H, js and the classes of keyways. These are for round parts alone.
_CLASS_OF_A_ROUND_PART = re.compile(r"[fgjkmnprs][4-7]|[KM][5-7]|.+/(?:[f-gj-z]+[4-8]|l[0-6])|H[6-8]/.+|[KL].+/.+")
_LARGEST_UNSIGNED_SIZE = 500  # our own figure: above it, a number before a class is a bearing's designation

# What is left of a tolerance that could not be read: a stack, a signed number, or a decimal after an unknown glyph.
_UNREAD_TOLERANCE = re.compile(
    rf"[ (]*(?:{STACK_OPEN}|[+±] ?[.,]?[0-9]|[-{UNKNOWN}] ?0?[.,][0-9])|{UNKNOWN}{{2}}|[.,]{UNKNOWN}"
)


class PrintedCallout(NamedTuple):
    """A size on a page that is, or may be, a diameter."""

    page: int
    box: Box
    text: str
    """As messages quote it, with any stack on one line."""
    reading: DimensionText
    is_garbled: bool
    """More of its tolerance is printed than could be read."""

    @property
    def has_sign(self) -> bool:
        """Whether it shows Ø or DIA."""
        return self.reading.sign_span is not None

    @property
    def is_diameter(self) -> bool:
        """Whether its sign shows it to be a diameter, or its class does."""
        return self.has_sign or bool(_CLASS_OF_A_ROUND_PART.fullmatch(self.reading.iso_class or ""))


def find_callouts(page: PrintedPage) -> list[PrintedCallout]:
    """Return the sizes that have a diameter sign or a class, from the top of the page as it is viewed."""
    callouts = []
    for line in page.lines:
        for part in _one_callout_each(line):
            part = _with_unknown_glyph_as_sign(part)
            reading = read_dimension_text(part.text)
            if reading and _is_callout(reading):
                end = max(span[1] for span in (reading.size_span, *reading.tolerance_spans))
                is_garbled = not reading.deviations and bool(_UNREAD_TOLERANCE.match(part.text, end))
                callouts.append(PrintedCallout(page.number, part.page_box, _quoted(part, reading), reading, is_garbled))

    def from_the_top(callout: PrintedCallout) -> tuple[float, float]:
        as_viewed = callout.box.centre * (-1j) ** page.quarter_turns
        return -round(as_viewed.imag), as_viewed.real

    return sorted(callouts, key=from_the_top)


def _one_callout_each(line: TextLine) -> Iterator[TextLine]:
    """Cut a line before each diameter sign that starts another callout."""
    words: list[Word] = []
    has_sign = False
    for word in line.words:
        is_sign = bool(_STARTS_WITH_SIGN.match(word.text))
        if is_sign and words and _starts_afresh(words, has_sign):
            yield line._replace(words=tuple(words))
            words = []
        has_sign = has_sign or is_sign
        words.append(word)
    yield line._replace(words=tuple(words))


def _starts_afresh(before: list[Word], has_sign: bool) -> bool:
    """Whether a sign after these words starts another callout: they are a size of their own, and not its count."""
    last = before[-1].text
    if last == "Ø" or last.endswith(_LEADS_TO_SECOND_SIGN):
        return False
    if has_sign:
        return True
    is_a_number = last[-1].isdigit() or before[-1].is_stack
    return is_a_number and len(before) == 1


def _with_unknown_glyph_as_sign(line: TextLine) -> TextLine:
    """A glyph of unknown meaning that opens a size with a class can only be its diameter sign."""
    if not _UNKNOWN_BEFORE_A_CLASS.match(line.text):
        return line
    first, *others = line.words
    return line._replace(words=(first._replace(text="Ø" + first.text[1:]), *others))


def _is_callout(reading: DimensionText) -> bool:
    if reading.sign_span:
        return reading.stands_alone or bool(reading.tolerance)  # Ø27x440 in a parts list is bar stock
    is_count_of_screws = (reading.iso_class or "").startswith("M") and not reading.deviations
    has_class = bool(reading.iso_class) and not is_count_of_screws
    return has_class and reading.stands_alone and reading.size <= _LARGEST_UNSIGNED_SIZE


def _quoted(line: TextLine, reading: DimensionText) -> str:
    """Return the callout without the words round it."""
    spans = [reading.size_span, *reading.tolerance_spans]
    if reading.sign_span:
        spans.append(reading.sign_span)
    text = line.text[min(spans)[0] : max(spans)[1]]
    return " ".join(text.translate(_STACK_ON_ONE_LINE).replace("( ", "(").replace("Ø ", "Ø").split())
