"""The seats that an earlier run annotated in a model, and the labels that seats keep from run to run."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.adapters.step.part21.file import StepEntity
from bfit_cad.adapters.step.pmi.earlier_runs.owned_entities import OwnedEntities
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import is_seat_feature, new_seat_label, seat_label
from bfit_cad.adapters.step.pmi.lookup.shape_aspects import faces_of_aspect
from bfit_cad.seats.result import Seat


class EarlierSeat(NamedTuple):
    """A seat as the model's annotations hold it."""

    label: str
    feature: StepEntity
    faces: tuple[int, ...]
    kept: bool
    """This run marks none of its faces, and so leaves its annotations as they are."""


def earlier_seats(owned: OwnedEntities, seats: Sequence[Seat]) -> list[EarlierSeat]:
    """Return the seats that a part already has annotations for. `seats` are those that this run annotates."""
    marked_faces: set[int] = set()
    for seat in seats:
        marked_faces.update(seat.faces)
    earlier = []
    for feature in filter(is_seat_feature, owned.anchors):
        faces = faces_of_aspect(owned.step, feature.number)
        earlier.append(EarlierSeat(seat_label(feature.parts), feature, faces, kept=marked_faces.isdisjoint(faces)))
    return earlier


def seat_labels(seats: Sequence[Seat], earlier: Sequence[EarlierSeat]) -> list[str]:
    """Return a different label for each seat. One that was annotated before keeps the label that it has."""
    by_faces = {frozenset(old.faces): old.label for old in earlier}
    taken = {old.label for old in earlier}
    labels = []
    for seat in seats:
        label = by_faces.get(frozenset(seat.faces))
        if label is None:
            label = new_seat_label(seat)
            while label in taken:  # the halves of a split bore have one diameter and one centre
                label += "+"
        taken.add(label)
        labels.append(label)
    return labels
