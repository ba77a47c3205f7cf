"""A model as a CadQuery assembly to look at, with its seats coloured and labelled."""

import os
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import cadquery as cq
import numpy as np
from OCP.gp import gp_Trsf

from bfit_cad.adapters.cadquery.convert import to_step
from bfit_cad.adapters.cadquery.faces import SelectedSeat, faces_on, seats_for
from bfit_cad.adapters.step.model import Model, model_from_bytes, open_model
from bfit_cad.adapters.step.pmi.callouts.callout_font import shipped_font
from bfit_cad.adapters.step.pmi.callouts.layout import LeaderLabel, lay_out
from bfit_cad.adapters.step.pmi.callouts.symbols import box_of, lettering, moved, size_text
from bfit_cad.adapters.step.pmi.read import read_tolerances
from bfit_cad.errors import InputError
from bfit_cad.fits.callouts.callout import Callout, CalloutText, StatedTolerance
from bfit_cad.fits.report import Report
from bfit_cad.geometry.tolerances import NOMINAL_SIZE_MM
from bfit_cad.geometry.vectors import Floats
from bfit_cad.seats.detection.recognise import recognise
from bfit_cad.seats.model.geometry import Geometry, Instance
from bfit_cad.seats.result import PlacedBearing, Seat
from bfit_cad.standards.iso286 import limits
from bfit_cad.standards.tables import load_tables

# Red, green, blue and opacity. Orange and blue stay apart for colour-blind eyes.
_SEAT_COLOURS = {"shaft": (0.9, 0.45, 0.0), "housing": (0.0, 0.45, 0.7)}
_PART_COLOUR = (0.75, 0.75, 0.75, 0.35)

# A label, in heights of its lettering: the size stands over a line, and the designation smaller under it.
_SIZE_SHIFT = 0.5j
_DESIGNATION_SHIFT = -1.2j
_DESIGNATION_SCALE = 0.7


def show_seats(model: object, result: Report | None = None) -> cq.Assembly:
    """Return the model in pale grey, with shaft seats in orange and housing seats in blue, each with a label.

    `model` is a path or a CadQuery object. The labels are the callouts of `result`, which `annotate` returned for
    that model; without it, those that the model has, or else the seats' sizes.
    """
    if result is not None and not isinstance(result, Report):
        raise InputError(f"show_seats takes the result of annotate, not a {type(result).__name__}.")
    opened = _opened(model)
    geometry = opened.geometry
    seats = _seats_to_show(geometry, result)
    texts = [_label_text(selected, opened, result) for selected in seats]
    labels = list(_labels(geometry, seats, texts))

    # Each seat's faces are taken out of their part, so that the viewer does not draw two colours in one place.
    grey_faces = {instance.number: _placed_shape(opened, instance).Faces() for instance in geometry.instances}
    assembly = cq.Assembly(name="seats")
    for number, (selected, text, label) in enumerate(zip(seats, texts, labels, strict=True), start=1):
        seat = selected.seat
        colour = cq.Color(*_SEAT_COLOURS[seat.side])
        seat_faces = faces_on([seat], grey_faces[seat.instance])
        grey_faces[seat.instance] = [face for face in grey_faces[seat.instance] if face not in seat_faces]
        assembly.add(cq.Compound.makeCompound(seat_faces), name=f"{seat.side} seat {number}: {text}", color=colour)
        assembly.add(label, name=f"label {number}", color=colour)
    for instance in geometry.instances:
        rest = cq.Compound.makeCompound(grey_faces[instance.number])
        assembly.add(rest, name=f"part {instance.number + 1}: {instance.solid.body}", color=cq.Color(*_PART_COLOUR))
    return assembly


def _opened(model: object) -> Model:
    if isinstance(model, str | os.PathLike):
        return open_model(Path(str(model)))
    return model_from_bytes(to_step(model), "model.step")


def _seats_to_show(geometry: Geometry, result: Report | None) -> list[SelectedSeat]:
    """Return the seats of the result's bearings, or all likely ones. A seat that carries two bearings comes once."""
    bearings = []
    if result:
        bearings = [fit.bearing for fit in result.fits]
    seats = seats_for(recognise(geometry, load_tables(), bearings), bearings)
    by_faces = {(selected.seat.instance, selected.seat.faces): selected for selected in seats}
    return list(by_faces.values())


def _label_text(selected: SelectedSeat, model: Model, result: Report | None) -> CalloutText:
    """Return the seat's callout in the result, or else the one in the model, or else its bare size."""
    seat_faces = set(selected.seat.faces)
    features = result.features if result else ()
    for feature in features:
        same_size = abs(feature.callout.size_mm - selected.nominal_mm) < NOMINAL_SIZE_MM
        if feature.part == selected.seat.body and same_size and not seat_faces.isdisjoint(feature.faces):
            return feature.callout.text()
    for stated in read_tolerances(model.step):
        if not seat_faces.isdisjoint(stated.faces):
            return CalloutText(_with_numbers(stated).removeprefix("Ø"), "", "", "")  # it brings its own sign
    return CalloutText(f"{selected.nominal_mm:g}", "", "", "")


def _with_numbers(stated: StatedTolerance) -> str:
    """Return the text of a model's tolerance. Beside a class of ours the model has no numbers, so they are added."""
    if not (stated.ours and stated.class_):
        return stated.text
    zone = limits(stated.size_mm, stated.class_)
    callout = Callout(
        side=stated.side or "shaft",
        size_mm=stated.size_mm,
        class_=stated.class_,
        upper_um=zone.upper_um,
        lower_um=zone.lower_um,
    )
    return str(callout.text())


def _placed_shape(model: Model, instance: Instance) -> cq.Shape:
    """Return an instance's solid where it stands in the assembly."""
    rows, shift = instance.placement
    transformation = gp_Trsf()
    transformation.SetValues(*rows[0], shift[0], *rows[1], shift[1], *rows[2], shift[2])
    return cq.Shape.cast(model.shape(instance.solid.number)).transformShape(cq.Matrix(transformation))


def _labels(geometry: Geometry, seats: Sequence[SelectedSeat], texts: Sequence[CalloutText]) -> Iterator[cq.Compound]:
    """Yield each seat's label with its leader, as wires, laid out round the whole assembly."""
    if not seats:
        return
    # The layout is made for one part. So give it the assembly's coordinates as the seats' local ones, and number the
    # faces anew, since the instances of a part share their numbers.
    outlines: list[Floats] = []
    labels = []
    for selected, text in zip(seats, texts, strict=True):
        seat = selected.seat
        first_face = len(outlines)
        outlines += _placed_outlines(geometry.instances[seat.instance], seat)
        faces = range(first_face, len(outlines))
        as_one_part = seat.model_copy(
            update={"local_centre_mm": seat.centre_mm, "local_axis": seat.axis, "faces": faces}
        )
        labels.append(LeaderLabel(as_one_part, {"size": _label_strokes(text, selected.placed)}))
    for graphics in lay_out(labels, outlines.__getitem__, _box_corners(geometry)):
        wires = [cq.Wire.makePolygon(list(map(tuple, line))) for line in graphics["size"].polylines]
        yield cq.Compound.makeCompound(wires)


def _label_strokes(text: CalloutText, bearing: PlacedBearing | None) -> list[list[complex]]:
    """Return the lettering of a label, and the line that it stands on."""
    strokes = moved(size_text(text, shipped_font()), _SIZE_SHIFT)
    if bearing and bearing.designation:
        strokes += moved(lettering(bearing.designation, shipped_font()), _DESIGNATION_SHIFT, _DESIGNATION_SCALE)
    line = [0j, complex(box_of(strokes).right)]
    return [*strokes, line]


def _placed_outlines(instance: Instance, seat: Seat) -> list[Floats]:
    """Return the boundaries of the seat's faces, in the assembly's coordinates."""
    rows, shift = instance.placement
    return [face.outline @ np.transpose(rows) + shift for face in instance.solid.faces if face.number in seat.faces]


def _box_corners(geometry: Geometry) -> Floats:
    """Return the eight corners of every instance's bounding box, which the labels must stay clear of."""
    corners: list[tuple[float, ...]] = []
    for instance in geometry.instances:
        low, high = instance.placement.box(instance.solid.box)
        corners += product(*zip(low, high, strict=True))
    return np.array(corners)
