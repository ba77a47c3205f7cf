"""The straight lines of a view that dimensions and leaders start from."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from bfit_cad.geometry.plane import Interval, Point, Segment

ONE_LINE_MM = 0.01
"""Lines this close on paper are the same line: it is far less than the finest pen, and far more than rounding."""
EXTENSION_OVERSHOOT_MM = 2.0
"""How far an extension line goes past its dimension line."""

_ARROW_FROM_CORNER_MM = 1.5  # nearer than this, an arrow may be read as pointing at the next edge
_OFF_CENTRE_COST = 4  # of an arrow a whole edge's length from the middle


class StraightEdge(NamedTuple):
    """A horizontal or vertical line at `level`, drawn over its spans. A corner is a span without length.

    `level` is its y if it is horizontal, else its x. A place "along" it is the other coordinate.
    """

    horizontal: bool
    level: float
    spans: tuple[Interval, ...]

    @classmethod
    def corner(cls, horizontal: bool, level: float, *places: float) -> "StraightEdge":
        """Return an edge of which only those points are drawn, for extension lines to start from."""
        return cls(horizontal, level, tuple((place, place) for place in places))

    def at(self, along: float, across: float | None = None) -> Point:
        """Return the point at that place along the edge: on it, or at the level `across`."""
        if across is None:
            across = self.level
        if self.horizontal:
            return along, across
        return across, along

    def nearest(self, along: float) -> float:
        """Return the place on the drawn edge that is nearest."""
        nearest_of_each_span = (min(max(along, low), high) for low, high in self.spans)
        return min(nearest_of_each_span, key=lambda place: abs(place - along))

    def meets(self, other: "StraightEdge") -> bool:
        """Tell whether the two share a stretch or a point."""
        if abs(self.level - other.level) >= ONE_LINE_MM:
            return False
        return any(low <= end and start <= high for (low, high), (start, end) in product(self.spans, other.spans))

    def extension(self, along: float) -> tuple[Segment, ...]:
        """Return the extension line that reaches that place, or none if the edge is drawn there."""
        start = self.nearest(along)
        if along > start:
            return ((self.at(start), self.at(along + EXTENSION_OVERSHOOT_MM)),)
        if along < start:
            return ((self.at(start), self.at(along - EXTENSION_OVERSHOOT_MM)),)
        return ()

    def arrow_places(self) -> Iterator[tuple[float, float]]:
        """Yield a cost and a place for an arrow on the edge itself. The middle of a span is cheapest."""
        for low, high in self.spans:
            room_mm = high - low - 2 * _ARROW_FROM_CORNER_MM
            for share in _shares_from_middle(room_mm):
                yield _OFF_CENTRE_COST * abs(share), (low + high) / 2 + share * room_mm


def _shares_from_middle(room_mm: float) -> tuple[float, ...]:
    """Return where arrows are tried in that much room: the more room, the more places that differ visibly."""
    if room_mm > 6:
        return 0, 0.25, -0.25, 0.5, -0.5
    if room_mm > 1:
        return 0, 0.5, -0.5
    if room_mm >= -1:  # a little too short, but the middle is still clear of both corners
        return (0,)
    return ()
