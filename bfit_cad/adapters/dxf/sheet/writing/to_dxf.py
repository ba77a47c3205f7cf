"""Writing a sheet as DXF. The main views are at true size in model space, and the frame is scaled to suit."""

import math
from collections.abc import Iterable
from typing import Any

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.entities.dimstyleoverride import DimStyleOverride
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import BYLAYER, VALID_DXF_LINEWEIGHTS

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
from bfit_cad.adapters.dxf.sheet.writing.document import save_bytes
from bfit_cad.adapters.dxf.sheet.writing.measured_text import fixed_text, measured_text
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry.clipping import X, Y
from bfit_cad.geometry.plane import Point, Size
from bfit_cad.text.units import MM_PER_INCH

_TEXT_STYLE, _FONT = "unicode", "arial.ttf"  # LibreCAD takes the style's name for the name of one of its own fonts
_COORDINATE_PLACES = 6
_FIRST_VIEW_HEIGHT = 1.05  # of the sheet's, so that its edge shows when the file opens

# Values that the DXF format defines.
_BLACK_OR_WHITE = 7  # the colour that contrasts with the background
_USER_TEXT_POSITION, _OWN_BLOCK = 128, 32  # flags of a dimension's type
_MIDDLE_CENTRE = 5  # an attachment point
_PLOT_LIMITS = 2  # a plot type
_PLOT_IN_INCHES, _PLOT_IN_MM = 0, 1
_EVEN_ODD = 0  # a hatch style
_ANSI31_PITCH = 3.175  # of that pattern at scale 1


def to_dxf(items: Iterable[SheetItem], size: Size, scale: float, notation: Notation) -> bytes:
    """Return the drawing, in millimetres or inches as the notation asks. `scale` is that of the main views."""
    writer = _SheetWriter(scale, notation)
    writer.set_page(size)
    for item in items:
        writer.add(item, writer.document.modelspace())
    return save_bytes(writer.document)


class _SheetWriter:
    """A new DXF document that takes items in millimetres on paper."""

    def __init__(self, scale: float, notation: Notation) -> None:
        self._scale = scale
        self._units_per_paper_mm = 1 / scale
        drawing_unit, self._plot_unit = units.MM, _PLOT_IN_MM
        if notation.inch:
            self._units_per_paper_mm /= MM_PER_INCH
            drawing_unit, self._plot_unit = units.IN, _PLOT_IN_INCHES
        self.document: Drawing = new("R2010", units=drawing_unit)
        self.document.styles.add(_TEXT_STYLE, font=_FONT)
        self._add_layers()
        self._set_dimension_style(notation)

    def set_page(self, size: Size) -> None:
        """Make the sheet the limits, the first view and the page to plot."""
        width, height = self._at(size)
        model = self.document.modelspace()
        model.reset_limits((0, 0), (width, height))
        model.reset_extents((0, 0, 0), (width, height, 0))
        self.document.set_modelspace_vport(_FIRST_VIEW_HEIGHT * height, (width / 2, height / 2))
        page = {
            "paper_width": size[0],
            "paper_height": size[1],
            "plot_paper_units": self._plot_unit,
            **dict.fromkeys(("left_margin", "bottom_margin", "right_margin", "top_margin"), 0),
            "scale_numerator": self._scale,
            "scale_denominator": 1,
            "plot_type": _PLOT_LIMITS,
        }
        model.dxf_layout.dxf.update(page)
        model.use_standard_scale(False)
        self.document.header["$PSVPSCALE"] = self._scale
        self.document.header["$PLIMMAX"] = width * self._scale, height * self._scale

    def add(self, item: SheetItem, layout: BaseLayout) -> None:
        """Add the item's entity to model space or to a block."""
        if isinstance(item, SheetLine):
            self._add_line(item, layout)
        elif isinstance(item, SolidFill):
            # A SOLID lists its corners in the order of a Z, not round its outline.
            first, second, *rest = map(self._at, item.points)
            layout.add_solid([first, second, *reversed(rest)], dxfattribs={"layer": item.layer})
        elif isinstance(item, SheetText):
            self._add_text(item, layout)
        elif isinstance(item, HatchedFace):
            self._add_hatch(item, layout)
        else:
            self._add_dimension(item, layout)

    def _add_layers(self) -> None:
        dash, first_gap, dot, second_gap = map(self._length, CHAIN_MM)
        # A pattern starts with its whole length, and its gaps are negative.
        chain = [sum((dash, first_gap, dot, second_gap)), dash, -first_gap, dot, -second_gap]
        self.document.linetypes.add("CENTER", chain, description="Long dash and dot")
        for layer, pen_mm in PEN_MM.items():
            linetype = "CENTER" if layer == "CENTRE" else "Continuous"
            self.document.layers.add(layer, color=_BLACK_OR_WHITE, linetype=linetype, lineweight=self._weight(pen_mm))

    def _set_dimension_style(self, notation: Notation) -> None:
        """Set the style, and the header too, which is all that LibreCAD reads."""
        overall_scale = max(1, 1 / self._scale)  # CAD programs multiply the five sizes by it
        settings = {
            "dimtxt": self._length(LARGE_TEXT_MM) / overall_scale,
            "dimasz": self._length(ARROW_MM) / overall_scale,
            "dimexe": self._length(EXTENSION_OVERSHOOT_MM) / overall_scale,
            "dimexo": 0.0,  # extension lines start at the feature
            "dimgap": self._length(TEXT_GAP_MM) / overall_scale,
            "dimscale": overall_scale,
            "dimlfac": 1,  # lengths are true
            "dimtad": 1,  # text stands above the line
            "dimtih": 0,  # and along it, inside the arrows
            "dimtoh": 0,  # and outside them
            "dimtofl": 1,  # the line is drawn between arrows that stand outside
            "dimtsz": 0,  # arrows, not ticks
            "dimdec": 4 if notation.inch else 3,  # decimals
            "dimzin": 8,  # without trailing zeros
            "dimdsep": ord(notation.decimal_sign),
        }
        self.document.dimstyles.add(SHEET_STYLE, dxfattribs={**settings, "dimtxsty": _TEXT_STYLE})
        header = self.document.header
        for name, value in settings.items():
            header[f"${name.upper()}"] = value
        header["$DIMSTYLE"] = SHEET_STYLE
        header["$DIMTXSTY"] = _TEXT_STYLE
        header["$TEXTSTYLE"] = _TEXT_STYLE
        header["$LWDISPLAY"] = 1  # show line weights

    def _weight(self, pen_mm: float) -> int:
        """Return a line weight. LibreCAD enlarges weights with the drawing, so an enlarged one gets finer lines."""
        hundredths_mm = 100 * pen_mm / max(1, self._scale)
        visible_weights = VALID_DXF_LINEWEIGHTS[1:]  # the first is 0
        return min(visible_weights, key=lambda weight: abs(weight - hundredths_mm))

    def _length(self, paper_mm: float) -> float:
        return paper_mm * self._units_per_paper_mm

    def _at(self, point: Point) -> Point:
        factor = self._units_per_paper_mm
        return round(point[0] * factor, _COORDINATE_PLACES), round(point[1] * factor, _COORDINATE_PLACES)

    def _add_line(self, line: SheetLine, layout: BaseLayout) -> None:
        attributes: dict[str, Any] = {"layer": line.layer}
        if line.pen_mm:
            attributes["lineweight"] = self._weight(line.pen_mm)
        points = list(map(self._at, line.points))
        if len(points) == 2:
            layout.add_line(points[0], points[1], dxfattribs=attributes)
        else:
            layout.add_lwpolyline(points, format="xy", dxfattribs=attributes)

    def _add_text(self, text: SheetText, layout: BaseLayout) -> None:
        at = self._at(text.at)
        attributes = {"layer": text.layer, "style": _TEXT_STYLE, "insert": at, "height": self._length(text.height)}
        if text.anchor:
            attributes["halign"] = round(2 * text.anchor)  # 1 is centred, 2 is flush right
            attributes["align_point"] = at
        layout.add_text(escape_text(text.text), rotation=text.angle_deg, dxfattribs=attributes)

    def _add_hatch(self, face: HatchedFace, layout: BaseLayout) -> None:
        hatch = layout.add_hatch(color=BYLAYER, dxfattribs={"layer": "HATCH"})
        # One family of lines: its angle, a point on it, the step to the next line, and no dashes.
        step = _ANSI31_PITCH / math.sqrt(2)
        pattern = [[45, (0, 0), (-step, step), []]]
        hatch.set_pattern_fill("ANSI31", color=BYLAYER, style=_EVEN_ODD, definition=pattern)
        hatch.set_pattern_scale(self._length(face.pitch_mm) / _ANSI31_PITCH)
        for loop in face.loops:
            hatch.paths.add_polyline_path(map(self._at, loop[:-1]))  # DXF closes the loop itself

    def _add_dimension(self, dimension: SheetDimension, layout: BaseLayout) -> None:
        """Add a live dimension with the picture that the layout has found room for."""
        text = fixed_text(dimension.text)
        start, end = map(self._at, dimension.origins)
        measured = None
        # LibreCAD ignores a dimension's own factor, and would print the enlarged length of one in a detail.
        if dimension.scale == self._scale:
            along = Y if dimension.vertical else X
            measured = measured_text(dimension.text, abs(end[along] - start[along]))
        attributes = {
            "layer": "DIMENSIONS",
            "attachment_point": _MIDDLE_CENTRE,
            "dimstyle": SHEET_STYLE,
            "dimtype": _USER_TEXT_POSITION | _OWN_BLOCK,
            "geometry": self._add_picture(dimension, text),
            "defpoint": self._at(dimension.on_line),
            "defpoint2": start,
            "defpoint3": end,
            "text_midpoint": self._at(dimension.text_middle),
            "angle": dimension.angle_deg,
            "text": measured.text if measured else text,
        }
        entity: Any = layout.new_entity("DIMENSION", attributes)
        overrides: dict[str, float] = {}
        if measured:
            overrides |= {"dimdec": measured.places, "dimzin": 0}  # as many decimals as the picture has
        for open_end in dimension.open_ends:
            overrides[f"dimsd{open_end + 1}"] = 1  # suppress that half of the dimension line
            overrides[f"dimse{open_end + 1}"] = 1  # and its extension line
        if dimension.scale != self._scale:  # a detail is drawn enlarged, and must still measure true
            overrides["dimlfac"] = self._scale / dimension.scale
        if overrides:
            DimStyleOverride(entity, overrides).commit()

    def _add_picture(self, dimension: SheetDimension, text: str) -> str:
        """Add the block that viewers show for a dimension, and return its name."""
        block = self.document.blocks.new_anonymous_block("D")
        for part in dimension.picture:
            self.add(part, block)
        attributes = {
            "layer": "DIMENSIONS",
            "attachment_point": _MIDDLE_CENTRE,
            "insert": self._at(dimension.text_middle),
            "char_height": self._length(LARGE_TEXT_MM),
            "rotation": dimension.angle_deg,
            "style": _TEXT_STYLE,
        }
        block.add_mtext(text, dxfattribs=attributes)
        return str(block.name)
