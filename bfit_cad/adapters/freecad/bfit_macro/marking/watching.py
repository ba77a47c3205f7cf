"""Makes a callout flag itself when its seat changes size. FreeCAD's own expressions do that, so no macro is needed.

An expression can only name a face by its number. If that comes to mean another face, the callout is flagged too.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import FreeCAD
import Part

from ..model.seats import DocumentSeat
from ..model.tolerances import DIAMETER_MM
from .properties import HIDDEN, assign, ensure_property

_HOLDS = "SeatHolds"
_WRITTEN = "BfitExpressions"  # FreeCAD respells an expression, so ours are also kept as we wrote them


def either(holding: str, changed: str) -> str:
    """Return an expression that is the first for as long as the seat has its size, and then the second."""
    return f"({_HOLDS} == 1 ? {holding} : {changed})"


def literal(text: str) -> str:
    """Return a text as an expression. A designer's words belong in a property: FreeCAD loses some characters."""
    return f"<<{text}>>"


def watch(item: Any, seat: DocumentSeat, expressions: Mapping[str, str]) -> None:
    """Give the item's properties those expressions, in which `either` then follows the seat."""
    ensure_property(item, "App::PropertyBool", _HOLDS, "The seat has the size that its callout is for", HIDDEN)
    assign(item, {_HOLDS: True})
    _bind(item, {_HOLDS: _size_test(item, seat), **expressions})


def stop_watching(item: Any) -> None:
    """Take our expressions off the item. Its properties keep the values that they have."""
    if hasattr(item, _WRITTEN):
        _bind(item, {})


def forget(item: Any) -> None:
    """Leave no trace of the watch on the item."""
    stop_watching(item)
    for name in (_HOLDS, _WRITTEN):
        if hasattr(item, name):
            item.removeProperty(name)


def _bind(item: Any, expressions: Mapping[str, str]) -> None:
    """Replace our expressions. Only those that differ are set, so that an idle run leaves no undo step."""
    ensure_property(item, "App::PropertyString", _WRITTEN, "The expressions that watch the seat", HIDDEN)
    written = json.loads(getattr(item, _WRITTEN) or "{}")
    bound = {name.lstrip(".") for name, _expression in item.ExpressionEngine}
    for name in (written.keys() & bound) - expressions.keys():
        item.setExpression(name, None)
    for name, expression in expressions.items():
        if name not in bound or written.get(name) != expression:
            item.setExpression(name, expression)
    assign(item, {_WRITTEN: json.dumps(expressions)})


def _size_test(item: Any, seat: DocumentSeat) -> str:
    """Return an expression that is 1 while the seat's first face is as it is now, and else 0.

    It must not fail, for the callout would then keep its text. So it first asks whether the face is still there.
    """
    index = int(seat.cylinder.faces[0][len("Face") :]) - 1
    faces = f"{_shape_reference(item, seat)}.Faces"
    face = seat.part.shape.Faces[index]
    if isinstance(face.Surface, Part.Cylinder):
        surface = f"{faces}[{index}].Surface"
        has_size = _is_near(f"{surface}.Radius", face.Surface.Radius, DIAMETER_MM / 2)
        test = f"({surface}.TypeId == <<Part::GeomCylinder>> ? {has_size} : 0)"
    else:  # a spline has no radius, but its area grows with the diameter
        test = _is_near(f"{faces}[{index}].Area", face.Area, face.Area * DIAMETER_MM / seat.cylinder.diameter_mm)
    return f"str({faces}[{index}:{index + 1}]) == <<[]>> ? 0 : {test}"


def _is_near(expression: str, value: float, tolerance: float) -> str:
    return f"(abs({expression} - {value:.5f}) < {tolerance:.5f} ? 1 : 0)"


def _shape_reference(item: Any, seat: DocumentSeat) -> str:
    """Return how an expression of the item names the shape of the seat's part."""
    holder = item.Document.getObject(seat.part.holder)
    name = holder.Name
    try:
        item.evalExpression(f"{name}.Label")
    except (RuntimeError, FreeCAD.Base.FreeCADError):  # a name such as A or mm is read as a unit
        name = literal(holder.Label)
    if seat.part.inner_path:
        return f"{name}.{literal(seat.part.inner_path)}._shape"
    return f"{name}._shape"
