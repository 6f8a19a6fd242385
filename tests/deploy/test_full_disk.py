"""The embedded instance on a small disk of its own, which takes the right to mount one."""

import subprocess
from contextlib import suppress
from itertools import count

import numpy as np
import pytest

import graphulo_client as graphulo
from graphulo_client._deploy import embedded
from graphulo_client._plan.execution import output_limit
from tests.support.processes import wait_until

pytestmark = pytest.mark.ci


@pytest.fixture
def small_disk(tmp_path, monkeypatch):
    mount = ["mount", "-t", "tmpfs", "-o", "size=500m", "none", tmp_path]
    if subprocess.run(mount, capture_output=True, check=False).returncode:
        pytest.skip("this user may not mount a tmpfs")
    monkeypatch.setenv("GRAPHULO_HOME", str(tmp_path / "home"))
    yield tmp_path
    embedded.stop()
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


def fill(file):
    with suppress(OSError), file.open("wb", buffering=0) as filler:
        while True:
            filler.write(bytes(1 << 20))


def test_a_full_disk_is_named_and_outlived(small_disk, command):
    def keep_saving():
        for number in count():
            db.from_triples(["a"], ["b"]).save(f"more{number}")

    with graphulo.connect() as db:
        db.from_triples(["a"], ["b"], 7).save("kept")
        fill(filler := small_disk / "filler")
        with pytest.raises(graphulo.GraphuloError, match=r"the disk that holds .* (is|was) full"):
            keep_saving()
    wait_until(lambda: not embedded.status().running)
    with pytest.raises(graphulo.ConnectionFailedError, match=r"the disk that holds .* is full"):
        graphulo.connect()
    filler.unlink()
    status = command("local", "status")
    assert ("stopped" in status, "was full" in status) == (True, True)
    with graphulo.connect() as db:
        assert (db["kept"] * 2).save("doubled").to_dict() == {("a", "b"): 14}


def test_a_job_stops_short_of_filling_the_disk(small_disk, monkeypatch):
    with graphulo.connect() as db:
        spokes = db.from_triples(["hub"] * 30_000, np.arange(30_000))
        scores = graphulo.jaccard(spokes).random()  # Values that do not compress.
        with pytest.raises(graphulo.ServerError, match=r"GB to spare.*top_k"):
            scores.compute()
        monkeypatch.setattr(output_limit, "check", lambda *_: None)
        for run in (lambda: scores.save("scores"), scores.compute):
            with pytest.raises(graphulo.ServerError, match="would fill the disk"):
                run()
        assert spokes.save("spokes").nnz == 30_000
