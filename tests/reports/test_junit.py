from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bfit_cad.findings.finding import Finding
from bfit_cad.reports.junit import junit_xml
from tests.reports.samples import AWKWARD, fit_of, report_of

FINDINGS = [
    Finding(code="bad", verdict="fail", message="Too tight.", remedy="Use k5.", file="a.dxf", handle="2F"),
    Finding(code="doubtful", verdict="warn", message="May creep.", file="a.dxf"),
    Finding(code="unknown", verdict="not_checked", message="No load.", file="b.csv"),
    Finding(code="accepted", verdict="fail", message="Loose.", waived="Glued", file="b.csv"),
    Finding(code="good", verdict="pass", message="Holds."),
]


def parsed(findings, strict=False, **fields):
    return ElementTree.fromstring(junit_xml(report_of(findings=findings, **fields), strict))


@pytest.mark.parametrize(("strict", "warning", "failures"), [(False, "system-out", "1"), (True, "failure", "2")])
def test_each_verdict_has_its_outcome(strict, warning, failures):
    root = parsed(FINDINGS, strict)
    outcomes = {case.get("name"): [child.tag for child in case] for case in root.iter("testcase")}
    assert outcomes == {
        "bad 2F": ["failure"],
        "doubtful": [warning],
        "unknown": ["skipped"],
        "accepted": ["skipped"],
        "good": [],
    }
    assert (root.get("tests"), root.get("failures")) == ("5", failures)
    counts = {suite.get("name"): [suite.get(key) for key in ("tests", "failures", "skipped")] for suite in root}
    assert counts == {"a.dxf": ["2", failures, "0"], "b.csv": ["2", "0", "2"], "Reducer": ["1", "0", "0"]}


def test_the_remedy_the_fingerprint_and_the_waiver_are_there():
    root = parsed(FINDINGS)
    assert "remedy: Use k5.\nfingerprint: " in root.find(".//failure").text
    assert "Glued" in root.find(".//testcase[@name='accepted']/skipped").get("message")


def test_cases_have_distinct_names():
    assert len({case.get("name") for case in parsed(FINDINGS[:1] * 3).iter("testcase")}) == 3


def test_no_findings_make_an_empty_suite():
    assert [suite.get("tests") for suite in parsed([])] == ["0"]


@pytest.mark.parametrize("name", [*AWKWARD, "]]> ' \""])
def test_names_come_back_as_written(name):
    case = parsed([Finding(code="c", verdict="fail", message=name, subject=name)]).find(".//testcase")
    assert case.get("classname") == case[0].get("message") == name


@given(st.text(st.one_of(st.characters(max_codepoint=0xA0), st.sampled_from("\ud800\udfff\ufffe\uffff\u202e"))))
def test_any_text_gives_well_formed_xml(text):
    finding = FINDINGS[0].model_copy(update=dict.fromkeys(("message", "subject", "file", "handle", "remedy"), text))
    assert len(parsed([finding]).findall(".//failure")) == 1


def test_a_bearings_tag_is_there_but_not_in_the_names_of_its_cases():
    fit = fit_of("pass").model_copy(update={"name": "Drive end", "tag": "B2"})
    finding = FINDINGS[0].model_copy(update={"subject": "Drive end"})
    root = ElementTree.fromstring(junit_xml(report_of(findings=[finding]).model_copy(update={"fits": (fit,)}), False))
    assert root.find(".//property[@name='tag B2']").get("value") == "Drive end"
    assert root.find(".//testcase[@classname='Drive end']/failure").get("message") == "B2: Too tight."
