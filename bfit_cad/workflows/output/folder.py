"""Keeps an output folder from mixing runs, without ever losing a file that the user made or edited.

Of the last run's files, those that are unchanged go. Any other stale file stays, and is reported. If it has the name
of a new output, it stays under another name.
"""

import contextlib
import itertools
import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.run_record import RecordedFile, RunRecord
from bfit_cad.workflows.output.earlier_run import RESULT_FILE, EarlierRun, earlier_run, is_output_name
from bfit_cad.workflows.output.hashes import is_unchanged

OUTPUT_LEFT_OVER = Code("output-left-over")

NOTES_FILE = "notes.dxf"
JOB_FILE = "job.toml"

# A file of such a name is stale unless this run writes it, even if no result.json is left to say so.
SHEET_NAMES = (NOTES_FILE, "check-sheet.pdf", "check-sheet.html", "checklist.pdf", "checklist.html", "checklist.md")
REVIEW_FILES = ("checklist.pdf", "checklist.html", "checklist.md", "inspection.csv", "inspection.xlsx", "junit.xml")
_CAD_ENDINGS = (".step", ".dxf")  # the outputs that parts get made to
_ADVICE = "Choose another output folder."


class FolderPlan(NamedTuple):
    """What becomes of the files that are in the output folder already. All names are relative to it."""

    removed: tuple[str, ...] = ()
    renamed: Mapping[str, str] = {}
    left_over: tuple[str, ...] = ()
    """The stale files that stay, under their new names if they are renamed."""
    still_ours: tuple[RecordedFile, ...] = ()
    """Outputs of the last run that stay because this one rests on them."""
    reviewed_run: RunRecord | None = None
    """The run of annotate whose outputs are being reviewed into their own folder."""

    @property
    def findings(self) -> list[Finding]:
        """The warning on stale files, if any stay."""
        return left_over_findings(self.left_over)


def left_over_findings(names: Collection[str]) -> list[Finding]:
    """Return the warning on those stale files of an output folder, if there are any."""
    if not names:
        return []
    message = OUTPUT_LEFT_OVER.message(files=", ".join(names))
    return [OUTPUT_LEFT_OVER.finding("warn", message, OUTPUT_LEFT_OVER.remedy())]


def refuse_unusable(out: Path) -> None:
    """Refuse a folder that cannot be made or written to. This comes before the work, and leaves nothing behind."""
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not os.path.isdir(nearest):  # noqa: PTH112 (Path's may raise)
        raise InputError(f"{nearest}: this is a file, where the output needs a folder. {_ADVICE}")
    # Only trying tells: permissions do not show a read-only disk, or a name that is too long.
    trial = nearest / f".bfit-{os.urandom(4).hex()}"
    try:
        with contextlib.suppress(FileNotFoundError):
            out.stat()
        trial.mkdir()
        trial.rmdir()
    except (OSError, ValueError) as error:
        raise InputError(f"{out}: cannot be written: {getattr(error, 'strerror', error)}. {_ADVICE}") from None
    if (out / RESULT_FILE).is_dir():
        raise InputError(f"{out / RESULT_FILE}: a folder is in the way of this output. {_ADVICE}")


def is_free_for_job_file(out: Path) -> bool:
    """Whether a new job.toml may be written: there is none, or only the last run's, which nobody has touched."""
    if not os.path.lexists(out / JOB_FILE):
        return True
    earlier = earlier_run(out)
    return earlier is not None and _is_as_written(out, JOB_FILE, earlier)


def plan_folder(
    out: Path, written: Iterable[str], inputs: Collection[Path], *, is_review: bool = False, stale: Iterable[str] = ()
) -> FolderPlan:
    """Return the plan for a run that reads `inputs` and writes those names. `stale` are further files to report."""
    if not out.is_dir():
        return FolderPlan()
    earlier = earlier_run(out)
    ours = earlier.names if earlier else frozenset()
    new_names = set(written) if earlier else {*written, RESULT_FILE}
    _refuse_to_overwrite_originals(out, new_names - ours, inputs)

    present = _files_to_decide_on(out, {*new_names, *stale}, earlier)
    needed = _inputs_among(out, present, inputs)

    recorded = earlier.outputs if earlier else {}
    reviewed_run = _run_under_review(earlier, needed) if is_review else None
    if reviewed_run:
        needed |= ours - new_names

    removed, renamed, left_over = [], {}, []
    for name in sorted(present - needed):
        if earlier and _is_as_written(out, name, earlier):
            removed.append(name)
        elif name not in new_names:
            left_over.append(name)
        elif name in recorded or name not in ours:  # the first release kept no hashes, and its files are renewed
            renamed[name] = _name_to_keep_under(out, name)
            left_over.append(renamed[name])
    still_ours = tuple(recorded[name] for name in sorted(needed & recorded.keys()))
    return FolderPlan(tuple(removed), renamed, tuple(left_over), still_ours, reviewed_run)


def rename_kept_files(out: Path, plan: FolderPlan) -> None:
    """Move the user's files out of the way of the new outputs."""
    for name, new_name in plan.renamed.items():
        try:
            (out / name).rename(out / new_name)
        except OSError as error:
            raise InputError(f"{out / name}: it is in the way, and cannot be renamed: {error.strerror}.") from None


def remove_stale_files(out: Path, names: Iterable[str]) -> None:
    """Remove those files of the last run, and drawings/ if that empties it."""
    for name in names:
        path = out / name
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"{path}: this file of the last run cannot be removed: {error.strerror}.") from None
        if path.parent != out:
            with contextlib.suppress(OSError):  # it is not empty
                path.parent.rmdir()


def _is_as_written(out: Path, name: str, earlier: EarlierRun) -> bool:
    recorded = earlier.outputs.get(name)
    return recorded is not None and is_unchanged(out / name, recorded.sha256)


def _files_to_decide_on(out: Path, names: Iterable[str], earlier: EarlierRun | None) -> set[str]:
    """Return the files in the folder that have one of those names, or a sheet's, or that the last run knew of."""
    suspects = {*names, *SHEET_NAMES}
    if earlier:
        suspects.update(earlier.names)
        if earlier.record:
            suspects.update(earlier.record.left_over)
    return {name for name in suspects if is_output_name(out, name) and (out / name).is_file()}


def _inputs_among(out: Path, names: Iterable[str], inputs: Collection[Path]) -> set[str]:
    """Return those of the folder's files that this run reads."""
    real_inputs = {os.path.realpath(path) for path in inputs}
    return {name for name in names if os.path.realpath(out / name) in real_inputs}


def _run_under_review(earlier: EarlierRun | None, reviewed_names: Collection[str]) -> RunRecord | None:
    """Return the last run, if it had a job and the review reads an output of it that is more than a sheet."""
    if not (earlier and earlier.record and earlier.record.job):
        return None
    has_design_file = any(file.role != "sheet" and name in reviewed_names for name, file in earlier.outputs.items())
    if not has_design_file:
        return None
    # The review's own findings go into result.json, and a later review must not take them for those of annotate.
    return earlier.record.model_copy(update={"open_findings": tuple(earlier.open_findings())})


def _name_to_keep_under(out: Path, name: str) -> str:
    """Return 'notes.kept.dxf' for 'notes.dxf', or 'notes.kept-2.dxf' if that is taken."""
    path = PurePosixPath(name)
    marks = itertools.chain(["kept"], (f"kept-{number}" for number in itertools.count(2)))
    new_names = (str(path.with_stem(f"{path.stem}.{mark}")) for mark in marks)
    return next(new_name for new_name in new_names if not os.path.lexists(out / new_name))


def _refuse_to_overwrite_originals(out: Path, new_names: Iterable[str], inputs: Collection[Path]) -> None:
    """Beside the user's CAD files, a model or drawing that no run of ours wrote is an original, and keeps its name."""
    cad_folders = {os.path.realpath(path.parent) for path in inputs if path.suffix != ".toml"}
    if os.path.realpath(out) not in cad_folders:
        return
    for name in sorted(new_names):
        existing = out / name
        if not (name.endswith(_CAD_ENDINGS) and existing.is_file()):
            continue
        # An input is refused when the files are written, in words of its own.
        if not any(path.exists() and existing.samefile(path) for path in inputs):
            raise InputError(f"{existing}: the output would overwrite this file. {_ADVICE}")
