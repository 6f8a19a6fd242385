"""Rough sizes for the steps of a plan, from samples and counts of its inputs."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast
from weakref import WeakKeyDictionary

from graphulo_client._plan.nodes import Node, Stage, Table
from graphulo_client._plan.optimizer.planner import Read, Step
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


class Axis(NamedTuple):
    labels: float
    squares: float
    """The sum over its labels of their entries squared, which hubs dominate."""


@dataclass(frozen=True)
class Size:
    entries: float
    rows: Axis
    columns: Axis

    @staticmethod
    def even(entries: float, rows: float, columns: float) -> "Size":
        entries = min(entries, rows * columns)
        counts = (min(each, entries) for each in (rows, columns))
        return Size(entries, *(Axis(each, entries**2 / (each or 1)) for each in counts))


Count = Callable[[Table | Stored], Size]


def note_count(work: WorkTable, node: Node, entries: int | None) -> None:
    """Accumulo does not tell a table's size, so the connection remembers the last that it saw."""
    if isinstance(node.state, Table) and entries is not None:
        _counts.setdefault(work, {})[node.state] = entries


def estimate(
    work: WorkTable, steps: Sequence[Step], count: Count | None, *, trust_counts: bool = True
) -> list[Work]:
    """Takes a selection to keep everything, a union to overlap, and hubs to meet hubs.

    A sample can miss the hubs that decide a product's size, so then larger inputs are counted.
    """
    sizes: dict[Node, Size] = {}
    counts = _counts.get(work, {}) if trust_counts else {}
    has_product = any(
        stage.is_multiply or stage.settings.get("operation") == "gram"
        for step in steps
        for stage in step.stages
    )
    count = count if has_product else None
    found = []
    for step in steps:
        for node in step.inputs():
            if node not in sizes:
                sample = sampling.of_stored(work, node.stored, most_layers=1)
                if count and not sample.is_whole:
                    sizes[node] = count(node.stored)
                else:
                    sizes[node] = _scaled_up(sample, node.stored.entries)
        source = step.source
        size = _of_table(work, source, counts, count) if isinstance(source, Read) else sizes[source]
        read = size.entries + sum(
            sizes[node].entries for stage in step.stages for node in stage.stored_inputs()
        )
        products = 0.0
        for stage in step.stages:
            operands = {role: sizes[node] for role, node in stage.operands.items()}
            products += (formed := _products(stage, size, operands.get("right", size)))
            size = _output(stage, size, operands, formed)
        sizes |= dict.fromkeys(step.results, size)
        found.append(Work(read, products, size.entries))
    return found


def _of_table(work: WorkTable, read: Read, counts: dict[Table, int], count: Count | None) -> Size:
    if read.selection and 0 < len(read.selection[0]) <= _MOST_RANGES_TO_SAMPLE:
        sample = sampling.of_table(work.gateway, read.table, "pattern", read.selection[0])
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


def _products(stage: Stage, left: Size, right: Size) -> float:
    operation = stage.settings.get("operation")
    if operation == "kronecker":
        return left.entries * right.entries
    if operation == "gram":
        return math.sqrt(left.rows.squares * right.rows.squares)
    if not stage.is_multiply:
        return 0
    products = min(
        math.sqrt(left.columns.squares * right.rows.squares),
        left.rows.labels * right.entries,
        left.entries * right.columns.labels,
    )
    return products / 2 if "triangle" in stage.settings else products


def _output(stage: Stage, size: Size, operands: dict[str, Size], products: float) -> Size:
    operation, right = stage.settings.get("operation"), operands.get("right", size)
    rows, columns = size.rows.labels, size.columns.labels
    if stage.iterator == "TransposeIterator" or operation == "flip":
        return replace(size, rows=size.columns, columns=size.rows)
    if stage.iterator == "ReduceIterator":
        labels = {"rows": rows, "columns": columns}.get(str(stage.settings["axis"]), 1)
        return Size.even(labels, labels, 1)
    match operation:
        case "multiply" if "mask" in operands and not stage.settings["complement"]:
            return operands["mask"]
        case "multiply":
            return Size.even(products, rows, right.columns.labels)
        case "kronecker":
            return Size.even(products, rows * right.rows.labels, columns * right.columns.labels)
        case "gram":
            return Size.even(products, columns, right.columns.labels)
        case "diagonal" | "one_hot":
            return Size.even(rows, rows, rows)
        case "top":
            kept = rows * cast("int", stage.settings["count"])
            return Size.even(min(size.entries, kept), rows, columns)
        case "union" | "zero_filled_union":
            axes = (size.rows, right.rows), (size.columns, right.columns)
            larger = (Axis(*map(max, one, other)) for one, other in axes)
            return Size(max(size.entries, right.entries), *larger)
    return size
