"""Following references from one STEP entity to others."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from bfit_cad.adapters.step.part21.edit import references_in
from bfit_cad.adapters.step.part21.file import StepEntity, StepFile

FACES = frozenset({"ADVANCED_FACE", "FACE_SURFACE"})
"""The keywords of a face."""


def is_face(entity: StepEntity) -> bool:
    """Whether the entity, simple or complex, is a face."""
    return not FACES.isdisjoint(entity.parts)


def is_datum_feature(entity: StepEntity) -> bool:
    """Whether the entity is a DATUM_FEATURE, or a subtype such as DIMENSIONAL_SIZE_WITH_DATUM_FEATURE."""
    return any("DATUM_FEATURE" in keyword for keyword in entity.parts)


def walk(starts: Iterable[StepEntity], following: Callable[[StepEntity], Iterable[StepEntity]]) -> Iterator[StepEntity]:
    """Yield the starts and all that follows from them, nearest first and each once. Missing entities are left out."""
    pending = list(starts)
    seen = set()
    for entity in pending:  # the list grows while it is gone through
        if entity.parts and entity.number not in seen:
            seen.add(entity.number)
            yield entity
            pending += following(entity)


def users_of_kind(step: StepFile, number: int, keyword: str) -> list[StepEntity]:
    """Return the entities with that keyword that refer to this one."""
    return [user for user in step.users(number) if keyword in user.parts]


def members(step: StepFile, value: Any) -> list[StepEntity]:
    """Return the entities that an attribute names, be it one reference or a list."""
    return [step[ref] for ref in references_in([value])]
