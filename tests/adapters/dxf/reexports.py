"""Changes a drawing as other programs and converters hand it on, so that real line work is tried in more forms.

Each function returns, for each dimension that it replaces, the handles that may now stand for it.
"""

import random

from ezdxf.render.hatching import hatch_entity


def dimensions_exploded(space):
    return {each.dxf.handle: _handles(each.explode()) for each in space.query("DIMENSION")}


def dimensions_as_blocks(space):
    handles = {}
    for dimension in space.query("DIMENSION"):
        handle = dimension.dxf.handle
        block = space.doc.blocks.new(f"U{handle}")
        handles[handle] = _handles([*dimension.explode(block), space.add_blockref(block.name, (0, 0))])
    return handles


def one_layer_of_solid_lines(space):
    for entity in space:
        entity.dxf.layer, entity.dxf.linetype = "0", "Continuous"
    return {}


def hatching_as_lines(space):
    for hatch in space.query("HATCH"):
        for start, end in hatch_entity(hatch):
            space.add_line(start, end)
        space.delete_entity(hatch)
    return {}


def hatching_lost(space):
    for hatch in space.query("HATCH"):
        space.delete_entity(hatch)
    return {}


def arcs_as_splines(space):
    for arc in space.query("ARC CIRCLE"):
        arc.to_spline()
    return {}


def drawn_by_eye(space):
    """Move each line by up to 0.15 mm."""
    chance = random.Random(14)
    for line in space.query("LINE"):
        line.translate(chance.uniform(-0.15, 0.15), chance.uniform(-0.15, 0.15), 0)
    return {}


def turned_in_a_block(space):
    block = space.doc.blocks.new("SHEET")
    for entity in list(space):
        space.move_to_layout(entity, block)
    space.add_blockref("SHEET", (3000, -500), {"rotation": 90, "xscale": 0.5, "yscale": 0.5})
    return {}


def _handles(entities):
    return {entity.dxf.handle for entity in entities}


REEXPORTS = (
    dimensions_exploded,
    dimensions_as_blocks,
    one_layer_of_solid_lines,
    hatching_as_lines,
    hatching_lost,
    arcs_as_splines,
    drawn_by_eye,
    turned_in_a_block,
)
