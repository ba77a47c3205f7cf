"""A review as JUnit XML, for CI and PLM: a suite for each file and a test case for each finding.

Programs read this file, so like result.json it is in metric units.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape
from pathlib import Path
from typing import Literal, NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import CoverageItem, Report
from bfit_cad.fits.result import Fit
from bfit_cad.reports.text import NAME_LENGTH, plain
from bfit_cad.text.phrases import Wording, load_wording, say

# The fields of a finding that are listed under a failure or a warning, by their keys in result.json.
_DETAILS = ("file", "handle", "value", "limit", "unit", "share", "source", "remedy", "fingerprint")


class _TestCase(NamedTuple):
    """`content` is the element within it, as XML. A pass has none."""

    subject: str | None
    name: str
    outcome: Literal["passed", "failure", "skipped"]
    content: str = ""


def junit_xml(report: Report, strict: bool, templates: Path | None = None) -> bytes:
    """Return the XML. A failure fails, and so does a warning if `strict`; unchecked and waived items are skipped."""
    wording = load_wording(templates)
    fits = {fit.name: fit for fit in report.fits}
    tags: dict[str | None, str] = {name: fit.tag for name, fit in fits.items()}

    suites: dict[str, list[_TestCase]] = defaultdict(list)
    for finding in report.findings:
        case = _case_of_finding(finding, tags.get(finding.subject, ""), strict, wording)
        suites[finding.file or report.title].append(case)
    for item in report.coverage.items if report.coverage else ():
        if not item.checked:
            suites[item.file or report.title].append(_case_of_unchecked(item, tags.get(item.name, ""), wording))
    if not suites:
        suites[report.title] = []  # a file with no suite would look like a run that broke off

    all_cases = [case for cases in suites.values() for case in cases]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<testsuites name="{_xml_name(report.title)}" {_count_attributes(all_cases)}>',
    ]
    for name, cases in suites.items():
        skipped = sum(case.outcome == "skipped" for case in cases)
        lines.append(
            f'  <testsuite name="{_xml_name(name)}" {_count_attributes(cases)} skipped="{skipped}"'
            f' timestamp="{_xml_name(report.date)}T00:00:00">'
        )
        subjects = dict.fromkeys(case.subject or "" for case in cases)
        lines += _properties([fits[subject] for subject in subjects if subject in fits], report.assumptions, wording)
        lines += _case_lines(name, cases)
        lines.append("  </testsuite>")
    lines.append("</testsuites>\n")
    return "\n".join(lines).encode()


def _case_of_finding(finding: Finding, tag: str, strict: bool, wording: Wording) -> _TestCase:
    """A warning that does not fail is only output."""
    subject, verdict = finding.subject, finding.verdict
    name = " ".join(filter(None, (finding.code, finding.side, finding.handle)))
    if verdict == "pass" and not finding.waived:
        return _TestCase(subject, name, "passed")

    message = _after_tag(tag, finding.message)
    if finding.waived:
        return _skipped(subject, name, say("junit.waived", reason=finding.waived, message=message), wording)
    if verdict == "not_checked":
        return _skipped(subject, name, say("junit.not_checked", message=message), wording)
    details = _details(finding, wording)
    if verdict == "fail" or strict:
        text = _xml_text(message, wording)
        return _TestCase(
            subject, name, "failure", f'<failure type="{verdict}" message="{text}">{text}{details}</failure>'
        )
    warning = _xml_text(say("junit.warning", message=message), wording)
    return _TestCase(subject, name, "passed", f"<system-out>{warning}{details}</system-out>")


def _case_of_unchecked(item: CoverageItem, tag: str, wording: Wording) -> _TestCase:
    """Return the case of a file, a bearing or a diameter that was not checked."""
    reason = _after_tag(tag, item.reason or "")
    if item.no_design:
        return _skipped(item.name, "passed-over", reason, wording)
    return _skipped(item.name, f"{item.kind}-not-checked", say("junit.not_checked", message=reason), wording)


def _after_tag(tag: str, message: str) -> str:
    """A tag changes when a bearing is added. So it stays out of a case's name, by which CI systems keep a history."""
    return say("junit.tagged", tag=tag, message=message) if tag else message


def _skipped(subject: str | None, name: str, reason: str, wording: Wording) -> _TestCase:
    return _TestCase(subject, name, "skipped", f'<skipped message="{_xml_text(reason, wording)}"/>')


def _details(finding: Finding, wording: Wording) -> str:
    details = ""
    for key in _DETAILS:
        value = getattr(finding, key)
        if value is not None:
            text = value if isinstance(value, str) else str(value)  # str() would make a phrase forget its pattern
            details += f"\n{key}: {_xml_text(text, wording)}"
    return details


def _properties(fits: Sequence[Fit], assumed_for_run: Sequence[str], wording: Wording) -> list[str]:
    """Return the suite's properties: the tag of each of its bearings, and what was assumed for any of them."""
    tagged = [fit for fit in fits if fit.tag]
    assumptions = dict.fromkeys(assumed_for_run)
    for fit in fits:
        assumptions.update(dict.fromkeys(fit.assumptions))
    if not (tagged or assumptions):
        return []
    return [
        "    <properties>",
        *(f'      <property name="tag {_xml_name(fit.tag)}" value="{_xml_name(fit.name)}"/>' for fit in tagged),
        *(f'      <property name="assumption" value="{_xml_text(each, wording)}"/>' for each in assumptions),
        "    </properties>",
    ]


def _count_attributes(cases: Sequence[_TestCase]) -> str:
    failures = sum(case.outcome == "failure" for case in cases)
    return f'tests="{len(cases)}" failures="{failures}" errors="0" time="0"'


def _case_lines(suite: str, cases: Sequence[_TestCase]) -> Iterator[str]:
    """Yield the test cases under distinct names, since CI systems merge cases of the same name."""
    times_used: Counter[tuple[str, str]] = Counter()
    for case in cases:
        subject, name = _xml_name(case.subject or suite), _xml_name(case.name)
        times_used[subject, name] += 1
        if times_used[subject, name] > 1:
            name = f"{name} ({times_used[subject, name]})"
        yield f'    <testcase classname="{subject}" name="{name}" time="0">{case.content}</testcase>'


@lru_cache(maxsize=256)  # the names of the checks come again for each bearing
def _xml_name(text: str) -> str:
    return escape(plain(text, NAME_LENGTH))


def _xml_text(phrase: str, wording: Wording) -> str:
    return escape(plain(wording.text(phrase)))
