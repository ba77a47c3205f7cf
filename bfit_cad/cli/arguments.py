"""The commands and their flags."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn, get_args

from bfit_cad.cli.duty_flags import add_duty_flags, typed_duty, with_readings_joined
from bfit_cad.errors import InputError, did_you_mean
from bfit_cad.fits.callouts.callout import Style
from bfit_cad.records import SIDES
from bfit_cad.text.figures import sentence
from bfit_cad.version import __version__

_ABOUT = "Choose, check and annotate rolling-bearing fits in CAD models and drawings."
_EXAMPLES = {
    "": """limits 25 k5
        fit 6205-C3 --radial-load 1200
        open gearbox.step
        annotate gearbox.step -o out
        review design-folder -o review""",
    "limits": "limits 25 k5\nlimits 25 H7/k6",
    "fit": """fit 6205-C3 --radial-load 1200 -o out
        fit "NU 206 ECP" --radial-load 5000 --shaft-class m6 --worst-case
        fit 25x52x15 --radial-load 800 --housing-material aluminium --temperature-max 90
        fit 6205 --radial-load 1200 --compare""",
    "seats": "seats gearbox.step\nseats shaft.step --bearing 6205",
    "annotate": """annotate job.toml -o out
        annotate gearbox.step -o out            (also writes out/job.toml, to correct and run again)
        annotate shaft.dxf --bearing 6205 --radial-load 1200 -o out
        annotate shaft.dxf --dimension 2F=k5 -o out""",
    "open": """open gearbox.step
        open shaft.dxf --bearing 6205
        open job.toml -o out --no-browser
        open                                    (drop a file on the page, or calculate one bearing)""",
    "bearings": "bearings 25x52\nbearings --outside 52 --width 15",
    "review": """review job.toml -o review
        review shaft.dxf --bearing 6205 --radial-load 1200
        review bearings.xlsx drawings/ --strict -o review""",
}
_FLAGS_BY_GUESS = {  # what people try first, and no spelling check would lead to
    "--load": ("--radial-load", "--axial-load"),
    "--fr": ("--radial-load",),
    "--fa": ("--axial-load",),
    "--thrust": ("--axial-load",),
    "--rpm": ("--speed",),
    "--temperature": ("--temperature-max", "--temperature-min"),
    "--material": ("--shaft-material", "--housing-material"),
    "--class": ("--shaft-class", "--housing-class"),
    "--output": ("--out",),
}
_FILE_ENDING = re.compile(r"\.[A-Za-z]\w*$")
_LONG_FLAG = re.compile(r"--[\w-]+")
_NEGATIVE_NUMBER = re.compile(r"-[\d.]")


class _CommandParser(argparse.ArgumentParser):
    """Reports a fault in the arguments as any other bad input, where argparse would print its usage and exit."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """Return the options. `duty` holds the duty's keys and their values as typed."""
    arguments = with_readings_joined(arguments)
    parser = _CommandParser(prog="bfit", description=_ABOUT, **_help_settings(""))
    parser.add_argument("--version", action="version", version=f"bfit {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=f"{sentence(summary)}.", **_help_settings(name))
        added.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
        return added

    _add_limits_arguments(command("limits", "ISO 286 deviations of a class or a pair"))
    _add_fit_arguments(command("fit", "choose and check both fits of one bearing"))
    _add_seats_arguments(command("seats", "list the bearings and seats of a CAD model"))
    _add_annotate_arguments(
        command("annotate", "write fits into a model or drawing, with notes, seat drawings and a check sheet")
    )
    _add_review_arguments(
        command("review", "check the fits that a job, model, drawing, bearing list or folder specifies")
    )
    _add_open_arguments(command("open", "work on a model, drawing or job in the browser"))
    _add_bearings_arguments(command("bearings", "list the catalogue's bearings of a size"))
    _add_tables_flag(command("materials", "list the materials"))
    _add_number_arguments(command("number", "show how a typed value and its unit are read"))
    _add_schema_arguments(command("schema", "print the JSON Schema of job files or of a result"))
    _add_serve_arguments(command("serve", "answer a macro in lines of JSON, over standard input and output"))
    _add_freecad_arguments(command("freecad", "install the FreeCAD macro"))

    _check_command(arguments, list(commands.choices))
    options, unknown = parser.parse_known_args(_with_negative_values_joined(arguments))
    if unknown:
        raise _not_understood(unknown[0], commands.choices[options.command])
    options.duty = typed_duty(options)
    return options


def _check_command(arguments: Sequence[str], commands: list[str]) -> None:
    """Refuse a command line that does not begin with a command, and say which one may be meant."""
    if not arguments:
        raise InputError(f"name a command: {', '.join(commands)}. `bfit --help` has examples.")
    first = arguments[0]
    if first in commands or first.startswith("-"):
        return
    hint = did_you_mean(first, commands)
    if _FILE_ENDING.search(first):
        hint = " Put open, annotate or review before a file."
    elif any(character.isdigit() for character in first):
        hint = " Put fit before a bearing, and limits before a size."
    raise InputError(f"'{first}' is not a command.{hint} See `bfit --help`.")


def _path(typed: str) -> Path:
    """Return a file or folder of the command line, allowing for what Windows PowerShell leaves undone or garbles."""
    if sys.platform == "win32" and '"' in typed:
        # It passes 'my folder\', as the Tab key completes it, with a quote for the backslash and all that follows.
        raise argparse.ArgumentTypeError(f"'{typed}' is no path: leave out the backslash before the closing quote")
    path = Path(typed)
    if path.parts[:1] == ("~",):
        return path.expanduser()
    return path


def _not_understood(argument: str, command: argparse.ArgumentParser) -> InputError:
    typed, flags = argument.partition("=")[0], command._option_string_actions
    likely_flags = [flag for flag in _FLAGS_BY_GUESS.get(typed.lower(), ()) if flag in flags]
    hint = ""
    if likely_flags:
        hint = f" Did you mean {' or '.join(map(repr, likely_flags))}?"
    elif typed.startswith("-"):
        hint = did_you_mean(typed, flags)
    return InputError(f"'{argument}' is not understood.{hint} See `{command.prog} --help`.")


def _help_settings(command: str) -> dict[str, Any]:
    """Return a parser's settings. Flags cannot be abbreviated, since a new flag would then break someone's script."""
    epilog = ""
    if command in _EXAMPLES:
        examples = [f"  bfit {line.strip()}" for line in _EXAMPLES[command].splitlines()]
        epilog = "\n".join(["examples:", *examples])
    return {"epilog": epilog, "formatter_class": argparse.RawDescriptionHelpFormatter, "allow_abbrev": False}


def _with_negative_values_joined(arguments: Sequence[str]) -> list[str]:
    """Join a flag to a value such as -13/0, which argparse would take for another flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined and _LONG_FLAG.fullmatch(joined[-1]) and _NEGATIVE_NUMBER.match(argument):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


# The arguments of each command.


def _add_limits_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "bfit limits SIZE CLASS [--json]"
    parser.add_argument("size", nargs="+", metavar="SIZE", help="nominal size up to 3150 mm, as 25 or 0.9843 in")
    parser.add_argument("iso_class", nargs="?", metavar="CLASS", help="k5 for a shaft, H7 for a hole, or H7/k6")


def _add_fit_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "bfit fit BEARING [--radial-load N] [options]"
    parser.add_argument("designation", nargs="*", metavar="BEARING", help="a designation, or dimensions as 25x52x15")
    parser.add_argument("--bearing", action="append", default=[], help=argparse.SUPPRESS)
    views = parser.add_mutually_exclusive_group()
    views.add_argument("-o", "--out", type=_path, metavar="DIR", help="also write the check sheet and DXF notes here")
    views.add_argument("--compare", action="store_true", help="show where the rule sets disagree")
    views.add_argument("--sweep", choices=SIDES, help="rank every usual class for this seat")
    _add_output_flags(parser, callouts=True)
    add_duty_flags(parser, show_all=True)


def _add_seats_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", type=_path, metavar="MODEL", help="a STEP, IGES or BREP file")
    _add_bearing_flag(parser)
    _add_tables_flag(parser)


def _add_annotate_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "bfit annotate INPUT -o DIR [options]"
    parser.add_argument("input", type=_path, metavar="INPUT", help="a job, a model, or a DXF or DWG drawing")
    parser.add_argument(
        "-o", "--out", type=_path, default=Path("out"), metavar="DIR", help="output folder (default: out)"
    )
    _add_bearing_flag(parser)
    _add_dimension_flag(parser)
    parser.add_argument("--replace", action="store_true", default=None, help="overwrite someone else's tolerances")
    _add_output_flags(parser, callouts=True)
    add_duty_flags(parser)


def _add_review_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "bfit review INPUT... [-o DIR] [options]"
    parser.add_argument(
        "inputs", type=_path, nargs="+", metavar="INPUT", help="job, model, DXF, DWG, PDF, CSV, XLSX or folder"
    )
    parser.add_argument(
        "-o", "--out", type=_path, metavar="DIR", help="write checklist, sheets, lists and JUnit XML here"
    )
    parser.add_argument("--strict", action="store_true", help="exit with 1 on a warning too")
    parser.add_argument(
        "--require-checked", action="store_true", help="exit with 1 if any file, bearing or diameter was not checked"
    )
    _add_bearing_flag(parser)
    _add_dimension_flag(parser)
    _add_output_flags(parser, callouts=False)
    add_duty_flags(parser)


def _add_open_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "bfit open [FILE] [-o DIR] [--no-browser] [options]"
    parser.add_argument("input", type=_path, nargs="?", metavar="FILE", help="a job, a model, or a DXF or DWG drawing")
    parser.add_argument("-o", "--out", type=_path, metavar="DIR", help="output folder (default: NAME-fits beside FILE)")
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")
    _add_bearing_flag(parser)
    _add_dimension_flag(parser)
    parser.add_argument("--replace", action="store_true", default=None, help="overwrite someone else's tolerances")
    _add_output_flags(parser, callouts=True)
    add_duty_flags(parser)


def _add_bearings_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("size", nargs="?", metavar="SIZE", help="d, dxD or dxDxB in mm, as 25x52")
    for flag, letter in (("--bore", "d"), ("--outside", "D"), ("--width", "B")):
        parser.add_argument(flag, metavar="MM", help=f"the bearing's {letter}")
    parser.add_argument("--tolerance", default="0.02", metavar="MM", help="how far a size may be off (default: 0.02)")
    _add_tables_flag(parser)


def _add_number_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("key", metavar="KEY", help="the input's key, such as radial_load_n")
    parser.add_argument("value", nargs="+", metavar="VALUE", help="as typed, such as 340 lbf or 12.000")


def _add_schema_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=("job", "limits", "fit", "seats", "result"))


def _add_serve_arguments(parser: argparse.ArgumentParser) -> None:
    _add_tables_flag(parser)
    parser.add_argument("--templates", type=_path, metavar="DIR", help="your own templates")


def _add_freecad_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=("install",))
    parser.add_argument("--folder", type=_path, metavar="DIR", help="macro folder, if it is not FreeCAD's usual one")
    _add_tables_flag(parser)
    parser.add_argument("--templates", type=_path, metavar="DIR", help="your own templates")


# Flags that several commands share.


def _add_bearing_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--bearing", action="append", default=[], metavar="NAME", help="a bearing to look for; repeatable"
    )


def _add_dimension_flag(parser: argparse.ArgumentParser) -> None:
    summary = "name a dimension of the drawing and its class; with --bearing the handle is enough; repeatable"
    parser.add_argument("--dimension", action="append", default=[], metavar="HANDLE=CLASS", help=summary)


def _add_tables_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--tables", type=_path, metavar="DIR", help="your own rule sets, bearings and materials")


def _add_output_flags(parser: argparse.ArgumentParser, *, callouts: bool) -> None:
    if callouts:
        parser.add_argument("--style", choices=get_args(Style), help="of callouts (default: class-deviations)")
    parser.add_argument("--units", choices=("metric", "inch"), help="of sheets and new drawings; not of inputs")
    _add_tables_flag(parser)
    parser.add_argument("--templates", type=_path, metavar="DIR", help="your own templates")
    parser.add_argument("--date", metavar="YYYY-MM-DD", help="the date to print, for files that repeat byte for byte")
