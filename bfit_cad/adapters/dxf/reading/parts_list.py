"""Reads a drawing's parts list, which may be a table, rows of blocks, or loose texts between ruled lines."""

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.picture.placed_text import PlacedText
from bfit_cad.adapters.dxf.picture.scene import REMARKS, DrawingScene
from bfit_cad.geometry.plane import Box
from bfit_cad.geometry.table_rows import REACH_HEIGHTS, TableCell

_PARALLEL_RAD = 0.05  # our own figure


def list_texts(scene: DrawingScene) -> list[PlacedText]:
    """Return the texts that could name a part: all that are seen, but for those of dimensions and our own remarks."""
    return [text for text in scene.own_texts if not text.hidden and _may_be_a_cell(text)]


def as_table_cell(scene: DrawingScene, cell: PlacedText) -> TableCell:
    """Return the text with those round it, as seen along its direction of writing."""
    neighbours = []
    for text in scene.texts_near(Box.around(cell.corners, REACH_HEIGHTS * cell.height)):
        if text is not cell and _may_be_a_cell(text) and abs(text.direction - cell.direction) <= _PARALLEL_RAD:
            neighbours.append((text.box_along(cell), text.words))
    return TableCell(cell.box_along(cell), cell.height, neighbours)


def _may_be_a_cell(text: PlacedText) -> bool:
    is_in_dimension = text.owner is not None and text.owner.kind != "ACAD_TABLE"
    return not is_in_dimension and text.entity.name(codes.LAYER) != REMARKS
