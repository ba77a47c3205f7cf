"""What a diameter on a drawing says, whatever the drawing's format, and the choice of seats among such diameters."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple, Self, TypeVar

from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.fits.callouts.dimension_pairs import is_ring_class, member_for_side
from bfit_cad.fits.callouts.dimension_size import NominalSize
from bfit_cad.fits.callouts.other_uses import COARSE_GRADE, FINE_GRADE, grade_of, is_usual_on_another_part
from bfit_cad.records import Side
from bfit_cad.text.phrases import Phrase


@dataclass(frozen=True)
class DrawnDiameter:
    """A dimension or callout that is, or may be, a diameter. Each format adds what only it knows."""

    handle: str
    position: tuple[float, float]
    """The middle of its text, in the coordinates of its layout or page."""
    text: str
    size: NominalSize
    count: int
    """How many features it stands for: 2 for '2x Ø25', or in a block that is placed twice."""
    side: Side | None
    stated: StatedTolerance | None
    classes: tuple[str, ...] = field(repr=False, compare=False)
    """Its tolerance class, or the two of an assembly's fit."""
    members: tuple[StatedTolerance, ...] = field(repr=False, compare=False)
    """Of an assembly's fit, the tolerance of each machined part. `stated` is the first."""

    @property
    def size_mm(self) -> float:
        """The nominal size."""
        return self.size.size_mm

    @property
    def has_ring_class(self) -> bool:
        """Whether it shows a fit with a bearing's ring, such as L0/k6. Only a seat does."""
        return any(map(is_ring_class, self.classes))

    @property
    def joins_machined_parts(self) -> bool:
        """Whether it shows a pair of ordinary classes, such as H7/d11. That is usually a spacer or a cover."""
        return len(self.members) > 1

    @property
    def grade(self) -> int | None:
        """The IT grade of its class or of its deviations."""
        return grade_of(self.stated) if self.stated else None

    @property
    def coarsest_grade(self) -> int:
        """That grade, or of a fit the coarser of its two; 0 without a tolerance."""
        return max(grade or 0 for grade in (self.grade, *map(grade_of, self.members)))

    @property
    def is_coarse(self) -> bool:
        """Whether its tolerance is of a grade that suits a seal or a spacer, rather than a bearing."""
        return (self.grade or 0) >= COARSE_GRADE

    def matches(self, size_mm: float) -> bool:
        """Whether it is of that size: as shown, as drawn where the shown value is only rounded, or by its limits."""
        return self.size.matches(size_mm)

    def is_near(self, size_mm: float) -> bool:
        """Whether it can be a seat of that size that was drawn a little over or under."""
        return self.size.is_near(size_mm)

    def is_surely_miscased(self, others: Iterable["DrawnDiameter"]) -> bool:
        """Whether its class, if it is of the other side than a seat of its size, is more likely a slip than meant."""
        if self.stated is None or self.stated.class_ is None or self.is_coarse or self.joins_machined_parts:
            return False
        other_classes = [name for other in others if not other.matches(self.size_mm) for name in other.classes]
        return self.has_ring_class or not is_usual_on_another_part(self.stated.class_, other_classes)

    def as_seat(self, side: Side) -> Self:
        """Return the record for that side: the shaft of an assembly's Ø25 H7/k6 has k6, where `stated` has H7."""
        if not self.members:
            return self
        return replace(self, stated=member_for_side(self.members, side))


OneFormat = TypeVar("OneFormat", bound=DrawnDiameter)


class SeatChoice(NamedTuple, Generic[OneFormat]):
    """`chosen` are the seats. If it is empty, the user picks from `candidates`; with none, there is no seat."""

    chosen: tuple[OneFormat, ...]
    candidates: tuple[OneFormat, ...]
    reason: Phrase
    named: tuple[OneFormat, ...] = ()
    """The diameters which `reason` names, so that a message need not list them again."""
    tied: tuple[OneFormat, ...] = ()
    """Where there are only too many: the candidates between which nothing decides."""


def feature_count(diameters: Iterable[DrawnDiameter]) -> int:
    """Return how many features the diameters stand for."""
    return sum(diameter.count for diameter in diameters)


def finest_if_they_suffice(diameters: list[OneFormat], count: int | None) -> list[OneFormat]:
    """Keep the most finely toleranced ones if they are just enough for the seats, and the others would be too few.

    The step for a seal or a lock nut often has the size of the two journals. Without a known number, two are sought.
    """
    count = count or 2
    if feature_count(diameters) >= 2 * count:
        return diameters
    for grade in sorted({diameter.grade for diameter in diameters if diameter.grade}):
        as_fine = [diameter for diameter in diameters if diameter.grade and diameter.grade <= max(grade, FINE_GRADE)]
        if feature_count(as_fine) == count:
            return as_fine
    return diameters
