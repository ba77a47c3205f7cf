"""What the dialog does in the 3D view. None of it changes the document."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin  # type: ignore[import-not-found, unused-ignore]

from ..marking.label_placement import ModelScreen, Pixel
from ..model.seats import DocumentSeat
from .qt import QtGui

# Our own figures, chosen by eye.
_GLOW_COLOUR = (1.0, 0.45, 0.0)
_GLOW_TRANSPARENCY = 0.55
_FAINT_COLOUR = (1.0, 0.87, 0.4)
_FAINT_TRANSPARENCY = 0.8
_MESH_DEVIATION_MM = 0.1


def _view_of(document_name: str) -> Any:
    """Return the document's 3D view, or None if it has none open."""
    if document_name not in FreeCAD.listDocuments():
        return None
    return next(iter(FreeCADGui.getDocument(document_name).mdiViewsOfType("Gui::View3DInventor")), None)


def screen_of(document: Any) -> ModelScreen:
    """Return how the document's 3D view shows the model."""
    view = _view_of(document.Name)
    if view is None:
        return ModelScreen()
    camera, rotation = view.getCameraNode(), view.getCameraOrientation()
    right, up = rotation.multVec(FreeCAD.Vector(1, 0, 0)), rotation.multVec(FreeCAD.Vector(0, 1, 0))
    distance_mm = camera.focalDistance.getValue()
    centre = FreeCAD.Vector(*camera.position.getValue().getValue()) - right.cross(up) * distance_mm
    span_px = min(view.getSize())  # the camera's height spans the shorter side
    if view.getCameraType() == "Perspective":
        focal_length_px = span_px / 2 / math.tan(camera.heightAngle.getValue() / 2)
        px_per_mm = focal_length_px / distance_mm
    else:
        focal_length_px, px_per_mm = math.inf, span_px / camera.height.getValue()
    return ModelScreen(right, up, tuple(view.getSize()), centre, px_per_mm, focal_length_px, _text_px)


def _text_px(text: str, font_points: int) -> Pixel:
    metrics = QtGui.QFontMetrics(QtGui.QFont(QtGui.QFont().family(), font_points))  # a label's font by default
    return metrics.horizontalAdvance(text), metrics.height()


def show_screen(document: Any, screen: ModelScreen) -> None:
    """Pan and zoom the document's 3D view, so that it shows the model in that way."""
    view = _view_of(document.Name)
    if view is None:
        return
    camera = view.getCameraNode()
    if math.isfinite(screen.focal_length_px):
        camera.focalDistance = screen.focal_length_px / screen.px_per_mm
    else:
        camera.height = min(screen.size_px) / screen.px_per_mm
    camera.position = tuple(screen.centre + screen.towards_eye * camera.focalDistance.getValue())


class SeatGlow:
    """Shows seats through whatever hides them, such as a housing."""

    def __init__(self, document: Any) -> None:
        self._document_name = document.Name
        self._node: Any = None

    def show(self, seats: Sequence[DocumentSeat], faint_seats: Sequence[DocumentSeat] = ()) -> None:
        """Light these seats, in place of the last ones."""
        view = _view_of(self._document_name)
        if view is None:
            return
        scene = view.getSceneGraph()
        if self._node is not None and scene.findChild(self._node) >= 0:
            scene.removeChild(self._node)
        self._node = None
        if seats or faint_seats:
            self._node = coin.SoAnnotation()  # is drawn over everything else
            self._node.addChild(_glow_node(faint_seats, _FAINT_COLOUR, _FAINT_TRANSPARENCY))
            self._node.addChild(_glow_node(seats, _GLOW_COLOUR, _GLOW_TRANSPARENCY))
            scene.addChild(self._node)


def _glow_node(seats: Sequence[DocumentSeat], colour: tuple[float, float, float], transparency: float) -> Any:
    """Return the seats' faces as a node that the mouse passes through."""
    points: list[tuple[float, ...]] = []
    corners: list[int] = []
    for seat in seats:
        for name in seat.cylinder.faces:
            # A copy is meshed, so that the part keeps the mesh that it is shown with.
            vertices, triangles = seat.part.shape.getElement(name).copy().tessellate(_MESH_DEVIATION_MM)
            for triangle in triangles:
                corners += [*(len(points) + corner for corner in triangle), -1]  # -1 ends a face
            points += [tuple(seat.part.placement.multVec(vertex)) for vertex in vertices]

    unpickable, unshaded, material = coin.SoPickStyle(), coin.SoLightModel(), coin.SoMaterial()
    unpickable.style = coin.SoPickStyle.UNPICKABLE
    unshaded.model = coin.SoLightModel.BASE_COLOR
    material.diffuseColor = colour
    material.transparency = transparency
    coordinates, faces = coin.SoCoordinate3(), coin.SoIndexedFaceSet()
    coordinates.point.setValues(0, len(points), points)
    faces.coordIndex.setValues(0, len(corners), corners)
    node = coin.SoSeparator()
    for child in (unpickable, unshaded, material, coordinates, faces):
        node.addChild(child)
    return node
