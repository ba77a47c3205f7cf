"""Signs in a diameter's text that it is made for something else than a bearing, in a drawing of any format."""

import re
from collections.abc import Iterable

from bfit_cad.fits.callouts.callout import StatedTolerance
from bfit_cad.fits.callouts.deviations import written_deviations
from bfit_cad.standards.iso286 import it_um

# These figures are our own.
MOST_SEATS_A_CALLOUT = 2  # a shaft has two bearings, so '3x Ø8' is more likely to be bolt holes
FINE_GRADE = 7  # most seats have this IT grade or a finer one, so among those the grade tells nothing
COARSE_GRADE = 9  # a diameter with this IT grade or a coarser one is more likely for a seal or a spacer

_GRADES = range(4, 14)
_CLEARANCE_CLASS = re.compile(r"[a-hA-H][0-9]+")  # what spigots, collars, spacers and the bores of gears have
_FINE_SHAFT_CLASS = re.compile(r"[a-z]+[3-6]")


def grade_of(stated: StatedTolerance) -> int | None:
    """Return the IT grade that the class shows, or else the coarsest that the deviations are as wide as.

    >>> grade_of(StatedTolerance(size_mm=40, class_="h11")), grade_of(StatedTolerance(size_mm=40, lower_um=-62))
    (11, 9)
    """
    digits = re.search(r"\d+", stated.class_ or "")
    if digits:  # a drawing may show a class that ISO 286 lacks
        return int(digits[0])
    written = written_deviations(stated)
    if written is None:
        return None
    if not written.within_iso_286:
        return _GRADES[-1]
    width_um = abs(written.upper_um - written.lower_um)
    return max((grade for grade in _GRADES if it_um(written.size_mm, grade) <= width_um), default=_GRADES[0])


def is_usual_on_another_part(iso_class: str, classes_of_other_sizes: Iterable[str]) -> bool:
    """Whether a class on a bearing's size, in the other side's case, is likely to be meant and so no mistake.

    It is if it is a clearance class, or one more step of a shaft.

    >>> is_usual_on_another_part("f7", []), is_usual_on_another_part("k6", ["m6"]), is_usual_on_another_part("k7", [])
    (True, True, False)
    """
    shows_a_shaft = any(other.islower() for other in classes_of_other_sizes)
    is_further_step = shows_a_shaft and _FINE_SHAFT_CLASS.fullmatch(iso_class)
    return bool(is_further_step or _CLEARANCE_CLASS.fullmatch(iso_class))
