"""Remembers calculated fits, so that a design which is evaluated again calculates only the bearings that changed."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from bfit_cad.fits.calculate import calculate
from bfit_cad.fits.inputs.duty import parse_duty
from bfit_cad.fits.result import Fit
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition, FittedPosition
from bfit_cad.workflows.evaluation.purpose import Purpose
from bfit_cad.workflows.evaluation.tolerances.existing_tolerances import apply_existing_tolerances

_MOST_TRIALS = 500  # our own figure: more than a machine has different duties, and some 30 MB


class FitMemory:
    """The trial fits of listed bearings, and the last fit of each bearing position."""

    def __init__(self) -> None:
        # `typed` tells a load of 12 from one typed as 12.000, which is equal to it but gets a warning.
        self._trial: Callable[..., Fit] = lru_cache(_MOST_TRIALS, typed=True)(_trial_fit)
        self._by_name: dict[str, tuple[object, FittedPosition]] = {}

    def trial(self, designation: str | None, duty: Mapping[str, Any], tables: Tables) -> Fit:
        """Return the fit of a bearing under the stated duty, with nothing known of its seats."""
        return self._trial(designation, tables, **duty)

    def fitted(self, position: BearingPosition, purpose: Purpose, tables: Tables) -> FittedPosition:
        """Return the position with its fit, as `apply_existing_tolerances` gives it."""
        value_types = [type(value) for value in position.duty.values()]
        basis = (vars(position) | {"entry_index": None}, value_types, purpose, tables)
        earlier_basis, fitted = self._by_name.get(position.name, (None, None))
        if fitted is None or earlier_basis != basis:
            fitted = apply_existing_tolerances(position, purpose, tables)
            self._by_name[position.name] = (basis, fitted)
        # Later stages know a modelled bearing by its identity, which an equal record does not share.
        return replace(fitted, entry=position.entry, entry_index=position.entry_index, placed=position.placed)


def _trial_fit(designation: str | None, tables: Tables, /, **duty: object) -> Fit:
    return calculate(designation, parse_duty(duty), tables)
