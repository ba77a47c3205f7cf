"""A STEP file as text: its entities read on demand, without the kernel, and edits that leave all other bytes alone."""

import mmap
import re
import sys
import tempfile
import threading
import weakref
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import IO, Any, NamedTuple, cast

import numpy as np

from bfit_cad.adapters.step.part21.check import check_structure
from bfit_cad.adapters.step.part21.index import (
    CHUNK_BYTES,
    ROW_TYPE,
    EntityIndex,
    Integers,
    TextSpan,
    build_index,
    chunks,
)
from bfit_cad.adapters.step.part21.syntax import IGNORED, Typed, flatten, parse, unflatten
from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.text.encodings import decode_unicode

_OPENING = re.compile(rb"(?:\xef\xbb\xbf)?\s*+ISO-10303-21\s*+;", re.IGNORECASE)
_SECTION_END = re.compile(rb";\s*+(ENDSEC)\s*+;", re.IGNORECASE)
_SECTION_START = re.compile(rb"\s*+(?P<name>[A-Z]++)\s*+(?:\([^;]*+)?;", re.IGNORECASE)
_CLOSING = re.compile(rb"\s*+END-ISO-10303-21", re.IGNORECASE)
# A simple entity is #1=A(...); and a complex one is #1=(A(...)B(...)); which gives _KEYWORD an empty match.
_KEYWORD = re.compile(rb"=\s*+(\w*+)")
_PART_KEYWORD = re.compile(rb"(?:=\s*+\(|\))\s*+([A-Za-z_]\w*+)")
# A face, simple or complex, up to the end of its name. Group 1 is its number, and 2 what stands before the name.
_FACE_NAME = re.compile(
    rb"#(\d++)(\s*+=\s*+(?:ADVANCED_FACE|FACE_SURFACE|\((?=[^;]*FACE_SURFACE)[^;]*?\bREPRESENTATION_ITEM)\s*+\()"
    rb"\s*+(?:'[^']*+'|\$)",
    re.IGNORECASE,
)
_MOST_NUMBERS_PER_ENTITY = 2  # most writers leave few numbers out, so a table of all is small and beats a search


def _with_faces_named(flat: bytes) -> bytes:
    return _FACE_NAME.sub(rb"#\1\2'\1'", flat)


class StepEntity(NamedTuple):
    """One entity: the attributes of each of its keywords. Only a complex entity has several; a missing one has none."""

    number: int
    parts: Mapping[str, Sequence[Any]]

    @property
    def type(self) -> str:
        """The keyword of a simple entity; empty for any other."""
        if len(self.parts) != 1:
            return ""
        return next(iter(self.parts))

    def arg(self, place: int, part: str = "") -> Any:
        """Return an attribute of a simple entity, or of that `part` of a complex one; None if there is none.

        A subtype has its inherited attributes first. So a negative `place` finds the last attributes of a keyword
        both in a simple entity and in that part of a complex one.
        """
        args = self.parts.get(self.type or part, ())
        if -len(args) <= place < len(args):
            return args[place]
        return None


class FileSections(NamedTuple):
    """The statements of the header and of each data section, as spans of the flat text."""

    header: TextSpan
    data: list[TextSpan]


class StepFile:
    """ISO 10303-21 text. Nothing is read until it is asked for, and damage raises InputError then."""

    def __init__(self, data: bytes, name: str) -> None:
        self._data: bytes | IO[bytes] = data
        if 0 in data[:8]:  # an editor saved it as UTF-16 or UTF-32
            wide_text = decode_unicode(data)
            if wide_text:
                self._data = wide_text.encode()
        self._data_lock = threading.Lock()
        self._parked_flat: mmap.mmap | None = None
        self.name = name
        self._entities: dict[int, StepEntity] = {}

    @property
    def data(self) -> bytes:
        """The file's own bytes."""
        with self._data_lock:
            if not isinstance(self._data, bytes):
                with self._data as parked:
                    parked.seek(0)
                    self._data = parked.read()
            return self._data

    def park_data(self) -> None:
        """Move the file's own bytes out of memory until an edit or a message needs them. Reading uses the flat text."""
        with suppress(OSError):  # with no room on the disk, they stay
            self._data = self._temporary_file(self.data)

    def park_flat(self) -> None:
        """Move the flat text of a checked file to the disk too. The system fetches those pieces that are looked at."""
        with suppress(OSError):
            self._parked_flat = mmap.mmap(self._temporary_file(self.flat).fileno(), 0, access=mmap.ACCESS_READ)
            self.flat = cast(bytearray, self._parked_flat)  # it can be searched and sliced alike

    def _temporary_file(self, content: bytes | bytearray) -> IO[bytes]:
        """Return a file without a name, which lasts as long as this object."""
        file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, file.close)
        file.write(content)
        file.flush()
        return file

    def check(self) -> list[Finding]:
        """Refuse a file whose shapes cannot be trusted, and return findings for damage that leaves them whole."""
        return check_structure(self)

    def with_faces_named(self) -> bytes:
        """Return the kernel's copy: one data section, no comments, and each face with its number as its name.

        The name is the only way to learn from the kernel which entity a face came from.
        """
        return self._kernel_copy(_with_faces_named(self.text(span)) for span in chunks(self.flat, self.layout.data))

    def extract_with_faces_named(self, entities: bytes, added: bytes) -> bytes:
        """Return such a copy of only some entities, and of others that are added as they are. Both are flat text."""
        if self._parked_flat and sys.platform != "win32":
            self._parked_flat.madvise(mmap.MADV_DONTNEED)  # or solid by solid, all of it would come back into memory
        return self._kernel_copy([_with_faces_named(entities), added])

    def _kernel_copy(self, flat_pieces: Iterable[bytes]) -> bytes:
        pieces = [b"ISO-10303-21;\nHEADER;\n", unflatten(self.text(self.layout.header)), b"ENDSEC;\nDATA;\n"]
        pieces += map(unflatten, flat_pieces)
        return b"".join([*pieces, b"ENDSEC;\nEND-ISO-10303-21;\n"])

    def __getitem__(self, number: object) -> StepEntity:
        """Return the entity of that number, or an entity with no parts for any other value."""
        if not isinstance(number, int):
            return StepEntity(0, {})
        if number not in self._entities:
            self._entities[number] = StepEntity(int(number), self._parse_parts(number))
        return self._entities[number]

    def _parse_parts(self, number: int) -> dict[str, Sequence[Any]]:
        span = self.span(number)
        if span is None:
            return {}
        values = parse(self.text(span))[1:]  # the first is the entity's own number
        if values and isinstance(values[0], list):  # a complex entity has its parts in one bracket
            values = values[0]
        return {part.name: part.args for part in values if isinstance(part, Typed)}

    def find(self, *keywords: str) -> list[StepEntity]:
        """Return the entities, simple or complex, that have one of these keywords, in file order."""
        return [self[number] for number in self.index.numbers[self.rows_of(keywords)].tolist()]

    def users(self, number: int) -> list[StepEntity]:
        """Return the entities that refer to this one, in file order."""
        return [self[user] for user in self.user_numbers(number)]

    def user_numbers(self, number: int) -> list[int]:
        """Return the numbers of the entities that refer to this one, in file order."""
        targets, owners = self._by_target
        rows = owners[targets.searchsorted(number) : targets.searchsorted(number, "right")]
        return list(dict.fromkeys(self.index.numbers[rows].tolist()))

    def references(self, number: int) -> list[int]:
        """Return the numbers that this entity refers to."""
        span = self.span(number)
        if span is None:
            return []
        _own_number, *referred_to = re.findall(rb"#(\d+)", self.text(span))
        return list(map(int, referred_to))

    def rows_of(self, keywords: Iterable[str]) -> Integers:
        """Return the index rows of the entities that have one of these keywords."""
        runs: list[Integers] = []
        for keyword in keywords:
            runs += self.keywords.get(keyword, ())
        if not runs:
            return np.zeros(0, np.int64)
        has_keyword = np.zeros(len(self.index.numbers), bool)
        has_keyword[np.concatenate(runs)] = True
        return np.flatnonzero(has_keyword)

    def keywords_matching(self, pattern: re.Pattern[str]) -> list[str]:
        """Return those of the file's keywords that match the pattern as a whole."""
        return list(filter(pattern.fullmatch, self.keywords))

    def rows_numbered(self, numbers: Integers) -> Integers:
        """Return the index row of each number, and -1 where there is no such entity."""
        if self._row_table is not None:
            return self._row_table.take(numbers, mode="clip")
        known, rows = self._by_number
        places = known.searchsorted(numbers).clip(max=len(known) - 1)
        return np.where(known[places] == numbers, rows[places], -1)

    def span(self, number: int) -> TextSpan | None:
        """Return where the entity stands in the flat text, from its `#` to past its semicolon."""
        known, rows = self._by_number
        place = known.searchsorted(number)
        if place == len(known) or known[place] != number:
            return None
        return self.span_of_row(rows[place])

    def span_of_row(self, row: int) -> TextSpan:
        """Return the same for the entity in that row of the index."""
        start = int(self.index.starts[row])
        return start, start + int(self.index.lengths[row])

    def text(self, span: TextSpan) -> bytes:
        """Return a piece of the flat text."""
        return bytes(memoryview(self.flat)[span[0] : span[1]])

    def offset_in_data(self, flat_offset: int) -> int:
        """Return where a byte of the flat text stands in the file."""
        return flat_offset + int(self._ignored.searchsorted(flat_offset, "right"))

    def line(self, flat_offset: int) -> int:
        """Return the line on which a byte of the flat text stands."""
        end = self.offset_in_data(flat_offset)
        line_breaks = self.data.count(b"\n", 0, end) or self.data.count(b"\r", 0, end)
        return 1 + line_breaks

    def damage(self, flat_offset: int, cause: str) -> InputError:
        """Return the error for damage at that place."""
        return InputError(f"{self.name}, line {self.line(flat_offset)}: {cause}. Export the STEP file again.")

    @cached_property
    def flat(self) -> bytearray:
        """The text without line breaks, comments, or punctuation in strings."""
        return flatten(self.data)

    @cached_property
    def layout(self) -> FileSections:
        """Where the sections are."""
        opening = _OPENING.match(self.flat)
        if not opening:
            raise InputError(f"{self.name}: this is not a STEP file: it does not begin with ISO-10303-21.")
        sections: dict[bytes, list[TextSpan]] = defaultdict(list)
        place = opening.end()
        while not _CLOSING.match(self.flat, place):
            start = _SECTION_START.match(self.flat, place)
            if not start:
                if _SECTION_END.search(self.flat, place):
                    raise self.damage(place, "text stands outside the HEADER and DATA sections")
                raise self._cut_short()
            end = _SECTION_END.search(self.flat, start.end() - 1)
            if not end:
                raise self._cut_short()
            sections[start["name"].upper()].append((start.end(), end.start(1)))
            place = end.end()
        for name in (b"HEADER", b"DATA"):
            if name not in sections:
                raise self.damage(place, f"the file has no {name.decode()} section")
        return FileSections(sections[b"HEADER"][0], sections[b"DATA"])

    def _cut_short(self) -> InputError:
        """Return the error for a file without an end. It points at what follows the last whole statement."""
        remainder = self.flat[self.flat.rfind(b";") + 1 :].lstrip()
        cause = "the file is cut short here, or a string or comment that starts here is never closed"
        return self.damage(len(self.flat) - len(remainder), cause)

    @cached_property
    def index(self) -> EntityIndex:
        """The entities and their references."""
        index = build_index(self.flat, self.layout.data, self.damage)
        if not len(index.numbers):
            raise self.damage(self.layout.data[0][0], "the DATA section is empty")
        return index

    @cached_property
    def keywords(self) -> Mapping[str, Sequence[Integers]]:
        """Every entity keyword in the file, with runs of the rows that have it."""
        runs: dict[str, list[Integers]] = defaultdict(list)
        for chunk in chunks(self.flat, self.layout.data):
            for keyword, rows in self._rows_by_keyword(chunk).items():
                runs[keyword.decode().upper()].append(np.array(rows, ROW_TYPE))
        return dict(runs)

    def _rows_by_keyword(self, chunk: TextSpan) -> dict[bytes, list[int]]:
        first_row = int(self.index.starts.searchsorted(chunk[0]))
        rows: dict[bytes, list[int]] = defaultdict(list)
        for row, keyword in enumerate(_KEYWORD.findall(self.flat, *chunk), first_row):
            rows[keyword].append(row)
        complex_rows = rows.pop(b"", ())
        for row in complex_rows:
            for keyword in _PART_KEYWORD.findall(self.flat, *self.span_of_row(row)):
                rows[keyword].append(row)
        return rows

    @cached_property
    def _by_number(self) -> tuple[Integers, Integers]:
        """The entities' numbers in rising order, for binary search, and the row of each."""
        numbers = self.index.numbers
        if (numbers[1:] >= numbers[:-1]).all():  # as most files have them
            return numbers, np.arange(len(numbers), dtype=ROW_TYPE)
        rows = np.argsort(numbers, kind="stable").astype(ROW_TYPE)
        return numbers[rows], rows

    @cached_property
    def _row_table(self) -> Integers | None:
        """The row of every number from 0 to past the highest, or -1. None if too many numbers are left out for that."""
        known, rows = self._by_number
        if known[-1] > _MOST_NUMBERS_PER_ENTITY * len(known):
            return None
        table = np.full(known[-1] + 2, -1, ROW_TYPE)
        is_first_of_its_number = np.diff(known, prepend=-1) > 0
        table[known[is_first_of_its_number]] = rows[is_first_of_its_number]
        return table

    @cached_property
    def _by_target(self) -> tuple[Integers, Integers]:
        """The numbers that are referred to, in rising order, and the row in which each reference stands."""
        order = np.argsort(self.index.targets, kind="stable")
        return self.index.targets[order], self.index.owners[order]

    @cached_property
    def _ignored(self) -> Integers:
        """For each byte that the flat text leaves out, the flat offset of the byte that follows it."""
        data = np.frombuffer(self.data, np.uint8)
        is_ignored = np.isin(np.arange(256), list(IGNORED))
        runs = []
        for start in range(0, len(data), CHUNK_BYTES):
            chunk = data[start : start + CHUNK_BYTES]
            runs.append(start + np.flatnonzero(is_ignored[chunk]))
        places = np.concatenate(runs)
        # Each ignored byte moves all later ones forward by one.
        return places - np.arange(len(places))
