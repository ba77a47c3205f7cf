"""What follows the basic number of a designation: seals, bore, clearance, precision and the makers' design codes."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, Self, get_args

from pydantic import Field, ValidationInfo, model_validator

from bfit_cad.errors import InputError
from bfit_cad.records import Record
from bfit_cad.standards.bearings.bearing import ClearanceGroup, SetArrangement, Stabilisation, VibratoryDesign
from bfit_cad.standards.bearings.bearing_types import Precision, TypeProperties, bearing_types
from bfit_cad.standards.tables import Tables, load_tables

_WORD = re.compile(r"[^\s/.,+_()\[\];:*-]+")
# ABEC 5 and C-3 are one suffix each.
_SPLIT_CODE = re.compile(r"(?<![A-Z])(ABEC|RBEC|CLASS|C(?=[ -][2-5](?![\dA-Z]))|[PW](?= \d))[ -]+(?=\d)")
_SPLIT_SEALS = re.compile(r"(?<![\dA-Z])2[ -](?=RS|RZ|Z)")  # 2 RS
_PRECISION_WITH_CLEARANCE = re.compile(r"(?<![A-Z])(P[2456])([2-5])(?!\d)")  # P63 is P6 and C3
_MINIATURE_CLEARANCE = re.compile(r"MC\d")  # a group of miniature bearings, and not cage M with group C3
_MINIATURE_BELOW_MM = 10  # of bore
_MATCHED_CLEARANCE = re.compile(r"CC[0-59](?!\d)|C[0-59]NA")  # of rings that are matched; no group of ours
_LONGEST_SUFFIX = 8  # characters; the longest in suffixes.csv has 7
_Meaning = Literal[ClearanceGroup, Precision, SetArrangement, Stabilisation, VibratoryDesign, "sealed", "tapered_bore"]
_MEANINGS = {
    "clearance": get_args(ClearanceGroup),
    "precision": get_args(Precision),
    "seal": ("sealed",),
    "bore": ("tapered_bore",),
    "set": (*get_args(SetArrangement), None),
    "heat_treatment": (*get_args(Stabilisation), None),
    "vibratory": (*get_args(VibratoryDesign), None),
}


class SuffixRow(Record):
    """A row of suffixes.csv: suffixes of one meaning, separated by spaces. # stands for any digit."""

    suffixes: str
    kind: str
    means: _Meaning | None = None
    types: str = ""
    """The bearing types that have these suffixes, separated by spaces; empty for all."""
    set_count: int | None = Field(default=None, ge=2, description="How many bearings a matched set has")
    contact_angle_deg: float | None = Field(default=None, gt=0, lt=90)
    implies_clearance: ClearanceGroup | None = Field(default=None, description="Holds where no other is stated")
    description: str = ""

    @model_validator(mode="after")
    def _consistent(self, info: ValidationInfo) -> Self:
        meanings = _MEANINGS.get(self.kind, (None,))
        if self.means not in meanings:
            choices = " or ".join(word or "empty" for word in meanings)
            raise ValueError(f"for the kind '{self.kind}', means is {choices}")
        known = bearing_types(info.context or load_tables())
        for name in self.types.split():
            if name not in known:
                raise ValueError(f"'{name}' is not a bearing type")
        return self


class Suffixes(NamedTuple):
    """The meaning of the suffixes that were understood, by kind, and those that were not."""

    means: dict[str, str]
    unknown: tuple[str, ...]
    set_count: int = 1
    contact_angle_deg: float | None = None
    seals: SuffixRow | None = None
    """The row of its seals or shields. Suffixes of one row are different makers' names for much the same thing."""


NO_SUFFIXES = Suffixes({}, ())
_RowsBySuffix = dict[str, list[SuffixRow]]


def read_suffixes(text: str, bearing_type: str, bore_mm: float, tables: Tables) -> Suffixes:
    """Read the upper-case `text` behind a basic number. Two clearance groups or precision classes are refused."""
    known = _suffixes_of(bearing_type, tables)
    text = joined_codes(text)
    text = _PRECISION_WITH_CLEARANCE.sub(lambda code: code[0] if code[0] in known else f"{code[1]}C{code[2]}", text)
    understood: list[SuffixRow] = []
    unknown: list[str] = []
    for word in _WORD.findall(text):
        miniature_group = _MINIATURE_CLEARANCE.search(word)
        if miniature_group and bore_mm < _MINIATURE_BELOW_MM:
            unknown.append(miniature_group[0])
            word = word.replace(miniature_group[0], "")
        matched_group = _MATCHED_CLEARANCE.search(word)
        if matched_group and bearing_types(tables)[bearing_type].rolling_element == "cylindrical":
            unknown.append(matched_group[0])
            word = word.replace(matched_group[0], "")
        rows, remainder = _read_word(word, known)
        if remainder:
            unknown.append(remainder)
        understood += rows
    means = _meanings(understood)
    if "vibratory" in means and "clearance" not in means:  # it has a larger one than normal, which no table gives
        unknown.append(means["vibratory"])
    return Suffixes(
        means=means,
        unknown=tuple(unknown),
        set_count=next((row.set_count for row in understood if row.set_count), 1),
        contact_angle_deg=next((row.contact_angle_deg for row in understood if row.contact_angle_deg), None),
        seals=next((row for row in understood if row.means == "sealed"), None),
    )


def joined_codes(text: str) -> str:
    """Return the text with each suffix in one piece: 'ABEC 5', 'C-3' and '2 RS' hold no number of their own."""
    return _SPLIT_SEALS.sub("2", _SPLIT_CODE.sub(r"\1", text))


def _meanings(rows: list[SuffixRow]) -> dict[str, str]:
    """Return what the suffixes mean, by kind."""
    means: dict[str, str] = {}
    for row in rows:
        if row.means and means.setdefault(row.kind, row.means) != row.means:
            raise InputError(f"it gives the {row.kind.replace('_', ' ')} as both {means[row.kind]} and {row.means}")
    for row in rows:
        if row.implies_clearance:
            means.setdefault("clearance", row.implies_clearance)
    return means


def _read_word(word: str, known: _RowsBySuffix) -> tuple[list[SuffixRow], str]:
    """Return the suffixes in a word, and the part of it that is not understood."""
    rows = _split_wholly(word, known, kinds_used=frozenset())
    if rows is not None:
        return rows, ""
    for suffix, rest in _possible_ends(word):
        row = next((row for row in known.get(suffix, ()) if row.means), None)
        if row is None:
            continue
        if len(rest) == 1:
            return [row], rest
        rows, remainder = _read_word(rest, known)
        return [row, *rows], remainder
    return [], word


def _possible_ends(word: str) -> Iterator[tuple[str, str]]:
    """Yield each start or end of a partly unknown word that may be a suffix, longest first, with the rest.

    Beside something unknown a single letter proves nothing: XYZ has no Z. Nor do letters alone at the end, unless they
    are exactly half of the word. A number is never cut in two.
    """
    for length in range(min(len(word) - 1, _LONGEST_SUFFIX), 1, -1):
        start, after_start = word[:length], word[length:]
        if not (start[-1] + after_start[0]).isdigit():
            yield start, after_start
        before_end, end = word[:-length], word[-length:]
        halves = len(before_end) == length
        if not (before_end[-1] + end[0]).isdigit() and (halves or not end.isalpha()):
            yield end, before_end


def _split_wholly(word: str, known: _RowsBySuffix, kinds_used: frozenset[str]) -> list[SuffixRow] | None:
    """Split a word wholly into known suffixes, each of another kind, or return None."""
    if not word:
        return []
    for length in range(min(len(word), _LONGEST_SUFFIX), 0, -1):
        suffix = word[:length]
        for row in known.get(suffix) or known.get(re.sub(r"\d", "#", suffix), []):
            if row.kind in kinds_used:
                continue
            further_rows = _split_wholly(word[length:], known, kinds_used | {row.kind})
            if further_rows is not None:
                return [row, *further_rows]
    return None


def _suffixes_of(bearing_type: str, tables: Tables) -> _RowsBySuffix:
    """Return the suffixes that a type can have, each with its meanings in the order in which they are tried."""
    by_type = tables.derived(_no_types_yet)
    if bearing_type not in by_type:
        properties = bearing_types(tables)[bearing_type]
        own, ours = tables.layers("suffixes.csv", SuffixRow)
        by_type[bearing_type] = _laid_over(_by_suffix(own, properties), _by_suffix(ours, properties))
    return by_type[bearing_type]


def _no_types_yet(_: Tables) -> dict[str, _RowsBySuffix]:
    return {}


def _by_suffix(rows: tuple[SuffixRow, ...], properties: TypeProperties) -> _RowsBySuffix:
    """Index the rows that hold for a type. Those that name it come first: DU is a seal, but a pair of 7205s."""
    for_this_type = [row for row in rows if {properties.name, properties.like} & set(row.types.split())]
    for_all_types = [row for row in rows if not row.types]
    by_suffix: _RowsBySuffix = {}
    for row in for_this_type + for_all_types:
        for suffix in row.suffixes.upper().split():
            by_suffix.setdefault(suffix, []).append(row)
    return by_suffix


def _laid_over(own: _RowsBySuffix, ours: _RowsBySuffix) -> _RowsBySuffix:
    """Put a company's meanings before ours. A row that only repeats one of ours, or says less, changes nothing.

    So a copy of an earlier suffixes.csv, in which S1 had no meaning, does not hide the one that it has now.
    """
    merged = dict(ours)
    for suffix, own_rows in own.items():
        our_rows = ours.get(suffix, [])
        departing = [row for row in own_rows if not any(_repeats(row, our_row) for our_row in our_rows)]
        merged[suffix] = departing + our_rows
    return merged


def _repeats(own: SuffixRow, ours: SuffixRow) -> bool:
    figures = own.set_count or own.contact_angle_deg or own.implies_clearance
    return own.kind == ours.kind and own.means in (None, ours.means) and not figures
