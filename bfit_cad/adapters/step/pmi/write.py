"""Writing fits into a copy of a STEP model, as AP242 annotations appended to its text."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from bfit_cad.adapters.step.part21.edit import StepEdit
from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.pmi.callouts.callout_font import load_font
from bfit_cad.adapters.step.pmi.callouts.graphics import GraphicsWriter
from bfit_cad.adapters.step.pmi.earlier_runs.first_release import in_todays_form
from bfit_cad.adapters.step.pmi.earlier_runs.owned_entities import OwnedEntities
from bfit_cad.adapters.step.pmi.lookup.face_owners import FaceOwner, owner_of
from bfit_cad.adapters.step.pmi.lookup.navigation import is_face
from bfit_cad.adapters.step.pmi.schema import relabel
from bfit_cad.adapters.step.pmi.tolerances.plan import OwnedMarking, part_datums, plan_part
from bfit_cad.adapters.step.pmi.tolerances.replace import without_replaced_sizes
from bfit_cad.adapters.step.pmi.tolerances.semantic import add_semantic_pmi
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.measurement.datums import SeatDatum
from bfit_cad.seats.result import Seat

SEAT_NOT_ANNOTATED = Code("step-seat-not-annotated")
CALLOUTS_MIXED = Code("step-callouts-mixed")


def write_pmi(
    step: StepFile, markings: Sequence[Marking], notation: Notation, templates: Path | None = None
) -> tuple[bytes, list[Finding]]:
    """Return the annotated file. Any size tolerance on the markings' faces is replaced, and all else is left."""
    by_part, ownerless = _group_by_part(step, markings)
    findings = [_not_annotated(marking, step) for marking in ownerless]
    if not by_part:
        return step.data, findings

    step, converted_parts = in_todays_form(step)

    # The user's size tolerances go first, so that what follows sees the file without them.
    writable: list[Marking] = []
    for part_markings in by_part.values():
        writable += [each.marking for each in part_markings]
    step, replacement_findings = without_replaced_sizes(step, writable)

    edit = StepEdit(step)
    graphics = GraphicsWriter(step, notation, load_font(templates))
    findings += relabel(edit) + replacement_findings
    for shape in sorted(by_part.keys() | converted_parts):
        owned = OwnedEntities(edit, shape)
        part = plan_part(owned, by_part.get(shape, []))
        semantic_pmi = add_semantic_pmi(owned, part, notation.style)
        graphics.add(owned, part, semantic_pmi)
        owned.remove_unused(part.kept_labels)
        findings += part.findings
    if len(step.rows_of(["TESSELLATED_ANNOTATION_OCCURRENCE"])):
        findings.append(CALLOUTS_MIXED.finding("pass", CALLOUTS_MIXED.message(), file=step.name))
    return edit.result(), findings


def with_datums(step: StepFile, markings: Sequence[Marking]) -> list[Marking]:
    """Return the markings with the model's datum letters, so that a drawing of the part agrees with it."""
    by_part, _ = _group_by_part(step, markings)
    datums: dict[Seat, SeatDatum] = {}
    for shape, part_markings in by_part.items():
        datums |= part_datums(OwnedEntities(StepEdit(step), shape), part_markings)
    return [marking._replace(datum=datums.get(marking.seat)) for marking in markings]


def _group_by_part(step: StepFile, markings: Sequence[Marking]) -> tuple[dict[int, list[OwnedMarking]], list[Marking]]:
    """Return the markings by the shape of their product, and those that the file ties to none."""
    by_part: dict[int, list[OwnedMarking]] = defaultdict(list)
    ownerless = []
    for marking in markings:
        owner = _owner_of_seat(step, marking.seat)
        if owner:
            by_part[owner.shape].append(OwnedMarking(marking, owner))
        else:
            ownerless.append(marking)
    return by_part, ownerless


def _owner_of_seat(step: StepFile, seat: Seat) -> FaceOwner | None:
    """Return where a seat belongs; None also if one of its faces could not be traced to an entity."""
    if seat.faces and all(is_face(step[face]) for face in seat.faces):
        return owner_of(step, seat.faces[0])
    return None


def _not_annotated(marking: Marking, step: StepFile) -> Finding:
    seat = marking.seat
    message = SEAT_NOT_ANNOTATED.message(callout=str(marking.spec.callout.text()), body=seat.body)
    remedy = SEAT_NOT_ANNOTATED.remedy()
    return SEAT_NOT_ANNOTATED.finding("warn", message, remedy, side=seat.side, subject=seat.body, file=step.name)
