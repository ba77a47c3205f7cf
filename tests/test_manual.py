"""Runs what the manual shows, in a copy of the examples."""

import re
import shlex
import shutil

import pytest

import bfit_cad
from bfit_cad.cli.main import run
from bfit_cad.fits.inputs.duty import Duty
from tests.support import ROOT

PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
PLACEHOLDER = re.compile(r"\b(COMMAND|MODEL|JOB|DIR|BEARING|INPUT|ASSEMBLY|PART)\b|\.\.\.")


def blocks(language, *names):
    texts = (text for path, text in PAGES.items() if not names or path.name in names)
    return [block for text in texts for block in re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)]


def commands():
    pattern = r"(?m)(?:^|^    |`)(bfit (?:limits|fit|seats|annotate|review|bearings|schema) (?!-o|--help)[^`\n]+)"
    found = {each for text in PAGES.values() for each in re.findall(pattern, text)}
    return sorted(each for each in found if not PLACEHOLDER.search(each))


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", commands())
def test_a_command(command, capsys):
    if "first-try" in command.partition(" -o ")[0]:
        run(["annotate", "examples/gearbox/gearbox.step", "-o", "first-try"])
    if command.startswith("bfit review out"):
        run(["annotate", "examples/gearbox/job.toml", "-o", "out"])
    status = run(shlex.split(command, comments=True)[1:])
    assert status == (1 if "review examples/review" in command else 0), capsys.readouterr().err


def test_the_tutorial_ends_in_a_passed_review(capsys, tmp_path):
    _, first, second, review = (shlex.split(block)[1:] for block in blocks("sh", "tutorial.md"))
    run(first)
    assert "Verdict: NOT CHECKED" in capsys.readouterr().out

    job = tmp_path / "first-try/job.toml"
    text = job.read_text(encoding="utf-8")
    for tag_line, additions in re.findall(r"(?m)^\| `(tag = .*?)` \| (.*) \|$", PAGES[ROOT / "docs/tutorial.md"]):
        text = text.replace(tag_line, "\n".join([tag_line, *re.findall("`(.*?)`", additions)]))
    job.write_text(text, encoding="utf-8")
    run(second)
    printed = capsys.readouterr().out
    assert "Verdict: PASS" in printed
    assert printed.count(" j6 ") == 4

    assert run(review) == 0
    assert "Verdict: PASS" in capsys.readouterr().out
    with (tmp_path / "examples/gearbox/gearbox.step").open("ab") as model:
        model.write(b"/* changed */")
    assert run(review) == 1
    assert "output-outdated" in capsys.readouterr().out


def test_the_powershell_commands_are_the_same_as_the_others():
    posix = blocks("sh", "README.md")[0]
    as_powershell = posix.replace("python3", "py").replace(" &&", ";").replace(".venv/bin/", ".venv\\Scripts\\")
    assert blocks("powershell", "README.md") == [as_powershell]


def test_the_result_in_the_readme(capsys):
    command, _, shown = blocks("console", "README.md")[0].partition("\n")
    run(shlex.split(command)[2:])
    assert capsys.readouterr().out.startswith(shown)


@pytest.mark.parametrize(
    "code", blocks("python", "README.md", "python.md", "other-cad.md"), ids=lambda code: code[-30:]
)
def test_a_python_example(code, capsys):
    exec(code, {})
    assert "assert" in code or "Ø25 k5" in capsys.readouterr().out


@pytest.mark.parametrize("text", blocks("toml", "job-file.md", "review.md"), ids=lambda text: text[-30:])
def test_a_job(text, tmp_path):
    (tmp_path / "job.toml").write_text(text, encoding="utf-8")
    report = bfit_cad.review("job.toml")
    assert report.fits
    assert report.verdict != "fail"
    assert "waiver-lapsed" not in {finding.code for finding in report.findings}


def test_every_duty_key_is_in_the_manual():
    assert [key for key in Duty.model_fields if f"`{key}`" not in PAGES[ROOT / "docs/job-file.md"]] == []


def test_every_link_leads_somewhere():
    links = [(path, link) for path, text in PAGES.items() for link in re.findall(r"\]\(([\w./-]+)[#)]", text)]
    assert len(links) > 20
    assert [(path.name, link) for path, link in links if not (path.parent / link).exists()] == []


def test_every_link_to_a_section_finds_its_heading():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for path in [*PAGES, *ROOT.glob("tables/**/README.md")]:
        for name, anchor in re.findall(r"\]\(([\w./-]+\.md|)#([\w-]+)\)", path.read_text(encoding="utf-8")):
            if anchor not in anchors(path.parent / (name or path.name)):
                broken.append((path.name, name, anchor))
    assert broken == []


def test_the_architecture_names_files_that_exist():
    named = re.findall(r"`([\w/]+(?:/|\.py))`", PAGES[ROOT / "docs/architecture.md"])
    bases = (ROOT, ROOT / "bfit_cad", ROOT / "bfit_cad/workflows")
    assert len(named) > 20
    assert [name for name in named if not any((base / name).exists() for base in bases)] == []
