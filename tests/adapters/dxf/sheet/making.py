"""From seats to a sheet, with fits from the real calculator."""

from functools import cache

from bfit_cad.adapters.dxf.sheet.draw import draw_part
from bfit_cad.adapters.step.model import open_model
from bfit_cad.adapters.step.packed_solids import pack, views_of_packed
from bfit_cad.fits.calculate import calculate
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.fits.report import InputFile, Report
from bfit_cad.seats.detection.recognise import recognise
from bfit_cad.seats.marking import Marking
from bfit_cad.standards.bearings.catalogue import bearing_by_size, bearings_of_size
from bfit_cad.standards.tables import load_tables

tables = cache(load_tables)


def marking(seat, bearing=None, name="", **duty):
    """Mark the seat for that bearing, or else for one of its size."""
    if bearing is None:
        size = seat.diameter_mm
        known = bearings_of_size(tables(), **{"d_mm" if seat.side == "shaft" else "D_mm": size})
        bearing = known[0] if known else bearing_by_size(0.7 * size, size, 0.15 * size, None, tables())
    return Marking(seat, calculate(bearing, Duty(**duty), tables(), name=name))


def report_of(markings, **fields):
    fits = tuple(marking.fit for marking in markings)
    inputs = (InputFile(name="job.toml", sha256="0"), InputFile(name="reducer.step", sha256="0"))
    values = {"version": "1.0", "date": "2026-01-31", "title": "Reducer", "inputs": inputs, "findings": ()}
    return Report(fits=fits, verdict="pass", **values | fields)


def sheet_of(views, markings=None, notation=Notation(), templates=None, **fields):  # noqa: B008 (a tuple)
    markings = markings or [marking(placed.seat) for view in views for placed in view.seats]
    return draw_part(views, markings, report_of(markings, **fields), notation, templates)


def model_markings(model):
    """Mark the seats of the model's bearings or, if it has none, its likeliest candidates."""
    found = recognise(model.geometry, tables())
    pairs = [
        (half, bearing_by_size(bearing.d_mm, bearing.D_mm, bearing.B_mm, bearing.type, tables()))
        for bearing in found.bearings
        for seat in filter(None, (bearing.shaft_seat, bearing.housing_seat))
        for half in (seat, *seat.other_halves)
    ] or [(seat, seat.bearings[0]) for seat in found.candidates[:4]]
    distinct = {(seat.solid, seat.faces): (seat, bearing) for seat, bearing in pairs}.values()
    return [marking(seat, bearing, f"Bearing {number}") for number, (seat, bearing) in enumerate(distinct, 1)]


def model_sheets(path):
    """Yield the markings, views and sheet of each solid with seats."""
    model = open_model(path)
    markings = model_markings(model)
    for solid in dict.fromkeys(marking.seat.solid for marking in markings):
        own = [marking for marking in markings if marking.seat.solid == solid]
        views = views_of_packed(pack(model, [marking.seat for marking in own]))
        yield own, views, sheet_of(views, markings)
