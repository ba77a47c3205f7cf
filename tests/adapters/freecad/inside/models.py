"""Documents for the checks, and ways to look at them that do not use the macro."""

import itertools
import json
import os
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

FOLDER = Path(os.environ["CHECK_FOLDER"])
ROOT = Path(os.environ["CHECK_ROOT"])
STORED = ROOT / "tests" / "stored" / "v1" / "freecad.FCStd"
RECORD = Path(FreeCAD.getUserMacroDir(True), "bfit_macro", "command.json")
X, Y, Z = Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1)
# Diameter and length of each step. The first Ø25 is as long as it is wide; the second is no seat.
STEPS = ((20, 22), (25, 25), (32, 40), (25, 18), (18, 12))


@contextmanager
def installed(**changes):
    """Change, for a while, what the installer recorded."""
    good = RECORD.read_bytes()
    RECORD.write_text(json.dumps({**json.loads(good), **changes}))
    try:
        yield
    finally:
        RECORD.write_bytes(good)


def new_document(name="Spindle"):
    document = FreeCAD.newDocument(name)
    document.UndoMode = 1
    return document


def shaft_shape(steps=STEPS, bore=0):
    """Return a stepped shaft along X."""
    points, x = [Vector(0, bore / 2, 0)], 0
    for diameter, length in steps:
        points += [Vector(x, diameter / 2, 0), Vector(x + length, diameter / 2, 0)]
        x += length
    outline = Part.makePolygon([*points, Vector(x, bore / 2, 0), points[0]])
    return Part.Face(outline).revolve(Vector(), X, 360)


def ring_shape(bore, outside, width, x=0):
    start = Vector(x, 0, 0)
    return Part.makeCylinder(outside / 2, width, start, X).cut(Part.makeCylinder(bore / 2, width, start, X))


def housing_shape(bore=52, x=32):
    """Return a block with a bore 15 deep from x, against a shoulder."""
    block = Part.makeBox(20, 76, 76, Vector(x - 5, -38, -38))
    return block.cut(Part.makeCylinder(bore / 2, 15, Vector(x, 0, 0), X)).cut(Part.makeCylinder(21, 60, Vector(), X))


def feature(document, label, shape, parent=None):
    item = document.addObject("Part::Feature", "Part")
    item.Label, item.Shape = label, shape
    if parent:
        parent.addObject(item)
    document.recompute()
    return item


def shaft_body(document):
    """Return the shaft as a Body with one parametric feature for each step, named Step0 and so on."""
    body = document.addObject("PartDesign::Body", "Shaft")
    for number, (diameter, length) in enumerate(STEPS):
        step = body.newObject("PartDesign::AdditiveCylinder", f"Step{number}")
        step.Radius, step.Height, step.Placement = diameter / 2, length, Placement(Vector(), Rotation(Z, X))
        step.setExpression("Placement.Base.x", " + ".join(["0 mm", *(f"Step{n}.Height" for n in range(number))]))
    document.recompute()
    return body


def face(item, diameter, x=None):
    """Return the name of the cylindrical face of that diameter, at x if there are several."""
    shape = Part.getShape(item, transform=False)
    for number, candidate in enumerate(shape.Faces, 1):
        box = candidate.BoundBox
        is_round = abs(2 * getattr(candidate.Surface, "Radius", 0) - diameter) < 1e-6
        if is_round and (x is None or box.XMin < x < box.XMax):
            return f"Face{number}"
    raise LookupError(f"no Ø{diameter} at {x}")


def page(document):
    sheet = document.addObject("TechDraw::DrawPage", "Page")
    sheet.Template = document.addObject("TechDraw::DrawSVGTemplate", "Template")
    sheet.Template.Template = str(Path(__file__).with_name("page.svg"))
    return sheet


def view(sheet, source, direction=-Y, x_direction=X, at=(100, 150), kind="DrawViewPart", **properties):
    item = sheet.Document.addObject(f"TechDraw::{kind}", "View")
    sheet.addView(item)
    item.Source, item.Direction, item.XDirection, item.ScaleType = [source], direction, x_direction, "Custom"
    for name, value in properties.items():
        setattr(item, name, value)
    item.X, item.Y = at
    sheet.Document.recompute()
    return item


def section(sheet, base, at, normal=-Y):
    options = {"BaseView": base, "SectionNormal": normal, "SectionOrigin": base.Source[0].Shape.BoundBox.Center}
    return view(sheet, base.Source[0], normal, X, at, "DrawViewSection", **options)


def edges(item, wanted):
    """Return the names of the view's edges that satisfy `wanted`."""
    names = (f"Edge{number}" for number in range(len(item.getVisibleEdges())))
    return [name for name in names if wanted(item.getEdgeBySelection(name))]


def outlines(item, length):
    """Return the two edges of that length that run along the shaft, as its Ø32 step does."""

    def lines(wanted):
        names = edges(item, lambda edge: isinstance(edge.Curve, Part.Line) and abs(edge.Length - wanted) < 1e-3)
        return {name: item.getEdgeBySelection(name).Curve.Direction for name in names}

    axis = next(iter(lines(40).values()))
    found = [name for name, direction in lines(length).items() if direction.cross(axis).Length < 1e-3]
    assert len(found) == 2, found
    return found


def circle(item, diameter):
    return edges(item, lambda edge: abs(2 * getattr(edge.Curve, "Radius", 0) - diameter) < 1e-3)[:1]


def vertex(item, x, y):
    number = 0
    while (item.getVertexBySelection(f"Vertex{number}").Point - Vector(x, y, 0)).Length > 1e-3:
        number += 1
    return f"Vertex{number}"


def dimension(item, name, kind, references, at=(0, 0), **properties):
    measure = item.Document.addObject("TechDraw::DrawViewDimension", name)
    measure.Type = kind
    measure.References2D = [(item, reference) for reference in references]
    next(user for user in item.InListRecursive if user.TypeId == "TechDraw::DrawPage").addView(measure)
    measure.X, measure.Y = at
    for key, value in properties.items():
        setattr(measure, key, value)
    item.Document.recompute()
    return measure


def tolerance(measure):
    return measure.FormatSpec, measure.OverTolerance.Value, measure.UnderTolerance.Value


def printed(measure):
    """Return what a dimension shows, given that it has no deviations of TechDraw's. It converts all but fixed text."""
    assert not (measure.ArbitraryTolerances or measure.OverTolerance.Value or measure.UnderTolerance.Value)
    if measure.Arbitrary:
        return measure.getText()
    return measure.FormatSpec.replace("%.4w", f"{round(measure.getRawValue(), 4):g}")


def labels(document):
    return document.findObjects("App::AnnotationLabel")


def texts(document):
    return sorted(label.LabelText[0] for label in labels(document))


def linked_faces(label):
    """Return the faces that the label links to, in their part's own coordinates."""
    holder, names = label.Faces
    return [Part.getShape(holder, name, needSubElement=True, transform=False) for name in names]


def state(document):
    """Return every object's name, and all that the macro may change on labels and dimensions."""
    kinds = ("App::AnnotationLabel", "TechDraw::DrawViewDimension")
    return {
        item.Name: {name: repr(getattr(item, name)).replace("-0.0 ", "0.0 ") for name in item.PropertiesList}
        for item in document.Objects
        if item.TypeId in kinds
    }, [item.Name for item in document.Objects]


def differences(one, other):
    """Return the properties in which two states differ."""
    found = []
    for name in one[0].keys() & other[0].keys():
        for key in one[0][name].keys() | other[0][name].keys():
            values = one[0][name].get(key), other[0][name].get(key)
            if values[0] != values[1]:
                found.append((name, key, *values))
    return found


def spindle():
    """Return a document with a shaft, a 6205 and a housing, and a drawing of shaft and housing."""
    document = new_document()
    shaft = shaft_body(document)
    feature(document, "Bearing 6205", ring_shape(25, 52, 15, x=32))
    housing = feature(document, "Housing", housing_shape())
    sheet = page(document)
    side = view(sheet, shaft, at=(150, 160), Scale=2)
    seat = outlines(side, 25)
    dimension(side, "Seat", "DistanceY", seat, at=(-46, 0))
    dimension(side, "Length", "DistanceX", seat[:1], at=(-48, -40))
    dimension(side, "Other", "DistanceY", outlines(side, 18), at=(76, 0))
    front = view(sheet, housing, X, Y, at=(70, 60))
    dimension(front, "Bore", "Diameter", circle(front, 52), at=(62, 24))
    cut = section(sheet, front, at=(205, 60))
    dimension(cut, "BoreInSection", "DistanceY", [vertex(cut, 10, 26), vertex(cut, 10, -26)], at=(28, 0))
    return document


def cross(one, other):
    """Whether two lines on the screen cross."""

    def side(line, point):
        (x0, y0), (x1, y1) = line
        return (x1 - x0) * (point[1] - y0) - (y1 - y0) * (point[0] - x0)

    return side(one, other[0]) * side(one, other[1]) < 0 and side(other, one[0]) * side(other, one[1]) < 0


def label_faults(labels, screen_size):
    """Return what is wrong with labels, each given as its leader's start and end and its text's size, in pixels."""
    faults = []
    for _, (x, y), (width, height) in labels:
        if not (0 <= x <= screen_size[0] - width and 0 <= y <= screen_size[1] - height):
            faults.append("off the screen")
    for (start, end, _), (other_start, (x, y), (width, height)) in itertools.permutations(labels, 2):
        left, bottom, right, top = x + 1, y + 1, x + width - 1, y + height - 1  # frames may touch
        if cross((start, end), (other_start, (x, y))):
            faults.append("leaders cross")
        if cross((start, end), ((left, bottom), (right, top))) or cross((start, end), ((left, top), (right, bottom))):
            faults.append("a leader crosses a text")
        if left < end[0] + 2 < right and bottom < end[1] + 2 < top:
            faults.append("texts overlap")
    return faults
