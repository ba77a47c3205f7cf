"""ISO 286 limits of size and fits, for every letter and grade from 0 to 3150 mm."""

import re
from bisect import bisect_left
from functools import lru_cache
from typing import Literal, NamedTuple

from pydantic import Field

from bfit_cad.errors import InputError
from bfit_cad.records import Document, Side
from bfit_cad.standards.iso286_rules import GRADES as GRADES
from bfit_cad.standards.iso286_rules import LETTERS as LETTERS
from bfit_cad.standards.iso286_rules import SIZE_STEPS_MM as SIZE_STEPS_MM
from bfit_cad.standards.iso286_rules import Undefined, tidy_um, zones_by_step
from bfit_cad.standards.iso286_rules import Zone as Zone
from bfit_cad.text.cells import plain_code
from bfit_cad.text.measures import is_inch, split_unit, typed_measure

_CLASS = re.compile(r"([A-Za-z]{1,2}) ?([0-9]{1,2})")
_PAIR = re.compile(r"([A-Za-z]+ ?\d+) ?[/-]? ?([A-Za-z]+ ?\d+)")
_SIZE_NOISE_MM = 1e-9  # 30.000000000000004 from a change of unit is 30, and not in the range over 30
_INCH_ROUNDING_MM = 0.00127  # half a unit of the fourth decimal, to which catalogues give metric sizes in inches

FitKind = Literal["clearance", "transition", "interference"]


class Limits(Document):
    """The deviations of one tolerance class at one nominal size."""

    size_mm: float
    class_: str = Field(alias="class")
    upper_um: float
    lower_um: float


class Pair(Document):
    """A hole and a shaft of one nominal size. Interference is positive when tight."""

    size_mm: float
    class_: str = Field(alias="class")
    hole: Limits
    shaft: Limits
    kind: FitKind
    interference_min_um: float
    interference_max_um: float


class IsoClass(NamedTuple):
    """A tolerance class. Capitals mean a hole, so the case of the letters carries the sign of the deviations."""

    letters: str
    grade: str

    @property
    def side(self) -> Side:
        """The kind of seat that the class is for."""
        return "housing" if self.letters.isupper() else "shaft"

    def __str__(self) -> str:
        return self.letters + self.grade


def parse_class(text: str) -> IsoClass:
    """Return the class in `text`. 'Js7' is the hole class JS7, as older standards print it."""
    match = _CLASS.fullmatch(plain_code(text)) if isinstance(text, str) else None
    if not match:
        raise InputError(f"{text!r:.40} is not an ISO 286 class. Write a letter and a grade, such as k6 or H7.")
    letters, grade = match.groups()
    if letters.lower() not in LETTERS:
        raise InputError(f"'{text}': ISO 286 has no letter {letters}. Its letters are {', '.join(LETTERS)}.")
    if letters[0].islower() and not letters.islower():
        raise InputError(
            f"'{text}': write {letters.lower()}{grade} for a shaft or {letters.upper()}{grade} for a hole."
        )
    if grade not in GRADES:
        raise InputError(f"'{text}': ISO 286 has no grade {grade}. Its grades are 01, 0 and 1 to 18.")
    if letters[0].isupper():
        letters = letters.upper()
    return IsoClass(letters, grade)


def limits(size_mm: float | str, iso_class: str) -> Limits:
    """Return the deviations of a class at a nominal size over 0 and up to 3150 mm.

    >>> found = limits(25, "k5")
    >>> found.upper_um, found.lower_um
    (11.0, 2.0)
    """
    if isinstance(size_mm, str):
        size_mm = _typed_size_mm(size_mm)
    name, by_step = _zones(iso_class)
    zone = by_step[_step(size_mm)]
    if isinstance(zone, Undefined):
        raise InputError(f"ISO 286 does not define {name} at {size_mm:g} mm: {zone.reason}.")
    return Limits(size_mm=size_mm, class_=name, upper_um=zone[0], lower_um=zone[1])


def pair(size_mm: float | str, classes: str) -> Pair:
    """Return the fit of a hole class and a shaft class, written as 'H7/k6'.

    >>> pair(25, "H7/k6").kind
    'transition'
    """
    written = _PAIR.fullmatch(plain_code(classes))
    if not written:
        raise InputError(f"'{classes:.40}' is not a pair of ISO 286 classes. Write hole and shaft, such as H7/k6.")
    by_side = {parse_class(text).side: limits(size_mm, text) for text in written.groups()}
    if len(by_side) == 1:
        raise InputError(f"'{classes}': a pair is a hole class in capitals and a shaft class in lower case, as H7/k6.")
    hole, shaft = by_side["housing"], by_side["shaft"]
    minimum_um = tidy_um(shaft.lower_um - hole.upper_um)
    maximum_um = tidy_um(shaft.upper_um - hole.lower_um)
    return Pair(
        size_mm=hole.size_mm,
        class_=f"{hole.class_}/{shaft.class_}",
        hole=hole,
        shaft=shaft,
        kind=_kind_of_fit(minimum_um, maximum_um),
        interference_min_um=minimum_um,
        interference_max_um=maximum_um,
    )


@lru_cache(maxsize=4096)
def it_um(size_mm: float, grade: int | str) -> float:
    """Return the standard tolerance of a grade, 0 to 18 or '01'.

    >>> it_um(25, 7)
    21.0
    """
    return limits(size_mm, f"H{grade}").upper_um


def size_range_mm(size_mm: float, iso_class: str) -> tuple[float, float]:
    """Return the sizes, over and up to, around `size_mm` at which the class has the same deviations."""
    by_step = _zones(iso_class)[1]
    first = last = _step(size_mm)
    while first > 0 and by_step[first - 1] == by_step[last]:
        first -= 1
    while last + 1 < len(by_step) and by_step[last + 1] == by_step[first]:
        last += 1
    return SIZE_STEPS_MM[first], SIZE_STEPS_MM[last + 1]


def zone_um(size_mm: float, iso_class: str) -> Zone | None:
    """Return the upper and lower deviation, or None where the standard does not define the class."""
    zone = _zones(iso_class)[1][_step(size_mm)]
    if isinstance(zone, Undefined):
        return None
    return zone


def _kind_of_fit(interference_min_um: float, interference_max_um: float) -> FitKind:
    """Name a fit. One that just touches at one extreme, as H7/h6 does, is no transition fit."""
    if interference_max_um <= 0:
        return "clearance"
    if interference_min_um >= 0:
        return "interference"
    return "transition"


def _typed_size_mm(typed: str) -> float:
    """Return a size that may carry its unit. 0.7087 in is 18 mm rounded, and must not fall in the step over 18."""
    size_mm = typed_measure("size_mm", typed, "size")
    _, unit = split_unit(typed)
    if is_inch(unit):
        for step_end_mm in SIZE_STEPS_MM[1:]:
            if 0 < size_mm - step_end_mm <= _INCH_ROUNDING_MM:
                return float(step_end_mm)
    return size_mm


def _step(size_mm: float) -> int:
    """Return the index of the size step that holds this size. A step includes its upper end."""
    if not 0 < size_mm <= SIZE_STEPS_MM[-1]:
        raise InputError(f"ISO 286 covers sizes over 0 and up to {SIZE_STEPS_MM[-1]} mm, not {size_mm:g} mm.")
    return bisect_left(SIZE_STEPS_MM, size_mm - _SIZE_NOISE_MM, 1) - 1


@lru_cache(maxsize=2048)  # room for all 1120 classes, and for other spellings of some
def _zones(text: str) -> tuple[str, tuple[Zone | Undefined, ...]]:
    """Return a class's proper name and its zone at each size step."""
    iso_class = parse_class(text)
    return str(iso_class), zones_by_step(iso_class.letters, iso_class.grade)
