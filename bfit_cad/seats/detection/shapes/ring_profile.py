"""The outline of a ring in a section through its axis, as far as the edges of its faces show it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bfit_cad.geometry.axes import Axis, Span
from bfit_cad.geometry.tolerances import TOUCHING_MM
from bfit_cad.seats.model.geometry import Face


class Wall(NamedTuple):
    """A turned face in the section, as the straight line between its two edges."""

    face: Face
    heights: Span
    low_end_radius_mm: float
    high_end_radius_mm: float

    @property
    def slope(self) -> float:
        """How much the radius grows for each millimetre of height."""
        return (self.high_end_radius_mm - self.low_end_radius_mm) / self.heights.length

    def radius_at(self, height_mm: float) -> float:
        return self.low_end_radius_mm + self.slope * (height_mm - self.heights.low)


@dataclass(frozen=True, eq=False)
class RingProfile:
    """The faces that are turned about a ring's axis, in the ring's own coordinates."""

    faces: Sequence[Face]
    axis: Axis

    @cached_property
    def walls(self) -> list[Wall]:
        """The faces that have some length along the axis: bores, lands, raceways and chamfers."""
        walls = []
        for face in self.faces:
            if face.surface.kind == "plane" or len(face.outline) == 0:
                continue
            _, radii, heights = self.axis.polar(face.outline.reshape(-1, 3))
            low, high = heights.argmin(), heights.argmax()
            span = Span(float(heights[low]), float(heights[high]))
            if span.length > TOUCHING_MM:
                walls.append(Wall(face, span, float(radii[low]), float(radii[high])))
        return walls

    def radii_at(self, height_mm: float) -> list[float]:
        """Return the radii at which a cut across the axis meets the ring's surface, smallest first."""
        radii_mm: list[float] = []
        for radius_mm in sorted(wall.radius_at(height_mm) for wall in self.walls if wall.heights.holds(height_mm)):
            if not radii_mm or radius_mm > radii_mm[-1] + TOUCHING_MM:  # a surface may be split into several faces
                radii_mm.append(radius_mm)
        return radii_mm
