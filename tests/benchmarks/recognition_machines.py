"""The F1 of recognition on ordinary machines: `python -m tests.benchmarks.recognition_machines FOLDER`.

Each machine of ordinary_machines.py is built three times. A seeded draw chooses how its bearings are modelled and what
they are called, in about the shares that public models have. A bearing counts if its centre and outside diameter are
right, and a seat if its diameter is. F1 is taken for each file, and averaged. The STEP files are kept in the folder.
"""

import math
import random
import sys
from pathlib import Path
from statistics import mean

import cadquery as cq

import bfit_cad
from tests.benchmarks.ordinary_machines import MACHINES
from tests.seats import awkward, downloads, industry, parts, vendors

DRAWS = 3
NAMINGS = {"designation": 4, "word": 2, "part number": 2, "no names at all": 2}
DESIGNATION_FORMS = ("{}", "{} v2", "SKF_{}", "Bearing {}", "{}_bearing", "轴承{}", "Rodamiento {}")
WORDS = ("Bearing", "Ball Bearing", "Kugellager", "Roulement", "bearing_small", "Подшипник")
UNIT_WORDS = ("Pillow block bearing", "Stehlager", "Mounted Ball Bearing", "Chumacera")


def _roller_styles(design):
    styles = vendors.envelope, vendors.rings_only, vendors.separate, vendors.caged, vendors.swept_rollers
    return [lambda *size, style=style: style(design, *size) for style in styles]


def _detailed_unit(d, D, B):
    return [vendors.pillow_block(D, 0.6 * B), *vendors.insert(d, D, B, 0.45 * B)]


STYLES = {
    "ball": [
        *[parts.plain] * 2,
        parts.chamfered,
        *[parts.shielded] * 2,
        downloads.three_rings,
        downloads.hollow,
        *[parts.balls] * 2,
        parts.fused_balls,
        awkward.one_seal_fused,
    ],
    "flanged": [parts.flanged],
    "angular": [vendors.angular, awkward.angular_in_one_solid, parts.shielded, parts.chamfered],
    "tapered": _roller_styles(vendors.tapered),
    "cylindrical": _roller_styles(vendors.cylindrical),
    "needle": [parts.plain, parts.needles],
    "thrust": [parts.thrust, downloads.three_discs],
    "unit": [_detailed_unit, downloads.recessed_unit, downloads.sketched_unit, downloads.unit_of_two_solids],
}


def bearing_name(place, naming, chance):
    if naming == "designation":
        return chance.choice(DESIGNATION_FORMS).format(place.designation)
    if naming == "word":
        return chance.choice(UNIT_WORDS if place.kind == "unit" else WORDS)
    return f"{chance.randrange(100, 999)}-{chance.randrange(10000, 99999)}"


def assembled(placed, places, chance):
    """Return the machine with its bearings, and words for what was drawn."""
    (naming,) = chance.choices(list(NAMINGS), list(NAMINGS.values()))
    assembly = industry.assembly(placed, named=naming != "no names at all")
    bought = {}
    for number, place in enumerate(places):
        if place.designation not in bought:
            solids = chance.choice(STYLES[place.kind])(*place.size)
            bought[place.designation] = cq.Compound.makeCompound(solids), bearing_name(place, naming, chance)
        shape, name = bought[place.designation]
        location = cq.Location(place.centre, (1, 0, 0), 180 * place.flipped)
        assembly.add(shape, name=f"{name}:{number + 1}", loc=location)
    return assembly, naming


def scores(found, places):
    """Return the F1 of the bearings and that of their seats."""
    right_bearings = right_seats = 0
    for place in places:
        _, D, B = place.size
        for each in found:
            if math.dist(each.centre_mm, place.centre) <= max(1, B / 3) and abs(each.D_mm - D) <= 0.1:
                right_bearings += 1
                for seat, size_mm in ((each.shaft_seat, place.shaft_mm), (each.housing_seat, place.housing_mm)):
                    right_seats += bool(seat and size_mm and abs(seat.diameter_mm - size_mm) <= 0.02)
                break
    found_seats = sum(bool(each.shaft_seat) + bool(each.housing_seat) for each in found)
    true_seats = sum(bool(place.shaft_mm) + bool(place.housing_mm) for place in places)
    return 2 * right_bearings / (len(found) + len(places)), 2 * right_seats / (found_seats + true_seats)


def main(folder):
    folder.mkdir(exist_ok=True)
    results = {naming: [] for naming in NAMINGS}
    for make in MACHINES:
        placed, places = make()
        for draw in range(DRAWS):
            path = folder / f"{make.__name__}_{draw}.step"
            assembly, naming = assembled(placed, places, random.Random(path.stem))
            if not path.exists():
                path.write_bytes(parts.step_of(assembly))
            seats = bfit_cad.find_seats(path)
            pair = scores(seats.bearings, places)
            results[naming].append(pair)
            print(f"{pair[0]:.2f} {pair[1]:.2f} {path.stem}, {naming}: {' '.join(parts.codes(seats))}", flush=True)
            for each in (*seats.bearings, *seats.doubtful) if min(pair) < 1 else ():
                print(f"    {each.name} {each.d_mm}x{each.D_mm}x{each.B_mm} ({each.confidence}): {each.reason}")
    results["all"] = [pair for pairs in results.values() for pair in pairs]
    for naming, pairs in results.items():
        bearings, seats = (mean(column) for column in zip(*pairs, strict=True))
        print(f"{naming}, {len(pairs)} models: bearings F1 {bearings:.3f}, seats F1 {seats:.3f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
