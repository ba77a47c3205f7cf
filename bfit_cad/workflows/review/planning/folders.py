"""Finds the files to review in the files and folders that the user names."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.files import legible
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.output.earlier_run import RESULT_FILE, earlier_run
from bfit_cad.workflows.output.folder import REVIEW_FILES

MAX_FILES = 20_000  # our own limit, so that a review of a whole disk by mistake is refused quickly

# What version control, office programs and file managers keep for themselves. It is nobody's design, and is not named.
_HOUSEKEEPING = re.compile(r"\.(git\w*|svn|hg\w*|DS_Store|_.*|~lock\..*)|~\$.*|Thumbs\.db|desktop\.ini")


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


def is_hidden(path: Path) -> bool:
    """Whether its name marks it as hidden or temporary."""
    return path.name.startswith((".", "~"))


def _files_of(named: Path, out: Path | None) -> list[Path]:
    """Return the named file, or the files in the named folder, without the reports that this review will replace."""
    if not named.exists():
        raise InputError(f"{named}: no such file or folder.")
    if not named.is_dir():
        return [named]
    visited = _reports_in(out) if out and real_path(out) != real_path(named) else set()
    files = list(islice(_walk(named, visited), MAX_FILES + 1))
    if len(files) > MAX_FILES:
        raise InputError(f"{named}: more than {MAX_FILES} files to review. Take its folders one by one.")
    return files


def _reports_in(out: Path) -> set[Path]:
    """Return the real paths of an earlier review's files. Whatever else is in the output folder is reviewed."""
    names = {RESULT_FILE, *REVIEW_FILES}
    earlier = earlier_run(out)
    if earlier:
        if any(kind_of(Path(name)) == "model" or name.endswith(".dxf") for name in earlier.names):
            return set()  # the outputs of annotate, which are a design
        names.update(earlier.names, earlier.record.left_over if earlier.record else ())
    return {real_path(out) / name for name in names}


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
        if os.path.isdir(path) and not is_hidden(path):  # noqa: PTH112 (Path's may raise)
            subfolders.append(path)
        elif real_path(path) not in visited:
            yield path
    for subfolder in subfolders:
        if real_path(subfolder) not in visited:
            yield from _walk(subfolder, visited)
