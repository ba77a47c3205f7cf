"""Finds the job of a file that is opened, and reads the files that the job names."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bfit_cad.errors import InputError
from bfit_cad.standards.tables import load_tables
from bfit_cad.workflows.evaluation.bearings.listed_bearings import listed_positions
from bfit_cad.workflows.evaluation.design_files import DesignFiles, read_files
from bfit_cad.workflows.job.input_files import check_input, kind_of
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.job.recall import JobInForce, job_of_file, knows_bearings
from bfit_cad.workflows.open_design.draft import Draft
from bfit_cad.workflows.open_design.job_document import JobDocument
from bfit_cad.workflows.open_design.locations import job_file_for
from bfit_cad.workflows.output.hashes import file_hashes
from bfit_cad.workflows.progress import Progress

Stamps = Mapping[Path, tuple[int, int] | None]
"""The time of the last change and the size of each file; None for one that is missing."""


class FilesAsRead(NamedTuple):
    """The files of a design, with their stamps and hashes from just before they were read."""

    files: DesignFiles
    stamps: Stamps
    hashes: dict[Path, str]


def first_draft(path: Path, options: Options) -> tuple[JobDocument, Draft]:
    """Return the job file of a job, model or drawing, which need not exist yet, and the job with the options in it."""
    kind = kind_of(path)
    if kind == "list":
        raise InputError(f"{path}: a bearing list cannot be opened. Check it with `bfit review`.")
    if kind == "job" and not os.path.lexists(path):
        document = JobDocument.new(path)
        return document, Draft.of(options.applied_to(document.job, str(path)))

    check_input(path)
    job_file = path if kind == "job" else job_file_for(path)
    if job_file.exists():
        document = JobDocument.read(job_file)
        if knows_bearings(document.job, options):
            options = replace(options, bearings=())  # the same command line opens the design a second time
        return document, Draft.of(options.applied_to(document.job, str(job_file)), len(document.job.bearing))

    with job_of_file(path, options, renew=True) as in_force:
        if in_force.has_temporary_tables:
            raise InputError(f"{path}: it was annotated with tables of your own. Give --tables, or open its job file.")
        return JobDocument.new(job_file), Draft.of(in_force.job)


def read_design_files(draft: Draft, progress: Progress | None, earlier: FilesAsRead | None = None) -> FilesAsRead:
    """Read the draft's tables, model and drawings. A model that is as it was in `earlier` is not read again."""
    job = draft.job
    paths = JobInForce(job).input_paths()
    stamps, hashes = stamps_of(paths), file_hashes(paths)

    cad = None
    if earlier and earlier.files.model and job.model in hashes and earlier.hashes.get(job.model) == hashes[job.model]:
        cad = earlier.files.model.cad
    if not _can_list_bearings(draft):
        job = draft.without_bearings  # the bearing at fault is set aside later, and shown to the user
    return FilesAsRead(read_files(job, progress, cad), stamps, hashes)


def stamps_of(paths: Iterable[Path]) -> Stamps:
    """Return the stamps that the files have now."""
    stamps: dict[Path, tuple[int, int] | None] = {}
    for path in paths:
        try:
            status = path.stat()
        except (OSError, ValueError):
            stamps[path] = None
        else:
            stamps[path] = (status.st_mtime_ns, status.st_size)
    return stamps


def _can_list_bearings(draft: Draft) -> bool:
    try:
        listed_positions(draft.job, load_tables(draft.job.tables))
    except InputError:
        return False
    return True
