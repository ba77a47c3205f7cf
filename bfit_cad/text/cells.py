"""Numbers, yes and no, and names as people and spreadsheets write them: the package's one reader of each."""

import math
import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from bfit_cad.errors import InputError

QUOTED_CHARACTERS = 40
"""How much of a faulty cell a message quotes: enough to find it, and short enough for one line."""

_DASHES = "‐‑‒–—―−"
_INVISIBLE = "\u200b\u200e\u200f\u00ad\ufeff"  # zero-width space, direction marks, soft hyphen, byte order mark
_TO_PLAIN = str.maketrans(dict.fromkeys(_DASHES, "-") | dict.fromkeys(_INVISIBLE, "") | {"’": "'", "⁄": "/"})
_CYRILLIC_TO_LATIN = str.maketrans("АВЕКМНРСТХаекрсух", "ABEKMHPCTXaekpcyx")

_YES = ("yes", "y", "true", "on", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero", "да", "истина")
_NO = ("no", "n", "false", "off", "0", "nein", "falsch", "non", "faux", "falso", "нет", "ложь")

# Nearly every cell is one of these two, which float() reads as it stands. A float holds 15 digits exactly.
_SIMPLE_WHOLE = re.compile(r"-?[0-9]{1,15}")
_SIMPLE_DECIMAL = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]+)?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,200 or 1.200
_GROUPED_DIGITS = re.compile(r"[ ']|[.,].*[.,]")
_LONGEST_TYPED_NUMBER = 50  # characters; far more than a float can tell apart


def _number_pattern(decimal: str, group: str) -> re.Pattern[str]:
    """Return the pattern of a number with that decimal sign, whose thousands may be marked by `group`."""
    in_threes = rf"[1-9]\d{{0,2}}(?:[ '{group}]\d{{3}})+"  # 1,200,000 or 1 200 000 or 1'200'000
    in_lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"  # 12,00,000, as in India
    mantissa = rf"(?:\d+|{in_threes}|{in_lakhs})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+-]?(?:{mantissa})(?:[eE][+-]?\d+)?", re.ASCII)


_NUMBER_BY_DECIMAL_SIGN = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def plain(text: str) -> str:
    """Undo what editors do to typed text: typographic dashes, full-width forms, odd and doubled spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_TO_PLAIN)
    return " ".join(text.split())


def plain_code(text: str) -> str:
    """Like `plain`, for a class or a designation, in which a Cyrillic letter stands for the Latin one of its shape."""
    return plain(text).translate(_CYRILLIC_TO_LATIN)


@lru_cache(maxsize=1024)  # each fit looks up its materials by name
def name_key(text: str) -> str:
    """Return what is left of a header or a name without its case, spaces and punctuation.

    >>> name_key("Bore (µm)")
    'boreum'
    """
    return re.sub(r"[\W_]+", "", plain(text).casefold().replace("μ", "u"))


def decimal_sign(cells: Collection[str], separator: str = "") -> str | None:
    """Return the decimal sign that a file's numbers prove, or None if they prove neither or both.

    Where commas are the `separator` and no number holds one, that proves the point.
    """
    if separator == "," and not any("," in cell for cell in cells):
        return "."
    proven = set()
    for cell in cells:
        if "." in cell or "," in cell:
            signs = _possible_signs(plain(cell))
            if len(signs) == 1:
                proven.add(signs[0])
    if len(proven) == 1:
        return proven.pop()
    return None


def number(text: str, sign: str | None) -> float:
    """Return the number in a cell. The file's decimal `sign` settles a value such as 1,200.

    >>> number("1 200,5", None), number("1,200", ","), number("1,200", ".")
    (1200.5, 1.2, 1200.0)
    """
    simple = _SIMPLE_DECIMAL if sign == "." else _SIMPLE_WHOLE
    if simple.fullmatch(text):
        return float(text)
    text = plain(text)
    signs = _possible_signs(text)
    if not signs:
        raise InputError(f"'{text[:QUOTED_CHARACTERS]}' is not a number.")
    spellings = both_spellings(text)
    if spellings is None:
        sign = signs[0]
    elif sign is None:
        either = " or ".join(spellings)
        raise InputError(f"'{text}' can mean {either}, and the rest of the file does not settle it. Write {either}.")
    value = _value(text, sign)
    if not math.isfinite(value):
        raise InputError(f"'{text[:QUOTED_CHARACTERS]}' is too large a number.")
    return value


def both_spellings(text: str) -> tuple[str, str] | None:
    """Return the two meanings of a number such as 1,200, each spelt so that it has only one. None for any other.

    >>> both_spellings("12,000"), both_spellings("1.234"), both_spellings("12.5")
    (('12000', '12'), ('1234', '1.2340'), None)
    """
    if not _THOUSANDS_OR_DECIMALS.fullmatch(text):
        return None
    whole, fraction = re.split("[.,]", text)
    as_decimal = f"{whole}.{fraction.rstrip('0')}".rstrip(".")
    if _THOUSANDS_OR_DECIMALS.fullmatch(as_decimal):
        as_decimal += "0"
    return whole + fraction, as_decimal


def typed_number(key: str, typed: str, unit: str = "") -> float:
    """Return a number that was typed on its own, as the value of a flag or of the job file's `key`.

    No other number shows the writer's habits, so a point is always the decimal sign and thousands cannot be marked.
    `unit` is what stood behind the number, for a message to repeat.

    >>> typed_number("width_mm", "15,5"), typed_number("width_mm", "1.200")
    (15.5, 1.2)
    """
    text = plain(typed)
    signs = _possible_signs(text)
    suffix = f" {unit}".rstrip()
    quoted = repr((typed + suffix)[:_LONGEST_TYPED_NUMBER])
    if not signs or len(text) > _LONGEST_TYPED_NUMBER:
        raise InputError(f"{key} is {quoted}; it must be a finite number, with or without its unit.")
    if _GROUPED_DIGITS.search(text):
        raise InputError(f"{key} is {quoted}; it must be a finite number with no thousands separator.")
    if "," not in text:
        return _value(text, ".")
    spellings = both_spellings(text)
    if spellings:
        as_thousands, as_decimal = spellings
        raise InputError(
            f"{key} is {quoted}, which is ambiguous. Write {as_thousands}{suffix} or {as_decimal}{suffix}."
        )
    return _value(text, ",")


def truth_value(text: str) -> bool | None:
    """Return True for a word that means yes, False for one that means no, and None for any other text.

    >>> truth_value("Ja"), truth_value("off"), truth_value("perhaps")
    (True, False, None)
    """
    word = plain(text).casefold()
    if word in _YES:
        return True
    if word in _NO:
        return False
    return None


def yes_or_no(text: str) -> bool:
    """Return the truth value in a cell, which must hold one."""
    answer = truth_value(text)
    if answer is None:
        raise InputError(f"'{text[:QUOTED_CHARACTERS]}' is neither yes nor no.")
    return answer


def _possible_signs(text: str) -> list[str]:
    """Return the decimal signs under which the text is a number: none, one or both."""
    return [sign for sign, pattern in _NUMBER_BY_DECIMAL_SIGN.items() if pattern.fullmatch(text)]


def _value(text: str, sign: str) -> float:
    """Return the value of a number that is known to be written with that decimal sign."""
    ungrouped = re.sub(rf"[^\deE+\-{sign}]", "", text)
    return float(ungrouped.replace(",", "."))
