"""The dialog. A timer collects bfit's answers, and everything shown is derived from the inputs of that moment."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui

from ..calculation.positions import DocumentPosition
from ..calculation.results import VERDICTS, PositionResult
from ..errors import MacroError
from ..marking.changes import arrange_all, held_contents, is_applied
from ..marking.dimensions import dimension_count
from ..marking.label_placement import LabelLayout
from ..model.seats import SIDES, DocumentSeat
from ..session import MODEL, ExportedFiles, MacroSession
from .form import DutyForm, with_captions
from .model_view import SeatGlow, screen_of, show_screen
from .qt import QtCore, QtWidgets
from .readings import TwoReadings, first_doubt
from .result_pane import fit_html, message_html
from .window import TITLE, DialogWindow, show_warning

_POLL_MS = 40  # short enough for an answer to seem to show at once
_TYPING_MS = 150  # the pause after a key before bfit is asked, so that half a number gets no verdict
_READING = "Reading the model…"
_CALCULATING = "Calculating…"
_NOTHING_FOUND = "No bearing seat was found. Select the face of a seat and run the macro again."
_AMBIGUOUS = "{typed} is ambiguous. Below the inputs, choose what you mean."
_NO_ROOM = "Labels below the edge of the 3D view: {count}. Enlarge it or hide some labels, and press Arrange labels."
_CHANGED = "The model has changed and is being read again. Check the result, then press the button again."


class _ExportKind(NamedTuple):
    """The end of the proposed file name, and bfit's file for each suffix. The first suffix is the default."""

    name_ending: str
    files: dict[str, str]


_CHECK_SHEET = "Check sheet…"
_EXPORTS = {
    "Annotated STEP…": _ExportKind("-fits", {"step": MODEL, "stp": MODEL}),
    "DXF notes…": _ExportKind("-notes", {"dxf": "notes.dxf"}),
    _CHECK_SHEET: _ExportKind("-check-sheet", {"pdf": "check-sheet.pdf", "html": "check-sheet.html"}),
}


class _PendingExport(NamedTuple):
    """A file that bfit is making, and where the designer wants it."""

    exported_files: Callable[[], ExportedFiles | None]
    source_name: str
    target: Path


def open_dialog() -> None:
    """Open the dialog on the selection, in place of one that is open, or say why not."""
    main_window = FreeCADGui.getMainWindow()
    selection = []
    for picked in FreeCADGui.Selection.getSelectionEx("", 0):  # 0 keeps the whole path through links
        for subname in picked.SubElementNames or [""]:
            selection.append((picked.Object, subname))
    for old_dialog in main_window.findChildren(QtWidgets.QDialog, TITLE):
        if old_dialog.isVisible() and not old_dialog.close():  # the designer would rather keep its input
            return
    try:
        _refuse_during_task()
        session = MacroSession(FreeCAD.ActiveDocument, selection)
    except MacroError as error:
        show_warning(main_window, str(error))
    else:
        FitsDialog(session, main_window)


def _refuse_during_task() -> None:
    """Refuse while FreeCAD has a task open. Our undo step would close its one, so its Cancel would undo nothing."""
    if FreeCADGui.Control.activeDialog():
        raise MacroError("A task is open, such as the editing of a sketch. Finish or cancel it first.")


class FitsDialog:
    """Joins the session to the window. The connections of its timer keep it alive while the window is open."""

    def __init__(self, session: MacroSession, parent: Any) -> None:
        self._session = session
        self._document_name = session.document.Name
        self._positions: list[DocumentPosition] | None = None
        self._pending_exports: list[_PendingExport] = []
        self._form = DutyForm(self._on_edit)
        self._window = DialogWindow(parent, self._form.widget, list(_EXPORTS), self._may_close)
        self._glow = SeatGlow(session.document)
        self._timer = QtCore.QTimer(self._window.dialog)
        self._connect()
        self._form.show([])
        self._show_waiting(_READING)
        self._window.tell(session.notes)
        self._window.dialog.show()
        self._timer.start(_POLL_MS)

    def _connect(self) -> None:
        """Connect the signals. Qt would not keep this object alive for a bound method, but does for a lambda."""
        window = self._window
        self._timer.timeout.connect(lambda: self._poll())
        window.table.itemSelectionChanged.connect(lambda: self._on_row_picked())
        window.table.currentItemChanged.connect(lambda *_: self._on_row_picked())
        window.table.itemChanged.connect(lambda *_: self._on_tick())
        window.apply.clicked.connect(lambda *_: self._on_button(self._apply))
        window.arrange.clicked.connect(lambda *_: self._on_button(self._arrange_labels))
        for caption, button in window.exports.items():
            export = partial(self._start_export, _EXPORTS[caption])
            button.clicked.connect(lambda *_, action=export: self._on_button(action))
        window.dialog.finished.connect(lambda *_: self._on_close())

    @property
    def _highlighted(self) -> list[DocumentPosition]:
        """The positions that the form edits."""
        if not self._positions:
            return []
        return [self._positions[row] for row in self._window.highlighted_rows()]

    @property
    def _current(self) -> DocumentPosition | None:
        """The position whose result is shown."""
        return next(iter(self._highlighted), None)

    # What the timer does

    def _poll(self) -> None:
        """Collect whatever bfit has answered, and show it."""
        if FreeCAD.listDocuments().get(self._document_name) is not self._session.document:  # closed, or reopened
            self._window.dialog.done(0)  # without asking: there is nothing left to apply input to
            return
        self._timer.setInterval(_POLL_MS)  # typing has lengthened it
        try:
            self._save_exports()
            self._show_positions()
        except MacroError as error:
            self._show_problem(str(error))
        except Exception as error:
            self._timer.stop()  # or the same traceback would fill the report view
            self._show_problem(f"The macro has stopped: {error!r}. The report view has the details.")
            raise

    def _show_positions(self) -> None:
        positions = self._session.positions()
        if positions is not self._positions:
            self._list_anew(positions)
        if positions is None:
            self._window.show_result(message_html(_READING))
            self._window.set_busy(True)
        elif not positions:
            self._window.show_result(message_html(_NOTHING_FOUND))
            self._window.set_busy(False)
        else:
            self._show_fits(positions)

    def _list_anew(self, positions: list[DocumentPosition] | None) -> None:
        """Replace the rows, when the model has been read or is being read again."""
        self._positions = None  # filling the list sends signals, which must not reach the positions
        self._window.list_positions(positions or [])
        self._positions = positions
        if positions is not None:
            self._window.tell(self._session.notes)
        self._on_row_picked()

    def _show_fits(self, positions: Sequence[DocumentPosition]) -> None:
        """Ask for the fits of the ticked positions and the highlighted one, and show them once they are in."""
        current = self._current
        chosen = [position for position in positions if position.chosen]
        results = self._session.results(chosen)
        if current and not current.chosen:  # apart, so that it has no say in what is applied
            results[current] = self._session.results([*chosen, current])[current]
        doubts = {}
        for position in results:
            results[position], doubts[position] = self._unless_ambiguous(position, results[position])

        held = held_contents(self._session.document)
        for row, position in enumerate(positions):
            result = results.get(position)
            applied = bool(result and result.fit and is_applied(held, position, result.fit))
            if applied:
                position.edited = False  # it was typed back to what the document holds
            self._window.show_row(row, _row_cells(position, result, applied=applied))
        if current:
            self._form.ask(doubts[current])
            self._show_current(current, results[current])
        for_flags_alone = [_CHECK_SHEET] if self._session.flagged and not chosen else []
        self._window.set_ready(
            bool(chosen) and all(results[position].fit for position in chosen), always=for_flags_alone
        )
        is_calculating = any(result.is_pending for result in results.values())
        self._window.set_busy(is_calculating or bool(self._pending_exports))

    def _unless_ambiguous(
        self, position: DocumentPosition, result: PositionResult
    ) -> tuple[PositionResult, TwoReadings | None]:
        """Return the result; or none, and the question, if a typed value reads two ways."""
        try:
            is_known, doubt = first_doubt(self._session.bfit, position.duty)
        except MacroError as error:
            return PositionResult(error=str(error)), None
        if doubt:
            return PositionResult(error=_AMBIGUOUS.format(typed=doubt.typed)), doubt
        if not is_known:
            return PositionResult(), None
        return result, None

    def _show_current(self, position: DocumentPosition, result: PositionResult) -> None:
        """Show the highlighted position's result, and fill the form's lists for it."""
        if result.fit:
            self._window.show_result(with_captions(fit_html(position, result.fit)))
        elif result.error:
            self._window.show_result(with_captions(message_html(result.error, position, problem=True)))
        else:
            self._window.show_result(message_html(_CALCULATING, position))
        offers = self._session.offers(position)
        if offers is not None:
            self._form.offer_bearings(offers)
        form_reply = self._session.bfit.ask({"command": "form"})
        if form_reply:
            self._form.offer_choices(form_reply["form"])

    def _show_waiting(self, message: str, position: DocumentPosition | None = None) -> None:
        """Take down a result that no longer holds, and disable the buttons that would use it."""
        self._window.set_ready(False)
        self._window.show_result(message_html(message, position))

    def _show_problem(self, message: str) -> None:
        self._window.show_result(message_html(message, problem=True))
        self._window.set_busy(False)

    def _save_exports(self) -> None:
        """Have the oldest export made, and copy its file before the next one can replace it."""
        if not self._pending_exports:
            return
        pending = self._pending_exports[0]
        try:
            exported = pending.exported_files()
            if exported is None:
                return
            exported.copy(pending.source_name, pending.target)
            self._window.tell([f"Saved {pending.target}", *self._with_notes(exported.warnings)])
        except (MacroError, OSError) as error:
            self._window.tell(self._session.notes)
            show_warning(self._window.dialog, f"{pending.target} was not written.\n\n{error}")
        self._pending_exports.remove(pending)

    def _with_notes(self, messages: Sequence[str]) -> list[str]:
        """Return the messages, followed by those of the session's notes that they do not repeat."""
        return list(dict.fromkeys([*messages, *self._session.notes]))

    # What the designer does

    def _on_row_picked(self) -> None:
        """Show the positions' inputs, and light up their faces in the 3D view."""
        positions = self._highlighted
        self._form.show(positions)
        self._light_seats()
        if positions:
            FreeCADGui.Selection.clearSelection()
        for seat in _seats_of(positions):
            for root, subname in seat.subnames:
                FreeCADGui.Selection.addSelection(self._document_name, root, subname)

    def _on_tick(self) -> None:
        for row, position in enumerate(self._positions or ()):
            if position.chosen != self._window.is_ticked(row):  # the signal comes for any change of a cell
                position.chosen = not position.chosen
                self._light_seats()

    def _light_seats(self) -> None:
        """Show the seats of the highlighted rows through whatever hides them, and faintly those of the ticked."""
        highlighted = self._highlighted
        others = [position for position in self._positions or () if position.chosen and position not in highlighted]
        self._glow.show(_seats_of(highlighted), _seats_of(others))

    def _on_edit(self) -> None:
        self._form.ask(None)
        self._show_waiting(_CALCULATING, self._current)
        self._timer.start(_TYPING_MS)

    def _on_button(self, action: Callable[[], None]) -> None:
        """Do what a button is for, unless the result on show is that of a model which has since changed."""
        try:
            _refuse_during_task()
            if self._session.catch_up():
                self._show_waiting(_READING)
                self._window.tell([_CHANGED, *self._session.notes])
            else:
                action()
        except MacroError as error:
            show_warning(self._window.dialog, str(error))

    def _may_close(self) -> bool:
        """Ask first if closing would lose input."""
        edited = [position.label for position in self._session.known_positions if position.edited]
        return not edited or self._window.confirm_discarding(edited)

    def _on_close(self) -> None:
        self._timer.stop()
        self._session.bfit.close()
        self._glow.show([])
        FreeCADGui.Selection.clearSelection()
        for pending in self._pending_exports:
            message = f"{pending.target} was not written, as the dialog was closed first."
            show_warning(FreeCADGui.getMainWindow(), message)

    def _apply(self) -> None:
        document = self._session.document
        applied = self._session.apply(screen_of(document))
        if applied:
            seats = sum(len(position.seats_with_callout(fit)) for position, fit in (self._session.fits() or {}).items())
            self._show_layout(
                applied.layout, f"Applied. Seats labelled: {seats}. Drawing dimensions: {dimension_count(document)}."
            )

    def _arrange_labels(self) -> None:
        document = self._session.document
        layout = arrange_all(document, self._session.parts, screen_of(document))
        self._show_layout(layout, "The labels are arranged for this view." if layout else "There are no labels yet.")

    def _show_layout(self, layout: LabelLayout | None, message: str) -> None:
        """Turn to the view that the labels were arranged for, if they were."""
        messages = [message]
        if layout:
            show_screen(self._session.document, layout.screen)
        if layout and layout.below_screen:
            messages.append(_NO_ROOM.format(count=layout.below_screen))
        self._window.tell([*messages, *self._session.notes])

    def _start_export(self, kind: _ExportKind) -> None:
        """Ask where the file should go, and have bfit start on it. The timer saves it."""
        document = self._session.document
        document_file = Path(document.FileName or Path.home() / document.Name)
        suffixes = list(kind.files)
        proposal = document_file.with_name(f"{document_file.stem}{kind.name_ending}.{suffixes[0]}")
        target = self._window.ask_file(proposal, suffixes)
        if target is None:
            return
        exported_files = self._session.start_export()
        if exported_files is None:
            return
        source_name = kind.files.get(target.suffix[1:].lower(), kind.files[suffixes[0]])
        self._pending_exports.append(_PendingExport(exported_files, source_name, target))
        self._window.tell([f"Writing {target}…"])


def _seats_of(positions: Sequence[DocumentPosition]) -> list[DocumentSeat]:
    return [seat for position in positions for seat in position.seats]


def _row_cells(position: DocumentPosition, result: PositionResult | None, *, applied: bool) -> list[str]:
    """Return a row of the list. `result` is None for a position whose fit has not been asked for."""
    fit = result.fit if result else None
    cells = [position.label, position.bearing]
    for side in SIDES:
        seat = position.seat(side)
        if seat is None:
            cells.append("")
        elif fit:
            cells.append(fit[side]["callout_text"]["text"] or "no seat")
        else:
            cells.append(seat.cylinder.size)
    return [*cells, _verdict_cell(result), _state_cell(position, fit, applied)]


def _verdict_cell(result: PositionResult | None) -> str:
    if result is None:
        return ""
    if result.is_pending:
        return "…"
    if result.error:
        return "No result"
    return VERDICTS[result.fit["verdict"]]


def _state_cell(position: DocumentPosition, fit: Any, applied: bool) -> str:
    """Say whether the position awaits the designer, or whether the document holds what the dialog shows."""
    if position.doubt and not position.chosen:
        return "Seat has changed" if position.key else "To confirm"
    if not fit:
        return ""
    return "Applied" if applied else "Not applied"
