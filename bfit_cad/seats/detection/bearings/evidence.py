"""Weighing whether a group of solids is a rolling bearing.

Each function below looks at one thing, and returns a clue or None. The points add up: a group with SURE_POINTS (3) is
a bearing, and one with DOUBTFUL_POINTS (1.5) is left for the user to confirm. Geometry gives the most, since names are
often missing or wrong. Points and thresholds are our own.

To add a clue, write such a function, call it in `bearing_clues`, and put its words in templates/wording/seats.toml.
"""

from collections.abc import Sequence

from bfit_cad.geometry.axes import Span
from bfit_cad.seats.detection.bearings.facing import is_cone_and_cup
from bfit_cad.seats.detection.bearings.identity import (
    CATALOGUE_SIZE_MM,
    BearingIdentifier,
    BearingIdentity,
    count_of_agreeing_sizes,
)
from bfit_cad.seats.detection.bearings.ring_gap import has_roller_raceways, has_screws_between_rings
from bfit_cad.seats.detection.bearings.solid_groups import MIN_FULL_WIDTH_SHARE, RADIAL_STEP_MM, MountedUnit, SolidGroup
from bfit_cad.seats.detection.clues import Clue
from bfit_cad.seats.detection.part_names import role, sizes_in
from bfit_cad.seats.detection.shapes.side_recesses import MAX_SHIELD_DEPTH
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.bearing_types import ElementShape
from bfit_cad.text.phrases import say

MAX_SEATING_POINTS = 1
"""The most that `seating_clue` can add. A group that this cannot save is dropped before its seats are looked for."""
_RULED_OUT_POINTS = -3  # asking for a bearing of its size does not outweigh a clue as strong as this

# Proportions. The aspect ratio is the width over the radial height of the section.
_USUAL_ASPECT = Span(0.55, 2.3)  # ball bearings and most roller bearings
_POSSIBLE_ASPECT = Span(0.35, 8)  # anything flatter is a washer, and anything longer a tube
_MAX_FLANGED_ASPECT = 1.6  # a longer ring with a flange is more often a bush or a hub
_MAX_OUTSIDE_PER_BORE = 4.5  # anything larger is a wheel
_MAX_BALL_BEARING_ASPECT = 4  # a longer sleeve with balls is a linear bushing
_MAX_BALL_ROWS = 2  # and so is one with more rows

# Stock spacers come in the sizes of the bearings that are smaller and thinner than this.
_SPACER_BORE_MM = 8
_SPACER_OUTSIDE_PER_BORE = 2.7

_FLUSH_WIDTH_RATIO = 1.02  # two rings together over the narrower, if their side faces are flush
_MIN_SEAL_DEPTH = 0.45  # of the width: a bearing that is open on one side has its balls there
_MIN_ROLLER_SHARE = 0.2  # of the section: the rollers of a bearing take a quarter of it or more
_MIN_RIM_SHARE = 0.8  # of the width: a narrower outside leaves a hub standing out
_MAX_AIR_GAP_SHARE = 0.03  # of the section: two parts that are this close all but touch
_GAP_OFF_MIDDLE_SHARE = 0.08  # of the section: how far from its middle the gap between two rings may lie

_ROLLING_ELEMENT_WORDS: dict[ElementShape, str] = {
    "ball": "seats.bearing_clue.balls",
    "cylindrical": "seats.bearing_clue.cylindrical_rollers",
    "needle": "seats.bearing_clue.needle_rollers",
    "tapered": "seats.bearing_clue.tapered_rollers",
    "barrel": "seats.bearing_clue.barrel_rollers",
}


def bearing_clues(group: SolidGroup, identity: BearingIdentity, catalogue: BearingIdentifier) -> list[Clue]:
    """Return what speaks for and against the group being a bearing; nothing for a shape that no bearing has."""
    if group.unit:
        return _unit_clues(group.unit, identity, group.named_in)
    if not _could_be_bearing(group, identity):
        return []
    observations = [
        # How it is built.
        *_construction_clues(group, identity),
        _outside_clue(group, identity),
        _holes_clue(group, identity),
        _chamfer_clue(group),
        # Its size.
        _size_clue(group, identity, catalogue),
        _flange_clue(group, identity),
        # Its name.
        _designation_clue(identity),
        _near_designation_clue(group, identity),
        _name_role_clue(group, identity),
        _size_in_name_clue(group, identity),
    ]
    clues = [clue for clue in observations if clue]
    request = _request_clue(identity, clues)
    if request:
        clues.append(request)
    return clues


def seating_clue(on_shaft: bool, in_bore: bool) -> Clue | None:
    """A bearing sits on a shaft and in a bore. The bore tells more, since spacers and wheels sit on shafts too."""
    if on_shaft and in_bore:
        return Clue(MAX_SEATING_POINTS, say("seats.bearing_clue.on_shaft_and_in_bore"))
    if in_bore:
        return Clue(MAX_SEATING_POINTS, say("seats.bearing_clue.in_bore"))
    if on_shaft:
        return Clue(0.5, say("seats.bearing_clue.on_shaft"))
    return None


def plainer_than_neighbour_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """Judge a ring on a shaft that has a bearing with rolling elements. A bare one is then more likely its seal."""
    is_bare = group.is_one_ring and not (group.rows or group.unit or any(group.outer.shape.recesses))
    is_vouched_for = identity.named or identity.wanted or "bearing" in identity.names.roles
    if is_bare and not is_vouched_for:
        return Clue(-1.5, say("seats.bearing_clue.plainer_than_neighbour"))
    return None


def _unit_clues(unit: MountedUnit, identity: BearingIdentity, name: str | None) -> list[Clue]:
    """A mounted unit has only its bore to be measured, and one sign. One word is enough only on a shaft."""
    signs = {
        "designation": _designation_clue(identity),
        "spherical_seat": Clue(4, say("seats.bearing_clue.spherical_seat")),
        "balls": Clue(4, say("seats.bearing_clue.balls_round_bore")),
        "series": Clue(4, say("seats.bearing_clue.unit_series")),
        "insert_shape": Clue(2.5, say("seats.bearing_clue.insert_shape")),
        "unit_word": Clue(2.5, say("seats.bearing_clue.named_as_unit")),
        "bearing_word": Clue(2.5, say("seats.bearing_clue.named_and_shaped_as_unit")),
    }
    outsides = {
        "catalogue": say("seats.bearing_clue.mounted_unit"),
        "usual": say("seats.bearing_clue.usual_unit"),
        "modelled": say("seats.bearing_clue.unlisted_unit"),
    }
    observations = [Clue(0, outsides[unit.outside]), signs[unit.sign], _request_clue(identity, [])]
    if unit.sign == "unit_word" and name and role(name) == "bearing":  # a 'pillow block' alone may be an empty housing
        observations.append(Clue(0.5, say("seats.bearing_clue.named_as_bearing")))
    return [clue for clue in observations if clue]


# Shapes that are not worth scoring.


def _could_be_bearing(group: SolidGroup, identity: BearingIdentity) -> bool:
    """Whether a rolling bearing could be modelled in this shape. The less else is known, the more is asked of it."""
    inner, outer = group.inner.shape, group.outer.shape
    if group.rows:
        return not _is_linear_bushing(group)
    if identity.named:
        return inner.plain_bore or outer.plain_outside
    if not _rings_belong_together(group, identity):
        return False

    # One that is named so may have a groove, as a track roller has, or keyways, or holes for mounting.
    named_as_bearing = "bearing" in identity.names.roles
    is_insert = outer.spherical_outside and bool(identity.size_matches)
    is_plain = inner.plain_bore and (outer.plain_outside or is_insert) and not (inner.drilled or outer.drilled)
    if not (is_plain or named_as_bearing):
        return False
    if identity.size_matches or identity.wanted or identity.names.say_slender:
        return True
    widest_ring_mm = max(group.inner.span.length, group.outer.span.length)
    return widest_ring_mm >= MIN_FULL_WIDTH_SHARE * group.span.length and _POSSIBLE_ASPECT.holds(group.aspect_ratio)


def _rings_belong_together(group: SolidGroup, identity: BearingIdentity) -> bool:
    """Two rings that are not flush must be one component, or have raceways, or the size of a type that is built so."""
    narrower_mm = min(group.inner.span.length, group.outer.span.length)
    is_flush = group.span.length < _FLUSH_WIDTH_RATIO * narrower_mm
    if is_flush or group.components.own or group.has_ball_raceways or _has_unequal_rings(identity):
        return True
    if has_roller_raceways(group):
        return True
    return narrower_mm < MIN_FULL_WIDTH_SHARE * group.span.length and group.part_count == 1  # slices of one part


def _is_linear_bushing(group: SolidGroup) -> bool:
    if group.rows[0].shape != "ball":
        return False
    return len(group.rows) > _MAX_BALL_ROWS or group.aspect_ratio > _MAX_BALL_BEARING_ASPECT


# How it is built.


def _construction_clues(group: SolidGroup, identity: BearingIdentity) -> list[Clue | None]:
    """Judge by the finest detail that is modelled: rolling elements, raceways, two rings, or the sides of one."""
    if group.rows:
        return [_rolling_elements_clue(group, identity)]
    if group.has_ball_raceways:
        return [Clue(4, say("seats.bearing_clue.raceways"))]
    if not identity.named and has_screws_between_rings(group):
        return [Clue(_RULED_OUT_POINTS, say("seats.bearing_clue.screws_between_rings"))]
    if is_cone_and_cup(group) and identity.size_matches:  # by themselves, two cones may be a taper bush in its hub
        return [Clue(3, say("seats.bearing_clue.cone_and_cup")), _own_component_clue(group)]
    if has_roller_raceways(group):
        return [Clue(2.5, say("seats.bearing_clue.roller_raceways")), _own_component_clue(group)]
    if group.is_one_ring:
        return [_side_faces_clue(group, identity)]
    return [_ring_pair_clue(group), _own_component_clue(group)]


def _rolling_elements_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """Rolling elements settle the matter, unless they may be the pins of a cycloidal drive or the screws of a cover."""
    shape = group.rows[0].shape
    has_flat_side = min(group.outer.shape.recesses) == 0
    stand_on_a_disc = len(group.members) == 1 and shape in ("cylindrical", "needle") and has_flat_side
    if stand_on_a_disc and not (identity.named or identity.size_matches):
        return None
    text = say(_ROLLING_ELEMENT_WORDS[shape], count=sum(row.element_count for row in group.rows))
    if shape == "ball":
        return Clue(7, text)
    own = group.components.own
    is_one_item = len(group.members) == 1 or any(group.members == set(component.instances) for component in own)
    if not group.thrust and 2 * group.rows[0].radius_mm < _MIN_ROLLER_SHARE * group.section.length:
        return Clue(2, text) if is_one_item else None  # the rings may be a gear and a casing
    if is_one_item or (own and group.part_count == 1):
        return Clue(7, text)
    return Clue(2, text)


def _side_faces_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """A bearing in one solid shows a shallow shield on each side. A lip seal has one deep hollow."""
    shallower, deeper = sorted(group.outer.shape.recesses)
    if shallower > 0 and deeper <= MAX_SHIELD_DEPTH:
        return Clue(2.5, say("seats.bearing_clue.shields"))
    is_staggered = group.outer.outside_span != group.outer.bore_span and _has_unequal_rings(identity)
    if deeper > max(shallower + MAX_SHIELD_DEPTH, _MIN_SEAL_DEPTH) and not is_staggered:
        return Clue(_RULED_OUT_POINTS, say("seats.bearing_clue.hollow_like_seal"))
    return None


def _ring_pair_clue(group: SolidGroup) -> Clue | None:
    """Two rings count if they were modelled as one item, and most if there is room for rolling elements between."""
    has_room = _has_room_for_elements(group)
    has_shields_or_cage = has_room and len(group.members) > 2
    modelled_as_one = bool(group.components.own) or group.part_count == 1
    if not modelled_as_one:
        if has_shields_or_cage:  # which a pair of spacers has not
            return Clue(1, say("seats.bearing_clue.two_rings"))
        gap_mm = group.outer.radii.low - group.inner.radii.high
        if has_room and (group.thrust or gap_mm > _MAX_AIR_GAP_SHARE * group.section.length):
            return None
        return Clue(-0.5, say("seats.bearing_clue.touching_parts"))  # a bush in a wheel, a rotor in its stator

    text = say("seats.bearing_clue.two_rings")
    if not has_room:
        return Clue(0.5, text)
    if has_shields_or_cage:
        return Clue(2.5, text)
    return Clue(2, text)


def _has_room_for_elements(group: SolidGroup) -> bool:
    """Whether the rings are a thrust bearing's washers, or have a gap between them at the middle of the section."""
    if group.thrust:
        return True
    gap = Span(group.inner.radii.high, group.outer.radii.low)
    section = Span(group.inner.radii.low, group.outer.radii.high)
    return gap.length > RADIAL_STEP_MM and gap.holds(section.middle, _GAP_OFF_MIDDLE_SHARE * section.length)


def _own_component_clue(group: SolidGroup) -> Clue | None:
    """A bought item is a part or a sub-assembly that holds nothing else."""
    if group.components.own:
        return Clue(0.5, say("seats.bearing_clue.own_component"))
    return None


def _has_unequal_rings(identity: BearingIdentity) -> bool:
    """Whether its name or its size is that of a tapered roller or an insert bearing, whose two sides differ."""
    known = [identity.named] if identity.named else identity.size_matches[:1]
    return any(each.properties.rolling_element == "tapered" or not each.properties.has_housing_seat for each in known)


def _outside_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """A bearing's outside is a plain cylinder of its full width. Wheels and pulleys have grooves, teeth or hubs."""
    outer = group.outer.shape
    if outer.spherical_outside and _has_unequal_rings(identity):
        return Clue(1, say("seats.bearing_clue.spherical_seat"))
    if not group.rows and not outer.plain_outside:
        return Clue(-1.5, say("seats.bearing_clue.no_plain_outside"))
    narrow_rim = outer.outside_span.length < _MIN_RIM_SHARE * outer.span.length
    if group.is_one_ring and narrow_rim and not (outer.flanged or _has_unequal_rings(identity)):
        return Clue(-1.5, say("seats.bearing_clue.hub"))
    return None


def _holes_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """Few bearings have mounting holes, or a keyway or a thread in their bore. Flanges and nuts do."""
    inner, outer = group.inner.shape, group.outer.shape
    if not (group.rows or identity.named) and (inner.drilled or outer.drilled or not inner.plain_bore):
        return Clue(-1.5, say("seats.bearing_clue.holes"))
    return None


def _chamfer_clue(group: SolidGroup) -> Clue | None:
    """Makers' models have chamfers at bore and outside, which few people draw on a spacer."""
    if not group.rows and group.outer.shape.chamfered and group.inner.shape.chamfered:
        return Clue(0.5, say("seats.bearing_clue.chamfers"))
    return None


# Its size.


def _size_clue(group: SolidGroup, identity: BearingIdentity, catalogue: BearingIdentifier) -> Clue | None:
    """The more of its bore, outside diameter and width are a catalogue bearing's, the more points."""
    size = "×".join(f"{round(size_mm, 3):g}" for size_mm in group.sizes_mm)
    if identity.size_matches:
        match = identity.size_matches[0]
        text = say("seats.bearing_clue.catalogue_size", size=size, designation=match.designation)
        return Clue(_catalogue_size_points(group, match), text)

    if _has_usual_proportions(group):
        same_diameters = catalogue.of_size(group.bore_mm, group.outside_mm)
        if any(bearing.properties.rolling_element == "ball" for bearing in same_diameters):
            return Clue(1, say("seats.bearing_clue.catalogue_diameters", size=size))
        if catalogue.of_size(None, group.outside_mm):
            return Clue(0.5, say("seats.bearing_clue.catalogue_outside", size=size))
        return None

    proportions_explained = group.rows or identity.named or identity.wanted or identity.names.say_slender
    if proportions_explained:
        return None
    return Clue(-2.5, say("seats.bearing_clue.unusual_proportions"))


def _catalogue_size_points(group: SolidGroup, match: Bearing) -> float:
    """A catalogue size is enough by itself, except where plain parts come in the same sizes."""
    has_size_of_bush = match.properties.rolling_element == "needle" or group.aspect_ratio > _USUAL_ASPECT.high
    if has_size_of_bush:
        return 1
    has_size_of_spacer = group.bore_mm < _SPACER_BORE_MM and group.outside_mm < _SPACER_OUTSIDE_PER_BORE * group.bore_mm
    if has_size_of_spacer and not group.flanged:
        return 2
    has_size_of_seal = match.properties.thrust
    if has_size_of_seal:
        return 2.5
    return 3


def _flange_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """Flanged bearings come in many sizes that the catalogue lacks, so a flange makes up for that in part."""
    is_short = group.aspect_ratio <= _MAX_FLANGED_ASPECT
    if group.flanged and is_short and not identity.size_matches and _has_usual_proportions(group):
        return Clue(1.5, say("seats.bearing_clue.flange"))
    return None


def _has_usual_proportions(group: SolidGroup) -> bool:
    return _USUAL_ASPECT.holds(group.aspect_ratio) and group.outside_mm <= _MAX_OUTSIDE_PER_BORE * group.bore_mm


# Its name, and what the user asked for.


def _designation_clue(identity: BearingIdentity) -> Clue | None:
    """A designation in the name is enough by itself, provided that the model has that bearing's size."""
    if identity.named:
        return Clue(4, say("seats.bearing_clue.designation", designation=identity.named.designation))
    return None


def _near_designation_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """A ring that is called only '30206', and has two of its three sizes, is a faulty model of that bearing."""
    claimed = identity.misnamed
    if claimed and not identity.names.roles and count_of_agreeing_sizes(group, claimed) == 2:
        return Clue(2.5, say("seats.bearing_clue.near_designation", designation=claimed.designation))
    return None


def _name_role_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """Believe what its own name calls it. Only if that says nothing, ask the name of the part that it is in."""
    roles = identity.names.roles
    if "bearing" in roles:
        return Clue(3, say("seats.bearing_clue.named_as_bearing"))
    if "lookalike" in roles:
        points = -2.5 if group.rows else -4  # rolling elements outweigh the name
        return Clue(points, say("seats.bearing_clue.named_as_lookalike"))
    if roles:
        if identity.size_matches or group.named_in:
            return None  # an 'idler' of a catalogue size may be a bearing that is named for its job
        return Clue(-1.5, say("seats.bearing_clue.named_as_other"))
    shared_role = role(identity.names.shared) if identity.names.shared else None
    if shared_role == "bearing":
        return Clue(1, say("seats.bearing_clue.in_bearing_part"))
    if shared_role == "lookalike" and not (group.rows or identity.size_matches or identity.named):
        return Clue(-2.5, say("seats.bearing_clue.named_as_lookalike"))  # two of the rings of a seal or a clamping set
    return None


def _size_in_name_clue(group: SolidGroup, identity: BearingIdentity) -> Clue | None:
    """A name that is only its three sizes, such as '10x6x2.5', is how bought bearings are often filed."""
    if identity.names.roles:
        return None
    if any(_states_size(name, group) for name in identity.names.own):
        return Clue(1, say("seats.bearing_clue.size_in_name"))
    return None


def _states_size(name: str, group: SolidGroup) -> bool:
    stated_mm = sizes_in(name)
    if not stated_mm:
        return False
    pairs = zip(stated_mm, sorted(group.sizes_mm), strict=True)
    return all(abs(stated - modelled) <= CATALOGUE_SIZE_MM for stated, modelled in pairs)


def _request_clue(identity: BearingIdentity, other_clues: Sequence[Clue]) -> Clue | None:
    """Asking for a bearing confirms the rings of its size, but not those that are plainly seals or spacers."""
    ruled_out = any(clue.points <= _RULED_OUT_POINTS for clue in other_clues)
    if identity.wanted and not ruled_out:
        return Clue(4.5, say("seats.bearing_clue.asked_for", designation=identity.wanted[0].designation))
    return None
