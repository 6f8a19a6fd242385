"""What the command says about itself: examples, its version, suggestions and completions."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.metadata import version
from itertools import pairwise
from pathlib import Path

import pytest
import typer

from graphulo_client._cli.app import app
from tests.support.command import ROOT, CommandInProcess


def leaves(command, path=()):
    if not hasattr(command, "commands"):
        yield path, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from leaves(inner, (*path, name))


COMMANDS = dict(leaves(typer.main.get_command(app)))


def example_of(path):
    text = COMMANDS[path].make_context("graphulo", [], resilient_parsing=True).get_help()
    (line,) = re.findall(r"Example:\s+graphulo\s(.*)", text, re.DOTALL)
    return shlex.split(line.replace("-\n  ", "-"))


@pytest.mark.parametrize("path", COMMANDS, ids=" ".join)
def test_each_commands_help_ends_in_an_example_that_it_accepts(path):
    words = example_of(path)
    assert tuple(words[: len(path)]) == path
    assert COMMANDS[path].make_context("graphulo", words[len(path) :]).args == []


@pytest.mark.long
def test_the_algorithms_examples_run(graphulo, table_name, tmp_path):
    own = {name: table_name(name) for name in ("friends", "friends_before", "terms")}
    own |= {"sentences.txt": "examples/sentences.txt", "matrix.mtx": tmp_path / "matrix.mtx"}
    own["matrix.mtx"].write_text("%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 4\n")
    for name in ("friends", "friends_before"):
        graphulo("load", "examples/karate.csv", own[name], "--undirected")
    graphulo("load", "examples/sentences.txt", own["terms"], "--text")
    for path in sorted(path for path in COMMANDS if path[0] == "run"):
        words = example_of(path)
        own |= {name: table_name(name) for flag, name in pairwise(words) if flag == "--out"}
        result = graphulo.finish(*(own.get(word, word) for word in words))
        assert result.returncode == 0, (path, result.stderr)


def test_the_version(command):
    assert command("--version") == f"graphulo {version('graphulo-client')}\n"


@pytest.mark.parametrize(
    ("line", "meant"),
    [("lod", "load"), ("run pagerang t", "pagerank"), ("k_truss t", "run k-truss")],
)
def test_a_mistyped_command_gets_a_suggestion(line, meant):
    result = CommandInProcess().finish(*line.split())
    assert result.returncode == 2
    assert f"Did you mean '{meant}'" in result.stderr


def offered(*words):
    """What bash offers at the end of the words, by the script that the command gives it."""
    script = """
        eval "$(_GRAPHULO_COMPLETE=source_bash graphulo)"
        COMP_WORDS=(graphulo "$@") COMP_CWORD=$#
        _graphulo_completion graphulo
        printf '%s\n' "${COMPREPLY[@]}"
    """
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    line = [shutil.which("bash"), "-c", script, "bash", *words]
    result = subprocess.run(
        line, cwd=ROOT, env=os.environ | {"PATH": path}, capture_output=True, text=True, check=True
    )
    assert result.stderr == ""
    return result.stdout.split()


def test_completion_of_algorithms_and_tables(karate):
    assert offered("run", "k-tr") == ["k-truss", "k-truss-incidence"]
    assert offered("run", "degrees", karate[:-2]) == [karate]


def test_completion_starts_no_instance(tmp_path, monkeypatch):
    monkeypatch.setenv("GRAPHULO_HOME", str(tmp_path))
    assert offered("info", "") == []
    assert list(tmp_path.iterdir()) == []
