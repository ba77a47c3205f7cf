"""Accounts for the bearings of one design, and for its toleranced diameters of a bearing's size."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.fits.choices import side_words
from bfit_cad.fits.report import CoverageItem
from bfit_cad.geometry.tolerances import NOMINAL_SIZE_MM
from bfit_cad.records import SIDES, Side, point_text
from bfit_cad.seats.result import PlacedBearing
from bfit_cad.text.phrases import Phrase, joined, listed, say
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition, class_key
from bfit_cad.workflows.evaluation.design import Design
from bfit_cad.workflows.evaluation.design_files import RecognisedModel
from bfit_cad.workflows.evaluation.model.modelled_bearings import size_label
from bfit_cad.workflows.review.item_result import side_without_class

if TYPE_CHECKING:
    from bfit_cad.workflows.evaluation.drawing.formats import AnyDiameter
    from bfit_cad.workflows.evaluation.drawing.match import DrawingMatch

WRITTEN_CLASS_UNCHECKED = Code("written-class-unchecked")


def design_coverage(design: Design) -> list[CoverageItem]:
    """Return each diameter's account, and those of the bearings that are unchecked for a reason that no fit shows."""
    items = [*_bearings_without_fit(design), *_bearings_with_bare_seats(design)]
    sizes_mm = _bearing_sizes(design)
    if design.model:
        items += _model_diameters(design, design.model, sizes_mm)
    for match in design.drawings:
        items += _drawing_diameters(design, match, sizes_mm)
    return items


def with_stand_ins_withdrawn(design: Design, findings: Sequence[Finding]) -> list[Finding]:
    """Where a drawing may have a seat's class and that was not taken, the recommended class earns no pass."""
    doubts = []
    for position in design.positions:
        for side in position.entry.wanted_sides:
            written = _untaken_tolerances(design, position, side)
            if written:
                message = WRITTEN_CLASS_UNCHECKED.message(side=side_words(side), dimensions=joined(written, "; "))
                remedy = WRITTEN_CLASS_UNCHECKED.remedy()
                doubts.append(
                    WRITTEN_CLASS_UNCHECKED.finding("not_checked", message, remedy, side=side, subject=position.name)
                )
    # A check with no side, such as that of clearance, rests on both seats.
    in_doubt = {(doubt.subject, side) for doubt in doubts for side in (doubt.side, None)}
    kept = [each for each in findings if not (each.verdict == "pass" and (each.subject, each.side) in in_doubt)]
    return kept + doubts


def _untaken_tolerances(design: Design, position: FittedPosition, side: Side) -> list[Phrase]:
    """Return the toleranced dimensions that could be a seat for which nothing else was found."""
    if position.targets_on(side) or class_key(side) in position.specified:
        return []
    descriptions = []
    for match in design.drawings:
        for dimension in _loose_dimensions(design, match):
            if dimension.matches(position.size_mm(side)) and dimension.side in (side, None):
                descriptions.append(dimension.description)
    return descriptions


def _loose_dimensions(design: Design, match: "DrawingMatch") -> list["AnyDiameter"]:
    """Return the drawing's toleranced diameters that are tied to no bearing and to no class of the job."""
    targets = [shared.first.target for shared in design.shared_targets] + [each.target for each in match.outright]
    taken = {target.handle for target in targets if target.file == match.name}
    return [each for each in _toleranced(match) if each.handle not in taken]


def _toleranced(match: "DrawingMatch") -> list["AnyDiameter"]:
    """Threads, keyways and lengths are no diameters, unless the user has named one as a seat."""
    diameters = match.drawing.diameters
    return [
        each for each in diameters if each.stated and (each.handle in match.seat_handles or not each.cannot_be_seat)
    ]


def _bearings_without_fit(design: Design) -> Iterator[CoverageItem]:
    """Yield the modelled bearings, sure or doubtful, that the job does not take."""
    if design.model is None:
        return
    taken = {id(position.placed) for position in design.positions}
    for placed in design.model.seats.bearings:
        if id(placed) in taken:
            continue
        if not (placed.shaft_seat or placed.housing_seat):
            reason = say("coverage.bearing.unseated")
        elif design.job.bearing:
            reason = say("coverage.bearing.not_listed")
        else:
            reason = say("coverage.bearing.not_calculated")
        yield _modelled_bearing(placed, design.model.name, reason)
    for ring in design.model.seats.doubtful:
        if id(ring) not in taken and not design.job.denies(ring.centre_mm, ring.D_mm):
            yield _modelled_bearing(ring, design.model.name, say("coverage.bearing.doubtful"))


def _modelled_bearing(placed: PlacedBearing, file: str, reason: str) -> CoverageItem:
    name = say(
        "design.inventory.bearing", bearing=placed.name or size_label(placed), point=point_text(placed.centre_mm)
    )
    return CoverageItem(kind="bearing", name=name, file=file, checked=False, reason=reason)


def _bearings_with_bare_seats(design: Design) -> Iterator[CoverageItem]:
    """Yield the bearings with a seat that the files show but do not tolerance, or with one that the job leaves out."""
    for position in design.positions:
        bare = [side for side in SIDES if position.targets_on(side) and class_key(side) not in position.specified]
        left_out = [side for side in SIDES if position.placed and position.placed.seat(side)]
        left_out = [side for side in left_out if side not in position.seats]
        open_side = side_without_class(position.fit)
        if bare:
            reason = say("coverage.bearing.bare_seat", sides=listed([side_words(side) for side in bare]))
        elif left_out:
            reason = say("coverage.bearing.seat_left_out", sides=listed([side_words(side) for side in left_out]))
        elif (design.model or design.drawings) and not (position.targets or position.specified):
            reason = say("coverage.bearing.no_seat_found")
        elif not (design.model or design.drawings) and open_side and position.entry.wants(open_side):
            reason = say("coverage.bearing.one_class", side=side_words(open_side))
        else:
            continue
        yield CoverageItem(kind="bearing", name=position.name, checked=False, reason=reason)


def _bearing_sizes(design: Design) -> set[float]:
    """Return the bore and the outside diameter of every bearing that the job or the model has."""
    sizes_mm = {position.size_mm(side) for position in design.positions for side in SIDES}
    if design.model:
        for placed in design.model.seats.bearings:
            sizes_mm |= {placed.d_mm, placed.D_mm}
    return sizes_mm


def _is_among(size_mm: float, sizes_mm: set[float]) -> bool:
    return any(abs(size_mm - each_mm) <= NOMINAL_SIZE_MM for each_mm in sizes_mm)


def _model_diameters(design: Design, model: RecognisedModel, sizes_mm: set[float]) -> Iterator[CoverageItem]:
    taken: set[StatedTolerance | None] = set()
    for position in design.positions:
        taken.update(target.stated for target in position.targets if target.seat)
    possible_seats = {face for seat in model.seats.candidates for face in seat.faces}
    for placed in (*model.seats.bearings, *model.seats.doubtful):
        for seat in filter(None, (placed.shaft_seat, placed.housing_seat)):
            possible_seats.update(face for half in (seat, *seat.other_halves) for face in half.faces)

    for stated in model.tolerances:
        name: str = stated.text
        if stated.faces:
            name = say("coverage.diameter.on_face", text=stated.text, face=stated.faces[0])
        if stated in taken:
            yield _checked(name, model.name)
        elif not _is_among(stated.size_mm, sizes_mm):
            continue
        elif stated.faces and possible_seats.isdisjoint(stated.faces):
            yield _checked(name, model.name, say("coverage.diameter.no_seat"))
        else:
            yield _unchecked(name, model.name, say("coverage.diameter.not_in_job"))


def _drawing_diameters(design: Design, match: "DrawingMatch", sizes_mm: set[float]) -> Iterator[CoverageItem]:
    loose = {dimension.handle for dimension in _loose_dimensions(design, match)}
    seats = [dimension for dimension in _toleranced(match) if dimension.handle not in loose]
    undecided = {dimension.handle for dimension in match.undecided}
    for dimension in _toleranced(match):
        name = say("coverage.diameter.on_dimension", text=dimension.text, handle=dimension.handle)
        if dimension.handle not in loose:
            yield _checked(name, match.name)
        elif dimension.handle in undecided:
            yield _unchecked(name, match.name, say("coverage.diameter.undecided"))
        elif _repeats_a_seat(dimension, seats):
            yield _checked(name, match.name, say("coverage.diameter.repeated"))
        elif not any(map(dimension.matches, sizes_mm)):
            continue
        elif len(dimension.members) > 1:
            yield _mating_fit(dimension, design.positions, name, match.name)
        elif dimension.handle in match.beside_handles:
            yield _checked(name, match.name, say("coverage.diameter.no_seat"))
        else:
            yield _unchecked(name, match.name, say("coverage.diameter.not_taken"))


def _mating_fit(dimension: "AnyDiameter", positions: Sequence[FittedPosition], name: str, file: str) -> CoverageItem:
    """Account for a fit such as the H7/d11 of a cover in a bearing's bore, wherever it stands.

    One of its two parts may well carry the bearing too, so that part must have a class which was checked as a seat's.
    """
    for position in positions:
        for side in SIDES:
            stated = dimension.as_seat(side).stated
            checked_class = position.specified.get(class_key(side))
            if (
                dimension.matches(position.size_mm(side))
                and checked_class
                and stated
                and stated.class_ == checked_class
            ):
                return _checked(name, file, say("coverage.diameter.mating_part"))
    return _unchecked(name, file, say("coverage.diameter.other_fit"))


def _repeats_a_seat(dimension: "AnyDiameter", seats: Sequence["AnyDiameter"]) -> bool:
    """Whether it has the size and class of a seat that was checked, as in a second view or a table of fits."""
    if not dimension.classes:
        return False
    return any(seat.classes == dimension.classes and seat.matches(dimension.size_mm) for seat in seats)


def _checked(name: str, file: str, remark: str | None = None) -> CoverageItem:
    return CoverageItem(kind="diameter", name=name, file=file, checked=True, reason=remark)


def _unchecked(name: str, file: str, reason: str) -> CoverageItem:
    return CoverageItem(kind="diameter", name=name, file=file, checked=False, reason=reason)
