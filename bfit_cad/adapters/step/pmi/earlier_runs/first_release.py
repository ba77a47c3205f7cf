"""Bringing the annotations that the first release wrote into today's form.

It put the mark in the name of a size's representation, stated limits beside a class, drew tessellated callouts, and
had no saved view. Here its entities are converted where they stand, on every part. The views follow with the callouts.
"""

from bfit_cad.adapters.step.part21.edit import StepEdit
from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.pmi.callouts.curve_sets import add_curve_set, as_strokes
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import is_marked
from bfit_cad.adapters.step.pmi.lookup.navigation import members, users_of_kind
from bfit_cad.adapters.step.pmi.schema import PROTOCOL
from bfit_cad.adapters.step.pmi.tolerances.semantic import ROUGHNESS_PRESENTATION

_MARK = "bfit_cad 1"
_PROTOCOL = ("international standard", "ap242_managed_model_based_3d_engineering_mim_lf", 2014)
_ROUGHNESS_PRESENTATION = "surface texture"


def in_todays_form(step: StepFile) -> tuple[StepFile, set[int]]:
    """Return the converted file, and the PRODUCT_DEFINITION_SHAPE of each part that had such annotations."""
    if b"bfit_cad" not in step.data:  # most models
        return step, set()
    representations = [each for each in step.find("SHAPE_DIMENSION_REPRESENTATION") if each.arg(0) == _MARK]
    if not representations:
        return step, set()

    edit = StepEdit(step)
    dropped: list[int] = []
    shapes = set()
    for representation in representations:
        for link in users_of_kind(step, representation.number, "DIMENSIONAL_CHARACTERISTIC_REPRESENTATION"):
            size = step[link.arg(0)]
            dropped += _convert_size(edit, size, representation)
            shapes.add(step[size.arg(0)].arg(2, "SHAPE_ASPECT"))
    for occurrence in _our_tessellated_occurrences(step):
        dropped.append(_convert_graphic(edit, occurrence))
    for protocol in step.find("APPLICATION_PROTOCOL_DEFINITION"):
        if tuple(protocol.parts[protocol.type][:3]) == _PROTOCOL:
            edit.changed[protocol.number] = {protocol.type: [*PROTOCOL, protocol.arg(3)]}

    # What the user has since referred to stays.
    unused = [number for number in dropped if edit.changed.keys() >= set(step.user_numbers(number))]
    edit.remove_with_orphans(unused)
    return StepFile(edit.result(), step.name), shapes - {None}


def _convert_size(edit: StepEdit, size: StepEntity, representation: StepEntity) -> list[int]:
    """Take the name off a size's representation, and the limits from beside a class. Return those limits."""
    step = edit.step
    tolerances = [step[link.arg(0)] for link in users_of_kind(step, size.number, "PLUS_MINUS_TOLERANCE")]
    limits = []
    if any(tolerance.type == "LIMITS_AND_FITS" for tolerance in tolerances):
        values = members(step, representation.arg(1))
        limits = [each.number for each in values if each.arg(0, "REPRESENTATION_ITEM") != "nominal value"]
    remaining = [value for value in representation.arg(1) if value not in limits]
    edit.changed[representation.number] = {representation.type: ["", remaining, representation.arg(2)]}
    return limits


def _our_tessellated_occurrences(step: StepFile) -> list[StepEntity]:
    occurrences = {}
    for link in filter(is_marked, step.find("DRAUGHTING_MODEL_ITEM_ASSOCIATION")):
        for occurrence in members(step, step[link.arg(4)].arg(1)):
            if occurrence.type == "TESSELLATED_ANNOTATION_OCCURRENCE":
                occurrences[occurrence.number] = occurrence
    return list(occurrences.values())


def _convert_graphic(edit: StepEdit, occurrence: StepEntity) -> int:
    """Draw a tessellated callout again as polylines. Return the geometric set that held its curves."""
    step = edit.step
    geometric_set = step[occurrence.arg(2)]
    polylines = []
    for curves in members(step, geometric_set.arg(1)):
        points = step[curves.arg(1)].arg(2)
        for strip in curves.arg(2):
            polylines.append([points[place - 1] for place in strip])  # STEP counts points from 1
    name = geometric_set.arg(0)
    if name == _ROUGHNESS_PRESENTATION:
        name = ROUGHNESS_PRESENTATION
    curve_set = add_curve_set(edit, name, as_strokes(polylines))
    edit.changed[occurrence.number] = {"ANNOTATION_CURVE_OCCURRENCE": [occurrence.arg(0), occurrence.arg(1), curve_set]}
    return geometric_set.number
