"""The annotations that one view needs, in the order in which they claim their places."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise, product
from typing import Literal, NamedTuple

from bfit_cad.adapters.dxf.sheet.annotating import symbols
from bfit_cad.adapters.dxf.sheet.annotating.dimensions import LOWER, UPPER, WantedDimension, dimension_options
from bfit_cad.adapters.dxf.sheet.annotating.leaders import LeaderCorner, LeaderSurface, note_options, symbol_options
from bfit_cad.adapters.dxf.sheet.annotating.options import DrawingOption
from bfit_cad.adapters.dxf.sheet.items import LARGE_TEXT_MM, SMALL_TEXT_MM
from bfit_cad.adapters.dxf.sheet.specification import SeatSpecification, length_text
from bfit_cad.adapters.dxf.sheet.views.edges import ONE_LINE_MM, StraightEdge
from bfit_cad.adapters.dxf.sheet.views.seat_lines import ABOVE, BELOW, SeatLines, ShoulderLines
from bfit_cad.adapters.dxf.sheet.views.window import ViewWindow
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry.plane import Box, Point, Polyline, Segment
from bfit_cad.seats.view import ThreadInView

_FILLET_LEADER_WORTH = 18.0  # only a short, clear leader: the limit can also go above the shoulder's run-out frame
_REFERENCE_WORTH = 250.0  # a long detour, but never a clash
_THREAD_NOTE_WORTH = 90.0  # it only informs
_CENTRE_DISTANCE_MM = 22  # from the ends of the axes: the diameters stand inside it
_CORNER_QUADRANTS = ((-1, -1), (1, -1), (1, 1), (-1, 1))  # outside a box, in the order of its outline

ShoulderLimit = tuple[Literal["fillet", "run-out"], Point]
"""A limit, and the corner between seat and shoulder to which it belongs."""


class WantedAnnotation(NamedTuple):
    """One annotation, before it has a place. It is left out if every place costs more than it is worth."""

    options: Callable[[], Iterator[DrawingOption]]
    worth: float = math.inf
    states: tuple[ShoulderLimit, ...] = ()
    """It is left out, too, if an earlier annotation states one of these."""


class ViewOnPaper(NamedTuple):
    """A view on paper, and the seats to dimension on it."""

    seats: Sequence[tuple[SeatLines, SeatSpecification]]
    window: ViewWindow
    part: Box
    notation: Notation

    def dimension(self, *alternatives: WantedDimension, worth: float = math.inf) -> WantedAnnotation:
        """Return the annotation that draws one of the alternatives."""
        return WantedAnnotation(partial(dimension_options, alternatives, self.part), worth)

    def length_text(self, start_x: float, end_x: float) -> str:
        """Write the true length between two places on paper, across any breaks."""
        return length_text(self.window.true_x(end_x) - self.window.true_x(start_x), self.notation)

    def height_text(self, edges: tuple[StraightEdge, StraightEdge]) -> str:
        """Write the true distance between two horizontal edges."""
        return length_text((edges[UPPER].level - edges[LOWER].level) / self.window.scale, self.notation)


def seat_annotations(view: ViewOnPaper, axes: Sequence[Segment]) -> list[WantedAnnotation]:
    """Return all that specifies the seats. What has the fewest good places, or matters most, comes first."""
    return [
        *_centre_distances(view, axes),
        *_seat_diameters(view),
        *_fillet_leaders(view),
        *_seat_lengths(view),
        *_shoulder_diameters(view),
        *_seat_frames(view),
        *_shoulder_frames(view),
    ]


def detail_letter(letter: str, mark: Polyline) -> WantedAnnotation:
    """Return the letter of a detail, at a corner of the rectangle that marks it on the main view."""
    corners = list(map(LeaderCorner, mark, _CORNER_QUADRANTS))
    return WantedAnnotation(partial(note_options, letter, LARGE_TEXT_MM, corners))


def axis_label(tags: str, centre: Point) -> WantedAnnotation:
    """Return the tags of the bearings on one axis of an end view, on a leader to its centre."""
    corners = [LeaderCorner(centre, quadrant) for quadrant in _CORNER_QUADRANTS]
    return WantedAnnotation(partial(note_options, tags, LARGE_TEXT_MM, corners), _REFERENCE_WORTH)


def thread_note(text: str, placed: ThreadInView, window: ViewWindow) -> WantedAnnotation:
    """Return the note that says what a thread is, on a leader to its crests."""
    outward = 1 if placed.thread.side == "shaft" else -1
    tips = []
    for side, sense in product((ABOVE, BELOW), (1, -1)):
        on_crest = (placed.x_from + placed.x_to) / 2, placed.axis_y + side * placed.thread.crest_mm / 2
        (tip,) = window.on_paper([placed.in_view(on_crest)])
        from_air = complex(sense, side * outward) * placed.direction
        tips.append(LeaderCorner(tip, (1 if from_air.real > 0 else -1, 1 if from_air.imag > 0 else -1)))
    return WantedAnnotation(partial(note_options, text, SMALL_TEXT_MM, tips), _THREAD_NOTE_WORTH)


def _centre_distances(view: ViewOnPaper, axes: Sequence[Segment]) -> Iterator[WantedAnnotation]:
    """Yield the distance from each axis to the next."""
    for lower_axis, upper_axis in pairwise(axes):
        edges = _axis_ends(lower_axis), _axis_ends(upper_axis)
        text = view.height_text(edges)
        yield view.dimension(WantedDimension(edges, text, view.window.scale, first_line_mm=_CENTRE_DISTANCE_MM))


def overall_length(view: ViewOnPaper, outlines: Sequence[Polyline]) -> Iterator[WantedAnnotation]:
    """Yield the overall length, unless a seat's length is that already."""
    scale = view.window.scale
    left, right = view.part.left, view.part.right
    if all(_longest_side(lines) < view.part.width - ONE_LINE_MM for lines, _ in view.seats):
        edges = _end_face(left, outlines), _end_face(right, outlines)
        overall = WantedDimension(edges, f"({view.length_text(left, right)})", scale, outside=True)
        yield view.dimension(overall, worth=_REFERENCE_WORTH)


def _axis_ends(axis: Segment) -> StraightEdge:
    (left, y), (right, _) = axis
    return StraightEdge.corner(True, y, left, right)


def _end_face(end_x: float, outlines: Sequence[Polyline]) -> StraightEdge:
    """Return the lowest and the highest point of the part at one of its ends."""
    heights = []
    for line in outlines:
        heights += [y for x, y in line if abs(x - end_x) < ONE_LINE_MM]
    return StraightEdge.corner(False, end_x, min(heights), max(heights))


def _longest_side(lines: SeatLines) -> float:
    """Return the seat's length on paper. Its two sides differ where something cuts into one."""
    return max(end[0] - start[0] for start, end in lines.ends.values())


def _shown_edges(lines: SeatLines) -> tuple[int, ...]:
    """Return which edges of the seat's diameters the view has."""
    edge_on_side = {BELOW: LOWER, ABOVE: UPPER}
    return tuple(edge_on_side[side] for side in sorted(lines.ends))


def _seat_diameters(view: ViewOnPaper) -> Iterator[WantedAnnotation]:
    """Yield the smallest first, so that larger ones stand outside it and their lines do not cross."""

    def diameter(seat: tuple[SeatLines, SeatSpecification]) -> float:
        lower, upper = seat[0].diameter_edges
        return upper.level - lower.level

    for lines, spec in sorted(view.seats, key=diameter):
        shown = _shown_edges(lines)
        yield view.dimension(WantedDimension(lines.diameter_edges, spec.diameter, view.window.scale, shown, spec.datum))


def _seat_lengths(view: ViewOnPaper) -> Iterator[WantedAnnotation]:
    """Yield each seat's length, above or below the axis. Two seats on one surface share theirs."""
    dimensioned = set()
    for lines, _ in view.seats:
        alternatives = []
        for side, ((start_x, start_y), (end_x, end_y)) in lines.ends.items():
            if end_x - start_x < _longest_side(lines) - ONE_LINE_MM:
                continue
            edges = StraightEdge.corner(False, start_x, start_y), StraightEdge.corner(False, end_x, end_y)
            senses = (side,) if lines.is_shaft else (-1, 1)  # never across a shaft
            text = view.length_text(start_x, end_x)
            alternatives.append(WantedDimension(edges, text, view.window.scale, senses=senses))
        if alternatives[0] not in dimensioned:
            dimensioned.add(alternatives[0])
            yield view.dimension(*alternatives)


def _shoulder_diameters(view: ViewOnPaper) -> Iterator[WantedAnnotation]:
    """Yield the diameter of each shoulder, unless it is that of a seat or of another shoulder."""
    dimensioned = [lines.diameter_edges for lines, _ in view.seats]
    for lines, _ in view.seats:
        for shoulder in lines.shoulders:
            rims = shoulder.rims
            if not rims or any(rims[LOWER].meets(lower) and rims[UPPER].meets(upper) for lower, upper in dimensioned):
                continue
            dimensioned.append(rims)
            text = f"Ø{view.height_text(rims)}"
            yield view.dimension(WantedDimension(rims, text, view.window.scale, _shown_edges(lines)))


def _fillet_leaders(view: ViewOnPaper) -> Iterator[WantedAnnotation]:
    """Yield the fillet limit of each shoulder, on a leader into the corner."""
    for lines, spec in view.seats:
        if not spec.fillet:
            continue
        for shoulder in lines.shoulders:
            roots = []
            for side in lines.ends:
                root = shoulder.x, lines.surfaces[side].level
                roots.append(LeaderCorner(root, air=(shoulder.air, side * lines.outward)))
            options = partial(note_options, spec.fillet, SMALL_TEXT_MM, roots)
            yield WantedAnnotation(options, _FILLET_LEADER_WORTH, states=(("fillet", _root(lines, shoulder)),))


def _seat_frames(view: ViewOnPaper) -> Iterator[WantedAnnotation]:
    """Yield each seat's feature control frames, with its roughness and its tags."""
    for lines, spec in view.seats:
        surfaces = [LeaderSurface(lines.surfaces[side], side * lines.outward) for side in lines.ends]
        frames = symbols.with_tags_above(symbols.control_frames(spec.controls, spec.roughness), spec.tags)
        yield WantedAnnotation(partial(symbol_options, frames, surfaces))


def _shoulder_frames(view: ViewOnPaper) -> Iterator[WantedAnnotation]:
    """Yield each shoulder's run-out frame: with the fillet limit, in case that got no leader, and then without."""
    for lines, spec in view.seats:
        for shoulder in lines.shoulders:
            faces = [LeaderSurface(face, shoulder.air) for face in shoulder.faces]
            root = _root(lines, shoulder)
            frame = symbols.control_frames([spec.shoulder_runout])
            if spec.fillet:
                options = partial(symbol_options, symbols.with_note_above(frame, spec.fillet_note), faces)
                yield WantedAnnotation(options, states=(("fillet", root), ("run-out", root)))
            yield WantedAnnotation(partial(symbol_options, frame, faces), states=(("run-out", root),))


def _root(lines: SeatLines, shoulder: ShoulderLines) -> Point:
    """Return the upper corner between seat and shoulder, which identifies that shoulder among all of the view."""
    return shoulder.x, lines.surfaces[ABOVE].level
