"""Weighs a dimension's text and line work: is it a diameter, is it ruled out as a seat, and which side is it?"""

from collections.abc import Container

from bfit_cad.adapters.dxf.file.markup import readable
from bfit_cad.adapters.dxf.file.ownership import fingerprint, read_mark, witness_block_name
from bfit_cad.adapters.dxf.reading.diameter import Diameter, DiameterCertainty
from bfit_cad.adapters.dxf.reading.drawn_tolerance import drawn_tolerance
from bfit_cad.adapters.dxf.reading.line_work.dimensions import look_at_dimension
from bfit_cad.adapters.dxf.reading.line_work.evidence import LineWorkEvidence, RuledOut
from bfit_cad.adapters.dxf.reading.line_work.loose_text import is_in_table_cell, look_at_loose_text
from bfit_cad.adapters.dxf.reading.nominal_size import nominal_size
from bfit_cad.adapters.dxf.reading.size_annotations import SizeAnnotation
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.fits.callouts.dimension_pairs import is_ring_class, side_of_class
from bfit_cad.fits.callouts.dimension_size import NominalSize, exact_size
from bfit_cad.fits.callouts.dimension_text import DimensionText, NonSeatKind
from bfit_cad.fits.callouts.drawn_tolerance import DrawnTolerance
from bfit_cad.fits.callouts.other_uses import MOST_SEATS_A_CALLOUT
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase, say

_REASONS_IN_THE_TEXT = {
    NonSeatKind.LENGTH: "dxf_reading.ruled_out.length_text",
    NonSeatKind.PITCH_CIRCLE: "dxf_reading.ruled_out.pitch_circle_text",
    NonSeatKind.THREAD: "dxf_reading.ruled_out.thread_text",
    NonSeatKind.KEYWAY: "dxf_reading.ruled_out.keyway_text",
    NonSeatKind.RADIUS: "dxf_reading.ruled_out.radius_text",
    NonSeatKind.REFERENCE: "dxf_reading.ruled_out.reference_text",
}


def classify(annotation: SizeAnnotation, handle: str, placings: int, inch: bool, witnesses: Container[str]) -> Diameter:
    """Return all that can be told about a dimension or callout by itself.

    `placings` is how often the drawing shows it. `witnesses` are the names of the blocks that stand in for our marks,
    in a file that has lost those.
    """
    line_work = _look_at(annotation)
    certainty, reason = _certainty(annotation, line_work)
    ruled_out = _ruled_out_by_itself(annotation, line_work.is_tied_to_a_view)
    ruled_out = ruled_out or _ruled_out_by_line_work(annotation, line_work, certainty)
    if ruled_out:
        reason = ruled_out.reason
        line_work = line_work._replace(clue=None)
    elif certainty is DiameterCertainty.POSSIBLE:
        line_work = line_work.with_weak_clue()  # the two ends of a length look like flanks too

    text = readable(annotation.words)
    tolerance = drawn_tolerance(annotation)
    size, is_marked = _size_and_ownership(annotation, tolerance, inch)
    stated = None
    classes: tuple[str, ...] = ()
    members: tuple[StatedTolerance, ...] = ()
    if tolerance:
        classes = tolerance.classes
        is_ours = is_marked or witness_block_name(tolerance.text, size.size_mm) in witnesses
        of_parts = tolerance.of_machined_parts(
            size.size_mm, inch, text=text, handle=handle, side=_side_to_check_against(line_work), ours=is_ours
        )
        stated = of_parts[0]
        if tolerance.is_fit_pair:
            members = of_parts

    reading = annotation.reading
    side, side_reason = _side(line_work, reading, classes)
    return Diameter(
        handle=handle,
        size=size,
        layout=annotation.scene.space.name,
        position=_position(annotation),
        text=text,
        certainty=certainty,
        reason=reason,
        ruled_out=ruled_out.kind if ruled_out else None,
        side=side,
        side_reason=side_reason,
        count=placings * (reading.feature_count if reading else 1),
        inch=inch,
        stated=stated,
        annotation=annotation,
        line_work=line_work,
        classes=classes,
        members=members,
    )


def _look_at(annotation: SizeAnnotation) -> LineWorkEvidence:
    if annotation.dimension:
        return look_at_dimension(annotation.scene, annotation.dimension)
    assert annotation.main and annotation.shown  # loose text is an annotation only if it shows a size
    return look_at_loose_text(annotation.scene, annotation.main, annotation.shown.size)


def _certainty(annotation: SizeAnnotation, line_work: LineWorkEvidence) -> tuple[DiameterCertainty, Phrase]:
    """Return how sure it is to be a diameter, and why."""
    dimension, shown = annotation.dimension, annotation.shown
    if dimension and dimension.is_diametric:
        return DiameterCertainty.SURE, say("dxf_reading.certainty.diameter_type")

    has_sign = any(reading and reading.sign_span for reading in (shown, annotation.written))
    if has_sign and not dimension and shown and not shown.stands_alone:
        return DiameterCertainty.POSSIBLE, say("dxf_reading.certainty.in_a_note")
    if has_sign:
        return DiameterCertainty.SURE, say("dxf_reading.certainty.signed")

    if dimension and line_work.round_because:
        return DiameterCertainty.LIKELY, say("dxf_reading.certainty.unsigned_but_round", reason=line_work.round_because)
    return DiameterCertainty.POSSIBLE, say("dxf_reading.certainty.unsigned")


def _ruled_out_by_itself(annotation: SizeAnnotation, is_tied_to_a_view: bool) -> RuledOut | None:
    """Return why it is no seat whatever it points at, if there is a reason. The first that holds is given."""
    reading, dimension, main = annotation.reading, annotation.dimension, annotation.main
    if annotation.hidden:
        return RuledOut(NonSeatKind.HIDDEN, say("dxf_reading.ruled_out.hidden"))
    if reading is None:
        return RuledOut(NonSeatKind.LABEL, say("dxf_reading.ruled_out.no_size"))

    feature = _feature_named_in_text(annotation, reading)
    if feature:
        return RuledOut(feature, say(_REASONS_IN_THE_TEXT[feature]))

    if dimension and dimension.setting("DIMGAP") < 0:
        return RuledOut(NonSeatKind.REFERENCE, say("dxf_reading.ruled_out.boxed"))
    if not dimension and not is_tied_to_a_view and main and is_in_table_cell(annotation.scene, main):
        return RuledOut(NonSeatKind.TABLE, say("dxf_reading.ruled_out.in_a_table"))
    if reading.feature_count > MOST_SEATS_A_CALLOUT:
        return RuledOut(
            NonSeatKind.HOLE_PATTERN, say("dxf_reading.ruled_out.hole_pattern", count=reading.feature_count)
        )
    return None


def _feature_named_in_text(annotation: SizeAnnotation, reading: DimensionText) -> NonSeatKind | None:
    """Return what else than a seat the picture, or the dimension's own text, calls it."""
    feature = reading.excluded
    if feature is None and annotation.written:
        feature = annotation.written.excluded
    is_on_a_circle = annotation.dimension and annotation.dimension.is_diametric
    if feature is NonSeatKind.KEYWAY and is_on_a_circle:
        return None  # a bore may have a keyway's class, or mention its keyway
    return feature


def _ruled_out_by_line_work(
    annotation: SizeAnnotation, line_work: LineWorkEvidence, certainty: DiameterCertainty
) -> RuledOut | None:
    """Return what the line work has against it, as far as its text lets that stand."""
    ruled_out = line_work.ruled_out
    if ruled_out is None:
        return None
    if ruled_out.kind is NonSeatKind.PITCH_CIRCLE:
        if annotation.dimension and certainty is DiameterCertainty.POSSIBLE:
            return ruled_out._replace(kind=NonSeatKind.LENGTH)  # without a sign, it is just a centre distance
        return ruled_out
    if certainty is DiameterCertainty.SURE:
        return None  # a diameter sign outweighs the look of a length
    return ruled_out


def _size_and_ownership(
    annotation: SizeAnnotation, tolerance: DrawnTolerance | None, inch: bool
) -> tuple[NominalSize, bool]:
    """Return the nominal size, and whether the tolerance is still the one that our mark on the entity records."""
    mark, reading = read_mark(annotation.entity), annotation.reading
    if mark is None or tolerance is None or mark.tolerance != fingerprint(tolerance.text):
        return nominal_size(annotation, inch), False
    if reading and reading.as_limits:  # limits do not show their nominal size, but the mark has it
        return exact_size(mark.size_mm), True
    return nominal_size(annotation, inch), True


def _side(
    line_work: LineWorkEvidence, reading: DimensionText | None, classes: tuple[str, ...]
) -> tuple[Side | None, str]:
    """Return the side and why. A firm clue goes first, then the class letter, the words, and a weak clue."""
    clue = line_work.clue
    machined = [name for name in classes if not is_ring_class(name)]
    if len(machined) < len(classes):
        return side_of_class(machined[0]), say("dxf_reading.side.ring_fit")
    if len(classes) > 1:
        return None, say("dxf_reading.side.assembly_fit")
    if clue and clue.firm:
        return clue.side, clue.reason

    side_by_class = side_of_class(classes[0]) if classes else None
    if line_work.is_bare_rectangle and side_by_class != "shaft":
        return None, ""  # it looks like a shaft, but people sketch a bore that way too
    if side_by_class:
        return side_by_class, say("dxf_reading.side.by_class", iso_class=classes[0])
    if reading and reading.names_a_hole:
        return "housing", say("dxf_reading.side.hole_text")
    if clue:
        return clue.side, clue.reason
    return None, ""


def _side_to_check_against(line_work: LineWorkEvidence) -> Side | None:
    """Return the side, if the picture shows it so firmly that a class of the other case is a mistake."""
    if line_work.clue and line_work.clue.firm:
        return line_work.clue.side
    return None


def _position(annotation: SizeAnnotation) -> tuple[float, float]:
    """Return the middle of the size's text, or an end of the dimension line if no text is shown."""
    place = 0j
    if annotation.main:
        place = annotation.main.centre
    elif annotation.dimension:
        place = annotation.dimension.line[0]
    return round(place.real, 4) + 0.0, round(place.imag, 4) + 0.0  # adding zero turns -0.0 into 0.0
