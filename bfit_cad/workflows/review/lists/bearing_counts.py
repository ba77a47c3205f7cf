"""How many of which bearing a list or a model has."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from bfit_cad.errors import InputError
from bfit_cad.seats.result import PlacedBearing
from bfit_cad.standards.bearings.bearing import Bearing, size_name
from bfit_cad.standards.bearings.catalogue import find_bearing
from bfit_cad.standards.bearings.suffixes import SuffixRow, read_suffixes
from bfit_cad.standards.tables import Tables

_BASIC_NUMBER = re.compile(r"\d+")


@dataclass(frozen=True)
class CountedBearing:
    """The bearings of one designation. `bearing` is None if only their size is known, and `quantity` if not given."""

    name: str
    size_mm: tuple[float, float]
    """Bore and outside diameter."""
    bearing: Bearing | None
    quantity: float | None
    seals: SuffixRow | None = None
    """Tells seals from shields, where the designation does."""


@dataclass(frozen=True)
class BearingCount:
    """All the bearings of one file."""

    file: str
    bearings: tuple[CountedBearing, ...]
    describes_a_product: bool = False
    """Whether a list has quantities or other parts. One without may hold the bearings of a whole plant."""
    bare_rows: frozenset[str] = frozenset()
    """The names of a list's rows that give a designation and no duty or class."""


def count_listed(quantities: Iterable[tuple[Bearing, float | None]], tables: Tables) -> tuple[CountedBearing, ...]:
    """Add up the rows of a list, each a bearing and its quantity."""
    totals: dict[Bearing, float | None] = {}
    for bearing, quantity in quantities:
        so_far = totals.get(bearing, 0)
        totals[bearing] = None if quantity is None or so_far is None else so_far + quantity * bearing.set_count
    return tuple(_counted(bearing, total, tables) for bearing, total in totals.items())


def count_modelled(
    modelled: Iterable[tuple[PlacedBearing, Bearing | None]], tables: Tables
) -> tuple[CountedBearing, ...]:
    """Count the bearings that were found in a model. Each comes with the bearing that a job says it is, if one does."""
    counts: Counter[CountedBearing] = Counter()
    for placed, of_job in modelled:
        bearing = _named(placed.designation, tables)
        if of_job and (bearing is None or _adds_clearance(of_job, bearing)):
            bearing = of_job
        if bearing:
            counts[_counted(bearing, None, tables)] += 1
        else:
            name = size_name(placed.d_mm, placed.D_mm, placed.B_mm)
            counts[CountedBearing(name, (placed.d_mm, placed.D_mm), None, None)] += 1
    return tuple(replace(counted, quantity=count) for counted, count in counts.items())


def _adds_clearance(of_job: Bearing, modelled: Bearing) -> bool:
    """Whether the job makes a 6205 C3 of a part named 6205. The fits were checked with that group."""
    return of_job.catalogue_key == modelled.catalogue_key and bool(of_job.clearance) and not modelled.clearance


def _counted(bearing: Bearing, quantity: float | None, tables: Tables) -> CountedBearing:
    size_mm = (bearing.d_mm, bearing.D_mm)
    if bearing.designation == size_name(*size_mm, bearing.B_mm):
        return CountedBearing(bearing.designation, size_mm, None, quantity)
    return CountedBearing(bearing.designation, size_mm, bearing, quantity, _seals(bearing, tables))


def _seals(bearing: Bearing, tables: Tables) -> SuffixRow | None:
    number = _BASIC_NUMBER.search(bearing.designation)
    if not (bearing.sealed and number):
        return None
    try:
        return read_suffixes(bearing.designation[number.end() :].upper(), bearing.type, bearing.d_mm, tables).seals
    except InputError:  # what follows those digits is more than suffixes
        return None


def _named(designation: str | None, tables: Tables) -> Bearing | None:
    try:
        return find_bearing(designation, tables) if designation else None
    except InputError:
        return None
