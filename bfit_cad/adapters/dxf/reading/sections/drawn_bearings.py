"""Looks for a bearing of given sizes on the surface that a dimension measures."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from bfit_cad.adapters.dxf.reading.diameter import Diameter, DiameterCertainty
from bfit_cad.adapters.dxf.reading.line_work.spans import spans_of_dimension
from bfit_cad.adapters.dxf.reading.line_work.view import DimensionView
from bfit_cad.adapters.dxf.reading.sections.bearing_shapes import BearingShape, shape_in, thrust_shape_in
from bfit_cad.adapters.dxf.reading.sections.half_section import HalfSection
from bfit_cad.fits.callouts.dimension_pairs import side_of_class
from bfit_cad.fits.callouts.other_uses import COARSE_GRADE
from bfit_cad.geometry.plane import Box, Edge, Interval
from bfit_cad.records import Side

# These figures are our own.
_REACH_DIAMETERS = 1.5  # along the axis, from a dimension to the far face of its bearing
_WIDTH_SHARES = (0.6, 1.5)  # a bearing with its rolling elements drawn is believed within these shares of its width
_TRUE_WIDTH_MM, _TRUE_WIDTH_SHARE = 1.05, 0.06  # by the larger of these it may be off, and yet be drawn to size
_LEAST_FACE_SHARE = 0.1  # of the height. A tapered bearing ends in the thin edge of one ring.
_CLOSED_FACE_SHARE = 0.7  # corner radii take the rest
_LEAST_SEATED_SHARE = 0.6  # of the width, over which both seats must be drawn
_LEAST_WASHER_SHARE = 0.2  # a thrust bearing has each seat on one washer alone
_INTO_THE_HOUSING_MM = 1.5
_ON_THE_FACE_MM = 0.3
_MOST_OVERLAP_MM = 1.0  # of two bearings side by side
_MOST_FACES = 40  # each is paired with every other
_WITHOUT_ELEMENTS = (BearingShape.RINGS, BearingShape.DIAGONALS, BearingShape.OUTLINE, BearingShape.FACES)


class BearingSize(NamedTuple):
    """The diameters of a bearing's two seats, and its width."""

    d_mm: float
    D_mm: float
    B_mm: float

    def seat_mm(self, side: Side) -> float:
        """Return the diameter of the seat on that side."""
        return self.d_mm if side == "shaft" else self.D_mm


class DrawnBearing(NamedTuple):
    """A bearing in the section, as found from one dimension."""

    size: BearingSize
    shape: BearingShape
    width_mm: float
    """As it is drawn."""
    centre: complex
    """On the axis, in the coordinates of the drawing."""
    dimension: Diameter
    side: Side
    """Which of its seats has the dimension's size."""
    is_at_dimension: bool
    """Otherwise the dimension stands beside the bearing, further along the same journal or bore."""


class _Cell(NamedTuple):
    """The space that a bearing fills in a half section."""

    box: Box
    size: BearingSize
    shape: BearingShape

    @property
    def width_error_mm(self) -> float:
        return abs(self.box.width - self.size.B_mm)

    @property
    def has_true_width(self) -> bool:
        return _is_true_width(self.width_error_mm, self.size)

    @property
    def doubt(self) -> tuple[bool, bool, float]:
        """Of cells that overlap, the one with the least is the bearing."""
        return self.shape in _WITHOUT_ELEMENTS, not self.has_true_width, round(self.width_error_mm, 1)


def bearings_on(dimension: Diameter, sizes: Sequence[BearingSize], to_size: bool = False) -> list[DrawnBearing]:
    """Return the bearings of those sizes that sit on the journal, or in the bore, that the dimension measures.

    `to_size` is for sizes that are only guesses: it passes over bearings that are drawn too wide or too narrow.
    """
    sizes = [size for size in sizes if dimension.matches(size.d_mm) or dimension.matches(size.D_mm)]
    may_be_a_length = dimension.certainty is DiameterCertainty.POSSIBLE and not dimension.classes
    if not sizes or dimension.cannot_be_seat or may_be_a_length:
        return []
    for span in _spans(dimension):
        found = _bearings_across(dimension, span, sizes, to_size)
        if found:
            return found
    return []


def drawn_alike(found: Sequence[DrawnBearing]) -> list[DrawnBearing]:
    """Drop those that differ from the plainest bearing of their size, as a draughtsman's copies do not.

    They are seals, covers and gaps that happen to have lines in the right places.
    """

    def doubt(bearing: DrawnBearing) -> tuple[bool, bool, int]:
        has_true_width = _is_true_width(abs(bearing.width_mm - bearing.size.B_mm), bearing.size)
        return bearing.shape is BearingShape.FACES, not has_true_width, bearing.shape.value

    plainest_by_size = {each.size: each for each in sorted(found, key=doubt, reverse=True)}
    kept = []
    for each in found:
        plainest = plainest_by_size[each.size]
        is_as_wide = abs(each.width_mm - plainest.width_mm) < _ON_THE_FACE_MM
        if each.shape in (plainest.shape, BearingShape.CROSS) or (is_as_wide and each.shape is not BearingShape.FACES):
            kept.append(each)
    return kept


def _spans(dimension: Diameter) -> Iterator[Edge]:
    """Yield the lines across the whole diameter that a dimension or callout may stand for."""
    placed = dimension.annotation.dimension
    if dimension.line_work.span:
        yield dimension.line_work.span
    elif placed and placed.is_linear and dimension.line_work.axis:  # it has a flank at each end
        yield placed.line
    elif placed and placed.is_linear and dimension.annotation.reading:
        yield from spans_of_dimension(dimension.annotation.scene, placed, dimension.annotation.reading.size)


def _bearings_across(
    dimension: Diameter, span: Edge, sizes: Sequence[BearingSize], to_size: bool
) -> list[DrawnBearing]:
    """Look on both sides of the axis: a half section has the bearing on one, and many draw it in full on one only."""
    start, end = span
    one_mm = (end - start) / dimension.size_mm
    # A block that is smaller than a ring is at most a rolling element, and the rings show a bearing without those.
    smallest_ring = _WIDTH_SHARES[0] * min(max(size.B_mm, (size.D_mm - size.d_mm) / 2) for size in sizes) * abs(one_mm)
    view = DimensionView(dimension.annotation.scene, (start + end) / 2, one_mm, smallest_block=smallest_ring)
    placed = dimension.annotation.dimension
    origins = placed.origins if placed else dimension.line_work.origins or span
    origins_x = [view.to_view(origin).real for origin in origins]
    reach_mm = _REACH_DIAMETERS * dimension.size_mm + max(size.B_mm for size in sizes)
    largest_mm = max(size.D_mm for size in sizes)
    window = Box(min(0, *origins_x) - reach_mm, 0, max(0, *origins_x) + reach_mm, largest_mm / 2 + 1)

    halves = [HalfSection(view, window, mirrored) for mirrored in (False, True)]
    cells = [(cell, half) for half in halves for size in sizes for cell in _cells(half, size, to_size)]
    found = []
    for cell, half in _without_overlaps(cells):
        side: Side = "shaft" if dimension.matches(cell.size.d_mm) else "housing"
        surface = _surface_under(cell.box, half.surfaces(cell.size.seat_mm(side)))
        is_another_parts = cell.shape is BearingShape.FACES and _suits_another_part(dimension, side)
        if any(_holds(surface, x) for x in (0, *origins_x)) and not is_another_parts:
            is_at = _stands_at(dimension, cell.box, surface, origins_x)
            centre = half.to_scene(cell.box.centre.real)
            found.append(DrawnBearing(cell.size, cell.shape, cell.box.width, centre, dimension, side, is_at))
    return found


def _suits_another_part(dimension: Diameter, side: Side) -> bool:
    """Whether its class is rather that of a seal, a cover's spigot or a gear's bore than of a seat on that side."""
    if dimension.coarsest_grade >= COARSE_GRADE:
        return True
    is_of_other_side = len(dimension.classes) == 1 and side_of_class(dimension.classes[0]) != side
    return is_of_other_side and not dimension.is_surely_miscased(others=())


def _cells(half: HalfSection, size: BearingSize, to_size: bool) -> Iterator[_Cell]:
    """Yield each space between two faces that has both seats of the size, and looks like a bearing."""
    journals, bores = half.surfaces(size.d_mm), half.surfaces(size.D_mm)
    if not (journals and bores):
        return
    inner_mm, outer_mm = size.d_mm / 2, size.D_mm / 2
    faces = [face for face in half.faces(inner_mm, outer_mm) if face.share >= _LEAST_FACE_SHARE]
    faces = sorted(sorted(faces, key=lambda face: abs(face.x_mm))[:_MOST_FACES])
    narrowest_mm, widest_mm = (share * size.B_mm for share in _WIDTH_SHARES)
    plain: list[_Cell] = []  # found at their true width. No wider or narrower reading of their place need be tried.
    for left, right in sorted(combinations(faces, 2), key=lambda pair: abs(pair[1].x_mm - pair[0].x_mm - size.B_mm)):
        box = Box(left.x_mm, inner_mm, right.x_mm, outer_mm)
        has_true_width = _is_true_width(abs(box.width - size.B_mm), size)
        if not has_true_width:
            is_taken = any(_overlap_mm(box, (cell.box.left, cell.box.right)) > _MOST_OVERLAP_MM for cell in plain)
            if to_size or is_taken or not narrowest_mm <= box.width <= widest_mm:
                continue
        is_closed = min(left.share, right.share) >= _CLOSED_FACE_SHARE
        shape = _shape_on_seats(half, box, is_closed, journals, bores)
        if shape and (has_true_width or not (shape.is_thrust or shape in _WITHOUT_ELEMENTS)):
            yield _Cell(box, size, shape)
            if has_true_width and shape not in _WITHOUT_ELEMENTS:
                plain.append(_Cell(box, size, shape))


def _shape_on_seats(
    half: HalfSection, cell: Box, is_closed: bool, journals: Sequence[Interval], bores: Sequence[Interval]
) -> BearingShape | None:
    """Return the shape in the cell, if as much of its two seats is drawn as a bearing of that shape has."""
    seated_share = min(_seated_share(cell, journals), _seated_share(cell, bores))
    shape = None
    if seated_share >= _LEAST_SEATED_SHARE:
        shape = shape_in(half, cell, is_closed)
    elif is_closed and seated_share >= _LEAST_WASHER_SHARE:
        shape = thrust_shape_in(half, cell)
    elif is_closed and _is_unsectioned(half, cell, journals, bores):
        shape = BearingShape.FACES
    if shape is BearingShape.FACES and not _is_in_a_housing(half, cell, bores):
        return None  # it is the part itself, such as a cover or a collar
    return shape


def _is_unsectioned(half: HalfSection, cell: Box, journals: Sequence[Interval], bores: Sequence[Interval]) -> bool:
    """Whether a bearing is left whole in a cut housing: its faces run to the axis, and hide the journal between."""
    faces_x = [face.x_mm for face in half.faces(0, cell.bottom) if face.share >= _CLOSED_FACE_SHARE]
    has_faces = all(any(abs(x - end) < _ON_THE_FACE_MM for x in faces_x) for end in (cell.left, cell.right))
    meets_journal = any(_holds(journal, end) for journal in journals for end in (cell.left, cell.right))
    return has_faces and meets_journal and _seated_share(cell, bores) >= _LEAST_SEATED_SHARE


def _is_in_a_housing(half: HalfSection, cell: Box, bores: Sequence[Interval]) -> bool:
    """Whether there is hatching round the cell, or a bore that runs on past both its faces."""
    left, right = _surface_under(cell, bores)
    runs_on = left < cell.left - _INTO_THE_HOUSING_MM and right > cell.right + _INTO_THE_HOUSING_MM
    return runs_on or half.is_hatched(complex(cell.centre.real, cell.top + _INTO_THE_HOUSING_MM))


def _without_overlaps(cells: list[tuple[_Cell, HalfSection]]) -> list[tuple[_Cell, HalfSection]]:
    """Keep the likeliest reading of each stretch of the axis, and any other size that fits it just as well."""
    kept: list[tuple[_Cell, HalfSection]] = []
    for cell, half in sorted(cells, key=lambda pair: (pair[0].doubt, round(pair[0].box.width, 1), pair[0].shape.value)):
        rivals = [
            other for other, _ in kept if _overlap_mm(cell.box, (other.box.left, other.box.right)) > _MOST_OVERLAP_MM
        ]
        if all(
            rival.doubt == cell.doubt and _is_same_stretch(rival.box, cell.box) and rival.size != cell.size
            for rival in rivals
        ):
            kept.append((cell, half))
    return kept


def _stands_at(dimension: Diameter, cell: Box, surface: Interval, origins_x: Sequence[float]) -> bool:
    """Whether the dimension is that of the bearing itself. Its line is at x = 0.

    A bearing shares its corners with the spacer or cover next to it, so extension lines that start there tell little.
    """
    within = (cell.left + 2 * _ON_THE_FACE_MM, cell.right - 2 * _ON_THE_FACE_MM)
    with_faces = (cell.left, cell.right)
    if _holds(within, 0):
        return True
    starts_within = any(_holds(within, x) for x in origins_x)
    is_outside_the_view = dimension.line_work.origins is not None  # its extension lines may look like the surface
    crosses_another_part = _holds(surface, 0) and not (_holds(with_faces, 0) or is_outside_the_view)
    if dimension.joins_machined_parts:
        return starts_within and not crosses_another_part
    if crosses_another_part:
        return starts_within
    return any(_holds(with_faces, x) for x in (0, *origins_x))


def _is_true_width(error_mm: float, size: BearingSize) -> bool:
    return error_mm <= max(_TRUE_WIDTH_MM, _TRUE_WIDTH_SHARE * size.B_mm)


def _overlap_mm(cell: Box, stretch: Interval) -> float:
    return max(0, min(cell.right, stretch[1]) - max(cell.left, stretch[0]))


def _is_same_stretch(cell: Box, other: Box) -> bool:
    return abs(cell.left - other.left) + abs(cell.right - other.right) < _ON_THE_FACE_MM


def _seated_share(cell: Box, surfaces: Sequence[Interval]) -> float:
    return sum(_overlap_mm(cell, surface) for surface in surfaces) / cell.width


def _surface_under(cell: Box, surfaces: Sequence[Interval]) -> Interval:
    """Return the whole journal or bore that the bearing sits on. Corner radii may keep its line short of the faces."""
    ends = [cell.left, cell.right]
    for surface in surfaces:
        if _overlap_mm(cell.grown(_ON_THE_FACE_MM), surface):
            ends += surface
    return min(ends), max(ends)


def _holds(stretch: Interval, x: float) -> bool:
    return stretch[0] - _ON_THE_FACE_MM <= x <= stretch[1] + _ON_THE_FACE_MM
