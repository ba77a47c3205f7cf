"""The bearing size that a modelled diameter is meant to be. The thresholds are our own."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.records import Side
from bfit_cad.seats.measurement.contacts import seat_sizes
from bfit_cad.seats.model.cylinders import Cylinder, outward_sign
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.catalogue import bearings_of_size
from bfit_cad.standards.tables import Tables

_MIN_DIAMETER_MM: dict[Side, float] = {"shaft": 2.7, "housing": 5.6}  # smaller ones are nearly all pins and screw holes
_SEARCH_MM: dict[Side, float] = {"shaft": 0.21, "housing": 0.51}  # printed bores get a larger allowance than shafts
_MAX_MISMATCH_MM = 0.51
_ONE_CATALOGUE_SIZE_MM = 0.002  # makers round inch sizes differently

# Play is modelled far more often than interference, and whole millimetres far more often than inch sizes.
_INTERFERENCE_WEIGHT = 2
_INCH_WEIGHT_TO_QUALIFY = 2
_INCH_WEIGHT_TO_WIN = 10


class NominalSeatSize(NamedTuple):
    """A bore or an outside diameter of the catalogue, and the bearings that have it: the wanted ones first."""

    diameter_mm: float
    bearings: list[Bearing]


class NominalSizeFinder:
    """Looks up modelled diameters, each only once, among the bearings that the user wants and in the catalogue."""

    def __init__(self, tables: Tables, wanted: Sequence[Bearing]) -> None:
        self.tables = tables
        self.wanted = wanted
        self._known: dict[tuple[Side, float], NominalSeatSize | None] = {}

    def size_of(self, cylinder: Cylinder) -> NominalSeatSize | None:
        """Return the size that the cylinder is likeliest meant to be, or None if it suits no bearing."""
        return self.size_at(cylinder.side, cylinder.diameter_mm)

    def size_at(self, side: Side, modelled_mm: float) -> NominalSeatSize | None:
        """Return the same for a bare diameter."""
        key = side, modelled_mm
        if key not in self._known:
            self._known[key] = self._look_up(*key)
        return self._known[key]

    def _look_up(self, side: Side, modelled_mm: float) -> NominalSeatSize | None:
        wanted = [bearing for bearing in self.wanted if seat_sizes(side, _ring_mm(bearing, side)).holds(modelled_mm)]
        if side == "housing":
            wanted = [bearing for bearing in wanted if bearing.properties.has_housing_seat]
        listed = self._in_catalogue(side, modelled_mm)
        if not wanted and not listed:
            return None
        sizes_mm = [_ring_mm(bearing, side) for bearing in wanted or listed]
        nominal_mm = min(sizes_mm, key=lambda ring_mm: _mismatch_mm(side, modelled_mm, ring_mm, _INCH_WEIGHT_TO_WIN))
        bearings = [each for each in wanted + listed if abs(_ring_mm(each, side) - nominal_mm) < _ONE_CATALOGUE_SIZE_MM]
        return NominalSeatSize(nominal_mm, bearings)

    def _in_catalogue(self, side: Side, modelled_mm: float) -> list[Bearing]:
        """Return the catalogue's bearings for which a seat might be modelled at this diameter."""
        if modelled_mm < _MIN_DIAMETER_MM[side]:
            return []
        if side == "shaft":
            near = bearings_of_size(self.tables, d_mm=modelled_mm, tolerance_mm=_SEARCH_MM[side])
        else:
            near = bearings_of_size(self.tables, D_mm=modelled_mm, tolerance_mm=_SEARCH_MM[side])
        return [
            bearing
            for bearing in near
            if _mismatch_mm(side, modelled_mm, _ring_mm(bearing, side), _INCH_WEIGHT_TO_QUALIFY) <= _MAX_MISMATCH_MM
        ]


def _ring_mm(bearing: Bearing, side: Side) -> float:
    return bearing.d_mm if side == "shaft" else bearing.D_mm


def _mismatch_mm(side: Side, modelled_mm: float, ring_mm: float, inch_weight: float) -> float:
    """Return the difference between a seat and a ring, weighted by how unlikely it is that someone modelled it."""
    play_mm = outward_sign(side) * (ring_mm - modelled_mm)
    mismatch_mm = play_mm if play_mm >= 0 else -_INTERFERENCE_WEIGHT * play_mm
    if not ring_mm.is_integer():
        mismatch_mm *= inch_weight
    return mismatch_mm
