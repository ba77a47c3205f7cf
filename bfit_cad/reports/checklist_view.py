"""What the review checklist says: every open item in full, the classes side by side, and the passes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from bfit_cad.findings.finding import WORST_FIRST, Finding, overall
from bfit_cad.fits.report import Report
from bfit_cad.fits.result import Fit, SeatFit
from bfit_cad.reports.checklist_summary import action_sections, checklist_labels, coverage_view, pass_lines
from bfit_cad.reports.grouping import STATES, findings_by_fit, state_of
from bfit_cad.reports.sheet_locale import NO_ENTRY, SheetLocale, load_locale
from bfit_cad.reports.text import plain
from bfit_cad.reports.view import View, finding_view, report_view

LISTED_PASSES = 150  # our own figure, a few pages: more would bury the open items, so they are only counted
_NAMED_BEARINGS = 4  # our own figure: the names that fit on a line beside an assumption

FitOfFinding = Mapping[int, Fit]
"""By the `id` of a finding, since equal findings may belong to different fits."""


def checklist_view(report: Report, inch: bool, templates: Path | None) -> View:
    """Return the text that all three forms of the checklist lay out."""
    locale = load_locale(templates, inch)
    findings_of_each_fit, _ = findings_by_fit(report)
    fit_of: dict[int, Fit] = {}
    class_rows = []
    for fit, findings in zip(report.fits, findings_of_each_fit, strict=True):
        class_rows.append(_class_row(fit, findings, locale))
        for finding in findings:
            fit_of[id(finding)] = fit
    class_rows.sort(key=lambda row: WORST_FIRST.index(row["state"]))

    by_state: dict[str, list[Finding]] = {state: [] for state in STATES}
    for finding in report.findings:
        by_state[state_of(finding)].append(finding)
    passes = by_state.pop("pass")
    listed_passes, counted_passes = _split_passes(passes, fit_of)
    sections = _sections(by_state, fit_of, locale)

    # Each "cut" is empty here. The PDF fills it in where it leaves rows out.
    return report_view(report, "checklist", locale, templates) | {
        "labels": checklist_labels(locale),
        "actions": action_sections(sections, locale),
        "coverage": coverage_view(report.coverage, locale),
        "pass_lines": pass_lines(passes, lambda finding: id(finding) in fit_of, locale),
        "waivable": any(finding.fingerprint for finding in by_state["fail"] + by_state["warn"]),
        "classes": {"rows": class_rows, "cut": ""},
        "defaults": {"rows": _assumption_rows(report.fits, locale), "cut": ""},
        # The long forms, a row for each finding. Companies' own templates may print these.
        "sections": sections,
        "passes": [finding_view(finding, locale) for finding in listed_passes],
        "pass_counts": _counts_by_code(counted_passes),
    }


def _split_passes(passes: list[Finding], fit_of: FitOfFinding) -> tuple[list[Finding], list[Finding]]:
    """Return the passes to list and those only to count. Remarks on a whole file are the last to be only counted."""
    if len(passes) <= LISTED_PASSES:
        return passes, []
    of_a_file, of_a_bearing = [], []
    for finding in passes:
        if id(finding) in fit_of:
            of_a_bearing.append(finding)
        else:
            of_a_file.append(finding)
    if len(of_a_file) > LISTED_PASSES:
        return [], passes
    return of_a_file, of_a_bearing


def _sections(by_state: Mapping[str, list[Finding]], fit_of: FitOfFinding, locale: SheetLocale) -> list[View]:
    """Return a section for each state that has findings. The items are numbered through all sections."""
    sections = []
    number = 0
    for state, findings in by_state.items():
        rows = []
        for finding in findings:
            number += 1
            rows.append(_item(number, finding, fit_of.get(id(finding)), locale))
        if rows:
            sections.append({"state": state, "heading": locale.words[f"heading_{state}"], "rows": rows, "cut": ""})
    return sections


def _item(number: int, finding: Finding, fit: Fit | None, locale: SheetLocale) -> View:
    """Return a finding with its number, a line on what it is about, and a line of its figures."""
    words = locale.words
    item = finding_view(finding, locale)
    classes = ""
    if fit and finding.side and fit.seat(finding.side).given:
        classes = words["classes_beside"].format(**_seat_classes(fit.seat(finding.side), locale))
    about = filter(None, (item["side"], classes, item["place"]))
    figures = [f"{words[key]} {item[key]}" for key in ("value", "limit", "margin", "share") if item[key]]
    return item | {"number": str(number), "about": " · ".join(about), "evidence": " · ".join(figures)}


def _class_row(fit: Fit, findings: Sequence[Finding], locale: SheetLocale) -> View:
    """Return one bearing's row in the table of specified and recommended classes."""
    return {
        "name": locale.bearing_name(fit),
        "designation": locale.name(fit.bearing.designation),
        "state": overall(findings),
        "shaft": _seat_classes(fit.shaft, locale),
        "housing": _seat_classes(fit.housing, locale),
    }


def _seat_classes(seat: SeatFit, locale: SheetLocale) -> View:
    recommended = locale.tolerance_class(seat.recommended_class)
    if not seat.given:
        return {"specified": NO_ENTRY, "recommended": recommended, "differs": False}
    return {
        "specified": seat.miscased_class or locale.tolerance_class(seat.class_),
        "recommended": recommended,
        "differs": seat.class_ != seat.recommended_class,
    }


def _counts_by_code(passes: Sequence[Finding]) -> list[View]:
    counts = Counter(finding.code for finding in passes)
    return [{"code": plain(code), "count": str(count)} for code, count in sorted(counts.items())]


def _assumption_rows(fits: Sequence[Fit], locale: SheetLocale) -> list[View]:
    """Return each assumption once, with the bearings that it was made for, the most widespread first."""
    made_for: dict[str, list[Fit]] = defaultdict(list)
    for fit in fits:
        for assumption in dict.fromkeys(fit.assumptions):
            made_for[assumption].append(fit)
    rows = []
    for assumption in sorted(made_for, key=lambda assumption: -len(made_for[assumption])):
        bearings = _bearing_names(made_for[assumption], len(fits), locale)
        rows.append({"text": locale.text(assumption), "bearings": bearings})
    return rows


def _bearing_names(fits: Sequence[Fit], bearings_in_report: int, locale: SheetLocale) -> str:
    """Return the names of some of a report's bearings, shortened to "All bearings" or "... and 12 more"."""
    if len(fits) == bearings_in_report and len(fits) > 1:
        return locale.words["all_bearings"]
    names = "; ".join(map(locale.bearing_name, fits[:_NAMED_BEARINGS]))
    if len(fits) > _NAMED_BEARINGS:
        return locale.words["more_bearings"].format(names=names, count=len(fits) - _NAMED_BEARINGS)
    return names
