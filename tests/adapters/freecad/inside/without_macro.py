"""A document saved by the first release, opened by someone who does not have the macro."""

import importlib.util

import FreeCAD
import models as m


def check_stored_document_opens_whole():
    assert importlib.util.find_spec("bfit_macro") is None
    document = FreeCAD.openDocument(str(m.STORED))
    for item in document.Objects:
        item.touch()
    document.recompute()
    assert [item.Name for item in document.Objects if not item.isValid() or hasattr(item, "Proxy")] == []
    shaft, housing = m.labels(document)
    assert shaft.LabelText == ["Ø25 k5 (+0.011/+0.002)", "6205-C3, Drive end"]
    assert housing.LabelText[0] == "Ø52 H7 (+0.030/0)"
    assert [m.linked_faces(label)[0].Surface.Radius for label in (shaft, housing)] == [12.5, 26]
    assert (shaft.Bearing, shaft.Duty["radial_load_n"]) == ("6205-C3", "1200")
    assert (round(document.Seat.getRawValue(), 4), *m.tolerance(document.Seat)) == (25, "⌀%.4w k5", 0.011, 0.002)
    assert (round(document.Bore.getRawValue(), 4), *m.tolerance(document.Bore)) == (52, "⌀%.4w H7", 0.03, 0)


def check_callout_follows_a_sketch_and_a_chamfer():
    document = FreeCAD.openDocument(str(m.ROOT / "tests" / "stored" / "v3" / "freecad.FCStd"))
    applied = ["Ø25 k5 (+0.011/+0.002)", "Ø52 H7 (+0.030/0)"]
    for radius, label, dimension in (
        ("8.5 mm", "CHECK FIT: the Ø25 face has changed", "⌀17 CHECK FIT"),
        ("12.5 mm", applied[0], "⌀25 k5 (+0.011/+0.002)"),
    ):
        document.Sketch.setDatum("Radius1", FreeCAD.Units.Quantity(radius))
        document.recompute()
        assert (m.texts(document), m.printed(document.Seat)) == ([label, applied[1]], dimension)

    # A chamfer at the far end renumbers the faces, and TechDraw moves the dimension to it.
    seat_number = m.face(document.Shaft, 25, x=30)
    edges = enumerate(document.Revolution.Shape.Edges, 1)
    chamfer = document.Shaft.newObject("PartDesign::Chamfer", "Chamfer")
    chamfer.Base = document.Revolution, [f"Edge{number}" for number, edge in edges if edge.BoundBox.XMin > 116]
    document.recompute()
    assert m.face(document.Shaft, 25, x=30) != seat_number
    assert m.texts(document) == applied
    assert m.printed(document.Seat).endswith("CHECK FIT")
    assert [item.Name for item in document.Objects if not item.isValid() or hasattr(item, "Proxy")] == []


def check_callout_flags_itself_when_its_seat_changes():
    assert importlib.util.find_spec("bfit_macro") is None
    document = FreeCAD.openDocument(str(m.ROOT / "tests" / "stored" / "v2" / "freecad.FCStd"))
    for radius_mm, label, dimension in (
        (8.5, "CHECK FIT: the Ø25 face has changed", "⌀17 CHECK FIT"),
        (12.5, "Ø25 k5 (+0.011/+0.002)", "⌀25 k5 (+0.011/+0.002)"),
    ):
        document.Step1.Radius = radius_mm
        document.recompute()
        assert [item.Name for item in document.Objects if not item.isValid() or hasattr(item, "Proxy")] == []
        assert m.texts(document) == [label, "Ø52 H7 (+0.030/0)"]
        assert (m.printed(document.Seat), m.printed(document.Bore)) == (dimension, "⌀52 H7 (+0.030/0)")
