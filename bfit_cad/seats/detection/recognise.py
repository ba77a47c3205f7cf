"""Finding the bearings of a model, their seats, and the seats that are still empty."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.geometry.axes import Span
from bfit_cad.geometry.vectors import rounded, scaled
from bfit_cad.records import SIDES, Side, Vector
from bfit_cad.seats.checks import modelling_faults
from bfit_cad.seats.checks.modelling_faults import LOOSE_MM
from bfit_cad.seats.detection.bearings.evidence import (
    MAX_SEATING_POINTS,
    bearing_clues,
    plainer_than_neighbour_clue,
    seating_clue,
)
from bfit_cad.seats.detection.bearings.facing import carries_thrust_one_way, thrust_sense
from bfit_cad.seats.detection.bearings.identity import BearingIdentifier, BearingIdentity
from bfit_cad.seats.detection.bearings.solid_groups import SolidGroup
from bfit_cad.seats.detection.clues import DOUBTFUL_POINTS, SURE_POINTS, Clue, confidence, reason_from, total_points
from bfit_cad.seats.detection.empty_seats.candidates import find_candidates
from bfit_cad.seats.detection.empty_seats.nominal_sizes import NominalSizeFinder
from bfit_cad.seats.detection.search.grouping import GroupFinder
from bfit_cad.seats.detection.search.mounted_units import unnamed_units
from bfit_cad.seats.detection.search.named_groups import named_groups
from bfit_cad.seats.detection.search.unlisted_units import unlisted_units
from bfit_cad.seats.measurement.contacts import ContactFinder, SeatContact, carrying
from bfit_cad.seats.measurement.seat_dimensions import SeatGauge
from bfit_cad.seats.model.geometry import Geometry
from bfit_cad.seats.naming import with_tags
from bfit_cad.seats.result import PlacedBearing, Seat, Seats
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.bearing_types import TypeProperties
from bfit_cad.standards.tables import Tables
from bfit_cad.text.phrases import joined, say

# The search for a seat reaches from a loose fit right through the bearing's section, to see what collides with it.
_MAX_CLEARANCE_MM = LOOSE_MM - 0.01  # a whole millimetre of clearance was meant, and is no fault
_SHAFT_SHORT_OF_OUTSIDE_MM = 0.7  # a diameter nearer the bearing's outside is a neighbour of the same size
_BORE_CLEAR_OF_SHAFT_MM = LOOSE_MM + 0.1  # a bore nearer the bearing's own is a neighbour on the same shaft

# An adapter sleeve takes 3 mm of a small bearing's bore, and up to a fifth of it. The margins are our own.
_MIN_SLEEVE_WALLS_MM = 2.5
_MIN_SLEEVE_BORE_SHARE = 0.75
_MIN_SLEEVE_SHAFT_SHARE = 0.8  # of the ring's width: a shorter diameter is the end of a tapered journal

_MIN_SET_WIDTHS = 1.5  # a solid that is this much wider than one bearing stands for its whole set


class _PossibleBearing(NamedTuple):
    """A group of solids with its score, and the cylinders of other parts on each side of it."""

    group: SolidGroup
    identity: BearingIdentity
    clues: Sequence[Clue]
    contacts: dict[Side, list[SeatContact]]
    sleeve_bore_mm: float | None = None
    """Where it is mounted on a sleeve, the diameter of the shaft under that."""

    @property
    def points(self) -> float:
        return total_points(self.clues)

    @property
    def is_sure(self) -> bool:
        return self.points >= SURE_POINTS

    @property
    def shafts(self) -> set[int]:
        """The instances that it sits on."""
        return {contact.instance.number for contact in self.seat("shaft")}

    def nominal_mm(self, side: Side) -> float:
        """Return the size of the seat that it needs: the catalogue's if its designation is known, else the model's."""
        bearing = self.identity.bearing
        if side == "shaft" and self.sleeve_bore_mm:
            return self.sleeve_bore_mm
        if bearing:
            return bearing.d_mm if side == "shaft" else bearing.D_mm
        return self.group.bore_mm if side == "shaft" else self.group.outside_mm

    def seat(self, side: Side) -> list[SeatContact]:
        """Return the contacts that carry it on that side."""
        return carrying(self.contacts[side], self.nominal_mm(side))

    def seat_contacts(self) -> list[SeatContact]:
        """Return the contacts that carry it on either side."""
        return self.seat("shaft") + self.seat("housing")

    def without_contacts_on(self, instances: Collection[int]) -> "_PossibleBearing":
        """Return it as if these instances were not beside it."""
        kept = {}
        for side in SIDES:
            kept[side] = [contact for contact in self.contacts[side] if contact.instance.number not in instances]
        return self._replace(contacts=kept)


def recognise(geometry: Geometry, tables: Tables, wanted: Sequence[Bearing] = ()) -> Seats:
    """Return the bearings and seats of a model. `wanted` bearings confirm doubtful ones and rank the candidates."""
    finder, gauge = ContactFinder(geometry), SeatGauge()
    found = _find_bearings(geometry, BearingIdentifier(tables, wanted), finder)

    sure, doubtful = [], []
    findings: list[Finding] = []
    measured = [(_placed_bearing(possible, gauge), possible) for possible in found]
    for bearing, possible in sorted(measured, key=lambda pair: _listing_order(pair[0])):
        if possible.is_sure:
            sure.append(bearing)
            findings += _modelling_faults(bearing, possible, finder)
        else:
            doubtful.append(bearing)
            findings.append(modelling_faults.doubtful_bearing(bearing))
        if possible.identity.misnamed:
            findings.append(modelling_faults.misnamed_bearing(bearing, possible.identity.misnamed))

    bearing_instances: set[int] = set()
    occupied_seats: list[SeatContact] = []
    for possible in found:
        bearing_instances |= possible.group.members
        occupied_seats += possible.seat_contacts()
    if len(geometry.solids) == 1 and not sure:
        bearing_instances = set()  # a doubtful ring that is the whole model may as well be a housing
    sizes = NominalSizeFinder(tables, wanted)
    candidates, seat_findings = find_candidates(finder, sizes, gauge, bearing_instances, occupied_seats)
    findings += seat_findings
    return Seats(bearings=with_tags(sure), doubtful=tuple(doubtful), candidates=candidates, findings=tuple(findings))


def _find_bearings(geometry: Geometry, identifier: BearingIdentifier, finder: ContactFinder) -> list[_PossibleBearing]:
    """Return the sure and the doubtful bearings, the surest first."""

    @cache
    def score(group: SolidGroup) -> _PossibleBearing | None:
        return _scored(group, identifier, finder)

    def is_sure(group: SolidGroup) -> bool:
        possible = score(group)
        return possible is not None and possible.is_sure

    def score_all(groups: Iterable[SolidGroup]) -> list[_PossibleBearing]:
        return [possible for possible in map(score, groups) if possible]

    # First what the shapes suggest, then what the names that are still unexplained suggest, and last the solids left.
    scored = score_all(GroupFinder(geometry).groups(is_sure))
    explained = _sure_instances([possible for possible in scored if possible.identity.named])
    scored += score_all(named_groups(geometry, identifier, explained))
    in_bearings = _sure_instances(scored)
    for instance in geometry.instances:
        if instance.number not in in_bearings:
            scored += score_all(unnamed_units(geometry, instance, identifier))
    scored += score_all(unlisted_units(geometry, identifier, _sure_instances(scored)))
    found = _judged_by_neighbours(_best_of_rivals(scored))

    # One bearing's ring is never the seat of another.
    sure_instances = _sure_instances(found)
    return [possible.without_contacts_on(sure_instances) for possible in found]


def _sure_instances(bearings: Sequence[_PossibleBearing]) -> set[int]:
    return {number for possible in bearings if possible.is_sure for number in possible.group.members}


def _scored(group: SolidGroup, identifier: BearingIdentifier, finder: ContactFinder) -> _PossibleBearing | None:
    """Return the group with its clues and contacts, or None if it scores too little even to be doubtful."""
    identity = identifier.identify(group)
    clues = bearing_clues(group, identity, identifier)
    if total_points(clues) + MAX_SEATING_POINTS < DOUBTFUL_POINTS:
        return None
    contacts: dict[Side, list[SeatContact]] = {"shaft": [], "housing": []}
    for side in _sides_with_seat(group, identity):
        contacts[side] = _contacts_of(group, side, finder)
    possible = _PossibleBearing(group, identity, clues, contacts)
    if identity.bearing and identity.bearing.tapered_bore:
        possible = _on_shaft_under_sleeve(possible, finder)
    seating = seating_clue(on_shaft=bool(possible.seat("shaft")), in_bore=bool(possible.seat("housing")))
    if seating:
        possible = possible._replace(clues=[*clues, seating])
    return possible if possible.points >= DOUBTFUL_POINTS else None


def _on_shaft_under_sleeve(possible: _PossibleBearing, finder: ContactFinder) -> _PossibleBearing:
    """Seat a bearing with a tapered bore on the shaft under its sleeve, be the sleeve modelled or not."""
    group = possible.group
    diameters_mm = Span(_MIN_SLEEVE_BORE_SHARE * group.bore_mm, group.bore_mm - _MIN_SLEEVE_WALLS_MM)
    for contact in finder.contacts(group.axis, group.ring_span("shaft"), "shaft", diameters_mm, skip=group.members):
        shaft_mm = contact.cylinder.diameter_mm
        runs_through = contact.supported_mm >= _MIN_SLEEVE_SHAFT_SHARE * contact.ring_span.length
        if runs_through and carrying([contact], shaft_mm):
            return possible._replace(contacts={**possible.contacts, "shaft": [contact]}, sleeve_bore_mm=shaft_mm)
    return possible


def _sides_with_seat(group: SolidGroup, identity: BearingIdentity) -> Sequence[Side]:
    """An insert bearing comes in its maker's housing, and has a seat only on the shaft."""
    properties = identity.bearing.properties if identity.bearing else identity.shown_type
    if group.unit or (properties and not properties.has_housing_seat):
        return ["shaft"]
    return SIDES


def _contacts_of(group: SolidGroup, side: Side, finder: ContactFinder) -> list[SeatContact]:
    """Return the cylinders on one side of the group that could be its seat, or that collide with it."""
    if side == "shaft" and group.inner.shape.polygon_bore:
        return []
    largest_shaft_mm = group.outside_mm - _SHAFT_SHORT_OF_OUTSIDE_MM
    smallest_bore_mm = group.bore_mm + _BORE_CLEAR_OF_SHAFT_MM
    if group.inner.span != group.outer.span or group.inner.bore_span != group.inner.span:
        # The neighbours of a narrower or staggered ring rightly reach in beside the other, up to the middle.
        largest_shaft_mm = smallest_bore_mm = (group.bore_mm + group.outside_mm) / 2
    if side == "shaft":
        diameters_mm = Span(group.bore_mm - _MAX_CLEARANCE_MM, largest_shaft_mm)
    else:
        diameters_mm = Span(smallest_bore_mm, group.outside_mm + _MAX_CLEARANCE_MM)
    return finder.contacts(group.axis, group.ring_span(side), side, diameters_mm, skip=group.members)


def _best_of_rivals(scored: Sequence[_PossibleBearing]) -> list[_PossibleBearing]:
    """Where groups share a solid, keep the one that agrees with its name, or else the one with most points."""

    def rank(possible: _PossibleBearing) -> tuple[bool, float, int]:
        return bool(possible.is_sure and possible.identity.named), possible.points, len(possible.group.members)

    chosen = []
    taken: set[int] = set()
    in_bearings: set[int] = set()
    for possible in sorted(scored, key=rank, reverse=True):
        group = possible.group
        # Rolling elements prove a bearing even if a ring of it carries another, or a stray solid lies in both.
        is_proved = group.rows and possible.is_sure and group.outer.instance.number not in in_bearings
        if not is_proved and not taken.isdisjoint(group.members):
            continue
        chosen.append(possible)
        taken |= group.members
        in_bearings |= group.members
        if possible.is_sure:
            # A ring that carries a surer bearing is a sleeve or a wheel.
            taken.update(contact.instance.number for contact in possible.seat_contacts())
    return chosen


def _judged_by_neighbours(found: Sequence[_PossibleBearing]) -> list[_PossibleBearing]:
    """Add what the other bearings of its shaft say of each. A designer takes them from one library."""
    detailed_shafts: set[int] = set()
    for possible in found:
        if possible.is_sure and possible.group.rows:
            detailed_shafts |= possible.shafts
    judged = []
    for possible in found:
        clue = plainer_than_neighbour_clue(possible.group, possible.identity)
        if clue and possible.shafts & detailed_shafts:
            possible = possible._replace(clues=[*possible.clues, clue])
        if possible.points >= DOUBTFUL_POINTS:
            judged.append(possible)
    return judged


def _placed_bearing(possible: _PossibleBearing, gauge: SeatGauge) -> PlacedBearing:
    """Measure the bearing's seats, and return it as the user sees it."""

    def measured_seat(side: Side) -> Seat | None:
        contacts = possible.seat(side)
        return gauge.seat(contacts) if contacts else None

    group, identity = possible.group, possible.identity
    bearing = identity.bearing
    shown_type_name = identity.shown_type.name if identity.shown_type else None
    reason = reason_from(possible.clues)
    if group.inner.shape.polygon_bore:
        reason = joined([reason, say("seats.bearing_clue.polygon_bore")], "; ")
    return PlacedBearing(
        name=identity.name,
        designation=bearing.designation if bearing else None,
        size_matches=tuple(match.designation for match in identity.size_matches),
        type=bearing.type if bearing else shown_type_name,
        d_mm=group.bore_mm,
        D_mm=group.outside_mm,
        B_mm=group.width_mm,
        flanged=group.flanged,
        centre_mm=rounded(group.centre),
        axis=rounded(group.axis.canonical().direction, 9),
        thrust_direction=_thrust_direction(group, identity),
        confidence=confidence(possible.points),
        reason=reason,
        shaft_seat=measured_seat("shaft"),
        housing_seat=measured_seat("housing"),
    )


def _thrust_direction(group: SolidGroup, identity: BearingIdentity) -> Vector | None:
    """Return the direction in which the shaft can push on a bearing that carries axial load one way only."""
    bearing = identity.bearing
    if bearing and bearing.set_count > 1 and group.width_mm > _MIN_SET_WIDTHS * bearing.B_mm:
        return None  # the outline of a whole set does not show how its bearings face
    # A size may be that of several types, as 7205 is 6205's. It is enough that the model shows one side.
    types: list[TypeProperties] = [each.properties for each in ([bearing] if bearing else identity.size_matches)]
    if not bearing and identity.shown_type:
        types = [identity.shown_type]
    if not any(carries_thrust_one_way(properties) for properties in types):
        return None
    sense = thrust_sense(group)
    return rounded(scaled(group.axis.direction, sense), 9) if sense else None


def _listing_order(bearing: PlacedBearing) -> tuple[float, float, Vector, str]:
    """By size and then by place, so that the order of the parts in the file does not matter."""
    return bearing.d_mm, bearing.D_mm, rounded(bearing.centre_mm, 2), bearing.name


def _modelling_faults(bearing: PlacedBearing, possible: _PossibleBearing, finder: ContactFinder) -> Iterator[Finding]:
    """Yield what is wrong with how a sure bearing is placed and seated."""
    group = possible.group
    if group.is_duplicated:
        yield modelling_faults.duplicated_bearing(bearing)
    for side in _sides_with_seat(group, possible.identity):
        nominal_mm = possible.nominal_mm(side)
        tapered = None
        if bearing.seat(side) is None:
            tapered = finder.tapered_part(group.axis, group.ring_span(side), side, nominal_mm, skip=group.members)
        if tapered:
            yield modelling_faults.tapered_seat(bearing, side, tapered.solid.body)
        else:
            yield from modelling_faults.seat_faults(bearing, side, nominal_mm, possible.contacts[side])
