"""Pairs the words that stand one over the other: two deviations, two limits of size, or the classes of a fit.

Distances are in heights of a digit. The figures are our own.
"""

import re
from collections.abc import Sequence

from bfit_cad.adapters.pdf.page_text.words import Word, box_around
from bfit_cad.fits.callouts.dimension_symbols import STACK_CLOSE, STACK_OPEN, STACK_OVER, decimal_places, number_value
from bfit_cad.geometry.box_index import BoxIndex
from bfit_cad.geometry.plane import Box

DEVIATION = re.compile(r"[-+][0-9]{0,3}[.,]?[0-9]{1,6}|0|0?[.,][0-9]{1,6}")
CLASS = re.compile(r"[A-Za-zНКкМРрЕе]{1,2}[0-9]{1,2}")
_LIMIT = re.compile(r"[0-9]{0,4}[.,][0-9]{2,6}")
_SIZE = re.compile(r"Ø|[1-9][0-9]*(?:[.,][0-9]+)?(?:[A-Za-z].*)?")
_NUMERATOR, _DENOMINATOR = re.compile(r"[0-9]?[13579]"), re.compile(r"2|4|8|16|32|64")

_CLOSEST_HEIGHTS, _FURTHEST_HEIGHTS = 0.8, 2.3  # from baseline to baseline
_NO_LINE_BETWEEN_HEIGHTS = 1.9  # numbers further apart may be two dimensions, each on its own line
_SAME_HEIGHT_SHARE = 0.2
_WIDEST_LIMITS_SHARE = 0.02  # of the size; two numbers further apart are two dimensions
_SAME_LINE_HEIGHTS = 0.2
_WORD_GAP_HEIGHTS = 1.2
_MOST_WORDS_BACK = 3  # from a deviation to its size: a bracket, a class, the size


def with_stacks(words: Sequence[Word]) -> list[Word]:
    """Return the words with each stacked pair as one. Where a word could pair up or down, the closer pair wins."""
    index: BoxIndex[Word] = BoxIndex()
    for word in words:
        index.add(word.box, word)

    pairs = []
    for lower in words:
        if not any(kind.fullmatch(lower.text) for kind in (DEVIATION, CLASS, _LIMIT, _DENOMINATOR)):
            continue
        left, bottom, right, _ = lower.box
        for upper in index.near(Box(left, bottom, right, bottom + _FURTHEST_HEIGHTS * lower.box.height)):
            if _stands_over(upper, lower) and _belong_together(upper, lower, index):
                pairs.append((_rise_heights(upper, lower), upper, lower))

    stacks = []
    stacked: set[Word] = set()
    for _, upper, lower in sorted(pairs):
        if upper not in stacked and lower not in stacked:
            stacked.update((upper, lower))
            text = f"{STACK_OPEN}{upper.text}{STACK_OVER}{lower.text}{STACK_CLOSE}"
            stacks.append(Word(text, box_around((upper, lower)), is_stack=True))
    return stacks + [word for word in words if word not in stacked]


def _rise_heights(upper: Word, lower: Word) -> float:
    return (upper.box.bottom - lower.box.bottom) / lower.box.height


def _stands_over(upper: Word, lower: Word) -> bool:
    is_as_tall = abs(upper.box.height / lower.box.height - 1) <= _SAME_HEIGHT_SHARE
    return is_as_tall and _CLOSEST_HEIGHTS <= _rise_heights(upper, lower) <= _FURTHEST_HEIGHTS


def _belong_together(upper: Word, lower: Word, index: BoxIndex[Word]) -> bool:
    if _are_limits(upper.text, lower.text):
        return _rise_heights(upper, lower) <= _NO_LINE_BETWEEN_HEIGHTS
    are_deviations = DEVIATION.fullmatch(upper.text) and DEVIATION.fullmatch(lower.text)
    are_classes = CLASS.fullmatch(upper.text) and CLASS.fullmatch(lower.text)
    if not (are_deviations or are_classes or _are_a_fraction(upper, lower)):
        return False
    # In a table or a note, each of two lines has a size of its own, and their tolerances only happen to line up.
    return not (_follows_a_size(upper, index) and _follows_a_size(lower, index))


def _are_limits(upper: str, lower: str) -> bool:
    if not (_LIMIT.fullmatch(upper) and _LIMIT.fullmatch(lower)) or decimal_places(upper) != decimal_places(lower):
        return False
    return 0 < abs(number_value(upper) - number_value(lower)) <= _WIDEST_LIMITS_SHARE * number_value(lower)


def _are_a_fraction(upper: Word, lower: Word) -> bool:
    if not (_NUMERATOR.fullmatch(upper.text) and _DENOMINATOR.fullmatch(lower.text)):
        return False
    return int(upper.text) < int(lower.text) and _rise_heights(upper, lower) <= _NO_LINE_BETWEEN_HEIGHTS


def _follows_a_size(word: Word, index: BoxIndex[Word]) -> bool:
    """Whether the word's own baseline leads back to a size that is as tall as the word."""
    height, baseline = word.box.height, word.box.bottom
    for _ in range(_MOST_WORDS_BACK):
        left = word.box.left
        before = index.near(Box(left - _WORD_GAP_HEIGHTS * height, baseline, left, baseline + height))
        level = [each for each in before if abs(each.box.bottom - baseline) <= _SAME_LINE_HEIGHTS * height]
        word = max((each for each in level if each.box.left < left), key=lambda each: each.box.left, default=word)
        if word.box.left == left:
            return False
        if _SIZE.fullmatch(word.text):
            return abs(word.box.height / height - 1) <= _SAME_HEIGHT_SHARE
    return False
