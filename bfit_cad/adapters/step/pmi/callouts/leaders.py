"""The first part of each leader: from its arrow on a seat or a shoulder to where it is clear of that feature.

Lengths are in text heights, and a point is the complex number x + yj in the plane of the callouts.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bfit_cad.adapters.step.pmi.callouts.annotation_planes import CalloutView, SeatEdges, leader_tip, plane_crossings
from bfit_cad.geometry.plane import Box
from bfit_cad.geometry.vectors import Floats
from bfit_cad.seats.result import Shoulder

RIGHT, LEFT, TOP, BOTTOM = 1 + 0j, -1 + 0j, 1j, -1j
"""The sides of a part, each as the direction that leads out of it."""

FaceEdges = Callable[[int], Floats]
"""Gives the edges of a face as segments, in millimetres."""

# All of these figures are our own, chosen for the look of the result.
_BORE_RISE = 2.5
_MAX_BORE_RISE_SHARE = 0.6
"""A leader leaves a bore's wall by the rise before it turns for the mouth, but by at most this share of the radius."""
_SHOULDER_RUN = 2
"""A leader leaves a shoulder square to it for this far, which is room for the arrow."""
_NARROW_BORE_SHARE = 0.6
_BELOW_SEAT_LEADER_SHARE = 0.8
"""A leader through a shoulder's own bore keeps within these shares of its radius and of the seat leader's height."""
_CENTRAL_SHARE = 0.25
"""A bore within this share of the part's length from its middle is about as near to one end as to the other."""


class PartInView(NamedTuple):
    """A part as one view sees it."""

    view: CalloutView
    box: Box
    text_height_mm: float
    edges: FaceEdges


class LeaderStart(NamedTuple):
    """A leader from its tip to where it clears the feature."""

    path: list[complex]
    outward: complex
    """The side of the part on which its symbols stand."""


class SeatLeaders:
    """The leaders of one seat and of its shoulders. They lie in the plane through the seat's axis."""

    def __init__(self, edges: SeatEdges, part: PartInView) -> None:
        self._seat = seat = edges.seat
        self._part = part
        self._centre_x, self._axis_y, self.depth = part.view.seen(np.array(seat.local_centre_mm)) / part.text_height_mm
        self._radius = seat.diameter_mm / 2 / part.text_height_mm
        self._turning_radius = self._radius - min(_BORE_RISE, _MAX_BORE_RISE_SHARE * self._radius)
        self._axis_sense = math.copysign(1, part.view.right @ seat.local_axis)
        """1 if the seat's axis, along which its shoulders' offsets count, points to the right."""
        tip_x_mm, self._side = leader_tip(part.view, edges)
        self.to_seat = self._seat_leader(tip_x_mm / part.text_height_mm)

    def _seat_leader(self, tip_x: float) -> LeaderStart:
        """Return a leader that leaves a shaft radially, or a bore through its mouth."""
        tip = complex(tip_x, self._axis_y + self._side * self._radius)
        if self._seat.side == "shaft":
            return LeaderStart([tip], self._side * 1j)
        turn = complex(tip_x, self._axis_y + self._side * self._turning_radius)
        offsets_mm = [self._axis_sense * shoulder.offset_mm for shoulder in self._seat.shoulders]
        return LeaderStart([tip, turn], _mouth(self._centre_x, offsets_mm, self._part.box))

    def to_shoulder(self, shoulder: Shoulder) -> LeaderStart:
        """Return a leader that leaves a shoulder along the axis, over the seat."""
        offset = self._axis_sense * shoulder.offset_mm / self._part.text_height_mm
        height = self._height_on(shoulder)
        tip = complex(self._centre_x + offset, self._axis_y + height)
        facing = -math.copysign(1, offset)
        path = [tip, tip + _SHOULDER_RUN * facing]
        if self._seat.side == "shaft":
            return LeaderStart(path, math.copysign(1, height) * 1j)
        if self.to_seat.outward == -facing:  # the way out is back through the shoulder's narrower bore
            bore_radius = shoulder.diameter_mm / 2 / self._part.text_height_mm
            clear_radius = min(_NARROW_BORE_SHARE * bore_radius, _BELOW_SEAT_LEADER_SHARE * self._turning_radius)
            path.append(complex(path[1].real, self._axis_y + math.copysign(clear_radius, height)))
        return LeaderStart(path, self.to_seat.outward)

    def _height_on(self, shoulder: Shoulder) -> float:
        """Return the y from the axis where the plane meets the shoulder, if possible across from the seat's leader."""
        text_height_mm = self._part.text_height_mm
        segments = np.concatenate([self._part.edges(face) for face in shoulder.faces])
        depth_mm = (self.depth + self._radius / 100) * text_height_mm  # a little off the plane, to miss any seam
        crossings_mm = plane_crossings(self._part.view, segments, depth_mm)
        heights = np.sort(crossings_mm[:, 1] / text_height_mm - self._axis_y).tolist()
        inner, outer = sorted((self._radius, shoulder.diameter_mm / 2 / text_height_mm))
        for side in (-self._side, self._side):
            # The plane enters the shoulder's face at one edge and leaves it at the next.
            for enters, leaves in zip(heights[::2], heights[1::2], strict=False):
                start, end = sorted((side * enters, side * leaves))
                start, end = max(start, inner), min(end, outer)
                if end > start:
                    return float(side * (start + end) / 2)
        return -self._side * (inner + outer) / 2


def _mouth(centre_x: float, shoulder_offsets: Sequence[float], part: Box) -> complex:
    """Return the end of the part by which a leader leaves a bore: the nearer, or from its middle the open one."""
    from_middle = round(centre_x - (part.left + part.right) / 2, 3) + 0.0
    closed_end = sum(math.copysign(1, offset) for offset in shoulder_offsets)  # 0 with both ends closed, or neither
    if closed_end and abs(from_middle) < _CENTRAL_SHARE * part.width:
        return complex(math.copysign(1, -closed_end))
    return complex(math.copysign(1, from_middle))
