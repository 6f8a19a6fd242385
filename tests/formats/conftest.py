import pytest

from graphulo_client._formats import read_entries
from graphulo_client._formats.parsing import text
from graphulo_client.errors import FileFormatError


@pytest.fixture(scope="session")
def entries():
    """Read a file into a list of (row, column, value), with the labels as bytes."""

    def entries(path, **options):
        batches = read_entries(path, **options)
        return [
            entry
            for batch in batches
            for entry in zip(*(part.to_pylist() for part in batch), strict=True)
        ]

    return entries


@pytest.fixture
def read(tmp_path, entries):
    """Save text or bytes as a file and read it, with the labels as strings."""

    def read(content, name="edges.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [(u.decode(), v.decode(), value) for u, v, value in entries(path, **options)]

    return read


@pytest.fixture
def refusal(read):
    """Return the message with which a file is refused."""

    def refusal(content, name="edges.txt", error=FileFormatError, **options):
        with pytest.raises(error) as caught:
            read(content, name, **options)
        return str(caught.value)

    return refusal


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(text, "CHUNK_CHARACTERS", 64)
