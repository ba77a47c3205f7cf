"""Which column of a bearing list holds what. Every key of `Duty` is a header, and so are its everyday names."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from bfit_cad.adapters.lists.parts.headers import role_of
from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.text.cells import name_key, plain
from bfit_cad.text.measures import is_unit, own_unit

_SYNONYMS = {  # the clearest first
    "designation": "designation, bearing designation, bearing number, bearing no, bearing code, bearing model, "
    "Kurzzeichen, Lagerbezeichnung, désignation, обозначение, 型号, 型番, bearing, Lager, roulement, подшипник, "
    "cuscinetto, rodamiento, rolamento, łożysko, ložisko, "
    "轴承型号, 轴承, 軸承, 軸受, 呼び番号, ベアリング, 베어링, "
    "manufacturer part number, mfr part number, mpn, model, Bezeichnung, part number, part no, description",
    "name": "name, bearing name, location, tag, Einbauort, Einbaustelle, Lagerstelle, nom, название, "
    "位置, 使用箇所, 위치, label, id, "
    "pos, item, item no, no",
    "bore_mm": "bore diameter, bearing bore, inner diameter, inside diameter",
    "outside_mm": "outside diameter, outer diameter, od",
    "width_mm": "b, bearing width",
    "bearing_type": "type",
    "precision": "precision class, tolerance class",
    "clearance": "clearance group, clearance class, internal clearance, radial clearance, Lagerluft",
    "dynamic_rating_n": "c, cr, dynamic load rating, basic dynamic load rating",
    "static_rating_n": "c0, c0r, static load rating, basic static load rating",
    "radial_load_n": "fr, radial, radial force, radial load fr, load radial, load, Radiallast, Radialkraft, "
    "charge radiale, радиальная нагрузка, carico radiale, carga radial, 径向载荷, ラジアル荷重, 반경방향 하중",
    "axial_load_n": "fa, axial, axial force, axial load fa, load axial, thrust, thrust load, Axiallast, Axialkraft, "
    "charge axiale, осевая нагрузка, carico assiale, carga axial, 轴向载荷, アキシアル荷重, 축방향 하중",
    "rotating_load": "rotating load on, Umfangslast",
    "turning_ring": "rotating ring",
    "shock": "shock load, impact",
    "speed_rpm": "n, rpm, rotational speed, shaft speed, Drehzahl, vitesse, частота вращения, "
    "velocità, velocidad, 转速, 回転数, 回転速度, 회전수",
    "temperature_min_c": "min temperature, minimum temperature, min temp, temp min, t min",
    "temperature_max_c": "max temperature, maximum temperature, max temp, temp max, t max, temperature, temp, "
    "operating temperature",
    "housing_outside_mm": "housing od, housing outside diameter, housing outer diameter",
    "shaft_material": "Wellenwerkstoff",
    "housing_material": "Gehäusewerkstoff",
    "rules": "rule set",
    "shaft_class": "shaft fit, shaft tolerance, shaft tol, shaft tolerance class, shaft seat, shaft, Wellenpassung, "
    "Wellentoleranz, Passung Welle, Toleranz Welle",
    "housing_class": "housing fit, housing tolerance, housing tol, housing tolerance class, housing seat, housing, "
    "Gehäusepassung, Gehäusetoleranz, Passung Gehäuse, Toleranz Gehäuse",
}
_BY_CASE = {"d": "bore_mm", "D": "outside_mm"}
_NAME_AND_BRACKETED_UNIT = re.compile(r"(.+?) ?[(\[](?:in )?([^()\[\]]*)[)\]]")  # Load (kN), Load [in kN]
_TRAILING_IN = re.compile(r"[ _]in[ _]*$")  # Load in kN
_KEYS_THAT_NAME_A_BEARING = {"designation", "bore_mm", "bearing_type"}
_ROLES_THAT_NAME_A_PART = {"number", "description"}
_LIKE_OURS_BY_CHANCE = ("revision", "decision")  # common in parts lists, and no slip for precision
_FORCE_UNITS = ("n", "kn", "lbf")

# Our own figures.
LONGEST_HEADER = 80  # characters; a longer cell is a title or a note
_MOST_COLUMNS = 500  # of a row that is tried as the header
_SHORT_NAME = 4  # letters. So short a name turns up by chance: 'Bin' is not B in inches
_DISTINCTIVE_NAME = 8  # letters. A longer name is recognised even inside another header
_LEAST_LIKENESS = 0.82  # of difflib, from 0 to 1: about one wrong letter in six


class ListColumn(NamedTuple):
    """A recognised header. `key` is 'designation', 'name' or a key of `Duty`; `unit` is as written, or empty.

    Where two columns give one key, that with the lower `rank` has the clearer header.
    """

    header: str
    key: str
    unit: str = ""
    rank: int = 0


class _KnownHeader(NamedTuple):
    key: str
    rank: int
    spelling: str


@lru_cache(maxsize=4096)
def recognise(header: str) -> ListColumn | None:
    """Return what a header such as 'Radial load (kN)', 'Fr/kN' or 'radial_load_n' names."""
    if len(header) > LONGEST_HEADER:
        return None
    text = plain(header).strip(" *:")
    bracketed = _NAME_AND_BRACKETED_UNIT.fullmatch(text)
    if bracketed:
        column = _column_named(header, bracketed[1], bracketed[2])
        if column:
            return column
    return _column_named(header, text, "") or _with_trailing_unit(header, text)


def header_score(cells: Sequence[str]) -> int:
    """Count the different things that a row names, if it can name a bearing or a part."""
    cells = cells[:_MOST_COLUMNS]
    keys = {column.key for column in map(recognise, cells) if column}
    roles = set(filter(None, map(role_of, cells)))
    names_a_part = len(roles) > 1 and not roles.isdisjoint(_ROLES_THAT_NAME_A_PART)
    if keys.isdisjoint(_KEYS_THAT_NAME_A_BEARING) and not names_a_part:
        return 0
    return len({cell for cell in cells if recognise(cell) or role_of(cell)})


def near_miss(header: str) -> str | None:
    """Return the key that an unknown header may have been meant as."""
    text = plain(header[:LONGEST_HEADER])
    bracketed = _NAME_AND_BRACKETED_UNIT.fullmatch(text)
    if bracketed:
        text = bracketed[1]
    typed = name_key(text)
    if typed in _LIKE_OURS_BY_CHANCE:
        return None
    keys = _keys_by_telling_name()
    similar = get_close_matches(typed, keys, n=1, cutoff=_LEAST_LIKENESS)
    if similar:
        return keys[similar[0]]
    for name, key in keys.items():
        if len(name) > _DISTINCTIVE_NAME and name in typed:
            return key
    return None


def keys_of_a_force(header: str) -> tuple[str, ...]:
    """Return the keys that an unknown header may stand for if its unit is that of a force, the likelier first."""
    bracketed = _NAME_AND_BRACKETED_UNIT.fullmatch(plain(header[:LONGEST_HEADER]))
    if bracketed and name_key(bracketed[2]) in _FORCE_UNITS:
        return "radial_load_n", "axial_load_n"
    return ()


def _with_trailing_unit(header: str, text: str) -> ListColumn | None:
    """Read a header as a name and a unit with no brackets, trying the shortest unit first."""
    for cut in range(len(text) - 1, 0, -1):
        name = _TRAILING_IN.sub("", text[:cut])
        unit = text[cut:].strip(" _,/")
        inside_a_word = text[cut - 1].isalnum() and text[cut].isalnum()
        if inside_a_word and len(name) <= _SHORT_NAME:
            continue
        column = _column_named(header, name, unit)
        if column and is_unit(column.key, unit):
            return column
    return None


def _column_named(header: str, name: str, unit: str) -> ListColumn | None:
    """Return the column, if `name` is a known header."""
    symbol = name.strip(" _,/Ø")
    if symbol in _BY_CASE:
        return ListColumn(header, _BY_CASE[symbol], unit)
    known = _known_headers().get(name_key(name))
    if known is None:
        return None
    if known.spelling == "rpm":
        unit = "rpm"  # the header is its own unit
    elif not own_unit(known.key):
        unit = ""  # the brackets hold a remark, as in 'Shock (yes/no)'
    return ListColumn(header, known.key, unit, known.rank)


@cache
def _known_headers() -> dict[str, _KnownHeader]:
    """Return every header that we know, by its `name_key`. A duty key counts without the unit at its end."""
    spellings: dict[str, list[str]] = {}
    for key in Duty.model_fields:
        without_unit = key.rpartition("_")[0] if own_unit(key) else key
        spellings[key] = [without_unit]
    for key, synonyms in _SYNONYMS.items():
        spellings.setdefault(key, []).extend(synonyms.split(", "))
    known = {}
    for key, names in spellings.items():
        for rank, name in enumerate(names):
            known[name_key(name)] = _KnownHeader(key, rank, name)
    return known


@cache
def _keys_by_telling_name() -> dict[str, str]:
    """Return the key of each header that is worth suggesting: not a short one, nor that of a mere name column."""
    keys = {}
    for name, known in _known_headers().items():
        if len(name) > _SHORT_NAME and known.key != "name":
            keys[name] = known.key
    return keys | {name_key(key): key for key in Duty.model_fields}
