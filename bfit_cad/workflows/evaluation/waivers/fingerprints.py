"""The fingerprint of a finding, which a waiver quotes.

Users keep fingerprints in their job files for ever, so what goes into one must never change. It holds no wording, no
name that this package makes up, and no file name or handle, which change when a design is saved again.
"""

import hashlib
import unicodedata

from bfit_cad.findings.finding import Finding
from bfit_cad.records import SIDES, Side
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition

_Ingredient = str | float | None

_FINGERPRINT_DIGITS = 8  # short enough to type, and two findings of a design will hardly ever share one
# The inputs whose change makes someone judge a waived finding again.
_DUTY_KEYS = (
    "radial_load_n",
    "axial_load_n",
    "equivalent_load_n",
    "shaft_material",
    "housing_material",
    "temperature_min_c",
    "temperature_max_c",
)


def fingerprint(finding: Finding, position: FittedPosition | None) -> str:
    """Return a digest of the values that the finding rests on. `position` is the bearing that it is about, if any."""
    ingredients: list[_Ingredient] = [
        finding.code,
        finding.verdict,
        finding.side,
        _significant(finding.value, finding.unit),
        _significant(finding.limit, finding.unit),
        *finding.basis,
    ]
    if position:
        ingredients += _identity(position)
        ingredients += _fit_and_duty(position, finding.side)
    text = "|".join(map(_as_text, ingredients))
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:_FINGERPRINT_DIGITS]


def _significant(number: float | None, unit: str | None) -> float | None:
    """Calculated values count to three figures, so that a waiver outlives a change in the last digits."""
    if number is None or unit == "mm":
        return number
    return float(f"{number:.3g}")


def _identity(position: FittedPosition) -> list[_Ingredient]:
    """A bearing is known by the name that the user gave it, or else by the places of its seats on their parts."""
    if position.entry.name:
        return [position.entry.name]
    coordinates_mm: list[_Ingredient] = []
    for side in SIDES:
        if side in position.seats:
            coordinates_mm += [round(mm, 1) for mm in position.seats[side].local_centre_mm]
    return coordinates_mm


def _fit_and_duty(position: FittedPosition, finding_side: Side | None) -> list[_Ingredient]:
    """Return the bearing's size, the limits of the seats that the finding concerns, and the main inputs."""
    fit = position.fit
    ingredients: list[_Ingredient] = [fit.bearing.d_mm, fit.bearing.D_mm, fit.bearing.B_mm]
    for side in SIDES:
        if finding_side in (side, None):
            ingredients += [fit.seat(side).upper_um, fit.seat(side).lower_um]
    used = {given.key: given.value for given in fit.inputs}
    ingredients += [used.get(key) or None for key in _DUTY_KEYS]  # a load of 0 is the same as none
    return ingredients


def _as_text(ingredient: _Ingredient) -> str:
    """Numbers count to three decimals, which is 1 µm of a length. Names count however their accents are encoded."""
    if ingredient is None:
        return ""
    if isinstance(ingredient, str):
        return unicodedata.normalize("NFC", ingredient)
    return f"{ingredient:z.3f}"
