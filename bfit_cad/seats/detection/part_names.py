"""What a part's name says that it is, in the languages in which CAD models are commonly shared."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Literal, NamedTuple

NameRole = Literal["bearing", "lookalike", "other"]
"""A `lookalike` has a bearing's shape, as a seal has. `other` names, as 'idler', may only say where a bearing goes."""

_MAX_NAME_LENGTH = 300  # characters. The rest is not read, so that no name can make the patterns slow
_FIRST_UNSPACED_LETTER = "\u1100"  # Korean, Chinese and Japanese start here; their words are not set off by spaces

# The vocabularies: regular expressions for whole words, in lower case. Accents are ignored.
# In these languages the head noun comes first: a "supporto cuscinetto" is a support.
_BEARING_HEAD_FIRST = r"roulements?|rodamientos?|rolamentos?|cuscinett[oi]|baleros?|rodaments?|rulment"
_BEARING = _BEARING_HEAD_FIRST + (
    r"|(ball|flanged?|mirror|thrust|roller|needle)?b(ea?|ae)rr?ings?|brgs?|\w*lagers?|rulemane?s?"
    r"|\w*laakeri|\w*leje|[lł]ozysk[oa]|lozisk[oa]|\w*csapagy|rulman|lezaj|podshipnik|ρουλεμαν"
    r"|nadelh[uü]e?lse|nadelb[uü]e?chse|(шарико|ролико)?п[оі]дшипники?|подш|лагер|轴承|軸承|軸受|ベアリング|베어링"
)
# Linear and plain bearings, which have the word "bearing" in their names and take none of our fits.
_SLIDING = (
    r"linear\w*|lineaire|lineal|lm[a-z]{0,2} (l?uu|w)|lmuw|bush(es|ings?)?|oilite|igus|iglid\w+"
    r"|(plain|sleeve|journal|slid(e|ing)|glide|bronze|brass|sintered) (flanged? |thrust )?bearings?"
    r"|oil.?(embedded|impregnated|less|free)|rod.?ends?|ball.?joints?|gelenk(lager|kopf)|sinterlager"
    r"|(?!nadel)\w*buchse|gleitlager|coussinet|casquillo|bujes?|buchas?|boccola|tulej\w+|втулк\w+|линеин\w+|скольжения"
    r"|直线|衬套|轴套|滑动轴承|关节轴承|ブッシュ"
)
# Plain rings: seals, spacers, washers.
_LOOKALIKE = (
    r"seals?|o.?ring|gaskets?|spa?ce?rs?|washers?|shims?|standoffs?|collars?|sleeves?|magnets?|tubes?|nuts?|circlips?"
    r"|\w*dicht(ring|ung)|simmerring|distanz\w*|abstand\w*|\w*scheibe|(?!nadel)\w*hulse|joint|entretoise|rondelle|reten"
    r"|arandela|separador|paraolio|distanziale|rondella|манжета|сальник|уплотнение|шайба|проставка|гайка"
    r"|lock(nut|washer)s?|(retaining|snap|distance|spacing) rings?|[sf]lingers?|\w*mutter|\w*sicherungsring|прокладка"
    r"|v.?rings?|(locating|fixing|stabili[sz]ing) rings?|festring|stutzring"
    r"|isolators?|labyrinths?|spannsatz|locking (assembly|device|element)s?"
    r"|\w*distanzring|\w*zwischenring|r?wdr|retentor|espacador|distanciador|espaciador|arruela|podkladka|keepers?"
    r"|(распорн|дистанцион|стопорн|маз[ео]удерж|маслоудерж|маслоотра)\w+"
    r"|垫圈|垫片|油封|隔套|套筒|挡圈|挡油|密封圈|毡圈|螺母|スペーサ"
)
# What holds a bearing or turns on one. A 'hex shaft' or a '5 mm shaft' only describes a bearing's bore.
_OTHER = (
    r"idlers?|rollers?|pulleys?|wheels?|housings?|holders?|blocks?|mounts?|brackets?|caps?|covers?|retainers?"
    r"|hats?|plugs?|boss|pockets?|pads?|t[iy]res?|guides?|cases?|tools?|locks?|(?<!hex )(?<!in )(?<!mm )shafts?"
    r"|carriers?|supports?|plates?|clamps?|hubs?|adapt[eo]rs?|seats?|pins?|axles?|gears?|couplings?|rotor"
    r"|stator|inserts?|stops?|\w*rolle|\w*rad|\w*gehause|\w*deckel|\w*halter|\w*bock|poulie|roue|galet|palier"
    r"|polea|rueda|soporte|puleggia|ruota|supporto|ролик|шкив|колесо|корпус|крышка|держатель|стакан|座|盖|套杯|轮"
    r"|cartridges?|flanges?|фланец|liners?|lids?|\w*schild|\w*flansch|couvercle|tapa|coperchio"
    r"|suporte|tampa|polia|alojamiento|carcasa|boitier|bride|brida|flangia|eje|eixo|arbre|albero"
)
# Needle and thrust bearings.
_SLENDER = r"needles?|nadel\w*|aiguilles?|agujas?|rullini|игольчат\w+|滚针|thrust|axial\w*|butee|упорн\w+|推力"
_MOUNTED_UNIT = (
    r"pillows?|pillowblocks?|plummer ?blocks?|(flanged?|bearing|housed|take.?up) units?"
    r"|mounted( \S+){0,5} (bearing|unit)s?"
    r"|flanged?( ball)? bearings?|stehlager|flanschlager|\w*lagereinheit"
    r"|paliers?|chumaceras?|mancal|корпусно\w+|带座|ピロー"
)
_FASTENER = r"screws?|bolts?|nuts?|washers?|rivets?|shcs|bhcs|\w*schraube|vis|tornillo|vite|винт|болт|螺"
_VOCABULARIES: dict[NameRole, str] = {"bearing": _BEARING, "lookalike": _LOOKALIKE, "other": _OTHER}

# What follows a bracket, a comma, "for" or "with" describes the part and does not name it.
_COMPLEMENT = re.compile(r"[(\[,]|\b(?:for|with|w|fur|mit|de|du|pour|avec|para|con|per|для|под|с)\b")
# The suffix for shields or seals after a number: 608ZZ, 6205-2RS.
_SHIELD_CODE = re.compile(r"(?<=\d\d)[-_ ]?(?:zz|2z|2rs[hl1]?)(?![a-z\d])", re.IGNORECASE)
# The libraries of CAD systems name a bearing by its standard.
_BEARING_STANDARD = re.compile(
    r"(?<![a-z])(?:din[ _-]*(?:61[78]|62[58]|63[05]|711|720|5412)|iso[ _-]*(?:15|104|355)|af?bma"
    r"|gb.?t?[ _-]*(?:276|28[138]|29[27]|301)|jis[ _-]*b[ _-]*15[23]\d)(?!\d)",
    re.IGNORECASE,
)
# Three numbers with a times sign between them, which may be the Cyrillic letter.
_SIZES = re.compile(r"(\d+(?:[.,]\d+)?)\s*(?:mm)?\s*[x×х*_]\s*" * 2 + r"(\d+(?:[.,]\d+)?)", re.IGNORECASE)
# Shaft seals are named by their standard or their lip form, and come in the sizes of thin bearings.
_SEAL_CODE = re.compile(
    r"(?:din|iso|gb.?t?|гост)[ _-]*(?:3760|6194|13871|8752)(?!\d)|(?<![a-z])(?:tc|hmsa?\d+)[ _-]*\d+[x×*]",
    re.IGNORECASE,
)
# A solid is often named for the last step that shaped it, which says nothing of what it is.
_MODELLING_STEP = re.compile(r"(?:boss-extrude|pad|pocket|shaft\.)\d*(?:\[\d+\])?")
# Series of mounted units that the catalogue lacks. The first have a diameter series and a bore code, as 6205 has, and
# the others their bore.
_UNIT_WITH_BORE_CODE = re.compile(
    r"(?<![a-z])(?:(?:kp|kfl|up|ufl)[ _-]?(?=0)|uc[a-z]{0,3}[ _-]?(?=[23x])|(?:uel|sb|sa)(?:p|f|fl)[ _-]?(?=2))"
    r"([023x])(\d\d|8)(?!\d)",
    re.IGNORECASE,
)
_UNIT_WITH_BORE = re.compile(r"(?<![a-z])(?:syj?|fyj?|fytb|fyc|[pr]ase|pcjt?)[ _-]?(\d\d)(?!\d)", re.IGNORECASE)
_SMALL_BORE_CODES_MM = {"8": 8, "00": 10, "01": 12, "02": 15, "03": 17}
_MM_PER_BORE_CODE = 5
# What CAD systems append to a name: " v12", ":3" and "<3>".
_VERSION_OR_INSTANCE = re.compile(r"\s+v\d+\b|:\d+$|<\d+>$")
# Where a capital starts a word: idlerBearing, SKFBearing.
_CAMEL_CASE_JOINT = re.compile(r"(?<=[a-zа-я])(?=[A-ZА-Я])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


class UnitSeries(NamedTuple):
    """What the name of a mounted unit tells of its insert."""

    bore_mm: float
    diameter_series: int | None
    """As the 2 of 6205. None for the X series, which has no such twin."""

    @property
    def ball_bearing(self) -> str | None:
        """The designation of the deep groove ball bearing of this series and bore, if the bore has a code.

        >>> UnitSeries(8, 0).ball_bearing, UnitSeries(12, 0).ball_bearing, UnitSeries(40, 3).ball_bearing
        ('608', '6001', '6308')
        """
        if self.diameter_series is None:
            return None
        for code, coded_mm in _SMALL_BORE_CODES_MM.items():
            if self.bore_mm == coded_mm:
                return f"6{self.diameter_series}{code}"
        code_number, rest_mm = divmod(self.bore_mm, _MM_PER_BORE_CODE)
        if rest_mm or self.bore_mm < max(_SMALL_BORE_CODES_MM.values()):
            return None
        return f"6{self.diameter_series}{int(code_number):02d}"


@lru_cache(maxsize=4096)
def role(name: str) -> NameRole | None:
    """Read a name by its head noun: an 'idler bearing' is a bearing, a 'bearing spacer' or 'cap for bearing' is not.

    A number with a suffix for shields or seals, as '1623-2RS', stands for the word, and so does 'DIN 625'.
    """
    name = name[:_MAX_NAME_LENGTH]
    if _MODELLING_STEP.fullmatch(name.casefold()):
        return None
    words = _as_words(_BEARING_STANDARD.sub(" bearing ", _SHIELD_CODE.sub(" bearing ", name)))
    if _pattern(_SLIDING).search(words) or _SEAL_CODE.search(name):
        return "lookalike"
    for phrase in _COMPLEMENT.split(words):
        roles = _roles_of_words(phrase)
        if not roles:
            continue
        head_noun = roles[0] if _pattern(_BEARING_HEAD_FIRST).search(phrase) else roles[-1]
        if head_noun == "other" and "lookalike" in roles:
            return "lookalike"  # a 'seal cover' is even less a bearing than a 'cover'
        return head_noun
    return None


def says_slender(name: str) -> bool:
    """Whether the name is that of a needle or thrust bearing, whose section is not near square."""
    return bool(_pattern(_SLENDER).search(_as_words(name)))


@lru_cache(maxsize=4096)
def says_mounted_unit(name: str) -> bool:
    """Whether the name is that of a pillow block or a flange unit. An empty housing may be called so too."""
    return bool(name and _pattern(_MOUNTED_UNIT).search(_as_words(name)))


def unit_series(name: str) -> UnitSeries | None:
    """Return the bore and the diameter series of a mounted unit, if the name gives them.

    >>> [tuple(unit_series(name)) for name in ("KP08", "KFL001 v2", "UCP308", "SY 25 TF")]
    [(8, 0), (12, 0), (40, 3), (25, 2)]
    """
    coded = _UNIT_WITH_BORE_CODE.search(name[:_MAX_NAME_LENGTH])
    if coded:
        series, code = coded.groups()
        bore_mm = _SMALL_BORE_CODES_MM.get(code, _MM_PER_BORE_CODE * int(code))
        return UnitSeries(bore_mm, int(series) if series.isdigit() else None)
    stated = _UNIT_WITH_BORE.search(name[:_MAX_NAME_LENGTH])
    return UnitSeries(int(stated[1]), 2) if stated else None


def is_fastener(name: str) -> bool:
    """Whether the name is that of a screw, a nut or the like, whose diameters are no seats."""
    return bool(_pattern(_FASTENER).search(_as_words(name)))


def sizes_in(name: str) -> list[float]:
    """Return the three sizes in a name such as '10x6x2.5', smallest first, or none."""
    match = _SIZES.search(name[:_MAX_NAME_LENGTH])
    if match is None:
        return []
    return sorted(float(size.replace(",", ".")) for size in match.groups())


def same_part(wanted: str, name: str) -> bool:
    """Compare names but for letter case and the version or instance numbers that change from export to export."""
    return _stem(wanted) == _stem(name)


def _stem(name: str) -> str:
    return _VERSION_OR_INSTANCE.sub("", unicodedata.normalize("NFC", name).casefold().strip())


def _roles_of_words(phrase: str) -> list[NameRole]:
    """Return the role of each word that is in a vocabulary, in the order in which they end."""
    found = []
    for word_role, vocabulary in _VOCABULARIES.items():
        found += [(match.end(), word_role) for match in _pattern(vocabulary).finditer(phrase)]
    return [word_role for _, word_role in sorted(found)]


@cache
def _pattern(vocabulary: str) -> re.Pattern[str]:
    """Compile a vocabulary on first use. It matches whole words, except in scripts that leave no spaces."""
    plain = _without_accents(vocabulary)
    unspaced = [word for word in plain.split("|") if word[0] >= _FIRST_UNSPACED_LETTER]
    return re.compile("|".join([rf"\b(?:{plain})\b", *unspaced]))


def _as_words(name: str) -> str:
    """Return the name in lower case, parted into words at capitals, digits and underscores."""
    text = _CAMEL_CASE_JOINT.sub(" ", _without_accents(name[:_MAX_NAME_LENGTH]))
    return re.sub(r"[\d_\s]+", " ", text).casefold()


def _without_accents(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
