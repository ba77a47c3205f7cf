"""Reads what a folder's result.json tells of the run that wrote it. Anyone may have edited that file."""

import contextlib
import json
import mmap
import os
import re
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from bfit_cad.files import BYTES_PER_MB
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.run_record import RecordedFile, RunRecord

RESULT_FILE = "result.json"

_MAX_PARSED_BYTES = 20 * BYTES_PER_MB  # our own limit. Of a larger result only the end is read, which names the files
# We write into the folder itself and into drawings/, and nothing that is hidden.
_OUTPUT_NAME = re.compile(r"(drawings/)?(?!\.)[^/\\\x00-\x1f\ud800-\udfff]+\.\w+")


class EarlierRun(NamedTuple):
    """The last run that wrote into a folder."""

    names: frozenset[str]
    """Of the files that it wrote, without result.json. None of them leads out of the folder."""
    record: RunRecord | None
    """None if it was made by the first release, which kept no hashes of its outputs."""
    result: Mapping[str, Any]
    """The JSON as it stands, unchecked."""

    @property
    def outputs(self) -> dict[str, RecordedFile]:
        """The files whose hashes are known, by name."""
        recorded = self.record.outputs if self.record else ()
        return {file.path: file for file in recorded if file.path in self.names}

    @property
    def is_intact(self) -> bool:
        """Whether the record is as it was written."""
        return self.record is not None and self.record.checksum == record_checksum(self.result["run"])

    def open_findings(self) -> list[Finding]:
        """Return what the run failed, warned of or left unchecked, and no waiver covered."""
        if self.record and self.record.open_findings is not None:
            return list(self.record.open_findings)
        stored = self.result.get("findings")
        findings = []
        for values in stored if isinstance(stored, list) else ():
            with contextlib.suppress(ValueError):  # a review makes its own findings, and only adds these
                findings.append(Finding.model_validate_json(json.dumps(values)))
        return [finding for finding in findings if finding.verdict != "pass" and not finding.waived]


def record_checksum(values: Mapping[str, Any]) -> str:
    """Return the checksum of a record's JSON values. It shows a slip or a well-meant edit; it is no signature."""
    others = {key: value for key, value in values.items() if key != "checksum"}
    return sha256(json.dumps(others, sort_keys=True).encode()).hexdigest()


def earlier_run(folder: Path) -> EarlierRun | None:
    """Return the run, or None if the folder has no result.json, or one that is damaged or another program's."""
    path = folder / RESULT_FILE
    try:
        if not path.is_file():
            return None
        result = _parsed(path)
        if "verdict" not in result or not isinstance(result["files"], list):
            return None
        record = RunRecord.model_validate(result["run"]) if result.get("run") else None
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None
    listed = [file.path for file in record.outputs] if record else result["files"]
    names = frozenset(name for name in listed if is_output_name(folder, name) and name != RESULT_FILE)
    return EarlierRun(names, record, result)


def is_output_name(folder: Path, name: object) -> bool:
    """Whether a run could have written a file of that name: one that is in the folder, and not through a link."""
    if not isinstance(name, str) or not _OUTPUT_NAME.fullmatch(name):
        return False
    path = folder / name
    return path.is_relative_to(folder) and Path(os.path.realpath(path)) == Path(os.path.realpath(folder)) / name


def _parsed(path: Path) -> Any:
    """Return the file's JSON object; of a very large one, the keys from `files` on, without `coverage`."""
    with path.open("rb") as file:
        if path.stat().st_size <= _MAX_PARSED_BYTES:
            return json.load(file)
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
            run = text.rfind(b'\n "run":')
            coverage = text.rfind(b'\n "coverage":')
            files = text.rfind(b'\n "files":')
            if 0 <= files < coverage < run:  # a long list's coverage has an item for each unchecked row
                return json.loads(b"{" + text[files:coverage] + text[run:])
            return json.loads(b"{" + text[files : files + _MAX_PARSED_BYTES])
