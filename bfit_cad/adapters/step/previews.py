"""Reads the surfaces and edges of solids from the STEP text, without the kernel, in the file's own unit of length.

    solid -> shell -> faces -> surface -> placement -> point and direction
                            -> bounds -> loop -> oriented edges -> edge -> two vertices and a curve

A solid that is written in any other way gets no preview, and is built at once.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bfit_cad.adapters.step.part21.graph import EntityGraph
from bfit_cad.adapters.step.part21.index import Integers
from bfit_cad.geometry.vectors import Flags, Floats
from bfit_cad.seats.detection.shapes.rolling_elements import MAX_ROLLER_FACES
from bfit_cad.seats.model.preview import Preview

FEW_FACES = 3
"""With so few faces, the edges may not span the solid, as on a ball or an O-ring."""
_FACES_AT_ONCE = 4000  # keeps the temporary arrays small
_PIECES_OF_ARC = 4  # so each piece turns through 90° at most, and lies under the tangents at its ends

_SURFACES = {
    "plane": ["PLANE"],
    "cylinder": ["CYLINDRICAL_SURFACE"],
    "cone": ["CONICAL_SURFACE"],
    "sphere": ["SPHERICAL_SURFACE"],
    "torus": ["TOROIDAL_SURFACE", "DEGENERATE_TOROIDAL_SURFACE"],
    "other": ["B_SPLINE_SURFACE_WITH_KNOTS", "SURFACE_OF_LINEAR_EXTRUSION"],
}
_OTHER_ENTITIES = {
    "shell": ["CLOSED_SHELL"],
    "face": ["ADVANCED_FACE"],
    "bound": ["FACE_BOUND", "FACE_OUTER_BOUND"],
    "loop": ["EDGE_LOOP"],
    "apex": ["VERTEX_LOOP"],
    "edge": ["EDGE_CURVE"],
    "on surface": ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE"],
    "line": ["LINE"],
    "circle": ["CIRCLE"],
    "ellipse": ["ELLIPSE"],
    "hyperbola": ["HYPERBOLA"],
    "spline": ["B_SPLINE_CURVE_WITH_KNOTS"],
}
_NAMES = np.array(["", *_SURFACES, *_OTHER_ENTITIES])

_COORDINATES = re.compile(rb"\(([^(),]*+,[^(),]*+,[^(),]*+)\)\s*+\)\s*+;")
_FIRST_SIZE = re.compile(rb",\s*+#\d++\s*+,([^,)]*+)")
_LAST_SIZE = re.compile(rb",([^,)]*+)\)\s*+;")
_SENSE = re.compile(rb"\.([TF])\.\s*+\)\s*+;")
_AXIS_LEFT_OUT = re.compile(rb"\$\s*+,\s*+#")


class _EdgePoints(NamedTuple):
    """Points of some edges, each with the place of its edge in the list."""

    points: Floats
    edges: Integers


def read_previews(graph: EntityGraph) -> dict[int, Preview]:
    """Return the previews, by the number of the solid's entity."""
    reader = _PreviewReader(graph)
    solids = np.flatnonzero(graph.having(["MANIFOLD_SOLID_BREP"]) & ~graph.having(["REPRESENTATION_ITEM"]))
    shells = graph.nth(solids, 0)
    face_counts = graph.counts(shells)
    is_readable = reader.is_a(shells, "shell") & (face_counts > FEW_FACES)
    solids, batches = solids[is_readable], face_counts[is_readable].cumsum() // _FACES_AT_ONCE
    previews: dict[int, Preview] = {}
    for batch in np.unique(batches):
        with suppress(ValueError), np.errstate(all="ignore"):  # the kernel will say what is wrong with them
            previews.update(reader.previews(solids[batches == batch]))
    return previews


def _can_be_judged(preview: Preview) -> bool:
    """Whether the free-form faces can be taken for blends and lettering, rather than for cylinders in disguise."""
    if not (np.isfinite(preview.points).all() and np.isfinite(preview.directions).all() and preview.is_corner.any()):
        return False
    if not preview.is_free_form.any():
        return True
    return len(preview.kinds) > MAX_ROLLER_FACES and "cylinder" in preview.kinds


class _PreviewReader:
    """Each step works on arrays that hold all the faces, or all the edges, of many solids."""

    def __init__(self, graph: EntityGraph) -> None:
        self.graph = graph
        self._kinds = np.zeros(graph.row_count, np.int8)
        for code, keywords in enumerate((_SURFACES | _OTHER_ENTITIES).values(), 1):
            self._kinds[graph.having(keywords)] = code

    def is_a(self, rows: Integers, *kinds: str) -> Flags:
        """Return which of the entities are of one of these kinds."""
        is_wanted: Flags = np.isin(_NAMES, kinds)[self._kinds[rows]]
        return is_wanted

    def previews(self, solids: Integers) -> Iterator[tuple[int, Preview]]:
        """Yield the number and the preview of each of these solids that can have one."""
        graph = self.graph
        faces, solid_of_face = graph.children(graph.nth(solids, 0))
        surfaces = graph.nth(faces, -1)
        is_unknown = ~self.is_a(faces, "face") | ~self.is_a(surfaces, *_SURFACES)

        bounds, face_of_bound = graph.children(faces)
        is_bound = self.is_a(bounds, "bound")
        loops, face_of_loop = graph.nth(bounds[is_bound], 0), face_of_bound[is_bound]
        is_unknown[face_of_loop[~self.is_a(loops, "loop", "apex")]] = True
        has_edges = self.is_a(loops, "loop")
        oriented_edges, loop_of_edge = graph.children(loops[has_edges])
        edges, face_of_edge = graph.nth(oriented_edges, -1), face_of_loop[has_edges][loop_of_edge]
        curves = graph.nth(edges, 2)
        curves = np.where(self.is_a(curves, "on surface"), graph.nth(curves, 0), curves)
        is_known = self.is_a(edges, "edge") & self.is_a(curves, "line", "circle", "ellipse", "hyperbola", "spline")
        is_unknown[face_of_edge[~is_known]] = True
        is_unknown |= np.bincount(face_of_edge, minlength=len(faces)) == 0
        edges, curves, face_of_edge = edges[is_known], curves[is_known], face_of_edge[is_known]

        origins, directions, radii, convex = self._surfaces(faces, surfaces, is_unknown)
        is_lone_loop = np.bincount(face_of_loop, minlength=len(faces)) == 1
        is_disc, centres = self._discs(self.is_a(surfaces, "plane") & is_lone_loop, curves, face_of_edge)
        origins[is_disc] = centres[is_disc]
        points, face_of_point, is_corner = self._points(edges, curves, face_of_edge)

        kinds = _NAMES[self._kinds[surfaces]]
        first_faces = solid_of_face.searchsorted(np.arange(len(solids) + 1))
        first_points = face_of_point.searchsorted(first_faces)
        for place, number in enumerate(graph.step.index.numbers[solids].tolist()):
            own, own_points = slice(*first_faces[place : place + 2]), slice(*first_points[place : place + 2])
            preview = Preview(
                kinds=kinds[own],
                origins=origins[own],
                directions=directions[own],
                radii_mm=radii[own],
                convex=convex[own],
                is_disc=is_disc[own],
                points=points[own_points],
                point_faces=(face_of_point[own_points] - own.start).astype(np.int32),
                is_corner=is_corner[own_points],
            )
            if not is_unknown[own].any() and _can_be_judged(preview):
                yield number, preview

    def _surfaces(self, faces: Integers, surfaces: Integers, unknown: Flags) -> tuple[Floats, Floats, Floats, Flags]:
        """Return the origin, the direction and the radius of each face's surface, and whether the face is convex."""
        origins, directions, radii = np.zeros((len(faces), 3)), np.zeros((len(faces), 3)), np.zeros(len(faces))
        convex = np.ones(len(faces), bool)
        is_placed = ~unknown & ~self.is_a(surfaces, "other")
        origins[is_placed], directions[is_placed] = self._placements(surfaces[is_placed])
        convex[is_placed] = self._senses(faces[is_placed])
        has_radius = is_placed & self.is_a(surfaces, "cylinder", "sphere", "torus")
        radii[has_radius] = self._numbers(surfaces[has_radius], _FIRST_SIZE)[:, 0]

        is_plane = self.is_a(surfaces, "plane")
        directions[is_plane & ~convex] *= -1
        # Some writers give a torus a negative radius, and the kernel then turns its face over.
        return origins, directions, np.abs(radii), (convex ^ (radii < 0)) | is_plane

    def _discs(self, possible: Flags, curves: Integers, face_of_edge: Integers) -> tuple[Flags, Floats]:
        """Return which of the `possible` faces are bounded only by arcs round one centre, and that centre."""
        is_disc = possible.copy()
        is_disc[face_of_edge[~self.is_a(curves, "circle")]] = False
        round_disc = is_disc[face_of_edge]
        arc_centres, _ = self._placements(curves[round_disc])
        disc_of_arc = face_of_edge[round_disc]
        centres = np.zeros((len(possible), 3))
        centres[disc_of_arc] = arc_centres
        is_disc[disc_of_arc[~np.isclose(arc_centres, centres[disc_of_arc], rtol=0, atol=1e-7).all(1)]] = False
        return is_disc, centres

    def _points(self, edges: Integers, curves: Integers, face_of_edge: Integers) -> tuple[Floats, Integers, Flags]:
        """Return the points that span the edges, sorted by face; the face of each; and which are corners."""
        graph = self.graph
        vertices = np.concatenate([graph.nth(edges, 0), graph.nth(edges, 1)])
        starts, ends = np.split(self._numbers(graph.nth(vertices, 0), _COORDINATES), 2)
        every_edge = np.arange(len(edges))

        splines = every_edge[self.is_a(curves, "spline")]
        control_points, spline_of_point = graph.children(curves[splines])
        # An arc of a hyperbola lies in the triangle of its ends and its centre.
        hyperbolas = every_edge[self.is_a(curves, "hyperbola")]
        arcs = every_edge[self.is_a(curves, "circle", "ellipse")]
        pieces = [
            _EdgePoints(starts, every_edge),
            _EdgePoints(ends, every_edge),
            _EdgePoints(self._numbers(control_points, _COORDINATES), splines[spline_of_point]),
            _EdgePoints(self._placements(curves[hyperbolas])[0], hyperbolas),
        ]
        for guides in self._arc_guides(edges[arcs], curves[arcs], starts[arcs], ends[arcs]):
            pieces.append(_EdgePoints(guides, arcs))

        face_of_point = face_of_edge[np.concatenate([piece.edges for piece in pieces])]
        order = face_of_point.argsort(kind="stable")
        return np.concatenate([piece.points for piece in pieces])[order], face_of_point[order], order < len(vertices)

    def _arc_guides(self, edges: Integers, curves: Integers, starts: Floats, ends: Floats) -> Iterator[Floats]:
        """Cut each arc of a circle or an ellipse into pieces, and yield for each piece where its end tangents meet."""
        centres, normals = self._placements(curves)
        towards_x = starts - centres  # on a circle any radius will do
        is_ellipse = self.is_a(curves, "ellipse")
        towards_x[is_ellipse] = self._numbers(self.graph.nth(self.graph.nth(curves[is_ellipse], 0), 2), _COORDINATES)
        y_directions = _unit(np.cross(normals, towards_x))
        x_directions = np.cross(y_directions, normals)
        x_radii, y_radii = self._numbers(curves, _FIRST_SIZE), self._numbers(curves, _LAST_SIZE)

        def angles_of(points: Floats) -> Floats:
            x = ((points - centres) * x_directions).sum(1, keepdims=True) / x_radii
            y = ((points - centres) * y_directions).sum(1, keepdims=True) / y_radii
            angles: Floats = np.arctan2(y, x)
            return angles

        forward = self._senses(edges)[:, None]
        first, last = angles_of(np.where(forward, starts, ends)), angles_of(np.where(forward, ends, starts))
        sweeps = (last - first) % (2 * np.pi)
        sweeps[sweeps < 1e-6] = 2 * np.pi  # it ends where it starts
        step = sweeps / _PIECES_OF_ARC
        for piece in range(_PIECES_OF_ARC):
            angles = first + (piece + 0.5) * step
            on_arc = x_radii * np.cos(angles) * x_directions + y_radii * np.sin(angles) * y_directions
            yield centres + on_arc / np.cos(step / 2)

    def _placements(self, placed: Integers) -> tuple[Floats, Floats]:
        """Return the origin and the axis of each surface or curve. An axis that is left out is z."""
        graph = self.graph
        placements = graph.nth(placed, 0)
        counts = graph.counts(placements)
        if _AXIS_LEFT_OUT.search(graph.text(np.unique(placements[counts == 2]))):
            raise ValueError("a placement has its second direction without its first")
        directions = np.tile((0.0, 0.0, 1.0), (len(placed), 1))
        directions[counts > 1] = _unit(self._numbers(graph.nth(placements[counts > 1], 1), _COORDINATES))
        return self._numbers(graph.nth(placements, 0), _COORDINATES), directions

    def _senses(self, rows: Integers) -> Flags:
        """Return whether each face or edge runs the same way as its surface or curve."""
        return np.array([sense == b"T" for sense in self.graph.values(rows, _SENSE)], bool)

    def _numbers(self, rows: Integers, pattern: re.Pattern[bytes]) -> Floats:
        """Return the numbers that the pattern captures, in a row for each entity. Each entity is read once."""
        distinct, places = np.unique(rows, return_inverse=True)
        if len(distinct) == 0:
            return np.zeros((0, 3 if pattern is _COORDINATES else 1))
        numbers = list(map(float, b",".join(self.graph.values(distinct, pattern)).split(b",")))
        return np.array(numbers).reshape(len(distinct), -1)[places]


def _unit(vectors: Floats) -> Floats:
    units: Floats = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    return units
