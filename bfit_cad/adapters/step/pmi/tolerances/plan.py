"""What each seat of a part gets: its label, its datum letter, and the tolerances that are not there already."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.adapters.step.pmi.earlier_runs.earlier_seats import EarlierSeat, earlier_seats, seat_labels
from bfit_cad.adapters.step.pmi.earlier_runs.owned_entities import OwnedEntities
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import is_marked, new_seat_label
from bfit_cad.adapters.step.pmi.lookup.existing_form import Characteristic, TolerancedFaces
from bfit_cad.adapters.step.pmi.lookup.face_owners import FaceOwner, owner_of
from bfit_cad.adapters.step.pmi.tolerances.datum_letters import assign_datums, existing_datums
from bfit_cad.findings.finding import Finding
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.measurement.datums import SeatDatum
from bfit_cad.seats.result import Seat, Shoulder


class OwnedMarking(NamedTuple):
    """A seat with its fit, and where its faces belong in the file."""

    marking: Marking
    owner: FaceOwner


class SeatAnnotations(NamedTuple):
    """What is to be written on one seat. A tolerance of None is not written."""

    marking: Marking
    owner: FaceOwner
    label: str
    letter: str
    """The datum that this seat establishes, unless one of the user's does so already."""
    axis: tuple[str, ...]
    """The letters of the datum axis through the seat."""
    cylindricity_um: float | None
    runout_um: float | None
    roughness_ra_um: float | None
    shoulders: tuple[Shoulder, ...]
    """Those that get this seat's shoulder run-out."""

    @property
    def axis_name(self) -> str:
        """The datum axis as a tolerance frame names it: A, or A-B."""
        return "-".join(self.axis)


class PartAnnotations(NamedTuple):
    """What is to be written on one part."""

    seats: list[SeatAnnotations]
    kept_labels: frozenset[str]
    """The labels of the seats that an earlier run annotated and this one leaves."""
    owners: list[FaceOwner]
    """Of the seats and of those that are kept, each once. A part's solids can be in several representations."""
    datums: dict[str, int]
    """The entity numbers of the datums that the part has already, by letter."""
    findings: list[Finding]


def plan_part(owned: OwnedEntities, markings: Sequence[OwnedMarking]) -> PartAnnotations:
    """Decide what to write on the seats of one part."""
    markings = sorted(markings, key=lambda each: _writing_order(each.marking.seat))
    seats = [each.marking.seat for each in markings]
    earlier = earlier_seats(owned, seats)
    labels = seat_labels(seats, earlier)
    kept_labels = frozenset(old.label for old in earlier if old.kept)
    replaced_labels = {old.label for old in earlier} - kept_labels

    datums = existing_datums(owned.step, owned.shape)
    users_letters = {letter for letter, datum in datums.items() if not is_marked(datum)}
    seat_datums = assign_datums(owned.step, seats, earlier, datums)

    toleranced = TolerancedFaces(owned.step, owned.shape, replaced_labels)
    shoulders = _shoulders_to_tolerance([each.marking for each in markings], toleranced)
    plans = []
    for index, (marking, owner) in enumerate(markings):
        seat, form = marking.seat, marking.spec.form
        letter, axis = seat_datums[index]
        if letter in users_letters:
            letter = ""
        cylindricity_um = _if_free(toleranced, "cylindricity", form.cylindricity_um, seat)
        runout_um = None
        if len(axis) > 1:  # a seat that is the only datum of its axis has no run-out to it
            runout_um = _if_free(toleranced, "runout", form.runout_um, seat)
        roughness_ra_um = _if_free(toleranced, "roughness", form.roughness_ra_um, seat)
        plan = SeatAnnotations(
            marking, owner, labels[index], letter, axis, cylindricity_um, runout_um, roughness_ra_um, shoulders[index]
        )
        plans.append(plan)
    datum_numbers = {letter: datum.number for letter, datum in datums.items()}
    return PartAnnotations(plans, kept_labels, _owners(owned, plans, earlier), datum_numbers, toleranced.findings)


def part_datums(owned: OwnedEntities, markings: Sequence[OwnedMarking]) -> dict[Seat, SeatDatum]:
    """Return the datum that each seat of one part has in the model, or would be given there."""
    seats = sorted((each.marking.seat for each in markings), key=_writing_order)
    datums = existing_datums(owned.step, owned.shape)
    seat_datums = assign_datums(owned.step, seats, earlier_seats(owned, seats), datums)
    return dict(zip(seats, seat_datums, strict=True))


def _owners(owned: OwnedEntities, plans: Sequence[SeatAnnotations], earlier: Sequence[EarlierSeat]) -> list[FaceOwner]:
    """Return the owners of all seats in the order of their labels, which is the same whichever run wrote them."""
    by_label = {plan.label: plan.owner for plan in plans}
    for old in earlier:
        if old.kept and old.faces:
            owner = owner_of(owned.step, old.faces[0])
            if owner:
                by_label[old.label] = owner
    return list(dict.fromkeys(by_label[label] for label in sorted(by_label)))


def _writing_order(seat: Seat) -> tuple[str, int]:
    """Order seats by the model alone, so that the order of a job's bearings does not change the file."""
    return new_seat_label(seat), min(seat.faces)


def _if_free(toleranced: TolerancedFaces, characteristic: Characteristic, needed_um: float, seat: Seat) -> float | None:
    """Return the tolerance to write on a seat; None if its faces have one of that kind."""
    if toleranced.reserve(characteristic, needed_um, seat):
        return needed_um
    return None


def _shoulders_to_tolerance(markings: Sequence[Marking], toleranced: TolerancedFaces) -> list[tuple[Shoulder, ...]]:
    """Return each seat's shoulders that get its run-out. One that two seats share gets the tighter of theirs."""
    shoulders: list[tuple[Shoulder, ...]] = [()] * len(markings)
    runouts_um = [marking.spec.form.shoulder_runout_um for marking in markings]
    for index in sorted(range(len(markings)), key=runouts_um.__getitem__):
        seat = markings[index].seat
        for shoulder in seat.shoulders:
            if toleranced.reserve("runout", runouts_um[index], seat, shoulder):
                shoulders[index] += (shoulder,)
    return shoulders
