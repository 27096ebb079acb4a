"""Fixtures for the tests, and for the examples in the docs."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real networks, which cannot ship with the project."""
    folder = Path(os.environ.get("GRAPHSPINE_DATA", Path(__file__).parent / "../shared/data"))
    if not folder.is_dir():
        pytest.skip("the real data is absent: set GRAPHSPINE_DATA (see docs/development.md)")
    return folder.resolve()


@pytest.fixture(autouse=True)
def _examples_write_to_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
