"""The part that a face belongs to, and the unit of its lengths. Annotations hang on that part and use that unit.

The chain in the file is: face, shell, solid, shape representation, SHAPE_DEFINITION_REPRESENTATION, and the part's
PRODUCT_DEFINITION_SHAPE. The representation's context has the units, which can differ from part to part.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.part21.syntax import Ref
from bfit_cad.adapters.step.pmi.lookup.lengths import unit_mm
from bfit_cad.adapters.step.pmi.lookup.navigation import members, users_of_kind, walk

_HOLDS_FACES = re.compile(r"ORIENTED_FACE|.*_SHELL|.*_BREP|BREP_WITH_VOIDS|.*_BASED_SURFACE_MODEL")


class FaceOwner(NamedTuple):
    """Where a face belongs."""

    shape: Ref
    """The part's PRODUCT_DEFINITION_SHAPE."""
    representation: Ref
    """The shape representation that holds the face's solid."""
    context: Ref
    unit: Ref
    unit_mm: float


def solids_of(step: StepFile, face: int) -> list[StepEntity]:
    """Return the shells and solids that hold a face, innermost first."""

    def holders(item: StepEntity) -> list[StepEntity]:
        return [user for user in step.users(item.number) if _HOLDS_FACES.fullmatch(user.type)]

    return list(walk([step[face]], holders))[1:]


def owner_of(step: StepFile, face: int) -> FaceOwner | None:
    """Return the part and the unit of a face; None if no representation with a length unit ties it to a product."""
    representations: list[StepEntity] = []
    for solid in solids_of(step, face):
        representations += filter(_is_shape_representation, step.users(solid.number))
    # A way through a placement may lead to an assembly, so it is taken only if no product holds the solid directly.
    for through_placements in (False, True):
        for representation in representations:
            shape = _product_shape(step, representation, through_placements)
            if not shape:
                continue
            context = step[representation.arg(2, "REPRESENTATION")]
            for unit in members(step, context.arg(-1, "GLOBAL_UNIT_ASSIGNED_CONTEXT")):
                scale = unit_mm(step, unit.number)
                if scale:
                    return FaceOwner(
                        Ref(shape), Ref(representation.number), Ref(context.number), Ref(unit.number), scale
                    )
    return None


def _is_shape_representation(entity: StepEntity) -> bool:
    if "DRAUGHTING_MODEL" in entity.parts:
        return False
    return any(keyword.endswith("SHAPE_REPRESENTATION") for keyword in entity.parts)


def _product_shape(step: StepFile, representation: StepEntity, through_placements: bool) -> int | None:
    """Return the nearest PRODUCT_DEFINITION_SHAPE that this representation, or one related to it, gives a shape to."""
    for related in walk([representation], lambda entity: _related(step, entity, through_placements)):
        for link in users_of_kind(step, related.number, "SHAPE_DEFINITION_REPRESENTATION"):
            shape = step[link.arg(0)]
            # The placement of a component has a PRODUCT_DEFINITION_SHAPE too.
            is_of_product = any(keyword.startswith("PRODUCT_DEF") for keyword in step[shape.arg(2)].parts)
            if shape.type == "PRODUCT_DEFINITION_SHAPE" and is_of_product:
                return shape.number
    return None


def _related(step: StepFile, entity: StepEntity, through_placements: bool) -> Iterator[StepEntity]:
    """Yield the representations tied to this one, and the mappings that lead to more."""
    for user in step.users(entity.number):
        is_relationship = any(keyword.endswith("REPRESENTATION_RELATIONSHIP") for keyword in user.parts)
        is_placement = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION" in user.parts
        if is_relationship and (through_placements or not is_placement):
            for place in (2, 3):
                end = step[user.arg(place, "REPRESENTATION_RELATIONSHIP")]
                if _is_shape_representation(end):
                    yield end
        elif through_placements and (
            user.type in ("REPRESENTATION_MAP", "MAPPED_ITEM") or _is_shape_representation(user)
        ):
            yield user
