"""What is known of a drawing's dimensions: which are seats, and between which the user has to decide."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.choices import side_words
from bfit_cad.records import Side
from bfit_cad.text.phrases import joined
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget
from bfit_cad.workflows.evaluation.drawing.formats import AnyDiameter, AnyDrawing, is_read_whole

DIMENSION_AMBIGUOUS = Code("dimension-ambiguous")
DIMENSION_DOUBTFUL = Code("dimension-doubtful")


class OutrightClass(NamedTuple):
    """A dimension that belongs to no bearing, and the callout that the job gives it."""

    target: CalloutTarget
    callout: Callout


@dataclass(frozen=True)
class DrawingMatch:
    """One drawing of a design. Which dimension is whose stands in the targets of the bearing positions."""

    name: str
    drawing: AnyDrawing
    one_of_several: bool
    """The job has other drawings too, so a pin must say which one it means."""
    seat_handles: frozenset[str] = frozenset()
    """The dimensions that are known to be seats, even if it is not known whose."""
    beside_handles: frozenset[str] = frozenset()
    """The dimensions that the section shows beside a bearing. Unless they are seats, they are of a spacer or cover."""
    outright: tuple[OutrightClass, ...] = ()
    undecided: tuple[AnyDiameter, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def dxf(self) -> Drawing:
        """The drawing, for the steps that no PDF reaches: reading sections, and annotating."""
        assert isinstance(self.drawing, Drawing)
        return self.drawing

    @property
    def is_unread(self) -> bool:
        """Whether it is a PDF on which no diameter could be read. Naming its bearings would then change nothing."""
        return not (is_read_whole(self.drawing) or self.drawing.diameters)

    def not_yet_seats(self, dimensions: Sequence[AnyDiameter]) -> list[AnyDiameter]:
        """Return those of the dimensions that are not known to be seats."""
        return [dimension for dimension in dimensions if dimension.handle not in self.seat_handles]

    def with_finding(self, finding: Finding) -> Self:
        """Return the match with one more finding."""
        return replace(self, findings=(*self.findings, finding))

    def with_seats(self, side: Side, dimensions: Sequence[AnyDiameter]) -> Self:
        """Return the match with those dimensions as seats, and a warning where the drawing suggests otherwise."""
        handles, findings = set(self.seat_handles), list(self.findings)
        for dimension in dimensions:
            objection = _objection(dimension, side)
            if objection and dimension.handle not in handles:
                message = DIMENSION_DOUBTFUL.message(
                    dimension=dimension.description, side=side_words(side), reason=objection
                )
                # No tolerance is given, so that a waiver of this doubt outlives a change of the callout.
                target = CalloutTarget(self.name, side, None, dimension=dimension)
                findings.append(target.finding(DIMENSION_DOUBTFUL, "warn", message, DIMENSION_DOUBTFUL.remedy()))
            handles.add(dimension.handle)
        return replace(self, seat_handles=frozenset(handles), findings=tuple(findings))

    def with_open_choice(
        self,
        side: Side,
        subject: str,
        candidates: Sequence[AnyDiameter],
        reason: str,
        named: Sequence[AnyDiameter] = (),
    ) -> Self:
        """Return the match with a warning that only the user can decide between the candidates.

        `subject` is the bearing whose seat is sought. `named` are the candidates that `reason` already lists.
        """
        unnamed = [dimension.description for dimension in candidates if dimension not in named]
        if unnamed:
            message = DIMENSION_AMBIGUOUS.message("with_candidates", reason=reason, candidates=joined(unnamed, "; "))
        else:
            message = DIMENSION_AMBIGUOUS.message("reason_alone", reason=reason)
        handle = candidates[0].handle
        remedy = DIMENSION_AMBIGUOUS.remedy(handle=handle, pin=self._pin_text(side, handle))
        warning = DIMENSION_AMBIGUOUS.finding("warn", message, remedy, side=side, subject=subject)

        newly_undecided = [dimension for dimension in candidates if dimension not in self.undecided]
        return replace(self, undecided=(*self.undecided, *newly_undecided)).with_finding(warning)

    def _pin_text(self, side: Side, handle: str) -> str:
        """Return the line of a job file that pins a seat to that dimension."""
        if self.one_of_several:
            return f'{side}_seat = {{ dimension = "{handle}", drawing = "{self.name}" }}'
        return f'{side}_seat = {{ dimension = "{handle}" }}'


def _objection(dimension: AnyDiameter, side: Side) -> str:
    """Return what on the drawing speaks against the dimension being a seat on that side, if anything does."""
    if dimension.cannot_be_seat:
        return dimension.reason
    if dimension.side not in (None, side):
        return dimension.side_reason
    return ""
