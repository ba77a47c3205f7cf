"""What goes into a section through the assembly, and what comes out. Lengths are millimetres."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from bfit_cad.geometry.axes import Axis
from bfit_cad.geometry.cutting_plane import CuttingPlane
from bfit_cad.geometry.plane import Box, Polyline
from bfit_cad.seats.model.geometry import Instance

Cutter = Callable[[Instance, CuttingPlane], tuple[Polyline, ...]]
"""Returns the closed loops in which a plane cuts a placed solid."""


class Envelope(NamedTuple):
    """The room that a bearing takes, and the parts that carry it. That of an empty seat has no thickness."""

    axis: Axis
    """Starts in its middle, and points to the right of its shaft's drawing."""
    d_mm: float
    D_mm: float
    B_mm: float
    shaft: int | None
    """The number of the instance that has its shaft seat."""
    housings: tuple[int, ...]
    """Those of the instances that have its housing seat; several if the bore is split."""
    is_modelled: bool

    @property
    def carriers(self) -> tuple[int, ...]:
        """The instances that have a seat for it."""
        if self.shaft is None:
            return self.housings
        return self.shaft, *self.housings


class CutPart(NamedTuple):
    """The cut face of one solid."""

    name: str
    loops: tuple[Polyline, ...]
    kind: Literal["hatched", "shaft", "ring", "rolling_element"]
    """Pins and screws count as shafts: none of them is hatched when it is cut lengthwise."""


class CutBearing(NamedTuple):
    """An envelope in the section, with the solids that fill it."""

    envelope: Envelope
    centre: complex
    parts: tuple[CutPart, ...]

    def half(self, sense: int) -> Box:
        """Return the rectangle of the envelope above the axis (1) or below it (-1)."""
        envelope = self.envelope
        bore = complex(-envelope.B_mm, sense * envelope.d_mm) / 2
        outside = complex(envelope.B_mm, sense * envelope.D_mm) / 2
        return Box.around([self.centre + bore, self.centre + outside])


@dataclass(frozen=True, eq=False)
class AssemblySection:
    """One section. x runs along the shaft."""

    windows: tuple[Box, ...]
    """The pieces that are shown, from left to right and all of one height. A long shaft is broken between them."""
    parts: tuple[CutPart, ...]
    bearings: tuple[CutBearing, ...]
    """In the order in which they were asked for."""
    uncut: tuple[str, ...] = ()
    """The names of the parts that are missing, because they could not be cut."""
