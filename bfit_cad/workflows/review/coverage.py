"""Accounts for everything that a review met: each file, bearing and diameter is checked, or is not for a reason."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.report import Coverage, CoverageCount, CoverageItem, Covered
from bfit_cad.text.phrases import joined, say
from bfit_cad.workflows.review.item_result import FILE_UNREADABLE, ItemResult

NOT_ALL_CHECKED = Code("not-all-checked")

# Each of these findings stands for a bearing of a list that got no fit.
_LISTED_WITHOUT_FIT = ("row-unreadable", "list-bearing-unknown", "listed-bearing-unknown")
# These are on modelled bearings with no fit. Their subject is a designation, which a fit may have as its name.
_OF_OTHER_BEARINGS = ("bearing-not-listed", "bearing-unseated")
# As warnings, these say that a sheet, a column or the end of a list was not read.
_READ_IN_PART = ("list-sheet-ignored", "list-column-unknown", "list-cut-off", "not-measured")
_NO_BEARING_KNOWN = "fits-unknown"


def checked_file(name: str, remark: str | None = None) -> CoverageItem:
    """Return the account of a file that was checked."""
    return CoverageItem(kind="file", name=name, checked=True, reason=remark)


def unchecked_file(name: str, reason: str) -> CoverageItem:
    """Return the account of a file that was not checked."""
    return CoverageItem(kind="file", name=name, checked=False, reason=reason)


def passed_over_file(name: str, reason: str) -> CoverageItem:
    """Return the account of a file that is plainly no part of a design. It is named, and holds no release back."""
    return CoverageItem(kind="file", name=name, checked=False, reason=reason, no_design=True)


def coverage_of(whole: ItemResult, files_read: Iterable[str], other_files: Sequence[CoverageItem]) -> Coverage:
    """Return the account of a review. `other_files` say what became of a file if no item has read it."""
    files = {item.name: item for item in other_files}
    files |= {item.name: item for item in _files_read(files_read, whole.findings)}
    bearings, checked_bearings = _bearings(whole)
    diameters = [item for item in whole.coverage if item.kind == "diameter"]

    items = sorted([*files.values(), *bearings, *diameters], key=lambda item: (item.checked, item.no_design))
    counts = Counter((item.kind, item.checked) for item in items if not item.no_design)
    passed_over = Counter(item.kind for item in items if item.no_design)
    counts["bearing", True] = checked_bearings

    def count(kind: Covered) -> CoverageCount:
        return CoverageCount(checked=counts[kind, True], not_checked=counts[kind, False], passed_over=passed_over[kind])

    return Coverage(files=count("file"), bearings=count("bearing"), diameters=count("diameter"), items=tuple(items))


def require_all_checked(coverage: Coverage, findings: Iterable[Finding]) -> Finding:
    """Return the check that nothing at all was left unchecked."""
    open_checks = sum(finding.verdict == "not_checked" for finding in findings)
    if not (coverage.unchecked or open_checks):
        return NOT_ALL_CHECKED.finding("pass", NOT_ALL_CHECKED.message("all"))
    message = NOT_ALL_CHECKED.message(
        "some",
        files=coverage.files.not_checked,
        bearings=coverage.bearings.not_checked,
        diameters=coverage.diameters.not_checked,
        checks=open_checks,
    )
    return NOT_ALL_CHECKED.finding("fail", message, NOT_ALL_CHECKED.remedy())


def _files_read(names: Iterable[str], findings: Iterable[Finding]) -> Iterator[CoverageItem]:
    """A file that was read counts as checked, unless a finding on the file as a whole says otherwise."""
    reasons: dict[str, str] = {}
    findings_on_files = [finding for finding in findings if _is_on_whole_file(finding)]
    # That no bearing is known may only follow from a file that could not be read, so any other reason goes first.
    for finding in sorted(findings_on_files, key=lambda each: each.code == _NO_BEARING_KNOWN):
        if finding.file:
            reasons.setdefault(finding.file, finding.message)
    for name in dict.fromkeys([*names, *reasons]):
        yield unchecked_file(name, reasons[name]) if name in reasons else checked_file(name)


def _is_on_whole_file(finding: Finding) -> bool:
    if finding.code == FILE_UNREADABLE.name:
        return True
    if finding.code in _READ_IN_PART and finding.verdict == "warn":
        return True
    return finding.verdict == "not_checked" and finding.subject in (None, finding.file)


def _bearings(whole: ItemResult) -> tuple[list[CoverageItem], int]:
    """Return the bearings that were not checked in full, and the number of those that were."""
    without_fit = []
    open_checks: dict[str | None, list[Finding]] = defaultdict(list)
    for finding in whole.findings:
        if finding.code in _LISTED_WITHOUT_FIT:
            name = finding.subject or say("coverage.bearing.unnamed")
            without_fit.append(_unchecked_bearing(name, finding.file, finding.message))
        elif finding.verdict == "not_checked" and finding.code not in _OF_OTHER_BEARINGS:
            open_checks[finding.subject].append(finding)

    # What the items themselves found comes first, since it is the more exact.
    unchecked = []
    for item in whole.coverage:
        if item.kind == "bearing":
            in_part = _checked_in_part(open_checks.get(item.name, ()))
            unchecked.append(item.model_copy(update={"reason": joined([item.reason, in_part])}) if in_part else item)
    accounted_for = {item.name for item in unchecked}
    unchecked += without_fit

    checked = 0
    for fit in whole.fits:
        if fit.name in accounted_for:
            continue
        if not (fit.shaft.given or fit.housing.given):
            unchecked.append(_unchecked_bearing(fit.name, None, say("coverage.bearing.no_class")))
        elif fit.name in open_checks:
            unchecked.append(_unchecked_bearing(fit.name, None, _checked_in_part(open_checks[fit.name])))
        else:
            checked += 1
    return unchecked, checked


def _checked_in_part(open_checks: Sequence[Finding]) -> str:
    """Return the sentence on a bearing's open checks, or nothing if it has none."""
    if not open_checks:
        return ""
    return say("coverage.bearing.in_part", reasons=joined(dict.fromkeys(each.message for each in open_checks)))


def _unchecked_bearing(name: str, file: str | None, reason: str) -> CoverageItem:
    return CoverageItem(kind="bearing", name=name, file=file, checked=False, reason=reason)
