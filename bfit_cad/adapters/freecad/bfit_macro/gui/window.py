"""The dialog's widgets and their layout."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import FreeCAD

from ..calculation.positions import DocumentPosition
from .qt import QtCore, QtWidgets

TITLE = "Bearing fits"
_MAX_MESSAGES = 5  # more would squeeze the form, so they go to FreeCAD's report view
_COLUMNS = ("Name", "Bearing", "Shaft", "Housing", "Verdict", "State")
_STRETCHING_COLUMNS = ("Name", "Shaft", "Housing")
# Sizes are in heights of a line of text, so that they follow the font and the screen's scale.
_DIALOG_WIDTH_LINES = 62
_COLUMN_WIDTH_LINES = 8
_LIST_HEIGHT_LINES = 7


class _GuardedDialog(QtWidgets.QDialog):  # type: ignore[misc]
    """A dialog that closes only if `may_close` agrees, be it by Close, by Escape or by its title bar."""

    def __init__(self, parent: Any, may_close: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._may_close = may_close

    def reject(self) -> None:
        if self._may_close():
            super().reject()


class DialogWindow:
    """The list of bearings above, the form and the result below it, then messages and buttons."""

    def __init__(self, parent: Any, form: Any, exports: Sequence[str], may_close: Callable[[], bool]) -> None:
        self.dialog = _GuardedDialog(parent, may_close)
        self.dialog.setObjectName(TITLE)
        self.dialog.setWindowTitle(TITLE)
        self.dialog.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        self.table = _position_list()
        self._result = QtWidgets.QTextBrowser()
        self._html = ""
        self._messages = QtWidgets.QLabel(objectName="messages", wordWrap=True)
        self._messages.setTextFormat(QtCore.Qt.PlainText)
        self._busy = QtWidgets.QProgressBar(minimum=0, maximum=0, maximumWidth=90, textVisible=False)
        self.exports = {caption: _button(caption) for caption in exports}
        self.arrange = _button("Arrange labels")
        self.arrange.setToolTip(
            "Line up all labels that are shown, for the direction from which you see the model now."
        )
        self.apply = _button("Apply")
        self._lay_out(form)

    def _lay_out(self, form: Any) -> None:
        close = _button("Close")
        close.clicked.connect(self.dialog.close)
        middle = QtWidgets.QHBoxLayout()
        middle.addWidget(form, 1)
        middle.addWidget(self._result, 2)
        buttons = QtWidgets.QHBoxLayout()
        for button in self.exports.values():
            buttons.addWidget(button)
        buttons.addStretch()
        for widget in (self._busy, self.arrange, self.apply, close):
            buttons.addWidget(widget)
        layout = QtWidgets.QVBoxLayout(self.dialog)
        layout.addWidget(self.table)
        layout.addLayout(middle, 1)
        layout.addWidget(self._messages)
        layout.addLayout(buttons)
        self.dialog.resize(self.dialog.fontMetrics().height() * _DIALOG_WIDTH_LINES, self.dialog.sizeHint().height())

    def list_positions(self, positions: Sequence[DocumentPosition]) -> None:
        """Make a row for each position, and go to the one that needs attention first."""
        self.table.clear()
        for position in positions:
            item = QtWidgets.QTreeWidgetItem(self.table)
            item.setCheckState(0, QtCore.Qt.Checked if position.chosen else QtCore.Qt.Unchecked)
        if positions:
            first = max(positions, key=_urgency)
            self.table.setCurrentItem(self.table.topLevelItem(positions.index(first)))

    def row(self) -> int:
        """Return the current row, or -1."""
        return int(self.table.currentIndex().row())

    def highlighted_rows(self) -> list[int]:
        """Return the rows that the form edits. The current one, whose result is shown, comes first."""
        rows = sorted(map(self.table.indexOfTopLevelItem, self.table.selectedItems()))
        if not rows and self.row() >= 0:
            return [self.row()]
        return sorted(rows, key=lambda row: row != self.row())

    def confirm_discarding(self, labels: Sequence[str]) -> bool:
        """Ask whether the input for those bearings may be lost."""
        box = QtWidgets.QMessageBox(self.dialog)
        box.setWindowTitle(TITLE)
        box.setIcon(QtWidgets.QMessageBox.Question)
        box.setTextFormat(QtCore.Qt.PlainText)
        box.setText(f"Your input for {', '.join(labels)} has not been applied. Close and lose it?")
        discard = box.addButton("Discard", QtWidgets.QMessageBox.DestructiveRole)
        box.setDefaultButton(box.addButton("Keep editing", QtWidgets.QMessageBox.RejectRole))
        box.exec_()
        return box.clickedButton() is discard

    def is_ticked(self, row: int) -> bool:
        return bool(self.table.topLevelItem(row).checkState(0) == QtCore.Qt.Checked)

    def show_row(self, row: int, cells: Sequence[str]) -> None:
        for column, text in enumerate(cells):
            self.table.topLevelItem(row).setText(column, text)

    def show_result(self, html: str) -> None:
        if html != self._html:  # setting it again would scroll to the top
            self._html = html
            self._result.setHtml(html)

    def tell(self, messages: Sequence[str]) -> None:
        """Show the messages above the buttons, in place of the last ones."""
        lines = list(messages[:_MAX_MESSAGES])
        if len(messages) > _MAX_MESSAGES:
            lines.append(f"… and {len(messages) - _MAX_MESSAGES} more, in the report view.")
            FreeCAD.Console.PrintMessage("\n".join(messages) + "\n")
        self._messages.setText("\n".join(lines))
        self._messages.setVisible(bool(messages))

    def ask_file(self, proposal: Path, suffixes: Sequence[str]) -> Path | None:
        """Return the file that the designer names. It gets the chosen type's suffix if it has none."""
        kinds = {f"{suffix.upper()} (*.{suffix})": suffix for suffix in suffixes}
        chooser = QtWidgets.QFileDialog(self.dialog, TITLE, str(proposal), ";;".join(kinds))
        chooser.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
        chooser.setDefaultSuffix(suffixes[0])
        chooser.filterSelected.connect(lambda kind: chooser.setDefaultSuffix(kinds[kind]))
        if not chooser.exec_():  # cancelled
            return None
        return Path(chooser.selectedFiles()[0])

    def set_ready(self, ready: bool, always: Sequence[str] = ()) -> None:
        """Enable or disable Apply and the exports. Those with the captions in `always` are enabled."""
        self.apply.setEnabled(ready)
        for caption, button in self.exports.items():
            button.setEnabled(ready or caption in always)

    def set_busy(self, busy: bool) -> None:
        """Show or hide the sign that bfit is at work."""
        self._busy.setVisible(busy)


def show_warning(parent: Any, text: str) -> None:
    """Open a message box, without waiting for it to be closed."""
    box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Warning, TITLE, text, QtWidgets.QMessageBox.Ok, parent)
    box.setTextFormat(QtCore.Qt.PlainText)  # the name of a part may look like HTML
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()


def _position_list() -> Any:
    """Return the empty list of bearing positions."""
    table = QtWidgets.QTreeWidget()
    table.setHeaderLabels(list(_COLUMNS))
    table.setRootIsDecorated(False)
    table.setSelectionMode(QtWidgets.QAbstractItemView.ExtendedSelection)
    table.setToolTip("Hold Ctrl or Shift to edit several rows at once.")
    line_px = table.fontMetrics().height()
    header = table.header()
    header.setStretchLastSection(False)
    header.setDefaultSectionSize(line_px * _COLUMN_WIDTH_LINES)
    for column in _STRETCHING_COLUMNS:
        header.setSectionResizeMode(_COLUMNS.index(column), QtWidgets.QHeaderView.Stretch)
    table.setFixedHeight(line_px * _LIST_HEIGHT_LINES)
    return table


def _urgency(position: DocumentPosition) -> tuple[bool, bool]:
    """Rank a selected position highest, and next a stored one whose seat has changed."""
    return position.selected, position.has_changed


def _button(caption: str) -> Any:
    button = QtWidgets.QPushButton(caption)
    button.setAutoDefault(False)  # Enter in a field must not press a button
    return button
