"""Fixtures for the tests, and for the examples in the docs."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(config, items):
    """The tests on real networks are a suite of their own, which GRAPHSPINE_DATA adds."""
    if not os.environ.get("GRAPHSPINE_DATA"):
        on_real_data = [item for item in items if "data" in getattr(item, "fixturenames", ())]
        items[:] = [item for item in items if item not in on_real_data]
        config.hook.pytest_deselected(items=on_real_data)


def _fail_a_skip_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"CI allows no skipped test: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_a_skip_in_ci((yield))


@pytest.fixture(scope="session")
def data():
    """The folder of real networks, whose licences keep them out of the project."""
    return Path(os.environ["GRAPHSPINE_DATA"]).resolve(strict=True)


@pytest.fixture(autouse=True)
def _examples_write_to_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
