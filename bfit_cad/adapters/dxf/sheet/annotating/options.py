"""The ways in which an annotation could be drawn, as they are offered to the cost grid."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.items import SheetItem
from bfit_cad.geometry.plane import Box, Point, Segment

REACH_MM = 100
"""How far from its view anything is placed."""


class DrawingOption(NamedTuple):
    """One way to draw one step of an annotation, such as the line of a dimension, or its text.

    Costs are in millimetres of line: an option that costs 10 more is as bad as one with a leader 10 mm longer.
    Thousands of options are offered for each one taken, so `draw` and `then` do their work only when called.
    """

    cost: float
    """What it costs on empty paper. The grid adds the cost of what it runs into."""
    draw: Callable[[], Sequence[SheetItem]] = tuple
    text_boxes: tuple[Box, ...] = ()
    """Texts and symbols, which nothing may touch."""
    lines: tuple[Segment, ...] = ()
    extensions: tuple[Segment, ...] = ()
    """Lines that may lie on others, as extension lines do."""
    then: Callable[[], Iterable["DrawingOption"]] | None = None
    """Gives the options for the next step, cheapest first."""
    tip_in_air: Point | None = None
    """Where an arrow ends on an extension line. Within the part or on another line, it would be misread."""
