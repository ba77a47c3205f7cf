"""The symbols that stand together on a seat's leader: size, roughness, tolerance frames and datum flag.

Lengths are in text heights. The reference line, which the leader joins, runs along y = 0 from the origin.
"""

from collections.abc import Iterator

from bfit_cad.adapters.step.pmi.callouts import symbols
from bfit_cad.adapters.step.pmi.callouts.callout_font import CalloutFont
from bfit_cad.adapters.step.pmi.callouts.layout import LeaderLabel, StrokesByRole, box_of_roles
from bfit_cad.adapters.step.pmi.callouts.symbols import FRAME_HEIGHT, PenStroke, box_of, moved
from bfit_cad.adapters.step.pmi.earlier_runs import stored_labels as stored
from bfit_cad.adapters.step.pmi.lookup.lengths import is_inch
from bfit_cad.adapters.step.pmi.tolerances.plan import SeatAnnotations
from bfit_cad.fits.callouts.callout import Notation, at_most

_LINE_GAP = 0.5
"""From the reference line to the text above it and to the frames below it."""
_ROUGHNESS_OFFSET = 1.8
"""From the end of the size to the tip of the roughness symbol."""
_DATUM_FLAG_X = 3.5
"""Under the value in a tolerance frame, past its symbol."""
# Notes stand in smaller letters above all the rest.
_NOTE_SIZE = 0.7
_NOTE_GAP = 0.6
_NOTE_PITCH = 1.2


def label_of(plan: SeatAnnotations, notation: Notation, font: CalloutFont) -> LeaderLabel:
    """Return all the symbols of a seat and of its shoulders."""
    cells = [at_most(plan.marking.spec.form.shoulder_runout_um / 1000, notation), plan.axis_name]
    # A shoulder's frame stands alone, so its leader meets the middle of its side.
    frame = moved(symbols.frame(symbols.total_runout(), cells, font), -1j * FRAME_HEIGHT / 2)
    shoulders = []
    for number, shoulder in enumerate(plan.shoulders, 1):
        shoulders.append((shoulder, {stored.shoulder_runout_role(number): frame}))
    return LeaderLabel(plan.marking.seat, _seat_symbols(plan, notation, font), shoulders)


def _seat_symbols(plan: SeatAnnotations, notation: Notation, font: CalloutFont) -> StrokesByRole:
    """Return the size and the roughness standing on the reference line, and frames and datum flag hanging below it."""
    size = moved(symbols.size_text(plan.marking.spec.callout.text(notation), font), _LINE_GAP * 1j)
    by_role = {stored.SIZE: size}
    if plan.roughness_ra_um:
        roughness = symbols.roughness(_roughness_text(plan.roughness_ra_um, notation, font), font)
        by_role[stored.ROUGHNESS] = moved(roughness, box_of(size).right + _ROUGHNESS_OFFSET)

    # The notes and the reference line are drawn as part of the size.
    top = box_of_roles(by_role).top
    for line, note in enumerate(_notes(plan, notation, font)):
        by_role[stored.SIZE] += moved(
            symbols.lettering(note, font), complex(0, top + _NOTE_GAP + _NOTE_PITCH * line), _NOTE_SIZE
        )

    bottom = 0.0
    for count, (role, frame) in enumerate(_tolerance_frames(plan, notation, font), 1):
        bottom = -_LINE_GAP - count * FRAME_HEIGHT
        by_role[role] = moved(frame, bottom * 1j)
    if plan.letter:
        by_role[stored.DATUM] = moved(symbols.datum_flag(plan.letter, font), complex(_DATUM_FLAG_X, bottom))
    reference_line = [0j, complex(box_of_roles(by_role).right)]
    by_role[stored.SIZE].append(reference_line)
    return by_role


def _roughness_text(ra_um: float, notation: Notation, font: CalloutFont) -> str:
    """Return the value of Ra. Among inches it names its unit, or it would be read as microinches."""
    value = f"{ra_um:g}".replace(".", notation.decimal_sign)
    if notation.inch:
        return f"{value} {font.drawn_word('micrometres')}"
    return value


def _tolerance_frames(
    plan: SeatAnnotations, notation: Notation, font: CalloutFont
) -> Iterator[tuple[str, list[PenStroke]]]:
    """Yield the role and the strokes of each frame on the seat, from the top."""
    if plan.cylindricity_um:
        width = at_most(plan.cylindricity_um / 1000, notation)
        yield stored.CYLINDRICITY, symbols.frame(symbols.cylindricity(), [width], font)
    if plan.runout_um:
        width = at_most(plan.runout_um / 1000, notation)
        yield stored.RUNOUT, symbols.frame(symbols.total_runout(), [width, plan.axis_name], font)


def _notes(plan: SeatAnnotations, notation: Notation, font: CalloutFont) -> Iterator[str]:
    """Yield the callout's unit where it is not the model's, the note for a split bore, and the bearings' tags."""
    model_in_inches = is_inch(plan.owner.unit_mm)
    if notation.inch and not model_in_inches:
        yield font.drawn_word("inches")
    if model_in_inches and not notation.inch:
        yield font.drawn_word("millimetres")
    if plan.marking.seat.split:
        yield font.drawn_word("split")
    if plan.marking.tags:
        yield plan.marking.tags_text
