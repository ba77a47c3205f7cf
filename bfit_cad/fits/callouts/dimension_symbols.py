"""The signs and numbers of a dimension's text, as a drawing of any format shows it."""

import re

STACK_OPEN, STACK_OVER, STACK_CLOSE = "\ue000", "\ue001", "\ue002"
"""Stand before, between and after the two halves of stacked text, such as two deviations or a fraction.

They are from Unicode's private range, so that they cannot be mistaken for anything that a draughtsman typed.
"""

DIAMETER_SIGNS = "Ø⌀∅øФфφΦϕ⊘\ue712"
"""All that is typed for a diameter sign. The last is its code in the GOST fonts."""

NUMBER = r"(?:[0-9]{1,6}(?:[.,][0-9]{1,9})?|[.,][0-9]{1,9})(?![0-9])"
"""The pattern of an unsigned number, with a decimal point or comma: 25, 25,4 or .984."""

UNIT = r'(?: ?(?:mm\b|MM\b|мм|in\b|IN\b|"|″))?'
"""The pattern of the unit that may follow a size."""

Span = tuple[int, int]
"""Where something starts and ends in a text, counted in letters."""

_LOOK_ALIKES = str.maketrans("−–—‐‑＋НКкМРрЕе×хХ\xa0\t", "-----+HKkMPpEexxX  ")
_LOOK_ALIKES |= {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # the full-width forms of Chinese keyboards
_LOOK_ALIKES[ord("\u3000")] = ord(" ")

# These look alike only in a class: the italics of Russian lettering, and a ring's L0 or l0 typed with other letters.
_ITALIC_CLASS = re.compile(r"(?:(?<=[0-9/])|(?<=[0-9] ))[тпд](?=[4-9](?![0-9]))")
_ITALICS = {"т": "m", "п": "n", "д": "g"}
_RING_BORE = re.compile(rf"L[OО](?= ?[/{STACK_OVER}])")
_RING_OUTSIDE = re.compile(rf"(?<=[0-9][/{STACK_OVER}])[lI][0OО](?!\w)")


def with_plain_letters(text: str) -> str:
    """Return the text with dashes, Cyrillic letters and the like replaced by the ASCII letters that they look like.

    One letter stands for one, so a span in the result is also a span in the original.
    """
    text = _ITALIC_CLASS.sub(lambda letter: _ITALICS[letter[0]], text.translate(_LOOK_ALIKES))
    return _RING_OUTSIDE.sub("l0", _RING_BORE.sub("L0", text))


def number_value(number: str) -> float:
    """Return the value of a number as it is written. ± counts as plus.

    >>> number_value("- 0,013")
    -0.013
    """
    return float(number.replace(",", ".").replace(" ", "").replace("±", ""))


def decimal_places(number: str) -> int:
    """Return how many decimals a number is written with."""
    return len(number.replace(",", ".").partition(".")[2])
