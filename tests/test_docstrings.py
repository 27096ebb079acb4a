"""Every public docstring is whole. Their examples run as doctests."""

import dataclasses
import inspect
import re
from pathlib import Path

import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

from test_interface import PUBLIC

ROOT = Path(__file__).parents[1]

# numpydoc's checks that do not apply here.
NOT_REQUIRED = {
    "GL01",  # the summary starts on the line of the opening quotes
    "ES01",  # an extended summary
    "SA01",  # a See Also section
}
# These only convert or store a graph, so there is no method to credit.
WITHOUT_REFERENCE = {"Network", "as_network", "read", "write", "EdgeTable"}


def public_methods():
    for name, value in PUBLIC.items():
        for member in vars(value) if inspect.isclass(value) else ():
            if not member.startswith("_") and inspect.isroutine(getattr(value, member)):
                yield f"{name}.{member}"


def faults(name, ignored):
    found = validate(f"graphspine.{name}")["errors"]
    return [f"{code}: {text}" for code, text in found if code not in ignored]


def is_result_or_error(value):
    is_class = inspect.isclass(value)
    return is_class and (dataclasses.is_dataclass(value) or issubclass(value, tuple | Exception))


@pytest.mark.parametrize("name", PUBLIC)
def test_a_function_or_class_passes_numpydoc(name):
    is_error = inspect.isclass(PUBLIC[name]) and issubclass(PUBLIC[name], Exception)
    # Users catch errors and do not make them, so the attributes are described instead.
    assert faults(name, {*NOT_REQUIRED, *["PR01"] * is_error}) == []
    assert not re.search(r"^ *\{[a-z ]+\}$", PUBLIC[name].__doc__, re.MULTILINE)


@pytest.mark.parametrize("name", list(public_methods()))
def test_a_method_passes_numpydoc(name):
    assert faults(name, NOT_REQUIRED | {"EX01"}) == []  # its class has the example


@pytest.mark.parametrize("name", [n for n, v in PUBLIC.items() if not is_result_or_error(v)])
def test_cost_errors_and_reference_are_given(name):
    sections = NumpyDocString(inspect.getdoc(PUBLIC[name]))
    assert any(line.startswith("Cost: ") for line in sections["Notes"])
    assert sections["Raises"] or inspect.isclass(PUBLIC[name])
    assert bool(sections["References"]) != (name in WITHOUT_REFERENCE)


def test_every_work_that_is_cited_is_on_the_page_of_references():
    entries = (ROOT / "docs/references.md").read_text().split("\n- ")
    files = [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *(ROOT / "python").rglob("*.py")]
    files += [*(ROOT / "gopkg").rglob("*.go"), *(ROOT / "cluster").rglob("*.go")]
    # The last name before a year, as in "Spira (1983)", "(Mehlhorn 1988)" or "Freitas et al. 2017".
    citation = r"([A-Z][^\W\d_]+)(?:'s)?(?: et al\.)? \(?((?:19|20)\d\d)[);]"
    cited = {
        found
        for file in files
        if file.name != "references.md"
        for found in re.findall(citation, re.sub(r"\s+(// |# )?", " ", file.read_text()))
    }
    assert ("Dearholt", "1989") in cited
    listed = {(name, year) for name, year in cited for e in entries if name in e and year in e}
    assert sorted(cited - listed) == []
