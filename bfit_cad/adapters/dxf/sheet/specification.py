"""What the drawing says about each seat, apart from where it says it."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.adapters.dxf.sheet.annotating.symbols import FeatureControl
from bfit_cad.adapters.dxf.templates import DrawingWords
from bfit_cad.fits.callouts.callout import CalloutText, Notation, at_most
from bfit_cad.seats.marking import Marking
from bfit_cad.seats.measurement.datums import SeatDatum, seat_datums
from bfit_cad.seats.result import Seat
from bfit_cad.text.units import MM_PER_INCH

_MM_PLACES, _INCH_PLACES = 2, 3  # decimals of a size that has no tolerance of its own


class SeatSpecification(NamedTuple):
    """The texts of one seat."""

    tags: str
    diameter: CalloutText
    datum: str
    """The seat's own letter, if it has one."""
    axis: str
    """The datum to which run-out is taken, such as A or A-B."""
    shares_axis: bool
    """Whether that datum is the common axis of two seats."""
    controls: list[FeatureControl]
    shoulder_runout: FeatureControl
    roughness: str
    fillet: str
    """For a leader into the corner; empty if the bearing sets no limit."""
    fillet_note: str
    """The same limit, for a place above the shoulder's run-out frame."""


def seat_specifications(
    markings: Sequence[Marking], notation: Notation, words: DrawingWords
) -> dict[Seat, SeatSpecification]:
    """Return the texts for one part's seats. A seat keeps the datum that it has in the annotated model."""
    own_datums = seat_datums([marking.seat for marking in markings])
    specifications = {}
    for marking, own_datum in zip(markings, own_datums, strict=True):
        specifications[marking.seat] = _specification(marking, marking.datum or own_datum, notation, words)
    return specifications


def _specification(marking: Marking, datum: SeatDatum, notation: Notation, words: DrawingWords) -> SeatSpecification:
    form = marking.spec.form
    axis = "-".join(datum.axis)
    shares_axis = len(datum.axis) > 1

    controls = [FeatureControl("cylindricity", at_most(form.cylindricity_um / 1000, notation))]
    if shares_axis:  # a seat that is its own datum has no run-out beyond its form
        controls.append(FeatureControl("total-runout", at_most(form.runout_um / 1000, notation), axis))

    # Ra stays in µm on an inch drawing, which therefore has to name the unit.
    roughness_key = "roughness_inch" if notation.inch else "roughness"
    roughness = words.say(roughness_key, value=f"{form.roughness_ra_um:g}".replace(".", notation.decimal_sign))

    fillet = fillet_note = ""
    if form.fillet_max_mm:
        radius = at_most(form.fillet_max_mm, notation)
        fillet = words.say("fillet", radius=radius)
        fillet_note = words.say("fillet_note", radius=radius)

    return SeatSpecification(
        tags=marking.tags_text,
        diameter=marking.spec.callout.text(notation),
        datum=datum.letter,
        axis=axis,
        shares_axis=shares_axis,
        controls=controls,
        shoulder_runout=FeatureControl("total-runout", at_most(form.shoulder_runout_um / 1000, notation), axis),
        roughness=roughness,
        fillet=fillet,
        fillet_note=fillet_note,
    )


def length_text(length_mm: float, notation: Notation, *, extra_places: int = 0) -> str:
    """Write a size that has no tolerance of its own. Inches keep their trailing zeros, and millimetres do not.

    >>> length_text(12.7, Notation()), length_text(12.7, Notation(inch=True))
    ('12.7', '0.500')
    """
    if notation.inch:
        text = f"{length_mm / MM_PER_INCH:.{_INCH_PLACES + extra_places}f}"
    else:
        text = f"{length_mm:.{_MM_PLACES + extra_places}f}".rstrip("0").rstrip(".")
    return text.replace(".", notation.decimal_sign)
