"""The record of a dimension or callout that is, or may be, a diameter."""

from dataclasses import dataclass, field, replace
from enum import Enum

from bfit_cad.adapters.dxf.reading.line_work.evidence import LineWorkEvidence
from bfit_cad.adapters.dxf.reading.size_annotations import SizeAnnotation
from bfit_cad.fits.callouts.dimension_text import NonSeatKind
from bfit_cad.fits.callouts.drawn_diameter import DrawnDiameter
from bfit_cad.geometry.plane import Edge
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase, say


class DiameterCertainty(Enum):
    """How sure it is that a dimension is a diameter, and not a length."""

    SURE = "sure"
    """By its sign, or by the type of the dimension."""
    LIKELY = "likely"
    """By the line work alone."""
    POSSIBLE = "possible"
    """Nothing speaks for it."""


@dataclass(frozen=True)
class Diameter(DrawnDiameter):
    """A dimension or text callout, and how far it can be trusted to be the diameter of a seat.

    Its side is told by the geometry, or else by the class letter or the words.
    """

    layout: str
    certainty: DiameterCertainty
    reason: str
    """For the user: why it is ruled out, or else why it has that certainty."""
    ruled_out: NonSeatKind | None
    side_reason: str
    """For the user: why it has that side."""
    inch: bool
    annotation: SizeAnnotation = field(repr=False, compare=False)
    line_work: LineWorkEvidence = field(repr=False, compare=False)

    @property
    def is_sure(self) -> bool:
        """Whether its sign or its type shows it to be a diameter."""
        return self.certainty is DiameterCertainty.SURE

    @property
    def cannot_be_seat(self) -> bool:
        """Whether it is ruled out for good. What looks like a hole pattern may yet be the seats of as many bearings."""
        return self.ruled_out not in (None, NonSeatKind.HOLE_PATTERN)

    @property
    def line_across(self) -> Edge | None:
        """Its dimension line, or the line that its leader points at, if it has one of some length."""
        dimension = self.annotation.dimension
        line = dimension.line if dimension and dimension.is_linear else self.line_work.span
        return line if line and line[0] != line[1] else None

    @property
    def is_ours(self) -> bool:
        """Whether an earlier run wrote its tolerance, and nobody has changed that since."""
        return self.stated is not None and self.stated.ours

    @property
    def description(self) -> Phrase:
        """How messages name it, so that the user can find it: by handle, text and place."""
        x, y = self.position
        return say(
            "dxf_reading.dimension", handle=self.handle, text=self.text, x=f"{x:.5g}", y=f"{y:.5g}", layout=self.layout
        )

    def known_as(self, side: Side, reason: str) -> "Diameter":
        """Return the record of a dimension that is known to be a seat on that side. Its class must suit that."""
        stated = self.as_seat(side).stated
        if stated:
            stated = stated.model_copy(update={"side": side})
        members = tuple(member.model_copy(update={"side": side}) for member in self.members)
        return replace(self, side=side, side_reason=reason, stated=stated, members=members, ruled_out=None)

    def __str__(self) -> str:
        return self.description
