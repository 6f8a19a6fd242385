import networkx as nx
import pytest

import graphulo_client as graphulo
from graphulo_client._algebra.graph_kernels import TrussPeeling
from tests.support.graphs import both_ways, clustered_graph, matrix_of
from tests.support.settings import scaled_down

PAPER = ["12", "23", "14", "34", "13", "25"]


def incidence_of(db, edges):
    return matrix_of(db, {(str(i), end): 1 for i, edge in enumerate(edges) for end in edge})


def rows_of(E):
    return sorted(E.reduce_rowwise().to_dict())


@pytest.mark.parametrize("seed", range(3))
def test_all_methods_agree_with_networkx(db, seed):
    graph = clustered_graph(seed)
    # One direction only, with weights and a self loop, none of which may matter.
    A = matrix_of(db, {**dict.fromkeys(graph.edges, 2.5), ("0", "0"): 1.0})
    numbers = {}
    for k in range(2, 12):
        numbers |= both_ways(nx.k_truss(graph, k), k)
    assert graphulo.truss_decomposition(A).to_dict() == numbers
    E = graphulo.to_incidence(A, oriented=False)
    for k in (2, 4 + seed, 12):
        expected = both_ways(nx.k_truss(graph, k))
        assert graphulo.k_truss(A, k).to_dict() == expected
        kept = graphulo.k_truss_incidence(E, k)
        assert graphulo.from_incidence(kept, oriented=False).to_dict() == expected


def test_a_graph_past_the_budget_is_peeled_by_multiplies_first(db, stock, table_name, monkeypatch):
    graph = nx.relabel_nodes(nx.ladder_graph(150), lambda vertex: f"rung{vertex}")
    graph.add_edges_from((f"rung{vertex}", f"rung{vertex + 151}") for vertex in range(149))
    graph.update(nx.complete_graph("abcdef"))
    graph.update(nx.complete_graph("wxyz"))
    numbers = {}
    for k in range(2, 7):
        numbers |= both_ways(nx.k_truss(graph, k), k)
    tries, peel = [], TrussPeeling.numbers
    monkeypatch.setattr(TrussPeeling, "numbers", lambda *S: tries.append(peel(*S)) or tries[-1])
    A = matrix_of(db, dict.fromkeys(graph.edges, 1)).save(table_name())
    with scaled_down(stock, "64K"):
        assert graphulo.truss_decomposition(A).to_dict() == numbers
    assert [each is not None for each in tries] == [False, True]


def test_the_worked_example(db):
    E = incidence_of(db, PAPER)
    assert rows_of(graphulo.k_truss_incidence(E, 3)) == ["0", "1", "2", "3", "4"]
    assert graphulo.k_truss_incidence(E, 4).nnz == 0


def test_parallel_edges_count_once_and_share_their_fate(db):
    E = incidence_of(db, [*PAPER, "12", "25", "1"])
    assert rows_of(graphulo.k_truss_incidence(E, 3)) == ["0", "1", "2", "3", "4", "6"]
    assert graphulo.k_truss_incidence(incidence_of(db, ["ab", "bc", "ca"] * 2), 4).nnz == 0


@pytest.mark.parametrize("entries_to_order", [0, 10**6])
def test_triangles_in_either_order(db, monkeypatch, entries_to_order):
    name = "graphulo_client._plan.optimizer.cost.ENTRIES_TO_ORDER_BY_DEGREE"
    monkeypatch.setattr(name, entries_to_order)
    graph = clustered_graph(1)
    found = graphulo.triangle_count(matrix_of(db, dict.fromkeys(graph.edges, 1)))
    assert 3 * found == sum(nx.triangles(graph).values())


def test_graphs_without_triangles(db):
    empty = db.from_triples([], [])
    assert graphulo.truss_decomposition(empty).to_dict() == {}
    assert graphulo.k_truss_incidence(empty, 3).to_dict() == {}
    edge = db.from_triples(["a"], ["b"], "text")
    assert graphulo.truss_decomposition(edge).to_dict() == {("a", "b"): 2, ("b", "a"): 2}


def test_an_adjacency_matrix_is_no_incidence_matrix(db):
    with pytest.raises(graphulo.InvalidArgumentError, match=r"3 entries.*to_incidence"):
        graphulo.k_truss_incidence(db.from_networkx(nx.complete_graph(4)), 3)


@pytest.mark.parametrize("name", ["snap/ca-GrQc.txt", "snap/facebook_combined.txt.gz"])
def test_the_decomposition_of_real_graphs(db, shared_data, answers, name):
    expected = answers["graphs"][name]
    numbers = graphulo.truss_decomposition(db.read(shared_data / name)).select("triu")
    assert numbers.nnz == expected["edges"]
    assert numbers.reduce_scalar("max") == expected["max_truss_k"]
    assert numbers.select("==", expected["max_truss_k"]).nnz == expected["max_truss_edges"]
    for k, edges in expected["truss_edges"].items():
        assert numbers.select(">=", int(k)).nnz == edges


def test_the_incidence_method_on_a_real_graph(db, shared_data, answers):
    E = graphulo.to_incidence(db.read(shared_data / "snap/ca-GrQc.txt"), oriented=False)
    edges = answers["graphs"]["snap/ca-GrQc.txt"]["truss_edges"]["5"]
    assert graphulo.k_truss_incidence(E, 5).nnz == 2 * edges
