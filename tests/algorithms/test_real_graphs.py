"""Communities beside igraph's, and listings beside NetworkX's, on the real graphs."""

import random
from itertools import islice

import igraph
import networkx as nx
import pytest

import graphulo_client as graphulo
from tests.support.answers import READING
from tests.support.listings import assert_minimum_forest, assert_same_cycles, assert_shortest_first

LONG = pytest.mark.long
GRAPHS = [
    "csv/got-edges.csv",
    pytest.param("csv/soc-sign-bitcoinalpha.csv.gz", marks=pytest.mark.ci),
    pytest.param("csv/air-routes-latest-edges.csv.gz", marks=LONG),
    pytest.param("mtx/karate.mtx", marks=LONG),
    pytest.param("snap/ca-GrQc.txt", marks=LONG),
    pytest.param("snap/cal.cedge.gz", marks=LONG),
    pytest.param("snap/facebook_combined.txt.gz", marks=LONG),
    pytest.param("snap/soc-Slashdot0902.txt.gz", marks=LONG),
]


@pytest.fixture(scope="module", params=GRAPHS)
def A(request, db, shared_data):
    """Those that list an edge once are undirected."""
    A = db.read(shared_data / request.param, **READING.get(request.param, {}))
    return (A if A.ewise_mult(A.T).nnz > A.nnz / 2 else A.ewise_add(A.T, "max")).compute()


@pytest.mark.parametrize("weight", [None, "weight"])
def test_leiden_is_as_good_as_igraphs(A, weight):
    graph = A.ewise_add(A.T, "max").to_networkx(directed=False)
    other = igraph.Graph.from_networkx(graph)
    random.seed(0)
    theirs = other.community_leiden("modularity", weight, n_iterations=10).membership
    found = graphulo.leiden(A, weight, directed=False).to_dict()
    numbers = {name: number for number, name in enumerate(set(found.values()))}
    ours = [numbers[found[vertex]] for vertex in graph]
    assert other.modularity(ours, weight) >= 0.99 * other.modularity(theirs, weight)
    assert all(each.is_connected() for each in igraph.VertexClustering(other, ours).subgraphs())


def test_listings_are_networkxs(A):
    is_directed = bool((A - A.T).select("!=", 0).nnz)
    graph = A.to_networkx(directed=is_directed)
    modest = [vertex for vertex, degree in graph.degree if 3 <= degree <= 8]
    for source in random.Random(1).sample(modest, 2):
        hops = nx.single_source_shortest_path_length(graph, source, 3)
        target = max(hops, key=lambda vertex: (hops[vertex], graph.degree[vertex], vertex))
        found = graphulo.all_simple_paths(A, source, target, 3)
        assert sorted(found) == sorted(nx.all_simple_paths(graph, source, target, 3))
        for weight in (None, "weight"):
            found = graphulo.all_shortest_paths(A, source, target, weight)
            assert sorted(found) == sorted(nx.all_shortest_paths(graph, source, target, weight))
            first = list(islice(graphulo.shortest_simple_paths(A, source, target, weight), 20))
            assert_shortest_first(first, graph, source, target, weight, 20)
        near = nx.ego_graph(graph, source, undirected=True)
        assert set(graphulo.ego_graph(A, source, undirected=True).to_dict()) == set(
            near.to_directed().edges
        )
        expected = (cycle for cycle in nx.simple_cycles(near, 3) if source in cycle)
        assert_same_cycles(graphulo.simple_cycles(A, 3, source), expected, graph)
    assert_minimum_forest(graphulo.minimum_spanning_tree(A), graph)
