"""Gathers the bearings that use one face or one dimension, where only one callout can stand."""

from collections.abc import Sequence
from typing import NamedTuple

from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.callout_target import CalloutTarget, EntityKey


class TargetUse(NamedTuple):
    """A bearing, and one of its targets."""

    position: FittedPosition
    target: CalloutTarget

    @property
    def callout(self) -> Callout:
        """The callout that this bearing needs there."""
        return self.position.callout(self.target.side)


class SharedTarget(NamedTuple):
    """A face or dimension with all its uses.

    Mostly there is one. There are more for bearings side by side on a seat, and for instances of a part.
    """

    uses: tuple[TargetUse, ...]

    @property
    def first(self) -> TargetUse:
        """The use that stands for all in messages and lists."""
        return self.uses[0]

    @property
    def positions(self) -> list[FittedPosition]:
        """The bearings there, each once."""
        return list(dict.fromkeys(use.position for use in self.uses))

    @property
    def is_agreed(self) -> bool:
        """Whether all the bearings there need the same callout."""
        return len(self.uses) == 1 or len({use.callout for use in self.uses}) == 1


def gather_targets(positions: Sequence[FittedPosition]) -> list[SharedTarget]:
    """Return the targets of all positions, gathered wherever they have a face or a dimension in common."""
    groups: list[list[TargetUse]] = []
    group_numbers: dict[EntityKey, int] = {}
    for position in positions:
        for target in position.targets:
            touched = dict.fromkeys(group_numbers[key] for key in target.entity_keys if key in group_numbers)
            if touched:
                number, *bridged = touched
            else:
                number, bridged = len(groups), []
                groups.append([])

            # A seat of several faces can bridge groups that were apart until now. They move into the first.
            arrivals = [use for other in bridged for use in groups[other]]
            arrivals.append(TargetUse(position, target))
            groups[number] += arrivals
            for use in arrivals:
                group_numbers.update(dict.fromkeys(use.target.entity_keys, number))

    remaining = dict.fromkeys(group_numbers.values())
    return [SharedTarget(tuple(groups[number])) for number in remaining]
