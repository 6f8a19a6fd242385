"""A table with one row for each edge, beside a plain one of the same graph."""

from collections.abc import Iterator

import graphulo_client as graphulo
from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.results import Result
from benchmarks.workloads.snapshots import timed

_BY_ROW = "row per edge"
_LAYOUTS = {
    "plain": None,
    _BY_ROW: graphulo.Layout(
        source=lambda cell: cell.row.partition("\0")[0],
        target=lambda cell: cell.row.partition("\0")[2],
    ),
}


def row_per_edge(bench: Bench) -> Iterator[Result]:
    """A read ends when the matrix is in the work table, with its runs merged."""
    for graph in bench.inputs([18]).graphs():
        matrix = graph.directed.undirected()
        facts, ratios = {"entries": matrix.csr.nnz}, [(_BY_ROW, "plain")]
        with (
            bench.input_table(matrix) as plain,
            bench.new_table() as by_row,
            bench.new_table() as first,
            bench.new_table() as second,
        ):
            bench.stock.write_row_per_edge(by_row, matrix)
            tables, snapshots = (
                dict(zip(_LAYOUTS, each, strict=True))
                for each in [(plain, by_row), (first, second)]
            )
            watch = bench.stopwatch()
            for _ in watch:
                for side, layout in _LAYOUTS.items():
                    with watch.timing(side):
                        A = bench.db.table(tables[side], layout=layout).compute()
                    require_equal(f"{side} read of {graph.name}", A.nnz, matrix.csr.nnz)
            yield Result("read", graph.name, facts, watch.seconds, ratios)
            for side, layout in _LAYOUTS.items():
                bench.db.table(tables[side], layout=layout).snapshot(snapshots[side])
            differences = (bench.db[first] - bench.db[second]).select("!=", 0).nnz
            require_equal(f"differences between the snapshots of {graph.name}", differences, 0)
            watch = bench.stopwatch()
            for _ in watch:
                for side, name in snapshots.items():
                    with timed(watch, side, name, graphulo.pagerank):
                        pass
            seconds = {side: watch.seconds[side] for side in _LAYOUTS}
            yield Result("PageRank of a snapshot", graph.name, facts, seconds, ratios)
