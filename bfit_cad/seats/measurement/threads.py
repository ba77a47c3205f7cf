"""Modelled screw threads, whether they are cut as a helix or turned as a row of grooves. The thresholds are our own.

A thread is told by its section: along the axis, corners of one radius follow each other at a steady pitch.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bfit_cad.geometry.axes import Axis, Span
from bfit_cad.geometry.tolerances import TOUCHING_MM
from bfit_cad.geometry.vectors import Floats, moved
from bfit_cad.records import Side
from bfit_cad.seats.model.geometry import Face, Solid

MIN_TURNS = 4  # three grooves in a row may be for seals or a labyrinth
_MAX_PITCH_PER_DIAMETER = 0.3  # M3 has 0.17, and Tr8×2 has 0.25
_DEPTH_PER_PITCH = Span(0.25, 1.0)  # ISO threads have 0.54 to 0.61, and a sharp V 0.87
_SAME_RADIUS_MM = 0.02  # a helix is stored as a spline, which strays a little
_SAME_PITCH_SHARE = 0.05
_END_TURNS = 1.5  # how far beyond its last whole turn a thread may run out
_SECTION_ANGLES_RAD = (0.41, 2.9)  # odd ones, to miss the seams; two, since a keyway may run through the thread


class Thread(NamedTuple):
    """A screw thread on an axis of a solid."""

    side: Side
    """An outside thread is a shaft's, and an inside one a housing's."""
    major_mm: float
    minor_mm: float
    pitch_mm: float
    span: Span
    """Heights along the axis that it was looked for on."""

    @property
    def crest_mm(self) -> float:
        """The diameter over the crests."""
        return self.major_mm if self.side == "shaft" else self.minor_mm

    @property
    def root_mm(self) -> float:
        """The diameter at the roots."""
        return self.minor_mm if self.side == "shaft" else self.major_mm


class _Corners(NamedTuple):
    """The points at which edges cross a section through the axis."""

    radii: Floats
    heights: Floats


def threads_of(solid: Solid, axis: Axis) -> list[Thread]:
    """Return the modelled threads on an axis of the solid, in order along it."""
    return threads_among(_faces_that_may_be_threaded(solid, axis), solid, axis)


def threads_among(faces: Sequence[Face], solid: Solid, axis: Axis) -> list[Thread]:
    """Return the threads that those faces of the solid make on the axis, in order along it."""
    if not faces:
        return []
    chords = np.concatenate([face.outline for face in faces])
    threads: list[Thread] = []
    for angle_rad in _SECTION_ANGLES_RAD:
        corners = _corners_in_section(chords, axis, angle_rad)
        for radius_mm, span, pitch_mm in _rows_of_corners(corners):
            if any(_is_part_of(thread, radius_mm, span) for thread in threads):
                continue
            thread = _thread_through(solid, axis, corners, radius_mm, span, pitch_mm)
            if thread:
                threads.append(thread)
    return sorted(threads, key=lambda thread: thread.span)


def _faces_that_may_be_threaded(solid: Solid, axis: Axis) -> list[Face]:
    """Return the curved faces on the axis with any helical flanks, or none if there is no sign of a thread."""
    curved = [face for face in solid.turned_about(axis) if face.surface.kind != "plane"]
    free_form = [face for face in solid.faces if face.surface.kind == "other"]
    flank_count = sum(face.surface.kind != "cylinder" for face in curved)
    if not free_form and flank_count < 2 * MIN_TURNS:
        return []
    # Tracing a casting's many blends would be slow. A thread in it shows by its crests and roots, which are turned.
    return curved + free_form if solid.is_centred_on(axis) else curved


def _corners_in_section(chords: Floats, axis: Axis, angle_rad: float) -> _Corners:
    angles, radii, heights = axis.polar(chords)
    from_section = (angles - angle_rad + np.pi) % (2 * np.pi) - np.pi
    start, end = from_section[:, 0], from_section[:, 1]
    crosses = (start * end < 0) & (np.abs(end - start) < np.pi)  # and not on the far side of the axis
    share = start[crosses] / (start[crosses] - end[crosses])

    def at_crossing(values: Floats) -> Floats:
        between: Floats = values[crosses, 0] + share * (values[crosses, 1] - values[crosses, 0])
        return between

    return _Corners(at_crossing(radii), at_crossing(heights))


def _rows_of_corners(corners: _Corners) -> Iterator[tuple[float, Span, float]]:
    """Yield radius, span and pitch of each row of corners that repeat along the axis."""
    order = corners.radii.argsort()
    radii, heights = corners.radii[order], corners.heights[order]
    new_radius_at = np.flatnonzero(np.diff(radii) > _SAME_RADIUS_MM) + 1
    for level_radii, level_heights in zip(
        np.split(radii, new_radius_at), np.split(heights, new_radius_at), strict=True
    ):
        if len(level_heights) < MIN_TURNS:
            continue
        in_order = np.sort(level_heights)
        distinct = in_order[np.diff(in_order, prepend=-np.inf) > TOUCHING_MM].tolist()  # two faces share each edge
        radius_mm = float(np.median(level_radii))
        for corners_per_turn in (1, 2):  # a sharp crest, or a flat one
            for span, pitch_mm in _steady_runs(distinct, corners_per_turn):
                if pitch_mm <= _MAX_PITCH_PER_DIAMETER * 2 * radius_mm:
                    yield radius_mm, span, pitch_mm


def _steady_runs(heights: Sequence[float], corners_per_turn: int) -> Iterator[tuple[Span, float]]:
    """Yield span and pitch of each run of heights that repeats for enough turns."""
    pitches = [after - before for before, after in zip(heights, heights[corners_per_turn:], strict=False)]
    first = 0
    for index in range(1, len(pitches) + 1):
        if index < len(pitches) and abs(pitches[index] - pitches[first]) <= _SAME_PITCH_SHARE * pitches[first]:
            continue
        if index - first >= (MIN_TURNS - 1) * corners_per_turn:
            yield Span(heights[first], heights[index - 1 + corners_per_turn]), float(np.median(pitches[first:index]))
        first = index


def _is_part_of(thread: Thread, radius_mm: float, span: Span) -> bool:
    radii = Span(thread.minor_mm / 2, thread.major_mm / 2)
    return radii.holds(radius_mm, _SAME_RADIUS_MM) and thread.span.overlap(span) > 0


def _thread_through(
    solid: Solid, axis: Axis, corners: _Corners, radius_mm: float, span: Span, pitch_mm: float
) -> Thread | None:
    """Return the thread whose crests or roots are this row of corners, or None if the grooves are not a thread's."""
    in_span = (corners.heights >= span.low) & (corners.heights <= span.high)
    near_row = np.abs(corners.radii - radius_mm) <= _DEPTH_PER_PITCH.high * pitch_mm
    radii = Span(float(corners.radii[in_span & near_row].min()), float(corners.radii[in_span & near_row].max()))
    if not _DEPTH_PER_PITCH.holds(radii.length / pitch_mm):
        return None
    return Thread(
        side=_side(solid, axis, radii, span),
        major_mm=round(2 * radii.high, 3),
        minor_mm=round(2 * radii.low, 3),
        pitch_mm=round(pitch_mm, 3),
        span=_with_part_turns(solid, axis, span, pitch_mm),
    )


def _with_part_turns(solid: Solid, axis: Axis, span: Span, pitch_mm: float) -> Span:
    """Return the span out to the plane faces at which the thread ends, where there are such within a turn or so."""
    planes = [face for face in solid.turned_about(axis) if face.surface.kind == "plane"]
    ends = []
    for sense in (-1, 1):
        heights = [axis.height(face.surface.axis.origin) for face in planes]
        near = [
            height for height in heights if -TOUCHING_MM <= sense * (height - span.end(sense)) <= _END_TURNS * pitch_mm
        ]
        ends.append(min(near, key=lambda height: abs(height - span.middle), default=span.end(sense)))
    return Span(*ends)


def _side(solid: Solid, axis: Axis, radii: Span, span: Span) -> Side:
    """Ask a crest's or a root's cylinder. A sharp thread has none, but an inside one has more of the solid round it."""
    for face in solid.turned_about(axis):
        if face.surface.kind == "cylinder" and radii.holds(face.surface.radius_mm, _SAME_RADIUS_MM):
            _, _, heights = axis.polar(face.outline)
            if len(heights) and span.overlap(Span(float(heights.min()), float(heights.max()))) > 0:
                return "shaft" if face.surface.convex else "housing"
    outward, _ = axis.frame()
    beyond_thread = Axis(moved(axis.at(span.middle), outward, radii.high + 2 * _SAME_RADIUS_MM), outward)
    return "shaft" if solid.first_hit(beyond_thread, max(solid.box.size)) is None else "housing"
