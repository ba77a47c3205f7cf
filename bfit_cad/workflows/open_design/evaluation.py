"""Evaluates drafts on files that have been read once."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding, Verdict, overall
from bfit_cad.fits.result import Fit
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.workflows.annotate.plan import plan_annotations
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.bearings.fit_memory import FitMemory
from bfit_cad.workflows.evaluation.bearings.listed_bearings import listed_positions
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.design_files import DesignFiles, RecognisedModel, recognised_for
from bfit_cad.workflows.evaluation.evaluate import evaluate_job
from bfit_cad.workflows.evaluation.waivers.apply import with_waivers
from bfit_cad.workflows.job.model import BearingEntry, Job, stated_values
from bfit_cad.workflows.open_design.draft import Draft

_MOST_RECOGNITIONS = 8  # our own figure: enough to undo a few changes of bearing without searching the model again


@dataclass(frozen=True)
class EvaluatedDraft:
    """A draft with its design, and with the findings that annotate would report before it draws anything."""

    draft: Draft
    design: Design
    findings: tuple[Finding, ...]

    @property
    def verdict(self) -> Verdict:
        """That of the whole design. A bearing that is set aside fails it."""
        if any(each.problem for each in self.draft.entries):
            return "fail"
        return overall(self.findings)

    def position(self, tag: str) -> FittedPosition:
        """Return the bearing position with that tag."""
        for position in self.design.positions:
            if position.tag == tag:
                return position
        tags = ", ".join(position.tag for position in self.design.positions) or "none"
        raise InputError(f"No bearing has the tag '{tag}'. The tags are: {tags}.")

    def index_of(self, position: FittedPosition) -> int | None:
        """Return which of the draft's entries the position comes from; None if it was only found."""
        if not self.design.job.bearing or position.entry_index is None:
            return None
        return self.draft.usable[position.entry_index]

    def findings_on(self, position: FittedPosition) -> list[Finding]:
        """Return the findings about one bearing."""
        return [finding for finding in self.findings if finding.subject == position.name]


class DraftEvaluator:
    """Holds the files of a design, and whatever was worked out from them that an edit may leave valid."""

    def __init__(self, files: DesignFiles) -> None:
        self.files = files
        self._fits = FitMemory()
        self._recognitions: list[RecognisedModel] = [files.model] if files.model else []

    def evaluate(self, draft: Draft) -> EvaluatedDraft:
        """Return the draft evaluated, or raise InputError if a bearing that is not set aside cannot be."""
        design = self._design(draft.job_with(draft.usable))
        if draft.entries and not draft.usable:
            # With no bearing listed, all that were found would be taken, which is not what this job says.
            design = replace(design, positions=(), shared_targets=(), findings=())
        findings = [*with_waivers(design.all_findings(), design), *plan_annotations(design).findings]
        return EvaluatedDraft(draft, design, tuple(findings))

    def evaluate_what_can_be(self, draft: Draft, sound: Collection[BearingEntry] = ()) -> EvaluatedDraft:
        """Return the draft evaluated, with each bearing set aside that the files have no place for.

        The `sound` entries are known to work together. Each other one may cost a search of the model.
        """
        try:
            return self.evaluate(draft)
        except InputError:
            if not draft.usable:
                raise

        # Take the bearings in one by one, which also finds the second of two that claim the same place.
        accepted = [index for index in draft.usable if draft.entries[index].entry in sound]
        for index in sorted(set(draft.usable) - set(accepted)):
            try:
                self._design(draft.job_with(sorted([*accepted, index])))
            except InputError as error:
                draft = draft.with_entry(index, draft.entries[index]._replace(problem=str(error)))
            else:
                accepted.append(index)
        return self.evaluate(draft)

    def unplaced_fit(self, entry: BearingEntry, draft: Draft) -> Fit:
        """Return the fit of an entry with nothing known of its seats, or raise InputError with the bare cause."""
        duty = stated_values(draft.without_bearings.defaults) | stated_values(entry)
        return self._fits.trial(entry.designation, duty, self.files.tables)

    def with_mended_taken_back(self, draft: Draft) -> Draft:
        """Return the draft without a problem on those of its set-aside bearings that can now be calculated."""
        for index, each in enumerate(draft.entries):
            if each.problem:
                taken_back = draft.with_entry(index, each._replace(problem=""))
                with suppress(InputError):
                    draft = self.evaluate(taken_back).draft
        return draft

    def _design(self, job: Job) -> Design:
        files = self.files
        if files.model:
            wanted = tuple(position.bearing for position in listed_positions(job, files.tables, self._fits))
            files = replace(files, model=self._recognised(files.model, wanted))
        # With no duty stated, a bearing that cannot be calculated is no slip of the user's, who can go on to another.
        needs_a_fit = bool(stated_values(job.defaults))
        return evaluate_job(job, files, "replace" if job.replace else "annotate", self._fits, needs_a_fit=needs_a_fit)

    def _recognised(self, model: RecognisedModel, wanted: tuple[Bearing, ...]) -> RecognisedModel:
        for earlier in self._recognitions:
            if earlier.wanted == wanted:
                return earlier
        recognised = recognised_for(model, wanted, self.files.tables)
        self._recognitions = [recognised, *self._recognitions][:_MOST_RECOGNITIONS]
        return recognised
