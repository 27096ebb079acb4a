import shutil
import threading
from urllib.parse import urlparse

import pytest
from playwright.sync_api import sync_playwright

from graphspine.explorer.server import create


@pytest.fixture(scope="module")
def browser():
    path = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    if path is None:
        pytest.skip("there is no chromium on PATH")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ]
    with sync_playwright() as playwright:
        flags = [*quiet, "--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture
def page(browser):
    """A page at laptop size, which must make no request beyond loopback."""
    page, outside = browser.new_page(viewport={"width": 1366, "height": 768}), []

    def guard(route):
        url = urlparse(route.request.url)
        if url.scheme == "file" or url.hostname == "127.0.0.1":
            route.continue_()
        else:
            outside.append(route.request.url)
            route.abort()

    page.route("**/*", guard)
    yield page
    page.close()
    assert outside == []


@pytest.fixture
def serve():
    """Start the web application, and return its URL."""
    servers = []

    def serve(session=None, **options):
        server, url = create(session, **options)
        servers.append(server)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        return url

    yield serve
    for server in servers:
        server.shutdown()
