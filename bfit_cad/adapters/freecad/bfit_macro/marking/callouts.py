"""A callout as bfit wrote it, and the properties that make a TechDraw dimension show it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import FreeCAD

FLAG = "CHECK FIT"
"""Shown on a label or a dimension whose fit no longer holds."""

# FreeCAD's unit systems, by their numbers in its preferences.
_MILLIMETRE_SCHEMAS = (0, 6, 8)
_INCH_SCHEMAS = (2, 3, 5, 7)

_LIVE_SIZE = "⌀%.4w"  # TechDraw fills in the measured size, to four decimals without trailing zeros

_SIZE_PLACEHOLDER = re.compile(r"%[+-]?\d*\.?\d*[aefgrw]", re.IGNORECASE)
_TYPED_NUMBER = re.compile(r"\d*[.,]?\d+")
_DIAMETER_SIGNS = "⌀Øø∅"
_DEVIATION = r"(?:[-+−±]\s?\d*[.,]?\d+|0(?:[.,]0+)?(?![\d.,]))"
# What may follow the size: a class or a fit (H7, H7/k6), one or two deviations with their unit, and our flag.
_TOLERANCE = re.compile(
    r"\s*(?:(?:[A-Z]{1,2}|[a-z]{1,2})\d{1,2}\b(?:\s*/\s*[a-z]{1,2}\d{1,2}\b)?)?"
    rf"(?:\s*\(?{_DEVIATION}(?:\s*/?\s*{_DEVIATION})?\)?(?: mm\b| in\b)?)?"
    rf"(?:\s*{FLAG})?"
)


class CalloutPieces(NamedTuple):
    """The text of a callout, whole and in pieces. A symmetric tolerance has `upper` alone.

    Documents store these fields by name.
    """

    text: str
    size: str
    iso_class: str
    upper: str
    lower: str
    inch: bool


def shows_inches() -> bool:
    """Whether FreeCAD is set to show lengths in inches or feet."""
    return FreeCAD.Units.getSchema() in _INCH_SCHEMAS


def with_callout(format_spec: str, callout: CalloutPieces) -> dict[str, Any]:
    """Return the dimension's properties, in the order in which they must be set.

    Size and deviations are literal text. TechDraw converts numbers to the units of whoever opens the drawing, rounds
    them outward as readily as inward, and from 1.1 turns small ones into micrometres without saying so.
    Nor can its stacked deviations be used as text: on Redo it may copy the lower one over the upper.
    """
    prefix, suffix = designers_words(format_spec, callout)
    unit = ""
    if callout.inch:
        unit = " in"
    elif FreeCAD.Units.getSchema() not in _MILLIMETRE_SCHEMAS:
        unit = " mm"
    return _untoleranced(f"{prefix}{callout.text.replace('Ø', '⌀')}{unit}{suffix}", fixed_text=True)


def with_flag(format_spec: str, callout: CalloutPieces) -> dict[str, Any]:
    """Return the properties of a dimension whose fit no longer holds: its true size, a warning and no tolerance."""
    prefix, suffix = designers_words(format_spec, callout)
    return _untoleranced(f"{prefix}{_LIVE_SIZE} {FLAG}{suffix}", fixed_text=False)


def states_tolerance(original: Mapping[str, Any], callout: CalloutPieces) -> bool:
    """Whether the designer had given the dimension a tolerance, in its properties or in its text."""
    if original["OverTolerance"] or original["UnderTolerance"] or original["ArbitraryTolerances"]:
        return True
    _, after_size = _split_at_size(original["FormatSpec"], callout)
    _, without_tolerance = designers_words(original["FormatSpec"], callout)
    return after_size.strip() != without_tolerance.strip()


def _untoleranced(text: str, *, fixed_text: bool) -> dict[str, Any]:
    """Return the properties of a dimension that shows this text and no deviations of TechDraw's."""
    return {
        "Arbitrary": fixed_text,
        "ArbitraryTolerances": False,
        "FormatSpec": text,
        "OverTolerance": 0.0,
        "UnderTolerance": 0.0,
    }


def _split_at_size(text: str, callout: CalloutPieces) -> tuple[str, str]:
    """Return a dimension's text before and after the size.

    In typed text the size is the number after a diameter sign, or else the one nearest the callout's.
    """

    def unlikeness(number: re.Match[str]) -> tuple[bool, float]:
        has_diameter_sign = text[: number.start()].rstrip().endswith(tuple(_DIAMETER_SIGNS))
        value = float(number[0].replace(",", "."))
        return not has_diameter_sign, abs(value - float(callout.size))

    size = _SIZE_PLACEHOLDER.search(text) or min(_TYPED_NUMBER.finditer(text), key=unlikeness, default=None)
    if size is None:
        return "", ""
    return text[: size.start()], text[size.end() :]


def designers_words(text: str, callout: CalloutPieces) -> tuple[str, str]:
    """Return what the designer wrote round the number, such as '2x' and 'THRU', without diameter sign or tolerance."""
    before, after = _split_at_size(text, callout)
    prefix = re.sub(rf"[{_DIAMETER_SIGNS}]\s*", "", before)
    suffix = _TOLERANCE.sub("", after, count=1).strip()
    if suffix and not suffix.startswith(")"):  # the bracket of a reference dimension needs no space
        suffix = f" {suffix}"
    return prefix, suffix
