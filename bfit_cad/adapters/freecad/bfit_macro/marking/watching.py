"""Makes a callout flag itself when it no longer holds. FreeCAD's own expressions do that, so no macro is needed.

An expression has no loop and no call, and names a face only by its number, which any edit may change. It must never
fail, for the callout would then keep its text. So each test here first asks whether what it reads is still there, and
is an expression that gives 1 or 0.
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
# Our own figures. Each face that is looked at makes the expression longer, and the document slower to open.
_FACES_SEARCHED = 40
_MOST_TWINS = 8


def either(holding: str, changed: str) -> str:
    """Return an expression that is the first for as long as the callout holds, and then the second."""
    return f"({_HOLDS} == 1 ? {holding} : {changed})"


def literal(text: str) -> str:
    """Return a text as an expression. A designer's words belong in a property: FreeCAD loses some characters."""
    return f"<<{text}>>"


def watch_from_label(label: Any, seat: DocumentSeat, leader_point: Any, expressions: Mapping[str, str]) -> None:
    """Give the label those expressions. It holds while its leader ends on the seat, and follows one that only moves."""
    shape = _shape_reference(label, seat)
    face = f"{shape}.{seat.cylinder.faces[0]}"
    to_model = seat.part.placement.Rotation.multiply(label.evalExpression(f"{shape}.Placement").Rotation.inverted())
    for kind, name, description, value in (
        ("Bool", "SeatIsFollowed", "The seat has at most moved", True),
        ("Vector", "LeaderAsApplied", "Where the leader ended", leader_point),
        ("Vector", "CentreAsApplied", "Where the face was", label.evalExpression(f"{face}.CenterOfMass")),
        (
            "Placement",
            "ToModel",
            "Turns a move of the face into one of the leader",
            FreeCAD.Placement(FreeCAD.Vector(), to_model),
        ),
    ):
        ensure_property(label, f"App::Property{kind}", name, description, HIDDEN)
        assign(label, {name: value})

    has_its_part = "(str(Faces) == <<None>> ? 0 : 1)"
    has_same_faces = _has_length(f"{shape}.Faces", len(seat.part.shape.Faces))
    has_same_area = _has_area_of(face, seat.part.shape.getElement(seat.cylinder.faces[0]), seat)
    is_followed = _all_of(has_its_part, has_same_faces, *_twins_keep_their_size(shape, seat), has_same_area)
    holds = f"SeatIsFollowed == 1 ? 1 : {_all_of(has_its_part, _is_still_in_place(shape, seat))}"
    moved_leader = f"LeaderAsApplied + ToModel * ({face}.CenterOfMass - CentreAsApplied)"
    leader = f"SeatIsFollowed == 1 ? {moved_leader} : LeaderAsApplied"
    _watch(label, holds, {"SeatIsFollowed": is_followed, "BasePosition": leader, **expressions})


def watch_from_dimension(dimension: Any, view: Any, seat: DocumentSeat, expressions: Mapping[str, str]) -> None:
    """Give the dimension those expressions. It holds while the seat has its size and the view's parts their edges.

    TechDraw attaches a dimension to lines by their numbers. When a part gains or loses an edge, the dimension mostly
    jumps to other lines, even if the seat is untouched, and no expression can read what it then measures.
    """
    tests = []
    for sources in ("Source", "XSource"):
        reference = f"{_object_reference(dimension, view)}.{sources}"
        tests.append(_has_length(reference, len(getattr(view, sources))))
        for index, source in enumerate(getattr(view, sources)):
            if hasattr(source, "Shape"):
                tests.append(_has_length(f"{reference}[{index}].Shape.Edges", len(source.Shape.Edges)))
    shape = _shape_reference(dimension, seat)
    tests += [_has_length(f"{shape}.Faces", len(seat.part.shape.Faces)), *_twins_keep_their_size(shape, seat)]
    _watch(dimension, _all_of(*tests), expressions)


def _watch(item: Any, holds: str, expressions: Mapping[str, str]) -> None:
    ensure_property(item, "App::PropertyBool", _HOLDS, "The callout is that of the seat as it is now", HIDDEN)
    assign(item, {_HOLDS: True})
    _bind(item, {_HOLDS: holds, **expressions})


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


def _twins_keep_their_size(shape: str, seat: DocumentSeat) -> list[str]:
    """Test the seat's number, and those of other faces of its size. If one of them only took its number, one fails."""
    twins = [
        cylinder
        for cylinder in seat.part.cylinders
        if cylinder.side == seat.side and cylinder.same_size(seat.cylinder) and cylinder.faces != seat.cylinder.faces
    ]
    names = [cylinder.faces[0] for cylinder in (seat.cylinder, *twins[:_MOST_TWINS])]
    return [_has_size_of(f"{shape}.{name}", seat.part.shape.getElement(name), seat) for name in names]


def _is_still_in_place(shape: str, seat: DocumentSeat) -> str:
    """Test whether a face of the seat's size lies where the seat did, under any number near its old one."""
    name = seat.cylinder.faces[0]
    own_face = seat.part.shape.getElement(name)
    # No other face of that size can have its centre so near, beside the seat or in line with it.
    reach_mm = min(seat.cylinder.length_mm, seat.cylinder.diameter_mm) / 2
    first = max(int(name[len("Face") :]) - _FACES_SEARCHED // 2, 1)
    tests = []
    for number in range(first, first + _FACES_SEARCHED):
        face = f"{shape}.Face{number}"
        offset = f"({face}.CenterOfMass - CentreAsApplied)"
        is_near = f"({offset} * {offset} < {reach_mm**2:.3f} ? 1 : 0)"
        tests.append(_all_of(_is_longer(f"{shape}.Faces", number - 1), _has_size_of(face, own_face, seat), is_near))
    return f"({' + '.join(tests)} > 0 ? 1 : 0)"


def _has_size_of(face: str, own_face: Any, seat: DocumentSeat) -> str:
    """Test whether a face has the seat's diameter and side. The volume of a face is negative if it is a bore."""
    has_side = f"({face}.Volume {'>' if own_face.Volume > 0 else '<'} 0 ? 1 : 0)"
    if not isinstance(own_face.Surface, Part.Cylinder):  # a spline has no radius, but its area grows with the diameter
        return _all_of(_has_area_of(face, own_face, seat), has_side)
    is_cylinder = f"({face}.Surface.TypeId == <<Part::GeomCylinder>> ? 1 : 0)"
    return _all_of(is_cylinder, _is_near(f"{face}.Surface.Radius", own_face.Surface.Radius, DIAMETER_MM / 2), has_side)


def _has_area_of(face: str, own_face: Any, seat: DocumentSeat) -> str:
    return _is_near(f"{face}.Area", own_face.Area, own_face.Area * DIAMETER_MM / seat.cylinder.diameter_mm)


def _has_length(items: str, length: int) -> str:
    is_no_longer = f"(1 - {_is_longer(items, length)})"
    return _all_of(_is_longer(items, length - 1), is_no_longer) if length else is_no_longer


def _is_longer(items: str, length: int) -> str:
    return f"(str({items}[{length}:{length + 1}]) == <<[]>> ? 0 : 1)"


def _is_near(expression: str, value: float, tolerance: float) -> str:
    return f"(abs({expression} - {value:.5f}) < {tolerance:.5f} ? 1 : 0)"


def _all_of(*tests: str) -> str:
    """Join tests, of which each is evaluated only if those before it hold."""
    joined = tests[-1]
    for test in reversed(tests[:-1]):
        joined = f"({test} == 1 ? {joined} : 0)"
    return joined


def _shape_reference(item: Any, seat: DocumentSeat) -> str:
    """Return how an expression of the item names the shape of the seat's part."""
    holder = _object_reference(item, item.Document.getObject(seat.part.holder))
    if seat.part.inner_path:
        return f"{holder}.{literal(seat.part.inner_path)}._shape"
    return f"{holder}._shape"


def _object_reference(item: Any, other: Any) -> str:
    try:
        item.evalExpression(f"{other.Name}.Label")
    except (RuntimeError, FreeCAD.Base.FreeCADError):  # a name such as A or mm is read as a unit
        return literal(other.Label)
    return str(other.Name)
