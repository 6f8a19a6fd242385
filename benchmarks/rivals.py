"""Eight algorithms, each by Graphulo and by NetworKit, with a check of the one against the other.

The graph is undirected, and has no self loops.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkit as nk
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import graphulo_client as graphulo
from benchmarks import graphs
from benchmarks.checks import WrongAnswerError
from benchmarks.matrices import Labelled

ALPHA = 0.85
TOLERANCE = 1e-6
SAMPLES = 8


@dataclass(frozen=True)
class Case:
    """A graph, in the forms that the sides need. None of their making is timed."""

    matrix: Labelled

    def with_weights(self) -> "Case":
        upper = sparse.triu(self.matrix.csr)
        upper.data = np.random.default_rng(graphs.SEED).integers(1, 100, upper.nnz).astype(float)
        both = sparse.csr_array(upper + upper.T).sorted_indices()
        return Case(Labelled(self.matrix.labels, both))

    @cached_property
    def degrees(self) -> Any:
        return np.diff(self.matrix.csr.indptr)

    @cached_property
    def start(self) -> int:
        """The middle one, by label, of those of least degree in the largest component."""
        _, components = csgraph.connected_components(self.matrix.csr, directed=False)
        inside = np.flatnonzero(components == np.bincount(components).argmax())
        lowest = inside[self.degrees[inside] == self.degrees[inside].min()]
        return int(lowest[len(lowest) // 2])

    @property
    def source(self) -> str:
        return str(self.matrix.labels[self.start].as_py())

    @cached_property
    def networkit(self) -> Any:
        upper = sparse.triu(self.matrix.csr)
        ends = upper.row.astype(np.uint64), upper.col.astype(np.uint64)
        is_weighted = bool((upper.data != 1).any())
        graph = nk.GraphFromCoo((upper.data, ends), upper.shape[0], weighted=is_weighted)
        for lonely in np.flatnonzero(self.degrees == 0):
            graph.removeNode(lonely)
        graph.sortEdges()
        return graph

    @cached_property
    def positions(self) -> dict[str, int]:
        return {label: place for place, label in enumerate(self.matrix.labels.to_pylist())}

    def by_position(self, vector: graphulo.Vector) -> Any:
        """With infinity where it has no value. A value that is a vertex becomes its position."""
        found, values = vector.to_dict(), np.full(len(self.degrees), np.inf)
        values[[self.positions[label] for label in found]] = [
            self.positions[value] if isinstance(value, str) else value for value in found.values()
        ]
        return values


@dataclass(frozen=True)
class Rival:
    name: str
    ours: Callable[[graphulo.Matrix, str], graphulo.Vector]
    networkit: Callable[[Any, int], Any]
    """Sets up the algorithm, whose `run` is then timed with it."""
    expected: Callable[[Case, Any, Any, graphulo.Matrix], Any]
    """From NetworKit's finished algorithm, our values and our matrix: what ours should be."""
    weighted: bool = False
    slack: float = 0
    """How far all values together may be off, as a share of their sum."""

    def check(
        self, what: str, case: Case, theirs: Any, A: graphulo.Matrix, ours: graphulo.Vector
    ) -> None:
        found = case.by_position(ours)
        expected = np.array(self.expected(case, theirs, found, A), float)
        expected[(case.degrees == 0) | (expected > 1e300)] = np.inf
        has = np.isfinite(expected)
        if not np.array_equal(np.isfinite(found), has):
            raise WrongAnswerError(f"{what}: {ours.nnz} vertices, and not the {has.sum()}")
        if not (off := abs(found[has] - expected[has]).sum()) <= self.slack * expected[has].sum():
            raise WrongAnswerError(f"{what}: the values are off by {off} in all")


def _pagerank(graph: Any, _: int) -> Any:
    algorithm = nk.centrality.PageRank(graph, ALPHA, TOLERANCE)
    algorithm.norm = nk.centrality.Norm.L1_NORM
    return algorithm


def _first_members(case: Case, theirs: Any, *_: Any) -> Any:
    components = np.array(theirs.getPartition().getVector(), np.uint64)
    _, first, which = np.unique(components, return_index=True, return_inverse=True)
    return first[which]


def _if_settled(case: Case, _: Any, found: Any, __: Any) -> Any:
    """Label propagation has many right answers: all in which each has a most frequent label."""
    labels = np.where(np.isfinite(found), found, 0).astype(np.int32)
    csr, everyone = case.matrix.csr, np.arange(len(labels))
    votes = sparse.csr_array((csr.data.copy(), labels[csr.indices], csr.indptr.copy()), csr.shape)
    votes.sum_duplicates()
    return np.where(votes[everyone, labels] == votes.max(axis=1).toarray().ravel(), found, -1)


def _sampled_betweenness(case: Case, _: Any, __: Any, A: graphulo.Matrix) -> Any:
    """NetworKit draws other sources, so ours are checked by Brandes's method in NumPy."""
    sources = [case.positions[label] for label, _ in A.reduce_rowwise().random(0).top(SAMPLES)]
    total = sum(_dependencies(case.matrix.csr, source) for source in sources)
    n = np.count_nonzero(case.degrees)
    return total * n / (len(sources) * (n - 1) * (n - 2))


def _dependencies(csr: Any, source: int) -> Any:
    levels = csgraph.dijkstra(csr, indices=source, unweighted=True)
    levels = np.where(np.isfinite(levels), levels, -2).astype(np.int32)
    rows = np.repeat(np.arange(len(levels), dtype=np.int32), np.diff(csr.indptr))
    onward = np.flatnonzero(levels[csr.indices] == levels[rows] + 1)
    onward = onward[np.argsort(levels[rows[onward]], kind="stable")]
    cuts = np.flatnonzero(np.diff(levels[rows[onward]])) + 1
    steps = [(rows[each], csr.indices[each]) for each in np.split(onward, cuts)]
    # On the grid, the numbers of paths are past the range of a double.
    paths, dependencies = np.zeros((2, len(levels)), np.longdouble)
    paths[source] = 1
    for near, far in steps:
        np.add.at(paths, far, paths[near])
    for near, far in reversed(steps):
        np.add.at(dependencies, near, paths[near] / paths[far] * (1 + dependencies[far]))
    dependencies[source] = 0
    return dependencies.astype(float)


def _scores(_: Case, theirs: Any, *__: Any) -> Any:
    return theirs.scores()


def _distances(_: Case, theirs: Any, *__: Any) -> Any:
    return theirs.getDistances()


PAGERANK = Rival(
    "PageRank",
    lambda A, _: graphulo.pagerank(A, ALPHA, tol=TOLERANCE),
    _pagerank,
    _scores,
    slack=20 * TOLERANCE,
)
BFS = Rival("BFS", graphulo.bfs, lambda G, start: nk.distance.BFS(G, start, False), _distances)
COMPONENTS = Rival(
    "components",
    lambda A, _: graphulo.connected_components(A),
    lambda G, _: nk.components.ConnectedComponents(G),
    _first_members,
)
DISTANCES = Rival(
    "shortest distances",
    graphulo.bellman_ford,
    lambda G, start: nk.distance.Dijkstra(G, start, False),
    _distances,
    weighted=True,
)
RIVALS = [
    PAGERANK,
    BFS,
    COMPONENTS,
    DISTANCES,
    Rival(
        "core numbers",
        lambda A, _: graphulo.core_number(A),
        lambda G, _: nk.centrality.CoreDecomposition(G),
        _scores,
    ),
    Rival(
        "label propagation",
        lambda A, _: graphulo.label_propagation(A),
        lambda G, _: nk.community.PLP(G, updateThreshold=0),
        _if_settled,
    ),
    Rival(
        "clustering",
        lambda A, _: graphulo.clustering(A),
        lambda G, _: nk.centrality.LocalClusteringCoefficient(G, turbo=True),
        _scores,
        slack=1e-9,
    ),
    Rival(
        "sampled betweenness",
        lambda A, _: graphulo.betweenness_centrality(A, SAMPLES),
        lambda G, _: nk.centrality.EstimateBetweenness(G, SAMPLES, parallel=True),
        _sampled_betweenness,
        slack=1e-9,
    ),
]
