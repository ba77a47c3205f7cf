"""A job that is being edited. Each edit gives a new draft, so a refused one changes nothing and any can be undone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from bfit_cad.workflows.job.model import BearingEntry, Job


class DraftEntry(NamedTuple):
    """One [[bearing]], and what is known of it beyond its keys."""

    entry: BearingEntry
    table_index: int | None = None
    """Which [[bearing]] of the job file it is, from 0. None for one that was added."""
    problem: str = ""
    """Why it cannot be placed or calculated. It then stays in the job, but is set aside until that is mended."""

    def changed(self, values: Mapping[str, Any]) -> Self:
        """Return the entry with those checked values. None takes a value out."""
        return self._replace(entry=self.entry.model_copy(update=values))


@dataclass(frozen=True)
class Draft:
    """A job, with its bearings kept apart from the rest."""

    without_bearings: Job
    entries: tuple[DraftEntry, ...] = ()

    @classmethod
    def of(cls, job: Job, tables_in_file: int = 0) -> "Draft":
        """Return the draft of a job, whose first `tables_in_file` bearings stand in a job file."""
        entries = []
        for index, entry in enumerate(job.bearing):
            entries.append(DraftEntry(entry, index if index < tables_in_file else None))
        return cls(job.model_copy(update={"bearing": ()}), tuple(entries))

    @property
    def job(self) -> Job:
        """The whole job, as it is saved."""
        return self.job_with(range(len(self.entries)))

    @property
    def usable(self) -> list[int]:
        """The indices of the entries that are not set aside."""
        return [index for index, each in enumerate(self.entries) if not each.problem]

    def job_with(self, indices: Sequence[int]) -> Job:
        """Return the job with only those of its bearings."""
        return self.without_bearings.model_copy(update={"bearing": tuple(self.entries[i].entry for i in indices)})

    def with_settings(self, values: Mapping[str, Any]) -> Self:
        """Return the draft with those checked top-level keys."""
        return replace(self, without_bearings=self.without_bearings.model_copy(update=values))

    def with_entry(self, index: int, entry: DraftEntry) -> Self:
        """Return the draft with another entry in that place."""
        return replace(self, entries=(*self.entries[:index], entry, *self.entries[index + 1 :]))

    def with_added(self, *entries: DraftEntry) -> Self:
        """Return the draft with further bearings at its end."""
        return replace(self, entries=(*self.entries, *entries))

    def with_none_set_aside(self) -> Self:
        """Return the draft with every bearing to be tried again."""
        return replace(self, entries=tuple(each._replace(problem="") for each in self.entries))

    def without(self, indices: Sequence[int]) -> Self:
        """Return the draft without those bearings."""
        return replace(self, entries=tuple(each for index, each in enumerate(self.entries) if index not in indices))
