"""Picks the bearings out of a parts list, whose other rows are shafts, covers and screws."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from bfit_cad.adapters.lists.cells import without_number_format
from bfit_cad.adapters.lists.parts.headers import Role
from bfit_cad.adapters.lists.parts.structure import Occurrence
from bfit_cad.adapters.lists.parts.words import as_words, bearing_words_only, kind_of_part
from bfit_cad.errors import InputError
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.catalogue import find_bearing
from bfit_cad.standards.bearings.descriptions import Description, read_description
from bfit_cad.standards.tables import Tables
from bfit_cad.text.cells import plain
from bfit_cad.text.csv_grid import Line

_WORD = re.compile(r"[^\W\d_]{4}|[\u2e80-\ud7ff]")  # longer than a maker's initials or most suffixes
_SIZE = re.compile(r"\(?\d+(?:[.,]\d+)?(?: ?[x×*] ?\d+(?:[.,]\d+)?){2}(?: ?mm)?\)?", re.IGNORECASE)  # 25x52x15
_CODE = re.compile(r"(?<![A-Za-z\d])[A-Z]{0,4}\d{3,5}(?!\d)")  # 6205, NU208
# Of a standard or an alloy, a length, or within a longer code: DIN 6912, AW-6005, 6000 mm, 12-6204.
_OTHER_NUMBERS = re.compile(
    r"\b(?:DIN|ISO|EN|UNI|GB(?:/T)?|JIS|GOST|ГОСТ|AISI|SAE|AW|AL|ALU\w*)[ -]?\d+"
    r"|\d+ ?(?:mm|rpm)\b|\d+[-.x=]\d{3,}|[x=] ?\d+",
    re.IGNORECASE,
)
_SHORTEST_TELLING_NUMBER = 4  # characters. 608 and 625 are lengths and standards as well
_REMEMBERED_CELLS = 4096


class Part(NamedTuple):
    """What a row is. An `unknown` one says that it is a bearing, and does not say which in a way that we can read."""

    kind: Literal["bearing", "unknown", "other"]
    text: str
    """The cell that tells."""
    bearing: Bearing | None = None
    """For another part, the bearing that its number or description could be taken for."""
    says_bearing: bool = False
    rival: Bearing | None = None
    """Another bearing, which a second cell of the row names."""
    is_guess: bool = False
    """Whether only a part number of plain digits says that it is a bearing, or only unknown words that it is not."""
    cause: str = ""
    """Why an unknown bearing's designation was refused."""

    @property
    def designation(self) -> str:
        """The bearing's designation, or else the text, which is then read as one."""
        return self.bearing.designation if self.bearing else self.text


class PartReader:
    """Tells what each row of one list is."""

    def __init__(self, columns: Mapping[Role, list[int]], tables: Tables) -> None:
        self._columns = columns
        self._tables = tables
        self.whole = lru_cache(_REMEMBERED_CELLS)(self._whole)
        self._described = lru_cache(_REMEMBERED_CELLS)(self._read_description)

    def part(self, line: Line) -> Part:
        """Return what the row is. Words decide before numbers do, since a shaft may be numbered 6204."""
        texts = self._cells(line, "description") + self._cells(line, "number")
        kinds = [kind_of_part(text) for text in texts]
        if "bearing" in kinds:
            return self._said_bearing(texts[kinds.index("bearing")], line)
        if "other" in kinds:
            return Part("other", texts[kinds.index("other")], self._mentioned(texts))
        return self._by_its_numbers(texts, line)

    def designation_in(self, cell: str) -> str:
        """Return the designation in a cell of a bearing list, which may be a whole description."""
        if not has_words(cell) or self.whole(cell) or kind_of_part(cell) != "bearing":
            return cell
        return self._as_bearing(cell).designation or cell

    def names_a_bearing(self, cell: str) -> bool:
        """Whether a cell under no known header has a designation, alone or with the word for bearing."""
        may_be_one = self.whole(cell) is not None or kind_of_part(cell) == "bearing"
        return may_be_one and self._mentioned([cell]) is not None

    def under_heading(self, heading: Part, part: Part) -> Part | None:
        """Return the bearing of a row that has only its number, below a heading such as "Ball bearings GOST 8338"."""
        if part.says_bearing or has_words(part.text) or not part.text:
            return None
        described = self._as_bearing(f"{part.text} {heading.text}")
        text = f"{heading.text} {part.text}"
        if described.bearing:
            return Part("bearing", text, described.bearing, says_bearing=True)
        return Part("unknown", text, says_bearing=True, cause=described.problem or "")

    def _by_its_numbers(self, texts: Sequence[str], line: Line) -> Part:
        """Judge a row none of whose words we know. 6205-2RS is a bearing anywhere, and 6205 only with no other name."""
        first_text = next(iter(texts), "")
        for text in [*texts, *self._cells(line, "remark")]:
            described = self._described(text)
            if described.kind == "bearing":
                return Part("bearing", text, described.bearing)
            if described.kind == "unknown_bearing" and text in texts:
                return Part("unknown", text, cause=described.problem or "")
        named = next((bearing for bearing in map(self.whole, texts) if bearing and _is_telling(bearing)), None)
        has_other_name = any(has_words(cell) and not self.whole(cell) for cell in self._cells(line, "description"))
        if named and not has_other_name:
            is_guess = first_text.isdigit() and not self._cells(line, "description")
            return Part("bearing", first_text, named, is_guess=is_guess)
        for text in self._cells(line, "description"):
            mentioned = self._mentioned([_OTHER_NUMBERS.sub(" ", text)])
            if mentioned:
                return Part("other", text, mentioned, is_guess=True)
        return Part("other", first_text, self._mentioned(texts))

    def _said_bearing(self, text: str, line: Line) -> Part:
        """Return the bearing of a row that says it is one. Its designation may stand in any of the text columns."""
        numbers = [cell for cell in self._cells(line, "number") if cell != text and self._reads_as_bearing(cell)]
        descriptions = [cell for cell in self._cells(line, "description") if cell != text]
        alone = self._as_bearing(text)
        if alone.bearing:
            others = [self._described(cell).bearing for cell in descriptions + numbers]
            named = [alone.bearing, *filter(None, others)]
        else:
            # The type's words go with the number, since a tapered roller bearing 7208 is not the ISO 7208.
            cells = [*descriptions, *self._cells(line, "remark"), *numbers]
            named = list(filter(None, (self._as_bearing(f"{text} {cell}").bearing for cell in cells)))
        if not named:
            return Part("unknown", text, says_bearing=True, cause=alone.problem or "")

        fullest = _most_fully_named(named)
        rival = next((bearing for bearing in named if _contradicts(bearing, fullest)), None)
        return Part("bearing", text, fullest, says_bearing=True, rival=rival)

    def _read_description(self, text: str) -> Description:
        """Read a text. A size behind the designation, once it is found to agree, is left out of the bearing's name."""
        described = read_description(text, self._tables)
        if not (described.bearing and _SIZE.search(described.bearing.designation)):
            return described
        named = self.whole(_SIZE.sub(" ", described.bearing.designation).strip(" ,;-("))
        if named and not _contradicts(named, described.bearing):
            return described._replace(bearing=named, designation=named.designation)
        return described

    def _as_bearing(self, text: str) -> Description:
        """Read a text that is known to name a bearing, if need be without the words on where that sits."""
        described = self._described(text)
        if described.kind == "bearing":
            return described
        reworded = self._described(bearing_words_only(text))
        return reworded if reworded.kind == "bearing" else described._replace(bearing=None, designation=None)

    def _reads_as_bearing(self, part_number: str) -> bool:
        return self.whole(part_number) is not None or self._described(part_number).kind == "bearing"

    def _mentioned(self, texts: Sequence[str]) -> Bearing | None:
        """Return a bearing whose number stands somewhere in the texts."""
        for text in texts:
            for code in _CODE.findall(text):
                bearing = self.whole(code)
                if bearing and _is_telling(bearing) and len(code) >= _SHORTEST_TELLING_NUMBER:
                    return bearing
        return None

    def _cells(self, line: Line, role: Role) -> list[str]:
        return [as_words(cell) for cell in map(line.cell, self._columns[role]) if cell]

    def _whole(self, cell: str) -> Bearing | None:
        """Return the bearing if the cell is its designation and nothing else."""
        try:
            bearing = find_bearing(without_number_format("designation", plain(cell).removeprefix("'")), self._tables)
        except InputError:
            return None
        return None if bearing.unknown_suffixes else bearing


def has_words(cell: str) -> bool:
    """Whether a cell holds more than a code."""
    return bool(_WORD.search(cell))


def _is_telling(bearing: Bearing) -> bool:
    """Whether a bearing's name could hardly be there by chance, as a size or a GOST number can."""
    return not (is_size_only(bearing) or bearing.gost_number)


def is_size_only(bearing: Bearing) -> bool:
    """Whether the bearing was given by its dimensions, so that its type is only likely."""
    return bool(_SIZE.fullmatch(bearing.designation))


def counted_once(parts: Sequence[Part], occurrences: Sequence[Occurrence]) -> list[Part]:
    """Return the parts without a bearing's own rings, and without assemblies that are named after their bearing."""
    settled = list(parts)
    for index, part in enumerate(parts):
        parent_index = occurrences[index].parent
        if parent_index is None:
            continue
        parent = parts[parent_index]
        is_namesake = parent.bearing and part.bearing and not _contradicts(parent.bearing, part.bearing)
        if part.kind == "bearing" and parent.kind == "unknown":
            settled[parent_index] = Part("other", parent.text)  # "bearing assembly"
        elif part.kind == "bearing" and parent.kind == "bearing" and is_namesake:
            spare = parent_index if part.says_bearing else index
            settled[spare] = Part("other", parts[spare].text, parts[spare].bearing)
    return settled


def _most_fully_named(named: Sequence[Bearing]) -> Bearing:
    """Return the bearing of a row's fullest cell, among those that agree with its first designation.

    A size such as 25x52x15 says less than a designation, and 6205 less than 6205-2RS C3.
    """
    designated = [bearing for bearing in named if not is_size_only(bearing)]
    first = designated[0] if designated else named[0]
    alike = [bearing for bearing in designated if not _contradicts(bearing, first)]
    return max(alike, key=lambda bearing: (bool(bearing.clearance), len(bearing.designation)), default=first)


def _contradicts(one: Bearing, other: Bearing) -> bool:
    """Whether two cells name different bearings, rather than one more fully than the other."""
    if (one.d_mm, one.D_mm) != (other.d_mm, other.D_mm):
        return True
    if is_size_only(one) or is_size_only(other):
        return False
    groups_differ = bool(one.clearance and other.clearance and one.clearance != other.clearance)
    return one.catalogue_key != other.catalogue_key or groups_differ
