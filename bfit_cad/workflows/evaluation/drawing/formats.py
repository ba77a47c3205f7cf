"""The two kinds of drawing that bearings are matched to: DXF, which is also what DWG becomes, and PDF."""

from bfit_cad.adapters.dxf.reading.choose import choose_dimensions
from bfit_cad.adapters.dxf.reading.diameter import Diameter
from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.adapters.pdf.choose import choose_callouts
from bfit_cad.adapters.pdf.diameter import PrintedDiameter
from bfit_cad.adapters.pdf.drawing import PrintedDrawing
from bfit_cad.fits.callouts.drawn_diameter import SeatChoice
from bfit_cad.records import Side

AnyDrawing = Drawing | PrintedDrawing
AnyDiameter = Diameter | PrintedDiameter


def choose_seats(
    drawing: AnyDrawing, size_mm: float, side: Side, count: int | None
) -> SeatChoice[Diameter] | SeatChoice[PrintedDiameter]:
    """Find the `count` seats of that size and side; None means that their number is not known."""
    if isinstance(drawing, PrintedDrawing):
        return choose_callouts(drawing, size_mm, side, count)
    return choose_dimensions(drawing, size_mm, side, count)


def is_read_whole(drawing: AnyDrawing) -> bool:
    """Whether a seat that was not found is really not there. It may be on a page of a PDF that could not be read."""
    return not isinstance(drawing, PrintedDrawing) or drawing.is_read_whole
