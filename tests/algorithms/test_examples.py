"""The algorithms in examples/, against NetworkX. test_docs.py runs them as scripts."""

import networkx as nx

from examples.dense_groups import dense_groups
from examples.independent_set import independent_set
from tests.support.graphs import clustered_graph


def test_dense_groups_are_the_components_of_the_truss(db):
    graph = clustered_graph(0)
    groups = list(nx.connected_components(nx.k_truss(graph, 4)))
    assert groups
    expected = {vertex: min(group) for group in groups for vertex in group}
    assert dense_groups(db.from_networkx(graph), 4).to_dict() == expected


def test_the_independent_set_is_maximal(db):
    graph = clustered_graph(0)
    chosen = set(independent_set(db.from_networkx(graph)).to_dict())
    assert nx.is_empty(graph.subgraph(chosen))
    assert nx.is_dominating_set(graph, chosen)
