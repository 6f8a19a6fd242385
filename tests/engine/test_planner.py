"""The plans, in full, so that an extra pass over the data shows in review."""

from textwrap import dedent

import pytest

import graphulo_client as graphulo
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._plan.nodes import Node, Table
from graphulo_client._plan.optimizer import explain
from graphulo_client._plan.optimizer.planner import plan


def table(name):
    return Matrix(None, Node(Table(name)))


def stacks(expression):
    """What `explain()` says without a database, which its estimate needs."""
    return explain.stacks(plan(expression._node, "work"))


def test_jaccards_division_rides_with_its_multiply():
    assert stacks(graphulo.jaccard(table("A"), upper=True, threshold=0.5)) == dedent("""\
        Step 1
          PackIterator          pattern of table A
          RemoteSourceIterator
          ApplyIterator         a selection
          RemoteWriteIterator   to the work table
        Step 2
          RemoteSourceIterator  step 1
          TransposeIterator     the transpose
          RemoteWriteIterator   to the work table
        Step 3
          RemoteSourceIterator  step 1
          TwoTableIterator      the union with max, right: step 2
          RemoteWriteIterator   to the work table
        Step 4
          RemoteSourceIterator  step 3
          ReduceIterator        the plus of each of the rows
          RemoteWriteIterator   to the work table
        Step 5
          RemoteSourceIterator  step 3
          TwoTableIterator      the plus_pair product, strictly upper triangle, right: step 3
          ApplyIterator         a function of each entry, vector: step 4
          ApplyIterator         a selection
          RemoteWriteIterator   to the work table""")


def test_a_table_is_read_once_however_often_it_is_named():
    expression = table("A").pattern() @ table("A") + table("A")["x", :].T
    assert stacks(expression).count("PackIterator") == 1


def test_a_selection_is_pushed_into_the_read():
    assert stacks(table("A")["a":"c", ["x"]]) == dedent("""\
        Step 1
          PackIterator          part of table A
          RemoteSourceIterator
          RemoteWriteIterator   to the work table""")


def test_a_chain_deeper_than_pythons_stack(db):
    A = db.from_triples(["a"], ["a"], [0])
    for _ in range(1200):
        A = A + 1
    assert A.reduce_scalar() == 1200


@pytest.mark.parametrize("query", ["label", "list", "range", "prefix", "vector", "product"])
def test_only_the_rows_that_are_needed_are_read(db, table_of, query):
    """Any other row would make the table text, or fail the arithmetic."""
    others = {(row, "x"): "no number" for row in ("a", "k", "m1x", "z")}
    A = db[table_of({("m1", "x"): 1, ("m2", "x"): 2} | others, splits=["c", "m1"])]
    ones = db.from_triples(["m1", "m2"], ["any"] * 2).reduce_rowwise()
    result, total = {
        "label": (A["m2", :], 2),
        "list": (A[["m1", "m2"], :], 3),
        "range": (A["l":"m1", :], 1),
        "prefix": (A[graphulo.prefix("m2"), :], 2),
        "vector": (A[ones, :], 3),
        "product": (ones @ A, 3),
    }[query]
    assert result.reduce_scalar() == total


def test_a_vector_with_many_labels_reads_the_table_once_for_all(db, stock, table_of, monkeypatch):
    monkeypatch.setattr("graphulo_client._plan.execution.engine._MOST_SEEKS", 1)
    name = table_of({("a", "b"): 2, ("b", "a"): 3, ("c", "a"): 5})
    A, v = db[name], db.from_triples(["a", "b"], ["any"] * 2).reduce_rowwise()
    assert (v @ A).to_dict() == {"a": 3, "b": 2}
    stock.drop(name)
    assert (v @ A @ A).to_dict() == {"a": 6, "b": 6}
