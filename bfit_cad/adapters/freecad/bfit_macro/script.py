"""The macro without its dialog, for scripts and freecadcmd."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any

import FreeCAD

from .calculation.positions import DocumentPosition
from .calculation.results import warning_lines
from .errors import MacroError
from .session import MODEL, MacroSession, wait

EXPORTS = (MODEL, "notes.dxf", "check-sheet.pdf", "check-sheet.html")
_MAX_OFFERS = 8  # designations that fit in a message of one line


def annotate(document: Any, faces: Sequence[tuple[Any, str]] = (), bearing: str = "", **duty: Any) -> dict[str, Any]:
    """Annotate the given faces, or else all stored and modelled bearings. Return `fits` by name, and `notes`.

    `bearing` and `duty` apply to those bearings, over what the document holds for them.
    """
    session = MacroSession(document, faces)
    with closing(session.bfit):
        positions = wait(session.positions)
        for position in positions:
            if position.selected or (position.chosen and not faces):
                _enter_inputs(session, position, bearing, duty)
        fits = wait(session.fits)
        notes = _cautions(fits) + session.notes
        for position in positions:
            if not position.chosen and not position.key:
                notes.append(_how_to_confirm(position))
        if fits:
            session.apply()
            notes += session.notes
        elif not any(position.key for position in positions):
            raise MacroError("\n".join(["Nothing was annotated: no bearing was found on a seat.", *notes]))
        fits_by_name = {}
        for position, fit in fits.items():
            fits_by_name[position.name] = {**fit["calculation"], "tag": position.tag, "label": position.label}
        return {"fits": fits_by_name, "notes": list(dict.fromkeys(notes))}


def export(document: Any, folder: str | Path) -> list[Path]:
    """Write the annotated STEP, the DXF notes and the check sheet of the stored bearings. Return the files.

    A bearing whose seat has changed gets no callout, and the check sheet names it in a warning. If that leaves none,
    there is only the check sheet, and an earlier model and notes in the folder are renamed as outdated.
    """
    session = MacroSession(document)
    with closing(session.bfit):
        for position in wait(session.positions):
            position.chosen = bool(position.key) and not position.has_changed
        exported = wait(wait(session.start_export))
        for position in session.flagged:
            FreeCAD.Console.PrintWarning(f"{position.label}: {position.doubt} It is only named on the check sheet.\n")
        Path(folder).mkdir(parents=True, exist_ok=True)
        files = []
        for name in EXPORTS:
            target = Path(folder, name)
            if (exported.folder / name).exists():
                exported.copy(name, target)
                files.append(target)
            elif target.exists():
                _set_aside(target)
        return files


def _set_aside(file: Path) -> None:
    """Rename what looks like an earlier export, whose callouts no longer hold. It may be the user's, so it is kept."""
    names = (file.with_name(f"{file.stem}.outdated-{number}{file.suffix}") for number in count(1))
    free_name = next(name for name in names if not name.exists())
    file.rename(free_name)
    FreeCAD.Console.PrintWarning(f"{file.name} does not belong to this export, and is now {free_name.name}.\n")


def _enter_inputs(session: MacroSession, position: DocumentPosition, bearing: str, duty: Mapping[str, Any]) -> None:
    """Do what a designer would in the dialog. With nobody to check it, a bearing is never guessed from a seat alone."""
    typed = {key: str(value) for key, value in duty.items()}
    position.duty = {**position.duty, **typed}
    if bearing:
        position.bearing = bearing
        position.chosen = True
        position.guessed = False
    elif position.guessed and not position.modelled:
        designations = list(wait(lambda: session.offers(position)))
        offers = ", ".join(designations[:_MAX_OFFERS]) or "none in the catalogue"
        raise MacroError(f"Name the bearing for {position.seats[0].describe()}. Of that size: {offers}.")


def _cautions(fits: Mapping[DocumentPosition, Any]) -> list[str]:
    """Return what the fits rest on that the script has not said, and the warnings that are on no fit itself."""
    notes = []
    for position, fit in fits.items():
        for caution in position.cautions(fit):
            notes.append(f"{position.label}: {caution}")
        own_codes = {finding["code"] for finding in fit["calculation"]["findings"]}
        notes += warning_lines(finding for finding in fit["findings"] if finding["code"] not in own_codes)
        notes += warning_lines(fit["design_findings"])
    return notes


def _how_to_confirm(position: DocumentPosition) -> str:
    """Say why a position was left out, and give the call that annotates it."""
    root, subname = position.seats[0].subnames[0]
    call = f'annotate(document, [(document.{root}, "{subname}")], "{position.bearing or "BEARING"}")'
    return f"{position.label} is left out. {position.doubt.rstrip('.')}. To confirm it: {call}"
