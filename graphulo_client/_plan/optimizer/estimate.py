"""Rough sizes for the steps of a plan, from samples and counts of its inputs."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.sizes import Axis, Size
from graphulo_client._plan.operations.sources import ReadTable, Table
from graphulo_client._plan.optimizer.step import Step
from graphulo_client._plan.results import Results
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.storage.worktable import WorkTable
from graphulo_client._plan.tables import sampling
from graphulo_client._plan.tables.sampling import Sample

_MOST_RANGES_TO_SAMPLE = 50

_counts: WeakKeyDictionary[WorkTable, dict[Table, int]] = WeakKeyDictionary()


class Work(NamedTuple):
    read: float
    products: float
    written: float


class UnknownSizeError(Exception):
    """A table has more entries than a sample, and nobody has counted them."""

    def __init__(self, table: str) -> None:
        self.table = table


Count = Callable[[Table | Stored], Size]


def note_count(work: WorkTable, table: Table, entries: int) -> None:
    """Accumulo does not tell a table's size, so the connection remembers the last that it saw."""
    _counts.setdefault(work, {})[table] = entries


def estimate(
    work: WorkTable,
    results: Results,
    steps: Sequence[Step],
    count: Count | None,
    *,
    trust_counts: bool = True,
) -> list[Work]:
    """Takes a selection to keep everything, a union to overlap, and hubs to meet hubs.

    A sample can miss the hubs that decide a product's size, so then larger inputs are counted.
    """
    sizes: dict[Node, Size] = {}
    counts = _counts.get(work, {}) if trust_counts else {}
    if not any(stage.forms_products for step in steps for stage in step.stages):
        count = None
    found = []
    for step in steps:
        for node in step.inputs():
            if node not in sizes:
                sizes[node] = _of_stored(work, results[node], count)
        source = step.source
        size = sizes[source] if isinstance(source, Node) else _of_table(work, source, counts, count)
        operands = [node for stage in step.stages for node in stage.operands]
        read = size.entries + sum(sizes[node].entries for node in operands)
        products = 0.0
        for stage in step.stages:
            products += stage.products(size, sizes)
            size = stage.size(size, sizes)
        sizes |= dict.fromkeys(step.results, size)
        found += [] if step.renames else [Work(read, products, size.entries)]
    return found


def _of_stored(work: WorkTable, stored: Stored, count: Count | None) -> Size:
    if index := stored.shelved_in:
        columns = index.transposed().as_matrix().rows if stored.index else 1
        return count(stored) if count else Size.even(stored.entries, stored.rows, columns)
    sample = sampling.of_stored(work, stored, most_layers=1)
    return count(stored) if count and not sample.is_whole else _scaled_up(sample, stored.entries)


def _of_table(
    work: WorkTable, read: ReadTable, counts: dict[Table, int], count: Count | None
) -> Size:
    selection = None if read.table.layout else read.selection
    if selection and 0 < len(selection[0]) <= _MOST_RANGES_TO_SAMPLE:
        sample = sampling.of_table(work.gateway, read.table, "pattern", selection[0])
        if sample.is_whole:
            return _scaled_up(sample, len(sample.entries))
    sample = sampling.of_table(work.gateway, read.table, "pattern")
    if sample.is_whole:
        return _scaled_up(sample, len(sample.entries))
    if (counted := counts.get(read.table)) is None:
        raise UnknownSizeError(read.table.name)
    return count(read.table) if count else _scaled_up(sample, max(counted, len(sample.entries)))


def _scaled_up(sample: Sample, entries: int) -> Size:
    """The sample has whole rows, and a few entries of each column."""
    rows, columns = (Counter(entry[axis] for entry in sample.entries).values() for axis in (0, 1))
    scale = entries / (len(sample.entries) or 1)
    # Chao's estimate of how many kinds a sample has missed.
    once, twice = (sum(each == times for each in columns) for times in (1, 2))
    unseen = 0 if sample.is_whole else once * (once - 1) / (2 * twice + 2)
    pairs = sum(each * (each - 1) for each in columns)
    return Size(
        entries,
        Axis(len(rows) * scale, sum(each**2 for each in rows) * scale),
        Axis(min(len(columns) + unseen, entries), pairs * scale**2 + entries),
    )
