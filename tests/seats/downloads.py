"""Bought parts as people download or sketch them, under the names that they carry in public models.

All lie along z, with their rolling elements at z = 0.
"""

from typing import NamedTuple

import cadquery as cq

from tests.seats import parts, vendors
from tests.seats.industry import cross_hole, pin, shaft, sphere
from tests.seats.parts import around, block, ring, tube, turned


class Download(NamedTuple):
    name: str
    size: tuple[float, float, float]
    make: object
    """Takes the size, and returns the solids."""
    has_housing_seat: bool = True


def _casting(D, width):
    """A pillow block's housing, with no bore yet."""
    foot = block(2.7 * D, 0.3 * D, -0.7 * width, 0.7 * width, (0, -0.6 * D))
    bolts = [cq.Solid.makeCylinder(D / 8, D, (side * D, -D, 0), (0, 1, 0)) for side in (-1, 1)]
    return ring(0, 1.35 * D, width).fuse(foot).cut(*bolts)


def _hub(d, D, B):
    return tube(0, d + 0.33 * (D - d), -0.42 * B, 0.58 * B)


def recessed_unit(d, D, B):
    """One solid: the insert shows only as a recess on each side, a little smaller than its outside."""
    body = _casting(D, 0.7 * B).cut(tube(0, 0.93 * D, 0.25 * B, B), tube(0, 0.93 * D, -B, -0.25 * B))
    return [body.fuse(_hub(d, D, B)).cut(ring(0, d, 2 * B), cross_hole(d / 5, 0.46 * B)).clean()]


def sketched_unit(d, D, B):
    """One solid, with a hub and no recess."""
    return [_casting(D, 0.7 * B).fuse(_hub(d, D, B)).cut(ring(0, d, 2 * B)).clean()]


def unit_of_two_solids(d, D, B):
    """The insert is a stepped ring in a cylindrical bore."""
    insert = ring(0, D, 0.5 * B).fuse(_hub(d, D, B)).cut(ring(0, d, 2 * B)).clean()
    return [_casting(D, 0.7 * B).cut(ring(0, D, B)), insert]


def unit_with_collar(d, D, B):
    """A flange unit whose insert is locked by a collar."""
    housing = block(1.8 * D, 1.8 * D, -0.45 * B, 0.3 * B).cut(sphere(D), ring(0, 0.9 * D, B))
    outer = ring(d + 0.65 * (D - d), 2 * D, 0.45 * B).intersect(sphere(D))
    inner, collar = ring(d, d + 0.33 * (D - d), 0.6 * B), tube(d, d + 0.5 * (D - d), 0.3 * B, 0.7 * B)
    return [housing, outer, inner, collar]


def _bolt_holes(d, D, B):
    size = (D - d) / 14
    return [hole for share in (0.17, 0.83) for hole in around(pin(size, (d + share * (D - d)) / 2, -B, B), 8)]


def bolted_rings(d, D, B):
    """A crossed roller bearing with mounting holes in both rings, and no rollers."""
    middle = (d + D) / 2
    return [each.cut(*_bolt_holes(d, D, B)) for each in (ring(d, middle - 0.5, B, 0.4), ring(middle + 0.5, D, B, 0.4))]


def bolted_ring(d, D, B):
    """The same in one solid, with a groove where the rings meet."""
    grooves = [tube((d + D) / 2 - 1, (d + D) / 2 + 1, side * B / 2 - 0.5, side * B / 2 + 0.5) for side in (-1, 1)]
    return [ring(d, D, B, 0.4).cut(*_bolt_holes(d, D, B), *grooves)]


def lettered(d, D, B):
    """The shield is engraved with letters that are drawn with arcs."""
    letter = tube(0.04 * (D - d), 0.08 * (D - d), 0.4 * B, B).translate(((d + D) / 4, 0, 0))
    return [parts.shielded(d, D, B)[0].cut(*around(letter, 24)[:4])]


def three_discs(d, D, B):
    return [tube(d, D, B / 6, B / 2), ring(d + 0.4, D - 0.4, B / 3), tube(d + 0.2, D, -B / 2, -B / 6)]


def three_rings(d, D, B):
    low, high = d + 0.25 * (D - d), d + 0.75 * (D - d)
    return [ring(d, low, B), ring(low, high, 0.9 * B), ring(high, D, B)]


def sunk_to_the_bore(d, D, B):
    """Only the outer ring stands proud."""
    return [ring(d, D, B).cut(*(tube(0, d + 0.75 * (D - d), z - B / 20, z + B / 20) for z in (-B / 2, B / 2)))]


def extended_inner_ring(d, D, B):
    return [parts.shielded(d, D, 0.7 * B)[0].fuse(ring(d, d + 0.2 * (D - d), B)).clean()]


def keyed(d, D, B):
    """A freewheel with a keyway in its bore and in its outside."""
    return [parts.shielded(d, D, B)[0].cut(block(3.2, 6, -B, B, (d / 2, 0)), block(3, 3, -B, B, (D / 2, 0)))]


def deep_sides(d, D, B):
    """An open bearing in one solid: a thin web stands for the balls."""
    low, high = d + 0.3 * (D - d), d + 0.7 * (D - d)
    return [ring(d, D, B, B / 30).cut(tube(low, high, 0.1 * B, B), tube(low, high, -B, -0.1 * B))]


def hollow(d, D, B):
    """One revolved solid, with the balls' path left as a void."""
    return [parts.shielded(d, D, B)[0].cut(cq.Solid.makeTorus((d + D) / 4, min(0.3 * B, (D - d) / 8)))]


def short_cup(d, D, B):
    """A cone and a cup that touch, with no room for rollers."""
    low, high = d + 0.45 * (D - d), d + 0.7 * (D - d)
    cone = turned((d, -B / 2), (high, -B / 2), (high, -0.3 * B), (low, 0.42 * B), (d, 0.42 * B))
    return [cone, turned((high, -0.3 * B), (D, -0.3 * B), (D, B / 2), (low, B / 2), (low, 0.42 * B))]


def ball_joint(d, D, B):
    ball = sphere(d + 0.6 * (D - d))
    return [ring(d, 2 * D, B).intersect(ball), ring(d, D, 0.75 * B).cut(ball)]


def flanged_bush(d, D, B):
    return [ring(d, D, B).fuse(tube(d, 1.2 * D, 0.3 * B, B / 2)).clean()]


BEARINGS = [
    Download("7192K47_Mounted 316 Stainless Steel Ball Bearing", (25.4, 52, 34.1), recessed_unit, False),
    Download("5913K61_Low-Profile Mounted Sealed Steel Ball Bearing", (19.05, 47, 31), unit_with_collar, False),
    Download("Pillow Bearing", (20, 47, 31), recessed_unit, False),
    Download("Bearing", (30, 62, 38.1), recessed_unit, False),
    Download("Mancal 25mm", (25, 52, 34.1), sketched_unit, False),
    Download("UCP205", (25.4, 52, 34.1), recessed_unit, False),
    Download("UCP 204", (20, 47, 31), unit_of_two_solids, False),
    Download("UCF-207", (35, 72, 42.9), unit_with_collar, False),
    Download("SKF_SY 25 TF", (25, 52, 34.1), recessed_unit, False),
    Download("UCP308", (40, 90, 52), recessed_unit, False),
    Download("KP08", (8, 22, 15), sketched_unit, False),
    Download("KP001 pillow block", (12, 28, 16), recessed_unit, False),
    Download("Pillow block 8mm", (8, 22, 15), recessed_unit, False),
    Download("KFL004", (20, 42, 21), unit_of_two_solids, False),
    Download("Cross roller bearing RU66", (35, 95, 15), bolted_rings),
    Download("CRBF3515 crossed roller bearing", (35, 95, 15), bolted_ring),
    Download("RU42", (20, 70, 12), bolted_ring),
    Download("Ball bearing", (17, 40, 12), lettered),
    Download("60355K505", (12.7, 28.575, 7.938), lettered),
    Download("Thrust bearing F8-16M", (8, 16, 5), three_discs),
    Download("51104", (20, 35, 10), three_discs),
    Download("Axiallager", (12, 26, 9), three_discs),
    Download("B6001ZZ", (12, 28, 8), three_rings),
    Download("63800", (10, 19, 7), three_rings),
    Download("KA020CP0", (50.8, 63.5, 6.35), parts.shielded),
    Download("WCP-0776", (12.7, 28.575, 7.938), sunk_to_the_bore),
    Download("Extended bearing", (6.35, 12.7, 5.56), extended_inner_ring),
    Download("CSK20PP one way bearing", (20, 47, 14), keyed),
    Download("radial ball bearing_68_din", (25, 47, 12), deep_sides),
    Download("DIN 625 SKF - SKF 61800", (10, 19, 5), hollow),
    Download("Rolling bearing 16101 GB_T 276-94", (12, 30, 8), hollow),
    Download("taper roller bearing_iso", (30, 62, 17.25), short_cup),
    Download("Подшипник 7206 ГОСТ 333-79", (30, 62, 17.25), short_cup),
    Download("Bearing", (6, 13, 10), parts.shielded),
    Download("Rodamiento polea", (10, 24, 7), parts.plain),
    Download(
        "5905K21_Needle-Roller Bearing", (6.35, 11.113, 7.938), lambda *size: vendors.caged(vendors.drawn_cup, *size)
    ),
    Download("Linear actuator bearing", (8, 22, 7), parts.shielded),
]

LOOKALIKES = [
    Download("Spherical plain bearing GE20ES", (20, 35, 16), ball_joint),
    Download("Rod end bearing", (8, 19, 12), ball_joint),
    Download("Gelenklager", (12, 22, 10), ball_joint),
    Download("Input journal bearing", (20, 35, 15), parts.plain),
    Download("Bronze bearing", (10, 16, 6), flanged_bush),
    Download("Supporto cuscinetto", (22, 36, 10), parts.plain),
    Download("Entretoise roulement", (20, 30, 6), parts.plain),
    Download("Bearing keeper", (30, 44, 6), parts.plain),
    Download("DIN 3760 - A 25 x 47 x 8", (25, 47, 8), parts.plain),
    Download("TC 35x47x7", (35, 47, 7), parts.plain),
    Download("Retentor", (30, 42, 7), parts.plain),
    Download("Кольцо распорное", (40, 52, 7), parts.plain),
    Download("Hub", (18, 30, 11.3), flanged_bush),
    Download("Part 7", (18, 30, 11.3), flanged_bush),
    Download("Bearing block", (22, 47, 31), sketched_unit),
    Download("SK20 shaft support", (20, 47, 31), sketched_unit),
    Download("Bearing flange", (35, 95, 15), bolted_ring),
]


def mounted(download):
    """Return the part on a shaft, against a shoulder and a spacer, and in a housing if it needs one."""
    d, D, B = download.size
    collar = d + 0.2 * (D - d)
    reach = B / 2 if download.has_housing_seat else B
    others = {"Shaft": shaft((collar, -4 * B, -reach), (d, -reach, 4 * B)), "Spacer": tube(d, collar, reach, reach + B)}
    if download.has_housing_seat:
        others["Housing"] = tube(0, 1.5 * D, -B, B / 4).cut(shaft((D - 0.2 * (D - d), -2 * B, -B / 2), (D, -B / 2, B)))
    assembly = parts.assembly_of(**others)
    return assembly.add(cq.Compound.makeCompound(download.make(*download.size)), name=download.name)
