"""Everything that one space of a drawing shows, filed by place."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, pairwise
from statistics import median

from bfit_cad.adapters.dxf.file.contents import DrawingSpace
from bfit_cad.adapters.dxf.file.entity import LARGEST_NUMBER, DxfEntity
from bfit_cad.adapters.dxf.picture.border import find_border
from bfit_cad.adapters.dxf.picture.dimension import PlacedDimension
from bfit_cad.adapters.dxf.picture.folded_blocks import FEWEST_IN_A_CROWD, FoldedBlock, UnfoldingIndex, pile_outline
from bfit_cad.adapters.dxf.picture.placed_text import DEFAULT_TEXT_HEIGHT, NO_HEIGHT, PlacedText
from bfit_cad.adapters.dxf.picture.shapes import EntityPath, crossed_rectangle
from bfit_cad.adapters.dxf.picture.strokes import DrawnStroke, LineRole
from bfit_cad.adapters.dxf.picture.viewports import Viewport
from bfit_cad.geometry.box_index import BoxIndex
from bfit_cad.geometry.plane import IDENTITY, Box, Edge, Transform, encloses, unit

NOTES = "BFIT_NOTES"
"""The name of the layer and of the block that hold the fit table."""
REMARKS = "BFIT_REMARKS"
"""The layer of a seat drawing's remarks, which quote its callouts."""
SHEET_STYLE = "BFIT"
"""The dimension style of a seat drawing."""

_MOST_EDGES_A_STROKE = 40  # a longer path is filed in pieces, so that a search near one end does not get all of it
_MOST_CROWD_STROKES = 500  # our own figure: some twenty bearings or screws, at the few dimensions of a run
# These figures are our own. They keep the search for what a leader points at short.
_DIMENSIONS_FOR_SCALE, _MOST_SCALES = 50, 3

HatchLoops = list[list[complex]]
"""The boundaries of one hatched area."""


@dataclass(eq=False)
class DrawingScene:
    """The strokes, hatched areas, texts and dimensions of a space. `unfolding.read_scene` makes one.

    `strokes`, `hatches` and `texts` have all that is seen, through viewports too.
    """

    space: DrawingSpace
    strokes: UnfoldingIndex[DrawnStroke] = field(init=False)
    hatches: UnfoldingIndex[HatchLoops] = field(init=False)
    texts: UnfoldingIndex[PlacedText] = field(init=False)
    folded: BoxIndex[FoldedBlock] = field(default_factory=BoxIndex)
    """The later placings of blocks that are placed often. `own_texts` and `dimensions` have only the first few."""
    piles: list[Box] = field(default_factory=list)
    """Where one block is placed so often over itself that its line work is not read."""
    placings: Counter[DxfEntity] = field(default_factory=Counter)
    """How often each dimension and text is placed: more than once if its block is."""
    own_texts: list[PlacedText] = field(default_factory=list)
    """The texts of this space itself, hidden ones too."""
    dimensions: list[PlacedDimension] = field(default_factory=list)
    """The dimensions of this space itself, hidden ones too."""
    viewports: list[Viewport] = field(default_factory=list)
    _largest_folded: float = field(default=0.0, init=False)
    _times_folded: Counter["DrawingScene"] = field(default_factory=Counter, init=False)
    _crowd_strokes_left: int = field(default=_MOST_CROWD_STROKES, init=False)

    def __post_init__(self) -> None:
        self.strokes, self.hatches, self.texts = UnfoldingIndex(self), UnfoldingIndex(self), UnfoldingIndex(self)

    def add_path(
        self,
        path: EntityPath,
        transform: Transform,
        role: LineRole,
        owner: DxfEntity | None,
        entity: DxfEntity | None = None,
    ) -> None:
        """Add a line or curve, placed by that transform."""
        points, curved, centre = path
        if transform is not IDENTITY:  # most entities are in no block, and this runs for each
            points = transform.each(points)
            if centre is not None:
                centre = transform(centre)
        for start in range(0, len(points) - 1, _MOST_EDGES_A_STROKE):
            piece = points[start : start + _MOST_EDGES_A_STROKE + 1]
            box = Box.around(piece)
            reach = box.right - box.left + box.top - box.bottom + abs(piece[0])
            if reach < LARGEST_NUMBER:  # nested scale factors can overflow
                self.strokes.add(box, DrawnStroke(piece, role, curved, centre, owner, entity))

    def add_copy(self, source: "DrawingScene", shown: Box, transform: Transform) -> None:
        """Add what reaches into a box of another scene, whole. Its folded blocks stay folded."""
        for stroke in source.strokes.already_near(shown):
            self.add_path(EntityPath(stroke.points, stroke.curved, stroke.centre), transform, stroke.role, stroke.owner)
        for loops in source.hatches.already_near(shown):
            placed_loops = [transform.each(loop) for loop in loops]
            self.hatches.add(Box.around(list(chain.from_iterable(placed_loops))), placed_loops)
        for text in source.texts.already_near(shown):
            scale = abs(transform.vector(text.direction * 1j))
            placed = replace(
                text,
                anchor=transform(text.anchor),
                direction=unit(transform.vector(text.direction)),
                height=text.height * scale,
                wrap_width=text.wrap_width * scale,
            )
            if placed.height > NO_HEIGHT:
                self.texts.add(Box.around(placed.corners), placed)
        for block in source.folded_near(shown):
            self.add_folded(FoldedBlock(block.content, transform.after(block.transform)))

    def add_folded(self, block: FoldedBlock) -> None:
        """Add a placing of a block without its content."""
        box = block.box
        if block.content.shows_anything and sum(map(abs, box)) < LARGEST_NUMBER:
            self.folded.add(box, block)
            self._times_folded[block.content] += 1
            self._largest_folded = max(self._largest_folded, block.size)

    def merge_piles(self) -> None:
        """Put one crossed rectangle in the place of placings that lie too deep on each other to be read."""
        by_content: dict[DrawingScene, list[FoldedBlock]] = defaultdict(list)
        for block in self.folded.items:
            by_content[block.content].append(block)
        piles = {content: pile_outline(blocks) for content, blocks in by_content.items()}
        if not any(piles.values()):
            return
        self.folded, self._largest_folded, self._times_folded = BoxIndex(), 0.0, Counter()
        for content, pile in piles.items():
            if pile:
                self.add_path(crossed_rectangle(pile.corners), IDENTITY, "note", None)
                self.piles.append(pile)
            else:
                for block in by_content[content]:
                    self.add_folded(block)

    def unfold_near(self, box: Box, smallest_block: float = 0.0, *, with_crowds: bool = False) -> None:
        """Add the content of the folded blocks that touch the box and have at least that size, and of those in them.

        Of the blocks that are placed in crowds, only so much is unfolded in all, unless `with_crowds` is set.
        """
        while self._largest_folded and self._largest_folded >= smallest_block:
            blocks = [block for block in self.folded_near(box) if block.size >= smallest_block]
            crowd = [block for block in blocks if self._times_folded[block.content] >= FEWEST_IN_A_CROWD]
            crowd_strokes = sum(len(block.content.strokes.items) for block in crowd)
            if with_crowds or crowd_strokes <= self._crowd_strokes_left:
                self._crowd_strokes_left = max(self._crowd_strokes_left - crowd_strokes, 0)
            else:
                blocks = [block for block in blocks if self._times_folded[block.content] < FEWEST_IN_A_CROWD]
            if not blocks:
                return
            for block in blocks:
                block.is_unfolded = True
                self.add_copy(block.content, block.content.extents, block.transform)

    def folded_near(self, box: Box) -> list[FoldedBlock]:
        """Return the blocks that touch the box and are still folded."""
        return [block for block in self.folded.near(box) if not block.is_unfolded]

    @property
    def folded_boxes(self) -> list[Box]:
        """The boxes of the blocks that are still folded."""
        return [box for box, block in zip(self.folded.boxes, self.folded.items, strict=True) if not block.is_unfolded]

    @property
    def shows_anything(self) -> bool:
        """Whether it has a line or a text that is seen."""
        return bool(self.strokes.items or self.texts.items or self.folded.items)

    def edges(self, box: Box, *roles: LineRole, smallest_block: float = 0.0) -> list[Edge]:
        """Return the edges near that box which have one of those roles. Smaller folded blocks are passed over."""
        edges: list[Edge] = []
        for stroke in self.strokes.near(box, smallest_block):
            if stroke.role in roles:
                edges += pairwise(stroke.points)
        return edges

    def texts_near(self, box: Box) -> list[PlacedText]:
        """Return the texts near that box. Blocks that have none but those of dimensions are left folded."""
        if any(block.content.has_own_words for block in self.folded_near(box)):
            self.unfold_near(box)
        return self.texts.already_near(box)

    def hatch_at(self, point: complex, smallest_block: float = 0.0) -> int | None:
        """Return a number that identifies the hatch which covers the point, or None where there is none."""
        loops = self.hatch_loops_at(point, smallest_block)
        return id(loops) if loops else None

    def hatch_loops_at(self, point: complex, smallest_block: float = 0.0) -> HatchLoops:
        """Return the boundaries of the hatch which covers the point; none where there is none."""
        for loops in self.hatches.near(Box.around([point]), smallest_block):
            if encloses(loops, point):
                return loops
        return []

    @cached_property
    def has_own_words(self) -> bool:
        """Whether it has a text that is no part of a dimension, also in a block that is folded."""
        if any(text.owner is None or text.owner.kind != "DIMENSION" for text in self.own_texts):
            return True
        return any(block.content.has_own_words for block in self.folded.items)

    @cached_property
    def extents(self) -> Box:
        """The box round all that is seen."""
        boxes = self.strokes.boxes + self.texts.boxes + self.folded.boxes
        if not boxes:
            return Box(0, 0, 0, 0)
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        return Box(min(lefts), min(bottoms), max(rights), max(tops))

    @cached_property
    def text_height(self) -> float:
        """The usual height of the dimensions' text, or else of any text."""
        texts = self._dimension_texts or self.texts.items
        if not texts:
            return DEFAULT_TEXT_HEIGHT
        return median(text.height for text in texts)

    @cached_property
    def scales(self) -> list[float]:
        """The lengths that one unit of size is drawn with, commonest first: as dimensions and viewports tell, and 1."""
        drawn: Counter[float] = Counter()
        for dimension in self.dimensions[:_DIMENSIONS_FOR_SCALE]:
            start, end = dimension.line
            if dimension.can_be_diameter and dimension.measured > 0 and start != end:
                drawn[float(f"{abs(end - start) / dimension.measured:.6g}")] += 1
        scales = [scale for scale, _ in drawn.most_common(_MOST_SCALES)]
        scales += [viewport.scale for viewport in self.viewports[:_MOST_SCALES]]
        return list(dict.fromkeys([*scales, 1.0]))

    @cached_property
    def frame(self) -> Box | None:
        """The inside of the sheet's border, if there is one round all the dimensions."""
        on_the_sheet = [text.centre for text in self._dimension_texts] or [self.extents.centre]
        return find_border(self.strokes, self.texts, Box.around(on_the_sheet), self.text_height)

    @property
    def _dimension_texts(self) -> list[PlacedText]:
        return [text for text in self.texts.items if text.owner]
