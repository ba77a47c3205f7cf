"""Measurements that the kernel takes on demand. Shapes are read unhealed, so only their 3D curves can be relied on."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BndLib import BndLib_AddSurface
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.GeomAbs import GeomAbs_BSplineSurface, GeomAbs_Circle, GeomAbs_Line, GeomAbs_Sphere, GeomAbs_Torus
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
from OCP.IntCurvesFace import IntCurvesFace_Intersector
from OCP.ShapeFix import ShapeFix_Shape
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_REVERSED, TopAbs_SHAPE, TopAbs_ShapeEnum
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Face, TopoDS_Shape

from bfit_cad.geometry.axes import Axis
from bfit_cad.geometry.bounding_boxes import BoundingBox
from bfit_cad.geometry.vectors import Floats

# All of these figures are our own.
_CHORD_TURN_RAD = 0.2
_CHORD_SAG_MM = 0.5
"""How far the chords of an outline may turn and stray. Coarse will do: diameters come from the surfaces."""
_HIT_TOLERANCE_MM = 1e-6
"""A ray this close to a face's boundary still meets the face."""
_HEALING_PRECISION_MM = 1e-4
_MAX_HEALING_TOLERANCE_MM = 1.0
"""Healing aims at the precision, and may widen an edge's tolerance this far to close a gap."""
_BOX_MARGIN_MM = 0.01
"""Added round each face's box, so that the box of a flat face has a thickness."""
_NEARLY_ZERO = 1e-12
"""Stands in for a zero component of a ray's direction, which is divided by."""
_NO_POINTS = np.zeros((0, 3))


def within(
    shape: TopoDS_Shape, kind: TopAbs_ShapeEnum, avoid: TopAbs_ShapeEnum = TopAbs_SHAPE
) -> Iterator[TopoDS_Shape]:
    """Yield the sub-shapes of one kind, leaving out those inside a shape of the kind to `avoid`."""
    explorer = TopExp_Explorer(shape, kind, avoid)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def faces_of(shape: TopoDS_Shape) -> list[TopoDS_Face]:
    """Return the faces of a shape, in the order of its file."""
    return [TopoDS.Face(face) for face in within(shape, TopAbs_FACE)]


def healed(shape: TopoDS_Shape, *, lightly: bool = False) -> TopoDS_Shape:
    """Return the shape with the seams and surface curves that the kernel's algorithms need.

    `lightly` takes half the time: it does not search for boundaries that cross, or for faces that are inside out.
    """
    fixer = ShapeFix_Shape(shape)
    fixer.SetPrecision(_HEALING_PRECISION_MM)
    fixer.SetMaxTolerance(_MAX_HEALING_TOLERANCE_MM)
    if lightly:
        wires, faces = fixer.FixWireTool(), fixer.FixFaceTool()
        wires.FixSelfIntersectionMode = wires.FixNotchedEdgesMode = 0
        faces.FixIntersectingWiresMode = faces.FixLoopWiresMode = faces.FixSplitFaceMode = 0
        faces.FixSmallAreaWireMode = 0
        fixer.FixSolidTool().FixShellOrientationMode = fixer.FixShellTool().FixOrientationMode = 0
        fixer.FixSameParameterMode = 0  # each boundary has had that already
    fixer.Perform()
    return fixer.Shape()


def outline(face: TopoDS_Face) -> Floats:
    """Return the face's edges as chords, in an array of shape (chords, 2 ends, 3 coordinates).

    They run with the face on their left, as seen from outside the solid.
    """
    starts, ends = [_NO_POINTS], [_NO_POINTS]
    for edge in map(TopoDS.Edge, within(face, TopAbs_EDGE)):
        if BRep_Tool.IsGeometric_s(edge) and not BRep_Tool.Degenerated_s(edge):
            points = _points_along(BRepAdaptor_Curve(edge))
            if edge.Orientation() == TopAbs_REVERSED:
                points = points[::-1]
            starts.append(points[:-1])
            ends.append(points[1:])
    return np.hstack([np.concatenate(starts), np.concatenate(ends)]).reshape(-1, 2, 3)


def _points_along(curve: BRepAdaptor_Curve) -> Floats:
    """Return the ends of an edge's chords. Lines and circles are worked out here, which is far quicker."""
    kind, first, last = curve.GetType(), curve.FirstParameter(), curve.LastParameter()
    if kind == GeomAbs_Line:
        return np.array([curve.Value(first).Coord(), curve.Value(last).Coord()])
    if kind == GeomAbs_Circle and last > first:
        circle = curve.Circle()
        position, radius_mm = circle.Position(), circle.Radius()
        step_rad = min(_CHORD_TURN_RAD, math.sqrt(8 * _CHORD_SAG_MM / max(radius_mm, _CHORD_SAG_MM)))
        chord_count = math.ceil((last - first) / step_rad)
        in_plane = np.array([position.XDirection().Coord(), position.YDirection().Coord()])
        points: Floats = (
            _on_unit_circle(first, last, chord_count) @ (radius_mm * in_plane) + position.Location().Coord()
        )
        return points
    steps = GCPnts_TangentialDeflection(curve, _CHORD_TURN_RAD, _CHORD_SAG_MM)
    return np.array([steps.Value(step).Coord() for step in range(1, steps.NbPoints() + 1)]).reshape(-1, 3)


@lru_cache(maxsize=64)  # nearly all are whole, half or quarter circles
def _on_unit_circle(first_rad: float, last_rad: float, chord_count: int) -> Floats:
    angles = np.linspace(first_rad, last_rad, chord_count + 1)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def box_of(shape: TopoDS_Shape, bulging: Sequence[TopoDS_Face]) -> BoundingBox:
    """Return a box round the shape's edges, and round the whole surfaces of the `bulging` faces."""
    box = Bnd_Box()
    BRepBndLib.AddClose_s(shape, box)
    for face in bulging:
        surface = BRepAdaptor_Surface(face, False)
        if surface.GetType() in (GeomAbs_Sphere, GeomAbs_Torus, GeomAbs_BSplineSurface):
            BndLib_AddSurface.Add_s(surface, 0.0, box)
    if box.IsVoid():
        return BoundingBox((0, 0, 0), (0, 0, 0))
    return BoundingBox(box.CornerMin().Coord(), box.CornerMax().Coord())


class RayCaster:
    """Shoots rays through a solid. A face is healed only when a ray first comes near it."""

    def __init__(self, faces: Sequence[TopoDS_Face]) -> None:
        self._faces = faces
        self._intersectors: dict[int, list[IntCurvesFace_Intersector]] = {}

    def __call__(self, ray: Axis, reach_mm: float) -> float | None:
        """Return the distance to the first face that the ray meets within reach."""
        entry_mm, exit_mm = self._box_crossings(ray)
        crossed = np.flatnonzero(exit_mm >= entry_mm.clip(0))
        nearest_first = crossed[entry_mm[crossed].argsort()]
        line = gp_Lin(gp_Pnt(*ray.origin), gp_Dir(*ray.direction))
        nearest_mm = reach_mm
        for face_index in nearest_first.tolist():
            if entry_mm[face_index] > nearest_mm:
                break  # this face and all later ones lie behind a hit
            for intersector in self._intersectors_of(face_index):
                intersector.Perform(line, 0.0, nearest_mm)
                if intersector.IsDone():
                    for hit in range(1, intersector.NbPnt() + 1):
                        nearest_mm = min(nearest_mm, intersector.WParameter(hit))
        if nearest_mm < reach_mm:
            return nearest_mm
        return None

    def _box_crossings(self, ray: Axis) -> tuple[Floats, Floats]:
        """Return how far along the ray it enters and leaves each face's box. It misses those that it leaves first."""
        origin = np.array(ray.origin)[:, None]
        inverse_direction = np.array([[1 / (component or _NEARLY_ZERO)] for component in ray.direction])
        to_low_sides, to_high_sides = (self._boxes - origin) * inverse_direction
        # The ray is in a box while it is between all three pairs of its sides.
        return np.minimum(to_low_sides, to_high_sides).max(0), np.maximum(to_low_sides, to_high_sides).min(0)

    def _intersectors_of(self, face_index: int) -> list[IntCurvesFace_Intersector]:
        """Return an intersector for each piece into which healing splits the face."""
        if face_index not in self._intersectors:
            pieces = faces_of(healed(self._faces[face_index]))
            self._intersectors[face_index] = [IntCurvesFace_Intersector(piece, _HIT_TOLERANCE_MM) for piece in pieces]
        return self._intersectors[face_index]

    @cached_property
    def _boxes(self) -> Floats:
        """The faces' boxes, in an array of shape (2 corners, 3 coordinates, faces)."""
        boxes = np.array([box_of(face, [face]) for face in self._faces])
        with_margin = boxes + np.array([[-_BOX_MARGIN_MM], [_BOX_MARGIN_MM]])
        return np.ascontiguousarray(np.moveaxis(with_margin, 0, -1))
