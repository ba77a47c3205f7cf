"""Cutting and projecting a solid with the kernel."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Section
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepGProp import BRepGProp_Face
from OCP.BRepLib import BRepLib
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Pln, gp_Pnt, gp_Trsf, gp_Vec
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape, HLRBRep_PolyAlgo, HLRBRep_PolyHLRToShape
from OCP.IMeshTools import IMeshTools_MeshAlgoType, IMeshTools_Parameters
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_ShapeEnum
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Face, TopoDS_Shape, TopoDS_Shell
from OCP.TopTools import TopTools_IndexedMapOfShape

from bfit_cad.adapters.step.kernel import is_kernel_error
from bfit_cad.adapters.step.views.lines import closed_loops
from bfit_cad.geometry.plane import Polyline
from bfit_cad.geometry.vectors import Floats

CutFaces = tuple[tuple[Polyline, ...], ...]
"""Regions to hatch, each as its closed loops."""

# All of these figures are our own.
_SAG_MM = 0.01
_TURN_RAD = 0.3
"""How far the chords that stand for a curve may stray from it, and turn from one to the next."""
_MESH_SAGS_ACROSS = 5000
"""On a large part, a mesh may stray by the part's diagonal divided by this."""
_COARSER_INSIDE = 4
_EDGE_ON_SINE = 1e-4
"""A face that leans towards the viewer by less than this is seen edge on."""
_SHARES = (0.5, 0, 1, 0.17, 0.83, 0.33, 0.67)
_GRID_OF_SAMPLES = tuple(product(_SHARES, _SHARES))
_NORMAL_SAMPLES = {
    GeomAbs_SurfaceType.GeomAbs_Plane: ((0.5, 0.5),),
    GeomAbs_SurfaceType.GeomAbs_Cylinder: tuple(product(_SHARES, (0.5,))),
    GeomAbs_SurfaceType.GeomAbs_Cone: tuple(product(_SHARES, (0.5,))),
}
"""Where a face's normal is tried, in shares of its two parameters. Along a straight line it does not change."""
_TANGENT_RAD = 0.02
"""Faces that meet at less than this angle are tangent, and the edge between them is not drawn."""
_BESIDE_PLANE_MM = 0.02
"""A cut this far off the axis misses the seams and tangent faces that can upset one exactly through it."""
_CUTTER_MARGIN_MM = 1
"""The box that cuts a solid is this much larger, so that only its top meets the solid's faces."""
_IN_CUT_MM = 1e-4
_FACING_COSINE = 1 - 1e-9
"""A flat face lies in the plane of a cut if it is this near to it, and this nearly parallel."""
_MOST_EXACT_EFFORT = 400
"""Counted in analytic faces. Beyond it, hidden lines are found on a mesh."""
_FREE_FORM_EFFORT = 20
"""The least that a free-form face counts for."""


class ViewFrame(NamedTuple):
    """A view's origin and its x and y directions, in the part's coordinates."""

    origin: Floats
    along: Floats
    up: Floats


class RawPicture(NamedTuple):
    """Raw lines and cut faces in the coordinates of a frame."""

    lines: list[Polyline]
    cut_faces: CutFaces = ()
    simplified: bool = False
    """Lines may be missing, or hidden ones may show."""


def pictures(shape: TopoDS_Shape, frame: ViewFrame, *, from_outside: bool) -> Iterator[RawPicture]:
    """Yield ever cruder pictures of the solid, for the caller to stop at the first that serves."""
    solid = _moved_into(shape, frame)
    if from_outside:
        yield _attempt(lambda: RawPicture(_visible_lines(solid)))
    yield _attempt(lambda: _half(solid, 0))
    yield _attempt(lambda: _half(solid, _BESIDE_PLANE_MM))
    yield _attempt(lambda: _slice(solid))
    yield _attempt(lambda: RawPicture(_lines(solid), simplified=True))  # every edge, hidden or not


def cross_section(shape: TopoDS_Shape, frame: ViewFrame) -> list[Polyline]:
    """Return where the plane of the frame meets the solid's faces."""
    return _attempt(lambda: _slice(_moved_into(shape, frame))).lines


def faces(shape: TopoDS_Shape) -> list[TopoDS_Face]:
    """Return each face once."""
    return [TopoDS.Face(face) for face in _members(shape, TopAbs_FACE)]


def bounds(shape: TopoDS_Shape) -> tuple[Floats, Floats]:
    """Return opposite corners of a box round the shape."""
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box, False)
    return np.array(box.CornerMin().Coord()), np.array(box.CornerMax().Coord())


def _attempt(way: Callable[[], RawPicture]) -> RawPicture:
    """Return the picture made in that way, or an empty one if the kernel gives up."""
    try:
        return way()
    except Exception as error:
        if not is_kernel_error(error):
            raise
        return RawPicture([], simplified=True)


def _moved_into(shape: TopoDS_Shape, frame: ViewFrame) -> TopoDS_Shape:
    """Return a copy, which the kernel is free to alter, whose z axis points at the viewer."""
    towards_viewer = np.cross(frame.along, frame.up)
    move = gp_Trsf()
    move.SetTransformation(gp_Ax3(gp_Pnt(*frame.origin), gp_Dir(*towards_viewer), gp_Dir(*frame.along)))
    return BRepBuilderAPI_Transform(shape, move, True).Shape()


def _half(solid: TopoDS_Shape, level_mm: float) -> RawPicture:
    """Return a sectional view: take away what lies above z = level, and look at the rest."""
    low, high = bounds(solid)
    far_corner = gp_Pnt(*low[:2] - _CUTTER_MARGIN_MM, min(low[2], 0) - _CUTTER_MARGIN_MM)
    near_corner = gp_Pnt(*high[:2] + _CUTTER_MARGIN_MM, level_mm)
    cut = BRepAlgoAPI_Common(solid, BRepPrimAPI_MakeBox(far_corner, near_corner).Shape())
    if not cut.IsDone():
        return RawPicture([], simplified=True)

    cut_edges: list[Polyline] = []
    cut_faces = []
    for face in _faces_made_by(cut, solid, level_mm):
        edges = _lines(face)
        cut_edges += edges
        loops = closed_loops(edges)
        if loops:
            cut_faces.append(loops)
    if not cut_faces:
        return RawPicture([], simplified=True)
    return RawPicture(_visible_lines(cut.Shape()) + cut_edges, tuple(sorted(cut_faces)))


def _faces_made_by(cut: BRepAlgoAPI_Common, solid: TopoDS_Shape, level_mm: float) -> Iterator[TopoDS_Face]:
    """Yield the faces where material was cut. A face that lay in the plane before, as a split face does, is not one."""
    own_faces = []
    for face in faces(solid):
        if _lies_at(face, level_mm):
            own_faces += [face, *_pieces(cut, face)]
    for face in faces(cut.Shape()):
        if _lies_at(face, level_mm) and not any(map(face.IsSame, own_faces)):
            yield face


def _pieces(cut: BRepAlgoAPI_Common, face: TopoDS_Face) -> Iterator[TopoDS_Shape]:
    """Yield what the cut has made of a face."""
    pieces = cut.Modified(face)
    while not pieces.IsEmpty():
        yield pieces.First().Oriented(face.Orientation())
        pieces.RemoveFirst()


def _slice(solid: TopoDS_Shape) -> RawPicture:
    """Return the cut alone. It needs no closed solid."""
    lines = _lines(BRepAlgoAPI_Section(solid, gp_Pln()).Shape())
    loops = closed_loops(lines)
    if not loops:
        return RawPicture(lines, simplified=True)
    return RawPicture(lines, (loops,), simplified=True)


def _lies_at(face: TopoDS_Face, level_mm: float) -> bool:
    """Whether the face is flat and lies in the plane z = level."""
    surface = BRepAdaptor_Surface(face, False)
    if surface.GetType() != GeomAbs_SurfaceType.GeomAbs_Plane:
        return False
    plane = surface.Plane()
    faces_viewer = abs(plane.Axis().Direction().Z()) > _FACING_COSINE
    return bool(faces_viewer and abs(plane.Location().Z() - level_mm) < _IN_CUT_MM)


def _visible_lines(solid: TopoDS_Shape) -> list[Polyline]:
    """Return the sharp edges and the silhouettes that can be seen from +z."""
    # Only a face that looks towards the viewer can show a line or hide one. Most of the time would go on the others.
    front_faces = list(filter(_looks_at_viewer, faces(solid)))
    if not front_faces:
        return []
    front = TopoDS_Shell()
    builder = BRep_Builder()
    builder.MakeShell(front)
    for face in front_faces:
        builder.Add(front, face)
    BRepLib.EncodeRegularity_s(front, _TANGENT_RAD)

    projector = HLRAlgo_Projector(gp_Ax2())
    if sum(map(_effort, front_faces)) <= _MOST_EXACT_EFFORT:
        exact = HLRBRep_Algo()
        exact.Add(front)
        exact.Projector(projector)
        exact.Update()
        exact.Hide()
        seen = HLRBRep_HLRToShape(exact)
    else:
        _mesh(front)
        meshed = HLRBRep_PolyAlgo(front)
        meshed.Projector(projector)
        meshed.Update()
        seen = HLRBRep_PolyHLRToShape()
        seen.Update(meshed)
    return _lines(seen.VCompound()) + _lines(seen.OutLineVCompound())


def _looks_at_viewer(face: TopoDS_Face) -> bool:
    """Whether the face's outward normal has a part along +z anywhere, judged on a grid over its parameters."""
    surface = BRepGProp_Face(face)
    u_first, u_last, v_first, v_last = surface.Bounds()
    point, normal = gp_Pnt(), gp_Vec()
    for u_share, v_share in _NORMAL_SAMPLES.get(BRepAdaptor_Surface(face, False).GetType(), _GRID_OF_SAMPLES):
        surface.Normal(u_first + u_share * (u_last - u_first), v_first + v_share * (v_last - v_first), point, normal)
        if normal.Z() > _EDGE_ON_SINE * normal.Magnitude():
            return True
    return False


def _mesh(shape: TopoDS_Shape) -> None:
    """Mesh the faces finely along their edges, which are drawn, and coarsely inside, where they only hide others."""
    settings = IMeshTools_Parameters()
    settings.MeshAlgo = IMeshTools_MeshAlgoType.IMeshTools_MeshAlgoType_Delabella
    settings.Deflection = settings.MinSize = max(_SAG_MM, math.dist(*bounds(shape)) / _MESH_SAGS_ACROSS)
    settings.Angle = 2 * _TURN_RAD
    settings.DeflectionInterior, settings.AngleInterior = _COARSER_INSIDE * settings.Deflection, 2 * settings.Angle
    settings.ControlSurfaceDeflection = False
    BRepMesh_IncrementalMesh(shape, settings)


def _effort(face: TopoDS_Face) -> int:
    """Guess what the face adds to the time of exact hidden-line removal. A modelled thread adds seconds."""
    surface = BRepAdaptor_Surface(face, False)
    if surface.GetType() == GeomAbs_SurfaceType.GeomAbs_BSplineSurface:
        return int(max(_FREE_FORM_EFFORT, surface.NbUPoles() * surface.NbVPoles()))
    # The kernel lists the analytic surfaces first: plane, cylinder, cone, sphere and torus.
    if surface.GetType().value <= GeomAbs_SurfaceType.GeomAbs_Torus.value:
        return 1
    return _FREE_FORM_EFFORT


def _lines(shape: TopoDS_Shape) -> list[Polyline]:
    """Return the shape's edges as seen along z."""
    lines = []
    for edge in map(TopoDS.Edge, _members(shape, TopAbs_EDGE)):
        if BRep_Tool.Degenerated_s(edge):
            continue
        points = GCPnts_TangentialDeflection(BRepAdaptor_Curve(edge), _TURN_RAD, _SAG_MM)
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
