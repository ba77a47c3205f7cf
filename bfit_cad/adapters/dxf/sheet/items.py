"""What a sheet is made of. Lengths are millimetres on paper; the DXF and the SVG are both written from these."""

import math
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from bfit_cad.adapters.dxf.file.text import callout_size
from bfit_cad.fits.callouts.callout import CalloutText
from bfit_cad.geometry.plane import Box, Point, Polyline, Size
from bfit_cad.geometry.text_metrics import text_width

Layer = Literal[
    "OUTLINE", "HATCH", "CENTRE", "THIN", "DIMENSIONS", "SYMBOLS", "CAPTIONS", "BFIT_NOTES", "BFIT_REMARKS", "FRAME"
]

PEN_MM: dict[Layer, float] = {
    "OUTLINE": 0.5,
    "HATCH": 0.18,
    "CENTRE": 0.25,
    "THIN": 0.25,
    "DIMENSIONS": 0.25,
    "SYMBOLS": 0.25,
    "CAPTIONS": 0.25,
    "BFIT_NOTES": 0.25,  # reading a drawing skips this layer, so that the table is not taken for callouts
    "BFIT_REMARKS": 0.25,
    "FRAME": 0.35,
}
CHAIN_MM = (9.0, 1.5, 0.5, 1.5)
"""Dash, gap, dot and gap of a centre line."""
LARGE_TEXT_MM = 3.5
"""The height of capitals in dimensions and captions."""
SMALL_TEXT_MM = 2.5
"""The height of capitals in symbols and remarks."""
ARROW_MM = 3.0
DESCENT = 0.3
"""How far letters reach below the baseline, in text heights."""


class SheetLine(NamedTuple):
    """A line through the points, in its layer's pen unless it has its own."""

    points: Polyline
    layer: Layer
    pen_mm: float | None = None


class SolidFill(NamedTuple):
    """A solid triangle or convex quadrilateral, such as an arrowhead."""

    points: Polyline
    layer: Layer


class HatchedFace(NamedTuple):
    """A cut face, as closed loops filled by the even-odd rule."""

    loops: tuple[Polyline, ...]
    pitch_mm: float


class SheetText(NamedTuple):
    """One line of plain text. `at` is on its baseline: at the left end if `anchor` is 0, at the right end if 1."""

    text: str
    at: Point
    height: float
    layer: Layer
    anchor: float = 0
    angle_deg: float = 0


class SheetDimension(NamedTuple):
    """A linear dimension between two `origins`, whose line passes through `on_line`."""

    origins: tuple[Point, Point]
    on_line: Point
    vertical: bool
    text: CalloutText | str
    text_middle: Point
    picture: tuple[SheetLine | SolidFill, ...]
    """Its lines and arrowheads."""
    scale: float
    """Of the view that it is in."""
    open_ends: tuple[int, ...]
    """The origins at which neither an arrow nor an extension line is drawn."""

    @property
    def angle_deg(self) -> int:
        """The direction of the line and its text, which reads from the bottom or from the right."""
        return 90 if self.vertical else 0


FrameItem = SheetLine | SolidFill | SheetText
SheetItem = SheetLine | SolidFill | HatchedFace | SheetText | SheetDimension


def moved(item: SheetItem, dx: float, dy: float) -> SheetItem:
    """Return the item shifted."""

    def move(point: Point) -> Point:
        return point[0] + dx, point[1] + dy

    def move_all(points: Polyline) -> Polyline:
        return tuple((x + dx, y + dy) for x, y in points)

    if isinstance(item, SheetText):
        return item._replace(at=move(item.at))
    if isinstance(item, HatchedFace):
        return item._replace(loops=tuple(map(move_all, item.loops)))
    if isinstance(item, SheetDimension):
        return item._replace(
            origins=(move(item.origins[0]), move(item.origins[1])),
            on_line=move(item.on_line),
            text_middle=move(item.text_middle),
            picture=tuple(part._replace(points=move_all(part.points)) for part in item.picture),
        )
    return item._replace(points=move_all(item.points))


def dimension_text_size(text: CalloutText | str) -> Size:
    """Return the width and height of a dimension's text, as it reads."""
    if isinstance(text, str):
        return text_width(text, LARGE_TEXT_MM), LARGE_TEXT_MM
    return callout_size(text, LARGE_TEXT_MM)


def extent(items: Iterable[SheetItem]) -> Box:
    """Return the box round the items."""
    points: list[Point] = []
    for item in items:
        points += _outer_points(item)
    return Box.around_pairs(points)


def _outer_points(item: SheetItem) -> Iterator[Point]:
    """Yield points whose box is that of the item."""
    if isinstance(item, SheetLine | SolidFill):
        yield from item.points
    elif isinstance(item, SheetText):
        yield from _text_corners(item)
    elif isinstance(item, SheetDimension):
        x, y = item.text_middle
        width, height = dimension_text_size(item.text)
        if item.vertical:
            width, height = height, width
        yield x - width / 2, y - height / 2
        yield x + width / 2, y + height / 2
        yield from item.origins
        for part in item.picture:
            yield from part.points
    else:
        for loop in item.loops:
            yield from loop


def _text_corners(text: SheetText) -> Iterator[Point]:
    width = text_width(text.text, text.height)
    about_anchor = Box(-text.anchor * width, -DESCENT * text.height, (1 - text.anchor) * width, text.height)
    x, y = text.at
    cos, sin = math.cos(math.radians(text.angle_deg)), math.sin(math.radians(text.angle_deg))
    for along, up in about_anchor.outline:
        yield x + along * cos - up * sin, y + along * sin + up * cos
