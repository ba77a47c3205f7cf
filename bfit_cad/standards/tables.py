"""The engineering tables: those that ship with the package, overlaid by a company's own folder."""

import contextlib
import os
from collections.abc import Callable, Hashable, Iterable
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, cast

from bfit_cad.errors import InputError, did_you_mean
from bfit_cad.records import Record
from bfit_cad.resources import shipped
from bfit_cad.standards.rows import Row, read_rows, read_shipped_rows

Built = TypeVar("Built")
_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".tsv", ".txt")
_HIDDEN_PREFIXES = (".", "~$", "__macosx")  # hidden files, the locks of Excel, and what macOS adds to a ZIP file
_DEPTH = 3  # down to rules/<name>/shaft.csv. A wrongly named folder is not searched to its bottom
_ISO_286_FOLDER = "iso286"


class SizeRow(Record):
    """A row that holds for sizes over `over_mm`, up to and including `upto_mm`."""

    over_mm: float
    upto_mm: float

    def covers(self, size_mm: float) -> bool:
        """Whether the row holds for that size."""
        return self.over_mm < size_mm <= self.upto_mm


class Tables:
    """Tables by name, such as 'materials.csv' or 'rules/ntn/shaft.csv'. Each is read on first use, once."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self._shipped = _files(shipped("tables"), (".csv",))
        self._own = _own_files(folder, self._shipped) if folder is not None else {}
        self._cache: dict[Hashable, Any] = {}

    def __reduce__(self) -> tuple[Callable[..., "Tables"], tuple[Path | None]]:
        """Send only the folder to another process, which reads the tables that it needs."""
        return load_tables, (self.folder,)

    @property
    def own_files(self) -> list[Path]:
        """The company's files, on which a result rests as it does on its other inputs."""
        return list(self._own.values())

    def path(self, name: str) -> Path | None:
        """Return the file that stands for this table, the company's before ours, or None if there is none."""
        return self._own.get(name.lower()) or self._shipped.get(name.lower())

    def rule_sets(self) -> list[str]:
        """Return the names of the folders in rules/, in lower case."""
        return sorted({name.split("/")[1] for name in self._shipped | self._own if _in_rule_set(name)})

    def rows(self, name: str, row_type: type[Row]) -> tuple[Row, ...]:
        """Return the rows of a table; a company's file of that name replaces ours."""
        path = self.path(name)
        if path is None:
            raise InputError(f"{(self.folder or shipped('tables')) / name}: no such table.")
        return self._read(path, row_type)

    def layers(self, name: str, row_type: type[Row]) -> tuple[tuple[Row, ...], tuple[Row, ...]]:
        """Return the company's rows and ours, for a table that a company adds to."""
        return self.own_rows(name, row_type), self._read(self._shipped[name], row_type)

    def own_rows(self, name: str, row_type: type[Row]) -> tuple[Row, ...]:
        """Return the rows of the company's file of that name, or none if it has no such file."""
        return self._read(self._own[name], row_type) if name in self._own else ()

    def shipped_path(self, name: str) -> Path:
        """Return our own file of that name."""
        return self._shipped[name]

    def derived(self, build: Callable[["Tables"], Built]) -> Built:
        """Return `build(self)`, worked out once: an index, say."""
        if build not in self._cache:
            self._cache[build] = build(self)
        return cast(Built, self._cache[build])

    def _read(self, path: Path, row_type: type[Row]) -> tuple[Row, ...]:
        rows: tuple[Row, ...] | None = self._cache.get((path, row_type))
        if rows is None:
            read = read_rows if path in self._own.values() else read_shipped_rows
            rows = self._cache[path, row_type] = read(path, row_type, context=self)
        return rows


def load_tables(folder: str | PathLike[str] | None = None) -> Tables:
    """Return the shipped tables, overlaid by those in `folder`."""
    if folder is None:
        return _shipped_tables()
    return Tables(Path(folder))


@cache
def _shipped_tables() -> Tables:
    return Tables()


def _in_rule_set(name: str) -> bool:
    """Whether the name is of the form rules/<name>/<table>."""
    parts = name.split("/")
    return len(parts) == 3 and parts[0] == "rules"


def _in_iso_286(name: str) -> bool:
    return name.split("/")[0] == _ISO_286_FOLDER


def _file_name(name: str) -> str:
    return name.rpartition("/")[2]


def _files(folder: Path, suffixes: Iterable[str]) -> dict[str, Path]:
    """Return the files by their relative names in lower case, without hidden files and a spreadsheet's locks."""
    found: dict[str, Path] = {}
    for relative_name in sorted(_names_in(folder, _DEPTH)):
        path, name = folder / relative_name, relative_name.lower()
        hidden = any(part.startswith(_HIDDEN_PREFIXES) for part in name.split("/"))
        if hidden or path.suffix.lower() not in suffixes:
            continue
        if name in found:
            raise InputError(f"{path}: {found[name].name} is the same table. Keep one of them.")
        found[name] = path
    return found


def _names_in(folder: Path, depth: int) -> list[str]:
    """Return the relative names of all that the folder holds, down to that depth."""
    names = []
    with contextlib.suppress(PermissionError), os.scandir(folder) as entries:
        for entry in entries:
            names.append(entry.name)
            if depth > 1 and entry.is_dir():
                names += [f"{entry.name}/{name}" for name in _names_in(folder / entry.name, depth - 1)]
    return names


def _own_files(folder: Path, ours: dict[str, Path]) -> dict[str, Path]:
    """Return a company's tables. One that would have no effect is an error, since its author counts on it."""
    if not folder.is_dir():
        raise InputError(f"{folder}: no such tables folder.")
    own = _files(folder, (".csv",))
    rule_tables = sorted({_file_name(name) for name in ours if _in_rule_set(name)})
    other_tables = [name for name in ours if not _in_rule_set(name) and not _in_iso_286(name)]
    for name, path in own.items():
        _refuse_unknown_table(name, path, rule_tables, other_tables)
    for name, path in _files(folder, _SPREADSHEETS).items():
        as_csv = name.rpartition(".")[0] + ".csv"
        meant_as_table = as_csv in other_tables or _file_name(as_csv) in rule_tables
        if meant_as_table and as_csv not in own:
            raise InputError(f"{path}: tables are read from CSV files. Save this one as {_file_name(as_csv)}.")
    if not own:
        raise InputError(f"{folder}: the folder holds no CSV table, such as bearings.csv or materials.csv.")
    return own


def _refuse_unknown_table(name: str, path: Path, rule_tables: list[str], other_tables: list[str]) -> None:
    """Refuse a company's CSV file that is neither one of a rule set's tables nor one of the others."""
    file_name = _file_name(name)
    if _in_iso_286(name):
        raise InputError(f"{path}: the ISO 286 tables cannot be replaced. Remove this file.")
    if _in_rule_set(name):
        if file_name not in rule_tables:
            hint = did_you_mean(file_name, rule_tables) or f" A rule set holds {', '.join(rule_tables)}."
            raise InputError(f"{path}: a rule set has no table of this name.{hint}")
    elif name not in other_tables:
        if file_name in rule_tables:
            hint = f" It belongs in rules/<name>/{file_name}."
        else:
            hint = did_you_mean(file_name, other_tables)
        hint = hint or f" The tables are {', '.join(other_tables)} and rules/<name>/."
        raise InputError(f"{path}: there is no table of this name.{hint}")
