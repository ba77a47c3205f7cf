"""Changes the text and the place of TEXT, ATTRIB, MTEXT and MULTILEADER entities."""

import re

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.edits import Edits, point_tags
from bfit_cad.adapters.dxf.file.entity import DxfEntity
from bfit_cad.adapters.dxf.file.markup import MarkedUpText
from bfit_cad.adapters.dxf.file.tags import Tag
from bfit_cad.adapters.dxf.picture.placed_text import LEADER_TEXT_POINT, LEADERS, ONE_LINE, PlacedText, text_places
from bfit_cad.geometry.plane import heading

_LONGEST_TAG_BYTES = 250  # a longer MTEXT is split over several tags
_CHUNK = re.compile(r"(?:\\U\+....|\\.|\^.|.){1,35}", re.DOTALL)  # whole escapes only: 35 of 7 bytes still fit

# Group codes.
_HEIGHT = 40
_COLUMN_WIDTH, _ATTACHMENT, _EARLIER_CHUNK = 41, 71, 3  # of an MTEXT
_JUSTIFICATION = 72  # of a TEXT
_STORED_PICTURE, _STORED_PICTURE_LENGTHS = 310, (92, 160)

_BETWEEN_TWO_POINTS = (3, 5)  # the justifications "aligned" and "fit"


def rewrite_text(edits: Edits, piece: PlacedText, markup: MarkedUpText, shift: complex) -> None:
    """Give the piece a new text, and shift its anchor by a displacement in the coordinates of its space."""
    entity = piece.entity
    if not markup.text.strip() and entity.kind in ("TEXT", "MTEXT"):
        edits.remove(entity)
        return
    is_changed = markup.raw != piece.markup.raw
    if is_changed:
        _set_text(edits, entity, markup.raw)

    own_shift = piece.transform.back(shift)
    new_width = piece.size_of(markup).real
    if entity.kind in ONE_LINE:
        # Its first point is always the left end, wherever it is anchored. Some viewers go by that point alone.
        growth = piece.transform.back((new_width - piece.size_of(piece.markup).real) * piece.direction)
        edits.move(entity, codes.POINT, own_shift - growth * piece.align.real)
        if entity.number(_JUSTIFICATION) in _BETWEEN_TWO_POINTS:
            own_shift += growth  # or the longer text would be squeezed into the old length
        edits.move(entity, codes.SECOND_POINT, own_shift)
    elif entity.kind in LEADERS:
        edits.move(entity, LEADER_TEXT_POINT, own_shift)
    elif entity.kind == "MTEXT":
        edits.move(entity, codes.POINT, own_shift)
        if is_changed and 0 < piece.wrap_width < new_width:
            edits.set(entity, _COLUMN_WIDTH, 0.0)  # or the callout would wrap


def can_become_mtext(piece: PlacedText, as_mtext: MarkedUpText) -> bool:
    """Whether an MTEXT with that markup can take the place of this TEXT, letter for letter."""
    has_subclasses = len(piece.entity.find(codes.SUBCLASS)) > 1
    return piece.entity.kind == "TEXT" and has_subclasses and len(as_mtext.text) == len(piece.words)


def replace_by_mtext(edits: Edits, piece: PlacedText, markup: MarkedUpText, shift: complex) -> None:
    """Put an MTEXT in the place of a TEXT of a dimension's picture, since only MTEXT can stack deviations."""
    entity = piece.entity
    anchor = piece.transform.back(piece.anchor + shift - piece.transform.shift)
    column, row_from_top = round(2 * piece.align.real), round(2 - 2 * piece.align.imag)
    body: list[Tag] = [
        (codes.SUBCLASS, "AcDbMText"),
        *point_tags(codes.POINT, anchor),
        (_HEIGHT, entity.number(_HEIGHT)),
        (_COLUMN_WIDTH, 0.0),
        (_ATTACHMENT, 1 + column + 3 * row_from_top),
        (codes.TEXT, markup.raw),
    ]
    if piece.style:
        body.append((codes.TEXT_STYLE, piece.style))
    body += point_tags(codes.SECOND_POINT, heading(entity.number(codes.ANGLE)))

    # Handle, layer and colour come before the second subclass marker, and extended data after the body. They stay.
    body_start = entity.find(codes.SUBCLASS)[1]
    body_end = min(entity.find(codes.XDATA_APPLICATION), default=entity.end)
    edits.replace(entity.start, entity.start + 1, [(codes.KIND, "MTEXT")])
    edits.replace(body_start, body_end, body)


def _set_text(edits: Edits, entity: DxfEntity, raw: str) -> None:
    chunks = [raw]
    if entity.kind == "MTEXT" and len(raw.encode(errors="replace")) > _LONGEST_TAG_BYTES:
        chunks = _CHUNK.findall(raw)
    *earlier_places, last_place = text_places(entity)
    tags: list[Tag] = [(_EARLIER_CHUNK, chunk) for chunk in chunks[:-1]]
    tags.append((entity.tags.codes[last_place], chunks[-1]))

    for place in earlier_places:
        edits.replace(place, place + 1, [])
    edits.replace(last_place, last_place + 1, tags)
    if entity.kind in LEADERS:
        _drop_stored_picture(edits, entity)


def _drop_stored_picture(edits: Edits, entity: DxfEntity) -> None:
    """Remove the picture that a multileader keeps for programs that cannot draw one. It shows the old text."""
    places = entity.find(_STORED_PICTURE)
    if not places:
        return
    start = places[0]
    if entity.tags.codes[start - 1] in _STORED_PICTURE_LENGTHS:
        start -= 1
    edits.replace(start, places[-1] + 1, [])
