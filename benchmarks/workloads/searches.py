"""Algorithms with a value for each vertex, table to table, against two round trips."""

import gc
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import graphblas as gb
import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from graphblas import binary, semiring
from scipy import sparse

import graphulo_client as graphulo
from benchmarks import graphs, in_memory
from benchmarks.bench import Bench
from benchmarks.checks import WrongAnswerError
from benchmarks.matrices import Labelled
from benchmarks.results import Result

Values = tuple[Any, Any]
"""Some vertices' positions, and their values."""

_ALPHA = 0.85
_TOLERANCE = 1e-6
_MOST_ENTRIES_FOR_NETWORKX = 2_000_000


@dataclass(frozen=True)
class Search:
    name: str
    ours: Callable[[graphulo.Matrix, str], graphulo.Vector]
    graphblas: Callable[[gb.Matrix, int], gb.Vector]
    networkx: Callable[[nx.DiGraph, int], dict[int, float]] | None
    scales: Sequence[int] = ()
    names: Sequence[str] = ("soc-Slashdot0902",)
    weighted: bool = False
    gives_vertices: bool = False
    slack: float = 0
    """How far all values together may be from python-graphblas's."""

    def __call__(self, bench: Bench) -> Iterator[Result]:
        for graph in bench.inputs(self.scales, self.names).graphs():
            matrix = graph.directed.undirected()
            if self.weighted:
                matrix.csr.data[:] = np.random.default_rng(graphs.SEED).integers(
                    1, 100, matrix.csr.nnz
                )
            with bench.input_table(matrix) as table:
                yield self._compare(bench, graph.name, matrix, table)

    def _compare(self, bench: Bench, graph: str, matrix: Labelled, table: str) -> Result:
        source = _ordinary_vertex(matrix)

        def ours(output: str) -> None:
            self.ours(bench.db[table], source).save(output)

        def round_trip(compute: Callable[[Labelled, int], Values]) -> Callable[[str], None]:
            def run(output: str) -> None:
                fetched = bench.stock.read(table)
                bench.stock.write(output, self._column(fetched, compute, source))

            return run

        sides = {"ours": ours, "python-graphblas": round_trip(self._by_graphblas)}
        if self.networkx is not None and matrix.csr.nnz <= _MOST_ENTRIES_FOR_NETWORKX:
            sides["NetworkX"] = round_trip(self._by_networkx)
        with bench.new_table() as output:
            sides["python-graphblas"](output)
            expected = _by_row(bench.stock.read(output))
        watch = bench.stopwatch()
        for is_last in watch:
            for side, run in sides.items():
                gc.collect()  # Or the next side would pay for freeing NetworkX's graph.
                with bench.new_table() as output:
                    with watch.timing(side):
                        run(output)
                    if is_last:
                        self._check(f"{self.name} of {graph}, {side}", bench, output, expected)
        facts = {"entries in": matrix.csr.nnz, "entries out": len(expected)}
        return Result(self.name, graph, facts, watch.seconds, [(s, "ours") for s in sides][1:])

    def _by_graphblas(self, matrix: Labelled, source: int) -> Values:
        return self.graphblas(in_memory.to_graphblas(matrix), source).to_coo()

    def _by_networkx(self, matrix: Labelled, source: int) -> Values:
        cells, graph = matrix.csr.tocoo(), nx.DiGraph()
        ends = cells.row.tolist(), cells.col.tolist()
        if self.weighted:
            graph.add_weighted_edges_from(zip(*ends, cells.data.tolist(), strict=True))
        else:
            graph.add_edges_from(zip(*ends, strict=True))
        assert self.networkx is not None
        found = self.networkx(graph, source)
        return np.fromiter(found, int), np.fromiter(found.values(), float)

    def _column(self, matrix: Labelled, compute: Callable[..., Values], source: str) -> Labelled:
        positions, values = compute(matrix, pc.index(matrix.labels, source).as_py())
        if self.gives_vertices:
            # The stock writer spells numbers, which these graphs' labels are.
            values = matrix.labels.take(values.astype(int)).cast(pa.float64()).to_numpy()
        arrays = (values.astype(float), (positions.astype(int), np.zeros(len(positions), int)))
        return Labelled(matrix.labels, sparse.csr_array(arrays, matrix.csr.shape))

    def _check(self, what: str, bench: Bench, table: str, expected: dict[str, float]) -> None:
        found = _by_row(bench.stock.read(table))
        if found.keys() != expected.keys():
            raise WrongAnswerError(f"{what}: {len(found)} vertices, and not the {len(expected)}")
        if not (off := sum(abs(found[v] - expected[v]) for v in found)) <= self.slack:
            raise WrongAnswerError(f"{what}: the values are off by {off} in all")


def _ordinary_vertex(matrix: Labelled) -> str:
    """The middle one, by label, of those with the fewest edges from two up."""
    degrees = np.diff(matrix.csr.indptr)
    lowest = np.flatnonzero(degrees == degrees[degrees >= 2].min())
    return str(matrix.labels[lowest[len(lowest) // 2]].as_py())


def _by_row(column: Labelled) -> dict[str, float]:
    cells = column.csr.tocoo()
    return dict(zip(column.labels.take(cells.row).to_pylist(), cells.data.tolist(), strict=True))


def _pagerank(E: gb.Matrix, _: int) -> gb.Vector:
    degrees = E.reduce_rowwise().new().to_dense(0.0)
    ranks = np.full(len(degrees), 1 / len(degrees))
    while True:
        shares = gb.Vector.from_dense(_ALPHA * ranks / degrees)
        before = ranks
        ranks = E.mxv(shares, semiring.plus_second).new().to_dense(0.0) + (1 - _ALPHA) / len(ranks)
        if abs(ranks - before).sum() <= _TOLERANCE:
            return gb.Vector.from_dense(ranks)


def _levels(E: gb.Matrix, source: int, most: int | None = None) -> gb.Vector:
    levels = gb.Vector.from_coo([source], [0], size=E.nrows)
    frontier, level = levels.dup(), 0
    while frontier.nvals and level != most:
        level += 1
        frontier(~levels.S, replace=True) << frontier.vxm(E, semiring.any_pair)
        levels(frontier.S) << level
    return levels


def _components(E: gb.Matrix, _: int) -> gb.Vector:
    """The least label spreads, with a jump to the parent's parent in each round."""
    parents = np.arange(E.nrows)
    while True:
        offers = E.mxv(gb.Vector.from_dense(parents), semiring.min_second[int]).new()
        lower = np.minimum(parents, offers.to_dense(E.nrows))
        if np.array_equal(lower, parents):
            return gb.Vector.from_dense(parents)
        parents = lower[lower]


def _distances(A: gb.Matrix, source: int) -> gb.Vector:
    distances = gb.Vector.from_coo([source], [0.0], size=A.nrows)
    frontier = distances.dup()
    while frontier.nvals:
        reached = frontier.vxm(A, semiring.min_plus).new()
        frontier = reached.dup(mask=~reached.ewise_mult(distances, binary.ge).new().V)
        distances(binary.min) << frontier
    return distances


pagerank = Search(
    "PageRank",
    lambda A, _: graphulo.pagerank(A, _ALPHA, tol=_TOLERANCE, weight=None),
    _pagerank,
    lambda graph, _: nx.pagerank(graph, _ALPHA, tol=_TOLERANCE / len(graph), max_iter=200),
    scales=[18],
    slack=20 * _TOLERANCE,
)
bfs = Search("BFS", graphulo.bfs, _levels, nx.single_source_shortest_path_length)
components = Search(
    "components",
    lambda A, _: graphulo.connected_components(A),
    _components,
    lambda graph, _: {
        vertex: first
        for each in nx.weakly_connected_components(graph)
        for first in [min(each)]
        for vertex in each
    },
    gives_vertices=True,
)
bellman_ford = Search(
    "Bellman-Ford",
    graphulo.bellman_ford,
    _distances,
    nx.single_source_bellman_ford_path_length,
    weighted=True,
)
two_hops = Search(
    "2-hop BFS",
    lambda A, source: graphulo.bfs(A, source, 2),
    lambda E, source: _levels(E, source, 2),
    None,
    scales=[18],
    names=(),
)
