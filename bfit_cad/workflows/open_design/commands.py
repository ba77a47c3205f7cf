"""The open design for other programs: one JSON object in, one JSON object out.

    {"command": "edit", "bearings": ["B1"], "values": {"radial_load_n": "1.2 kN"}}
    {"schema": 1, "ok": true, "state": {...}}
    {"schema": 1, "ok": false, "error": {"message": "...", "key": "radial_load_n"}}

Each command is a function here, whose parameters after the first are the request's other keys.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from pydantic import ConfigDict, ValidationError, validate_call

from bfit_cad.errors import BfitError, InputError, did_you_mean
from bfit_cad.records import Side
from bfit_cad.workflows.open_design.form import JsonObject, input_form
from bfit_cad.workflows.open_design.session import JobFileChangedError, OpenDesign
from bfit_cad.workflows.open_design.state import design_state, listed_results, wording_of
from bfit_cad.workflows.open_design.suggestions import dimension_uses, empty_seat_uses
from bfit_cad.workflows.open_design.typed_values import FieldError
from bfit_cad.workflows.output.summary import day_of
from bfit_cad.workflows.progress import Progress


class CommandContext(NamedTuple):
    """What every command works on."""

    opened: OpenDesign
    progress: Progress | None


def answer(opened: OpenDesign, request: object, progress: Progress | None = None) -> JsonObject:
    """Carry out one request, and return its reply. A request that is refused changes nothing."""
    try:
        more = _carry_out(CommandContext(opened, progress), request)
        return {"schema": 1, "ok": True, "state": design_state(opened), **(more or {})}
    except BfitError as error:
        return refusal(error)


def refusal(error: BfitError) -> JsonObject:
    """Return the reply to a request that could not be carried out."""
    details: JsonObject = {"message": str(error)}
    if isinstance(error, FieldError):
        details |= {"key": error.key, "readings": list(error.readings)}
    if isinstance(error, JobFileChangedError):
        details["job_file_changed"] = True
    return {"schema": 1, "ok": False, "error": details}


def _carry_out(context: CommandContext, request: object) -> JsonObject | None:
    if not isinstance(request, dict) or not isinstance(request.get("command"), str):
        raise InputError('A request is a JSON object with a "command", such as {"command": "state"}.')
    arguments = dict(request)
    name = arguments.pop("command")
    if name not in COMMANDS:
        hint = did_you_mean(name, COMMANDS) or f" The commands are {', '.join(COMMANDS)}."
        raise InputError(f"Unknown command '{name}'.{hint}")
    try:
        return _with_arguments_checked(name)(context, **arguments)
    except ValidationError as errors:
        fault = errors.errors()[0]
        raise InputError(f"{name}: '{'.'.join(map(str, fault['loc']))}': {fault['msg']}.") from None


@cache
def _with_arguments_checked(name: str) -> Callable[..., JsonObject | None]:
    return validate_call(config=ConfigDict(strict=True, arbitrary_types_allowed=True))(COMMANDS[name])


def _state(context: CommandContext, /) -> None:
    """Every reply has the state."""


def _form(context: CommandContext, /) -> JsonObject:
    design = context.opened.current.design
    return {"form": input_form(design.tables, wording_of(design.job))}


def _fit(context: CommandContext, /, bearing: str) -> JsonObject:
    return {"fit": context.opened.current.position(bearing).fit.model_dump(mode="json")}


def _seats(context: CommandContext, /) -> JsonObject:
    model = context.opened.current.design.model
    if model is None:
        raise InputError("seats: the design has no model.")
    seats = model.seats.model_copy(update={"findings": (*model.cad.findings, *model.seats.findings)})
    return {"seats": seats.model_dump(mode="json")}


def _list(context: CommandContext, /, bearings: list[dict[str, Any]], flagged: list[str] | None = None) -> JsonObject:
    if not (bearings or flagged):
        raise InputError("list: give at least one bearing. A job that lists none takes all that are found.")
    unplaced_fits = context.opened.replace_bearings(bearings, flagged or ())
    return {"listed": listed_results(context.opened.current, unplaced_fits)}


def _edit(context: CommandContext, /, bearings: list[str], values: dict[str, Any]) -> None:
    if not bearings:
        raise InputError("edit: name at least one bearing. The command for all that state nothing is 'defaults'.")
    context.opened.edit(bearings, values)


def _defaults(context: CommandContext, /, values: dict[str, Any]) -> None:
    context.opened.edit([], values)


def _settings(context: CommandContext, /, values: dict[str, Any]) -> None:
    context.opened.edit_settings(values)


def _add(context: CommandContext, /, values: dict[str, Any]) -> JsonObject:
    return {"added": context.opened.add(values)}


def _remove(context: CommandContext, /, bearings: list[str]) -> None:
    context.opened.remove(bearings)


def _dimension(context: CommandContext, /, drawing: str, handle: str, iso_class: str | None) -> None:
    context.opened.name_dimension(drawing, handle, iso_class)


def _pin(context: CommandContext, /, bearing: str, side: Side, drawing: str, handle: str) -> None:
    context.opened.pin_dimension(bearing, side, drawing, handle)


def _dimension_uses(context: CommandContext, /, drawing: str, handle: str) -> JsonObject:
    return {"uses": dimension_uses(context.opened.current.design, drawing, handle)}


def _seat_uses(context: CommandContext, /, index: int) -> JsonObject:
    return {"uses": empty_seat_uses(context.opened.current.design, index)}


def _settle(context: CommandContext, /, doubt: str, answer: int) -> None:
    context.opened.settle(doubt, answer)


def _correct(context: CommandContext, /, doubt: str, values: dict[str, Any]) -> None:
    context.opened.correct(doubt, values)


def _remedy(context: CommandContext, /, bearing: str, code: str, side: str | None = None) -> None:
    context.opened.apply_remedy(bearing, code, side)


def _waive(context: CommandContext, /, fingerprint: str, reason: str) -> None:
    context.opened.waive(fingerprint, reason)


def _withdraw(context: CommandContext, /, fingerprint: str) -> None:
    context.opened.withdraw_waiver(fingerprint)


def _undo(context: CommandContext, /) -> None:
    context.opened.undo()


def _redo(context: CommandContext, /) -> None:
    context.opened.redo()


def _save(context: CommandContext, /, overwrite: bool = False) -> None:
    context.opened.save(overwrite=overwrite)


def _write(context: CommandContext, /, overwrite: bool = False, date: str | None = None) -> None:
    context.opened.write(day_of(date), context.progress, overwrite=overwrite)


def _follow(context: CommandContext, /) -> None:
    context.opened.follow(context.progress)


def _reload(context: CommandContext, /) -> None:
    context.opened.reload(context.progress)


COMMANDS: dict[str, Callable[..., JsonObject | None]] = {
    "state": _state,
    "form": _form,
    "fit": _fit,
    "seats": _seats,
    "list": _list,
    "edit": _edit,
    "defaults": _defaults,
    "settings": _settings,
    "add": _add,
    "remove": _remove,
    "dimension": _dimension,
    "pin": _pin,
    "dimension_uses": _dimension_uses,
    "seat_uses": _seat_uses,
    "settle": _settle,
    "correct": _correct,
    "remedy": _remedy,
    "waive": _waive,
    "withdraw": _withdraw,
    "undo": _undo,
    "redo": _redo,
    "save": _save,
    "write": _write,
    "follow": _follow,
    "reload": _reload,
}
