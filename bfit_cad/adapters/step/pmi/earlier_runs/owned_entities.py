"""Telling our entities from the user's, and bringing ours up to date with as few changes as possible.

Ours carry a mark in a string (see stored_labels.py), so they are found whatever their numbers. The marked ones, with
the links between them, are the anchors. Points, styles, values and the like have no mark, and are ours because an
anchor leads to them. An entity that is written again keeps its number, so the user's references to it stay good.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from bfit_cad.adapters.step.part21.edit import Parts, StepEdit, body, references_in
from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.part21.syntax import Ref
from bfit_cad.adapters.step.pmi.callouts.curve_sets import Strokes, add_curve_set, strokes_of
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import (
    FORMAT,
    MARK,
    is_marked,
    is_named_after_seat,
    is_our_size,
    marked_format,
    name_of,
    seat_label,
)
from bfit_cad.adapters.step.pmi.lookup.navigation import is_face, members, users_of_kind, walk
from bfit_cad.errors import InputError

_SIZE_AND_VALUE_PLACES = {"DIMENSIONAL_CHARACTERISTIC_REPRESENTATION": (0, 1), "PLUS_MINUS_TOLERANCE": (1, 0)}
"""The entities that tie a value to a size, and which of their two attributes is which."""
_UNMARKED_LINKS = frozenset({*_SIZE_AND_VALUE_PLACES, "PROPERTY_DEFINITION_REPRESENTATION"})
"""Entities that have no string to carry the mark."""
_DEFINING_LINKS = frozenset({"GEOMETRIC_ITEM_SPECIFIC_USAGE", "SHAPE_ASPECT_RELATIONSHIP"})
"""Entities that say what a feature or a datum is made of."""
_OF_THE_MODEL = re.compile(r"PRODUCT_DEFINITION_SHAPE|.*SHAPE_REPRESENTATION|.*_CONTEXT")
"""What our entities refer to and never own, beside faces and units."""


class OwnedEntities:
    """Our entities on one part. What is written again is reused, and `remove_unused` takes out the rest."""

    def __init__(self, edit: StepEdit, shape: int) -> None:
        self.edit = edit
        self.step = edit.step
        self.shape = shape
        """The part's PRODUCT_DEFINITION_SHAPE."""
        self.anchors = _anchors(self.step, shape)
        """Our earlier entities from which all the others hang."""
        self._earlier = {entity.number for entity in walk(self.anchors, self._owned_children)}
        self._written: set[int] = set()

        sizes = self._sizes_by_value()
        self._by_identity: dict[tuple[int | None, str], Ref] = {}
        self._curve_sets: dict[tuple[str, Strokes], Ref] = {}
        for number in sorted(self._earlier):  # of two that are alike, the first is reused
            entity = self.step[number]
            if entity.type == "GEOMETRIC_CURVE_SET":
                self._curve_sets.setdefault((entity.arg(0), strokes_of(self.step, entity)), Ref(number))
            else:
                self._by_identity.setdefault((sizes.get(number), _identity(entity.parts)), Ref(number))

    def is_earlier(self, number: int) -> bool:
        """Whether an entity of the file is one that we wrote on this part."""
        return number in self._earlier

    def add(self, keyword: str, *args: Any, of: Ref | None = None) -> Ref:
        """Write a simple entity."""
        return self.add_parts({keyword: args}, of)

    def add_parts(self, parts: Parts, of: Ref | None = None) -> Ref:
        """Write an entity, unless it is there already. One with a name of ours is rewritten under its old number.

        The values `of` a size are shared with no other, so that an edit to one dimension cannot change a second.
        """
        key = (of, _identity(parts))
        number = self._by_identity.get(key)
        if number is None:
            number = self._by_identity[key] = self.edit.add_parts(parts)
        elif self._differs(number, parts):
            self.edit.changed[number] = parts
        self._written.add(number)
        return number

    def _differs(self, number: Ref, parts: Parts) -> bool:
        """Whether an entity of the same identity has other content. Most are known by their whole content."""
        can_differ = "DRAUGHTING_MODEL" in parts or is_named_after_seat(parts)
        return can_differ and body(self.edit.parts(number)) != body(parts)

    def add_curve_set(self, presentation_name: str, strokes: Strokes) -> Ref:
        """Write a callout's strokes, unless they are there already. Its many points stay or go together."""
        key = (presentation_name, strokes)
        if key not in self._curve_sets:
            self._curve_sets[key] = add_curve_set(self.edit, presentation_name, strokes)
        self._written.add(self._curve_sets[key])
        return self._curve_sets[key]

    def remove_unused(self, kept_labels: Collection[str]) -> None:
        """Remove our earlier entities that were not written again, and that no kept seat and no user's entity needs."""
        referred_to: set[int] = set()
        for number in self._written:
            referred_to.update(references_in(self.edit.parts(number).values()))
        wanted = []
        for number in self._earlier:
            entity = self.step[number]
            has_foreign_user = not self._earlier.issuperset(self.step.user_numbers(number))
            if number in referred_to or has_foreign_user or seat_label(entity.parts) in kept_labels:
                wanted.append(entity)
        anchors = {entity.number for entity in self.anchors}
        needed = {entity.number for entity in walk(wanted, lambda entity: self._needed_by(entity, anchors))}
        unused = self._earlier - needed - self._written
        self.edit.removed |= unused
        unused_curve_sets = [number for number in unused if self.step[number].type == "GEOMETRIC_CURVE_SET"]
        if unused_curve_sets:
            self.edit.remove_with_orphans(unused_curve_sets)

    def _needed_by(self, entity: StepEntity, anchors: Collection[int]) -> Iterator[StepEntity]:
        """Yield what must stay with an earlier entity: what it refers to, and the links that give it its meaning."""
        if entity.number in self._written:
            return  # whatever it needs now has been written with it
        yield from self._owned_children(entity)
        for user in self.step.users(entity.number):
            defines_it = user.type in _DEFINING_LINKS and (user.arg(2) == entity.number or entity.type == "DATUM")
            if user.number in anchors and (defines_it or user.type in _UNMARKED_LINKS):
                yield user

    def _sizes_by_value(self) -> dict[int, int]:
        """Return, for each entity that holds a value or a tolerance of one of our sizes, the number of that size."""
        sizes = {}
        for link in self.anchors:
            if link.type in _SIZE_AND_VALUE_PLACES:
                size_place, value_place = _SIZE_AND_VALUE_PLACES[link.type]
                for entity in walk([self.step[link.arg(value_place)]], self._owned_children):
                    sizes[entity.number] = link.arg(size_place)
        return sizes

    def _owned_children(self, entity: StepEntity) -> list[StepEntity]:
        """Return what one of our entities refers to, without what belongs to the user's model."""
        if entity.type == "GEOMETRIC_CURVE_SET":
            return []  # it stands for its polylines and points
        children = [self.step[number] for number in self.step.references(entity.number)]
        return [child for child in children if not _belongs_to_model(self.step, child)]


def _belongs_to_model(step: StepFile, entity: StepEntity) -> bool:
    """Whether an entity that one of ours refers to is the user's: geometry, a unit, or a feature or datum of theirs."""
    if is_face(entity) or any(map(_OF_THE_MODEL.fullmatch, entity.parts)):
        return True
    if "NAMED_UNIT" in entity.parts and _is_unit_of_model(step, entity):
        return True
    # The schema gives a datum reference no string for a mark.
    if is_marked(entity) or entity.type.startswith("DATUM_REFERENCE_"):
        return False
    # Every kind of feature and datum has the part's shape as its third attribute.
    return step[entity.arg(2, "SHAPE_ASPECT")].type == "PRODUCT_DEFINITION_SHAPE"


def _is_unit_of_model(step: StepFile, unit: StepEntity) -> bool:
    """Whether a unit is the user's. The only one that we add is the micrometre of roughness, which no context uses."""
    if unit.arg(-2, "SI_UNIT") != "MICRO":
        return True
    return any("GLOBAL_UNIT_ASSIGNED_CONTEXT" in user.parts for user in step.users(unit.number))


def _identity(parts: Parts) -> str:
    """Return what makes an entity the same one from run to run."""
    if "DRAUGHTING_MODEL" in parts:
        name, context = name_of(parts), parts["DRAUGHTING_MODEL"][-1]
        is_saved_view = not name.startswith(MARK)
        if is_saved_view:
            return f"view {name} {context}"
        return f"model {context}"  # there is one for each context, whatever its part is called by now
    if is_named_after_seat(parts):
        return f"{sorted(parts)} {name_of(parts)}"
    return body(parts)


def _anchors(step: StepFile, shape: int) -> list[StepEntity]:
    """Return our entities that refer to a part's shape, directly or through each other. Refuse a newer format."""

    def our_users(entity: StepEntity) -> Iterator[StepEntity]:
        for user in step.users(entity.number):
            is_our_link = user.type in _UNMARKED_LINKS and entity.number != shape
            if is_our_link or is_marked(user) or is_our_size(step, user):
                yield user

    anchors = list(walk([step[shape]], our_users))[1:]
    newest = max((marked_format(entity) or 0 for entity in anchors), default=0)
    if newest > FORMAT:
        raise InputError(
            f"{step.name}: its annotations are of format {newest}, from a newer bfit_cad. Upgrade bfit_cad."
        )
    return anchors + _view_links(step, anchors)


def _view_links(step: StepFile, anchors: Sequence[StepEntity]) -> list[StepEntity]:
    """Return the links from which a part's saved views hang: each to our draughting model, and each from its camera."""
    models = {link.arg(3) for link in anchors if link.type == "DRAUGHTING_MODEL_ITEM_ASSOCIATION"}
    links = []
    for model in sorted(models):
        for relationship in users_of_kind(step, model, "MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP"):
            if not is_marked(relationship):
                continue
            links.append(relationship)
            for item in members(step, step[relationship.arg(2)].arg(1)):
                links += filter(is_marked, users_of_kind(step, item.number, "ITEM_DEFINED_TRANSFORMATION"))
    return links
