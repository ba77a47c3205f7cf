"""The record of a diameter on a PDF drawing."""

from dataclasses import dataclass

from bfit_cad.adapters.pdf.callouts import PrintedCallout
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.fits.callouts.dimension_pairs import is_ring_class, side_of_class
from bfit_cad.fits.callouts.dimension_size import exact_size, shown_size_mm, size_behind_limits
from bfit_cad.fits.callouts.drawn_diameter import DrawnDiameter
from bfit_cad.fits.callouts.drawn_tolerance import tolerance_in_text
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase, say


@dataclass(frozen=True)
class PrintedDiameter(DrawnDiameter):
    """A callout as printed. Its side is told by the case of its class alone: the line work is not read for it.

    A PDF has no handles of its own, so the third callout from the top of page 2 is P2-3.
    """

    page: int
    is_sure: bool
    """Its sign or its class shows it to be a diameter."""
    in_note: bool
    """It stands in a sentence."""

    @property
    def side_reason(self) -> Phrase:
        """For the user: why it has that side."""
        return say("dxf_reading.side.by_class", iso_class="/".join(self.classes))

    @property
    def cannot_be_seat(self) -> bool:
        """Whether it may as well be a width or a length. It is then a seat only if the user names it."""
        return not self.is_sure

    @property
    def reason(self) -> Phrase:
        """Why it cannot be a seat, if it cannot."""
        return say("pdf.no_sign")

    @property
    def sides_by_class(self) -> set[Side]:
        """The sides of the machined parts, going by the case of their classes."""
        return {side_of_class(name) for name in self.classes if not is_ring_class(name)}

    @property
    def description(self) -> Phrase:
        """How messages name it, so that the user can find it."""
        return say("pdf.diameter", handle=self.handle, text=self.text, page=self.page)

    def __str__(self) -> str:
        return self.description


def printed_diameter(callout: PrintedCallout, handle: str, inch: bool, *, is_sure: bool) -> PrintedDiameter:
    """Return the diameter that a callout gives, if its numbers are in that unit."""
    reading = callout.reading
    if reading.as_limits and reading.deviations:
        size = size_behind_limits(reading.size, reading.size + reading.deviations[0], inch)
    else:
        size = exact_size(shown_size_mm(reading, inch))

    classes: tuple[str, ...] = ()
    members: tuple[StatedTolerance, ...] = ()
    if reading.iso_class or reading.deviations:
        tolerance = tolerance_in_text(reading)
        classes = tolerance.classes
        members = tolerance.of_machined_parts(size.size_mm, inch, text=callout.text, handle=handle, page=callout.page)

    return PrintedDiameter(
        handle=handle,
        page=callout.page,
        position=(callout.box.centre.real, callout.box.centre.imag),
        text=callout.text,
        size=size,
        count=reading.feature_count,
        is_sure=is_sure,
        in_note=not reading.stands_alone,
        classes=classes,
        members=members if len(classes) > 1 else (),
        stated=members[0] if members else None,
        side=side_of_class(members[0].class_) if len(members) == 1 and members[0].class_ else None,
    )
