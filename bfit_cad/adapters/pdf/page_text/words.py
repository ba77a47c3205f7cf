"""Gathers letters into words, by their places alone: a PDF may hold them in any order, and some twice.

Distances are in heights of a digit. The figures are our own.
"""

import cmath
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from bfit_cad.geometry.plane import Box

UNKNOWN = "\ufffd"
"""Stands for a glyph whose meaning the file does not give."""

_SAME_DIRECTION_DEGREES = 1
_SAME_BASELINE_HEIGHTS = 0.12
_SAME_HEIGHT_SHARE = 0.15
_WIDEST_GAP_HEIGHTS = 0.28  # between the letters of a word; a space is 0.35 or more
_LEAST_TRACKING_HEIGHTS, _MOST_TRACKING_HEIGHTS, _FEWEST_TRACKED_GAPS = 0.15, 0.7, 4
_DOUBLED_WITHIN_HEIGHTS = 0.12  # the same letter so close is there twice, or made bold by printing it again
_SIGN_GAP_HEIGHTS = 1.0  # CAD systems set a sign apart from its digits, in a column of its own
_STACK_DIGIT_SHARE = 0.4  # of a stack's height, which has two lines and the gap between them

_WORDS_BY_THEMSELVES = "Ø()[]"
_SIGNS = ("+", "-", "±")
_DIGITS_OF_A_DEVIATION = re.compile(r"[0-9]*[.,][0-9]+|0")


class Letter(NamedTuple):
    """A letter on a page. Places are in points, as complex numbers."""

    text: str
    origin: complex
    """The left end of its baseline."""
    direction: complex
    width: float
    height: float
    """That of a digit in its font and size, whichever letter it is."""


class Word(NamedTuple):
    """Text that runs along x. `box` reaches from the baseline to the height of a digit."""

    text: str
    box: Box
    is_stack: bool = False
    """It is two words, one over the other."""
    first_width: float = 0.0
    """That of its first letter."""

    @property
    def digit_height(self) -> float:
        """The height of its digits."""
        return _STACK_DIGIT_SHARE * self.box.height if self.is_stack else self.box.height


def words_by_direction(letters: Iterable[Letter]) -> dict[complex, list[Word]]:
    """Return the words that run in each direction, with the page turned so that they run along x."""
    by_angle = defaultdict(list)
    for letter in letters:
        degrees = math.degrees(cmath.phase(letter.direction)) % 360
        by_angle[round(degrees / _SAME_DIRECTION_DEGREES) * _SAME_DIRECTION_DEGREES % 360].append(letter)

    words: dict[complex, list[Word]] = {}
    for parallel in by_angle.values():
        direction = parallel[0].direction
        words[direction] = []
        for row in _rows(_turned(letter, direction) for letter in parallel):
            words[direction] += _with_signs_attached(_words_of_row(_without_tracking(row)))
    return words


def box_around(words: Iterable[Word]) -> Box:
    """Return the smallest box that holds the words."""
    return Box.around([corner for word in words for corner in word.box.corners])


def _turned(letter: Letter, direction: complex) -> Word:
    origin = letter.origin / direction
    return Word(letter.text, Box(origin.real, origin.imag, origin.real + letter.width, origin.imag + letter.height))


def _rows(letters: Iterable[Word]) -> Iterator[list[Word]]:
    """Yield the letters of each baseline, from the left."""
    rising = sorted(letters, key=lambda letter: letter.box.bottom)
    row = rising[:1]
    for below, letter in pairwise(rising):
        step = letter.box.bottom - below.box.bottom
        if step > _SAME_BASELINE_HEIGHTS * min(letter.box.height, below.box.height):
            yield sorted(row, key=lambda each: each.box.left)
            row = []
        row.append(letter)
    yield sorted(row, key=lambda each: each.box.left)


def _without_tracking(row: list[Word]) -> list[Word]:
    """Close the gaps in text whose letters all stand apart, as they do when a narrower font stands in for its own."""

    def is_tracked(pair: tuple[Word, Word]) -> bool:
        has_gap = _LEAST_TRACKING_HEIGHTS < _gap_heights(*pair) <= _MOST_TRACKING_HEIGHTS
        return has_gap and _share_a_baseline(*pair) and " " not in (pair[0].text, pair[1].text)

    closed = []
    for tracked, run in groupby(pairwise(row), is_tracked):
        pairs = list(run)
        if tracked and len(pairs) >= _FEWEST_TRACKED_GAPS:
            closed += [first._replace(box=first.box._replace(right=second.box.left)) for first, second in pairs]
        else:
            closed += [first for first, _ in pairs]
    return closed + row[-1:]


def _words_of_row(row: list[Word]) -> list[Word]:
    # Texts elsewhere on the page can chain two baselines into one row, so each letter seeks the word on its own.
    words: list[list[Word]] = []
    open_words: list[list[Word]] = []
    for letter in row:
        open_words = [word for word in open_words if _gap_heights(word[-1], letter) <= _WIDEST_GAP_HEIGHTS]
        level = [word for word in open_words if _share_a_baseline(word[-1], letter)]
        if any(_is_doubled(word[-1], letter) for word in level):
            continue
        if level and _continues(level[-1][-1], letter):
            level[-1].append(letter)
        else:
            open_words = [word for word in open_words if word not in level]
            words.append([letter])
            open_words.append(words[-1])
    return [_joined(word) for word in words if word[0].text != " "]


def _joined(letters: list[Word]) -> Word:
    text = "".join(letter.text for letter in letters)
    first_width = letters[1].box.left - letters[0].box.left if len(letters) > 1 else letters[0].box.width
    return Word(text, box_around(letters), first_width=first_width)


def _gap_heights(first: Word, second: Word) -> float:
    return (second.box.left - first.box.right) / first.box.height


def _share_a_baseline(first: Word, second: Word) -> bool:
    return abs(first.box.bottom - second.box.bottom) <= _SAME_BASELINE_HEIGHTS * first.box.height


def _is_doubled(first: Word, second: Word) -> bool:
    return first.text == second.text and second.box.left - first.box.left < _DOUBLED_WITHIN_HEIGHTS * first.box.height


def _continues(last: Word, letter: Word) -> bool:
    """Whether the letter belongs to the same word. A sign starts a new one, which may be half of a stack."""
    if " " in (last.text, letter.text) or letter.text in _SIGNS:
        return False
    if last.text in _WORDS_BY_THEMSELVES or letter.text in _WORDS_BY_THEMSELVES:
        return False
    return last.text in _SIGNS or abs(letter.box.height / last.box.height - 1) <= _SAME_HEIGHT_SHARE


def _with_signs_attached(words: list[Word]) -> list[Word]:
    attached: list[Word] = []
    for word in words:
        if attached and _is_sign_of(attached[-1], word):
            sign = attached.pop()
            attached.append(Word(sign.text + word.text, word.box._replace(left=sign.box.left)))
        else:
            attached.append(word)
    return attached


def _is_sign_of(sign: Word, digits: Word) -> bool:
    if sign.text not in _SIGNS or not _DIGITS_OF_A_DEVIATION.fullmatch(digits.text):
        return False
    return _share_a_baseline(sign, digits) and _gap_heights(sign, digits) <= _SIGN_GAP_HEIGHTS
