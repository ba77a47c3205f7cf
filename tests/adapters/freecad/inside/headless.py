"""The macro in freecadcmd. Deviations are those of ISO 286-2."""

import itertools
import json
import math
import os
import random
import re
import runpy
import shutil
import subprocess
from functools import partial
from pathlib import Path

import FreeCAD
import models as m
import Part
from bfit_macro import script
from bfit_macro.calculation.positions import DocumentPosition
from bfit_macro.errors import MacroError
from bfit_macro.gui.result_pane import fit_html
from bfit_macro.marking import changes
from bfit_macro.marking.callouts import CalloutPieces, with_callout, with_flag
from bfit_macro.marking.label_placement import ModelScreen, lay_out
from bfit_macro.model.parts import parts_of
from bfit_macro.model.selection import selected_seats
from bfit_macro.session import MacroSession, wait
from FreeCAD import Placement, Rotation, Vector
from models import X, Y, Z

K5 = {"shaft_class": "k5", "housing_class": "H7", "radial_load_n": 1200}
SEAT, BORE = "Ø25 k5 (+0.011/+0.002)", "Ø52 H7 (+0.030/0)"
PLAIN = ("%.2w", 0, 0)
SAVED = str(m.FOLDER / "spindle.FCStd")


def refusal(action, *arguments, **options):
    try:
        action(*arguments, **options)
    except MacroError as error:
        return str(error)
    raise AssertionError("not refused")


def annotated():
    """Return the spindle, annotated once and from then on read from its file."""
    if not Path(SAVED).exists():
        document = m.spindle()
        script.annotate(document, **K5)
        document.saveAs(SAVED)
        FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(SAVED)
    document.UndoMode = 1
    return document


def refresh(document):
    document.recompute()
    return changes.refresh(document, parts_of(document))


def shaft_label(document):
    return next(label for label in m.labels(document) if label.Label.endswith("shaft"))


def mark(document, *callouts):
    """Apply each (object, face, callout pieces) without bfit, where only the FreeCAD side is under test."""
    parts, fits = parts_of(document), {}
    for number, (item, face, (size, iso_class, upper, lower)) in enumerate(callouts):
        seat = selected_seats([(item, face)], parts)[0]
        text = f"Ø{size} {iso_class} ({'/'.join(filter(None, (upper, lower)))})"
        pieces = {"text": text, "size": size, "iso_class": iso_class, "upper": upper, "lower": lower}
        fits[DocumentPosition(f"P{number}", [seat], "6205")] = {
            seat.cylinder.side: {"callout_text": pieces},
            "verdict": "pass",
        }
    return changes.apply(document, parts, fits, inch=False).notes


PIECES = ("25", "k5", "+0.011", "+0.002")
SET = ("⌀25 k5 (+0.011/+0.002)", 0, 0)


def check_whole_document_gets_labels_and_dimensions():
    document = annotated()
    assert m.texts(document) == [SEAT, BORE]
    label = shaft_label(document)
    (seat,) = m.linked_faces(label)
    assert label.Faces[0] is document.Shaft
    assert (seat.Surface.Radius, round(seat.BoundBox.XMin), round(seat.BoundBox.XMax)) == (12.5, 22, 47)
    assert (label.BasePosition - Vector(39.5, 0, 12.5)).Length < 1e-3
    assert (label.Bearing, label.Duty["radial_load_n"], label.BfitFormat) == ("6205", "1200", 1)
    assert m.tolerance(document.Seat) == SET
    assert m.tolerance(document.Bore) == m.tolerance(document.BoreInSection) == ("⌀52 H7 (+0.030/0)", 0, 0)
    assert m.tolerance(document.Length) == m.tolerance(document.Other) == PLAIN


def check_each_apply_is_one_undo_step_and_redo_keeps_the_signs():
    document = m.spindle()
    session = MacroSession(document)
    (position,) = [position for position in wait(session.positions) if position.chosen]
    states = [m.state(document)]
    for shaft, housing, texts in (
        ("k5", "N7", ["⌀25 k5 (+0.011/+0.002)", "⌀52 N7 (-0.009/-0.039)"]),
        ("js6", "J7", ["⌀25 js6 (±0.0065)", "⌀52 J7 (+0.018/-0.012)"]),
        ("h6", "JS7", ["⌀25 h6 (0/-0.013)", "⌀52 JS7 (±0.015)"]),
    ):
        position.duty = {"shaft_class": shaft, "housing_class": housing}
        assert not session.apply(), "the answer for the earlier inputs must not be written"
        assert m.state(document) == states[-1]
        wait(session.fits)
        assert session.apply()
        assert [m.printed(item) for item in (document.Seat, document.Bore)] == texts
        assert refresh(document) == []
        states.append(m.state(document))
    session.bfit.close()
    assert document.UndoNames == ["Bearing fits"] * 3
    assert len(m.labels(document)) == 2
    for step, order in ((document.undo, states[-2::-1]), (document.redo, states[1:])) * 2:
        for expected in order:
            step()
            assert m.state(document) == expected, m.differences(m.state(document), expected)


def check_installed_macro_changes_nothing_on_a_second_run():
    document = annotated()
    before = m.state(document)
    runpy.run_path(FreeCAD.getUserMacroDir(True) + "BearingFits.FCMacro")
    assert m.state(document) == before
    assert document.UndoCount == 0


def check_installed_macro_annotates_despite_freecads_own_environment():
    document = m.spindle()
    os.environ.update(PYTHONHOME=str(m.FOLDER), PYTHONPATH=str(m.FOLDER))
    try:
        runpy.run_path(FreeCAD.getUserMacroDir(True) + "BearingFits.FCMacro")
    finally:
        del os.environ["PYTHONHOME"], os.environ["PYTHONPATH"]
    assert [text[:3] for text in m.texts(document)] == ["Ø25", "Ø52"]
    assert not list(Path(FreeCAD.ConfigGet("UserCachePath")).glob("bfit-*"))


def printed(*files):
    """Return what the installed macro says in a freecadcmd of its own."""
    command = [shutil.which("freecadcmd"), *files, FreeCAD.getUserMacroDir(True) + "BearingFits.FCMacro"]
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True).stdout.decode()


def check_plain_freecadcmd_prints_callouts_or_the_way_on():
    assert "freecadcmd model.FCStd BearingFits.FCMacro" in printed()
    annotated()
    assert f"B1 Shaft: 6205, shaft {SEAT}, housing {BORE}." in printed(SAVED)


def check_script_names_its_guesses_and_the_seats_that_it_leaves_out():
    document = m.new_document()
    m.feature(document, "Shaft", m.shaft_shape(((18, 22), (25, 15), (33, 40))))
    line = next(line for line in refusal(script.annotate, document).splitlines() if line.startswith("B1 Shaft Ø25"))
    eval(line.partition("To confirm it: ")[2], {"annotate": script.annotate, "document": document})
    assert m.texts(document) == [SEAT]
    document = m.new_document()
    m.feature(document, "Shaft", m.shaft_shape())
    m.feature(document, "Ring", m.ring_shape(25, 52, 15, x=32))
    m.feature(document, "Housing", m.housing_shape())
    assert any("6205 is picked by size alone" in note for note in script.annotate(document)["notes"])


def check_bearings_of_a_near_size_are_offered_only_for_a_face_of_no_bearings_size():
    for diameter, has_inch_bearing in ((25, False), (25.2, True)):
        document = m.new_document()
        shaft = m.feature(document, "Shaft", m.shaft_shape(((18, 22), (diameter, 15), (33, 40))))
        session = MacroSession(document, [(shaft, m.face(shaft, diameter))])
        (position,) = wait(session.positions)
        offers = wait(partial(session.offers, position))
        session.bfit.close()
        assert offers["6205"] == "25x52x15, deep groove ball"
        assert ("R16" in offers) == has_inch_bearing


def check_neighbour_in_a_merged_import_is_no_part_of_the_seat():
    document = m.new_document()
    merged = m.feature(document, "Merged", Part.makeCompound([m.housing_shape(), m.ring_shape(52, 70, 9, x=47)]))
    mark(document, (merged, m.face(merged, 52, x=40), ("52", "H7", "+0.030", "0")))
    assert m.labels(document)[0].Faces[1] == [m.face(merged, 52, x=40)]


def check_labels_of_a_bulky_model_are_apart_in_the_standard_views():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    case = m.feature(document, "Case", m.ring_shape(190, 200, 120))
    mark(document, *((shaft, m.face(shaft, 25, x), PIECES) for x in (30, 90)))
    one, other = (label.BasePosition + label.TextPosition for label in m.labels(document))
    for up in (Y, Z, Vector(-1, 1, 2).normalize()):  # a label is about 7 % of the height of a fitted view
        assert abs((one - other).dot(up)) > 0.08 * case.Shape.BoundBox.DiagonalLength


def check_example_in_the_manual():
    document = annotated()
    FreeCAD.closeDocument(document.Name)
    folder = m.FOLDER / "manual"
    folder.mkdir()
    shutil.copy(SAVED, folder)
    os.chdir(folder)
    example = (m.ROOT / "docs" / "freecad.md").read_text(encoding="utf-8").split("```python")[1].split("```")[0]
    exec(example, {})
    assert sorted(path.name for path in (folder / "out").iterdir()) == sorted(script.EXPORTS)
    assert {label.Bearing for label in m.labels(FreeCAD.ActiveDocument)} == {"6205-C3"}


def check_label_follows_a_seat_that_moves_along_the_shaft():
    document = annotated()
    document.Step0.Height = 62  # the seat now lies where the Ø32 step was, and the Ø20 where the seat was
    assert not [note for note in refresh(document) if "Ø25" in note]
    label = shaft_label(document)
    assert label.LabelText[0] == SEAT
    assert round(m.linked_faces(label)[0].BoundBox.XMin) == 62
    assert abs(label.BasePosition.x - 79.5) < 1e-3
    assert document.UndoNames == ["Update bearing fits"]


def check_label_follows_its_face_when_the_numbers_shift():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    old = m.face(shaft, 25, x=90)
    mark(document, (shaft, old, PIECES))
    shaft.Shape = m.shaft_shape(((16, 5), (25, 5), (20, 12), *m.STEPS[1:]))
    assert refresh(document) == []
    assert m.labels(document)[0].Faces[1] == [m.face(shaft, 25, x=90)] != [old]


def check_label_follows_a_bore_that_moves_sideways_and_a_part_that_is_cut():
    document = m.new_document()
    housing = m.feature(document, "Housing", m.housing_shape())
    mark(document, (housing, m.face(housing, 52), ("52", "H7", "+0.030", "0")))
    housing.Shape = m.housing_shape().transformed(Placement(Vector(0, 30, 0), Rotation()).toMatrix(), True)
    assert refresh(document) == []
    cut = document.addObject("Part::Cut", "Drilled")
    cut.Base, cut.Tool = housing, m.feature(document, "Hole", Part.makeCylinder(2, 60, Vector(0, 0, 32), X))
    housing.Visibility = cut.Tool.Visibility = False
    assert refresh(document) == []
    (label,) = m.labels(document)
    assert label.Faces == (cut, [m.face(cut, 52)])
    assert (label.BasePosition - Vector(39.5, 30, -26)).Length < 1e-3


def check_resized_seat_is_flagged_on_label_and_drawing_until_it_is_settled():
    document = annotated()
    document.Step1.Radius = 15
    assert "B1 Shaft: Ø25 is now Ø30." in refresh(document)
    label = next(label for label in m.labels(document) if label.Label.startswith("CHECK FIT"))
    assert label.LabelText[:2] == ["CHECK FIT: Ø25 is now Ø30", f"was {SEAT}"]
    assert m.tolerance(document.Seat) == ("⌀%.4w CHECK FIT", 0, 0)
    assert m.tolerance(document.Bore)[0] == "⌀52 H7 (+0.030/0)"
    folder = m.FOLDER / "all flagged"
    folder.mkdir()
    (folder / "model.step").write_text("of the Ø25 seat", encoding="utf-8")
    _, sheet = script.export(document, folder)
    names = sorted(path.name for path in folder.iterdir())
    assert names == ["check-sheet.html", "check-sheet.pdf", "model.outdated-1.step"]
    assert (folder / "model.outdated-1.step").read_text(encoding="utf-8") == "of the Ø25 seat"
    assert "B1 Shaft: The shaft seat has changed: Ø25 is now Ø30." in sheet.read_text(encoding="utf-8")
    assert "k5" not in sheet.read_text(encoding="utf-8")
    assert "CHECK FIT" in label.LabelText[0]

    document.Step1.Radius = 12.5
    assert refresh(document) == []
    assert (label.LabelText[0], m.tolerance(document.Seat)) == (SEAT, SET)


def check_resized_seat_takes_a_new_bearing():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    mark(document, (shaft, m.face(shaft, 25, x=30), PIECES))
    shaft.Shape = m.shaft_shape(((20, 22), (30, 25), (36, 40), *m.STEPS[3:]))
    m.labels(document)[0].Position = "Shaft Ø25"
    seat = [(shaft, m.face(shaft, 30))]
    assert "6205 needs a Ø25 shaft seat, but the face is Ø30" in refusal(script.annotate, document, seat, "6205")
    script.annotate(document, seat, "6206", shaft_class="m6")
    assert [label.LabelText[:2] for label in m.labels(document)] == [["Ø30 m6 (+0.021/+0.008)", "B1 Shaft Ø30, 6206"]]


def check_seat_that_has_gone_is_flagged_and_not_moved_to_its_twin():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    side = m.view(m.page(document), shaft)
    seat = m.dimension(side, "Seat", "DistanceY", m.outlines(side, 25))
    mark(document, (shaft, m.face(shaft, 25, x=30), PIECES))
    shaft.Shape = m.shaft_shape(((20, 22), (32, 65), *m.STEPS[3:]))
    assert refresh(document) == ["P0: the Ø25 face has gone."]
    (label,) = m.labels(document)
    assert (label.LabelText[0], label.Faces[1]) == ("CHECK FIT: the Ø25 face has gone", [])
    assert m.tolerance(seat) == ("⌀%.4w CHECK FIT", 0, 0)
    document.removeObject(shaft.Name)
    assert refresh(document) == ["P0: the Ø25 face has gone."]


def check_page_that_is_not_kept_updated_keeps_its_callouts():
    document = annotated()
    document.Page.KeepUpdated = False
    document.Seat.TextAfter = " GRIND"
    document.Seat.recompute()
    document.saveAs(str(m.FOLDER / "frozen.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(m.FOLDER / "frozen.FCStd"))
    assert "View is not drawn. Update its page and run again, to match its dimensions." in refresh(document)
    assert m.tolerance(document.Seat) == ("⌀25 k5 (+0.011/+0.002) GRIND", 0, 0)


def check_tolerance_edited_on_the_drawing_is_not_set_back_in_silence():
    document = annotated()
    document.Seat.setExpression("FormatSpec", None)
    document.Seat.FormatSpec, document.Seat.OverTolerance = "⌀%.4w k6", 0.015
    assert refresh(document) == [f"Seat is set to {SEAT} again. For another class, use the dialog."]
    assert m.tolerance(document.Seat) == SET


def check_deleting_a_label_gives_its_dimension_back():
    document = annotated()
    document.removeObject(shaft_label(document).Name)
    assert refresh(document) == ["Seat is back to its earlier format, as its label has been deleted."]
    assert m.tolerance(document.Seat) == PLAIN
    assert document.Seat.EqualTolerance
    assert "BfitRecord" not in document.Seat.PropertiesList


def check_dimensions_are_told_by_geometry_in_every_kind_of_view():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    shaft.Placement = Placement(Vector(5, 6, 7), Rotation(X, Z))
    frame = document.addObject("App::Part", "Frame")
    frame.addObject(shaft)
    frame.Placement = Placement(Vector(40, 0, 0), Rotation(Y, 180))
    sheet = m.page(document)
    upright = m.view(sheet, shaft, Scale=0.5)
    views = {
        "DistanceX": [upright, m.view(sheet, frame), m.view(sheet, shaft, -Y, -X)],
        "DistanceY": [m.view(sheet, shaft, Rotation=90)],
        "Distance": [m.view(sheet, shaft, Rotation=30)],
    }
    seats, others = [], []
    for kind, items in views.items():
        for item in items:
            seats.append(m.dimension(item, "Seat", kind, m.outlines(item, 25)))
            others.append(m.dimension(item, "Twin", kind, m.outlines(item, 18)))
            others.append(m.dimension(item, "Length", "Distance", m.outlines(item, 25)[:1]))
    diagonal = [m.vertex(upright, -12.5, -36.5), m.vertex(upright, 12.5, -11.5)]
    seats.append(m.dimension(upright, "Across", "DistanceX", diagonal))
    others.append(m.dimension(upright, "Along", "DistanceY", diagonal))
    options = {"BaseView": upright, "AnchorPoint": Vector(0, -24, 0), "Radius": 60, "Scale": 2}
    detail = m.view(sheet, shaft, kind="DrawViewDetail", **options)
    seats.append(m.dimension(detail, "Detail", "DistanceX", m.outlines(detail, 25)))
    group = document.addObject("TechDraw::DrawProjGroup", "Group")
    sheet.addView(group)
    group.Source = [shaft]
    group.addProjection("Front")
    left = group.addProjection("Left")
    document.recompute()
    seats.append(m.dimension(left, "InGroup", "Distance", m.outlines(left, 25)))
    twin = m.feature(document, "Twin shaft", m.shaft_shape())
    twin_view = m.view(sheet, twin)
    others.append(m.dimension(twin_view, "OtherPart", "DistanceY", m.outlines(twin_view, 25)))
    assert {round(abs(item.getRawValue()), 3) for item in seats + others} == {25}

    assert mark(document, (shaft, m.face(shaft, 25, x=30), PIECES)) == []
    assert {item.Name: m.tolerance(item) for item in seats} == {item.Name: SET for item in seats}
    assert {item.Name: m.tolerance(item) for item in others} == {item.Name: PLAIN for item in others}


def check_end_view_is_left_alone_unless_all_faces_in_line_agree():
    document = m.new_document()
    shaft = m.shaft_body(document)
    end = m.view(m.page(document), shaft.Tip, X, Y)
    circle = m.dimension(end, "Circle", "Diameter", m.circle(end, 25))
    (note,) = mark(document, (shaft.Tip, m.face(shaft, 25, x=30), PIECES))
    assert "Circle has the size of a seat, but was left alone" in note
    assert m.tolerance(circle)[1:] == (0, 0)
    assert mark(document, (shaft, m.face(shaft, 25, x=90), PIECES)) == []
    assert m.tolerance(circle) == SET


def check_designers_words_stay_and_an_old_tolerance_goes():
    cases = {
        "%.0f": "⌀25 k5 (+0.011/+0.002)",
        "Ø%.2f": "⌀25 k5 (+0.011/+0.002)",
        "2x ⌀%.2f h6": "2x ⌀25 k5 (+0.011/+0.002)",
        "⌀%.2w H7/g6 GRIND": "⌀25 k5 (+0.011/+0.002) GRIND",
        "%.1f js6 (±0.0065)": "⌀25 k5 (+0.011/+0.002)",
        "%.1f +0,02/-0,01 THRU": "⌀25 k5 (+0.011/+0.002) THRU",
        "%.2f 2 PLACES": "⌀25 k5 (+0.011/+0.002) 2 PLACES",
        "Ø25 m6": "⌀25 k5 (+0.011/+0.002)",
    }
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    side = m.view(m.page(document), shaft)
    seat = m.outlines(side, 25)
    items = {
        text: m.dimension(side, "D", "DistanceY", seat, FormatSpec=text, Arbitrary="%" not in text) for text in cases
    }
    loose = m.dimension(side, "Loose", "DistanceY", seat, OverTolerance=0.1)
    basic = m.dimension(side, "Basic", "DistanceY", seat, TheoreticalExact=True)
    notes = mark(document, (shaft, m.face(shaft, 25, x=30), PIECES))
    assert {text: item.FormatSpec for text, item in items.items()} == cases
    assert all(item.Arbitrary for item in items.values())
    assert (m.tolerance(loose), m.tolerance(basic)) == (SET, PLAIN)
    assert sum("had a tolerance of its own" in note for note in notes) == 6
    assert "theoretically exact" in notes[-1]


def check_any_format_ends_with_one_diameter_sign_and_one_tolerance():
    callout = CalloutPieces(SEAT, *PIECES, inch=False)
    for count, sign, number, old, words in itertools.product(
        ("", "2x ", "2 x "),
        ("", "Ø", "⌀", "ø ", "∅"),
        ("%.2f", "%.0f", "%g", "%.3w", "25", "25,00"),
        ("", "h6", " JS7", " H7/k6", " k6 (+0.015/+0.002)", " ±0.1", " h6 0/-0.013", " h6 (0/−0,013)"),
        ("", " THRU", " 2 PLACES", " x 15 DEEP", " 0.4 RA"),
    ):
        text = count + sign + number + old + words
        once = with_callout(text, callout)
        assert once["FormatSpec"] == count + "⌀25 k5 (+0.011/+0.002)" + words, (text, once)
        assert with_callout(once["FormatSpec"], callout) == once
        assert with_callout(with_flag(once["FormatSpec"], callout)["FormatSpec"], callout) == once


def check_seat_modelled_off_size_shows_the_nominal():
    document = m.new_document()
    housing = m.feature(document, "Housing", m.housing_shape(52.2))
    front = m.view(m.page(document), housing, X, Y)
    bore = m.dimension(front, "Bore", "Diameter", m.circle(front, 52.2))
    script.annotate(document, [(housing, m.face(housing, 52.2))], "6205", housing_class="H7")
    assert m.printed(bore) == "⌀52 H7 (+0.030/0)"


def check_document_in_inches_gets_limits_rounded_inward():
    document = annotated()
    FreeCAD.Units.setSchema(3)
    try:
        refresh(document)
        assert document.Seat.getText() == "⌀25 k5 (+0.011/+0.002) mm"
        script.annotate(document)
        # 25.002 to 25.011 mm is 0.984331 to 0.984685 in. Four places would leave under two thirds of it.
        assert document.Seat.getText() == "⌀0.9843 k5 (+0.00038/+0.00004) in"
        assert m.tolerance(document.Seat)[1:] == (0, 0)
    finally:
        FreeCAD.Units.setSchema(0)
    script.annotate(document)
    assert m.tolerance(document.Seat) == SET


def assembly():
    """Return a hollow shaft with two linked bearings in a turned container, one housing hidden and one split."""
    document = m.new_document()
    unit = document.addObject("App::Part", "Unit")
    shaft = m.feature(document, "Вал <b>", m.shaft_shape(bore=10), unit)
    bearing = m.feature(document, "6205", m.ring_shape(25, 52, 15))
    bearing.Visibility = False
    array = unit.newObject("App::Link", "Bearings")
    array.LinkedObject, array.ElementCount = bearing, 2
    for element, x in zip(array.ElementList, (32, 87)):  # noqa: B905 (Python 3.8)
        element.Placement = Placement(Vector(x, 0, 0), Rotation())
    m.feature(document, "Sleeve", m.ring_shape(52, 64, 15, x=32), unit).Visibility = False
    for label, z in (("Cap", 0), ("Base", -40)):
        half = m.ring_shape(52, 80, 15, x=87).common(Part.makeBox(200, 80, 40, Vector(0, -40, z)))
        m.feature(document, label, half, unit)
    unit.Placement = Placement(Vector(100, 50, -20), Rotation(Vector(1, 2, 3), 50))
    document.recompute()
    return document, shaft


def letter_for_warm_aluminium():
    """Return the loosest grade 7 bore for a 6205 whose mean play at 70 °C is no more than H7 ever has in steel."""
    ring_um = (0, -13)  # ISO 492, Normal, Ø52
    bores_um = {"H": (30, 0), "J": (18, -12), "K": (9, -21), "M": (0, -30)}  # ISO 286-2
    most_in_steel_um = bores_um["H"][0] - ring_um[1]
    opening_um = (23e-6 - 12.5e-6) * (70 - 20) * 52_000  # aluminium against bearing steel: 27 µm
    mean_plays_um = {letter: sum(bore_um) / 2 - sum(ring_um) / 2 + opening_um for letter, bore_um in bores_um.items()}
    return next(letter for letter, play_um in mean_plays_um.items() if play_um <= most_in_steel_um)


def check_assembly_is_measured_and_the_exports_agree_with_the_dialog():
    document, shaft = assembly()
    session = MacroSession(document)
    positions = [position for position in wait(session.positions) if position.chosen]
    assert [[seat.part.name for seat in position.seats][:1] for position in positions] == [["Вал <b>"]] * 2
    plain, split = sorted(positions, key=lambda position: len(position.seats))
    assert {seat.part.name for seat in split.seats[1:]} == {"Cap", "Base"}
    plain.name, plain.duty = 'Drive "end" \\ Ω', {"radial_load_n": "1200,5", "housing_material": "aluminium"}
    fits = wait(session.fits)
    measured = {key: fits[plain]["measured"][key] for key in ("shaft_bore_mm", "housing_outside_mm", "split_housing")}
    assert measured == {"shaft_bore_mm": 10, "housing_outside_mm": 64, "split_housing": False}
    assert fits[split]["measured"]["split_housing"]
    assert session.apply()
    assert len(m.labels(document)) == 5
    on_shaft = [label.BasePosition for label in m.labels(document) if label.Faces[0] is shaft]
    local = sorted(round(document.Unit.Placement.inverse().multVec(point).x, 2) for point in on_shaft)
    assert local == [39.5, 94.5]

    made = wait(wait(session.start_export))
    exported = {fit["name"]: fit for fit in json.loads((made.folder / "result.json").read_bytes())["fits"]}
    step = (made.folder / "model.step").read_text()
    session.bfit.close()
    for position, fit in fits.items():
        for side in ("shaft", "housing"):
            for key in ("class", "upper_um", "lower_um", "hoop_stress_mpa", "effective_interference_um"):
                assert exported[position.name][side][key] == fit[side][key], (position.name, side, key)
        assert exported[position.name]["verdict"] == fit["calculation"]["verdict"]
        assert exported[position.name]["label"] == position.label
    # NTN's tables give k5 and H7, which each half of the split bore has. The aluminium bore needs a tighter one.
    expected = ["H", "H", letter_for_warm_aluminium(), "k", "k"]
    assert sorted(re.findall(r"LIMITS_AND_FITS\('(\w+)'", step)) == expected
    assert list(FreeCAD.listDocuments()) == [document.Name]
    assert FreeCAD.ActiveDocument is document


def check_lone_shaft_is_annotated_and_exported():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape(bore=12).toNurbs())
    number = next(n for n, face in enumerate(shaft.Shape.Faces, 1) if abs(face.Area - 3.14159 * 25 * 25) < 20)
    seat = [(shaft, f"Face{number}")]
    assert "Name the bearing for Ø25 of Shaft. Of that size: " in refusal(script.annotate, document, seat)
    (fit,) = script.annotate(document, seat, "6205-C3", **K5)["fits"].values()
    assert {given["key"]: given["value"] for given in fit["inputs"]}["shaft_bore_mm"] == 12
    assert m.texts(document) == [SEAT]
    step, notes, pdf, html = script.export(document, m.FOLDER / "out Ω")
    assert step.read_text().count("LIMITS_AND_FITS(") == 1
    assert b"k5" in notes.read_bytes()
    assert pdf.read_bytes().startswith(b"%PDF")
    assert "6205" in html.read_text(encoding="utf-8")


def check_face_that_recognition_passes_over_is_measured_all_the_same():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape(bore=12))
    m.feature(document, "Unknown part", m.housing_shape(25, x=32).fuse(m.ring_shape(25, 60, 25, x=22)))
    (fit,) = script.annotate(document, [(shaft, m.face(shaft, 25, x=30))], "6205")["fits"].values()
    assert {given["key"]: given["value"] for given in fit["inputs"]}["shaft_bore_mm"] == 12
    assert m.labels(document)[0].Duty == {}


def check_two_placements_of_a_part_cannot_have_different_fits():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    link = document.addObject("App::Link", "Copy")
    link.LinkedObject, link.Placement = shaft, Placement(Vector(0, 100, 0), Rotation())
    document.recompute()
    before, seat = m.state(document), m.face(shaft, 25, x=30)
    message = refusal(mark, document, (shaft, seat, PIECES), (link, seat, ("25", "h6", "0", "-0.013")))
    assert "One face can have only one size" in message
    assert m.state(document) == before
    mark(document, (shaft, seat, PIECES), (link, seat, PIECES))
    assert [(label.Faces[0], label.BasePosition.y) for label in m.labels(document)] == [(shaft, 0), (link, 100)]


def check_part_linked_from_another_file():
    library = m.new_document("Library")
    frame = library.addObject("App::Part", "Frame")
    shaft = m.feature(library, "Shaft", m.shaft_shape(), frame)
    library.saveAs(str(m.FOLDER / "library.FCStd"))
    document = m.new_document()
    document.saveAs(str(m.FOLDER / "user.FCStd"))
    link = document.addObject("App::Link", "Bought")
    link.LinkedObject, link.Placement = frame, Placement(Vector(0, 100, 0), Rotation())
    document.recompute()
    mark(document, (link, f"{shaft.Name}.{m.face(shaft, 25, x=30)}", PIECES))
    assert refresh(document) == []
    (label,) = m.labels(document)
    assert (label.Faces[0], label.BasePosition) == (link, Vector(34.5, 100, 12.5))
    assert m.linked_faces(label)[0].Surface.Radius == 12.5


def check_shaft_and_bore_selected_together_are_one_bearing():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    housing = m.feature(document, "Housing", m.housing_shape())
    faces = [(housing, m.face(housing, 52)), (shaft, m.face(shaft, 25, x=30))]
    assert len(script.annotate(document, faces, "6205", **K5)["fits"]) == 1
    assert m.texts(document) == [SEAT, BORE]


def check_bearing_itself_can_be_selected_but_not_swapped_for_another_size():
    document = m.new_document()
    m.feature(document, "Shaft", m.shaft_shape())
    ring = m.feature(document, "6205", m.ring_shape(25, 52, 15, x=32))
    session = MacroSession(document, [(ring, m.face(ring, 52))])
    (position,) = wait(session.positions)
    assert [seat.describe() for seat in position.seats] == ["Ø25 of Shaft"]
    position.bearing = "6305"
    assert "6305 is 25x62x17 mm, but the bearing in the model is 25x52x15 mm" in refusal(wait, session.fits)
    session.bfit.close()


def check_wrong_selections_are_refused_and_change_nothing():
    document = m.new_document()
    assert "no solid part" in refusal(MacroSession, document)
    box = Part.makeBox(30, 30, 30)
    block = m.feature(document, "Block", box.makeFillet(10, box.Edges[:1]))
    cone = m.feature(document, "Cone", Part.makeCone(12.5, 12, 30))
    tube = m.feature(document, "Tube", Part.makeCylinder(10, 30).Faces[0])
    for selection, cause in (
        ((block, ""), "'Block' is not a face"),
        ((block, "Edge1"), "Edge1 of 'Block' is not a face"),
        ((block, "Face1"), "Face1 of 'Block' is not cylindrical"),
        ((block, m.face(block, 20)), "too little of the way round"),
        ((cone, "Face1"), "is not cylindrical"),
        ((tube, "Face1"), "does not belong to a solid part"),
    ):
        message = refusal(MacroSession, document, [selection])
        assert cause in message, message
        assert "Select the cylindrical face" in message
    assert "No document is open" in refusal(MacroSession, None)
    assert document.UndoCount == 0


def check_missing_or_broken_bfit_says_how_to_install():
    python = json.loads(m.RECORD.read_bytes())["command"][0]
    document = annotated()
    for words, cause in (
        ([str(m.FOLDER / "gone" / "python")], "bfit was not found"),
        ([python, "-m", "uninstalled"], "No module named uninstalled"),
        ([python, "-c", "print('{\"schema\": 2}')"], "does not understand"),
        ([SAVED], "cannot be started"),
        ([], "no record"),
    ):
        with m.installed(command=words):
            message = refusal(script.annotate, document)
        assert cause in message, message
        assert "bfit freecad install" in message


def check_companys_tables_and_templates_reach_labels_and_exports():
    templates = m.FOLDER / "our templates"
    (templates / "reports").mkdir(parents=True)
    (templates / "reports" / "words.toml").write_text('checked_by = "Released by"')
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape(((20, 22), (28, 17), (35, 40))))
    seat = [(shaft, m.face(shaft, 28))]
    with m.installed(tables=str(m.ROOT / "examples" / "company"), templates=str(templates)):
        assert "WB-2862" in refusal(script.annotate, document, seat)
        script.annotate(document, seat, "WB-2862", rules="workshop", radial_load_n=1500)
        step, _, _, html = script.export(document, m.FOLDER / "company")
    assert m.texts(document) == ["Ø28 k6 (+0.015/+0.002)"]
    assert "LIMITS_AND_FITS('k','shaft','6'" in step.read_text()
    assert "Released by" in html.read_text(encoding="utf-8")
    assert "workshop" in refusal(script.annotate, document, seat, "62/28"), "no other rule set may stand in"


def check_newer_or_damaged_data_is_refused_untouched():
    document = annotated()
    label = shaft_label(document)
    record = label.Record
    for damaged in ("", "[]", "{}", record[:40], record.replace('"shaft"', '"x"'), record.replace("25.0", "null")):
        label.Record = damaged
        assert "is damaged" in refusal(MacroSession, document)
    label.Record, label.BfitFormat = record, 2
    before = m.state(document)
    assert "newer bfit" in refusal(MacroSession, document)
    assert m.state(document) == before


def check_document_of_the_first_release_is_read_whole():
    document = FreeCAD.openDocument(str(m.STORED))
    document.UndoMode = 1
    texts = [label.LabelText for label in m.labels(document)]
    assert refresh(document) == []
    assert [label.LabelText for label in m.labels(document)] == texts
    assert (m.printed(document.Seat), m.printed(document.Bore)) == ("⌀25 k5 (+0.011/+0.002)", "⌀52 H7 (+0.030/0)")
    document.Step1.Radius = 8.5
    document.recompute()
    assert m.printed(document.Seat) == "⌀17 CHECK FIT"
    document.Step1.Radius = 12.5
    assert refresh(document) == []
    (position,) = changes.stored_positions(document, parts_of(document))
    assert (position.name, position.bearing, position.duty["position"]) == ("Drive end", "6205-C3", "locating")
    assert [seat.describe() for seat in position.seats] == ["Ø25 of Shaft", "Ø52 of Housing"]
    document.removeObject(shaft_label(document).Name)
    refresh(document)
    assert m.tolerance(document.Seat) == PLAIN


def check_document_of_the_second_release_gets_the_closer_watch():
    document = FreeCAD.openDocument(str(m.ROOT / "tests" / "stored" / "v2" / "freecad.FCStd"))
    assert refresh(document) == []
    assert (m.texts(document), m.printed(document.Seat)) == ([SEAT, BORE], SET[0])
    document.Step0.Height = 62
    document.recompute()
    assert (m.texts(document), round(shaft_label(document).BasePosition.x, 3)) == ([SEAT, BORE], 79.5)


def check_flagged_dimension_is_not_cleared_on_the_lines_of_an_earlier_model():
    document = annotated()
    document.Page.KeepUpdated = False
    document.Step3.Radius = 9  # joins the last step, so the shaft loses edges
    assert any(note.startswith("Seat stays flagged") for note in refresh(document))
    assert "CHECK FIT" in document.Seat.FormatSpec


def check_callout_reads_the_same_in_every_unit_schema():
    document = annotated()
    try:
        for schema in range(len(FreeCAD.Units.listSchemas())):
            FreeCAD.Units.setSchema(schema)
            document.Seat.touch()
            document.recompute()
            assert m.printed(document.Seat) == "⌀25 k5 (+0.011/+0.002)"
    finally:
        FreeCAD.Units.setSchema(0)


def check_new_shape_of_any_kind_flags_the_callouts_on_recompute():
    for name, convert in (("Shaft", Part.Shape.copy), ("A", Part.Shape.copy), ("Spline", Part.Shape.toNurbs)):
        document = m.new_document()
        shaft = document.addObject("Part::Feature", name)  # A is also a unit
        shaft.Shape = convert(m.shaft_shape())
        number = next(n for n, face in enumerate(shaft.Shape.Faces, 1) if abs(face.Area - 3.14159 * 25 * 25) < 20)
        mark(document, (shaft, f"Face{number}", PIECES))
        for shape in (m.shaft_shape(((20, 22), (25.1, 25), *m.STEPS[2:])), Part.makeBox(9, 9, 9), Part.makeSphere(9)):
            shaft.Shape = convert(shape)
            document.recompute()
            assert m.texts(document) == ["CHECK FIT: the Ø25 face has changed"]
            shaft.Shape = convert(m.shaft_shape())
            document.recompute()
            assert m.texts(document) == [SEAT]


def chamfered(shape, x, diameter):
    edges = [edge for edge in shape.Edges if abs(edge.Length - math.pi * diameter) < 1e-6]
    return shape.makeChamfer(1, [edge for edge in edges if abs(edge.BoundBox.XMin - x) < 1e-6])


def check_edits_without_the_macro_flag_what_no_longer_holds():
    """After each edit, what the label points at and what the dimension measures are looked up afresh."""
    document = m.new_document()
    plain = m.shaft_shape()
    shaft = m.feature(document, "Shaft", plain)
    side = m.view(m.page(document), shaft)
    dimension = m.dimension(side, "Seat", "DistanceY", m.outlines(side, 25))
    mark(document, (shaft, m.face(shaft, 25, x=30), PIECES))
    (label,) = m.labels(document)
    turned_round = m.shaft_shape(((18, 12), (25, 25), (32, 40), (17, 25), (20, 22)))
    turned_round.rotate(Vector(62, 0, 0), Z, 180)
    edits = {  # the shape, whether the label holds, and whether the dimension does
        "moved": (m.shaft_shape(((20, 62), *m.STEPS[1:])), True, True),
        "stretched": (m.shaft_shape(((20, 22), (25, 31), *m.STEPS[2:])), True, True),
        "another step resized": (m.shaft_shape(((18, 22), *m.STEPS[1:])), True, True),
        "far end chamfered": (chamfered(plain, 117, 18), True, False),
        "seat chamfered": (chamfered(plain, 22, 25), True, False),
        "step in front": (m.shaft_shape(((16, 5), (20, 17), *m.STEPS[1:])), True, False),
        "step at the end": (m.shaft_shape((*m.STEPS, (12, 5))), True, False),
        "keyway": (plain.cut(Part.makeBox(10, 6, 10, Vector(5, -3, 7))), True, False),
        "cross hole": (plain.cut(Part.makeCylinder(2, 60, Vector(60, -30, 0), Y)), True, False),
        "all a size up": (m.shaft_shape(((25, 22), (30, 25), (37, 40), (30, 18), (25, 12))), False, False),
        "new step takes the number": (m.shaft_shape(((20, 5), (25, 17), (17, 25), *m.STEPS[2:])), False, False),
        "twin takes the number": (turned_round.transformed(FreeCAD.Matrix(), True).copy(), False, False),
        "a bore of that size": (m.ring_shape(25, 30, 25, x=22), False, False),
    }
    for name, (shape, label_holds, dimension_holds) in edits.items():
        shaft.Shape = Part.makeCompound([shape])
        document.recompute()
        shown = (label.LabelText[0] == SEAT, m.printed(dimension) == SET[0])
        assert shown == (label_holds, dimension_holds), (name, shown)
        assert label.isValid(), name
        if label_holds:
            seat = shaft.Shape.getElement(m.face(shaft, 25, x=label.BasePosition.x))
            assert seat.distToShape(Part.Vertex(label.BasePosition))[0] < 1e-3, name
        if dimension_holds:
            assert round(dimension.getRawValue(), 3) == 25, name

    # A bore through the shaft leaves the dimension where it was, which only the macro can tell.
    shaft.Shape = m.shaft_shape(bore=8)
    assert (refresh(document), m.printed(dimension)) == ([], SET[0])
    document.removeObject(shaft.Name)
    document.recompute()
    assert "CHECK FIT" in label.LabelText[0]
    assert "CHECK FIT" in dimension.FormatSpec


def check_label_follows_a_part_that_is_moved_in_a_turned_container():
    document = m.new_document()
    unit = document.addObject("App::Part", "Unit")
    unit.Placement = Placement(Vector(5, 6, 7), Rotation(Z, 90))
    shaft = m.feature(document, "Shaft", m.shaft_shape(), unit)
    side = m.view(m.page(document), unit, X, Y)
    dimension = m.dimension(side, "Seat", "DistanceY", m.outlines(side, 25))
    mark(document, (shaft, m.face(shaft, 25, x=30), PIECES))
    shaft.Placement.Base = Vector(100, 0, 0)
    document.recompute()
    (label,) = m.labels(document)
    assert (label.LabelText[0], m.printed(dimension)) == (SEAT, SET[0])
    assert (label.BasePosition - Vector(5, 6 + 134.5, 7 + 12.5)).Length < 1e-3
    m.feature(document, "Collar", m.ring_shape(20, 40, 5, x=100), unit)  # another part in the view
    assert "CHECK FIT" in m.printed(dimension)


def check_any_number_of_labels_is_laid_out_without_crossing():
    generator = random.Random(1)
    box = FreeCAD.BoundBox(0, 0, 0, 300, 120, 80)
    for count, focal_length_px in itertools.product((1, 2, 9, 14, 25, 30, 60), (math.inf, 850)):
        turn = Rotation(*(generator.uniform(0, 360) for _ in range(3)))
        screen = ModelScreen(turn.multVec(X), turn.multVec(Y), focal_length_px=focal_length_px)
        starts = [Vector(*(generator.uniform(0, size) for size in (300, 120, 80))) for _ in range(count)]
        layout = lay_out(starts, lambda _: [f"B10  {SEAT}"], box, screen)
        width, height = screen.text_px(f"B10  {SEAT}", layout.style.font_points)
        size = width + 10, height * (3 if layout.style.detail == "all" else 1) + 10
        ends = list(map(layout.screen.pixel, layout.points))
        labels = [(layout.screen.pixel(start), ends[index], size) for index, start in enumerate(starts)]
        faults = m.label_faults(labels, screen.size_px)
        assert faults == ["off the screen"] * layout.below_screen, (count, faults)
        assert bool(layout.below_screen) == (count == 60)


def check_flagged_seat_is_named_on_the_check_sheet():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    for x, bearing in ((30, "6205"), (90, "6005")):
        script.annotate(document, [(shaft, m.face(shaft, 25, x))], bearing)
    shaft.Shape = m.shaft_shape(((15, 22), (17, 25), *m.STEPS[2:]))
    step, _, _, sheet = script.export(document, m.FOLDER / "flagged")
    assert "B1 Shaft Ø17: The shaft seat has changed: Ø25 is now Ø17." in sheet.read_text(encoding="utf-8")
    assert step.read_text().count("LIMITS_AND_FITS(") == 1


def check_assembly_counts_a_visible_original_once():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    mark(document, (shaft, m.face(shaft, 25, x=30), PIECES))
    bearing = m.feature(document, "6205", m.ring_shape(25, 52, 15))
    unit = document.addObject("App::Part", "Assembly")
    for original, x in ((shaft, 0), (bearing, 32)):
        link = unit.newObject("App::Link", "Link")
        link.LinkedObject, link.Placement = original, Placement(Vector(x, 100, 0), Rotation())
    assert refresh(document) == []
    assert [part.path for part in parts_of(document)] == ["Assembly.Link.", "Assembly.Link001."]
    result = script.annotate(document, [(shaft, m.face(shaft, 25, x=30))], **K5)
    assert len(result["fits"]) == 1
    assert "Counted only where an assembly links to them: Shaft, 6205." in result["notes"]
    assert [label.BasePosition.y for label in m.labels(document)] == [100]


def check_import_that_is_merged_is_pointed_out_also_after_apply():
    document = m.new_document()
    m.feature(
        document, "Gearbox", Part.makeCompound([m.shaft_shape(), m.ring_shape(25, 52, 15, 32), m.housing_shape()])
    )
    session = MacroSession(document)
    wait(session.fits)
    assert session.apply()
    session.bfit.close()
    assert any("'Gearbox' holds several parts without their names" in note for note in session.notes)


def check_insert_bearing_gets_no_housing_callout():
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    housing = m.feature(document, "Housing", m.housing_shape())
    faces = [(housing, m.face(housing, 52)), (shaft, m.face(shaft, 25, x=30))]
    script.annotate(document, faces, "UC205", radial_load_n=1200)
    assert [label.Faces[0] for label in m.labels(document)] == [shaft]
    session = MacroSession(document)
    ((position, fit),) = wait(session.fits).items()
    session.bfit.close()
    assert "no seat" in fit_html(position, fit)
    assert "has no housing seat" in refusal(script.annotate, document, faces[:1], "UC205")


def check_one_process_answers_every_edit_and_is_replaced_if_it_dies():
    session = MacroSession(annotated())
    position, *_ = wait(session.positions)
    process = session.bfit._process._process
    (model,) = session._folder.glob("*.step")
    saved = model.read_bytes()
    model.write_text("An edit must not read this again.")
    for iso_class in ("m6", "n6"):
        position.duty = {"shaft_class": iso_class}
        assert wait(session.fits)[position]["shaft"]["class"] == iso_class
    assert process.poll() is None
    assert session.bfit._process._process is process
    model.write_bytes(saved)
    process.kill()
    process.wait()
    position.duty = {"shaft_class": "p6"}
    assert wait(session.fits)[position]["shaft"]["class"] == "p6"
    session.bfit.close()
