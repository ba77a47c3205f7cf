"""Damage in the structure of a STEP file, found before the kernel can crash on it or silently drop a shape."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from bfit_cad.adapters.step.part21.index import Integers
from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code

if TYPE_CHECKING:
    from bfit_cad.adapters.step.part21.file import StepFile

DANGLING_REFERENCE = Code("step-dangling-reference")

# Our own limits. The kernel follows references by recursion and builds every placement, so a small file that goes far
# past them can overflow its stack or use up the memory.
MAX_ASSEMBLY_DEPTH = 100
"""Levels of sub-assemblies."""
MAX_PLACEMENTS = 1_000_000
"""Components of one assembly, counting those of each sub-assembly as often as it is placed."""
MAX_CHAIN = 400
"""References in a row from one entity of a shape to the next."""

_EMPTY_POINT = re.compile(rb"CARTESIAN_POINT\s*+\([^(;]*+\(\s*+\)")
# The keywords that shapes, their units and their placements are made of. Annotations and colours are left out.
_SHAPING = re.compile(
    r"(?!.*(ANNOTATION|TESSELLATED|STYLE))(.*_(FACE|SHELL|BREP|LOOP|EDGE|BOUND|SURFACE|CURVE)|B_SPLINE_.*|SURFACE_OF_.*"
    r"|FACE_SURFACE|BREP_WITH_VOIDS|VERTEX_POINT|PCURVE|LINE|CIRCLE|ELLIPSE|PLANE|VECTOR|AXIS\d_PLACEMENT.*"
    r"|(ADVANCED_BREP_|MANIFOLD_SURFACE_)?SHAPE_REPRESENTATION|SHAPE_REPRESENTATION_RELATIONSHIP|MAPPED_ITEM"
    r"|REPRESENTATION_MAP|NEXT_ASSEMBLY_USAGE_OCCURRENCE|ITEM_DEFINED_TRANSFORMATION|GLOBAL_UNIT_ASSIGNED_CONTEXT"
    r"|CONTEXT_DEPENDENT_SHAPE_REPRESENTATION|SHAPE_DEFINITION_REPRESENTATION|PRODUCT_DEFINITION_SHAPE)"
)


def check_structure(step: "StepFile") -> list[Finding]:
    """Raise InputError for damage to the shapes or the assembly; return findings for other dangling references."""
    _refuse_duplicates(step)
    empty_point = _EMPTY_POINT.search(step.flat)
    if empty_point:
        raise step.damage(empty_point.start(), "a point has no coordinates")
    index = step.index
    is_shaping = np.zeros(len(index.numbers), bool)
    is_shaping[step.rows_of(step.keywords_matching(_SHAPING))] = True

    # These arrays have one element for each reference in the file.
    target_rows = step.rows_numbered(index.targets)
    dangling = (target_rows < 0) & (index.targets != 0)  # some writers put #0 for "none"
    from_shape = is_shaping[index.owners]
    if (dangling & from_shape).any():
        offset, entity, missing = _first_reference(step, dangling & from_shape)
        cause = f"#{entity} refers to #{missing}, which is not in the file, so a part of the model is lost"
        raise step.damage(offset, cause)
    followed = from_shape & (target_rows >= 0)
    _refuse_endless_references(step, index.owners[followed], target_rows[followed])
    _refuse_endless_assembly(step)

    if not dangling.any():
        return []
    offset, entity, missing = _first_reference(step, dangling)
    count = int(dangling.sum())
    message = DANGLING_REFERENCE.message(line=step.line(offset), entity=entity, missing=missing, count=count)
    return [DANGLING_REFERENCE.finding("warn", message, file=step.name)]


def _first_reference(step: "StepFile", chosen: NDArray[np.bool_]) -> tuple[int, int, int]:
    """Return, for the first chosen reference, the offset and number of its entity, and the number that it names."""
    index = step.index
    first = chosen.argmax()
    row = index.owners[first]
    return int(index.starts[row]), int(index.numbers[row]), int(index.targets[first])


def _refuse_duplicates(step: "StepFile") -> None:
    """Refuse two different entities with one number. One that is repeated word for word is harmless."""
    numbers, starts = step.index.numbers, step.index.starts
    first_rows = step.rows_numbered(numbers)
    repeating_rows = np.flatnonzero(first_rows != np.arange(len(numbers)))
    for row in repeating_rows:
        first_start, first_end = step.span_of_row(first_rows[row])
        first_text = step.flat[first_start:first_end]
        start = int(starts[row])
        if not step.flat.startswith(first_text, start):
            raise step.damage(start, f"the number #{numbers[row]} was already used on line {step.line(first_start)}")


def _refuse_endless_references(step: "StepFile", owners: Integers, targets: Integers) -> None:
    """Refuse references that go round in a circle or too deep. Each runs from a row of `owners` to one of `targets`."""
    # Each round drops the references to entities that refer to nothing. A sound file soon has none left.
    for _ in range(MAX_CHAIN):
        refers_on = np.zeros(len(step.index.numbers), bool)
        refers_on[owners] = True
        remaining = refers_on[targets]
        if remaining.all():
            break
        owners, targets = owners[remaining], targets[remaining]
    if not len(owners):
        return

    # Follow what is left, to name an entity that is at fault.
    next_row = dict(zip(owners.tolist(), targets.tolist(), strict=True))
    row = int(owners[0])
    seen = set()
    while row in next_row and row not in seen:
        seen.add(row)
        row = next_row[row]
    offset, number = int(step.index.starts[row]), step.index.numbers[row]
    if row in seen:
        raise step.damage(offset, f"#{number} is defined in terms of itself")
    raise step.damage(offset, f"#{number} is nested more than {MAX_CHAIN} references deep")


def _refuse_endless_assembly(step: "StepFile") -> None:
    """Refuse an assembly that holds itself, or that is past the limits."""
    components: dict[int, list[int]] = defaultdict(list)
    usages = {}
    for usage in step.find("NEXT_ASSEMBLY_USAGE_OCCURRENCE"):
        assembly = step[usage.arg(3, "PRODUCT_DEFINITION_RELATIONSHIP")].number
        component = step[usage.arg(4, "PRODUCT_DEFINITION_RELATIONSHIP")].number
        if assembly and component:
            components[assembly].append(component)
            usages[assembly, component] = usage.number
    try:
        innermost_first = list(TopologicalSorter(components).static_order())
    except CycleError as error:
        component, assembly = error.args[1][:2]
        number = usages[assembly, component]
        raise step.damage(_offset_of(step, number), f"#{number} makes an assembly a component of itself") from None

    depth: dict[int, int] = {}
    placements: dict[int, int] = {}
    for product in innermost_first:
        depth[product] = 0
        placements[product] = 0
        for component in components[product]:
            depth[product] = max(depth[product], depth[component] + 1)
            placements[product] += placements[component] + 1
        if depth[product] > MAX_ASSEMBLY_DEPTH or placements[product] > MAX_PLACEMENTS:
            line = step.line(_offset_of(step, product))
            raise InputError(
                f"{step.name}, line {line}: the assembly #{product} is past the limit of"
                f" {MAX_ASSEMBLY_DEPTH} levels or {MAX_PLACEMENTS:,} placed components. Export a sub-assembly."
            )


def _offset_of(step: "StepFile", number: int) -> int:
    """Return where an entity starts in the flat text; 0 if it is missing."""
    start, _ = step.span(number) or (0, 0)
    return start
