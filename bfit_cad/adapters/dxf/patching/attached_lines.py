"""The lines that belong to a callout's text and must grow with it: a leader's landing, and the box round a dimension.

Boxes and points are in the coordinates of the callout's main piece of text, which reads along +x.
"""

from itertools import pairwise
from typing import NamedTuple

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.edits import Edits
from bfit_cad.adapters.dxf.file.entity import DxfEntity
from bfit_cad.adapters.dxf.picture.placed_text import PlacedText
from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.geometry.plane import Box, Edge

# In text heights. These figures are our own.
_REACH_HEIGHTS = 1.5  # from a text to its landing or its box
_SAME_POINT_HEIGHTS = 0.02
_LONGEST_OVERHANG_HEIGHTS = 4  # of a landing past its text. A longer line is something else.
_LEAST_SLANT = 0.03  # of a leader, along the text and across it. The outlines of a part have none.
_USUAL_WIDTH_SHARE = 0.9  # of a text's estimated width, which is for a wider font than those of drawings


class _EntityEdge(NamedTuple):
    edge: Edge
    entity: DxfEntity


class Landing(NamedTuple):
    """The line that a text on a leader stands on. The leader leaves it at the knee."""

    knee: complex
    free_end: complex
    entity: DxfEntity

    @property
    def runs_right(self) -> bool:
        """Whether its free end is the right one."""
        return self.free_end.real > self.knee.real

    def fit_to(self, edits: Edits, main: PlacedText, box: Box) -> None:
        """Draw it out to the end of the text's new box."""
        half_width = _USUAL_WIDTH_SHARE * box.width / 2
        if self.runs_right:
            end_x = max(self.free_end.real, box.centre.real + half_width)
        else:
            end_x = min(self.free_end.real, box.centre.real - half_width)
        _move_points(edits, main, self.entity, {self.free_end: complex(end_x, self.free_end.imag)})


class TextFrame(NamedTuple):
    """The box round a dimension's text, and how far it stands off the text."""

    box: Box
    gap: float
    entities: frozenset[DxfEntity]

    def fit_to(self, edits: Edits, main: PlacedText, box: Box) -> None:
        """Make that box of it."""
        for entity in self.entities:
            _move_points(edits, main, entity, dict(zip(self.box.corners, box.corners, strict=True)))

    def has_side(self, edge: Edge) -> bool:
        """Whether an edge is one of its four."""
        return all(min(abs(end - corner) for corner in self.box.corners) < self.gap / 10 for end in edge)


def landing_under(scene: DrawingScene, main: PlacedText, box: Box) -> Landing | None:
    """Return the level line under the text from one end of which a slanting line goes on, while the other is free."""
    lines = _lines_near(scene, main, box.grown(_LONGEST_OVERHANG_HEIGHTS * main.height))
    slack = _SAME_POINT_HEIGHTS * main.height
    longest = box.width + 2 * _LONGEST_OVERHANG_HEIGHTS * main.height

    def leaving(point: complex, but: Edge) -> list[complex]:
        ends = [edge[::step] for edge, _ in lines if edge != but for step in (1, -1)]
        return [far - near for near, far in ends if abs(near - point) < slack < abs(far - near)]

    for edge, entity in lines:
        line = Box.around(edge)
        is_under = box.bottom - _REACH_HEIGHTS * main.height < line.top < box.bottom + main.height / 4
        if not (is_under and line.height < slack and line.left < box.centre.real < line.right and line.width < longest):
            continue
        for knee, free_end in (edge, edge[::-1]):
            slants = [min(abs(leg.real), abs(leg.imag)) / abs(leg) for leg in leaving(knee, edge)]
            if max(slants, default=0) > _LEAST_SLANT and not leaving(free_end, edge):
                return Landing(knee, free_end, entity)
    return None


def frame_round(scene: DrawingScene, main: PlacedText, box: Box) -> TextFrame | None:
    """Return the rectangle that the picture of a boxed dimension has round its text."""
    slack = _SAME_POINT_HEIGHTS * main.height
    around = box.grown(_REACH_HEIGHTS * main.height)
    lines = [line for line in _lines_near(scene, main, around) if all(map(around.holds, line.edge))]
    across = [Box.around(edge) for edge, _ in lines]
    uprights = [each for each in across if each.width < slack and each.bottom < box.centre.imag < each.top]
    if len(uprights) < 2:
        return None
    frame = Box.around([corner for upright in uprights for corner in upright.corners])
    gap = max((frame.height - box.height) / 2, main.height / 4)
    found = TextFrame(frame, gap, frozenset())
    sides = [line for line in lines if found.has_side(line.edge)]
    return found._replace(entities=frozenset(line.entity for line in sides)) if len(sides) >= 4 else None


def _lines_near(scene: DrawingScene, main: PlacedText, box: Box) -> list[_EntityEdge]:
    """Return the straight lines near the box that are of the text's own dimension, or of none if it is loose."""
    lines = []
    for stroke in scene.strokes.already_near(Box.around([main.to_space(corner) for corner in box.corners])):
        if stroke.entity and stroke.owner is main.owner and not stroke.curved:
            lines += [_EntityEdge(edge, stroke.entity) for edge in pairwise(map(main.to_local, stroke.points))]
    return lines


def _move_points(edits: Edits, main: PlacedText, entity: DxfEntity, moves: dict[complex, complex]) -> None:
    """Move those points of a line, polyline or leader. One in another block than the text has none of them."""
    tags = entity.tags
    for record in (entity, *entity.children):
        for place in (*record.find(codes.POINT), *record.find(codes.SECOND_POINT)):
            code = tags.codes[place]
            if tags.codes[place + 1] != code + 10:
                continue
            point = complex(tags.values[place], tags.values[place + 1])
            for old, new in moves.items():
                if new != old and abs(main.to_local(main.transform(point)) - old) < _SAME_POINT_HEIGHTS * main.height:
                    moved = point + main.transform.back((new - old) * main.direction)
                    edits.replace(place, place + 2, [(code, moved.real), (code + 10, moved.imag)])
