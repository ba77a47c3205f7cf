"""Keeps the job in an annotated drawing, in a block that is placed nowhere and so is never shown or plotted.

The block has a point for each piece of the text, with the piece as its extended data. That works in every version of
DXF, and keeps under the 16 kB of extended data that one entity may have. The block's name is part of the file format.
"""

from collections.abc import Sequence

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.contents import Contents
from bfit_cad.adapters.dxf.file.edits import Edits, point_tags
from bfit_cad.adapters.dxf.file.ownership import APPLICATION
from bfit_cad.adapters.dxf.file.tags import Tag, Tags

JOB_BLOCK = "BFIT_1_JOB"


def stored_pieces(data: bytes, name: str) -> list[str]:
    """Return the pieces of text that the drawing holds, in their order; none if it has no job."""
    if JOB_BLOCK.encode() not in data:
        return []  # spares most drawings a second reading
    return _pieces_in(Contents(Tags(data, name)))


def with_stored_pieces(data: bytes, name: str, pieces: Sequence[str]) -> bytes:
    """Return the drawing with those pieces in place of any that it has."""
    edits = Edits(Contents(Tags(data, name)))
    store_pieces(edits, pieces)
    return edits.result()


def store_pieces(edits: Edits, pieces: Sequence[str]) -> None:
    """Put those pieces in place of any that the drawing has."""
    if _pieces_in(edits.contents) == list(pieces):
        return
    edits.entry("APPID", APPLICATION)
    owner = edits.block_owner(JOB_BLOCK)
    tags: list[Tag] = []
    for piece in pieces:
        tags += [*edits.head("POINT", owner, "0", "AcDbPoint"), *piece_tags(piece)]
    edits.block(JOB_BLOCK, tags)


def piece_tags(piece: str) -> list[Tag]:
    """Return the place and the extended data of the point that holds one piece."""
    return [*point_tags(codes.POINT, 0), (codes.XDATA_APPLICATION, APPLICATION), (codes.XDATA_STRING, piece)]


def _pieces_in(contents: Contents) -> list[str]:
    pieces = []
    for point in contents.block_members(JOB_BLOCK):
        span = point.extended_data(APPLICATION)
        if span:
            pieces += [value.strip() for code, value in point.items(*span) if code == codes.XDATA_STRING]
    return pieces
