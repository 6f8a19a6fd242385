import os

import pyarrow as pa

from graphulo_client import _progress
from graphulo_client._formats import read_entries


def test_batches_come_before_the_file_is_read_through(tmp_path, small_chunks):
    path = tmp_path / "long.txt"
    path.write_text("1 2\n" * 200_000)
    reports = []
    with _progress.watching(lambda *report: reports.append(report)):
        batches = read_entries(path)
        first, _ = next(batches), next(batches)
    assert [part.type for part in first] == [pa.binary(), pa.binary(), pa.int64()]
    assert len(first.rows) < 20
    assert reports[-1][0] == "Reading long.txt"
    assert 0 < reports[-1][1] < 0.5


def test_batches_are_bounded_in_entries(tmp_path, monkeypatch):
    monkeypatch.setattr("graphulo_client._triples.BATCH_ENTRIES", 4)
    (tmp_path / "g").write_text("1 2\n" * 10)
    assert [len(batch.values) for batch in read_entries(tmp_path / "g")] == [4, 4, 2]


def test_reads_a_pipe(entries):
    reader, writer = os.pipe()
    os.write(writer, b"1 2 3\n")
    os.close(writer)
    try:
        assert entries(f"/dev/fd/{reader}") == [(b"1", b"2", 3)]
    finally:
        os.close(reader)
