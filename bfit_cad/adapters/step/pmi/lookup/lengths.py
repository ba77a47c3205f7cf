"""The lengths and length units that a STEP file states, in millimetres."""

import math
from typing import NamedTuple

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.part21.syntax import Typed
from bfit_cad.text.units import MM_PER_INCH

_MM_PER_PREFIXED_METRE = {None: 1e3, "KILO": 1e6, "DECI": 1e2, "CENTI": 10.0, "MILLI": 1.0, "MICRO": 1e-3, "NANO": 1e-6}
_MAX_UNIT_CHAIN = 8
"""A unit may be defined by another, as a foot by inches. A longer chain than this is taken to be a circle."""
_UNIT_ROUNDING = 1e-6
"""The relative error allowed in a conversion factor, which some writers hold in single precision."""


class StatedLength(NamedTuple):
    """A length, and the length of the unit in which the file states it."""

    mm: float
    unit_mm: float


def unit_mm(step: StepFile, unit: object) -> float | None:
    """Return the length of a unit, or None if it is not a length."""
    factor = 1.0
    for _ in range(_MAX_UNIT_CHAIN):
        entity = step[unit]
        if "SI_UNIT" in entity.parts:
            prefix, name = entity.arg(-2, "SI_UNIT"), entity.arg(-1, "SI_UNIT")
            if name != "METRE" or prefix not in _MM_PER_PREFIXED_METRE:
                return None
            return factor * _MM_PER_PREFIXED_METRE[prefix]
        conversion, unit = _value_and_unit(step[entity.arg(-1, "CONVERSION_BASED_UNIT")])
        if not conversion:
            return None
        factor *= conversion
    return None


def is_inch(unit_length_mm: float) -> bool:
    """Whether a unit of that length is the inch. Files give it many names."""
    return math.isclose(unit_length_mm, MM_PER_INCH, rel_tol=_UNIT_ROUNDING)


def stated_length(step: StepFile, measure: StepEntity) -> StatedLength | None:
    """Return the length that a MEASURE_WITH_UNIT states; None for any other entity or quantity."""
    value, unit = _value_and_unit(measure)
    scale = unit_mm(step, unit)
    if value is None or not scale:
        return None
    return StatedLength(value * scale, scale)


def _value_and_unit(measure: StepEntity) -> tuple[float | None, object]:
    """Return a measure's number, if it is a finite one, and the reference to its unit."""
    value, unit = measure.arg(-2, "MEASURE_WITH_UNIT"), measure.arg(-1, "MEASURE_WITH_UNIT")
    if isinstance(value, Typed) and value.args:  # LENGTH_MEASURE(25.), which some writers give as a bare 25.
        value = value.args[0]
    if type(value) in (int, float) and math.isfinite(value):  # not isinstance: a reference is an int too
        return float(value), unit
    return None, unit
