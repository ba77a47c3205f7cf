"""A piece of text where the drawing shows it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.contents import Contents
from bfit_cad.adapters.dxf.file.entity import DxfEntity
from bfit_cad.adapters.dxf.file.markup import MarkedUpText, line_sizes, read_markup
from bfit_cad.geometry.plane import Box, Transform, heading, unit

ONE_LINE = ("TEXT", "ATTRIB")
LEADERS = ("MULTILEADER", "MLEADER")
LEADER_TEXT_POINT = 12  # the group code, in a multileader
TEXTS = frozenset((*ONE_LINE, *LEADERS, "MTEXT", "TOLERANCE"))

DEFAULT_TEXT_HEIGHT = 2.5
"""For text whose height the file gives nowhere: the usual height in mm on a metric drawing."""
LINE_GAP = 2 / 3
"""The space between two lines of MTEXT, in text heights."""
NO_HEIGHT = 1e-9
"""A height up to this, in drawing units, is none."""

# Widths are overestimated, and callouts are meant to stay on one line. So text is taken to wrap only if it is well
# over its column's width and has several words. These figures are our own.
_WRAPS_BELOW_SHARE = 0.8
_MOST_SPACES_IN_A_CALLOUT = 3
_MOST_WRAPPED_LINES = 100

# Where a TEXT's anchor lies in its box, by its justification codes. Any other code is left, or bottom.
_SHARE_ACROSS = {1: 0.5, 2: 1, 4: 0.5}
_SHARE_UP = {2: 0.5, 3: 1}
_CENTRED_BOTH_WAYS = 4
# An MTEXT's attachment point counts from 1 at the top left to 9 at the bottom right.
_TOP_LEFT, _MIDDLE_LEFT, _BOTTOM_RIGHT = 1, 4, 9


@dataclass(eq=False)
class PlacedText:
    """Text in the coordinates of its space."""

    entity: DxfEntity
    markup: MarkedUpText
    anchor: complex
    direction: complex
    height: float
    align: complex
    """Where the anchor lies in the text's box: from 0 at the lower left to 1 + i at the upper right."""
    style: str
    transform: Transform
    """From the entity's coordinates."""
    stretch: float = 1.0
    wrap_width: float = 0.0
    owner: DxfEntity | None = None
    """The dimension or table whose picture this is part of."""
    insert: DxfEntity | None = None
    """The innermost block reference that shows it."""
    hidden: bool = False

    @property
    def words(self) -> str:
        """What it shows, without markup."""
        return self.markup.text

    @cached_property
    def corners(self) -> list[complex]:
        """The corners of the text, anticlockwise from its lower left."""
        return [self.anchor + corner * self.direction for corner in self.box_of(self.markup).corners]

    @property
    def centre(self) -> complex:
        """The middle of the text."""
        return (self.corners[0] + self.corners[2]) / 2

    def size_of(self, markup: MarkedUpText) -> complex:
        """Return width + i·height of that text in this place. The width errs on the large side."""
        width = 0.0
        height = -LINE_GAP  # no gap follows the last line
        for line in line_sizes(markup):
            length = line.real * self.height * self.stretch
            rows = 1
            too_long = 0 < self.wrap_width < _WRAPS_BELOW_SHARE * length
            if too_long and markup.text.count(" ") > _MOST_SPACES_IN_A_CALLOUT:
                rows = min(math.ceil(length / self.wrap_width), _MOST_WRAPPED_LINES)
                length = self.wrap_width
            width = max(width, length)
            height += (line.imag + LINE_GAP) * rows
        return complex(width, height * self.height)

    def box_of(self, markup: MarkedUpText) -> Box:
        """Return the box of that text, from the anchor and along the direction of writing."""
        size = self.size_of(markup)
        lower_left = -complex(size.real * self.align.real, size.imag * self.align.imag)
        return Box.around([lower_left, lower_left + size])

    def box_along(self, other: "PlacedText") -> Box:
        """Return this text's box as seen from the other's anchor and direction."""
        return Box.around([other.to_local(corner) for corner in self.corners])

    def to_local(self, point: complex) -> complex:
        """Return a point of the space as seen from the anchor, along the direction of writing."""
        return (point - self.anchor) / self.direction

    def to_space(self, point: complex) -> complex:
        """Undo `to_local`."""
        return self.anchor + point * self.direction


class _Setting(NamedTuple):
    """How an entity sets its text, in its own coordinates. The fields are those of `PlacedText`."""

    anchor: complex
    direction: complex
    height: float
    align: complex
    stretch: float
    wrap_width: float = 0.0


def text_places(entity: DxfEntity) -> list[int]:
    """Return the places of the tags that hold the entity's text."""
    if entity.kind in LEADERS:
        first = entity.find(304)[:1]  # in a leader without text, this code opens a leader line instead
        return [place for place in first if entity.tags.values[place].strip() != b"LEADER_LINE{"]
    last = entity.find(codes.TEXT)[:1]
    if entity.kind == "MTEXT" and last:  # long text starts in tags with code 3
        return [place for place in entity.find(3) if place < last[0]] + last
    return last


def read_placed_text(entity: DxfEntity, transform: Transform, contents: Contents) -> PlacedText | None:
    """Return the text of a TEXT, ATTRIB, MTEXT, TOLERANCE or MULTILEADER entity, if it shows any."""
    style_name, font, style_height, style_stretch = "", "", 0.0, 1.0
    style = contents.entries["STYLE"].get(entity.name(codes.TEXT_STYLE, "STANDARD"))
    if style:
        style_name, font = style.text(codes.NAME), style.text(3)
        style_height, style_stretch = style.number(40), style.number(41, 1)

    if entity.kind in ONE_LINE:
        setting = _one_line_setting(entity)
    elif entity.kind in LEADERS:
        setting = _leader_setting(entity, style_stretch)
    else:
        setting = _paragraph_setting(entity, style_stretch)

    height = setting.height
    if height <= NO_HEIGHT:
        height = style_height or contents.variable("$DIMTXT", 0) or DEFAULT_TEXT_HEIGHT
    markup = read_markup(_raw_text(entity), entity.kind not in ONE_LINE, font=font, height=height)
    scale = abs(transform.vector(setting.direction * 1j))
    if not markup.text.strip() or height * scale < NO_HEIGHT:
        return None
    return PlacedText(
        entity=entity,
        markup=markup,
        anchor=transform(setting.anchor),
        direction=unit(transform.vector(setting.direction)),
        height=height * scale,
        align=setting.align,
        style=style_name,
        transform=transform,
        stretch=abs(setting.stretch) or 1,
        wrap_width=setting.wrap_width * scale,
    )


def _raw_text(entity: DxfEntity) -> str:
    # The chunks are joined before they are decoded, since one may end in the middle of a letter.
    chunks = [entity.tags.values[place].rstrip(b"\r") for place in text_places(entity)]
    raw = entity.tags.decode(b"".join(chunks))
    if entity.kind == "TOLERANCE":  # spaces stand for the width of the frame and its dividers
        return f"  {raw.replace('%%v', '  ')}  "
    return raw


def _one_line_setting(entity: DxfEntity) -> _Setting:
    across = int(entity.number(72))
    up = int(entity.number(73 if entity.kind == "TEXT" else 74))
    align = complex(_SHARE_ACROSS.get(across, 0), _SHARE_UP.get(up, 0))
    if across == _CENTRED_BOTH_WAYS:
        align = 0.5 + 0.5j

    anchor = entity.point(codes.POINT)
    if align and entity.has(codes.SECOND_POINT):  # justified text hangs on its second point
        anchor = entity.point(codes.SECOND_POINT)
    direction = heading(entity.number(codes.ANGLE))
    return _Setting(anchor, direction, height=entity.number(40), align=align, stretch=entity.number(41, 1))


def _leader_setting(entity: DxfEntity, stretch: float) -> _Setting:
    """Return the setting of a multileader's text, which hangs on the left end, middle or right end of its top."""
    column = min(max(int(entity.number(171, 1)) - 1, 0), 2)
    anchor, direction = entity.point(LEADER_TEXT_POINT), unit(entity.point(13))
    return _Setting(anchor, direction, height=entity.number(41), align=complex(column / 2, 1), stretch=stretch)


def _paragraph_setting(entity: DxfEntity, stretch: float) -> _Setting:
    """Return the setting of an MTEXT, or of a TOLERANCE frame, which hangs on the middle of its left edge."""
    default = _TOP_LEFT if entity.kind == "MTEXT" else _MIDDLE_LEFT
    attachment = min(max(int(entity.number(71, default)), _TOP_LEFT), _BOTTOM_RIGHT)
    row, column = divmod(attachment - 1, 3)

    direction = heading(entity.number(codes.ANGLE))
    if entity.has(codes.SECOND_POINT):
        direction = unit(entity.point(codes.SECOND_POINT))
    return _Setting(
        anchor=entity.point(codes.POINT),
        direction=direction,
        height=entity.number(40),
        align=complex(column / 2, 1 - row / 2),
        stretch=stretch,
        wrap_width=entity.number(41),
    )
