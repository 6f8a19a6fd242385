"""Communities, spanning forests and cycles from snapshots, beside libraries that work in memory.

Each of our runs opens a new connection.
"""

from collections.abc import Iterator
from typing import Any

import networkit as nk
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse
from scipy.sparse import csgraph

import graphulo_client as graphulo
from benchmarks import graphs
from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.matrices import Labelled
from benchmarks.results import Result
from benchmarks.rivals import Case
from benchmarks.timing import Stopwatch
from benchmarks.workloads.snapshots import snapshot_of, timed

_SCALES = (20,)
_GRAPHS = ("soc-Slashdot0902", graphs.GRID)
_RATINGS = graphs.DATA / "csv" / "soc-sign-bitcoinalpha.csv.gz"

_EQUAL = 0.99
"""A modularity that is this share of another counts as equal."""
_MOST_ITERATIONS = 4
_ACCOUNTS = 10
_LONGEST_CYCLE = 4


def leiden(bench: Bench) -> Iterator[Result]:
    """Ours runs as by default, and with as few iterations as reach NetworKit's modularity."""
    for graph in bench.inputs(_SCALES, _GRAPHS).graphs():
        case, facts = Case(graph.directed.undirected()), {}
        with snapshot_of(bench, case) as name:
            theirs = _modularity(case, _by_networkit(case).getVector())
            iterations = _iterations_to_reach(theirs, case, bench.db[name])
            watch = bench.stopwatch()
            for is_last in watch:
                with watch.timing("NetworKit"):
                    partition = _by_networkit(case)
                for side, count in (("ours", iterations), ("by default", None)):
                    with timed(
                        watch, side, name, lambda A, n=count: graphulo.leiden(A, iterations=n)
                    ) as (_, found):
                        if is_last:
                            facts[f"modularity, {side}"] = _checked(graph.name, case, found)
                facts["modularity, NetworKit"] = _modularity(case, partition.getVector())
        facts["iterations"] = iterations
        ratios = [("ours", "NetworKit"), ("by default", "NetworKit")]
        yield Result("Leiden", graph.name, facts, watch.seconds, ratios)


def _by_networkit(case: Case) -> Any:
    return nk.community.ParallelLeiden(case.networkit).run().getPartition()


def _iterations_to_reach(modularity: float, case: Case, A: graphulo.Matrix) -> int:
    for count in range(1, _MOST_ITERATIONS):
        found = case.by_position(graphulo.leiden(A, iterations=count))
        if _modularity(case, found) >= _EQUAL * modularity:
            return count
    return _MOST_ITERATIONS


def leiden_alone(bench: Bench) -> Iterator[Result]:
    """Once, on a graph whose edges are past the server's memory."""
    for graph in bench.inputs([22]).graphs():
        case, watch = Case(graph.directed.undirected()), Stopwatch(0, 1)
        with (
            snapshot_of(bench, case) as name,
            timed(watch, "ours", name, graphulo.leiden) as (_, found),
        ):
            facts = {
                "entries": case.matrix.csr.nnz,
                "modularity": _checked(graph.name, case, found),
            }
        yield Result("Leiden", graph.name, facts, watch.seconds)


def _checked(graph: str, case: Case, found: graphulo.Vector) -> float:
    """Returns the modularity, if each vertex has a community and each of those is connected."""
    groups, has_edges = case.by_position(found), case.degrees > 0
    require_equal(f"vertices of {graph}", np.array_equal(np.isfinite(groups), has_edges), True)
    csr = case.matrix.csr
    inside = sparse.csr_array(
        (_is_inside(case, groups), csr.indices.copy(), csr.indptr.copy()), csr.shape
    )
    inside.eliminate_zeros()
    pieces = csgraph.connected_components(inside, directed=False)[0] - np.sum(~has_edges)
    require_equal(f"pieces of {graph}'s communities", pieces, len(np.unique(groups[has_edges])))
    return _modularity(case, groups)


def _is_inside(case: Case, groups: Any) -> Any:
    numbers = np.unique(groups, return_inverse=True)[1].astype(np.int32)
    return np.repeat(numbers, case.degrees) == numbers[case.matrix.csr.indices]


def _modularity(case: Case, groups: Any) -> float:
    groups, entries = np.array(groups, float), case.matrix.csr.nnz
    shares = np.bincount(np.unique(groups, return_inverse=True)[1], case.degrees) / entries
    return float(_is_inside(case, groups).sum() / entries - shares @ shares)


def forest(bench: Bench) -> Iterator[Result]:
    """SciPy gets each edge once, which is its quickest."""
    for graph in bench.inputs(_SCALES, _GRAPHS).graphs():
        case = Case(graph.directed.undirected()).with_weights()
        upper, watch = sparse.csr_array(sparse.triu(case.matrix.csr)), bench.stopwatch()
        with snapshot_of(bench, case) as name:
            for _ in watch:
                with watch.timing("SciPy"):
                    theirs = csgraph.minimum_spanning_tree(upper)
                with timed(watch, "ours", name, _weights_at_vertices) as (_, found):
                    ours = found.nnz, found.reduce_scalar() / 2
                expected = np.count_nonzero(case.degrees), theirs.sum()
                require_equal(f"vertices and weight of {graph.name}'s forest", ours, expected)
        ratios = [("ours", "SciPy"), ("ours, once connected", "SciPy")]
        yield Result(
            "spanning forest", graph.name, {"entries": 2 * upper.nnz}, watch.seconds, ratios
        )


def _weights_at_vertices(A: graphulo.Matrix) -> graphulo.Vector:
    return graphulo.minimum_spanning_tree(A).reduce_rowwise()


def cycles(bench: Bench) -> Iterator[Result]:
    """Through the accounts with most edges out, and through some drawn at random."""
    for name, matrix in _directed_graphs(bench):
        labels, entries = matrix.labels.to_pylist(), matrix.csr.tocoo()
        graph = nx.DiGraph(
            (labels[u], labels[v]) for u, v in zip(entries.row, entries.col, strict=True)
        )
        ranked = sorted(graph, key=graph.out_degree, reverse=True)
        drawn = np.random.default_rng(graphs.SEED).choice(ranked, _ACCOUNTS, replace=False).tolist()
        with snapshot_of(bench, Case(matrix)) as table:
            for kind, accounts in (("busiest", ranked[:_ACCOUNTS]), ("random", drawn)):
                yield _cycles_through(bench, f"{name}, {kind}", graph, table, sorted(accounts))


def _directed_graphs(bench: Bench) -> Iterator[tuple[str, Labelled]]:
    named = bench.inputs()
    yield from ((graph.name, graph.directed) for graph in named.graphs())
    if not (named.scales or named.names) and _RATINGS.exists():
        edges = pd.read_csv(_RATINGS, usecols=[0, 1], names=["source", "target"], dtype=str)
        yield "Bitcoin Alpha", Labelled.from_edges(pa.Table.from_pandas(edges))


def _cycles_through(bench: Bench, name: str, graph: Any, table: str, accounts: list[str]) -> Result:
    watch = bench.stopwatch()
    for _ in watch:
        spare = graph.copy()
        with watch.timing("NetworkX"):
            theirs = list(_by_networkx(spare, accounts))
        with watch.timing("ours"), graphulo.connect() as db:
            ours = list(graphulo.simple_cycles(db[table], _LONGEST_CYCLE, accounts, directed=True))
        require_equal(f"cycles of {name}", sorted(ours) == sorted(theirs), True)
    return Result("cycles", name, {"cycles": len(ours)}, watch.seconds, [("ours", "NetworkX")])


def _by_networkx(graph: Any, accounts: list[str]) -> Iterator[list[str]]:
    """Its `simple_cycles` cannot keep to some vertices, but the search inside that can."""
    graph.remove_edges_from(loops := list(nx.selfloop_edges(graph)))
    yield from ([vertex] for vertex, _ in loops if vertex in accounts)
    for account in accounts:
        yield from nx.algorithms.cycles._bounded_cycle_search(graph, [account], _LONGEST_CYCLE)
        graph.remove_node(account)
