"""The examples of the manual and of the docstrings, and the types."""

import doctest
import inspect
import re
import sys
from importlib.resources import files

import orbital_crossover as oc
import pytest
from support import PROJECT, python


def test_the_readmes_example(tmp_path):
    (example,) = re.findall(r"^```python\n(.*?)^```", (PROJECT / "README.md").read_text(), re.M | re.S)
    assert python(example, tmp_path) == re.findall(r"print\(.*# (.*)", example)[0] + "\n"


def test_the_pages_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (PROJECT / "docs" / "python.md").read_text().replace("```", "\n")
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert failed == 0 < attempted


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
