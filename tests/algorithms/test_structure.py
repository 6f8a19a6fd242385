"""Cores, cliques, communities, likeness and prediction, against NetworkX or a planted truth."""

import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics.pairwise import cosine_similarity

import graphulo_client as graphulo
from tests.support.graphs import both_ways


def test_triangles_clustering_and_cores(A, graph, simple):
    assert graphulo.triangles(A).to_dict() == nx.triangles(simple)
    assert graphulo.clustering(A).to_dict() == pytest.approx(nx.clustering(graph))
    assert graphulo.core_number(A).to_dict() == nx.core_number(simple)
    for k in (2, None, 9):
        assert graphulo.k_core(A, k).to_dict() == both_ways(nx.k_core(simple, k))


@pytest.mark.parametrize("least", [2, 3])
def test_find_cliques(A, simple, least, monkeypatch):
    monkeypatch.setattr("graphulo_client._plan.optimizer.cost.NEIGHBOURHOODS_PER_FETCH", 7)
    expected = [sorted(each) for each in nx.find_cliques(simple) if len(each) >= least]
    assert sorted(graphulo.find_cliques(A, least)) == sorted(expected)


@pytest.mark.parametrize("k", [50, None])
def test_a_planted_clique_is_found(db, k):
    graph = nx.fast_gnp_random_graph(1000, 0.1, seed=1)
    clique = random.Random(1).sample(range(1000), 50)
    graph.add_edges_from(itertools.combinations(clique, 2))
    assert graphulo.planted_clique(db.from_networkx(graph), k) == sorted(map(str, clique))


@pytest.fixture(scope="module")
def blocks():
    return nx.relabel_nodes(nx.planted_partition_graph(4, 30, 0.45, 0.015, seed=2), str)


def test_cues_bring_up_their_block(db, blocks):
    best = graphulo.nominate_vertices(db.from_networkx(blocks), [31, 40, 52]).top(27)
    assert {int(vertex) for vertex, _ in best} == set(range(30, 60)) - {31, 40, 52}


def test_label_propagation_finds_blocks_and_settles(db, blocks):
    A = db.from_networkx(blocks)
    found = graphulo.label_propagation(A)
    label = found.to_dict()
    for vertex in blocks:
        votes = Counter(label[each] for each in blocks[vertex])
        assert votes[label[vertex]] == max(votes.values())
    planted = [set(map(str, block)) for block in blocks.graph["partition"]]
    assert graphulo.modularity(A, found) == pytest.approx(nx.community.modularity(blocks, planted))


@pytest.mark.parametrize("options", [{}, {"weight": None, "resolution": 1.5}])
def test_modularity(A, graph, options):
    groups = [list(graph)[start::3] for start in range(3)]
    expected = nx.community.modularity(graph, groups, **options)
    assert graphulo.modularity(A, groups, **options) == pytest.approx(expected)
    with pytest.raises(graphulo.InvalidArgumentError, match="is in 0 communities"):
        graphulo.modularity(A, groups[:2])


def test_cosine_similarity(A):
    matrix, rows, _ = A.to_scipy()
    cosines = np.triu(cosine_similarity(matrix), 1)
    expected = {(rows[i], rows[j]): cosines[i, j] for i, j in np.argwhere(cosines)}
    assert graphulo.cosine_similarity(A, upper=True).to_dict() == pytest.approx(expected)


def test_neighbor_matching(db):
    one, other = (nx.gnp_random_graph(6, 0.35, seed, directed=True) for seed in (1, 2))
    scores = dict.fromkeys(itertools.product(one, other), 1.0)

    def matched(ours, theirs):
        if not (ours and theirs):
            return float(not ours and not theirs)
        table = np.array([[scores[u, v] for v in theirs] for u in ours])
        return min(table.max(axis=0).sum(), table.max(axis=1).sum()) / max(table.shape)

    for _ in range(100):
        scores = {
            (u, v): (matched(one.succ[u], other.succ[v]) + matched(one.pred[u], other.pred[v])) / 2
            for u, v in scores
        }
    found = graphulo.neighbor_matching(db.from_networkx(one), db.from_networkx(other)).to_dict()
    assert found == pytest.approx({(str(u), str(v)): s for (u, v), s in scores.items()}, abs=1e-3)


def shuffled(graph, seed=0):
    names = random.Random(seed).sample(range(len(graph)), len(graph))
    return nx.relabel_nodes(graph, dict(zip(graph, names, strict=True)))


def test_isomorphism_and_hashes(db, A, graph):
    same = db.from_networkx(shuffled(graph))
    assert graphulo.is_isomorphic(A, same)
    assert graphulo.weisfeiler_lehman_hash(A) == graphulo.weisfeiler_lehman_hash(same)
    moved = graph.copy()
    moved.remove_edge("9", "9")
    moved.add_edge("0", "0")
    assert not nx.is_isomorphic(graph, moved)
    assert not graphulo.is_isomorphic(A, other := db.from_networkx(moved))
    assert graphulo.weisfeiler_lehman_hash(A) != graphulo.weisfeiler_lehman_hash(other)


def on_a_torus(steps):
    cells = list(itertools.product(range(4), repeat=2))
    return nx.Graph(((x, y), ((x + a) % 4, (y + b) % 4)) for x, y in cells for a, b in steps)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (on_a_torus([(0, 1), (0, 2), (1, 0), (2, 0)]), on_a_torus([(0, 1), (1, 0), (1, 1)])),
        (nx.cycle_graph(6), nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3))),
        (nx.random_regular_graph(3, 20, seed=1), nx.random_regular_graph(3, 20, seed=2)),
    ],
    ids=["rook and Shrikhande", "hexagon and triangles", "cubic"],
)
def test_graphs_that_colours_cannot_tell_apart(db, one, other):
    A, B, C = (db.from_networkx(shuffled(each, n)) for n, each in enumerate((one, other, other)))
    assert graphulo.weisfeiler_lehman_hash(A) == graphulo.weisfeiler_lehman_hash(B)
    assert not graphulo.is_isomorphic(A, B)
    assert graphulo.is_isomorphic(B, C)
    with pytest.raises(graphulo.InvalidArgumentError, match="Raise max_entries"):
        graphulo.is_isomorphic(B, C, max_entries=5)


def katz(graph, pairs):
    a, at = nx.to_numpy_array(graph, weight=None), {v: i for i, v in enumerate(graph)}
    walks = 0.005**2 * a @ a + 0.005**3 * a @ a @ a
    return [(u, v, walks[at[u], at[v]]) for u, v in pairs]


SCORES = {
    "common_neighbors": lambda g, pairs: nx.common_neighbor_centrality(g, pairs, alpha=1),
    "jaccard": nx.jaccard_coefficient,
    "adamic_adar": nx.adamic_adar_index,
    "resource_allocation": nx.resource_allocation_index,
    "katz": katz,
}


@pytest.mark.parametrize("method", SCORES)
def test_predict_links(A, simple, method):
    pairs = [pair for u, v in nx.non_edges(simple) for pair in ((u, v), (v, u))]
    expected = {(u, v): score for u, v, score in SCORES[method](simple, pairs) if score}
    assert graphulo.predict_links(A, method, top_k=99).to_dict() == pytest.approx(expected)
    best = graphulo.predict_links(A, method, top_k=2, vertices=[0]).to_dict()
    own = sorted(score for (u, _), score in expected.items() if u == "0")
    assert sorted(best.values()) == pytest.approx(own[-2:])


def test_an_injected_community_emerges(db):
    rng = random.Random(3)
    before = nx.powerlaw_cluster_graph(1000, 4, 0.3, seed=3)
    after = before.copy()
    after.remove_edges_from(rng.sample(list(before.edges), 200))
    after.add_edges_from(rng.sample(range(1000), 2) for _ in range(200))
    group = rng.sample(range(1000), 20)
    after.add_edges_from(pair for pair in itertools.combinations(group, 2) if rng.random() < 0.6)
    A, B = db.from_networkx(before), db.from_networkx(after)
    members = sorted(map(str, group))
    assert graphulo.emerging_communities(A, B).to_dict() == dict.fromkeys(members, members[0])
    assert graphulo.emerging_communities(B, A).nnz == 0
