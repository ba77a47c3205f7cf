"""Finding, among the lines on paper, a seat's surface, its ends and its shoulders.

A `side` is `ABOVE` or `BELOW` the axis. A `sense` is a direction along x, and a `rise` one along y: 1 or -1.
"""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.views.edges import StraightEdge
from bfit_cad.adapters.dxf.sheet.views.window import ViewWindow
from bfit_cad.geometry.clipping import X, Y
from bfit_cad.geometry.plane import Point, Polyline
from bfit_cad.seats.result import Shoulder
from bfit_cad.seats.view import SeatInView

ABOVE, BELOW = 1, -1

# These two are lengths on the part, not on paper.
_ON_SURFACE_MM = 0.025  # a line this near to a measured surface is its outline: curves are drawn to about 0.01 mm
_LONGEST_CHAMFER_MM = 3.0  # a longer slant is taken for a taper, and is no part of the seat's length
_BEYOND_ANY_VIEW_MM = 1e6


class ShoulderLines(NamedTuple):
    """A shoulder on paper. `air` is the direction along x in which its face looks."""

    x: float
    air: int
    faces: list[StraightEdge]
    rims: tuple[StraightEdge, StraightEdge] | None
    """The lower and upper edge of its diameter, where the view shows one."""


class SeatLines(NamedTuple):
    """A seat on paper. The dictionaries are keyed by side."""

    surfaces: dict[int, StraightEdge]
    """Both sides, also of half a bore."""
    ends: dict[int, tuple[Point, Point]]
    """From shoulder or end face to end face, chamfers and undercuts included. Only the sides that the view shows."""
    shoulders: list[ShoulderLines]
    outward: int
    """1 where the air is further from the axis than the surface, as on a shaft; -1 where it is nearer."""

    @property
    def diameter_edges(self) -> tuple[StraightEdge, StraightEdge]:
        """The lower and the upper line of the surface."""
        return self.surfaces[BELOW], self.surfaces[ABOVE]

    @property
    def is_shaft(self) -> bool:
        """Whether the material is between the two lines of the surface."""
        return self.outward > 0


def find_seat_lines(placed: SeatInView, window: ViewWindow, outlines: Sequence[Polyline]) -> SeatLines:
    """Return the seat's lines among the outlines of its view, which are on paper already."""
    finder = _SeatLineFinder(placed, window, outlines)
    shoulders = [finder.shoulder(shoulder) for shoulder in placed.seat.shoulders]
    surfaces = {side: finder.surface(side) for side in (BELOW, ABOVE)}
    ends = {side: (finder.end(side, -1, shoulders), finder.end(side, 1, shoulders)) for side in placed.sides}
    return SeatLines(surfaces, ends, shoulders, finder.outward)


class _SeatLineFinder:
    """Looks for what is drawn at the places where one seat was measured."""

    def __init__(self, placed: SeatInView, window: ViewWindow, outlines: Sequence[Polyline]) -> None:
        self._placed = placed
        self._window = window
        self._outlines = outlines
        self._tolerance = _ON_SURFACE_MM * window.scale
        self._longest_chamfer = _LONGEST_CHAMFER_MM * window.scale
        self._left, self._right = window.paper_x(placed.x_from), window.paper_x(placed.x_to)
        self.outward = 1 if placed.seat.side == "shaft" else -1

    def surface(self, side: int) -> StraightEdge:
        """Return what is drawn of the seat's surface or, if nothing is, where it would be."""
        y = self._seat_y(side)
        return self._drawn(True, y, self._left, self._right) or StraightEdge(True, y, ((self._left, self._right),))

    def end(self, side: int, sense: int, shoulders: Sequence[ShoulderLines]) -> Point:
        """Return the point to which the seat's length is measured: the nearest shoulder, or else the end face."""
        x = self._right if sense > 0 else self._left
        y = self._seat_y(side)
        facing_the_seat = [shoulder.x for shoulder in shoulders if shoulder.air == -sense]
        if facing_the_seat:
            return min(facing_the_seat, key=lambda shoulder_x: abs(shoulder_x - x)), y
        return self._past_chamfer((x, y), sense, rise=-side * self.outward)

    def shoulder(self, shoulder: Shoulder) -> ShoulderLines:
        """Return the faces and the rim of one shoulder."""
        placed = self._placed
        offset_mm = -shoulder.offset_mm if placed.reversed else shoulder.offset_mm
        x = self._window.paper_x((placed.x_from + placed.x_to) / 2 + offset_mm)
        air = -1 if offset_mm > 0 else 1
        faces = []
        rims = {}
        for side in placed.sides:
            root_y, rim_y = self._seat_y(side), self._y(side, shoulder.diameter_mm)
            face = self._drawn(False, x, min(root_y, rim_y), max(root_y, rim_y))
            if face:
                faces.append(face)
            if shoulder.diameter_mm:  # the floor of a blind bore has no rim
                rim = self._rim((x, rim_y), -air, side * self.outward)
                if rim:
                    rims[side] = rim
        if not faces:
            faces = [StraightEdge.corner(False, x, self._seat_y(placed.sides[0]))]
        return ShoulderLines(x, air, faces, self._diameter_edges(rims))

    def _diameter_edges(self, rims: dict[int, StraightEdge]) -> tuple[StraightEdge, StraightEdge] | None:
        """Return both edges of a diameter, if it shows wherever the seat does and is centred on its axis."""
        if len(rims) < len(self._placed.sides):
            return None
        axis_y = self._y(ABOVE, diameter_mm=0)

        def mirrored(edge: StraightEdge) -> StraightEdge:
            return edge._replace(level=2 * axis_y - edge.level)

        lower = rims.get(BELOW) or mirrored(rims[ABOVE])
        upper = rims.get(ABOVE) or mirrored(rims[BELOW])
        if abs(lower.level + upper.level - 2 * axis_y) < self._tolerance:
            return lower, upper
        return None

    def _rim(self, corner: Point, sense: int, rise: int) -> StraightEdge | None:
        """Return the cylinder that lies in that sense behind a shoulder's corner, or else the corner itself."""
        for x, y in (corner, self._past_chamfer(corner, sense, rise)):
            far_x = x + sense * _BEYOND_ANY_VIEW_MM
            behind = self._drawn(True, y, min(x, far_x), max(x, far_x))
            if behind and abs(behind.nearest(x) - x) < self._longest_chamfer:
                nearest_span = behind.spans[0] if sense > 0 else behind.spans[-1]
                return behind._replace(spans=(nearest_span,))
        for line in self._outlines:
            if self._coincide(line[0], corner) or self._coincide(line[-1], corner):
                return StraightEdge.corner(True, corner[Y], corner[X])
        return None

    def _past_chamfer(self, corner: Point, sense: int, rise: int) -> Point:
        """Return the far end of a short chamfer or rounding that leaves the corner that way, or else the corner."""
        for line in self._outlines:
            for near, far in ((line[0], line[-1]), (line[-1], line[0])):
                if not self._coincide(near, corner):
                    continue
                legs = sense * (far[X] - near[X]), rise * (far[Y] - near[Y])
                if self._tolerance < min(legs) and max(legs) <= self._longest_chamfer:
                    return far
        return corner

    def _drawn(self, horizontal: bool, level: float, start: float, end: float) -> StraightEdge | None:
        """Return what is drawn of the straight line at that level from `start` to `end`, if anything is."""
        along, across = (X, Y) if horizontal else (Y, X)
        spans = []
        for line in self._outlines:
            if all(abs(point[across] - level) < self._tolerance for point in line):
                low, high = max(start, min(line)[along]), min(end, max(line)[along])
                if high - low > self._tolerance:
                    spans.append((low, high))
        if not spans:
            return None
        return StraightEdge(horizontal, level, tuple(sorted(spans)))

    def _seat_y(self, side: int) -> float:
        return self._y(side, self._placed.seat.diameter_mm)

    def _y(self, side: int, diameter_mm: float) -> float:
        return self._window.paper_y(self._placed.axis_y + side * diameter_mm / 2)

    def _coincide(self, first: Point, second: Point) -> bool:
        return abs(first[X] - second[X]) < self._tolerance and abs(first[Y] - second[Y]) < self._tolerance
