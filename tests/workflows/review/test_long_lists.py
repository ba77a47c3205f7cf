import json
import pickle
import tracemalloc

import pytest

import bfit_cad
from bfit_cad.cli.main import run
from bfit_cad.fits.report import Report
from bfit_cad.fits.result import Fit
from bfit_cad.isolation import ChildCrashed
from bfit_cad.reports import checklist_view
from bfit_cad.workflows.output import earlier_run
from bfit_cad.workflows.output.result_json import ascii_json_pieces, json_pieces
from bfit_cad.workflows.output.stand_ins import StandIn
from bfit_cad.workflows.review import outputs
from bfit_cad.workflows.review.lists import bearing_list, shared_work
from tests.benchmarks.bench_lists import write_list

DAY = "2026-01-02"


@pytest.fixture
def path(tmp_path):
    path = write_list(tmp_path / "plant.csv", 24)
    path.write_text(path.read_text() + "\nFörderer 泵;6205;;;;k5;H7\nBad;62O5x;1;;;;\nCup;HK1612;1;;;;\n", "utf-8")
    return path


def shelved(monkeypatch, *arguments, **options):
    monkeypatch.setattr(bearing_list, "MOST_ROWS_IN_MEMORY", 0)
    report = bfit_cad.review(*arguments, date=DAY, **options)
    assert type(report.fits[0]) is StandIn
    return report


@pytest.mark.parametrize("units", ["metric", "inch"])
def test_shelved_rows_give_the_same_files(path, tmp_path, monkeypatch, units):
    monkeypatch.setattr(outputs, "MAX_CHECK_SHEET_FITS", 0)  # a list that is shelved is too long for one
    monkeypatch.setattr(checklist_view, "LISTED_PASSES", 0)  # and has too many passes to print them
    plain = bfit_cad.review(path, tmp_path / "plain", date=DAY, units=units)
    shelved(monkeypatch, path, tmp_path / "shelved", units=units)
    for name in plain.files:
        assert (tmp_path / "shelved" / name).read_bytes() == (tmp_path / "plain" / name).read_bytes(), name


@pytest.mark.filterwarnings("error")
def test_the_report_is_used_as_any_other(path, monkeypatch):
    plain = bfit_cad.review(path, date=DAY)
    report = shelved(monkeypatch, path)
    assert report.model_dump() == plain.model_dump()
    assert report.model_dump_json() == plain.model_dump_json()
    assert Report.model_validate_json(report.model_dump_json()).verdict == plain.verdict
    assert [each.message for each in report.findings] == [each.message for each in plain.findings]
    fit, expected = report.fits[3], plain.fits[3]
    assert isinstance(fit, Fit)
    assert (fit, fit.shaft, fit.seat("housing").callout) == (expected, expected.shaft, expected.housing.callout)
    assert fit.shaft.interference_um == expected.shaft.interference_um
    assert fit.model_copy(update={"name": "Fan"}).model_dump(mode="json")["name"] == "Fan"
    assert pickle.loads(pickle.dumps(report)).model_dump() == plain.model_dump()
    with pytest.raises(AttributeError):
        fit.name = "frozen"
    with pytest.raises(AttributeError):
        fit.no_such_field  # noqa: B018


def test_the_pieces_are_the_reports_json(path, monkeypatch, capsys):
    plain = bfit_cad.review(path, date=DAY)
    report = shelved(monkeypatch, path)
    assert b"".join(json_pieces(report)).decode() == plain.model_dump_json(indent=1) + "\n"
    assert "".join(ascii_json_pieces(report)) == plain.model_dump_json(indent=1, ensure_ascii=True) + "\n"
    run(["review", str(path), "--json", "--date", DAY])
    assert json.loads(capsys.readouterr().out) == plain.model_dump(mode="json")


def test_two_long_lists_with_the_same_names_are_kept_apart(tmp_path):
    rows = bearing_list.MOST_ROWS_IN_MEMORY + 1
    report = bfit_cad.review([write_list(tmp_path / name, rows) for name in ("a.csv", "b.csv")])
    written = json.loads(b"".join(json_pieces(report)))
    assert [written["fits"][index]["name"] for index in (0, rows)] == ["a.csv: P0", "b.csv: P0"]
    assert {fit["name"] for fit in written["fits"]} >= {feature["bearings"][0] for feature in written["features"]}


def test_a_shelved_row_takes_a_tenth_of_the_memory(tmp_path, monkeypatch):
    path = tmp_path / "plant.csv"

    def bytes_held(review, rows):
        path.write_text("Bearing,Fr (N)\n" + "".join(f"6205,{1000 + row}\n" for row in range(rows)))
        review()  # loads the tables, and fills the caches
        tracemalloc.start()
        report = review()
        held, _ = tracemalloc.get_traced_memory()
        del report
        size = held - tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        return size

    def bytes_a_row(review):
        """A report also holds things that do not grow with the list, such as the buffer of its temporary file."""
        return (bytes_held(review, 60) - bytes_held(review, 30)) / 30

    assert bytes_a_row(lambda: bfit_cad.review(path)) > 10 * bytes_a_row(lambda: shelved(monkeypatch, path))


def test_the_outputs_read_no_fit_or_open_finding_back(path, tmp_path, monkeypatch):
    """A field that they ask of every row must be at hand, or a long list takes seconds longer."""
    monkeypatch.setattr(outputs, "MAX_CHECK_SHEET_FITS", 0)
    monkeypatch.setattr(checklist_view, "LISTED_PASSES", 0)
    read_back = set()
    record = StandIn.record
    monkeypatch.setattr(StandIn, "record", lambda self: read_back.add(self.__class__.__name__) or record(self))
    path.write_text(
        "Name,Bearing,Fr (N),Shaft class\n"
        + "".join(f"P{n},6205,1200,{iso}\n" for n, iso in enumerate(["k5", "f6", ""] * 2))
    )
    shelved(monkeypatch, path, tmp_path / "out")
    assert read_back == {"SeatedBearing"}


def test_a_very_large_result_still_tells_what_it_wrote(path, tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "MAX_CHECK_SHEET_FITS", 0)
    report = bfit_cad.review(path, tmp_path / "out")
    monkeypatch.setattr(earlier_run, "_MAX_PARSED_BYTES", 100)  # less than its coverage alone takes
    found = earlier_run.earlier_run(tmp_path / "out")
    assert (found.is_intact, found.names) == (True, set(report.files) - {"result.json"})


@pytest.mark.parametrize("processes_die", [False, True])
def test_work_shared_among_processes_gives_the_same_files(path, tmp_path, monkeypatch, processes_die):
    def die(*arguments, **options):
        raise ChildCrashed("exit status -9")

    monkeypatch.setattr(outputs, "MAX_CHECK_SHEET_FITS", 0)
    alone = shelved(monkeypatch, path, tmp_path / "alone")
    monkeypatch.setattr(shared_work, "FEWEST_ROWS_IN_SHARE", 5)
    monkeypatch.setattr(shared_work, "usable_cores", lambda: 2)
    if processes_die:
        monkeypatch.setattr(shared_work, "call_isolated", die)
    told = []
    shelved(monkeypatch, path, tmp_path / "shared", progress=told.append)
    for name in alone.files:
        assert (tmp_path / "shared" / name).read_bytes() == (tmp_path / "alone" / name).read_bytes(), name
    assert any("14 of 27" in line for line in told)
