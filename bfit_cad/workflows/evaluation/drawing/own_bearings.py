"""The bearings that drawings themselves tell of: in their parts lists, and in their sections."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from bfit_cad.adapters.dxf.picture.scene import SHEET_STYLE
from bfit_cad.adapters.dxf.reading.drawing import Drawing
from bfit_cad.adapters.dxf.reading.sections.bearing_shapes import BearingShape
from bfit_cad.adapters.dxf.reading.sections.drawn_bearings import BearingSize, DrawnBearing, bearings_on
from bfit_cad.adapters.dxf.reading.sections.seats import find_drawn_bearings
from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.other_uses import COARSE_GRADE
from bfit_cad.records import SIDES
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.bearings.catalogue import bearings_of_size
from bfit_cad.standards.tables import Tables
from bfit_cad.text.phrases import Phrase, say
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition
from bfit_cad.workflows.evaluation.bearings.listed_bearings import listed_positions
from bfit_cad.workflows.evaluation.design_files import DrawingFile
from bfit_cad.workflows.evaluation.drawing.formats import AnyDrawing
from bfit_cad.workflows.evaluation.drawing.listed_parts import read_parts_list
from bfit_cad.workflows.job.model import BearingEntry, Job

LISTED_BEARING_UNKNOWN = Code("listed-bearing-unknown")

# These figures are our own.
_NEAR_WIDTH_SHARE = 0.15
_WIDEST_SEAL_MM = 12  # a narrower rectangle with diagonals may be a lip seal

_HARD_TO_MISTAKE = (BearingShape.BALLS, BearingShape.TILTED_ROLLERS, BearingShape.THRUST_BALLS, BearingShape.CROSS)
_ELEMENTS_DRAWN_AS = {
    BearingShape.BALLS: ("ball",),
    BearingShape.TILTED_ROLLERS: ("tapered", "barrel"),
    BearingShape.STRAIGHT_ROLLERS: ("cylindrical", "needle"),
    BearingShape.THRUST_BALLS: ("ball",),
    BearingShape.THRUST_ROLLERS: ("cylindrical", "needle"),
}


class _FoundBearing(NamedTuple):
    """A designation, and the clause that says how the drawing gave it."""

    designation: str
    origin: Phrase


def positions_on_drawings(
    job: Job, files: Sequence[DrawingFile], tables: Tables, *, in_sections: bool = True
) -> tuple[list[BearingPosition], list[Finding]]:
    """Return a position for each bearing of the drawings, and a finding for each that is listed but cannot be used.

    Without `in_sections`, only the parts lists are read, which is quicker.
    """
    positions: dict[str, BearingPosition] = {}
    findings = []
    for file in files:
        if _is_our_seat_drawing(file.drawing):
            continue  # a seat drawing of ours names its bearings, but they mean nothing without their job's duty
        parts_list = read_parts_list(file.drawing, tables)
        problems = dict(parts_list.problems)
        found = [_FoundBearing(name, say("dxf_reading.bearing.listed", file=file.name)) for name in parts_list.named]
        if in_sections and isinstance(file.drawing, Drawing):
            found += _unlisted_bearings(
                file.drawing, file.name, list(parts_list.named.values()), parts_list.numbered, tables
            )

        for designation, origin in found:
            entry = BearingEntry.model_validate({"designation": designation})
            try:
                [position] = listed_positions(job.model_copy(update={"bearing": (entry,)}), tables)
            except InputError as error:
                problems[designation] = str(error)
            else:
                positions.setdefault(position.name, replace(position, origin=origin))
        for words, cause in problems.items():
            message, remedy = LISTED_BEARING_UNKNOWN.message(words=words, cause=cause), LISTED_BEARING_UNKNOWN.remedy()
            findings.append(LISTED_BEARING_UNKNOWN.finding("not_checked", message, remedy, file=file.name))
    return list(positions.values()), findings


def _is_our_seat_drawing(drawing: AnyDrawing) -> bool:
    if isinstance(drawing, Drawing):
        return SHEET_STYLE in drawing.contents.entries["DIMSTYLE"]
    return drawing.is_ours


def _unlisted_bearings(
    drawing: Drawing, file: str, listed: Sequence[Bearing], numbered: dict[str, Bearing], tables: Tables
) -> Iterator[_FoundBearing]:
    """Yield the bearings of the section that the list does not name. A bare number of their size names them too."""
    known = [*listed, *numbered.values()]
    drawn = find_drawn_bearings(drawing, list(dict.fromkeys(map(_size_of, known))))
    drawn_sizes = {each.size for each in drawn}
    listed_sizes = set(map(_size_of, listed))
    for designation, bearing in numbered.items():
        if _size_of(bearing) in drawn_sizes - listed_sizes:
            yield _FoundBearing(designation, say("dxf_reading.bearing.numbered", file=file))

    # A dimension with a listed bearing's size is left to that bearing, even where its section was not made out.
    explained = {each.dimension.handle for each in drawn}
    for size, side in product(listed_sizes, SIDES):
        explained.update(each.handle for each in drawing.diameters if each.matches(size.seat_mm(side)))
    for designation in _guesses(drawing, explained, tables):
        yield _FoundBearing(designation, say("dxf_reading.bearing.by_size", designation=designation, file=file))


def _guesses(drawing: Drawing, explained: set[str], tables: Tables) -> list[str]:
    """Return the likeliest designation for each bearing that is drawn to a size of the catalogue."""
    found = []
    for dimension in drawing.diameters:
        is_diameter = (dimension.is_sure or dimension.classes) and not dimension.cannot_be_seat
        if dimension.handle in explained or not is_diameter or dimension.coarsest_grade >= COARSE_GRADE:
            continue
        in_catalogue = bearings_of_size(tables, d_mm=dimension.size_mm)
        in_catalogue += bearings_of_size(tables, D_mm=dimension.size_mm)
        kinds = {(_size_of(bearing), bearing.properties.thrust) for bearing in in_catalogue}
        on_dimension = bearings_on(dimension, list(dict.fromkeys(map(_size_of, in_catalogue))), to_size=True)
        found += [each for each in on_dimension if _is_telling(each) and (each.size, each.shape.is_thrust) in kinds]

    # Straight lines may look like rings and rollers by chance. They give way to a plainer bearing on the same size.
    best_by_size: dict[BearingSize, DrawnBearing] = {}
    for each in sorted(found, key=lambda each: each.shape.value):
        rivals = [best for best in best_by_size.values() if each.dimension.matches(best.size.seat_mm(each.side))]
        if each.shape in _HARD_TO_MISTAKE or all(rival.shape is each.shape for rival in rivals):
            best_by_size.setdefault(each.size, each)
    sizes_in_order = dict.fromkeys(each.size for each in found)
    return [
        _likeliest_of_size(best_by_size[size], tables).designation for size in sizes_in_order if size in best_by_size
    ]


def _is_telling(drawn: DrawnBearing) -> bool:
    """Whether it is drawn plainly enough to be taken for a bearing that nobody has named."""
    if drawn.shape is BearingShape.DIAGONALS:
        return drawn.size.B_mm > _WIDEST_SEAL_MM
    return drawn.shape not in (BearingShape.OUTLINE, BearingShape.FACES)


def _likeliest_of_size(drawn: DrawnBearing, tables: Tables) -> Bearing:
    """Go by the rolling elements before the width: a tapered bearing is often drawn only as wide as its cone."""
    d_mm, D_mm, B_mm = drawn.size
    of_the_size = bearings_of_size(tables, d_mm, D_mm)
    of_the_kind = [bearing for bearing in of_the_size if bearing.properties.thrust == drawn.shape.is_thrust]
    of_the_shape = []
    for bearing in of_the_kind:
        is_near = abs(bearing.B_mm - B_mm) <= _NEAR_WIDTH_SHARE * B_mm
        if is_near and bearing.properties.rolling_element in _ELEMENTS_DRAWN_AS.get(drawn.shape, ()):
            of_the_shape.append(bearing)
    return min(of_the_shape or of_the_kind, key=lambda bearing: abs(bearing.B_mm - B_mm))


def _size_of(bearing: Bearing) -> BearingSize:
    return BearingSize(bearing.d_mm, bearing.D_mm, bearing.B_mm)
