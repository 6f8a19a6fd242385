"""FastRP and random walks."""

from collections import Counter, defaultdict
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chi2
from sklearn.linear_model import LogisticRegression

import graphulo_client as graphulo
from tests.support.forms import in_form


def dense(matrix):
    return matrix.to_scipy().matrix.toarray()


@pytest.mark.parametrize(
    "options", [{}, {"iteration_weights": [1, 0, 0.5, 2], "normalization_strength": -0.5}], ids=str
)
def test_fast_rp_is_the_papers_formula(db, A, graph, options):
    vertices, columns = sorted(graph), [f"{number:02}" for number in range(12)]
    draws = dense(db.from_triples(np.repeat(vertices, 12), columns * len(vertices)).random(4))
    spread = np.sqrt(3) * ((draws >= 5 / 6) * 1.0 - (draws < 1 / 6))
    weights = nx.to_numpy_array(graph, vertices)
    strengths = np.where(weights.any(axis=1), weights.sum(axis=1), 1)[:, None]
    spread *= strengths ** options.get("normalization_strength", 0)
    expected = 0
    for share in options.get("iteration_weights", [0, 1, 1]):
        spread = weights / strengths @ spread
        norms = np.linalg.norm(spread, axis=1, keepdims=True)
        expected += share * spread / np.where(norms, norms, 1)
    found = graphulo.fast_rp(A, 12, seed=4, **options)
    assert found.nnz == 12 * len(graph)
    np.testing.assert_allclose(dense(found), expected, atol=1e-12)


def test_a_linear_classifier_finds_planted_blocks_in_the_embedding(db):
    graph = nx.relabel_nodes(nx.planted_partition_graph(4, 100, 0.12, 0.01, seed=2), "{:03}".format)
    features, blocks = dense(graphulo.fast_rp(db.from_networkx(graph), 64)), np.arange(400) // 100
    is_known = np.arange(400) % 5 == 0
    model = LogisticRegression().fit(features[is_known], blocks[is_known])
    assert model.score(features[~is_known], blocks[~is_known]) > 0.95


def walks_of(matrix):
    walks = defaultdict(list)
    for row, _, vertex in zip(*matrix.to_triples(), strict=True):
        walks[row].append(vertex)
    return walks


@pytest.mark.parametrize(
    ("weight", "p", "q"),
    [(None, 1, 1), ("weight", 1, 1), ("weight", 0.25, 3), (None, 4, 0.5), ("weight", 1e-3, 1e-2)],
)
def test_walks_take_each_edge_as_often_as_they_should(A, graph, weight, p, q):
    def chances(before, here):
        biased = {
            onward: (data["weight"] if weight else 1)
            / (
                1
                if before is None
                else p
                if onward == before
                else 1
                if onward in graph[before]
                else q
            )
            for onward, data in graph[here].items()
        }
        return {onward: each / sum(biased.values()) for onward, each in biased.items()}

    walks = walks_of(graphulo.random_walks(A, 4, seed=1, walks=800, weight=weight, p=p, q=q))
    assert len(walks) == 800 * len(graph)
    taken = defaultdict(Counter)
    for name, walk in walks.items():
        assert name.partition("|")[2] == walk[0]
        assert len(walk) == 5 or not graph[walk[-1]]
        for before, (here, onward) in zip([None, *walk], pairwise(walk), strict=False):
            taken[before, here][onward] += 1
    statistic = freedom = 0
    for state, counts in taken.items():
        expected = {onward: each * counts.total() for onward, each in chances(*state).items()}
        assert counts.keys() <= expected.keys()
        if min(expected.values()) > 3:
            statistic += sum(
                (counts[onward] - each) ** 2 / each for onward, each in expected.items()
            )
            freedom += len(expected) - 1
    assert freedom > 50
    assert 0.001 < chi2.sf(statistic, freedom) < 0.999


def test_a_step_that_is_nearly_always_rejected_has_its_exact_chances(db):
    """From b the way back is by far the likeliest, and there is none."""
    A = db.from_triples(list("aabb"), list("bccd"), [1, 0, 1, 6])
    walks = walks_of(graphulo.random_walks(A, 3, source="a", walks=4000, p=1e-9, q=2))
    counts = Counter(map("".join, walks.values()))
    assert counts.keys() == {"abc", "abd"}
    assert counts["abc"] == pytest.approx(1000, abs=90)


@pytest.mark.parametrize("form", ["streamed", "spread"])
def test_a_seed_gives_the_same_whatever_the_splits(db, stock, A, graph, form):
    def results(A, seed):
        walks = graphulo.random_walks(A, 6, seed, walks=3, p=2, q=0.5).to_dict()
        return walks, pytest.approx(graphulo.fast_rp(A, 4, seed).to_dict())

    walks, embedding = results(A, 3)
    with in_form(form, stock):
        assert (again := results(db.from_networkx(graph), 3))[0] == walks
    assert again[1].expected == embedding
    assert graphulo.random_walks(A, 6, 4, walks=3, p=2, q=0.5).to_dict() != walks
    alone = graphulo.random_walks(A, 6, 3, walks=3, p=2, q=0.5, source=9).to_dict()
    assert alone == {place: vertex for place, vertex in walks.items() if place[0].endswith("|9")}


def test_more_walks_than_the_output_limit_are_refused(A):
    with pytest.raises(graphulo.InvalidArgumentError, match=r"random_walks\(\) would write.*fewer"):
        graphulo.random_walks(A, 100_000, walks=10**9)
