"""Handing a large result to DuckDB through Arrow's stream, beside fetching it for SciPy."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import sparse

from benchmarks import graphs, lone_client
from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.matrices import Labelled
from benchmarks.results import Result

_GROWTH = 4
"""The usual `--entries` then gives 20 million."""


def duckdb(bench: Bench) -> Iterator[Result]:
    matrix = _matrix(_GROWTH * bench.options.entries)
    expected = _summary(matrix.csr)
    with bench.imported_table(matrix) as table:
        del matrix
        for source in ("result", "table"):
            seconds = _time_each_side(bench, table, source, expected)
            alone = lone_client.run_alone(lone_client.aggregate, Path(), table, source)
            require_equal(f"DuckDB of a {source}, alone", alone.figures, expected)
            facts = {"entries": expected["entries"], "client's peak MiB": alone.peak_mebibytes}
            ratios = [("to_scipy", query) for query in lone_client.QUERIES]
            yield Result("duckdb", f"a {source}", facts, seconds, ratios)


def _time_each_side(
    bench: Bench, table: str, source: str, expected: lone_client.Figures
) -> dict[str, list[float]]:
    watch, kept = bench.stopwatch(), lone_client.source_of(bench.db, table, source)
    for _ in watch:
        for side in (*lone_client.QUERIES, "to_scipy"):
            A = kept if source == "result" else bench.db[table]  # A table's read would be kept.
            with watch.timing(side):
                found = A.to_scipy() if side == "to_scipy" else lone_client.in_duckdb(A, side)
            figures = _summary(found.matrix) if side == "to_scipy" else found
            del found
            require_equal(f"{side} of a {source}", figures, {key: expected[key] for key in figures})
    return watch.seconds


def _matrix(entries: int) -> Labelled:
    """Graph500's edges with weights. Some repeat, so more are drawn, and the last rows cut off."""
    scale = max(8, math.ceil(math.log2(entries / graphs.EDGES_PER_VERTEX)))
    drawn = Labelled.from_edges(graphs.kronecker_edges(scale, entries + entries // 2))
    weights = np.random.default_rng(graphs.SEED).integers(1, 100, entries).astype(float)
    parts = weights, drawn.csr.indices[:entries], drawn.csr.indptr.clip(max=entries)
    return Labelled(drawn.labels, sparse.csr_array(parts, drawn.csr.shape))


def _summary(csr: sparse.csr_array) -> lone_client.Figures:
    """What the queries should find."""
    totals = csr.sum(axis=1).astype(np.int64)
    return {
        "entries": csr.nnz,
        "total": int(totals.sum()),
        "groups": int(np.count_nonzero(np.diff(csr.indptr))),
        "squares": int((totals * totals).sum()),
    }
