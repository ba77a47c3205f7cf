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
    face, own_face = f"{shape}.{seat.cylinder.faces[0]}", seat.part.shape.getElement(seat.cylinder.faces[0])
    _note_state(label, shape, seat, leader_point)

    has_its_part = "(str(Faces) == <<None>> ? 0 : 1)"
    has_same_faces = _has_length(f"{shape}.Faces", len(seat.part.shape.Faces))
    twins = _twins_keep_their_size(shape, seat)
    is_followed = _all_of(has_its_part, has_same_faces, *twins, _has_area_of(face, own_face, seat))
    moved_leader = f"LeaderAsApplied + ToModel * ({face}.CenterOfMass - CentreAsApplied)"
    steps = {
        "SeatIsFollowed": is_followed,
        "BasePosition": f"SeatIsFollowed == 1 ? {moved_leader} : LeaderAsApplied",
    }
    search = f"SeatIsFollowed == 1 ? 0 : {_all_of(has_its_part, _number_in_place(shape, seat))}"
    is_in_place = f"(FaceInPlace > 0 ? {_has_size_of(f'{shape}.Faces[FaceInPlace - 1]', own_face, seat)} : 0)"
    # The long search comes last, since setting an expression makes FreeCAD go through all earlier ones again.
    _watch(label, f"SeatIsFollowed == 1 ? 1 : {is_in_place}", {**steps, **expressions, "FaceInPlace": search})


def _note_state(label: Any, shape: str, seat: DocumentSeat, leader_point: Any) -> None:
    """Give the label the properties that its expressions work with, and their values for the seat as it is now."""
    face = label.evalExpression(f"{shape}.{seat.cylinder.faces[0]}")
    turn = seat.part.placement.Rotation.multiply(label.evalExpression(f"{shape}.Placement").Rotation.inverted())
    for kind, name, description, value in (
        ("Bool", "SeatIsFollowed", "The seat has at most moved", True),
        ("Integer", "FaceInPlace", "If not, the number of the face that is now in its place", 0),
        ("Vector", "LeaderAsApplied", "Where the leader ended", leader_point),
        ("Vector", "CentreAsApplied", "Where the face's centre of mass was", face.CenterOfMass),
        ("Placement", "ToModel", "Turns the face's move into the leader's", FreeCAD.Placement(FreeCAD.Vector(), turn)),
    ):
        ensure_property(label, f"App::Property{kind}", name, description, HIDDEN)
        assign(label, {name: value})
    # Without the mesh, on which a box depends, so that it is the same at every run.
    ensure_property(label, "App::PropertyVector", "BoxCentreAsApplied", "Where the box round the face was", HIDDEN)
    assign(label, {"BoxCentreAsApplied": face.copy().BoundBox.Center})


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


def _number_in_place(shape: str, seat: DocumentSeat) -> str:
    """Return an expression for the number of a face that has the seat's diameter and place, or 0 if none near has.

    To find what an expression depends on, FreeCAD reads all that it names. So this names nothing that is slow to
    work out, such as an area, and therefore cannot search for a spline.
    """
    name = seat.cylinder.faces[0]
    own_face = seat.part.shape.getElement(name)
    if not isinstance(own_face.Surface, Part.Cylinder):
        return "0"
    # No other face of that size can have its centre so near, beside the seat or in line with it.
    reach_mm = min(seat.cylinder.length_mm, seat.cylinder.diameter_mm) / 2
    first = max(int(name[len("Face") :]) - _FACES_SEARCHED // 2, 1)
    end = min(first + _FACES_SEARCHED, len(seat.part.shape.Faces) + _FACES_SEARCHED // 2)
    numbers = []
    for number in range(first, end):
        face = f"{shape}.Face{number}"
        offset = f"({face}.BoundBox.Center - BoxCentreAsApplied)"
        is_near = f"({offset} * {offset} < {reach_mm**2:.3f} ? {number} : 0)"
        numbers.append(_all_of(_is_longer(f"{shape}.Faces", number - 1), _has_radius_of(face, own_face), is_near))
    return f"max({'; '.join(numbers)})"


def _has_size_of(face: str, own_face: Any, seat: DocumentSeat) -> str:
    """Test whether a face has the seat's diameter and side. The volume of a face is negative if it is a bore."""
    has_side = f"({face}.Volume {'>' if own_face.Volume > 0 else '<'} 0 ? 1 : 0)"
    if isinstance(own_face.Surface, Part.Cylinder):
        return _all_of(_has_radius_of(face, own_face), has_side)
    return _all_of(_has_area_of(face, own_face, seat), has_side)  # a spline has no radius, but its area grows with it


def _has_radius_of(face: str, own_face: Any) -> str:
    is_cylinder = f"({face}.Surface.TypeId == <<Part::GeomCylinder>> ? 1 : 0)"
    return _all_of(is_cylinder, _is_near(f"{face}.Surface.Radius", own_face.Surface.Radius, DIAMETER_MM / 2))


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
    """Join tests, of which each counts only if those before it hold. The last may give any number."""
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
