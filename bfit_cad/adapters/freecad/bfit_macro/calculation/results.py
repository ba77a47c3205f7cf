"""What the open design says of each position."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..errors import MacroError
from .positions import DocumentPosition

VERDICTS = {"fail": "Fail", "warn": "Warning", "not_checked": "Not checked", "pass": "Pass"}
"""The word for each of bfit's verdicts, the worst first."""


class PositionResult(NamedTuple):
    """A position's fit, or why it has none. With neither, it is on its way."""

    fit: Any = None
    """The JSON of `bfit fit`, but with the verdict and findings of the check sheet, which also cover the seats' shapes.

    It also has the inputs that were `measured`, the `design_findings` on no one bearing, and the bare `calculation`.
    """
    error: str = ""

    @property
    def is_pending(self) -> bool:
        return self.fit is None and not self.error


def listed_result(position: DocumentPosition, listed: Any, state: Any) -> PositionResult:
    """Return the result in an entry of the reply to `list`."""
    try:
        if "error" in listed:
            if listed["unplaced_fit"]:  # a wrong size is better told by the face than by its pin
                position.check_size(listed["unplaced_fit"])
            return PositionResult(error=listed["error"])
        (place,) = listed["places"]  # as it is pinned
        position.check_size(place["fit"])
    except MacroError as error:
        return PositionResult(error=str(error))
    in_the_design = {key: place[key] for key in ("verdict", "findings", "measured")}
    return PositionResult(
        {**place["fit"], **in_the_design, "design_findings": state["findings"], "calculation": place["fit"]}
    )


def warning_lines(findings: Iterable[Any]) -> list[str]:
    """Return a line for each failure and each warning."""
    lines = []
    for finding in findings:
        if finding["verdict"] in ("fail", "warn"):
            parts = (VERDICTS[finding["verdict"]], finding.get("subject"), finding["message"])
            lines.append(": ".join(filter(None, parts)))
    return lines
