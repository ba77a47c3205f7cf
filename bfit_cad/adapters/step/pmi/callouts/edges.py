"""The edges of faces and solids as straight segments, read from STEP text with array operations.

Callouts are placed by these, so writing them needs no kernel. The entities that are followed are:

    EDGE_CURVE(name, start vertex, end vertex, curve, same sense)    VERTEX_POINT(name, point)
    CIRCLE(name, placement, radius)                                  AXIS2_PLACEMENT_3D(name, centre, normal, ...)
"""

import re
from collections.abc import Iterable

import numpy as np

from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.part21.index import Integers
from bfit_cad.geometry.vectors import Flags, Floats

_HOLDS_EDGES = re.compile(
    r".*_(SHELL|BREP|FACE|BOUND|SURFACE_MODEL)|BREP_WITH_VOIDS|FACE_SURFACE|EDGE_LOOP|(ORIENTED|SEAM)_EDGE"
)
_EDGE = re.compile("EDGE_CURVE")
_CURVE_WRAPPER = re.compile("(SURFACE|SEAM|INTERSECTION|TRIMMED)_CURVE")
"""Curves whose first reference is the curve that gives their shape."""
_CONIC = re.compile("CIRCLE|ELLIPSE")
_POLYGON = re.compile("B_SPLINE_CURVE.*|POLYLINE")

_REAL = rb"\s*+([-+]?(?:\d++\.?\d*+|\.\d++)(?:[Ee][-+]?\d++)?)\s*+"
COORDINATES = re.compile(rb"[^;]*?\(%b,%b,%b\)" % (_REAL, _REAL, _REAL))
_NO_COORDINATES = (np.nan, np.nan, np.nan)

_MAX_WRAPPERS = 2
"""A surface curve may hold a trimmed curve, which holds the circle."""
_ARC_STEPS = 24
"""Segments in each arc. On a whole circle they stray less than 1 % of the radius."""
_CLOSED_ARC_RAD = 1e-6
"""An arc whose ends are this near each other is a whole circle."""


class EdgeReader:
    """The edges of a file. A row is an entity's place in the file's index, and -1 stands for none.

    Each array here has one more element than the index, so that row -1 can be looked up like any other.
    """

    def __init__(self, step: StepFile) -> None:
        self._step = step
        self._target_rows = np.append(step.rows_numbered(step.index.targets), -1)
        self._first_reference = step.index.owners.searchsorted(np.arange(len(step.index.numbers) + 1))
        """Where each row's references start in `_target_rows`. They end where those of the next row start."""
        self._holds_edges = self._rows_matching(_HOLDS_EDGES)
        self._is_edge = self._rows_matching(_EDGE)
        self._is_wrapper = self._rows_matching(_CURVE_WRAPPER)
        self._is_conic = self._rows_matching(_CONIC)
        self._is_polygon = self._rows_matching(_POLYGON)

    def segments(self, numbers: Iterable[int]) -> Floats:
        """Return the edges under these entities as pairs of points in the file's unit. A spline gives its polygon."""
        edges = self._edges_under(numbers)
        starts = self._vertex_points(self._reference(edges, 0))
        ends = self._vertex_points(self._reference(edges, 1))
        curves = self._reference(edges, 2)
        for _ in range(_MAX_WRAPPERS):
            curves = np.where(self._is_wrapper[curves], self._reference(curves, 0), curves)

        conic = self._is_conic[curves]
        polygon = self._is_polygon[curves]
        straight = np.stack((starts, ends), axis=1)[~conic & ~polygon]
        arcs = self._arcs(edges[conic], curves[conic], starts[conic], ends[conic])
        pieces = [straight, _as_segments(arcs)]
        for curve in curves[polygon, None]:
            control_points = self._coordinates(self._all_references(curve))
            pieces.append(_as_segments(control_points[None]))
        segments = np.concatenate(pieces)
        is_whole = np.isfinite(segments).all(axis=(1, 2))
        return np.asarray(segments[is_whole])

    def _edges_under(self, numbers: Iterable[int]) -> Integers:
        """Return the rows of the edges of solids, shells or faces, going down one level at a time."""
        rows = self._step.rows_numbered(np.array(list(numbers), np.int64))
        edges = np.zeros(0, np.int64)
        seen = np.zeros(len(self._first_reference), bool)
        while len(rows):
            edges = np.append(edges, rows[self._is_edge[rows]])
            seen[rows] = True
            below = self._all_references(rows[self._holds_edges[rows]])
            unseen = set(below[~seen[below]].tolist())
            rows = np.array(sorted(unseen), np.int64)
        return edges

    def _arcs(self, edges: Integers, conics: Integers, starts: Floats, ends: Floats) -> Floats:
        """Return points along circular edges. An elliptic one gets a radius that runs evenly from end to end."""
        placements = self._reference(conics, 0)
        centres = self._coordinates(self._reference(placements, 0))
        normals = self._coordinates(self._reference(placements, 1))
        normals = np.where(np.isnan(normals), (0.0, 0.0, 1.0), normals)  # a placement without an axis means z
        against_curve = np.array([b".F." in self._text(edge) for edge in edges], bool)
        with np.errstate(all="ignore"):  # a damaged arc gives NaN, and its segments are dropped
            # An edge runs anticlockwise about its normal, from start to end.
            normals *= np.where(against_curve, -1, 1)[:, None] / np.linalg.norm(normals, axis=1, keepdims=True)
            to_start, to_end = starts - centres, ends - centres
            quarter_turn = np.cross(normals, to_start)
            sweeps = np.arctan2((to_end * quarter_turn).sum(axis=1), (to_end * to_start).sum(axis=1)) % (2 * np.pi)
            sweeps[sweeps < _CLOSED_ARC_RAD] = 2 * np.pi
            growth = np.linalg.norm(to_end, axis=1) / np.linalg.norm(to_start, axis=1) - 1

            # From here the arrays' axes are: edge, point along it, coordinate.
            shares = np.linspace(0, 1, _ARC_STEPS + 1)[None, :, None]
            angles = sweeps[:, None, None] * shares
            on_circle = to_start[:, None] * np.cos(angles) + quarter_turn[:, None] * np.sin(angles)
            return np.asarray(centres[:, None] + on_circle * (1 + growth[:, None, None] * shares))

    def _rows_matching(self, keywords: re.Pattern[str]) -> Flags:
        """Return for each row whether it has such a keyword."""
        matches = np.zeros(len(self._first_reference), bool)
        matches[self._step.rows_of(self._step.keywords_matching(keywords))] = True
        return matches

    def _reference(self, rows: Integers, which: int) -> Integers:
        """Return the row that each of these names in its first (0), second (1) or a later reference."""
        places = self._first_reference[rows] + which
        exists = (rows >= 0) & (places < self._first_reference[rows + 1])
        return np.asarray(self._target_rows[np.where(exists, places, -1)])

    def _all_references(self, rows: Integers) -> Integers:
        """Return the rows that these refer to, in one array."""
        firsts = self._first_reference[rows]
        counts = self._first_reference[rows + 1] - firsts
        firsts_in_result = np.cumsum(counts) - counts
        places = np.repeat(firsts - firsts_in_result, counts) + np.arange(counts.sum())
        return np.asarray(self._target_rows[places])

    def _text(self, row: int) -> bytearray:
        start = self._step.index.starts[row]
        return self._step.flat[start : self._step.flat.find(b";", start)]

    def _vertex_points(self, vertices: Integers) -> Floats:
        return self._coordinates(self._reference(vertices, 0))

    def _coordinates(self, rows: Integers) -> Floats:
        """Return the coordinates of points or directions, NaN where there are none."""
        flat = self._step.flat
        starts = self._step.index.starts[rows].tolist()
        points: list[tuple[float, ...]] = []
        # One match for each point is several times quicker than parsing its entity.
        for row, start in zip(rows.tolist(), starts, strict=True):
            match = row >= 0 and COORDINATES.match(flat, start)
            if match:
                points.append(tuple(map(float, match.groups())))
            else:
                points.append(_NO_COORDINATES)
        return np.array(points).reshape(-1, 3)


def _as_segments(polylines: Floats) -> Floats:
    """Return polylines of equal length as one array of segments."""
    return np.stack((polylines[:, :-1], polylines[:, 1:]), axis=2).reshape(-1, 2, 3)
