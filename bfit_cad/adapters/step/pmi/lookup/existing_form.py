"""The cylindricity, run-out and roughness that a part's faces already have. These are left, and never doubled."""

from collections.abc import Collection
from typing import Literal

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.pmi.earlier_runs.stored_labels import seat_label
from bfit_cad.adapters.step.pmi.lookup.lengths import stated_length
from bfit_cad.adapters.step.pmi.lookup.navigation import members, walk
from bfit_cad.adapters.step.pmi.lookup.shape_aspects import faces_of_aspect
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.seats.result import Seat, Shoulder
from bfit_cad.text.phrases import say
from bfit_cad.text.quantities import Quantity

FORM_TOLERANCE_KEPT = Code("step-form-tolerance-kept")

Characteristic = Literal["cylindricity", "runout", "roughness"]
_CHARACTERISTICS: dict[str, Characteristic] = {
    "CYLINDRICITY_TOLERANCE": "cylindricity",
    "TOTAL_RUNOUT_TOLERANCE": "runout",
    "CIRCULAR_RUNOUT_TOLERANCE": "runout",
    "SURFACE_TEXTURE_REPRESENTATION": "roughness",
}


class TolerancedFaces:
    """Which faces of a part have which tolerance. `findings` gathers those of the user's that stand in for ours."""

    def __init__(self, step: StepFile, shape: int, replaced_labels: Collection[str]) -> None:
        """Read the tolerances that stay, which are all but those of the seats with these labels."""
        self._step = step
        self.findings: list[Finding] = []
        self._tolerances: dict[tuple[Characteristic, int], StepEntity | None] = {}
        """By characteristic and face: the user's entity, or None for a tolerance of ours."""
        for aspect in step.users(shape):
            for entity in walk(step.users(aspect.number), self._attached_to):
                self._record(entity, aspect, replaced_labels)

    def reserve(
        self, characteristic: Characteristic, needed_um: float, seat: Seat, shoulder: Shoulder | None = None
    ) -> bool:
        """Take a seat's or a shoulder's faces for a tolerance of ours. Return whether they were free, to be written."""
        faces = shoulder.faces if shoulder else seat.faces
        keys = [(characteristic, face) for face in faces]
        existing = [self._tolerances[key] for key in keys if key in self._tolerances]
        users_own = next(filter(None, existing), None)
        if users_own:
            existing_um = _limit_um(self._step, users_own)
            self.findings.append(_kept_finding(characteristic, existing_um, needed_um, seat, shoulder))
        for key in keys:
            self._tolerances.setdefault(key, None)
        return bool(faces) and not existing

    def _attached_to(self, entity: StepEntity) -> list[StepEntity]:
        """Return the next entities on the way from a feature to its tolerances, which may hang on its size."""
        if entity.type == "PROPERTY_DEFINITION_REPRESENTATION":
            return [self._step[entity.arg(1)]]
        if entity.type in ("DIMENSIONAL_SIZE", "PROPERTY_DEFINITION"):
            return self._step.users(entity.number)
        return []

    def _record(self, entity: StepEntity, aspect: StepEntity, replaced_labels: Collection[str]) -> None:
        """Note the faces of the aspect, if the entity is a tolerance that stays."""
        label = seat_label(entity.parts)
        if label in replaced_labels:
            return
        users_own = None if label else entity
        for keyword in entity.parts:
            if keyword in _CHARACTERISTICS:
                for face in faces_of_aspect(self._step, aspect.number):
                    self._tolerances[_CHARACTERISTICS[keyword], face] = users_own


def _limit_um(step: StepFile, tolerance: StepEntity) -> float | None:
    """Return the width of a geometric tolerance, or the Ra of a surface texture; None if it states no such length."""
    if tolerance.type == "SURFACE_TEXTURE_REPRESENTATION":
        items = members(step, tolerance.arg(1))
        if not any(item.arg(1) == "Ra" for item in items):  # Rz and the like cannot be compared with Ra
            return None
    else:
        items = [step[tolerance.arg(2, "GEOMETRIC_TOLERANCE")]]
    for item in items:
        length = stated_length(step, item)
        if length:
            return round(length.mm * 1000, 3)
    return None


def _kept_finding(
    characteristic: Characteristic, existing_um: float | None, needed_um: float, seat: Seat, shoulder: Shoulder | None
) -> Finding:
    """Report a tolerance of the user's that is left. It passes only if it is known to be tight enough."""
    diameter = Quantity(seat.diameter_mm, "mm")
    if shoulder:
        place = say("step.shoulder", diameter=diameter, body=seat.body)
    else:
        place = say("step.seat", diameter=diameter, body=seat.body)
    name = say(f"step.characteristic.{characteristic}")
    needed = Quantity(needed_um, "µm")
    if existing_um is None:
        message = FORM_TOLERANCE_KEPT.message("unread_limit", place=place, characteristic=name, needed=needed)
    else:
        existing = Quantity(existing_um, "µm")
        message = FORM_TOLERANCE_KEPT.message(
            "with_limit", place=place, characteristic=name, existing=existing, needed=needed
        )
    fields = {"value": existing_um, "limit": needed_um, "unit": "µm", "side": seat.side, "subject": seat.body}
    if existing_um is not None and existing_um <= needed_um:
        return FORM_TOLERANCE_KEPT.finding("pass", message, None, **fields)
    return FORM_TOLERANCE_KEPT.finding("warn", message, FORM_TOLERANCE_KEPT.remedy(), **fields)
