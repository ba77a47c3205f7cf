"""Which dimensions of a DXF file show what they measure (`<>`), and which keep a fixed text."""

import re
from typing import NamedTuple

from bfit_cad.adapters.dxf.file.text import DIAMETER_CODE, callout_text, escape_mtext, tolerance_text
from bfit_cad.fits.callouts.callout import CalloutText

_MEASUREMENT = "<>"
_NUMBER = re.compile(r"\d+(?:[.,](\d+))?")
_FEWEST_NOMINAL_PLACES = 3  # a seat is at its nominal size if it is so to the micrometre


class MeasuredText(NamedTuple):
    """A dimension's text with `<>` for its number, and the decimals that its picture shows."""

    text: str
    places: int


def fixed_text(text: CalloutText | str) -> str:
    """Return a dimension's whole text as DXF markup."""
    if isinstance(text, str):
        return escape_mtext(text)
    return callout_text(text)


def measured_text(text: CalloutText | str, measurement: float) -> MeasuredText | None:
    """Return the text that measures, or None if the measurement is not the number that it must show.

    That is so for a seat that is modelled off its nominal size, for limits of size, and across a break.

    >>> measured_text("(12.35)", 12.3456), measured_text("(1218)", 130.0)
    (MeasuredText(text='(<>)', places=2), None)
    """
    number = _NUMBER.search(text if isinstance(text, str) else text.size)
    if number is None:
        return None
    places = len(number[1] or "")
    shown = float(number[0].replace(",", "."))
    if isinstance(text, str):
        compared_places = max(places, 2)
        markup = escape_mtext(text[: number.start()]) + _MEASUREMENT + escape_mtext(text[number.end() :])
    else:
        compared_places = max(places, _FEWEST_NOMINAL_PLACES)
        markup = DIAMETER_CODE + _MEASUREMENT + tolerance_text(text)
    if round(measurement, compared_places) != shown:
        return None
    return MeasuredText(markup, places)
