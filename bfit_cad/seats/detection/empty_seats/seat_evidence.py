"""Weighing whether a cylinder with no bearing on it is a seat, and which bearings would suit it.

As in evidence.py, each function looks at one thing, and returns a clue or None. Points and thresholds are our own.
"""

from collections.abc import Sequence

from bfit_cad.geometry.axes import Span
from bfit_cad.geometry.tolerances import TOUCHING_MM
from bfit_cad.seats.detection.clues import Clue
from bfit_cad.seats.detection.empty_seats.nominal_sizes import NominalSeatSize
from bfit_cad.seats.measurement.interruptions import interruptions_of, is_half_round
from bfit_cad.seats.measurement.keyways import journal_beside_keyways
from bfit_cad.seats.model.cylinders import Cylinder
from bfit_cad.seats.model.geometry import Solid
from bfit_cad.seats.result import Shoulder
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.text.phrases import say
from bfit_cad.text.quantities import Quantity

_AT_SIZE_MM = 0.05  # modelled at the nominal size, or within its tolerance
_NEAR_SIZE_MM = 0.3  # a usual allowance for 3D printing

# A seat's length over the bearing's width. A chamfer shortens it, and room for a circlip lengthens it.
_MATCHING_LENGTH = Span(0.8, 1.15)
MIN_LENGTH_PER_WIDTH = 0.6  # anything shorter is a land

# The step in diameter at a shoulder, over the seat's diameter. A larger one is a flange, or the floor of a pocket.
_MAX_SHAFT_STEP = 0.6
_MAX_HOUSING_STEP = 0.4
_MAX_SHAFT_GAP_DEG = 90  # a journal is round but for a keyway or a flat

# Anything shorter than either of these is a land or a lip, and holds no ring.
_MIN_LENGTH_MM = 0.8
_MIN_LENGTH_PER_NARROWEST = 0.3  # of the width of the narrowest bearing of its diameter

# The clues that speak for a seat. seat_screening.py adds them up before a solid is built, so a new one goes there too.
_WIDTH_POINTS = 1
PAIR_POINTS = 1
SHOULDER_POINTS = 1.5
UNDERCUT_POINTS = 0.5

MAX_SCREW_HOLE_MM = 16
_MAX_SMALL_SEATS_ALIKE = 2  # in one solid; more are a pattern of holes
_MAX_LARGE_SEATS_ALIKE = 4


def seat_clues(cylinder: Cylinder, shoulders: Sequence[Shoulder], nominal_mm: float, best: Bearing) -> list[Clue]:
    """Return what a cylinder's own size and shape say. `best` is the bearing that would suit it best."""
    observations = [
        _diameter_clue(cylinder, nominal_mm),
        _length_clue(cylinder, best),
        _shoulder_clue(cylinder, shoulders),
        _undercut_clue(shoulders),
    ]
    return [clue for clue in observations if clue]


def clues_against(solid: Solid, cylinder: Cylinder, shoulders: Sequence[Shoulder]) -> list[Clue]:
    """Return the clues that are slow to find. None adds points, so only a cylinder that may be listed needs them."""
    observations = [_keyway_clue(solid, cylinder), _not_a_journal_clue(solid, cylinder, shoulders)]
    return [clue for clue in observations if clue]


def min_seat_length_mm(bearings: Sequence[Bearing]) -> float:
    """Return the shortest cylinder that could hold one of these bearings."""
    return max(_MIN_LENGTH_MM, _MIN_LENGTH_PER_NARROWEST * min(bearing.B_mm for bearing in bearings))


def most_points_for_size(diameter_mm: float, lengths_mm: Span, size: NominalSeatSize) -> float:
    """Return the most that its diameter and length can give a cylinder whose length lies in that range."""
    points = _diameter_points(abs(diameter_mm - size.diameter_mm))
    widths_mm = Span(lengths_mm.low / _MATCHING_LENGTH.high, lengths_mm.high / _MATCHING_LENGTH.low)
    for bearing in size.bearings:
        if widths_mm.holds(bearing.B_mm, TOUCHING_MM) and bearing.properties.has_inner_ring:
            return points + _WIDTH_POINTS
    return points


def shoulder_points(cylinder: Cylinder, shoulders: Sequence[Shoulder]) -> float:
    """Return what the shoulders and their undercut add to the cylinder's score."""
    return sum(clue.points for clue in (_shoulder_clue(cylinder, shoulders), _undercut_clue(shoulders)) if clue)


def pair_clue(count_on_axis: int) -> Clue | None:
    """A shaft has two bearings, often of one size. `count_on_axis` counts the solid's seats like this one in line."""
    if count_on_axis == 2:
        return Clue(PAIR_POINTS, say("seats.seat_clue.pair"))
    return None


def request_clue(wanted: Sequence[Bearing]) -> Clue | None:
    """That the user wants a bearing of its size lists a cylinder first, but makes it no likelier a seat."""
    if wanted:
        return Clue(0, say("seats.seat_clue.asked_for", designation=wanted[0].designation))
    return None


def pattern_clue(count_alike: int, nominal_mm: float) -> Clue | None:
    """Bores and bosses that come in numbers are for screws. `count_alike` counts the solid's of this diameter."""
    if nominal_mm < MAX_SCREW_HOLE_MM and count_alike > _MAX_SMALL_SEATS_ALIKE:
        return Clue(-1.5, say("seats.seat_clue.pattern"))
    if count_alike > _MAX_LARGE_SEATS_ALIKE:
        return Clue(-1, say("seats.seat_clue.pattern"))
    return None


def suitability_penalty(bearing: Bearing, cylinder: Cylinder, shoulders: Sequence[Shoulder]) -> int:
    """Grade a bearing of the right diameter for a seat, 0 being best."""
    length_per_width = cylinder.span.length / bearing.B_mm
    if _MATCHING_LENGTH.holds(length_per_width):
        penalty = 0
    elif length_per_width > _MATCHING_LENGTH.high:
        penalty = 2  # the seat may carry a spacer too
    elif length_per_width > MIN_LENGTH_PER_WIDTH:
        penalty = 3
    else:
        penalty = 5
    if any(_reaches_other_ring(shoulder, cylinder, bearing) for shoulder in shoulders):
        penalty += 1
    if bearing.properties.rolling_element == "needle" or bearing.properties.thrust:
        penalty += 3  # these are rarer, and made in so many widths that one often matches by chance
    return penalty


def _reaches_other_ring(shoulder: Shoulder, cylinder: Cylinder, bearing: Bearing) -> bool:
    """Whether the shoulder ends in the far half of the bearing's section."""
    pitch_diameter_mm = (bearing.d_mm + bearing.D_mm) / 2
    if cylinder.side == "shaft":
        return pitch_diameter_mm < shoulder.diameter_mm < bearing.D_mm
    return bearing.d_mm < shoulder.diameter_mm < pitch_diameter_mm


def _diameter_clue(cylinder: Cylinder, nominal_mm: float) -> Clue:
    """The nearer to a bearing's size it is modelled, the more points."""
    size = Quantity(nominal_mm, "mm")
    if cylinder.side == "shaft":
        at_size, near_size = "seats.seat_clue.bearing_bore", "seats.seat_clue.near_bearing_bore"
    else:
        at_size, near_size = "seats.seat_clue.bearing_outside", "seats.seat_clue.near_bearing_outside"
    deviation_mm = abs(cylinder.diameter_mm - nominal_mm)
    return Clue(_diameter_points(deviation_mm), say(at_size if deviation_mm <= _AT_SIZE_MM else near_size, size=size))


def _diameter_points(deviation_mm: float) -> float:
    if deviation_mm <= _AT_SIZE_MM:
        return 1
    if deviation_mm <= _NEAR_SIZE_MM:
        return 0
    return -0.5


def _length_clue(cylinder: Cylinder, best: Bearing) -> Clue | None:
    """A seat is about as long as its bearing is wide. Drawn cups come in too many widths for that to count."""
    length_per_width = cylinder.span.length / best.B_mm
    if _MATCHING_LENGTH.holds(length_per_width) and best.properties.has_inner_ring:
        return Clue(_WIDTH_POINTS, say("seats.seat_clue.as_wide", designation=best.designation))
    if length_per_width < MIN_LENGTH_PER_WIDTH:
        return Clue(-1, say("seats.seat_clue.narrow"))
    return None


def _shoulder_clue(cylinder: Cylinder, shoulders: Sequence[Shoulder]) -> Clue | None:
    """A seat has one shoulder, low enough to clear the other ring. With one at each end it is a groove."""
    if not shoulders:
        return None
    if len(shoulders) == 2:
        if cylinder.side == "housing" and is_half_round(cylinder, cylinder.span):
            return Clue(0.5, say("seats.seat_clue.shoulder"))  # a split housing closes over its bearing
        return Clue(-2, say("seats.seat_clue.two_shoulders"))
    max_step = _MAX_SHAFT_STEP if cylinder.side == "shaft" else _MAX_HOUSING_STEP
    if _step_share(shoulders[0], cylinder) < max_step:
        return Clue(SHOULDER_POINTS, say("seats.seat_clue.shoulder"))
    return Clue(0.5, say("seats.seat_clue.shoulder"))


def _undercut_clue(shoulders: Sequence[Shoulder]) -> Clue | None:
    """An undercut at the shoulder shows that the diameter is to be ground."""
    if len(shoulders) == 1 and shoulders[0].fillet_radius_mm is None:
        return Clue(UNDERCUT_POINTS, say("seats.seat_clue.undercut"))
    return None


def _keyway_clue(solid: Solid, cylinder: Cylinder) -> Clue | None:
    """A keyway drives a gear or a pulley. In a bore it tells less, as it may be a slot for a puller."""
    if "keyway" not in interruptions_of(solid, cylinder, cylinder.span):
        return None
    if journal_beside_keyways(solid, cylinder):
        return Clue(0, say("seats.seat_clue.beside_keyway"))
    points = -2.5 if cylinder.side == "shaft" else -1
    return Clue(points, say("seats.seat_clue.keyway"))


def _not_a_journal_clue(solid: Solid, cylinder: Cylinder, shoulders: Sequence[Shoulder]) -> Clue | None:
    """Most outside diameters are not for bearings: they are rims, collars, or bosses on a larger part."""
    if cylinder.side == "housing":
        return None
    if not shoulders and cylinder.span.length < cylinder.diameter_mm:
        return Clue(-1.5, say("seats.seat_clue.rim"))
    partly_round = cylinder.gap_deg(cylinder.span) > _MAX_SHAFT_GAP_DEG
    stands_on_large_face = any(_step_share(shoulder, cylinder) > _MAX_SHAFT_STEP for shoulder in shoulders)
    if partly_round or (stands_on_large_face and not solid.is_centred_on(cylinder.axis)):
        return Clue(-2, say("seats.seat_clue.boss"))
    return None


def _step_share(shoulder: Shoulder, cylinder: Cylinder) -> float:
    return abs(shoulder.diameter_mm - cylinder.diameter_mm) / cylinder.diameter_mm
