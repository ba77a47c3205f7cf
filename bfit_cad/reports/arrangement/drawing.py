"""Draws an arrangement as SVG: the section, its bearings in the colours of their verdicts, and the labels.

This is the quick part, which the local page repeats after every edit. The picture has no ids, scripts or styles, so any
number can share a page. All sizes are our own; a unit is about a millimetre on paper, and y runs down.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from bfit_cad.findings.finding import WORST_FIRST, Verdict
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry import svg
from bfit_cad.geometry.plane import Box
from bfit_cad.records import Side
from bfit_cad.reports.arrangement import labels
from bfit_cad.reports.arrangement.labels import INKS, Ink, Label
from bfit_cad.reports.arrangement.line_work import BearingPaths, line_work
from bfit_cad.reports.arrangement.marks import Arrangement, BearingMark, OfferMark
from bfit_cad.reports.pictures.elements import FONT_FAMILY, MEDIUM, THICK
from bfit_cad.reports.sheet_locale import SheetLocale
from bfit_cad.reports.text import NAME_LENGTH, plain
from bfit_cad.seats.assembly_section.records import AssemblySection, Envelope

FULL_WIDTH, HALF_WIDTH = 180.0, 88.0
_SECTION_HEIGHT, _TALLEST_SECTION = 48.0, 105.0
_SMALLEST_BEARING = 5.5  # across its section, which can then still be told apart and clicked
_LEAST_SHRINK = 0.9  # a section is drawn that much smaller, if two then fit side by side
_SLANT_HEIGHT = 4.0  # between the section and its labels, where the leaders slant
_LEADER_PEN = svg.Pen(0.18)
_LEADER_STROKE: dict[str, svg.Attribute] = {"class": "leader", "stroke": svg.BLACK, "stroke_width": _LEADER_PEN.width}
_ARROW_LENGTH, _ARROW_WIDTH = 1.8, 0.7
_LEADER_SHARE = 0.15  # of the bearing's width from its left face, where the shaft's leader misses the rolling element
_INTO_RING_SHARE = 0.12  # of the height of the bearing's section
_CLICK_MARGIN = 0.7  # round a seat, which is only a line
_TAGS_IN_FULL = 3
_NOTE_LETTER_WIDTH = 1.25  # on average, in a line with names in capitals

Attributes = Mapping[str, svg.Attribute]


class ArrangementPicture(NamedTuple):
    """A finished picture."""

    title: str
    svg: str
    names: tuple[str, ...]
    """The bearing positions that it shows."""
    is_wide: bool
    """False if two such fit side by side on a sheet."""


class _Leader(NamedTuple):
    """A label, and the place that it points to."""

    x: float
    y: float
    label: Label
    target: Attributes
    across_to: float | None = None
    """The far side of a shaft, if the leader dimensions its diameter."""
    ends_in_dot: bool = False
    """It points into a bearing, not at a seat."""


def draw_arrangement(
    arrangement: Arrangement, verdicts: Mapping[str, Verdict], locale: SheetLocale, *, clickable: bool = False
) -> ArrangementPicture:
    """Return the picture. `verdicts` are by the names of the positions; `clickable` makes buttons of what is marked."""
    section = arrangement.section
    is_wide = clickable or _needs_full_width(section)
    width = FULL_WIDTH if is_wide else HALF_WIDTH
    drawn = line_work(section, width, _section_height(section))
    marker = _Marker(verdicts, locale, clickable)
    # Smaller things lie on top, so that a click reaches a bearing that is nested in or on another.
    shown = zip(arrangement.marks, section.bearings, drawn.bearings, strict=True)
    for mark, bearing, paths in sorted(shown, key=lambda each: -each[1].envelope.B_mm):
        if isinstance(mark, BearingMark):
            marker.add_bearing(mark, bearing.envelope, paths)
        else:
            marker.add_offer(mark, bearing.envelope, paths)

    above, height_above = _label_row(marker.above, width, 0.0, -1)
    below, height_below = _label_row(marker.below, width, drawn.height, 1)
    title = locale.name(arrangement.part)
    if arrangement.repeats > 1:
        title = locale.words["arrangement_repeated"].format(part=title, count=arrangement.repeats)
    if section.uncut:
        missing = locale.words["arrangement_uncut"].format(parts=", ".join(map(locale.name, section.uncut)))
        notice = labels.note(missing, INKS["warn"].colour, longest=int(width / _NOTE_LETTER_WIDTH))
        height_below += notice.height
        place = f"translate({svg.number(width / 2)} {svg.number(drawn.height + height_below)})"
        below = [*below, svg.element("g", notice.markup, transform=place)]
        marker.descriptions.append(missing)
    height = height_above + drawn.height + height_below
    picture = svg.document(
        [drawn.parts, *marker.bodies, *marker.seats, *above, *below],
        viewBox=f"0 {svg.number(-height_above)} {width:g} {svg.number(height)}",
        role="group" if clickable else "img",
        aria_label="; ".join([title, *marker.descriptions]),
        font_family=FONT_FAMILY,
    )
    return ArrangementPicture(title, picture, arrangement.names, is_wide)


def worst_verdict(names: Sequence[str], verdicts: Mapping[str, Verdict]) -> Verdict:
    """Return the worst verdict of those positions. One that has none was not checked."""
    return min((verdicts.get(name, "not_checked") for name in names), key=WORST_FIRST.index, default="not_checked")


def _section_height(section: AssemblySection) -> float:
    """Return how high the section may be drawn: higher where its bearings are small in it."""
    envelopes = [bearing.envelope for bearing in section.bearings]
    # An empty seat has no thickness, and needs no more room.
    sizes_mm = [min(each.B_mm, (each.D_mm - each.d_mm) / 2) for each in envelopes if each.D_mm > each.d_mm]
    if not sizes_mm:
        return _SECTION_HEIGHT
    wanted = section.windows[0].height * _SMALLEST_BEARING / min(sizes_mm)
    return min(max(wanted, _SECTION_HEIGHT), _TALLEST_SECTION)


def _needs_full_width(section: AssemblySection) -> bool:
    length_mm = sum(window.width for window in section.windows)
    length = length_mm * _section_height(section) / section.windows[0].height
    return len(section.bearings) > 2 or length * _LEAST_SHRINK > HALF_WIDTH


class _Marker:
    """Collects the coloured bearings, the heavy lines of their seats, and the labels for both rows."""

    def __init__(self, verdicts: Mapping[str, Verdict], locale: SheetLocale, clickable: bool) -> None:
        self._verdicts = verdicts
        self._locale = locale
        self._clickable = clickable
        self.bodies: list[str] = []
        self.seats: list[str] = []
        self.above: list[_Leader] = []
        self.below: list[_Leader] = []
        self.descriptions: list[str] = []

    def add_bearing(self, mark: BearingMark, envelope: Envelope, paths: BearingPaths) -> None:
        """Add a bearing position: tag and housing callout above it, and shaft callout below."""
        words = self._locale.words
        verdict = worst_verdict(mark.names, self._verdicts)
        name, tag = mark.names[0], plain(mark.tags[0], NAME_LENGTH)
        description = f"{tag} {self._locale.name(name)}: {words[verdict]}"
        self.descriptions.append(description)
        identity = {"data_bearing": plain(name), "data_tag": tag}
        target = self._target("bearing", description, **identity, data_verdict=verdict)
        self.bodies.append(_bearing_body(paths, INKS[verdict], envelope.is_modelled, target))

        lines = [labels.tag_and_badge(tag, words[verdict], INKS[verdict])]
        if len(mark.tags) > 1:
            lines.append(labels.note(self._twins(mark.tags[1:])))
        lines.append(labels.note(mark.designation))
        seat_targets = {}
        for side in mark.callouts:
            spoken = f"{tag} {words[f'seat_{side}']}: {self._callout_text(mark, side)}"
            seat_targets[side] = self._target("seat", spoken, **identity, data_side=side)
            if mark.callouts[side].remark != "not_modelled":
                self.seats.append(_seat_lines(paths, side, svg.BLACK, seat_targets[side]))

        upper, lower = paths.upper, paths.lower
        if "housing" in mark.callouts:
            callout = labels.stacked(self._callout_lines(mark, "housing"))
            # A click on the callout means the seat, and one elsewhere on the label the bearing.
            lines.append(callout._replace(markup=_group([callout.markup], _unfocused(seat_targets["housing"]))))
            self.above.append(_Leader(upper.centre.real, upper.bottom, labels.stacked(lines), target))
        else:
            self.above.append(_leader_into(upper, labels.stacked(lines), target))
        if "shaft" in mark.callouts:
            label = labels.stacked([*self._callout_lines(mark, "shaft"), labels.note(tag)])
            x = lower.left + _LEADER_SHARE * lower.width
            self.below.append(_Leader(x, lower.bottom, label, seat_targets["shaft"], across_to=upper.top))

    def add_offer(self, mark: OfferMark, envelope: Envelope, paths: BearingPaths) -> None:
        """Add a doubtful ring, an empty seat or a bearing that the job leaves out."""
        locale, ink = self._locale, INKS["offer"]
        word = locale.words[f"arrangement_{mark.kind}"]
        if mark.kind == "unlisted" and not envelope.carriers:
            word = locale.words["arrangement_unseated"]
        sizes_mm = [envelope.d_mm] if mark.side else [envelope.d_mm, envelope.D_mm]
        size = "Ø" + " × ".join(f"{round(size_mm, 2):g}" for size_mm in [*sizes_mm, envelope.B_mm]) + " mm"
        attribute = "data_placed" if mark.kind == "unlisted" else f"data_{mark.kind}"
        target = self._target(mark.kind, f"{word}, {size}", **{attribute: mark.number})
        label = labels.stacked([labels.tag_and_badge("", word, ink), labels.note(size)])
        upper, lower = paths.upper, paths.lower
        if mark.side:
            self.seats.append(_seat_lines(paths, mark.side, ink.colour, target))
        else:
            self.bodies.append(_bearing_body(paths, ink, envelope.is_modelled, target))
        if mark.side == "shaft":
            self.below.append(_Leader(lower.centre.real, lower.bottom, label, target))
        elif mark.side == "housing":
            self.above.append(_Leader(upper.centre.real, upper.bottom, label, target))
        else:
            self.above.append(_leader_into(upper, label, target))

    def _target(self, kind: str, description: str, **data: svg.Attribute) -> Attributes:
        button = {"role": "button", "tabindex": 0, "aria_label": description, "pointer_events": "all"}
        return {"class": kind, **data, **(button if self._clickable else {})}  # type: ignore[dict-item]

    def _twins(self, tags: Sequence[str]) -> str:
        """Return "also B3, B5", for the same bearing on the like shafts."""
        named = tags if len(tags) <= _TAGS_IN_FULL else [tags[0], "…", tags[-1]]
        return self._locale.words["arrangement_also"].format(tags=", ".join(named))

    def _callout_text(self, mark: BearingMark, side: Side) -> str:
        return str(mark.callouts[side].callout.text(Notation(inch=self._locale.units.inch)))

    def _callout_lines(self, mark: BearingMark, side: Side) -> list[Label]:
        callout, remark = mark.callouts[side]
        text = callout.text(Notation(inch=self._locale.units.inch))
        if remark is None:
            return [labels.callout_line(text, svg.BLACK)]
        words = self._locale.words[f"arrangement_{remark}"]
        if remark == "disputed":
            return [labels.callout_line(text, labels.MUTED), labels.note(words, INKS["fail"].colour)]
        return [labels.callout_line(text, labels.MUTED), labels.note(words)]


def _leader_into(half: Box, label: Label, target: Attributes) -> _Leader:
    """Return a leader that ends with a dot in the outer ring."""
    return _Leader(half.centre.real, half.bottom + _INTO_RING_SHARE * half.height, label, target, ends_in_dot=True)


def _group(elements: Sequence[str], attributes: Attributes) -> str:
    return svg.element("g", "".join(elements), **attributes)


def _unfocused(target: Attributes) -> Attributes:
    """Return a target for the pointer alone. The keyboard stops once at each thing, in the section."""
    if "tabindex" in target:
        return {**target, "tabindex": -1}
    return target


def _outline(boxes: Sequence[Box]) -> str:
    """Return an unseen shape that takes clicks, and that a page's style sheet can show as the selection."""
    return svg.element("path", d=svg.path_data(box.outline for box in boxes), fill="none", **{"class": "outline"})


def _bearing_body(paths: BearingPaths, ink: Ink, is_modelled: bool, target: Attributes) -> str:
    """Return a bearing in its verdict's colour. One that fails is cross-hatched, and one only named is dashed."""
    edge = svg.Pen(MEDIUM, ink.colour, None if is_modelled else "1 0.5", "round")
    hatch = paths.rising_hatch + paths.falling_hatch if ink.is_solid else paths.rising_hatch
    elements = (
        svg.filled(paths.rings, ink.tint, fill_rule="evenodd"),
        svg.stroked(hatch, svg.Pen(0.09, ink.colour)),
        svg.stroked(paths.rings, edge),
        svg.stroked(paths.rolling_elements, edge, svg.WHITE),
        svg.stroked(paths.crosses, svg.Pen(MEDIUM, ink.colour)),
        _outline([paths.upper, paths.lower]),
    )
    return _group(elements, target)


def _seat_lines(paths: BearingPaths, side: Side, colour: str, target: Attributes) -> str:
    """Return a seat in heavy line, above and below the axis."""
    upper, lower = paths.upper, paths.lower
    heights = (upper.top, lower.bottom) if side == "shaft" else (upper.bottom, lower.top)
    seat = [((upper.left, y), (upper.right, y)) for y in heights]
    strips = [Box(upper.left, y - _CLICK_MARGIN, upper.right, y + _CLICK_MARGIN) for y in heights]
    width = 2 * MEDIUM if colour == svg.BLACK else THICK
    return _group([svg.stroked(svg.path_data(seat), svg.Pen(width, colour)), _outline(strips)], target)


def _label_row(leaders: Sequence[_Leader], width: float, edge_y: float, outward: int) -> tuple[list[str], float]:
    """Return the labels beyond one edge of the section with their leaders, and the height that they take."""
    if not leaders:
        return [], 1.0
    leaders = sorted(leaders, key=lambda leader: leader.x)
    widths = [leader.label.width + labels.GAP for leader in leaders]
    shrink = min(1.0, width / sum(widths))
    xs = labels.leaders_apart([leader.x for leader in leaders], width)
    middles = labels.spread(xs, [shrink * each for each in widths], width)
    shelf_y = edge_y + outward * _SLANT_HEIGHT

    elements = []
    for leader, x, middle in zip(leaders, xs, middles, strict=True):
        label = leader.label
        half_width = shrink * label.width / 2
        # The leader meets the line under or over its label at the nearest point.
        landing = min(max(x, middle - half_width), middle + half_width)
        route = [(x, leader.across_to or leader.y), (x, edge_y), (landing, shelf_y)]
        shelf = [(middle - half_width, shelf_y), (middle + half_width, shelf_y)]
        foot_y = shelf_y if outward < 0 else shelf_y + shrink * label.height
        transform = f"translate({svg.number(middle)} {svg.number(foot_y)}) scale({shrink:.3f})"
        face = _outline([Box(-label.width / 2, -label.height, label.width / 2, 0)])
        text = svg.element("g", face + label.markup, transform=transform)
        line = (
            svg.element("path", d=svg.path_data([route]), fill="none", **_LEADER_STROKE),
            svg.stroked(svg.path_data([shelf]), _LEADER_PEN),
            *_leader_ends(leader, x, outward),
        )
        elements += [_group(line, {"pointer_events": "none"}), _group([text], _unfocused(leader.target))]
    return elements, _SLANT_HEIGHT + shrink * max(leader.label.height for leader in leaders) + 0.5


def _leader_ends(leader: _Leader, x: float, outward: int) -> Iterator[str]:
    """Yield the dot, the arrow, or the two arrows of a diameter."""
    if leader.ends_in_dot:
        yield svg.circle((x, leader.y), _ARROW_WIDTH / 2, _LEADER_PEN, svg.BLACK)
    elif leader.across_to is None:
        yield _arrow(x, leader.y, outward * _ARROW_LENGTH)
    else:
        length = min(_ARROW_LENGTH, (leader.y - leader.across_to) / 3)
        yield _arrow(x, leader.y, -length)
        yield _arrow(x, leader.across_to, length)


def _arrow(x: float, tip_y: float, length: float) -> str:
    corners = [(x, tip_y), (x - _ARROW_WIDTH / 2, tip_y + length), (x + _ARROW_WIDTH / 2, tip_y + length)]
    return svg.filled(svg.path_data([corners]))
