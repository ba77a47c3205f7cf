"""A gearbox shaft in its two bearings, or that shaft or its housing alone, in the ways that such files come.

From the left: a cover, a bearing, a spacer, a gear, a collar, the second bearing, a seal on the journal's size, and the
shaft's end. Points are x + i·radius. The habits of CAD systems here are imitations: none of those systems wrote a file.
"""

import cmath
import math
import random
from dataclasses import dataclass
from itertools import pairwise

from ezdxf.render.hatching import hatch_entity

from tests.adapters.dxf.assemblies import box
from tests.adapters.dxf.support import new, saved

SIZES = {  # bore, outside diameter and width, from ISO 15, ISO 355, ISO 104 and ISO 3245
    "6208": (40, 80, 18),
    "6004": (20, 42, 12),
    "7207B": (35, 72, 17),
    "3206": (30, 62, 23.8),
    "1209": (45, 85, 19),
    "30207": (35, 72, 18.25),
    "NU208": (40, 80, 18),
    "NA4906": (30, 47, 17),
    "HK2520": (25, 32, 20),
    "51208": (40, 68, 19),
    "51110": (50, 70, 14),
    "81208": (40, 68, 19),
}
LAYERS = {  # outline, centre line, hatching, dimensions
    "plain": ("0", "AXES", "0", "0"),
    "all on one": ("0", "0", "0", "0"),
    "mechanical": ("AM_0", "AM_7", "AM_8", "AM_5"),
    "german": ("Sichtbar (ISO)", "Mittellinie (ISO)", "Schraffur (ISO)", "Bemaßung (ISO)"),
    "chinese": ("粗实线层", "点画线", "剖面线层", "尺寸线层"),
    "misused": ("DIM", "AXES", "0", "DIM"),
}


@dataclass
class Gearbox:
    bearing: str = "6208"
    form: str = "balls"
    part: str = "assembly"  # or "shaft", "housing", "housing end"
    layers: str = "plain"
    curves: str = "circle"  # or "arcs", "ellipse", "spline", "polyline", "lines"
    hatching: str = "hatch"  # or "lines", "block", "none"
    centre_line: str = "whole"  # or "dashes", "none"
    dimensions: str = "linear"  # or "aligned", "diametric", "exploded", "block", "blank", "no picture", "on paper"
    outside: bool = False
    """The seats are dimensioned outside the view, on extension lines from the bearings' corners."""
    beside: bool = False
    """The bores are dimensioned on the free stretch of the bore, just inside each bearing."""
    text_outside: bool = False
    text: str = "%%c{size}{fit}"
    """In a dimension, {size} is the measured value unless `typed` is set."""
    typed: bool = False
    split_pairs: bool = False
    """Each class of a pair is a text of its own, one over the other."""
    journal: str = "k6"
    bore: str = "H7"
    cover: str = "H7/d11"
    spacer: str = "D9/k6"
    seal: str = "f9"
    scale: float = 1
    angle_deg: float = 0
    chamfer_mm: float = 1
    hatched_shaft: bool = False
    oversize_mm: float = 0
    """By this the bearing's outside diameter is drawn too large. Its dimension is then typed."""
    doubled: bool = False
    """Two bearings stand side by side at each end."""
    rows: tuple = ()
    list_form: str = "texts"  # or "attributes", "columns", "paper"

    def saved_in(self, folder):
        """Return the file, and for each seat's name the handles that may stand for its callout."""
        self.document = new("R2018", dimlfac=1 if self.typed else 1 / self.scale, dimtxt=3.5)
        self.space = self.document.modelspace()
        for name in LAYERS[self.layers]:
            if name not in self.document.layers:
                self.document.layers.add(name, linetype="CENTER" if name == LAYERS[self.layers][1] else "Continuous")
        self.d, self.D, self.B = SIZES[self.bearing]
        self.width = self.B * (2 if self.doubled else 1)
        self.length = 2 * self.width + 80
        self.draw_parts()
        seats = self.draw_callouts()
        self.draw_parts_list()
        (folder / "gearbox.dxf").write_bytes(saved(self.document))
        return folder / "gearbox.dxf", seats

    def draw_parts(self):
        r, R, B, L = self.d / 2, (self.D + self.oversize_mm) / 2, self.width, self.length
        if self.centre_line == "whole":
            self.lines([-25, L + 90], 1)
        elif self.centre_line == "dashes":
            for x in range(-25, int(L) + 80, 20):
                self.lines([x, x + 15])
                self.lines([x + 17, x + 18])
        if self.part == "housing end":
            self.sign = 1
            self.lines([*box(-R - 30, -R - 25, R + 30, R + 25), complex(-R - 30, -R - 25)])
            self.circle(0, R)
            self.circle(0, R - 4)
            return
        steps = [(0, B + 12, r), (B + 12, B + 62, r + 4), (B + 62, L - B, r + 7), (L - B, L + 30, r)]
        steps.append((L + 30, L + 80, r - 2.5))
        for self.sign in (1, -1):
            if self.part != "housing":
                for left, right, radius in steps:
                    self.shaft_step(left, right, radius)
            if self.part != "shaft":
                for left in (-12, L - B - 4):
                    self.metal(box(left, R, left + B + 16, R + 14))
            if self.part == "housing":
                for x in (-12, B + 4, L - B - 4, L + 12):
                    self.lines([x, complex(x, R)])
            if self.part != "assembly":
                continue
            self.metal(
                [
                    -20,
                    -14,
                    -14 + (R - 4) * 1j,
                    (R - 4) * 1j,
                    R * 1j,
                    -12 + R * 1j,
                    -12 + (R + 12) * 1j,
                    -20 + (R + 12) * 1j,
                ]
            )
            self.metal(box(B, r, B + 12, r + min(5, (R - r) / 2)))
            self.metal(box(B + 12, r + 4, B + 62, R + 35))
            self.metal(box(L, R - 2, L + 12, R))
            self.metal(box(L + 12, r + 7, L + 22, R + 12))
            self.lines([*box(L + 13, r, L + 21, r + 7), complex(L + 13, r), complex(L + 21, r + 7)])  # the seal
            for left in {0, B - self.B, L - B, L - self.B}:
                self.draw_bearing(left, r, R)

    def shaft_step(self, left, right, radius):
        corners = box(left, 0, right, radius)
        if self.form == "unsectioned" and radius == self.d / 2:  # the bearings hide their journals
            visible = (self.width, right) if left == 0 else (self.length, right)
            corners = box(visible[0], 0, visible[1], radius)
        self.lines([corners[0], corners[3], corners[2], corners[1]])
        if self.hatched_shaft:
            self.hatch(corners)

    def draw_bearing(self, left, r, R):
        def cell(*shares):
            return [complex(left + u * self.B, r + v * (R - r)) for u, v in shares]

        def rectangle(u0, v0, u1, v1):
            return cell((u0, v0), (u1, v0), (u1, v1), (u0, v1))

        def closed(corners):
            self.lines([*corners, corners[0]])

        def ball(u, v, radius):
            self.circle(*cell((u, v)), radius)

        form, height = self.form, R - r
        u, v = self.chamfer_mm / self.B, self.chamfer_mm / height
        inner = cell((u, 0), (1 - u, 0), (1, v), (1, 0.3), (0, 0.3), (0, v))
        outer = cell((u, 1), (1 - u, 1), (1, 1 - v), (1, 0.7), (0, 0.7), (0, 1 - v))
        outline = cell((u, 0), (1 - u, 0), (1, v), (1, 1 - v), (1 - u, 1), (u, 1), (0, 1 - v), (0, v))
        if form in ("balls", "hatched balls", "two rows", "hatched rollers", "needles", "cage only"):
            self.metal(inner)
            self.metal(outer)
            closed(outline)
        if form in ("balls", "hatched balls"):
            ball(0.5, 0.5, 0.29 * height)
        if form == "hatched balls":
            self.hatch([cell((0.5, 0.5))[0] + cmath.rect(0.29 * height, k * math.pi / 8) for k in range(16)])
        elif form == "two rows":
            ball(0.27, 0.5, 0.24 * height)
            ball(0.73, 0.5, 0.24 * height)
        elif form == "hatched rollers":
            self.metal(rectangle(0.2, 0.3, 0.8, 0.7))
        elif form == "needles":
            closed(rectangle(0.1, 0.3, 0.9, 0.7))
        elif form == "cage only":
            self.metal(rectangle(0.4, 0.44, 0.6, 0.56))
        elif form in ("tapered", "hatched tapered"):
            self.metal(cell((0.07, 0), (1, 0), (1, 0.45), (0.07, 0.2)))
            self.metal(cell((0, 1), (0.82, 1), (0.82, 0.86), (0, 0.62)))
            roller = cell((0.22, 0.24), (0.86, 0.41), (0.74, 0.83), (0.12, 0.66))
            (self.metal if form == "hatched tapered" else closed)(roller)
        elif form == "one solid":
            self.metal(outline)
        elif form == "unsectioned":
            self.lines([complex(left, 0), *cell((0, 1 - v), (u, 1), (1 - u, 1), (1, 1 - v)), complex(left + self.B, 0)])
        elif form == "drawn cup":
            self.metal(cell((0, 0.2), (0.05, 0.2), (0.05, 0.75), (0.95, 0.75), (0.95, 0.2), (1, 0.2), (1, 1), (0, 1)))
            closed(rectangle(0.1, 0, 0.9, 0.75))
        elif form.startswith("thrust"):
            # The shaft washer clears the housing, and the housing washer the shaft.
            clear = 1 / height
            self.metal(rectangle(0, 0, 0.3, 1 - clear))
            self.metal(rectangle(0.7, clear, 1, 1))
            if form == "thrust balls":
                ball(0.5, 0.5, 0.27 * self.B)
            else:
                closed(rectangle(0.3, 0.2, 0.7, 0.8))
        elif form.startswith("symbol"):
            closed(rectangle(0, 0, 1, 1))
            strokes = {
                "symbol cross": [((0.17, 0.5), (0.83, 0.5)), ((0.5, 0.17), (0.5, 0.83))],
                "symbol slanted": [((0.2, 0.35), (0.8, 0.65)), ((0.56, 0.38), (0.44, 0.62))],
                "symbol two rows": [((0.1, 0.5), (0.9, 0.5)), ((0.3, 0.4), (0.3, 0.6)), ((0.7, 0.4), (0.7, 0.6))],
                "symbol thrust": [((0.5, 0.15), (0.5, 0.85)), ((0.4, 0.5), (0.6, 0.5))],
                "symbol wide cross": [((0, 0.5), (1, 0.5)), ((0.5, 0), (0.5, 1))],
                "symbol one diagonal": [((0, 0), (1, 1))],
                "symbol ball": [((0, 0.3), (1, 0.3)), ((0, 0.7), (1, 0.7))],
            }[form]
            for stroke in strokes:
                self.lines(cell(*stroke))
            if form == "symbol ball":
                ball(0.5, 0.5, 0.2 * height)

    def draw_callouts(self):
        self.sign = 1
        d, D, B, L = self.d, self.D, self.width, self.length
        if self.dimensions == "on paper":
            self.paper = self.document.paperspace()
            self.paper.add_viewport((200, 150), (380, 280), self.at(L / 2), 280 * 2)
        if self.part == "housing end":
            ends = {"center": self.at(0), "radius": D / 2 * self.scale, "angle": 40}
            dimension = self.space.add_diameter_dim(**ends, text=f"<>{self.bore}", dimstyle="Standard")
            dimension.render()
            return {"left bore": {dimension.dimension.dxf.handle}}
        seats = {}
        for end, corner, outwards in (("left", 0, -1), ("right", L, 1)):
            inwards = -outwards * self.B
            beyond = corner + outwards * (35 if end == "left" else 95)
            for name, size, fit, x, x_outside in (
                ("journal", d, self.journal, corner + 0.3 * inwards, beyond),
                ("bore", D, self.bore, corner + (1.15 if self.beside else 0.75) * inwards, beyond + outwards * 12),
            ):
                if self.part in ("assembly", "shaft" if name == "journal" else "housing"):
                    place = (x_outside, corner) if self.outside else (x, x)
                    seats[f"{end} {name}"] = self.callout(size, fit, *place)
        if self.part == "assembly":
            self.callout(D, self.cover, -6, -6)
            self.callout(d, self.spacer, B + 7, B + 7)
        if self.part != "housing":
            self.callout(d + 8, "H7/r6" if self.part == "assembly" else "r6", B + 35, B + 35)
            self.callout(d, self.seal, L + 18, L + 18)
            self.callout(d - 5, "m6", L + 60, L + 60)
        return seats

    def callout(self, size, fit, x, from_x):
        """Draw a diameter's callout, and return the handles that may name it."""
        drawn = size + (self.oversize_mm if size == self.D else 0)
        first, second = complex(from_x, -drawn / 2), complex(from_x, drawn / 2)
        form, turned = self.dimensions, self.angle_deg + 90
        loose = self.text.format(size=f"{size:g}", fit=fit)
        is_typed = self.typed or self.oversize_mm or form == "diametric"
        words = loose if is_typed else self.text.format(size="<>", fit=fit)
        if self.split_pairs and "/" in fit:
            words = self.text.format(size="<>", fit="")
            for iso_class, offset in zip(fit.split("/"), (-4.2, -0.9), strict=True):
                text = self.space.add_text(iso_class, height=2.5, rotation=turned)
                text.set_placement(self.at(complex(x + offset, 5.5)))
        settings = {"dimstyle": "Standard", "dxfattribs": {"layer": LAYERS[self.layers][3]}}
        if form == "on paper":
            base, p1, p2 = (self.on_paper(point) for point in (x, first, second))
            dimension = self.paper.add_linear_dim(
                base, p1, p2, angle=90, text=words, override={"dimlfac": 2}, **settings
            )
        elif form == "aligned":
            dimension = self.space.add_aligned_dim(
                self.at(first), self.at(second), (from_x - x) * self.scale, text=words, **settings
            )
        elif form == "diametric":
            dimension = self.space.add_diameter_dim_2p(self.at(first), self.at(second), text=words, **settings)
        else:
            words = " " if form == "blank" else words
            dimension = self.space.add_linear_dim(
                self.at(x), self.at(first), self.at(second), angle=turned, text=words, **settings
            )
        if self.text_outside:
            dimension.set_location(self.at(complex(x - 2.4, drawn / 2 + 14)), leader=False)
        dimension.render()
        if self.text_outside:
            self.lines([complex(x, drawn / 2), complex(x, drawn / 2 + 24)], 3)
        entity = dimension.dimension
        handles = {entity.dxf.handle}
        if form == "blank":
            text = self.space.add_mtext(loose, {"char_height": 3.5, "rotation": turned, "attachment_point": 8})
            handles.add(text.set_location(self.at(x - 1)).dxf.handle)
        elif form == "no picture":
            self.document.blocks[entity.dxf.geometry].delete_all_entities()
        elif form == "exploded":
            handles = {each.dxf.handle for each in entity.explode()}
        elif form == "block":
            block = self.document.blocks.new(f"U{entity.dxf.handle}")
            handles = {each.dxf.handle for each in entity.explode(block)}
            handles.add(self.space.add_blockref(block.name, (0, 0)).dxf.handle)
        return handles

    def draw_parts_list(self):
        sheet = self.document.paperspace() if self.list_form == "paper" else self.space
        columns_x = (400, 412, 460, 520, 535)
        if self.list_form == "columns":  # one paragraph a column, with a line for each row
            for x, cells in zip(columns_x, zip(*self.rows, strict=True), strict=False):
                sheet.add_mtext("\\P".join(cells), {"char_height": 3.5, "insert": (x, 60)})
            return
        self.document.blocks.new("ROW").add_line((0, -2), (180, -2))
        for number, row in enumerate(self.rows):
            reference = sheet.add_blockref("ROW", (400, 60 - 8 * number))
            for x, words in zip(columns_x, row, strict=False):
                if self.list_form == "attributes":
                    reference.add_attrib(f"C{x}", words, (x, 60 - 8 * number), {"height": 3.5})
                else:
                    sheet.add_mtext(words, {"char_height": 3.5, "insert": (x, 62 - 8 * number), "attachment_point": 4})

    def at(self, point):
        point = complex(point)
        placed = complex(point.real, point.imag * getattr(self, "sign", 1))
        placed = placed * cmath.rect(self.scale, math.radians(self.angle_deg)) + (61 + 23j)
        return placed.real, placed.imag

    def on_paper(self, point):
        placed = (complex(*self.at(point)) - complex(*self.at(self.length / 2))) / 2 + (200 + 150j)
        return placed.real, placed.imag

    def lines(self, points, role=0):
        for start, end in pairwise(points):
            self.space.add_line(self.at(start), self.at(end), dxfattribs={"layer": LAYERS[self.layers][role]})

    def circle(self, centre, radius):
        look, drawn_radius = {"layer": LAYERS[self.layers][0]}, radius * self.scale
        points = [centre + cmath.rect(radius, k * math.tau / 24) for k in range(25)]
        if self.curves == "circle":
            self.space.add_circle(self.at(centre), drawn_radius, look)
        elif self.curves == "arcs":
            for start in (10, 190):
                self.space.add_arc(self.at(centre), drawn_radius, start, start + 160, dxfattribs=look)
        elif self.curves == "ellipse":
            self.space.add_ellipse(self.at(centre), (drawn_radius, 0), 1, dxfattribs=look)
        elif self.curves == "spline":
            self.space.add_circle(self.at(centre), drawn_radius, look).to_spline()
        elif self.curves == "polyline":
            self.space.add_lwpolyline(map(self.at, points), dxfattribs=look)
        else:
            self.lines(points)

    def metal(self, corners):
        self.lines([*corners, corners[0]])
        self.hatch(corners)

    def hatch(self, corners):
        if self.hatching == "none":
            return
        look = {"layer": LAYERS[self.layers][2]}
        hatch = self.space.add_hatch(dxfattribs=look)
        hatch.set_pattern_fill("ANSI31", scale=0.6 * self.scale, angle=self.angle_deg)
        hatch.paths.add_polyline_path(list(map(self.at, corners)))
        if self.hatching == "hatch":
            return
        target = self.space
        if self.hatching == "block":
            target = self.document.blocks.new_anonymous_block("X")
            self.space.add_blockref(target.name, (0, 0), look)
        for start, end in hatch_entity(hatch):
            target.add_line(start, end, look)
        self.space.delete_entity(hatch)


# One trait each. All are drawn rightly: the seats are the journals and bores at the bearings, and nothing else.
BEARING_FORMS = {
    "balls": {},
    "small bearing": {"bearing": "6004", "chamfer_mm": 0.6},
    "hatched balls": {"form": "hatched balls"},
    "two rows": {"form": "two rows", "bearing": "3206"},
    "hatched rollers": {"form": "hatched rollers", "bearing": "NU208"},
    "needles": {"form": "needles", "bearing": "NA4906", "chamfer_mm": 0.3},
    "drawn cup": {"form": "drawn cup", "bearing": "HK2520", "journal": "h6", "bore": "N7"},
    "cut between the balls": {"form": "cage only"},
    "tapered": {"form": "tapered", "bearing": "30207"},
    "hatched tapered": {"form": "hatched tapered", "bearing": "30207"},
    "one solid": {"form": "one solid"},
    "unsectioned": {"form": "unsectioned"},
    "thrust balls": {"form": "thrust balls", "bearing": "51208", "journal": "j6", "bore": "H8"},
    "light thrust balls": {"form": "thrust balls", "bearing": "51110", "journal": "j6", "bore": "H8"},
    "thrust rollers": {"form": "thrust rollers", "bearing": "81208", "journal": "h6"},
    "symbol cross": {"form": "symbol cross"},
    "symbol slanted": {"form": "symbol slanted", "bearing": "7207B"},
    "symbol two rows": {"form": "symbol two rows", "bearing": "1209"},
    "symbol thrust": {"form": "symbol thrust", "bearing": "51208", "journal": "j6", "bore": "H8"},
    "symbol wide cross": {"form": "symbol wide cross"},
    "symbol one diagonal": {"form": "symbol one diagonal"},
    "symbol ball": {"form": "symbol ball"},
    "side by side": {"doubled": True, "bearing": "7207B"},
    "large chamfers": {"chamfer_mm": 3},
    "drawn oversize": {"oversize_mm": 2},
}
EXPORTS = {
    **{f"layers {name}": {"layers": name} for name in LAYERS if name != "plain"},
    **{f"balls as {name}": {"curves": name} for name in ("arcs", "ellipse", "spline", "polyline", "lines")},
    **{f"hatching {name}": {"hatching": name} for name in ("lines", "block", "none")},
    **{f"centre line {name}": {"centre_line": name} for name in ("dashes", "none")},
    **{f"dimensions {name}": {"dimensions": name} for name in ("aligned", "diametric", "exploded", "block", "blank")},
    "dimensions without picture": {"dimensions": "no picture"},
    "dimensions on paper": {"dimensions": "on paper"},
    "outside": {"outside": True},
    "outside and exploded": {"outside": True, "dimensions": "exploded"},
    "blocks outside at half size": {"outside": True, "dimensions": "block", "scale": 0.5},
    "exploded with the text past an arrow": {"dimensions": "exploded", "text_outside": True},
    "beside the bearings": {"beside": True},
    "typed at half size": {"typed": True, "scale": 0.5},
    "upright at double size": {"scale": 2, "angle_deg": 90},
    "all hatched": {"hatched_shaft": True, "form": "hatched balls"},
    "traced": {
        "layers": "all on one",
        "curves": "lines",
        "hatching": "lines",
        "centre_line": "dashes",
        "dimensions": "exploded",
    },
}
CONVENTIONS = {
    "ordinary pairs": {"journal": "H7/k6", "bore": "H7/h6"},
    "ordinary pairs outside": {"journal": "H7/k6", "bore": "H7/h6", "outside": True},
    "ring classes": {"journal": "L0/k6", "bore": "H7/l0"},
    "ring classes with letter O": {"journal": "LO/k6", "bore": "H7/lO"},
    "ring class with digit 1": {"journal": "L0/k6", "bore": "H7/10"},
    "pairs in two texts": {"journal": "L0/k6", "bore": "H7/l0", "split_pairs": True},
    "mates by their own class": {"cover": "h8", "spacer": "E8", "seal": "h8"},
    "seal on a fine class": {"seal": "k6"},
    "no diameter signs": {"text": "{size}{fit}"},
    "full-width letters": {"journal": "ｋ６", "bore": "Ｈ７", "text": "Φ{size}{fit}"},
    "full-width brackets": {"journal": "k6（+0.018/+0.002）", "bore": "H7（+0.030/0）"},
    "cyrillic letters": {"journal": "к6", "bore": "Н7", "text": "Ф{size}{fit}"},
    "cyrillic italics": {"journal": "т6", "bore": "Н7"},
    "raised and lowered classes": {"journal": "{\\H0.7x;\\S^k6;}", "bore": "{\\H0.7x;\\SH7^;}"},
    "class and one deviation": {"journal": "k6({\\H0.5x;\\S+0,018^+0,002;})", "bore": "H7({\\H0.5x;\\S+0,03^;})"},
    "sign from a symbol font": {"text": "\\A1;{{\\fAIGDT|b0|i0;n}}\\H3.5;{size} {fit}"},
    "asterisk": {"text": "%%c{size}{fit}*"},
    "in brackets": {"text": "(%%c{size}{fit})"},
    "with a word": {"journal": "k6 Lagersitz", "bore": "H7 (轴承)"},
    "hyphen before the class": {"journal": "-k6", "bore": "-H7"},
}
PARTS = {
    "shaft": {"part": "shaft"},
    "shaft outside": {"part": "shaft", "outside": True},
    "shaft by deviations": {
        "part": "shaft",
        "journal": "{\\H0.7x;\\S+0.018^ +0.002;}",
        "seal": "{\\H0.7x;\\S-0.025^ -0.087;}",
    },
    "shaft with a fine seal": {"part": "shaft", "seal": "h8"},
    "shaft with a plain seal": {"part": "shaft", "seal": ""},
    "shaft in section": {"part": "shaft", "hatched_shaft": True},
    "shaft exploded": {"part": "shaft", "dimensions": "exploded", "layers": "all on one"},
    "shaft on paper": {"part": "shaft", "dimensions": "on paper"},
    "shaft without signs": {"part": "shaft", "text": "{size}{fit}"},
    "shaft without axis": {"part": "shaft", "centre_line": "none", "angle_deg": 90},
    "housing": {"part": "housing"},
    "housing outside": {"part": "housing", "outside": True},
    "housing with hatch lines": {"part": "housing", "hatching": "lines"},
    "housing unhatched": {"part": "housing", "hatching": "none"},
    "housing exploded": {"part": "housing", "dimensions": "block"},
    "housing from its end": {"part": "housing end"},
}
WAYS = BEARING_FORMS | EXPORTS | CONVENTIONS | PARTS


def with_wrong_case(traits):
    """Return the traits with a mistake: the bores' class in lower case, or on a shaft the journals' in capitals."""
    if traits.get("part") == "shaft":
        return traits | {"journal": "K6"}, "journal"
    return traits | {"bore": "k7"}, "bore"


def mixtures(count=60, seed=2):
    """Return drawings with a bearing's form, a way of export and a convention each, taken by chance."""
    chance = random.Random(seed)
    mixed = {}
    while len(mixed) < count:
        names = [chance.choice(list(ways)) for ways in (BEARING_FORMS, EXPORTS, CONVENTIONS)]
        form, export, convention = (WAYS[name] for name in names)
        is_contradictory = form.keys() & (export.keys() | convention.keys()) or export.keys() & convention.keys()
        has_own_numbers = "0.0" in convention.get("journal", "").replace(",", ".") and "bearing" in form
        needs_live_size = convention.get("split_pairs") and export
        if not (is_contradictory or has_own_numbers or needs_live_size):
            mixed[", ".join(names)] = form | export | convention
    return mixed


# Rows of a parts list, and the bearing in the catalogue that they name.
_OTHERS = (("1", "", "Cover", "1", "HT200"), ("2", "GB/T 5783-2000", "Bolt M8x25", "12", "8.8"))
PARTS_LISTS = {
    "number as the code": ("6208", "texts", [("3", "6208", "滚动轴承", "2", "GB/T 276-2013")]),
    "number joined to the name": ("6208", "attributes", [("3", "GB/T276-1994", "深沟球轴承6208-2Z", "2", "")]),
    "spaced name": ("6208", "texts", [("3", "GB/T276-94", "轴  承", "2", "6208")]),
    "standard and number alone": ("6208", "attributes", [("3", "GB/T 276-94", "6208", "2", "")]),
    "old chinese number": ("30207", "texts", [("3", "GB297-84", "圆锥滚子轴承7207E", "2", "")]),
    "gost on two rows": ("30207", "texts", [("3", "", "Подшипник 7207А", "2", ""), ("", "", "ГОСТ 27365-87", "", "")]),
    "gost short": ("6208", "texts", [("3", "", "Подшипник 208 ГОСТ 8338-75", "2", "")]),
    "gost under a heading": ("6208", "texts", [("", "", "Подшипники ГОСТ 8338-75", "", ""), ("3", "", "208", "2", "")]),
    "number on the next row": (
        "6208",
        "texts",
        [("3", "", "Rillenkugellager", "2", ""), ("", "", "DIN 625 - 6208", "", "")],
    ),
    "two lines in a cell": ("6208", "texts", [("3", "", "Rillenkugellager\\PDIN 625 - 6208 2RS", "2", "")]),
    "library name with sizes": ("6208", "texts", [("3", "DIN 625 T1 - 6208 - 40 x 80 x 18", "", "2", "")]),
    "file name": ("6208", "texts", [("3", "radial ball bearing_68_skf", "SKF - 6208 - 10,SI,NC,10_68", "2", "")]),
    "columns as paragraphs": ("6208", "columns", [("3", "GB/T 276-2013", "Ball bearing", "2", "6208")]),
    "on a layout": ("6208", "paper", [("3", "6208-2RS1", "BEARING, BALL", "2", "SKF")]),
}


def listed(name):
    """Return a drawing with that parts list and no section of the bearing, which would give it away."""
    bearing, list_form, rows = PARTS_LISTS[name]
    return Gearbox(bearing=bearing, part="shaft", rows=(*_OTHERS, *rows), list_form=list_form)
