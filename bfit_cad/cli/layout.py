"""The pieces that every text in the terminal is made of: tables, wrapped paragraphs, a verdict and a finding."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence

from bfit_cad.cli import console
from bfit_cad.findings.finding import WORST_FIRST, Finding, Verdict
from bfit_cad.fits.result import Range
from bfit_cad.text.phrases import ENGLISH, say
from bfit_cad.text.quantities import quantity_range

_WIDEST_CELL = 44  # characters. Our own figure: one long name must not push the other columns off the screen
_MARGIN = 12  # characters: room for NOT CHECKED
_MOST_PLACES = 4  # named for one finding; the rest are counted


def table(rows: Iterable[Sequence[object]]) -> str:
    """Return the rows with their columns aligned."""
    cells = [list(map(_cell_text, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    return "\n".join(lines)


def _cell_text(cell: object) -> str:
    text = console.as_shown(" ".join(str(cell).split()))
    if len(text) > _WIDEST_CELL:
        return text[: _WIDEST_CELL - len("...")] + "..."
    return text


def hang(text: str, head: str) -> str:
    """Wrap the text beside a head."""
    one_line = " ".join(text.split())
    indent = " " * len(head)
    return textwrap.fill(
        one_line, console.width(), initial_indent=head, subsequent_indent=indent, break_on_hyphens=False
    )


def in_margin(head: str, text: str) -> str:
    """Wrap the text beside the margin, in which the head stands."""
    return hang(text, head.ljust(_MARGIN))


def extremes(values: Range) -> str:
    """Return the least and the greatest value, without their unit."""
    return ENGLISH.text(quantity_range(values.min, values.max, unit="", places=1))


def probable(values: Range) -> str:
    """Return the probable range, without its unit."""
    return ENGLISH.text(quantity_range(values.probable_min, values.probable_max, unit="", places=1))


def verdict_label(verdict: str) -> str:
    """Return a verdict, or "waived", in capitals."""
    return say(f"terminal.verdict.{verdict}")


def _tally(findings: Iterable[Finding]) -> Counter[str]:
    """Count the findings by verdict, with the waived ones apart."""
    return Counter("waived" if finding.waived else finding.verdict for finding in findings)


def verdict_line(verdict: Verdict, findings: Iterable[Finding]) -> str:
    """Return the verdict, and how many findings have each."""
    counts = _tally(findings)
    counted = [f"{counts[key]} {verdict_label(key).lower()}" for key in (*WORST_FIRST, "waived") if counts[key]]
    return say("terminal.verdict_line", verdict=verdict_label(verdict), counts=", ".join(counted))


def finding_text(finding: Finding, places: Sequence[str] = ()) -> str:
    """Return a finding with the first places where it arose, the reason of its waiver, and its remedy."""
    named = [place for place in places[:_MOST_PLACES] if place]
    if len(places) > _MOST_PLACES:
        named.append(say("terminal.more_places", count=len(places) - _MOST_PLACES))
    title = f"{finding.code} ({'; '.join(named)})" if named else finding.code
    label = verdict_label("waived" if finding.waived else finding.verdict)
    lines = [in_margin(label, f"{title}: {finding.message}")]
    if finding.waived:
        lines.append(in_margin("", say("terminal.waived", reason=finding.waived)))
    if finding.remedy and finding.verdict != "pass":
        lines.append(in_margin("", say("terminal.remedy", remedy=finding.remedy)))
    return "\n".join(lines)


def assumptions_text(assumptions: Iterable[str]) -> str:
    """Return the assumptions under their heading, after an empty line. Nothing if there are none."""
    lines = [hang(assumption, "- ") for assumption in assumptions]
    return _paragraph(say("terminal.assumptions"), lines)


def written_text(folder: object, files: Sequence[str]) -> str:
    """Return where the files were written, after an empty line. Nothing if there are none."""
    lines: list[str] = []
    for name in files:  # a line never breaks inside a name, which may have spaces
        if lines and len(f"{lines[-1]} {name},") <= console.width():
            lines[-1] += f" {name},"
        else:
            lines.append(f"  {name},")
    if lines:
        lines[-1] = lines[-1].removesuffix(",")
    return _paragraph(say("terminal.written_to", folder=str(folder)), lines)


def _paragraph(heading: str, lines: list[str]) -> str:
    return "\n".join(["", heading, *lines, ""]) if lines else ""
