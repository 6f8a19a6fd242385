"""The first rows and columns of a matrix, found with a small and bounded amount of work."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from graphulo_client._algebra import counting
from graphulo_client._functions import operators
from graphulo_client._plan.execution.engine import Engine
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.sources import Reading, Table
from graphulo_client._plan.optimizer.estimate import UnknownSizeError, estimate
from graphulo_client._plan.optimizer.planner import plan
from graphulo_client._plan.optimizer.rewriting import Rewriter
from graphulo_client._plan.results import Results
from graphulo_client._plan.storage.blocks import widest
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.tables import sampling
from graphulo_client._plan.tables.sampling import Entry
from graphulo_client._plan.wire import LabelRange, after
from graphulo_client.errors import GraphuloError

_ROWS = 6
_COLUMNS = 6
_MOST_LAYERS = 16
_MOST_STEPS = 20
_MOST_WORK = 1_000_000
"""In entries and products. An expression that takes no more is run to be shown."""


class Preview(NamedTuple):
    facts: str
    """Its type and size as far as they are known, or why there is nothing to show."""
    rows: list[bytes]
    columns: list[bytes] | None
    """None for a vector."""
    values: dict[tuple[bytes, bytes], Any]
    has_more_rows: bool = False
    has_more_columns: bool = False


def of(engine: Engine, node: Node) -> Preview:
    """Raises no error of ours, and leaves the node as it was."""
    try:
        table = engine.unread_table(node)
        if table and not table.layout:
            return _of_table(engine, table)
        if stored := engine.results.get(node):
            return _of_stored(engine, stored)
        if _is_small(engine, node):
            return _of_stored(engine, engine.merged(_copy(engine.results, node)))
        if table and table.layout and not table.layout.is_stamped:
            return _of_first_cells(engine, table, table.layout.monoid)
        return _nothing("not computed yet; .compute() runs it, and .explain() tells how")
    except GraphuloError as error:
        return _nothing(f"cannot be shown: {error}")


def _of_table(engine: Engine, table: Table, reading: Reading = "numbers") -> Preview:
    value_type, entries, is_whole = sampling.of_table(engine.work.gateway, table, reading)
    has_more = not is_whole
    # A long row fills a head, so the next one starts past it.
    while has_more and len({row for row, _, _ in entries}) <= _ROWS:
        later = [LabelRange(after(entries[-1][0]))]
        rest = sampling.of_table(engine.work.gateway, table, reading, later)
        if rest.entries and (rest.type == "text") != (value_type == "text"):
            return _of_table(engine, table, "text")
        value_type = widest([value_type, rest.type])
        entries, has_more = entries + rest.entries, not rest.is_whole
    if value_type == "float64":
        entries = [(row, column, float(value)) for row, column, value in entries]
    if is_whole:
        facts = f"{value_type}, {_count(len({entry[:2] for entry in entries}))}"
    else:
        facts = f"{value_type} in its first rows, the rest not read"
    return _cut(facts, entries, min, has_more)


def _of_first_cells(engine: Engine, table: Table, combine: str) -> Preview:
    value_type, entries, _ = sampling.of_table(engine.work.gateway, table, "numbers")
    monoid = operators.monoid._members.get(combine)
    facts = f"{value_type} in its first cells; later ones may change these values"
    return _cut(facts, entries, monoid._fold, True) if monoid and monoid._fold else _nothing(facts)


def _of_stored(engine: Engine, stored: Stored) -> Preview:
    size = ("" if stored.entries_are_distinct else "at most ") + _count(stored.entries)
    facts = f"{stored.type}, {size}"
    # Only the servers know an operator that was written in Java.
    monoid = operators.monoid._members.get(stored.combine or "any")
    fold = min if stored.entries_are_distinct else monoid._fold if monoid else None
    if len(stored.layers) > _MOST_LAYERS or fold is None:
        return _nothing(f"{facts}, in parts; .compute() merges them")
    head = engine.as_blocks(stored.panel(0, 1)) if stored.shelved_in else stored
    _, entries, is_whole = sampling.of_stored(engine.work, head, _MOST_LAYERS)
    return _cut(facts, entries, fold, not is_whole or head.entries < stored.entries)


def _cut(
    facts: str, entries: list[Entry], fold: Callable[[list[Any]], Any], has_more: bool
) -> Preview:
    rows = sorted({row for row, _, _ in entries})
    shown = set(rows[:_ROWS])
    columns = sorted({column for row, column, _ in entries if row in shown})[:_COLUMNS]
    parts: dict[tuple[bytes, bytes], list[Any]] = {}
    for row, column, value in entries:
        if row in shown and column in columns:
            parts.setdefault((row, column), []).append(value)
    values = {place: fold(each) if each[1:] else each[0] for place, each in parts.items()}
    has_more_columns = any(column not in columns for _, column, _ in entries)
    return Preview(
        facts, rows[:_ROWS], columns, values, has_more or len(rows) > _ROWS, has_more_columns
    )


def _nothing(reason: str) -> Preview:
    return Preview(reason, [], [], {})


def _count(entries: int) -> str:
    return "1 entry" if entries == 1 else f"{entries:,} entries"


def _is_small(engine: Engine, node: Node) -> bool:
    steps = plan(node, "work", Rewriter(engine.results))
    if len(steps) > _MOST_STEPS:
        return False
    try:
        # A count may be out of date, so a table must be seen to be small. Only then is it cheap
        # to look for hubs.
        return all(
            sum(map(sum, estimate(engine.work, engine.results, steps, count, trust_counts=False)))
            <= _MOST_WORK
            for count in (None, partial(counting.size_of, engine))
        )
    except UnknownSizeError:
        return False


def _copy(results: Results, root: Node) -> Node:
    """Computing the original would fix what it has read of its tables."""

    @cache
    def copy(node: Node) -> Node:
        stored = results.get(node)
        return Node.of(stored) if stored else Node(node.operation.with_inputs(copy))

    return copy(root)
