"""Compares cycles, paths and forests with NetworkX's, whose order and ties may differ."""

from collections import Counter
from itertools import islice

import networkx as nx
import pytest


def assert_same_cycles(found, expected, graph):
    def spelt(cycle):
        ways = [cycle] if graph.is_directed() else [cycle, cycle[::-1]]
        turns = ((way, way.index(min(way))) for way in ways)
        return min(tuple(way[turn:] + way[:turn]) for way, turn in turns)

    assert Counter(map(spelt, found)) == Counter(map(spelt, expected))


def assert_shortest_first(found, graph, source, target, weight, count):
    def lengths(paths):
        return [nx.path_weight(graph, path, weight) if weight else len(path) for path in paths]

    expected = islice(nx.shortest_simple_paths(graph, source, target, weight), count)
    assert lengths(found) == pytest.approx(lengths(expected))
    assert len(set(map(tuple, found))) == len(found)
    assert all(nx.is_simple_path(graph, path) for path in found)
    assert {(path[0], path[-1]) for path in found} == {(source, target)}


def assert_minimum_forest(forest, graph):
    """All minimum forests have the same weights."""
    edges = nx.Graph()
    edges.add_weighted_edges_from(sorted(graph.edges(data="weight"), key=lambda edge: -edge[2]))
    entries = forest.to_dict()
    assert entries == {(v, u): edges[u][v]["weight"] for u, v in entries}
    assert nx.is_forest(nx.Graph(list(entries)))
    expected = [weight for *_, weight in nx.minimum_spanning_tree(edges).edges(data="weight")]
    assert sorted(entries.values()) == sorted(2 * expected)
