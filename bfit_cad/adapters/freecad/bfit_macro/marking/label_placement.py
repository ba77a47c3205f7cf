"""Where a 3D label points, and where its text stands. All figures are our own, chosen by eye.

A text has its size in pixels, and stands above and to the right of its leader's end. So only two places keep every
leader clear of the other texts: a column to the right of the model, and a row above it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any, Literal, NamedTuple, Tuple  # noqa: UP035

import FreeCAD

from ..model.cylinders import coverage
from ..model.seats import DocumentSeat

Pixel = Tuple[float, float]  # noqa: UP006 (an alias is evaluated, also by Python 3.8)
"""Across and up from the lower left corner of the view."""

_FRAME_PX = 10  # what FreeCAD adds to the width and to the height of a text
_MARGIN_PX = 2
_GAP_PX = 30  # between the model and the labels
_NAVIGATION_CUBE_PX = 140  # it lies over the upper right corner
_FEWEST_ROWS = 3  # fewer labels are spread as if there were so many, to stay apart when the view is zoomed out
_TALLEST_LINES = 3  # a full label that is flagged
_ZOOM_STEP = 0.95
_WHOLE_CYLINDER_COVERAGE = 0.75  # faces that cover less may have no material at their top or bottom
_UPRIGHT_AXIS_Z = 0.7  # an axis within about 45° of the vertical has no top


LabelDetail = Literal["all", "callout", "class"]
"""What a label shows: callout, place and bearing; or in one line the tag, with the callout or only size and class."""


class LabelStyle(NamedTuple):
    """How much room labels take, and whether some stand above the model."""

    detail: LabelDetail
    font_points: int
    has_top_row: bool


_STYLES = (  # the first that has room for all is taken
    LabelStyle("all", 10, has_top_row=False),
    LabelStyle("callout", 10, has_top_row=False),
    LabelStyle("callout", 10, has_top_row=True),
    LabelStyle("callout", 8, has_top_row=True),
    LabelStyle("class", 8, has_top_row=True),
)


def _usual_text_px(text: str, font_points: int) -> Pixel:
    return 0.8 * font_points * len(text), 1.7 * font_points


class ModelScreen(NamedTuple):
    """How a 3D view shows the model. The default, for want of a GUI, keeps rows apart from the front and the top."""

    right: Any = FreeCAD.Vector(1, 0, 0)
    up: Any = FreeCAD.Vector(0, 1, 1).normalize()
    size_px: Pixel = (1200, 700)
    centre: Any = FreeCAD.Vector()
    """The point in the middle of the view, at the depth at which the scale is `px_per_mm`."""
    px_per_mm: float = 1e6
    focal_length_px: float = math.inf
    """Finite for a view in perspective."""
    text_px: Callable[[str, int], Pixel] = _usual_text_px
    """Gives the width and the height of a line of text in a font of so many points."""

    @property
    def towards_eye(self) -> Any:
        return self.right.cross(self.up)

    def pixel(self, point: Any) -> Pixel:
        """Return where a point of the model is seen. One behind the eye is far off the screen."""
        offset = (point - self.centre) * self.px_per_mm
        remoteness = max(1 - offset.dot(self.towards_eye) / self.focal_length_px, 1e-9)
        width_px, height_px = self.size_px
        return width_px / 2 + offset.dot(self.right) / remoteness, height_px / 2 + offset.dot(self.up) / remoteness

    def point(self, pixel: Pixel) -> Any:
        """Return the point that is seen there, at the depth of the centre."""
        across_px, up_px = pixel[0] - self.size_px[0] / 2, pixel[1] - self.size_px[1] / 2
        return self.centre + (self.right * across_px + self.up * up_px) * (1 / self.px_per_mm)


class LabelLayout(NamedTuple):
    """Where each text stands, and the view in which all can be read, but for those `below_screen`."""

    points: list[Any]
    style: LabelStyle
    screen: ModelScreen
    below_screen: int


class _LabelRoom(NamedTuple):
    """The room that labels of one style have in a view."""

    label_px: Pixel
    model_px: Pixel
    """The upper right corner of what is left for the model."""
    column_rows: int
    top_places: int


def lay_out(
    leader_points: Sequence[Any],
    text_lines: Callable[[LabelDetail], Sequence[str]],
    model_box: Any,
    screen: ModelScreen,
) -> LabelLayout:
    """Return a place for each label. `text_lines` gives the lines of all labels."""
    count = len(leader_points)
    for style in _STYLES:
        room = _room(style, text_lines(style.detail), screen)
        if count <= room.column_rows + room.top_places:
            break
    corners = [model_box.getPoint(number) for number in range(8)] + list(leader_points)
    screen = _with_model_within(room.model_px, corners, model_box, screen)
    places = _places(count, room, [screen.pixel(corner) for corner in corners], screen)
    places = _uncrossed([screen.pixel(point) for point in leader_points], places)
    below_screen = max(count - room.column_rows - room.top_places, 0)
    return LabelLayout([_text_point(place, screen) for place in places], style, screen, below_screen)


def _room(style: LabelStyle, lines: Sequence[str], screen: ModelScreen) -> _LabelRoom:
    sizes_px = [screen.text_px(line, style.font_points) for line in lines]
    width_px = max(width for width, _ in sizes_px) + _FRAME_PX + _MARGIN_PX
    height_px = sizes_px[0][1] * (_TALLEST_LINES if style.detail == "all" else 1) + _FRAME_PX
    screen_width_px, screen_height_px = screen.size_px
    column_px = max(screen_width_px - _NAVIGATION_CUBE_PX - width_px, screen_width_px / 3)
    rows = int((screen_height_px - 2 * _MARGIN_PX) / height_px)
    if not style.has_top_row:
        return _LabelRoom((width_px, height_px), (column_px - _GAP_PX, screen_height_px), rows, 0)
    model_px = column_px - _GAP_PX, screen_height_px - height_px - _GAP_PX
    return _LabelRoom((width_px, height_px), model_px, rows, int((column_px - _MARGIN_PX) / width_px))


def _with_model_within(limit_px: Pixel, corners: Sequence[Any], model_box: Any, screen: ModelScreen) -> ModelScreen:
    """Return the view as it is if the model lies left of and below the limit, and else one in which it just does."""
    width_px, height_px = (max(px, _GAP_PX) for px in limit_px)

    def is_within(view: ModelScreen) -> bool:
        return all(0 <= across <= width_px and 0 <= up <= height_px for across, up in map(view.pixel, corners))

    px_per_mm = 2 * max(width_px, height_px) / model_box.DiagonalLength  # too close, to start with
    while not is_within(screen):
        px_per_mm *= _ZOOM_STEP
        centred = screen._replace(centre=model_box.Center, px_per_mm=px_per_mm)
        shift = model_box.Center - centred.point((width_px / 2, height_px / 2))
        screen = centred._replace(centre=model_box.Center + shift)
    return screen


def _places(count: int, room: _LabelRoom, model: Sequence[Pixel], screen: ModelScreen) -> list[Pixel]:
    """Return the leaders' ends: those of the top row from the left, then those of the column from the top."""
    (width_px, height_px), screen_height_px = room.label_px, screen.size_px[1]
    in_top_row = min(max(count - room.column_rows, 0), room.top_places)
    in_column = count - in_top_row
    highest_px = screen_height_px - _MARGIN_PX - height_px
    column_px = max(across for across, _ in model) + _GAP_PX
    if in_top_row:
        column_px = room.model_px[0] + _GAP_PX
    pitch_px = max((screen_height_px - 2 * _MARGIN_PX) / max(in_column, _FEWEST_ROWS), height_px)

    # The column stands level with the model, as far as the edges of the view allow.
    span_px = pitch_px * (in_column - 1)
    middle_px = sum(up for _, up in model) / len(model)
    top_px = min(max(middle_px + span_px / 2, _MARGIN_PX + span_px), highest_px)
    if in_top_row:
        top_px = highest_px
    row = [(column_px - width_px * (in_top_row - number), highest_px) for number in range(in_top_row)]
    return row + [(column_px, top_px - pitch_px * number) for number in range(in_column)]


def _uncrossed(starts: Sequence[Pixel], places: Sequence[Pixel]) -> list[Pixel]:
    """Return a place for each leader. Two that cross get shorter by changing places, so in the end none cross."""
    ends = list(places)
    has_improved = True
    while has_improved:
        has_improved = False
        for one, other in combinations(range(len(ends)), 2):
            as_they_are = math.dist(starts[one], ends[one]) + math.dist(starts[other], ends[other])
            exchanged = math.dist(starts[one], ends[other]) + math.dist(starts[other], ends[one])
            if exchanged < as_they_are and not math.isclose(exchanged, as_they_are, rel_tol=1e-12):
                ends[one], ends[other] = ends[other], ends[one]
                has_improved = True
    return ends


def _text_point(place: Pixel, screen: ModelScreen) -> Any:
    """Return the place in the model. The column leans into the screen if that keeps its rows apart in other views."""
    point = screen.point(place)
    if math.isfinite(screen.focal_length_px):  # in perspective, leaning would show
        return point
    leans = (FreeCAD.Vector(), screen.towards_eye, screen.towards_eye * -1)
    lean = max(leans, key=lambda each: float(min((screen.up + each).y, (screen.up + each).z)))
    return point + lean * (point - screen.centre).dot(screen.up)


def leader_point(seat: DocumentSeat) -> Any:
    """Return a point on the seat: on top of a shaft, at the bottom of a bore, in the middle of a half bore."""
    cylinder = seat.in_assembly
    towards = _leader_direction(seat)
    radial = (towards - cylinder.axis * towards.dot(cylinder.axis)).normalize()
    point = seat.centre + radial * (cylinder.diameter_mm / 2)
    # Rounded, so that numerical noise in an unchanged model does not count as a change.
    return FreeCAD.Vector(round(point.x, 4), round(point.y, 4), round(point.z, 4))


def _leader_direction(seat: DocumentSeat) -> Any:
    """Return a vector from the seat's centre to the side that the leader ends on."""
    shape = seat.part.shape
    if coverage(seat.cylinder, shape) < _WHOLE_CYLINDER_COVERAGE:
        largest_face = max(map(shape.getElement, seat.cylinder.faces), key=lambda face: float(face.Area))
        u0, u1, v0, v1 = largest_face.ParameterRange
        middle = largest_face.valueAt((u0 + u1) / 2, (v0 + v1) / 2)
        return seat.part.placement.multVec(middle) - seat.centre
    up = FreeCAD.Vector(0, 0, 1)
    if abs(seat.in_assembly.axis.z) >= _UPRIGHT_AXIS_Z:
        up = FreeCAD.Vector(1, 0, 0)
    if seat.side == "shaft":
        return up
    return up * -1
