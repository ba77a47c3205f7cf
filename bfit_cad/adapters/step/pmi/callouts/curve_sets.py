"""The strokes of a callout in the file: a GEOMETRIC_CURVE_SET of polylines.

Tessellated curves would be shorter, but AP242 allows them only in a representation that can hold no callout.
"""

from collections.abc import Sequence
from functools import cache

from bfit_cad.adapters.step.part21.edit import StepEdit
from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.part21.syntax import Ref, written_real
from bfit_cad.adapters.step.pmi.callouts.edges import COORDINATES

Point = tuple[float, ...]
Strokes = tuple[tuple[Point, ...], ...]
"""Polylines, in the file's unit."""


def add_curve_set(edit: StepEdit, presentation_name: str, strokes: Strokes) -> Ref:
    """Write the strokes. Those that meet share their point."""
    points: dict[Point, str] = {}
    written_number = cache(written_real)  # letters stand in rows and columns, so most coordinates recur
    lines = []
    for stroke in strokes:
        for point in stroke:
            if point not in points:
                coordinates = ",".join(map(written_number, point))
                number = edit.add_written(f"CARTESIAN_POINT('',({coordinates}))")
                points[point] = f"#{number:d}"
        references = ",".join(points[point] for point in stroke)
        lines.append(edit.add_written(f"POLYLINE('',({references}))"))
    return edit.add("GEOMETRIC_CURVE_SET", presentation_name, lines)


def strokes_of(step: StepFile, curve_set: StepEntity) -> Strokes:
    """Return the polylines of a curve set, leaving out whatever in it is no line through points in space."""
    if curve_set.type != "GEOMETRIC_CURVE_SET":
        return ()
    strokes = []
    for line in step.references(curve_set.number):
        points = tuple(filter(None, (_point(step, number) for number in step.references(line))))
        if points:
            strokes.append(points)
    return tuple(strokes)


def _point(step: StepFile, number: int) -> Point:
    """Return a point's coordinates, or none. One match is several times quicker than parsing its entity."""
    span = step.span(number)
    match = COORDINATES.match(step.flat, *span) if span else None
    if match is None:
        return ()
    return tuple(map(float, match.groups()))


def as_strokes(polylines: Sequence[Sequence[Sequence[float]]]) -> Strokes:
    """Return lists of points in a form that can be compared and looked up."""
    return tuple(tuple(map(tuple, line)) for line in polylines)
