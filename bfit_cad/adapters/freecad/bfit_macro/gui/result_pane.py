"""The dialog's result pane, as the HTML that Qt can show. It suits light and dark themes."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

from ..calculation.positions import DocumentPosition
from ..calculation.results import VERDICTS, warning_lines

_COLOURS = {"fail": "#c62828", "warn": "#b26a00", "not_checked": "#667085", "pass": "#2e7d32"}
_HEADLINES = {
    "fail": "Fail: a limit is missed on the stated inputs",
    "warn": "Warning: see the findings and their remedy",
    "not_checked": "Not fully checked: an input is missing",
    "pass": "Pass: within the tolerated shares, or as the maker's table gives",
}


def fit_html(position: DocumentPosition, fit: Any) -> str:
    """Return the verdict, both seats side by side, the findings worst first, and the assumptions."""
    measured = [f"{key}={_as_typed(value)}" for key, value in fit["measured"].items()]
    pieces = [
        _banner(_HEADLINES[fit["verdict"]], fit["verdict"]),
        _cautions(position, fit),
        _seat_table(position, fit),
        _bullet_list("Why not the table's class", [fit["shaft"]["reason"], fit["housing"]["reason"]]),
        _bullet_list("On the design as a whole", warning_lines(fit["design_findings"])),
        "<h4>Findings</h4><table cellspacing='3' cellpadding='2'>",
        *map(_finding_row, fit["findings"]),
        "</table>",
        _bullet_list("Assumptions", fit["assumptions"]),
        _bullet_list("Measured in the model", ["; ".join(measured)]),
    ]
    return "".join(pieces)


def message_html(text: str, position: DocumentPosition | None = None, *, problem: bool = False) -> str:
    """Return a pane that has no result to show: one that is on its way, or with `problem` one that cannot be had."""
    html = ""
    if problem:
        html += _banner("No result", "fail")
    if position:
        html += _paragraph(position.doubt)
    return html + _paragraph(text)


def _as_typed(value: float) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}"


def _banner(text: str, verdict: str) -> str:
    cell = _coloured("td", f"<b>{text}</b>", verdict)
    return f"<table width='100%' cellpadding='6' cellspacing='0'><tr>{cell}</tr></table>"


def _coloured(tag: str, html: str, verdict: str) -> str:
    return f"<{tag} style='background-color: {_COLOURS[verdict]}; color: white'>{html}</{tag}>"


def _paragraph(text: str) -> str:
    if not text:
        return ""
    return f"<p style='white-space: pre-wrap'>{escape(text)}</p>"


def _cautions(position: DocumentPosition, fit: Any) -> str:
    """Return a paragraph on what the designer should check before relying on the result."""
    sentences = [position.doubt]
    if not position.chosen:
        sentences.append("Tick it in the list to include it in Apply and the exports.")
    sentences += position.cautions(fit)
    return _paragraph(" ".join(filter(None, sentences)))


def _seat_table(position: DocumentPosition, fit: Any) -> str:
    """Return the shaft seat beside the housing seat."""
    shaft = _seat_column(position, fit, "shaft")
    housing = _seat_column(position, fit, "housing")
    rows = ""
    for caption in shaft:
        heading = caption or f"<b>{escape(position.tag)}</b>"  # with several rows highlighted, it says whose result
        rows += f"<tr><td>{heading}</td><td>{shaft[caption]}</td><td>{housing[caption]}</td></tr>"
    return f"<table width='100%' cellpadding='3' style='margin-top: 6px'>{rows}</table>"


def _seat_column(position: DocumentPosition, fit: Any, side: str) -> dict[str, str]:
    """Return one seat's cells from top to bottom, by the caption of their row."""
    seat_fit = fit[side]
    part_names = [seat.part.name for seat in position.seats if seat.side == side]
    cells = {
        "": f"<b>{side.capitalize()}</b>",
        "Part": escape(", ".join(part_names) or "not annotated"),
        "Callout": f"<b>{escape(seat_fit['callout_text']['text'])}</b>",
        "Interference, µm": _range_text(seat_fit["interference_um"], signed=True),
        "Hoop stress, MPa": _range_text(seat_fit["hoop_stress_mpa"], signed=False),
        "Stress limit, MPa": f"{seat_fit['hoop_stress_limit_mpa']:g}",
    }
    if not seat_fit["is_seat"]:
        return {**dict.fromkeys(cells, ""), "": cells[""], "Callout": "no seat"}
    return cells


def _range_text(values: Any, *, signed: bool) -> str:
    """Return a quantity's extremes and its probable range, in whole numbers."""

    def number(key: str) -> str:
        whole = round(values[key])
        if signed and whole > 0:
            return f"+{whole}"
        return str(whole)

    if values["min"] == values["max"]:
        return number("min")
    return f"{number('min')} to {number('max')} (probably {number('probable_min')} to {number('probable_max')})"


def _finding_row(finding: Any) -> str:
    verdict = finding["verdict"]
    badge = _coloured("span", f" {VERDICTS[verdict]} ", verdict)
    text = escape(finding["message"])
    if finding.get("remedy"):
        text += f" <i>{escape(finding['remedy'])}</i>"
    return f"<tr><td style='white-space: pre'>{badge}</td><td>{text}</td></tr>"


def _bullet_list(heading: str, texts: Sequence[str]) -> str:
    """Return the texts that are not empty under their heading, or nothing if there are none."""
    items = [f"• {escape(text)}" for text in texts if text]
    if not items:
        return ""
    return f"<h4>{heading}</h4>" + "<br>".join(items)
