"""Reads the tolerance that follows the size in a dimension's text: a class, deviations, or both."""

import re
from itertools import product
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.dimension_pairs import RING_CLASS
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
)
from bfit_cad.standards.iso286 import zone_um

# The figures below are our own. They tell a tolerance from other numbers, and judge none.
# Two numbers further apart than either of these are a range, such as 25-30, and not limits of size.
_WIDEST_LIMITS_SHARE = 1 / 20
_WIDEST_LIMITS = 1.5  # in the drawing's unit
# Deviations that were typed without signs are small decimals.
_LARGEST_UNSIGNED_DEVIATION = 0.5  # in the drawing's unit
_FEWEST_UNSIGNED_PLACES = 2
# A single signed number that is larger is the end of a range or a part number.
_LARGEST_SINGLE_DEVIATION_SHARE = 1 / 4
_LARGEST_DEVIATION = 2  # in the drawing's unit
# Whole numbers over this share of the size, and over the largest deviation, are micrometres: k6 (+15/+2).
_MICROMETRES_FROM_SHARE = 1 / 10

_LETTERS = "cd|ef|fg|js|za|zb|zc|[a-hjkmnpr-vyz]"
_X_CLASS = r"(?<= )x(?=[5-8](?! *[A-Za-z]))"  # any other x is a times sign
_ONE_CLASS = (
    r"(?![CR][3-5])"  # C3 is a chamfer or a bearing's clearance, and R3 a radius
    r"(?![Mm] ?[0-9]+x[0-9])"  # M6x1 is a thread, while the x8 of H7x8 is a depth
    rf"(?:{_LETTERS}|{_LETTERS.upper()}|Js|{_X_CLASS})"
    r" ?(?:1[0-8]|[3-9])(?![0-9]|[.,][0-9])"  # the grade, which M3.5 does not have
)
_OVER = rf" ?[/{STACK_OVER}] ?"
_OVER_WITHOUT_STROKE = r"\s+(?=[a-wyz])"  # the shaft's class is a text of its own, under a bar that is drawn
_HYPHEN = r"(?:-(?=(?:[f-hjkmnpHJKNP]|js|JS)[5-8]))?"  # Ø25-k6, but not the screws 4-M6 or the centre holes 2-B4
_RING_DEVIATIONS = rf"(?: ?[({STACK_OPEN}][-+0-9.,/ {STACK_OVER}]{{1,24}}[){STACK_CLOSE}])?"  # L0(0/-0.010)/k6
_CLASS = re.compile(  # k6, (k6), k6 raised or lowered, H7/k6, L0/k6, H7/l0, or the pair stacked
    rf"\s*{_HYPHEN}(?P<open>\(|{STACK_OPEN}{STACK_OVER}?)?"
    rf"(?P<class>{_ONE_CLASS}|{RING_CLASS}(?={_RING_DEVIATIONS}(?:{_OVER}|{_OVER_WITHOUT_STROKE}){_ONE_CLASS}))"
    rf"(?:(?:{_OVER}|(?<=[A-Z][0-9]){_OVER_WITHOUT_STROKE})(?P<second>{_ONE_CLASS}|{RING_CLASS}))?"
    rf"(?(open)[{STACK_OVER})]?{STACK_CLOSE}?)"
)
_SECOND_CLASS = re.compile(rf"{_OVER}(?P<class>{_ONE_CLASS}|{RING_CLASS}){STACK_CLOSE}?")
_CLASS_OF_LIMITS = re.compile(  # the bracket of 25.011/25.002 (25 k5)
    rf"\s*\([{DIAMETER_SIGNS}]?{NUMBER} ?(?P<class>{_ONE_CLASS})\)"
)

_SIGNED = rf"(?:[-+±] ?{NUMBER}|0?[.,]0+(?![0-9])|0(?![0-9.,]))"  # zero needs no sign
_DEVIATIONS = re.compile(
    r"\s*(?P<open>[(\[]\s*)?(?:"
    # ±0.1 or +/-0.1
    rf"(?:±|\+/?-) ?(?P<both>{NUMBER})"
    # one over the other, in one stack or in two
    rf"|{STACK_OPEN}(?P<upper>[-+±]? ?{NUMBER})?{STACK_OVER}"
    rf"(?:{STACK_CLOSE}\s*{STACK_OPEN}{STACK_OVER})?(?P<lower>[-+]? ?{NUMBER})?{STACK_CLOSE}"
    # without signs: 25.011/25.002 or 0/0.013
    rf"|(?P<one>{NUMBER})(?:\s*/\s*|\s+)(?P<other>{NUMBER})"
    # on one line: +0.011/+0.002, or -0.013 alone
    rf"|(?P<first>{_SIGNED})(?:\s*[/;,]?\s*(?P<second>{_SIGNED}))?"
    # MAX or MIN, but not the note "min. 20 long"
    r"|(?P<bound>(?i:max|min))\b(?!\.? *[0-9])\.?"
    r")(?!°)(?P<micro> ?[µμu]m\b)?(?(open)(?:\s*[)\]])?)"
)
_SECOND_UNIT_TOLERANCE = re.compile(rf"\s*\[[^\]]*[±+{STACK_OPEN}][^\]]*\]")  # [+0.0004/+0.0001]

_FURTHER_LINE = re.compile(r"\n(?P<words>[^\n]+)")
_WORD = re.compile(r"[^\W\d]{3,}|(?<![^\W\d])[MRC] ?[0-9]|°")  # also M6, R2 and 1x45°
_THREAD = re.compile(r"M ?[0-9]+\s*[^\W\d]")  # M6 THREAD

_UNIT_AND_SECOND_SIZE = re.compile(rf"{UNIT}(?:\s*\[[^\]]*\])?")  # mm [0.984]
_PLAIN_WORDS = re.compile(r"(?:\s+[^\W\d]{3,}[.,]?)+(?!\s*[MN][0-9])(?=\s)")  # THRU, but not the TAP of TAP M6
_SKIPS = (None, None, _UNIT_AND_SECOND_SIZE, None, _PLAIN_WORDS, None)
"""What may be passed over at each attempt to find a class or deviations.

The two may follow the size, its unit, or plain words, and each other: hence two attempts at each of those places.
"""


class WrittenTolerance(NamedTuple):
    """The tolerance after a size. Any part of it may be missing."""

    iso_class: str | None
    """One class, or an assembly's pair such as H7/k6 or L0/k6."""
    deviations: tuple[float, float] | None
    """Upper and lower, in the drawing's unit."""
    places: int
    """The decimals of the deviations."""
    spans: list[Span]
    class_spans: tuple[Span, ...] = ()
    """Where each class stands."""
    second_deviations: tuple[float, float] | None = None
    """Those of a pair's second class, where both classes have theirs."""
    signs_missing: bool = False
    """A deviation other than zero was written without its sign."""


def read_tolerance(text: str, size_end: int, size: float) -> WrittenTolerance:
    """Return the class and the deviations, in either order, that follow a size which ends at that letter."""
    class_spans: list[Span] = []
    written_deviations: list[re.Match[str]] = []
    spans = []
    position = size_end
    for skip in _SKIPS:
        start = position
        if skip and (skipped := skip.match(text, position)):
            start = skipped.end()

        found = None
        if not class_spans:
            found = _CLASS.match(text, start) or _CLASS_OF_LIMITS.match(text, start)
            class_spans = _class_spans(found)
        if not found and not written_deviations:
            found = _match_deviations(text, start, size, after_class=bool(class_spans))
            written_deviations = [found] if found else []
        if found:
            spans.append(found.span())
            position = found.end()

    # Each class of a pair may have its own deviations: H7 (+0.021/0) / k6 (+0.015/+0.002).
    second_class = _SECOND_CLASS.match(text, position)
    if second_class and len(class_spans) == 1:
        class_spans += _class_spans(second_class)
        spans.append(second_class.span())
        position = second_class.end()
    if len(class_spans) == 2:
        second_deviations = _match_deviations(text, position, size, after_class=True)
        if second_deviations:
            written_deviations.append(second_deviations)
            spans.append(second_deviations.span())
            position = second_deviations.end()

    # The same tolerance in a second unit is not read, but it must go when the first is replaced.
    second_unit = _SECOND_UNIT_TOLERANCE.match(text, position)
    if spans and second_unit:
        spans.append(second_unit.span())

    classes = [text[first:last].replace(" ", "").replace("Js", "JS") for first, last in class_spans]
    tolerance = WrittenTolerance("/".join(classes) or None, None, 0, spans, tuple(class_spans))
    return _with_deviations(tolerance, written_deviations, size)


def note_start(text: str, size_end: int) -> int:
    """Return where a note on a line under the size begins, or the length of the text if there is none.

    A line that opens with a class, or has nothing but deviations, is the rest of the callout.
    """
    for line in _FURTHER_LINE.finditer(text, size_end):
        words = line["words"].strip()
        opens_with_class = _CLASS.match(words) and not _THREAD.match(words)
        is_numbers = not _WORD.search(words)
        is_bound = words.rstrip(".").lower() in ("max", "min")
        if not (opens_with_class or is_numbers or is_bound):
            return line.start()
    return len(text)


def is_limit_of(value: float, size: float) -> bool:
    """Whether a number is close enough to a size to be one of its limits."""
    return abs(value - size) <= min(size * _WIDEST_LIMITS_SHARE, _WIDEST_LIMITS)


def _class_spans(found: re.Match[str] | None) -> list[Span]:
    if found is None:
        return []
    return [found.span(group) for group in ("class", "second") if found.groupdict().get(group)]


def _match_deviations(text: str, start: int, size: float, after_class: bool) -> re.Match[str] | None:
    found = _DEVIATIONS.match(text, start)
    if found and _are_plausible(found, size, after_class):
        return found
    return None


def _numbers_in(deviations: re.Match[str]) -> list[str]:
    groups = deviations.group("both", "upper", "lower", "one", "other", "first", "second")
    return [number for number in groups if number]


def _are_limits_of_size(values: list[float], size: float) -> bool:
    return len(values) == 2 and is_limit_of(values[0], size) and is_limit_of(values[1], size)


def _are_plausible(deviations: re.Match[str], size: float, after_class: bool) -> bool:
    """Tell deviations from a range (25-30), a lone zero, a footnote mark or a fraction."""
    numbers = _numbers_in(deviations)
    if deviations["one"]:
        values = list(map(number_value, numbers))
        if _are_limits_of_size(values, size):
            return True
        are_fine = min(map(decimal_places, numbers)) >= _FEWEST_UNSIGNED_PLACES
        return max(values) < _LARGEST_UNSIGNED_DEVIATION and (after_class or are_fine or 0 in values)
    if len(numbers) != 1 or deviations["both"]:
        return bool(numbers or deviations["bound"])

    # A single deviation, whose partner is an unwritten zero.
    value = abs(number_value(numbers[0]))
    has_sign = numbers[0][0] in "+-±"
    if not has_sign:  # only a raised or lowered number gets here; a whole one is a footnote mark
        return 0 < value < _LARGEST_UNSIGNED_DEVIATION
    is_small = 0 < value <= size * _LARGEST_SINGLE_DEVIATION_SHARE
    return is_small and (after_class or value <= _LARGEST_DEVIATION)


def _with_deviations(tolerance: WrittenTolerance, written: list[re.Match[str]], size: float) -> WrittenTolerance:
    """Return the tolerance with the values of up to two sets of deviations. MAX and MIN have none."""
    numbered = [deviations for deviations in written if _numbers_in(deviations)]
    if not numbered:
        return tolerance
    values = [_upper_and_lower(deviations, size, tolerance.iso_class) for deviations in numbered]
    first, places = values[0]
    return tolerance._replace(
        deviations=first,
        places=places,
        second_deviations=values[1][0] if len(values) > 1 else None,
        signs_missing=any(_lack_signs(deviations, size) for deviations in numbered),
    )


def _upper_and_lower(written: re.Match[str], size: float, iso_class: str | None) -> tuple[tuple[float, float], int]:
    """Return the upper and lower deviation, and their decimals."""
    numbers = _numbers_in(written)
    values = list(map(number_value, numbers))
    places = max(map(decimal_places, numbers))

    if written["both"] or numbers[0][0] == "±":
        values = [values[0], -values[0]]
    elif _are_limits_of_size(values, size):
        values = [round(limit - size, 9) for limit in sorted(values, reverse=True)]
    elif _lack_signs(written, size):
        values = _with_likeliest_signs(written, size, iso_class)

    too_large_for_the_unit = max(map(abs, values)) > max(_LARGEST_DEVIATION, size * _MICROMETRES_FROM_SHARE)
    if written["micro"] or (places == 0 and too_large_for_the_unit):
        values = [micrometres / 1000 for micrometres in values]
        places += 3

    if len(values) == 1:
        values.append(0.0)
    if written["upper"] and written["lower"]:
        upper, lower = values  # a stack that is upside down stays so, for the check to find
    else:
        upper, lower = max(values), min(values)  # on one line, either may come first
    return (upper + 0.0, lower + 0.0), places  # adding zero turns -0.0 into 0.0


def _lack_signs(written: re.Match[str], size: float) -> bool:
    """Whether a deviation other than zero has no sign. Limits of size, and the number after ±, need none."""
    numbers = _numbers_in(written)
    if written["both"] or _are_limits_of_size(list(map(number_value, numbers)), size):
        return False
    return any(map(_lacks_sign, numbers))


def _lacks_sign(number: str) -> bool:
    return number_value(number) != 0 and number[0] not in "+-±"


def _with_likeliest_signs(written: re.Match[str], size: float, iso_class: str | None) -> list[float]:
    """Give unsigned deviations the signs of their class, or else those that put the upper one above the lower."""
    upper = written["upper"] or written["one"] or "0"
    lower = written["lower"] or written["other"] or "0"
    readings = list(product(_possible_values(upper), _possible_values(lower)))  # plus comes first
    zone = _zone_mm(iso_class, size)
    if zone and zone in readings:
        return list(zone)
    all_plus, all_minus = readings[0], readings[-1]
    if all_plus[0] == all_plus[1] and _lacks_sign(lower):  # equal numbers stand for plus and minus
        return [all_plus[0], -all_plus[1]]
    if all_plus[0] <= all_plus[1] and all_minus[0] > all_minus[1]:
        return list(all_minus)
    return list(all_plus)


def _possible_values(number: str) -> list[float]:
    value = number_value(number)
    return [value, -value] if _lacks_sign(number) else [value]


def _zone_mm(iso_class: str | None, size_mm: float) -> tuple[float, float] | None:
    try:
        zone = zone_um(size_mm, iso_class or "")
    except InputError:
        return None
    if zone is None:
        return None
    return zone[0] / 1000, zone[1] / 1000
