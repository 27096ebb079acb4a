"""What a user's type checker and editor make of the package."""

import inspect
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

import graphspine as gs
from test_interface import PARAMETERS, PUBLIC

pytestmark = pytest.mark.longer


@pytest.mark.timeout(600)
def test_mypy_on_a_users_script(tmp_path):
    script = Path(__file__).parent / "typing/user_script.py"
    flags = ["--strict", "--follow-imports=silent", "--ignore-missing-imports"]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.startswith("Success: no issues found in 1 source file"), done.stdout


def offered(completions):
    return {each.name.removesuffix("=") for each in completions if each.name.endswith("=")}


@pytest.mark.parametrize("name", PARAMETERS)
def test_an_editor_offers_no_option_that_would_be_refused(name):
    """Jedi reads the source, and follows `**options` into whatever it is passed to."""
    script = jedi.Script(
        f"import graphspine as gs\ngs.{name}(", environment=jedi.InterpreterEnvironment()
    )
    names = offered(script.complete())
    assert next(iter(PARAMETERS[name])) in names
    assert names <= set(PARAMETERS[name])


@pytest.mark.parametrize("name", ["pathfinder", "connect", "layout", "proximity.threshold"])
def test_a_notebook_offers_exactly_the_options_that_are_taken(name):
    completions = jedi.Interpreter(f"gs.{name}(", [{"gs": gs}]).complete()
    assert offered(completions) == set(inspect.signature(PUBLIC[name]).parameters)
