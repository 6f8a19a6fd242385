"""The algorithms against the paper's example, published figures and NetworkX."""

import networkx as nx
import pytest

import graphulo_client as graphulo
from tests.support.answers import EDGES, assert_known_figures, assert_worked_example, mirrored
from tests.support.oracle import assert_same


def test_the_worked_example(db, table_of):
    assert_worked_example(db[table_of(mirrored(dict.fromkeys(EDGES, 1)), splits=["2"])])


@pytest.mark.ci
@pytest.mark.parametrize(
    "graph", ["snap/facebook_combined.txt.gz", "snap/ca-GrQc.txt", "csv/got-edges.csv"]
)
def test_real_graphs(db, table_name, shared_data, answers, graph):
    A = db.load(shared_data / graph, table_name(), undirected=True)
    assert_known_figures(db, A, answers["graphs"][graph], table_name())


@pytest.mark.parametrize("seed", range(6))
def test_against_networkx_whatever_the_table_holds(db, seed):
    directed = nx.gnp_random_graph(25, 0.05 + 0.05 * seed, seed=seed, directed=True)
    directed = nx.relabel_nodes(directed, str)
    directed.add_edges_from([("0", "0"), ("loop", "loop")])
    rows, columns = zip(*directed.edges, strict=True)
    A = db.from_triples(rows, columns, ["no number", 0, -2.5][seed % 3])
    G = directed.to_undirected()
    G.remove_edges_from(list(nx.selfloop_edges(G)))

    assert graphulo.triangle_count(A) == sum(nx.triangles(G).values()) // 3
    for k in range(2, 7):
        truss = mirrored(dict.fromkeys(nx.k_truss(G, k).edges, 1))
        assert graphulo.k_truss(A, k).to_dict() == truss
    pairs = [(u, v) for u in G for v in G if u != v]
    similar = {(u, v): value for u, v, value in nx.jaccard_coefficient(G, pairs) if value}
    assert_same(graphulo.jaccard(A).to_dict(), similar)
    best = {}
    for (u, v), value in sorted(similar.items(), key=lambda item: (-item[1], item[0])):
        if value >= 0.25 and sum(row == u for row, _ in best) < 2:
            best[u, v] = value
    assert_same(graphulo.jaccard(A, threshold=0.25, top_k=2).to_dict(), best)
    for direction, degree in (("out", directed.out_degree), ("in", directed.in_degree)):
        assert graphulo.degrees(A, direction).to_dict() == {v: d for v, d in degree if d}


def test_an_empty_graph(db, table_of):
    A = db[table_of({})]
    assert graphulo.triangle_count(A) == 0
    for result in (graphulo.k_truss(A, 4), graphulo.jaccard(A), graphulo.degrees(A), A @ A):
        assert result.to_dict() == {}


def test_degrees_are_saved_as_a_degree_table(db, stock, table_name):
    A = db.from_triples(["a", "a", "b"], ["b", "c", "c"], [1, 2, 4.5])
    table = table_name()
    saved = graphulo.degrees(A, "in", weighted=True).save(table)
    assert stock.scan(table) == [("b", "", "in", "1", ""), ("c", "", "in", "6.5", "")]
    assert (saved.nnz, saved.to_dict()) == (2, {"b": 1, "c": 6.5})
