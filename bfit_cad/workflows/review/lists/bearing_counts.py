"""How many of which bearing a list or a model has."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from bfit_cad.errors import InputError
from bfit_cad.seats.result import PlacedBearing
from bfit_cad.standards.bearings.bearing import Bearing, size_name
from bfit_cad.standards.bearings.catalogue import find_bearing
from bfit_cad.standards.tables import Tables


@dataclass(frozen=True)
class CountedBearing:
    """The bearings of one designation. `bearing` is None if only their size is known, and `quantity` if not given."""

    name: str
    size_mm: tuple[float, float]
    """Bore and outside diameter."""
    bearing: Bearing | None
    quantity: float | None


@dataclass(frozen=True)
class BearingCount:
    """All the bearings of one file."""

    file: str
    bearings: tuple[CountedBearing, ...]
    describes_a_product: bool = False
    """Whether a list has quantities or other parts. One without may hold the bearings of a whole plant."""


def count_listed(quantities: Iterable[tuple[Bearing, float | None]]) -> tuple[CountedBearing, ...]:
    """Add up the rows of a list, each a bearing and its quantity."""
    totals: dict[Bearing, float | None] = {}
    for bearing, quantity in quantities:
        so_far = totals.get(bearing, 0)
        totals[bearing] = None if quantity is None or so_far is None else so_far + quantity * bearing.set_count
    return tuple(_counted(bearing, total) for bearing, total in totals.items())


def count_modelled(placed: Iterable[PlacedBearing], tables: Tables) -> tuple[CountedBearing, ...]:
    """Count the bearings that were found in a model."""
    counts = Counter((each.designation, each.d_mm, each.D_mm, each.B_mm) for each in placed)
    counted = []
    for (designation, d_mm, D_mm, B_mm), count in counts.items():
        bearing = _named(designation, tables)
        if bearing:
            counted.append(_counted(bearing, count))
        else:
            counted.append(CountedBearing(size_name(d_mm, D_mm, B_mm), (d_mm, D_mm), None, count))
    return tuple(counted)


def _counted(bearing: Bearing, quantity: float | None) -> CountedBearing:
    is_size_only = bearing.designation == size_name(bearing.d_mm, bearing.D_mm, bearing.B_mm)
    return CountedBearing(
        bearing.designation, (bearing.d_mm, bearing.D_mm), None if is_size_only else bearing, quantity
    )


def _named(designation: str | None, tables: Tables) -> Bearing | None:
    try:
        return find_bearing(designation, tables) if designation else None
    except InputError:
        return None
