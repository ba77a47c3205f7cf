"""Parts of known dimensions, each with its seats. All axes run along x unless a part says otherwise."""

import math
from functools import cache
from typing import NamedTuple

import cadquery as cq

from bfit_cad.adapters.step.views.parts import solid_views
from bfit_cad.seats.result import Seat, Shoulder


class Part(NamedTuple):
    shape: cq.Shape
    seats: list[Seat]

    def views(self):
        return solid_views(self.shape.wrapped, self.seats, with_end_view=True)


def seat(side, diameter, start, end, *, y=0, z=0, shoulders=(), **more):
    """A seat from x = start to end. `shoulders` are pairs of x and diameter."""
    centre = ((start + end) / 2, y, z)
    values = {
        "side": side,
        "part": "Part",
        "body": "Part",
        "diameter_mm": diameter,
        "length_mm": end - start,
        "coverage": 1,
        "shoulders": [Shoulder(diameter_mm=size, offset_mm=x - centre[0], fillet_radius_mm=0) for x, size in shoulders],
        **dict.fromkeys(("centre_mm", "local_centre_mm"), centre),
        **dict.fromkeys(("axis", "local_axis"), (1, 0, 0)),
    }
    return Seat(**values | more)


def rod(diameter, start, end, y=0, z=0):
    return cq.Solid.makeCylinder(diameter / 2, end - start, (start, y, z), (1, 0, 0))


def block(x, y, z):
    return cq.Solid.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], (x[0], y[0], z[0]))


def steps(*diameters_and_lengths):
    x, rods = 0, []
    for diameter, length in diameters_and_lengths:
        rods.append(rod(diameter, x, x + length))
        x += length
    return rods[0].fuse(*rods[1:]).clean() if rods[1:] else rods[0]


def placed(part, location):
    """The same part, modelled somewhere else."""

    def point(coordinates):
        return cq.Vertex.makeVertex(*coordinates).moved(location).toTuple()

    def update(old):
        axis = tuple(b - a for a, b in zip(point((0, 0, 0)), point(old.local_axis), strict=True))
        return old.model_copy(update={"local_centre_mm": point(old.local_centre_mm), "local_axis": axis})

    return Part(part.shape.moved(location), [update(old) for old in part.seats])


def keyed_shaft():
    """Ø25 × 15, Ø32 × 70 with a keyway 10 × 30 at 35° round it, Ø25 × 15, Ø20 × 40; the first end is chamfered."""
    keyway = cq.Workplane(origin=(50, 0, 11)).slot2D(30, 10).extrude(10).rotate((0, 0, 0), (1, 0, 0), 35)
    shaft = cq.Workplane(obj=steps((25, 15), (32, 70), (25, 15), (20, 40))).faces("<X").chamfer(1).cut(keyway)
    seats = [seat("shaft", 25, 1, 15, shoulders=[(15, 32)]), seat("shaft", 25, 85, 100, shoulders=[(85, 32)])]
    return Part(shaft.val(), seats)


def hollow_shaft():
    shaft = steps((40, 18), (48, 80), (40, 18)).cut(rod(24, 0, 116))
    ends = ((0, 18, 18), (98, 116, 98))
    return Part(shaft, [seat("shaft", 40, a, b, shoulders=[(x, 48)], bore_mm=24) for a, b, x in ends])


def long_shaft():
    seats = [seat("shaft", 10, 0, 9, shoulders=[(9, 14)]), seat("shaft", 10, 1209, 1218, shoulders=[(1209, 14)])]
    return Part(steps((10, 9), (14, 1200), (10, 9)), seats)


def many_seats():
    sizes = (20, 25, 30, 35, 40, 45, 50, 45, 40, 35, 30, 25, 20)
    seats = [
        seat("shaft", size, 16 * i, 16 * i + 16, shoulders=[(16 * i + 16 * (i < 6), size + 5)])
        for i, size in enumerate(sizes)
        if i % 2 == (i > 6) and i != 6
    ]
    return Part(steps(*((size, 16) for size in sizes)), seats)


def hexagon_shaft():
    """A hexagon of 18 across flats, turned to Ø20 so that only its corners are round."""
    bar = cq.Workplane("YZ").transformed(rotate=(0, 0, 17)).polygon(6, 18 / math.cos(math.pi / 6)).extrude(100)
    return Part(bar.val().intersect(rod(20, 0, 100)), [seat("shaft", 20, 0, 100, coverage=0.14)])


def hidden_stub():
    """A stub at the bottom of a cup, which no view from outside can show."""
    cup = rod(90, 0, 30).cut(rod(70, 10, 30)).fuse(rod(20, 10, 24)).clean()
    return Part(cup, [seat("shaft", 20, 10, 24, shoulders=[(10, 70)])])


def pillow_block(bore=52):
    body = rod(72, 0, 24).fuse(block((-8, 32), (-60, 60), (-50, -30))).clean()
    return Part(body.cut(rod(bore, 0, 17), rod(44, 0, 24)), [seat("housing", bore, 0, 17, shoulders=[(17, 44)])])


def split_half():
    """The upper half of a housing with two bores, split at z = 0."""
    body = block((0, 30), (-50, 130), (0, 50)).cut(rod(52, 0, 20), rod(44, 0, 30), rod(47, 0, 30, y=80))
    half = {"coverage": 0.5, "split": True}
    return Part(
        body, [seat("housing", 52, 0, 20, shoulders=[(20, 44)], **half), seat("housing", 47, 0, 30, y=80, **half)]
    )


def big_plate():
    """Three small bores in a plate of 600 × 400, which no one plane holds."""
    places = ((0, 0), (450, 0), (200, 250))
    holes = [rod(size, 0, depth, y, z) for y, z in places for size, depth in ((16, 5), (13, 8))]
    seats = [seat("housing", 16, 0, 5, y=y, z=z, shoulders=[(5, 13)]) for y, z in places]
    return Part(block((0, 8), (-60, 540), (-60, 340)).cut(*holes), seats)


def bevel_housing():
    """Two bores along x, and a third along z."""
    upright = cq.Solid.makeCylinder(23.5, 20, (60, 0, 40))
    body = block((0, 120), (-60, 60), (-60, 60)).cut(block((15, 105), (-45, 45), (-45, 45)), rod(52, 0, 120), upright)
    third = seat("housing", 47, 0, 15, local_centre_mm=(60, 0, 52.5), local_axis=(0, 0, -1))
    return Part(body, [seat("housing", 52, 0, 15), seat("housing", 52, 105, 120), third])


def slewing_ring():
    body = rod(760, 0, 130).cut(rod(620, 0, 100), rod(580, 0, 130))
    return Part(body, [seat("housing", 620, 0, 100, shoulders=[(100, 580)])])


def open_shell():
    """The pillow block as a surface model with the underside of its foot missing."""
    shape, seats = pillow_block()
    return Part(cq.Shell.makeShell([face for face in shape.Faces() if face.Center().z > -49.9]), seats)


def tilted_shaft():
    return placed(keyed_shaft(), cq.Location((120, -40, 75), (1, 2, 3), 131))


PARTS = (
    *(keyed_shaft, tilted_shaft, hollow_shaft, long_shaft, many_seats, hexagon_shaft, hidden_stub),
    *(pillow_block, split_half, big_plate, bevel_housing, slewing_ring, open_shell),
)


@cache
def views_of(build):
    return build().views()
