"""The inputs for a seat that a bearing does not have, such as a job's default housing for an insert bearing."""

from bfit_cad.fits.inputs.duty import Duty, seat_duty
from bfit_cad.fits.inputs.rings import has_seat
from bfit_cad.records import SIDES, Side
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.tables import Tables

_KEYS_OF_SEAT: dict[Side, tuple[str, ...]] = {
    "shaft": ("shaft_class", "shaft_finish"),
    "housing": (
        "housing_class",
        "housing_material",
        "housing_outside_mm",
        "housing_finish",
        "housing_seat_width_mm",
        "thin_housing",
        "split_housing",
        "liner_outside_mm",
        "liner_material",
        "liner_fit",
        "liner_interference_um",
    ),
}


def without_absent_seats(bearing: Bearing, duty: Duty, tables: Tables) -> tuple[Duty, dict[Side, str]]:
    """Return the duty without those inputs, and the classes that were among them."""
    unused_classes = {}
    for side in SIDES:
        if has_seat(bearing, side, duty, tables):
            continue
        given_class = seat_duty(duty, side).class_
        if given_class:
            unused_classes[side] = given_class
        duty = duty.model_copy(update=dict.fromkeys(_KEYS_OF_SEAT[side]))
    return duty, unused_classes
