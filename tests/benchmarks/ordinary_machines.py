"""Ordinary machines, from a printer's idler to a reducer, for recognition_machines.py. All shafts lie along z.

A machine names its own parts and says where its bearings go. How the bearings are modelled is drawn later.
"""

from typing import NamedTuple

import cadquery as cq

from tests.seats import parts
from tests.seats.gearboxes import keyway
from tests.seats.industry import at, circlip, cross_hole, locknut, pin, screws, shaft
from tests.seats.parts import around, block, gear, lip_seal, ring, tube, turned


class Place(NamedTuple):
    """A bearing, and the modelled diameters of its seats. A side with no seat has None."""

    designation: str
    kind: str
    size: tuple[float, float, float]
    centre: tuple[float, float, float]
    shaft_mm: float | None
    housing_mm: float | None
    flipped: bool = False


def beside(x, shape, y=0):
    return shape.translate((x, y, 0))


def hexagon(across_flats, z_from, z_to):
    return cq.Workplane(origin=(0, 0, z_from)).polygon(6, across_flats / 0.866).extrude(z_to - z_from).val()


def bolt(size, z_from, z_to):
    return shaft((size, z_from, z_to), (1.7 * size, z_to, z_to + size)).cut(hexagon(0.8 * size, z_to + 1, z_to + 20))


def nut(size, z):
    return hexagon(1.6 * size, z, z + 0.8 * size).cut(tube(0, size, z - 1, z + 20))


def belt_idler():
    fork = block(24, 30, -10, 10, (0, 5)).cut(block(30, 30, -5.5, 5.5), tube(0, 3.2, -20, 20))
    pulley = gear(10, 13, 8).fuse(tube(10, 18, 4, 5), tube(10, 18, -5, -4))
    return {
        "Idler fork": fork,
        "GT2 20T idler": pulley,
        "M3x25 SHCS": bolt(3, -15, 10),
        "M3 nut": nut(3, -12.4),
        "Shim top": tube(3, 6, 5, 5.5),
        "Shim bottom": tube(3, 6, -5.5, -5),
        "Centre spacer": ring(3, 5, 2),
    }, [Place("623ZZ", "ball", (3, 10, 4), (0, 0, z), 3, 10) for z in (-3, 3)]


def extruder():
    body = block(44, 44, -14, 14).cut(shaft((10.2, -15, -10), (8.5, -10, 10), (10.2, 10, 15)))
    body = body.cut(block(26, 50, -5, 5, (17, 0)), *around(pin(3.3, 15.5, -20, 20, 15.5), 4))
    arm = block(10, 40, -9, 9, (28, 0)).fuse(block(20, 14, 4, 9, (20, 0))).cut(pin(8.1, 16, -20, 20))
    return {
        "Extruder body": body,
        "Drive shaft": shaft((5, -16, 28)),
        "Hobbed gear": tube(5, 8, -6, 7).cut(cross_hole(2, 5)),
        "50T gear": at(20, gear(5, 26, 4)),
        "Tension arm": arm,
        "Idler pin": pin(7.9, 16, -8, 9),
    }, [
        *(Place("MR105ZZ", "ball", (5, 10, 4), (0, 0, z), 5, 10.2) for z in (-12, 12)),
        Place("608ZZ", "ball", (8, 22, 7), (16, 0, 0), 7.9, None),
    ]


def wheel_gantry():
    half = [(16, 0.5), (16, 5.1), (19.5, 5.1), (24, 2.9)]
    wheel = turned((14, -0.5), (14, 0.5), *half, *[(size, -z) for size, z in reversed(half)])
    placed = {"Gantry plate": block(130, 40, 12.5, 15.5).cut(*(pin(5.1, x, 0, 20) for x in (-45, 0, 45)))}
    for number, x in enumerate((-45, 0, 45), 1):
        placed[f"Solid V wheel {number}"] = beside(x, wheel)
        placed[f"Precision shim {number}"] = beside(x, ring(5, 10, 1))
        placed[f"Aluminum spacer {number}"] = beside(x, tube(5.1, 10, 5.5, 12.5))
        placed[f"M5x30 low profile {number}"] = beside(x, bolt(5, -14.5, 15.5))
        placed[f"Nylock {number}"] = beside(x, nut(5, -9.5))
    return placed, [Place("625-2RS", "ball", (5, 16, 5), (x, 0, z), 5, 16) for x in (-45, 0, 45) for z in (-3, 3)]


def planetary_joint():
    planets = [(14, 0), (-7, 12.124), (-7, -12.124)]
    casing = tube(0, 66, -6, 20).cut(
        shaft((44, -7, 9), (49, 9, 12), (52.15, 12, 21)), *around(pin(3.2, 29.5, -9, 30), 8)
    )
    carrier = shaft((43, 9, 12), (40, 12, 21)).cut(tube(0, 10, 0, 30), *(pin(3, x, 0, 15, y) for x, y in planets))
    placed = {"Ring gear housing": casing, "Carrier": carrier, "Sun": gear(5, 12, 8)}
    for number, (x, y) in enumerate(planets, 1):
        placed[f"Planet {number}"] = beside(x, gear(7.1, 16, 6), y)
        placed[f"Dowel {number}"] = pin(3, x, -4, 15, y)
    return placed, [
        Place("6808-2RS", "ball", (40, 52, 7), (0, 0, 15.5), 40, 52.15),
        *(Place("683ZZ", "ball", (3, 7, 3), (x, y, 0), 3, 7.1) for x, y in planets),
    ]


def rover_wheel():
    hub = tube(0, 60, -12, 12).cut(shaft((22.1, -13, -5), (18, -5, 5), (22.1, 5, 13)), *around(pin(10, 21, -20, 20), 5))
    return {
        "Rim": hub,
        "Tyre": ring(60, 80, 24),
        "Axle bolt": bolt(8, -30, 13.5),
        "Speed ring": tube(8.2, 12, 12, 13.5),
        "Inner spacer": ring(8.1, 11, 10),
        "Leg": block(20, 80, -22, -14, (0, 30)).cut(tube(0, 8.4, -30, 0)),
        "Standoff": tube(8.2, 14, -14, -12),
    }, [Place("608-2RS", "ball", (8, 22, 7), (0, 0, z), 8, 22.1) for z in (-8.5, 8.5)]


def plate_gearbox():
    plate = block(130, 70, 0, 6.35, (25, 0)).cut(pin(28.575, 0, -1, 9), pin(22.225, 50, -1, 9))
    return {
        "Front plate": at(15, plate),
        "Back plate": at(-21.35, plate),
        "Output shaft": shaft((12.7, -30, 60)),
        "Cluster shaft": pin(9.525, 50, -25, 25),
        "60t gear": gear(12.7, 78, 9.5),
        "14t gear": beside(50, gear(9.525, 20, 12)),
        "Spacer A": tube(12.9, 19.05, 4.75, 15),
        "Spacer B": tube(12.9, 19.05, -15, -4.75),
        "Shaft collar": tube(12.7, 25.4, 23, 31).cut(block(30, 1.5, 0, 40, (15, 0))),
    }, [
        *(Place("FR8ZZ", "flanged", (12.7, 28.575, 7.938), (0, 0, z), 12.7, 28.575, z > 0) for z in (-18.97, 18.97)),
        *(Place("FR6ZZ", "flanged", (9.525, 22.225, 7.142), (50, 0, z), 9.525, 22.225, z > 0) for z in (-18.57, 18.57)),
    ]


def _reducer_line(x, d, D, B, label):
    """Return a shaft with its gear, oil baffles, covers and seal, for bearings whose inner faces are 100 mm apart."""
    end = 50 + B
    steps = (d, -end - 2, -38), (d + 12, -38, -28), (d + 5, -28, 28), (d, 28, end + 2), (d - 2, end + 2, end + 45)
    baffle = turned((d, 28), (d + 7, 28), (d + 7, 38), (D - 2, 38), (D - 2, 45), (d + 7, 45), (d + 7, 50), (d, 50))
    cover = turned((D - 9, end), (D, end), (D, 80), (D + 36, 80), (D + 36, 90), (0, 90), (0, 82), (D - 9, 82))
    cover = cover.cut(*around(pin(9, D / 2 + 10, 70, 99), 4))
    line = {
        "shaft": shaft(*steps, (d - 5, end + 45, end + 95)).cut(keyway(d + 5, 10, -22, 22)),
        "gear": gear(d + 5, 2.4 * d + 20, 56),
        "oil baffle": baffle,
        "sleeve": tube(d, d + 8, -50, -38),
        "blind cover": at(0, cover, True),
        "through cover": cover.cut(shaft((d, 70, 83), (d + 18, 83, 95))),
        "lip seal": at(86.5, lip_seal(d - 2, d + 18, 7)),
        "shim pack": tube(D + 0.5, D + 36, 79, 80),
    }
    return {f"{label} {name}": beside(x, shape) for name, shape in line.items()}


def spur_reducer():
    casing = block(330, 170, -79, 79, (65, 0)).cut(
        block(300, 150, -40, 40, (65, 0)), pin(62, 0, -99, 99), pin(80, 120, -99, 99)
    )
    halves = {name: casing.intersect(block(600, 200, -99, 99, (0, y))) for name, y in (("Base", -100), ("Lid", 100))}
    return {**halves, **_reducer_line(0, 30, 62, 16, "Input"), **_reducer_line(120, 40, 80, 19.75, "Output")}, [
        *(Place("6206", "ball", (30, 62, 16), (0, 0, z), 30, 62) for z in (-58, 58)),
        *(Place("30208", "tapered", (40, 80, 19.75), (120, 0, z), 40, 80, z < 0) for z in (-59.875, 59.875)),
    ]


def worm_shaft():
    sleeve = turned((62, 58), (72, 58), (72, 62), (72, 104), (125, 104), (125, 96), (86, 96), (86, 58.5))
    return {
        "Worm": shaft((35, -85, -62), (44, -62, 62), (35, 62, 97), (33, 97, 112), (28, 112, 170)),
        "Cartridge": sleeve.cut(*around(pin(9, 53, 90, 110), 6)),
        "Casing": block(150, 150, -90, 96).cut(shaft((72, -91, -50), (130, -50, 50), (86, 50, 97))),
        "KM nut": locknut(33, 50, 98, 106),
        "Tab washer": tube(35, 48, 96, 97.2),
        "Circlip": circlip(33, 42, -80.4),
    }, [
        Place("NU207", "cylindrical", (35, 72, 17), (0, 0, -70.5), 35, 72),
        *(Place("7207B", "angular", (35, 72, 17), (0, 0, z), 35, 72, z > 80) for z in (70.5, 87.5)),
    ]


def conveyor_drum():
    return {
        "Drum shaft": shaft((35, -260, -190), (40, -190, 190), (35, 190, 330)).cut(keyway(35, 10, 275, 325)),
        "Shell": ring(150, 159, 340),
        "End disc left": tube(40, 150, -165, -153),
        "End disc right": tube(40, 150, 153, 165),
        "Sprocket": at(300, gear(35, 120, 8).fuse(tube(35, 60, 4, 25))),
    }, [Place("UCP207", "unit", (35, 72, 42.9), (0, 0, z), 35, None, z < 0) for z in (-225, 225)]


def screw_axis():
    bushing = ring(8, 15, 24).cut(tube(14.3, 20, 7.6, 8.7), tube(14.3, 20, -8.7, -7.6))
    return {
        "T8 lead screw": shaft((8, -120, 130)),
        "Brass nut": tube(8, 10.2, -8, 7).fuse(tube(8, 22, 2, 5.5)).cut(*around(pin(3.5, 8, 0, 9), 4)),
        "Flexible coupling": tube(8, 19, 120, 145).cut(cross_hole(4, 124)),
        "Smooth rod": pin(8, 60, -120, 120),
        "LM8UU": beside(60, bushing),
        "Carriage": block(100, 26, -12, 2, (30, 0)).cut(pin(10.4, 0, -20, 20), pin(15.1, 60, -20, 20)),
    }, [Place("KP08", "unit", (8, 22, 15), (0, 0, z), 8, None, z < 0) for z in (-100, 100)]


def ball_screw_ends():
    fixed = tube(0, 36, -14, 4).fuse(block(44, 44, 4, 14)).cut(shaft((23, -15, -8), (28, -8, 15)))
    return {
        "SFU1605": shaft((10, -260, -248), (16, -248, -13), (12, -13, 28), (10, 28, 45)),
        "FK12 body": fixed.cut(*around(pin(4.5, 16, 0, 20, 16), 4)),
        "FK12 cap": tube(22, 28, 8, 14).fuse(tube(22, 34, 14, 17)),
        "Collar inner": tube(12, 17, -13, -8),
        "Collar outer": tube(12, 17, 8, 15),
        "Square nut": block(19, 19, 15, 23).cut(tube(0, 12, 0, 30)),
        "FF12 body": tube(26, 34, -258, -250).fuse(block(42, 42, -250, -243).cut(tube(0, 26, -260, 0))),
        "Snap ring": circlip(9.6, 13, -257.3),
    }, [
        *(Place("7001", "angular", (12, 28, 8), (0, 0, z), 12, 28, z < 0) for z in (-4, 4)),
        Place("6000ZZ", "ball", (10, 26, 8), (0, 0, -252), 10, 26),
    ]


def live_centre():
    body = shaft((18, -90, -32), (46, -32, 22)).cut(shaft((14, -42, -18), (28, -18, 0), (32, 0, 23)))
    point = shaft((10, -40, -20), (15, -20, 13), (20, 13, 30)).fuse(turned((0, 30), (20, 30), (0, 47)))
    return {
        "Body MT2": body,
        "Point": point,
        "Distance ring": tube(15, 21, -9, 4),
        "Front cap": tube(21, 32, 13, 22).fuse(tube(21, 46, 22, 25)),
    }, [
        Place("6002", "ball", (15, 32, 9), (0, 0, 8.5), 15, 32),
        Place("51102", "thrust", (15, 28, 9), (0, 0, -13.5), 15, 28, True),
        Place("HK1010", "needle", (10, 14, 10), (0, 0, -33), 10, 14),
    ]


def turntable():
    bolts = screws(3, 112, 2, 15, 6)
    return {
        "Base": tube(0, 124, -12, 10).cut(shaft((94, -9, 0), (100.3, 0, 11)), *bolts),
        "Clamp ring": tube(95, 124, 10, 15).cut(*bolts),
        "Rotor": shaft((79.8, 0, 10), (86, 10, 18), (130, 18, 22)).cut(tube(0, 64, -1, 18)),
        "Screws": bolts,
        "Slip ring": tube(5, 22, -9, 17),
    }, [Place("6816-2RS", "ball", (80, 100, 10), (0, 0, 5), 79.8, 100.3)]


def pump():
    cover = turned((36, 66), (54, 66), (54, 62), (62, 62), (62, 68), (92, 68), (92, 76), (36, 76))
    return {
        "Shaft": shaft((19, -200, -170), (25, -170, -45), (32, -45, 45), (25, 45, 90), (24, 90, 140)),
        "Bearing frame": tube(62, 92, -68, 68),
        "Bearing cover outboard": cover,
        "Bearing cover inboard": at(0, cover, True),
        "Deflector": tube(25, 55, -86, -80),
        "Shaft sleeve": tube(25, 32, -170, -95),
        "Stuffing box": tube(48, 75, -165, -115),
        "Lantern ring": tube(32, 48, -147, -137).cut(tube(43, 50, -144, -140)),
        "Packing 1": tube(32, 48, -155, -147),
        "Packing 2": tube(32, 48, -137, -129),
        "Gland": tube(33, 48, -129, -108).fuse(block(90, 50, -108, -100).cut(tube(0, 33, -120, 0))),
        "Wear ring": tube(80, 90, -212, -200),
    }, [Place("6305-2Z", "ball", (25, 62, 17), (0, 0, z), 25, 62) for z in (-53.5, 53.5)]


def outrunner():
    base = shaft((54, -16, -12), (24, -12, 10)).cut(shaft((19, -17, -11), (15, -11, 6), (16, 6, 11)))
    return {
        "Stator mount": base.cut(*around(pin(3, 20, -20, 0), 4)),
        "Laminations": gear(24, 52, 14),
        "Magnets": around(block(2, 8, -7, 7, (27.6, 0)), 14),
        "Flux ring": tube(58, 62, -9, 11),
        "Rotor cap": tube(8, 62, 11, 14).cut(*around(pin(11, 19, 0, 20), 6)),
        "Motor shaft": shaft((10, -22, -11), (8, -11, 14)),
        "Brass washer": tube(8, 11, 10, 11),
    }, [
        Place("6800ZZ", "ball", (10, 19, 5), (0, 0, -13.5), 10, 19),
        Place("688", "ball", (8, 16, 4), (0, 0, 8), 8, 16),
    ]


def trailer_hub():
    hub = shaft((66, -18, 20), (130, 20, 30), (62, 30, 75))
    hub = hub.cut(
        shaft((50.292, -19, 7.112), (42, 7.112, 47.888), (50.292, 47.888, 76)), *around(pin(12.7, 50, 0, 40), 4)
    )
    return {
        "Stub axle": shaft((40, -60, -18), (31.75, -18, -7.112), (25.4, -7.112, 66), (24, 66, 85)),
        "Hub": hub,
        "Seal": at(-13.5, parts.square_seal(31.75, 50.292, 7)),
        "D washer": tube(25.5, 42, 62.112, 65),
        "Castle nut": nut(24, 66),
    }, [Place("L44643-L44610", "tapered", (25.4, 50.292, 14.224), (0, 0, z), 25.4, 50.292, z > 0) for z in (0, 55)]


MACHINES = (
    belt_idler,
    extruder,
    wheel_gantry,
    planetary_joint,
    rover_wheel,
    plate_gearbox,
    spur_reducer,
    worm_shaft,
    conveyor_drum,
    screw_axis,
    ball_screw_ends,
    live_centre,
    turntable,
    pump,
    outrunner,
    trailer_hub,
)
