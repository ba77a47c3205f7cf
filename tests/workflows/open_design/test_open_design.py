"""The open design, driven through its JSON commands as a macro would."""

import json
import shutil
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bfit_cad
from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.workflows.evaluation.bearings import position_fit
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.job.read import read_job
from bfit_cad.workflows.open_design.commands import answer
from bfit_cad.workflows.open_design.session import OpenDesign
from tests.adapters.dxf.assemblies import Assembly
from tests.support import GEARBOX
from tests.workflows import designs
from tests.workflows.designs import entries, job, plate, ring, shaft, shaft_drawing


def ask(opened, command, **arguments):
    reply = json.loads(json.dumps(answer(opened, {"command": command, **arguments})))
    assert reply["ok"], reply
    return reply["state"]


def refused(opened, command, **arguments):
    before = opened.current
    reply = answer(opened, {"command": command, **arguments})
    assert not reply["ok"]
    assert opened.current is before
    return reply["error"]


def loads(state):
    return [bearing["stated"].get("radial_load_n") for bearing in state["bearings"]]


def test_an_edit_calculates_only_its_bearing(model, monkeypatch):
    opened = OpenDesign(model)
    ask(opened, "edit", bearings=["B1", "B2"], values={"radial_load_n": "1.2 kN"})
    calculated, calculate = [], position_fit.calculate
    monkeypatch.setattr(position_fit, "calculate", lambda *a, **k: calculated.append(k["name"]) or calculate(*a, **k))
    state = ask(opened, "edit", bearings=["B2"], values={"radial_load_n": 300})
    assert loads(state) == [1200, 300]
    assert calculated == [state["bearings"][1]["name"]]


def test_the_outputs_are_those_of_annotate(model, tmp_path):
    opened = OpenDesign(model)
    ask(opened, "edit", bearings=["B1"], values={"radial_load_n": 1200, "rotating_load": "outer"})
    state = ask(opened, "write", date="2026-01-02")
    assert not state["unsaved"]
    report = bfit_cad.annotate(tmp_path / "spindle.toml", out=tmp_path / "again", date="2026-01-02")
    assert state["written"]["files"] == list(report.files)
    for name in report.files:
        assert (tmp_path / "spindle-fits" / name).read_bytes() == (tmp_path / "again" / name).read_bytes(), name
    assert loads(ask(OpenDesign(model), "state")) == [1200, None]


def test_saving_changes_only_what_was_edited(tmp_path):
    shutil.copytree(GEARBOX, tmp_path, dirs_exist_ok=True)
    path = tmp_path / "job.toml"
    before = path.read_text(encoding="utf-8")
    opened = OpenDesign(path)
    [tag] = [each["tag"] for each in ask(opened, "state")["bearings"] if each["name"] == "Input, drive end"]
    ask(opened, "edit", bearings=[tag], values={"radial_load_n": "700"})
    ask(opened, "save")
    assert path.read_text(encoding="utf-8") == before.replace("radial_load_n = 501", "radial_load_n = 700", 1)


COMMENTED = """\
# head
Title = "Pump"  # one

[[bearing]]  # two
designation = 6205
Radial-Load-N = "1 kN"  # three
speed_rpm = 900  # four

# five
[[bearing]]
designation = "6206"

# six
[[bearing]]
designation = "6207"
# seven
"""


@pytest.mark.parametrize("removed", ["B2", "B3"])
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_comments_outlive_every_kind_of_edit(tmp_path, encoding, line_end, removed):
    path = tmp_path / "job.toml"
    path.write_text(COMMENTED, encoding=encoding, newline=line_end)
    opened = OpenDesign(path)
    ask(opened, "edit", bearings=["B1"], values={"radial_load_n": 800, "speed_rpm": "", "shock": "yes"})
    ask(opened, "remove", bearings=[removed])
    ask(opened, "add", values={"designation": "6305", "name": 'a "b"\n[c]'})
    ask(opened, "defaults", values={"rules": "koyo"})
    ask(opened, "settings", values={"title": "Fan", "units": "inch"})
    ask(opened, "save")
    text = path.read_bytes().decode()
    for comment in ("head", "one", "two", "three", "four", "five", "six", "seven"):
        assert f"# {comment}{line_end}" in text
    assert text.index("shock") < text.index("# five")
    assert read_job(path) == opened.current.draft.job


@pytest.mark.parametrize(
    "text",
    [
        "[bearing]\nd_mm = 25\nD_mm = 52\nB_mm = 15",
        "bearing = [{ d_mm = 25, D_mm = 52, B_mm = 15 }]\ndefaults = { shock = true }",
        "defaults.shock = true\n[[Bearing]]\nd_mm = 25\nD_mm = 52\nB_mm = 15",
    ],
)
def test_any_layout_of_a_job_file_can_be_saved(tmp_path, text):
    opened = OpenDesign(job(tmp_path, text))
    ask(opened, "edit", bearings=["B1"], values={"outside_mm": 62})
    ask(opened, "add", values={"designation": "6205"})
    ask(opened, "defaults", values={"quiet": True})
    ask(opened, "settings", values={"title": "Fan"})
    ask(opened, "save")
    assert read_job(opened.job_file) == opened.current.draft.job


def test_any_text_is_saved_as_text(tmp_path):
    opened = OpenDesign(tmp_path / "new.toml", Options(bearings=["6205"]))

    @given(st.text(min_size=1, max_size=30))
    def saved(name):
        ask(opened, "edit", bearings=[opened.current.design.positions[0].tag], values={"name": name})
        ask(opened, "save")
        [table] = tomllib.loads(opened.job_file.read_text(encoding="utf-8"))["bearing"]
        assert table.get("name", "").strip() == name.strip()

    saved()


def test_bad_input_is_refused_at_its_field(tmp_path):
    opened = OpenDesign(tmp_path / "new.toml", Options(bearings=["6205"]))
    error = refused(opened, "edit", bearings=["B1"], values={"radial_load_n": "12,000", "shock": True})
    assert (error["key"], error["readings"]) == ("radial_load_n", ["12000", "12"])
    assert refused(opened, "edit", bearings=["B1"], values={"speed_rpm": "3 kg"})["key"] == "speed_rpm"
    assert refused(opened, "edit", bearings=["B1"], values={"housing_material": "cheese"})["key"] == "housing_material"
    assert refused(opened, "settings", values={"model": "other.step"})["key"] == "model"
    assert "B9" in refused(opened, "edit", bearings=["B9"], values={})["message"]
    assert "bearings" in refused(opened, "edit", bearings="B1", values={})["message"]
    assert "Did you mean 'save'" in refused(opened, "safe")["message"]
    assert not answer(opened, [1])["ok"]


def test_the_form_has_every_duty_key_once(tmp_path):
    form = answer(OpenDesign(tmp_path / "new.toml"), {"command": "form"})["form"]
    keys = [field["key"] for group in form["groups"] for field in group["fields"] if field["is_duty"]]
    assert sorted(keys) == sorted(Duty.model_fields)


def test_a_remedy_a_waiver_and_undo(tmp_path):
    opened = OpenDesign(tmp_path / "new.toml", Options(bearings=["6205"]))
    [bearing] = ask(opened, "edit", bearings=["B1"], values={"radial_load_n": 2000, "shaft_class": "g6"})["bearings"]
    creep = next(finding for finding in bearing["findings"] if finding["code"] == "creep")
    assert creep["verdict"] == "fail"

    [cured] = ask(opened, "remedy", bearing="B1", code="creep")["bearings"]
    assert "creep" not in [finding["code"] for finding in cured["findings"]]
    assert ask(opened, "undo")["bearings"] == [bearing]

    assert refused(opened, "waive", fingerprint=creep["fingerprint"], reason=" ")["key"] == "reason"
    ask(opened, "waive", fingerprint=creep["fingerprint"], reason="Glued")
    ask(opened, "save")
    assert [each.waived for each in designs.found(bfit_cad.review(opened.job_file), "creep")] == ["Glued"]
    assert ask(opened, "withdraw", fingerprint=creep["fingerprint"])["waivers"] == []


def test_an_entry_for_several_bearings_is_split_when_one_is_edited(model, tmp_path):
    opened = OpenDesign(job(tmp_path, 'model = "spindle.step"' + entries("designation = 6205\nradial_load_n = 900")))
    assert loads(ask(opened, "edit", bearings=["B2"], values={"radial_load_n": 100})) == [900, 100]
    ask(opened, "save")
    assert loads(ask(OpenDesign(opened.job_file), "state")) == [900, 100]


def test_an_ambiguous_dimension_is_settled(tmp_path):
    handles = shaft_drawing(tmp_path / "shaft.dxf", *[(15, 25, ""), (30, 32, "")] * 3, (15, 25, ""))
    opened = OpenDesign(tmp_path / "shaft.dxf", Options(bearings=["6205"], duty={"radial_load_n": 1200}))
    [doubt] = ask(opened, "state")["doubts"]
    offered = [each["points_at"] and each["points_at"]["key"] for each in doubt["answers"]]
    assert ask(opened, "settle", doubt=doubt["key"], answer=offered.index(handles[2]))["doubts"] == []
    ask(opened, "write")
    written = designs.overrides_in(tmp_path / "shaft-fits" / "shaft.dxf")
    assert [handle for handle, text in written.items() if "k5" in text] == [handles[2]]


def test_a_bearing_is_put_on_an_empty_seat(tmp_path):
    opened = OpenDesign(designs.save(tmp_path / "shaft.step", Shaft=shaft((15, 25), (70, 32), (15, 25))))
    doubts = ask(opened, "state")["doubts"]
    state = ask(opened, "settle", doubt=doubts[0]["key"], answer=0)
    assert [bearing["shaft"]["parts"] for bearing in state["bearings"]] == [["Shaft"]]
    assert len(state["doubts"]) == len(doubts) - 1


def test_duties_follow_a_model_that_is_exported_again(model):
    opened = OpenDesign(model)
    ask(opened, "edit", bearings=["B1"], values={"radial_load_n": 100})
    ask(opened, "edit", bearings=["B2"], values={"radial_load_n": 200})

    model.write_bytes(model.read_bytes()[:3000])  # the export has only begun
    state = ask(opened, "follow")
    assert loads(state) == [100, 200]
    assert "as it was before" in state["notes"][0]
    assert not opened.files_have_changed()
    assert "as it was before" in refused(opened, "write")["message"]

    longer = {"Spindle": shaft((15, 25), (120, 36), (16, 30)), "Right": plate(135, 151, 62)}
    designs.save(
        model, Left=plate(0, 15, 52), **longer, **{"6205": ring(0, 15, 25, 52), "6206": ring(135, 151, 30, 62)}
    )
    state = ask(opened, "follow")
    assert loads(state) == [100, 200]
    assert [bearing["designation"] for bearing in state["bearings"]] == ["6205", "6206"]
    assert state["bearings"][1]["centre_mm"] == pytest.approx([143, 0, 0])


def test_a_bearing_whose_place_is_gone_keeps_its_duty_until_the_user_decides(model, tmp_path):
    text = 'model = "spindle.step"' + entries("designation = '6205-C3'\nat_mm = [300, 0, 0]\nradial_load_n = 900")
    opened = OpenDesign(job(tmp_path, text))
    state = ask(opened, "state")
    assert (state["verdict"], state["bearings"]) == ("fail", [])
    assert "no bearing or seat is at" in refused(opened, "write")["message"]
    state = ask(opened, "settle", doubt=state["doubts"][0]["key"], answer=1)
    assert (loads(state), state["bearings"][0]["designation"]) == ([900], "6205-C3")


def test_a_wrong_default_can_be_mended(tmp_path):
    opened = OpenDesign(job(tmp_path, '[defaults]\nshaft_material = "stele"' + entries("designation = 6205")))
    assert "stele" in ask(opened, "state")["doubts"][0]["reason"]
    state = ask(opened, "defaults", values={"shaft_material": "steel"})
    assert (len(state["bearings"]), state["doubts"]) == (1, [])


def test_a_seat_among_several_of_its_size_is_chosen(tmp_path):
    model = designs.save(tmp_path / "axle.step", Axle=shaft((15, 25), (20, 20), (15, 25), (20, 20), (15, 25), (30, 32)))
    opened = OpenDesign(model, Options(bearings=["6205"]))
    state = ask(opened, "state")
    assert len(state["bearings"]) == 1
    state = ask(opened, "settle", doubt=state["doubts"][0]["key"], answer=0)
    assert [bearing["shaft"]["parts"] for bearing in state["bearings"]] == [["Axle"], ["Axle"]]
    assert designs.found(opened.current, "seat-ambiguous")  # the third journal
    state = ask(opened, "settle", doubt=state["doubts"][0]["key"], answer=1)
    assert len(state["bearings"]) == 2
    assert not designs.found(opened.current, "seat-ambiguous")


def test_someone_elses_edit_of_the_job_file_is_never_lost(tmp_path):
    opened = OpenDesign(job(tmp_path, entries("designation = 6205")))
    job(tmp_path, entries("designation = 6205\nradial_load_n = 1"))
    assert loads(ask(opened, "follow")) == [1]

    ask(opened, "edit", bearings=["B1"], values={"radial_load_n": 2})
    job(tmp_path, entries("designation = 6205\nradial_load_n = 3"))
    assert loads(ask(opened, "follow")) == [2]
    assert refused(opened, "save")["job_file_changed"]
    ask(opened, "save", overwrite=True)
    assert read_job(opened.job_file).bearing[0].radial_load_n == 2


@pytest.mark.parametrize("removed", [["B1"], ["B1", "B2"], ["B2", "B3"], ["B1", "B2", "B3"]])
def test_a_removed_bearing_leaves_its_comments_in_their_order(tmp_path, removed):
    opened = OpenDesign(job(tmp_path, COMMENTED.replace("speed_rpm", "# on its own line\nspeed_rpm")))
    ask(opened, "remove", bearings=removed)
    ask(opened, "save")
    text = opened.job_file.read_text(encoding="utf-8")
    comments = ("two", "three", "on its own line", "four", "five", "six", "seven")
    places = [text.index(f"# {comment}\n") for comment in comments]
    assert places == sorted(places)
    assert len(read_job(opened.job_file).bearing) == 3 - len(removed)


def test_a_bearing_with_a_wrong_duty_can_be_corrected(tmp_path):
    opened = OpenDesign(job(tmp_path, entries("designation = 6205\nradial_load_n = 900\nshaft_material = 'stele'")))
    [doubt] = ask(opened, "state")["doubts"]
    assert doubt["stated"] == {"designation": "6205", "radial_load_n": 900, "shaft_material": "stele"}
    assert "stele" in refused(opened, "correct", doubt=doubt["key"], values={"radial_load_n": 800})["message"]
    state = ask(opened, "correct", doubt=doubt["key"], values={"shaft_material": "steel"})
    assert (loads(state), state["doubts"]) == ([900], [])
    assert "No open doubt" in refused(opened, "correct", doubt=doubt["key"], values={})["message"]


def codes(state):
    return {finding["code"] for finding in state["findings"]}


def test_the_first_edit_keeps_the_findings_on_the_whole_model(tmp_path):
    spare = {"6206": ring(0, 16, 30, 62, y=300)}
    opened = OpenDesign(designs.spindle(tmp_path / "spindle.step", **spare))
    assert "bearing-unseated" in codes(ask(opened, "state"))
    state = ask(opened, "edit", bearings=["B1", "B2"], values={"radial_load_n": 1200})
    assert "bearing-unseated" in codes(state)
    assert state["verdict"] != "pass"
    ask(opened, "save")
    assert designs.found(bfit_cad.review(opened.job_file), "bearing-unseated")
    assert "bearing-unseated" not in codes(ask(opened, "settings", values={"whole_design": "no"}))


def test_the_first_edit_keeps_an_unknown_bearing_of_a_parts_list(tmp_path):
    path, _ = Assembly().saved_in(tmp_path, [["4", "Ball bearing", "2", "XYZ-99871"]])
    opened = OpenDesign(path)
    assert "listed-bearing-unknown" in codes(ask(opened, "state"))
    assert "listed-bearing-unknown" in codes(ask(opened, "add", values={"designation": "6205"}))


def test_each_doubtful_ring_is_reported_until_it_is_settled_for_good(tmp_path):
    rings = {"Part7": ring(20, 36, 20, 26), "Part8": ring(80, 96, 25, 32)}
    model = designs.save(tmp_path / "axle.step", Axle=shaft((60, 20), (60, 25)), **rings)
    opened = OpenDesign(model)
    state = ask(opened, "settle", doubt=ask(opened, "state")["doubts"][0]["key"], answer=0)
    assert len(designs.found(opened.current, "bearing-doubtful")) == 1
    doubt = state["doubts"][0]
    state = ask(opened, "settle", doubt=doubt["key"], answer=len(doubt["answers"]) - 1)
    assert state["unsaved"]
    ask(opened, "save")

    reopened = ask(OpenDesign(model), "state")
    assert doubt["key"] not in [each["key"] for each in reopened["doubts"]]
    review = bfit_cad.review(opened.job_file)
    assert not designs.found(review, "bearing-doubtful")
    assert [item.kind for item in review.coverage.items].count("bearing") == 1  # the confirmed ring, with no class yet


def test_an_empty_seat_that_is_denied_is_not_asked_about_again(tmp_path):
    model = designs.save(tmp_path / "shaft.step", Shaft=shaft((15, 25), (70, 32), (15, 25)))
    opened = OpenDesign(model)
    first, *others = ask(opened, "state")["doubts"]
    ask(opened, "settle", doubt=first["key"], answer=len(first["answers"]) - 1)
    ask(opened, "save")
    assert ask(OpenDesign(model), "state")["doubts"] == others


def test_a_listed_bearing_that_cannot_be_used_costs_the_others_nothing(model, monkeypatch):
    opened = OpenDesign(model)
    seats = answer(opened, {"command": "seats"})["seats"]
    assert seats == bfit_cad.find_seats(model).model_dump(mode="json")
    one, other = ({"designation": each["designation"], "at_mm": each["centre_mm"]} for each in seats["bearings"])

    def listed(*bearings):
        return json.loads(json.dumps(answer(opened, {"command": "list", "bearings": list(bearings)})))["listed"]

    one["shaft_class"] = "m6"
    for fault, cause, can_be_calculated in (
        ({"radial_load_n": "much"}, "radial_load_n", False),
        ({"designation": "62O"}, "Unknown bearing", False),
        ({"designation": "6310"}, "6310 is 50x110x27 mm", True),
    ):
        refusal, sound = listed(other | fault, one)
        assert cause in refusal["error"]
        assert (refusal["places"], bool(refusal["unplaced_fit"])) == ([], can_be_calculated)
        assert sound["places"][0]["fit"]["shaft"]["callout_text"]["iso_class"] == "m6"
        assert cause in refused(opened, "write")["message"]

    listed(other, one)
    calculated, calculate = [], position_fit.calculate
    monkeypatch.setattr(position_fit, "calculate", lambda *a, **k: calculated.append(k["name"]) or calculate(*a, **k))
    changed, _ = listed(other | {"radial_load_n": "1.2 kN"}, one)
    assert calculated == [changed["places"][0]["fit"]["name"]]
    assert "at least one" in refused(opened, "list", bearings=[])["message"]


def test_a_model_opens_although_none_of_its_bearings_can_be_calculated(model, monkeypatch):
    def refuse(*_, **__):
        raise bfit_cad.InputError("No table has this size.")

    monkeypatch.setattr(position_fit, "calculate", refuse)
    state = ask(OpenDesign(model), "state")
    assert (state["verdict"], state["bearings"]) == ("not_checked", [])
    assert "bearing-not-calculated" in {finding["code"] for finding in state["findings"]}


def test_a_bearing_that_is_left_out_is_not_asked_about_again_nor_passed(model):
    opened = OpenDesign(model)
    (doubt,) = ask(opened, "remove", bearings=["B2"])["doubts"]
    labels = [each["label"] for each in doubt["answers"]]
    ask(opened, "settle", doubt=doubt["key"], answer=labels.index("Leave it out"))
    ask(opened, "save")
    state = ask(OpenDesign(model), "state")
    assert state["doubts"] == []
    assert "bearing-not-listed" in {finding["code"] for finding in state["findings"]}
    assert ask(opened, "undo")["doubts"] == [doubt]
