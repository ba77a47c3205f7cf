"""Counts the seats, mistakes and false alarms of a review against what a drawing is known to have."""

from collections import Counter


def tally(report, seats, mistakes=(), optional=()):
    """Each seat and mistake is a set of handles, any of which may name it. `optional` handles count neither way."""
    taken = {feature.handle for feature in report.features if feature.bearings}
    taken |= {finding.handle for finding in report.findings if finding.code == "seat-untoleranced"}
    taken -= {None, *optional}
    flagged = [each for each in report.findings if each.code.startswith("callout") and each.verdict in ("warn", "fail")]
    accused = {each.handle for each in flagged if each.code == "callout-side"}
    return +Counter(
        found=sum(bool(seat & taken) for seat in seats),
        missed=sum(not seat & taken for seat in seats),
        extra=len(taken.difference(*seats)),
        caught=sum(any(each.handle in mistake for each in flagged) for mistake in mistakes),
        uncaught=sum(all(each.handle not in mistake for each in flagged) for mistake in mistakes),
        false_alarms=len(accused.difference(*mistakes)),
    )


def faults(counts):
    return {name: count for name, count in counts.items() if name not in ("found", "caught")}


def f1(counts):
    return 2 * counts["found"] / (2 * counts["found"] + counts["missed"] + counts["extra"])
