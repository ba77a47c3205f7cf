"""The threads and keyways of a solid, which a drawing shows by convention."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.geometry.axes import Axis
from bfit_cad.seats.measurement.datums import coaxial_groups
from bfit_cad.seats.measurement.keyways import Keyway, keyways_of
from bfit_cad.seats.measurement.other_threads import threads_on_other_axes
from bfit_cad.seats.measurement.threads import Thread, threads_of
from bfit_cad.seats.model.geometry import Solid
from bfit_cad.seats.result import Seat


class AxisFeatures(NamedTuple):
    """What lies on one axis, in the part's own coordinates."""

    axis: Axis
    threads: Sequence[Thread]
    keyways: Sequence[Keyway]


def axis_features(solid: Solid, seats: Sequence[Seat]) -> list[AxisFeatures]:
    """Return the features on each axis of those seats, and then the threads on other axes."""
    features = []
    for group in coaxial_groups(seats):
        on_axis = [seats[index] for index in group]
        axis = Axis(on_axis[0].local_centre_mm, on_axis[0].local_axis)
        is_shaft = any(seat.side == "shaft" for seat in on_axis)
        features.append(AxisFeatures(axis, threads_of(solid, axis), keyways_of(solid, axis) if is_shaft else []))
    for axis, threads in threads_on_other_axes(solid, [each.axis for each in features]):
        features.append(AxisFeatures(axis, threads, keyways=[]))
    return features
