"""The inputs that bfit measures on a seat, as keys of its duty with their values as a designer would type them."""

from __future__ import annotations

from typing import Any

MEASURED_KEYS = {
    "shaft": ("shaft_bore_mm", "shaft_seat_width_mm"),
    "housing": ("housing_outside_mm", "housing_seat_width_mm", "split_housing"),
}


def inputs_of_seat(found_seat: Any, bearing_outside_mm: float) -> dict[str, str]:
    """Return the inputs that `bfit seats` measured on one of its seats."""
    side, wall_mm = found_seat["side"], found_seat["wall_mm"]
    values = {
        "shaft_bore_mm": found_seat["bore_mm"],
        "housing_outside_mm": wall_mm and round(bearing_outside_mm + 2 * wall_mm, 2),
        f"{side}_seat_width_mm": found_seat["supported_width_mm"] or found_seat["length_mm"],
        "split_housing": "yes" if found_seat["split"] else "no",
    }
    return _as_typed(values, side)


def inputs_of_fit(fit: Any, side: str, seat_length_mm: float) -> dict[str, str]:
    """Return the inputs that `bfit review` measured to make a fit, for a seat that `bfit seats` did not list."""
    values = {given["key"]: given["value"] for given in fit["inputs"] if not given["assumed"]}
    values[f"{side}_seat_width_mm"] = round(seat_length_mm, 3)
    return _as_typed(values, side)


def _as_typed(values: dict[str, Any], side: str) -> dict[str, str]:
    """Return as text those values that are known and concern that side."""
    typed = {}
    for key in MEASURED_KEYS[side]:
        value = values.get(key)
        if isinstance(value, str):
            typed[key] = value
        elif value is not None:
            typed[key] = f"{value:.10g}"
    return typed
