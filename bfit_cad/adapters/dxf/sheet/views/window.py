"""The part of a view that goes on paper: cropped for a detail, shortened by breaks, and scaled."""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from bfit_cad.geometry.clipping import X, Y, clipped_line, level_crossings
from bfit_cad.geometry.free_space import free_intervals
from bfit_cad.geometry.plane import Box, Interval, Point, Polyline, Size
from bfit_cad.seats.view import PartView

_BREAK_GAP_MM = 3.0  # on paper, between the two sides of a break
_PAPER_PLACES = 4  # decimals of a millimetre: rounding makes ends that meet in the model equal on paper
_ROUND_WHOLE_VIEW_MM = 0.001  # so that the window's edge does not cut the outermost lines

# These two are in heights of the part at that place.
_LEAST_LEFT_OUT = 2.0  # less is not worth a break
KEPT_HEIGHTS = (12.0, 6.0, 3.0, 1.5)
"""What may be kept at each end of a broken stretch, the most first."""


class ViewWindow(NamedTuple):
    """Stretches of x and a range of y in the view's coordinates, set side by side at a scale."""

    stretches: tuple[Interval, ...]
    bottom: float
    top: float
    scale: float

    def paper_x(self, x: float) -> float:
        """Return where an x of the view is on paper."""
        left_out = 0.0
        breaks = 0
        for (_, break_from), (break_to, _) in pairwise(self.stretches):
            if x > (break_to + break_from) / 2:
                left_out += break_to - break_from
                breaks += 1
        return round((x - left_out) * self.scale + breaks * _BREAK_GAP_MM, _PAPER_PLACES)

    def paper_y(self, y: float) -> float:
        """Return where a y of the view is on paper."""
        return round(y * self.scale, _PAPER_PLACES)

    def on_paper(self, line: Sequence[Point]) -> Polyline:
        """Return where points of the view are on paper."""
        if len(self.stretches) == 1:  # as nearly always; an end view has thousands of points
            scale = self.scale
            return tuple([(round(x * scale, _PAPER_PLACES), round(y * scale, _PAPER_PLACES)) for x, y in line])
        return tuple((self.paper_x(x), self.paper_y(y)) for x, y in line)

    def true_x(self, paper_x: float) -> float:
        """Return the x in the view of a place on paper."""
        stretch_start = self.stretches[0][0]
        for start, _ in self.stretches:
            if self.paper_x(start) <= paper_x:
                stretch_start = start
        return stretch_start + (paper_x - self.paper_x(stretch_start)) / self.scale

    @property
    def boxes(self) -> list[Box]:
        """The stretches, in the view's coordinates."""
        return [Box(start, self.bottom, end, self.top) for start, end in self.stretches]

    @property
    def bounds(self) -> Box:
        """The box round all stretches, in the view's coordinates."""
        return Box(self.stretches[0][0], self.bottom, self.stretches[-1][1], self.top)

    @property
    def size(self) -> Size:
        """Width and height on paper."""
        left, bottom, right, top = self.bounds
        return self.paper_x(right) - self.paper_x(left), self.paper_y(top) - self.paper_y(bottom)


def outlines_within(view: PartView, box: Box) -> list[Polyline]:
    """Return the pieces of the view's outlines that are within the box."""
    pieces = []
    for line in view.outlines:
        pieces += clipped_line(line, box)
    return pieces


def window_on(view: PartView, crop: Box | None = None) -> ViewWindow:
    """Return the window at full size on the whole view, or on what lies within `crop`."""
    if crop:
        box = Box.around_pairs(chain.from_iterable(outlines_within(view, crop)))
    else:
        box = Box.around_pairs(chain.from_iterable(view.outlines)).grown(_ROUND_WHOLE_VIEW_MM)
    return ViewWindow(((box.left, box.right),), box.bottom, box.top, scale=1.0)


def shortened(view: PartView, window: ViewWindow, kept_heights: float = KEPT_HEIGHTS[-1]) -> ViewWindow:
    """Return the window with the middle broken out of every long stretch that has only horizontal lines."""
    box = window.bounds
    outlines = outlines_within(view, box)
    stretches = []
    stretch_start = box.left
    for plain_from, plain_to in free_intervals(_features(view, outlines, box), box.left, box.right):
        height = _height_at(outlines, (plain_from + plain_to) / 2)
        if height > 0 and plain_to - plain_from > (2 * kept_heights + _LEAST_LEFT_OUT) * height:
            stretches.append((stretch_start, plain_from + kept_heights * height))
            stretch_start = plain_to - kept_heights * height
    stretches.append((stretch_start, box.right))
    return window._replace(stretches=tuple(stretches))


def _features(view: PartView, outlines: Sequence[Polyline], box: Box) -> list[Interval]:
    """Return, sorted, the stretches of x that must not be broken out: where a line bends or ends, or a seat ends."""
    features = []
    for line in outlines:
        if any(y != line[0][Y] for _, y in line):
            features.append((min(line)[X], max(line)[X]))
        for x, _ in (line[0], line[-1]):
            features.append((x, x))
    for seat in view.seats:
        for x in (seat.x_from, seat.x_to):
            if box.left < x < box.right:
                features.append((x, x))
    return sorted(features)


def _height_at(outlines: Sequence[Polyline], x: float) -> float:
    levels: list[float] = []
    for line in outlines:
        levels += level_crossings(line, X, x)
    return max(levels, default=0) - min(levels, default=0)
