"""The records of what was seen round a dimension."""

from typing import NamedTuple

from bfit_cad.fits.callouts.dimension_text import NonSeatKind
from bfit_cad.geometry.plane import Edge
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase


class RuledOut(NamedTuple):
    """What a dimension is instead of a seat, and the clause that tells the user why."""

    kind: NonSeatKind
    reason: Phrase


class SideClue(NamedTuple):
    """The side that the picture shows, and the clause that tells the user why."""

    side: Side
    reason: Phrase
    firm: bool = True
    """A clue that is not firm helps to choose a seat, but accuses no callout of having the wrong letter."""


class LineWorkEvidence(NamedTuple):
    """What the lines round one dimension show. The defaults say that they show nothing."""

    round_because: Phrase | None = None
    """Why the feature looks round, whether or not its dimension has a diameter sign."""
    ruled_out: RuledOut | None = None
    clue: SideClue | None = None
    axis: Edge | None = None
    """Runs along the middle of the measured surface, from end to end."""
    has_keyway: bool = False
    is_bare_rectangle: bool = False
    """It is sketched as no more than that, and may stand for a shaft or for a bore."""
    has_two_parts: bool = False
    """Another part lies in its bore or round it, and the dimension may mean either."""
    span: Edge | None = None
    """The line across the diameter in a side view, where no linear dimension gives it."""
    origins: Edge | None = None
    """Where the extension lines of that line start, if it has any."""
    is_tied_to_a_view: bool = False
    """Of loose text: it has a leader, or its line crosses an axis. So the lines round it are not those of a table."""

    def with_weak_clue(self) -> "LineWorkEvidence":
        """Return the same evidence, with a side that is not firm."""
        if self.clue is None:
            return self
        return self._replace(clue=self.clue._replace(firm=False))
