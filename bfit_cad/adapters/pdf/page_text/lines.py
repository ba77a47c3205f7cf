"""Strings words into lines as a reader would: a size, then its class and deviations, raised or lowered or stacked.

Distances are in heights of a digit. The figures are our own.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from bfit_cad.adapters.pdf.page_text.stacks import CLASS, DEVIATION, with_stacks
from bfit_cad.adapters.pdf.page_text.words import Letter, Word, box_around, words_by_direction
from bfit_cad.fits.callouts.dimension_symbols import STACK_CLOSE, STACK_OPEN, STACK_OVER
from bfit_cad.geometry.box_index import BoxIndex
from bfit_cad.geometry.plane import Box

_WIDEST_GAP_HEIGHTS = 1.6  # between two words of a line
_WIDEST_CLASS_GAP_HEIGHTS = 2.5  # between a diameter and its class, which may be a text of its own
_DEEPEST_OVERLAP_HEIGHTS = 0.6  # slanted letters and wide signs reach into the next word
_SPACE_HEIGHTS = 0.2  # a wider gap reads as a space
_LEVEL_HEIGHTS = 0.45  # between the middles of two words on one line
_FURTHEST_RISE_HEIGHTS = 1.8  # of a class or deviation that is set above or below its size
_STACK_OVERHANG_HEIGHTS = 0.2  # by which the middle of a line may miss its stack
_SMALLEST_HEIGHT_SHARE = 0.3  # of a word, beside the others of its line
_DIGIT = re.compile(r"[0-9]")
_UNSIGNED = re.compile(r"0[.,]0[0-9]{1,3}")  # small enough for a deviation, unlike the 0.8 of a roughness
_IN_BRACKETS = re.compile(rf"\([-+±0-9.,/ {STACK_OPEN}{STACK_OVER}{STACK_CLOSE}]+\)")
_NEXT_LINE_HEIGHTS = 1.5  # the gap to deviations that stand under their callout, across its dimension line
_SIGNED = re.compile(r"[-+±][0-9.,]+")


class TextLine(NamedTuple):
    """Words that are read in one go. Their boxes are on the page turned so that `direction` is x."""

    words: tuple[Word, ...]
    direction: complex

    @property
    def text(self) -> str:
        """The words, with a space wherever the page shows one. A bracket and a stack stand without."""
        text = self.words[0].text
        for before, word in pairwise(self.words):
            height = min(before.box.height, word.box.height)
            is_apart = word.box.left - before.box.right > _SPACE_HEIGHTS * height
            would_run_together = before.text[-1].isdigit() and word.text[0] in "0123456789.,"
            hugs = before.text in "Ø([" or word.text in ")]"
            if would_run_together or (is_apart and not hugs):
                text += " "
            text += word.text
        return text

    @property
    def page_box(self) -> Box:
        """Where it is on the page, in points."""
        return Box.around([corner * self.direction for corner in box_around(self.words).corners])


def read_lines(letters: Iterable[Letter]) -> list[TextLine]:
    """Return the lines of a page."""
    lines = []
    for direction, words in words_by_direction(letters).items():
        parallel = [TextLine(_with_lone_deviation(line), direction) for line in _strung(with_stacks(words))]
        lines += _with_brackets_joined(parallel)
    return lines


def _with_lone_deviation(words: list[Word]) -> tuple[Word, ...]:
    """Make half a stack of a deviation without a sign. Only its place, raised or lowered, says which one it is."""
    if len(words) < 2 or not _UNSIGNED.fullmatch(words[-1].text) or words[-2].is_stack:
        return tuple(words)
    *before, last = words
    rise_heights = (last.box.centre.imag - before[-1].box.centre.imag) / before[-1].box.height
    if abs(rise_heights) < _SPACE_HEIGHTS or DEVIATION.fullmatch(before[-1].text):
        return tuple(words)
    halves = f"{last.text}{STACK_OVER}" if rise_heights > 0 else f"{STACK_OVER}{last.text}"
    return (*before, last._replace(text=f"{STACK_OPEN}{halves}{STACK_CLOSE}"))


def _with_brackets_joined(lines: list[TextLine]) -> list[TextLine]:
    """Add deviations that stand alone in their brackets to the class right above them."""
    brackets = [line for line in lines if _IN_BRACKETS.fullmatch(line.text)]
    joined = []
    taken = set()
    for line in lines:
        if brackets and CLASS.search(line.words[-1].text):
            box = box_around(line.words)
            below = box._replace(top=box.bottom, bottom=box.bottom - _NEXT_LINE_HEIGHTS * line.words[-1].digit_height)
            for bracket in brackets:
                if bracket not in taken and box_around(bracket.words).overlaps(below):
                    taken.add(bracket)
                    line = line._replace(words=line.words + bracket.words)
                    break
        joined.append(line)
    return [line for line in joined if line not in taken]


def _strung(words: Sequence[Word]) -> list[list[Word]]:
    """Go through the words from the left, and add each to the line that it continues best."""
    lines: list[list[Word]] = []
    ends: BoxIndex[tuple[Word, list[Word]]] = BoxIndex()
    for word in sorted(words, key=lambda each: each.box.left):
        reach = word.digit_height / _SMALLEST_HEIGHT_SHARE * _WIDEST_GAP_HEIGHTS
        best, least_misfit = None, float("inf")
        for last, line in ends.near(word.box._replace(right=word.box.left).grown(reach)):
            misfit = _misfit(line, word) if line[-1] is last else None
            if misfit is not None and misfit < least_misfit:
                best, least_misfit = line, misfit
        if best is None:
            best = []
            lines.append(best)
        best.append(word)
        ends.add(word.box._replace(left=word.box.right), (word, best))
    return lines


def _misfit(line: Sequence[Word], word: Word) -> float | None:
    """Return how far the word is off the line, in heights, or None if it cannot continue the line."""
    # A sign or a bracket is often from another font, so the first word with a digit gives the line its level.
    lead = next((each for each in line[:3] if _DIGIT.search(each.text)), line[0])
    height = max(lead.digit_height, word.digit_height)
    if min(lead.digit_height, word.digit_height) < _SMALLEST_HEIGHT_SHARE * height:
        return None
    gap = (word.box.left - line[-1].box.right) / height
    follows_size = CLASS.fullmatch(word.text) and line[0].text == "Ø" and line[-1].text.isdigit()
    if not -_DEEPEST_OVERLAP_HEIGHTS <= gap <= (_WIDEST_CLASS_GAP_HEIGHTS if follows_size else _WIDEST_GAP_HEIGHTS):
        return None

    rise = abs(word.box.centre.imag - lead.box.centre.imag) / height
    if rise <= _LEVEL_HEIGHTS or _spans(word, lead) or _spans(lead, word):
        return rise
    if word.text in ")]" and _spans(line[-1], word):
        return rise
    is_tolerance = CLASS.fullmatch(word.text) or _SIGNED.fullmatch(word.text) or word.text == "("
    is_lone_deviation = _UNSIGNED.fullmatch(word.text) and word.digit_height < lead.digit_height
    awaits_it = _DIGIT.search(lead.text) and not line[-1].is_stack and not DEVIATION.fullmatch(line[-1].text)
    if (is_tolerance or is_lone_deviation) and awaits_it and rise <= _FURTHEST_RISE_HEIGHTS:
        return rise
    return None


def _spans(stack: Word, other: Word) -> bool:
    """Whether the first is a stack, and the middle of the other is within its height."""
    overhang = _STACK_OVERHANG_HEIGHTS * other.digit_height
    return stack.is_stack and stack.box.bottom - overhang <= other.box.centre.imag <= stack.box.top + overhang
