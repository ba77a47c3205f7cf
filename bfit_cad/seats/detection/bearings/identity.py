"""What the part names, the catalogue and the user say about a group of solids. The thresholds are our own."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.seats.detection.bearings.facing import is_cone_and_cup, sense_of_shoulders
from bfit_cad.seats.detection.bearings.solid_groups import SolidGroup
from bfit_cad.seats.detection.part_names import NameRole, role, says_slender, sizes_in
from bfit_cad.seats.model.geometry import Component
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.bearing_types import TypeProperties, bearing_types, types_with_element
from bfit_cad.standards.bearings.catalogue import bearing_in_name, bearings_of_size
from bfit_cad.standards.tables import Tables

CATALOGUE_SIZE_MM = 0.051
"""Where only its size speaks for it, a ring must be this near a catalogue size: inch sizes get rounded to 0.1 mm."""

# Where a name or the user gives the designation, a rougher model will do.
NAMED_SIZE_MM = 0.26
_NAMED_WIDTH_SHARE = 0.1
_SHIELDS_ADD_MM = 1.6  # miniature bearings are wider with shields
_MINIATURE_BORE_MM = 13

_MAX_SOLIDS_PER_MEMBER = 4  # the name of a component that holds more is not about this group
_MAX_OTHER_DIGITS = 4  # beside a designation: enough for a version and an instance
_MAX_COPIES = 24  # a larger component is a machine, whose solids need not be built to see that


class GroupNames(NamedTuple):
    """The names in the model that may say what a group of solids is."""

    own: list[str]
    """Those of the components and solids that are the group and nothing else, innermost first."""
    shared: str | None
    """That of the component which holds other solids as well."""
    of_rings: Sequence[str] = ()
    """Those of its two rings where they are separate parts, such as '30206 cup' and '30206 cone'."""

    @property
    def roles(self) -> list[NameRole]:
        """What its own names say that it is, leaving out those that say nothing."""
        roles = [role(name) for name in self.own]
        return [each for each in roles if each]

    @property
    def say_slender(self) -> bool:
        """Whether it is named as a needle or thrust bearing, whose section is far from square."""
        return any(says_slender(name) for name in self.own)


class BearingIdentity(NamedTuple):
    """Which bearing a group of solids would be, if it is one."""

    name: str
    """What to call it."""
    names: GroupNames
    named: Bearing | None
    """The bearing in its name, if the sizes agree."""
    misnamed: Bearing | None
    """The bearing in its name, if they do not."""
    wanted: Sequence[Bearing]
    """The bearings that the user asked for and that it could be."""
    size_matches: Sequence[Bearing]
    """The catalogue's bearings of its size and build, likeliest first."""
    shown_type: TypeProperties | None
    """Its type, where the designation, the rolling elements or the raceways show it."""

    @property
    def bearing(self) -> Bearing | None:
        """The user's bearing, unless the name says which of several it is, or names another."""
        agreeing = {}
        for wanted in self.wanted:
            if self.named is None or wanted.catalogue_key == self.named.catalogue_key:
                agreeing[wanted.designation] = wanted
        if len(agreeing) == 1:
            return next(iter(agreeing.values()))
        return self.named


class _NamedBearing(NamedTuple):
    """A name in the model, and the catalogue bearing whose designation is in it."""

    name: str
    bearing: Bearing


class BearingIdentifier:
    """Identifies groups of solids. It remembers its look-ups, which repeat for every instance of a bearing."""

    def __init__(self, tables: Tables, wanted: Sequence[Bearing]) -> None:
        self.tables = tables
        self.wanted = wanted
        self._in_name: dict[str, Bearing | None] = {}
        self._of_size: dict[tuple[float | None, ...], list[Bearing]] = {}

    def of_size(
        self, d_mm: float | None, D_mm: float | None, B_mm: float | None = None, *, all_families: bool = False
    ) -> list[Bearing]:
        """Return the catalogue's bearings of these boundary dimensions. None matches any.

        The rarer families come in so many sizes that a plain ring would often match one by chance.
        """
        size = d_mm, D_mm, B_mm, all_families
        if size not in self._of_size:
            self._of_size[size] = bearings_of_size(
                self.tables, d_mm, D_mm, B_mm, CATALOGUE_SIZE_MM, all_families=all_families
            )
        return self._of_size[size]

    def inserts_for(self, bore_mm: float) -> list[Bearing]:
        """Return the catalogue's insert bearings of that bore."""
        of_bore = self.of_size(bore_mm, None, all_families=True)
        return [bearing for bearing in of_bore if not bearing.properties.has_housing_seat]

    def in_name(self, name: str) -> Bearing | None:
        """Return the catalogue bearing that a name mentions. A size such as '8x22x7' is no designation."""
        if name not in self._in_name:
            bearing = bearing_in_name(name, self.tables)
            self._in_name[name] = None if bearing is None or sizes_in(bearing.designation) else bearing
        return self._in_name[name]

    def identify(self, group: SolidGroup) -> BearingIdentity:
        """Return all that names and sizes tell of the group."""
        names = _names_of(group)
        designations = self._designations_in(names)
        agreeing = next((each for each in designations if has_size_of(group, each.bearing)), None)
        named = agreeing.bearing if agreeing else None

        possible_types = self._possible_types(group)
        size_matches = self.of_size(*group.sizes_mm, all_families=bool(possible_types))
        if possible_types:
            size_matches = _built_alike(size_matches, group, possible_types)

        wanted = [bearing for bearing in self.wanted if has_size_of(group, bearing)]
        if not (named or group.rows or group.unit):
            wanted = _of_exact_width(wanted, group, size_matches)  # only its width tells it from a spacer
        wanted = _of_types(wanted, possible_types) or wanted

        return BearingIdentity(
            name=_display_name(group, names, agreeing),
            names=names,
            named=named,
            misnamed=None if named else _claimed_bearing(group, designations, names),
            wanted=wanted,
            size_matches=size_matches,
            shown_type=named.properties if named else _type_shown(possible_types, size_matches),
        )

    def _designations_in(self, names: GroupNames) -> list[_NamedBearing]:
        """Return the catalogue bearings that the names mention."""
        found = []
        for name in (*names.own, names.shared, *names.of_rings):
            bearing = self.in_name(name) if name else None
            if name and bearing:
                found.append(_NamedBearing(name, bearing))
        return found

    def _possible_types(self, group: SolidGroup) -> list[TypeProperties]:
        """Return the types that are built as the group is, likeliest first. None if its build tells nothing."""
        all_types = bearing_types(self.tables).values()
        if group.unit or group.outer.shape.spherical_outside:
            return [properties for properties in all_types if not properties.has_housing_seat]
        if is_cone_and_cup(group):  # some libraries draw its rollers as cylinders
            return types_with_element("tapered", self.tables, washers=False)
        if group.rows:
            types = types_with_element(group.rows[0].shape, self.tables, washers=group.thrust)
            return [properties for properties in types if _is_built_as(properties, group)] or types
        if group.thrust:
            return [properties for properties in all_types if properties.axial_only]
        if group.has_ball_raceways and sense_of_shoulders(group):
            return [each for each in types_with_element("ball", self.tables, washers=False) if each.set_on_assembly]
        return []


def _is_built_as(properties: TypeProperties, group: SolidGroup) -> bool:
    """Whether a type agrees with what a group with rolling elements shows beyond their shape.

    One row says little, since simplified models leave the other out. Neither do equal shoulders.
    """
    if len(group.rows) > 1:
        return properties.element_rows > 1
    if group.rows[0].shape == "ball" and not group.thrust and sense_of_shoulders(group):
        return properties.set_on_assembly
    return True


def _built_alike(bearings: Sequence[Bearing], group: SolidGroup, types: Sequence[TypeProperties]) -> list[Bearing]:
    """Return the bearings of those types, and after them those of a rare type that has the group's rolling elements."""
    alike = _of_types(bearings, types)
    if not group.rows:
        return alike
    for bearing in bearings:
        properties = bearing.properties
        same_elements = group.rows[0].shape in (properties.rolling_element, *properties.resembles.split())
        same_build = same_elements and properties.thrust == group.thrust and _is_built_as(properties, group)
        if properties.named_only and same_build and bearing not in alike:
            alike.append(bearing)
    return alike


def _names_of(group: SolidGroup) -> GroupNames:
    own_components, surrounding = group.components
    own = [component.name for component in own_components]
    outer, inner = group.outer.instance.solid, group.inner.instance.solid
    if group.is_one_ring:
        own.append(outer.name)
    else:
        if _name_two_rings(outer.name, inner.name):
            own.append(outer.name)
        if not own_components and _name_two_rings(outer.part, inner.part):
            own.append(outer.part)

    shared = None
    if surrounding:
        holder = surrounding[0]
        if role(holder.name) and _holds_only_copies(holder, group):
            own.append(holder.name)
        elif not own_components or len(holder.instances) <= _MAX_SOLIDS_PER_MEMBER * len(group.members):
            shared = holder.name
    if group.named_in and group.named_in not in own:
        own.append(group.named_in)
    of_rings = [] if group.is_one_ring else [outer.part, inner.part, outer.name, inner.name]
    return GroupNames([name for name in own if name], shared, of_rings)


def _holds_only_copies(component: Component, group: SolidGroup) -> bool:
    """Whether a component is several rings like this one and nothing else, as a part called 'Bearings' is."""
    if len(group.members) > 1 or len(component.instances) > _MAX_COPIES:
        return False
    solids = {group.geometry.instances[number].solid for number in component.instances}
    if any(solid.part != group.outer.instance.solid.part for solid in solids):
        return False
    size_mm = sorted(group.outer.instance.solid.box.size)
    return all(math.dist(sorted(solid.box.size), size_mm) < CATALOGUE_SIZE_MM for solid in solids)


def _name_two_rings(outer_name: str, inner_name: str) -> bool:
    """Whether these are names like 'Bearing outer' and 'Bearing inner', so that one may stand for the pair."""
    return outer_name != inner_name and role(outer_name) == "bearing" and role(inner_name) == "bearing"


def _display_name(group: SolidGroup, names: GroupNames, agreeing: _NamedBearing | None) -> str:
    """Return the most telling name: one with its designation, one that says 'bearing', or else its component's."""
    if agreeing and agreeing.name in names.own:
        return agreeing.name
    for name in names.own:
        if role(name) == "bearing":
            return name
    components = group.components.own or group.components.surrounding
    if components and components[0].name:
        return components[0].name
    return group.outer.instance.solid.part


def _claimed_bearing(group: SolidGroup, designations: Sequence[_NamedBearing], names: GroupNames) -> Bearing | None:
    """Return the bearing that the group's own name says it is. A '608 spacer' makes no such claim.

    A number may be a part number if the word for bearing is missing, and if it stands among many other digits. For
    each of these doubts, the group must have one of that bearing's sizes.
    """
    for name, bearing in designations:
        if name not in names.own or role(name) not in ("bearing", None):
            continue
        other_digit_count = sum(map(str.isdigit, name)) - sum(map(str.isdigit, bearing.designation))
        doubt_count = [role(name) is None, other_digit_count > _MAX_OTHER_DIGITS].count(True)
        if count_of_agreeing_sizes(group, bearing) >= doubt_count:
            return bearing
    return None


def has_size_of(group: SolidGroup, bearing: Bearing) -> bool:
    """Whether the group could be a rough model of that bearing."""
    if abs(group.bore_mm - bearing.d_mm) > NAMED_SIZE_MM or abs(group.outside_mm - bearing.D_mm) > NAMED_SIZE_MM:
        return False
    if not bearing.properties.has_housing_seat:
        return True  # an insert is modelled with or without its locking collar
    width_tolerance_mm = max(_NAMED_WIDTH_SHARE * bearing.B_mm, NAMED_SIZE_MM)
    if bearing.d_mm < _MINIATURE_BORE_MM and group.width_mm > bearing.B_mm:
        width_tolerance_mm = max(width_tolerance_mm, _SHIELDS_ADD_MM)
    widths_mm = bearing.B_mm, bearing.set_width_mm  # a matched set may be one solid
    return any(abs(group.width_mm - width_mm) <= width_tolerance_mm for width_mm in widths_mm)


def count_of_agreeing_sizes(group: SolidGroup, bearing: Bearing) -> int:
    """Return how many of its bore, outside diameter and width the group shares with a bearing."""
    pairs = zip(group.sizes_mm, (bearing.d_mm, bearing.D_mm, bearing.B_mm), strict=True)
    return sum(abs(modelled_mm - listed_mm) <= NAMED_SIZE_MM for modelled_mm, listed_mm in pairs)


def _of_exact_width(bearings: Sequence[Bearing], group: SolidGroup, size_matches: Sequence[Bearing]) -> list[Bearing]:
    """Return the bearings that are as wide as the group, either as they are or in their sealed form."""
    matching_rows = {match.catalogue_key for match in size_matches}
    return [
        bearing
        for bearing in bearings
        if bearing.catalogue_key in matching_rows or abs(group.span.length - bearing.B_mm) <= NAMED_SIZE_MM
    ]


def _of_types(bearings: Sequence[Bearing], types: Sequence[TypeProperties]) -> list[Bearing]:
    type_names = {properties.name for properties in types}
    return [bearing for bearing in bearings if bearing.type in type_names]


def _type_shown(possible_types: Sequence[TypeProperties], size_matches: Sequence[Bearing]) -> TypeProperties | None:
    """Return the likeliest type that has the group's build, preferring one that is made in its size."""
    if not possible_types:
        return None
    return size_matches[0].properties if size_matches else possible_types[0]
