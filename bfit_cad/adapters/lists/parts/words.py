"""What kind of part a description names, in the languages of parts lists. The words and rules are our own.

"Input shaft bearing" is a bearing, and "bearing housing" is not: which noun leads depends on the language.
In the word lists, * stands for any further letters. Chinese, Japanese and Korean words count wherever they stand.
"""

import re
from functools import lru_cache
from typing import Literal

from bfit_cad.text.cells import plain

PartKind = Literal["bearing", "other", "unsaid"]

# In these languages the last noun names the thing: "shaft bearing", "Wellenlager", 轴承座.
_BEARING_LAST = (
    "bearing, bearings, brg, brgs, *bearing, pillow block, *lager, *lagereinheit, *kugell, *rollenl, *kugellag, "
    "*lagre, *lagers, *laakeri, *csapágy, rulman*, nadelhülse, nadelbüchse, "
    "轴承, 軸承, 軸受け, 軸受, ベアリング, ピローブロック, 베어링"
)
# In these the first does: "roulement d'arbre", "крышка подшипника".
_BEARING_FIRST = (
    "roulement, roulements, rlt, roult, butée à *, cuscinett*, rodamiento*, rodam, cojinete*, balero*, rolamento*, "
    "rol, łożysk*, lozysk*, ložisk*, lozisk*, rulment*, ležaj*, *подшипник*, подш, підшипник*, лагер"
)
# Parts that are named after their bearing. These win wherever they stand: "spacer bearing 6205".
_ACCESSORIES = (
    "spacer*, cover, covers, cap, caps, endcap, shim, shims, washer*, nut, nuts, locknut, circlip*, retainer, holder, "
    "seat, puller, tool, lid, screw*, bolt, bolts, gasket*, bush, bushing*, inner ring, outer ring, inner race, "
    "outer race, plain, linear, rod end, sleeve bearing, bronze bearing, "
    "*deckel, *scheibe, *mutter, *schraube, distanz*, abstand*, *buchse, gleit*, gelenk*, linear*, innenring, "
    "außenring, aussenring, *deksel, afstand*, distans*, kapağ*, "
    "entretoise*, couvercle*, chapeau, rondelle*, écrou*, ecrou*, vis, distanzial*, coperchi*, rondella, ghiera, "
    "separador*, espaciador*, tapa, tampa, arandela*, tuerca*, pokryw*, podkładk*, víko, "
    "крышк*, шайб*, гайк*, болт*, винт, прокладк*, съемник*, скольжения, "
    "端盖, 透盖, 闷盖, 压盖, 承盖, 承蓋, 隔套, 隔圈, 垫, 墊, 螺, 挡圈, 滑动, 直线, 关节, "
    "スペーサ, カラー, カバー, ナット, ボルト, ワッシャ, 座金, 間座, 押え, 押さえ, すべり, リニア, "
    "스페이서, 커버, 너트, 볼트, 와셔, 부시"
)
# Parts that may also say where a bearing sits, or what it is like: "shaft bearing", "flange bearing".
_OTHER_PARTS = (
    "*shaft, shafts, axle, spindle, housing*, casing, case, block, bracket*, plate*, support, carrier, mount, flange, "
    "sleeve*, ring, rings, collar, seal, seals, gear*, pinion, pulley*, wheel, hub, key, pin, spring, motor, frame, "
    "base, body, grease, oil, adapter, coupling, belt, impeller, rotor, tube, plug, clamp, "
    "stand, pedestal, lock, "
    "*welle, achse, *gehäuse, *gehaeuse, *bock, *schild, *flansch, *hülse, *ring, *dichtung, *rad, *platte, *feder, "
    "*halter, *sitz, *fett, ritzel, lager*, "
    "arbre*, axe, carter, boîtier, logement, bague*, joint*, pignon*, clavette*, plaque, bride, graisse, "
    "alber*, supporto, alloggiamento, anello, flangia, eje, carcasa, soporte, anillo, casquillo, eixo, anel, "
    "wał, wałek, obudow*, korpus*, tulej*, pierście*, hřídel*, kroužek, těleso, domek, pouzdro, "
    "*huis, axel, aksel, *hus, tengely, *ház, akseli, *pesä, mil, yatağ*, yuvas*, "
    "вал, ось, корпус*, втулк*, кольц*, стакан*, манжет*, шпонк*, шестерн*, колес*, щит*, смазк*, опор*, "
    "轴, 軸, 座, 盖, 蓋, 套, 箱, 室, 圈, 键, 轮, 輪, 封, 板, 架, 脂, 壳, シャフト, ハウジング, ケース, ホルダ, シール, "
    "歯車, キー, ブラケット, 축, 샤프트, 하우징, 기어, 브라켓, 홀더, 씰"
)
# What follows one of these only says what the part is for, or comes with.
_PREPOSITIONS = (
    "for, with, w/, für, fuer, f., mit, zu, pour, avec, per, con, para, p/, com, voor, för, do, dla, для, под"
)
# Of those, these may be features of the bearing itself: "bearing ball double seal 6205".
_FEATURES = "seal, seals, ring, flange, sleeve, collar, grease, oil, *dichtung, 封, 盖, 蓋, 圈, シール, 씰"
# Where a bearing sits in a motor. These could be taken for the letters of a designation.
_PLACES = "de, nde, ode"

_LETTER = "[a-zß-ӿ]"  # Latin, Greek or Cyrillic: a Chinese, Japanese or Korean sign ends a word
_FIRST_CLAUSE = re.compile(r"[^,;:(]*")
_SET_SCREW = re.compile(r"(?:set|grub) ?screws?(?=.*bearing)")  # how an insert bearing is locked
_CAD_FILE_ENDING = re.compile(r"\.(?:sldprt|sldasm|prt|asm|ipt|iam|par|catpart|step|stp)(?:\.\d+)?$", re.IGNORECASE)
# What CAD systems add to a name: an instance's number, a version, and the display options of SOLIDWORKS Toolbox.
_ADDED_BY_CAD = re.compile(r"(?: v\d+)?(?: ?<\d+>|:\d+)?$| - \w+,[A-Z]{2},[A-Z]{2},\w+$")
_ABBREVIATIONS = {"rlr": "roller", "tpr": "tapered", "tprd": "tapered", "sph": "spherical", "cyl": "cylindrical"}
_COMMA_BETWEEN_WORDS = re.compile(r"(?<!\d),|(?<=[a-wyz]\d),|(?<=\d{4}),")  # as after C3 or 6205, but not in x9,5
_NUMBER = re.compile(r"\d{3}")
_FOR_THE_USE_OF = re.compile(r".*[用용]")  # 端盖用轴承 is a bearing for a cover
_LONGEST_DESCRIPTION = 240  # characters that are looked at; the kind of part is said long before


def _any_of(words: str) -> re.Pattern[str]:
    """Return the pattern that finds any word of a list."""
    spelt, in_signs = [], []
    for word in words.split(", "):
        pattern = re.escape(word).replace(r"\*", f"{_LETTER}*")
        if re.search(_LETTER, word):
            spelt.append(pattern)
        else:
            in_signs.append(pattern)
    whole_words = f"(?<!{_LETTER})(?:{'|'.join(spelt)})(?!{_LETTER})"
    return re.compile("|".join([whole_words, *in_signs]))


_BEARING = _any_of(f"{_BEARING_LAST}, {_BEARING_FIRST}")
_LEADING_BEARING = _any_of(_BEARING_FIRST)
_ACCESSORY = _any_of(_ACCESSORIES)
_OTHER_PART = _any_of(_OTHER_PARTS)
_FEATURE = _any_of(_FEATURES)
_PLACE = _any_of(_PLACES)
_PREPOSITION = _any_of(_PREPOSITIONS)


@lru_cache(maxsize=4096)
def kind_of_part(description: str) -> PartKind:
    """Return whether a description names a rolling bearing, another part, or neither.

    >>> [kind_of_part(text) for text in ("INPUT SHAFT BEARING", "SPACER FOR 6205 BEARING", "Lagerdeckel", "6205-2RS")]
    ['bearing', 'other', 'other', 'unsaid']
    """
    whole = _lower_case(description)
    text = _SET_SCREW.sub(" ", _without_purpose(whole))
    bearing = _BEARING.search(text)
    if bearing:
        return _kind_beside(text[: bearing.start()], bearing[0], text[bearing.end() :])
    if _ACCESSORY.search(text) or _OTHER_PART.search(text) or _BEARING.search(whole):
        return "other"
    return "unsaid"


def bearing_words_only(description: str) -> str:
    """Return a bearing's description without the words for the parts that it sits on.

    >>> bearing_words_only("Input shaft bearing 6205")
    'bearing input 6205'
    """
    text = _PLACE.sub(" ", _BEARING.sub(" ", _lower_case(description)))
    words = _COMMA_BETWEEN_WORDS.sub(" ", _OTHER_PART.sub(" ", text)).split()
    return " ".join(["bearing", *(_ABBREVIATIONS.get(word, word) for word in words)])


def as_words(cell: str) -> str:
    """Return a cell that may be a CAD file's name as a description.

    >>> as_words("bearing_6205_2RS.SLDPRT")
    'bearing 6205 2RS'
    """
    return _ADDED_BY_CAD.sub("", _CAD_FILE_ENDING.sub("", cell)).replace("_", " ")


def _lower_case(description: str) -> str:
    return as_words(plain(description[:_LONGEST_DESCRIPTION])).lower()


def _without_purpose(text: str) -> str:
    """Leave out what the part is for: "spacer for 6205 bearing" becomes "spacer"."""
    purpose = _FOR_THE_USE_OF.match(text)
    if purpose and _BEARING.search(text, purpose.end()):
        return text[purpose.end() :]
    return _PREPOSITION.split(text, maxsplit=1)[0]


def _kind_beside(before: str, bearing_word: str, after: str) -> PartKind:
    """Return what a description with the word for bearing names, by the words around that."""
    up_to_number, *behind_number = _NUMBER.split(after)
    is_leading = bool(_LEADING_BEARING.fullmatch(bearing_word))
    if _ACCESSORY.search(before + bearing_word):
        return "other"
    if _ACCESSORY.search(up_to_number):
        return "other"
    # Behind the number stand features, such as "2 Deckscheiben". Only a lone last word there is a part.
    if behind_number and _ACCESSORY.fullmatch(behind_number[-1].lstrip("0123456789").strip(" ,-")):
        return "other"

    if is_leading:
        return "other" if _OTHER_PART.search(before) else "bearing"
    first_clause = _first_clause(before)
    if first_clause != before and _OTHER_PART.search(first_clause):
        return "other"  # "shaft, bearing 6205"
    following = _first_clause(up_to_number).strip(" -")
    if _OTHER_PART.match(following) or _OTHER_PART.search(_FEATURE.sub(" ", following)):
        return "other"  # "bearing housing", "bearing preload spring"
    return "bearing"


def _first_clause(text: str) -> str:
    clause = _FIRST_CLAUSE.match(text)
    assert clause is not None  # the pattern matches even nothing
    return clause[0]
