"""The names and marks that our entities carry in an annotated model, and by which a later run knows them.

They are a file format, not wording. Models that users have stored hold them, so they are never changed or translated.

    #901=CYLINDRICITY_TOLERANCE('cylindricity of seat 25 at (0, 0, 40)','bfit_cad 1',...);
                                 role                 seat label          mark
"""

import re
from collections.abc import Iterator

from bfit_cad.adapters.step.part21.edit import Parts
from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.result import Seat

FORMAT = 1
MARK = f"bfit_cad {FORMAT}"

# The roles: what an entity is to its seat.
FEATURE = "feature"
SIZE = "size"
DATUM = "datum"
CYLINDRICITY = "cylindricity"
RUNOUT = "run-out"
ROUGHNESS = "roughness"

_MARK = re.compile(r"bfit_cad (\d{1,6})(?::|$)")
_SEAT_LABEL = re.compile(r" of seat (\S+ at \(\S+ \S+ \S+\)\+*)$")
_AXIS_NOTE = re.compile(r"; axis ((?:-?\d+\.?\d*(?:e[-+]\d+)? ?){6})$")


def shoulder_role(number: int) -> str:
    """Return the role of a seat's shoulder. They count from 1."""
    return f"shoulder {number}"


def shoulder_runout_role(number: int) -> str:
    """Return the role of the run-out tolerance of a seat's shoulder."""
    return f"{shoulder_role(number)} {RUNOUT}"


def new_seat_label(seat: Seat) -> str:
    """Return a seat's diameter and its centre in the part, in millimetres: '25 at (0, 0, 40)'."""
    # Adding zero takes the sign off -0.0.
    centre = ", ".join(f"{round(coordinate, 2) + 0.0:g}" for coordinate in seat.local_centre_mm)
    return f"{seat.diameter_mm:g} at ({centre})"


def entity_name(role: str, label: str) -> str:
    """Return the name of a seat's entity: 'size of seat 25 at (0, 0, 40)'."""
    return f"{role} of seat {label}"


def face_name(number: int, feature_name: str) -> str:
    """Return the name of one face of a feature that has several."""
    return f"face {number} in {feature_name}"


def datum_system_name(letters: str) -> str:
    """Return the name of the datum system of an axis, such as A-B."""
    return f"bearing axis {letters}"


def draughting_model_name(part_name: str) -> str:
    """Return the name of the draughting model that holds all our callouts on a part."""
    return f"{MARK}: bearing seats of {part_name}"


def feature_description(marking: Marking) -> str:
    """Return a seat's description: bearing, failed checks, assumptions and tags, and last its axis for a later run."""
    seat, fit = marking.seat, marking.fit
    notes = [f"{MARK}: {seat.side} seat for {fit.bearing.designation}"]
    failed_codes = []
    for finding in fit.findings:
        if finding.verdict == "fail" and finding.side in (seat.side, None):
            failed_codes.append(finding.code)
    if failed_codes:
        notes.append(f"CHECK FAILED: {', '.join(failed_codes)}")
    if fit.assumptions:
        notes.append(f"assumed: {' '.join(fit.assumptions)}")
    if fit.label:
        notes.append(f"position {fit.label}")
    if len(marking.tags) > 1:
        notes.append(f"also {', '.join(tag for tag in marking.tags if tag != fit.tag)}")
    axis = " ".join(f"{round(number, 6) + 0.0:.10g}" for number in (*seat.local_centre_mm, *seat.local_axis))
    notes.append(f"axis {axis}")
    return "; ".join(notes)


def stored_axis(feature: StepEntity) -> tuple[tuple[float, ...], tuple[float, ...]] | None:
    """Return the centre in millimetres and the direction that a seat's description holds; None if it has lost them."""
    note = _AXIS_NOTE.search(str(feature.arg(1, "SHAPE_ASPECT")))
    if not note:
        return None
    numbers = tuple(map(float, note[1].split()))
    if len(numbers) != 6:
        return None
    return numbers[:3], numbers[3:]


def name_of(parts: Parts) -> str:
    """Return an entity's name, which is its first string."""
    for attributes in parts.values():
        for value in attributes:
            if type(value) is str:  # not isinstance: an enumeration value is a str too
                return value
    return ""


def is_seat_feature(entity: StepEntity) -> bool:
    """Whether an entity of ours is the shape aspect of a whole seat."""
    return name_of(entity.parts).startswith(entity_name(FEATURE, ""))


def is_named_after_seat(parts: Parts) -> bool:
    """Whether an entity's name, and not only its description, ends in a seat's label."""
    return _SEAT_LABEL.search(name_of(parts)) is not None


def seat_label(parts: Parts) -> str:
    """Return the label of the seat that an entity of ours belongs to; empty if it names none."""
    for text in _names_and_descriptions(parts):
        label = _SEAT_LABEL.search(text)
        if label:
            return label[1]
    return ""


def marked_format(entity: StepEntity) -> int | None:
    """Return the format that an entity's mark states; None if it has no mark."""
    for text in _names_and_descriptions(entity.parts):
        mark = _MARK.match(text)
        if mark:
            return int(mark[1])
    return None


def is_marked(entity: StepEntity) -> bool:
    """Whether the entity carries our mark, of any format."""
    return marked_format(entity) is not None


def is_our_size(step: StepFile, entity: StepEntity) -> bool:
    """Whether the entity is a size of ours. Its names are prescribed, so the link to its callout has the mark.

    The first release also marked its representation.
    """
    if entity.type != "DIMENSIONAL_SIZE":
        return False
    for link in step.users(entity.number):
        if link.type == "DRAUGHTING_MODEL_ITEM_ASSOCIATION" and is_marked(link):
            return True
        if link.type == "DIMENSIONAL_CHARACTERISTIC_REPRESENTATION" and is_marked(step[link.arg(1)]):
            return True
    return False


def _names_and_descriptions(parts: Parts) -> Iterator[str]:
    """Yield the strings among the first two attributes of each keyword."""
    for attributes in parts.values():
        for value in attributes[:2]:
            if isinstance(value, str):
                yield value
