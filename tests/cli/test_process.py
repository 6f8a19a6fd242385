"""The command as a Unix process: signals, pipes, terminals and start-up."""

import os
import pty
import signal
from pathlib import Path

import pytest


@pytest.fixture
def fifo(tmp_path):
    """A file that holds a command in the middle of its work for as long as a test likes."""
    os.mkfifo(tmp_path / "[bold]edges")
    return tmp_path / "[bold]edges"


@pytest.mark.parametrize(
    ("number", "status", "message"),
    [(signal.SIGINT, 130, "Interrupted.\n"), (signal.SIGTERM, 143, "")],
)
def test_a_stopped_load_leaves_no_table(graphulo, table_name, fifo, number, status, message):
    name = table_name()
    with graphulo.start("load", fifo, name) as process, fifo.open("w"):
        process.send_signal(number)
        assert process.communicate() == ("", message)
    assert process.returncode == status
    assert name not in graphulo("tables").splitlines()


@pytest.mark.parametrize("name", ["export", "info"])
def test_a_closed_pipe_is_quiet(graphulo, karate, name):
    reader, writer = os.pipe()
    os.close(reader)
    with graphulo.start(name, karate, stdout=writer) as process:
        os.close(writer)
        assert process.stderr.read() == ""
    assert process.returncode == 141


def test_lasting_work_shows_progress_on_a_terminal(graphulo, fifo, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    with graphulo.start("run", "triangle-count", fifo, stderr=terminal) as process:
        os.close(terminal)
        with fifo.open("w") as edges:
            shown = b""
            for _ in range(300):
                shown += os.read(screen, 4096)
                if b"Reading [bold]edges" in shown:
                    break
            edges.write("1 2\n2 3\n3 1\n")
        assert process.stdout.read() == "1\n"
    os.close(screen)
    assert b"Reading [bold]edges" in shown


def test_labels_are_utf8_in_any_locale(command, load, monkeypatch):
    name = load("é 東京 1\n")
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert command("export", name) == "é\t東京\t1\n"


def test_listing_tables_imports_nothing_heavy(command, instance, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    result = command.finish("tables")
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert result.returncode == 0
    assert "typer" in imported
    assert not imported & {"numpy", "pyarrow", "scipy"}


def test_a_piped_algorithm_prints_only_its_result_and_leaves_pandas_alone(
    command, karate, monkeypatch
):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    result = command.finish("run", "triangle-count", karate)
    assert result.stdout == "45\n"
    assert all(line.startswith("import time:") for line in result.stderr.splitlines())
    assert "pyarrow.lib" in result.stderr
    assert "pandas.core" not in result.stderr


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("run k-truss t", "-k"),
        ("run degrees t --direction up", "'up'"),
        ("run degrees t --replace", "--out"),
        ("run triangle-count t --out u", "--out"),
        ("run pagerang t", "pagerang"),
    ],
)
def test_a_wrong_command_line(command, line, problem):
    result = command.finish(*line.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert problem in result.stderr.splitlines()[-1]


def test_a_full_disk(graphulo, karate):
    if not (disk := Path("/dev/full")).exists():
        pytest.skip("this system has no /dev/full")
    with disk.open("w") as full, graphulo.start("export", karate, stdout=full) as process:
        assert process.stderr.read() == "Error: [Errno 28] No space left on device\n"
    assert process.returncode == 1
