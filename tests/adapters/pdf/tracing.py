"""Traces a PDF drawing into a DXF of loose lines and texts on one layer, so that its line work can be tried too."""

import cmath
import ctypes
import math

import pypdfium2
import pypdfium2.raw as pdfium

from bfit_cad.adapters.pdf.page_text.pages import read_pages
from bfit_cad.adapters.pdf.page_text.words import box_around
from bfit_cad.fits.callouts.dimension_symbols import STACK_CLOSE, STACK_OPEN, STACK_OVER
from tests.adapters.dxf.support import new

MM_A_POINT = 25.4 / 72
_AS_MTEXT = str.maketrans({STACK_OPEN: "{\\H0.6x;\\S", STACK_OVER: "^ ", STACK_CLOSE: ";}", "Ø": "%%c"})


def traced(data):
    """Return the first page as a document, at the size of the paper. Filled areas and white lines are left out."""
    document = new("R2018")
    space = document.modelspace()
    page = pypdfium2.PdfDocument(data)[0]
    pieces = [piece for path in page.get_objects(filter=[pdfium.FPDF_PAGEOBJ_PATH]) for piece in _pieces(path)]
    for points in dict.fromkeys(pieces):
        if len(points) == 2:
            space.add_line(*points)
        else:
            space.add_open_spline(points)
    for line in read_pages(data, "a.pdf")[0].lines:
        box = box_around(line.words)
        foot = complex(box.centre.real, box.bottom) * line.direction * MM_A_POINT
        height = line.words[min(1, len(line.words) - 1)].digit_height * MM_A_POINT
        text = space.add_mtext(line.text.translate(_AS_MTEXT), {"char_height": height})
        text.set_location((foot.real, foot.imag), math.degrees(cmath.phase(line.direction)), attachment_point=8)
    return document


def _pieces(path):
    """Yield the two points of each line and the four of each curve."""
    is_filled, is_stroked = ctypes.c_int(), ctypes.c_int()
    colour = [ctypes.c_uint() for _ in "rgba"]
    pdfium.FPDFPath_GetDrawMode(path, is_filled, is_stroked)
    pdfium.FPDFPageObj_GetStrokeColor(path, *colour)
    if not is_stroked.value or min(part.value for part in colour[:3]) > 240:
        return
    matrix, x, y = path.get_matrix(), ctypes.c_float(), ctypes.c_float()
    points, start = [], None
    for index in range(pdfium.FPDFPath_CountSegments(path)):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        point = tuple(MM_A_POINT * each for each in matrix.on_point(x.value, y.value))
        kind = pdfium.FPDFPathSegment_GetType(segment)
        if kind == pdfium.FPDF_SEGMENT_MOVETO:
            points, start = [], point
        points.append(point)
        if kind == pdfium.FPDF_SEGMENT_LINETO or len(points) == 4:
            yield tuple(points)
            points = [point]
        if pdfium.FPDFPathSegment_GetClose(segment) and point != start:
            yield point, start
