"""The `bfit` command. Exit status: 0 done, 1 a review found a failure, 2 bad input or usage."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from bfit_cad.cli.console import prepare, tell
from bfit_cad.errors import BfitError

_BAD_INPUT = 2
_BROKEN_PIPE = 141  # as a shell reports a program that SIGPIPE ended: 128 + 13


def run(arguments: Sequence[str]) -> int:
    """Run one command, and return its exit status."""
    _start_on_kernel(arguments)
    from bfit_cad.cli import commands
    from bfit_cad.cli.arguments import parse

    try:
        options = parse(arguments)
        status: int | None = getattr(commands, options.command)(options)
    except BfitError as error:
        tell(f"bfit: {error}")
        return _BAD_INPUT
    except MemoryError:
        pass  # the message waits until the exception has let go of all that the command held
    else:
        return status or 0
    tell("bfit: there is not enough memory. Close other programs, or take a sub-assembly or a part of the list.")
    return _BAD_INPUT


def _start_on_kernel(arguments: Sequence[str]) -> None:
    """Give the CAD kernel a head start on all other imports, if the command line names a model that it is to read."""
    if not arguments or arguments[0] not in ("seats", "annotate"):
        return
    from bfit_cad.workflows.job.input_files import kind_of

    if any(kind_of(Path(argument)) == "model" for argument in arguments[1:]):
        from bfit_cad.adapters.step.kernel_libraries import link_in_background

        link_in_background()


def main() -> NoReturn:
    """Run the command line of this process."""
    gc.set_threshold(200_000, 20, 20)  # imports and models make many objects that all stay in use
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # the kernel would sit on a KeyboardInterrupt, or call it a fault
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every installed package for them
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our arrays are small, and idle threads keep a core busy
    prepare()
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        os._exit(_BROKEN_PIPE)
    except OSError as error:
        tell(f"bfit: {error.filename or 'the output'}: {error.strerror or error}.")
        os._exit(_BAD_INPUT)
    except Exception as error:
        if os.environ.get("BFIT_DEBUG"):
            raise
        tell(f"bfit: stopped by a fault of its own ({error!r}). To report it, run it again with BFIT_DEBUG=1.")
        status = _BAD_INPUT
    if "OCP" in sys.modules:  # unloading the kernel takes time and does nothing for the user
        sys.stderr.flush()
        os._exit(status)
    gc.freeze()  # nor does a last search for garbage, which would take a tenth of a quick command's time
    sys.exit(status)
