"""A value such as 12.000 reads two ways. bfit gives both readings, and the dialog asks which is meant."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ..calculation.client import BfitClient
from .qt import QtCore, QtWidgets

# Only a value like this is worth asking bfit about. Whether it does read two ways is for bfit to say.
_THREE_DIGITS_AFTER_SIGN = re.compile(r"\s*[+-]?\d+[.,．，]\d{3}(?![\d/])[^/]*(/\D+)?")


class TwoReadings(NamedTuple):
    """A typed value and its readings, each with its `text` and its `value` in `unit`."""

    key: str
    typed: str
    unit: str
    readings: list[dict[str, Any]]


def first_doubt(bfit: BfitClient, duty: Mapping[str, str]) -> tuple[bool, TwoReadings | None]:
    """Return whether bfit has answered yet, and the first value that reads two ways, if there is one."""
    for key, typed in duty.items():
        if not _THREE_DIGITS_AFTER_SIGN.fullmatch(typed):
            continue
        answer = bfit.look_up("number", key, typed.strip())
        if answer is None:
            return False, None
        if len(answer["readings"]) > 1:
            return True, TwoReadings(key, typed, answer["unit"] or "", answer["readings"])
    return True, None


class ReadingQuestion:
    """A question with a button for each reading. `on_choice` is given the key and the chosen text."""

    def __init__(self, on_choice: Callable[[str, str], None]) -> None:
        self.widget = QtWidgets.QWidget(objectName="question")
        self._on_choice = on_choice
        self._doubt: TwoReadings | None = None
        self._label = QtWidgets.QLabel(wordWrap=True)
        self._label.setTextFormat(QtCore.Qt.PlainText)
        self._buttons = [QtWidgets.QPushButton(autoDefault=False) for _ in range(2)]
        layout = QtWidgets.QGridLayout(self.widget)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._label, 0, 0, 1, len(self._buttons))
        for index, button in enumerate(self._buttons):
            button.clicked.connect(lambda *_, chosen=index: self._choose(chosen))
            layout.addWidget(button, 1, index)

    def show(self, doubt: TwoReadings | None, captions: Mapping[str, str]) -> None:
        """Ask about that value, calling its input by its caption if it has one. With no doubt, hide the question."""
        self._doubt = doubt
        self.widget.setVisible(doubt is not None)
        if doubt is None:
            return
        self._label.setText(f"{captions.get(doubt.key, doubt.key)}: what does {doubt.typed} mean?")
        for index, reading in enumerate(doubt.readings):
            text = reading["text"]
            has_own_unit = " " in text
            self._buttons[index].setText(text if has_own_unit else f"{text} {doubt.unit}")

    def _choose(self, index: int) -> None:
        if self._doubt:
            self._on_choice(self._doubt.key, self._doubt.readings[index]["text"])
