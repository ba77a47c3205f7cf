"""The words and the stroke font of graphical callouts, from step_callouts.toml."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from bfit_cad.errors import InputError, did_you_mean
from bfit_cad.resources import template
from bfit_cad.text.templates import place_of_key, read_toml

_FILE = "step_callouts.toml"
_STROKE = re.compile(r"\s*[0-9]{2}(\s+[0-9]{2})+\s*")


class CalloutFont(NamedTuple):
    """What callouts say, and the shapes of their letters."""

    words: Mapping[str, str]
    glyphs: Mapping[str, str]
    path: Path
    """The file to name in a message."""

    def drawn_word(self, key: str) -> str:
        """Return a piece of wording that is to be drawn. One that the font cannot spell is refused."""
        word = self.words[key]
        lacking = sorted(set(word) - set(self.glyphs) - {" "})
        if lacking:
            raise InputError(
                f"{place_of_key(self.path, key)}: the font has no {', '.join(map(repr, lacking))} for '{key}'. "
                "Add each under [glyphs], or spell the word without."
            )
        return word


@cache
def shipped_font() -> CalloutFont:
    """Return the words and the font that come with the package."""
    path = template(_FILE)
    content = read_toml(path)
    return CalloutFont(content["words"], content["glyphs"], path)


def load_font(templates: Path | None) -> CalloutFont:
    """Return the shipped words and font, with a company's own laid over them. It may add glyphs, but no words."""
    shipped, path = shipped_font(), template(_FILE, templates)
    if path == shipped.path:
        return shipped
    content = read_toml(path)
    _refuse_unknown_keys(content, {"words": shipped.words, "glyphs": shipped.glyphs}, path)
    words, glyphs = _texts(content, "words", path), _texts(content, "glyphs", path)
    _refuse_unknown_keys(words, shipped.words, path)
    for character, strokes in glyphs.items():
        if len(character) != 1 or not all(map(_STROKE.fullmatch, strokes.split(","))):
            raise InputError(
                f"{place_of_key(path, character)}: a glyph is one character and its strokes, "
                'each of two or more points, as in T = "09 69, 39 31".'
            )
    return CalloutFont({**shipped.words, **words}, {**shipped.glyphs, **glyphs}, path)


def _texts(content: Mapping[str, Any], name: str, path: Path) -> dict[str, str]:
    table = content.get(name, {})
    if not isinstance(table, dict):
        raise InputError(f"{place_of_key(path, name)}: '{name}' is a table. Write [{name}] above its entries.")
    for key, value in table.items():
        if not isinstance(value, str):
            raise InputError(f"{place_of_key(path, key)}: '{key}' must be text in quotes.")
    return table


def _refuse_unknown_keys(own: Mapping[str, Any], known: Mapping[str, Any], path: Path) -> None:
    for key in own:
        if key not in known:
            raise InputError(f"{place_of_key(path, key)}: unknown key '{key}'.{did_you_mean(key, known)}")
