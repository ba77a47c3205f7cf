"""Writes the job file from which bfit makes the exports."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from ..model.seats import SIDES
from .positions import DocumentPosition


def job_text(
    title: str, model: str, positions: Sequence[DocumentPosition], flagged: Sequence[DocumentPosition], *, inch: bool
) -> str:
    """Return the TOML. It pins every seat and states every input, so that the exports agree with the dialog.

    The `flagged` positions are only named, so that the check sheet does not pass them over in silence.
    """
    units = "inch" if inch else "metric"
    lines = ["schema = 1", *_toml_pairs({"title": title, "model": model, "units": units})]
    if flagged:
        lines += _toml_pairs({"flagged": [f"{position.label}: {position.doubt}" for position in flagged]})
    for position in positions:
        lines += ["", "[[bearing]]", *_toml_pairs(_bearing_table(position))]
    return "\n".join(lines) + "\n"


def _bearing_table(position: DocumentPosition) -> dict[str, Any]:
    table: dict[str, Any] = {**position.inputs(), "name": position.name, "designation": position.bearing}
    if position.tag:
        table["tag"] = position.tag
    if position.modelled:
        table["at_mm"] = position.modelled["centre_mm"]
    for side in SIDES:
        seat = position.seat(side)
        if seat:
            table[f"{side}_seat"] = {"diameter_mm": seat.cylinder.diameter_mm, "at_mm": list(seat.centre)}
        else:
            table[f"{side}_seat"] = False  # or bfit would look for one
    return table


def _toml_pairs(values: dict[str, Any]) -> list[str]:
    return [f"{_toml(key)} = {_toml(value)}" for key, value in values.items()]


def _toml(value: Any) -> str:
    """Return a value as TOML. Apart from tables that is its JSON, except that TOML allows no bare DEL character."""
    if isinstance(value, dict):
        return "{ " + ", ".join(_toml_pairs(value)) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
