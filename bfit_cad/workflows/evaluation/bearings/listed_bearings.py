"""The bearings that a job lists, before they are looked for in its model and drawings."""

from bfit_cad.errors import InputError
from bfit_cad.standards.tables import Tables
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition
from bfit_cad.workflows.evaluation.bearings.fit_memory import FitMemory
from bfit_cad.workflows.job.model import BearingEntry, Job, stated_values


def listed_positions(job: Job, tables: Tables, memory: FitMemory | None = None) -> list[BearingPosition]:
    """Return a position for each [[bearing]], or refuse the first that cannot be calculated."""
    memory = memory or FitMemory()
    positions = []
    for number, entry in enumerate(job.bearing, 1):
        duty = stated_values(job.defaults) | stated_values(entry)
        try:
            # A trial calculation identifies the bearing and its sleeve, and shows up an impossible duty early.
            trial = memory.trial(entry.designation, duty, tables)
        except InputError as error:
            raise _refusal(entry, number, error) from None
        absent_seats = {f"{seat.side}_seat": False for seat in (trial.shaft, trial.housing) if not seat.is_seat}
        if absent_seats:
            entry = entry.model_copy(update=absent_seats)
        for seat in (trial.shaft, trial.housing):
            class_key = f"{seat.side}_class"
            if not seat.is_seat and not seat.as_printed and class_key not in stated_values(entry):
                duty = {key: duty[key] for key in duty if key != class_key}  # a default is for those with such a seat
        name = entry.name or trial.bearing.designation
        positions.append(
            BearingPosition(
                name=name,
                entry=entry,
                entry_index=number - 1,
                bearing=trial.bearing,
                duty=duty,
                shaft_mm=trial.shaft.size_mm,
            )
        )
    return positions


def _refusal(entry: BearingEntry, number: int, error: InputError) -> InputError:
    """Say which [[bearing]] is at fault. One with only a designation may come from a flag, and has no such number."""
    if entry.name:
        return InputError(f"[[bearing]] {number} ({entry.name}): {error}")
    if not entry.designation:
        return InputError(f"[[bearing]] {number}: {error}")
    return InputError(str(error))
