"""A head start on loading the kernel."""

import contextlib
import ctypes
import importlib
import importlib.util
import os
import sys
import threading
from pathlib import Path

_COMPILED_MODULES = ("numpy", "pydantic.fields", "csv", "json", "mmap", "queue", "socket", "statistics", "subprocess")
"""These link libraries too. The system links one at a time, so imported later they would wait for the kernel's."""


def link_in_background() -> None:
    """Have the system link the kernel's libraries on another core, while Python imports other things.

    That is a quarter of the time that importing the kernel takes. The rest needs Python, and cannot be shared.
    """
    if "OCP" in sys.modules:
        return
    for module in _COMPILED_MODULES:
        importlib.import_module(module)
    threading.Thread(target=link).start()


def link() -> None:
    """Link the kernel's libraries, in half the time that the import would take. The import reports any fault."""
    if sys.platform == "win32":
        return  # Windows finds the libraries only through the import itself
    package = importlib.util.find_spec("OCP")
    if not (package and package.origin):
        return
    # `ctypes.CDLL(library)` would stop every other Python thread meanwhile, and look up all the functions that the
    # libraries call in each other. The system's own dlopen does neither: a function is looked up when it is called.
    with contextlib.suppress(OSError, AttributeError):
        dlopen = ctypes.CDLL(None).dlopen
        for library in Path(package.origin).parent.glob("OCP*.so"):
            dlopen(os.fsencode(library), os.RTLD_LAZY | os.RTLD_LOCAL)
