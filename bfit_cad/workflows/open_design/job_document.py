"""Writes a draft into the text of its job file. What was not edited stays as the user typed it, comments and all."""

import os
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from tomlkit.items import AoT, Comment, Table, Trivia, Whitespace

from bfit_cad.errors import InputError
from bfit_cad.files import read_bytes
from bfit_cad.fits.inputs.duty import fold, parse_duty
from bfit_cad.records import Record
from bfit_cad.text.encodings import decode
from bfit_cad.text.measures import MaybeThousands
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.model import Job, stated_values
from bfit_cad.workflows.job.read import job_of_toml, read_job
from bfit_cad.workflows.job.toml_text import LIMIT_MB
from bfit_cad.workflows.open_design.draft import Draft

_LISTS = ("exclude", "no_bearing", "left_out", "dimension", "waiver")
_PATHS = ("model", "drawings", "tables", "templates")
_FIRST_KEYS = ("tag", "name", "designation", "at_mm")  # they say which bearing it is, so they open a new table


class JobDocument(NamedTuple):
    """A job file as it was opened. Every save starts from this text again."""

    path: Path
    text: str
    job: Job
    line_end: str = "\n"

    @classmethod
    def read(cls, path: Path) -> "JobDocument":
        """Return the document of a job file, whatever its encoding and line ends."""
        job = read_job(path)
        text = decode(read_bytes(path, LIMIT_MB)).text.rstrip("\x1a").replace("\u00a0", " ")
        with_lf = re.sub(r"\r*\n|\r", "\n", text).rstrip("\n") + "\n"
        return cls(path, with_lf, job, "\r\n" if "\r\n" in text else "\n")

    @classmethod
    def new(cls, path: Path) -> "JobDocument":
        """Return the document of a job file that is yet to be written."""
        return cls(path, f"# {say('open_design.job_file.heading')}\nschema = 1\n", Job())

    def text_of(self, draft: Draft) -> str:
        """Return the file's text with the draft in it, having checked that it reads back as that draft."""
        document, job = tomlkit.parse(self.text), draft.job
        _update(document, self._top_level(self.job), self._top_level(job))
        if job.defaults != self.job.defaults:
            defaults = document.setdefault(_typed_key(document, "defaults"), tomlkit.table())
            _update(defaults, stated_values(self.job.defaults), stated_values(job.defaults))
        self._update_bearings(document, draft)
        for key in _LISTS:
            _update_list(document, key, getattr(self.job, key), getattr(job, key))

        text = re.sub(r"\n+\Z", "\n", tomlkit.dumps(document))
        read_back = job_of_toml(tomllib.loads(text), self.path)
        if self._comparable(read_back) != self._comparable(job):
            raise InputError(f"{self.path}: the edits cannot be worked into this file as it is laid out.")
        return text.replace("\n", self.line_end)

    def _top_level(self, job: Job) -> dict[str, Any]:
        """Return the keys above the first table, with paths as seen from the job file."""
        values = job.model_dump(exclude_defaults=True, exclude={"defaults", "bearing", *_LISTS})
        for key in _PATHS:
            if isinstance(values.get(key), Path):
                values[key] = self._seen_from_here(values[key])
            elif key in values:
                values[key] = list(map(self._seen_from_here, values[key]))
        return values

    def _seen_from_here(self, path: Path) -> str:
        try:
            return Path(os.path.relpath(path.parent.resolve() / path.name, self.path.parent.resolve())).as_posix()
        except ValueError:  # on another drive
            return path.resolve().as_posix()

    def _comparable(self, job: Job) -> object:
        return self._top_level(job), job.model_dump(exclude=set(_PATHS))

    def _update_bearings(self, document: Any, draft: Draft) -> None:
        kept = {each.table_index: each.entry for each in draft.entries if each.table_index is not None}
        added = [each for each in draft.entries if each.table_index is None]
        if not (self.job.bearing or added):
            return
        tables = _array_of_tables(document, "bearing")
        for index, entry in kept.items():
            _update(tables[index], _values(self.job.bearing[index]), _values(entry))
        for each in added:
            _append(tables, _values(each.entry))
        _remove(document, tables, [index for index in range(len(self.job.bearing)) if index not in kept])


def _update_list(document: Any, key: str, before: Sequence[Record], after: Sequence[Record]) -> None:
    """Bring the [[key]] tables up to date. Such records are added and removed, but never changed."""
    if before == after:
        return
    tables = _array_of_tables(document, key)
    for record in after:
        if record not in before:
            _append(tables, _values(record))
    _remove(document, tables, [index for index, record in enumerate(before) if record not in after])


def _values(record: Record) -> dict[str, Any]:
    """Return the keys of a record that say anything. Those that name a bearing come first."""
    values = {}
    for name, field in type(record).model_fields.items():
        value = getattr(record, name)
        if value != field.default:
            values[field.alias or name] = _values(value) if isinstance(value, Record) else value
    return {key: values[key] for key in _FIRST_KEYS if key in values} | values


def _array_of_tables(document: Any, key: str) -> Any:
    """Return the [[key]] tables. A lone [key], in single brackets, becomes the first of them."""
    typed_key = _typed_key(document, key)
    present = document.get(typed_key)
    if isinstance(present, list):
        return present
    tables = tomlkit.aot()
    if present is not None:
        del document[typed_key]
        tables.append(present)
    document.append(typed_key, tables)
    return tables


def _append(tables: Any, values: Mapping[str, Any]) -> None:
    table = tomlkit.table() if isinstance(tables, AoT) else tomlkit.inline_table()
    for key, value in values.items():
        table[key] = _item(value)
    tables.append(table)
    if isinstance(tables, AoT) and not (len(tables) > 1 and tables[-2].as_string().endswith("\n\n")):
        table.trivia.indent = "\n"


def _remove(document: Any, tables: Any, indices: Iterable[int]) -> None:
    """Remove those tables, but none of the user's comments."""
    after_last_table = ""
    for index in sorted(indices, reverse=True):
        comments = _comments_left_by(tables[index]) if isinstance(tables[index], Table) else ""
        del tables[index]
        if index == len(tables):
            after_last_table = comments + after_last_table
        elif comments:
            tables[index].trivia.indent = comments + tables[index].trivia.indent
    if after_last_table:
        document.append(None, Whitespace(after_last_table, fixed=True))


def _comments_left_by(table: Table) -> str:
    """Return what stays of a table that is removed.

    The comments at its end are about what follows it. Those within it make sense only beside its keys, so a table
    that has any is commented out as a whole.
    """
    closing = "".join(item.as_string() for _, item in _take_closing_comments(table))
    heading = f"[[{table.display_name or table.name}]]{table.trivia.comment_ws}{table.trivia.comment}"
    lines = [heading, *filter(str.strip, table.as_string().split("\n"))]
    if not any("#" in line for line in lines):
        return closing.lstrip("\n")
    return "".join(line + "\n" if line.startswith("#") else f"# {line}\n" for line in lines) + closing


def _update(table: Any, before: Mapping[str, Any], after: Mapping[str, Any]) -> None:
    """Write the values that differ. A new key goes after the last key, above comments that open the next table."""
    closing_comments = _take_closing_comments(table) if isinstance(table, Table) else []
    for key in before.keys() - after.keys():
        _remove_key(table, _typed_key(table, key))
    for key, value in after.items():
        is_confirmed = isinstance(before.get(key), MaybeThousands) and not isinstance(value, MaybeThousands)
        if key not in before or value != before[key] or is_confirmed:
            table[_typed_key(table, key)] = _item(value)
    if closing_comments:
        table.value.body.extend(closing_comments)


def _take_closing_comments(table: Table) -> list[Any]:
    """Take the comments and blank lines off the end of a table, and return them."""
    body = table.value.body
    taken: list[Any] = []
    while body and isinstance(body[-1][1], Comment | Whitespace):
        taken.insert(0, body.pop())
    return taken


def _remove_key(table: Any, typed_key: str) -> None:
    """Remove a key. If the user has commented on it, its line stays as a comment."""
    body = table.value.body if isinstance(table, Table) else getattr(table, "body", [])
    commented = [
        (index, item) for index, (key, item) in enumerate(body) if key and key.key == typed_key and item.trivia.comment
    ]
    del table[typed_key]
    for index, item in commented:
        line = f"# {typed_key} = {' '.join(item.as_string().split())}  {item.trivia.comment}"
        body[index] = (None, Comment(Trivia(indent=item.trivia.indent, comment=line)))


def _typed_key(table: Mapping[str, Any], key: str) -> str:
    """Return the key as the file spells it, such as Radial-Load-N or D_mm; or as we do, if the file lacks it."""
    for typed_key in table:
        if fold(typed_key) == key or key in _duty_keys_of(typed_key):
            return typed_key
    return key


def _duty_keys_of(typed_key: str) -> Iterable[str]:
    """Return the key that a symbol such as d_mm stands for, if it is one."""
    try:
        return stated_values(parse_duty({typed_key: 1}))
    except InputError:
        return ()


def _item(value: object) -> Any:
    """Return a value for the document: 1200 rather than 1200.0, and a pin on one line."""
    if isinstance(value, dict):
        pin = tomlkit.inline_table()
        pin.update({key: _item(each) for key, each in value.items()})
        return pin
    if isinstance(value, tuple | list):
        return list(map(_item, value))
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(value)
    return value
