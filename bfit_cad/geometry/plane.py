"""Points, boxes and transforms in the plane.

Code that turns and mirrors things holds a point or a vector as the complex number x + iy, because multiplying by a
direction is then a rotation. Code that only draws along the axes holds a `Point`, the pair (x, y).
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

Point = tuple[float, float]
Segment = tuple[Point, Point]
Polyline = tuple[Point, ...]
Size = tuple[float, float]
"""Width and height."""
Interval = tuple[float, float]
"""A stretch of one axis, lower end first."""
Edge = tuple[complex, complex]
"""A straight line between two complex points."""

_NO_LENGTH = 1e-12  # in any unit: a vector this short is rounding noise and has no direction
_CHORDS_PER_RADIAN = 5  # keeps a chord within 0.5 % of the radius from its arc


class Transform(NamedTuple):
    """The affine map p → a·p + b·conj(p) + shift.

    With b = 0 it turns by the angle of `a` and scales by its length. With a = 0 it also mirrors.
    """

    a: complex = 1
    b: complex = 0
    shift: complex = 0

    def __call__(self, point: complex) -> complex:
        return self.a * point + self.b * point.conjugate() + self.shift

    def each(self, points: Iterable[complex]) -> list[complex]:
        """Map many points."""
        # Every point of a drawing passes through here, so the formula is repeated to save a call for each.
        a, b, shift = self
        return [a * point + b * point.conjugate() + shift for point in points]

    def vector(self, vector: complex) -> complex:
        """Map a direction or a displacement, which the shift does not affect."""
        return self.a * vector + self.b * vector.conjugate()

    def after(self, first: "Transform") -> "Transform":
        """Return the map that applies `first` and then this one."""
        a = self.a * first.a + self.b * first.b.conjugate()
        b = self.a * first.b + self.b * first.a.conjugate()
        return Transform(a, b, self(first.shift))

    def back(self, vector: complex) -> complex:
        """Return the displacement that maps to this one, or 0 if the map flattens the plane."""
        determinant = abs(self.a) ** 2 - abs(self.b) ** 2
        if not determinant:
            return 0
        return (self.a.conjugate() * vector - self.b * vector.conjugate()) / determinant


IDENTITY = Transform()
MIRROR = Transform(0, -1)
"""Reverses x."""


class Box(NamedTuple):
    """A rectangle parallel to the axes. `bottom` is the lesser y, also where y runs down the page."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Sequence[complex], margin: float = 0.0) -> "Box":
        """Return the smallest box that holds the complex points with that margin."""
        xs = [point.real for point in points]
        ys = [point.imag for point in points]
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @classmethod
    def around_pairs(cls, points: Iterable[Point]) -> "Box":
        """Return the smallest box that holds the (x, y) points."""
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        """The length along x."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """The length along y."""
        return self.top - self.bottom

    @property
    def low(self) -> complex:
        """The lower left corner."""
        return complex(self.left, self.bottom)

    @property
    def size(self) -> complex:
        """Width + i·height."""
        return complex(self.right - self.left, self.top - self.bottom)

    @property
    def centre(self) -> complex:
        """The middle."""
        return self.low + self.size / 2

    @property
    def corners(self) -> list[complex]:
        """The corners, anticlockwise from the lower left."""
        return [self.low, complex(self.right, self.bottom), complex(self.right, self.top), complex(self.left, self.top)]

    @property
    def outline(self) -> Polyline:
        """The closed line round the box, anticlockwise from the lower left."""
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)

    def grown(self, margin: float) -> "Box":
        """Return the box with that margin added all round."""
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def shifted(self, by: complex) -> "Box":
        """Return the box moved."""
        return Box(self.left + by.real, self.bottom + by.imag, self.right + by.real, self.top + by.imag)

    def holds(self, point: complex) -> bool:
        """Whether the point is inside or on the edge."""
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top

    def encloses(self, other: "Box") -> bool:
        """Whether all of the other box is inside or on the edge."""
        along_x = self.left <= other.left and other.right <= self.right
        return along_x and self.bottom <= other.bottom and other.top <= self.top

    def overlaps(self, other: "Box", clearance: float = 0.0) -> bool:
        """Whether the boxes are less than `clearance` apart both ways. Without one, boxes that only touch do not.

        >>> Box(0, 0, 1, 1).overlaps(Box(1, 0, 2, 1)), Box(0, 0, 1, 1).overlaps(Box(1, 0, 2, 1), clearance=0.5)
        (False, True)
        """
        along_x = self.left - other.right < clearance and other.left - self.right < clearance
        return along_x and self.bottom - other.top < clearance and other.bottom - self.top < clearance


def as_pairs(points: Iterable[complex]) -> list[Point]:
    """Return complex points as (x, y)."""
    return [(point.real, point.imag) for point in points]


def upright(edges: Iterable[Edge]) -> Iterator[Edge]:
    """Exchange x and y, so that what works along x works along y."""
    for start, end in edges:
        yield complex(start.imag, start.real), complex(end.imag, end.real)


def unit(vector: complex) -> complex:
    """Return the direction of a vector, or +x if it has no length."""
    length = abs(vector)
    if length > _NO_LENGTH:
        return vector / length
    return 1


def heading(degrees: float) -> complex:
    """Return the direction at that angle, anticlockwise from +x."""
    return cmath.rect(1, math.radians(degrees))


def arc(start: float, sweep: float) -> list[complex]:
    """Return points on the unit circle, from the angle `start` over `sweep` radians."""
    steps = max(2, math.ceil(abs(sweep) * _CHORDS_PER_RADIAN))
    return [cmath.rect(1, start + sweep * step / steps) for step in range(steps + 1)]


def encloses(loops: Iterable[Sequence[complex]], point: complex) -> bool:
    """Whether the point is inside an odd number of the loops, which is how a hatch is filled."""
    # A ray from the point to the right leaves each loop round it once more often than it enters.
    # Every probe for hatching comes here, so the crossings are counted in place.
    x, y = point.real, point.imag
    is_inside = False
    for loop in filter(None, loops):
        start = loop[-1]
        was_above = start.imag > y
        for end in loop:
            if (end.imag > y) != was_above:
                was_above = not was_above
                if start.real + (end.real - start.real) * (y - start.imag) / (end.imag - start.imag) > x:
                    is_inside = not is_inside
            start = end
    return is_inside


def crossings(edges: Iterable[Edge], y: float) -> Iterator[float]:
    """Yield x wherever an edge crosses that height."""
    for start, end in edges:
        if (start.imag > y) != (end.imag > y):
            yield start.real + (end.real - start.real) * (y - start.imag) / (end.imag - start.imag)
