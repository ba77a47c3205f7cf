"""Taking someone else's size tolerance off the faces that get a fit: the one case in which the user's entities go."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from bfit_cad.adapters.step.part21.edit import Parts, StepEdit, references_in
from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.part21.syntax import TRUE, Ref, Typed
from bfit_cad.adapters.step.pmi.lookup.face_owners import owner_of
from bfit_cad.adapters.step.pmi.lookup.navigation import is_datum_feature, members, walk
from bfit_cad.adapters.step.pmi.lookup.shape_aspects import constituents, faces_of_aspect
from bfit_cad.adapters.step.pmi.read import toleranced_diameters
from bfit_cad.adapters.step.pmi.tolerances.semantic import add_face
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.seats.marking import Marking

TOLERANCE_REPLACED = Code("step-tolerance-replaced")

_VALUE_LINKS = ("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", "PLUS_MINUS_TOLERANCE")
"""The entities that give a size its value and its tolerance."""
_SHAPE_ASPECT_ATTRIBUTES = 4
"""How many attributes a datum feature has. A size that is also a datum feature has its own after these."""


def without_replaced_sizes(step: StepFile, markings: Sequence[Marking]) -> tuple[StepFile, list[Finding]]:
    """Return the file with no foreign size tolerance on the markings' faces, and a finding for each one taken off."""
    marking_by_face: dict[int, Marking] = {}
    for marking in markings:
        marking_by_face |= dict.fromkeys(marking.seat.faces, marking)
    edit = StepEdit(step)
    findings = []
    to_remove: list[int] = []
    for size, stated in toleranced_diameters(step):
        marked_faces = [face for face in stated.faces if face in marking_by_face]
        if stated.ours or not marked_faces:
            continue
        is_shared = len(marked_faces) < len(stated.faces)  # as "4 × Ø52" is, when one of the bores gets a fit
        if is_shared:
            _narrow(edit, size, set(marking_by_face))
        else:
            to_remove += _take_off(edit, size)
        findings.append(_replaced_finding(stated, marking_by_face[marked_faces[0]], is_shared))
    if not findings:
        return step, []
    draughting_models = [model.number for model in step.find("DRAUGHTING_MODEL")]
    edit.remove_with_orphans(_with_dependants(edit, to_remove), keep=draughting_models)
    return StepFile(edit.result(), step.name), findings


def _replaced_finding(stated: StatedTolerance, marking: Marking, is_shared: bool) -> Finding:
    seat = marking.seat
    values = {"old": stated.text, "body": seat.body, "new": str(marking.spec.callout.text())}
    if is_shared:
        message = TOLERANCE_REPLACED.message("shared", **values)
        return TOLERANCE_REPLACED.finding("warn", message, side=seat.side, subject=seat.body)
    message = TOLERANCE_REPLACED.message("whole", **values)
    return TOLERANCE_REPLACED.finding("pass", message, side=seat.side, subject=seat.body)


def _narrow(edit: StepEdit, size: StepEntity, marked_faces: set[int]) -> None:
    """Point the size at a new group of its other faces. Its old feature may carry more, and stays as it is."""
    feature = edit.step[size.arg(-2, "DIMENSIONAL_SIZE")]
    aspects = _aspects_of_other_faces(edit, feature, marked_faces)
    if len(aspects) > 1:
        group = edit.add("COMPOSITE_GROUP_SHAPE_ASPECT", "", "multiple elements", feature.arg(2, "SHAPE_ASPECT"), TRUE)
        for aspect in aspects:
            edit.add("SHAPE_ASPECT_RELATIONSHIP", "", None, group, aspect)
        aspects = [group]
    keyword = size.type or "DIMENSIONAL_SIZE"
    *inherited, _old_feature, name = size.parts[keyword]
    edit.changed[size.number] = {**size.parts, keyword: [*inherited, *aspects, name]}


def _aspects_of_other_faces(edit: StepEdit, feature: StepEntity, marked_faces: set[int]) -> list[Ref]:
    """Return aspects that cover a feature's unmarked faces: its own parts where they serve, and otherwise new ones."""
    step = edit.step

    def parts_if_marked(aspect: StepEntity) -> list[StepEntity]:
        if marked_faces.isdisjoint(faces_of_aspect(step, aspect.number)):
            return []
        return constituents(step, aspect)

    aspects = []
    covered = set(marked_faces)
    for aspect in walk([feature], parts_if_marked):
        faces = faces_of_aspect(step, aspect.number)
        if faces and marked_faces.isdisjoint(faces):
            aspects.append(Ref(aspect.number))
            covered.update(faces)
    for face in faces_of_aspect(step, feature.number):
        if face not in covered:
            owner = owner_of(step, face)
            if owner:
                aspects.append(add_face(edit, owner, face, "", ""))
    return aspects


def _take_off(edit: StepEdit, size: StepEntity) -> list[int]:
    """Return the entities that state and show a size. What else hangs on the size is handed to its feature."""
    step = edit.step
    value_links = [user.number for user in step.users(size.number) if user.type in _VALUE_LINKS]
    to_remove = list(value_links)
    for link in _links_to_graphic(step, size, value_links):
        to_remove += [item.number for item in members(step, link.arg(4)) if not _is_shared_plane(item)]
        to_remove.append(link.number)
    if is_datum_feature(size):
        edit.changed[size.number] = _as_plain_datum_feature(size)
        return to_remove
    _hand_tolerances_to_feature(edit, size)
    return [*to_remove, size.number]


def _as_plain_datum_feature(size: StepEntity) -> Parts:
    """Return an entity that is both a size and a datum feature without its size."""
    remaining = {keyword: args for keyword, args in size.parts.items() if not keyword.startswith("DIMENSIONAL_")}
    return remaining or {"DATUM_FEATURE": size.parts[size.type][:_SHAPE_ASPECT_ATTRIBUTES]}


def _hand_tolerances_to_feature(edit: StepEdit, size: StepEntity) -> None:
    """Make the geometric tolerances that apply to a size, such as a position, apply to its feature."""
    feature = size.arg(-2, "DIMENSIONAL_SIZE")

    def redirected(value: Any) -> Any:
        return feature if _refers_to(value, size.number) else value

    for user in edit.step.users(size.number):
        if user.type not in _VALUE_LINKS and any(keyword.endswith("_TOLERANCE") for keyword in user.parts):
            edit.changed[user.number] = _with_each_attribute(edit.parts(user.number), redirected)


def _links_to_graphic(step: StepFile, size: StepEntity, value_links: Sequence[int]) -> list[StepEntity]:
    """Return the associations between a size and the callouts that show it."""
    links = _associations(step, [size.number, *value_links])
    if links and not is_datum_feature(size):
        return links
    # The graphic is linked to a feature, which may have a datum flag and frames too. Only its name tells it apart.
    links = _associations(step, [size.number, size.arg(-2, "DIMENSIONAL_SIZE")])
    return [link for link in links if _shows_dimension(step, link)]


def _associations(step: StepFile, definitions: Iterable[int]) -> list[StepEntity]:
    """Return the links from these entities to their graphics."""
    links = []
    for number in definitions:
        links += [user for user in step.users(number) if user.type.startswith("DRAUGHTING_MODEL_ITEM_ASSOCIATION")]
    return links


def _shows_dimension(step: StepFile, link: StepEntity) -> bool:
    """Whether a curve set in the linked callout is named as a dimension, such as 'diameter dimension'."""
    for item in members(step, link.arg(4)):
        # The item is an annotation occurrence, or a callout that lists some.
        for occurrence in (item, *members(step, item.arg(1))):
            curve_set = step[occurrence.arg(2, "STYLED_ITEM")]
            if "dimension" in str(curve_set.arg(0, "REPRESENTATION_ITEM")).lower():
                return True
    return False


def _is_shared_plane(item: StepEntity) -> bool:
    """Whether the item is an annotation plane that holds other callouts too."""
    return item.type == "ANNOTATION_PLANE" and len(item.arg(3) or ()) > 1


def _with_dependants(edit: StepEdit, numbers: Sequence[int]) -> set[int]:
    """Take the entities out of the lists that hold them. Return them, with all that cannot stand without them."""
    removed = set(numbers)
    pending = list(numbers)
    while pending:
        number = pending.pop()
        for user in set(edit.step.user_numbers(number)) - removed:
            before = edit.parts(user)
            if number not in set(references_in(before.values())):
                continue  # it has been pointed elsewhere
            after = _with_each_attribute(before, partial(_without, number))
            if number in set(references_in(after.values())):
                removed.add(user)
                pending.append(user)
            else:
                edit.changed[user] = after
    return removed


def _with_each_attribute(parts: Mapping[str, Sequence[Any]], change: Callable[[Any], Any]) -> Parts:
    """Return an entity's content with a change applied to every attribute."""
    return {keyword: list(map(change, args)) for keyword, args in parts.items()}


def _without(number: int, value: Any) -> Any:
    """Return a list without the reference to that entity, unless nothing would be left of it."""
    if isinstance(value, Typed):
        return Typed(value.name, [_without(number, arg) for arg in value.args])
    if isinstance(value, list):
        others = [item for item in value if not _refers_to(item, number)]
        return others or value
    return value


def _refers_to(value: Any, number: int) -> bool:
    return isinstance(value, Ref) and value == number
