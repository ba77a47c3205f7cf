"""The macro in FreeCAD's GUI, worked through its widgets. Pictures of what is shown go to the test's folder."""

import json
import re
import time
from pathlib import Path

import FreeCAD
import FreeCADGui
import models as m
import TechDrawGui
from bfit_macro.techdraw.drawing_threads import recompute
from pivy import coin
from PySide import QtCore, QtGui

MAIN = FreeCADGui.getMainWindow()
MAIN.resize(1400, 900)


def until(condition, timeout_s=300):
    """Run the event loop until the condition holds, and return its value."""
    deadline = time.monotonic() + timeout_s
    while True:
        loop = QtCore.QEventLoop()
        QtCore.QTimer.singleShot(20, loop.quit)
        loop.exec_()
        value = condition()
        if value:
            return value
        assert time.monotonic() < deadline, [box.text() for box in shown(QtGui.QMessageBox)] or "timed out"


def shown(kind, name=None):
    return [item for item in MAIN.findChildren(kind) if item.isVisible() and name in (None, item.objectName())]


def button(parent, caption):
    return next(item for item in parent.findChildren(QtGui.QPushButton) if item.text().replace("&", "") == caption)


def run_macro(*selection):
    """Run the macro from FreeCAD's own list of macros."""

    def execute():
        chooser = QtGui.QApplication.activeModalWidget()
        macros = chooser.findChild(QtGui.QTreeWidget, "userMacroListBox")
        macros.setCurrentItem(macros.findItems("BearingFits.FCMacro", QtCore.Qt.MatchExactly)[0])
        chooser.accept()

    FreeCADGui.Selection.clearSelection()
    for item, subname in selection:
        FreeCADGui.Selection.addSelection(item, subname)
    QtCore.QTimer.singleShot(0, execute)
    FreeCADGui.runCommand("Std_DlgMacroExecute")


def warning():
    (box,) = until(lambda: shown(QtGui.QMessageBox))
    text = box.text()
    box.accept()
    return text


class Dialog:
    def __init__(self, *selection):
        run_macro(*selection)
        (self.window,) = shown(QtGui.QDialog, "Bearing fits")
        self.table = self.window.findChild(QtGui.QTreeWidget)
        self.apply = button(self.window, "Apply")

    def field(self, key):
        return self.window.findChild(QtGui.QWidget, key)

    def enter(self, **values):
        for key, value in values.items():
            field = self.field(key)
            if isinstance(field, QtGui.QLineEdit):
                field.setText(value)
            elif field.isEditable():
                field.setEditText(value)
            else:
                field.setCurrentIndex(until(lambda: field.findText(value) + 1) - 1)  # noqa: B023

    def choices(self, key):
        return list(map(self.field(key).itemText, range(self.field(key).count())))

    def result(self):
        return self.window.findChild(QtGui.QTextBrowser).toPlainText()

    def settled(self):
        until(lambda: not re.search("Calculating|Reading", self.result()) and not shown(QtGui.QProgressBar))
        return self.result()

    def rows(self):
        items = map(self.table.topLevelItem, range(self.table.topLevelItemCount()))
        return [[item.text(column) for column in range(6)] for item in items]

    def save(self, caption, name, added=""):
        def answer():
            chooser = QtGui.QApplication.activeModalWidget()
            if chooser is None:  # the macro is still waiting for TechDraw
                QtCore.QTimer.singleShot(20, answer)
                return
            chooser.findChild(QtGui.QLineEdit).setText(str(m.FOLDER / name))
            chooser.accept()

        QtCore.QTimer.singleShot(0, answer)
        button(self.window, caption).click()
        until(lambda: self.field("messages").text().startswith(f"Saved {m.FOLDER / name}{added}"))
        return (m.FOLDER / (name + added)).read_bytes()


def picture(name, widget=MAIN):
    until(lambda: True)
    QtGui.QApplication.primaryScreen().grabWindow(widget.winId()).save(str(m.FOLDER / f"{name}.png"))


def model_picture(name):
    FreeCADGui.Selection.clearSelection()
    view = FreeCADGui.ActiveDocument.mdiViewsOfType("Gui::View3DInventor")[0]
    MAIN.setActiveWindow(view)
    until(lambda: True)
    view.setAnimationEnabled(False)
    view.viewDimetric()
    view.fitAll()
    view.zoomOut()
    picture(name)


def drawn(document, name):
    """Return the texts that the page draws."""
    document.Page.ViewObject.doubleClicked()
    until(lambda: True)
    path = m.FOLDER / f"{name}.svg"
    TechDrawGui.exportPageAsSvg(document.Page, str(path))
    return [text.strip() for text in re.findall(r">([^<>]+)</text>", path.read_text(encoding="utf-8"))]


def check_selected_seat_from_duty_to_drawing_and_back():
    document = m.spindle()
    before = m.state(document)
    dialog = Dialog((document.Shaft, f"Step4.{m.face(document.Shaft, 25, x=30)}"))
    assert "Reading the model" in dialog.result(), "the macro must return before bfit answers"
    assert not dialog.apply.isEnabled()
    dialog.settled()
    assert [row[:2] for row in dialog.rows()] == [["B1 Shaft", "6205"]]
    until(lambda: "NU205  (25x52x15, cylindrical roller)" in dialog.choices("bearing"))
    dialog.field("bearing").setCurrentIndex(dialog.field("bearing").findData("NU205"))
    dialog.settled()
    assert dialog.field("bearing").currentText() == dialog.rows()[0][1] == "NU205"
    dialog.enter(bearing="6205")
    assert dialog.choices("rules") == ["not given", "koyo", "ks", "ntn", "skf"]

    dialog.enter(radial_load_n="1,200")
    assert "ambiguous" in dialog.settled()
    assert not dialog.apply.isEnabled()
    dialog.enter(radial_load_n="1.200")
    assert "ambiguous" in dialog.settled()
    assert not dialog.apply.isEnabled()
    assert [item.text() for item in dialog.field("question").findChildren(QtGui.QPushButton)] == ["1200 N", "1.2 N"]
    picture("question", dialog.window)
    button(dialog.window, "1200 N").click()
    assert dialog.field("radial_load_n").text() == "1200"
    assert "ambiguous" not in dialog.settled()
    assert not shown(QtGui.QWidget, "question")
    dialog.enter(radial_load_n="1.2 kN")
    dialog.settled()
    assert dialog.apply.isEnabled()
    dialog.enter(radial_load_n="1200", shaft_class="p6")
    assert "Ø25 p6 (+0.035/+0.022)" in dialog.settled()
    assert dialog.result().strip().startswith("Fail")

    # Before the answer for m6 is in, the inputs change again. It is neither shown nor written.
    dialog.enter(shaft_class="m6")
    assert not dialog.apply.isEnabled()
    dialog.enter(shaft_class="", name="Drive end", bearing="6205-C3", speed_rpm="1450", rotating_load="Inner ring")
    dialog.enter(position="Locating", housing_material="cast iron")
    dialog.apply.click()
    assert m.state(document) == before
    result = dialog.settled()
    for expected in ("Ø25 k5 (+0.011/+0.002)", "Ø52 H7 (+0.030/0)", "Hoop stress", "+2 to +21", "Assumptions"):
        assert expected in result, result
    assert dialog.rows()[0][4:] == ["Pass", "Not applied"]
    picture("dialog", dialog.window)

    undo_steps = document.UndoCount
    dialog.apply.click()
    until(lambda: dialog.rows()[0][5] == "Applied")
    assert dialog.field("messages").text().startswith("Applied. Seats labelled: 2. Drawing dimensions: 3.")
    assert document.UndoCount == undo_steps + 1
    assert b"LIMITS_AND_FITS" in dialog.save("Annotated STEP…", "fits Ω.step")
    notes = dialog.save("DXF notes…", "notes", added=".dxf")
    assert re.search(rb"(?ms)^B1 Drive.*?\bend\b", notes), "the table may wrap the name"
    assert dialog.save("Check sheet…", "sheet.pdf").startswith(b"%PDF")
    assert b"6205-C3" in dialog.save("Check sheet…", "sheet.html")
    button(dialog.window, "Close").click()
    assert not list(Path(FreeCAD.ConfigGet("UserCachePath")).glob("bfit-*"))

    model_picture("labels")
    expected = ["25", "25", "⌀25 k5 (+0.011/+0.002)", "⌀52 H7 (+0.030/0)", "⌀52 H7 (+0.030/0)"]
    assert sorted(text for text in drawn(document, "page") if re.search(r"\d", text)) == expected
    FreeCADGui.runCommand("Std_Undo")
    assert m.state(document) == before
    FreeCADGui.runCommand("Std_Redo")
    document.saveAs(str(m.FOLDER / "spindle.FCStd"))


def check_reopened_document_remembers_and_flags_a_changed_seat():
    document = FreeCAD.openDocument(str(m.FOLDER / "spindle.FCStd"))
    dialog = Dialog()
    dialog.settled()
    assert dialog.rows()[0][:4] == ["B1 Drive end", "6205-C3", "Ø25 k5 (+0.011/+0.002)", "Ø52 H7 (+0.030/0)"]
    assert (dialog.field("radial_load_n").text(), dialog.field("position").currentText()) == ("1200", "Locating")
    assert (document.UndoCount, dialog.rows()[0][5]) == (0, "Applied")
    dialog.enter(shaft_class="js6", housing_class="N7")
    dialog.settled()
    assert dialog.rows()[0][5] == "Not applied"
    dialog.apply.click()
    texts = drawn(document, "symmetric")
    assert {"⌀25 js6 (±0.0065)", "⌀52 N7 (-0.009/-0.039)"} <= {" ".join(text.split()) for text in texts}, texts

    document.Step1.Radius = 15  # with the dialog still open
    document.recompute()
    texts = drawn(document, "flagged-itself")
    assert "⌀30 CHECK FIT" in texts, texts
    dialog.apply.click()
    assert "The model has changed" in dialog.field("messages").text()
    assert "Ø25 is now Ø30" in dialog.settled()
    assert dialog.rows()[0][5] == "Seat has changed"
    assert not dialog.apply.isEnabled()
    picture("dialog-flagged", dialog.window)
    assert not button(dialog.window, "Annotated STEP…").isEnabled()
    assert dialog.save("Check sheet…", "flagged.pdf").startswith(b"%PDF")
    dialog.window.hide()
    assert "⌀30 CHECK FIT" in drawn(document, "flagged")
    model_picture("labels-flagged")
    dialog.window.show()
    FreeCAD.closeDocument(document.Name)
    until(lambda: not shown(QtGui.QDialog, "Bearing fits"))


def check_lone_shaft_offers_bearings_for_its_likely_seats():
    document = m.new_document()
    m.feature(document, "<b>Shaft</b>", m.shaft_shape())
    dialog = Dialog()
    assert "picked by size alone" in dialog.settled()
    assert "<b>Shaft</b>" in dialog.result()
    assert {row[5] for row in dialog.rows()} == {"To confirm"}
    assert not dialog.apply.isEnabled()
    picture("dialog-candidates", dialog.window)
    for row in (1, 0):
        dialog.table.setCurrentItem(dialog.table.topLevelItem(row))
        ((lit,),) = [picked.SubObjects for picked in FreeCADGui.Selection.getSelectionEx()]
        assert dialog.rows()[row][2].startswith(f"Ø{2 * lit.Surface.Radius:g}")
    dialog.table.topLevelItem(0).setCheckState(0, QtCore.Qt.Checked)
    until(dialog.apply.isEnabled)
    dialog.apply.click()
    assert m.texts(document) == [dialog.rows()[0][2]]
    again = Dialog()  # takes the place of the open one
    again.window.close()


def check_mistakes_get_a_clear_dialog():
    run_macro()
    assert "No document is open" in warning()
    document = m.new_document()
    shaft = m.feature(document, "Shaft", m.shaft_shape())
    run_macro((shaft, "Edge1"))
    assert "Edge1 of 'Shaft' is not a face" in warning()
    run_macro((shaft, "Face1"))
    assert "Face1 of 'Shaft' is not cylindrical" in warning()
    FreeCADGui.ActiveDocument.setEdit(document.addObject("Part::Box", "Box"))
    run_macro()
    assert "A task is open" in warning()
    FreeCADGui.Control.closeDialog()
    FreeCADGui.ActiveDocument.resetEdit()
    with m.installed(command=["/no/such/python"]):
        run_macro()
        assert re.search("bfit was not found.*bfit freecad install", warning(), re.DOTALL)
    assert not shown(QtGui.QDialog, "Bearing fits")


def close_answering(dialog, caption):
    """Press Close, and that button of the question. Return the question."""
    asked = []

    def answer():
        (box,) = shown(QtGui.QMessageBox)
        asked.append(box.text())
        button(box, caption).click()

    QtCore.QTimer.singleShot(0, answer)
    button(dialog.window, "Close").click()
    return asked[0]


def overlays(view):
    return sum(node.getTypeId().getName() == "Annotation" for node in view.getSceneGraph().getChildren())


def label_faults(document, view):
    """Return what is wrong with the labels on the screen. Their sizes are those of the images that FreeCAD draws."""
    width, height = view.getSize()
    volume = view.getCameraNode().getViewVolume(width / height)

    def pixel(point):
        across, up, _ = volume.projectToScreen(coin.SbVec3f(*point)).getValue()
        return across * width, up * height

    labels = []
    for label in m.labels(document):
        search = coin.SoSearchAction()
        search.setType(coin.SoImage.getClassTypeId())
        search.apply(label.ViewObject.RootNode)
        size = tuple(map(int, search.getPath().getTail().image.get().getString().split(maxsplit=2)[:2]))
        labels.append((pixel(label.BasePosition), pixel(label.BasePosition + label.TextPosition), size))
    return m.label_faults(labels, (width, height))


def check_gearbox_rows_are_edited_together_and_its_labels_can_be_read():
    import ImportGui

    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Import/hSTEP").SetBool("ReadShapeCompoundMode", False)
    document = m.new_document("Gearbox")
    ImportGui.insert(str(m.ROOT / "examples" / "gearbox" / "gearbox.step"), document.Name)
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewIsometric()
    view.fitAll()
    dialog = Dialog()
    dialog.settled()
    dialog.enter(radial_load_n="1200", position="Locating", other="finest_grade=5")
    dialog.table.topLevelItem(1).setSelected(True)
    assert (dialog.field("radial_load_n").text(), dialog.field("radial_load_n").placeholderText()) == ("", "various")
    dialog.enter(speed_rpm="1450")
    dialog.settled()
    picture("several-rows", dialog.window)
    assert re.search("B1 .*, B2 .* has not been applied", close_answering(dialog, "Keep editing"))
    dialog.apply.click()
    duties = {json.loads(label.Record)["tag"]: label.Duty for label in m.labels(document)}
    assert duties["B1"] == {"radial_load_n": "1200", "position": "locating", "finest_grade": "5", "speed_rpm": "1450"}
    assert (duties["B2"], duties["B3"]) == ({"speed_rpm": "1450"}, {})

    dialog.window.hide()
    picture("gearbox")
    assert overlays(view) == 1, "the seats show through the housing"
    assert label_faults(document, view) == []

    dialog.window.show()
    dialog.enter(speed_rpm="900")
    close_answering(dialog, "Discard")
    assert not shown(QtGui.QDialog, "Bearing fits")
    assert overlays(view) == 0


def check_thirty_labels_are_on_screen_and_apart_from_any_side():
    document = m.new_document("Rollers")
    shapes = {"Shaft": m.shaft_shape(), "Bearing 6205": m.ring_shape(25, 52, 15, x=32), "Housing": m.housing_shape()}
    for number in range(15):
        for name, shape in shapes.items():
            part = m.feature(document, f"{name} {'ABCDEFGHJKLMNPQ'[number]}", shape)
            part.Placement.Base = FreeCAD.Vector(150 * (number % 3), 90 * (number // 3), 0)
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewIsometric()
    view.fitAll()
    dialog = Dialog()
    dialog.settled()
    dialog.apply.click()
    assert len(m.labels(document)) == 30
    picture("thirty-dialog", dialog.window)
    dialog.window.move(0, 990)
    picture("thirty")
    assert label_faults(document, view) == []

    view.setCameraType("Perspective")
    view.viewTop()
    assert label_faults(document, view), "the view has turned"
    button(dialog.window, "Arrange labels").click()
    picture("thirty-from-above")
    assert label_faults(document, view) == []
    dialog.window.close()
    document.saveAs(str(m.FOLDER / "thirty.FCStd"))


def check_toolbar_button_runs_the_macro():
    for _ in range(2):
        run_macro()
        warning()
    FreeCADGui.activateWorkbench("TechDrawWorkbench")
    (toolbar,) = until(lambda: shown(QtGui.QToolBar, "Bearing fits"))
    (action,) = toolbar.actions()
    assert not action.icon().isNull()
    action.trigger()
    assert "No document is open" in warning()
    FreeCADGui.activateWorkbench("PartWorkbench")


def check_work_in_qts_threads_is_waited_for():
    """FreeCAD 0.20 draws views in the main thread, so a task in the same pool stands in for a later TechDraw."""
    finished = []

    class Projection(QtCore.QRunnable):
        def run(self):
            time.sleep(1)
            finished.append(True)

    document, task = m.spindle(), Projection()
    QtCore.QThreadPool.globalInstance().start(task)
    recompute(document)
    assert finished
