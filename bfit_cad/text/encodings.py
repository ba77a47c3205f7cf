"""Text from a file that does not say how it is encoded.

Unicode is told by its bytes. A legacy code page is told by trying each one, and asking whether the words beyond ASCII
then spell one language. All shares and limits here are our own.
"""

import codecs
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from bfit_cad.text.cells import QUOTED_CHARACTERS

_BYTE_ORDER_MARKS = (  # UTF-32 first, since its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF16_SAMPLE_BYTES = 400  # enough of a file's start to hold some ASCII, whose second byte in UTF-16 is zero
_SAMPLE_SIZE = 1000  # lines, bytes of a line, and words. More would take longer and tell no more
_EVERYDAY_PERCENT = 90  # of the characters of a Chinese, Japanese or Korean text; the rest may be rare ones
_GOOD_PER_STRAY = (
    4  # a file is damaged UTF-8 if its characters beyond ASCII outnumber the stray bytes by more than this
)

_SYMBOLS = re.compile("[°µ±Øø×²³–—‘’“”„«»€№·½¼¾®™\xa0\u3000-\u303f\uff01-\uff5e]")  # used in any language
_WORD_BEYOND_ASCII = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f][^\x00-@\[-`{-\x7f]*+")
_SYMBOL_BEFORE_ACCENT = re.compile("[µ±·»²³¼½¾®][\xc0-\u04ff]")  # as the two bytes of a Chinese character look in Latin
_BYTE_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")
_LINE_REST = re.compile(rb"[^\r\n]*")
_CYRILLIC_WORD = re.compile("[А-ЯЁІЇЄ]+|[А-ЯЁІЇЄ]?[а-яёіїє]+")

# The letters beyond ASCII of each language.
_GERMAN, _FRENCH = "äöüß", "àâçéèêëîïôùûœ"
_SPANISH, _PORTUGUESE, _ITALIAN, _NORDIC = "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæé"
_POLISH, _CZECH_AND_SLOVAK, _HUNGARIAN = "ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű"
_ROMANIAN, _CROATIAN, _TURKISH = "ăâîşţ", "čćđšž", "çğıöşüi\u0307"

# Syllables that are frequent in technical Korean, loan words included. Our own choice.
_COMMON_KOREAN = frozenset(
    "가각간감강개거건검게격결경계고공과관교구국규그극금급기긴깊나날남내냉너넌널네년노높누능니닝다단달담당대더덕덮데도"
    "독동두뒤드들등디라락란람랑래랙량러런럴럼레렉력로록론롤롬료루류률르름리린릴림립링마만말맞매머메면명모목무문물미밀"
    "및바박반받발방배백밸버번베벨벽변별보복본볼봉부분불브블비빔사산삼상새샤서석선설성세센셔션소속손송수순쉬스슬습승시"
    "식신실심싱씰아안알암압앞액앵야약양어업없에엔여역연열염영예오온올와완왕외요용우운울원웜위유육윤율으은을음의이인일"
    "임입있자작장재저적전절점접정제조종좌주준중즈증지직진질집징차착참처척천철청체초총최추축출충측치칭카칼캐캠캡커컨컬"
    "케켓코콘쿠크클키킷타탄탈탱터턴테토통퇴투트특틀티팅파판패팬퍼펌페편평포폭폴표푸풀품풍프플피핀필하한할함합항해핸행"
    "향허헤헬현형호홀홈화확환활회획효후휠흡히"
)
_COMMON_KOREAN_PERCENT = 70


class Decoded(NamedTuple):
    """A file's text. The other fields are empty when it can be read in one way only."""

    text: str
    first_stray_line: int | None = None
    """Where a UTF-8 file first has a byte that is not UTF-8."""
    possible_code_pages: tuple[str, ...] = ()
    """Their names, first the one that was used. If that stands alone, none spelt a language."""
    doubtful_word: str = ""
    """A word by which a person can tell whether that one was right."""
    readings: tuple[str, ...] = ()
    """The text in each of the possible code pages, or in every one if none spelt a language."""


class CodePage(NamedTuple):
    """A legacy encoding, with a test of whether words that were read in it belong to one language."""

    encoding: str
    name: str
    spells_a_language: Callable[[list[str]], bool]


def _in_one_alphabet(alphabets: tuple[str, ...], words: list[str]) -> bool:
    """Whether one of these Latin alphabets has all the letters of the words."""
    if any(map(_accents_only, words)):
        return False
    letters = {letter for letter in "".join(words).lower() if not letter.isascii()}
    return any(letters <= set(alphabet) for alphabet in alphabets)


def _accents_only(word: str) -> bool:
    """Whether a word has three or more letters and no plain one, as another script has when it is read as Latin."""
    return len(word) > 2 and not any(map(str.isascii, word))


def _all_cyrillic(words: list[str]) -> bool:
    return all(map(_CYRILLIC_WORD.fullmatch, words))


def _everyday_characters(encoding: str, first_byte: int, last_byte: int, words: list[str]) -> bool:
    """Whether nearly all characters lie in the part of a two-byte code page that holds its everyday ones."""
    if any(re.search(r"[a-z][^\x00-\x7f][a-z]", word) for word in words):
        return False  # an umlaut and the letter behind it, read as one character
    codes = [letter.encode(encoding) for letter in "".join(words) if not letter.isascii()]
    everyday = sum(len(code) == 2 and first_byte <= code[0] <= last_byte for code in codes)
    return 100 * everyday >= _EVERYDAY_PERCENT * len(codes)


def _everyday_korean(words: list[str]) -> bool:
    """Whether the words are Korean. Chinese read as Korean is made of syllables too, but of rare ones."""
    syllables = [letter for letter in "".join(words) if not letter.isascii()]
    common = sum(syllable in _COMMON_KOREAN for syllable in syllables)
    is_common = 100 * common >= _COMMON_KOREAN_PERCENT * len(syllables)
    return is_common and _everyday_characters("cp949", 0xB0, 0xC8, words)


_WESTERN_ALPHABETS = (_GERMAN + "é", _FRENCH, _SPANISH, _PORTUGUESE, _ITALIAN, _NORDIC)
_CENTRAL_ALPHABETS = (_POLISH, _CZECH_AND_SLOVAK, _HUNGARIAN, _ROMANIAN, _CROATIAN)
_WESTERN = CodePage("cp1252", "Western European", partial(_in_one_alphabet, _WESTERN_ALPHABETS))
_CYRILLIC = CodePage("cp1251", "Cyrillic", _all_cyrillic)
_JAPANESE = CodePage("cp932", "Japanese", partial(_everyday_characters, "cp932", 0x81, 0x98))
_CHINESE = CodePage("gbk", "Simplified Chinese", partial(_everyday_characters, "gbk", 0xB0, 0xD7))
_WINDOWS_CODE_PAGES = (  # likeliest first
    _WESTERN,
    CodePage("cp1250", "Central European", partial(_in_one_alphabet, _CENTRAL_ALPHABETS)),
    _CYRILLIC,
    CodePage("cp1254", "Turkish", partial(_in_one_alphabet, (_TURKISH,))),
    _JAPANESE,
    CodePage("cp949", "Korean", _everyday_korean),
    _CHINESE,
    CodePage("cp950", "Traditional Chinese", partial(_everyday_characters, "cp950", 0xA4, 0xC6)),
    CodePage("cp949", "Korean", partial(_everyday_characters, "cp949", 0xB0, 0xC8)),  # with rare syllables, as in names
)
_OLDER_CODE_PAGES = (
    CodePage("cp850", "DOS Western European", partial(_in_one_alphabet, (_GERMAN, _FRENCH))),
    CodePage("cp866", "DOS Cyrillic", _all_cyrillic),
    CodePage("mac-roman", "Macintosh", partial(_in_one_alphabet, (_GERMAN, _FRENCH))),
)


def decode_unicode(data: bytes) -> str | None:
    """Return text saved in any Unicode form, or None when the bytes are in a legacy code page."""
    try:
        return data.decode(_unicode_form(data))
    except UnicodeDecodeError:
        return None


def decode(data: bytes) -> Decoded:
    """Return the text of Unicode bytes, or of bytes in the code page under which they spell one language.

    >>> decode("Gehäuse groß".encode("cp1252")).text
    'Gehäuse groß'
    """
    text = decode_unicode(data)
    if text is not None:
        return Decoded(text)
    return _as_damaged_utf8(data) or _in_a_code_page(data)


def likeliest_code_page(data: bytes) -> str:
    """Return the encoding under which most words of a legacy text are spelt well, for a reader that cannot ask.

    The part names in a model come from many hands, so unlike `decode` this lets some words fail, and it tries only
    the code pages that are commonest there.

    >>> likeliest_code_page("Вал ведущий, болт М8хL".encode("cp1251"))
    'cp1251'
    """
    sample = _sample(data)
    western_words = _words(sample.decode(_WESTERN.encoding, "replace"))
    if not western_words:
        return _WESTERN.encoding
    shares = {page.encoding: _share_spelt(sample, page) for page in (_WESTERN, _CYRILLIC, _JAPANESE, _CHINESE)}
    best = max(shares, key=shares.__getitem__)
    rare_chinese = shares[best] == 0 and all(map(_accents_only, western_words))
    if best == _CHINESE.encoding or rare_chinese:
        return "gb18030"  # which holds all of GBK
    return best


def contrasting_readings(data: bytes) -> tuple[str, str]:
    """Return two readings of a legacy text that differ in every letter beyond ASCII.

    This is for a reader that must not guess: whatever it makes of both alike does not hang on the code page.
    """
    return data.decode("latin-1"), data.decode(_CYRILLIC.encoding, "replace")


def _unicode_form(data: bytes) -> str:
    """Return the encoding that the bytes have if they are Unicode at all."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    zeros_first = data[0:_UTF16_SAMPLE_BYTES:2].count(0)
    zeros_second = data[1:_UTF16_SAMPLE_BYTES:2].count(0)
    if max(zeros_first, zeros_second) < 2:
        return "utf-8"
    if zeros_first > zeros_second:
        return "utf-16-be"
    return "utf-16-le"


def _as_damaged_utf8(data: bytes) -> Decoded | None:
    """Return the text of a UTF-8 file into which a few other bytes were pasted, or None if it is not one."""
    text = data.decode("utf-8-sig", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if beyond_ascii <= _GOOD_PER_STRAY * text.count("\ufffd") or "\ufffd" not in text:
        return None
    line = text.count("\n", 0, text.index("\ufffd")) + 1
    return Decoded(text, first_stray_line=line)


def _in_a_code_page(data: bytes) -> Decoded:
    """Return the likeliest reading, with a doubt unless exactly one code page spells a language."""
    sample = _sample(data)
    western = data.decode(_WESTERN.encoding, "replace")
    if not _words(sample.decode(_WESTERN.encoding, "replace")):  # nothing but symbols such as ° and µ
        return Decoded(western)
    readings = _readings(data, sample, _WINDOWS_CODE_PAGES) or _readings(data, sample, _OLDER_CODE_PAGES)
    if len(readings) == 1:
        return Decoded(next(iter(readings)))
    if readings:
        names, texts = tuple(readings.values()), tuple(readings)
    else:  # such as Japanese in half-width kana. A list's headers may yet tell
        in_each_page = [data.decode(page.encoding, "replace") for page in _WINDOWS_CODE_PAGES]
        names, texts = (f"{_WESTERN.name} ({_WESTERN.encoding})",), tuple(dict.fromkeys(in_each_page))
    word = next(_WORD_BEYOND_ASCII.finditer(texts[0]))[0][:QUOTED_CHARACTERS]
    return Decoded(texts[0], possible_code_pages=names, doubtful_word=word, readings=texts)


def _readings(data: bytes, sample: bytes, code_pages: Sequence[CodePage]) -> dict[str, str]:
    """Return each different text that spells a language, with the name of its code page, likeliest first."""
    readings: dict[str, str] = {}
    for page in code_pages:
        words = _words(sample.decode(page.encoding, "ignore"))
        try:
            if words and page.spells_a_language(words):
                readings.setdefault(data.decode(page.encoding), f"{page.name} ({page.encoding})")
        except UnicodeError:
            continue  # the file has a byte that this code page lacks
    return dict(sorted(readings.items(), key=lambda reading: bool(_SYMBOL_BEFORE_ACCENT.search(reading[0]))))


def _share_spelt(sample: bytes, page: CodePage) -> float:
    """Return the share of the words that belong to a language of this code page, each judged alone."""
    words = _words(sample.decode(page.encoding, "replace"))
    spelt = sum("\ufffd" not in word and page.spells_a_language([word]) for word in words)
    return spelt / max(len(words), 1)


def _sample(data: bytes) -> bytes:
    """Return the first lines that hold bytes beyond ASCII. A model may have a gigabyte, so it is not split up."""
    lines: list[bytes] = []
    position = 0
    while len(lines) < _SAMPLE_SIZE:
        found = _BYTE_BEYOND_ASCII.search(data, position)
        if found is None:
            break
        # Start at the line's beginning, or not long before the byte in a very long line.
        earliest = max(position, found.start() - _SAMPLE_SIZE // 2)
        line_breaks = (data.rfind(mark, earliest, found.start()) for mark in (b"\n", b"\r"))
        start = max(earliest, max(line_breaks) + 1)
        line = _LINE_REST.match(data, start)
        assert line is not None  # the pattern matches even nothing
        position = line.end()
        lines.append(data[start : min(position, start + _SAMPLE_SIZE)])
    return b"\n".join(lines)


def _words(text: str) -> list[str]:
    """Return the first words that hold a letter beyond ASCII."""
    return _WORD_BEYOND_ASCII.findall(_SYMBOLS.sub(" ", text))[:_SAMPLE_SIZE]
