"""Listing the cylinders that look like seats and have no bearing on them, best first. The thresholds are our own."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence, Set
from typing import NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.geometry.axes import Span, span_round
from bfit_cad.geometry.tolerances import TOUCHING_MM
from bfit_cad.geometry.vectors import rounded
from bfit_cad.records import Side, Vector
from bfit_cad.seats.checks.modelling_faults import half_out_of_line
from bfit_cad.seats.detection.clues import SURE_POINTS, Clue, confidence, reason_from, total_points
from bfit_cad.seats.detection.empty_seats.nominal_sizes import NominalSeatSize, NominalSizeFinder
from bfit_cad.seats.detection.empty_seats.seat_evidence import (
    MIN_LENGTH_PER_WIDTH,
    PAIR_POINTS,
    SHOULDER_POINTS,
    UNDERCUT_POINTS,
    clues_against,
    min_seat_length_mm,
    most_points_for_size,
    pair_clue,
    pattern_clue,
    request_clue,
    seat_clues,
    shoulder_points,
    suitability_penalty,
)
from bfit_cad.seats.detection.empty_seats.seat_screening import could_have_empty_seat
from bfit_cad.seats.detection.part_names import is_fastener
from bfit_cad.seats.detection.shapes.rings import main_axis
from bfit_cad.seats.measurement.contacts import MAX_GAP_DEG, ContactFinder, SeatContact
from bfit_cad.seats.measurement.keyways import is_keyway_end
from bfit_cad.seats.measurement.seat_dimensions import SeatGauge
from bfit_cad.seats.measurement.shoulders import shoulders_of
from bfit_cad.seats.model.cylinders import Cylinder, cylinders_among
from bfit_cad.seats.model.geometry import Face, Geometry, Instance, Solid
from bfit_cad.seats.result import Candidate, Shoulder
from bfit_cad.standards.bearings.bearing import Bearing

# Whoever gives us a single part expects seats on it, so its best few are listed however weak, and all that are not
# more unlikely than likely. An assembly has hundreds of holes, and only sure seats are listed.
_MIN_LISTED_FOR_SINGLE_PART = 4
_MIN_POINTS_FOR_SINGLE_PART = 0.0
_MAX_LISTED = 20  # besides those that suit a bearing which the user asked for
_MAX_BEARINGS_SUGGESTED = 6

_MATING_DIAMETER_MM = 1.1  # a part that is this near the cylinder's diameter sits on it
_MAX_OCCUPIED_SHARE = 0.5  # of the cylinder's length


class _PossibleSeat(NamedTuple):
    """A cylinder of a bearing's size, with its score."""

    contact: SeatContact
    nominal_mm: float
    bearings: Sequence[Bearing]
    """Those that would suit, best first."""
    shoulders: Sequence[Shoulder]
    clues: Sequence[Clue]
    wanted: bool
    """It suits a bearing that the user asked for."""

    @property
    def points(self) -> float:
        return total_points(self.clues)

    @property
    def kind(self) -> tuple[Side, float, bool]:
        """What the cylinders of one pattern have in common."""
        return self.contact.cylinder.side, self.contact.cylinder.diameter_mm, self.is_land

    @property
    def is_land(self) -> bool:
        """Whether it is too short for the bearing that suits it best."""
        return self.contact.cylinder.span.length < MIN_LENGTH_PER_WIDTH * self.bearings[0].B_mm

    def with_clue(self, clue: Clue | None) -> "_PossibleSeat":
        if clue is None:
            return self
        return self._replace(clues=[*self.clues, clue])


def find_candidates(
    finder: ContactFinder,
    sizes: NominalSizeFinder,
    gauge: SeatGauge,
    bearing_instances: Collection[int],
    occupied_seats: Sequence[SeatContact],
) -> tuple[tuple[Candidate, ...], list[Finding]]:
    """Return the likely empty seats, best first, and the findings on them. Bearings and their seats are left out."""
    instances = _one_instance_of_each_solid(finder.geometry, bearing_instances)
    single_part = not bearing_instances and len({instance.solid.part for instance in instances}) == 1
    used_faces = _faces_of(occupied_seats)

    min_points = -math.inf if single_part else SURE_POINTS
    possible_seats: list[_PossibleSeat] = []
    for instance in instances:
        solid = instance.solid
        if single_part or (not is_fastener(solid.part) and could_have_empty_seat(solid, sizes)):
            possible_seats += _possible_seats_on(instance, sizes, used_faces, min_points)

    candidates, findings = [], []
    unasked_count = 0
    for possible in sorted(possible_seats, key=_listing_order):
        if not possible.wanted and not _is_worth_listing(possible.points, unasked_count, single_part):
            continue
        if not used_faces.isdisjoint(possible.contact.cylinder.faces):
            continue  # it is listed already, as the other half of a split bore
        solid = possible.contact.instance.solid
        if is_keyway_end(solid, possible.contact.cylinder, main_axis(solid)) or _is_occupied(possible.contact, finder):
            continue
        halves = finder.with_other_halves(possible.contact)
        used_faces |= _faces_of(halves)
        candidates.append(_candidate(possible, halves, gauge))
        for stray in finder.halves_out_of_line(possible.contact):
            used_faces |= _faces_of([stray])
            findings.append(half_out_of_line(stray, possible.contact, subject=solid.body))
        if not possible.wanted:
            unasked_count += 1
    return tuple(candidates), findings


def _one_instance_of_each_solid(geometry: Geometry, skip: Collection[int]) -> list[Instance]:
    first: dict[Solid, Instance] = {}
    for instance in geometry.instances:
        if instance.number not in skip:
            first.setdefault(instance.solid, instance)
    return list(first.values())


def _faces_of(contacts: Sequence[SeatContact]) -> set[Face]:
    return {face for contact in contacts for face in contact.cylinder.faces}


def _possible_seats_on(
    instance: Instance, sizes: NominalSizeFinder, used_faces: Set[Face], min_points: float
) -> list[_PossibleSeat]:
    """Return one solid's cylinders that have a bearing's size, each with its clues.

    Those that nobody asked for are dropped as soon as it is clear that they cannot reach `min_points`.
    """
    seats = []
    for cylinder in _cylinders_worth_measuring(instance.solid, sizes, min_points):
        runs = cylinder.runs()
        occupied_count = sum(not used_faces.isdisjoint(run.faces) for run in runs)
        in_line = [_possible_seat(instance, run, sizes) for run in runs if used_faces.isdisjoint(run.faces)]
        seats += _with_pair_clues([seat for seat in in_line if seat], occupied_count)
    # Seats are counted apart from lands, or a gearbox's bores would make a pattern with their own lands.
    count_alike = Counter(seat.kind for seat in seats)
    judged = []
    for seat in seats:
        seat = seat.with_clue(pattern_clue(count_alike[seat.kind], seat.nominal_mm))
        if seat.wanted or seat.points >= min_points:
            against = clues_against(instance.solid, seat.contact.cylinder, seat.shoulders)
            judged.append(seat._replace(clues=[*seat.clues, *against]))
    return judged


def _cylinders_worth_measuring(solid: Solid, sizes: NominalSizeFinder, min_points: float) -> Iterator[Cylinder]:
    """Yield the cylinders of a bearing's size. Those of one diameter come all or none, since they are counted."""
    of_diameter = defaultdict(list)
    for cylinder in cylinders_among(solid.faces):
        of_diameter[cylinder.side, cylinder.diameter_mm].append(cylinder)
    for alike in of_diameter.values():
        size = sizes.size_of(alike[0])
        if size is None:
            continue
        is_wanted = size.bearings[0] in sizes.wanted  # the wanted ones come first
        if is_wanted or any(_could_score(solid, cylinder, size, min_points) for cylinder in alike):
            yield from alike


def _could_score(solid: Solid, cylinder: Cylinder, size: NominalSeatSize, min_points: float) -> bool:
    """Whether some length of the cylinder could reach that score, judged by its edges and its shoulders alone."""
    runs = cylinder.runs()
    for run in runs:
        length_mm = run.span.length
        if length_mm < min_seat_length_mm(size.bearings) - TOUCHING_MM:
            continue
        points = most_points_for_size(run.diameter_mm, Span(length_mm, length_mm), size)
        if len(runs) > 1:
            points += PAIR_POINTS
        if points >= min_points:
            return True
        if points + SHOULDER_POINTS + UNDERCUT_POINTS >= min_points:
            shoulders = shoulders_of(solid, run, ring_span=None)
            if points + shoulder_points(run, shoulders) >= min_points:
                return True
    return False


def _with_pair_clues(in_line: Sequence[_PossibleSeat], occupied_count: int) -> list[_PossibleSeat]:
    """Mark the two seats of one diameter on an axis as a pair. The lands that grooves split off them do not count."""
    clue = pair_clue(occupied_count + sum(not seat.is_land for seat in in_line))
    return [seat if seat.is_land else seat.with_clue(clue) for seat in in_line]


def _possible_seat(instance: Instance, cylinder: Cylinder, sizes: NominalSizeFinder) -> _PossibleSeat | None:
    """Return one unbroken cylinder with its clues, or None if it could hold no bearing."""
    size = sizes.size_of(cylinder)
    if size is None or not _could_hold_ring(cylinder, size.bearings):
        return None
    shoulders = shoulders_of(instance.solid, cylinder, ring_span=None)
    wanted = [bearing for bearing in size.bearings if bearing in sizes.wanted]
    # Equally suitable bearings keep the catalogue's order, which has the commonest first.
    bearings = sorted(
        size.bearings, key=lambda bearing: (bearing not in wanted, suitability_penalty(bearing, cylinder, shoulders))
    )
    seat = _PossibleSeat(
        contact=SeatContact(instance, cylinder, cylinder.span),
        nominal_mm=size.diameter_mm,
        bearings=bearings,
        shoulders=shoulders,
        clues=seat_clues(cylinder, shoulders, size.diameter_mm, bearings[0]),
        wanted=bool(wanted),
    )
    return seat.with_clue(request_clue(wanted))


def _could_hold_ring(cylinder: Cylinder, bearings: Sequence[Bearing]) -> bool:
    """Whether the cylinder is long enough, and reaches far enough round, for one of these bearings."""
    min_length_mm = min_seat_length_mm(bearings)
    return cylinder.supported_mm(cylinder.span) >= min_length_mm and cylinder.gap_deg(cylinder.span) <= MAX_GAP_DEG


def _listing_order(seat: _PossibleSeat) -> tuple[bool, float, float, int, Vector]:
    """Wanted seats come first, then the likeliest, then the largest. The place settles a tie."""
    centre = rounded(seat.contact.cylinder.centre_line.origin, 2)
    return not seat.wanted, -seat.points, -seat.nominal_mm, seat.contact.instance.number, centre


def _is_worth_listing(points: float, listed_count: int, single_part: bool) -> bool:
    """Whether to list a seat that nobody asked for, after `listed_count` such seats."""
    if listed_count >= _MAX_LISTED:
        return False
    if single_part:
        return points >= _MIN_POINTS_FOR_SINGLE_PART or listed_count < _MIN_LISTED_FOR_SINGLE_PART
    return points >= SURE_POINTS


def _is_occupied(contact: SeatContact, finder: ContactFinder) -> bool:
    """Whether other parts, such as a gear or a pin, already sit on most of the cylinder."""
    cylinder = contact.cylinder
    axis = contact.instance.placement.axis(cylinder.axis)
    mating_side: Side = "housing" if cylinder.side == "shaft" else "shaft"
    diameters_mm = span_round(cylinder.diameter_mm, _MATING_DIAMETER_MM)
    mates = finder.contacts(axis, cylinder.span, mating_side, diameters_mm, skip=[contact.instance.number])
    occupied_mm = sum(mate.cylinder.span.overlap(mate.ring_span) for mate in mates)
    return occupied_mm > _MAX_OCCUPIED_SHARE * cylinder.span.length


def _candidate(seat: _PossibleSeat, halves: Sequence[SeatContact], gauge: SeatGauge) -> Candidate:
    """Measure the seat, and return it as the user sees it."""
    designations = tuple(dict.fromkeys(bearing.designation for bearing in seat.bearings))
    return Candidate(
        **dict(gauge.seat(halves, ring_placed=False)),
        nominal_mm=seat.nominal_mm,
        bearings=designations[:_MAX_BEARINGS_SUGGESTED],
        confidence=confidence(seat.points),
        reason=reason_from(seat.clues),
    )
