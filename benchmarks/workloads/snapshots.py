"""Iterative algorithms from snapshots and from plain tables, beside NetworKit in memory.

Each of our runs opens a new connection, and ends at `.top(1)`.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from statistics import geometric_mean, median

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import graphulo_client as graphulo
from benchmarks import graphs, rivals
from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.results import Result
from benchmarks.rivals import Case, Rival
from benchmarks.timing import Stopwatch

_SCALES = (20,)
_GRAPHS = (graphs.GRID, "soc-Slashdot0902", "cal.cedge")
_ALLOWANCE_SECONDS = 0.3


def from_snapshots(bench: Bench) -> Iterator[Result]:
    for graph in bench.inputs(_SCALES, _GRAPHS).graphs():
        results = []
        for case, those in _cases(graph):
            with snapshot_of(bench, case) as name:
                results += [
                    _against_networkit(bench, graph.name, case, each, name) for each in those
                ]
        yield from results
        means = {
            side: [geometric_mean(result.medians()[side] for result in results)]
            for side in ("NetworKit", "ours")
        }
        yield Result("geometric mean", graph.name, {}, means, [("ours", "NetworKit")])


def _against_networkit(bench: Bench, graph: str, case: Case, rival: Rival, table: str) -> Result:
    watch, in_memory, source = bench.stopwatch(), case.networkit, case.source
    for is_last in watch:
        with watch.timing("NetworKit"):
            theirs = rival.networkit(in_memory, case.start).run()
        with timed(watch, "ours", table, lambda A: rival.ours(A, source)) as (A, ours):
            if is_last:
                rival.check(f"{rival.name} of {graph}", case, theirs, A, ours)
        watch.seconds.setdefault("target", []).append(
            2 * watch.seconds["NetworKit"][-1] + _ALLOWANCE_SECONDS
        )
    facts = {"entries": case.matrix.csr.nnz}
    return Result(rival.name, graph, facts, watch.seconds, [("ours", "target")])


def from_tables(bench: Bench) -> Iterator[Result]:
    """The target is that from a snapshot, and two bare reads of the table."""
    for graph in bench.inputs(_SCALES, _GRAPHS).graphs():
        for case, those in _cases(graph):
            with bench.input_table(case.matrix) as table:
                watch = bench.stopwatch()
                for _ in watch:
                    with watch.timing("read"):
                        bench.stock.pass_over(table)
                    with bench.new_table() as name, ExitStack() as stack:
                        with watch.timing("ours"):
                            made = stack.enter_context(graphulo.connect())[table].snapshot(name)
                        require_equal(f"snapshot of {graph.name}", made.nnz, case.matrix.csr.nnz)
                read = median(watch.seconds["read"])
                work = "snapshot" + ", weighted" * those[0].weighted
                yield _with_reads(
                    work, graph.name, read, watch.seconds["ours"], [_ALLOWANCE_SECONDS]
                )
                for rival in those:
                    seconds = _against_networkit(bench, graph.name, case, rival, table).seconds
                    yield _with_reads(
                        rival.name, graph.name, read, seconds["ours"], seconds["target"]
                    )


def _with_reads(work: str, graph: str, read: float, ours: list[float], rest: list[float]) -> Result:
    seconds = {"bare read": [read], "ours": ours, "target": [2 * read + each for each in rest]}
    return Result(work, graph, {}, seconds, [("ours", "target")])


def own_loop(bench: Bench) -> Iterator[Result]:
    """A user's loop over `vxm`, beside the built-in algorithm that is most like it."""
    for graph in bench.inputs(_SCALES).graphs():
        case = Case(graph.directed.undirected()).with_weights()
        with snapshot_of(bench, case) as name:
            watch, source = bench.stopwatch(), case.source
            for is_last in watch:
                with timed(
                    watch, "bellman_ford", name, lambda A, s=source: graphulo.bellman_ford(A, s)
                ):
                    pass
                with timed(watch, "widest_paths", name, lambda A, s=source: widest_paths(A, s)) as (
                    _,
                    found,
                ):
                    if is_last:
                        is_right = np.array_equal(case.by_position(found), _widths(case))
                        require_equal(f"widest paths of {graph.name}", is_right, True)
        yield Result("own loop", graph.name, {}, watch.seconds, [("widest_paths", "bellman_ford")])


def widest_paths(A: graphulo.Matrix, source: str) -> graphulo.Vector:
    """As in docs/writing-algorithms.md."""
    A = A.compute()
    start = A.database.from_triples([source], ["width"], math.inf)
    width = frontier = start.reduce_rowwise()
    while frontier.nnz:
        offers = frontier.vxm(A, "max_min")
        frontier = offers.select(lambda w, vertex: w > width.get(vertex, 0))  # noqa: B023
        width = width.ewise_add(frontier, "max")
    return width


def _widths(case: Case) -> object:
    """Widest paths run along a maximum spanning tree."""
    tree = -csgraph.minimum_spanning_tree(-case.matrix.csr)
    order, parents = csgraph.breadth_first_order(tree, case.start, directed=False)
    edges = sparse.csr_array(tree + tree.T)[parents[order[1:]], order[1:]]
    widths = np.full(len(parents), np.inf)
    for vertex, edge in zip(order[1:], edges, strict=True):
        widths[vertex] = min(widths[parents[vertex]], edge)
    return widths


def two_hops(bench: Bench) -> Iterator[Result]:
    """From a vertex with few others within two hops, so that the answer is small at any scale."""
    for graph in bench.inputs([14, 22]).graphs():
        case = Case(graph.directed.undirected())
        near = case.matrix.csr @ case.degrees
        start = int(np.where(case.degrees > 0, abs(near - 100), np.inf).argmin())
        levels = csgraph.dijkstra(case.matrix.csr, indices=start, unweighted=True, limit=2)
        with snapshot_of(bench, case) as name:
            watch, source = bench.stopwatch(), case.matrix.labels[start].as_py()
            for is_last in watch:
                with timed(watch, "ours", name, lambda A, s=source: graphulo.bfs(A, s, 2)) as (
                    _,
                    found,
                ):
                    if is_last:
                        is_right = np.array_equal(case.by_position(found), levels)
                        require_equal(f"2-hop BFS of {graph.name}", is_right, True)
        facts = {"entries": case.matrix.csr.nnz, "reached": int(np.isfinite(levels).sum())}
        yield Result("2-hop BFS", graph.name, facts, watch.seconds)


def _cases(graph: graphs.Graph) -> Iterator[tuple[Case, list[Rival]]]:
    plain = Case(graph.directed.undirected())
    yield plain, [each for each in rivals.RIVALS if not each.weighted]
    yield plain.with_weights(), [each for each in rivals.RIVALS if each.weighted]


@contextmanager
def timed(
    watch: Stopwatch, side: str, table: str, run: Callable[[graphulo.Matrix], graphulo.Vector]
) -> Iterator[tuple[graphulo.Matrix, graphulo.Vector]]:
    """Also notes the time after the connection has its work table, which it makes only once."""
    with ExitStack() as stack:
        with watch.timing(side):
            db = stack.enter_context(graphulo.connect())
            assert db._engine.work.space
            with watch.timing(f"{side}, once connected"):
                found = run(A := db[table])
                found.top(1)
        yield A, found


@contextmanager
def snapshot_of(bench: Bench, case: Case) -> Iterator[str]:
    with bench.new_table() as name:
        with bench.imported_table(case.matrix) as table, graphulo.connect() as db:
            db[table].snapshot(name)
        yield name
