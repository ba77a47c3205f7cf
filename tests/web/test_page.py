"""The page in Chromium, used as a designer would use it."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect

import bfit_cad
from bfit_cad.workflows.job.read import read_job
from tests.workflows import designs
from tests.workflows.designs import plate, ring, shaft

MARKUP = "<img src=x onerror=alert(1)>"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def row(page, tag):
    return page.locator(f"#rows tr[data-tag='{tag}']")


def load(page):
    return page.get_by_label("Radial load Fr")


def shaft_callout(page):
    return page.locator(".seat-card[data-side=shaft] .callout")


def write_outputs(page):
    press(page, "Write outputs")
    expect(page.get_by_role("dialog", name="Outputs written")).to_be_visible()


def drop(page, *paths):
    files = [[path.name, path.read_text(encoding="latin-1")] for path in paths]
    transfer = page.evaluate_handle(
        """files => {
            const transfer = new DataTransfer();
            for (const [name, text] of files) {
                transfer.items.add(new File([Uint8Array.from(text, letter => letter.charCodeAt(0))], name));
            }
            return transfer;
        }""",
        files,
    )
    page.dispatch_event("body", "drop", {"dataTransfer": transfer})


def test_the_gearbox_from_bare_model_to_passed_review(page, served, gearbox):
    page.goto(served(gearbox / "gearbox.step"))
    expect(page.locator("#verdict")).to_contain_text("Not checked")

    # A click on the picture, and the load: the callout and the plots follow without Enter.
    page.locator("#canvas .bearing[data-tag=B2][tabindex='-1']").click()
    expect(page.locator("#summary h2")).to_contain_text("B2")
    page.keyboard.type("400")
    expect(shaft_callout(page)).to_have_attribute("aria-label", "Ø25 j6 (+0.009/-0.004)")
    expect(page.locator("#charts svg").first).to_contain_text("j6")
    load(page).fill("1.5 kN")
    expect(shaft_callout(page)).to_have_attribute("aria-label", "Ø25 k5 (+0.011/+0.002)")
    expect(page.locator("#charts svg").first).to_contain_text("k5")
    expect(page.locator("#canvas")).to_contain_text("Ø25 k5")

    # Several at once, with the loads of the example's job.
    page.get_by_label("Select all bearings").check()
    expect(load(page)).to_have_attribute("placeholder", "various")
    load(page).fill("501")
    page.get_by_label("Housing material").fill("cast iron")
    row(page, "B1").click()
    expect(page.locator("#checks")).to_contain_text("Still open under Whole design")
    page.get_by_label("Position").select_option("floating")
    expect(page.locator("#verdict")).to_contain_text("Pass")

    press(page, "Write outputs")
    expect(page.locator("#progress")).to_be_visible()
    expect(page.get_by_role("dialog", name="Outputs written")).to_be_visible()
    with page.context.expect_page() as sheet:
        page.get_by_role("link", name="Open the check sheet").click()
    expect(sheet.value.locator("body")).to_contain_text("Ø25 j6")
    job = read_job(gearbox / "gearbox.toml")
    assert [(each.radial_load_n, each.housing_material) for each in job.bearing] == [(501, "cast iron")] * 4
    assert bfit_cad.review(gearbox / "gearbox-fits").verdict == "pass"


def test_a_real_assembly(page, served, shared, tmp_path):
    page.goto(served(tmp_path / shutil.copy(shared / "models" / "cycloidal_drive_v3.step", tmp_path)))
    truth = json.loads((shared / "models" / "truth.json").read_text(encoding="utf-8"))
    [bearings] = [each["bearings"] for each in truth if each["file"] == "cycloidal_drive_v3.step"]
    seated = [each for each in bearings if each["shaft_part"] or each["housing_part"]]
    expect(page.locator("#rows tr")).to_have_count(len(seated))
    page.get_by_label("Select all bearings").check()
    load(page).fill("150")
    expect(row(page, "B5")).to_contain_text("150 N")
    shown = [cell.split()[-1] for cell in page.locator("#rows td:nth-child(5)").all_text_contents()]

    write_outputs(page)
    review = bfit_cad.review(tmp_path / "cycloidal_drive_v3-fits")
    assert [fit.shaft.class_ for fit in sorted(review.fits, key=lambda fit: fit.tag)] == shown
    assert review.verdict != "fail"

    # Typing a load confirms no designation; the button does.
    assert all("like the 618" in " ".join(fit.assumptions) for fit in review.fits)
    press(page, "Close")
    press(page, "Confirm")
    expect(row(page, "B1")).to_contain_text("61804")


def test_an_ambiguous_drawing_is_settled_by_a_click(page, served, tmp_path):
    handles = designs.shaft_drawing(tmp_path / "shaft.dxf", *[(15, 25, ""), (30, 32, "")] * 3, (15, 25, ""))
    page.goto(served(tmp_path / "shaft.dxf", bearings=["6205"]))
    expect(page.locator("#questions")).to_contain_text("Which dimension is the shaft seat")
    page.locator(f".dimension.asked[data-handle='{handles[2]}']").click()
    expect(page.locator("#questions")).to_be_hidden()
    load(page).fill("1200")
    expect(page.locator("#canvas .label")).to_have_text("✓ B1 k5")

    # The other journal gets a bearing of its own.
    page.locator(f".dimension[data-handle='{handles[4]}']").click()
    page.get_by_role("dialog").get_by_label("Designation").fill("6005")
    press(page, "Add")
    expect(page.locator("#summary h2")).to_contain_text("6005")
    load(page).fill("1200")

    write_outputs(page)
    written = designs.overrides_in(tmp_path / "shaft-fits" / "shaft.dxf")
    assert [handle for handle, text in written.items() if "k5" in text] == [handles[2], handles[4]]
    assert bfit_cad.review(tmp_path / "shaft-fits").verdict == "pass"


def test_a_doubtful_ring_is_confirmed_by_a_click(page, served, tmp_path):
    parts = {"Axle": shaft((60, 20)), "Part7": ring(20, 36, 20, 26)}
    model = designs.save(tmp_path / "axle.step", **parts)
    assert len(bfit_cad.find_seats(model).doubtful) == 1
    page.goto(served(model))
    expect(page.locator("#questions")).to_contain_text("a bearing?")
    page.locator("#canvas .doubtful[tabindex='0']").press("Enter")
    expect(row(page, "B1")).to_contain_text("20x26x16")
    press(page, "Undo")
    press(page, "Yes, it is HK2016")
    expect(row(page, "B1")).to_contain_text("HK2016")


def test_one_bearing_with_a_remedy_and_a_waiver(page, served, tmp_path):
    page.goto(served())
    page.get_by_label("Or calculate one bearing").fill("6x")
    press(page, "Calculate")
    expect(page.locator("#single-error")).to_contain_text("6x", ignore_case=True)
    page.get_by_label("Or calculate one bearing").fill("6205")
    press(page, "Calculate")
    load(page).fill("2000")
    expect(page.get_by_label("Shaft class")).to_be_hidden()
    page.get_by_text("Classes and rules").click()
    page.get_by_label("Shaft class").fill("g6")
    expect(page.locator("#verdict")).to_contain_text("Fail")

    press(page, "Apply remedy")
    expect(page.locator("#verdict")).to_contain_text("Pass")
    expect(page.get_by_label("Shaft class")).to_have_value("k5")
    press(page, "Undo")
    expect(page.get_by_label("Shaft class")).to_have_value("g6")

    press(page, "Waive…")
    press(page, "Waive")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("needs its reason")
    page.get_by_label("Reason").fill(MARKUP)
    press(page, "Waive")
    expect(page.locator("#checks")).to_contain_text(f"Waived: {MARKUP}")
    page.keyboard.press("Control+s")
    expect(page.locator("#saving")).to_have_text("Saved 6205.toml")
    assert [each.waived for each in designs.found(bfit_cad.review(tmp_path / "6205.toml"), "creep")] == [MARKUP]


def test_bad_input_shows_at_its_field_and_never_reaches_the_job(page, served, tmp_path):
    page.goto(served(bearings=["6205"], duty={"radial_load_n": 700}))
    load(page).fill("")
    load(page).press_sequentially("12,000", delay=150)  # slowly enough for the 12 to be accepted
    expect(page.locator("#field-radial_load_n-error")).to_contain_text("could be 12000 or 12")
    expect(load(page)).to_have_attribute("aria-invalid", "true")

    page.get_by_label("Speed", exact=True).fill("900")
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("B1 Radial load Fr ‘12,000’")
    press(page, "Go on without it")
    expect(page.locator("#saving")).to_have_text("Saved 6205.toml")
    [entry] = read_job(tmp_path / "6205.toml").bearing
    assert (entry.radial_load_n, entry.speed_rpm) == (700, 900)

    load(page).fill("12,000")
    press(page, "12000 N")
    expect(row(page, "B1")).to_contain_text("12000 N")
    expect(page.locator("#field-radial_load_n-error")).to_be_empty()


def test_refusals_name_inputs_and_choices_as_the_page_does(page, served):
    page.goto(served(bearings=["6205"]))
    page.get_by_text("The bearing", exact=True).click()
    page.locator("#field-name").fill("Drive")
    page.locator("#field-name").press("Enter")
    page.locator("#field-tag").fill("-5")
    page.locator("#field-tag").press("Enter")
    expect(page.locator("#field-tag-error")).to_have_text(re.compile(r"^‘Tag’ = '-5' cannot be used: a tag has"))
    page.locator("#field-tag").fill("")
    page.locator("#field-tag").press("Enter")
    page.locator("#field-bearing_type").select_option("needle_roller")
    expect(page.locator("#field-bearing_type-error")).to_have_text(
        re.compile(r"^Drive: ‘[^_]+needle roller, but[^_]+$")
    )


def test_values_that_work_only_together(page, served):
    page.goto(served(bearings=["6205"]))
    page.get_by_text("The bearing", exact=True).click()
    page.get_by_label("Minimum clearance when new").fill("10")
    expect(page.locator("#field-clearance_min_um-error")).to_contain_text("‘Maximum clearance when new’")
    page.get_by_label("Maximum clearance when new").fill("30")
    expect(page.locator("#field-clearance_min_um-error")).to_be_empty()
    expect(page.locator("#inputs summary").first).to_contain_text("2 set")


def test_the_page_follows_a_new_export(page, served, tmp_path):
    model = designs.spindle(tmp_path / "spindle.step")
    page.goto(served(model))
    row(page, "B2").click()
    load(page).fill("1200")
    expect(row(page, "B2")).to_contain_text("1200 N")

    longer = {"Spindle": shaft((15, 25), (90, 36), (16, 30)), "Left": plate(0, 15, 52), "Right": plate(105, 121, 62)}
    designs.save(model, **longer, **{"6205": ring(0, 15, 25, 52), "6206": ring(105, 121, 30, 62)})
    expect(page.locator("#notes")).to_contain_text("was a 6205 and is now a 6206")
    expect(row(page, "B2")).to_contain_text("1200 N")
    expect(page.locator("#canvas")).to_contain_text("Ø30 k5")


def test_dropped_files_and_unsaved_input(page, served, tmp_path_factory, tmp_path):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    model = designs.spindle(elsewhere / "spindle.step")
    designs.shaft_drawing(elsewhere / "shaft.dxf", (15, 25, ""))
    (elsewhere / "broken.step").write_text("no model")
    page.goto(served())
    expect(page.get_by_text("Drop a model")).to_be_visible()
    drop(page, elsewhere / "broken.step")
    expect(page.get_by_role("dialog")).to_contain_text("broken.step")
    press(page, "Close")
    assert list(tmp_path.iterdir()) == []

    drop(page, model)
    load(page).fill("800")
    expect(page.locator("#saving")).to_have_text("Not saved")
    drop(page, model)  # as after a new export
    expect(page.locator("#notes")).to_contain_text("spindle.step has changed")
    expect(load(page)).to_have_value("800")

    with page.expect_event("dialog") as leaving:
        page.evaluate("setTimeout(() => location.reload())")
    assert leaving.value.type == "beforeunload"
    leaving.value.dismiss()
    press(page, "Quit")
    expect(page.get_by_role("dialog")).to_contain_text("Save your input first?")
    press(page, "Cancel")

    page.locator("#files").set_input_files(elsewhere / "shaft.dxf")
    page.get_by_role("dialog").get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#title")).to_have_text("shaft")
    assert read_job(tmp_path / "spindle" / "spindle.toml").bearing[0].radial_load_n == 800


def test_the_keyboard_is_enough(page, served, gearbox):
    def tab_to(selector):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    page.goto(served(gearbox / "job.toml"))
    expect(row(page, "B1")).to_be_visible()
    tab_to(".bearing[data-tag=B2]")
    page.keyboard.press("Enter")
    page.keyboard.type("777")
    page.keyboard.press("Control+s")
    expect(row(page, "B2")).to_contain_text("777 N")
    expect(page.locator("#saving")).to_have_text("Saved job.toml")
    text = (gearbox / "job.toml").read_text(encoding="utf-8")
    assert "radial_load_n = 777\n" in text
    assert "# The loads come from the spur gears" in text

    unlabelled = (
        "[...document.querySelectorAll('input, select')].filter(i => !i.hidden && !i.labels.length && !i.ariaLabel)"
    )
    assert page.evaluate(f"{unlabelled}.map(input => input.outerHTML)") == []
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    expect(page.get_by_label("Highest temperature", exact=True)).to_be_in_viewport()


def test_names_in_files_stay_text(page, served, tmp_path):
    parts = {MARKUP: shaft((15, 25), (70, 32)), "Wall": plate(0, 15, 52), "6205": ring(0, 15, 25, 52)}
    designs.save(tmp_path / "m.step", **parts)
    designs.shaft_drawing(tmp_path / "d.dxf", (15, 25, ""), (70, 32, MARKUP))
    page.goto(served(designs.job(tmp_path, f'title = "{MARKUP}"\nmodel = "m.step"\ndrawings = ["d.dxf"]')))
    expect(page.locator("#title")).to_have_text(MARKUP)
    expect(page.locator("#summary")).to_contain_text(MARKUP)
    page.get_by_role("button", name="d.dxf").click()
    expect(page.locator("#canvas")).to_contain_text("onerror")
    expect(page.locator("img")).to_have_count(0)


def test_a_wrong_duty_in_the_job_file_is_corrected_on_the_page(page, served, tmp_path):
    bearings = designs.entries("designation = 6205\nradial_load_n = 1200\nshaft_material = 'stele'")
    page.goto(served(designs.job(tmp_path, bearings)))
    press(page, "Correct its inputs…")
    page.get_by_role("dialog").get_by_label("Shaft material").fill("steel")
    page.keyboard.press("Enter")
    expect(row(page, "B1")).to_contain_text("1200 N")
    expect(page.locator("#questions")).to_be_hidden()


def test_no_pass_is_shown_for_what_was_not_checked(page, served, tmp_path):
    bearings = designs.entries("designation = 6205\nradial_load_n = 1200", "designation = 6206")
    page.goto(served(designs.job(tmp_path, bearings)))
    expect(page.locator("#summary .badge")).to_contain_text("Pass")
    page.get_by_label("Select all bearings").check()
    expect(page.locator("#summary .badge")).to_contain_text("Not checked")

    row(page, "B2").click()
    expect(page.locator("#checks")).to_contain_text("Radial load Fr")
    load(page).fill("1200")
    expect(page.locator("#verdict")).to_contain_text("Pass")
    load(page).fill("12,000")
    row(page, "B1").click()
    expect(page.locator("#verdict")).to_contain_text("Not checked")
