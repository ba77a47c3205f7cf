"""Modelled threads anywhere in a solid, such as tapped holes and studs. The thresholds are our own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bfit_cad.geometry.axes import Axis
from bfit_cad.geometry.tolerances import COAXIAL_MM, PARALLEL_COSINE
from bfit_cad.geometry.vectors import Floats, dot, rounded
from bfit_cad.seats.measurement.threads import MIN_TURNS, Thread, threads_among
from bfit_cad.seats.model.geometry import Face, Solid

_POINTS_OF_A_FLANK = 8  # enough to tell whether a face winds round an axis
_LEAST_MINOR_PER_MAJOR = 0.6  # Tr8×2 has 0.69
_LEAST_WINDING = 0.05  # half of what a quarter turn has; see `_winding_faces`


def threads_on_other_axes(solid: Solid, known: Sequence[Axis]) -> Iterator[tuple[Axis, list[Thread]]]:
    """Yield each further axis that has threads, and those threads."""
    free_form = [face for face in solid.faces if face.surface.kind == "other" and len(face.outline)]
    samples = np.array([_spread_points(face) for face in free_form])
    for turned in _turned_faces_by_axis(solid):
        axis = turned[0].surface.axis
        flanks = []
        if free_form:
            flanks = [free_form[index] for index in _winding_faces(samples, axis)]
        cones = [face for face in turned if face.surface.kind == "cone"]
        may_be_threaded = flanks or len(cones) >= 2 * MIN_TURNS
        if may_be_threaded and not any(_is_same_line(axis, other) for other in known):
            threads = threads_among(turned + flanks, solid, axis)
            if threads:
                yield axis, threads


def _turned_faces_by_axis(solid: Solid) -> list[list[Face]]:
    by_axis = defaultdict(list)
    for face in solid.faces:
        if face.surface.kind in ("cylinder", "cone", "torus"):
            origin, direction = face.surface.axis.canonical()
            by_axis[rounded(origin, 2), rounded(direction, 3)].append(face)
    return list(by_axis.values())


def _spread_points(face: Face) -> Floats:
    chords = np.linspace(0, len(face.outline), _POINTS_OF_A_FLANK, endpoint=False).astype(int)
    points: Floats = face.outline[chords, 0]
    return points


def _winding_faces(samples: Floats, axis: Axis) -> list[int]:
    """Return the indices of the faces that keep to a narrow band of radii, and go some way round the axis."""
    angles, radii, _ = axis.polar(samples)
    in_band = radii.min(axis=1) >= _LEAST_MINOR_PER_MAJOR * radii.max(axis=1)
    # The mean of the directions to a face's points has the length 1 if they agree, and 0 if they go all round.
    winding = 1 - np.abs(np.exp(1j * angles).mean(axis=1))
    indices: list[int] = np.flatnonzero(in_band & (winding >= _LEAST_WINDING)).tolist()
    return indices


def _is_same_line(axis: Axis, other: Axis) -> bool:
    is_parallel = abs(dot(axis.direction, other.direction)) >= PARALLEL_COSINE
    return is_parallel and other.distance(axis.origin) <= COAXIAL_MM
