"""A graph whose tiles are several times the server's memory budget, beside one that fits.

Each is one run, in which the first algorithm also finds no tile in memory.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from scipy import sparse

from benchmarks import graphs, lone_client, rivals
from benchmarks.bench import Bench
from benchmarks.checks import WrongAnswerError
from benchmarks.matrices import Labelled
from benchmarks.results import Result

_EDGES_AT_ONCE = 1 << 24
_ENTRIES_AT_ONCE = 1 << 25


def beyond_memory(bench: Bench) -> Iterator[Result]:
    first: dict[str, float] = {}
    for scale in bench.inputs([20, 24]).scales:
        labels, starts, columns = _undirected(scale)
        degrees = np.diff(starts)
        start = int(degrees.argmax())
        with (
            _table(bench, labels, starts, columns) as table,
            bench.new_table() as name,
            bench.directory() as directory,
        ):
            job = lone_client.snapshot_and_search
            outcome = lone_client.run_alone(job, directory, table, name, labels[start].as_py())
            _check(f"scale {scale}", directory, labels, _Graph(starts, columns), start)
        for work, seconds in outcome.figures.items():
            per_entry = round(1e9 * seconds / len(columns), 1)
            facts = {
                "entries": len(columns),
                **bench.memory_facts(outcome.peak_mebibytes),
                "ns an entry": per_entry,
                "at the first scale": first.setdefault(work, per_entry),
            }
            ratios = [("ns an entry", "at the first scale")]
            yield Result(work, f"scale {scale}", facts, {"ours": [seconds]}, ratios)


def _undirected(scale: int) -> tuple[pa.StringArray, Any, Any]:
    """Graph500's, with sorted labels, in far less memory than `Labelled` takes to make it."""
    names = pa.array(np.arange(1 << scale)).cast(pa.string())
    order = pc.sort_indices(names).to_numpy()
    ranks = np.argsort(order)
    count = graphs.EDGES_PER_VERTEX << scale
    keys = np.empty((2, count), np.int64)
    for first in range(0, count, _EDGES_AT_ONCE):
        edges = graphs.kronecker_edges(scale, min(_EDGES_AT_ONCE, count), graphs.SEED + first)
        u, v = (ranks[end.to_numpy()] for end in edges.columns)
        keys[:, first : first + len(u)] = np.where(u == v, -1, [u << 32 | v, v << 32 | u])
    keys = keys.ravel()
    keys.sort()
    keys = keys[np.searchsorted(keys, 0) :]
    keys = keys[np.concatenate([[True], keys[1:] != keys[:-1]])]
    starts = np.searchsorted(keys, np.arange(len(names) + 1) << 32)
    is_used = np.diff(starts) > 0
    columns = (np.cumsum(is_used, dtype=np.int32) - 1)[keys.view(np.int32)[::2]]
    return names.take(order[is_used]), np.append(starts[:-1][is_used], len(keys)), columns


class _Graph:
    def __init__(self, starts: Any, columns: Any) -> None:
        self.starts, self.columns, self.degrees = starts, columns, np.diff(starts)

    def parts(self) -> Iterator[tuple[int, int]]:
        marks = np.arange(0, len(self.columns), _ENTRIES_AT_ONCE)
        cuts = [*np.unique(np.searchsorted(self.starts[:-1], marks)), len(self.degrees)]
        return pairwise(cuts)

    def fold(self, monoid: np.ufunc, values: Any) -> Any:
        """Of each vertex's neighbours' values."""
        return np.concatenate(
            [
                monoid.reduceat(
                    values[self.columns[self.starts[first] : self.starts[stop]]],
                    self.starts[first:stop] - self.starts[first],
                )
                for first, stop in self.parts()
            ]
        )


@contextmanager
def _table(bench: Bench, labels: pa.StringArray, starts: Any, columns: Any) -> Iterator[str]:
    """Imported a part at a time, into tablets of one part each."""
    parts = list(_Graph(starts, columns).parts())
    with bench.new_table() as table:
        for first, stop in parts:
            own = starts.clip(starts[first], starts[stop]) - starts[first]
            arrays = np.ones(own[-1]), columns[starts[first] : starts[stop]], own
            rows = bench.stock.rows(Labelled(labels, sparse.csr_array(arrays, (len(labels),) * 2)))
            if first == 0:
                bench.stock.create_plain(table)
            bench.stock.add_splits(table, rows)
            with bench.directory() as directory:
                bench.stock.import_rows(table, rows, directory)
        yield table


def _check(
    graph_name: str, directory: Path, labels: pa.StringArray, graph: _Graph, start: int
) -> None:
    """By the equations that only the right answers satisfy, which takes a pass for each."""

    def read(work: str, absent: float) -> Any:
        found = pyarrow.csv.read_csv(directory / f"{work}.csv")
        numbers = labels.cast(pa.int64())
        values = found[2] if work != "components" else pc.index_in(found[2], numbers)
        array = np.full(len(labels), absent)
        array[pc.index_in(found[0], numbers).to_numpy()] = values.to_numpy()
        return array

    ranks, levels, roots = read("PageRank", np.nan), read("BFS", np.inf), read("components", np.nan)
    ahead = rivals.ALPHA * graph.fold(np.add, ranks / graph.degrees) + (1 - rivals.ALPHA) / len(
        ranks
    )
    nearest = graph.fold(np.minimum, levels) + 1
    nearest[start] = 0
    least, before = np.arange(len(labels), dtype=np.int32), None
    while not np.array_equal(least, before):
        before, least = least, np.minimum(least, graph.fold(np.minimum, least))
        least = least[least]
    verdicts = {
        "PageRank": abs(ahead - ranks).sum() <= rivals.TOLERANCE,
        "BFS": np.array_equal(nearest, levels),
        "components": np.array_equal(least, roots),
    }
    if wrong := [work for work, is_right in verdicts.items() if not is_right]:
        raise WrongAnswerError(f"{' and '.join(wrong)} of {graph_name}")
