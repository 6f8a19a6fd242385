"""Getting entries into a table and out of it."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
from scipy import sparse

from benchmarks import graphs, lone_client
from benchmarks.bench import Bench
from benchmarks.checks import Checksum, checksum, require_equal
from benchmarks.matrices import Labelled
from benchmarks.results import Result

_GROWTH = 10
_COLUMNS = {"source": pa.string(), "target": pa.string(), "weight": pa.int64()}


def load(bench: Bench) -> Iterator[Result]:
    watch, lines = bench.stopwatch(), bench.options.entries
    with _edge_file(bench, lines) as (path, expected):
        sides: dict[str, Callable[[str], object]] = {
            "ours": lambda table: bench.db.load(path, table),
            "BatchWriter": lambda table: bench.stock.write(table, _parse(path)),
            "bulk import": lambda table: _bulk_import(bench, table, _parse(path)),
        }
        for is_last in watch:
            for side, run in sides.items():
                output = bench.output_table(f"load, {side}", expected if is_last else None)
                with output as table, watch.timing(side):
                    run(table)
    facts = {"entries": expected.entries}
    ratios = [("BatchWriter", "ours"), ("bulk import", "ours")]
    yield Result("load", f"{lines:,} lines", facts, watch.seconds, ratios)


def _bulk_import(bench: Bench, table: str, matrix: Labelled) -> None:
    rows = bench.stock.rows(matrix)
    bench.stock.create_for(table, rows)
    with bench.directory() as directory:
        bench.stock.import_rows(table, rows, directory)


def load_memory(bench: Bench) -> Iterator[Result]:
    for lines in (bench.options.entries, _GROWTH * bench.options.entries):
        with (
            _edge_file(bench, lines) as (path, expected),
            bench.output_table(f"load of {lines:,} lines", expected) as table,
        ):
            outcome = lone_client.run_alone(lone_client.load, path, table)
        facts = {**outcome.figures, **bench.memory_facts(outcome.peak_mebibytes)}
        yield Result("load-memory", f"{lines:,} lines", facts, {"one run": [outcome.seconds]})


def to_scipy(bench: Bench) -> Iterator[Result]:
    watch, lines = bench.stopwatch(), bench.options.entries
    matrix = Labelled.from_edges(_edges(lines))
    expected = checksum(matrix)

    def ours(table: str) -> tuple[list[str], sparse.csr_array]:
        csr, labels, _ = bench.db[table].to_scipy(square=True)
        return labels, csr

    def stock(table: str) -> tuple[list[str], sparse.csr_array]:
        fetched = bench.stock.read(table)
        return fetched.labels.to_pylist(), fetched.csr

    with bench.input_table(matrix) as table:
        for _ in watch:
            for side, read in {"ours": ours, "BatchScanner": stock}.items():
                with watch.timing(side):
                    labels, csr = read(table)
                found = checksum(Labelled(pa.array(labels), csr))
                require_equal(f"to_scipy, {side}", found, expected)
    facts = {"entries": expected.entries}
    yield Result("to_scipy", f"{lines:,} lines", facts, watch.seconds, [("BatchScanner", "ours")])


def _edges(lines: int) -> pa.Table:
    """Weighted Graph500 edges. A few repeat, so there are somewhat fewer entries than lines."""
    scale = max(1, math.ceil(math.log2(lines / graphs.EDGES_PER_VERTEX)))
    weights = np.random.default_rng(graphs.SEED).integers(1, 100, lines, np.int8)
    return graphs.kronecker_edges(scale, lines).append_column("weight", pa.array(weights))


@contextmanager
def _edge_file(bench: Bench, lines: int) -> Iterator[tuple[Path, Checksum]]:
    with bench.directory() as directory:
        path, edges = directory / "edges.csv", _edges(lines)
        pyarrow.csv.write_csv(edges, path, pyarrow.csv.WriteOptions(include_header=False))
        yield path, checksum(Labelled.from_edges(edges))


def _parse(path: Path) -> Labelled:
    names = pyarrow.csv.ReadOptions(column_names=list(_COLUMNS))
    types = pyarrow.csv.ConvertOptions(column_types=_COLUMNS)
    return Labelled.from_edges(pyarrow.csv.read_csv(path, names, convert_options=types))
