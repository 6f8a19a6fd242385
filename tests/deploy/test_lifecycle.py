"""Starting, stopping and crashing, each on real processes in a home of its own."""

import itertools
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

import graphulo_client as graphulo
from graphulo_client._deploy import embedded
from graphulo_client._progress import watching
from graphulo_client.errors import ConnectionFailedError
from tests.support.processes import processes_in, wait_until
from tests.support.stock import Entry

PRINT_PORT = "from graphulo_client._deploy import embedded; print(embedded.ensure_running().port)"


def entries(*rows):
    return [Entry(row, "", "column", "1") for row in sorted(rows)]


def kill(pids):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@pytest.mark.ci
def test_data_outlives_a_stop_and_a_move_but_is_refused_once_damaged(
    own_home, open_stock, monkeypatch, caplog
):
    activities = []
    caplog.set_level("INFO", "graphulo")
    with watching(lambda activity, _: activities.append(activity)), open_stock() as stock:
        stock.create_table("kept", splits=["m"])
        stock.write("kept", entries("a", "z"))
    assert "Starting Accumulo" in activities
    assert f"embedded Accumulo in {own_home}" in caplog.text
    assert embedded.stop()
    assert processes_in(own_home) == []
    assert not embedded.status().running
    assert not embedded.stop()

    moved = own_home.rename(own_home.with_name("moved"))
    monkeypatch.setenv("GRAPHULO_HOME", str(moved))
    try:
        with open_stock() as stock:
            assert stock.scan("kept") == entries("a", "z")
        assert not list(moved.glob("data/accumulo/recovery/*")), "a log had to be replayed"
    finally:
        embedded.stop()

    shutil.rmtree(moved / "data/zookeeper")
    files = sorted((moved / "data").rglob("*"))
    with pytest.raises(ConnectionFailedError, match="missing or damaged"):
        embedded.ensure_running()
    assert sorted((moved / "data").rglob("*")) == files


@pytest.mark.parametrize(
    "victims",
    [
        pytest.param("all", marks=pytest.mark.ci),
        pytest.param("supervisor tserver zookeeper", marks=pytest.mark.long),
    ],
)
def test_acknowledged_writes_outlive_every_kill(own_home, open_stock, victims):
    written = []
    with open_stock() as stock:
        stock.create_table("kept", splits=["m"])
    for victim in victims.split():
        with open_stock() as stock:
            assert stock.scan("kept") == entries(*written)
            stock.write("kept", entries(victim))
            written.append(victim)
        pids = embedded.status().pids
        kill(pids.values() if victim == "all" else [pids[victim]])
        wait_until(lambda: not processes_in(own_home))
    with open_stock() as stock:
        assert stock.scan("kept") == entries(*written)


@pytest.mark.ci
def test_commands_that_start_at_once_share_an_instance(own_home, pytestconfig):
    def start(_):
        command = [sys.executable, "-c", PRINT_PORT]
        return int(subprocess.check_output(command, cwd=pytestconfig.rootpath))

    with ThreadPoolExecutor() as pool:
        ports = set(pool.map(start, range(3)))
    assert ports == {embedded.ensure_running().port}
    assert {p.pid for p in processes_in(own_home)} == set(embedded.status().pids.values())

    shutil.rmtree(own_home / "run")
    wait_until(lambda: not processes_in(own_home))


@pytest.mark.long
def test_a_stop_ends_work_that_is_under_way_and_keeps_what_was_saved(own_home):
    with graphulo.connect() as db, ThreadPoolExecutor() as pool:
        A = db.from_triples(["a", "b"], ["b", "a"]).save("kept")
        work = pool.submit(lambda: all((A @ A).nnz for _ in itertools.count()))
        assert embedded.stop()
        assert isinstance(work.exception(), graphulo.GraphuloError)
    assert processes_in(own_home) == []
    with graphulo.connect() as db:
        assert db["kept"].to_dict() == {("a", "b"): 1, ("b", "a"): 1}


@pytest.mark.long
def test_it_stops_when_idle_and_a_start_may_race_with_that(own_home, monkeypatch):
    monkeypatch.setenv("GRAPHULO_IDLE_SECONDS", "1")
    embedded.ensure_running()
    wait_until(lambda: not embedded.status().running)  # The servers are still flushing.
    embedded.ensure_running()
    wait_until(lambda: not processes_in(own_home))
    log = (own_home / "logs/supervisor.log").read_text()
    assert log.count("Stopping when idle") >= 2
    assert "ERROR" not in log


@pytest.mark.long
def test_an_interrupted_initialization_is_done_again(own_home, open_stock):
    with ThreadPoolExecutor() as pool:
        start = pool.submit(embedded.ensure_running)
        wait_until(lambda: list(own_home.glob("data/zookeeper/version-2/log.*")))
        kill(process.pid for process in processes_in(own_home))
        with pytest.raises(ConnectionFailedError, match="Cannot start"):
            start.result()
    with open_stock() as stock:
        assert "accumulo.metadata" in stock.list_tables()


def test_a_failed_start_shows_its_cause_and_leaves_no_process(own_home, monkeypatch):
    monkeypatch.setenv("GRAPHULO_TSERVER_MEMORY", "900000000g")
    with pytest.raises(ConnectionFailedError, match=r"(?s)tserver exited.*heap"):
        embedded.ensure_running()
    assert processes_in(own_home) == []


def test_a_stop_ends_a_start_that_is_under_way(own_home):
    with ThreadPoolExecutor() as pool:
        start = pool.submit(embedded.ensure_running)
        wait_until((own_home / "logs/coordinator.out").exists)
        assert embedded.stop()
        with pytest.raises(ConnectionFailedError, match="told to stop"):
            start.result()
    assert processes_in(own_home) == []
