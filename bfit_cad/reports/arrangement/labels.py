"""The labels of an arrangement picture, in one row above the section and one below.

A leader runs straight out of the section and only then slants to its label. Labels stand in the order of their
leaders, so no two leaders can cross. All sizes are our own; a unit is about a millimetre on paper.
"""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.fits.callouts.callout import CalloutText
from bfit_cad.geometry import svg
from bfit_cad.geometry.plane import Box
from bfit_cad.geometry.text_metrics import SERIF_FONT, text_width
from bfit_cad.reports.text import plain

GAP = 2.5
"""Between two labels."""
MUTED = "#464646"
_LEADER_PITCH = 1.2  # the least distance between two leaders
_TAG_SIZE, _CALLOUT_SIZE, _SMALL_SIZE = 3.6, 3.2, 2.3
_DEVIATION_SIZE = 2.1
_LINE_PITCH = 1.2  # in font sizes
_BOLD_WIDTH = 1.06  # of the same text in regular type
_SPACE = 0.9
_LONGEST_TAG, _LONGEST_NOTE = 16, 26  # characters


class Ink(NamedTuple):
    """How a verdict looks. Its border, fill and word tell it as well as its colour does, as on the sheets."""

    colour: str
    tint: str
    width: float
    dashes: str | None = None
    is_solid: bool = False


INKS = {
    "fail": Ink("#a31515", "#f4b4b4", 0.45, is_solid=True),
    "warn": Ink("#7a4a00", "#ffd98a", 0.35),
    "not_checked": Ink("#333333", "#d4d4d4", 0.25, "0.8 0.5"),
    "pass": Ink("#14602e", "#b7e4c3", 0.2),
    "offer": Ink("#1f4fa3", "#dbe7fb", 0.3, "0.8 0.5"),
}


class Label(NamedTuple):
    """Elements that are centred on x = 0 and stand on y = 0."""

    markup: str
    width: float
    height: float


def stacked(lines: Sequence[Label]) -> Label:
    """Return the lines one below the other."""
    markup, height = "", 0.0
    for line in reversed(lines):
        markup += svg.element("g", line.markup, transform=f"translate(0 {svg.number(-height)})")
        height += line.height
    return Label(markup, max(line.width for line in lines), height)


def note(words: str, colour: str = MUTED, longest: int = _LONGEST_NOTE) -> Label:
    """Return a line of small text, of at most so many characters."""
    words = plain(words, longest)
    markup = svg.text(words, (0, -0.6), text_anchor="middle", font_size=_SMALL_SIZE, fill=colour)
    return Label(markup, _width(words, _SMALL_SIZE), _LINE_PITCH * _SMALL_SIZE)


def tag_and_badge(tag: str, word: str, ink: Ink) -> Label:
    """Return a bearing's tag, and beside it the word of its verdict in a box."""
    tag = plain(tag, _LONGEST_TAG)
    tag_width = _BOLD_WIDTH * _width(tag, _TAG_SIZE) + _SPACE if tag else 0.0
    badge_width = _width(word, _SMALL_SIZE) + _SPACE
    width = tag_width + badge_width
    badge = Box(tag_width - width / 2, -3.7, width / 2, -0.6)
    fill, lettering = (ink.colour, svg.WHITE) if ink.is_solid else (ink.tint, ink.colour)
    bold = {"font_weight": "bold"}
    elements = (
        svg.text(tag, (badge.left - _SPACE, -1), text_anchor="end", font_size=_TAG_SIZE, **bold),
        svg.stroked(svg.path_data([badge.outline]), svg.Pen(ink.width, ink.colour, ink.dashes, "round"), fill),
        svg.text(word, (badge.centre.real, -1.4), text_anchor="middle", font_size=_SMALL_SIZE, fill=lettering, **bold),
    )
    return Label("".join(elements), width, _LINE_PITCH * _TAG_SIZE)


def callout_line(text: CalloutText, colour: str) -> Label:
    """Return size and class, followed by the deviations one over the other."""
    size_and_class = str(text._replace(upper="", lower=""))
    upper, lower = (deviation.replace("-", "−") for deviation in (text.upper, text.lower))
    main_width = _BOLD_WIDTH * _width(size_and_class, _CALLOUT_SIZE)
    width = main_width + _SPACE + max(_width(upper, _DEVIATION_SIZE), _width(lower, _DEVIATION_SIZE))
    split = main_width - width / 2
    elements = [svg.text(size_and_class, (split, -1.3), text_anchor="end", font_size=_CALLOUT_SIZE, font_weight="bold")]
    rows = ((upper, -2.7), (lower, -0.6)) if lower else ((upper, -1.5),)
    for deviation, y in rows:
        indent = _width("+", _DEVIATION_SIZE) if deviation == "0" else 0  # zero has no sign, and stands under the digit
        elements.append(svg.text(deviation, (split + _SPACE / 2 + indent, y), font_size=_DEVIATION_SIZE))
    return Label(svg.element("g", "".join(elements), fill=colour), width, 4.7)


def spread(wanted: Sequence[float], widths: Sequence[float], room: float) -> list[float]:
    """Return the middles of things that stand in this order within 0 to `room`, each as near its place as may be.

    >>> spread([10, 10, 40], [4, 4, 4], 41)
    [8.0, 12.0, 39.0]
    """
    # Things that would overlap are pushed together into a run, which lies where its members want to be on average.
    runs: list[tuple[list[float], float]] = []  # where each member wants the run to start, and the run's width
    for middle, width in zip(wanted, widths, strict=True):
        starts, run_width = [middle - width / 2], width
        while runs and _start(*runs[-1], room) + runs[-1][1] > _start(starts, run_width, room):
            earlier_starts, earlier_width = runs.pop()
            starts = earlier_starts + [start - earlier_width for start in starts]
            run_width += earlier_width
        runs.append((starts, run_width))

    middles: list[float] = []
    for starts, run_width in runs:
        left = _start(starts, run_width, room)
        for width in widths[len(middles) : len(middles) + len(starts)]:
            middles.append(left + width / 2)
            left += width
    return middles


def leaders_apart(xs: Sequence[float], room: float) -> list[float]:
    """Return the places of leaders, moved apart where nested bearings would put one on another."""
    return spread(xs, [_LEADER_PITCH] * len(xs), room)


def _start(wanted_starts: Sequence[float], width: float, room: float) -> float:
    return max(min(sum(wanted_starts) / len(wanted_starts), room - width), 0)


def _width(words: str, size: float) -> float:
    return text_width(words, size, SERIF_FONT)
