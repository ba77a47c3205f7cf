"""Drawing frames on their paper, read from the DXF files in templates/drawing."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.frames.shipped_frames import shipped_frame_items
from bfit_cad.adapters.dxf.sheet.items import FrameItem, SheetLine, SheetText, extent
from bfit_cad.errors import InputError
from bfit_cad.files import read_bytes
from bfit_cad.geometry.plane import Box, Size
from bfit_cad.resources import template
from bfit_cad.text.units import MM_PER_INCH

_PAPERS_MM: dict[str, Size] = {  # upright, smallest first
    "A4": (210, 297),
    "ANSI A": (215.9, 279.4),
    "ANSI B": (279.4, 431.8),
    "A3": (297, 420),
    "ANSI C": (431.8, 558.8),
    "A2": (420, 594),
    "ANSI D": (558.8, 863.6),
    "A1": (594, 841),
    "ANSI E": (863.6, 1117.6),
    "A0": (841, 1189),
}
_LIMIT_MB = 10
_SMALLEST_FRAME_MM = 150  # its longer side: about half of A4's
_LARGEST_FRAME_IN = 48  # just over A0. A frame that measures less is in inches; headers often misstate the unit
_OVERSIZE_MM = 1  # a frame drawn along the paper's edge may come out this much larger
_ENLARGEMENTS = 6  # of the largest frame, by one paper size each
_NEXT_PAPER = math.sqrt(2)
_PAPER_ROUNDING_MM = 3  # the A sizes are rounded to whole millimetres, and so are our enlargements

_FrameReader = Callable[[bytes, Path], list[FrameItem]]


class SheetFrame(NamedTuple):
    """A frame on its paper, whose lower left corner is the origin. Its texts still hold their {placeholders}."""

    path: Path
    paper: str
    size: Size
    items: tuple[FrameItem, ...]


def frames(own_folder: Path | None) -> Iterator[SheetFrame]:
    """Yield the company's frames, or else ours, smallest first; then the last one on ever larger paper."""
    for frame in _own_frames(own_folder) or _shipped_frames():
        yield frame
    for _ in range(_ENLARGEMENTS):
        frame = _enlarged(frame)
        yield frame


def _own_frames(own_folder: Path | None) -> list[SheetFrame]:
    if own_folder is None:
        return []
    paths = sorted(path for path in (own_folder / "drawing").glob("*") if path.suffix.lower() == ".dxf")
    if not paths:
        return []
    from bfit_cad.adapters.dxf.sheet.frames.frame_entities import frame_items  # ezdxf is slow to load

    return sorted((_load(path, frame_items) for path in paths), key=lambda frame: math.prod(frame.size))


def _shipped_frames() -> Iterator[SheetFrame]:
    """Yield A4 upright and on its side, A3, A2 and A1. Each is read only when it is asked for."""
    folder = template("drawing/wording.toml").parent
    for path in sorted(folder.glob("A*.dxf"), reverse=True):
        yield _load(path, shipped_frame_items)


def _enlarged(frame: SheetFrame) -> SheetFrame:
    """Return the frame on the next size of paper, with its title block enlarged too."""
    width, height = (float(round(side_mm * _NEXT_PAPER)) for side_mm in frame.size)
    paper = f"{width:g}x{height:g}"
    for name, upright_mm in _PAPERS_MM.items():
        if math.dist(upright_mm, sorted((width, height))) < _PAPER_ROUNDING_MM:
            paper = name
    return SheetFrame(frame.path, paper, (width, height), _scaled(frame.items, _NEXT_PAPER))


def _load(path: Path, read_items: _FrameReader) -> SheetFrame:
    return _frame_from(path, read_bytes(path, _LIMIT_MB), read_items)


@lru_cache(maxsize=8)  # every part of a run asks for the same frames; the bytes in the key notice an edited file
def _frame_from(path: Path, data: bytes, read_items: _FrameReader) -> SheetFrame:
    """Return the frame in millimetres, on the paper that it was drawn for."""
    items = read_items(data, path)
    lines = [item for item in items if isinstance(item, SheetLine)]
    if not lines:
        raise InputError(f"{path}: the frame has no lines, in model space or on a layout.")
    drawn = extent(lines)
    unit_mm = MM_PER_INCH if max(drawn.width, drawn.height) < _LARGEST_FRAME_IN else 1
    border = Box(*(edge * unit_mm for edge in drawn))
    papers = _papers_that_hold(border)
    if not papers or max(border.width, border.height) < _SMALLEST_FRAME_MM:
        raise InputError(
            f"{path}: the frame measures {drawn.width:.4g} × {drawn.height:.4g}. "
            "Draw it at full size, in millimetres or inches, for a sheet from A4 to A0."
        )

    def widest_margin(name: str) -> float:
        return max(papers[name][0] - border.width, papers[name][1] - border.height)

    paper = min(papers, key=widest_margin)
    width, height = papers[paper]
    # A frame that lies on its paper as drawn keeps its margins, which may be uneven for filing. Any other is centred.
    dx = dy = 0.0
    if min(border.left, border.bottom) <= 0 or border.right >= width or border.top >= height:
        dx = (width - border.right - border.left) / 2
        dy = (height - border.top - border.bottom) / 2
    return SheetFrame(path, paper, (width, height), _scaled(items, unit_mm, dx, dy))


def _papers_that_hold(border: Box) -> dict[str, Size]:
    """Return the papers that are large enough, turned the way that the frame is."""
    papers = {}
    for name, (width, height) in _PAPERS_MM.items():
        if border.width > border.height:
            width, height = height, width
        if border.width < width + _OVERSIZE_MM and border.height < height + _OVERSIZE_MM:
            papers[name] = width, height
    return papers


def _scaled(items: Sequence[FrameItem], factor: float, dx: float = 0, dy: float = 0) -> tuple[FrameItem, ...]:
    """Return the items scaled about the origin and then shifted. Pens stay as they are."""
    scaled: list[FrameItem] = []
    for item in items:
        if isinstance(item, SheetText):
            x, y = item.at
            scaled.append(item._replace(at=(x * factor + dx, y * factor + dy), height=item.height * factor))
        else:
            scaled.append(item._replace(points=tuple((x * factor + dx, y * factor + dy) for x, y in item.points)))
    return tuple(scaled)
