"""The checklist's short forms: like findings as one item, a line for each check that passed, and what was checked."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import Coverage, CoverageItem
from bfit_cad.reports.sheet_locale import SheetLocale
from bfit_cad.reports.text import plain
from bfit_cad.reports.view import View
from bfit_cad.text.patterns import shipped_texts
from bfit_cad.text.phrases import say

_TITLES = "check_titles"
# These figures are our own.
_NAMES_ON_A_LINE = 4
_REMARKS_IN_FULL = 5  # more remarks of one kind on whole files share a line
_ALIKE_IN_ONE_ITEM = 12  # each keeps a line with its place and fingerprint, and the item should fit on a page
_UNCHECKED_NAMED = 200  # for one reason; result.json has them all


def checklist_labels(locale: SheetLocale) -> dict[str, str]:
    """Return the entries of wording/checklist.toml by their keys."""
    return {key.partition(".")[2]: locale.text(say(key)) for key in shipped_texts("checklist")}


def check_title(code: str, locale: SheetLocale) -> str:
    """Return the check's name in words, or its code if it has none."""
    key = f"{_TITLES}.{code}"
    return locale.text(say(key)) if key in shipped_texts(_TITLES) else plain(code)


def action_sections(sections: Sequence[View], locale: SheetLocale) -> list[View]:
    """Return the sections with the findings that say the same joined into one item, which lists their places."""
    actions = []
    number = 0
    for section in sections:
        items = []
        for alike in _alike(section["rows"]):
            number += 1
            items.append(alike[0] | {"number": str(number), "title": check_title(alike[0]["code"], locale)})
            items[-1]["places"] = [_place(row) for row in alike]
        actions.append(section | {"rows": items})
    return actions


def _alike(rows: Iterable[View]) -> list[list[View]]:
    groups: list[list[View]] = []
    open_groups: dict[tuple[str, ...], list[View]] = {}
    for row in rows:
        what_it_says = tuple(row[key] for key in ("code", "message", "remedy", "evidence", "source", "waiver"))
        group = open_groups.get(what_it_says)
        if group is None or len(group) == _ALIKE_IN_ONE_ITEM:
            group = open_groups[what_it_says] = []
            groups.append(group)
        group.append(row)
    return groups


def _place(row: View) -> View:
    return {"subject": row["subject"], "about": row["about"], "fingerprint": row["fingerprint"]}


def pass_lines(
    passes: Iterable[Finding], is_of_a_bearing: Callable[[Finding], bool], locale: SheetLocale
) -> list[View]:
    """Return a line for each check that bearings passed, and one for each remark on a whole file."""
    groups: dict[tuple[str, bool], list[Finding]] = defaultdict(list)
    for finding in passes:
        groups[finding.code, is_of_a_bearing(finding)].append(finding)
    lines = []
    for (_, of_bearings), group in groups.items():
        if of_bearings or len(group) > _REMARKS_IN_FULL:
            lines.append(_pass_line(group, locale))
        else:
            lines += [_pass_line([remark], locale) for remark in group]
    return lines


def _pass_line(group: Sequence[Finding], locale: SheetLocale) -> View:
    """One pass has room for its message. A group names its bearings, whose figures are on the check sheet."""
    subjects = list(dict.fromkeys(finding.subject or finding.file or "" for finding in group))
    text = _some_names([name for name in subjects if name], _NAMES_ON_A_LINE, locale)
    if len(group) == 1:
        text = ": ".join(filter(None, (text, locale.text(group[0].message))))
    return {"title": check_title(group[0].code, locale), "count": str(len(group)), "text": text}


def coverage_view(coverage: Coverage | None, locale: SheetLocale) -> View | None:
    """Return the counts of what was and was not checked, and a row for each reason with the things that it concerns."""
    if coverage is None:
        return None
    counts = []
    for kind, count in (
        (say("checklist.files"), coverage.files),
        (say("checklist.bearings"), coverage.bearings),
        (say("checklist.diameters"), coverage.diameters),
    ):
        counts.append({"kind": locale.text(kind), "checked": str(count.checked), "not_checked": str(count.not_checked)})

    by_reason: dict[str, list[str]] = defaultdict(list)
    for item in coverage.unchecked:
        by_reason[item.reason or ""].append(_with_its_file(item))
    for item in coverage.passed_over:
        by_reason[say("coverage.passed_over", reason=item.reason or "")].append(item.name)
    rows = []
    for reason, names in by_reason.items():
        rows.append({"names": _some_names(names, _UNCHECKED_NAMED, locale), "reason": locale.text(reason)})
    summary = say(
        "coverage.summary",
        files=coverage.files.not_checked,
        bearings=coverage.bearings.not_checked,
        diameters=coverage.diameters.not_checked,
    )
    if not coverage.unchecked:
        summary = say("coverage.only_passed_over", files=coverage.files.passed_over)
    return {"summary": locale.text(summary), "counts": counts, "rows": rows, "cut": ""}


def _with_its_file(item: CoverageItem) -> str:
    return say("coverage.in_file", name=item.name, file=item.file) if item.file else item.name


def _some_names(names: Sequence[str], most: int, locale: SheetLocale) -> str:
    named = "; ".join(map(locale.name, names[:most]))
    if len(names) > most:
        return locale.words["more_bearings"].format(names=named, count=len(names) - most)
    return named
