"""The review of a bearing list whose rows all differ, with every output written."""

import random
import tempfile
from pathlib import Path

from tests.benchmarks.measure import Figure, bfit, costs_from_small_process

SERIES = ("60", "62", "63", "NU2", "NU3", "302", "222", "72")


def write_list(path, rows):
    chance = random.Random(1)
    lines = ["Position;Bearing;Radial load (kN);Rotating load;Speed (rpm);Shaft class;Housing class"]
    for number in range(rows):
        bore = chance.randint(5, 20)
        cells = (
            f"P{number}",
            f"{chance.choice(SERIES)}{bore:02}{chance.choice(('', '/C3'))}",
            f"{chance.uniform(0.1, 0.7) * bore:.2f}".replace(".", ","),
            chance.choice(("inner", "inner", "inner", "outer")),
            chance.randint(100, 3000),
            *chance.choice((("", ""), ("", ""), ("k6", "H7"), ("m6", "J7"))),
        )
        lines.append(";".join(map(str, cells)))
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def figures():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lists = [write_list(folder / f"{rows}.csv", rows) for rows in (1000, 10_000)]
        for mode, flags in {"all files written": ("-o", folder / "out"), "--json": ("--json",), "neither": ()}.items():
            small, large = costs_from_small_process(*(bfit("review", path, *flags) for path in lists), rounds=1)
            yield Figure(f"time of 10,000 rows against 1,000, with {mode}", large.seconds / small.seconds, 12)
            yield Figure(f"memory of 10,000 rows against 1,000, with {mode}", large.peak_memory / small.peak_memory, 2)
            yield Figure(f"rows a second, with {mode}", 10_000 / large.seconds, 500, at_least=True)
