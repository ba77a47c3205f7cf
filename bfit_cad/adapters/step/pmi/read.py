"""The size tolerances that a STEP model already states."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import is_our_size
from bfit_cad.adapters.step.pmi.lookup.face_owners import owner_of
from bfit_cad.adapters.step.pmi.lookup.face_sides import side_of
from bfit_cad.adapters.step.pmi.lookup.lengths import StatedLength, is_inch, stated_length
from bfit_cad.adapters.step.pmi.lookup.navigation import members, users_of_kind, walk
from bfit_cad.adapters.step.pmi.lookup.shape_aspects import faces_of_aspect
from bfit_cad.fits.callouts.callout import Callout, StatedTolerance
from bfit_cad.records import Side
from bfit_cad.text.phrases import say
from bfit_cad.text.units import MM_PER_INCH

_Bound = Literal["lower", "upper"]
_Bounds = dict[_Bound, StatedLength]
"""Limits of size, or deviations. A dimension may state only one of the two."""

_SIZES = ("DIMENSIONAL_SIZE", "DIMENSIONAL_SIZE_WITH_DATUM_FEATURE")
_CYLINDER_DIAMETER = re.compile(r"(?!.*(spher|toroid|major|minor|pitch)).*diameter", re.IGNORECASE)
"""The name of a size that is the diameter of a cylinder, and not that of a ball, a torus or a thread."""
_CLASS = re.compile(r"(?P<letters>[a-z]{1,2})\s*(?:it)?\s*(?P<grade>\d{0,2})", re.IGNORECASE)
_BOUND_WORDS: dict[str, _Bound] = {"upper": "upper", "maximum": "upper", "lower": "lower", "minimum": "lower"}
"""The words by which writers name a limit, in the value's name or in a qualifier."""
_LIMIT_OF_SIZE_SHARE = 0.8
"""A "deviation" past this share of the nominal size is a limit of size in the wrong entity. Our own figure."""

# A file drops trailing zeros, so 0.01 may stand for 0.010. Numbers are taken to have at least this many decimals.
_FEWEST_MM_PLACES = 3
_FEWEST_INCH_PLACES = 4


def read_tolerances(step: StepFile) -> list[StatedTolerance]:
    """Return every diameter that has a class, deviations or limits."""
    return [stated for _, stated in toleranced_diameters(step)]


def toleranced_diameters(step: StepFile) -> Iterator[tuple[StepEntity, StatedTolerance]]:
    """Yield each toleranced diameter's entity, and what it states."""
    if not re.search(rb"DIMENSIONAL_SIZE|dimensional_size", step.flat):  # most models: spare them the index
        return
    for size in step.find(*_SIZES):
        if _CYLINDER_DIAMETER.match(str(size.arg(-1, "DIMENSIONAL_SIZE"))):
            stated = _stated_tolerance(step, size)
            if stated:
                yield size, stated


def _stated_tolerance(step: StepFile, size: StepEntity) -> StatedTolerance | None:
    """Return what a diameter states; None if it has no tolerance or no value."""
    faces = faces_of_aspect(step, size.arg(-2, "DIMENSIONAL_SIZE"))
    links = users_of_kind(step, size.number, "DIMENSIONAL_CHARACTERISTIC_REPRESENTATION")
    representations = [step[link.arg(1)] for link in links]
    stated_nominal, limits = _nominal_and_limits(step, representations)
    nominal_mm = _nominal_mm(step, stated_nominal, limits, faces)
    if not nominal_mm or nominal_mm < 0:
        return None
    iso_class, deviations = _class_and_deviations(step, size, nominal_mm, limits)
    if not iso_class and not deviations:
        return None

    # Rounding takes off the noise of converting units, and adding zero the sign of -0.0.
    deviations_um = {bound: round(deviation.mm * 1000, 4) + 0.0 for bound, deviation in deviations.items()}
    size_mm = round(nominal_mm, 7)
    side = _common_side(step, faces)
    return StatedTolerance(
        size_mm=size_mm,
        class_=iso_class,
        upper_um=deviations_um.get("upper"),
        lower_um=deviations_um.get("lower"),
        rounding_um=max(map(_rounding_um, deviations.values()), default=0),
        side=side,
        text=_as_text(size_mm, iso_class, deviations_um, side),
        ours=is_our_size(step, size),
        faces=faces,
    )


def _common_side(step: StepFile, faces: Sequence[int]) -> Side | None:
    """Return the side on which the faces agree, leaving out those that do not tell."""
    sides = {side_of(step, face) for face in faces} - {None}
    if len(sides) == 1:
        return sides.pop()
    return None


def _nominal_and_limits(step: StepFile, representations: Sequence[StepEntity]) -> tuple[StatedLength | None, _Bounds]:
    """Return the values in a size's representations. One that is not named as a limit is the nominal size."""

    def elements(item: StepEntity) -> list[StepEntity]:
        if item.type in ("VALUE_RANGE", "COMPOUND_REPRESENTATION_ITEM"):
            return members(step, item.arg(1))
        return []

    nominal = None
    limits: _Bounds = {}
    for representation in representations:
        for item in walk(members(step, representation.arg(1, "REPRESENTATION")), elements):
            length = stated_length(step, item)
            if length is None:
                continue
            bound = _bound_named(step, item)
            if bound:
                limits[bound] = length
            else:
                nominal = length
    return nominal, limits


def _bound_named(step: StepFile, value: StepEntity) -> _Bound | None:
    """Return the limit that a value's name or its qualifiers call it."""
    qualifiers = members(step, value.parts.get("QUALIFIED_REPRESENTATION_ITEM"))
    names = " ".join(str(named.arg(0, "REPRESENTATION_ITEM")) for named in (value, *qualifiers)).lower()
    for word, bound in _BOUND_WORDS.items():
        if word in names:
            return bound
    return None


def _nominal_mm(step: StepFile, stated: StatedLength | None, limits: _Bounds, faces: Sequence[int]) -> float | None:
    """Return the nominal size as stated, or else as modelled, or else the first limit."""
    nominal_mm = stated.mm if stated else _modelled_diameter_mm(step, faces)
    if not nominal_mm and limits:
        return next(iter(limits.values())).mm
    return nominal_mm


def _modelled_diameter_mm(step: StepFile, faces: Sequence[int]) -> float | None:
    """Return the diameter of the first face that is a plain cylinder."""
    for face in faces:
        surface = step[step[face].arg(-2, "FACE_SURFACE")]
        radius = surface.arg(2)
        if surface.type == "CYLINDRICAL_SURFACE" and type(radius) in (int, float):
            owner = owner_of(step, face)
            if owner:
                return float(2 * radius * owner.unit_mm)
    return None


def _class_and_deviations(
    step: StepFile, size: StepEntity, nominal_mm: float, limits: _Bounds
) -> tuple[str | None, _Bounds]:
    """Return a size's class, and its deviations: those that it states, or else those of its limits."""
    iso_class = None
    deviations = {bound: _from_nominal(limit, nominal_mm) for bound, limit in limits.items()}
    for link in users_of_kind(step, size.number, "PLUS_MINUS_TOLERANCE"):
        tolerance = step[link.arg(0)]
        if tolerance.type == "LIMITS_AND_FITS":
            iso_class = _iso_class(tolerance)
        else:
            deviations = _stated_deviations(step, tolerance, nominal_mm) or deviations
    return iso_class, deviations


def _from_nominal(limit: StatedLength, nominal_mm: float) -> StatedLength:
    """Return a limit of size as a deviation."""
    return StatedLength(limit.mm - nominal_mm, limit.unit_mm)


def _stated_deviations(step: StepFile, tolerance: StepEntity, nominal_mm: float) -> _Bounds:
    """Return the deviations in a TOLERANCE_VALUE, allowing for the ways in which writers misuse it."""
    lower = stated_length(step, step[tolerance.arg(0)])
    upper = stated_length(step, step[tolerance.arg(1)])
    if lower is None or upper is None:
        one_sided: dict[_Bound, StatedLength | None] = {"lower": lower, "upper": upper}
        return {bound: deviation for bound, deviation in one_sided.items() if deviation}
    lower, upper = sorted((lower, upper))  # some put the upper one first
    if lower.mm > _LIMIT_OF_SIZE_SHARE * nominal_mm:
        return {"lower": _from_nominal(lower, nominal_mm), "upper": _from_nominal(upper, nominal_mm)}
    if lower.mm == upper.mm:  # ± with both signs left out
        return {"lower": lower._replace(mm=-abs(lower.mm)), "upper": upper._replace(mm=abs(upper.mm))}
    return {"lower": lower, "upper": upper}


def _iso_class(fit: StepEntity) -> str | None:
    """Read 'k', 'shaft', '5', and the forms of other writers: 'K', 'shaft', 'IT5' or 'k5', '', ''.

    What is no class is returned as it is written, so that a finding can quote it.
    """
    form, zone, grade = (str(fit.arg(place) or "").strip() for place in range(3))
    if form.lower() in ("hole", "shaft"):  # the first two are exchanged
        form, zone = zone, form
    as_written = form + grade or None
    match = _CLASS.fullmatch(form)
    if not match:
        return as_written
    digits = match["grade"] or "".join(re.findall(r"\d", grade))
    if not digits:
        return as_written
    letters = match["letters"]
    if zone.lower() == "hole":
        letters = letters.upper()
    elif zone.lower() == "shaft":
        letters = letters.lower()
    return letters + digits


def _rounding_um(deviation: StatedLength) -> float:
    """Return how far a deviation may be from the value that it was rounded from."""
    if is_inch(deviation.unit_mm):
        # Inch limits are rounded inward, and so by up to a whole last place.
        places = max(_FEWEST_INCH_PLACES, _decimals(deviation.mm / MM_PER_INCH))
        return round(MM_PER_INCH * 1000 / 10.0**places, 4)
    places = max(_FEWEST_MM_PLACES, _decimals(deviation.mm))
    return round(0.5 * 1000 / 10.0**places, 4)


def _decimals(number: float) -> int:
    """Return how many decimals a number has, looking at no more than eight."""
    return len(f"{number:.8f}".rstrip("0").partition(".")[2])


def _as_text(size_mm: float, iso_class: str | None, deviations_um: dict[_Bound, float], side: Side | None) -> str:
    """Return the tolerance as a callout. A single limit is written as such: 'Ø25 max 25.01'."""
    callout = Callout(
        side=side or "shaft",
        size_mm=size_mm,
        class_=iso_class,
        upper_um=deviations_um.get("upper", 0),
        lower_um=deviations_um.get("lower", 0),
    )
    text = callout.text()
    if len(deviations_um) == 2:
        return str(text)
    size_and_class = str(text._replace(upper="", lower=""))
    if "upper" in deviations_um:
        return say("step.maximum_only", size=size_and_class, limit=size_mm + deviations_um["upper"] / 1000)
    if "lower" in deviations_um:
        return say("step.minimum_only", size=size_and_class, limit=size_mm + deviations_um["lower"] / 1000)
    return size_and_class
