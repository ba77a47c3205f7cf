"""Asks one `bfit serve` process without waiting for it, so that FreeCAD stays usable."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Dict  # noqa: UP035

import FreeCAD

from ..errors import MacroError
from .installation import REINSTALL, read_installation

Request = Dict[str, Any]  # noqa: UP006 (an alias is evaluated, also by Python 3.8)

_MOST_REPLIES_KEPT = 100  # our own figure: more than a dialog shows at once. An older one is asked for again
# The starts of variables that would make bfit load FreeCAD's Python, libraries or geometry kernel.
_FREECADS_VARIABLES = ("PYTHON", "LD_LIBRARY_PATH", "LD_PRELOAD", "DYLD_", "CSF_", "CASROOT")


class BfitClient:
    """The replies of bfit, filed under their requests, so that a reply to older inputs is never handed out.

    Only one request is on its way at a time. So sending never waits for a full pipe, and no stale request queues up.
    """

    def __init__(self) -> None:
        self._installation = read_installation()
        # Unlike /tmp, the cache folder has the same name inside and outside a Flatpak.
        parent = self._installation.work_folder or FreeCAD.ConfigGet("UserCachePath") or None
        self._folder = Path(tempfile.mkdtemp(prefix="bfit-", dir=parent))
        self.opening: list[Request] = []
        """The requests that open the design. They go first whenever the process does not have it open."""
        self._process: _BfitProcess | None = None
        self._opened_by: list[Request] = []
        self._awaited = ""
        """The key of the requests in hand."""
        self._unsent: list[Request] = []
        self._replies: dict[str, Any] = {}

    def ask(self, *requests: Request) -> Any:
        """Return the reply to the last of the requests, or None while it is on its way. A refusal raises MacroError."""
        self._collect_reply()
        key = json.dumps([self.opening, requests])
        reply = self._replies.get(key)
        if reply is None and not self._awaited:
            self._start(key, requests)
        if reply and not reply["ok"]:
            raise MacroError(reply["error"]["message"])
        return reply

    def look_up(self, *arguments: str) -> Any:
        """Return the JSON of a command line that needs no design, or None while it is on its way."""
        reply = self.ask({"command": "run", "arguments": self._installation.arguments(*arguments)})
        return reply and reply["result"]

    def new_folder(self) -> Path:
        """Return an empty folder for working files."""
        return Path(tempfile.mkdtemp(dir=self._folder))

    def close(self) -> None:
        """Stop the process and remove the working files."""
        self._stop_process()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _start(self, key: str, requests: Sequence[Request]) -> None:
        if self._process and self._process.has_ended():
            self._stop_process()
        if self._process is None:
            self._process = _BfitProcess(self._installation.serve_command(), self.new_folder())
        self._awaited, self._unsent = key, list(requests)
        if self._opened_by != self.opening:
            self._opened_by, self._unsent = self.opening, [*self.opening, *requests]
        self._process.send(self._unsent.pop(0))

    def _collect_reply(self) -> None:
        """If a reply is in, send the next request, or file the reply if it is the last or a refusal."""
        if not (self._process and self._awaited):
            return
        try:
            reply = self._process.next_reply()
        except MacroError as error:
            reply = {"ok": False, "error": {"message": str(error)}}
            self._stop_process()
        if reply is None:
            return
        if reply["ok"] and self._unsent:
            self._process.send(self._unsent.pop(0))
            return
        if self._unsent:  # the opening may be what was refused
            self._opened_by = []
        self._replies[self._awaited] = reply
        self._awaited = ""
        if len(self._replies) > _MOST_REPLIES_KEPT:
            del self._replies[next(iter(self._replies))]

    def _stop_process(self) -> None:
        if self._process:
            self._process.stop()
        self._process, self._opened_by = None, []


class _BfitProcess:
    """The child process. It writes to files, which unlike pipes can be read without waiting on every system."""

    def __init__(self, command: list[str], folder: Path) -> None:
        self._output, self._errors = folder / "output", folder / "errors"
        self._bytes_read = 0
        try:
            with self._output.open("wb") as output, self._errors.open("wb") as errors:
                self._process: Any = subprocess.Popen(
                    command,
                    stdin=subprocess.PIPE,
                    stdout=output,
                    stderr=errors,
                    cwd=folder,
                    env=_environment(),
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # or Windows flashes a console
                )
        except (OSError, ValueError) as error:
            raise MacroError(f"bfit cannot be started as {command[0]}: {error}.\n\n{REINSTALL}") from None

    def send(self, request: Request) -> None:
        with suppress(OSError):  # it has ended, and `next_reply` will say why
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()

    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def next_reply(self) -> Any:
        """Return the next reply, or None while there is none. Raise MacroError if none will come."""
        has_ended = self.has_ended()  # asked first, so that its last line is not missed
        with self._output.open("rb") as output:
            output.seek(self._bytes_read)
            line = output.readline()
        if line.endswith(b"\n"):
            self._bytes_read += len(line)
            return _understood(line)
        if has_ended:
            errors = self._errors.read_text(encoding="utf-8", errors="replace").strip()
            cause = errors.splitlines()[-1] if errors else f"exit status {self._process.returncode}"
            raise MacroError(f"bfit gave no answer ({cause}).\n\n{REINSTALL}")
        return None

    def stop(self) -> None:
        with suppress(OSError):
            self._process.stdin.close()  # this also ends a Python that a launcher has started for us
        self._process.kill()
        self._process.wait()


def _understood(line: bytes) -> Any:
    """Return the reply in a line, if it is of the version that this macro was written for."""
    with suppress(ValueError):
        reply = json.loads(line)
        if isinstance(reply, dict) and reply.get("schema") == 1:
            return reply
    raise MacroError(f"This macro does not understand the installed version of bfit.\n\n{REINSTALL}")


def _environment() -> dict[str, str]:
    """Return the variables for bfit: the user's own, without those that FreeCAD set for itself."""
    environment = {}
    for name, value in os.environ.items():
        if not name.upper().startswith(_FREECADS_VARIABLES):
            environment[name] = value
    environment["PYTHONUTF8"] = "1"
    return environment
