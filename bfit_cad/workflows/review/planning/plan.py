"""The records that say what a review is going to do."""

from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from bfit_cad.files import legible
from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import CoverageItem
from bfit_cad.workflows.job.remembered import RememberedJob


class AnnotatedDesign(NamedTuple):
    """The design in an output folder of annotate."""

    remembered: RememberedJob
    """Its job, on the annotated copies."""
    seat_drawings: Mapping[Path, bool] = {}
    """The drawings that annotate made, each with whether it and the model are still as they were written."""
    open_findings: tuple[Finding, ...] = ()
    """What annotate itself failed, warned of or left unchecked."""


class ReviewItem(NamedTuple):
    """A job, a list, a drawing, or a model with the drawings that are compared with it."""

    path: Path
    label: str
    """What the report calls the file."""
    drawings: tuple[Path, ...] = ()
    annotated_copy: Path | None = None
    """The annotated model beside a job of the first release, which is checked in place of the job's model."""
    annotated: AnnotatedDesign | None = None
    """Set if the job comes from an output folder's record, and not from the file."""

    def label_of(self, path: Path) -> str:
        """Return what the report calls a file of this item: its path from the reviewed folder, if it is in there."""
        folder = self.path.parent
        if not path.is_relative_to(folder):
            return path.name
        below = path.relative_to(folder)
        if ".." in below.parts:
            return path.name
        return legible(PurePosixPath(self.label).parent / below.as_posix())


class ReviewPlan(NamedTuple):
    """The items to review, and what is known of the files without reading them as designs."""

    items: tuple[ReviewItem, ...] = ()
    findings: tuple[Finding, ...] = ()
    files: Mapping[Path, CoverageItem] = {}
    """By real path, what becomes of each file unless an item reads it."""

    def joined_with(self, other: "ReviewPlan") -> "ReviewPlan":
        """Return both plans as one. Of a file that both account for, this one's account stands."""
        findings = self.findings + tuple(finding for finding in other.findings if finding not in self.findings)
        planned = {item.path for item in self.items}  # two output folders may have the same changed input
        items = self.items + tuple(item for item in other.items if item.path not in planned)
        return ReviewPlan(items, findings, {**other.files, **self.files})
