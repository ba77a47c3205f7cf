"""Turning the entities of a frame that any CAD program may have saved into plain lines, fills and texts."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ezdxf import path as paths
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.entities.attrib import AttDef, Attrib
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.hatch import Hatch
from ezdxf.entities.insert import Insert
from ezdxf.entities.layer import Layer
from ezdxf.entities.mtext import MText
from ezdxf.entities.polyline import Polyline as DxfPolyline
from ezdxf.entities.solid import Solid
from ezdxf.entities.text import Text
from ezdxf.enums import TextEntityAlignment as Align
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Vec3
from ezdxf.math.triangulation import mapbox_earcut_2d
from ezdxf.tools.text import plain_mtext

from bfit_cad.adapters.dxf.sheet.items import FrameItem, SheetLine, SheetText, SolidFill
from bfit_cad.errors import InputError
from bfit_cad.geometry.plane import Polyline
from bfit_cad.geometry.text_metrics import wrap

_PLACEHOLDERS = (
    *("part", "title", "model", "material", "date", "prepared_by", "checked_by"),
    *("scale", "size", "units", "version"),
)
_BARE_PLACEHOLDER = re.compile(rf"(?<!\\)\{{({'|'.join(_PLACEHOLDERS)})\}}", re.IGNORECASE)
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE")
_CHORD_ERROR = 0.01  # in the file's unit
# Far more than a title block needs. They end a block that holds itself, or that unfolds into millions of entities.
_DEEPEST_BLOCK = 8
_MOST_ENTITIES = 20_000

_MTEXT_LINE_PITCH = 5 / 3  # in text heights, at a line spacing factor of 1
_MTEXT_WIDTH_ALLOWANCE = 1.25  # our widths are those of a wide font, and would break lines that the author saw whole

# Where a TEXT's point is: the share of its width from the left, and its heights above the baseline.
_ALIGNMENTS: dict[Align, tuple[float, float]] = {
    Align.LEFT: (0.0, 0),
    Align.CENTER: (0.5, 0),
    Align.RIGHT: (1.0, 0),
    Align.ALIGNED: (0.5, 0),  # this and FIT have two points; the text is centred between them
    Align.FIT: (0.5, 0),
    Align.MIDDLE: (0.5, 0.5),
    Align.BOTTOM_LEFT: (0.0, 0),
    Align.BOTTOM_CENTER: (0.5, 0),
    Align.BOTTOM_RIGHT: (1.0, 0),
    Align.MIDDLE_LEFT: (0.0, 0.5),
    Align.MIDDLE_CENTER: (0.5, 0.5),
    Align.MIDDLE_RIGHT: (1.0, 0.5),
    Align.TOP_LEFT: (0.0, 1),
    Align.TOP_CENTER: (0.5, 1),
    Align.TOP_RIGHT: (1.0, 1),
}


def frame_items(data: bytes, path: Path) -> list[FrameItem]:
    """Return what is drawn in model space or, if that is empty, on the first layout that is not, in the file's unit."""
    try:
        document = _document(data)
        for name in document.layout_names_in_taborder():
            items: list[FrameItem] = []
            for entity in _visible_entities(document.layout(name), path):
                items += _items(entity)
            if items:
                return items
    except InputError:  # ours, and also a ValueError
        raise
    except (DXFError, ValueError, LookupError, TypeError, ArithmeticError, StopIteration) as error:
        raise InputError(f"{path}: not a DXF file that can be read as a frame: {error}") from None
    return []


def _document(data: bytes) -> Drawing:
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    document, _ = recover.read(io.BytesIO(data))
    return document


def _visible_entities(entities: Iterable[DXFGraphic], path: Path) -> Iterator[DXFGraphic]:
    """Yield the entities that show, in their order, with blocks taken apart."""
    waiting = [(entity, 0) for entity in reversed(list(entities))]  # with its depth in blocks; the next is the last
    met = 0
    while waiting:
        entity, depth = waiting.pop()
        met += 1
        if depth > _DEEPEST_BLOCK or met > _MOST_ENTITIES:
            raise InputError(f"{path}: a frame may have {_MOST_ENTITIES} entities, in blocks {_DEEPEST_BLOCK} deep.")
        if isinstance(entity, Insert):
            members = [*entity.virtual_entities(), *entity.attribs]
            waiting += [(member, depth + 1) for member in reversed(members)]
        elif not _is_hidden(entity):
            yield entity


def _layer_of(entity: DXFGraphic) -> Layer | None:
    if entity.doc and entity.dxf.layer in entity.doc.layers:
        return entity.doc.layers.get(entity.dxf.layer)
    return None


def _is_hidden(entity: DXFGraphic) -> bool:
    """Whether the entity would be missing from a plot."""
    if entity.dxf.invisible:
        return True
    if isinstance(entity, Attrib | AttDef) and entity.is_invisible:
        return True
    layer = _layer_of(entity)
    return layer is not None and (layer.is_off() or layer.is_frozen() or not layer.dxf.plot)


def _items(entity: DXFGraphic) -> Iterator[FrameItem]:
    """Yield what one entity draws. Kinds that a frame cannot carry over yield nothing."""
    if isinstance(entity, Text):
        yield _single_line(entity)
    elif isinstance(entity, MText):
        yield from _paragraph(entity)
    elif isinstance(entity, Solid):
        yield SolidFill(_flat(entity.wcs_vertices()), "FRAME")
    elif isinstance(entity, Hatch) and entity.has_solid_fill:
        yield from _triangles(entity)
    elif _is_curve(entity):
        points = _flat(paths.make_path(entity).flattening(_CHORD_ERROR))
        if len(points) > 1:
            yield SheetLine(points, "FRAME", _pen_mm(entity))


def _triangles(hatch: Hatch) -> Iterator[SolidFill]:
    """Yield a solid hatch, such as a logo, as triangles that spare its holes."""
    loops: list[paths.Path] = []
    for boundary in paths.from_hatch(hatch):
        loops += boundary.sub_paths()
    for outer, *inner in paths.group_paths(loops):
        holes = [hole.flattening(_CHORD_ERROR) for hole in inner]
        for triangle in mapbox_earcut_2d(outer.flattening(_CHORD_ERROR), holes):
            yield SolidFill(_flat(map(Vec3, triangle)), "FRAME")


def _is_curve(entity: DXFGraphic) -> bool:
    if isinstance(entity, DxfPolyline):
        return entity.is_2d_polyline or entity.is_3d_polyline  # and not a mesh
    return entity.dxftype() in _CURVES


def _flat(points: Iterable[Vec3]) -> Polyline:
    return tuple((point.x, point.y) for point in points)


def _pen_mm(entity: DXFGraphic) -> float | None:
    """Return the entity's own line weight, or its layer's, or None if neither has one."""
    hundredths_mm = entity.dxf.lineweight  # negative for "by layer", "by block" and "default"
    layer = _layer_of(entity)
    if hundredths_mm < 0 and layer is not None:
        hundredths_mm = layer.dxf.lineweight
    if hundredths_mm > 0:
        return float(hundredths_mm / 100)
    return None


def _single_line(entity: Text) -> SheetText:
    """Return a one-line text. An attribute whose tag names a placeholder is that placeholder."""
    words = entity.plain_text()
    if isinstance(entity, Attrib | AttDef) and entity.dxf.tag.lower() in _PLACEHOLDERS:
        words = f"{{{entity.dxf.tag}}}"
    alignment, point, second_point = entity.get_placement()
    anchor, drop = _ALIGNMENTS[alignment]
    if second_point:
        point = point.lerp(second_point)
    return _text_below(words, point, entity.dxf.height, anchor, entity.dxf.rotation, drop)


def _paragraph(entity: MText) -> Iterator[SheetText]:
    """Yield the lines of a multiline text."""
    height, width = entity.dxf.char_height, entity.dxf.width
    content = _BARE_PLACEHOLDER.sub(r"\\{\1\\}", entity.text)  # some programs leave typed braces unescaped
    lines = []
    for typed_line in plain_mtext(content, split=True):
        if width and "{" not in typed_line:
            lines += wrap(typed_line, height, _MTEXT_WIDTH_ALLOWANCE * width)
        else:  # a value is fitted to its field later, and stays on one line
            lines.append(typed_line)

    # The attachment points 1 to 9 are top left, top centre and so on to bottom right.
    row, column = divmod(entity.dxf.attachment_point - 1, 3)
    pitch = entity.dxf.line_spacing_factor * _MTEXT_LINE_PITCH
    block_heights = 1 + (len(lines) - 1) * pitch
    first_drop = 1 - row / 2 * block_heights
    for index, line in enumerate(lines):
        drop = first_drop + index * pitch
        yield _text_below(line, entity.dxf.insert, height, column / 2, entity.get_rotation(), drop)


def _text_below(words: str, point: Vec3, height: float, anchor: float, angle_deg: float, drop: float) -> SheetText:
    """Return the text whose baseline is `drop` heights below the point, as the text reads."""
    angle = math.radians(angle_deg)
    on_baseline = point.x + drop * height * math.sin(angle), point.y - drop * height * math.cos(angle)
    return SheetText(decode_dxf_unicode(words), on_baseline, height, "FRAME", anchor, angle_deg)
