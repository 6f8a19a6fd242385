"""The pytest plugin, run as a user runs it: by another pytest, outside this checkout."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.processes import processes_in

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "testing.md"
USES_IT = "def test_it(graphulo_db): assert graphulo_db.tables() == []"


@pytest.fixture
def run(monkeypatch, tmp_path):
    """Runs a test file, with no container engine. pytester would unload our lazy imports."""
    monkeypatch.setenv("DOCKER_HOST", f"unix://{tmp_path}/none")

    def run(source, *options):
        (tmp_path / "test_it.py").write_text(source)
        line = [sys.executable, "-m", "pytest", "--basetemp=temp", "--strict-markers", "-rs"]
        done = subprocess.run(
            [*line, *options], cwd=tmp_path, capture_output=True, text=True, check=False
        )
        return pytest.RunResult(done.returncode, done.stdout.split("\n"), [done.stderr], 0)

    return run


@pytest.mark.ci
def test_the_embedded_instance_is_private_and_removed(run, monkeypatch, tmp_path):
    monkeypatch.setenv("GRAPHULO_URL", "not for tests")
    monkeypatch.setenv("GRAPHULO_HOME", str(tmp_path / "own"))
    (example,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    others = """
import os

def test_that_fails(graphulo_db):
    with graphulo.connect() as another:
        another.from_triples(["a"], ["b"]).save("left")
    assert graphulo_db.tables() == ["left"]
    graphulo_db.close()
    raise KeyError("on purpose")

def test_nothing_is_left(graphulo_db):
    assert graphulo_db.tables() == []

def test_without_the_fixture():
    assert os.environ["GRAPHULO_URL"] == "not for tests"
"""
    result = run(example + others)
    result.assert_outcomes(passed=3, failed=1)
    result.stdout.fnmatch_lines(["E * KeyError: 'on purpose'"])
    home = tmp_path / "temp" / "graphulo0"
    assert (home / "logs").is_dir()
    assert processes_in(home) == []
    assert not (home / "data").exists()
    assert not (tmp_path / "own").exists()


@pytest.mark.long
def test_on_a_given_target_only_its_own_new_tables_are_dropped(run, instance, db, table_name):
    names = old, others, saved, appended, raw, renamed = [table_name() for _ in range(6)]
    db.from_triples(["a"], ["b"]).save(old)
    source = f"""
import graphulo_client as graphulo
from graphulo_client.pyaccumulo import Accumulo

def test_it(graphulo_db):
    with graphulo.connect() as someone_else:
        Accumulo(someone_else).create_table({others!r})
    A = graphulo_db.from_triples(["a"], ["b"], 2)
    A.save({old!r}, replace=True)
    A.save({others!r}, append=True)
    A.save({saved!r})
    A.save({appended!r}, append=True)
    Accumulo(graphulo_db).create_table({raw!r})
    Accumulo(graphulo_db).rename_table({raw!r}, {renamed!r})
"""
    url = f"thrift://{instance.user}:{instance.password}@{instance.host}:{instance.port}"
    run(source, f"--graphulo={url}").assert_outcomes(passed=1)
    assert set(names) & set(db.tables()) == {old, others}


def test_a_refused_login_does_not_show_the_password(run, instance, monkeypatch):
    url = f"thrift://root:hush-hush@{instance.host}:{instance.port}"
    monkeypatch.setenv("PYTEST_ADDOPTS", f"--graphulo={url}")
    result = run(USES_IT, "--showlocals")
    result.assert_outcomes(errors=1)
    assert "graphulo_db has no Accumulo" in str(result.stdout)
    assert "hush-hush" not in f"{result.stdout}{result.stderr}"


@pytest.mark.parametrize("target", ["", "embeded"])
def test_a_wrong_target_is_told_the_right_ones(run, target):
    result = run(USES_IT, f"--graphulo={target}")
    result.assert_outcomes(errors=1)
    assert "--graphulo takes embedded, compose" in str(result.stdout)


@pytest.mark.parametrize(
    ("options", "outcome"), [([], "skipped"), (["--graphulo=compose"], "errors")]
)
def test_without_an_engine(run, options, outcome):
    result = run(f"import pytest\n@pytest.mark.graphulo('compose')\n{USES_IT}", *options)
    result.assert_outcomes(**{outcome: 1})
    assert "Cannot reach a container engine" in str(result.stdout)
