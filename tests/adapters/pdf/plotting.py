"""Plots a DXF drawing to a PDF with live text. ezdxf lays the text out, so its places are not of our making."""

from ezdxf.addons.drawing import RenderContext
from ezdxf.addons.drawing.backend import Backend
from ezdxf.addons.drawing.config import Configuration
from ezdxf.addons.drawing.frontend import UniversalFrontend
from ezdxf.addons.drawing.pipeline import RenderPipeline2d, prepare_string_for_rendering
from ezdxf.fonts import fonts
from ezdxf.lldxf.encoding import decode_dxf_unicode

from tests.adapters.pdf.printing import pdf

_FACE = fonts.FontFace(filename="LiberationSans-Regular.ttf")  # it has the widths of PDF's own Helvetica
_CAPITAL_EM = 0.69


class _Lines(Backend):
    def __init__(self):
        super().__init__()
        self.operators, self.points = ["0.15 w"], []

    def draw_line(self, start, end, properties):
        self.polyline([start, end])

    def draw_path(self, path, properties, paint="S"):
        for part in path.sub_paths():
            self.polyline(list(part.flattening(0.05, 4)), paint)

    def draw_filled_paths(self, paths, properties):
        for path in paths:
            self.draw_path(path, properties)

    def draw_filled_polygon(self, points, properties):
        self.polyline(points.vertices(), "f")

    def polyline(self, points, paint="S"):
        self.points += points
        steps = [f"{point.x:.3f} {point.y:.3f} {'l' if number else 'm'}" for number, point in enumerate(points)]
        self.operators.append(f"{' '.join(steps)} {paint}")

    def ignore(self, *arguments):
        pass

    set_background = draw_point = draw_image = clear = ignore


class _LiveText(RenderPipeline2d):
    drawn_signs = False

    def draw_text(self, text, transform, properties, cap_height, dxftype="TEXT"):
        text = decode_dxf_unicode(prepare_string_for_rendering(text, dxftype))
        font = self.text_engine.get_font(properties.font or _FACE)
        (a, b, *_), (c, d, *_), _, (x, y, *_) = transform.rows()
        for index, letter in enumerate(text):
            left = font.text_width_ex(text[:index], cap_height) if index else 0
            if letter in "Ø⌀∅" and self.drawn_signs:
                for outline in self.text_engine.get_text_glyph_paths("Ø", _FACE, cap_height):
                    outline.transform_inplace(type(transform).translate(left, 0, 0) @ transform)
                    self.backend.draw_path(outline, None, "")
                    self.backend.operators.append("f*")
            elif code := letter.replace("⌀", "Ø").replace("∅", "Ø").encode("cp1252", "ignore"):
                matrix = " ".join(f"{each:.4f}" for each in (a, b, c, d, x + a * left, y + b * left))
                self.backend.operators.append(
                    f"BT /H {cap_height / _CAPITAL_EM:.3f} Tf {matrix} Tm <{code.hex()}> Tj ET"
                )


def plotted(document, drawn_signs):
    """Return model space as a PDF at full size. With `drawn_signs`, each Ø is an outline and no part of the text."""
    lines = _Lines()
    pipeline = _LiveText(lines)
    pipeline.drawn_signs = drawn_signs
    pipeline.text_engine.get_font = lambda _: fonts.make_font(_FACE.filename, 1)
    UniversalFrontend(RenderContext(document), pipeline, Configuration(hatching_timeout=5)).draw_layout(
        document.modelspace()
    )
    xs, ys = [point.x for point in lines.points], [point.y for point in lines.points]
    scale = 72 / 25.4
    page = f"{scale} 0 0 {scale} {-min(xs) * scale:.2f} {-min(ys) * scale:.2f} cm " + "\n".join(lines.operators)
    return pdf(page, box=(0, 0, round((max(xs) - min(xs)) * scale), round((max(ys) - min(ys)) * scale)))
