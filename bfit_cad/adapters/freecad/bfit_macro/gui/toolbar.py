"""The macro's button. It is stored as one made in Tools > Customize is, so FreeCAD shows it at every start."""

from __future__ import annotations

from pathlib import Path

import FreeCAD
import FreeCADGui

_MACRO = "BearingFits.FCMacro"
_CAPTION = "Bearing fits"
_TIP = "Choose, check and annotate rolling-bearing fits"
_OWN_SETTINGS = "User parameter:BaseApp/Preferences/Mod/BearingFits"
_TOOLBAR = "User parameter:BaseApp/Workbench/Global/Toolbar/Custom_BearingFits"  # Global means in every workbench


def add_button_once() -> None:
    """Add the button at the first run. One that the designer has since removed stays away."""
    settings = FreeCAD.ParamGet(_OWN_SETTINGS)
    if settings.GetBool("ButtonAdded", False):
        return
    command = FreeCADGui.Command.findCustomCommand(_MACRO)
    if not command:
        icon = str(Path(__file__).parents[1] / "icon.svg")
        command = FreeCADGui.Command.createCustomCommand(_MACRO, _CAPTION, _TIP, _TIP, _TIP, icon, "")
    toolbar = FreeCAD.ParamGet(_TOOLBAR)
    toolbar.SetString("Name", _CAPTION)
    toolbar.SetBool("Active", True)
    toolbar.SetString(command, "FreeCAD")  # the module that the command needs
    settings.SetBool("ButtonAdded", True)
    FreeCADGui.activeWorkbench().reloadActive()
