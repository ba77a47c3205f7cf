"""Where a 3D label points, and where its text stands. All figures are our own, chosen by eye."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import FreeCAD

from ..model.cylinders import coverage
from ..model.seats import DocumentSeat

_ROW_PITCH = 0.12  # as a share of the model's diagonal: a label's height when model and labels fill the view
_FEW_LABELS = 4
_WIDE_ROW_PITCH = 0.25  # a few labels have room to stay apart when the view is zoomed out
_WHOLE_CYLINDER_COVERAGE = 0.75  # faces that cover less may have no material at their top or bottom
_UPRIGHT_AXIS_Z = 0.7  # an axis within about 45° of the vertical has no top


class ViewAxes(NamedTuple):
    """The screen's directions in the model. The default keeps the rows apart from the front and from the top."""

    right: Any = FreeCAD.Vector(1, 0, 0)
    up: Any = FreeCAD.Vector(0, 1, 1).normalize()


def text_points(leader_points: Sequence[Any], model_box: Any, axes: ViewAxes) -> list[Any]:
    """Return a point for each label, in a column to the right of the model. In that view, no two leaders cross."""
    pitch_mm = model_box.DiagonalLength * (_ROW_PITCH if len(leader_points) > _FEW_LABELS else _WIDE_ROW_PITCH)
    # The column leans into the screen, which does not show, if that keeps its rows apart in other views too.
    depth = axes.right.cross(axes.up)
    rise = max(axes.up, axes.up + depth, axes.up - depth, key=lambda step: float(min(step.y, step.z)))
    corners = [model_box.getPoint(number) - model_box.Center for number in range(8)]
    column = model_box.Center + axes.right * (max(corner.dot(axes.right) for corner in corners) + pitch_mm)

    # From the top row down, each takes the seat that is highest as seen from it. All others then lie below that leader.
    waiting = dict(enumerate(leader_points))
    points = {}
    for row in range(len(leader_points)):
        point = column + rise * (pitch_mm * (len(leader_points) / 2 - 1 - row))
        drops = {}
        for index, start in waiting.items():
            drops[index] = (point - start).dot(axes.up) / (point - start).dot(axes.right)
        highest = min(drops, key=drops.__getitem__)
        points[highest] = point
        del waiting[highest]
    return [points[index] for index in range(len(leader_points))]


def leader_point(seat: DocumentSeat) -> Any:
    """Return a point on the seat: on top of a shaft, at the bottom of a bore, in the middle of a half bore."""
    cylinder = seat.in_assembly
    towards = _leader_direction(seat)
    radial = (towards - cylinder.axis * towards.dot(cylinder.axis)).normalize()
    point = seat.centre + radial * (cylinder.diameter_mm / 2)
    # Rounded, so that numerical noise in an unchanged model does not count as a change.
    return FreeCAD.Vector(round(point.x, 4), round(point.y, 4), round(point.z, 4))


def _leader_direction(seat: DocumentSeat) -> Any:
    """Return a vector from the seat's centre to the side that the leader ends on."""
    shape = seat.part.shape
    if coverage(seat.cylinder, shape) < _WHOLE_CYLINDER_COVERAGE:
        largest_face = max(map(shape.getElement, seat.cylinder.faces), key=lambda face: float(face.Area))
        u0, u1, v0, v1 = largest_face.ParameterRange
        middle = largest_face.valueAt((u0 + u1) / 2, (v0 + v1) / 2)
        return seat.part.placement.multVec(middle) - seat.centre
    up = FreeCAD.Vector(0, 0, 1)
    if abs(seat.in_assembly.axis.z) >= _UPRIGHT_AXIS_Z:
        up = FreeCAD.Vector(1, 0, 0)
    if seat.side == "shaft":
        return up
    return up * -1
