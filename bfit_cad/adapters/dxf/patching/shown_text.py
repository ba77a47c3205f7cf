"""Writes a callout into the texts that a viewer shows, and moves them clear of what is round them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from bfit_cad.adapters.dxf.file.edits import Edits
from bfit_cad.adapters.dxf.file.markup import MarkedUpText, line_sizes, read_markup
from bfit_cad.adapters.dxf.file.text import escape_mtext
from bfit_cad.adapters.dxf.patching.attached_lines import frame_round, landing_under
from bfit_cad.adapters.dxf.patching.dimension_line import DimensionLine, DrawnLine, line_of_text
from bfit_cad.adapters.dxf.patching.forms import CalloutForm
from bfit_cad.adapters.dxf.patching.placing import CalloutPlaces, OldText
from bfit_cad.adapters.dxf.patching.rewording import CalloutChange, reword, size_to_write
from bfit_cad.adapters.dxf.patching.text_entities import can_become_mtext, replace_by_mtext, rewrite_text
from bfit_cad.adapters.dxf.picture.free_space import DrawingFreeSpace
from bfit_cad.adapters.dxf.picture.placed_text import LEADERS, LINE_GAP, ONE_LINE, PlacedText
from bfit_cad.adapters.dxf.picture.shapes import paths_of
from bfit_cad.adapters.dxf.reading.size_annotations import SizeAnnotation
from bfit_cad.geometry.plane import Box

_CENTRED_ON_LINE = "\\A1;"  # the MTEXT format that centres a stack on its line, instead of standing it on it
# In a dimension's text, \X sends what follows under the line. Viewers do not know it in the text of a picture.
_UNDER_THE_LINE = re.compile(r"(?<!\\)\\X")
_NEW_LINE = "\\P"
# In text heights. These figures are our own.
_SAME_WIDTH_HEIGHTS = 1.0  # a space and a wider letter
_UNMOVED_HEIGHTS = 0.6  # a text that was only lifted off its line keeps its automatic place
_SAME_HEIGHT_HEIGHTS = 0.1
_SAME_LENGTH_LETTERS = 2


class ShownCallout(NamedTuple):
    """The form that was written, and what became of its place."""

    form: CalloutForm
    shift: complex = 0
    """How far the text's anchor has moved, in the coordinates of its space."""
    has_slid: bool = False
    """It has left the place where a CAD system would put the grown text."""
    crowded: bool = False


class _LaidOutForm(NamedTuple):
    """One form of the callout, laid out at the old text's place. Lengths are in the main piece's coordinates."""

    form: CalloutForm
    markups: list[MarkedUpText]
    main_becomes_mtext: bool
    offsets: list[complex]
    box: Box


def write_shown_text(
    edits: Edits, free_space: DrawingFreeSpace, annotation: SizeAnnotation, forms: Sequence[CalloutForm]
) -> ShownCallout:
    """Put the fullest form that has room into the annotation's pieces of text."""
    main, dimension, pieces = annotation.main, annotation.dimension, annotation.pieces
    if main is None or annotation.shown is None:
        return ShownCallout(forms[0])
    line = line_of_text(dimension, main, _has_second_line(annotation))
    drawn_line = DrawnLine(edits, dimension, main, line) if dimension and line else None
    old_box = Box.around([corner for piece in pieces for corner in piece.box_along(main).corners])

    drafts = [_draft(edits, annotation, form, line) for form in forms]
    unchanged = _already_written(drafts, pieces)
    if unchanged:
        return ShownCallout(unchanged.form)

    free_space.vacate(pieces)
    line_gives_way = _has_second_line(annotation) or (drawn_line is not None and drawn_line.is_broken_for_text)
    landing = None if line or main.entity.kind in LEADERS else landing_under(annotation.scene, main, old_box)
    frame = frame_round(annotation.scene, main, old_box) if dimension and dimension.setting("DIMGAP") < 0 else None
    letters = sum(len(piece.words) for piece in pieces)
    old = OldText(main, frame.box if frame else old_box, line, line_gives_way, letters, landing, frame)
    drafts = [_beside_its_lines(draft, old) for draft in drafts]
    draft, clear_shift = _choose(free_space, old, drafts)
    shift = clear_shift or 0
    box = draft.box.shifted(shift)
    free_space.occupy([main.to_space(corner) for corner in box.corners])

    _write_pieces(edits, annotation, draft, shift)
    if drawn_line and clear_shift is not None and not _takes_old_room(draft, old):
        drawn_line.fit_to(box)
    for attached in (landing, frame):
        if attached and not _takes_old_room(draft, old):
            attached.fit_to(edits, main, box)
    is_on_a_pile = any(pile.holds(main.centre) for pile in annotation.scene.piles)
    crowded = clear_shift is None or is_on_a_pile
    has_slid = abs(shift) > _UNMOVED_HEIGHTS * main.height
    anchor_shift = (draft.offsets[pieces.index(main)] + shift) * main.direction
    return ShownCallout(draft.form, anchor_shift, has_slid=has_slid, crowded=crowded)


def _beside_its_lines(draft: _LaidOutForm, old: OldText) -> _LaidOutForm:
    """Let a text on a leader grow away from the knee, and give a boxed one the room of its box."""
    box, shift = draft.box, 0j
    if old.frame:
        box = box.grown(old.frame.gap)
    elif old.landing and not _takes_old_room(draft, old):
        shift = old.box.left - box.left if old.landing.runs_right else old.box.right - box.right
    elif old.main.entity.kind in LEADERS:
        shift = _shift_from_multileader(old, box)
    return draft._replace(offsets=[offset + shift for offset in draft.offsets], box=box.shifted(shift))


def _shift_from_multileader(old: OldText, box: Box) -> complex:
    """Return the shift that keeps the grown text to its leader as it was: beside its end, or standing on its line."""
    main = old.main
    knees = [main.to_local(main.transform(path.points[-1])) for path in paths_of(main.entity)]
    if len(knees) != 1:
        return 0
    along = old.box.left - box.left if knees[0].real < old.box.centre.real else old.box.right - box.right
    is_underlined = knees[0].imag < old.box.bottom + main.height / 4
    return complex(along, old.box.bottom - box.bottom if is_underlined else old.box.centre.imag - box.centre.imag)


def _choose(
    free_space: DrawingFreeSpace, old: OldText, drafts: Sequence[_LaidOutForm]
) -> tuple[_LaidOutForm, complex | None]:
    """Return a draft and its shift. The shift is None if no place is clear; the shortest draft then touches least."""
    # A multileader stays, since its leader lines would have to follow.
    if old.main.entity.kind in LEADERS or _takes_old_room(drafts[0], old):
        return drafts[0], 0
    places = CalloutPlaces(free_space, old, drafts[0].box)
    with_deviations = [draft for draft in drafts if not draft.form.is_shortened]
    shortened = [draft for draft in drafts if draft.form.is_shortened]
    for group in (with_deviations, shortened):
        for find_place in (places.in_old_place, places.snugly_in_old_place, places.past_an_arrow):
            for draft in group:
                shift = find_place(draft.box)
                if shift is not None:
                    return draft, shift
        if shortened and _takes_old_room(shortened[0], old):
            return shortened[0], 0
    return drafts[-1], None


def _takes_old_room(draft: _LaidOutForm, old: OldText) -> bool:
    """Whether the new text is about the old one's size, as H7/m6 is after H7/k6. It then stays, whatever it touches."""
    growth = (draft.box.size - old.box.size) / old.main.height
    more_letters = sum(len(markup.text) for markup in draft.markups) - old.letters  # a long note widens the box
    return (
        more_letters <= _SAME_LENGTH_LETTERS
        and growth.real <= _SAME_WIDTH_HEIGHTS
        and growth.imag <= _SAME_HEIGHT_HEIGHTS
    )


def _already_written(drafts: Sequence[_LaidOutForm], pieces: Sequence[PlacedText]) -> _LaidOutForm | None:
    """Return the draft that the pieces show as they are, if there is one."""
    for draft in drafts:
        is_written = all(markup.raw == piece.markup.raw for markup, piece in zip(draft.markups, pieces, strict=True))
        # A class alone may be what another style asked for, so it counts only where it is the one form on offer.
        if is_written and (len(drafts) == 1 or not draft.form.is_shortened):
            return draft
    return None


def _write_pieces(edits: Edits, annotation: SizeAnnotation, draft: _LaidOutForm, shift: complex) -> None:
    main = annotation.main
    assert main
    for piece, markup, offset in zip(annotation.pieces, draft.markups, draft.offsets, strict=True):
        if annotation.dimension and piece.entity is annotation.entity:
            continue  # it only stands in for a picture that the file does not have
        piece_shift = (offset + shift) * main.direction
        if piece is main and draft.main_becomes_mtext:
            replace_by_mtext(edits, piece, markup, piece_shift)
        else:
            rewrite_text(edits, piece, markup, piece_shift)


def _draft(edits: Edits, annotation: SizeAnnotation, form: CalloutForm, line: DimensionLine | None) -> _LaidOutForm:
    """Lay out a form at the old text's place."""
    main = annotation.main
    assert main
    main_as_mtext = _as_mtext_for_stacking(edits, main, form)
    markups = _reworded_pieces(edits, annotation, form, main_as_mtext)
    offsets, box = _spread_out(annotation.pieces, markups, main)

    rise = _rise(annotation, markups[annotation.pieces.index(main)], line)
    offsets = [offset + 1j * rise for offset in offsets]
    return _LaidOutForm(form, markups, main_as_mtext is not None, offsets, box.shifted(1j * rise))


def _rise(annotation: SizeAnnotation, markup: MarkedUpText, line: DimensionLine | None) -> float:
    """Return how far the grown text must rise to stand to its line as the old one did: on it, in it, or astride it."""
    main = annotation.main
    assert main
    if main.entity.kind in LEADERS:
        return 0
    old, new = main.box_along(main), _new_box(main, markup)
    if line and line.is_level and _is_split_by_line(main):
        first_row_foot = new.top - next(line_sizes(markup)).imag * main.height
        return line.start.imag + LINE_GAP / 2 * main.height - first_row_foot
    if line and line.stops_at_text:
        return old.centre.imag - new.centre.imag
    return old.bottom - new.bottom


def _has_second_line(annotation: SizeAnnotation) -> bool:
    return "\n" in annotation.words.strip()


def _is_split_by_line(piece: PlacedText) -> bool:
    return piece.entity.kind == "MTEXT" and piece.owner is not None and bool(_UNDER_THE_LINE.search(piece.markup.raw))


def _new_box(main: PlacedText, markup: MarkedUpText) -> Box:
    return replace(main, wrap_width=0).box_of(markup)


def _as_mtext_for_stacking(edits: Edits, main: PlacedText, form: CalloutForm) -> MarkedUpText | None:
    """Return a TEXT's words as MTEXT markup, if it should become one. The user's own loose text keeps its kind."""
    if not (edits.modern and form.text.lower and main.owner) or form.pair:
        return None
    as_mtext = read_markup(escape_mtext(main.words), mtext=True)
    return as_mtext if can_become_mtext(main, as_mtext) else None


def _reworded_pieces(
    edits: Edits, annotation: SizeAnnotation, form: CalloutForm, main_as_mtext: MarkedUpText | None
) -> list[MarkedUpText]:
    """Return what each piece shows once the callout is in it."""
    main, reading = annotation.main, annotation.shown
    assert main and reading
    main_is_mtext = main_as_mtext is not None or main.entity.kind not in ONE_LINE
    stacked = edits.modern and main_is_mtext
    # The sign is written anew where it is missing or doubled, or would be garbled.
    renew_sign = reading.sign_count != 1 or edits.tags.misdeclared
    change = CalloutChange(
        size=size_to_write(reading, form.text),
        add_sign=renew_sign,
        drop_sign=renew_sign,
        tolerance=form.tolerance(stacked),
        pair=form.pair,
        stacked=stacked,
    )
    old_markups = [piece.markup for piece in annotation.pieces]
    if main_as_mtext:
        old_markups[annotation.pieces.index(main)] = main_as_mtext

    markups = []
    for piece, raw in zip(annotation.pieces, reword(old_markups, reading, change), strict=True):
        if raw == piece.markup.raw:
            markups.append(piece.markup)
        else:
            if _is_split_by_line(piece):
                raw = _NEW_LINE.join(_UNDER_THE_LINE.split(raw)).removesuffix(_NEW_LINE)
            is_mtext = main_is_mtext if piece is main else piece.entity.kind not in ONE_LINE
            markups.append(read_markup(raw, is_mtext, height=piece.height, value=form.text.size))
    return markups


def _spread_out(pieces: list[PlacedText], markups: list[MarkedUpText], main: PlacedText) -> tuple[list[complex], Box]:
    """Return how far each piece must slide to make way for the grown main one, and the box round them all."""
    main_index = pieces.index(main)
    old = main.box_along(main)
    new = _new_box(main, markups[main_index])
    if _CENTRED_ON_LINE in markups[main_index].raw:
        rise = new.centre.imag - old.centre.imag
    else:
        rise = new.bottom - old.bottom

    offsets = [0j] * len(pieces)
    corners = list(new.corners)
    push_right = None  # the same for all that follow on the line, so that they keep their spacing
    for index, (piece, markup) in enumerate(zip(pieces, markups, strict=True)):
        if piece is main or not markup.text.strip():
            continue
        box = piece.box_along(main)
        on_the_line = abs(box.centre.imag - old.centre.imag) < main.height
        if on_the_line and index < main_index:
            offsets[index] = complex(new.left - old.left, rise)
        elif on_the_line:
            if push_right is None:
                push_right = new.right + main.height / 2 - box.left
            offsets[index] = complex(push_right, rise)
        elif index < main_index:  # a line above
            offsets[index] = complex(0, new.top - old.top)
        else:
            offsets[index] = complex(0, new.bottom - old.bottom)
        corners += box.shifted(offsets[index]).corners
    return offsets, Box.around(corners)
