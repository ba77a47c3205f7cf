"""The properties of FreeCAD's objects, and the format of those that the macro adds."""

from __future__ import annotations

from typing import Any

import FreeCAD

FORMAT = 1
"""The version of what labels and dimensions store."""

_NOISE = 1e-6  # in millimetres or radians; a saved document rounds to far less

# FreeCAD's editor modes.
EDITABLE = 0
READ_ONLY = 1
HIDDEN = 2


def add_property(item: Any, kind: str, name: str, description: str, editor_mode: int) -> None:
    """Add a property of a built-in kind, so that the document opens without the macro."""
    item.addProperty(kind, name, "Bearing fit", description)
    item.setEditorMode(name, editor_mode)


def ensure_property(item: Any, kind: str, name: str, description: str, editor_mode: int) -> None:
    """Add the property unless the item has it. One that an earlier release made may not."""
    if not hasattr(item, name):
        add_property(item, kind, name, description, editor_mode)


def value_of(item: Any, name: str) -> Any:
    """Return a property's value, and that of a quantity as a plain number."""
    value = getattr(item, name)
    return getattr(value, "Value", value)


def assign(item: Any, values: dict[str, Any]) -> bool:
    """Set only the properties that differ, in order, so that an idle run leaves no undo step. Return if any did."""
    changed = False
    for name, value in values.items():
        if not _is_same(value_of(item, name), value):
            setattr(item, name, value)
            changed = True
    return changed


def _is_same(old: Any, new: Any) -> bool:
    if isinstance(new, FreeCAD.Vector):
        return bool(new.isEqual(old, _NOISE))
    if isinstance(new, FreeCAD.Placement):
        return bool(new.Base.isEqual(old.Base, _NOISE) and new.Rotation.isSame(old.Rotation, _NOISE**2))
    return bool(old == new)
