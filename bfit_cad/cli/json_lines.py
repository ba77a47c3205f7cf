"""`bfit serve`: answers another program, one line of JSON for each line that it sends, until its input closes.

    {"id": 1, "command": "open", "file": "gearbox.step"}
    {"id": 2, "command": "edit", "bearings": ["B1"], "values": {"radial_load_n": "1.2 kN"}}
    {"id": 3, "command": "run", "arguments": ["fit", "6205", "--radial-load", "1200"]}

`open` and `run` are handled here. Every other command is one of the open design.
"""

import io
import json
import math
import os
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from bfit_cad.cli import commands
from bfit_cad.cli.arguments import parse
from bfit_cad.errors import BfitError, InputError
from bfit_cad.isolation import private_output

if TYPE_CHECKING:
    from bfit_cad.workflows.open_design.session import OpenDesign

JsonObject = dict[str, Any]

_LONGEST_LINE_BYTES = 1_000_000  # our own limit: requests name files, and never hold them
_RUNNABLE = ("limits", "fit", "seats", "annotate", "review", "bearings", "materials", "number", "schema")


def serve(tables: Path | None, templates: Path | None) -> None:
    """Answer the requests on standard input. An opened design takes the company's `tables` and `templates`."""
    conversation = Conversation(tables, templates)
    replies = private_output()
    for line in _lines(sys.stdin.buffer):
        if line.strip():
            replies.write(json.dumps(conversation.reply(line)).encode("ascii") + b"\n")
            replies.flush()


class Conversation:
    """The requests of one program, and the design that it has opened."""

    def __init__(self, tables: Path | None = None, templates: Path | None = None) -> None:
        self._settings = {"tables": tables, "templates": templates}
        self._opened: OpenDesign | None = None

    def reply(self, line: bytes) -> JsonObject:
        """Return the reply to one line, whatever it holds. It has the request's `id`, if that has one."""
        echo = {}
        try:
            request = _request(line)
            if "id" in request:
                echo["id"] = request.pop("id")
            return self._answer(request) | echo
        except (BfitError, OSError) as error:
            message = str(error)
        except Exception as error:  # the caller waits for a line, and its design may hold unsaved input
            if os.environ.get("BFIT_DEBUG"):
                raise
            message = f"bfit met a fault of its own ({error!r}). To report it, run it again with BFIT_DEBUG=1."
        return {"schema": 1, "ok": False, "error": {"message": message}} | echo

    def _answer(self, request: JsonObject) -> JsonObject:
        if request["command"] == "run":
            return _run(request)
        from bfit_cad.workflows.open_design.commands import answer

        if request["command"] == "open":
            self._opened = self._open(request)
            request = {"command": "state"}
        if self._opened is None:
            raise InputError('No design is open. Until one is, the commands are "open" and "run".')
        return answer(self._opened, request)

    def _open(self, request: JsonObject) -> "OpenDesign":
        from bfit_cad.workflows.job.options import Options
        from bfit_cad.workflows.open_design.session import OpenDesign

        paths = {key: value for key, value in request.items() if key != "command"}
        are_paths = all(isinstance(value, str) and value and "\0" not in value for value in paths.values())
        if not are_paths or paths.keys() - {"out"} != {"file"}:
            raise InputError('open: give the path of a model, drawing or job as "file", and perhaps a folder as "out".')
        out = Path(paths["out"]) if "out" in paths else None
        return OpenDesign(Path(paths["file"]), Options(settings=self._settings), out)


def _lines(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield each line. Of one that is too long, only enough is kept to tell that it is."""
    while line := stream.readline(_LONGEST_LINE_BYTES + 1):
        rest = line
        while rest and not rest.endswith(b"\n"):
            rest = stream.readline(_LONGEST_LINE_BYTES)
        yield line


def _request(line: bytes) -> JsonObject:
    """Return the JSON object of a line. A byte order mark, which .NET and PowerShell send first, is passed over."""
    if len(line) > _LONGEST_LINE_BYTES:
        raise InputError(f"The line is longer than the limit of {_LONGEST_LINE_BYTES} bytes.")
    try:
        request = json.loads(line.decode("utf-8-sig"), parse_float=_finite, parse_constant=_finite)
    except UnicodeDecodeError:
        raise InputError("The line is not UTF-8. Encode it so, or write other characters as \\uXXXX.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"The line is not JSON: {error}. Each request must be on one line.") from None
    if not isinstance(request, dict) or not isinstance(request.get("command"), str):
        raise InputError('A request is a JSON object with a "command", such as {"command": "state"}.')
    return request


def _finite(text: str) -> float:
    """Return a number that can be sent back as JSON."""
    if not math.isfinite(float(text)):
        raise ValueError(f"{text} is not a finite number")
    return float(text)


def _run(request: JsonObject) -> JsonObject:
    """Return the exit status and the JSON of a command line, without the cost of starting bfit for it."""
    words = request.get("arguments")
    is_command_line = isinstance(words, list) and all(isinstance(word, str) for word in words)
    if not is_command_line or not words or words[0] not in _RUNNABLE or len(request) > 2:
        raise InputError(f'run: give only "arguments", a list of texts that starts with one of {", ".join(_RUNNABLE)}.')
    with redirect_stdout(io.StringIO()) as printed:
        try:
            options = parse([words[0], "--json", *words[1:]])
        except SystemExit:  # after printing the help
            raise InputError(printed.getvalue()) from None
        status = getattr(commands, options.command)(options)
    return {"schema": 1, "ok": True, "status": status or 0, "result": json.loads(printed.getvalue())}
