"""Writes small PDF drawings operator by operator, setting callouts in the ways that CAD systems do."""

import math
import random

SIZE = 12  # points; Courier, so that every letter is 0.6 of that wide
ADVANCE = 0.6
DIGIT = 0.63 * SIZE
FONTS = {"F": "Courier", "GDT": "AIGDT", "K": "Symbol_A"}
FRAME = "20 20 802 555 re S"


def pdf(*pages, rotate=0, box=(0, 0, 842, 595)):
    """Return a file with those content streams."""
    widths = " ".join(["600"] * 224)
    fonts = " ".join(
        f"/{key} <</Type/Font/Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding"
        f"/FirstChar 32/LastChar 255/Widths[{widths}]>>"
        for key, name in FONTS.items()
    )
    fonts += " /H <</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
    kids = " ".join(f"{3 + 2 * index} 0 R" for index in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"]
    for content in pages:
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[{' '.join(map(str, box))}]/Rotate {rotate}"
            f"/Resources<</Font<<{fonts}>>>>/Contents {len(objects) + 2} 0 R>>"
        )
        objects.append(f"<</Length {len(content)}>>\nstream\n{content}\nendstream")
    file, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{body}\nendobj\n"
    count = len(objects) + 1
    file += f"xref\n0 {count}\n{table}trailer\n<</Size {count}/Root 1 0 R>>\nstartxref\n{len(file)}\n%%EOF\n"
    return file.encode("cp1252")


def text(words, x, y, size=SIZE, font="F"):
    return f"BT /{font} {size:.2f} Tf {x:.2f} {y:.2f} Td <{words.encode('cp1252').hex()}> Tj ET "


def placed(operators, x, y, degrees=0, scale=1):
    cos, sin = scale * math.cos(math.radians(degrees)), scale * math.sin(math.radians(degrees))
    return f"q {cos:.5f} {sin:.5f} {-sin:.5f} {cos:.5f} {x} {y} cm {operators} Q"


def drawn_sign(x, y, radius=0.45 * DIGIT, chords=16):
    """Return Ø as single lines, the way that a plotter driver writes it."""
    turns = [2 * math.pi * step / chords for step in range(chords + 1)]
    ring = [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]
    slash = ((x - 0.7 * radius, y - 1.25 * radius), (x + 0.7 * radius, y + 1.25 * radius))
    lines = [*zip(ring, ring[1:]), slash]  # noqa: B905, RUF007
    return "0.4 w " + " ".join(f"{a:.2f} {b:.2f} m {c:.2f} {d:.2f} l S" for (a, b), (c, d) in lines)


SIGNS = ("text", "drawn", "gdt", "kompas")
STACKS = ("inline", "on baseline", "centred", "small", "bracketed", "raised class", "hanging")
ORDERS = ("whole", "letter by letter", "shuffled", "doubled")


def callout(size, iso_class="", upper="", lower="", *, sign="text", stack="on baseline", order="whole"):
    """Return the operators of a callout that starts at the origin. With no `size`, upper and lower are limits."""
    pieces, lines = [], ""
    if sign == "drawn":
        lines = drawn_sign(0.3 * SIZE - 1.5, DIGIT / 2)
    elif sign:
        letter, font = {"text": ("Ø", "F"), "gdt": ("n", "GDT"), "kompas": ("Ç", "K")}[sign]
        pieces.append((letter, 0, 0, SIZE, font))
    x = ADVANCE * SIZE

    def write(words, y=0.0, height=SIZE):
        pieces.append((words, x, y, height, "F"))
        return x + ADVANCE * height * len(words)

    if size:
        x = write(size) + 3
    if iso_class:
        x = write(iso_class, SIZE if stack == "raised class" else 0) + 3
    if upper and stack == "inline":
        write("/".join(filter(None, (upper, lower))))
    elif upper and not lower:
        write(upper, 0.5 * SIZE * (upper[0] == "+"), 0.7 * SIZE)
    elif upper:
        height, low, high = {
            "on baseline": (SIZE, 0, SIZE),
            "raised class": (SIZE, 0, SIZE),
            "centred": (SIZE, -0.5 * SIZE, 0.5 * SIZE),
            "hanging": (0.8 * SIZE, -0.7 * SIZE, 0.15 * SIZE),
            "small": (0.5 * SIZE, -0.05 * SIZE, 0.45 * SIZE),
            "bracketed": (0.7 * SIZE, -0.25 * SIZE, 0.45 * SIZE),
        }[stack]
        if stack == "bracketed" and size:
            x = write("(", 0, 1.4 * SIZE)
        # A zero stands under the other's digits, not under its sign.
        ends = [write(" 0" if words == "0" else words, y, height) for words, y in ((upper, high), (lower, low))]
        x = max(ends)
        if stack == "bracketed" and size:
            write(")", 0, 1.4 * SIZE)

    if order != "whole":
        pieces = [
            (letter, left + ADVANCE * height * index, y, height, font)
            for words, left, y, height, font in pieces
            for index, letter in enumerate(words)
            if letter != " "
        ]
    if order == "shuffled":
        random.Random(len(pieces)).shuffle(pieces)
    if order == "doubled":
        pieces += [(words, left + 0.1, *rest) for words, left, *rest in pieces]
    return " ".join([lines, *(text(*piece) for piece in pieces)])


def sheet(*texts):
    """Return a page with a frame, and each text on a line of its own."""
    return " ".join([FRAME, *(text(words, 100, 520 - 40 * row) for row, words in enumerate(texts))])


def _in_one_text(words, settings=""):
    return f"BT /H 12 Tf {settings} <{words.encode('cp1252').hex()}> Tj ET"


_BAR = "0.4 w 30 4 m 46 4 l S"
_BRACKETS = "0.4 w 48 -9 m 45 -2 l 45 10 l 48 17 l S 97 -9 m 100 -2 l 100 10 l 97 17 l S"
K6, H7 = (25, "k6", 15, 2), (52, "H7", 30, 0)
# Further ways of setting a callout, each with its size, class and deviations.
SETTINGS = {
    "narrow letters": (_in_one_text("Ø25k6(+0.015/+0.002)", "65 Tz"), [K6]),
    "spaced letters": (_in_one_text("Ø25k6(+0.015/+0.002)", "2.5 Tc"), [K6]),
    "widely spaced letters": (_in_one_text("Ø52H7", "3.5 Tc"), [(52, "H7", None, None)]),
    "touching letters": (_in_one_text("Ø25 k6 +0.015/+0.002", "-1 Tc"), [K6]),
    "slanted": (_in_one_text("Ø25k6(+0,015/+0,002)", "1 0 0.27 1 0 0 Tm"), [K6]),
    "page upside down": ("1 0 0 -1 0 0 cm " + _in_one_text("Ø52 H7 +0.03/0", "1 0 0 -1 0 0 Tm"), [H7]),
    "stroked letters": (_in_one_text("Ø52 H7 +0.03/0", "0.2 w 1 Tr"), [H7]),
    "sign far from its size": (text("Ø", -10, 0) + text("52 H7", 8, 0), [(52, "H7", None, None)]),
    "class far from its size": (text("Ø52", 0, 0) + text("H7", 36, 0), [(52, "H7", None, None)]),
    "small class": (text("Ø25", 0, 0) + text("k6", 22, -2, 7), [(25, "k6", None, None)]),
    "pair as a fraction": (
        text("Ø40", 7, 0) + text("H7", 31, 6) + text("r6", 31, -6) + _BAR,
        [(40, "H7/r6", None, None)],
    ),
    "ring pair as a fraction": (
        text("Ø35", 7, 0) + text("L0", 31, 6, 8) + text("k6", 31, -4, 8) + _BAR,
        [(35, "L0/k6", None, None)],
    ),
    "pair with spaces": (text("Ø40 H7 / r6", 0, 0), [(40, "H7/r6", None, None)]),
    "pair over the line": (text("Ø40", 0, 0) + text("H7", 25, 12) + text("r6", 25, 0), [(40, "H7/r6", None, None)]),
    "drawn brackets": (text("Ø25 k6", 0, 0) + text("+0,015", 50, 7) + text("+0,002", 50, -6) + _BRACKETS, [K6]),
    "deviations under the size": (text("Ø25 k6", 0, 0) + text("(+0.015/+0.002)", -20, -14), [K6]),
    "signed zero": (callout("52", "H7", "+0.030", "-0.000"), [H7]),
    "zeros after the size": (callout("52.00", "", "+0.03", "0.00", stack="centred"), [(52, None, 30, 0)]),
    "upper deviation alone": (text("Ø52H7(", 0, 0) + text("+0,03", 44, 5, 7) + text(")", 66, 0), [H7]),
    "lower deviation alone": (
        text("Ø25h6(", 0, 0) + text("-0,013", 44, -2, 7) + text(")", 70, 0),
        [(25, "h6", 0, -13)],
    ),
    "count with a hyphen": (text("2-Ø52H7", 0, 0), [(52, "H7", None, None)]),
    "in brackets": (text("(Ø52 H7)", 0, 0), [(52, "H7", None, None)]),
    "roughness beside it": (text("Ø25k6", 0, 0) + text("0.8", 45, 0), [(25, "k6", None, None)]),
    "envelope sign": (text("Ø25 k6 E", 0, 0), [(25, "k6", None, None)]),
    "depth after it": (text("Ø52 H7 x 15", 0, 0), [(52, "H7", None, None)]),
    "two on close lines": (
        text("Ø25k6", 0, 0) + text("Ø52H7", 0, 13),
        [(52, "H7", None, None), (25, "k6", None, None)],
    ),
    "two stacks on close lines": (
        callout("25", "", "+0.015", "+0.002", stack="small")
        + placed(callout("52", "", "+0.030", "0", stack="small"), 0, 14),
        [(52, None, 30, 0), (25, None, 15, 2)],
    ),
    "letter O as the sign": (
        text("O", 0, 0) + "0.4 w 0.5 -1 m 6.5 8 l S" + " " + text("52 H7", 8, 0),
        [(52, "H7", None, None)],
    ),
    "ring class or a depth": (text("Ø72H7/10", 0, 0), [(72, "H7", None, None)]),
    "ring class with letter O": (text("Ø35LO/k6", 0, 0), [(35, "L0/k6", None, None)]),
    "keyway and thread": (text("12 N9", 0, 0) + text("M30x1.5-6g", 0, 30) + text("Ø30", 0, 60), []),
}
