import pytest

from tests.support.command import CommandInProcess


@pytest.fixture(scope="session")
def graphulo(instance):
    return CommandInProcess()


@pytest.fixture(scope="module")
def karate(graphulo, table_name):
    name = table_name("karate")
    graphulo("load", "examples/karate.csv", name, "--undirected")
    return name


@pytest.fixture
def load(graphulo, table_name, tmp_path):
    """Load text into a new table, and return the table's name."""

    def load(content, *options):
        name = table_name()
        (tmp_path / name).write_text(content, encoding="utf-8")
        graphulo("load", tmp_path / name, name, *options)
        return name

    return load
