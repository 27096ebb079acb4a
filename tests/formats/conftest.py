import pytest

import graphspine as gs


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file of the given name."""

    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return gs.read(tmp_path / name, **options)

    return read
