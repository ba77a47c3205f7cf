"""What the review of one item yields."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bfit_cad.files import legible
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.assumption_lines import topic_line
from bfit_cad.fits.choices import side_words
from bfit_cad.fits.report import CoverageItem, Feature
from bfit_cad.fits.result import Fit
from bfit_cad.records import Side
from bfit_cad.reports.arrangement.marks import Arrangement
from bfit_cad.seats.result import Seat
from bfit_cad.seats.view import PartView
from bfit_cad.text.phrases import joined, say
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.review.lists.bearing_counts import BearingCount
from bfit_cad.workflows.review.planning.plan import ReviewItem

FILE_UNREADABLE = Code("file-unreadable")


@dataclass(frozen=True, kw_only=True)
class ItemResult:
    """Plain records only, since it may come from another process."""

    job: Job | None = None
    paths: Sequence[Path] = ()
    """The files that were read."""
    fits: Sequence[Fit] = ()
    findings: Sequence[Finding] = ()
    features: Sequence[Feature] = ()
    pictures: Mapping[str, list[tuple[PartView, Seat]]] = field(default_factory=dict)
    """For each bearing's name, the views of its seats."""
    arrangements: Sequence[Arrangement] = ()
    """The sections through its model, one for each shaft."""
    marked_copies: Mapping[Path, bytes] = field(default_factory=dict)
    """For each PDF drawing, a copy with the findings as annotations."""
    coverage: Sequence[CoverageItem] = ()
    """Its diameters, and the bearings that are unchecked for a reason that the fits and findings do not show."""
    hashes: Mapping[Path, str] = field(default_factory=dict)
    """Of those `paths` that were hashed before they were read."""
    assumptions: Sequence[str] = ()
    """Those of the item as a whole."""
    listed: Sequence[BearingCount] = ()
    """The bearings of a list, and in `modelled` those of a model, to be compared with each other."""
    modelled: Sequence[BearingCount] = ()


def as_reviewed(fit: Fit) -> Fit:
    """Return the fit, saying so wherever our own class stands in for a specified one."""
    stand_ins = [joined([side_words(seat.side), seat.class_]) for seat in fit.seats if not seat.given]
    if not stand_ins:
        return fit
    note = topic_line(say("design.assumed.recommended"), stand_ins)
    return fit.model_copy(update={"assumptions": (note, *fit.assumptions)})


def side_without_class(fit: Fit) -> Side | None:
    """Return the seat that has only our recommended class, where the bearing's other seat has a specified one."""
    open_sides = [seat.side for seat in fit.seats if not seat.given]
    if len(open_sides) == 1 and len(fit.seats) > 1:
        return open_sides[0]
    return None


def unreadable(item: ReviewItem, cause: str) -> ItemResult:
    """Return the result of an item that could not be reviewed: one failure that gives the cause."""
    if legible(cause) != cause:  # it quotes a file name that is no text
        cause = legible(cause)
    message = FILE_UNREADABLE.message(cause=cause)
    failure = FILE_UNREADABLE.finding("fail", message, FILE_UNREADABLE.remedy(), file=item.label, subject=item.label)
    # The report still gives the file's hash, unless it is a pipe, a broken link or the like.
    can_be_hashed = os.path.isfile(item.path) and os.access(item.path, os.R_OK)  # noqa: PTH113 (Path's may raise)
    return ItemResult(paths=[item.path] if can_be_hashed else [], findings=[failure])
