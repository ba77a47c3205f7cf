"""What the dialog does in the 3D view. None of it changes the document."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin  # type: ignore[import-not-found, unused-ignore]

from ..marking.label_placement import ViewAxes
from ..marking.labels import FONT_POINTS, labels_of
from ..model.seats import DocumentSeat
from .qt import QtGui

# Our own figures, chosen by eye.
_GLOW_COLOUR = (1.0, 0.45, 0.0)
_GLOW_TRANSPARENCY = 0.55
_MESH_DEVIATION_MM = 0.1
_LABEL_BORDER_PX = 16
_MOST_ZOOM_STEPS = 8


def _view_of(document_name: str) -> Any:
    """Return the document's 3D view, or None if it has none open."""
    if document_name not in FreeCAD.listDocuments():
        return None
    return next(iter(FreeCADGui.getDocument(document_name).mdiViewsOfType("Gui::View3DInventor")), None)


def view_axes(document: Any) -> ViewAxes:
    """Return the directions of the screen in the model."""
    view = _view_of(document.Name)
    if view is None:
        return ViewAxes()
    camera = view.getCameraOrientation()
    return ViewAxes(camera.multVec(FreeCAD.Vector(1, 0, 0)), camera.multVec(FreeCAD.Vector(0, 1, 0)))


def bring_labels_on_screen(document: Any) -> None:
    """Fit the view if a label is cut off. FreeCAD's own fitting takes no account of the width of a text."""
    view = _view_of(document.Name)
    labels = [label for label in labels_of(document) if label.Visibility]
    if view is None or all(is_on_screen(label, view) for label in labels):
        return
    was_animated = view.isAnimationEnabled()
    view.setAnimationEnabled(False)
    view.fitAll()
    view.setAnimationEnabled(was_animated)
    for _ in range(_MOST_ZOOM_STEPS):
        if all(is_on_screen(label, view) for label in labels):
            return
        view.zoomOut()


def is_on_screen(label: Any, view: Any) -> bool:
    """Whether the whole text can be seen. It stands above and to the right of its point."""
    width_px, height_px = view.getSize()
    volume = view.getCameraNode().getViewVolume(width_px / height_px)
    if width_px < height_px:  # the camera's height then spans the width
        volume.scale(height_px / width_px)
    point = coin.SbVec3f(*(label.BasePosition + label.TextPosition))
    across, up, _depth = volume.projectToScreen(point).getValue()
    metrics = QtGui.QFontMetrics(QtGui.QFont(label.ViewObject.FontName, FONT_POINTS))
    text_width_px = max(metrics.boundingRect(line).width() for line in label.LabelText) + _LABEL_BORDER_PX
    text_height_px = metrics.height() * len(label.LabelText) + _LABEL_BORDER_PX
    return bool(0 <= across <= 1 - text_width_px / width_px and 0 <= up <= 1 - text_height_px / height_px)


class SeatGlow:
    """Shows seats through whatever hides them, such as a housing."""

    def __init__(self, document: Any) -> None:
        self._document_name = document.Name
        self._node: Any = None

    def show(self, seats: Sequence[DocumentSeat]) -> None:
        """Light these seats, in place of the last ones."""
        view = _view_of(self._document_name)
        if view is None:
            return
        scene = view.getSceneGraph()
        if self._node is not None and scene.findChild(self._node) >= 0:
            scene.removeChild(self._node)
        self._node = None
        if seats:
            self._node = _glow_node(seats)
            scene.addChild(self._node)


def _glow_node(seats: Sequence[DocumentSeat]) -> Any:
    """Return the seats' faces as a node that is drawn over everything else, and that the mouse passes through."""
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
    material.diffuseColor = _GLOW_COLOUR
    material.transparency = _GLOW_TRANSPARENCY
    coordinates, faces = coin.SoCoordinate3(), coin.SoIndexedFaceSet()
    coordinates.point.setValues(0, len(points), points)
    faces.coordIndex.setValues(0, len(corners), corners)
    node = coin.SoAnnotation()
    for child in (unpickable, unshaded, material, coordinates, faces):
        node.addChild(child)
    return node
