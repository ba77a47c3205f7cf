"""Changes the document: labels and dimensions together, each time as one undo step."""

from __future__ import annotations

import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import FreeCAD

from ..calculation.positions import DocumentPosition
from ..errors import MacroError
from ..model.parts import PlacedPart, box_round
from ..model.seats import DocumentSeat, StoredSeat
from . import labels
from .callouts import CalloutPieces
from .dimensions import LabelledSeat, update_dimensions
from .label_placement import LabelLayout, ModelScreen
from .labels import LabelContent


class AppliedFits(NamedTuple):
    """The key under which each position is now stored, and what the designer should know."""

    keys: dict[DocumentPosition, str]
    notes: list[str]
    layout: LabelLayout | None
    """Set if there are new labels, for which all were arranged."""


def stored_positions(document: Any, parts: Sequence[PlacedPart]) -> list[DocumentPosition]:
    """Return the bearings that the document holds. One whose seat has gone or changed size is not chosen."""
    positions: dict[str, DocumentPosition] = {}
    for content in held_contents(document):
        if content.key not in positions:
            positions[content.key] = DocumentPosition(
                content.position, [], content.bearing, content.duty, tag=content.tag, key=content.key
            )
        positions[content.key].add_stored_seat(content.seat, parts)
    return list(positions.values())


def held_contents(document: Any) -> list[LabelContent]:
    """Return what each label holds."""
    return [labels.read(label) for label in labels.labels_of(document)]


def is_applied(contents: Sequence[LabelContent], position: DocumentPosition, fit: Any) -> bool:
    """Whether the position's labels hold these inputs and show this result, one label for each seat."""
    held = []
    for content in contents:
        if content.key == position.key:
            fails = content.verdict == "fail"
            held.append((content.position, content.bearing, content.duty, fails, content.callout.text))
    seats = position.seats_with_callout(fit)
    for seat in seats:
        callout_text = fit[seat.side]["callout_text"]["text"]
        if (position.name, position.bearing, position.duty, fit["verdict"] == "fail", callout_text) not in held:
            return False
    return len(held) == len(seats)


def refresh(document: Any, parts: Sequence[PlacedPart]) -> list[str]:
    """Move the annotations to where their faces are now, and flag those whose face has gone or changed size."""
    with _undo_step(document, "Update bearing fits"):
        return _update_annotations(document, parts, applying=False)


def apply(
    document: Any,
    parts: Sequence[PlacedPart],
    fits: Mapping[DocumentPosition, Any],
    *,
    inch: bool,
    screen: ModelScreen | None = None,
) -> AppliedFits:
    """Write each position with its fit. If one cannot be written, none is. New labels are arranged for the `screen`."""
    old_labels = {label.Name for label in labels.labels_of(document)}
    keys, layout = {}, None
    with _undo_step(document, "Bearing fits"):
        for position, fit in fits.items():
            keys[position] = _write_labels(document, position, fit, inch)
        if any(label.Name not in old_labels for label in labels.labels_of(document)):
            layout = labels.arrange(document, box_round(parts), screen or ModelScreen(), also_dragged=False)
        notes = _update_annotations(document, parts, applying=True)
    return AppliedFits(keys, notes, layout)


def arrange_all(document: Any, parts: Sequence[PlacedPart], screen: ModelScreen) -> LabelLayout | None:
    """Arrange every label that is shown for the screen. Return None if there is none."""
    with _undo_step(document, "Arrange bearing fits"):
        layout = labels.arrange(document, box_round(parts), screen, also_dragged=True)
        _update_annotations(document, parts, applying=False)
    return layout


@contextmanager
def _undo_step(document: Any, name: str) -> Iterator[None]:
    """Make all changes within one undo step, and take them back if anything is raised."""
    if not document.UndoMode:  # off without the GUI, but needed to take back a step that fails half way
        document.UndoMode = 1
    document.openTransaction(name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    else:
        document.commitTransaction()
    finally:
        FreeCAD.closeActiveTransaction()  # a step that changed nothing would stay open, and swallow the next edit


def _labels_of_position(document: Any, position: DocumentPosition) -> list[Any]:
    return [label for label in labels.labels_of(document) if labels.read(label).key == position.key]


def _write_labels(document: Any, position: DocumentPosition, fit: Any, inch: bool) -> str:
    """Give each seat of the position a label, and return their key. Old labels are reused, and so stay where put."""
    unused = _labels_of_position(document, position)
    key = position.key or uuid.uuid4().hex  # unlike a count, not taken again after an undo or by a pasted label
    for seat in position.seats_with_callout(fit):
        reusable = [label for label in unused if labels.read(label).seat.cylinder.side == seat.side]
        if reusable:
            label = reusable[0]
            unused.remove(label)
        else:
            label = labels.create(document)
        text = fit[seat.side]["callout_text"]
        content = LabelContent(
            key=key,
            position=position.name,
            bearing=position.bearing,
            duty=position.duty,
            seat=StoredSeat.of(seat),
            callout=CalloutPieces(text["text"], text["size"], text["iso_class"], text["upper"], text["lower"], inch),
            verdict=fit["verdict"],
            tag=position.tag,
        )
        labels.write(label, content, seat)
    for label in unused:
        document.removeObject(label.Name)
    return key


def _update_annotations(document: Any, parts: Sequence[PlacedPart], *, applying: bool) -> list[str]:
    """Bring every label into line with the model, and every dimension with the labels. Return notes on both.

    Two different callouts on one face are refused when `applying`. If the model has brought that about, it is a note.
    """
    labelled_seats, notes = [], []
    first_on_face: dict[tuple[str, tuple[str, ...]], LabelContent] = {}
    for label in labels.labels_of(document):
        content = labels.read(label)
        seat = content.seat.find(parts)
        labels.write(label, content, seat)
        problem = content.seat.problem(seat)
        if seat and not problem:
            # Filed by feature, not by placement: all copies of a part are made to one drawing.
            first = first_on_face.setdefault((seat.part.feature.FullName, seat.cylinder.faces), content)
            problem = _conflict(seat, content, first)
            if problem and applying:
                raise MacroError(f"{content.label}: {problem}. Nothing was changed.")
        if problem:
            notes.append(f"{content.label}: {problem}.")
            seat = None  # so its dimensions are flagged
        labelled_seats.append(LabelledSeat(label.Name, content.callout, seat))
    return notes + update_dimensions(document, labelled_seats, applying=applying)


def _conflict(seat: DocumentSeat, content: LabelContent, other: LabelContent) -> str:
    """Say why two labels cannot both hold on one face, or nothing if they can."""
    if content.callout == other.callout:
        return ""
    return (
        f"{seat.describe()} needs {content.callout.text} here, but {other.callout.text} for {other.label}."
        " One face can have only one size: give both the same class, or put a step or groove between them"
    )
