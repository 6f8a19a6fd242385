"""The options of `graphulo run` that scripts need, and what is logged without a terminal."""

import json
import logging
import re

import graphulo_client

EDGES = "a,b,1\na,c,7\nb,a,2\nb,c,9\nc,d,8\n"


def test_the_top_of_a_vector_and_of_a_matrix(graphulo, load, db, table_name):
    table = load(EDGES)
    degrees = ("run", "degrees", table, "--weighted", "--top", 2)
    assert graphulo(*degrees) == "b\t11\na\t8\n"
    assert list(json.loads(graphulo(*degrees, "--json")).items()) == [("b", 11), ("a", 8)]
    edges = ("run", "ego-graph", table, "--vertex", "a", "--radius", 2, "--top", 3)
    assert graphulo(*edges) == "b\tc\t9\nc\td\t8\na\tc\t7\n"
    graphulo(*edges, "--out", out := table_name())
    assert db[out].to_dict() == {("b", "c"): 9, ("c", "d"): 8, ("a", "c"): 7}
    assert "Leave out --top" in graphulo.failure("run", "leiden", table, "--top", 1)


def test_a_result_is_added_to_a_table(graphulo, load, db, table_name):
    line = ("run", "degrees", load(EDGES), "--out", out := table_name(), "--append")
    graphulo(*line)
    for _ in range(2):
        graphulo(*line, "--batch-id", "once")
    assert db[out].reduce_rowwise().to_dict() == {"a": 4, "b": 4, "c": 2}


def test_a_table_is_taken_for_undirected_or_unweighted(graphulo, load):
    line = ("run", "bellman-ford", load(EDGES), "--source", "d", "--undirected", "--json")
    assert json.loads(graphulo(*line)) == {"a": 15, "b": 17, "c": 8, "d": 0}
    assert json.loads(graphulo(*line, "--unweighted")) == {"a": 2, "b": 2, "c": 1, "d": 0}


def test_verbose_reports_the_steps_and_changes_no_output(command, karate):
    result = command.finish("run", "triangle-count", karate, "--verbose")
    assert result.stdout == "45\n"
    assert re.search(r"^\d{4}-\d\d-\d\d [\d:]{8} .*: done in [\d.]+ s", result.stderr, re.MULTILINE)


def test_a_factorisation_takes_verbose_too(graphulo):
    assert all("--verbose" in graphulo("run", name, "--help") for name in ("svd", "topics"))


def test_python_logs_each_step(db, caplog):
    with caplog.at_level(logging.INFO, "graphulo"), graphulo_client.profile() as steps:
        assert db.from_triples(["a", "a"], ["x", "y"]).T.nnz == 2
    done = [line.partition(": done in")[0] for line in caplog.messages if "done in" in line]
    assert done == [step.activity for step in steps] != []
