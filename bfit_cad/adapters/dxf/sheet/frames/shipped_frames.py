"""Reading our own frames, which hold only straight lines and plain texts. That needs no DXF library to be loaded."""

from pathlib import Path

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.contents import Contents
from bfit_cad.adapters.dxf.file.tags import Tags
from bfit_cad.adapters.dxf.sheet.items import FrameItem, SheetLine, SheetText
from bfit_cad.geometry.plane import as_pairs

_HEIGHT, _ALIGNMENT, _LINE_WEIGHT = 40, 72, 370  # group codes


def shipped_frame_items(data: bytes, path: Path) -> list[FrameItem]:
    """Return what `frame_entities.frame_items` gives for one of the files in templates/drawing."""
    contents = Contents(Tags(data, str(path)))
    items: list[FrameItem] = []
    for entity in contents.spaces[0].entities:
        points = tuple(as_pairs(entity.points(codes.POINT) + entity.points(codes.SECOND_POINT)))
        if entity.kind == "TEXT":
            anchor = entity.number(_ALIGNMENT) / 2  # 1 is centred, 2 is flush right
            items.append(SheetText(entity.text(codes.TEXT), points[-1], entity.number(_HEIGHT), "FRAME", anchor))
        else:
            layer = contents.entries["LAYER"][entity.name(codes.LAYER)]
            items.append(SheetLine(points, "FRAME", pen_mm=layer.number(_LINE_WEIGHT) / 100))
    return items
