"""Puts the macro where FreeCAD finds it, with a record of how to start this bfit."""

import json
import os
import sys
from pathlib import Path

from bfit_cad.adapters.freecad.folders import macro_folders
from bfit_cad.adapters.freecad.store_python import as_others_see_it, bring_into_view, is_store_python
from bfit_cad.files import write_all
from bfit_cad.resources import template
from bfit_cad.standards.tables import load_tables

MACRO = "BearingFits.FCMacro"
PACKAGE = "bfit_macro"
ICON = "icon.svg"


def install(folder: Path | None = None, tables: Path | None = None, templates: Path | None = None) -> list[Path]:
    """Install or update the macro in `folder`, or in each of this user's macro folders. Return the macro files.

    The macro passes `tables` and `templates`, a company's own folders, on to bfit.
    """
    # Both refuse a folder that is not there.
    template("", templates)
    load_tables(tables)
    here = Path(__file__).parent
    sources = [here / MACRO, here / PACKAGE / ICON, *sorted((here / PACKAGE).rglob("*.py"))]
    files = {source.relative_to(here).as_posix(): source.read_bytes() for source in sources}
    files[f"{PACKAGE}/command.json"] = _installation_record(tables, templates)
    folders = [folder] if folder else macro_folders(sys.platform, os.environ, Path.home())
    for target in folders:
        write_all(target, files, inputs=sources)
        for module in (target / PACKAGE).rglob("*.py"):
            if module.relative_to(target).as_posix() not in files:  # left by an earlier version
                module.unlink()
        if is_store_python():
            bring_into_view(target / name for name in files)
    return [target / MACRO for target in folders]


def _installation_record(tables: Path | None, templates: Path | None) -> bytes:
    """Return the JSON that the macro's installation.py reads. Paths are absolute, since FreeCAD runs elsewhere."""
    python, work_folder = Path(sys.executable), None
    if is_store_python():
        # A virtual environment under AppData is diverted too, and so would the exports be in FreeCAD's cache folder.
        python, work_folder = as_others_see_it(python), str(Path.home())
    record = {
        "schema": 1,
        # Not resolved: a virtual environment's Python is a link, and works only under that name.
        "command": [str(python), "-m", "bfit_cad"],
        "tables": tables and str(tables.absolute()),
        "templates": templates and str(templates.absolute()),
        "work_folder": work_folder,
    }
    return json.dumps(record, indent=2).encode()
