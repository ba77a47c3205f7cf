"""Block references that are unfolded only when something is looked for near them.

A drawing may place one bolt or one roller hundreds of times, and a run looks at the surroundings of a few dimensions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from bfit_cad.geometry.box_index import BoxIndex
from bfit_cad.geometry.plane import Box, Transform

if TYPE_CHECKING:
    from bfit_cad.adapters.dxf.picture.scene import DrawingScene

_Item = TypeVar("_Item")

# These figures are our own. Rollers, bolts and teeth may be a crowd, but stand side by side and make no pile.
FEWEST_IN_A_CROWD = 50
_PILE_DEPTH = 3  # placings over each point, on average


@dataclass(eq=False)
class FoldedBlock:
    """One placing of a block, whose content is held once, as a scene in the block's own coordinates."""

    content: "DrawingScene"
    transform: Transform
    is_unfolded: bool = False

    @cached_property
    def box(self) -> Box:
        """The box round all that it shows."""
        return Box.around(self.transform.each(self.content.extents.corners))

    @property
    def size(self) -> float:
        """The longer side of that box."""
        return max(self.box.width, self.box.height)


def pile_outline(placings: Sequence[FoldedBlock]) -> Box | None:
    """Return the box round the placings of one block if they form a pile, and None if they lie side by side."""
    if len(placings) < FEWEST_IN_A_CROWD:
        return None
    lefts, bottoms, rights, tops = zip(*(placing.box for placing in placings), strict=True)
    outline = Box(min(lefts), min(bottoms), max(rights), max(tops))
    covered = sum(placing.box.width * placing.box.height for placing in placings)
    return outline if covered > _PILE_DEPTH * outline.width * outline.height else None


class UnfoldingIndex(BoxIndex[_Item], Generic[_Item]):
    """The strokes, hatches or texts of a scene. `items` and `boxes` lack those of blocks that are still folded."""

    def __init__(self, scene: "DrawingScene") -> None:
        super().__init__()
        self._scene = scene

    def near(self, box: Box, smallest_block: float = 0.0) -> list[_Item]:
        """Return the items whose boxes touch this one, also those in folded blocks of at least that size."""
        self._scene.unfold_near(box, smallest_block)
        return super().near(box)

    def already_near(self, box: Box) -> list[_Item]:
        """Return the items whose boxes touch this one, without unfolding any block."""
        return super().near(box)
