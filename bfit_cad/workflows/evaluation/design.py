"""An evaluated job: the record from which all outputs and the review are made."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from bfit_cad.findings.finding import Finding
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.design_files import RecognisedModel
from bfit_cad.workflows.evaluation.purpose import Purpose
from bfit_cad.workflows.evaluation.subjects import with_file, with_subject
from bfit_cad.workflows.evaluation.tolerances.shared_targets import SharedTarget
from bfit_cad.workflows.job.model import Job

if TYPE_CHECKING:
    from bfit_cad.workflows.evaluation.drawing.match import DrawingMatch, OutrightClass


@dataclass(frozen=True, kw_only=True)
class Design:
    """A job with its bearings tied to their seats and dimensions, and their fits calculated."""

    job: Job
    purpose: Purpose
    tables: Tables
    model: RecognisedModel | None
    drawings: tuple["DrawingMatch", ...]
    positions: tuple[FittedPosition, ...]
    shared_targets: tuple[SharedTarget, ...]
    """Each face and dimension of a seat once, with all the bearings that use it."""
    findings: tuple[Finding, ...]
    """Those on the design as a whole. `all_findings` has the others too."""

    def agreed_targets(self) -> list[SharedTarget]:
        """Return the faces and dimensions on which all bearings need the same callout."""
        return [shared for shared in self.shared_targets if shared.is_agreed]

    def outright_classes(self) -> list["OutrightClass"]:
        """Return the dimensions that the job gives a class although they belong to no bearing."""
        return [outright for match in self.drawings for outright in match.outright]

    def all_findings(self) -> list[Finding]:
        """Return what was found on each bearing, on the design as a whole and on each drawing."""
        findings = []
        for position in self.positions:
            findings += with_subject([*position.fit.findings, *position.findings], position.name)
        findings += self.findings
        for match in self.drawings:
            findings += with_file([*match.drawing.findings, *match.findings], match.name)
        return findings

    def input_paths(self) -> list[Path]:
        """Return the files that the result rests on, apart from the job file itself."""
        model = [self.job.model] if self.job.model else []
        return [*model, *self.job.drawings, *self.tables.own_files]
