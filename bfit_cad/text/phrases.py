"""Text for people, made from a pattern in templates/ and the values that fill it.

A `Phrase` is an ordinary string in English and metric units, so results and JSON need nothing special. It also
remembers its pattern and values, so that a sheet can print it again in a company's own words, or with inches.
Slicing it, or putting it in an f-string, gives a plain string that has forgotten them: build longer text with `say`,
`joined` and `listed` instead.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import GetPydanticSchema
from pydantic_core import core_schema

from bfit_cad.text.figures import sentence
from bfit_cad.text.patterns import Pattern, own_patterns, shipped_pattern
from bfit_cad.text.quantities import Quantity, Series
from bfit_cad.text.units import INCH_UNITS

Value = str | int | float | Quantity | Series
"""What can fill a placeholder. A plain string, such as a user's name for a part, is printed as it is."""


class Phrase(str):
    """A string that remembers the key of its pattern and its values. With no key, it is its values in a row."""

    __slots__ = ("key", "values")
    key: str | None
    values: Mapping[str, Value]


class Wording(NamedTuple):
    """How one sheet words its phrases: with a company's own patterns, and with inch values in brackets or not."""

    patterns: Mapping[str, Pattern] = {}
    inch: bool = False

    def text(self, value: Value) -> str:
        """Return a phrase or a quantity in this wording.

        >>> Wording(inch=True).text(listed([Quantity(1200, "N"), Quantity(40, "°C")]))
        '1200 N [270 lbf] and 40 °C [104 °F]'
        """
        if isinstance(value, str):
            if (self.inch or self.patterns) and isinstance(value, Phrase):
                return self.filled(value.key, value.values)
            return value
        if isinstance(value, Quantity):
            return self._with_unit((value,), "") if self.inch else _in_metric(value)
        if isinstance(value, Series):
            return self._with_unit(value.quantities, self._separator(value))
        if isinstance(value, float):
            return f"{value:zg}"
        return str(value)

    def filled(self, key: str | None, values: Mapping[str, Value]) -> str:
        """Return the pattern of that key with the values put in."""
        if key is None:
            return "".join(map(self.text, values.values()))
        parts = []
        pattern = self.patterns[key] if key in self.patterns else shipped_pattern(key)
        for fixed_text, name, option in pattern:
            parts.append(fixed_text)
            if option and name:
                parts.append(self._with_option(values[name], option))
            elif name:
                parts.append(self.text(values[name]))
        return "".join(parts)

    def _with_option(self, value: Value, option: str) -> str:
        """Return a value as the option behind its placeholder's colon asks; see `patterns.OPTIONS`."""
        if option == "capital":
            return sentence(self.text(value))
        if option == "implied" and self.inch:
            return self.text(value)
        if isinstance(value, Quantity):
            return value.metric_number()
        if isinstance(value, Series):
            return self._separator(value).join(quantity.metric_number() for quantity in value.quantities)
        return self.text(value)

    def _separator(self, series: Series) -> str:
        return series.separator or self.text(say("common.range_separator"))

    def _with_unit(self, quantities: Sequence[Quantity], separator: str) -> str:
        unit = quantities[0].unit
        metric = f"{separator.join(map(Quantity.metric_number, quantities))} {unit}".rstrip()
        if self.inch and unit in INCH_UNITS:
            return f"{metric} [{separator.join(map(Quantity.inch_number, quantities))} {INCH_UNITS[unit].symbol}]"
        return metric


ENGLISH = Wording()

Text = Annotated[
    str,
    GetPydanticSchema(
        lambda *_: core_schema.json_or_python_schema(
            json_schema=core_schema.str_schema(),
            python_schema=core_schema.is_instance_schema(
                str, serialization=core_schema.plain_serializer_function_ser_schema(str)
            ),
        )
    ),
]
"""The type of a record's field that may hold a `Phrase`. A field of type `str` would make a plain string of it."""


def load_wording(templates: Path | None, *, inch: bool = False) -> Wording:
    """Return the wording for a sheet. `templates` is the company's own folder, if it has one."""
    return Wording({} if templates is None else own_patterns(templates), inch)


def say(key: str, /, **values: Value) -> Phrase:
    """Return the pattern of that key with its placeholders filled.

    >>> say("common.list_end", others="creep", last="hoop stress")
    'creep and hoop stress'
    """
    if not values:
        return _fixed_phrase(key)
    return _phrase(key, values)


def joined(parts: Iterable[Value | None], separator: str = " ") -> Phrase:
    """Return the parts in a row, such as the sentences of a message. None and empty text are left out."""
    values: dict[str, Value] = {}
    for part in parts:
        if part is None or part == "":
            continue
        if values:
            values[str(len(values))] = separator
        values[str(len(values))] = part
    return _phrase(None, values)


def listed(items: Sequence[Value]) -> Phrase:
    """Return 'a, b and c'."""
    if len(items) < 2:
        return joined(items)
    return say("common.list_end", others=joined(items[:-1], ", "), last=items[-1])


def percent(share: float) -> Phrase:
    """Return a share of 0 to 1 in per cent, never rounded to none or to all.

    >>> percent(0.00001), percent(0.0017), percent(0.314), percent(1)
    ('under 0.01 %', '0.17 %', '31 %', 'over 99 %')
    """
    if share < 1e-4:
        return say("common.share_near_none")
    if share > 0.99:
        return say("common.share_near_all")
    return say("common.share", number=f"{100 * share:.2g}")


@cache
def _fixed_phrase(key: str) -> Phrase:
    """Return a phrase that has no placeholders. One fit says some eighty of them, so each is made once."""
    return _phrase(key, {})


def _phrase(key: str | None, values: Mapping[str, Any]) -> Phrase:
    phrase = Phrase(ENGLISH.filled(key, values))
    phrase.key, phrase.values = key, values
    return phrase


@lru_cache(maxsize=4096)  # one fit prints dozens of quantities, and the bearings of a list share most of them
def _in_metric(quantity: Quantity) -> str:
    return f"{quantity.metric_number()} {quantity.unit}".rstrip()
