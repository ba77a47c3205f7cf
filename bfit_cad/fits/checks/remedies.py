"""A bearing's remedy in words. Every finding that it helps gets the same one, so that no two can disagree."""

from math import ceil, floor, inf
from typing import Any

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.checks.alternatives import lighter_radial_load_n
from bfit_cad.fits.checks.remedy_search import Remedy, all_misses, find_remedy
from bfit_cad.fits.choices import side_words
from bfit_cad.fits.limits.bearing_evaluation import CheckKey
from bfit_cad.fits.limits.interference_limits import SeatCheck
from bfit_cad.fits.limits.limit_check import is_worse
from bfit_cad.fits.selection.design import FitDesign
from bfit_cad.fits.selection.reasons import check_name
from bfit_cad.fits.selection.seat_choice import ChosenSeat
from bfit_cad.standards.bearings.bearing import ClearanceGroup
from bfit_cad.text.phrases import Phrase, listed, say
from bfit_cad.text.quantities import Quantity, quantity_range

_MIN_PAIRING_WINDOW_UM = 1
"""Parts cannot be measured and paired for a narrower range of interference than this. Our own figure."""


class Advice:
    """What a design misses, and the one remedy for it."""

    def __init__(self, design: FitDesign) -> None:
        self.design = design
        self.misses = all_misses(design)
        self.remedy = find_remedy(design, self.misses) if self.misses else None

    @property
    def recommended_group(self) -> ClearanceGroup | None:
        """The group to order, with the remedy followed. None if no standard group is enough, or none applies."""
        sufficient = (self.remedy or self).design.sufficient_clearance
        return sufficient.group if sufficient else None

    def cures(self, key: CheckKey) -> bool:
        """Whether the check is missed, and the remedy gives it a better verdict."""
        return self.remedy is not None and key in self.misses and self.remedy.improves(key, self.misses[key])

    def repeats(self, second: CheckKey, first: CheckKey) -> bool:
        """Whether both checks are missed, and the second is no graver than the first, nor will be after the remedy."""
        if first not in self.misses or second not in self.misses:
            return False
        stages = [self.misses, self.remedy.misses] if self.remedy else [self.misses]
        return not any(is_worse(misses.get(second, "pass"), misses.get(first, "pass")) for misses in stages)

    def finding(self, code: Code, key: CheckKey, message: str, otherwise: str | None, **fields: Any) -> Finding:
        """Return the finding of a check. A miss gets the remedy, or `otherwise` where that does not help it."""
        if key not in self.misses:
            return code.finding("pass", message, **fields)
        if self.remedy and self.cures(key):
            words = _in_words(self.design, self.remedy)
            return code.finding(self.misses[key], message, words, changes=self.remedy.changes, **fields)
        return code.finding(self.misses[key], message, otherwise, **fields)

    def last_resort(self, seat: ChosenSeat, missed: SeatCheck) -> Phrase | None:
        """Return what is left for a limit that no class and no change of design meets. None if none is needed."""
        key = (seat.side, missed)
        if key not in self.misses or self.cures(key):
            return None
        if self.remedy:
            seat = self.remedy.design.seats[seat.side]
        if seat.limits.max_um == -inf:
            return say("fit_remedies.lower_speed", stress=Quantity(seat.joint.spin.hub_stress_mpa, "MPa", 0))
        if missed is not SeatCheck.CREEP and self.design.evaluation.checks[key].practice:
            return say("fit_remedies.keep_table_limits", zone=seat.zone.label)
        return _no_class_passes(seat, missed)


def _in_words(before: FitDesign, remedy: Remedy) -> Phrase:
    """Return all changes in one sentence, with what they achieve."""
    items = list(remedy.design_changes)
    for side, seat in remedy.design.seats.items():
        if seat.zone != before.seats[side].zone:
            items.append(say("fit_remedies.change.class", zone=seat.zone.label, side=side_words(side)))
    budget, budget_before = remedy.design.evaluation.clearance, before.evaluation.clearance
    if budget and budget_before and budget.initial_um != budget_before.initial_um:
        if budget.group:
            items.append(say("fit_remedies.change.group", group=budget.group))
        else:
            items.append(say("fit_remedies.change.clearance", clearance=quantity_range(*budget.initial_um, "µm", 1)))

    if not remedy.misses:
        return say("fit_remedies.cures_all", changes=listed(items))
    left = dict.fromkeys(check_name(check, side) for side, check in remedy.misses)
    return say("fit_remedies.cures_some", changes=listed(items), checks=listed(list(left)))


def _no_class_passes(seat: ChosenSeat, missed: SeatCheck) -> Phrase:
    """Return the options that are no input of a fit: paired parts, less load, or a ring that is locked."""
    options = []
    pairing = _selective_assembly(seat)
    if pairing:
        options.append(pairing)
    if missed is SeatCheck.CREEP:
        load_n = lighter_radial_load_n(seat)
        if load_n:
            options.append(say("fit_remedies.option.lighter_load", load=Quantity(load_n, "N", 0), zone=seat.zone.label))
        options.append(say("fit_remedies.option.lock_ring"))
    if not options:
        options.append(_looser_fit(seat))

    any_option = options[0]
    for option in options[1:]:
        any_option = say("fit_remedies.option.or_else", options=any_option, option=option)
    return say("fit_remedies.no_class_passes", options=any_option)


def _selective_assembly(seat: ChosenSeat) -> Phrase | None:
    """Return the advice to pair parts, if some interference meets every limit though no tolerance keeps within it."""
    limits = seat.limits
    if SeatCheck.CREEP not in limits.by_check or seat.joint.body.material.creeps:
        return None
    # Rounded inwards, to a tenth of a µm.
    min_um = ceil(10 * limits.min_um) / 10
    max_um = floor(10 * limits.max_um) / 10
    if min_um + _MIN_PAIRING_WINDOW_UM > max_um:
        return None
    return say("fit_remedies.option.pair_parts", interference=quantity_range(min_um, max_um, "µm", 1))


def _looser_fit(seat: ChosenSeat) -> Phrase:
    """Return a fit that is loose enough for the stresses. A ring that would creep on it has to be locked."""
    max_um = floor(seat.limits.max_um)
    if max_um >= 0:
        own_limits = say("fit_remedies.option.limit_interference", interference=Quantity(max_um, "µm", 0))
    else:
        own_limits = say("fit_remedies.option.leave_play", play=Quantity(-max_um, "µm", 0))
    if seat.limits.needs_interference:
        lock_ring = say("fit_remedies.option.lock_ring")
        return say("fit_remedies.option.and_lock_ring", option=own_limits, lock_ring=lock_ring)
    return own_limits
