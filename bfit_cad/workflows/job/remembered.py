"""A job as the outputs of annotate remember it. What is read back is as untrusted as any other input."""

import json
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.files import read_bytes
from bfit_cad.text.sealed import sealed, unsealed
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.job.validation import validate

# A remembered job names no file, so reading one can lead nowhere. Nor does it keep `replace`, which is for one run.
_FORGOTTEN_KEYS = {"model", "drawings", "tables", "templates", "replace", "left_out"}
_TABLE_NAME = re.compile(r"(rules/\w[\w .+()-]*/)?\w+\.csv")
_TABLE_ENCODING = "latin-1"  # one character for each byte, so a table comes back exactly, whatever its own encoding
# These limits are our own. They keep a CAD file from being swollen by a whole catalogue, and its reading quick.
_MAX_TABLES_IN_CAD_FILE = 64_000  # characters
_MAX_PIECES = 20_000


class RememberedJob(NamedTuple):
    """A job without its paths."""

    job: Job
    tables: Mapping[str, str] | None = {}
    """Its own tables by name; None if it had some that were too large to keep."""


def job_values(job: Job) -> dict[str, Any]:
    """Return what there is to remember of a job, as JSON values."""
    return job.model_dump(mode="json", exclude_defaults=True, exclude=_FORGOTTEN_KEYS)


def table_texts(folder: Path | None, files: list[Path]) -> dict[str, str]:
    """Return the content of a job's own tables, by their names in their folder."""
    if folder is None:
        return {}
    return {path.relative_to(folder).as_posix().lower(): path.read_bytes().decode(_TABLE_ENCODING) for path in files}


def remembered_job(values: object, tables: object, place: str) -> RememberedJob:
    """Return the job of those JSON values, or refuse what no run of ours would have stored."""
    if not isinstance(values, dict) or not _FORGOTTEN_KEYS.isdisjoint(values) or not _are_tables(tables):
        raise _damaged(place)
    try:
        job = validate(Job, values, place)
    except InputError:
        raise _damaged(place) from None
    assert tables is None or isinstance(tables, dict)
    return RememberedJob(job, tables)


def as_pieces(remembered: RememberedJob) -> list[str]:
    """Return the text for a CAD file. Such files leave the house, so it omits who prepared and who checked."""
    job = remembered.job.model_copy(update={"prepared_by": "", "checked_by": ""})
    tables = remembered.tables
    if tables and sum(map(len, tables.values())) > _MAX_TABLES_IN_CAD_FILE:
        tables = None
    return sealed(json.dumps({"job": job_values(job), "tables": tables}, separators=(",", ":"), ensure_ascii=False))


def job_stored_in(path: Path) -> RememberedJob | None:
    """Return the job that an annotated model or drawing remembers, or None for a file that has none."""
    pieces = _stored_pieces(path)
    if not pieces:
        return None
    text = unsealed(pieces) if len(pieces) <= _MAX_PIECES else None
    try:
        stored = json.loads(text or "")
        values, tables = stored["job"], stored["tables"]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise _damaged(str(path)) from None
    return remembered_job(values, tables, str(path))


@contextmanager
def with_its_tables(job: Job, tables: Mapping[str, str] | None) -> Iterator[Job]:
    """Yield the job with the remembered tables in a temporary folder, unless it has a folder of its own."""
    if job.tables or not tables:
        yield job
        return
    with tempfile.TemporaryDirectory(prefix="bfit-tables-") as folder:
        for name, text in tables.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode(_TABLE_ENCODING, "replace"))
        yield job.model_copy(update={"tables": Path(folder)})


def _stored_pieces(path: Path) -> list[str]:
    if kind_of(path) == "model":
        from bfit_cad.adapters.step import stored_job as in_step
        from bfit_cad.adapters.step.part21.file import StepFile
        from bfit_cad.adapters.step.source import read_source

        source = read_source(path)
        return in_step.stored_pieces(StepFile(source.data, source.name)) if source.format == "step" else []
    if path.suffix.lower() == ".dxf":
        from bfit_cad.adapters.dxf import stored_job as in_dxf
        from bfit_cad.adapters.dxf.reading.drawing import LIMIT_MB

        return in_dxf.stored_pieces(read_bytes(path, LIMIT_MB), str(path))
    return []


def _are_tables(tables: object) -> bool:
    """Whether these are texts under names that stay inside a folder of tables."""
    if tables is None:
        return True
    if not isinstance(tables, dict):
        return False
    return all(_TABLE_NAME.fullmatch(name) and isinstance(text, str) for name, text in tables.items())


def _damaged(place: str) -> InputError:
    return InputError(
        f"{place}: the job that `bfit annotate` stored here is damaged, or is from a newer version. "
        "Annotate the original again, or name the file in a job file."
    )
