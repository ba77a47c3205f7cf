"""Ruling out, from its preview, that a part of an assembly has an empty seat, so that it need not be built.

Each cylinder gets the most points that seat_evidence.py could give it. Clues against it are not counted.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bfit_cad.geometry.axes import Axis, Span, hull
from bfit_cad.geometry.tolerances import PARALLEL_COSINE, TOUCHING_MM
from bfit_cad.geometry.vectors import Flags, Floats
from bfit_cad.records import Side
from bfit_cad.seats.detection.clues import SURE_POINTS
from bfit_cad.seats.detection.empty_seats.nominal_sizes import NominalSeatSize, NominalSizeFinder
from bfit_cad.seats.detection.empty_seats.seat_evidence import (
    PAIR_POINTS,
    SHOULDER_POINTS,
    UNDERCUT_POINTS,
    min_seat_length_mm,
    most_points_for_size,
)
from bfit_cad.seats.measurement.contacts import MAX_GAP_DEG
from bfit_cad.seats.measurement.shoulders import corner_room_mm
from bfit_cad.seats.model.cylinders import outward_sign
from bfit_cad.seats.model.geometry import Solid
from bfit_cad.seats.model.preview import Preview

_GAP_MARGIN_DEG = 20  # the built solid's gap is measured at a few angles only
_AXIS_GRID_MM = 0.25  # cylinders are taken for one if their axes and radii round alike. Too many do no harm
_AXIS_GRID_COSINE = 0.05
_OFF_GRID = 0.137  # keeps round figures away from the edges at which rounding would part them


class _Run(NamedTuple):
    """Faces that make an unbroken length of a cylinder. Its true span lies between these two.

    If they may be several such lengths, `least` is `most` back to front.
    """

    faces: list[int]
    least: Span
    most: Span


def could_have_empty_seat(solid: Solid, sizes: NominalSizeFinder) -> bool:
    """Whether a cylinder of the solid might be listed as an empty seat of an assembly."""
    if solid.preview is None:
        return True
    cylinders = _PreviewedCylinders(solid.preview)
    for faces, size in cylinders.of_bearing_size(sizes):
        is_wanted = size.bearings[0] in sizes.wanted  # the wanted ones come first
        if cylinders.could_be_seat(faces, size, points_needed=-np.inf if is_wanted else SURE_POINTS):
            return True
    return False


class _PreviewedCylinders:
    """The cylinders of a preview. Heights are measured from the plane across each that holds the solid's origin."""

    def __init__(self, preview: Preview) -> None:
        self.preview = preview
        # Of the two senses of each axis, take the same for all that are parallel.
        senses = np.where(preview.directions @ (0.5377, 0.8622, 0.3188) < 0, -1, 1)
        self.directions = preview.directions * senses[:, None]

    def of_bearing_size(self, sizes: NominalSizeFinder) -> Iterator[tuple[list[int], NominalSeatSize]]:
        """Yield the faces of each cylinder whose diameter is a bearing's, with that size."""
        preview = self.preview
        feet = preview.origins - self.directions * (preview.origins * self.directions).sum(1, keepdims=True)
        places = np.column_stack(
            [feet / _AXIS_GRID_MM, self.directions / _AXIS_GRID_COSINE, preview.radii_mm / _AXIS_GRID_MM]
        )
        keys = np.round(places + _OFF_GRID).tolist()
        cylinders = defaultdict(list)
        for face in np.flatnonzero(preview.kinds == "cylinder").tolist():
            cylinders[self._side(face), *keys[face]].append(face)
        for faces in cylinders.values():
            for diameter_mm in {self._diameter_mm(face) for face in faces}:
                size = sizes.size_at(self._side(faces[0]), diameter_mm)
                if size:
                    yield sorted(faces, key=lambda face: self._diameter_mm(face) != diameter_mm), size

    def could_be_seat(self, faces: Sequence[int], size: NominalSeatSize, points_needed: float) -> bool:
        """Whether a length of this cylinder could hold a ring, and score that much."""
        diameter_mm = self._diameter_mm(faces[0])
        runs = self._runs(faces)
        for run in runs:
            if run.most.length < min_seat_length_mm(size.bearings):
                continue
            points = most_points_for_size(diameter_mm, Span(run.least.length, run.most.length), size)
            may_be_several = run.least.length < 0
            if len(runs) > 1 or may_be_several:
                points += PAIR_POINTS
            if points + SHOULDER_POINTS + UNDERCUT_POINTS < points_needed or self._is_only_a_fillet(run):
                continue
            if points + max(self._shoulder_points(run, sense) for sense in (-1, 1)) >= points_needed:
                return True
        return False

    def _runs(self, faces: Sequence[int]) -> list[_Run]:
        """Join the faces that may overlap along the axis."""
        least, most = self._spans
        runs: list[_Run] = []
        for face in sorted(faces, key=lambda face: most[face]):
            run = _Run([face], Span(*least[face]), Span(*most[face]))
            if runs and run.most.low <= runs[-1].most.high + TOUCHING_MM:
                last = runs.pop()
                # Faces that are not sure to overlap may be several runs, of any length and with their ends anywhere.
                is_unbroken = last.least.overlap(run.least) >= -TOUCHING_MM and last.least.length >= 0
                whole = hull([last.most, run.most])
                shortest = hull([last.least, run.least]) if is_unbroken else Span(whole.high, whole.low)
                run = _Run([*last.faces, face], shortest, whole)
            runs.append(run)
        return runs

    def _is_only_a_fillet(self, run: _Run) -> bool:
        """Whether the faces reach too little of the way round to hold a ring."""
        angles = np.sort(self._axis(run).polar(self.preview.points[self._points_of(run.faces)])[0])
        widest_gap = max((angles[1:] - angles[:-1]).max(initial=0), angles[0] + 2 * np.pi - angles[-1])
        return bool(np.degrees(widest_gap) > MAX_GAP_DEG + _GAP_MARGIN_DEG)

    def _shoulder_points(self, run: _Run, sense: int) -> float:
        """Return the most that a shoulder at the high end (sense +1) or the low end (-1) could add."""
        preview, axis = self.preview, self._axis(run)
        diameter_mm = self._diameter_mm(run.faces[0])
        room_mm = corner_room_mm(diameter_mm) + TOUCHING_MM
        facing = preview.is_plane & (sense * (preview.directions @ axis.direction) < -PARALLEL_COSINE + 1e-6)
        heights = preview.origins @ axis.direction
        is_beyond = sense * (heights - run.least.end(sense)) >= -2 * TOUCHING_MM
        is_close = sense * (heights - run.most.end(sense)) <= room_mm
        points = 0.0
        for plane in np.flatnonzero(facing & is_beyond & is_close).tolist():
            outline = preview.points[self._points_of([plane])]
            middle = np.array(axis.at(heights[plane]))
            distance_mm = np.linalg.norm(middle - middle.clip(outline.min(0), outline.max(0)))
            if distance_mm > diameter_mm / 2 + room_mm:
                continue
            if not self._has_plain_corner(run, plane, heights[plane], sense):
                return SHOULDER_POINTS + UNDERCUT_POINTS
            points = SHOULDER_POINTS
        return points

    def _has_plain_corner(self, run: _Run, plane: int, height: float, sense: int) -> bool:
        """Whether the plane meets the cylinder in a sharp corner or a fillet, and so without an undercut."""
        preview, axis = self.preview, self._axis(run)
        face = run.faces[0]
        if abs(run.most.end(sense) - run.least.end(sense)) > TOUCHING_MM:
            return False
        gap_mm = sense * (height - run.most.end(sense))
        if gap_mm < TOUCHING_MM:
            on_plane = self._points_of([plane])
            corners = preview.points[on_plane][preview.is_corner[on_plane]]
            return bool((np.abs(axis.polar(corners)[1] - preview.radii_mm[face]) < TOUCHING_MM).any())
        # A fillet's centre line is level with the end of the seat, and as far from the seat as from the plane.
        centre_radius_mm = preview.radii_mm[face] + outward_sign(self._side(face)) * gap_mm
        is_level = np.abs(preview.origins @ axis.direction - run.most.end(sense)) < TOUCHING_MM
        is_fillet = (preview.kinds == "torus") & is_level & (np.abs(preview.radii_mm - centre_radius_mm) < TOUCHING_MM)
        return bool((is_fillet & ~preview.convex & preview.turned_about(axis)).any())

    def _axis(self, run: _Run) -> Axis:
        face = run.faces[0]
        axis = Axis(tuple(self.preview.origins[face].tolist()), tuple(self.directions[face].tolist()))
        return axis.starting_at(axis.height((0, 0, 0)))

    def _side(self, face: int) -> Side:
        return "shaft" if self.preview.convex[face] else "housing"

    def _diameter_mm(self, face: int) -> float:
        return round(2 * float(self.preview.radii_mm[face]), 4)

    def _points_of(self, faces: Sequence[int]) -> list[int]:
        return [point for face in faces for point in range(self._first_points[face], self._first_points[face + 1])]

    @cached_property
    def _first_points(self) -> list[int]:
        """Where the points of each face start, and where the last ones end."""
        preview = self.preview
        firsts: list[int] = preview.point_faces.searchsorted(np.arange(len(preview.kinds) + 1)).tolist()
        return firsts

    @cached_property
    def _spans(self) -> tuple[list[list[float]], list[list[float]]]:
        """For each face, the heights between which its corners lie, and those between which all its points do."""
        preview, firsts = self.preview, self._first_points[:-1]
        heights = (preview.points * self.directions[preview.point_faces]).sum(1)

        def spans(chosen: Flags | bool) -> list[list[float]]:
            lows: Floats = np.minimum.reduceat(np.where(chosen, heights, np.inf), firsts)
            highs: Floats = np.maximum.reduceat(np.where(chosen, heights, -np.inf), firsts)
            return list(np.column_stack([lows, highs]).tolist())

        return spans(preview.is_corner), spans(True)
