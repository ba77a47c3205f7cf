"""Makes the scene of a space: unfolds its blocks, and looks at model space through its viewports."""

from collections import Counter
from itertools import product
from typing import NamedTuple

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.contents import REFERENCES, Contents, DrawingSpace, array_size
from bfit_cad.adapters.dxf.file.entity import DxfEntity
from bfit_cad.adapters.dxf.picture.dimension import PlacedDimension
from bfit_cad.adapters.dxf.picture.folded_blocks import FoldedBlock
from bfit_cad.adapters.dxf.picture.placed_text import LEADERS, TEXTS, PlacedText, read_placed_text
from bfit_cad.adapters.dxf.picture.scene import NOTES, DrawingScene, HatchLoops
from bfit_cad.adapters.dxf.picture.shapes import IN_OWN_PLANE, EntityPath, hatch_loops, paths_of
from bfit_cad.adapters.dxf.picture.strokes import LineRole, line_role
from bfit_cad.adapters.dxf.picture.viewports import Viewport, viewports_of
from bfit_cad.geometry.plane import IDENTITY, MIRROR, Box, Transform, heading

_ALWAYS_NOTES = ("LEADER", "SOLID", *LEADERS)  # a loose SOLID is nearly always an arrowhead
_PLACINGS_UNFOLDED = 2  # of one block. Our own figure: a block that is placed no more often is not worth folding.
_FROZEN_LAYER = 1  # a flag
_INVISIBLE_ATTRIBUTE = 1  # a flag


class _Inherited(NamedTuple):
    """What an entity takes over from the block references that it is inside."""

    transform: Transform = IDENTITY
    layer: str = "0"
    linetype: str = ""
    hidden: bool = False
    owner: DxfEntity | None = None
    """The enclosing dimension or table."""
    insert: DxfEntity | None = None
    """The innermost enclosing block reference."""


class _BlockLook(NamedTuple):
    """A block, and all that its placing hands down to it but for the transform. Placings with one look show alike."""

    name: str
    layer: str
    linetype: str
    hidden: bool


def read_scene(contents: Contents, space: DrawingSpace, model: DrawingScene | None = None) -> DrawingScene:
    """Return what a space shows, without our own notes. For a paper layout, give the scene of model space."""
    builder = _SceneBuilder(contents, space)
    builder.add_entities(space.entities, _Inherited())
    builder.count_folded_placings()
    builder.scene.merge_piles()
    if model:
        for viewport in viewports_of(space):
            builder.add_viewport(viewport, model)
    return builder.scene


class _SceneBuilder:
    """Adds entities to a new scene."""

    def __init__(self, contents: Contents, space: DrawingSpace) -> None:
        self.scene = DrawingScene(space)
        self._contents = contents
        self._roles: dict[tuple[str, str], LineRole] = {}
        self._times_placed: Counter[_BlockLook] = Counter()
        self._block_scenes: dict[_BlockLook, DrawingScene] = {}
        self._times_folded: Counter[DrawingScene] = Counter()
        self._unseen_layers = {name for name, layer in contents.entries["LAYER"].items() if _is_off_or_frozen(layer)}

    def add_entities(self, entities: list[DxfEntity], outer: _Inherited) -> None:
        """Add entities that stand directly in the space, or in a block that hands `outer` down to them."""
        for entity in entities:
            layer = entity.name(codes.LAYER, "0")
            if layer == NOTES or (entity.kind == "INSERT" and entity.name(codes.NAME) == NOTES):
                continue
            own = self._resolved(entity, layer, outer)
            if entity.kind in REFERENCES:
                self._add_reference(entity, own)
                # Attributes stand beside their block reference, not inside it.
                attributes = [child for child in entity.children if child.kind == "ATTRIB"]
                self.add_entities(attributes, outer._replace(insert=entity))
            if entity.kind in TEXTS:
                self._add_text_entity(entity, own)
            if not own.hidden:
                self._add_line_work(entity, own)

    def count_folded_placings(self) -> None:
        """Count the dimensions and texts of the folded blocks, once all entities are added."""
        for content, times in self._times_folded.items():
            for entity, count in content.placings.items():
                self.scene.placings[entity] += times * count

    def add_viewport(self, viewport: Viewport, model: DrawingScene) -> None:
        """Add what a viewport shows of model space. What reaches into its window is added whole."""
        self.scene.viewports.append(viewport)
        self.scene.add_copy(model, viewport.model_box, viewport.transform)

    def _resolved(self, entity: DxfEntity, layer: str, outer: _Inherited) -> _Inherited:
        """Return the entity's own placing and look. Layer 0 and the line type BYBLOCK mean the enclosing block's."""
        if layer == "0":
            layer = outer.layer
        linetype = entity.name(codes.LINETYPE, "BYLAYER")
        if linetype == "BYBLOCK":
            linetype = outer.linetype
        transform = outer.transform
        if entity.kind in IN_OWN_PLANE and entity.number(codes.NORMAL_Z) < 0:
            transform = transform.after(MIRROR)
        hidden = outer.hidden or layer in self._unseen_layers or bool(entity.value(codes.INVISIBLE))
        return _Inherited(transform, layer, linetype, hidden, outer.owner, outer.insert)

    def _add_reference(self, entity: DxfEntity, own: _Inherited) -> None:
        if entity.kind == "INSERT":
            self._add_block(entity, own, x_scale=entity.number(41, 1), y_scale=entity.number(42, 1))
        elif entity.kind == "ACAD_TABLE":
            self._add_block(entity, own._replace(owner=entity), x_scale=1, y_scale=1)
        else:
            self._add_dimension(entity, own)

    def _add_block(self, reference: DxfEntity, own: _Inherited, x_scale: float, y_scale: float) -> None:
        """Add the block that a reference shows, once for each cell of its array."""
        block = self._contents.blocks.get(reference.name(codes.NAME))
        if block is None or not block.members:
            return
        turn = heading(reference.number(codes.ANGLE))
        scaled_and_turned = Transform(turn * (x_scale + y_scale) / 2, turn * (x_scale - y_scale) / 2)
        base_point = scaled_and_turned(block.head.point(codes.POINT))
        column_pitch, row_pitch = reference.number(44), reference.number(45)

        columns, rows = array_size(reference)
        look = _BlockLook(reference.name(codes.NAME), own.layer, own.linetype, own.hidden)
        for column, row in product(range(columns), range(rows)):
            cell = reference.point(codes.POINT) + turn * complex(column * column_pitch, row * row_pitch)
            placing = scaled_and_turned._replace(shift=cell - base_point)
            transform = own.transform.after(placing)
            if own.owner is None:  # an arrowhead or a table's content belongs to its owner, and is never folded
                self._times_placed[look] += 1
            if own.owner or self._times_placed[look] <= _PLACINGS_UNFOLDED:
                self.add_entities(block.members, own._replace(transform=transform, insert=reference))
            else:
                content = self._block_scene(look, block.members)
                self.scene.add_folded(FoldedBlock(content, transform))
                self._times_folded[content] += 1

    def _block_scene(self, look: _BlockLook, members: list[DxfEntity]) -> DrawingScene:
        """Return what a block shows, in its own coordinates."""
        if look not in self._block_scenes:
            builder = _SceneBuilder(self._contents, self.scene.space)
            builder._block_scenes = self._block_scenes  # a block within many blocks is read once for all
            builder.add_entities(members, _Inherited(IDENTITY, look.layer, look.linetype, look.hidden))
            builder.count_folded_placings()
            self._block_scenes[look] = builder.scene
        return self._block_scenes[look]

    def _add_dimension(self, entity: DxfEntity, own: _Inherited) -> None:
        """Add a dimension's picture, which is a block that the CAD program drew for it, and the dimension itself."""
        members = self._contents.block_members(entity.name(codes.NAME))
        texts_before = len(self.scene.own_texts)
        block_shift = Transform(shift=entity.point(12))
        self.add_entities(members, own._replace(transform=own.transform.after(block_shift), owner=entity, insert=None))
        if entity.kind != "DIMENSION":
            return

        # A hidden dimension keeps its hidden texts, so that it can still be named and read.
        picture = [text for text in self.scene.own_texts[texts_before:] if own.hidden or not text.hidden]
        dimension = PlacedDimension(
            entity, own.transform, self._contents, self.scene.space.paper, own.hidden, picture, has_block=bool(members)
        )
        self.scene.dimensions.append(dimension)
        self.scene.placings[entity] += 1
        if not members and dimension.can_be_diameter:
            self._add_stand_in_picture(dimension)

    def _add_stand_in_picture(self, dimension: PlacedDimension) -> None:
        """Add the text and lines that a viewer will draw for a dimension that has no block."""
        text = dimension.stand_in_text()
        dimension.picture.append(text)
        self._add_text(text)
        if not dimension.hidden:
            first_origin, second_origin = dimension.origins
            lines = EntityPath([first_origin, *dimension.line, second_origin])
            self.scene.add_path(lines, IDENTITY, "note", dimension.entity)

    def _add_text_entity(self, entity: DxfEntity, own: _Inherited) -> None:
        text = read_placed_text(entity, own.transform, self._contents)
        if text is None:
            return
        self.scene.placings[entity] += 1
        text.owner = own.owner
        text.insert = own.insert
        text.hidden = own.hidden or (entity.kind == "ATTRIB" and bool(entity.flag(codes.FLAGS, _INVISIBLE_ATTRIBUTE)))
        self._add_text(text)

    def _add_text(self, text: PlacedText) -> None:
        self.scene.own_texts.append(text)
        if not text.hidden:
            self.scene.texts.add(Box.around(text.corners), text)

    def _add_line_work(self, entity: DxfEntity, own: _Inherited) -> None:
        if entity.kind == "HATCH":
            self._add_hatch(hatch_loops(entity), own.transform, own.owner)
        for path in paths_of(entity):
            self.scene.add_path(path, own.transform, self._role_of(entity, own), own.owner, entity)

    def _add_hatch(self, loops: HatchLoops, transform: Transform, owner: DxfEntity | None) -> None:
        """Add a hatched area and its boundaries. One in a dimension is an arrowhead, and shows no metal."""
        placed_loops = [transform.each(loop) for loop in loops]
        role: LineRole = "note" if owner else "hatch"
        all_points = []
        for loop in placed_loops:
            all_points += loop
            self.scene.add_path(EntityPath([*loop, loop[0]], curved=True), IDENTITY, role, owner)
        if all_points and not owner:
            self.scene.hatches.add(Box.around(all_points), placed_loops)

    def _role_of(self, entity: DxfEntity, own: _Inherited) -> LineRole:
        if own.owner or entity.kind in _ALWAYS_NOTES:
            return "note"
        look = (own.layer, own.linetype)
        if look not in self._roles:
            self._roles[look] = line_role(self._contents, *look)
        return self._roles[look]


def _is_off_or_frozen(layer: DxfEntity) -> bool:
    is_off = layer.number(codes.COLOUR) < 0
    return is_off or bool(layer.flag(codes.FLAGS, _FROZEN_LAYER))
