"""Asks one `bfit serve` process without waiting for it, so that FreeCAD stays usable."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import FreeCAD

from ..errors import MacroError
from .installation import REINSTALL, read_installation

_MAX_UNANSWERED = 4  # our own figure: few enough for the smallest pipe, so that sending never waits
# The starts of variables that would make bfit load FreeCAD's Python, libraries or geometry kernel.
_FREECADS_VARIABLES = ("PYTHON", "LD_LIBRARY_PATH", "LD_PRELOAD", "DYLD_", "CSF_", "CASROOT")


class BfitClient:
    """The answers of bfit, filed under their arguments, so that an answer to older inputs is never handed out."""

    def __init__(self) -> None:
        self.installation = read_installation()
        # Unlike /tmp, the cache folder has the same name inside and outside a Flatpak.
        parent = self.installation.work_folder or FreeCAD.ConfigGet("UserCachePath") or None
        self._folder = Path(tempfile.mkdtemp(prefix="bfit-", dir=parent))
        self._process: _BfitProcess | None = None
        self._unanswered: list[tuple[str, ...]] = []
        self._answers: dict[tuple[str, ...], Any] = {}
        self._refusals: dict[tuple[str, ...], str] = {}

    def ask(self, *arguments: str) -> Any:
        """Return the JSON of a bfit command, or None while it is on its way. A refusal raises MacroError."""
        self._collect_replies()
        if arguments in self._refusals:
            raise MacroError(self._refusals[arguments])
        if arguments in self._answers:
            return self._answers[arguments]
        if arguments not in self._unanswered and len(self._unanswered) < _MAX_UNANSWERED:
            if self._process and not self._unanswered and self._process.has_ended():
                self._stop_process()
            if self._process is None:
                self._process = _BfitProcess([*self.installation.command, "serve"], self.new_folder())
            self._process.send({"command": "run", "arguments": self.installation.arguments(*arguments)})
            self._unanswered.append(arguments)
        return None

    def new_folder(self) -> Path:
        """Return an empty folder for working files."""
        return Path(tempfile.mkdtemp(dir=self._folder))

    def close(self) -> None:
        """Stop the process and remove the working files."""
        self._stop_process()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _collect_replies(self) -> None:
        """File the replies that are in. They come in the order of the requests."""
        while self._process and self._unanswered:
            try:
                reply = self._process.next_reply()
            except MacroError as error:
                # Only the request in hand takes the blame. The others go to a new process when asked for again.
                self._refusals[self._unanswered[0]] = str(error)
                self._stop_process()
                return
            if reply is None:
                return
            arguments = self._unanswered.pop(0)
            if reply["ok"]:
                self._answers[arguments] = reply["result"]
            else:
                self._refusals[arguments] = reply["error"]["message"]

    def _stop_process(self) -> None:
        if self._process:
            self._process.stop()
        self._process = None
        self._unanswered.clear()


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

    def send(self, request: dict[str, Any]) -> None:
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
