"""The drawing as seen from one dimension, and the pair of lines that it spans."""

from itertools import pairwise, product
from typing import NamedTuple

from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.adapters.dxf.picture.strokes import DrawnStroke, LineRole
from bfit_cad.geometry.plane import Box, Edge, Interval, crossings, upright

REACH_RADII = 12
"""How far from a dimension the rest of its part is looked for."""
COINCIDENT_RADII = 0.012
"""Two lines closer than this are one. It allows for a seat that is drawn a little off its size."""
EXACT_RADII = 1e-3
"""What a line may be off by if it was constructed, and not drawn by eye."""
NO_RADIUS = 1e-9
"""A dimension no larger than this, in drawing units, gives no scale to look round by."""

_SHORTEST_LINE_RADII = 4 * COINCIDENT_RADII  # a shorter line has no direction to speak of
_MOST_LINES_A_FLANK = 40  # every upper line is paired with every lower one, so their number is limited
_ON_THE_BORDER = 1.0001  # a point that leaves the sheet when it moves this much further from the middle


class Flanks(NamedTuple):
    """The two lines that are a cylinder's edges in a side view, by the stretch of its axis that both cover."""

    left: float
    right: float
    dashed: bool

    @property
    def middle(self) -> float:
        """Halfway along the cylinder."""
        return (self.left + self.right) / 2


class DimensionView:
    """The scene turned and scaled so that a dimension stands upright, from y = -1 to y = 1.

    If the dimension is a diameter, the part's axis is then the x axis, and the unit is the radius.
    """

    def __init__(self, scene: DrawingScene, centre: complex, radius: complex, smallest_block: float = 0.0) -> None:
        """`radius` points from the middle of the dimension to its end.

        A block that is placed often and is smaller than the diameter, such as a screw, is no part of the outline, and
        nor is one that is smaller than `smallest_block`.
        """
        self.scene = scene
        self._centre = centre
        self._x_unit = radius / 1j
        self._smallest_block = max(2 * abs(radius), smallest_block)

    def to_scene(self, point: complex) -> complex:
        """Return a point of the view in the coordinates of the scene."""
        return self._centre + point * self._x_unit

    def to_view(self, point: complex) -> complex:
        """Return a point of the scene in the coordinates of the view."""
        return (point - self._centre) / self._x_unit

    def strokes(self, box: Box, with_small_blocks: bool = False) -> list[DrawnStroke]:
        """Return the strokes near a box of the view. They keep the scene's coordinates."""
        smallest_block = 0.0 if with_small_blocks else self._smallest_block
        return self.scene.strokes.near(Box.around([self.to_scene(corner) for corner in box.corners]), smallest_block)

    def edges(self, box: Box, *roles: LineRole, straight: bool = False) -> list[Edge]:
        """Return the edges of the strokes near the box that have one of those roles; if `straight`, not of curves."""
        edges: list[Edge] = []
        for stroke in self.strokes(box):
            if stroke.role in roles and not (straight and stroke.curved):
                edges += pairwise(map(self.to_view, stroke.points))
        return edges

    def level_lines(self, y: float, left: float, right: float, role: LineRole) -> list[Interval]:
        """Return the stretches of x of the straight lines that lie at that height and reach between those two x."""
        band = Box(left, y - COINCIDENT_RADII, right, y + COINCIDENT_RADII)
        stretches = []
        for start, end in self.edges(band, role, straight=True):
            if max(abs(start.imag - y), abs(end.imag - y)) >= COINCIDENT_RADII:
                continue
            low, high = sorted((start.real, end.real))
            if high - low > _SHORTEST_LINE_RADII and low <= right and high >= left:
                stretches.append((low, high))
        return stretches

    def outline_heights(self, x: float) -> list[float]:
        """Return where the part's outlines cross the upright line at x. The sheet's border is no outline."""
        edges = self.edges(Box(x, -REACH_RADII, x, REACH_RADII), "outline")
        heights = crossings(upright(edges), x)
        return [y for y in heights if abs(y) < REACH_RADII and self.is_on_sheet(complex(x, y))]

    def is_on_sheet(self, point: complex) -> bool:
        """Whether the point is within the sheet's border, and not on it."""
        frame = self.scene.frame
        if frame is None:
            return True
        from_middle = self.to_scene(point) - frame.centre
        return frame.holds(frame.centre + from_middle * _ON_THE_BORDER)

    def hatch_at(self, point: complex) -> int | None:
        """Return a number that identifies the hatch which covers the point, or None where there is none."""
        return self.scene.hatch_at(self.to_scene(point), smallest_block=self._smallest_block)

    def nearest_flanks(self, first_x: float, second_x: float, reach: float) -> Flanks | None:
        """Return the pair of lines at the dimension's two ends that is nearest to `first_x`; of several, the longest.

        The two x are where the extension lines start. Lines count up to `reach` beyond them.
        """
        left, right = min(first_x, second_x) - reach, max(first_x, second_x) + reach
        pairs = [*self._flanks(left, right, "outline"), *self._flanks(left, right, "dashed")]

        def nearness(flanks: Flanks) -> tuple[float, float]:
            distance = max(flanks.left - first_x, first_x - flanks.right, 0)
            return round(distance, 2), -(flanks.right - flanks.left)

        return min(pairs, key=nearness, default=None)

    def _flanks(self, left: float, right: float, role: LineRole) -> list[Flanks]:
        upper_lines = self.level_lines(1, left, right, role)[:_MOST_LINES_A_FLANK]
        if not upper_lines:
            return []
        lower_lines = self.level_lines(-1, left, right, role)[:_MOST_LINES_A_FLANK]
        pairs = []
        for (upper_left, upper_right), (lower_left, lower_right) in product(upper_lines, lower_lines):
            shared = Flanks(max(upper_left, lower_left), min(upper_right, lower_right), dashed=role == "dashed")
            if shared.right - shared.left > _SHORTEST_LINE_RADII:
                pairs.append(shared)
        return pairs
