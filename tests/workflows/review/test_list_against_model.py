import pytest

import bfit_cad
from bfit_cad.standards.bearings.catalogue import find_bearing
from bfit_cad.standards.tables import load_tables
from bfit_cad.workflows.review.lists.bearing_counts import BearingCount, CountedBearing, count_listed
from bfit_cad.workflows.review.lists.list_against_model import compare_lists_with_models
from tests.support import ROOT
from tests.workflows.designs import entries, job, verdicts

C3 = 'designation = "6205-C3"\nradial_load_n = 1200'


def count(file, quantities):
    tables = load_tables()
    bearings = count_listed([(find_bearing(name, tables), number) for name, number in quantities.items()], tables)
    return BearingCount(file, bearings, describes_a_product=True)


def compared(listed, modelled):
    findings = compare_lists_with_models([count("list", listed)], [count("model", modelled)])
    return [(finding.verdict, finding.message) for finding in findings]


@pytest.mark.raises_codes("list-differs-from-model")
@pytest.mark.parametrize(
    ("listed", "modelled", "message"),
    [
        ({"6205": 1}, {"6205": 2}, "6205: list has 1, and model has 2."),
        ({"6205-2RS": 3}, {"6205": 2}, "6205-2RS: list has 3, and model has 2."),
        ({"NU205": 1, "6205": 1}, {"6205": 2}, "list has 1 × NU205 where model has 1 × 6205."),
        ({"6305": 2}, {"6205": 2}, "list has 2 × 6305 where model has 2 × 6205."),
        ({"6205-C4": 2}, {"6205-C3": 2}, "list has 2 × 6205-C4 where model has 2 × 6205-C3."),
        ({"6205-2Z": 2}, {"6205-2RS": 2}, "list has 2 × 6205-2Z where model has 2 × 6205-2RS."),
        ({"6205": 2, "30208": 1}, {"6205": 2}, "list has 1 × 30208, which was not found in model."),
        ({}, {"6205": 2}, "model has 2 × 6205, which is not in list."),
    ],
)
def test_a_difference_fails(listed, modelled, message):
    assert compared(listed, modelled) == [("fail", message)]


@pytest.mark.parametrize(
    ("listed", "modelled"),
    [
        ({"6205-2RS C3": 2}, {"6205": 2}),
        ({"6205-C3": 1, "6205-C4": 1}, {"6205": 1, "6205-C3": 1}),
        ({"6205LLU": 2}, {"6205-2RSH": 2}),
        ({"25x52x15": 1}, {"NU205": 1}),
    ],
)
def test_only_what_both_state_is_compared(listed, modelled):
    assert [verdict for verdict, _ in compared(listed, modelled)] == ["pass"]


def test_an_unnamed_bearing_of_the_model_counts_by_its_size():
    model = BearingCount("model", (CountedBearing("25x52x15", (25.02, 52), None, 2),))
    (finding,) = compare_lists_with_models([count("list", {"6205": 1, "NU205": 1})], [model])
    assert finding.verdict == "pass"


def test_a_quantity_that_is_no_number_is_not_checked():
    assert [verdict for verdict, _ in compared({"6205": None}, {"6205": 2})] == ["not_checked"]


def test_a_model_with_no_bearing_is_not_taken_to_agree():
    assert [verdict for verdict, _ in compared({"6205": 2}, {})] == ["not_checked"]
    models = [count("shaft.step", {}), count("fan.step", {"6206": 2})]
    assert [each.verdict for each in compare_lists_with_models([count("parts.csv", {"6206": 2})], models)] == ["pass"]


def test_which_of_several_models_a_list_describes():
    models = [count("pump.step", {"6205": 2}), count("fan.step", {"6206": 2})]
    lists = [count("Fan BOM.csv", {"6206": 2}), count("parts.csv", {"6206": 2})]
    assert [finding.verdict for finding in compare_lists_with_models(lists, models)] == ["pass", "not_checked"]


def test_the_gearbox_against_a_list_with_one_bearing_too_few(tmp_path):
    text = (ROOT / "examples" / "lists" / "parts.csv").read_text().replace("30208,2", "30208,1")
    (tmp_path / "parts.csv").write_text(text)
    report = bfit_cad.review([tmp_path / "parts.csv", ROOT / "examples" / "gearbox" / "gearbox.step"])
    messages = [finding.message for finding in report.findings if finding.code == "list-differs-from-model"]
    assert (report.verdict, messages) == ("fail", ["30208: parts.csv has 1, and gearbox.step has 2."])


def test_a_list_that_leaves_out_the_clearance_group_warns():
    assert [verdict for verdict, _ in compared({"6205-2RS": 2}, {"6205-C3": 2})] == ["warn"]


@pytest.mark.usefixtures("in_one_process")
def test_a_list_is_held_to_the_job_and_adds_no_seats_of_its_own(model, tmp_path):
    """The model's parts are named 6205, and the job makes them C3."""
    bfit_cad.annotate(job(tmp_path, 'model = "spindle.step"' + entries(C3)), tmp_path / "out")
    alone = bfit_cad.review(tmp_path / "out")

    (tmp_path / "parts.csv").write_text("Description,Qty\nBearing 6205-2RS C3,2\nSpindle,1\n")
    report = bfit_cad.review(tmp_path)
    assert report.coverage.bearings == alone.coverage.bearings
    assert (report.verdict, len(report.fits), len(report.features)) == (alone.verdict, 2, len(alone.features))

    (tmp_path / "parts.csv").write_text("Description,Qty\nBearing 6205-2RS C2,2\nSpindle,1\n")
    assert verdicts(bfit_cad.review(tmp_path), "list-differs-from-model") == ["fail"]
