"""Accounts for the files in a folder that are not reviewed. The lists of names and endings are our own.

One that is plainly no part of a design is passed over. Any other may be a native CAD file, a scan or a script that
builds a model, and counts as not checked.
"""

import os
import re
from pathlib import Path

from bfit_cad.fits.report import CoverageItem
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.input_files import kind_of
from bfit_cad.workflows.output.folder import JOB_FILE
from bfit_cad.workflows.review.coverage import passed_over_file, unchecked_file
from bfit_cad.workflows.review.planning.folders import is_hidden

_NO_DESIGN_ENDINGS = (
    *(".md", ".rst", ".adoc", ".tex", ".doc", ".docx", ".odt", ".rtf", ".ppt", ".pptx", ".odp"),  # prose
    *(".eml", ".msg", ".url", ".lnk", ".mp4", ".mov"),  # mail, links and films
    *(".yml", ".yaml", ".ini", ".cfg", ".lock", ".sh", ".bat", ".cmd", ".ps1", ".pyc"),  # of other programs
    *(".bak", ".fcbak", ".fcstd1", ".dwl", ".dwl2", ".tmp", ".log"),  # what CAD systems leave behind
)
_NO_DESIGN_NAME = re.compile(
    r"(read_?me|liesmich|licen[cs]e|copying|notice|authors|changelog|changes|notes?|todo|requirements)([-_ ].*)?"
    r"|makefile|dockerfile|jenkinsfile|codeowners",
    re.IGNORECASE,
)
_OF_OTHER_PROGRAMS = re.compile(r"\.(vscode|idea|vs|venv|tox|circleci|devcontainer|\w*cache|\w+rc|editorconfig|env)")
_JOB_LINE = re.compile(
    rb"^\W*(model|drawings?|bearings?|designation|dimension|defaults)\b", re.IGNORECASE | re.MULTILINE
)
_SNIFFED_BYTES = 2**20  # a job shows one of its keys long before this


def account_if_not_reviewed(path: Path, label: str) -> CoverageItem | None:
    """Return the account of a file that was found in a folder, or None if it is to be reviewed."""
    is_folder = os.path.isdir(path)  # noqa: PTH112 (Path's may raise)
    if _OF_OTHER_PROGRAMS.fullmatch(path.name) or (not is_folder and _is_plainly_no_design(path)):
        return passed_over_file(label, say("coverage.file.no_design"))
    if is_hidden(path):
        return unchecked_file(label, say("coverage.file.hidden"))
    if is_folder:
        return None  # it could not be listed, and fails as unreadable

    ending = path.suffix.lower()
    if ending == ".txt":
        return unchecked_file(label, say("coverage.file.text"))
    if kind_of(path) is None:
        return unchecked_file(label, say("coverage.file.unknown_kind"))
    if kind_of(path) == "job" and _is_other_toml(path):
        return passed_over_file(label, say("coverage.file.other_toml"))
    if ending == ".pdf":
        from bfit_cad.adapters.pdf.first_look import is_plainly_no_drawing

        if is_plainly_no_drawing(path):
            return passed_over_file(label, say("pdf.no_drawing"))
    return None


def _is_plainly_no_design(path: Path) -> bool:
    """Only a text file is told by its name: notes.sldprt is a part like any other."""
    ending = path.suffix.lower()
    if ending in ("", ".txt"):
        return bool(_NO_DESIGN_NAME.fullmatch(path.stem))
    return ending in _NO_DESIGN_ENDINGS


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
