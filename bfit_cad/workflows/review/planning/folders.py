"""Finds the files to review in the files and folders that the user names."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.files import legible
from bfit_cad.text.phrases import Phrase, say
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.output.folder import JOB_FILE

MAX_FILES = 20_000  # our own limit, so that a review of a whole disk by mistake is refused quickly

_HIDDEN_MARKS = (".", "~")
# What version control, office programs and file managers keep for themselves. It is nobody's design, and is not named.
_HOUSEKEEPING = re.compile(r"\.(git\w*|svn|hg\w*|DS_Store|_.*|~lock\..*)|~\$.*|Thumbs\.db|desktop\.ini")
_JOB_LINE = re.compile(rb"^\W*(model|drawings|bearing|defaults)\b", re.IGNORECASE | re.MULTILINE)
_SNIFFED_BYTES = 2**20  # a job shows one of its keys long before this


def labelled_files(inputs: Sequence[Path], out: Path | None) -> dict[Path, str]:
    """Return each file once, however many names lead to it, with what the report calls it.

    The label is the path from the folder that was named; or, if two files would share one, every file's whole path.
    """
    labels: dict[Path, str] = {}
    seen = set()
    for named in inputs:
        for file in _files_of(named, out):
            if real_path(file) not in seen:
                seen.add(real_path(file))
                labels[file] = file.name if file == named else file.relative_to(named).as_posix()
    if len(set(labels.values())) < len(labels):
        return {file: legible(file.as_posix()) for file in labels}
    return {file: legible(label) for file, label in labels.items()}


def real_path(path: Path) -> Path:
    """Return the path with its links followed. `Path.resolve` would raise on a loop of links."""
    return Path(os.path.realpath(path))


def _files_of(named: Path, out: Path | None) -> list[Path]:
    """Return the named file, or the files in the named folder, passing over the review's own output folder."""
    if not named.exists():
        raise InputError(f"{named}: no such file or folder.")
    if not named.is_dir():
        return [named]
    visited = {real_path(out)} if out else set()
    files = list(islice(_walk(named, visited), MAX_FILES + 1))
    if len(files) > MAX_FILES:
        raise InputError(f"{named}: more than {MAX_FILES} files to review. Take its folders one by one.")
    return files


def _walk(folder: Path, visited: set[Path]) -> Iterator[Path]:
    """Yield a folder's files, then those of its folders. Each folder is added to `visited`, so that a loop ends.

    Links are followed. A folder that is hidden or cannot be listed is yielded itself: whatever is left out would pass
    the gate unseen.
    """
    visited.add(real_path(folder))
    try:
        paths = [path for path in folder.iterdir() if not _HOUSEKEEPING.fullmatch(path.name)]
    except OSError:
        yield folder
        return
    paths.sort(key=lambda path: path.name)

    subfolders = []
    for path in paths:
        if os.path.isdir(path) and not path.name.startswith(_HIDDEN_MARKS):  # noqa: PTH112 (Path's may raise)
            subfolders.append(path)
        elif real_path(path) not in visited:
            yield path
    for subfolder in subfolders:
        if real_path(subfolder) not in visited:
            yield from _walk(subfolder, visited)


def why_passed_over(path: Path) -> Phrase | None:
    """Return the reason why a file that was found in a folder is not reviewed, or None if it is."""
    if path.name.startswith(_HIDDEN_MARKS):
        return say("coverage.file.hidden")
    if os.path.isdir(path):  # noqa: PTH112 (Path's may raise)
        return None  # it could not be listed, and fails as unreadable
    if kind_of(path) is None:
        return say("coverage.file.unknown_kind")
    if kind_of(path) == "job" and _is_other_toml(path):
        return say("coverage.file.other_toml")
    if path.suffix.lower() == ".pdf":
        from bfit_cad.adapters.pdf.first_look import is_plainly_no_drawing

        if is_plainly_no_drawing(path):
            return say("pdf.no_drawing")
    return None


def _is_other_toml(path: Path) -> bool:
    """Whether it is some other program's file, such as pyproject.toml. In doubt it is a job, and gets reported."""
    try:
        if path.name == JOB_FILE or not path.is_file():
            return False
        with path.open("rb") as file:
            text = file.read(_SNIFFED_BYTES).replace(b"\0", b"")  # without its zeros, UTF-16 reads as ASCII
    except OSError:
        return False
    return bool(text.strip()) and not _JOB_LINE.search(text)
