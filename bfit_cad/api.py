"""The functions that users call. Each loads only what it needs, so the calculator never waits for a CAD library."""

import datetime
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.callout import Style
from bfit_cad.fits.inputs.duty import parse_duty
from bfit_cad.records import SIDES, Side
from bfit_cad.standards.tables import load_tables
from bfit_cad.text.phrases import say
from bfit_cad.workflows.progress import Progress, tell

if TYPE_CHECKING:
    from bfit_cad.fits.compare import Comparison
    from bfit_cad.fits.report import Report
    from bfit_cad.fits.result import Fit
    from bfit_cad.fits.sweep import Sweep
    from bfit_cad.seats.result import Seats

PathLike = str | os.PathLike[str]
Units = Literal["metric", "inch"]
Designations = str | int | Iterable[str | int]


def fit(bearing: str | int | None = None, *, tables: PathLike | None = None, **duty: object) -> "Fit":
    """Choose and check both fits of one bearing.

    `duty` takes the keys of a job file's [[bearing]]. `tables` is a folder of your own rule sets, bearings and
    materials. Bad input raises InputError; a doubt about the design is a finding of the result.

    >>> result = fit("6205-C3", radial_load_n=1200)
    >>> result.shaft.class_, result.housing.class_, result.verdict
    ('k5', 'H7', 'pass')
    """
    from bfit_cad.fits.calculate import calculate

    return calculate(_designation(bearing), parse_duty(duty), load_tables(tables))


def compare(bearing: str | int | None = None, *, tables: PathLike | None = None, **duty: object) -> "Comparison":
    """Return the fits by every rule set, and where they disagree. The arguments are those of `fit`."""
    from bfit_cad.fits import compare

    return compare.compare(_designation(bearing), parse_duty(duty), load_tables(tables))


def sweep(
    bearing: str | int | None = None, side: Side = "shaft", *, tables: PathLike | None = None, **duty: object
) -> "Sweep":
    """Rank every usual class for the seat on that side. The other arguments are those of `fit`."""
    from bfit_cad.fits import sweep

    if side not in SIDES:
        raise InputError(f"side is {side!r}; it must be shaft or housing.")
    return sweep.sweep(_designation(bearing), parse_duty(duty), load_tables(tables), side)


def find_seats(
    model: object, *, bearings: Designations = (), tables: PathLike | None = None, progress: Progress | None = None
) -> "Seats":
    """List the bearings and seats of a model: a path, or a CadQuery Workplane, Shape or Assembly.

    `bearings` that are known to be in it confirm doubtful rings and rank the empty seats. `progress` is told each
    stage as it starts.
    """
    from bfit_cad.adapters.step.model import model_from_bytes, open_model
    from bfit_cad.seats.detection.recognise import recognise
    from bfit_cad.standards.bearings.catalogue import find_bearing

    loaded_tables = load_tables(tables)
    wanted = [find_bearing(designation, loaded_tables) for designation in _designations(bearings)]
    if isinstance(model, str | os.PathLike):
        opened = open_model(Path(model), progress)
    else:
        opened = model_from_bytes(_as_step(model), "model.step")
    tell(progress, say("design.progress.recognising"))
    seats = recognise(opened.geometry, loaded_tables, wanted)
    return seats.model_copy(update={"findings": (*opened.findings, *seats.findings)})


def annotate(
    source: object,
    out: PathLike = "out",
    *,
    bearings: Designations = (),
    dimensions: Mapping[str, str | None] | None = None,
    style: Style | None = None,
    units: Units | None = None,
    replace: bool | None = None,
    tables: PathLike | None = None,
    templates: PathLike | None = None,
    date: datetime.date | str | None = None,
    progress: Progress | None = None,
    **duty: object,
) -> "Report":
    """Annotate a job file, model, DXF or DWG drawing, or CadQuery object, and write all files into `out`.

    Keyword arguments override the job file. `dimensions` maps a DXF handle to its class, or to None for the class of
    the bearing's fit. `replace` overwrites tolerances that someone else wrote. `duty` holds for every bearing.
    """
    from bfit_cad.workflows.annotate.run import annotate_file, annotate_step
    from bfit_cad.workflows.job.options import Options
    from bfit_cad.workflows.output.summary import day_of

    settings = {"style": style, "units": units, "replace": replace, "tables": tables, "templates": templates}
    options = Options(_designations(bearings), dict(dimensions or {}), settings, duty)
    if isinstance(source, str | os.PathLike):
        return annotate_file(Path(source), Path(out), options, day_of(date), progress)
    data = _as_step(source)  # first, since it loads the kernel that the next import needs
    from bfit_cad.adapters.cadquery.convert import name_of

    return annotate_step(data, name_of(source), Path(out), options, day_of(date))


def review(
    source: PathLike | Iterable[PathLike],
    out: PathLike | None = None,
    *,
    bearings: Designations = (),
    dimensions: Mapping[str, str | None] | None = None,
    strict: bool = False,
    require_checked: bool = False,
    units: Units | None = None,
    tables: PathLike | None = None,
    templates: PathLike | None = None,
    date: datetime.date | str | None = None,
    progress: Progress | None = None,
    **duty: object,
) -> "Report":
    """Check what jobs, models, drawings, bearing lists or folders specify. With `out`, write the checklist there.

    `strict` makes warnings fail in junit.xml. `require_checked` makes the verdict a failure if anything was not
    checked. The other arguments are those of `annotate`.
    """
    from bfit_cad.workflows.job.options import Options
    from bfit_cad.workflows.output.summary import day_of
    from bfit_cad.workflows.review.run import review_files

    sources = [source] if isinstance(source, str | os.PathLike) else source
    paths = [Path(each) for each in sources]
    folder = None if out is None else Path(out)
    settings = {"units": units, "tables": tables, "templates": templates}
    options = Options(_designations(bearings), dict(dimensions or {}), settings, duty)
    return review_files(paths, folder, options, day_of(date), strict, progress, require_checked=require_checked)


def _designation(bearing: str | int | None) -> str | None:
    """A designation may be given as a number, such as 6205."""
    return None if bearing is None else str(bearing)


def _designations(bearings: Designations) -> list[str]:
    """Return one designation or several as a list."""
    if isinstance(bearings, str | int):
        return [str(bearings)]
    return [str(bearing) for bearing in bearings]


def _as_step(model: object) -> bytes:
    """Return a CadQuery object as STEP text, so that it takes the same way as a file."""
    from bfit_cad.adapters.step.model import load_kernel

    load_kernel()  # names a missing system library, where importing CadQuery would only fail
    from bfit_cad.adapters.cadquery.convert import to_step

    return to_step(model)
