import json

import networkx as nx
import pytest

KARATE = nx.relabel_nodes(nx.karate_club_graph(), lambda member: str(member + 1))


def both_ways(graph):
    return sorted([*graph.edges, *((v, u) for u, v in graph.edges)])


def test_k_truss_of_a_file(command, instance):
    printed = command("run", "k-truss", "examples/karate.csv", "-k", 4)
    assert printed == "".join(f"{u}\t{v}\t1\n" for u, v in both_ways(nx.k_truss(KARATE, 4)))


def test_triangle_count(graphulo, karate):
    assert graphulo("run", "triangle_count", karate) == "45\n"
    assert json.loads(graphulo("run", "triangle-count", karate, "--json")) == 45


def test_degrees(graphulo, karate):
    assert json.loads(graphulo("run", "degrees", karate, "--json")) == dict(KARATE.degree)


def test_a_file_takes_the_options_of_load(graphulo, tmp_path):
    path = tmp_path / "roads"
    path.write_text("0 a b 2\n1 c b inf\n2 b a 0.5\n")
    line = ["run", "degrees", path, "--columns=2,3,4", "--direction=in", "--weighted"]
    assert graphulo(*line) == "a\t0.5\nb\tinf\n"
    assert json.loads(graphulo(*line, "--json")) == {"a": 0.5, "b": "Infinity"}


def test_jaccard(graphulo, karate):
    found = json.loads(graphulo("run", "jaccard", karate, "--upper", "--threshold=0.45", "--json"))
    pairs = [(u, v) for u in KARATE for v in KARATE if u < v]
    scores = {(u, v): score for u, v, score in nx.jaccard_coefficient(KARATE, pairs)}
    expected = {pair: score for pair, score in scores.items() if score >= 0.45}
    assert {(u, v): score for u, v, score in found} == pytest.approx(expected)


def test_an_empty_result_is_valid_json(graphulo, karate):
    assert graphulo("run", "k_truss", karate, "-k", 9, "--json") == "[]\n"


def test_saving_the_result(graphulo, karate, table_name):
    out = table_name()
    line = ["run", "k-truss", karate, "--out", out]
    assert json.loads(graphulo(*line, "-k", 4, "--json")) == {"table": out, "entries": 50}
    assert graphulo(*line, "-k", 5, "--replace") == ""
    assert len(graphulo("export", out).splitlines()) == 2 * len(nx.k_truss(KARATE, 5).edges)


def test_a_taken_name_is_refused_before_the_input_is_read(graphulo, karate):
    assert "--replace" in graphulo.failure("run", "degrees", "./absent.csv", "--out", karate)
    assert "table's name" in graphulo.failure("run", "degrees", "./absent.csv", "--out", "a b")


def test_an_input_that_is_not_as_described(graphulo, karate):
    assert "no file 'absent.csv'" in graphulo.failure("run", "degrees", "absent.csv")
    assert f"Did you mean '{karate}'?" in graphulo.failure("run", "degrees", karate[:-1])
    assert "is a table" in graphulo.failure("run", "degrees", karate, "--header")


def test_k_truss_incidence(graphulo, karate, tmp_path):
    printed = graphulo("run", "k-truss-incidence", karate, "-k", 4)
    assert printed == "".join(f"{u}\t{v}\t1\n" for u, v in both_ways(nx.k_truss(KARATE, 4)))
    (tmp_path / "E").write_text("1 7\n1 8\n2 8\n2 9\n3 9\n3 7\n4 9\n4 6\n")
    printed = graphulo("run", "k-truss-incidence", tmp_path / "E", "-k", 3, "--incidence", "--json")
    assert [edge for edge, _, _ in json.loads(printed)] == list("112233")


def test_truss_decomposition(graphulo, karate):
    found = json.loads(graphulo("run", "truss-decomposition", karate, "--json"))
    for k in range(2, 7):
        assert [(u, v) for u, v, n in found if n >= k] == both_ways(nx.k_truss(KARATE, k))
