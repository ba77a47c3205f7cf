"""The toleranced diameters of a design that belong to no known bearing. They are checked in themselves."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.design_files import RecognisedModel
from bfit_cad.workflows.evaluation.tolerances.written_limits import check_tolerance


class OtherDiameter(NamedTuple):
    """A tolerance, and the file in which it is written."""

    file: str
    stated: StatedTolerance
    is_seat: bool = False
    """It is known to carry a bearing, though not which."""
    is_mate: bool = False
    """It is the second class of a fit such as H7/k6. It is checked, but shares the row of the first."""


def other_diameters(design: Design) -> list[OtherDiameter]:
    """Return those of the model, then those of each drawing."""
    targets = [outright.target for outright in design.outright_classes()]
    for position in design.positions:
        targets += position.targets

    others = _in_model(design.model, targets) if design.model else []
    already_checked = {(target.file, target.handle) for target in targets}
    for match in design.drawings:
        for dimension in match.drawing.toleranced_diameters():
            if dimension.stated and (match.name, dimension.handle) not in already_checked:
                is_seat = dimension.handle in match.seat_handles
                others.append(OtherDiameter(match.name, dimension.stated, is_seat))
                others += [OtherDiameter(match.name, mate, is_mate=True) for mate in dimension.members[1:]]
    return others


def check_other_diameters(others: Sequence[OtherDiameter]) -> list[Finding]:
    """Return whether each of these tolerances is what it says: the right case of letter, and the class's deviations."""
    findings = []
    for other in others:
        findings += check_tolerance(other.stated, other.file, seat=other.is_seat)
    return findings


def _in_model(model: RecognisedModel, targets: Sequence[CalloutTarget]) -> list[OtherDiameter]:
    on_seats = {target.stated for target in targets if target.seat}
    return [OtherDiameter(model.name, stated) for stated in model.tolerances if stated not in on_seats]
