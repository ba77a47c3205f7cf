"""The macro in real FreeCAD. Each script of inside/ gets one launch, and each of its checks is one test here."""

import re
import zipfile

import pytest

from tests.adapters.freecad.launch import checks, run_checks
from tests.support import ROOT

SCRIPTS = {"headless": {}, "gui": {"gui": True}, "without_macro": {"macro": False}}
CASES = [
    pytest.param(script, check, marks=pytest.mark.xdist_group(f"freecad-{script}"))
    for script in SCRIPTS
    for check in checks(script)
]


@pytest.fixture(scope="module")
def outcomes():
    return {}


@pytest.mark.parametrize(("script", "check"), CASES)
def test_in_freecad(script, check, outcomes, tmp_path_factory):
    if script not in outcomes:
        outcomes[script] = run_checks(script, tmp_path_factory.mktemp(script), **SCRIPTS[script])
    assert not outcomes[script][check], outcomes[script][check]


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_stored_document_names_no_folder_and_no_python_object(version):
    with zipfile.ZipFile(ROOT / "tests" / "stored" / version / "freecad.FCStd") as archive:
        xml = archive.read("Document.xml").decode() + archive.read("GuiDocument.xml").decode()
    assert "BfitFormat" in xml
    # Every sketch has an empty one of FreeCAD's own, whose value is "null" in Base64.
    assert re.findall(r'="(?:/|[A-Z]:[\\/])[^"]+"|<Python (?!value="bnVsbA==")', xml) == []
