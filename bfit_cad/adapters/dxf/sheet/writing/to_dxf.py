"""Writing a sheet as DXF. The main views are at true size in model space, and the frame is scaled to suit."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.tags import Tag
from bfit_cad.adapters.dxf.file.text import escape_text
from bfit_cad.adapters.dxf.picture.scene import SHEET_STYLE
from bfit_cad.adapters.dxf.sheet.annotating.dimensions import TEXT_GAP_MM
from bfit_cad.adapters.dxf.sheet.items import (
    ARROW_MM,
    CHAIN_MM,
    LARGE_TEXT_MM,
    PEN_MM,
    HatchedFace,
    SheetDimension,
    SheetItem,
    SheetLine,
    SheetText,
    SolidFill,
)
from bfit_cad.adapters.dxf.sheet.views.edges import EXTENSION_OVERSHOOT_MM
from bfit_cad.adapters.dxf.sheet.writing.document import MODEL_SPACE, NewDocument
from bfit_cad.adapters.dxf.sheet.writing.measured_text import MeasuredText, fixed_text, measured_text
from bfit_cad.adapters.dxf.stored_job import JOB_BLOCK, piece_tags
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry.clipping import X, Y
from bfit_cad.geometry.plane import Point, Polyline, Size
from bfit_cad.text.units import MM_PER_INCH

_TEXT_STYLE = "unicode"  # LibreCAD takes the style's name for the name of one of its own fonts
_COORDINATE_PLACES = 6
_FIRST_VIEW_HEIGHT = 1.05  # of the sheet's, so that its edge shows when the file opens

# Values that the DXF format defines.
_INCHES, _MILLIMETRES = 1, 4
_LINE_WEIGHTS = (5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211)
_USER_TEXT_POSITION, _OWN_BLOCK = 128, 32  # flags of a dimension's type
_MIDDLE_CENTRE = 5  # an attachment point
_ANSI31_PITCH = 3.175  # of that pattern at scale 1

# Group codes of the entities that are written here.
_HEIGHT, _ALIGNMENT, _ATTACHMENT, _POINT_COUNT, _LINE_WEIGHT = 40, 72, 71, 90, 370
_DIMENSION_STYLE, _FIRST_ORIGIN, _SECOND_ORIGIN = 3, 13, 14
# And of the variables of a dimension style.
_DIMLFAC, _DIMDEC, _DIMZIN = 144, 271, 78
_DIMSD, _DIMSE = (281, 282), (75, 76)  # at the first end and at the second


def to_dxf(
    items: Iterable[SheetItem], size: Size, scale: float, notation: Notation, job_pieces: Sequence[str] = ()
) -> bytes:
    """Return the drawing, in millimetres or inches as the notation asks. `scale` is that of the main views."""
    writer = _SheetWriter(scale, notation)
    for item in items:
        writer.add(item, MODEL_SPACE)
    if job_pieces:
        job_block = writer.document.add_block(JOB_BLOCK)
        for piece in job_pieces:
            writer.document.add("POINT", job_block, "0", [(codes.SUBCLASS, "AcDbPoint"), *piece_tags(piece)])
    return writer.document.as_bytes(writer.page_settings(size) | writer.style_settings())


class _SheetWriter:
    """A new DXF document that takes items in millimetres on paper."""

    def __init__(self, scale: float, notation: Notation) -> None:
        self.document = NewDocument()
        self._scale = scale
        self._notation = notation
        self._units_per_paper_mm = 1 / scale
        if notation.inch:
            self._units_per_paper_mm /= MM_PER_INCH
        self._picture_numbers = count(1)

    def page_settings(self, size: Size) -> dict[str, object]:
        """Return what makes the sheet the limits, the first view and the page to plot."""
        width, height = self._at(size)
        return {
            "width": width,
            "height": height,
            "middle_x": width / 2,
            "middle_y": height / 2,
            "view_height": _FIRST_VIEW_HEIGHT * height,
            "paper_width_mm": size[0],
            "paper_height_mm": size[1],
            "scale": self._scale,
            "unit": _INCHES if self._notation.inch else _MILLIMETRES,
            "is_metric": int(not self._notation.inch),
        }

    def style_settings(self) -> dict[str, object]:
        """Return the sizes of the pens, of the centre line's pattern and of the dimension style."""
        overall_scale = max(1, 1 / self._scale)  # CAD programs multiply the dimension style's sizes by it
        return {
            "weights": {layer: self._weight(pen_mm) for layer, pen_mm in PEN_MM.items()},
            "chain": [self._length(stretch_mm) for stretch_mm in CHAIN_MM],
            "chain_length": self._length(sum(CHAIN_MM)),
            "dimscale": overall_scale,
            "dimtxt": self._length(LARGE_TEXT_MM / overall_scale),
            "dimasz": self._length(ARROW_MM / overall_scale),
            "dimexe": self._length(EXTENSION_OVERSHOOT_MM / overall_scale),
            "dimgap": self._length(TEXT_GAP_MM / overall_scale),
            "dimdec": 4 if self._notation.inch else 3,
            "dimdsep": ord(self._notation.decimal_sign),
        }

    def add(self, item: SheetItem, owner: str) -> None:
        """Add the item's entity to model space or to a block."""
        if isinstance(item, SheetLine):
            self._add_line(item, owner)
        elif isinstance(item, SheetText):
            self._add_text(item, owner)
        elif isinstance(item, SolidFill):
            self._add_fill(item, owner)
        elif isinstance(item, HatchedFace):
            self.document.add("HATCH", owner, "HATCH", self._hatch_tags(item))
        else:
            self._add_dimension(item, owner)

    def _weight(self, pen_mm: float) -> int:
        """Return a line weight. LibreCAD enlarges weights with the drawing, so an enlarged one gets finer lines."""
        hundredths_mm = 100 * pen_mm / max(1, self._scale)
        return _nearest_weight(hundredths_mm)

    def _length(self, paper_mm: float) -> float:
        return round(paper_mm * self._units_per_paper_mm, _COORDINATE_PLACES)

    def _at(self, point: Point) -> Point:
        return self._length(point[X]), self._length(point[Y])

    def _point(self, code: int, point: Point) -> tuple[Tag, Tag, Tag]:
        return (code, self._length(point[X])), (code + 10, self._length(point[Y])), (code + 20, 0)

    def _vertices(self, points: Polyline) -> Iterator[Tag]:
        for x, y in points:
            yield codes.POINT, self._length(x)
            yield codes.POINT + 10, self._length(y)

    def _add_line(self, line: SheetLine, owner: str) -> None:
        tags: list[Tag] = []
        if line.pen_mm:
            tags.append((_LINE_WEIGHT, self._weight(line.pen_mm)))
        if len(line.points) == 2:
            start, end = line.points
            tags.append((codes.SUBCLASS, "AcDbLine"))
            tags += self._point(codes.POINT, start) + self._point(codes.SECOND_POINT, end)
            self.document.add("LINE", owner, line.layer, tags)
        else:
            tags += [(codes.SUBCLASS, "AcDbPolyline"), (_POINT_COUNT, len(line.points)), (codes.FLAGS, 0)]
            tags += self._vertices(line.points)
            self.document.add("LWPOLYLINE", owner, line.layer, tags)

    def _add_fill(self, fill: SolidFill, owner: str) -> None:
        """A SOLID lists its corners in the order of a Z, not round its outline. A triangle repeats its last."""
        first, second, third = fill.points[:3]
        tags: list[Tag] = [(codes.SUBCLASS, "AcDbTrace")]
        for code, corner in enumerate((first, second, fill.points[-1], third), codes.POINT):
            tags += self._point(code, corner)
        self.document.add("SOLID", owner, fill.layer, tags)

    def _add_text(self, text: SheetText, owner: str) -> None:
        tags: list[Tag] = [
            (codes.SUBCLASS, "AcDbText"),
            *self._point(codes.POINT, text.at),
            (_HEIGHT, self._length(text.height)),
            (codes.TEXT, escape_text(text.text)),
            (codes.ANGLE, text.angle_deg),
            (codes.TEXT_STYLE, _TEXT_STYLE),
        ]
        if text.anchor:
            tags.append((_ALIGNMENT, round(2 * text.anchor)))  # 1 is centred, 2 is flush right
            tags += self._point(codes.SECOND_POINT, text.at)
        tags.append((codes.SUBCLASS, "AcDbText"))  # the format opens a second part, which may be empty
        self.document.add("TEXT", owner, text.layer, tags)

    def _hatch_tags(self, face: HatchedFace) -> Iterator[Tag]:
        yield codes.SUBCLASS, "AcDbHatch"
        yield from self._point(codes.POINT, (0, 0))
        yield from ((210, 0), (220, 0), (codes.NORMAL_Z, 1))
        yield from ((codes.NAME, "ANSI31"), (70, 0), (71, 0))  # neither solid nor tied to other entities
        yield 91, len(face.loops)
        for loop in face.loops:
            corners = loop[:-1]  # DXF closes the loop itself
            yield from ((92, 3), (72, 0), (73, 1), (93, len(corners)))  # a closed polyline without arcs
            yield from self._vertices(corners)
            yield 97, 0
        pitch = self._length(face.pitch_mm)
        yield from ((75, 0), (76, 1), (52, 0), (41, pitch / _ANSI31_PITCH), (77, 0))  # even-odd; the pattern's scale
        # One family of lines: its angle, a point on it, the step to the next line, and no dashes.
        step = pitch / math.sqrt(2)
        yield from ((78, 1), (53, 45), (43, 0), (44, 0), (45, -step), (46, step), (79, 0))
        yield 98, 0  # no seed points

    def _add_dimension(self, dimension: SheetDimension, owner: str) -> None:
        """Add a live dimension with the picture that the layout has found room for."""
        text = fixed_text(dimension.text)
        start, end = dimension.origins
        along = Y if dimension.vertical else X
        factor = self._scale / dimension.scale  # a detail is drawn enlarged
        # LibreCAD ignores a dimension's own factor, and would print the enlarged size. So a detail's text is fixed.
        measured = None
        if factor == 1:
            measured = measured_text(dimension.text, abs(self._at(end)[along] - self._at(start)[along]))
        tags: list[Tag] = [
            (codes.SUBCLASS, "AcDbDimension"),
            (280, 0),  # the entity's version
            (codes.NAME, self._add_picture(dimension, text)),
            (_DIMENSION_STYLE, SHEET_STYLE),
            *self._point(codes.POINT, dimension.on_line),
            *self._point(codes.SECOND_POINT, dimension.text_middle),
            (codes.FLAGS, _USER_TEXT_POSITION | _OWN_BLOCK),
            (_ATTACHMENT, _MIDDLE_CENTRE),
            (codes.TEXT, measured.text if measured else text),
            (codes.SUBCLASS, "AcDbAlignedDimension"),
            *self._point(_FIRST_ORIGIN, start),
            *self._point(_SECOND_ORIGIN, end),
            (codes.ANGLE, dimension.angle_deg),
            (codes.SUBCLASS, "AcDbRotatedDimension"),
            *_style_overrides(dimension, measured, factor),
        ]
        self.document.add("DIMENSION", owner, "DIMENSIONS", tags)

    def _add_picture(self, dimension: SheetDimension, text: str) -> str:
        """Add the block that viewers show for a dimension, and return its name."""
        name = f"*D{next(self._picture_numbers)}"
        block = self.document.add_block(name)
        for part in dimension.picture:
            self.add(part, block)
        tags: list[Tag] = [
            (codes.SUBCLASS, "AcDbMText"),
            *self._point(codes.POINT, dimension.text_middle),
            (_HEIGHT, self._length(LARGE_TEXT_MM)),
            (_ATTACHMENT, _MIDDLE_CENTRE),
            (codes.TEXT, text),
            (codes.TEXT_STYLE, _TEXT_STYLE),
            (codes.ANGLE, dimension.angle_deg),
        ]
        self.document.add("MTEXT", block, "DIMENSIONS", tags)
        return name


@lru_cache(maxsize=64)  # a frame has hundreds of lines in two or three pens
def _nearest_weight(hundredths_mm: float) -> int:
    return min(_LINE_WEIGHTS, key=lambda weight: abs(weight - hundredths_mm))


def _style_overrides(dimension: SheetDimension, measured: MeasuredText | None, factor: float) -> list[Tag]:
    """Return the extended data in which a dimension departs from the sheet's style."""
    overrides: list[Tag] = []
    if factor != 1:
        overrides += [(codes.XDATA_INTEGER, _DIMLFAC), (codes.XDATA_REAL, factor)]
    whole_numbers: dict[int, int] = {}
    if measured:
        whole_numbers |= {_DIMDEC: measured.places, _DIMZIN: 0}  # as many decimals as the picture has
    for end in dimension.open_ends:
        whole_numbers |= {_DIMSD[end]: 1, _DIMSE[end]: 1}  # suppress that half of the line, and its extension line
    for variable, value in whole_numbers.items():
        overrides += [(codes.XDATA_INTEGER, variable), (codes.XDATA_INTEGER, value)]
    if not overrides:
        return []
    opening: list[Tag] = [(codes.XDATA_APPLICATION, "ACAD"), (codes.XDATA_STRING, "DSTYLE"), (codes.XDATA_BRACE, "{")]
    return [*opening, *overrides, (codes.XDATA_BRACE, "}")]
