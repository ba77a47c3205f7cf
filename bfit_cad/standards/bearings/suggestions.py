"""What to say of a designation that the catalogue does not have: its family's name, or a bearing of the same type."""

import re
from difflib import get_close_matches

from bfit_cad.errors import InputError
from bfit_cad.records import Record
from bfit_cad.standards.bearings.bearing_types import bearing_types
from bfit_cad.standards.bearings.catalogue_index import Catalogue
from bfit_cad.standards.bearings.context import Context
from bfit_cad.standards.bearings.designation import key_of, our_name, readings
from bfit_cad.standards.bearings.special_bores import BY_DIMENSIONS
from bfit_cad.standards.bearings.splits import splits_of
from bfit_cad.standards.tables import Tables

# Our own figures.
_MOST_SUGGESTED_PAIRS = 4  # of cone and cup
_MOST_EXAMPLES = 4  # of one bore, each of another type
_LEAST_LIKENESS = 0.7  # of difflib, from 0 to 1: one wrong digit in four
_SERIES_DIGITS = 2  # a suggestion shares as many first digits, which with its letters give the type

_USUAL_INSERT = "UC"
_BORE_ALONE = re.compile(r"(?:BORE |ID |D ?=? ?|Ø ?)?(?P<mm>\d{1,4}(?:[.,]\d+)?) ?MM(?: BORE| ID| SHAFT)?")
_BASIC_NUMBER = re.compile(r"(?P<letters>[A-Z]*)[ -]?(?P<digits>\d*)")
_LETTER_FOR_ZERO = re.compile(r"(?<=\d)O+(?=\d)")  # 62O5


class UnlistedRow(Record):
    """A row of unlisted_bearings.csv: how the designations of a family begin, separated by spaces, and its name."""

    beginnings: str
    """Letters, perhaps with the first digit. In LM#UU, # stands for all the digits."""
    family: str
    instead: str = ""
    """What to do, where giving the dimensions would not help."""


def unknown_bearing(typed: str, context: Context, tables: Tables) -> InputError:
    """Return the error for a designation that names no row."""
    number = _BASIC_NUMBER.match(_LETTER_FOR_ZERO.sub(lambda letters: "0" * len(letters[0]), context.code))
    assert number is not None  # every part of the pattern is optional
    letters, digits = number.groups()
    catalogue = tables.derived(Catalogue)
    unit = _mounted_unit_with(letters, digits, tables)
    if unit:
        return InputError(f"Unknown bearing '{typed}': that is the number of a housing. Did you mean the unit {unit}?")
    unlisted = _unlisted(letters, digits, context.code[number.end() :], tables)
    if unlisted:
        way_out = unlisted.instead or f"You can {BY_DIMENSIONS}"
        return InputError(f"Unknown bearing '{typed}': the catalogue lacks {unlisted.family}. {way_out}.")
    by_bore = _hint_by_bore(context, tables)
    if by_bore:
        return InputError(f"Unknown bearing '{typed}': a bore alone does not name one. {by_bore}")
    near = []
    if digits and context.system != "gost":
        near = _pairs_with(letters + digits, catalogue) or _spelt_like(letters + digits, context, tables)
    hint = f" Did you mean {' or '.join(near)}?" if near else ""
    return InputError(f"Unknown bearing '{typed}'.{hint} If it is right, {BY_DIMENSIONS}.")


def _mounted_unit_with(letters: str, digits: str, tables: Tables) -> str | None:
    """Return the unit that has the housing of this number, as UCP205 has a P205."""
    unit = f"{_USUAL_INSERT}{letters}{digits}"
    is_unit = any(not split.rest for split in splits_of(unit, tables))
    return unit if letters and is_unit else None


def _hint_by_bore(context: Context, tables: Tables) -> str | None:
    """Return how to find the bearings of the bore that a text such as 'pillow block 25 mm' gives, if it is one."""
    bore = _BORE_ALONE.fullmatch(context.code)
    if bore is None:
        return None
    typed_mm = bore["mm"].replace(",", ".")
    catalogue, types = tables.derived(Catalogue), bearing_types(tables)
    example_of_type: dict[str, str] = {}
    for row in map(catalogue.row, catalogue.keys):
        if row.bore_mm == float(typed_mm) and not context.contradiction(types[row.type]):
            example_of_type.setdefault(row.type, row.designation)
    if not example_of_type:
        return f"The catalogue has no such bearing of {typed_mm} mm: {BY_DIMENSIONS}."
    examples = ", ".join(list(example_of_type.values())[:_MOST_EXAMPLES])
    return f"`bfit bearings --bore {typed_mm}` lists those of that bore, such as {examples}."


def _unlisted(letters: str, digits: str, ending: str, tables: Tables) -> UnlistedRow | None:
    if not digits:
        return None
    own, ours = tables.layers("unlisted_bearings.csv", UnlistedRow)
    beginnings = {letters, letters + digits[0], f"{letters}#{ending.strip(' -')}"}
    return next((row for row in own + ours if beginnings & set(row.beginnings.upper().split())), None)


def _pairs_with(key: str, catalogue: Catalogue) -> list[str]:
    """Return the inch tapered roller bearings of which this number is only the cone or the cup."""
    designations = [catalogue.row(known).designation for known in catalogue.keys if key in known]
    pairs = [pair for pair in designations if "/" in pair and key in pair.split("/") and len(key) > 3]
    return pairs[:_MOST_SUGGESTED_PAIRS]


def _spelt_like(key: str, context: Context, tables: Tables) -> list[str]:
    """Return designations that are one slip away, and of the type that the words or else the first digits give."""
    catalogue, types = tables.derived(Catalogue), bearing_types(tables)
    *_, plainest = readings(key)
    key = our_name(plainest.key)
    series = re.match(rf"[A-Z]*\d{{0,{_SERIES_DIGITS}}}", key)
    beginning = series[0] if series else key
    comparable = [known for known in catalogue.keys if known.startswith(beginning) and abs(len(known) - len(key)) <= 1]
    comparable = [known for known in comparable if not context.contradiction(types[catalogue.row(known).type])]
    if not comparable:
        return []
    # 2205 and 22205 begin alike, but are of different types. A slip in a digit is likelier than one in their number.
    likeliest = max(comparable, key=lambda known: (len(known) == len(key), _shared_start(known, key)))
    same_type = [known for known in comparable if catalogue.row(known).type == catalogue.row(likeliest).type]
    near = get_close_matches(key_of(key), same_type, cutoff=_LEAST_LIKENESS)
    return [catalogue.row(known).designation for known in near]


def _shared_start(first: str, second: str) -> int:
    """Return how many characters are alike from the start."""
    return max(length for length in range(len(first) + 1) if second.startswith(first[:length]))
