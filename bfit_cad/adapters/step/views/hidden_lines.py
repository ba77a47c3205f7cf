"""What can be seen of a solid from +z. All the figures here are our own."""

import math
from collections.abc import Sequence
from itertools import product

from OCP.BRep import BRep_Builder
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp_Face
from OCP.BRepLib import BRepLib
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GeomAbs import (
    GeomAbs_BSplineSurface,
    GeomAbs_Circle,
    GeomAbs_Cone,
    GeomAbs_Cylinder,
    GeomAbs_Line,
    GeomAbs_Plane,
    GeomAbs_Sphere,
    GeomAbs_Torus,
)
from OCP.gp import gp_Ax2, gp_Pnt, gp_Vec
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape, HLRBRep_PolyAlgo, HLRBRep_PolyHLRToShape
from OCP.IMeshTools import IMeshTools_MeshAlgoType, IMeshTools_Parameters
from OCP.TopoDS import TopoDS_Face, TopoDS_Shape, TopoDS_Shell

from bfit_cad.adapters.step.views.tracing import SAG_MM, TURN_RAD, bounds, edges, faces, traced_edges
from bfit_cad.geometry.plane import Box, Polyline

_TANGENT_RAD = 0.02
"""Faces that meet at less than this angle are tangent, and the edge between them is not drawn."""
_EDGE_ON_SINE = 1e-4
"""A face that leans towards the viewer by less than this is seen edge on."""
_LEVEL_COSINE = 1 - 1e-8

_SHARES = (0.5, 0, 1, 0.17, 0.83, 0.33, 0.67)
_GRID_OF_SAMPLES = tuple(product(_SHARES, _SHARES))
_ROW_OF_SAMPLES = tuple(product(_SHARES, [0.5]))
_NORMAL_SAMPLES = {GeomAbs_Plane: ((0.5, 0.5),), GeomAbs_Cylinder: _ROW_OF_SAMPLES, GeomAbs_Cone: _ROW_OF_SAMPLES}
"""Where a face's normal is tried, in shares of its two parameters. Along a straight line it does not change."""

_MOST_EXACT_EFFORT = 400
"""Counted in analytic faces. Beyond it, hidden lines are found on a mesh."""
_FREE_FORM_EFFORT = 20
"""The least that a free-form face counts for."""
_CURVED_EDGE_EFFORT = 28
"""For an edge that is neither straight nor a circle. Two that lie over each other in a view are slow to compare."""
_ANALYTIC = (GeomAbs_Plane, GeomAbs_Cylinder, GeomAbs_Cone, GeomAbs_Sphere, GeomAbs_Torus)

_MESH_SAGS_ACROSS = 5000
"""On a large part, a mesh may stray from an edge by the part's diagonal divided by this."""
_COARSER_INSIDE = 4
"""Inside a face it may stray this many times as far, since there it only hides other lines."""


def visible_lines(solid: TopoDS_Shape) -> list[Polyline]:
    """Return the sharp edges and the silhouettes that can be seen."""
    # Only a face that looks at the viewer can show a line or hide one. Most of the time would go on the others.
    front_faces = list(filter(_looks_at_viewer, faces(solid)))
    if not front_faces:
        return []
    front = TopoDS_Shell()
    builder = BRep_Builder()
    builder.MakeShell(front)
    for face in front_faces:
        builder.Add(front, face)
    BRepLib.EncodeRegularity_s(front, _TANGENT_RAD)
    if _exact_effort(front) <= _MOST_EXACT_EFFORT:
        return _exact_lines(front)
    return _lines_of_mesh(front)


def _looks_at_viewer(face: TopoDS_Face) -> bool:
    """Whether the face's outward normal has a part along +z anywhere."""
    surface = BRepGProp_Face(face)
    u_first, u_last, v_first, v_last = surface.Bounds()
    point, normal = gp_Pnt(), gp_Vec()
    for u_share, v_share in _NORMAL_SAMPLES.get(BRepAdaptor_Surface(face, False).GetType(), _GRID_OF_SAMPLES):
        surface.Normal(u_first + u_share * (u_last - u_first), v_first + v_share * (v_last - v_first), point, normal)
        if normal.Z() > _EDGE_ON_SINE * normal.Magnitude():
            return True
    return False


def _exact_effort(shape: TopoDS_Shape) -> int:
    """Guess the time of exact hidden-line removal. A modelled thread takes seconds."""
    effort = 0
    for face in faces(shape):
        surface = BRepAdaptor_Surface(face, False)
        if surface.GetType() in _ANALYTIC:
            effort += 1
        elif surface.GetType() == GeomAbs_BSplineSurface:
            effort += max(_FREE_FORM_EFFORT, surface.NbUPoles() * surface.NbVPoles())
        else:
            effort += _FREE_FORM_EFFORT
    for edge in edges(shape):
        if BRepAdaptor_Curve(edge).GetType() not in (GeomAbs_Line, GeomAbs_Circle):
            effort += _CURVED_EDGE_EFFORT
    return effort


def _exact_lines(shape: TopoDS_Shape) -> list[Polyline]:
    exact = HLRBRep_Algo()
    exact.Add(shape)
    exact.Projector(HLRAlgo_Projector(gp_Ax2()))
    exact.Update()
    exact.Hide()
    seen = HLRBRep_HLRToShape(exact)
    return traced_edges(seen.VCompound()) + traced_edges(seen.OutLineVCompound())


def _lines_of_mesh(shape: TopoDS_Shape) -> list[Polyline]:
    sag_mm = max(SAG_MM, math.dist(*bounds(shape)) / _MESH_SAGS_ACROSS)
    settings = IMeshTools_Parameters()
    settings.MeshAlgo = IMeshTools_MeshAlgoType.IMeshTools_MeshAlgoType_Delabella  # twice as quick as the default
    settings.Deflection = settings.MinSize = sag_mm
    settings.DeflectionInterior = _COARSER_INSIDE * sag_mm
    settings.Angle, settings.AngleInterior = 2 * TURN_RAD, 4 * TURN_RAD
    settings.ControlSurfaceDeflection = False
    BRepMesh_IncrementalMesh(shape, settings)

    meshed = HLRBRep_PolyAlgo(shape)
    meshed.Projector(HLRAlgo_Projector(gp_Ax2()))
    meshed.Update()
    seen = HLRBRep_PolyHLRToShape()
    seen.Update(meshed)
    cylinders = _level_cylinders(shape)
    silhouettes = [_on_cylinder(line, cylinders, sag_mm) for line in traced_edges(seen.OutLineVCompound())]
    return traced_edges(seen.VCompound()) + silhouettes


def _level_cylinders(shape: TopoDS_Shape) -> list[Box]:
    """Return the rectangle that each cylinder along x makes, if it is seen whole."""
    rectangles = []
    for face in faces(shape):
        surface = BRepAdaptor_Surface(face, False)
        if surface.GetType() != GeomAbs_Cylinder:
            continue
        cylinder = surface.Cylinder()
        if abs(cylinder.Axis().Direction().X()) > _LEVEL_COSINE:
            low, high = bounds(face)
            axis_y, radius_mm = cylinder.Location().Y(), cylinder.Radius()
            rectangles.append(Box(low[0], round(axis_y - radius_mm, 4), high[0], round(axis_y + radius_mm, 4)))
    return rectangles


def _on_cylinder(silhouette: Polyline, cylinders: Sequence[Box], sag_mm: float) -> Polyline:
    """Move a mesh's silhouette out to the cylinder that it stands for, so that a diameter measures true."""
    box = Box.around_pairs(silhouette)
    misses = []
    for cylinder in cylinders:
        if cylinder.left - SAG_MM <= box.left and box.right <= cylinder.right + SAG_MM:
            misses += [(max(box.top - y, y - box.bottom), y) for y in (cylinder.bottom, cylinder.top)]
    miss_mm, level = min(misses, default=(math.inf, 0.0))
    if miss_mm > _COARSER_INSIDE * sag_mm or box.width <= box.height:
        return silhouette
    return tuple((x, level) for x, _ in silhouette)
