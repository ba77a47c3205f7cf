"""Which of a model's empty seats a named bearing goes on. The thresholds are our own."""

from collections.abc import Sequence

from bfit_cad.geometry.tolerances import NOMINAL_SIZE_MM, ONE_LINE_OF_SEATS
from bfit_cad.records import Side
from bfit_cad.seats.detection.empty_seats.seat_evidence import MAX_SCREW_HOLE_MM, MIN_LENGTH_PER_WIDTH
from bfit_cad.seats.measurement.seat_dimensions import centre_line
from bfit_cad.seats.result import Candidate, Seat
from bfit_cad.standards.bearings.bearing import Bearing

_LIKELY_CONFIDENCE = 0.6  # a little under a sure seat's, since the user has said that there is one of this size
_PLAIN_CONFIDENCE = 0.3  # that of a cylinder of the right size, with nothing else for or against it
_MAX_BEARINGS_ON_AXIS = 2
_MAX_GROOVE_PER_DIAMETER = 0.12  # a groove for a circlip or a cover's rib is narrower
_FULL_LENGTH_PER_WIDTH = 0.8  # chamfer and undercut take the rest


def assign_seats(candidates: Sequence[Candidate], bearing: Bearing) -> tuple[list[dict[Side, Seat]], list[Seat]]:
    """Return the places for the bearing, each with its seats by side, and the seats that cannot be told apart.

    Lands and keyed diameters are no rivals of a seat. Of the rest, an axis of a part gives up to two.
    """
    of_size = [seat for seat in candidates if _has_size_for(seat, bearing)]
    rivals = [seat for seat in of_size if not _is_land(seat, of_size, bearing) and not _is_keyed(seat)]
    if len(of_size) == 1:
        return _places(of_size), []
    if len(rivals) == 1:
        return _places(rivals), []
    if not rivals:
        return [], list(of_size)

    chosen = [seat for seat in rivals if _is_clear_choice(seat, rivals)]
    doubtful = [seat for seat in rivals if seat not in chosen and _needs_confirming(seat, rivals, chosen)]
    return _places(chosen), list(doubtful)


def _is_clear_choice(seat: Candidate, rivals: Sequence[Candidate]) -> bool:
    """Whether the seat is a likely one with at most one other in line, or a plain one that has no rival."""
    in_line = [other for other in _on_same_part(seat, rivals) if _are_in_line(seat, other)]
    if _is_likely(seat):
        return sum(map(_is_likely, in_line)) <= _MAX_BEARINGS_ON_AXIS
    return _is_plain_seat(seat, in_line)


def _needs_confirming(seat: Candidate, rivals: Sequence[Candidate], chosen: Sequence[Candidate]) -> bool:
    """Whether to ask the user about a seat that was not chosen."""
    if _is_likely(seat):
        return True
    part_has_its_pair = sum(map(_is_likely, _on_same_part(seat, rivals))) >= _MAX_BEARINGS_ON_AXIS
    if part_has_its_pair:
        return False
    # Bearings come in pairs, so this may be the second. But once there are seats, what only has the right size on
    # another part, such as a cover's spigot, is of no interest.
    return not chosen or bool(_on_same_part(seat, chosen))


def _is_likely(seat: Candidate) -> bool:
    return seat.confidence >= _LIKELY_CONFIDENCE


def _on_same_part(seat: Candidate, seats: Sequence[Candidate]) -> list[Candidate]:
    """Return those of the seats that are on the seat's solid and on its side."""
    return [other for other in seats if (other.solid, other.side) == (seat.solid, seat.side)]


def _has_size_for(seat: Candidate, bearing: Bearing) -> bool:
    if seat.side == "shaft":
        return abs(seat.nominal_mm - bearing.d_mm) < NOMINAL_SIZE_MM
    return bearing.properties.has_housing_seat and abs(seat.nominal_mm - bearing.D_mm) < NOMINAL_SIZE_MM


def _is_keyed(seat: Candidate) -> bool:
    return seat.side == "shaft" and "keyway" in seat.interruptions


def _is_land(seat: Candidate, others: Sequence[Candidate], bearing: Bearing) -> bool:
    """Whether a cylinder is too short for the bearing, or lies beyond the groove at the end of a better seat."""
    ring_mm = bearing.B_mm / 2 if bearing.properties.thrust else bearing.B_mm  # each washer has its own seat
    if seat.length_mm < MIN_LENGTH_PER_WIDTH * ring_mm:
        return True
    for other in _on_same_part(seat, others):
        if other is seat or not _are_in_line(seat, other):
            continue
        between_centres_mm = abs(centre_line(seat).height(other.centre_mm))
        groove_mm = between_centres_mm - (seat.length_mm + other.length_mm) / 2
        is_better = other.confidence > seat.confidence and other.length_mm >= _FULL_LENGTH_PER_WIDTH * ring_mm
        if groove_mm <= _MAX_GROOVE_PER_DIAMETER * seat.diameter_mm and is_better:
            return True
    return False


def _is_plain_seat(seat: Candidate, in_line: Sequence[Candidate]) -> bool:
    """Whether a cylinder with no shoulder is a seat all the same, as a bore through a gearbox's wall is.

    It must be one of two on its axis, or a bore too large for a screw that is alone on it.
    """
    if seat.confidence < _PLAIN_CONFIDENCE:
        return False
    if len(in_line) == 1:
        return seat.side == "housing" and seat.diameter_mm > MAX_SCREW_HOLE_MM
    return len(in_line) == _MAX_BEARINGS_ON_AXIS


def _places(seats: Sequence[Seat]) -> list[dict[Side, Seat]]:
    """Return a place for each seat. A housing seat shares that of the shaft seat which it surrounds."""
    places: list[dict[Side, Seat]] = [{"shaft": seat} for seat in seats if seat.side == "shaft"]
    housing_seats = [seat for seat in seats if seat.side == "housing"]
    for housing_seat in housing_seats:
        for place in places:
            if "housing" not in place and _face_each_other(place["shaft"], housing_seat):
                place["housing"] = housing_seat
                break
        else:
            places.append({"housing": housing_seat})
    return places


def _are_in_line(seat: Seat, other: Seat) -> bool:
    return centre_line(seat).is_coaxial(centre_line(other), ONE_LINE_OF_SEATS)


def _face_each_other(shaft_seat: Seat, housing_seat: Seat) -> bool:
    """Whether two seats lie on one axis and overlap along it."""
    between_centres_mm = abs(centre_line(shaft_seat).height(housing_seat.centre_mm))
    overlap = between_centres_mm < (shaft_seat.length_mm + housing_seat.length_mm) / 2
    return overlap and _are_in_line(shaft_seat, housing_seat)
