"""From an input table to the answer: by Graphulo, by the round trip, and the floor under both."""

import timeit
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import graphulo_client as graphulo
from benchmarks import in_memory
from benchmarks.bench import Bench
from benchmarks.checks import Checksum, checksum, require_equal, require_known
from benchmarks.graphs import Graph
from benchmarks.matrices import Labelled
from benchmarks.results import Result
from benchmarks.timing import Stopwatch

_PRODUCT_SCALES = (12, 13, 14, 15)
_SUBGRAPH_SCALES = (14, 16, 18)
_REAL_GRAPHS = ("ca-GrQc", "facebook_combined", "soc-Slashdot0902")
_RATIOS = [("ours", "floor"), ("round trip", "ours")]


@dataclass(frozen=True)
class Algorithm:
    name: str
    ours: Callable[[graphulo.Matrix], Any]
    graphblas: Callable[[Any], Any]
    figures: Callable[[Any], dict[str, float]] = lambda _: {}
    """What is known for the real graphs, taken from python-graphblas's answer."""
    directed: bool = False
    scales: Sequence[int] = _SUBGRAPH_SCALES
    names: Sequence[str] = _REAL_GRAPHS
    other_graphblas: Callable[[Any], Any] | None = None
    """Takes the place of `graphblas` on the graphs where it is quicker."""

    def __call__(self, bench: Bench) -> Iterator[Result]:
        for graph in bench.inputs(self.scales, self.names).graphs():
            matrix = graph.directed if self.directed else graph.directed.undirected()
            with bench.input_table(matrix) as table:
                yield self._at_its_best(matrix)._compare(bench, graph, matrix, table)

    def _at_its_best(self, matrix: Labelled) -> "Algorithm":
        def seconds(way: Callable[[Any], Any]) -> float:
            operand = in_memory.to_graphblas(matrix)
            return min(timeit.repeat(lambda: way(operand), number=1, repeat=2))

        if self.other_graphblas is None:
            return self
        return replace(self, graphblas=min(self.graphblas, self.other_graphblas, key=seconds))

    def _compare(self, bench: Bench, graph: Graph, matrix: Labelled, table: str) -> Result:
        answer = self.graphblas(in_memory.to_graphblas(matrix))
        what = f"{self.name} of {graph.name}"
        if graph.known is not None:
            require_known(f"{what} by python-graphblas", self.figures(answer), graph.known)
        sides = _Sides(self, bench, bench.stopwatch(), matrix, table, what)
        facts = {"entries in": matrix.csr.nnz}
        if isinstance(answer, int):
            facts["answer"] = answer
            sides.time_number(answer)
        else:
            facts["entries out"] = answer.nvals
            expected = checksum(in_memory.to_labelled(answer, matrix))
            del answer
            sides.time_table(expected)
        return Result(self.name, graph.name, facts, sides.watch.seconds, _RATIOS)


@dataclass(frozen=True)
class _Sides:
    algorithm: Algorithm
    bench: Bench
    watch: Stopwatch
    matrix: Labelled
    table: str
    what: str

    def time_number(self, expected: int) -> None:
        found = {}
        for _ in self.watch:
            with self.watch.timing("ours"):
                found["ours"] = self._ours()
            with self.watch.timing("round trip"):
                _, found["round trip"] = self._fetch_and_compute()
            found["floor"] = self._floor_read_and_compute()
            self.watch.add_up("floor", ["read", "compute"])
            for side, number in found.items():
                require_equal(f"{self.what}, {side}", number, expected)

    def time_table(self, expected: Checksum) -> None:
        sides = {"ours": self._save, "round trip": self._round_trip, "floor": self._floor}
        for is_last in self.watch:
            for side, run in sides.items():
                wanted = expected if is_last else None
                with self.bench.output_table(f"{self.what}, {side}", wanted) as output:
                    run(output)

    def _ours(self) -> Any:
        # A Matrix keeps what it has read, so each run takes a new one.
        return self.algorithm.ours(self.bench.db[self.table])

    def _save(self, output: str) -> None:
        with self.watch.timing("ours"):
            self._ours().save(output)

    def _fetch_and_compute(self) -> tuple[Labelled, Any]:
        fetched = self.bench.stock.read(self.table)
        return fetched, self.algorithm.graphblas(in_memory.to_graphblas(fetched))

    def _round_trip(self, output: str) -> None:
        with self.watch.timing("round trip"):
            fetched, answer = self._fetch_and_compute()
            self.bench.stock.write(output, in_memory.to_labelled(answer, fetched))

    def _floor_read_and_compute(self) -> Any:
        with self.watch.timing("read"):
            self.bench.stock.pass_over(self.table)
        operand = in_memory.to_graphblas(self.matrix)
        with self.watch.timing("compute"):
            return self.algorithm.graphblas(operand)

    def _floor(self, output: str) -> None:
        stock = self.bench.stock
        rows = stock.rows(in_memory.to_labelled(self._floor_read_and_compute(), self.matrix))
        with self.watch.timing("create"):
            stock.create_for(output, rows)
        with self.bench.directory() as directory, self.watch.timing("write"):
            stock.import_rows(output, rows, directory)
        self.watch.add_up("floor", ["read", "compute", "create", "write"])


multiply = Algorithm(
    "multiply", lambda A: A @ A, in_memory.multiply, directed=True, scales=_PRODUCT_SCALES, names=()
)
jaccard = Algorithm(
    "Jaccard",
    lambda A: graphulo.jaccard(A, upper=True),
    in_memory.jaccard,
    lambda J: {"Jaccard pairs": J.nvals, "Jaccard sum": J.reduce_scalar().get(0)},
    scales=_PRODUCT_SCALES,
    names=(),
)
three_truss = Algorithm(
    "3-truss",
    lambda A: graphulo.k_truss(A, 3),
    in_memory.three_truss,
    lambda truss: {"3-truss edges": truss.nvals / 2},
)
triangles = Algorithm(
    "triangles",
    graphulo.triangle_count,
    in_memory.triangle_count,
    lambda count: {"triangles": count},
    other_graphblas=in_memory.triangle_count_by_degree,
)
truss_decomposition = Algorithm(
    "truss decomposition",
    graphulo.truss_decomposition,
    in_memory.truss_decomposition,
    lambda numbers: {f"{k}-truss edges": numbers.select(">=", k).nvals / 2 for k in (3, 4, 5)},
    scales=(),
    names=("facebook_combined",),
)
