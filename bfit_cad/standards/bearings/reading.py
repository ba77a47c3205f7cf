"""Reading a designation whole: which numbering system it is in, and whether all that stands around it agrees."""

import re

from bfit_cad.errors import InputError
from bfit_cad.standards.bearings.bearing import Bearing, size_name
from bfit_cad.standards.bearings.bearing_types import bearing_types
from bfit_cad.standards.bearings.catalogue_row import Dimensions
from bfit_cad.standards.bearings.context import Context
from bfit_cad.standards.bearings.from_row import bearing_of_row
from bfit_cad.standards.bearings.gost import gost_split, has_only_gost_marks, is_written_as_gost
from bfit_cad.standards.bearings.special_bores import BY_DIMENSIONS, bore_refusal, with_stated_size
from bfit_cad.standards.bearings.splits import TWO_SEALS, Split, splits_of
from bfit_cad.standards.bearings.suffixes import Suffixes, read_suffixes
from bfit_cad.standards.tables import Tables

# Our own figures.
_ROUNDED_SIZE_MM = 0.05  # how far typed dimensions may be from the catalogue's, as when inch sizes are rounded
_ROUNDED_INSERT_WIDTH_MM = 0.5  # shops give an insert bearing's 34.1 mm as 34
_SHORTEST_BARE_GOST_NUMBER = 3  # digits; 25 is a bearing only where the text is in GOST's terms
_SHORTEST_DISTINCT_GOST_NUMBER = 4  # digits; with three, 205K2 may as well be a special of Fafnir's

_WORD_START = re.compile(r"(?<![^\s(,;:#=])[A-Z\d]")
_MAY_BE_PREFIX = re.compile(r"(?<![^\W\d])[A-Z]{1,4}[ -]*$")  # the UK of UK 205
_PROSE = re.compile(r"(?<![^\s(,;:])(?:[^\W\d_]{5,}|[^\W\dA-Z_]{2,}|\d{6,})(?![^\s),;:.])")
_SECOND_NUMBER = re.compile(r"(?<=\()\s*(?=[A-Z ]*\d\d)|(?<=[\s=])(?=[A-Z]{2,4} ?\d{3}|[A-Z]?\d{4}|SET ?\d)")
_SIZE_GOES_ON = re.compile(r" ?(?:MM|IN|\")|[.,/]\d+(?![\dA-Z])")
_CHANGES_THE_BORE = re.compile(r"\d{1,5}|\d{2,5}[A-Z]\w*|K|K30|INCH|ZOLL")


def from_its_number(context: Context, tables: Tables) -> Context | None:
    """Return the context with a code that begins with a bearing's number, or None if it holds none.

    Where the text says that it is a bearing, unknown words may come first, but none that could be a prefix.
    """
    code = context.code
    if _names_a_row(context, tables):
        return context
    if not context.says_bearing:
        return None
    for word in _WORD_START.finditer(code, 1):
        before = code[: word.start()]
        if _MAY_BE_PREFIX.search(before):
            continue
        shortened = context._replace(code=code[word.start() :])
        if any(splits_of(shortened.code, tables)):
            return shortened
        # So many short numbers have a GOST reading that only words may stand before one.
        if context.in_gost_terms and not re.search(r"\d", before) and _names_a_row(shortened, tables):
            return shortened
    return None


def read_designation(typed: str, context: Context, dimensions_mm: Dimensions | None, tables: Tables) -> Bearing:
    """Return the bearing whose number begins the context's code. `dimensions_mm` are any that stood beside it."""
    context, second_code = _without_second_number(context, tables)
    splits = _admitted(typed, _readings(typed, context, tables), context, tables)
    if second_code:
        splits = _agreeing(typed, splits, context._replace(code=second_code, system=None), tables)
    bearings = [_bearing_of(typed, split, context, tables) for split in splits[:1]]
    others = splits[1:]
    if dimensions_mm:
        bearings += [_bearing_of(typed, split, context, tables) for split in others]
        return _of_size(typed, bearings, dimensions_mm)
    if not others or _is_settled(context) or others[0].row.dimensions_mm == splits[0].row.dimensions_mm:
        return bearings[0]
    other = others[0]
    other_reading = f"GOST {other.gost_number}" if other.gost_number else f"ISO {other.head}"
    return bearings[0].model_copy(update={"other_reading": other_reading})


def suffixes_of(typed: str, rest: str, bearing_type: str, bore_mm: float, tables: Tables) -> Suffixes:
    """Read the suffixes of a designation, which an error quotes."""
    try:
        return read_suffixes(rest, bearing_type, bore_mm, tables)
    except InputError as error:
        raise InputError(f"Bearing '{typed}': {error}.") from None


def without_prose(rest: str, bearing_type: str, context: Context, tables: Tables) -> str:
    """Return what follows a number without the long words and article numbers that a description has there."""
    if not context.says_bearing:
        return rest

    def kept(word: re.Match[str]) -> str:
        is_suffix = not suffixes_of(word[0], word[0], bearing_type, float("inf"), tables).unknown
        return word[0] if is_suffix else " "

    return _PROSE.sub(kept, rest)


def _names_a_row(context: Context, tables: Tables) -> bool:
    return any(splits_of(context.code, tables)) or _gost_reading(context, tables) is not None


def _gost_reading(context: Context, tables: Tables) -> Split | None:
    """Return the GOST reading, unless the text rules it out. Where nothing speaks for it, it must explain all."""
    if context.system == "iso":
        return None
    split = gost_split(context.code, tables, cyrillic=context.cyrillic_code)
    if split is None or context.in_gost_terms:
        return split
    digits = len(split.gost_number or "")
    behind_number = context.code[len(split.head) :]
    if digits < _SHORTEST_BARE_GOST_NUMBER:
        return None
    has_marks = not split.rest.startswith(behind_number)
    if digits < _SHORTEST_DISTINCT_GOST_NUMBER and (context.names_maker or has_marks):
        return None
    rest = without_prose(split.rest.partition("(")[0], split.row.type, context, tables)
    unknown = suffixes_of(context.code, rest, split.row.type, split.row.bore_mm, tables).unknown
    return None if unknown else split


def _readings(typed: str, context: Context, tables: Tables) -> list[Split]:
    """Return the ISO and the GOST reading, where they exist and differ, the likelier first."""
    iso = _iso_reading(typed, context.code, tables)
    if iso and not _may_also_be_gost(context) and not context.contradiction(bearing_types(tables)[iso.row.type]):
        return [iso]
    gost = _gost_reading(context, tables)
    if iso is None or gost is None or iso.row == gost.row:
        only_one = (gost or iso) if context.in_gost_terms else (iso or gost)
        return [only_one] if only_one else []
    return [gost, iso] if _gost_is_likelier(iso, gost, context) else [iso, gost]


def _gost_is_likelier(iso: Split, gost: Split, context: Context) -> bool:
    """Whether the text says GOST, or comes from where the GOST bearing of this number is the usual one."""
    if context.system == "gost" or context.cites_gost or is_written_as_gost(context.code):
        return True
    if context.names_maker or not context.in_gost_terms:
        return False
    other_is_fafnir = iso.name is not None
    return other_is_fafnir or (gost.name is not None and gost.name.usual)


def _may_also_be_gost(context: Context) -> bool:
    """Whether an ISO designation may be a GOST one as well. A suffix such as BEP or 2RS says that it is not."""
    return context.system == "gost" or has_only_gost_marks(context.code) or is_written_as_gost(context.code)


def _is_settled(context: Context) -> bool:
    """Whether the text says which numbering system it is in."""
    return context.system is not None or context.cites_gost or context.names_maker or is_written_as_gost(context.code)


def _iso_reading(typed: str, code: str, tables: Tables) -> Split | None:
    """Return the split that leaves least unexplained: 'R4 ABEC3' is not an R4A. Of equals, take the longest head."""
    splits = list(splits_of(code, tables))
    if len(splits) > 1 and _SIZE_GOES_ON.match(splits[0].rest):  # a UC204-12MM is no UC204-12
        del splits[0]
    if len(splits) < 2:
        return splits[0] if splits else None
    longer, shorter = splits[:2]
    if longer.head == shorter.head + "2" and TWO_SEALS.match(shorter.rest):
        raise InputError(
            f"'{typed}' can mean {shorter.head}-{shorter.rest} or {longer.head}-{longer.rest}. Write one of them."
        )
    unexplained = [
        suffixes_of(typed, split.rest, split.row.type, split.row.bore_mm, tables).unknown for split in splits
    ]
    fewest = min(map(len, unexplained))
    best = [split for split, unknown in zip(splits, unexplained, strict=True) if len(unknown) == fewest]
    # A company's row may have suffixes in its designation, and they keep their meaning.
    longest, shortest = best[0], best[-1]
    in_designation = longest.head[len(shortest.head) :]
    is_only_suffixes = not suffixes_of(typed, in_designation, longest.row.type, longest.row.bore_mm, tables).unknown
    return longest._replace(rest=shortest.rest) if is_only_suffixes and longest.name is None else longest


def _admitted(typed: str, splits: list[Split], context: Context, tables: Tables) -> list[Split]:
    """Return the readings that are of the type which the words give. There must be one."""
    types = bearing_types(tables)
    admitted = [split for split in splits if not context.contradiction(types[split.row.type])]
    if admitted:
        return admitted
    split = splits[0]
    properties = types[split.row.type]
    raise InputError(
        f"'{typed}': {split.head} is the number of a bearing of another type ({properties.label}) than "
        f"'{context.contradiction(properties)}' says. Correct the words or the number, or {BY_DIMENSIONS}."
    )


def _without_second_number(context: Context, tables: Tables) -> tuple[Context, str]:
    """Cut off a second designation, such as the twin in '180205 (6205-2RS)'. It is empty if there is none."""
    code = context.code
    first = next(splits_of(code, tables), None)
    for start in _SECOND_NUMBER.finditer(code, len(first.head) if first else 1):
        before = context._replace(code=code[: start.start()].rstrip(" (=/,-"))
        second = context._replace(code=code[start.end() :].replace(")", " ").strip(), system=None)
        if _names_a_row(second, tables) and _names_a_row(before, tables):
            return before, second.code
    return context, ""


def _agreeing(typed: str, splits: list[Split], second: Context, tables: Tables) -> list[Split]:
    """Return the reading that a second designation confirms, with the suffixes of both."""
    twins = [with_stated_size(twin, typed, tables) for twin in _readings(typed, second, tables)]
    for split in splits:
        sized = with_stated_size(split, typed, tables)
        for twin in twins:
            if twin.row == sized.row:
                return [sized._replace(rest=f"{sized.rest} {twin.rest} {twin.implied_suffixes}")]
    raise InputError(f"'{typed}' names two bearings, {splits[0].head} and {twins[0].head}. Give one at a time.")


def _bearing_of(typed: str, split: Split, context: Context, tables: Tables) -> Bearing:
    """Return the bearing of one reading. A suffix that is not understood and could change the bore is refused."""
    split = split._replace(rest=without_prose(split.rest, split.row.type, context, tables))
    split = with_stated_size(split, typed, tables)
    row = split.row
    suffix_text = f"{split.rest} {split.implied_suffixes} {context.features}"
    suffixes = suffixes_of(typed, suffix_text, row.type, row.bore_mm, tables)
    # Fafnir's 203KRR2 is no 203K with a suffix, but has another bore.
    is_makers_name = split.name is not None and split.gost_number is None
    properties = bearing_types(tables)[row.type]
    often_tapered = properties.takes_sleeve and properties.element_rows > 1
    for suffix in suffixes.unknown:
        may_hide_taper = often_tapered and "K" in suffix and "bore" not in suffixes.means
        if is_makers_name or may_hide_taper or _CHANGES_THE_BORE.fullmatch(suffix):
            raise bore_refusal(typed, suffix, row)
    suffixes = suffixes._replace(unknown=split.unknown + suffixes.unknown)
    bearing = bearing_of_row(typed, row, split.number, suffixes, tables)
    return bearing.model_copy(update={"gost_number": split.gost_number}) if split.gost_number else bearing


def _of_size(typed: str, bearings: list[Bearing], dimensions_mm: Dimensions) -> Bearing:
    """Return the first reading that has the dimensions which stand beside the designation."""
    d_mm, D_mm, B_mm = dimensions_mm
    for bearing in bearings:
        same_diameters = max(abs(bearing.d_mm - d_mm), abs(bearing.D_mm - D_mm)) <= _ROUNDED_SIZE_MM
        reach_mm = _ROUNDED_INSERT_WIDTH_MM if bearing.locking else _ROUNDED_SIZE_MM
        widths_mm = (bearing.B_mm, bearing.set_width_mm, bearing.outer_width_mm or bearing.B_mm)
        if same_diameters and any(abs(width_mm - B_mm) <= reach_mm for width_mm in widths_mm):
            return bearing
    bearing = bearings[0]
    raise InputError(
        f"'{typed}': a {bearing.catalogue_key} is {size_name(bearing.d_mm, bearing.D_mm, bearing.B_mm)}. "
        "Give either the designation or the dimensions."
    )
