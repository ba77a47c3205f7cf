"""The one place that turns a fit into callout text. Every output prints what this module returns."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Literal, NamedTuple

from pydantic import Field

from bfit_cad.errors import InputError
from bfit_cad.records import Record, Side
from bfit_cad.standards.iso286 import Limits, parse_class
from bfit_cad.text.phrases import Text
from bfit_cad.text.units import MM_PER_INCH

Style = Literal["class", "class-deviations", "deviations", "limits"]

_MM_PLACES = 3  # deviations are written to the micrometre, and further only where they have half ones
_INCH_PLACES = 4  # ten-thousandths, as on inch drawings
_FINEST_INCH_PLACES = 6
_KEPT_THIRDS = 2  # of a tolerance, when its limits are rounded inward to inches. Our own figure
_COARSE_LIMIT_MM = 0.1  # from here on a limit is a radius, not a form tolerance, and thousandths of an inch will do


class Notation(NamedTuple):
    """How a callout is written."""

    style: Style = "class-deviations"
    inch: bool = False
    decimal_sign: str = "."


class CalloutText(NamedTuple):
    """The pieces of a callout. `upper` stands over `lower`; a symmetric tolerance has `upper` alone.

    In the limits style `size` is empty, and `upper` and `lower` are the limits of size.
    """

    size: str
    iso_class: str
    upper: str
    lower: str

    @property
    def tolerance(self) -> str:
        """What follows the size, on one line: 'k5 (+0.011/+0.002)'."""
        numbers = "/".join(filter(None, (self.upper, self.lower)))
        if self.iso_class and numbers:
            return f"{self.iso_class} ({numbers})"
        return self.iso_class or numbers

    def as_json(self) -> dict[str, str]:
        """Return the whole text and its pieces, for a macro that must format nothing itself."""
        return {"text": str(self), **self._asdict()}

    def __str__(self) -> str:
        if not any(self):
            return ""
        return "Ø" + " ".join(filter(None, (self.size, self.tolerance)))


class _CalloutNumbers(NamedTuple):
    """A size and its deviations in the unit of the drawing, as exact decimals. `places` is that of the deviations."""

    size: Decimal
    size_text: str
    upper: Decimal
    lower: Decimal
    places: int


class Callout(Record):
    """A toleranced seat diameter.

    `class_` is an ISO 286 class, None for free limits and inch tapered seats, and empty where there is no seat.
    """

    side: Side
    size_mm: float
    class_: str | None = Field(alias="class")
    upper_um: float
    lower_um: float

    @classmethod
    def of(cls, limits: Limits) -> "Callout":
        """Return the callout of an ISO class, whose letter case gives the side."""
        return cls(side=parse_class(limits.class_).side, **limits.model_dump(exclude={"schema_"}))

    def text(self, notation: Notation = Notation()) -> CalloutText:  # noqa: B008 (a tuple)
        """Return the callout's text. Inch limits round inward, so no part within them is outside the metric ones.

        >>> str(Callout(side="shaft", size_mm=25, class_="h6", upper_um=0, lower_um=-13).text())
        'Ø25 h6 (0/-0.013)'
        """
        if self.class_ == "":
            return CalloutText("", "", "", "")
        numbers = self._in_inches() if notation.inch else self._in_millimetres()
        pieces = self._in_style(numbers, notation.style)
        return CalloutText(*(piece.replace(".", notation.decimal_sign) for piece in pieces))

    def _in_style(self, numbers: _CalloutNumbers, style: Style) -> CalloutText:
        """Return the pieces that the style shows. A seat with no class shows its deviations in any style."""
        size, size_text, upper, lower, places = numbers
        if style == "limits":
            places = max(places, _places(size))
            return CalloutText("", "", f"{size + upper:.{places}f}", f"{size + lower:.{places}f}")
        iso_class = self.class_ or ""
        if style == "class" and iso_class:
            return CalloutText(size_text, iso_class, "", "")
        if style == "deviations":
            iso_class = ""
        if upper == -lower:
            return CalloutText(size_text, iso_class, f"±{upper:.{places}f}", "")
        return CalloutText(size_text, iso_class, _signed(upper, places), _signed(lower, places))

    def _in_millimetres(self) -> _CalloutNumbers:
        size = Decimal(f"{self.size_mm:.4f}")
        upper = Decimal(f"{self.upper_um:.2f}") / 1000
        lower = Decimal(f"{self.lower_um:.2f}") / 1000
        places = max(_MM_PLACES, _places(upper), _places(lower))
        return _CalloutNumbers(size, f"{size.normalize():f}", upper, lower, places)

    def _in_inches(self) -> _CalloutNumbers:
        """Round the limits inward, with a further decimal where that would cost over a third of the tolerance."""
        metric = self._in_millimetres()
        inch_mm = Decimal(str(MM_PER_INCH))
        nominal = round(metric.size / inch_mm, _INCH_PLACES)
        for places in range(_INCH_PLACES, _FINEST_INCH_PLACES + 1):
            step = Decimal(1).scaleb(-places)
            largest = ((metric.size + metric.upper) / inch_mm).quantize(step, ROUND_FLOOR)
            smallest = ((metric.size + metric.lower) / inch_mm).quantize(step, ROUND_CEILING)
            kept_mm = (largest - smallest) * inch_mm
            if 3 * kept_mm >= _KEPT_THIRDS * (metric.upper - metric.lower):
                size_text = f"{nominal:.{_INCH_PLACES}f}"
                return _CalloutNumbers(nominal, size_text, largest - nominal, smallest - nominal, places)
        raise InputError(f"The tolerance of Ø{self.size_mm:g} is too fine to write in inches. Use millimetres.")


def _places(value: Decimal) -> int:
    """Return the number of decimals that the value needs."""
    return len(f"{value.normalize():f}".partition(".")[2])


def _signed(value: Decimal, places: int) -> str:
    """Write a deviation. Zero has no sign and no decimals."""
    if value == 0:
        return "0"
    return f"{value:+.{places}f}"


class StatedTolerance(Record):
    """A diameter's tolerance as someone wrote it in a model or on a drawing. None means not written."""

    size_mm: float
    class_: str | None = Field(default=None, alias="class")
    upper_um: float | None = None
    lower_um: float | None = None
    rounding_um: float = 0.0
    """How far the written numbers may be from the meant ones, given their decimals and unit."""
    side: Side | None = None
    """What the geometry says the feature is, never what the class letter says."""
    text: Text = ""
    ours: bool = False
    """Written by this package, so a new run may update it."""
    handle: str | None = None
    page: int | None = None
    faces: tuple[int, ...] = ()
    fit_pair: str | None = None
    """Both classes of an assembly's fit, such as H7/k6 or L0/k6. `class_` and the deviations are those of one part."""
    signs_missing: bool = False
    """A deviation other than zero has no sign, and was given the likeliest one."""

    @property
    def written_class(self) -> str | None:
        """The class, or the pair of classes, as the file has it."""
        return self.fit_pair or self.class_


def at_most(mm: float, notation: Notation) -> str:
    """Write an upper limit of form or radius in the notation's unit, rounded down.

    >>> at_most(0.0045, Notation()), at_most(0.0045, Notation(inch=True))
    ('0.0045', '0.00017')
    """
    if not notation.inch:
        value, places = mm, 4
    elif mm >= _COARSE_LIMIT_MM:
        value, places = mm / MM_PER_INCH, 3
    else:
        value, places = mm / MM_PER_INCH, 5
    last_digits = math.floor(value * 10**places + 1e-6)  # without the excess, 0.0045 would count as 0.004499...
    text = f"{last_digits / 10**places:.{places}f}".rstrip("0").rstrip(".")
    return text.replace(".", notation.decimal_sign)
