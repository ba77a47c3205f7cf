"""The 3D labels, which are also the store: one built-in label for each seat, with built-in properties added."""

from __future__ import annotations

import json
from typing import Any, NamedTuple, cast, get_args

import FreeCAD

from ..errors import MacroError
from ..model.cylinders import FaceCylinder
from ..model.seats import SIDES, DocumentSeat, StoredSeat
from ..model.tolerances import AXIAL_MM
from .callouts import FLAG, CalloutPieces
from .label_placement import LabelDetail, LabelLayout, ModelScreen, lay_out, leader_point
from .properties import FORMAT, HIDDEN, READ_ONLY, add_property, assign, ensure_property
from .watching import either, stop_watching, watch_from_label

_GROUP = "BearingFits"
_PROPERTIES = (
    ("App::PropertyInteger", "BfitFormat", "Version of the format of these properties", HIDDEN),
    ("App::PropertyString", "Position", "Where the bearing is in the design", READ_ONLY),
    ("App::PropertyString", "Bearing", "Designation of the bearing", READ_ONLY),
    ("App::PropertyMap", "Duty", "Duty of the bearing, by the keys of bfit", READ_ONLY),
    ("App::PropertyLinkSubGlobal", "Faces", "The faces of the seat", READ_ONLY),
    ("App::PropertyString", "Record", "The seat and its callout as last applied, in JSON", HIDDEN),
)
# The colour of a label's background, and of its leader too.
_YELLOW = (1.0, 0.87, 0.4)
_RED = (1.0, 0.36, 0.33)
_COLOUR_ROUNDING = 0.01  # a saved document keeps colours in steps of 1/255


class LabelContent(NamedTuple):
    """What one label holds. The labels of one bearing share a `key`."""

    key: str
    position: str
    bearing: str
    duty: dict[str, str]
    seat: StoredSeat
    callout: CalloutPieces
    verdict: str
    tag: str = ""

    @property
    def label(self) -> str:
        """The bearing's tag and name, as bfit's sheets print them."""
        return f"{self.tag} {self.position}".strip()


def labels_of(document: Any) -> list[Any]:
    """Return our labels, wherever in the tree they have been put."""
    return [item for item in document.findObjects("App::AnnotationLabel") if hasattr(item, "BfitFormat")]


def read(label: Any) -> LabelContent:
    """Return the label's content. One that is damaged, or of a later format, is refused by name."""
    if label.BfitFormat > FORMAT:
        raise MacroError(f"'{label.Label}' was made by a newer bfit. Update bfit and run 'bfit freecad install' again.")
    try:
        record = json.loads(label.Record)
        seat = _stored_seat(record["seat"], label.Faces)
        callout = CalloutPieces(**record["callout"])
        verdict, tag = record["verdict"], str(record.get("tag", ""))  # labels of the first release have no tag
        return LabelContent(record["key"], label.Position, label.Bearing, label.Duty, seat, callout, verdict, tag)
    except (AttributeError, LookupError, TypeError, ValueError):
        raise MacroError(f"The data in the label '{label.Label}' is damaged. Delete the label and run again.") from None


def create(document: Any) -> Any:
    """Add an empty label, which `arrange` will place."""
    group = document.getObject(_GROUP)
    if group is None or not group.isDerivedFrom("App::DocumentObjectGroup"):
        group = document.addObject("App::DocumentObjectGroup", _GROUP)
        group.Label = "Bearing fits"
    label = document.addObject("App::AnnotationLabel", "BearingFit")
    group.addObject(label)
    for kind, name, description, editor_mode in _PROPERTIES:
        add_property(label, kind, name, description, editor_mode)
    label.BfitFormat = FORMAT
    _add_arrangement(label)
    if label.ViewObject is not None:  # there is none without the GUI
        label.ViewObject.TextColor = (0.0, 0.0, 0.0)
    return label


def arrange(document: Any, model_box: Any, screen: ModelScreen, *, also_dragged: bool) -> LabelLayout | None:
    """Line up the labels that are shown round the model's box. They take the layout's style when next written."""
    labels = [label for label in labels_of(document) if label.Visibility and (also_dragged or not _is_dragged(label))]
    if not labels:
        return None
    contents = [read(label) for label in labels]

    def text_lines(detail: LabelDetail) -> list[str]:
        return [line for content in contents for line in _text_lines(content, "", detail)]

    layout = lay_out([label.BasePosition for label in labels], text_lines, model_box, screen)
    for index, label in enumerate(labels):
        _add_arrangement(label)
        label.Detail = layout.style.detail
        label.TextPosition = label.ArrangedAt = layout.points[index] - label.BasePosition
        if label.ViewObject is not None:
            label.ViewObject.FontSize = layout.style.font_points
    return layout


def _add_arrangement(label: Any) -> None:
    ensure_property(label, "App::PropertyVector", "ArrangedAt", "Where the text was put, before any dragging", HIDDEN)
    ensure_property(label, "App::PropertyString", "Detail", "How much it says, which is less if there are many", HIDDEN)


def _is_dragged(label: Any) -> bool:
    """A label of the first release does not tell, and so may have been."""
    return not (hasattr(label, "ArrangedAt") and label.TextPosition.isEqual(label.ArrangedAt, AXIAL_MM))


def write(label: Any, content: LabelContent, seat: DocumentSeat | None) -> None:
    """Make the label show and hold the content. `seat` is its seat as the model has it now, or None if it has gone."""
    problem = content.seat.problem(seat)
    # A seat with a problem keeps its old record, so that the flag stays up until a fit is applied again.
    if seat and not problem:
        content = content._replace(seat=StoredSeat.of(seat))
    detail = cast(LabelDetail, getattr(label, "Detail", "") or "all")
    lines = _text_lines(content, problem, detail)
    values: dict[str, Any] = {
        "LabelText": lines,
        "Position": content.position,
        "Bearing": content.bearing,
        "Duty": content.duty,
        "Record": _record(content),
    }
    if seat:
        faces = [seat.part.inner_path + face for face in seat.cylinder.faces]
        values["Faces"] = (label.Document.getObject(seat.part.holder), faces)
        values["BasePosition"] = leader_point(seat)
    elif label.Faces:
        values["Faces"] = (label.Faces[0], [])  # the old numbers now mean other faces

    # The name in the tree changes only with the text, so that one given by the designer lasts.
    if label.LabelText not in (_text_lines(content, problem, each) for each in get_args(LabelDetail)):
        name = f"{content.label}, {content.seat.cylinder.side}"
        label.Label = f"{FLAG} {name}" if problem else name
    assign(label, values)
    if seat and not problem:
        _watch_seat(label, content, seat, detail)
    else:
        stop_watching(label)
    if problem or content.verdict == "fail":
        _set_colour(label, _RED)
    else:
        _set_colour(label, _YELLOW)


def _watch_seat(label: Any, content: LabelContent, seat: DocumentSeat, detail: LabelDetail) -> None:
    """Have the label follow its seat, and change its text by itself when the seat changes size."""
    texts = {
        "TextAsApplied": _text_lines(content, "", detail),
        "TextIfChanged": _text_lines(content, f"the {seat.cylinder.size} face has changed", detail),
    }
    for name in texts:
        ensure_property(label, "App::PropertyStringList", name, "One of the label's two texts", HIDDEN)
    assign(label, texts)
    watch_from_label(label, seat, leader_point(seat), {"LabelText": either(*texts)})


def _text_lines(content: LabelContent, problem: str, detail: LabelDetail) -> list[str]:
    """Return what the label shows in the 3D view."""
    callout, fails = content.callout, content.verdict == "fail"
    if detail != "all":
        text = callout.text
        if problem:
            text = FLAG
        elif detail == "class" and callout.iso_class:
            text = f"Ø{callout.size} {callout.iso_class}"
        mark = " FAILS" if fails and not problem else ""
        return [f"{content.tag or content.bearing}  {text}{mark}"]
    caption = content.label
    if content.bearing not in content.position:
        # A label of the first release has no tag, and keeps its text until it is applied again.
        caption = f"{caption}, {content.bearing}" if content.tag else f"{content.bearing}, {caption}"
    if problem:
        return [f"{FLAG}: {problem}", f"was {callout.text}", caption]
    if fails:
        return [callout.text, caption, "FAILS A CHECK"]
    return [callout.text, caption]


def _set_colour(label: Any, colour: tuple[float, float, float]) -> None:
    """Set the background only if it differs, so that an idle run leaves the document unmodified."""
    if label.ViewObject is None:
        return
    old = label.ViewObject.BackgroundColor
    if any(abs(old[channel] - colour[channel]) > _COLOUR_ROUNDING for channel in range(3)):
        label.ViewObject.BackgroundColor = colour


def _record(content: LabelContent) -> str:
    """Return the JSON of the property Record. Numbers are rounded, so that noise does not count as a change."""
    cylinder = content.seat.cylinder
    seat = {
        "side": cylinder.side,
        "diameter_mm": cylinder.diameter_mm,
        "start_mm": _rounded(cylinder.start),
        "end_mm": _rounded(cylinder.end),
        "rank": cylinder.rank,
        "alike": cylinder.alike,
        "path": content.seat.path,
        "along": round(content.seat.along, 5),
    }
    callout = content.callout._asdict()
    record = {"key": content.key, "seat": seat, "callout": callout, "verdict": content.verdict}
    if content.tag:
        record["tag"] = content.tag
    return json.dumps(record)


def _rounded(point: Any) -> list[float]:
    return [round(mm, 5) + 0 for mm in point]  # + 0 turns -0 into 0


def _stored_seat(record: Any, link: Any) -> StoredSeat:
    """Return the seat of a record. Its object and face numbers come from the link, which FreeCAD keeps up to date."""
    if record["side"] not in SIDES:
        raise ValueError(record["side"])
    holder, faces = link or (None, ())
    cylinder = FaceCylinder(
        side=record["side"],
        diameter_mm=float(record["diameter_mm"]),
        start=FreeCAD.Vector(*record["start_mm"]),
        end=FreeCAD.Vector(*record["end_mm"]),
        faces=tuple(face.rpartition(".")[2] for face in faces),
        rank=int(record["rank"]),
        alike=int(record["alike"]),
    )
    holder_name = holder.Name if holder else ""
    return StoredSeat(holder_name, str(record["path"]), cylinder, float(record["along"]))
