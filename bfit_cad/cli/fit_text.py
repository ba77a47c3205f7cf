"""Lays out one fit for the terminal.

Unlike the other commands it has no template, since loading the template engine takes longer than the whole calculation.
"""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from bfit_cad.cli import layout
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.result import Fit, Life, Range, SeatFit
from bfit_cad.text.figures import figure, spoken
from bfit_cad.text.phrases import say

_NO_VALUE = "-"


def fit_text(fit: Fit, notation: Notation, out: Path | None, files: Sequence[str]) -> str:
    """Return both fits side by side, the reasons for them, the findings and the assumptions."""
    blocks = [
        [_heading(fit), layout.verdict_line(fit.verdict, fit.findings)],
        [layout.table(_rows(fit, notation))],
        list(_explanations(fit)),
        [layout.finding_text(finding) for finding in fit.findings],
        [layout.hang(say("terminal.fit.rule"), "")],
    ]
    body = "\n\n".join("\n".join(lines) for lines in blocks)
    return f"{body}\n{layout.assumptions_text(fit.assumptions)}{layout.written_text(out, files)}".strip("\n")


def _heading(fit: Fit) -> str:
    bearing = fit.bearing
    kind = bearing.properties.label if bearing.properties.named_only else spoken(bearing.type)
    if bearing.set_count > 1:
        kind = f"{bearing.set_count} x {kind}"
    size = " x ".join(figure(size_mm, 3) for size_mm in (bearing.d_mm, bearing.D_mm, bearing.B_mm))
    return say(
        "terminal.fit.heading", name=bearing.designation, kind=kind, size=size, load=fit.load_class, rules=fit.rules
    )


def _rows(fit: Fit, notation: Notation) -> Iterator[list[str]]:
    """Yield the table's rows. One that would be empty for both seats is left out."""
    seats = (fit.shaft, fit.housing)

    def row(label: str, cell: Callable[[SeatFit], str | None]) -> list[str]:
        return [label, *(cell(seat) or _NO_VALUE for seat in seats)]

    def calculated_row(label: str, cell: Callable[[SeatFit], str]) -> list[str]:
        return row(label, lambda seat: cell(seat) if seat.calculated else None)

    yield row("", _side)
    yield row(say("terminal.row.callout"), lambda seat: _callout(seat, notation))
    yield row(say("terminal.row.table_class"), lambda seat: seat.table_class)
    if any(seat.given for seat in seats):
        yield row(say("terminal.row.recommended"), lambda seat: seat.recommended_class)
    if any(seat.calculated for seat in seats):
        yield calculated_row(say("terminal.row.interference"), lambda seat: _spread(seat.interference_um))
        yield calculated_row(say("terminal.row.pressure"), lambda seat: _spread(seat.pressure_mpa))
        yield calculated_row(say("terminal.row.hoop_stress"), lambda seat: _spread(seat.hoop_stress_mpa))
        yield calculated_row(say("terminal.row.mounting"), _mounting)
    yield row(say("terminal.row.form"), _form)
    if any(seat.measured for seat in seats):
        labels = say("terminal.row.measured"), say("terminal.row.its_interference"), say("terminal.row.its_stress")
        columns = [_measured_column(seat) for seat in seats]
        for label, shaft, housing in zip(labels, *columns, strict=True):
            if (shaft, housing) != (_NO_VALUE, _NO_VALUE):
                yield [label, shaft, housing]


def _side(seat: SeatFit) -> str:
    return say("terminal.fit.shaft") if seat.side == "shaft" else say("terminal.fit.housing")


def _callout(seat: SeatFit, notation: Notation) -> str:
    if seat.is_seat:
        return str(seat.callout.text(notation))
    return say("terminal.fit.printed") if seat.as_printed else say("terminal.fit.no_seat")


def _spread(values: Range) -> str:
    if values.min == values.max:
        return layout.extremes(values)
    return say("terminal.fit.spread", extremes=layout.extremes(values), probable=layout.probable(values))


def _mounting(seat: SeatFit) -> str:
    mounting = seat.mounting
    if not mounting.press_force_n:
        return say("terminal.fit.slides_in")
    force_kn = figure(mounting.press_force_n / 1000, 2)
    if mounting.heating_c and mounting.heating_allowed:
        return say("terminal.fit.press_or_heat", force=force_kn, temperature=figure(mounting.heating_c, 0))
    return say("terminal.fit.press", force=force_kn)


def _form(seat: SeatFit) -> str | None:
    if not seat.is_seat:
        return None
    form = seat.form
    return " / ".join(map(figure, (form.cylindricity_um, form.shoulder_runout_um, form.roughness_ra_um)))


def _measured_column(seat: SeatFit) -> list[str]:
    """Return the decision on a measured part, its interference and its hoop stress."""
    part = seat.measured
    if part is None:
        return [_NO_VALUE] * 3
    figures = [layout.extremes(each) if each else _NO_VALUE for each in (part.interference_um, part.hoop_stress_mpa)]
    return [(part.decision or _NO_VALUE).upper(), *figures]


def _explanations(fit: Fit) -> Iterator[str]:
    """Yield where each class comes from, the clearance and the life."""
    for seat in (fit.shaft, fit.housing):
        yield layout.in_margin(_side(seat), f"{seat.table_row.rstrip('.')}. {seat.reason} {seat.remark}")
    clearance = fit.clearance_um
    if clearance:
        figures = say(
            "terminal.clearance.figures",
            group=fit.clearance_group or say("terminal.clearance.as_given"),
            new=layout.extremes(clearance.initial),
            mounted=layout.extremes(clearance.mounted),
            running=layout.extremes(clearance.operating),
        )
        yield layout.in_margin(say("terminal.clearance.head"), figures)
        if fit.recommended_clearance_group and fit.recommended_clearance_group != fit.clearance_group:
            yield layout.in_margin("", say("terminal.clearance.order", group=fit.recommended_clearance_group))
    if fit.life:
        yield layout.in_margin(say("terminal.life.head"), _life(fit.life))


def _life(life: Life) -> str:
    revolutions = figure(life.l10_million_revolutions, 4)
    if life.l10_h is None:
        return say("terminal.life.without_speed", revolutions=revolutions)
    return say("terminal.life.with_hours", revolutions=revolutions, hours=figure(life.l10_h))
