"""How to start bfit, as `bfit freecad install` recorded it in command.json."""

from __future__ import annotations

import json
import os
import sys
from pathlib import Path
from typing import NamedTuple

from ..errors import MacroError

REINSTALL = "In a terminal where bfit works, run\n\n    bfit freecad install\n\nand then run this macro again."
_OUT_OF_FLATPAK = ["flatpak-spawn", "--host", "--watch-bus", "--env=PYTHONUTF8=1"]


class Installation(NamedTuple):
    """The command that starts bfit, and the company's own folders."""

    command: list[str]
    tables: str | None
    templates: str | None
    work_folder: str | None
    """Where both programs can see each other's files, if FreeCAD's cache folder will not do."""

    def serve_command(self) -> list[str]:
        """Return the command line of the one process."""
        words = [*self.command, *self.arguments("serve")]
        if self.templates:
            words.append(f"--templates={self.templates}")
        return words

    def arguments(self, name: str, *arguments: str) -> list[str]:
        """Return one of bfit's commands with the company's tables."""
        if self.tables and name != "number":  # which needs no table, and takes none
            return [name, f"--tables={self.tables}", *arguments]
        return [name, *arguments]


def read_installation() -> Installation:
    """Return the record, or say that bfit is no longer where it was."""
    try:
        record = json.loads((Path(__file__).parents[1] / "command.json").read_bytes())
        installation = Installation(*(record[key] for key in Installation._fields))
        python = str(installation.command[0])
    except (OSError, ValueError, LookupError, TypeError):
        raise MacroError(f"The macro has no record of where bfit is.\n\n{REINSTALL}") from None
    if sys.platform == "linux" and Path("/.flatpak-info").exists():
        # A Flatpak cannot see the host's programs, but can have them started.
        return installation._replace(command=[*_OUT_OF_FLATPAK, *installation.command])
    if not os.path.lexists(python):  # Python from the Microsoft Store is a link that only Windows can follow
        raise MacroError(f"bfit was not found: FreeCAD cannot see {python}.\n\n{REINSTALL}")
    return installation
