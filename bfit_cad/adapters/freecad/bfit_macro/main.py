"""What running the macro does, with the GUI and without."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import FreeCAD

from .calculation.results import VERDICTS
from .errors import MacroError
from .model.seats import SIDES
from .script import annotate

_USAGE = """
Without the GUI, the macro annotates the modelled bearings of a document, and does not save it:
    freecadcmd model.FCStd BearingFits.FCMacro
To choose faces, give the duty and save, run a script:
    from bfit_macro.script import annotate
    document = FreeCAD.openDocument("model.FCStd")
    annotate(document, [(document.Body, "Face4")], "6205-C3", radial_load_n=1200)
    document.save()"""


def run() -> None:
    """Open the dialog on the selection. Without the GUI, annotate the whole active document."""
    if FreeCAD.GuiUp:
        from .gui.dialog import open_dialog  # needs Qt, which freecadcmd lacks
        from .gui.toolbar import add_button_once

        add_button_once()
        open_dialog()
        return
    try:
        result = annotate(FreeCAD.ActiveDocument)
    except MacroError as error:
        lines = [str(error)]
    else:
        lines = []
        for fit in result["fits"].values():
            lines += _fit_lines(fit["label"], fit)
        lines += result["notes"]
    FreeCAD.Console.PrintMessage("\n".join(["", *lines, _USAGE, ""]))


def _fit_lines(name: str, fit: Any) -> Iterator[str]:
    """Yield a line with the bearing's callouts and verdict, and one for each finding that is not a pass."""
    callouts = ", ".join(f"{side} {fit[side]['callout_text']['text']}" for side in SIDES if fit[side]["is_seat"])
    yield f"{name}: {fit['bearing']['designation']}, {callouts}. {VERDICTS[fit['verdict']]}."
    for finding in fit["findings"]:
        if finding["verdict"] != "pass":
            yield f"    {VERDICTS[finding['verdict']]}: {finding['message']}"
