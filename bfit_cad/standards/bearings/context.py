"""What a text says beside a bearing's number: its type, its maker, a standard, or that it is some other part."""

import re
from typing import Literal, NamedTuple

from bfit_cad.standards.bearings.bearing_types import TypeProperties
from bfit_cad.standards.bearings.designation import capitals, tidied
from bfit_cad.standards.bearings.vocabulary import Mention, Vocabulary, WordRow
from bfit_cad.standards.tables import Tables

NumberingSystem = Literal["iso", "gost"]

_MAY_HOLD_WORDS = re.compile(r"[A-Z]{3}|GB|KS|NO|NR|[^\x00-\x7f]")  # most designations have none, and need no table
_STANDARD = re.compile(
    r"(?<![A-ZА-Я])(?P<body>DIN(?: ISO)?|ISO|GB(?: ?[/_]? ?T)?|JIS(?: ?B)?|KS ?B|GOST|Г[ОO][СC][ТT](?: Р)?)"
    r"(?![A-ZА-Я])(?:[ _-]*(?P<number>\d{2,5})(?:\.\d)?(?!\d)"
    r"(?P<edition>(?:-\d| T(?:EIL )?\d)?(?: ?[-:] ?(?:19|20)?\d\d)?(?![\dA-ZА-Я]))?)?"
)
_BODIES = ("DIN", "ISO", "GB", "JIS", "KS")  # any other spelling is GOST's
_BEARING_NUMBER = re.compile(r"\d\d|R ?\d")
_COUNT = re.compile(  # 2 pcs, qty 2, 2x 6205, 6205 (2x), 6205 x2
    r"(?<![^\s(,;])(?:\d+ ?(?:PCS?|PIECES?|EA|OFF|STK|STCK|STUCK|ШТ|个|個|件|개)\b\.?|(?:QTY|POS|ITEM)[.: ]*\d+"
    r"|\d\d? ?[X×](?=\)|$| [A-Z]| \d{3,}(?![\d.,]| ?[X×]))|(?<![\d] )[X×] ?\d\d?(?=\)|$))"
)
_SET_OF_PARTS = re.compile(r"(?<![A-Z])SET(?![A-Z]|[ #-]*\d{1,3}(?![\d/]))")  # but SET 2 is a number
_PARTICLES = re.compile(
    r"[\s,]*(?:(?:AD?|D[AEIOU]|DE[LRS]|DELL[A']?|[DL]'|L[AE]|SUR|OF|СО?|З)\s*)+"
)  # roulement à billes
_CYRILLIC = re.compile("[А-Я]")
_BEARING_ROLES = ("bearing", "gost_bearing")


class TypeWord(NamedTuple):
    """A word or a standard, as written, that cannot be said of every type."""

    written: str
    row: WordRow


class Context(NamedTuple):
    """A text without its known words, and what those say."""

    code: str
    """The rest, in Latin capitals: a designation, and any words that are not known."""
    type_words: tuple[TypeWord, ...] = ()
    features: str = ""
    """Suffixes for what the words say, such as 2RS for 'sealed'."""
    system: NumberingSystem | None = None
    """The numbering system that it names."""
    cites_gost: bool = False
    """Whether it names one of the GOST standards, as a parts list does even beside an ISO number."""
    says_bearing: bool = False
    names_maker: bool = False
    gost_language: bool = False
    cyrillic_code: bool = False
    names_other_part: bool = False
    names_housing: bool = False

    @property
    def in_gost_terms(self) -> bool:
        """Whether it was written where GOST numbers are in use."""
        return self.system == "gost" or self.cites_gost or self.gost_language or self.cyrillic_code

    def contradiction(self, properties: TypeProperties) -> str | None:
        """Return the first word that cannot be said of that type, if there is one."""
        return next((word.written for word in self.type_words if not word.row.admits(properties)), None)


class _Standards(NamedTuple):
    rest: str
    bearing_standards: list[TypeWord]
    names_another: bool
    system: NumberingSystem | None
    cites_gost: bool


class _Subject(NamedTuple):
    """What a text is the name of."""

    says_bearing: bool
    is_other_part: bool
    is_housing: bool
    stays_in_code: list[Mention]
    """Where nothing says 'bearing', another part's name stays, so that 'shaft 6204' is no designation."""


def read_context(text: str, tables: Tables) -> Context:
    """Take the known words out of a text.

    >>> from bfit_cad.standards.tables import load_tables
    >>> context = read_context("Rillenkugellager DIN 625 - 6205-2RS", load_tables())
    >>> context.code, context.says_bearing
    ('6205-2RS', True)
    """
    text = capitals(text)
    if not _MAY_HOLD_WORDS.search(text):
        return Context(tidied(_COUNT.sub(" ", text)))
    vocabulary = tables.derived(Vocabulary)
    standards = _without_standards(text, vocabulary)
    text = _COUNT.sub(" ", standards.rest)
    mentions = vocabulary.mentions(text)

    subject = _subject_of(text, mentions, standards)
    before_purpose = _before(mentions, ("for",))  # 'Bearing 6205 for a conveyor roller' is no roller bearing
    type_words = [TypeWord(text[start:end], row) for start, end, row in before_purpose if row.narrows_type]
    rest = _without(text, [mention for mention in mentions if mention not in subject.stays_in_code])
    roles = {mention.row.role for mention in mentions}
    return Context(
        code=tidied(_SET_OF_PARTS.sub(" ", rest)),
        type_words=(*type_words, *standards.bearing_standards),
        features=" ".join(mention.row.suffix for mention in before_purpose if mention.row.suffix),
        system=standards.system,
        cites_gost=standards.cites_gost,
        says_bearing=subject.says_bearing,
        names_maker="maker" in roles,
        gost_language="gost_bearing" in roles,
        cyrillic_code=bool(_CYRILLIC.search(rest)),
        names_other_part=subject.is_other_part,
        names_housing=subject.is_housing,
    )


def _subject_of(text: str, mentions: list[Mention], standards: _Standards) -> _Subject:
    """Tell what the text names. Only the words before an aside count: a 'pulley with bearing 6205' is no bearing."""
    words = _before(mentions, ("for", "with"))
    bearing_words = [word for word in words if word.row.role in _BEARING_ROLES]
    says_bearing = bool(bearing_words or standards.bearing_standards)
    nouns = _other_parts(text, words, bearing_words, says_bearing)
    is_housing = any(noun.row.role == "housing" for noun in nouns)
    other_parts = [noun for noun in nouns if noun.row.role != "housing"]
    if says_bearing:
        return _Subject(says_bearing, bool(other_parts), is_housing, stays_in_code=[])

    number_only_in_aside = False  # as in 'spacer for 6205'
    if len(words) < len(mentions):
        aside_start = mentions[len(words)].start
        number_only_in_aside = not re.search(r"\d", text[:aside_start])
    is_other_part = bool(other_parts) or number_only_in_aside or standards.names_another
    return _Subject(says_bearing, is_other_part, is_housing, stays_in_code=other_parts)


def _without_standards(text: str, vocabulary: Vocabulary) -> _Standards:
    """Take out the names of standards. Behind GOST or ISO, a number may also be the bearing's own."""
    bearing_standards = []
    names_another = cites_gost = False
    systems: set[NumberingSystem] = set()
    for found in reversed(list(_STANDARD.finditer(text))):
        body = next((body for body in _BODIES if found["body"].startswith(body)), "GOST")
        name = f"{body} {found['number']}"
        row = vocabulary.standards.get(name)
        is_standard = _is_number_of_standard(found, body, text, vocabulary)
        end = found.end("body")
        if is_standard:
            end = found.end()
            if row:
                bearing_standards.append(TypeWord(name, row))
            else:
                names_another = True
        if body == "GOST" and is_standard:
            cites_gost = True
        elif body == "GOST":
            systems.add("gost")
        elif body != "GB":  # whose earlier editions have GOST's numbers
            systems.add("iso")
        text = f"{text[: found.start()]} {text[end:]}"
    system = systems.pop() if len(systems) == 1 else None
    return _Standards(text, bearing_standards, names_another, system, cites_gost)


def _is_number_of_standard(found: re.Match[str], body: str, text: str, vocabulary: Vocabulary) -> bool:
    """Whether the number behind DIN, GOST or the like is a standard's, as in DIN 625, and not the bearing's own."""
    if not found["number"]:
        return False
    if found["edition"]:
        return True
    is_known = f"{body} {found['number']}" in vocabulary.standards
    has_another_number = bool(_BEARING_NUMBER.search(f"{text[: found.start()]} {text[found.end() :]}"))
    if body in ("GOST", "ISO"):
        return is_known and has_another_number
    # 'Bearing GB 30206' gives the bearing's number.
    return is_known or has_another_number or not _has_bearing_word(text, vocabulary)


def _has_bearing_word(text: str, vocabulary: Vocabulary) -> bool:
    return any(mention.row.role in _BEARING_ROLES for mention in vocabulary.mentions(text))


def _before(mentions: list[Mention], roles: tuple[str, ...]) -> list[Mention]:
    """Return the mentions up to the first that has one of these roles."""
    for index, mention in enumerate(mentions):
        if mention.row.role in roles:
            return mentions[:index]
    return mentions


def _other_parts(text: str, subject: list[Mention], bearing_words: list[Mention], says_bearing: bool) -> list[Mention]:
    """Return the nouns that make the text name something other than a bearing."""
    nouns = [mention for mention in subject if mention.row.role in ("part", "housing", "host")]
    if not says_bearing:
        return nouns
    if not bearing_words:
        return [noun for noun in nouns if noun.row.role != "host"]
    bearing_word = bearing_words[0]
    if bearing_word.row.leads:  # 'Крышка подшипника' is a cover, and 'подшипник вала' a bearing
        return [noun for noun in nouns if noun.start < bearing_word.start]
    others = []
    for noun in nouns:
        between = text[bearing_word.end : noun.start]
        follows_directly = noun.start >= bearing_word.end and not between.strip(" _-")
        is_remark = bool(re.search(r"\d.*[,;(]", text[: noun.start])) and noun.start > bearing_word.start
        if follows_directly or (noun.row.role != "host" and not is_remark):
            others.append(noun)
    return others


def _without(text: str, mentions: list[Mention]) -> str:
    """Return the text with a space for each of these words, and for the particles that join two of them."""
    kept = []
    place = 0
    for start, end, _ in mentions:
        between = text[place:start]
        if place == 0 or not _PARTICLES.fullmatch(between):
            kept.append(between)
        place = max(place, end)
    return " ".join([*kept, text[place:]])
