"""Who the web application answers, and what it makes of uploads."""

import json
import os
import subprocess
import sys
import urllib.error
import urllib.request

import pytest

import graphspine as gs
from definition import network
from graphspine.explorer import page


def fetch(url, data=None, **headers):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with opener.open(urllib.request.Request(url, data, headers)) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, json.load(error)["error"]


def test_token_host_and_origin(serve):
    url = serve()
    base = url.partition("/?")[0]
    assert base.startswith("http://127.0.0.1:")
    assert fetch(url)[0] == fetch(url, Origin=base)[0] == 200
    for refused in (
        fetch(base),
        fetch(f"{base}/?token=é".replace("é", "%C3%A9")),
        fetch(f"{base}/call", b"{}"),
        fetch(url, Host="elsewhere.example"),
        fetch(url, Host="localhost.elsewhere.example"),
        fetch(url, Origin="http://127.0.0.1:1"),
        fetch(url, Origin="http://elsewhere.example"),
    ):
        assert refused[0] == 403


def test_a_tunnel_may_change_the_port(serve):
    assert fetch(serve(), Host="localhost:9000", Origin="http://localhost:9000")[0] == 200


def test_it_serves_while_a_browser_runs_in_the_foreground(tmp_path):
    browser = tmp_path / "browser.py"
    browser.write_text(
        "import sys, urllib.request as web\n"
        "page = web.build_opener(web.ProxyHandler({})).open(sys.argv[1], timeout=30)\n"
        "print('the browser got', page.status, flush=True)\n"
    )
    environment = {**os.environ, "BROWSER": f"{sys.executable} {browser} %s"}
    command = [sys.executable, "-m", "graphspine", "explore"]
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        try:
            lines = [server.stdout.readline() for _ in range(2)]
        finally:
            server.terminate()
    assert lines[1] == "the browser got 200\n"


def test_upload_limit(serve):
    url = serve(limit=2**10).replace("/?", "/upload?")
    status, message = fetch(
        url, b"x" * 2**11, **{"Content-Type": "multipart/form-data; boundary=b"}
    )
    assert (status, "exceeds the limit" in message) == (413, True)


@pytest.mark.parametrize(
    ("files", "form"),
    [
        ({"terms.txt": "ash\nelm\n", "a.prx": "data\ndistance\n2\n\n0\n9\nlower\n3\n"}, {}),
        (
            {"links.txt": "1\t2\t3\n", "map.txt": "id\tlabel\n1\tash\n2\telm\n"},
            {"network": "links.txt"},
        ),
        ({"a.fasta": ">ash\nAC\n>elm\nAG\n"}, {}),
        ({"a.csv": "id,a,b\nash,1,2\nelm,1,3\nfir,1,3\n"}, {"metric": "hamming", "merge": "yes"}),
    ],
)
def test_an_upload_is_read_as_its_files_and_its_form_say(serve, files, form):
    fields = {f'name="file"; filename="{name}"': text for name, text in files.items()}
    fields |= {f'name="{name}"': text for name, text in form.items()}
    body = "".join(
        f"--b\r\nContent-Disposition: form-data; {field}\r\n\r\n{text}\r\n"
        for field, text in fields.items()
    )
    _, answer = fetch(
        serve().replace("/?", "/upload?"),
        f"{body}--b--\r\n".encode(),
        **{"Content-Type": "multipart/form-data; boundary=b"},
    )
    assert json.loads(answer)["result"]["nodes"]["name"] == ["ash", "elm"]


def test_without_the_front_end(monkeypatch, tmp_path):
    monkeypatch.setattr(page, "BUNDLE", tmp_path / "absent.js")
    with pytest.raises(gs.GraphspineError, match=r"Install Node\.js"):
        gs.explore(network("ab 1"), tmp_path / "map.html")
