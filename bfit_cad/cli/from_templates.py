"""Lays out results for the terminal, by the templates in templates/terminal/."""

from collections.abc import Iterable

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from bfit_cad.cli import layout
from bfit_cad.cli.shown_findings import gathered
from bfit_cad.fits.assumption_lines import assumption_parts
from bfit_cad.fits.callouts.callout import Callout, Notation
from bfit_cad.fits.report import Report
from bfit_cad.fits.result import Fit
from bfit_cad.records import Side
from bfit_cad.reports.labels import with_labels
from bfit_cad.resources import shipped
from bfit_cad.text.figures import figure, spoken
from bfit_cad.text.phrases import percent


def filled_template(name: str, notation: Notation, **values: object) -> str:
    """Return the text of one template."""
    result = values.get("result")
    if isinstance(result, Report):
        values["result"] = with_labels(result)
    environment = Environment(
        loader=FileSystemLoader(shipped("templates") / "terminal"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,
        extensions=["jinja2.ext.do"],
    )
    environment.filters.update(
        table=layout.table,
        hang=layout.hang,
        figure=figure,
        percent=percent,
        spoken=spoken,
        extremes=layout.extremes,
        verdict_label=layout.verdict_label,
        gathered=gathered,
        assumed_by=_assumed_by,
        callout=lambda callout, style=notation.style: callout.text(notation._replace(style=style)),
        as_callout=Callout.of,
        seats_in_files=_seats_in_files,
    )
    environment.globals.update(
        verdict_line=layout.verdict_line,
        finding_text=layout.finding_text,
        assumptions_text=layout.assumptions_text,
        written_text=layout.written_text,
    )
    return environment.get_template(f"{name}.txt").render(values).strip("\n")


def _seats_in_files(report: Report) -> set[tuple[str | None, Side | None]]:
    """Return the bearing's name and the side of each seat that has a tolerance in a model or drawing.

    One that fails its check is kept in the file, but is no feature to inspect.
    """
    seats = {(finding.subject, finding.side) for finding in report.findings if finding.code == "callout-kept"}
    for feature in report.features:
        for name in feature.bearings:
            seats.add((name, feature.callout.side))
    return seats


def _assumed_by(fits: Iterable[Fit]) -> dict[str, list[str]]:
    """Return each distinct assumption with the bearings that rest on it, those of one topic together."""
    by_topic: dict[str, dict[str, list[str]]] = {}
    for fit in fits:
        for line in fit.assumptions:
            names_by_line = by_topic.setdefault(assumption_parts(line).topic, {})
            names_by_line.setdefault(line, []).append(fit.name)
    in_order: dict[str, list[str]] = {}
    for names_by_line in by_topic.values():
        in_order |= names_by_line
    return in_order
