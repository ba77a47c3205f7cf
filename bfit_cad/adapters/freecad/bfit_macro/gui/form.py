"""The dialog's inputs. Values go to bfit as typed, so that bfit alone decides what is valid."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..calculation.positions import DocumentPosition
from .qt import QtWidgets
from .readings import ReadingQuestion, TwoReadings


class _DutyField(NamedTuple):
    """One key of bfit's duty. It is typed in, or picked from `choices`, which gives each value its caption."""

    key: str
    caption: str
    choices: Mapping[str, str] | None = None
    placeholder: str = "not given"


_ROTATING_LOADS = {"inner": "Inner ring", "outer": "Outer ring", "indeterminate": "Either ring"}
# The empty lists are filled with what the installed bfit knows.
_FIELDS = (
    _DutyField("radial_load_n", "Radial load, N", placeholder="not given; or as 1.2 kN"),
    _DutyField("axial_load_n", "Axial load, N"),
    _DutyField("speed_rpm", "Speed, rpm"),
    _DutyField("rotating_load", "Rotating load on", _ROTATING_LOADS),
    _DutyField("position", "Axial position", {"locating": "Locating", "floating": "Floating"}),
    _DutyField("shock", "Shock or vibration", {"yes": "Yes", "no": "No"}),
    _DutyField("temperature_min_c", "Coldest, °C"),
    _DutyField("temperature_max_c", "Hottest, °C", placeholder="not given; or as 180 °F"),
    _DutyField("shaft_material", "Shaft material", {}),
    _DutyField("housing_material", "Housing material", {}),
    _DutyField("rules", "Rule set", {}),
    _DutyField("shaft_class", "Own shaft class", placeholder="chosen for you"),
    _DutyField("housing_class", "Own housing class", placeholder="chosen for you"),
)
_CAPTIONS = {field.key: field.caption.partition(",")[0] for field in _FIELDS}
_KEY = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b")
_VARIOUS = "various"  # stands in a field in which the highlighted rows differ
_SCROLL_BAR_PX = 30  # room for one beside the longest entry of the list of bearings
_OTHER_HELP = "Any other input of 'bfit fit', such as\nfinest_grade=7; high_accuracy=yes; shaft_bore_mm=12"


class DutyForm:
    """Edits one position in place, or several at once, and calls `on_edit` after each edit.

    Qt signals a change by the program as it does one by the designer. So `_positions` is empty while fields are filled.
    """

    def __init__(self, on_edit: Callable[[], None]) -> None:
        self.widget = QtWidgets.QWidget()
        self._on_edit = on_edit
        self._positions: Sequence[DocumentPosition] = ()
        self._own_duties: dict[DocumentPosition, dict[str, str]] = {}
        """What each position keeps unless it is typed over: all but those other inputs that the form shows."""
        self._edited_keys: set[str] = set()
        self._offers: dict[str, str] | None = None
        self._layout = QtWidgets.QFormLayout(self.widget)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._name = self._add_field(_DutyField("name", "Name", placeholder=""))
        self._bearing = self._add_bearing_box()
        self._fields = {field.key: self._add_field(field) for field in _FIELDS}
        self._other = self._add_field(_DutyField("other", "Other inputs", placeholder="key=value; key=value"))
        self._other.setToolTip(_OTHER_HELP)
        self._question = ReadingQuestion(self._take_reading)
        self._layout.addRow(self._question.widget)

    def show(self, positions: Sequence[DocumentPosition]) -> None:
        """Fill in the inputs that the positions have in common. With none, the form is empty and disabled."""
        self._positions = ()
        self._offers = None
        self._edited_keys = set()
        self.ask(None)
        self.widget.setEnabled(bool(positions))
        self._name.setEnabled(len(positions) == 1)
        self._name.setText(", ".join(position.tag for position in positions))
        if len(positions) == 1:
            self._name.setText(positions[0].name)
        self._bearing.clear()
        self._show_bearing(positions)
        for field in _FIELDS:
            self._set_value(field, _common(position.duty.get(field.key, "") for position in positions))

        others = {}
        for position in positions[:1]:
            for key, value in position.duty.items():
                if key not in self._fields and all(each.duty.get(key) == value for each in positions):
                    others[key] = value
        self._other.setText("; ".join(f"{key}={value}" for key, value in others.items()))
        self._own_duties = {}
        for position in positions:
            self._own_duties[position] = {key: value for key, value in position.duty.items() if key not in others}
        self._positions = positions

    def offer_bearings(self, offers: dict[str, str]) -> None:
        """List the bearings that suit, leaving the position's own in the box and the cursor where it is."""
        positions = self._positions
        if not positions or offers == self._offers:
            return
        self._positions = ()
        self._offers = offers
        box = self._bearing
        cursor = box.lineEdit().cursorPosition()
        box.clear()
        for designation, details in offers.items():
            caption = f"{designation}  ({details})" if details else designation
            box.addItem(caption, designation)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + _SCROLL_BAR_PX)
        self._show_bearing(positions)
        box.lineEdit().setCursorPosition(cursor)
        self._positions = positions

    def offer_choices(self, form: Any) -> None:
        """List the materials and rule sets that bfit knows. `form` is that of the open design."""
        described = {field["key"]: field for group in form["groups"] for field in group["fields"]}
        for key in ("shaft_material", "housing_material"):
            self._offer(key, described[key]["suggestions"])
        self._offer("rules", [option["value"] for option in described["rules"]["options"]])

    def ask(self, doubt: TwoReadings | None) -> None:
        """Ask which of two readings of a value is meant, or take the question down."""
        self._question.show(doubt, _CAPTIONS)

    def _take_reading(self, key: str, text: str) -> None:
        """Put the reading that the designer chose in place of what was typed, wherever that was."""
        typed = self._positions[0].duty[key]
        for position in self._positions:
            if position.duty.get(key) == typed:
                position.duty = {**position.duty, key: text}
                position.edited = True
        self.show(self._positions)
        self._on_edit()

    def _show_bearing(self, positions: Sequence[DocumentPosition]) -> None:
        bearing = _common(position.bearing for position in positions)
        self._bearing.lineEdit().setPlaceholderText(_VARIOUS if bearing is None else "")
        self._bearing.setCurrentIndex(self._bearing.findData(bearing or ""))
        self._bearing.setEditText(bearing or "")

    def _offer(self, key: str, values: Sequence[str]) -> None:
        """Add to a field's list those values that it lacks."""
        for value in values:
            if self._fields[key].findData(value) < 0:
                self._fields[key].addItem(value, value)

    def _set_value(self, field: _DutyField, value: str | None) -> None:
        """Show a value, or with None that the positions differ in it."""
        widget = self._fields[field.key]
        if field.choices is None:
            widget.setPlaceholderText(_VARIOUS if value is None else field.placeholder)
            widget.setText(value or "")
            return
        widget.removeItem(widget.findData(_VARIOUS))
        if value is None:
            widget.addItem(_VARIOUS, _VARIOUS)
            widget.setCurrentIndex(widget.count() - 1)
        else:
            self._offer(field.key, [value])  # a script may have stored one that is not listed
            widget.setCurrentIndex(widget.findData(value))

    def _add_field(self, field: _DutyField) -> Any:
        """Add a row with a line to type in or a list to pick from, and return that."""
        if field.choices is None:
            widget = QtWidgets.QLineEdit()
            widget.setPlaceholderText(field.placeholder)
            widget.textChanged.connect(lambda *_: self._read_field(field.key))
        else:
            widget = QtWidgets.QComboBox()
            widget.addItem(field.placeholder, "")
            for value, caption in field.choices.items():
                widget.addItem(caption, value)
            widget.currentIndexChanged.connect(lambda *_: self._read_field(field.key))
        widget.setObjectName(field.key)
        self._layout.addRow(field.caption, widget)
        return widget

    def _add_bearing_box(self) -> Any:
        """Add the row in which a bearing is either picked or typed, and return its box."""
        box = QtWidgets.QComboBox()
        box.setObjectName("bearing")
        box.setEditable(True)
        box.setCompleter(None)  # or typing 6205 would run on into a longer designation
        box.setInsertPolicy(QtWidgets.QComboBox.NoInsert)
        box.editTextChanged.connect(self._read_bearing)
        self._layout.addRow("Bearing", box)
        return box

    def _read_bearing(self, text: str) -> None:
        """Take the designer's bearing into the positions."""
        designation = self._bearing.itemData(self._bearing.findText(text))
        if designation and designation != text:
            # Picked from the list, which also shows size and type. Setting the text brings us here again.
            self._bearing.setEditText(designation)
        elif self._positions:
            for position in self._positions:
                position.bearing = text.strip()
                position.guessed = False
                position.edited = True
            self._on_edit()

    def _read_field(self, edited_key: str) -> None:
        """Take an edit into the positions. In the fields that have not been touched, each keeps its own value."""
        if not self._positions:
            return
        self._edited_keys.add(edited_key)
        typed = {}
        for key, widget in self._fields.items():
            if key in self._edited_keys and _value(widget) != _VARIOUS:
                typed[key] = _value(widget)
        for pair in self._other.text().split(";"):
            if pair.strip():
                key, _equals, value = pair.partition("=")
                typed[key.strip()] = value.strip() or "?"  # a key without a value is for bfit to refuse by name
        for position in self._positions:
            duty = {**self._own_duties[position], **typed}
            position.duty = {key: value for key, value in duty.items() if value}
            position.edited = True
            if edited_key == "name":
                position.name = self._name.text().strip() or position.name
        self._on_edit()


def with_captions(text: str) -> str:
    """Return bfit's text with the caption for each key that has a field. Any other is typed as a key, and so stays."""
    return _KEY.sub(lambda key: f"‘{_CAPTIONS[key[0]]}’" if key[0] in _CAPTIONS else key[0], text)


def _common(values: Iterable[str]) -> str | None:
    """Return the value that all have, or None if they differ."""
    distinct = set(values)
    if len(distinct) > 1:
        return None
    return next(iter(distinct), "")


def _value(widget: Any) -> str:
    """Return what is picked or typed in a field."""
    if isinstance(widget, QtWidgets.QComboBox):
        return str(widget.currentData()).strip()
    return str(widget.text()).strip()
