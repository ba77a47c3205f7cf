"""Finds room on a drawing for a callout that has grown, and for the fit table."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

from bfit_cad.adapters.dxf.picture.placed_text import PlacedText
from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.adapters.dxf.picture.shapes import crossed_rectangle
from bfit_cad.adapters.dxf.picture.strokes import LineRole
from bfit_cad.geometry.free_space import free_corners, is_free
from bfit_cad.geometry.plane import Box, Edge, crossings, upright

_ALL_LINES: tuple[LineRole, ...] = ("outline", "dashed", "centre", "hatch", "note")
_LIGHT_LINES: tuple[LineRole, ...] = ("centre", "hatch")

# These figures are our own, chosen by the look of the result.
_TABLE_MARGIN_TEXT_HEIGHTS = 1.5
_SMALL_STROKE_MARGINS = 6  # no table has room within a stroke whose box is smaller
_BESIDE_DRAWING_TEXT_HEIGHTS = 4.0
_SMALLEST_WITH_ROOM_TEXT_HEIGHTS = 10  # a smaller block has no room for a callout, so its box can stand for it
_WORD_GAP_TEXT_HEIGHTS = 1.25  # with a callout's own clearance, more than lies between the pieces of one callout
_PARALLEL_RAD = 0.05
_WIDE_DRAWING = 1.5  # its width over its height


class Surroundings(NamedTuple):
    """What is drawn round a text, as edges in that text's coordinates."""

    lines: list[Edge]
    """Outlines, hidden edges and the lines of other annotations."""
    own_lines: list[Edge]
    """The lines and arrows of the text's own dimension."""
    light_lines: list[Edge]
    """Centre lines and hatching."""
    texts: list[Edge]
    """These stand for other texts, and for small blocks."""


class DrawingFreeSpace:
    """The free room in one space of a drawing, less what has been put there in this run."""

    def __init__(self, scene: DrawingScene) -> None:
        self.scene = scene
        self._added: list[list[complex]] = []
        self._gone: set[PlacedText] = set()
        self._covering: list[Box] | None = None

    def vacate(self, pieces: Iterable[PlacedText]) -> None:
        """Forget texts that are about to move."""
        self._gone.update(pieces)

    def occupy(self, corners: list[complex]) -> None:
        """Note a rectangle that is now in use."""
        self._added.append(corners)
        self._covering = None

    def surroundings(self, text: PlacedText, area: Box) -> Surroundings:
        """Return what is drawn in an area, which is given in the coordinates of the text."""
        box = Box.around([text.to_space(corner) for corner in area.corners])
        strokes = self.scene.strokes.near(box, _SMALLEST_WITH_ROOM_TEXT_HEIGHTS * text.height)
        texts = [(text.to_local(start), text.to_local(end)) for start, end in self._text_edges(box, text)]
        around = Surroundings([], [], [], texts)
        for stroke in strokes:
            edges = pairwise(map(text.to_local, stroke.points))
            if text.owner and stroke.owner is text.owner:
                around.own_lines.extend(edges)
            elif stroke.role in _LIGHT_LINES:
                around.light_lines.extend(edges)
            else:
                around.lines.extend(edges)
        return around

    def has_symbol_near(self, text: PlacedText, area: Box) -> bool:
        """Whether a loose text of one letter reaches into an area, which is given in the coordinates of the text."""
        others = self.scene.texts.already_near(Box.around([text.to_space(corner) for corner in area.corners]))
        symbols = [other for other in others if _is_symbol(other) and not other.owner]
        return any(symbol not in self._gone and symbol.box_along(text).overlaps(area) for symbol in symbols)

    def is_free(self, box: Box, text_height: float) -> bool:
        """Whether nothing is drawn in the box."""
        lines = self.scene.edges(box, *_ALL_LINES, smallest_block=_SMALLEST_WITH_ROOM_TEXT_HEIGHTS * text_height)
        return is_free(box, lines + self._text_edges(box))

    def inside_frame(self, size: complex, text_height: float) -> complex | None:
        """Return the lower left corner of a free place on the sheet, low and to the right by preference."""
        frame = self.scene.frame
        if frame is None:
            return None
        margin = _TABLE_MARGIN_TEXT_HEIGHTS * text_height
        inside = frame.grown(-margin / 100)  # so that the border itself is not taken for a part's outline
        for corner in free_corners(size, frame, margin, partial(self._obstacles, thin=margin)):
            if not self._is_within_a_part(corner + size / 2, inside, text_height):
                return corner
        return None

    def beside(self, size: complex, text_height: float) -> complex:
        """Return the lower left corner of a place clear of everything: under a wide drawing, else to its right."""
        whole = Box.around(list(chain(self.scene.extents.corners, *self._added)))
        margin = _BESIDE_DRAWING_TEXT_HEIGHTS * text_height
        if whole.width > _WIDE_DRAWING * whole.height:
            return complex(whole.left, whole.bottom - margin - size.imag)
        return complex(whole.right + margin, whole.top - size.imag)

    def _obstacles(self, window: Box, thin: float) -> list[Box]:
        """Return the covering boxes. Those made for the table's first size serve its other sizes and forms too."""
        if self._covering is None:
            self._covering = sorted(box for box in self._covering_boxes(window, thin) if box.overlaps(window))
        return self._covering

    def _covering_boxes(self, window: Box, thin: float) -> Iterator[Box]:
        """Yield boxes that cover what is drawn: one for a stroke that is small or that thin, else one for each edge."""
        for stroke, box in zip(self.scene.strokes.items, self.scene.strokes.boxes, strict=True):
            if box.right < window.left or box.left > window.right:
                continue
            if min(box.width, box.height) < thin or max(box.width, box.height) < _SMALL_STROKE_MARGINS * thin:
                yield box
            else:
                yield from map(Box.around, pairwise(stroke.points))
        yield from self.scene.texts.boxes
        yield from self.scene.folded_boxes
        yield from map(Box.around, self._added)

    def _is_within_a_part(self, point: complex, window: Box, text_height: float) -> bool:
        """Whether outlines inside the window lie to the left of the point, to its right, above it and below it."""
        smallest = _SMALLEST_WITH_ROOM_TEXT_HEIGHTS * text_height
        row = self.scene.edges(window._replace(bottom=point.imag, top=point.imag), "outline", smallest_block=smallest)
        column = self.scene.edges(
            window._replace(left=point.real, right=point.real), "outline", smallest_block=smallest
        )
        xs = [x for x in crossings(row, point.imag) if window.left < x < window.right]
        ys = [y for y in crossings(upright(column), point.real) if window.bottom < y < window.top]
        if not (xs and ys):
            return False
        return min(xs) < point.real < max(xs) and min(ys) < point.imag < max(ys)

    def _text_edges(self, box: Box, beside: PlacedText | None = None) -> list[Edge]:
        """Return edges that stand for the texts and small blocks near the box, and for what this run has added.

        Those that run the same way as the text `beside` them are taken longer, or the two would read as one.
        """
        edges: list[Edge] = []
        texts = [_room_of(text, beside) for text in self.scene.texts.already_near(box) if text not in self._gone]
        small_blocks = [block.box.corners for block in self.scene.folded_near(box)]
        for corners in [*texts, *small_blocks, *self._added]:
            edges += pairwise(crossed_rectangle(corners).points)
        return edges


def _is_symbol(text: PlacedText) -> bool:
    """Whether it is a single letter, such as the E of the envelope requirement."""
    letters = text.words.strip()
    return len(letters) == 1 and letters not in "0+-"


def _room_of(text: PlacedText, beside: PlacedText | None) -> list[complex]:
    """Return the corners of the room that a text needs, with a gap at each end if it runs as the other one does."""
    if beside is None or _is_symbol(text) or abs(text.direction - beside.direction) > _PARALLEL_RAD:
        return text.corners
    gap = _WORD_GAP_TEXT_HEIGHTS * beside.height * text.direction
    lower_left, lower_right, upper_right, upper_left = text.corners
    return [lower_left - gap, lower_right + gap, upper_right + gap, upper_left - gap]
