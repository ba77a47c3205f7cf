"""The faces and edges of a shape, and its edges as flat lines."""

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBndLib import BRepBndLib
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_ShapeEnum
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Edge, TopoDS_Face, TopoDS_Shape
from OCP.TopTools import TopTools_IndexedMapOfShape

from bfit_cad.geometry.plane import Polyline
from bfit_cad.geometry.vectors import Floats

SAG_MM = 0.01
TURN_RAD = 0.3
"""How far the chords that stand for a curve may stray from it, and turn from one to the next. Our own figures."""


def faces(shape: TopoDS_Shape) -> list[TopoDS_Face]:
    """Return each face once."""
    return [TopoDS.Face(face) for face in _members(shape, TopAbs_FACE)]


def edges(shape: TopoDS_Shape) -> list[TopoDS_Edge]:
    """Return each edge once, without those that are only the tip of a cone or the pole of a sphere."""
    all_edges = map(TopoDS.Edge, _members(shape, TopAbs_EDGE))
    return [edge for edge in all_edges if not BRep_Tool.Degenerated_s(edge)]


def bounds(shape: TopoDS_Shape) -> tuple[Floats, Floats]:
    """Return opposite corners of a box round the shape."""
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box, False)
    return np.array(box.CornerMin().Coord()), np.array(box.CornerMax().Coord())


def traced_edges(shape: TopoDS_Shape) -> list[Polyline]:
    """Return the shape's edges as seen along z."""
    lines = []
    for edge in edges(shape):
        points = GCPnts_TangentialDeflection(BRepAdaptor_Curve(edge), TURN_RAD, SAG_MM)
        line = []
        for index in range(1, points.NbPoints() + 1):
            x, y, _ = points.Value(index).Coord()
            line.append((round(x, 4) + 0.0, round(y, 4) + 0.0))  # without noise, and without the sign of -0.0
        if len(line) > 1:
            lines.append(tuple(line))
    return lines


def _members(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> list[TopoDS_Shape]:
    """Return the sub-shapes of one kind. Unlike `probe.within`, this gives an edge that two faces share only once."""
    found = TopTools_IndexedMapOfShape()
    if not shape.IsNull():
        TopExp.MapShapes_s(shape, kind, found)
    return [found.FindKey(index + 1) for index in range(found.Extent())]
