"""Cutting and projecting a solid with the kernel."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Section
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.gp import gp_Ax3, gp_Dir, gp_Pln, gp_Pnt, gp_Trsf
from OCP.TopoDS import TopoDS_Face, TopoDS_Shape
from OCP.TopTools import TopTools_ListOfShape

from bfit_cad.adapters.step.kernel import is_kernel_error
from bfit_cad.adapters.step.views.hidden_lines import visible_lines
from bfit_cad.adapters.step.views.lines import closed_loops
from bfit_cad.adapters.step.views.tracing import bounds, faces, traced_edges
from bfit_cad.geometry.plane import Point, Polyline
from bfit_cad.geometry.vectors import Floats

CutFaces = tuple[tuple[Polyline, ...], ...]
"""Regions to hatch, each as its closed loops."""

# All of these figures are our own.
_BESIDE_PLANE_MM = 0.02
"""A cut this far off the axis misses the seams and tangent faces that can upset one exactly through it."""
_CUTTER_MARGIN_MM = 1
"""The box that cuts a solid is this much larger, so that only its top meets the solid's faces."""
_IN_CUT_MM = 1e-4
_FACING_COSINE = 1 - 1e-9
"""A flat face lies in the plane of a cut if it is this near to it, and this nearly parallel."""


class ViewFrame(NamedTuple):
    """A view's origin and its x and y directions, in the part's coordinates."""

    origin: Floats
    along: Floats
    up: Floats

    @property
    def towards_viewer(self) -> Floats:
        """The view's z direction."""
        return np.cross(self.along, self.up)


class RawPicture(NamedTuple):
    """Raw lines and cut faces in the coordinates of a frame."""

    lines: list[Polyline]
    cut_faces: CutFaces = ()
    simplified: bool = False
    """Lines may be missing, or hidden ones may show."""

    def with_points_moved(self, move: Callable[[Point], Point]) -> "RawPicture":
        """Return the picture with each point of its lines and cut faces replaced."""
        lines = [tuple(map(move, line)) for line in self.lines]
        cut_faces = []
        for face in self.cut_faces:
            cut_faces.append(tuple(tuple(map(move, loop)) for loop in face))
        return self._replace(lines=lines, cut_faces=tuple(cut_faces))


def pictures(shape: TopoDS_Shape, frame: ViewFrame, *, from_outside: bool) -> Iterator[RawPicture]:
    """Yield ever cruder pictures of the solid, for the caller to stop at the first that serves."""
    if from_outside:
        yield outside_picture(shape, frame)
    solid = _moved_into(shape, frame)
    yield _attempt(lambda: _half(solid, 0))
    yield _attempt(lambda: _half(solid, _BESIDE_PLANE_MM))
    yield _attempt(lambda: _slice(solid))
    yield _attempt(lambda: RawPicture(traced_edges(solid), simplified=True))  # every edge, hidden or not


def outside_picture(shape: TopoDS_Shape, frame: ViewFrame) -> RawPicture:
    """Return the solid as seen from outside, or an empty picture if the kernel gives up."""
    return _attempt(lambda: RawPicture(visible_lines(_moved_into(shape, frame))))


def cross_section(shape: TopoDS_Shape, frame: ViewFrame) -> list[Polyline]:
    """Return where the plane of the frame meets the solid's faces."""
    return _attempt(lambda: _slice(_moved_into(shape, frame))).lines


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
    move = gp_Trsf()
    move.SetTransformation(gp_Ax3(gp_Pnt(*frame.origin), gp_Dir(*frame.towards_viewer), gp_Dir(*frame.along)))
    return BRepBuilderAPI_Transform(shape, move, True).Shape()


def _half(solid: TopoDS_Shape, level_mm: float) -> RawPicture:
    """Return a sectional view: take away what lies above z = level, and look at the rest."""
    low, high = bounds(solid)
    far_corner = gp_Pnt(*low[:2] - _CUTTER_MARGIN_MM, min(low[2], 0) - _CUTTER_MARGIN_MM)
    near_corner = gp_Pnt(*high[:2] + _CUTTER_MARGIN_MM, level_mm)
    cut = _common(solid, BRepPrimAPI_MakeBox(far_corner, near_corner).Shape())
    if not cut.IsDone():
        return RawPicture([], simplified=True)

    cut_edges: list[Polyline] = []
    cut_faces = []
    for face in _faces_made_by(cut, solid, level_mm):
        edges = traced_edges(face)
        cut_edges += edges
        loops = closed_loops(edges)
        if loops:
            cut_faces.append(loops)
    if not cut_faces:
        return RawPicture([], simplified=True)
    return RawPicture(visible_lines(cut.Shape()) + cut_edges, tuple(sorted(cut_faces)))


def _common(solid: TopoDS_Shape, box: TopoDS_Shape) -> BRepAlgoAPI_Common:
    arguments, tools = TopTools_ListOfShape(), TopTools_ListOfShape()
    arguments.Append(solid)
    tools.Append(box)
    cut = BRepAlgoAPI_Common()
    cut.SetArguments(arguments)
    cut.SetTools(tools)
    cut.SetCheckInverted(False)  # a tenth of the time, for solids that are inside out
    cut.Build()
    return cut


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
    lines = traced_edges(BRepAlgoAPI_Section(solid, gp_Pln()).Shape())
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
