"""Makes a job of a job file's keys and values. Throughout, `place` says where they stand, and opens any message."""

import os
import re
from pathlib import Path
from typing import Any

from bfit_cad.errors import InputError, did_you_mean
from bfit_cad.fits.inputs.duty import Duty, fold, parse_duty, parse_number
from bfit_cad.text.measures import own_unit
from bfit_cad.workflows.job.model import (
    BearingEntry,
    Exclusion,
    Job,
    LeftOut,
    NamedDimension,
    NoBearing,
    SeatPin,
    Waiver,
    stated_values,
)
from bfit_cad.workflows.job.toml_text import PATH_HINT, read_job_toml
from bfit_cad.workflows.job.validation import POINT_KEYS, JobRecord, refuse_unknown_keys, validate

TomlTable = dict[str, Any]

_ENTRY_KEYS = BearingEntry.model_fields.keys() - Duty.model_fields.keys()
"""The keys of a [[bearing]] that say which bearing it is and where, rather than what its duty is."""


def read_job(path: Path) -> Job:
    """Return the job, with its paths resolved against the file's folder."""
    return job_of_toml(read_job_toml(path), path)


def job_of_toml(typed: TomlTable, path: Path) -> Job:
    """Return the job that a file at `path` with those keys and values holds."""
    values = _top_level(typed, path)
    place = f"{path}, [defaults]"
    values["defaults"] = parse_duty(_as_table(values.get("defaults", {}), place), place)
    values["bearing"] = [read_entry(table, place) for table, place in _tables(values, "bearing", path)]
    values["exclude"] = [_record(Exclusion, table, place) for table, place in _tables(values, "exclude", path)]
    values["no_bearing"] = [_record(NoBearing, table, place) for table, place in _tables(values, "no_bearing", path)]
    values["left_out"] = [_record(LeftOut, table, place) for table, place in _tables(values, "left_out", path)]
    values["dimension"] = [_record(NamedDimension, table, place) for table, place in _tables(values, "dimension", path)]
    values["waiver"] = [_record(Waiver, table, place) for table, place in _tables(values, "waiver", path)]
    return _with_paths_resolved(validate(Job, values, str(path)), path)


def _top_level(typed: TomlTable, path: Path) -> TomlTable:
    """Return the file's top-level keys in their standard spelling, or refuse one that does not belong there."""
    values = _with_keys_folded(typed, str(path))
    schema = values.pop("schema", 1)
    if schema not in (1, "1"):
        raise InputError(f"{path}: schema = {schema!r} is not known to this version of bfit, which reads 1.")

    if isinstance(values.get("drawings"), str):  # one drawing needs no brackets
        values["drawings"] = [values["drawings"]]
    for key in ("style", "units"):
        if isinstance(values.get(key), str):
            values[key] = values[key].strip().lower()

    for key in values:
        if key in Duty.model_fields:
            raise InputError(f"{path}: '{key}' belongs under [defaults] or a [[bearing]], not at the top.")
    refuse_unknown_keys(values, Job, str(path))
    return values


def read_entry(table: TomlTable, place: str) -> BearingEntry:
    """Return a [[bearing]]. Its duty keys are read as everywhere else, so that '1200,5' and 'yes' are understood."""
    identity = _with_keys_folded({key: value for key, value in table.items() if fold(key) in _ENTRY_KEYS}, place)
    duty = {key: value for key, value in table.items() if fold(key) not in _ENTRY_KEYS}
    for key in duty:
        _refuse_misspelt_entry_key(key, place)

    for key in ("shaft_seat", "housing_seat"):
        if key in identity and not isinstance(identity[key], bool):
            pin_place = f"{place}, {key}"
            identity[key] = _record(SeatPin, _as_table(identity[key], pin_place), pin_place)
    return validate(
        BearingEntry, _with_units_converted(identity, place) | stated_values(parse_duty(duty, place)), place
    )


def _refuse_misspelt_entry_key(key: str, place: str) -> None:
    """Catch a slip such as 'desgination' here, since the reader of duties could offer only duty keys for it."""
    if key in Duty.model_fields:
        return
    hint = did_you_mean(key, BearingEntry.model_fields)
    if hint and hint == did_you_mean(key, _ENTRY_KEYS):
        raise InputError(f"{place}: unknown key '{key}'.{hint}")


def _record(record_type: type[JobRecord], table: TomlTable, place: str) -> JobRecord:
    return validate(record_type, _with_units_converted(_with_keys_folded(table, place), place), place)


def _with_units_converted(table: TomlTable, place: str) -> TomlTable:
    """Return the table with each size or coordinate that is typed as text, such as "1.5 in", in its key's unit."""
    try:
        return {key: _as_numbers(key, value) if own_unit(key) else value for key, value in table.items()}
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _as_numbers(key: str, value: object) -> object:
    """Return text as a number, and a point's texts as numbers. Anything else is left for the record to judge."""
    if isinstance(value, list):
        return [parse_number(key, each) if isinstance(each, str) else each for each in value]
    if isinstance(value, str) and key not in POINT_KEYS:
        return parse_number(key, value)
    return value


def _tables(values: TomlTable, key: str, path: Path) -> list[tuple[TomlTable, str]]:
    """Return each [[key]] of the file with its place. A lone [key], in single brackets, counts as one."""
    typed = values.get(key, [])
    if not isinstance(typed, list):
        typed = [typed]
    tables = []
    for number, table in enumerate(typed, 1):
        place = f"{path}, [[{key}]] {number}"
        tables.append((_as_table(table, place), place))
    return tables


def _as_table(value: object, place: str) -> TomlTable:
    if not isinstance(value, dict):
        raise InputError(f"{place}: expected a table of keys and values, found {value!r}.")
    return value


def _with_keys_folded(table: TomlTable, place: str) -> TomlTable:
    """Return the table with its keys in lower case, and with underscores for spaces and hyphens."""
    folded: TomlTable = {}
    for key, value in table.items():
        if fold(key) in folded:
            raise InputError(f"{place}: '{fold(key)}' is given twice, in different spellings. Keep one.")
        folded[fold(key)] = value
    return folded


def _with_paths_resolved(job: Job, job_path: Path) -> Job:
    resolved: dict[str, object] = {}
    for key, typed in (("model", job.model), ("tables", job.tables), ("templates", job.templates)):
        if typed is not None:
            resolved[key] = _beside(job_path, typed)
    resolved["drawings"] = tuple(_beside(job_path, typed) for typed in dict.fromkeys(job.drawings))
    return job.model_copy(update=resolved)


def _beside(job_path: Path, typed: Path) -> Path:
    """Return where a path that is typed in the job file leads."""
    # In double quotes, TOML makes a line break and a tab of "parts\new\test.step".
    if re.search(r"[\x00-\x1f]", str(typed)):
        raise InputError(f"{job_path}: the path {str(typed)!r} has a control character. {PATH_HINT}")
    as_typed = job_path.parent / typed
    if os.path.lexists(as_typed):
        return as_typed
    return job_path.parent / str(typed).replace("\\", "/")  # written on Windows
