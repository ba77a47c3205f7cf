"""One half of a lengthwise section, in millimetres: x runs along the axis, and y is the radius."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from bfit_cad.adapters.dxf.reading.line_work.view import DimensionView
from bfit_cad.geometry.plane import Box, Edge, Interval

# These figures are our own.
_LEVEL_SLOPE = 0.01  # a line that slopes less was meant to be level, or upright
_OFF_RADIUS_MM, _OFF_RADIUS_SHARE = 0.2, 0.01  # by the larger of these a surface may be drawn off its size
_FEWEST_ARC_POINTS = 6
_OUT_OF_ROUND_SHARE = 0.25  # of the radius; a spline is only known by its control points
_SAME_FACE_MM = 0.15
_LONGEST_BREAK_MM = 3.0  # a surface goes on past a relief groove or a corner radius of this length


class DrawnArc(NamedTuple):
    """A circle or a part of one."""

    centre: complex
    radius_mm: float


class SideFace(NamedTuple):
    """The upright lines at one place on the axis, and the share of a bearing's height that they cover."""

    x_mm: float
    share: float


class HalfSection:
    """What is drawn in a window on one side of an axis."""

    def __init__(self, view: DimensionView, window: Box, mirrored: bool) -> None:
        """`view` has the axis as its x axis, and the millimetre as its unit. `mirrored` takes the half below it."""
        self._view, self._mirrored = view, mirrored
        self.outlines: list[Edge] = []
        self.straight_lines: list[Edge] = []
        """Outlines and centre lines, without the chords that stand for curves."""
        self.arcs: list[DrawnArc] = []
        self._levels: list[tuple[float, float, float]] = []  # radius, and from where to where
        self._uprights: list[tuple[float, float, float]] = []  # x, and from which radius to which

        for stroke in view.strokes(Box.around([self._folded(corner) for corner in window.corners])):
            if stroke.owner or stroke.role in ("dashed", "hatch"):
                continue
            points = [self._folded(view.to_view(point)) for point in stroke.points]
            if stroke.role == "outline":
                self.outlines += pairwise(points)
            if stroke.role != "note" and not stroke.curved:
                self.straight_lines += pairwise(points)
            if stroke.role != "centre":  # people draw parts on the layer of the dimensions too
                self._add_surface(points, stroke.centre)
        self._levels.sort()
        self._uprights.sort()

    def to_scene(self, point: complex) -> complex:
        """Return a point of the section in the coordinates of the drawing."""
        return self._view.to_scene(self._folded(point))

    def is_hatched(self, point: complex) -> bool:
        """Whether a hatch covers the point."""
        return self._view.hatch_at(self._folded(point)) is not None

    def surfaces(self, diameter_mm: float) -> list[Interval]:
        """Return the stretches of the axis over which a cylinder of that diameter is drawn, from left to right."""
        radius_mm = diameter_mm / 2
        slack_mm = max(_OFF_RADIUS_MM, _OFF_RADIUS_SHARE * radius_mm)
        first = bisect_left(self._levels, (radius_mm - slack_mm,))
        last = bisect_right(self._levels, (radius_mm + slack_mm,))
        return _merged(((left, right) for _, left, right in self._levels[first:last]), _LONGEST_BREAK_MM)

    def faces(self, inner_mm: float, outer_mm: float) -> list[SideFace]:
        """Return the places, from left to right, where upright lines stand between those two radii."""
        pieces_by_x: dict[float, list[Interval]] = {}
        face_x = -float("inf")
        for x, low, high in self._uprights:
            if high > inner_mm and low < outer_mm:
                if x - face_x > _SAME_FACE_MM:
                    face_x = x
                pieces_by_x.setdefault(face_x, []).append((max(low, inner_mm), min(high, outer_mm)))

        faces = []
        for x, pieces in pieces_by_x.items():
            covered_mm = sum(high - low for low, high in _merged(pieces, 0))
            faces.append(SideFace(x, covered_mm / (outer_mm - inner_mm)))
        return faces

    def _add_surface(self, points: list[complex], centre_in_scene: complex | None) -> None:
        if centre_in_scene is not None:
            centre = self._folded(self._view.to_view(centre_in_scene))
            self.arcs.append(DrawnArc(centre, abs(points[0] - centre)))
            return
        arc = _arc_through(points)
        if arc:
            self.arcs.append(arc)
        for start, end in pairwise(points):
            run, rise = abs(end.real - start.real), abs(end.imag - start.imag)
            middle = (start + end) / 2
            if rise < _LEVEL_SLOPE * run:
                self._levels.append((middle.imag, middle.real - run / 2, middle.real + run / 2))
            elif run < _LEVEL_SLOPE * rise:
                self._uprights.append((middle.real, middle.imag - rise / 2, middle.imag + rise / 2))

    def _folded(self, point: complex) -> complex:
        return point.conjugate() if self._mirrored else point


def _arc_through(points: list[complex]) -> DrawnArc | None:
    """Return the circle that the points follow, if they do. Exporters write balls as ellipses, splines or polylines."""
    if len(points) < _FEWEST_ARC_POINTS:
        return None
    first, second, third = points[0], points[len(points) // 3], points[2 * len(points) // 3]
    one, other = second - first, third - first
    twice_area = (one.conjugate() * other).imag
    if not twice_area:
        return None
    centre = first + (abs(one) ** 2 * other - abs(other) ** 2 * one) / (2j * twice_area)
    distances_mm = [abs(point - centre) for point in points]
    sides_mm = [abs(end - start) for start, end in pairwise(points)]
    radius_mm = sum(distances_mm) / len(points)
    is_round = max(distances_mm) - min(distances_mm) < _OUT_OF_ROUND_SHARE * radius_mm
    return DrawnArc(centre, radius_mm) if is_round and max(sides_mm) < radius_mm else None


def _merged(intervals: Iterable[Interval], gap: float) -> list[Interval]:
    """Join the intervals that overlap or are no more than `gap` apart."""
    merged: list[Interval] = []
    for low, high in sorted(intervals):
        if merged and low <= merged[-1][1] + gap:
            merged[-1] = (merged[-1][0], max(merged[-1][1], high))
        else:
            merged.append((low, high))
    return merged
