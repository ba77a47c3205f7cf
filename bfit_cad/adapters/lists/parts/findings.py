"""What a reader should know of a parts list: what was counted, what was skipped, and what was not understood."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bfit_cad.adapters.lists.layout import LIST_ASSUMED
from bfit_cad.adapters.lists.parts.reader import Part
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.text.phrases import Phrase, joined, say

LIST_OTHER_PARTS = Code("list-other-parts")
LIST_BEARING_UNKNOWN = Code("list-bearing-unknown")
LIST_TWO_BEARINGS = Code("list-two-bearings")

# Our own figures: what a reader takes in.
_MOST_LOOKALIKES_NAMED = 12
_QUOTED_CHARACTERS = 80


class PartRow(NamedTuple):
    """A row of a parts list, and where it is: 'row 7'."""

    place: Phrase
    part: Part


def part_findings(rows: Sequence[PartRow], bearings_read: int) -> Iterator[Finding]:
    """Yield a finding for each doubtful row, and one that counts them with the bearings that were read."""
    for place, part in rows:
        if part.kind == "unknown":
            message = LIST_BEARING_UNKNOWN.message(row=place, text=part.text[:_QUOTED_CHARACTERS])
            message = joined([message, part.cause])
            yield LIST_BEARING_UNKNOWN.finding("not_checked", message, LIST_BEARING_UNKNOWN.remedy(), subject=place)
        elif part.bearing and part.rival:
            message = LIST_TWO_BEARINGS.message(row=place, taken=part.bearing.designation, other=part.rival.designation)
            yield LIST_TWO_BEARINGS.finding("warn", message, LIST_TWO_BEARINGS.remedy(), subject=place)
        elif part.kind == "other" and part.is_guess:
            message = LIST_OTHER_PARTS.message("unsure", row=place, text=part.text[:_QUOTED_CHARACTERS])
            yield LIST_OTHER_PARTS.finding("not_checked", message, LIST_OTHER_PARTS.remedy(), subject=place)
        elif part.is_guess:
            message = LIST_ASSUMED.message("bearing", row=place, number=part.text)
            yield LIST_ASSUMED.finding("warn", message, LIST_ASSUMED.remedy("bearing"), subject=place)

    others = [row for row in rows if row.part.kind == "other"]
    if not others:
        return
    bearing_rows = bearings_read + sum(row.part.kind == "unknown" for row in rows)
    count = LIST_OTHER_PARTS.message("count", bearings=bearing_rows, others=len(others))
    message = joined([count, _lookalikes(others)])
    yield LIST_OTHER_PARTS.finding("pass" if bearing_rows else "not_checked", message, value=len(others))


def _lookalikes(others: Sequence[PartRow]) -> Phrase | None:
    """Name the skipped rows that hold a bearing's number, so that a wrong judgement of one can be seen."""
    rows = [row for row in others if row.part.bearing and not row.part.is_guess]
    if not rows:
        return None
    named = []
    for place, part in rows[:_MOST_LOOKALIKES_NAMED]:
        named.append(say("lists.quoted_row", row=place, text=part.text[:_QUOTED_CHARACTERS]))
    if len(rows) > len(named):
        named.append(say("lists.more_rows", count=len(rows) - len(named)))
    return LIST_OTHER_PARTS.message("lookalikes", rows=joined(named, "; "))
