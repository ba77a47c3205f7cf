"""Drawing a modelled thread that is seen along its axis by convention (ISO 6410): a thick circle along its crests."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from bfit_cad.adapters.step.views.projection import RawPicture, ViewFrame
from bfit_cad.adapters.step.views.threads import PARALLEL_COSINE, SLACK_MM
from bfit_cad.geometry.plane import Point, Polyline, arc, as_pairs
from bfit_cad.seats.measurement.axis_features import AxisFeatures
from bfit_cad.seats.view import ThreadEndOn

_BEYOND_MAJOR_PITCHES = 0.5  # our own figure: takes in a run-out, a chamfer, and what a coarse mesh adds
_SECTORS = 6
_LEAST_SECTORS = 4  # our own figure: a helix shows its crest only part of the way round before it runs out


def end_on_by_convention(
    picture: RawPicture, features: Sequence[AxisFeatures], frame: ViewFrame
) -> tuple[RawPicture, list[ThreadEndOn]]:
    """Return the picture with a plain circle for each thread that it shows end on, and those threads."""
    shown = []
    for axis, threads, _ in features:
        if abs(frame.towards_viewer @ axis.direction) < PARALLEL_COSINE:
            continue
        offset = np.subtract(axis.origin, frame.origin)
        centre = round(float(offset @ frame.along), 4), round(float(offset @ frame.up), 4)
        for placed in dict.fromkeys(ThreadEndOn(thread, centre) for thread in threads):
            if _shows_crest(placed, picture.lines):
                picture = _with_plain_crest(picture, placed)
                shown.append(placed)
    return picture, shown


def _shows_crest(placed: ThreadEndOn, lines: Sequence[Polyline]) -> bool:
    """Whether the lines follow the crests most of the way round. If not, the thread is hidden."""
    centre_x, centre_y = placed.centre
    sectors = set()
    for line in lines:
        for x, y in line:
            if abs(math.hypot(x - centre_x, y - centre_y) - placed.thread.crest_mm / 2) < SLACK_MM:
                sectors.add(math.floor(math.atan2(y - centre_y, x - centre_x) / math.tau * _SECTORS) % _SECTORS)
    return len(sectors) >= _LEAST_SECTORS


def _with_plain_crest(picture: RawPicture, placed: ThreadEndOn) -> RawPicture:
    """Take out all between crests and roots, as the convention does with a chamfer too, and hatch up to the crests."""
    thread, centre = placed.thread, complex(*placed.centre)
    outer_radius_mm = thread.major_mm / 2 + _BEYOND_MAJOR_PITCHES * thread.pitch_mm

    def is_on_flanks(point: Point) -> bool:
        return thread.minor_mm / 2 - SLACK_MM <= math.dist(point, placed.centre) <= outer_radius_mm

    def on_crest(point: Point) -> Point:
        if not is_on_flanks(point):
            return point
        moved = centre + cmath.rect(thread.crest_mm / 2, cmath.phase(complex(*point) - centre))
        return moved.real, moved.imag

    crest = tuple(as_pairs(centre + thread.crest_mm / 2 * at for at in arc(0, math.tau)))
    lines = [line for line in picture.lines if not all(map(is_on_flanks, line))]
    return picture._replace(lines=[*lines, crest], cut_faces=picture.with_points_moved(on_crest).cut_faces)
