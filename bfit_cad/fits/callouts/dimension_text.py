"""Reads what a dimension's text says: its size, its tolerance and what kind of feature it is.

The text is taken as the drawing shows it, with a file format's markup already resolved.
"""

import re
from enum import Enum
from typing import NamedTuple

from bfit_cad.fits.callouts.dimension_symbols import (
    DIAMETER_SIGNS,
    NUMBER,
    STACK_CLOSE,
    STACK_OPEN,
    STACK_OVER,
    UNIT,
    Span,
    decimal_places,
    number_value,
    with_plain_letters,
)
from bfit_cad.fits.callouts.dimension_tolerance import is_limit_of, note_start, read_tolerance


class NonSeatKind(Enum):
    """What a size on a drawing is, if it is not the diameter of a bearing seat."""

    LENGTH = "length"
    PITCH_CIRCLE = "pitch circle"
    THREAD = "thread"
    KEYWAY = "keyway"
    HOLE_PATTERN = "hole pattern"
    RADIUS = "radius"
    REFERENCE = "reference"
    LABEL = "label"
    TABLE = "table"
    HIDDEN = "hidden"


# These three figures are our own.
_LONGEST_TEXT = 400  # letters. The size stands early, and the limit keeps a long note from taking long to read.
_MOST_WORDS_AFTER_A_CALLOUT = 4  # more than "THRU ALL, 2 PLACES" makes a sentence
_FRACTION_PLACES = 6  # 1/64 has that many decimals, so a fraction counts as exact

# 3/4, 1 1/4 or 1-1/4, also stacked. Its groups are whole number, numerator and denominator.
_FRACTION = (
    rf"(?:([0-9]{{1,2}})[ -]?)??{STACK_OPEN}?([0-9]{{1,2}})[/{STACK_OVER}](2|4|8|16|32|64)(?![0-9.,]){STACK_CLOSE}?"
)
_SIZE = re.compile(rf"(?<![0-9])(?:{_FRACTION}|{NUMBER})")
_SECOND_LIMIT = re.compile(rf"{UNIT}\s*[-/{STACK_OVER}\s]\s*[{DIAMETER_SIGNS}]?({NUMBER}){STACK_CLOSE}?")
_DECIMAL_SIGN = re.compile(r"[.,](?=[0-9])")

# Ф and φ are letters too, so a sign does not count at the end of a word. It does after the x of 2x and the S of SØ.
_SIGN_BEFORE = re.compile(
    rf"((?<![^\W\dxXS])[{DIAMETER_SIGNS}](?: ?[{DIAMETER_SIGNS}])*|(?i:\bDIA\b\.?))[\s{STACK_OPEN}]*$"
)
_SIGN_AFTER = re.compile(r"(?i)\b(DIA)\b")

# In both, group 1 is set for millimetres. "in" before another word is the preposition.
_UNIT_AFTER_TOLERANCE = re.compile(r'\s*(?:(mm\b|мм)|in\b(?! +\w)|"|″)', re.I)
_UNIT_AFTER_SIZE = re.compile(r' ?(?:(mm\b)|"|″)')

_TIMES = re.compile(r"\s*(?:[xX*]|holes?|отв)", re.I)
_TIMES_A_LENGTH = re.compile(r"\s*[xX*]\s*[0-9]")  # bar stock: Ø25 x 120
_COUNT_BEFORE = re.compile(r"(?<![0-9.,])([0-9]{1,3})\s*(?:[xX*-]|(?i:holes?|отв\.?|off))[\s-]*$")
_COUNT_AFTER = re.compile(
    r"(?<![0-9.,])([0-9]{1,3})\s*(?:x\s*(?:\)|$)|pl\b|plcs|places|holes|отв)|\(x([0-9]{1,3})\)", re.I
)
_HOLE_WORDS = re.compile(r"[↧⌴⌵]|\b(?:thru|through|deep|holes?|bore|drill|ream|c'?bore|i\.?d|tief|bohrung|отв)\b", re.I)

# What marks another feature than a seat, in English and German. The first that matches counts.
_PREFIXES = {
    NonSeatKind.THREAD: re.compile(r"(?<![A-WYZa-wyz])(?:M|MJ|Tr|G|Rp|Rc) ?$"),
    NonSeatKind.RADIUS: re.compile(rf"(?<![A-Za-z])(?:S?RM?|S[{DIAMETER_SIGNS}]) ?$"),
    NonSeatKind.LENGTH: re.compile(r"(?:□|\b(?:SW|SQ|HEX|[Lt] ?=)) ?$"),
}
_KEYWORDS = {
    NonSeatKind.PITCH_CIRCLE: re.compile(
        r"(?<![a-z])(?:p\.?c\.?d|b\.?h?\.?c\.?d?|[lt]k|pitch|bolt circle|teilkreis|lochkreis)(?![a-z])", re.I
    ),
    NonSeatKind.THREAD: re.compile(
        r"(?i:\b(?:un[cf]|unef|npt|bsp[pt]?|tap|tapped|thread|thd|gewinde)\b)|[- ][4-8][gHh]\b"
    ),
    NonSeatKind.KEYWAY: re.compile(r"\b(?:keyway|keyseat|slot|nut)\b", re.I),
    NonSeatKind.LENGTH: re.compile(r"\bA/?F\b|^[^a-zA-Z]{1,6}[xX] ?[0-9]+°"),  # across flats, or a chamfer
    NonSeatKind.REFERENCE: re.compile(r"\bREF\b", re.I),
}
_KEYWAY_WIDTH_CLASSES = ("P9", "N9", "J9", "JS9", "D10")


class DimensionText(NamedTuple):
    """What the text says. Numbers are in the drawing's unit, and spans count letters of the text."""

    size: float
    places: int
    size_span: Span
    sign_span: Span | None
    """The diameter sign, or the word DIA."""
    sign_count: int
    """Two where a typed sign stands beside the one that the CAD program adds."""
    iso_class: str | None
    deviations: tuple[float, float] | None
    """Upper and lower, from `size`."""
    deviation_places: int
    as_limits: bool
    """Two limits of size are shown; `size` is the smaller."""
    tolerance_spans: tuple[Span, ...]
    tolerance: str
    """The tolerance as written, without spaces; empty if there is none."""
    decimal_sign: str
    inch: bool | None
    """None unless the text itself tells its unit."""
    feature_count: int
    """How many features it stands for: 4 for '4x Ø8'."""
    names_a_hole: bool
    excluded: NonSeatKind | None
    stands_alone: bool
    """No sentence surrounds the callout."""
    class_spans: tuple[Span, ...] = ()
    """Where the class stands, or each class of a pair."""
    second_deviations: tuple[float, float] | None = None
    """Those of a pair's second class, where both classes have theirs."""
    signs_missing: bool = False
    """A deviation other than zero has no sign; `deviations` has the likeliest ones."""
    note_span: Span | None = None
    """A note on the lines under the callout. It is no part of the tolerance."""


class _WrittenSize(NamedTuple):
    """A size, or two limits of size. Of limits, `value` is the smaller and `deviations` count from it."""

    value: float
    places: int
    span: Span
    is_fraction: bool = False
    deviations: tuple[float, float] | None = None
    deviation_places: int = 0


def read_dimension_text(shown: str, expected: float | None = None) -> DimensionText | None:
    """Return what the text says, or None if it shows no size.

    `expected` is the size as measured, if that is known. It tells the size from other numbers in the text.

    >>> text = read_dimension_text("2x Ø25 k6 (+0.015/+0.002)")
    >>> text.feature_count, text.size, text.iso_class, text.deviations
    (2, 25.0, 'k6', (0.015, 0.002))
    """
    shown = shown[:_LONGEST_TEXT]
    text = with_plain_letters(shown)
    number = _likeliest_size(text, expected)
    if number is None:
        return None
    sign = _SIGN_BEFORE.search(text, 0, number.start()) or _SIGN_AFTER.search(text, number.end())
    limits = _as_limits_of_size(text, number)
    size = limits or _as_single_size(number)
    start, end = size.span

    callout_end = note_start(text, end)
    text, note = text[:callout_end], text[callout_end:]
    tolerance = read_tolerance(text, end, size.value)
    tolerance_text = "".join(text[first:last] for first, last in tolerance.spans)
    deviations, deviation_places = tolerance.deviations, tolerance.places
    if limits:  # they are size and tolerance in one
        tolerance_text = text[start:end] + tolerance_text
        deviations, deviation_places = limits.deviations, limits.deviation_places

    # The words on either side of the whole callout: sign, size and tolerance.
    before, after = text[:start], text[end:]
    if sign and sign.start() < start:
        before = text[: sign.start(1)]
    if tolerance.spans:
        after = text[tolerance.spans[-1][1] :]

    excluded = _other_feature(text, start)
    is_in_brackets = before.rstrip().endswith("(") and after.lstrip().startswith(")")
    if excluded is None and is_in_brackets and not tolerance.iso_class:  # a class must be right wherever it stands
        excluded = NonSeatKind.REFERENCE
    if excluded is None and note:
        excluded = _feature_in_note(note, is_diameter=bool(sign))
    if excluded is None and not sign and tolerance.iso_class in _KEYWAY_WIDTH_CLASSES:
        excluded = NonSeatKind.KEYWAY

    return DimensionText(
        size=size.value,
        places=size.places,
        size_span=size.span,
        sign_span=sign.span(1) if sign else None,
        sign_count=_sign_count(sign),
        iso_class=tolerance.iso_class,
        deviations=deviations,
        deviation_places=deviation_places,
        as_limits=limits is not None,
        tolerance_spans=tuple(tolerance.spans),
        tolerance="".join(tolerance_text.split()),
        decimal_sign=_decimal_sign(text[start:end] + tolerance_text),
        inch=_is_in_inches(size, text[end:], after),
        feature_count=max(_feature_count(before, after + note), 1),
        names_a_hole=bool(_HOLE_WORDS.search(shown)),  # in the original, since one of the words is Russian
        excluded=excluded,
        stands_alone=_stands_alone(before, after, has_class=bool(tolerance.iso_class)),
        class_spans=tolerance.class_spans,
        second_deviations=tolerance.second_deviations,
        signs_missing=tolerance.signs_missing,
        note_span=(callout_end, callout_end + len(note)) if note else None,
    )


def _likeliest_size(text: str, expected: float | None) -> re.Match[str] | None:
    """Pick the size among the text's numbers.

    It is the one that agrees with the measured size, or else has a diameter sign, or else is the first but a count.
    """

    def likelihood(number: re.Match[str]) -> tuple[bool, bool, bool]:
        is_count = _is_leading_count(text, number)
        has_sign = bool(_SIGN_BEFORE.search(text, 0, number.start()))
        return _agrees_with(number, expected) and not is_count, has_sign, not is_count

    numbers = [number for number in _SIZE.finditer(text) if _value_of(number) > 0]
    return max(numbers, key=likelihood, default=None)


def _is_leading_count(text: str, number: re.Match[str]) -> bool:
    """Whether the number is the 4 of '4x Ø8'."""
    opens_the_text = not text[: number.start()].strip(" (")
    return opens_the_text and number[0].isdigit() and bool(_TIMES.match(text, number.end()))


def _agrees_with(number: re.Match[str], expected: float | None) -> bool:
    """Whether the number is the measured size, as rounded, or to 1 % as one of its limits would be."""
    if expected is None:
        return False
    rounding: float = 0.51 * 10 ** -decimal_places(number[0])
    return abs(_value_of(number) - expected) <= max(rounding, expected / 100)


def _value_of(number: re.Match[str]) -> float:
    whole, numerator, denominator = number.groups()
    if numerator:
        return int(whole or 0) + int(numerator) / int(denominator)
    return number_value(number[0])


def _is_fraction(number: re.Match[str]) -> bool:
    return bool(number[2])


def _as_single_size(number: re.Match[str]) -> _WrittenSize:
    if _is_fraction(number):
        return _WrittenSize(_value_of(number), _FRACTION_PLACES, number.span(), is_fraction=True)
    return _WrittenSize(_value_of(number), decimal_places(number[0]), number.span())


def _as_limits_of_size(text: str, number: re.Match[str]) -> _WrittenSize | None:
    """Return the two limits of size, if the number is the first of them: 25.011/25.002."""
    second = _SECOND_LIMIT.match(text, number.end())
    if second is None or _is_fraction(number):
        return None
    one, other = _value_of(number), number_value(second[1])
    places = decimal_places(number[0])
    most_places = max(places, decimal_places(second[1]))
    if most_places == 0 or other == one or not is_limit_of(other, one):
        return None

    start = number.start()
    if text[start - 1 : start] == STACK_OPEN:
        start -= 1
    deviations = (round(abs(other - one), 9), 0.0)
    return _WrittenSize(
        min(one, other), places, (start, second.end()), deviations=deviations, deviation_places=most_places
    )


def _sign_count(sign: re.Match[str] | None) -> int:
    if sign is None:
        return 0
    return max(1, sum(map(sign[1].count, DIAMETER_SIGNS)))  # the word DIA counts as one


def _decimal_sign(numbers: str) -> str:
    found = _DECIMAL_SIGN.search(numbers)
    return found[0] if found else ""


def _is_in_inches(size: _WrittenSize, after_size: str, after_tolerance: str) -> bool | None:
    unit = _UNIT_AFTER_TOLERANCE.match(after_tolerance) or _UNIT_AFTER_SIZE.match(after_size)
    if unit:
        return not unit[1]
    if size.is_fraction:
        return True  # nobody writes millimetres as fractions
    return None


def _feature_count(before: str, after: str) -> int:
    """Return the count of '4x Ø8' or 'Ø8 4 PLCS', and 1 where there is none."""
    leading = _COUNT_BEFORE.search(before)
    if leading:
        return int(leading[1])
    trailing = _COUNT_AFTER.search(after)
    if trailing:
        return int(trailing[1] or trailing[2])
    return 1


def _stands_alone(before: str, after: str, has_class: bool) -> bool:
    """Whether no more than a count comes before the callout, and no more than a few words after it."""
    count = _COUNT_BEFORE.search(before)
    if count:
        before = before[: count.start()]
    is_bar_stock = _TIMES_A_LENGTH.match(after) and not has_class
    if re.search(r"\w", before) or is_bar_stock:
        return False
    return len(after.split()) <= _MOST_WORDS_AFTER_A_CALLOUT


def _feature_in_note(note: str, is_diameter: bool) -> NonSeatKind | None:
    """Return what a note under the line calls the size. Under a diameter, a keyway or flats are only features of it."""
    for feature, keyword in _KEYWORDS.items():
        is_mere_remark = is_diameter and feature in (NonSeatKind.KEYWAY, NonSeatKind.LENGTH)
        if keyword.search(note) and not is_mere_remark:
            return feature
    return None


def _other_feature(text: str, size_start: int) -> NonSeatKind | None:
    """Return what the words round the size say that it is, if that is no seat."""
    for feature, prefix in _PREFIXES.items():
        if prefix.search(text, 0, size_start):
            return feature

    has_diameter_sign = any(sign in text for sign in DIAMETER_SIGNS)
    for feature, keyword in _KEYWORDS.items():
        if feature is NonSeatKind.LENGTH and has_diameter_sign:
            continue  # a diameter that also gives its chamfer or flats
        if keyword.search(text):
            return feature

    return None
