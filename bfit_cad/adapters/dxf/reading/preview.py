"""A picture of the drawing on which candidates are marked with their handles."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from bfit_cad.adapters.dxf.file.markup import readable
from bfit_cad.adapters.dxf.picture.placed_text import LINE_GAP, PlacedText
from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.adapters.dxf.picture.strokes import LineRole
from bfit_cad.adapters.dxf.reading.diameter import Diameter
from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.geometry import svg
from bfit_cad.geometry.plane import IDENTITY, Box, Transform, as_pairs

# The page, on which y runs down. A panel fits an A4 sheet lying on its side.
_PANEL_WIDTH_MM, _PANEL_HEIGHT_MM = 280, 190
_MARGIN_MM = 10
_PAGE_WIDTH_MM = _PANEL_WIDTH_MM + 2 * _MARGIN_MM
_TITLE_MM = 8
_ROUND_THE_CANDIDATES_TEXT_HEIGHTS = 75  # the rest of a large drawing is cropped, so that text stays legible
_ZOOMABLE_WIDTH = 1000  # units; coordinates have two decimals, so this shows 0.01 mm on a sheet of 1 m
_MOST_PLACINGS_DRAWN = 200  # of blocks that no dimension needed. Any more are shown as boxes. Our own figure.

_FONT = "DejaVu Sans Mono, monospace"
_LETTER_WIDTH = 0.6  # in that font, over its size
_FONT_SIZE_PER_HEIGHT = 1.25  # DXF gives the height of a capital, and SVG that of the whole type

# The red mark on a candidate: a box round its text, and a tag with its handle.
_MARK_PEN = svg.Pen(0.4, "#d40000")
_MARK_MARGIN_MM = 1
_TAG_FONT_MM = 4.5
_TAG_HEIGHT_MM = 1.2 * _TAG_FONT_MM
_TAG_GAP_MM = 0.5
_TAG_RIM_MM = 0.4  # white, to set a tag off from the lines that pass behind it
_TAG_ROW_MM = _TAG_HEIGHT_MM + 2 * _TAG_RIM_MM
_MOST_TAGS_AVOIDED = 50  # the latest ones. Avoiding all would take the square of their number.

_HATCH_FILL = "#e6e6e6"
_PENS: dict[LineRole, svg.Pen] = {
    "outline": svg.Pen(0.25),
    "dashed": svg.Pen(0.15, "#555", "1.5 0.7"),
    "centre": svg.Pen(0.15, "#555", "4 0.7 0.5 0.7"),
    "hatch": svg.Pen(0.1, "#999"),
    "note": svg.Pen(0.13, "#555"),
}


class LayoutPicture(NamedTuple):
    """The whole of one layout, unmarked, and the box round the text of each diameter. In both, y runs down."""

    name: str
    svg: str
    diameters: list[tuple[Diameter, Box]]


def layout_pictures(drawing: Drawing) -> list[LayoutPicture]:
    """Return a picture of each layout that has diameters, for a viewer that marks them itself and can zoom."""
    diameters = [diameter for diameter in drawing.diameters if diameter.is_sure or not diameter.cannot_be_seat]
    pictures = []
    for scene in _scenes_with(diameters, drawing):
        shown = _part_to_show(scene, ())
        scene.unfold_near(shown, with_crowds=len(scene.folded_near(shown)) <= _MOST_PLACINGS_DRAWN)
        scale = _ZOOMABLE_WIDTH / max(shown.width, shown.height)
        to_page = Transform(0, scale, -scale * complex(shown.left, -shown.top))  # turns y over
        size = f"0 0 {svg.number(shown.width * scale)} {svg.number(shown.height * scale)}"
        picture = svg.document(_drawn(scene, shown, to_page, scale), viewBox=size, font_family=_FONT)
        margin = scale * scene.text_height / 3
        boxes = [(each, _text_box(each, to_page).grown(margin)) for each in diameters if each.annotation.scene is scene]
        pictures.append(LayoutPicture(readable(scene.space.name), picture, boxes))
    return pictures


def preview_svg(drawing: Drawing, candidates: Sequence[Diameter]) -> tuple[str, float, float]:
    """Return an SVG with one panel for each layout that has candidates, and its width and height in mm."""
    elements = [svg.element("rect", width="100%", height="100%", fill=svg.WHITE)]
    page_height_mm = 0.0
    scenes = _scenes_with(candidates, drawing)
    for scene in scenes:
        by_handle = {candidate.handle: candidate for candidate in candidates if candidate.annotation.scene is scene}
        markup, height_mm = _panel(scene, list(by_handle.values()))
        top, height = svg.number(page_height_mm), svg.number(height_mm)
        if len(scenes) > 1:  # a lone panel is cropped by the page, which takes a fraction of the time to print
            markup = svg.element("svg", markup, y=top, width=_PAGE_WIDTH_MM, height=height)
        elements.append(markup)
        page_height_mm += height_mm

    page_height_mm = round(page_height_mm, 2)
    page = svg.page(
        elements, _PAGE_WIDTH_MM, page_height_mm, height=f"{svg.number(page_height_mm)}mm", font_family=_FONT
    )
    return page, _PAGE_WIDTH_MM, page_height_mm


def _scenes_with(diameters: Sequence[Diameter], drawing: Drawing) -> Sequence[DrawingScene]:
    """Return the layouts that have any of those diameters, or else the first."""
    with_diameters = {diameter.annotation.scene for diameter in diameters}
    return [scene for scene in drawing.scenes if scene in with_diameters] or drawing.scenes[:1]


def _drawn(scene: DrawingScene, shown: Box, to_page: Transform, scale: float) -> list[str]:
    """Return the lines and texts in that part of a layout."""
    elements = list(_line_work(scene, shown, to_page))
    for text in scene.texts.already_near(shown):
        elements += _text_lines(text, to_page, scale)
    return elements


def _panel(scene: DrawingScene, candidates: Sequence[Diameter]) -> tuple[str, float]:
    """Return the elements that show one layout under its name, and their height in mm."""
    shown = _part_to_show(scene, candidates)
    scene.unfold_near(shown)
    scale = min(_PANEL_WIDTH_MM / shown.width, _PANEL_HEIGHT_MM / shown.height)
    height_mm = shown.height * scale + 2 * _MARGIN_MM + _TITLE_MM
    middle = complex(_PAGE_WIDTH_MM / 2, (height_mm + _TITLE_MM) / 2)
    to_page = Transform(0, scale, middle - scale * shown.centre.conjugate())  # turns y over

    elements = _drawn(scene, shown, to_page, scale)
    elements += _marks(candidates, to_page)
    elements.append(svg.text(readable(scene.space.name), (_MARGIN_MM, _TITLE_MM), font_size=_TAG_FONT_MM))
    return "\n".join(elements), height_mm


def _part_to_show(scene: DrawingScene, candidates: Sequence[Diameter]) -> Box:
    """Return the box of the whole scene, cropped to the surroundings of the candidates."""
    whole = Box.around(scene.extents.corners, scene.text_height)
    if not candidates:
        return whole
    points = []
    for candidate in candidates:
        points.append(complex(*candidate.position))
        if candidate.annotation.dimension:
            points += candidate.annotation.dimension.line
    near = Box.around(points, _ROUND_THE_CANDIDATES_TEXT_HEIGHTS * scene.text_height)
    lower_left = complex(max(whole.left, near.left), max(whole.bottom, near.bottom))
    upper_right = complex(min(whole.right, near.right), min(whole.top, near.top))
    return Box.around([*points, lower_left, upper_right], scene.text_height)


def _path_data(polylines: Iterable[Sequence[complex]], to_page: Transform = IDENTITY) -> str:
    return svg.path_data(as_pairs(to_page.each(points)) for points in polylines)


def _line_work(scene: DrawingScene, shown: Box, to_page: Transform) -> Iterator[str]:
    for loops in scene.hatches.already_near(shown):
        yield svg.filled(_path_data(loops, to_page), _HATCH_FILL, fill_rule="evenodd")
    placings = [[*block.box.corners, block.box.low] for block in scene.folded_near(shown)]
    if placings:
        yield svg.stroked(_path_data(placings, to_page), _PENS["hatch"])
    strokes = scene.strokes.already_near(shown)
    for role, pen in _PENS.items():
        polylines = [stroke.points for stroke in strokes if stroke.role == role]
        yield svg.element("g", svg.stroked(_path_data(polylines, to_page), pen), data_line=role)


def _text_lines(text: PlacedText, to_page: Transform, scale: float) -> Iterator[str]:
    """Yield the lines of a text, spread evenly over its box, from a point on the box's top edge."""
    lower_left, _, upper_right, upper_left = text.corners
    origin = to_page(upper_left + (upper_right - upper_left) * text.align.real)
    angle_deg = -math.degrees(cmath.phase(text.direction))
    placing = f"translate({svg.number(origin.real)} {svg.number(origin.imag)}) rotate({angle_deg:.1f})"

    lines = text.words.split("\n")
    height_mm = text.height * scale
    pitch_mm = (abs(upper_left - lower_left) * scale + LINE_GAP * height_mm) / len(lines)
    for row, line in enumerate(lines):
        # The middle of the row, less half the gap that the first row lacks, plus half a letter.
        baseline_mm = (row + 0.5) * pitch_mm + height_mm / 6
        yield svg.text(
            readable(line),
            (0, baseline_mm),
            font_size=svg.number(_FONT_SIZE_PER_HEIGHT * height_mm),
            text_anchor=svg.anchor_at(text.align.real),
            transform=placing,
        )


def _marks(candidates: Sequence[Diameter], to_page: Transform) -> Iterator[str]:
    """Yield the red lines of all candidates, and then their tags, so that no line is drawn over a handle."""
    text_boxes = [_text_box(candidate, to_page) for candidate in candidates]
    tags: list[Box] = []
    for candidate, text_box in zip(candidates, text_boxes, strict=True):
        in_the_way = [*tags[-_MOST_TAGS_AVOIDED:], *text_boxes[:_MOST_TAGS_AVOIDED]]
        tag = _free_tag(text_box, candidate.handle, in_the_way)
        tags.append(tag)

        tie = [complex(text_box.left, text_box.top), tag.low]
        lines = _path_data([[*text_box.corners, text_box.low], tie])
        if candidate.annotation.dimension:
            lines += _path_data([candidate.annotation.dimension.line], to_page)
        yield svg.stroked(lines, _MARK_PEN)

    for candidate, tag in zip(candidates, tags, strict=True):
        yield svg.filled(_path_data([tag.grown(_TAG_RIM_MM).corners]), svg.WHITE)
        yield svg.filled(_path_data([tag.corners]), _MARK_PEN.colour)
        start = (tag.left + 0.25 * _TAG_FONT_MM, tag.bottom + 0.95 * _TAG_FONT_MM)
        yield svg.text(readable(candidate.handle), start, font_size=_TAG_FONT_MM, fill=svg.WHITE, font_weight="bold")


def _text_box(candidate: Diameter, to_page: Transform) -> Box:
    corners = []
    for piece in candidate.annotation.pieces:
        corners += piece.corners
    return Box.around(to_page.each(corners or [complex(*candidate.position)]), _MARK_MARGIN_MM)


def _free_tag(text_box: Box, handle: str, in_the_way: Sequence[Box]) -> Box:
    """Return the box for a handle: under its text, and as many whole rows further down as it takes to be clear."""
    width_mm = _TAG_FONT_MM * (_LETTER_WIDTH * len(handle) + 0.5)
    tag = Box(0, 0, width_mm, _TAG_HEIGHT_MM).shifted(complex(text_box.left, text_box.top + _TAG_GAP_MM))
    for obstacle in sorted(in_the_way, key=lambda box: box.bottom):  # from the top of the page
        if tag.overlaps(obstacle):
            rows = math.floor((obstacle.top - tag.bottom) / _TAG_ROW_MM) + 1
            tag = tag.shifted(rows * _TAG_ROW_MM * 1j)
    return tag
