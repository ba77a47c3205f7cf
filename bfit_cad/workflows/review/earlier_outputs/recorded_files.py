"""Compares the files that an output folder's record names with what is on disk now."""

import posixpath
from collections.abc import Collection, Sequence
from enum import Enum, auto
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.files import legible
from bfit_cad.findings.finding import Finding, Verdict
from bfit_cad.findings.register import Code
from bfit_cad.fits.run_record import RecordedFile
from bfit_cad.standards.tables import load_tables
from bfit_cad.workflows.output.hashes import file_hash, is_unchanged
from bfit_cad.workflows.review.planning.folders import real_path

OUTPUT_OUTDATED = Code("output-outdated")
OUTPUT_CHANGED = Code("output-changed")


class FileState(Enum):
    """How a file compares with its record."""

    UNCHANGED = auto()
    CHANGED = auto()
    MISSING = auto()


class ComparedFile(NamedTuple):
    """A recorded file, where it is or should be, and what the report calls it."""

    recorded: RecordedFile
    path: Path
    label: str
    state: FileState

    @property
    def is_there(self) -> bool:
        """Whether the file was found, changed or not."""
        return self.state is not FileState.MISSING


def label_in(folder_label: str, relative_path: str) -> str:
    """Return what the report calls a file that is given from an output folder.

    >>> label_in("pump/out", "../shaft.step"), label_in(".", "../shaft.step")
    ('pump/shaft.step', '../shaft.step')
    """
    return legible(posixpath.normpath(posixpath.join(folder_label, relative_path)))


def compare_output(recorded: RecordedFile, folder: Path, folder_label: str) -> ComparedFile:
    """Return an output as it is now."""
    path = folder / recorded.path
    return ComparedFile(recorded, path, label_in(folder_label, recorded.path), _state(path, recorded))


def compare_input(recorded: RecordedFile, folder: Path, folder_label: str, named: Collection[Path]) -> ComparedFile:
    """Return an input as it is now. If it is not where it was, a file of its name that the user `named` is taken."""
    name = PurePosixPath(recorded.path).name
    as_recorded = recorded.path
    if PureWindowsPath(as_recorded).anchor or "\0" in as_recorded:  # we never write these, so they are not followed
        as_recorded = name.replace("\\", "_").replace("\0", "_")
    path = real_path((folder / as_recorded).parent) / PurePosixPath(as_recorded).name
    state = _state(path, recorded)
    namesakes = [file for file in named if file.name == name and real_path(file.parent) != real_path(folder)]
    if state is FileState.MISSING and len(namesakes) == 1:
        return ComparedFile(recorded, namesakes[0], legible(namesakes[0].as_posix()), _state(namesakes[0], recorded))
    return ComparedFile(recorded, path, label_in(folder_label, as_recorded), state)


def output_findings(output: ComparedFile) -> list[Finding]:
    """Return the finding on an output that is no longer as it was written."""
    if output.state is FileState.CHANGED:
        return [edited_output(output.label, "fail")]
    if output.state is FileState.MISSING:
        verdict: Verdict = "warn" if output.recorded.role == "sheet" else "fail"
        message = OUTPUT_CHANGED.message("missing", file=output.label)
        return [OUTPUT_CHANGED.finding(verdict, message, OUTPUT_CHANGED.remedy(), file=output.label)]
    return []


def edited_output(label: str, verdict: Verdict) -> Finding:
    """Return the finding on an output whose content is not what was written."""
    message = OUTPUT_CHANGED.message("edited", file=label)
    return OUTPUT_CHANGED.finding(verdict, message, OUTPUT_CHANGED.remedy(), file=label)


def input_findings(inputs: Sequence[ComparedFile], table_names: Collection[str]) -> list[Finding]:
    """Return a failure for each input that has changed.

    A missing input may only have stayed behind when the outputs were moved. It counts as deleted if another input
    is still there, unchanged, in the folder that it was in.
    """
    folders_found = {each.path.parent for each in inputs if each.state is FileState.UNCHANGED}
    messages = {}
    for each in inputs:
        if each.state is FileState.CHANGED:
            messages[each.label] = OUTPUT_OUTDATED.message("changed", file=each.label)
        elif each.state is FileState.MISSING and each.path.parent in folders_found:
            messages[each.label] = OUTPUT_OUTDATED.message("deleted", file=each.label)
    for name in _added_tables(tables_folder(inputs, table_names), table_names):
        messages[name] = OUTPUT_OUTDATED.message("added", file=name)
    remedy = OUTPUT_OUTDATED.remedy()
    return [OUTPUT_OUTDATED.finding("fail", message, remedy, file=label) for label, message in messages.items()]


def tables_folder(inputs: Sequence[ComparedFile], table_names: Collection[str]) -> Path | None:
    """Return the folder of the job's own tables, if any of them is still there."""
    for table in inputs:
        if table.recorded.role == "table" and table.is_there:
            for folder in table.path.parents:
                if table.path.relative_to(folder).as_posix().lower() in table_names:
                    return folder
    return None


def _added_tables(folder: Path | None, table_names: Collection[str]) -> list[str]:
    if folder is None:
        return []
    try:
        files = load_tables(folder).own_files
    except InputError:
        return []  # such a folder could not be used now, so it outdates nothing
    names = [file.relative_to(folder).as_posix() for file in files]
    return [name for name in names if name.lower() not in table_names]


def _state(path: Path, recorded: RecordedFile) -> FileState:
    if is_unchanged(path, recorded.sha256):
        return FileState.UNCHANGED
    return FileState.CHANGED if file_hash(path) else FileState.MISSING
