import ast
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from bfit_cad.adapters.freecad import install as installer
from bfit_cad.adapters.freecad import store_python
from bfit_cad.adapters.freecad.folders import macro_folders
from bfit_cad.adapters.freecad.install import install
from bfit_cad.errors import InputError
from tests.support import ROOT, run_bfit

SHARE = ".local/share/FreeCAD"
FLATPAK = ".var/app/org.freecad.FreeCAD"


def preferences(path, macro_path):
    groups = "".join(f'<FCParamGroup Name="{name}">' for name in ("Root", "BaseApp", "Preferences", "Macro"))
    text = f'<FCParameters>{groups}<FCText Name="MacroPath">{macro_path}</FCText>{"</FCParamGroup>" * 4}</FCParameters>'
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("platform", "variables", "present", "expected"),
    [
        ("linux", {}, [], [f"{SHARE}/Macro"]),
        ("linux", {"XDG_DATA_HOME": "data"}, [], ["data/FreeCAD/Macro"]),
        ("linux", {}, [f"{SHARE}/v1-1/Macro"], [f"{SHARE}/v1-1/Macro"]),
        ("linux", {}, [f"{SHARE}/Macro", f"{SHARE}/v1-1/Macro"], [f"{SHARE}/Macro", f"{SHARE}/v1-1/Macro"]),
        ("linux", {}, [f"{SHARE}/various/Macro"], [f"{SHARE}/Macro"]),
        ("linux", {}, [f"{FLATPAK}/data/FreeCAD/v1-1/Macro"], [f"{FLATPAK}/data/FreeCAD/v1-1/Macro"]),
        ("linux", {}, [f"{SHARE}/Macro", "snap/freecad/common"], [f"{SHARE}/Macro", "snap/freecad/common"]),
        ("linux", {"FREECAD_USER_HOME": "own"}, ["own", f"{SHARE}/v1-1/Macro"], ["own"]),
        ("linux", {"FREECAD_USER_HOME": "own", "FREECAD_USER_DATA": "data"}, ["own", "data"], ["data"]),
        ("linux", {"FREECAD_USER_HOME": "missing"}, [], [f"{SHARE}/Macro"]),
        ("win32", {"APPDATA": "Roaming"}, [], ["Roaming/FreeCAD/Macro"]),
        ("win32", {"APPDATA": "Roaming"}, ["Roaming/FreeCAD/v1-1/Macro"], ["Roaming/FreeCAD/v1-1/Macro"]),
        ("darwin", {}, [], ["Library/Application Support/FreeCAD/Macro"]),
    ],
)
def test_macro_folders(tmp_path, platform, variables, present, expected):
    for folder in present:
        (tmp_path / folder).mkdir(parents=True)
    environ = {name: str(tmp_path / value) for name, value in variables.items()}
    assert macro_folders(platform, environ, tmp_path) == [tmp_path / folder for folder in expected]


@pytest.mark.parametrize(
    ("platform", "settings"),
    [("linux", ".config/FreeCAD"), ("darwin", "Library/Preferences/FreeCAD"), ("win32", "AppData/Roaming/FreeCAD")],
)
def test_macro_path_in_the_preferences_wins(tmp_path, platform, settings):
    preferences(tmp_path / settings / "user.cfg", tmp_path / "Мои &amp; macros")
    assert macro_folders(platform, {}, tmp_path) == [tmp_path / "Мои & macros"]


def test_each_version_has_its_own_preferences_and_damaged_ones_are_passed_over(tmp_path):
    (tmp_path / SHARE / "v1-1").mkdir(parents=True)
    preferences(tmp_path / ".config/FreeCAD/v1-1/user.cfg", tmp_path / "new")
    (tmp_path / ".config/FreeCAD/user.cfg").write_text("<FCParameters><FCPar")
    assert macro_folders("linux", {}, tmp_path) == [tmp_path / SHARE / "Macro", tmp_path / "new"]


def test_reinstalling_updates_and_leaves_other_macros(tmp_path):
    (macro,) = install(tmp_path)
    fresh = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    macro.write_text("old")
    (tmp_path / "bfit_macro" / "retired.py").write_text("old")
    (tmp_path / "bfit_macro" / "gui" / "retired.py").write_text("old")
    (tmp_path / "mine.py").write_bytes(b"mine")
    install(tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == fresh | {tmp_path / "mine.py": b"mine"}
    record = json.loads((tmp_path / "bfit_macro" / "command.json").read_bytes())
    assert record["command"] == [sys.executable, "-m", "bfit_cad"]


def test_a_file_in_the_way_is_named(tmp_path):
    (tmp_path / "file").write_text("x")
    with pytest.raises(InputError, match=re.escape(f"{tmp_path / 'file'}: ")):
        install(tmp_path / "file")


def test_command_installs_and_says_where(tmp_path):
    done = run_bfit("freecad", "install", "--folder", tmp_path / "my macros")
    assert done.returncode == 0, done.stderr
    assert str(tmp_path / "my macros") in done.stdout
    assert (tmp_path / "my macros" / "BearingFits.FCMacro").is_file()


def test_companys_folders_are_recorded_by_their_full_paths(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    done = run_bfit("freecad", "install", "--folder", tmp_path, "--tables", "examples/company", "--templates", "docs")
    assert "Tables: examples/company" in done.stdout, done.stderr
    record = json.loads((tmp_path / "bfit_macro" / "command.json").read_bytes())
    assert [Path(record[key]) for key in ("tables", "templates")] == [ROOT / "examples" / "company", ROOT / "docs"]


@pytest.mark.parametrize("kind", ["tables", "templates"])
def test_a_missing_company_folder_installs_nothing(tmp_path, kind):
    with pytest.raises(InputError, match=f"no such {kind} folder"):
        install(tmp_path, **{kind: tmp_path / "missing"})
    assert not list(tmp_path.iterdir())


def test_macro_is_python_3_8_and_needs_only_freecad_and_the_standard_library(tmp_path):
    (macro,) = install(tmp_path)
    imported = set()
    for path in (macro, *Path(tmp_path, "bfit_macro").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes(), feature_version=(3, 8))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    own = {"FreeCAD", "FreeCADGui", "Import", "Part", "PySide", "TechDraw", "bfit_macro", "pivy"}
    assert imported - sys.stdlib_module_names == own


@pytest.mark.parametrize(
    ("platform", "prefix", "expected"),
    [
        ("win32", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_x64__qbz5n2kfra8p0", True),
        ("win32", r"C:\Python312", False),
        ("linux", "/opt/WindowsApps/python", False),
    ],
)
def test_store_python_is_told_by_its_home(monkeypatch, platform, prefix, expected):
    monkeypatch.setattr(store_python, "sys", SimpleNamespace(platform=platform, base_prefix=prefix))
    assert store_python.is_store_python() == expected


@pytest.fixture
def diverted(tmp_path, monkeypatch):
    """Play Windows for a Store Python: what is written under Roaming goes to a private copy. Return both folders."""
    roaming, private = tmp_path / "Roaming", tmp_path / "Packages" / "Python" / "LocalCache" / "Roaming"
    write_all = installer.write_all

    def realpath(path):
        if path.is_relative_to(roaming) and (private / path.relative_to(roaming)).exists():
            return private / path.relative_to(roaming)
        return path

    monkeypatch.setattr(installer, "is_store_python", lambda: True)
    monkeypatch.setattr(installer, "write_all", lambda _, files, inputs: write_all(private, files, inputs=inputs))
    monkeypatch.setattr(
        store_python, "os", SimpleNamespace(environ=os.environ, path=SimpleNamespace(realpath=realpath))
    )
    return roaming, private


def test_store_python_moves_the_macro_to_where_freecad_looks(diverted, monkeypatch):
    def robocopy(command, **_):
        _program, source, target, *words = command
        Path(target).mkdir(parents=True, exist_ok=True)
        for name in words[: words.index("/MOV")]:
            Path(source, name).rename(Path(target, name))
        return subprocess.CompletedProcess(command, 1)  # "files were copied"

    roaming, private = diverted
    monkeypatch.setattr(subprocess, "run", robocopy)
    (macro,) = install(roaming)
    assert macro.is_file()
    assert not list(private.rglob("*.*"))
    assert json.loads((roaming / "bfit_macro" / "command.json").read_bytes())["work_folder"] == str(Path.home())


@pytest.mark.parametrize("status", [0, 16])
def test_store_python_names_the_way_out_if_the_files_stay_hidden(diverted, monkeypatch, status):
    monkeypatch.setattr(subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, status))
    with pytest.raises(InputError, match=r"Microsoft Store.*--folder"):
        install(diverted[0])
