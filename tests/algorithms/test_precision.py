"""Inputs whose sizes differ by more than a float's digits, or pass its range."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import graphulo_client as graphulo
from graphulo_client.algorithms import _dependency


@pytest.mark.parametrize("offset", [0, 1.7e9, -1e14])
@pytest.mark.parametrize("drops_zeros", [False, True])
def test_pca_of_a_column_far_from_zero(db, offset, drops_zeros):
    data = np.array([[1, 0], [0, 1], [3, 2], [2, 5]]) + np.array([offset, 0.0])
    rows, columns = np.indices(data.shape).reshape(2, -1)
    whole = db.from_triples(rows, columns, data.ravel())
    found = graphulo.pca(db.from_scipy(sparse.coo_array(data)) if drops_zeros else whole, 2)
    assert found.explained_variance == pytest.approx([5.174, 1.160], abs=1e-3)
    assert found.explained_variance_ratio.sum() == pytest.approx(1)
    assert found.mean.to_dict() == pytest.approx({"0": 1.5 + offset, "1": 2})


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
@pytest.mark.parametrize("weights", [[1e5, 1e-12, 1], [1e5, 1e-12, 1e-30, 1e-12, 1]])
def test_weights_too_small_to_change_a_distance(db, kind, weights):
    path = kind()
    path.add_weighted_edges_from((str(i), str(i + 1), each) for i, each in enumerate(weights))
    A = db.from_networkx(path)
    found = graphulo.betweenness_centrality(A, normalized=False, weight="weight")
    assert found.to_dict() == pytest.approx(nx.betweenness_centrality(path, normalized=False))
    assert graphulo.shortest_path(A, 0, len(weights), weight="weight") == list(path)


def test_of_two_tiny_detours_the_shorter_counts(db):
    A = db.from_triples(list("abbxy"), list("bxycc"), [1e5, 1e-13, 2e-13, 1e-13, 1e-13])
    found = graphulo.betweenness_centrality(A, normalized=False, weight="weight")
    assert found.to_dict() == pytest.approx({"a": 0, "b": 3, "c": 0, "x": 2, "y": 0})


def layered(db, layers, width):
    pairs = itertools.product(range(layers - 1), range(width), range(width))
    return db.from_triples(*zip(*((f"{n}.{u}", f"{n + 1}.{v}") for n, u, v in pairs), strict=True))


@pytest.mark.ci
def test_more_paths_than_a_float_can_count(db):
    A = layered(db, 330, 10)
    sources = db.from_triples(["0.0", "5.3"], ["", ""]).reduce_rowwise()
    for method in (_dependency.by_hops, _dependency.by_weight):
        found = method(A, sources)["0.0", :].select("offdiag").reduce_columnwise().to_dict()
        assert found == pytest.approx(
            {f"{n}.{u}": 329 - n for n in range(1, 330) for u in range(10)}, abs=1e-6
        )


@pytest.mark.long
def test_betweenness_of_330_layers(db):
    found = graphulo.betweenness_centrality(layered(db, 330, 10), normalized=False)
    expected = {f"{n}.{u}": 10 * n * (329 - n) for n in range(330) for u in range(10)}
    assert found.to_dict() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("weight", [None, "weight"])
def test_logarithms_give_the_same_scores(db, monkeypatch, weight):
    monkeypatch.setattr(_dependency, "_MOST_PATHS", 2)
    graph = nx.relabel_nodes(nx.ladder_graph(23), str)
    found = graphulo.betweenness_centrality(db.from_networkx(graph), weight=weight)
    assert found.to_dict() == pytest.approx(nx.betweenness_centrality(graph))
