"""Applies the waivers of a job to its findings, and reports those that have lapsed."""

from collections.abc import Iterable, Sequence

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.waivers.earlier_fingerprints import earlier_fingerprints
from bfit_cad.workflows.evaluation.waivers.fingerprints import fingerprint
from bfit_cad.workflows.job.model import Waiver

WAIVER_LAPSED = Code("waiver-lapsed")


def with_waivers(findings: Iterable[Finding], design: Design) -> list[Finding]:
    """Return the findings, each failure and warning with its fingerprint and the reason of a waiver that quotes it.

    A waiver may quote the fingerprint that the first release gave the finding.
    """
    positions_by_name = {position.name: position for position in design.positions}
    reasons = {waiver.fingerprint.lower(): waiver.reason for waiver in design.job.waiver}
    marked = []
    for finding in findings:
        if finding.verdict in ("fail", "warn"):
            digest = fingerprint(finding, positions_by_name.get(finding.subject or ""))
            marked.append(finding.model_copy(update={"fingerprint": digest, "waived": reasons.get(digest)}))
        else:
            marked.append(finding)

    unmatched = _unmatched(marked, design.job.waiver)
    earlier = earlier_fingerprints(marked, design) if unmatched else {}
    for waiver in unmatched:
        for place in earlier.get(waiver.fingerprint.lower(), []):
            if marked[place].verdict != "pass" and not marked[place].waived:
                marked[place] = marked[place].model_copy(update={"waived": waiver.reason})
    return marked


def lapsed_waivers(findings: Sequence[Finding], design: Design) -> list[Finding]:
    """Return a warning for each waiver that was made for other values. Only a review has all the findings to tell.

    One of the first release whose finding now passes, or is only a remark, is spent, and gives no warning.
    """
    unmatched = _unmatched(findings, design.job.waiver)
    earlier = earlier_fingerprints(findings, design) if unmatched else {}
    return [_lapsed(waiver) for waiver in unmatched if waiver.fingerprint.lower() not in earlier]


def _unmatched(findings: Iterable[Finding], waivers: Sequence[Waiver]) -> list[Waiver]:
    """Return the waivers that quote none of today's fingerprints."""
    fingerprints = {finding.fingerprint for finding in findings}
    return [waiver for waiver in waivers if waiver.fingerprint.lower() not in fingerprints]


def _lapsed(waiver: Waiver) -> Finding:
    quoted = {"fingerprint": waiver.fingerprint, "reason": waiver.reason}
    if waiver.code:
        message = WAIVER_LAPSED.message("with_code", code=waiver.code, **quoted)
    else:
        message = WAIVER_LAPSED.message("without_code", **quoted)
    return WAIVER_LAPSED.finding("warn", message, WAIVER_LAPSED.remedy())
