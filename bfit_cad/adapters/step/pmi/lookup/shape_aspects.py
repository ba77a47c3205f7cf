"""The faces of a shape aspect, which is STEP's name for a feature that dimensions and tolerances apply to."""

import re

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.pmi.lookup.navigation import FACES, is_face, members, users_of_kind, walk

_TOWARDS_FACE = re.compile(
    r"(SURFACE|SEAM|TRIMMED|EDGE)_CURVE|ORIENTED_EDGE|EDGE_LOOP|FACE(_OUTER)?_BOUND|.*_FACE|FACE_.*"
)
"""The entities on the way from a curve or a surface up to its faces."""
_NOT_CYLINDERS = frozenset({"PLANE", "CONICAL_SURFACE", "TOROIDAL_SURFACE", "SPHERICAL_SURFACE"})
_RELATIONSHIPS = ("SHAPE_ASPECT_RELATIONSHIP", "SHAPE_ASPECT_DERIVING_RELATIONSHIP", "SHAPE_DEFINING_RELATIONSHIP")


def faces_of_aspect(step: StepFile, aspect: object) -> tuple[int, ...]:
    """Return the faces of a shape aspect, each once. An edge or a surface stands for its cylindrical faces."""
    faces = []
    for part in walk([step[aspect]], lambda whole: constituents(step, whole)):
        for item in _own_geometry(step, part):
            faces += _faces_at(step, item)
    return tuple(dict.fromkeys(faces))


def constituents(step: StepFile, aspect: StepEntity) -> list[StepEntity]:
    """Return the aspects that a composite or derived aspect is made of."""
    is_composite = any(keyword.startswith("COMPOSITE_") for keyword in aspect.parts)
    if not is_composite and _own_geometry(step, aspect):
        return []
    parts = []
    for link in step.users(aspect.number):
        if link.type in _RELATIONSHIPS and link.arg(2) == aspect.number:
            part = step[link.arg(3)]
            if part.type != "DATUM":  # a datum feature is tied to its datum in the same way
                parts.append(part)
    return parts


def _own_geometry(step: StepFile, aspect: StepEntity) -> list[StepEntity]:
    """Return the geometry that an aspect names itself: by usages as in AP242, or by a representation as in AP214."""
    items = []
    for user in step.users(aspect.number):
        if user.type.endswith(("GEOMETRIC_ITEM_SPECIFIC_USAGE", "ITEM_IDENTIFIED_REPRESENTATION_USAGE")):
            items += members(step, user.arg(4))
        elif user.type in ("PROPERTY_DEFINITION", "PRODUCT_DEFINITION_SHAPE"):
            for link in users_of_kind(step, user.number, "SHAPE_DEFINITION_REPRESENTATION"):
                representation = step[link.arg(1)]
                items += members(step, representation.arg(1, "REPRESENTATION"))
    return items


def _faces_at(step: StepFile, item: StepEntity) -> list[int]:
    """Return a face itself, or the faces at an edge or on a surface that can be cylinders."""
    if is_face(item):
        return [item.number]

    def towards_faces(entity: StepEntity) -> list[StepEntity]:
        if is_face(entity):
            return []
        return [user for user in step.users(entity.number) if _TOWARDS_FACE.fullmatch(user.type)]

    faces = []
    for entity in walk([item], towards_faces):
        # A circular edge also bounds a shoulder or a chamfer, to which its diameter does not apply.
        if entity.type in FACES and step[entity.arg(2)].type not in _NOT_CYLINDERS:
            faces.append(entity.number)
    return faces
