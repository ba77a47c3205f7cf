"""Finds what a dimension spans: two flanks, a circle, or the distance between two holes."""

from bfit_cad.adapters.dxf.picture.dimension import PlacedDimension
from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.adapters.dxf.reading.line_work.end_view import look_round_circle
from bfit_cad.adapters.dxf.reading.line_work.evidence import LineWorkEvidence, RuledOut
from bfit_cad.adapters.dxf.reading.line_work.side_view import look_between_flanks, measured_along_centre_line
from bfit_cad.adapters.dxf.reading.line_work.view import COINCIDENT_RADII, NO_RADIUS, DimensionView
from bfit_cad.fits.callouts.dimension_text import NonSeatKind
from bfit_cad.geometry.plane import Box
from bfit_cad.text.phrases import say

# An extension line need not start on the line that it extends. These are the gaps allowed for.
_GAP_TO_FLANK_RADII = 1.0
_GAP_TO_CENTRE_LINE_RADII = 0.3
_GAP_TO_HOLE_CENTRE_HOLE_RADII = 3


def look_at_dimension(scene: DrawingScene, dimension: PlacedDimension) -> LineWorkEvidence:
    """Return what the lines round a linear or diameter dimension show."""
    start, end = dimension.line
    middle, radius = (start + end) / 2, (end - start) / 2
    if abs(radius) < NO_RADIUS:
        return LineWorkEvidence()
    if dimension.is_diametric:
        return _look_at_diameter_type(scene, middle, radius)

    view = DimensionView(scene, middle, radius)
    lower_x, upper_x = (view.to_view(origin).real for origin in dimension.origins)
    origins = (complex(lower_x, -1), complex(upper_x, 1))
    is_hole_to_hole = all(_is_on_a_hole(view, origin) for origin in origins)

    flanks = view.nearest_flanks(lower_x, upper_x, _GAP_TO_FLANK_RADII)
    if is_hole_to_hole:
        reason = say("dxf_reading.ruled_out.hole_to_hole")
        if flanks is None:
            return LineWorkEvidence(ruled_out=RuledOut(NonSeatKind.PITCH_CIRCLE, reason))
        # The circles may be fillets or balls at the ends of a real diameter. As a length, a diameter sign overrules it.
        return look_between_flanks(view, flanks)._replace(ruled_out=RuledOut(NonSeatKind.LENGTH, reason))
    if flanks:
        return look_between_flanks(view, flanks)

    circle_centre = _centre_of_spanned_circle(view, (lower_x + upper_x) / 2, abs(radius))
    if circle_centre is not None:
        seen = look_round_circle(scene, circle_centre, abs(radius))
        return seen._replace(round_because=say("dxf_reading.round.circle"))

    if all(_is_on_a_centre_line(view, origin) for origin in origins):
        reason = say("dxf_reading.ruled_out.between_centre_lines")
        return LineWorkEvidence(ruled_out=RuledOut(NonSeatKind.PITCH_CIRCLE, reason))
    return LineWorkEvidence(ruled_out=measured_along_centre_line(view, lower_x))


def _look_at_diameter_type(scene: DrawingScene, middle: complex, radius: complex) -> LineWorkEvidence:
    """Such a dimension belongs on a circle, but some exporters use it across a side view too."""
    view = DimensionView(scene, middle, radius)
    flanks = view.nearest_flanks(0, 0, reach=0)
    if flanks and _centre_of_spanned_circle(view, 0, abs(radius)) is None:
        return look_between_flanks(view, flanks)._replace(span=(middle - radius, middle + radius))
    return look_round_circle(scene, middle, abs(radius))


def _is_on_a_hole(view: DimensionView, origin: complex) -> bool:
    """Whether an extension line starts at a whole circle and points through its centre."""
    for stroke in view.strokes(Box(origin.real - 1, origin.imag, origin.real + 1, origin.imag), with_small_blocks=True):
        if stroke.centre is None or not stroke.is_circle or stroke.role == "note":
            continue
        centre = view.to_view(stroke.centre)
        hole_radius = abs(view.to_view(stroke.points[0]) - centre)
        offset = centre - origin
        if abs(offset.imag) < COINCIDENT_RADII and abs(offset.real) < _GAP_TO_HOLE_CENTRE_HOLE_RADII * hole_radius:
            return True
    return False


def _is_on_a_centre_line(view: DimensionView, origin: complex) -> bool:
    left, right = origin.real - _GAP_TO_CENTRE_LINE_RADII, origin.real + _GAP_TO_CENTRE_LINE_RADII
    return bool(view.level_lines(origin.imag, left, right, "centre"))


def _centre_of_spanned_circle(view: DimensionView, origins_x: float, radius: float) -> complex | None:
    """Return the centre of an arc of the dimension's size that lies between its origins. All but x is the scene's."""
    for stroke in view.scene.strokes.near(Box.around([view.to_scene(origins_x)], radius / 2)):
        if stroke.centre is None or stroke.role == "note":
            continue
        offset = view.to_view(stroke.centre) - origins_x
        has_the_size = abs(stroke.radius / radius - 1) < COINCIDENT_RADII
        if has_the_size and abs(offset.imag) < COINCIDENT_RADII and abs(offset.real) < 1:
            return stroke.centre
    return None
