"""A real Neo4j server on loopback, from the jars that `make` puts in .tools/neo4j."""

import contextlib
import subprocess
import time
from pathlib import Path

import neo4j
import psutil

JARS = Path(__file__).parents[2] / ".tools" / "neo4j"
PASSWORD = "only for tests"
LONGEST_LIFE = 1500  # seconds, after which a server ends even if its caller was killed
SETTINGS = """
server.default_listen_address=127.0.0.1
server.bolt.listen_address=127.0.0.1:0
server.http.enabled=false
dbms.usage_report.enabled=false
client.allow_telemetry=false
server.memory.pagecache.size=1g
db.tx_log.preallocate=false
"""
JAVA = ["java", "-Xmx3g", "-cp", f"{JARS}/*"]


@contextlib.contextmanager
def running(home):
    """Run a server on the store in a folder, which may be empty. Yields its URI and a driver."""
    home = Path(home)
    is_new = not (home / "data").exists()
    (home / "neo4j.conf").write_text(SETTINGS)
    entry = ["org.neo4j.server.CommunityEntryPoint", f"--home-dir={home}", f"--config-dir={home}"]
    command = ["timeout", "--kill-after=60", str(LONGEST_LIFE), *JAVA, *entry]
    log = home / "logs" / "neo4j.log"
    log.unlink(missing_ok=True)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            uri = _uri_once_started(process, log)
            if is_new:
                _set_password(uri)
            with neo4j.GraphDatabase.driver(uri, auth=("neo4j", PASSWORD)) as driver:
                yield uri, driver
        finally:
            process.terminate()


def _uri_once_started(process, log):
    text = ""
    while process.poll() is None:
        time.sleep(0.2)
        text = log.read_text() if log.exists() else ""
        if "Started." in text:
            # The log does not say which port the system chose.
            [java] = psutil.Process(process.pid).children()
            [port] = [c.laddr.port for c in java.net_connections() if c.status == "LISTEN"]
            return f"bolt://127.0.0.1:{port}"
    raise RuntimeError(f"Neo4j did not start:\n{text}")


def _set_password(uri):
    with (
        neo4j.GraphDatabase.driver(uri, auth=("neo4j", "neo4j")) as driver,
        driver.session(database="system") as session,
    ):
        session.run("ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $new", new=PASSWORD).consume()
