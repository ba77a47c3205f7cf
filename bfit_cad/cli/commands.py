"""One function a command. Each imports what it needs, so that the quick ones stay quick."""

import glob
import json
import re
import sys
from argparse import Namespace
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bfit_cad
from bfit_cad.cli import console
from bfit_cad.errors import InputError
from bfit_cad.files import BYTES_PER_MB
from bfit_cad.fits.callouts.callout import Notation, Style
from bfit_cad.fits.inputs.duty import fold, parse_duty, parse_number
from bfit_cad.records import SIDES, Record
from bfit_cad.standards.tables import load_tables

if TYPE_CHECKING:
    from bfit_cad.fits.result import Fit

_LARGE_FILE_MB = 20  # our own figure: a model of this size takes long enough to deserve a log of progress
_SPACE_IN_PAIR = re.compile(r"(?<=[A-Z])(\d{1,2}) (?=[a-z])")
_SIZE_AND_CLASSES = re.compile(r'(?P<size>.*?(?:[\d" ]|mm|in))(?P<classes>[A-Za-z]{1,2}\d{1,2}(?: ?/ ?\w+)?)')


def limits(options: Namespace) -> None:
    """Print the deviations of a class, or the fit of a pair such as H7/k6."""
    size, classes = _size_and_classes(" ".join([*options.size, options.iso_class or ""]).strip())
    look_up = bfit_cad.pair if "/" in classes else bfit_cad.limits
    _print(options, look_up(size, classes), "limits")


def fit(options: Namespace) -> None:
    """Print both fits of one bearing, a comparison of the rule sets, or a ranking of classes."""
    name, duty = _one_bearing(options), _duty(options)
    if options.compare:
        _print(options, bfit_cad.compare(name, tables=options.tables, **duty), "compare")
    elif options.sweep:
        _print(options, bfit_cad.sweep(name, options.sweep, tables=options.tables, **duty), "sweep")
    else:
        result = bfit_cad.fit(name, tables=options.tables, **duty)
        files = _write_fit(result, options) if options.out else []
        if options.json:
            _print_json(_with_callout_texts(result, _notation(options)))
        else:
            _print_text(options, result, "fit", files=files)


def seats(options: Namespace) -> None:
    """Print the bearings and seats of a model."""
    from bfit_cad.workflows.job.input_files import kind_of

    if kind_of(options.model) not in ("model", None):
        raise InputError(f"{options.model}: `bfit seats` reads models. For a job, drawing or list, use `bfit review`.")
    with _progress([options.model]) as progress:
        result = bfit_cad.find_seats(options.model, bearings=options.bearing, tables=options.tables, progress=progress)
    _print(options, result, "seats")


def annotate(options: Namespace) -> None:
    """Write the annotated files and their sheets, and print a summary."""
    with _progress([options.input]) as progress:
        own = {"style": options.style, "replace": options.replace, "progress": progress}
        result = bfit_cad.annotate(options.input, options.out, **own, **_job_keywords(options))
    _print(options, result, "report", reviewed=False)


def open(options: Namespace) -> None:
    """Serve the page on which a design is edited, until the user quits. The first line printed is its address."""
    from bfit_cad.web.server import serve
    from bfit_cad.web.workbench import Workbench
    from bfit_cad.workflows.job.input_files import check_input
    from bfit_cad.workflows.job.options import Options
    from bfit_cad.workflows.output.summary import day_of

    if options.json:
        raise InputError("`bfit open` has no JSON output: it prints the page's address.")
    if options.input:
        check_input(options.input)
    settings = {key: getattr(options, key) for key in ("style", "units", "replace", "tables", "templates")}
    job_options = Options(options.bearing, _named_dimensions(options), settings, _duty(options))
    workbench = Workbench(job_options, Path.cwd(), options.out, options.date and day_of(options.date))
    serve(workbench, options.input, browser=not options.no_browser, tell=console.tell)


def review(options: Namespace) -> int:
    """Print a review's summary, and return the exit status: 1 if the design does not pass."""
    from bfit_cad.workflows.output.result_json import ascii_json_pieces
    from bfit_cad.workflows.review.run import passes

    inputs = []
    for typed in options.inputs:
        inputs += _expanded(typed)
    with _progress(inputs) as progress:
        own = {"strict": options.strict, "require_checked": options.require_checked, "progress": progress}
        result = bfit_cad.review(inputs, options.out, **own, **_job_keywords(options))
    if options.json:
        sys.stdout.writelines(ascii_json_pieces(result))
    else:
        _print_text(options, result, "report", reviewed=True)
    return 0 if passes(result, options.strict) else 1


def bearings(options: Namespace) -> None:
    """Print the catalogue's bearings of a size."""
    from bfit_cad.standards.bearings.catalogue import bearings_of_size

    d_mm, D_mm, B_mm = _wanted_sizes_mm(options)
    tolerance_mm = parse_number("tolerance_mm", options.tolerance, "--tolerance")
    found = bearings_of_size(load_tables(options.tables), d_mm, D_mm, B_mm, tolerance_mm, all_families=True)
    if options.json:
        _print_json({"schema": 1, "bearings": [each.model_dump(mode="json") for each in found]})
    else:
        _print_text(options, found, "bearings")


def materials(options: Namespace) -> None:
    """Print the materials that a shaft or a housing can be of."""
    from bfit_cad.standards.materials import all_materials

    found = all_materials(load_tables(options.tables))
    if options.json:
        _print_json({"schema": 1, "materials": [each.name for each in found]})
    else:
        _print_text(options, found, "materials")


def number(options: Namespace) -> None:
    """Print how a typed value is read, or both ways if there are two. A macro's dialog asks the user by this."""
    from bfit_cad.text.measures import own_unit, readings

    key = fold(options.key)
    found = readings(key, " ".join(options.value))
    if options.json:
        _print_json({"schema": 1, "key": key, "unit": own_unit(key), "readings": [each._asdict() for each in found]})
    else:
        _print_text(options, found, "number", unit=own_unit(key) or "")


def schema(options: Namespace) -> None:
    """Print a JSON Schema."""
    from bfit_cad.workflows.output.schemas import json_schema

    _print_json(json_schema(options.name))


def serve(options: Namespace) -> None:
    """Answer a macro's requests on standard input, each with a line of JSON."""
    from bfit_cad.cli import json_lines

    json_lines.serve(options.tables, options.templates)


def freecad(options: Namespace) -> None:
    """Install the FreeCAD macro, and print where it went."""
    from bfit_cad.adapters.freecad.install import install

    files = [str(path) for path in install(options.folder, options.tables, options.templates)]
    if options.json:
        _print_json({"schema": 1, "files": files})
    else:
        _print_text(options, files, "freecad", tables=options.tables, templates=options.templates)


def _size_and_classes(typed: str) -> tuple[str, str]:
    """Split a callout as people type it: 25 k5, Ø25k5, 25 H7/k6 or 25 H7 k6."""
    callout = _SIZE_AND_CLASSES.fullmatch(_SPACE_IN_PAIR.sub(r"\1/", typed))
    if callout:
        return callout["size"].strip(), callout["classes"]
    size, _, last_word = typed.rpartition(" ")
    if not size:
        raise InputError("Give a size and a class, as in `bfit limits 25 k5`.")
    return size, last_word  # whoever reads these two can say best what is wrong with them


def _one_bearing(options: Namespace) -> str | None:
    """Return the bearing of `bfit fit`. Its words are joined, so that NU 206 needs no quotes."""
    names = list(options.bearing)
    designation = " ".join(options.designation)
    if designation:
        names.append(designation)
    if len(names) > 1:
        raise InputError("`bfit fit` takes one bearing. For several, list them in a job file or a CSV file.")
    return next(iter(names), None)


def _write_fit(result: "Fit", options: Namespace) -> list[str]:
    """Write the check sheet and the notes of one fit, and return the names of the files."""
    from bfit_cad.workflows.job.options import Options
    from bfit_cad.workflows.output.folder import OUTPUT_LEFT_OVER
    from bfit_cad.workflows.output.single_fit import write_fit
    from bfit_cad.workflows.output.summary import day_of

    settings = Options(settings={key: getattr(options, key) for key in ("style", "units", "templates")})
    report = write_fit(result, load_tables(options.tables), options.out, settings, day_of(options.date))
    for finding in report.findings:
        if finding.code == OUTPUT_LEFT_OVER.name:  # it is no finding of the fit, which is all that gets printed
            console.tell(f"bfit: {finding.message} {finding.remedy}")
    return list(report.files)


def _with_callout_texts(result: "Fit", notation: Notation) -> dict[str, Any]:
    """Return a fit's JSON with the text of each callout, for a macro to place as it is."""
    dump = result.model_dump(mode="json")
    for side in SIDES:
        dump[side]["callout_text"] = result.seat(side).callout.text(notation).as_json()
    return dump


def _wanted_sizes_mm(options: Namespace) -> list[float | None]:
    """Return d, D and B as far as `bfit bearings` was given them: by flags, or joined as in 25x52."""
    typed = {"bore": options.bore, "outside": options.outside, "width": options.width}
    joined = re.split("[xX×]", options.size, maxsplit=2) if options.size else []
    for name, size in zip(list(typed), joined, strict=False):
        if typed[name] is not None:
            raise InputError(f"--{name} is given twice: '{options.size}' has it too.")
        typed[name] = size
    return [None if size is None else parse_number(f"{name}_mm", size, f"--{name}") for name, size in typed.items()]


def _expanded(path: Path) -> list[Path]:
    """Return the files that a pattern matches, since the shells of Windows leave *.dxf to the program."""
    if path.exists():
        return [path]
    matches = sorted(glob.glob(str(path)))  # noqa: PTH207 (Path.glob takes no absolute pattern)
    return [Path(match) for match in matches] or [path]


def _duty(options: Namespace) -> dict[str, Any]:
    return parse_duty(options.duty).model_dump(exclude_none=True)


def _job_keywords(options: Namespace) -> dict[str, Any]:
    """Return the keywords that `annotate` and `review` have in common."""
    dimensions = _named_dimensions(options)
    settings = {key: getattr(options, key) for key in ("units", "tables", "templates", "date")}
    return {"bearings": options.bearing, "dimensions": dimensions, **settings, **_duty(options)}


def _named_dimensions(options: Namespace) -> dict[str, str | None]:
    """Return the class, if any, that --dimension gives each handle."""
    dimensions: dict[str, str | None] = {}
    for typed in options.dimension:
        handle, _, class_text = typed.partition("=")
        iso_class = class_text or None
        if dimensions.setdefault(handle, iso_class) != iso_class:
            raise InputError(f"--dimension {handle} is given twice, with different classes.")
    return dimensions


def _progress(paths: list[Path]) -> AbstractContextManager[Any]:
    """Report progress, from the start if there are many files or a large one."""
    first = paths[0]
    many = len(paths) > 1 or first.is_dir()
    large = first.is_file() and first.stat().st_size > _LARGE_FILE_MB * BYTES_PER_MB
    return console.progress(long=many or large)


def _notation(options: Namespace) -> Notation:
    """Return how callouts are written. Not every command has these flags."""
    style: Style = getattr(options, "style", None) or "class-deviations"
    return Notation(style, inch=getattr(options, "units", None) == "inch")


def _print(options: Namespace, result: Record, template: str, **more: object) -> None:
    """Print a result as JSON, or by that template of templates/terminal/."""
    if options.json:
        print(result.model_dump_json(indent=1, ensure_ascii=True))
    else:
        _print_text(options, result, template, **more)


def _print_json(values: dict[str, Any]) -> None:
    print(json.dumps(values, indent=1))


def _print_text(options: Namespace, result: object, template: str, **more: object) -> None:
    from bfit_cad.cli.terminal import render

    console.show(render(template, _notation(options), result=result, out=getattr(options, "out", None), **more))
