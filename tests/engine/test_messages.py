"""An error from the servers begins with the call that the user made, and not with a step's name."""

import networkx as nx
import pytest

import graphulo_client as graphulo
from tests.support.command import CommandInProcess


@pytest.fixture(scope="module")
def words(db, table_name):
    """A table whose values are not numbers."""
    db.from_triples(["a", "b"], ["b", "a"], ["one", "two"]).save(name := table_name())
    return name


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (graphulo.pagerank, "pagerank()"),
        (lambda A: graphulo.bellman_ford(A, "a"), "bellman_ford()"),
        (lambda A: nx.pagerank(A.as_networkx(directed=True)), "pagerank()"),
        (lambda A: (A @ A).nnz, "Matrix.nnz"),
        (lambda A: (A @ A).to_dict(), "Matrix.to_dict()"),
        (lambda A: (A * 2).reduce_rowwise().top(1), "Vector.top()"),
        (lambda A: (A * 2).reduce_rowwise()["a"], "Indexing a Vector"),
    ],
)
def test_the_outermost_call_is_named(db, words, call, name):
    with pytest.raises(graphulo.NotANumberError) as raised:
        call(db[words])
    assert str(raised.value).startswith(f"{name} failed")
    assert words in str(raised.value)
    assert ".pattern()" in str(raised.value)


def test_an_algorithms_own_operators_are_not_named(db):
    with pytest.raises(graphulo.NotANumberError) as raised:
        graphulo.leiden(db.from_triples(["a"], ["b"], ["one"]))
    assert str(raised.value).startswith(
        "leiden() failed: it needs numbers, but the values are text"
    )


def test_a_failed_read_names_the_table_too(db, words):
    with pytest.raises(graphulo.GraphuloError) as raised:
        db.table(words, encoding="fixedlen").to_dict()
    assert str(raised.value).startswith(f"Matrix.to_dict() failed while reading table '{words}': ")


def test_a_refused_size_names_the_call(instance, table_name):
    with graphulo.connect(output_limit=10) as db:
        A = db.from_triples(range(20), ["hub"] * 20)
        with pytest.raises(graphulo.InvalidArgumentError, match=r"^Matrix\.save\(\) would write"):
            (A @ A.T).save(table_name())


def test_a_command_is_named_and_its_remedy_is_an_option(db, words):
    command = CommandInProcess()
    message = command.failure("run", "bellman_ford", words, "--source", "a")
    assert message.startswith("Error: graphulo run bellman-ford failed")
    assert "--unweighted" in message
    assert ".pattern()" not in message
    assert command("run", "bellman-ford", words, "--source", "a", "--unweighted") == "a\t0\nb\t1\n"
    with pytest.raises(graphulo.NotANumberError, match=r"^Matrix\.nnz failed"):
        _ = (db[words] * 2).nnz
