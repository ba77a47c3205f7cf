"""The datum letters of a part's seats, chosen so that every datum that the model has already keeps its letter."""

from collections.abc import Iterator, Mapping, Sequence

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.pmi.earlier_runs.earlier_seats import EarlierSeat
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import stored_axis
from bfit_cad.adapters.step.pmi.lookup.face_owners import solids_of
from bfit_cad.adapters.step.pmi.lookup.navigation import is_datum_feature, users_of_kind
from bfit_cad.adapters.step.pmi.lookup.shape_aspects import faces_of_aspect
from bfit_cad.seats.measurement.datums import SeatDatum, seat_datums
from bfit_cad.seats.result import Seat

_DatumFeatures = list[tuple[str, set[int]]]
"""The letter and the faces of each datum feature."""


def existing_datums(step: StepFile, shape: int) -> dict[str, StepEntity]:
    """Return the datums of a part by letter, both the user's and ours."""
    return {str(datum.arg(-1, "DATUM")): datum for datum in users_of_kind(step, shape, "DATUM")}


def assign_datums(
    step: StepFile, seats: Sequence[Seat], earlier: Sequence[EarlierSeat], datums: Mapping[str, StepEntity]
) -> list[SeatDatum]:
    """Return each seat's letter and the letters of its axis. A seat that is a datum feature keeps its letter."""
    features = _datum_features(step, datums)
    # A seat that this run leaves alone can still be one end of a common datum axis.
    kept_datum_seats = [seat for seat in _kept_seats(step, seats, earlier) if _existing_letter(seat, features)]
    all_seats = [*seats, *kept_datum_seats]

    # First every datum seat is given an unused letter. Those that have a letter already then hand theirs back.
    proposed = seat_datums(all_seats, datums)
    seat_by_letter = {datum.letter: seat for seat, datum in zip(all_seats, proposed, strict=True) if datum.letter}
    in_order = sorted(seat_by_letter, key=lambda letter: (len(letter), letter))  # Z comes before AA
    unused = iter(in_order)
    final_letters = {}
    for letter in in_order:
        final_letters[letter] = _existing_letter(seat_by_letter[letter], features) or next(unused)

    assigned = []
    for seat, datum in zip(seats, proposed, strict=False):
        own_letter = _existing_letter(seat, features) or final_letters.get(datum.letter, "")
        axis_letters = sorted(final_letters[letter] for letter in datum.axis)
        assigned.append(SeatDatum(own_letter, tuple(axis_letters)))
    return assigned


def _datum_features(step: StepFile, datums: Mapping[str, StepEntity]) -> _DatumFeatures:
    features = []
    for letter, datum in sorted(datums.items()):
        for link in users_of_kind(step, datum.number, "SHAPE_ASPECT_RELATIONSHIP"):
            feature = link.arg(2)
            if is_datum_feature(step[feature]):
                features.append((letter, set(faces_of_aspect(step, feature))))
    return features


def _existing_letter(seat: Seat, features: _DatumFeatures) -> str:
    """Return the letter of the first datum feature that lies wholly on the seat; empty if none does."""
    for letter, faces in features:
        if faces and faces.issubset(seat.faces):
            return letter
    return ""


def _kept_seats(step: StepFile, seats: Sequence[Seat], earlier: Sequence[EarlierSeat]) -> Iterator[Seat]:
    """Yield the kept seats that lie on the same solids as these. Only their solid, faces and axis are true."""
    for old in earlier:
        axis = stored_axis(old.feature)
        if not old.kept or axis is None:
            continue
        centre_mm, direction = axis
        solid = _solid_holding(step, old.faces)
        for seat in seats:
            if _solid_holding(step, seat.faces) == solid:
                yield seat.model_copy(
                    update={"local_centre_mm": centre_mm, "local_axis": direction, "faces": old.faces}
                )
                break


def _solid_holding(step: StepFile, faces: Sequence[int]) -> int | None:
    """Return the number of the solid, or else the shell, that holds the first of the faces."""
    if not faces:
        return None
    holders = solids_of(step, faces[0])
    if not holders:
        return None
    return holders[-1].number
