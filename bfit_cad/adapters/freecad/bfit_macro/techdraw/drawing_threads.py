"""From FreeCAD 0.21 the GUI works out a view's lines in other threads, and a recompute returns before they are in."""

from __future__ import annotations

import time
from typing import Any

import FreeCAD

from ..errors import MacroError

# Our own figures.
_PATIENCE_S = 120
_PAUSE_S = 0.02
_QUIET_ROUNDS = 3  # a section is cut, then projected, then filled, and each step is started by an event


def recompute(document: Any) -> None:
    """Recompute, and wait for the views. Until they are in, a dimension still measures the old lines."""
    document.recompute()
    if not FreeCAD.GuiUp or not document.findObjects("TechDraw::DrawViewPart"):
        return
    from ..gui.qt import QtCore  # freecadcmd lacks Qt

    deadline = time.monotonic() + _PATIENCE_S
    quiet_rounds = 0
    while quiet_rounds < _QUIET_ROUNDS:
        if time.monotonic() > deadline:
            raise MacroError("TechDraw is still drawing its views. Try again when it has finished.")
        time.sleep(_PAUSE_S)
        QtCore.QCoreApplication.processEvents(QtCore.QEventLoop.ExcludeUserInputEvents)
        is_drawing = QtCore.QThreadPool.globalInstance().activeThreadCount() > 0
        quiet_rounds = 0 if is_drawing else quiet_rounds + 1
