"""Calls a function in a process of its own, so that native code which crashes or hangs on a file costs only that."""

import contextlib
import faulthandler
import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, TypeVar

from bfit_cad.errors import BfitError

_Result = TypeVar("_Result")

_ORPHAN_GRACE_S = 5  # a child whose parent was killed ends itself this long after its time is up


class ChildCrashed(BfitError):
    """The process ended without an answer."""


class ChildTimedOut(BfitError):
    """The process gave no answer in time, and was ended."""


def usable_cores() -> int:
    """Return the cores that this process may run on, which in a container can be far fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def child_command(module: str) -> list[str]:
    """Return the command that runs a module of ours, and imports nothing from the user's folder (-P).

    A child is a program of our own rather than multiprocessing's, so that the caller's script needs no
    `if __name__ == "__main__"`.
    """
    return [sys.executable, "-P", "-m", module]


def child_environment() -> dict[str, str]:
    """Return the environment in which a child imports this very copy of the package."""
    search_path = [str(Path(__file__).parent.parent)]
    if os.environ.get("PYTHONPATH"):
        search_path.append(os.environ["PYTHONPATH"])
    # numpy would start a thread, and reserve memory, for every core.
    return os.environ | {"PYTHONPATH": os.pathsep.join(search_path), "OPENBLAS_NUM_THREADS": "1"}


def private_output() -> IO[bytes]:
    """Return standard output for answers alone. Whatever a library prints from now on goes to standard error."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return answers


def call_isolated(
    function: Callable[..., _Result], *arguments: Any, timeout_s: float, memory_mb: int | None = None
) -> _Result:
    """Return the function's result, or raise what it raised. All three travel between the processes pickled.

    `memory_mb` is enforced on Linux only.
    """
    try:
        child = subprocess.run(
            child_command(__name__),
            input=pickle.dumps((function, arguments, timeout_s, memory_mb)),
            capture_output=True,
            timeout=timeout_s,
            env=child_environment(),
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise ChildTimedOut(f"no answer in {timeout_s:g} s") from None
    if child.returncode != 0 or not child.stdout:
        raise ChildCrashed(f"exit status {child.returncode}")
    result: _Result
    result, error = pickle.loads(child.stdout)
    if error:
        raise error
    return result


def _answer_one_call() -> None:
    answers = private_output()
    gc.set_threshold(200_000, 20, 20)  # as in the command: most objects that are made here stay in use
    function, arguments, timeout_s, memory_mb = pickle.load(sys.stdin.buffer)
    if sys.platform == "linux" and memory_mb:
        import resource

        with contextlib.suppress(ValueError):  # a lower limit is in force
            resource.setrlimit(resource.RLIMIT_DATA, (memory_mb * 2**20, memory_mb * 2**20))
    faulthandler.dump_traceback_later(timeout_s + _ORPHAN_GRACE_S, exit=True)
    try:
        answer = pickle.dumps((function(*arguments), None))
    except Exception as error:
        answer = pickle.dumps((None, error))
    answers.write(answer)
    answers.flush()
    os._exit(0)  # unloading the libraries only takes time


if __name__ == "__main__":
    _answer_one_call()
