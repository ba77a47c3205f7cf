"""Decides where a callout that has grown will stand. It stays where the draughtsman had the dimension if it can.

Boxes, edges and shifts are in the coordinates of the callout's main piece of text, which reads along +x.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from bfit_cad.adapters.dxf.patching.attached_lines import Landing, TextFrame
from bfit_cad.adapters.dxf.patching.dimension_line import DimensionLine
from bfit_cad.adapters.dxf.picture.free_space import DrawingFreeSpace
from bfit_cad.adapters.dxf.picture.placed_text import PlacedText
from bfit_cad.geometry.free_space import SlidingText, is_free, least_shift
from bfit_cad.geometry.plane import Box, Edge

# In text heights. These figures are our own, chosen by the look of the result.
_NUDGE_HEIGHTS = 1.5  # a move that nobody notices, and all that is spent on getting off a centre line
_OFF_THE_LINE_HEIGHTS = 0.5  # further, and a text may be read with the next line
_MOST_ALONG_LINE_HEIGHTS = 12
_PAST_THE_ARROW_HEIGHTS = 3
_PATH_CLEARANCE_HEIGHTS = 0.2  # on either side of a dimension line that is drawn out
_AXIS_WITHIN_HEIGHTS = 0.05  # of the middle of the dimension line
_ROUNDING_HEIGHTS = 1e-6
_SYMBOL_WITHIN_HEIGHTS = 1.0
_SNUG_END_HEIGHTS = 0.36  # the clearance that a text gets at each end
_USUAL_WIDTH_SHARE = 0.9  # of the estimate, which is for a wider font than those of drawings


class OldText(NamedTuple):
    """The text as the draughtsman left it."""

    main: PlacedText
    box: Box
    """Round all its pieces."""
    line: DimensionLine | None
    line_gives_way: bool
    """The dimension line is broken for the text, or runs between the callout and a note under it."""
    letters: int
    landing: Landing | None
    frame: TextFrame | None


class CalloutPlaces:
    """The places that one callout can take, among what is drawn round it."""

    def __init__(self, free_space: DrawingFreeSpace, old: OldText, largest: Box) -> None:
        """`largest` is the box of the callout's fullest form."""
        self._old, self._height, self._scene = old, old.main.height, free_space.scene
        area = self._sliding(largest, self._reach_past_arrow(largest)).search_area.grown(self._height)
        around = free_space.surroundings(old.main, area)

        self._has_symbol = free_space.has_symbol_near(old.main, old.box.grown(_SYMBOL_WITHIN_HEIGHTS * self._height))

        own_lines = [edge for edge in around.own_lines if not (old.frame and old.frame.has_side(edge))]
        if old.line and old.line_gives_way:
            own_lines = [edge for edge in own_lines if not old.line.carries(edge)]
        # A line that the draughtsman let run through the old text may be crossed. Only the core of that text counts,
        # since its box is an estimate on the large side.
        old_box = old.main.box_along(old.main)
        core = Box.around([old_box.centre - old_box.size / 4, old_box.centre + old_box.size / 4])
        lines = [edge for edge in around.lines if is_free(core, [edge]) and not self._is_the_axis(edge)]
        self._of_others = lines + around.texts
        self._never_crossed = self._of_others + own_lines
        self._all = around.lines + around.texts + own_lines + around.light_lines

    def in_old_place(self, box: Box) -> complex | None:
        """Return the shift that keeps the box at the old text's place: on blank paper, or else across centre lines."""
        nudge = _NUDGE_HEIGHTS * self._height

        def is_a_nudge(shift: complex) -> bool:
            return abs(shift) <= nudge and self._is_off_hatching(box.shifted(shift))

        def is_in_old_place(shift: complex) -> bool:
            return self._is_in_old_place(box.shifted(shift))

        shift = self._least_shift(box, 2 * nudge, self._all, lambda shift: is_a_nudge(shift) and is_in_old_place(shift))
        if shift is not None:
            return shift
        return self._least_shift(box, self._reach_to_arrow(box), self._never_crossed, is_in_old_place)

    def snugly_in_old_place(self, box: Box) -> complex | None:
        """As `in_old_place`, for a text that has room in the usual fonts if it may come close to lines at its ends."""
        spare = (1 - _USUAL_WIDTH_SHARE) / 2 * box.width + _SNUG_END_HEIGHTS * self._height
        return self.in_old_place(box._replace(left=box.left + spare, right=box.right - spare))

    def past_an_arrow(self, box: Box) -> complex | None:
        """Return the shift that takes the box just outside an arrow, where the line can follow and cross nothing."""
        line = self._old.line
        if line is None or self._has_symbol:  # such as the envelope requirement's, which would be left behind
            return None

        def is_just_outside(shift: complex) -> bool:
            moved = box.shifted(shift)
            seen = line.seen_from_line(moved)
            past_the_arrow = max(seen.left - line.length, -seen.right)
            is_near = 0 <= past_the_arrow <= _PAST_THE_ARROW_HEIGHTS * self._height
            return is_near and self._is_off_hatching(moved) and self._line_can_reach(moved)

        return self._least_shift(box, self._reach_past_arrow(box), self._never_crossed, is_just_outside)

    def _least_shift(
        self, box: Box, reach: float, edges: Sequence[Edge], allowed: Callable[[complex], bool]
    ) -> complex | None:
        text = self._sliding(box, reach)
        leeway = (_OFF_THE_LINE_HEIGHTS + _ROUNDING_HEIGHTS) * self._height
        if text.crosses_line:  # it may keep either of its old ends
            leeway += max(box.width - self._old.box.width, 0) / 2
        return least_shift(text, edges, lambda shift: abs((shift / text.along).imag) <= leeway and allowed(shift))

    def _sliding(self, box: Box, reach: float) -> SlidingText:
        along = self._old.line.along if self._old.line else 1
        return SlidingText(box, self._height, along, reach, most_off_line=_OFF_THE_LINE_HEIGHTS * self._height)

    def _reach_to_arrow(self, box: Box) -> float:
        half_line = self._old.line.length / 2 if self._old.line else 0
        return box.width + min(half_line, _MOST_ALONG_LINE_HEIGHTS * self._height)

    def _reach_past_arrow(self, box: Box) -> float:
        return self._reach_to_arrow(box) + (_PAST_THE_ARROW_HEIGHTS + 1) * self._height

    def _is_in_old_place(self, box: Box) -> bool:
        """Whether the box is between the arrows as the old text was, or else still lies over the old text's middle."""
        old, line = self._old.box, self._old.line
        if line and line.stretch_to(old) is None:
            return line.stretch_to(box) is None
        return box.grown(_NUDGE_HEIGHTS * self._height).holds(old.centre) and self._line_can_reach(box)

    def _line_can_reach(self, box: Box) -> bool:
        """Whether the dimension line can be drawn out to the box without crossing a line or a text."""
        line = self._old.line
        stretch = line.stretch_to(box) if line else None
        if line is None or stretch is None:
            return True
        # It starts at a flank or an extension line, or at the end of what was drawn out to the old text.
        clearance = _PATH_CLEARANCE_HEIGHTS * self._height
        drawn_from, drawn_to = line.stretch_to(self._old.box) or (0, line.length)
        low, high = stretch
        if high <= 0:
            high = min(0, drawn_from) - clearance
        else:
            low = max(line.length, drawn_to) + clearance
        return high <= low or is_free(Box(low, -clearance, high, clearance), map(line.edge_from_line, self._of_others))

    def _is_off_hatching(self, box: Box) -> bool:
        return self._scene.hatch_at(self._old.main.to_space(box.centre)) is None

    def _is_the_axis(self, edge: Edge) -> bool:
        """Whether a line is the part's axis, in whatever line type."""
        line = self._old.line
        if line is None:
            return False
        ends = line.edge_from_line(edge)
        return all(abs(end.real - line.length / 2) < _AXIS_WITHIN_HEIGHTS * self._height for end in ends)
