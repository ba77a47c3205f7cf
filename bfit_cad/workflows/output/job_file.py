"""Writes the job file that a bare model yields, for the user to correct."""

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path, PurePath

from jinja2 import Environment, StrictUndefined

from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.fits.result import Fit
from bfit_cad.records import SIDES
from bfit_cad.resources import template
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.job.model import Job, stated_values

AssumedValues = dict[str, float | str]

_MAX_SEATS_OFFERED = 8  # the likeliest, where no bearing was found; `bfit seats` lists them all
_TOML_TABLES = {"defaults", "bearing", "exclude", "no_bearing", "left_out", "dimension", "waiver"}


def job_text(design: Design, folder: Path, model_copy: str | None) -> str:
    """Return the TOML of a job file in that folder. It names `model_copy` if the model came from no file.

    Assumptions are written as comments, so that they stay assumptions until someone confirms them.
    """
    fits = [position.fit for position in design.positions]
    assumed = [_assumed_values(fit) for fit in fits]
    recognised = design.model.seats if design.model else None

    environment = Environment(undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, autoescape=False)
    environment.filters.update(toml=toml_value, comment=_comment)
    layout = environment.from_string(template("job.toml.j2").read_text(encoding="utf-8"))
    return layout.render(
        settings=_settings(design.job, folder, model_copy),
        defaults=stated_values(design.job.defaults),
        stations=zip(design.positions, assumed, strict=True),
        common=_common_values(assumed),
        said_of_all=_common_assumptions(fits),
        doubtful=recognised.doubtful if recognised else (),
        candidates=recognised.candidates[:_MAX_SEATS_OFFERED] if recognised and not fits else (),
        # The names of the design's thrust bearing types, and of those whose clearance is set on assembly.
        thrust=[fit.bearing.type for fit in fits if fit.bearing.properties.thrust],
        adjusted=[fit.bearing.type for fit in fits if fit.bearing.properties.set_on_assembly],
        sides=SIDES,
    )


def _settings(job: Job, folder: Path, model_copy: str | None) -> dict[str, object]:
    """Return the top-level keys that differ from their defaults, with paths as seen from the new file's folder."""
    paths: dict[str, object] = {}
    for key, path in (("model", job.model), ("tables", job.tables), ("templates", job.templates)):
        if path:
            paths[key] = _seen_from(folder, path)
    if model_copy and not job.model:
        paths["model"] = Path(model_copy)
    # The new file lists the bearings that were found. What else was reported on the model must not drop out by that.
    whole_design = job.whole_design or not job.bearing
    settled = job.model_copy(update=paths | {"whole_design": whole_design})
    return settled.model_dump(exclude_defaults=True, exclude=_TOML_TABLES)


def _seen_from(folder: Path, path: Path) -> Path:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve()))
    except ValueError:  # on another drive
        return path.resolve()


def _assumed_values(fit: Fit) -> AssumedValues:
    """Return the defaults that a key can confirm or change. The bearing's type has a line of its own."""
    values: AssumedValues = {}
    for given in fit.inputs:
        if given.assumed and given.key in Duty.model_fields and given.key != "bearing_type":
            values[given.key] = given.value
    return values


def _common_values(assumed: Sequence[AssumedValues]) -> AssumedValues:
    """Return the values that were assumed alike for every bearing. They go under [defaults]."""
    if not assumed:
        return {}
    common = {}
    for key, value in assumed[0].items():
        if all(values.get(key) == value for values in assumed):
            common[key] = value
    return common


def _common_assumptions(fits: Sequence[Fit]) -> list[str]:
    """Return the sentences that every fit lists among its assumptions."""
    if not fits:
        return []
    shared = set(fits[0].assumptions).intersection(*(fit.assumptions for fit in fits))
    return [sentence for sentence in fits[0].assumptions if sentence in shared]


def toml_value(value: object) -> str:
    """Return a value as TOML writes it.

    >>> toml_value((7.5, -0.00001, 40.0)), toml_value(True), toml_value(Path("parts") / "shaft.step")
    ('[7.5, 0, 40]', 'true', '"parts/shaft.step"')
    """
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return f"{round(value, 4):z.12g}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(toml_value, value))}]"
    text = value.as_posix() if isinstance(value, PurePath) else str(value)
    # A JSON string is a TOML string too, except that TOML forbids a raw DEL.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _comment(text: str) -> str:
    """Return text that stays within a comment: a line break in a part's name would end it."""
    return re.sub(r"[\x00-\x1f\x7f]", " ", text)
