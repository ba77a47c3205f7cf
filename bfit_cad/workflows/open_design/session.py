"""The open design: its files are read once, and every edit is calculated on them at once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.files import write_all
from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.fits.report import Report
from bfit_cad.fits.result import Fit
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase, say
from bfit_cad.workflows.annotate.outputs import Provenance, write_outputs
from bfit_cad.workflows.annotate.run import evaluate_for_annotation
from bfit_cad.workflows.job.model import BearingEntry, Job, NamedDimension, Waiver
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.job.read import TomlTable, read_entry
from bfit_cad.workflows.job.validation import validate
from bfit_cad.workflows.open_design.doubts import open_doubts, settled
from bfit_cad.workflows.open_design.draft import Draft, DraftEntry
from bfit_cad.workflows.open_design.evaluation import DraftEvaluator, EvaluatedDraft
from bfit_cad.workflows.open_design.job_document import JobDocument
from bfit_cad.workflows.open_design.listing import listed_singly, seat_key
from bfit_cad.workflows.open_design.locations import output_folder_for
from bfit_cad.workflows.open_design.opening import first_draft, read_design_files, stamps_of
from bfit_cad.workflows.open_design.typed_values import FieldError, check_text, checked_settings, checked_values
from bfit_cad.workflows.output.folder import refuse_unusable
from bfit_cad.workflows.output.hashes import file_hash, file_hashes
from bfit_cad.workflows.output.summary import input_files
from bfit_cad.workflows.progress import Progress

_MOST_UNDO_STEPS = 200  # our own figure


class JobFileChangedError(InputError):
    """Saving would overwrite what someone else has written into the job file."""


class OpenDesign:
    """A job with its model and drawings in memory. A method that raises InputError has changed nothing.

    Bearings are named by their tags. One thread at a time may call the methods.
    """

    def __init__(
        self, path: Path, options: Options | None = None, out: Path | None = None, progress: Progress | None = None
    ) -> None:
        """Open a model, a drawing or a job file. A job file that does not exist yet starts with no bearing."""
        self._document, draft = first_draft(path, options or Options())
        self._job_file_hash = file_hash(self.job_file)
        self._tried_job_file_hash: str | None = None
        self._read = read_design_files(draft, progress)
        self._tried_stamps = self._read.stamps
        self._evaluator = DraftEvaluator(self._read.files)
        self.current: EvaluatedDraft = self._evaluator.evaluate_what_can_be(draft)
        self.out = out or output_folder_for(self.job_file, draft.job)

        self._saved_job = self._document.job if self._job_file_hash else draft.job
        self._undone: list[Draft] = []
        self._earlier: list[Draft] = []
        self._last_edit: object = None
        self.notes: Sequence[str] = ()
        """What became of the design when its files last changed."""
        self.times_read = 1
        """Counts up whenever the files are read, so that a picture of them knows when it is out of date."""
        self.written: Report | None = None
        """The report of the outputs, for as long as they are those of the design as it is."""

    @property
    def job_file(self) -> Path:
        """Where the job is saved."""
        return self._document.path

    @property
    def is_unsaved(self) -> bool:
        """Whether closing would lose input."""
        return self.current.draft.job != self._saved_job

    @property
    def can_undo(self) -> bool:
        """Whether there is an edit to take back."""
        return bool(self._earlier)

    @property
    def can_redo(self) -> bool:
        """Whether an edit was taken back, and none has been made since."""
        return bool(self._undone)

    # Editing

    def edit(self, tags: Sequence[str], typed: Mapping[str, object]) -> None:
        """Set keys of those bearings, or of [defaults] if no tag is given. A blank value takes its key out."""
        if tags:
            values = checked_values(BearingEntry, typed)
            draft, indices = listed_singly(self.current, tags)
            for tag in tags:
                draft = draft.with_entry(indices[tag], draft.entries[indices[tag]].changed(values))
        else:
            defaults = self.current.draft.without_bearings.defaults.model_copy(update=checked_values(Duty, typed))
            draft = self.current.draft.with_settings({"defaults": defaults})
            draft = self._evaluator.with_mended_taken_back(draft)
        self._adopt_typed(draft, typed, edit=(tuple(tags), tuple(typed)))

    def edit_settings(self, typed: Mapping[str, object]) -> None:
        """Set top-level keys, such as the title or the style of callouts."""
        self._adopt_typed(self.current.draft.with_settings(checked_settings(typed)), typed, edit=tuple(typed))

    def add(self, typed: Mapping[str, object]) -> list[str]:
        """Add a [[bearing]] with those keys, and return the tags of the bearings that it stands for."""
        entry = BearingEntry().model_copy(update=checked_values(BearingEntry, typed))
        draft, _ = listed_singly(self.current)
        self._adopt_typed(draft.with_added(DraftEntry(entry)), typed)
        positions = self.current.design.positions
        return [position.tag for position in positions if self.current.index_of(position) == len(draft.entries)]

    def replace_bearings(self, tables: Sequence[TomlTable], flagged: Sequence[str] = ()) -> list[Fit | None]:
        """Make these [[bearing]] tables the job's only ones. One that cannot be used is set aside, not refused.

        Return for each its fit with nothing known of its seats, or None if its own keys are at fault.
        """
        draft = self.current.draft
        entries: list[DraftEntry] = []
        unplaced_fits: list[Fit | None] = []
        for table in tables:
            entry = BearingEntry()
            try:
                entry = read_entry(table, "Input")
                unplaced_fits.append(self._evaluator.unplaced_fit(entry, draft))
                entries.append(DraftEntry(entry))
            except InputError as error:
                unplaced_fits.append(None)
                entries.append(DraftEntry(entry, problem=str(error)))
        sound = [draft.entries[index].entry for index in draft.usable]
        draft = replace(draft, entries=tuple(entries))
        draft = draft.with_settings({"flagged": validate(Job, {"flagged": flagged}, "list").flagged})
        self._adopt_evaluated(self._evaluator.evaluate_what_can_be(draft, sound))
        return unplaced_fits

    def remove(self, tags: Sequence[str]) -> None:
        """Take those bearings out of the job."""
        draft, indices = listed_singly(self.current, tags)
        draft = draft.without([indices[tag] for tag in tags])
        if not draft.entries and self._evaluator.evaluate(draft).design.positions:
            raise InputError("A job that lists no bearing takes all that are found. Add another before removing this.")
        self._adopt(draft)

    def name_dimension(self, drawing: str, handle: str, iso_class: str | None) -> None:
        """Give a dimension a class outright, or with None take that back."""
        job = self.current.draft.without_bearings
        name = drawing if len(job.drawings) > 1 else None
        named = [each for each in job.dimension if (each.handle.upper(), each.drawing) != (handle.upper(), name)]
        if iso_class:
            named.append(validate(NamedDimension, {"handle": handle, "class": iso_class, "drawing": name}, "dimension"))
        self._adopt_typed(self.current.draft.with_settings({"dimension": tuple(named)}), {"class": iso_class})

    def pin_dimension(self, tag: str, side: Side, drawing: str, handle: str) -> None:
        """Make a dimension the seat of a bearing. What the pin says about the model stays."""
        name = drawing if len(self.current.design.job.drawings) > 1 else None
        pin = self.current.position(tag).entry.pin(side).model_dump(exclude_none=True)
        self._edit_in_one_step(tag, {seat_key(side): pin | {"dimension": handle, "drawing": name}})

    def settle(self, doubt_key: str, answer_index: int) -> None:
        """Give one of the answers to one of `open_doubts`."""
        for doubt in open_doubts(self.current):
            if doubt.key == doubt_key and 0 <= answer_index < len(doubt.answers):
                self._adopt(settled(self.current, doubt, doubt.answers[answer_index]))
                return
        raise InputError(f"No open doubt '{doubt_key}' has an answer {answer_index}. The design may have changed.")

    def correct(self, doubt_key: str, typed: Mapping[str, object]) -> None:
        """Set keys of the set-aside bearing that a doubt is about, and take it back into the design."""
        index = next((doubt.set_aside for doubt in open_doubts(self.current) if doubt.key == doubt_key), None)
        if index is None:
            raise InputError(f"No open doubt '{doubt_key}' is about a bearing that is set aside.")
        draft = self.current.draft
        corrected = draft.entries[index].changed(checked_values(BearingEntry, typed))
        self._adopt(draft.with_entry(index, corrected._replace(problem="")))

    def apply_remedy(self, tag: str, code: str, side: str | None = None) -> None:
        """Make the changes that a finding on that bearing gives as its remedy."""
        for finding in self.current.findings_on(self.current.position(tag)):
            if finding.code == code and finding.changes and side in (None, finding.side):
                self._edit_in_one_step(tag, finding.changes)
                return
        raise InputError(f"{tag} has no finding '{code}' with a remedy that can be applied.")

    def waive(self, fingerprint: str, reason: str) -> None:
        """Accept a failure or a warning for as long as its values stay the same."""
        check_text("reason", reason)
        if not reason.strip():
            raise FieldError("A waiver needs its reason.", "reason")
        finding = next((each for each in self.current.findings if each.fingerprint == fingerprint), None)
        if finding is None:
            raise InputError(f"No finding has the fingerprint '{fingerprint}'. The design may have changed.")
        waiver = Waiver(fingerprint=fingerprint, reason=reason, code=finding.code)
        self._adopt(self.current.draft.with_settings({"waiver": (*self._waivers_but(fingerprint), waiver)}))

    def withdraw_waiver(self, fingerprint: str) -> None:
        """Take a waiver out of the job."""
        waivers = self._waivers_but(fingerprint)
        if waivers == self.current.draft.without_bearings.waiver:
            raise InputError(f"No waiver quotes the fingerprint '{fingerprint}'.")
        self._adopt(self.current.draft.with_settings({"waiver": waivers}))

    def undo(self) -> None:
        """Take back the last edit, if there is one."""
        self._step(self._earlier, self._undone)

    def redo(self) -> None:
        """Make the edit again that was last taken back, if there is one."""
        self._step(self._undone, self._earlier)

    def prepare_for_edits(self) -> None:
        """Do now what would slow the first edit: search the model again with its bearings listed."""
        if not self.current.draft.entries:
            try:
                self._evaluator.evaluate(listed_singly(self.current)[0])
            except InputError:
                return  # the first edit will say so

    # Files

    def save(self, *, overwrite: bool = False) -> None:
        """Write the job file. One that someone else has changed meanwhile is replaced only with `overwrite`."""
        on_disk = file_hash(self.job_file)
        if on_disk not in (None, self._job_file_hash) and not overwrite:
            raise JobFileChangedError(f"{self.job_file} has been changed by another program since it was opened.")
        if on_disk is None or on_disk != self._job_file_hash or self.is_unsaved:
            text = self._document.text_of(self.current.draft)
            target = self.job_file.resolve()  # a link stays a link
            write_all(target.parent, {target.name: text.encode()})
            self._job_file_hash, self._saved_job = file_hash(self.job_file), self.current.draft.job

    def write(self, day: str, progress: Progress | None = None, *, overwrite: bool = False) -> Report:
        """Save the job, write what `bfit annotate` would write from it, and return the report."""
        self.follow(progress)
        draft = self.current.draft
        for each in draft.entries:
            if each.problem:
                raise InputError(each.problem)
        if not (draft.entries or self._read.files.model or self._read.files.drawings):
            raise InputError("The job has no bearing yet.")
        if self._tried_stamps != self._read.stamps:
            raise InputError(self.notes[0])  # outputs of the model in memory would be out of date as they are written
        refuse_unusable(self.out)
        design = evaluate_for_annotation(draft.job, replace(self._read.files, model=self.current.design.model))
        self.save(overwrite=overwrite)
        hashes = file_hashes([self.job_file]) | self._read.hashes
        self.written = write_outputs(design, self.out, Provenance(day, input_files(hashes), hashes), progress)
        return self.written

    def files_have_changed(self) -> bool:
        """Whether `follow` has anything to do. This is quick, and any thread may ask."""
        if stamps_of(self._read.stamps) != self._tried_stamps:
            return True
        return self._job_file_is_newer()

    def follow(self, progress: Progress | None = None) -> None:
        """Read whatever has changed on disk, keeping the duties. `notes` tells the outcome.

        A file that cannot be read, perhaps because it is still being written, is tried again when it changes again.
        """
        if not self.files_have_changed():
            return
        self._tried_stamps = stamps_of(self._read.stamps)
        try:
            if self._job_file_is_newer():
                self._tried_job_file_hash = file_hash(self.job_file)
                self.reload(progress)
            else:
                self._follow_design_files(progress)
        except InputError as error:
            self.notes = [say("open_design.followed.unreadable", cause=str(error))]

    def reload(self, progress: Progress | None = None) -> None:
        """Read the job file again, giving up any edits that are not saved."""
        job_file_hash = file_hash(self.job_file)
        document = JobDocument.read(self.job_file)
        self._take_files(Draft.of(document.job, len(document.job.bearing)), progress)
        self._document, self._job_file_hash, self._saved_job = document, job_file_hash, document.job
        self._tried_job_file_hash = None
        self.notes = [say("open_design.followed.read_again", file=self.job_file.name)]

    def _job_file_is_newer(self) -> bool:
        """Whether another program has saved the job file, and reading it would lose no input."""
        known = (None, self._job_file_hash, self._tried_job_file_hash)
        return not self.is_unsaved and file_hash(self.job_file) not in known

    def _follow_design_files(self, progress: Progress | None) -> None:
        changed = [path.name for path, stamp in self._tried_stamps.items() if stamp != self._read.stamps[path]]
        notes = self._take_files(self.current.draft, progress, carry_over=True)
        self.notes = [*(say("open_design.followed.read_again", file=name) for name in changed), *notes]

    def _take_files(self, draft: Draft, progress: Progress | None, *, carry_over: bool = False) -> list[Phrase]:
        """Work on the draft's files as they are now, and return a sentence on each bearing that has changed."""
        read = read_design_files(draft, progress, self._read)
        notes: list[Phrase] = []
        if carry_over and read.files.model and self.current.design.model:
            from bfit_cad.workflows.open_design.following import carried_over

            draft, notes = carried_over(self.current, read.files.model.seats, read.files.tables)
        evaluator = DraftEvaluator(read.files)
        self.current = evaluator.evaluate_what_can_be(draft.with_none_set_aside())
        self._read, self._tried_stamps, self._evaluator = read, read.stamps, evaluator
        self._earlier, self._undone, self._last_edit = [], [], None  # they name places in the old files
        self.times_read += 1
        self.written = None
        return notes

    # Changing the draft

    def _edit_in_one_step(self, tag: str, values: Mapping[str, object]) -> None:
        """Edit a bearing so that undo takes back just this, and no typing before or after it."""
        self._last_edit = None
        self.edit([tag], values)
        self._last_edit = None

    def _adopt_typed(self, draft: Draft, typed: Mapping[str, object], edit: object = None) -> None:
        """Adopt a draft. If its values do not go together, the field that was given last takes the blame."""
        try:
            self._adopt(draft, edit)
        except InputError as error:
            raise FieldError(str(error), next(reversed(list(typed)), "")) from None

    def _adopt(self, draft: Draft, edit: object = None) -> None:
        self._adopt_evaluated(self._evaluator.evaluate(draft), edit)

    def _adopt_evaluated(self, evaluated: EvaluatedDraft, edit: object = None) -> None:
        """Make it the current draft. Typing on in one field, the same `edit`, is one undo step."""
        if evaluated.draft != self.current.draft:
            if edit is None or edit != self._last_edit:
                self._earlier = [*self._earlier, self.current.draft][-_MOST_UNDO_STEPS:]
            self._undone, self._last_edit, self.written = [], edit, None
        self.current = evaluated

    def _step(self, source: list[Draft], destination: list[Draft]) -> None:
        if source:
            evaluated = self._evaluator.evaluate(source[-1])
            source.pop()
            destination.append(self.current.draft)
            self.current, self._last_edit, self.written = evaluated, None, None

    def _waivers_but(self, fingerprint: str) -> tuple[Waiver, ...]:
        waivers = self.current.draft.without_bearings.waiver
        return tuple(waiver for waiver in waivers if waiver.fingerprint.lower() != fingerprint.lower())
