"""Sets callouts on the TechDraw dimensions of seats. Each keeps its earlier format, to get back when it is let go."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..errors import MacroError
from ..model.seats import DocumentSeat
from ..model.tolerances import DIAMETER_MM
from ..techdraw.projection import base_view
from ..techdraw.views import TechDrawView, UnclearDimension
from .callouts import FLAG, CalloutPieces, designers_words, states_tolerance, with_callout, with_flag
from .properties import EDITABLE, FORMAT, HIDDEN, add_property, assign, ensure_property, value_of
from .watching import either, forget, literal, stop_watching, watch_from_dimension

_RECORD = "BfitRecord"
_DIMENSION_CLASS = "TechDraw::DrawViewDimension"
# A diameter seen from the side is often dimensioned as a distance.
_MAY_BE_DIAMETERS = ("Diameter", "Distance", "DistanceX", "DistanceY")
# What a callout changes, in the order in which it must be set back.
_FORMAT_PROPERTIES = (
    "Arbitrary",
    "ArbitraryTolerances",
    "FormatSpec",
    "EqualTolerance",
    "OverTolerance",
    "UnderTolerance",
    "FormatSpecOverTolerance",
    "FormatSpecUnderTolerance",
)
# An expression sets the text of a callout, so the designer's own words are edited in these properties.
_BEFORE, _AFTER = "TextBefore", "TextAfter"


class _UndrawnView(Exception):
    """The view has no lines, as on a page that is not kept updated, so its dimensions have no value."""


class LabelledSeat(NamedTuple):
    """A label's name in the document, and its callout. `seat` is None if the callout no longer holds."""

    label: str
    callout: CalloutPieces
    seat: DocumentSeat | None


class _DimensionRecord(NamedTuple):
    """What a dimension with a callout stores: the name of its label, and its format before the first callout."""

    label: str
    original: dict[str, Any]


def update_dimensions(document: Any, labelled_seats: Sequence[LabelledSeat], *, applying: bool) -> list[str]:
    """Bring every dimension into line with the labels. Return what the designer should know."""
    views: dict[str, TechDrawView] = {}  # each is slow to work out, and serves many dimensions
    notes: list[str] = []
    for dimension in document.findObjects(_DIMENSION_CLASS):
        notes += _update_dimension(dimension, labelled_seats, views, applying)
    return list(dict.fromkeys(notes))


def dimension_count(document: Any) -> int:
    """Return how many dimensions belong to a label."""
    return sum(hasattr(dimension, _RECORD) for dimension in document.findObjects(_DIMENSION_CLASS))


def _update_dimension(
    dimension: Any, labelled_seats: Sequence[LabelledSeat], views: dict[str, TechDrawView], applying: bool
) -> Iterator[str]:
    """Give one dimension its callout, flag it, or give it its own format back. Yield notes on what was done."""
    record = _read_record(dimension)
    previous = None  # whose callout it shows now
    if record:
        previous = next((labelled for labelled in labelled_seats if labelled.label == record.label), None)

    if previous and previous.seat and FLAG in dimension.FormatSpec and not _is_kept_updated(dimension):
        yield f"{dimension.Label} stays flagged, as its page is not kept updated. Update it and run again."
        return

    try:
        measured = _seat_measured(dimension, labelled_seats, views)
    except _UndrawnView as cause:
        measured = previous
        yield str(cause)
    except UnclearDimension as cause:
        # An earlier match is trusted for as long as the size agrees.
        if previous and _has_size(dimension, previous.seat):
            measured = previous
        else:
            measured = None
            yield f"{dimension.Label} has the size of a seat, but was left alone: {cause}."

    if measured and measured.seat:
        should_be_unchanged = measured is previous and not applying and FLAG not in dimension.FormatSpec
        is_of_first_release = not hasattr(dimension, _BEFORE)
        original = record.original if record else _adopt(dimension)
        assign(dimension, {_RECORD: json.dumps({"format": FORMAT, "label": measured.label, "original": original})})
        callout = measured.callout
        changed = _set_callout(dimension, callout, measured.seat)
        if not record and states_tolerance(original, callout):
            yield f"{dimension.Label} had a tolerance of its own, which {callout.text} replaces."
        elif changed and should_be_unchanged and not is_of_first_release:  # it was edited on the drawing
            yield f"{dimension.Label} is set to {callout.text} again. For another class, use the dialog."
    elif previous:
        stop_watching(dimension)
        assign(dimension, with_flag(dimension.FormatSpec, previous.callout))
        if previous.seat:  # otherwise the label has a note of its own
            yield f"{dimension.Label} no longer measures its seat, and is flagged. Attach or draw it again."
    elif record:
        forget(dimension)
        assign(dimension, record.original)
        for name in (_RECORD, _BEFORE, _AFTER):
            if hasattr(dimension, name):
                dimension.removeProperty(name)
        yield f"{dimension.Label} is back to its earlier format, as its label has been deleted."


def _set_callout(dimension: Any, callout: CalloutPieces, seat: DocumentSeat) -> bool:
    """Show the callout, and have it give way to the flag when the seat changes. Return whether it showed another."""
    before, after = designers_words(dimension.FormatSpec, callout)
    ensure_property(dimension, "App::PropertyString", _BEFORE, "Your words before the callout, such as 2x", EDITABLE)
    ensure_property(dimension, "App::PropertyString", _AFTER, "Your words after the callout, such as THRU", EDITABLE)
    assign(dimension, {_BEFORE: before, _AFTER: after})
    changed = assign(dimension, with_callout(dimension.FormatSpec, callout))

    text = either(literal(with_callout("", callout)["FormatSpec"]), literal(with_flag("", callout)["FormatSpec"]))
    # With the flag, the text is no longer fixed, so that TechDraw fills in the new size.
    expressions = {"FormatSpec": f"{_BEFORE} + {text} + {_AFTER}", "Arbitrary": either("1", "0")}
    watch_from_dimension(dimension, base_view(dimension.References2D[0][0]), seat, expressions)
    return changed


def _seat_measured(
    dimension: Any, labelled_seats: Sequence[LabelledSeat], views: dict[str, TechDrawView]
) -> LabelledSeat | None:
    """Return the seat whose diameter the dimension gives, if any. Raise where that cannot be told."""
    if dimension.Type not in _MAY_BE_DIAMETERS or not dimension.References2D:
        return None
    view_object = dimension.References2D[0][0]
    view = views.setdefault(view_object.Name, TechDrawView(view_object))
    for labelled in labelled_seats:
        seat = labelled.seat
        if seat is None:
            continue
        if not view.is_drawn and view.shows(seat):
            raise _UndrawnView(
                f"{view_object.Label} is not drawn. Update its page and run again, to match its dimensions."
            )
        if not (_has_size(dimension, seat) and view.shows(seat)):
            continue
        same_callout = [other.seat for other in labelled_seats if other.seat and other.callout == labelled.callout]
        if view.measures(dimension, seat, same_callout):
            if dimension.TheoreticalExact:
                raise UnclearDimension("it is marked as theoretically exact")
            return labelled
    return None


def _is_kept_updated(dimension: Any) -> bool:
    """If not, the view may still have the lines of an earlier model, and the dimension has yet to jump."""
    return all(getattr(user, "KeepUpdated", True) for user in dimension.InList)


def _has_size(dimension: Any, seat: DocumentSeat | None) -> bool:
    """Whether the dimension's value is the seat's diameter."""
    return seat is not None and abs(abs(dimension.getRawValue()) - seat.cylinder.diameter_mm) < DIAMETER_MM


def _adopt(dimension: Any) -> dict[str, Any]:
    """Give the dimension the property for our record, and return its format."""
    add_property(dimension, "App::PropertyString", _RECORD, "Format before the fit was set", HIDDEN)
    return {name: value_of(dimension, name) for name in _FORMAT_PROPERTIES}


def _read_record(dimension: Any) -> _DimensionRecord | None:
    """Return what the dimension stores, or None if it has never had a callout."""
    if not hasattr(dimension, _RECORD):
        return None
    try:
        record = json.loads(getattr(dimension, _RECORD))
        original = {name: record["original"][name] for name in _FORMAT_PROPERTIES}
        return _DimensionRecord(record["label"], original)
    except (LookupError, TypeError, ValueError):
        raise MacroError(f"The fit data of '{dimension.Label}' is damaged. Delete and redraw the dimension.") from None
