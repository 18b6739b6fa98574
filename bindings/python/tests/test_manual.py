"""The examples of the manual and of the docstrings, and the types."""

import doctest
import inspect
import os
import re
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import orbital_crossover as oc
import pytest
from support import PROJECT, python


def test_the_readmes_example(tmp_path):
    (example,) = re.findall(r"^```python\n(.*?)^```", (PROJECT / "README.md").read_text(), re.M | re.S)
    assert python(example, tmp_path) == re.findall(r"print\(.*# (.*)", example)[0] + "\n"


PAGES = {page.name: page.read_text() for page in [PROJECT / "README.md", *(PROJECT / "docs").glob("*.md")]}


def blocks(language, page):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks("pycon", page)])
def test_a_pages_python(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(PAGES[page].replace("```", "\n"), {}, page, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert failed == 0 < attempted


def commands(page):
    return re.findall(r"^(?:\$ )?((?:orbx|clp) .*)", "".join(blocks("(?:sh|console)", page)), re.M)


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_a_pages_commands(page, tmp_path):
    """Our own files stand in for those that a page takes for granted."""
    model, orbx = oc.generate("cov-7-3-2+integer"), Path(sys.executable).with_name("orbx")
    for name in ("model.mps", "model.lp", "changed.mps", "a.mps", "b.mps", "afiro.mps"):
        subprocess.run([orbx, "generate", "cov-7-3-2+integer", name, "--quiet"], cwd=tmp_path, check=True)
    (tmp_path / "tests").symlink_to(PROJECT / "tests")
    solution = oc.solve(model)
    solution.basis.write(model, tmp_path / "model.bas")
    for name in ("barrier.sol", "barrier.json"):
        solution.write(tmp_path / name)
    for text in blocks("lp", page):
        (tmp_path / text.split()[1]).write_text(text)
    environment = os.environ | {"PATH": f"{orbx.parent}:{os.environ['PATH']}"}
    for command in commands(page):
        run = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
        is_conflict = command.startswith("orbx conflict")
        assert run.returncode == (3 if is_conflict else 0), (command, run.stderr)
        assert not is_conflict or blocks("console", page)[0].split("\n", 1)[1] in run.stdout


@pytest.mark.parametrize("documented", [oc, oc.Model, oc.SolvedForm, oc.linprog])
def test_a_docstrings_example(documented):
    example = doctest.DocTestParser().get_doctest(documented.__doc__, dict(vars(oc)), documented.__name__, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert failed == 0 < attempted


def test_everything_public_has_a_docstring():
    for name in oc.__all__:
        public = getattr(oc, name)
        members = [member for key, member in vars(public).items() if not key.startswith("_")]
        assert all(thing.__doc__ for thing in [public, *filter(inspect.isroutine, members)]), name


def test_the_stub_names_what_the_native_module_has():
    stub = files(oc).joinpath("_native.pyi").read_text()
    assert files(oc).joinpath("py.typed").is_file()
    native = sys.modules["orbital_crossover._native"]
    for name in native.__all__:
        members = vars(thing) if isinstance(thing := getattr(native, name), type) else []
        for word in [name, *(member for member in members if not member.startswith("_"))]:
            assert re.search(rf"(class|def) {word}\b|^{word}:", stub, re.M), word
