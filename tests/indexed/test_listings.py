"""Cycles, paths, ego graphs and forests on seeded random graphs, in the physical forms."""

import random
from itertools import islice

import networkx as nx
import pytest

import graphulo_client as graphulo
from graphulo_client._plan.optimizer import cost
from tests.support.listings import assert_minimum_forest, assert_same_cycles, assert_shortest_first

CASES = [
    pytest.param((1, False, float), id="undirected"),
    pytest.param((2, True, int), id="directed"),
    *(
        pytest.param((seed, seed % 2 == 0, [int, float][seed % 3 % 2]), marks=pytest.mark.long)
        for seed in range(3, 11)
    ),
]
BY_IDS = pytest.mark.parametrize("form", ["in memory", "streamed"], indirect=True)


@pytest.fixture(scope="module", params=CASES)
def graph(request):
    """A part with many cycles, a tail with a sink, loops, and a dense part that is apart."""
    seed, directed, kind = request.param
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(11, 32 if directed else 19, seed, directed)
    nx.add_path(graph, [0, 4, 7, 9, 20, 21])
    graph.add_edges_from([(3, 3), (9, 4), (30, 30)])
    graph.add_edges_from((u, v) for u in range(40, 60) for v in range(60, 90) if directed)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = kind(rng.choice([0, 1, 1, 2, 3])) * (0.25 if kind is float else 1)
    return nx.relabel_nodes(graph, lambda vertex: str(3 * vertex))


@pytest.fixture(scope="module")
def A(db, graph, form):
    return db.from_networkx(graph)


@pytest.fixture(autouse=True)
def small_pages(monkeypatch):
    monkeypatch.setattr(cost, "FIRST_PAGE_OF_PATHS", 1)
    monkeypatch.setattr(cost, "PAGE_GROWTH", 4)
    monkeypatch.setattr(cost, "LARGEST_PAGE_OF_PATHS", 200)
    monkeypatch.setattr(cost, "FIRST_SHORTEST_PATHS", 2)


@BY_IDS
def test_cycles(A, graph):
    for bound in (1, 3, 5, None):
        assert_same_cycles(graphulo.simple_cycles(A, bound), nx.simple_cycles(graph, bound), graph)
    found = list(graphulo.simple_cycles(A, 4, through=[9, 12, 63]))
    assert {cycle[0] for cycle in found} <= {"9", "12"}
    expected = (each for each in nx.simple_cycles(graph, 4) if {"9", "12"} & set(each))
    assert_same_cycles(found, expected, graph)


@BY_IDS
def test_cycles_of_the_other_kind_of_graph(A, graph):
    other = graph.to_undirected() if graph.is_directed() else graph.to_directed()
    found = graphulo.simple_cycles(A, 3, directed=other.is_directed())
    assert_same_cycles(found, nx.simple_cycles(other, 3), other)


@BY_IDS
def test_simple_paths(A, graph):
    for targets, cutoff in [("27", 3), ("63", None), (["0", "12", "27", "90"], 5), ("12", 0)]:
        found = graphulo.all_simple_paths(A, 0, targets, cutoff)
        assert sorted(found) == sorted(nx.all_simple_paths(graph, "0", targets, cutoff))


@BY_IDS
@pytest.mark.parametrize("weight", [None, "weight"])
def test_shortest_paths(A, graph, weight, form):
    count = 8 if form == "streamed" else 150
    expected = set(map(tuple, nx.all_shortest_paths(graph, "0", "63", weight)))
    assert sorted(map(tuple, graphulo.all_shortest_paths(A, 0, 63, weight))) == sorted(expected)
    found = list(islice(graphulo.shortest_simple_paths(A, 0, 63, weight), count))
    assert_shortest_first(found, graph, "0", "63", weight, count)
    for listing in (graphulo.all_shortest_paths, graphulo.shortest_simple_paths):
        with pytest.raises(graphulo.NoPathError):
            listing(A, 0, 90, weight)


@pytest.mark.parametrize("form", ["in memory"], indirect=True)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"radius": 2, "center": False},
        {"undirected": True},
        {"radius": 1.5, "distance": "weight"},
    ],
    ids=str,
)
def test_ego_graphs(A, graph, options):
    expected = nx.ego_graph(graph, "27", **options).to_directed().edges(data="weight")
    assert graphulo.ego_graph(A, 27, **options).to_dict() == {(u, v): w for u, v, w in expected}


@pytest.mark.parametrize("form", ["in memory", "streamed", "blocks"], indirect=True)
def test_forests(A, graph):
    signed = graph.copy()
    for *_, attributes in signed.edges(data=True):
        attributes["weight"] -= 1
    assert_minimum_forest(graphulo.minimum_spanning_tree(A - 1), signed)
