"""Centralities against NetworkX."""

import networkx as nx
import pytest

import graphulo_client as graphulo


def close(expected, tolerance=1e-5):
    return pytest.approx(expected, abs=tolerance)


def test_degree_centrality(A, graph):
    assert graphulo.degree_centrality(A).to_dict() == close(nx.degree_centrality(graph), 1e-12)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"weight": None, "alpha": 0.5, "personalization": {"0": 2, "90": 1}},
        {"alpha": 0.6, "dangling": {"3": 1}, "nstart": {"6": 1}},
    ],
    ids=["default", "personalised", "dangling"],
)
def test_pagerank(A, graph, options):
    found = graphulo.pagerank(A, **options).to_dict()
    assert found == close(nx.pagerank(graph, tol=1e-12, max_iter=500, **options))
    assert sum(found.values()) == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("weight", [None, pytest.param("weight", marks=pytest.mark.long)])
def test_eigenvector_and_katz(A, graph, weight):
    expected = nx.eigenvector_centrality(graph, 5000, 1e-12, weight=weight)
    assert graphulo.eigenvector_centrality(A, weight=weight).to_dict() == close(expected, 1e-4)
    expected = nx.katz_centrality(graph, 0.03, tol=1e-12, weight=weight)
    assert graphulo.katz_centrality(A, 0.03, weight=weight).to_dict() == close(expected)


def test_eigenvector_centrality_of_a_bipartite_graph(db):
    graph = nx.relabel_nodes(nx.complete_bipartite_graph(2, 7), str)
    found = graphulo.eigenvector_centrality(db.from_networkx(graph) * 10**9, weight="weight")
    assert found.to_dict() == close(nx.eigenvector_centrality_numpy(graph))


@pytest.mark.parametrize(
    ("weight", "nstart"), [(0, None), (1, {"a": 0, "b": 0, "c": 1})], ids=["zeros", "from a sink"]
)
def test_eigenvector_centrality_where_nothing_flows(db, weight, nstart):
    graph = nx.DiGraph()
    graph.add_edges_from(["ab", "bc"], weight=weight)
    options = {"nstart": nstart, "weight": "weight"}
    found = graphulo.eigenvector_centrality(db.from_networkx(graph), **options)
    assert found.to_dict() == close(nx.eigenvector_centrality(graph, **options))


def test_hits(A, graph):
    for found, expected in zip(graphulo.hits(A, tol=1e-6), nx.hits(graph), strict=True):
        assert found.to_dict() == close(expected)


@pytest.mark.parametrize(
    "options",
    [{}, {"normalized": False, "endpoints": True}, {"weight": "weight"}],
    ids=["default", "counts", "weighted"],
)
def test_betweenness(A, graph, options):
    expected = nx.betweenness_centrality(graph, **options)
    assert graphulo.betweenness_centrality(A, **options).to_dict() == close(expected, 1e-10)


@pytest.mark.parametrize("options", [{}, {"distance": "weight", "wf_improved": False}])
def test_closeness(A, graph, options):
    expected = nx.closeness_centrality(graph, **options)
    assert graphulo.closeness_centrality(A, **options).to_dict() == close(expected, 1e-12)
    assert graphulo.closeness_centrality(A, 0, **options) == close(expected["0"], 1e-12)


def test_batches_and_samples(A, graph, monkeypatch):
    monkeypatch.setattr("graphulo_client._plan.optimizer.cost.ENTRIES_PER_BATCH", 100)
    edges = graph.to_directed()
    sources = [v for v, _ in graphulo.degree_centrality(A).random(5).top(8)]
    subset = nx.betweenness_centrality_subset(edges, sources, list(graph))
    found = graphulo.betweenness_centrality(A, 8, normalized=False, seed=5, directed=True)
    assert found.to_dict() == close({v: n * len(graph) / 8 for v, n in subset.items()}, 1e-10)

    found = graphulo.closeness_centrality(A, k=8, seed=5).to_dict()
    for v in graph:
        hops = [
            d for u, d in nx.shortest_path_length(edges, target=v).items() if u in sources and d
        ]
        others = 8 - (v in sources)
        assert found[v] == close(len(hops) ** 2 / sum(hops) / others if hops else 0, 1e-12)


def test_a_large_matrix_is_multiplied_by_its_transposes_rows(A, graph, monkeypatch):
    monkeypatch.setattr("graphulo_client._plan.optimizer.cost.MOST_ENTRIES_IN_ONE_TASK", 0)
    assert graphulo.pagerank(A, 0.3).to_dict() == close(nx.pagerank(graph, 0.3, tol=1e-12))


@pytest.mark.parametrize("unit", [1e-320, 1e300])
def test_pagerank_does_not_depend_on_the_weights_unit(db, unit):
    A = db.from_triples(list("aabc"), list("bcca"), [1.0, 3.0, 2.0, 2.0])
    expected = graphulo.pagerank(A, iterations=3).to_dict()
    assert graphulo.pagerank(A * unit, iterations=3).to_dict() == close(expected)
