"""Finds the line across a whole diameter, for a callout that does not show one: on a leader, or with one arrow."""

from collections.abc import Iterator

from bfit_cad.adapters.dxf.picture.dimension import PlacedDimension
from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.adapters.dxf.reading.line_work.view import COINCIDENT_RADII, NO_RADIUS, DimensionView
from bfit_cad.geometry.free_space import is_free
from bfit_cad.geometry.plane import Box, Edge, Interval, unit

_NEAR_THE_FLANK_RADII = 2 * COINCIDENT_RADII  # an arrow is put on a line by eye
_PAST_THE_FLANK_RADII = 0.1  # along the axis, for a tip at a chamfered corner
_MOST_OVERSHOOT_RADII = 0.5  # of an extension line past its dimension line: 2 to 3 mm, on a small journal
_LEAST_ARROW_SLANT = 0.05  # a sine; the side of a slim arrowhead has 0.13


def spans_of_dimension(scene: DrawingScene, dimension: PlacedDimension, size: float) -> Iterator[Edge]:
    """Yield a linear dimension's line, and then the diameters of which it may show only a part.

    In a half section the line runs from one flank to the axis or a little past it, and the size is typed or doubled.
    """
    start, end = dimension.line
    length = abs(end - start)
    if min(length, size) < NO_RADIUS:
        return
    to_scale = [size * scale for scale in scene.scales]
    if dimension.is_live or any(abs(length / whole_length - 1) < COINCIDENT_RADII for whole_length in to_scale):
        yield start, end
    for whole_length in [2 * length] if dimension.is_live else to_scale:
        if whole_length > (1 + COINCIDENT_RADII) * length:
            half = unit(end - start) * whole_length / 2
            for middle in (start + half, end - half):
                view = DimensionView(scene, middle, half)
                if view.level_lines(0, -1, 1, "centre"):
                    yield middle - half, middle + half


def span_through(scene: DrawingScene, tip: complex, length: float) -> Edge | None:
    """Return the diameter of that length on which a leader ends: on a flank, on the axis or on a dimension line."""
    radius = length / 2
    with_one_flank = None
    for stroke in scene.strokes.near(Box.around([tip], radius * (1 + _NEAR_THE_FLANK_RADII))):
        if stroke.curved or stroke.role not in ("centre", "outline") or len(stroke.points) > 2:
            continue
        start, end = stroke.points
        along = unit(end - start)
        place = (tip - start) / along  # along the line, and off it
        off_axis_radii = abs(place.imag) / radius
        if not (0 <= place.real <= abs(end - start) and off_axis_radii <= 1 + _NEAR_THE_FLANK_RADII):
            continue

        middle, half = start + place.real * along, along * 1j * radius
        flank_count = count_flanks(DimensionView(scene, middle, half))
        if flank_count == 2:
            return middle - half, middle + half
        is_on_axis_or_flank = min(off_axis_radii, abs(off_axis_radii - 1)) < _NEAR_THE_FLANK_RADII
        if flank_count and is_on_axis_or_flank and stroke.role == "centre":  # a half section
            with_one_flank = (middle - half, middle + half)
    return with_one_flank


def dimension_line_through(scene: DrawingScene, tip: complex, size: float) -> Edge | None:
    """Return the line of a dimension of that size on which a leader ends. Its own text is then usually left blank."""
    for dimension in scene.dimensions:
        start, end = dimension.line
        if dimension.is_linear and abs(dimension.measured / size - 1) < COINCIDENT_RADII and start != end:
            place = (tip - (start + end) / 2) / ((end - start) / 2)
            if abs(place.real) <= 1 and abs(place.imag) < _NEAR_THE_FLANK_RADII:
                return start, end
    return None


def count_flanks(view: DimensionView) -> int:
    """Return at how many ends of the view's diameter a flank is drawn, or an extension line that stands for one."""
    return sum(bool(_lines_at_end(view, y)) for y in (1, -1))


def extension_origins_x(view: DimensionView) -> tuple[float, float] | None:
    """Return where the two extension lines of an exploded dimension start; None if its arrows are on the flanks.

    Both may be on the layer of the outlines. But a flank ends in a corner, and an extension line in blank paper.
    """
    origins_x = []
    for y in (-1, 1):
        ends = [sorted(line, key=abs) for line in _lines_at_end(view, y)]
        starts = [
            far for near, far in ends if abs(near) < _MOST_OVERSHOOT_RADII and _is_free_end(view, complex(near, y))
        ]
        if not starts:
            return None
        origins_x.append(max(starts, key=abs))
    return origins_x[0], origins_x[1]


def has_arrowheads(view: DimensionView) -> bool:
    """Whether a slanting line meets each end of the view's diameter, as none does in a table."""
    for tip in (1j, -1j):
        edges = view.edges(Box.around([tip], COINCIDENT_RADII), "outline", "note")
        sides = [unit(end - start) for start, end in edges if min(abs(start - tip), abs(end - tip)) < COINCIDENT_RADII]
        if all(min(abs(side.real), abs(side.imag)) < _LEAST_ARROW_SLANT for side in sides):
            return False
    return True


def arrow_tips(scene: DrawingScene, line: Edge, longest_arrow: float, reach: float) -> list[complex]:
    """Return the tips of the arrowheads on a line, and up to `reach` past its ends, nearest to its middle first."""
    middle, along = (line[0] + line[1]) / 2, unit(line[1] - line[0])
    half = (abs(line[1] - line[0]) / 2 + reach) * along
    slack = COINCIDENT_RADII * longest_arrow
    places = set()
    for edge in scene.edges(Box.around([middle - half, middle + half], slack), "outline", "note"):
        tip, barb = sorted(((point - middle) / along for point in edge), key=lambda point: abs(point.imag))
        side = barb - tip
        is_barb = abs(side) < longest_arrow and _LEAST_ARROW_SLANT * abs(side) < abs(side.imag) < abs(side.real) / 2
        if is_barb and abs(tip.imag) < slack:
            places.add(round(tip.real / slack) * slack)
    return [middle + place * along for place in sorted(places, key=abs)]


def _lines_at_end(view: DimensionView, y: float) -> list[Interval]:
    stretch = (-_PAST_THE_FLANK_RADII, _PAST_THE_FLANK_RADII)
    return view.level_lines(y, *stretch, "outline") or view.level_lines(y, *stretch, "note")


def _is_free_end(view: DimensionView, end: complex) -> bool:
    """Whether no other outline meets this end of a level line."""
    round_the_end = Box.around([end], COINCIDENT_RADII)
    return sum(not is_free(round_the_end, [edge]) for edge in view.edges(round_the_end, "outline")) <= 1
