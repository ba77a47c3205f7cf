"""Semantic PMI: the AP242 entities that state a seat's tolerances to a program, in the forms of the NIST test files."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from bfit_cad.adapters.step.part21.edit import Parts, StepEdit
from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.part21.syntax import DERIVED, FALSE, TRUE, Enum, Ref, Typed
from bfit_cad.adapters.step.pmi.earlier_runs import stored_labels as stored
from bfit_cad.adapters.step.pmi.earlier_runs.owned_entities import OwnedEntities
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import MARK, entity_name
from bfit_cad.adapters.step.pmi.lookup.face_owners import FaceOwner, owner_of, solids_of
from bfit_cad.adapters.step.pmi.tolerances.plan import PartAnnotations, SeatAnnotations
from bfit_cad.fits.callouts.callout import Callout, Style

_MICROMETRE: Parts = {"LENGTH_UNIT": (), "NAMED_UNIT": [DERIVED], "SI_UNIT": (Enum("MICRO"), Enum("METRE"))}
ROUGHNESS_PRESENTATION = "surface roughness"
_LENGTH_PLACES = 12
"""Decimals in the file's unit: enough for a file in metres, and few enough to drop the noise of converting."""


class SemanticPmi(NamedTuple):
    """A tolerance or a datum that has been written, for its graphic to be linked to."""

    definition: Ref
    feature: Ref
    """The shape aspect that it applies to."""
    presentation_name: str
    """The name by which viewers know what a graphic of it shows."""


def add_face(writer: StepEdit | OwnedEntities, owner: FaceOwner, face: int, name: str, description: str) -> Ref:
    """Write the shape aspect of one face."""
    aspect = writer.add("SHAPE_ASPECT", name, description, owner.shape, TRUE)
    writer.add("GEOMETRIC_ITEM_SPECIFIC_USAGE", "", description, aspect, owner.representation, Ref(face))
    return aspect


def add_semantic_pmi(owned: OwnedEntities, part: PartAnnotations, style: Style) -> list[dict[str, SemanticPmi]]:
    """Write the features, datums and tolerances of a part's seats. Return each seat's by role."""
    features = [_add_seat_feature(owned, plan) for plan in part.seats]

    # All datums come before the tolerances, because a seat's run-out refers to the datum of another seat too.
    datums = {letter: Ref(number) for letter, number in part.datums.items()}
    for plan, feature in zip(part.seats, features, strict=True):
        if plan.letter:
            datums[plan.letter] = owned.add("DATUM", "", MARK, plan.owner.shape, FALSE, plan.letter)
            owned.add("SHAPE_ASPECT_RELATIONSHIP", "", MARK, feature, datums[plan.letter])

    by_seat = []
    for plan, feature in zip(part.seats, features, strict=True):
        by_seat.append(_add_seat_tolerances(owned, plan, feature, datums, style))
    return by_seat


def _add_seat_tolerances(
    owned: OwnedEntities, plan: SeatAnnotations, feature: Ref, datums: Mapping[str, Ref], style: Style
) -> dict[str, SemanticPmi]:
    """Write all that is stated of one seat and its shoulders, and return it by role."""

    def add_magnitude(width_um: float) -> Ref:
        return owned.add("LENGTH_MEASURE_WITH_UNIT", _length(plan.owner, width_um / 1000), plan.owner.unit)

    def add_runout(role: str, width_um: float, aspect: Ref) -> SemanticPmi:
        magnitude = add_magnitude(width_um)
        system = _add_datum_system(owned, plan, datums)
        runout = owned.add("TOTAL_RUNOUT_TOLERANCE", entity_name(role, plan.label), MARK, magnitude, aspect, [system])
        return SemanticPmi(runout, aspect, "total runout")

    size = _add_size(owned, plan, feature, style)
    by_role = {stored.SIZE: SemanticPmi(size, feature, "diameter dimension")}
    if plan.letter:
        by_role[stored.DATUM] = SemanticPmi(feature, feature, "datum")
    if plan.cylindricity_um:
        name = entity_name(stored.CYLINDRICITY, plan.label)
        cylindricity = owned.add("CYLINDRICITY_TOLERANCE", name, MARK, add_magnitude(plan.cylindricity_um), feature)
        by_role[stored.CYLINDRICITY] = SemanticPmi(cylindricity, feature, "cylindricity")
    if plan.runout_um:
        by_role[stored.RUNOUT] = add_runout(stored.RUNOUT, plan.runout_um, feature)
    if plan.roughness_ra_um:
        roughness = _add_roughness(owned, plan, feature, plan.roughness_ra_um)
        by_role[stored.ROUGHNESS] = SemanticPmi(roughness, feature, ROUGHNESS_PRESENTATION)
    for number, shoulder in enumerate(plan.shoulders, 1):
        name = entity_name(stored.shoulder_role(number), plan.label)
        aspect = _add_feature(owned, plan.owner, shoulder.faces, name, MARK)
        role = stored.shoulder_runout_role(number)
        by_role[role] = add_runout(role, plan.marking.spec.form.shoulder_runout_um, aspect)
    return by_role


def _add_seat_feature(owned: OwnedEntities, plan: SeatAnnotations) -> Ref:
    name = entity_name(stored.FEATURE, plan.label)
    description = stored.feature_description(plan.marking)
    return _add_feature(owned, plan.owner, plan.marking.seat.faces, name, description, is_datum=bool(plan.letter))


def _add_feature(
    owned: OwnedEntities, owner: FaceOwner, faces: Sequence[int], name: str, description: str, *, is_datum: bool = False
) -> Ref:
    """Write the shape aspect of some faces. An aspect may name only one face, so that of several is a composite."""
    attributes = (name, description, owner.shape, TRUE)
    if len(faces) == 1:
        feature = owned.add("DATUM_FEATURE" if is_datum else "SHAPE_ASPECT", *attributes)
        owned.add("GEOMETRIC_ITEM_SPECIFIC_USAGE", "", MARK, feature, owner.representation, Ref(faces[0]))
        return feature
    if is_datum:
        feature = owned.add_parts({"COMPOSITE_SHAPE_ASPECT": (), "DATUM_FEATURE": (), "SHAPE_ASPECT": attributes})
    else:
        feature = owned.add("COMPOSITE_SHAPE_ASPECT", *attributes)
    for number, face in enumerate(_in_shell_order(owned.step, faces), 1):
        face_owner = owner_of(owned.step, face) or owner
        aspect = add_face(owned, face_owner, face, stored.face_name(number, name), MARK)
        owned.add("SHAPE_ASPECT_RELATIONSHIP", "", MARK, feature, aspect)
    return feature


def _in_shell_order(step: StepFile, faces: Sequence[int]) -> list[int]:
    """Return the faces in the order in which their shell lists them, which survives renumbering."""
    holders = solids_of(step, faces[0])
    places: dict[int, int] = {}
    if holders:
        for place, face in enumerate(step.references(holders[0].number)):
            places.setdefault(face, place)
    return sorted(faces, key=lambda face: (places.get(face, -1), face))


def _add_size(owned: OwnedEntities, plan: SeatAnnotations, feature: Ref, style: Style) -> Ref:
    """Write a seat's diameter. A class stands with the nominal size alone, and only the graphic has its numbers.

    A size may have one tolerance, and with limits beside a class, readers take their mean for the size.
    """
    callout, owner = plan.marking.spec.callout, plan.owner
    size = owned.add("DIMENSIONAL_SIZE", feature, "diameter")
    has_class = bool(callout.class_) and style in ("class", "class-deviations")
    deviations_um = {"nominal value": 0.0}
    if style == "limits":
        deviations_um |= {"lower limit": callout.lower_um, "upper limit": callout.upper_um}
    values = []
    for name, deviation_um in deviations_um.items():
        diameter = _length(owner, callout.size_mm + deviation_um / 1000)
        values.append(owned.add_parts(_measure_item(name, diameter, owner.unit), of=size))
    representation = owned.add("SHAPE_DIMENSION_REPRESENTATION", "", values, owner.context, of=size)
    owned.add("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", size, representation)

    if has_class:
        owned.add("PLUS_MINUS_TOLERANCE", _add_class(owned, callout, size), size)
    elif style != "limits":
        owned.add("PLUS_MINUS_TOLERANCE", _add_deviations(owned, callout, owner, size), size)
    return size


def _add_class(owned: OwnedEntities, callout: Callout, size: Ref) -> Ref:
    """Write an ISO 286 tolerance class: k5 is 'k', 'shaft', '5'."""
    iso_class = callout.class_ or ""
    letters = iso_class.rstrip("0123456789")
    grade = iso_class.removeprefix(letters)
    zone = "shaft" if letters.islower() else "hole"
    return owned.add("LIMITS_AND_FITS", letters, zone, grade, "ISO 286", of=size)


def _add_deviations(owned: OwnedEntities, callout: Callout, owner: FaceOwner, size: Ref) -> Ref:
    """Write the lower and the upper deviation, each with its sign."""
    lower = owned.add("LENGTH_MEASURE_WITH_UNIT", _length(owner, callout.lower_um / 1000), owner.unit, of=size)
    upper = owned.add("LENGTH_MEASURE_WITH_UNIT", _length(owner, callout.upper_um / 1000), owner.unit, of=size)
    return owned.add("TOLERANCE_VALUE", lower, upper, of=size)


def _add_datum_system(owned: OwnedEntities, plan: SeatAnnotations, datums: Mapping[str, Ref]) -> Ref:
    """Write the datum axis of a seat as one compartment: a single datum, or the common datum A-B."""

    def add_reference(keyword: str, base: Any) -> Ref:
        # The schema allows a reference no name and no description. The last attribute is its modifiers.
        return owned.add(keyword, "", None, plan.owner.shape, FALSE, base, None)

    if len(plan.axis) > 1:
        elements = [add_reference("DATUM_REFERENCE_ELEMENT", datums[letter]) for letter in plan.axis]
        compartment = add_reference("DATUM_REFERENCE_COMPARTMENT", Typed("COMMON_DATUM_LIST", [elements]))
    else:
        compartment = add_reference("DATUM_REFERENCE_COMPARTMENT", datums[plan.axis[0]])
    name = stored.datum_system_name(plan.axis_name)
    return owned.add("DATUM_SYSTEM", name, MARK, plan.owner.shape, FALSE, [compartment])


def _add_roughness(owned: OwnedEntities, plan: SeatAnnotations, feature: Ref, ra_um: float) -> Ref:
    """Write Ra as a surface condition of ISO 10303-1110. Its rules fix the names."""
    name = entity_name(stored.ROUGHNESS, plan.label)
    micrometre = owned.add_parts(_MICROMETRE)
    method = owned.add("DESCRIPTIVE_REPRESENTATION_ITEM", "measuring method", "Ra")
    value = owned.add_parts(_measure_item("characteristic value", Typed("LENGTH_MEASURE", [float(ra_um)]), micrometre))
    texture = owned.add("SURFACE_TEXTURE_REPRESENTATION", name, [method, value], plan.owner.context)
    condition = owned.add("PROPERTY_DEFINITION", "surface_condition", MARK, feature)
    owned.add("PROPERTY_DEFINITION_REPRESENTATION", condition, texture)
    general = owned.add("GENERAL_PROPERTY", "", "surface_condition", None)
    owned.add("GENERAL_PROPERTY_ASSOCIATION", name, MARK, general, condition)
    return condition


def _length(owner: FaceOwner, length_mm: float) -> Typed:
    """Return a length in the unit of the part."""
    return Typed("LENGTH_MEASURE", [round(length_mm / owner.unit_mm, _LENGTH_PLACES)])


def _measure_item(name: str, value: Typed, unit: Ref) -> Parts:
    """Return the complex entity that is a named length in a representation."""
    return {
        "LENGTH_MEASURE_WITH_UNIT": (),
        "MEASURE_REPRESENTATION_ITEM": (),
        "MEASURE_WITH_UNIT": (value, unit),
        "REPRESENTATION_ITEM": (name,),
    }
