"""A solid with its seats as plain data, so that its views can be cut in any process with the same result."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from OCP.BinTools import BinTools
from OCP.TopoDS import TopoDS_Shape

from bfit_cad.adapters.step.kernel import guarded
from bfit_cad.adapters.step.model import Model
from bfit_cad.adapters.step.views.parts import solid_views
from bfit_cad.seats.measurement.axis_features import AxisFeatures, axis_features
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView


class PackedSolid(NamedTuple):
    """All that the views of one solid depend on."""

    model_name: str
    shape: bytes
    """Unhealed, in the kernel's binary format, which rounds nothing."""
    seats: Sequence[Seat]
    features: Sequence[AxisFeatures]


def pack(model: Model, seats: Sequence[Seat]) -> PackedSolid:
    """Pack the solid that has these seats."""
    solid = model.geometry.solids[seats[0].solid]
    stream = io.BytesIO()
    with guarded(model.name):
        features = axis_features(solid, seats)
        BinTools.Write_s(model.unhealed_shape(solid.number), stream)
    return PackedSolid(model.name, stream.getvalue(), seats, features)


def views_of_packed(solid: PackedSolid) -> list[PartView]:
    """Return views that show each of the solid's seats once."""
    shape = TopoDS_Shape()
    with guarded(solid.model_name):
        BinTools.Read_s(shape, io.BytesIO(solid.shape))
        return solid_views(shape, solid.seats, solid.features, with_end_view=True)
