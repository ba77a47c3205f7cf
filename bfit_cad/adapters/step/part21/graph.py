"""Following references, and reading numbers, for many entities at once. Entities are known by their rows."""

import re
from collections.abc import Iterable

import numpy as np

from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.part21.index import ROW_TYPE, Integers
from bfit_cad.geometry.vectors import Flags


class EntityGraph:
    """The references of a file whose structure has been checked."""

    def __init__(self, step: StepFile) -> None:
        self.step = step
        index = step.index
        self.row_count = len(index.numbers)
        target_rows = step.rows_numbered(index.targets)
        exists = target_rows >= 0
        self._targets = target_rows[exists].astype(ROW_TYPE)
        self._firsts = index.owners[exists].searchsorted(np.arange(self.row_count + 1, dtype=ROW_TYPE)).astype(ROW_TYPE)

    def having(self, keywords: Iterable[str]) -> Flags:
        """Return for each row whether its entity has one of these keywords."""
        flags = np.zeros(self.row_count, bool)
        for keyword in keywords:
            for rows in self.step.keywords.get(keyword, ()):
                flags[rows] = True
        return flags

    def counts(self, rows: Integers) -> Integers:
        """Return how many references each entity has."""
        return (self._firsts[rows + 1] - self._firsts[rows]).astype(np.int64)

    def nth(self, rows: Integers, place: int) -> Integers:
        """Return each entity's reference at that place, -1 being the last; its own row if it has too few."""
        counts = self.counts(rows)
        places = counts + place if place < 0 else np.full(len(rows), place)
        targets = self._targets.take(self._firsts[rows] + places, mode="clip")
        return np.where((places >= 0) & (places < counts), targets, rows)

    def children(self, rows: Integers) -> tuple[Integers, Integers]:
        """Return all that the entities refer to, and for each of these the place of its parent among `rows`."""
        counts = self.counts(rows)
        parents = np.repeat(np.arange(len(rows)), counts)
        places = np.arange(len(parents)) - (counts.cumsum() - counts)[parents]
        return self._targets[self._firsts[rows][parents] + places].astype(np.int64), parents

    def below(self, rows: Integers, leaving_out: Flags | None = None) -> Integers:
        """Return these rows and all that they lead to, in file order. The way ends at those to leave out."""
        seen = np.zeros(self.row_count, bool) if leaving_out is None else leaving_out.copy()
        levels = []
        while len(rows):
            rows = np.unique(rows[~seen[rows]])
            seen[rows] = True
            levels.append(rows)
            rows, _ = self.children(rows)
        return np.sort(np.concatenate(levels))

    def text(self, rows: Integers) -> bytes:
        """Return the flat text of these entities."""
        flat, index = self.step.flat, self.step.index
        starts = index.starts[rows]
        ends = starts + index.lengths[rows]
        # Neighbours in the file are cut out in one piece.
        is_first = np.ones(len(rows), bool)
        is_first[1:] = starts[1:] != ends[:-1]
        is_last = np.roll(is_first, -1)
        pieces = map(slice, starts[is_first].tolist(), ends[is_last].tolist())
        return b"".join(map(flat.__getitem__, pieces))

    def values(self, rows: Integers, pattern: re.Pattern[bytes]) -> list[bytes]:
        """Return what the pattern captures in each entity. Raise ValueError unless it matches once in each."""
        found = pattern.findall(self.text(rows))
        if len(found) != len(rows):
            raise ValueError("an entity has other attributes than usual")
        return found
