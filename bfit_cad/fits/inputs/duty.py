"""Every input of the calculator. Python keywords, flags, job keys and list columns all come from this one model."""

import re
from collections.abc import Mapping
from functools import cache
from numbers import Number, Real
from operator import attrgetter
from typing import Any, Literal, NamedTuple, get_args

from pydantic import ConfigDict, Field, ValidationError, ValidatorFunctionWrapHandler, field_validator

from bfit_cad.errors import InputError, did_you_mean
from bfit_cad.records import Record, Side
from bfit_cad.standards.bearings.bearing import ClearanceGroup
from bfit_cad.standards.bearings.bearing_types import Precision, shipped_types
from bfit_cad.text.cells import truth_value
from bfit_cad.text.gauge_readings import read_gauge_readings, readings_text
from bfit_cad.text.measures import MaybeThousands, typed_measure

Finish = Literal["fine_ground", "ground", "fine_turned", "turned"]
Sleeve = Literal["adapter", "withdrawal"]
LoadClass = Literal["light", "normal", "heavy"]
RotatingLoad = Literal["inner", "outer", "indeterminate"]
RingName = Literal["inner", "outer"]

READING_KEYS = ("shaft_measured_mm", "housing_measured_mm", "bore_measured_mm", "outside_measured_mm")
"""The inputs that take one or several readings."""


# The bounds of the inputs are our own. They take in every rolling bearing, and catch a value in the wrong unit.
def _size(description: str) -> Any:
    return Field(None, ge=0.1, le=10_000, description=description)


def _force(description: str, minimum: float = 0) -> Any:
    return Field(None, ge=minimum, le=1e9, description=description)


def _temperature(description: str) -> Any:
    return Field(None, ge=-200, le=350, description=description)


def _readings(description: str) -> Any:
    return Field(None, description=description, json_schema_extra=_allow_numbers)


def _allow_numbers(schema: dict[str, Any]) -> None:
    """A duty holds its readings as text, but a job file may give them as a number, a list or a table."""
    one = [{"type": "number"}, {"type": "string"}]
    several = [{"type": "array", "items": {"anyOf": one}}, {"type": "object", "additionalProperties": {"anyOf": one}}]
    schema["anyOf"] = [*one, *several, {"type": "null"}]


def _list_shipped_types(schema: dict[str, Any]) -> None:
    """Name the shipped types in the JSON schema. They are examples and no enum, since a company can add its own."""
    schema["examples"] = list(shipped_types())


class Duty(Record):
    """A bearing's duty and surroundings. None means not given: a default stands in and is listed as an assumption."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    # The bearing
    bore_mm: float | None = _size("Bore d of a bearing given by its dimensions")
    outside_mm: float | None = _size("Outside diameter D of a bearing given by its dimensions")
    width_mm: float | None = _size("Width B of a bearing given by its dimensions")
    bearing_type: str | None = Field(
        None, description="Type of a bearing given by its dimensions", json_schema_extra=_list_shipped_types
    )
    precision: Precision | None = Field(None, description="Precision class of the bearing")
    clearance: ClearanceGroup | None = Field(None, description="Internal clearance group")
    ordered_clearance: ClearanceGroup | None = Field(
        None, description="Clearance group to order in place of the one that the designation states"
    )
    clearance_min_um: float | None = Field(
        None, ge=0, le=5000, description="Minimum radial clearance of the new bearing"
    )
    clearance_max_um: float | None = Field(
        None, gt=0, le=5000, description="Maximum radial clearance of the new bearing"
    )
    dynamic_rating_n: float | None = _force("Basic dynamic load rating C", minimum=1)
    static_rating_n: float | None = _force("Basic static load rating C0", minimum=1)
    inner_ring_diameter_mm: float | None = _size("Mean outside diameter of the inner ring, if known")
    outer_ring_diameter_mm: float | None = _size("Mean inside diameter of the outer ring, if known")
    hoop_stress_limit_mpa: float | None = Field(None, ge=1, le=2000, description="Hoop stress that the maker allows")

    # Load and speed
    radial_load_n: float | None = _force("Radial load")
    axial_load_n: float | None = _force("Axial load")
    equivalent_load_n: float | None = _force("Equivalent dynamic load P, in place of the estimate from the two loads")
    load_class: LoadClass | None = Field(None, description="Load class of the fit table, in place of that from P/C")
    rotating_load: RotatingLoad | None = Field(None, description="The ring that has the rotating load")
    turning_ring: RingName | None = Field(None, description="The ring that turns")
    load_turns: bool | None = Field(None, description="The load turns with the turning ring, as an unbalance does")
    shock: bool | None = Field(None, description="Shock loads or heavy vibration")
    speed_rpm: float | None = Field(None, ge=0, le=1e6, description="Speed of the turning ring")
    high_speed: bool | None = Field(None, description="High speed for an inch tapered roller bearing: a tighter cone")

    # Arrangement and use
    position: Literal["locating", "floating"] | None = Field(None, description="Whether the bearing locates the shaft")
    adjusted_ring: RingName | None = Field(
        None, description="The ring that is moved to set a tapered roller or angular contact bearing"
    )
    high_accuracy: bool | None = Field(None, description="High running accuracy: take the table's precise classes")
    quiet: bool | None = Field(None, description="Quiet running is required")
    motor: bool | None = Field(None, description="An electric motor bearing; CM clearance implies it")
    frequent_dismounting: bool | None = Field(None, description="The bearing is taken off often")
    transmission_shaft: bool | None = Field(None, description="Line shafting, where the tables allow h10 and H8")
    sleeve: Sleeve | None = Field(None, description="Sleeve under a tapered-bore bearing")
    sleeve_bore_mm: float | None = _size("Bore of the sleeve, which is the diameter of the shaft")

    # Temperature
    temperature_min_c: float | None = _temperature("Lowest temperature of the bearing and its seats")
    temperature_max_c: float | None = _temperature("Highest temperature of the bearing and its seats")
    temperature_rise_c: float | None = Field(
        None, ge=0, le=350, description="How much warmer the bearing runs than its surroundings"
    )
    ring_difference_c: float | None = Field(
        None, ge=-200, le=200, description="How much warmer the inner ring runs than the outer ring"
    )
    hot_shaft: bool | None = Field(None, description="Heat reaches the bearing through the shaft")

    # The seats
    shaft_material: str | None = Field(None, description="Material of the shaft")
    shaft_bore_mm: float | None = Field(None, ge=0, description="Bore of a hollow shaft; 0 for a solid one")
    shaft_finish: Finish | None = Field(None, description="Finish of the shaft seat")
    shaft_seat_width_mm: float | None = _size("Width over which the shaft supports the inner ring")
    housing_material: str | None = Field(None, description="Material of the housing")
    housing_outside_mm: float | None = Field(
        None, gt=0, le=100_000, description="Outside diameter of the housing at the seat"
    )
    housing_finish: Finish | None = Field(None, description="Finish of the housing seat")
    housing_seat_width_mm: float | None = _size("Width over which the housing supports the outer ring")
    thin_housing: bool | None = Field(None, description="The housing has a thin wall")
    split_housing: bool | None = Field(None, description="The housing is split through the bore")

    # What holds a ring besides its fit
    shaft_compound: str | None = Field(None, description="Retaining compound under the inner ring, such as Loctite 603")
    housing_compound: str | None = Field(None, description="Retaining compound round the outer ring")
    compound_shear_mpa: float | None = Field(None, gt=0, le=100, description="Its shear strength on your materials")
    compound_gap_mm: float | None = Field(None, gt=0, le=5, description="The widest gap that it fills, on the diameter")
    compound_temperature_c: float | None = Field(None, gt=20, le=350, description="Its highest service temperature")
    shaft_clamp_n: float | None = _force("Axial force with which the inner ring is clamped")
    housing_clamp_n: float | None = _force("Axial force with which the outer ring is clamped")
    ring_torque_nm: float | None = Field(
        None, ge=0, le=1e9, description="Torque on a bonded or clamped ring, in place of the bearing's friction"
    )
    liner_outside_mm: float | None = _size("Outside diameter of a liner between the outer ring and the housing")
    liner_material: str | None = Field(None, description="Material of the liner, if not steel")
    liner_fit: str | None = Field(None, description="Fit of the liner in the housing, such as H7/s6")
    liner_interference_um: float | None = Field(
        None, ge=-5000, le=5000, description="Measured interference of the liner, in place of its fit"
    )

    # Parts that exist
    shaft_measured_mm: str | None = _readings("Readings of the shaft seat: 25.004, or several: '25.004; 25.006'")
    housing_measured_mm: str | None = _readings("Readings of the housing seat, or with places: 'A1=52.01; B1=52.02'")
    bore_measured_mm: str | None = _readings("Readings of the bearing's bore")
    outside_measured_mm: str | None = _readings("Readings of the bearing's outside diameter")

    # How the classes are chosen and judged
    rules: str | None = Field(None, description="Rule set: ntn, koyo, ks, skf or one of your own")
    shaft_class: str | None = Field(None, description="Your own shaft class, such as k6, or limits in µm: +5/+30")
    housing_class: str | None = Field(None, description="Your own housing class, such as H7, or limits in µm: 0/+30")
    finest_grade: int | None = Field(None, ge=1, le=11, description="Finest IT grade that your shop holds, such as 7")
    worst_case: bool | None = Field(None, description="Fail any check that is missed at the tolerance extremes")

    @field_validator("radial_load_n", "axial_load_n", "equivalent_load_n", "speed_rpm", mode="wrap")
    @classmethod
    def _keep_doubt(cls, value: object, check: ValidatorFunctionWrapHandler) -> object:
        """Let a value typed as 12.000 stay marked as such. Pydantic would make a plain float of it."""
        checked = check(value)
        return value if isinstance(value, MaybeThousands) else checked


class SeatDuty(NamedTuple):
    """The inputs that both seats have, for one of them. None means not given."""

    class_: str | None
    material: str | None
    finish: Finish | None
    seat_width_mm: float | None
    ring_diameter_mm: float | None
    compound: str | None
    clamp_n: float | None
    measured: str | None
    ring_measured: str | None


# The keys of each seat, in the order of the fields of `SeatDuty`.
_VALUES_OF_SEAT = {
    "shaft": attrgetter(
        "shaft_class",
        "shaft_material",
        "shaft_finish",
        "shaft_seat_width_mm",
        "inner_ring_diameter_mm",
        "shaft_compound",
        "shaft_clamp_n",
        "shaft_measured_mm",
        "bore_measured_mm",
    ),
    "housing": attrgetter(
        "housing_class",
        "housing_material",
        "housing_finish",
        "housing_seat_width_mm",
        "outer_ring_diameter_mm",
        "housing_compound",
        "housing_clamp_n",
        "housing_measured_mm",
        "outside_measured_mm",
    ),
}


def seat_duty(duty: Duty, side: Side) -> SeatDuty:
    """Return what the duty says of the shaft seat or of the housing seat."""
    return SeatDuty._make(_VALUES_OF_SEAT[side](duty))


def with_seat_class(duty: Duty, side: Side, class_: str) -> Duty:
    """Return the duty with that class, or those limits, specified for one seat."""
    key = "shaft_class" if side == "shaft" else "housing_class"
    return duty.model_copy(update={key: class_})


def input_choices(key: str) -> tuple[str, ...]:
    """Return the choices that help lists for an input, or nothing for a number, a switch or free text.

    >>> input_choices("sleeve"), input_choices("bearing_type")[0], input_choices("shock")
    (('adapter', 'withdrawal'), 'deep_groove_ball', ())
    """
    if key == "bearing_type":
        return tuple(shipped_types())
    return get_args(_types_by_key()[key])


_KEYS_OF_SYMBOLS = {"d_mm": "bore_mm", "D_mm": "outside_mm", "B_mm": "width_mm", "b_mm": "width_mm"}
_SYNONYMS = {
    "precision": {"p0": "Normal", "pn": "Normal", "p6": "6", "p6x": "6X", "p5": "5", "p4": "4", "p2": "2"},
    "clearance": {"normal": "CN", "c0": "CN"},
    "ordered_clearance": {"normal": "CN", "c0": "CN"},
    "position": {"fixed": "locating", "free": "floating", "non_locating": "floating"},
}
_WORDS_OF_BOUNDS = {"ge": "at least", "gt": "above", "le": "at most"}
_IT_BEFORE_GRADE = re.compile(r"^\s*IT\s*(?=\d)", re.IGNORECASE)


def parse_duty(values: Mapping[str, object], place: str = "") -> Duty:
    """Return the duty that a person typed. `place` says where, and opens any message.

    >>> duty = parse_duty({"Radial_Load_N": "1200", "shock": "yes", "clearance": "c3", "D_mm": 52})
    >>> duty.radial_load_n, duty.shock, duty.clearance, duty.outside_mm
    (1200.0, True, 'C3', 52.0)
    """
    try:
        return _validated(_clean_values(values))
    except InputError as error:
        if not place:
            raise
        raise InputError(f"{place}: {error}") from None


def parse_number(key: str, value: object, name: str = "") -> float:
    """Return the number that a program passed or a person typed for `key`, in the unit that ends the key.

    Text may carry a unit of its own. `name` is what a message calls the input, if not by its key.
    """
    if isinstance(value, bool) or not isinstance(value, str | Number):
        raise InputError(f"{name or key} is {value!r}; it must be a finite number, with or without its unit.")
    if not isinstance(value, Real):
        return typed_measure(key, str(value), name)
    if isinstance(value, MaybeThousands):
        return value
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{key} is too large; it must be a finite number.") from None


def fold(text: str) -> str:
    """Return a typed key or choice in lower case, with underscores for spaces and hyphens."""
    return re.sub(r"[\s-]+", "_", text.strip().lower())


def _clean_values(values: Mapping[str, object]) -> dict[str, object]:
    """Return the keys in our spelling and the values in their types. A blank value counts as not given."""
    clean: dict[str, object] = {}
    for typed_key, value in values.items():
        key = _clean_key(str(typed_key))
        if value is None or (isinstance(value, str) and not value.strip()):
            continue
        if key in clean:
            raise InputError(f"{key} is given twice.")
        clean[key] = _clean_value(key, value)
    return clean


def _clean_key(typed: str) -> str:
    known = _types_by_key()
    if typed in known:
        return typed
    key = _KEYS_OF_SYMBOLS.get(typed.strip()) or fold(typed)
    if key == "d_mm":  # only its letter case tells the bore from the outside diameter
        raise InputError(f"'{typed}' could be d_mm or D_mm. Write bore_mm or outside_mm.")
    if key not in known:
        raise InputError(f"'{typed}' is not a known input.{did_you_mean(key, known)}")
    return key


def _clean_value(key: str, value: object) -> object:
    wanted_type = _types_by_key()[key]
    if key in READING_KEYS:
        return readings_text(read_gauge_readings(key, value))
    if key in ("shaft_compound", "housing_compound") and type(value) in (int, float):
        return _as_word(value)  # a product that is known by its number
    if key == "finest_grade" and isinstance(value, str):
        return parse_number(key, _IT_BEFORE_GRADE.sub("", value))
    if wanted_type in (float, int):
        return parse_number(key, value)
    if key == "bearing_type":
        return _as_word(value)  # only the tables know all types, so the name is checked with the bearing
    if wanted_type is str:
        if not isinstance(value, str):
            raise InputError(f"{key} is {value!r}; it must be text.")
        return value.strip()
    if wanted_type is bool:
        answer = truth_value(_as_word(value))
        if answer is None:
            raise InputError(f"{key} is {value!r}; it must be yes or no.")
        return answer
    return _choice(key, value)


def _choice(key: str, value: object) -> str:
    """Return the choice that was meant, whatever its letter case, or by one of its synonyms."""
    word, choices = _as_word(value), input_choices(key)
    by_word = {choice.lower(): choice for choice in choices} | _SYNONYMS.get(key, {})
    if word not in by_word:
        raise InputError(f"{key} is {value!r}; it must be one of {', '.join(choices)}.{did_you_mean(word, choices)}")
    return by_word[word]


def _as_word(value: object) -> str:
    """Return a value as folded text. A spreadsheet stores precision class 5 as 5.0, which becomes "5"."""
    if isinstance(value, float):
        return fold(f"{value:g}")
    return fold(str(value))


@cache
def _types_by_key() -> dict[str, Any]:
    """Return the type of each input, without its None."""
    return {key: get_args(field.annotation)[0] for key, field in Duty.model_fields.items()}


def _validated(values: dict[str, object]) -> Duty:
    """Return the duty. The values have their types by now, so all that can still be wrong is a number."""
    try:
        return Duty.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        wanted = _wanted_number(first["type"], first.get("ctx", {}))
        raise InputError(f"{first['loc'][0]} is {first['input']:g}; it must be {wanted}.") from None


def _wanted_number(error_type: str, bounds: Mapping[str, Any]) -> str:
    """Return what a number has to be, from the type and the context of pydantic's error."""
    for name, words in _WORDS_OF_BOUNDS.items():
        if name in bounds:
            return f"{words} {bounds[name]:g}"
    if error_type == "finite_number":
        return "a finite number"
    return "a whole number"
