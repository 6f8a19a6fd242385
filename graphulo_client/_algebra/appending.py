"""Adds a node into a table, leaving what an ordinary writer would have.

Where the table merges a cell's versions itself, the additions are written as they are. Where a new
version replaces the old, the totals are. One bulk import brings them in, at the table's own time.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from graphulo_client._functions import operators, tracing
from graphulo_client._gateway.client import Gateway
from graphulo_client._plan import build
from graphulo_client._plan.build import Masking
from graphulo_client._plan.execution.engine import Engine
from graphulo_client._plan.execution.publication import Destination
from graphulo_client._plan.execution.visibility import conjunction
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.elementwise import (
    Intersection,
)
from graphulo_client._plan.operations.reductions import (
    ReduceRows,
)
from graphulo_client._plan.operations.sources import ReadTable, Table
from graphulo_client._plan.tables.description import TableDescription, describe
from graphulo_client._warning import warn
from graphulo_client.errors import InvalidArgumentError, ServerError

_FIRST_CLOCK_TIME = 10**9
"""On logical time, a timestamp from here on is taken for a clock's, in seconds or finer."""


class ExistingTable(NamedTuple):
    settings: TableDescription
    has_logical_time: bool
    has_batch: bool


def examine(gateway: Gateway, to: Destination) -> ExistingTable:
    checked = gateway.check_append(to.table, to.batch_id)
    settings = describe(gateway, to.table, to.family)
    if settings.append_obstacle and not checked.has_batch:
        raise _refusal(to, settings.append_obstacle)
    return ExistingTable(settings, checked.has_logical_time, checked.has_batch)


def append(engine: Engine, node: Node, to: Destination, table: ExistingTable) -> None:
    added = engine.compute(node)
    is_text = added.type == "text"
    if is_text and not table.settings.is_versioned:
        raise _refusal(to, "it keeps every version of a cell, so new text cannot replace the old")
    label = conjunction(added.visibilities) if to.visibility is None else to.visibility
    to = replace(to, visibility=label)
    if not table.settings.appends_totals:
        engine.publish(node, to)
        return

    rows = engine.kept(build.labels_of(node, ReduceRows))
    # The servers leave out the columns that a combiner merges, whose totals are the additions.
    cells = ReadTable(Table(to.table, (to.family,)), "numbers", rows_of=rows, visibility=label)
    old = engine.read(replace(cells, reading="pattern") if is_text else cells)
    touched = Masking(node)
    totals = node
    if not is_text:
        totals = build.union(build.masked(old, touched), node, operators.binary.plus)

    def timestamps() -> Node:
        times = engine.read(replace(cells, reading="timestamps"))
        return engine.kept(build.masked(times, touched))

    if table.has_logical_time:
        _publish_at_logical_time(engine, totals, to, timestamps)
        return
    # A version that is ahead of the table's time, as with microseconds, would hide its total.
    if old.stored.newest >= table.settings.now:
        ahead = engine.compute(build.select(timestamps(), table.settings.now <= tracing.VALUE))
        to = replace(to, supersedes=ahead if ahead.entries else None)
    engine.publish(totals, to)


def _publish_at_logical_time(
    engine: Engine, totals: Node, to: Destination, timestamps: Callable[[], Node]
) -> None:
    """No client can learn a tablet's logical time, so a hidden total shows only afterwards."""
    before = timestamps()
    if engine.compute(build.select(before, tracing.VALUE >= _FIRST_CLOCK_TIME)).entries:
        raise _refusal(
            to,
            "it runs on logical time, but has cells with a clock's timestamps, which would hide"
            " their new values",
        )
    engine.publish(totals, to)
    if not before.stored.entries:
        return
    try:
        same = Node(Intersection(before, timestamps(), operators.binary.eq._traced()))
        hidden = engine.compute(build.select(same, tracing.VALUE)).entries
    except ServerError:
        # An error would tempt the caller to add the same again.
        warn(
            f"The cells were added to the table {to.table!r}, but a tablet server failed before "
            "it could be checked that no older cell hides them. Do not repeat the append."
        )
        return
    if hidden:
        warn(
            f"In the table {to.table!r}, {hidden:,} of the cells did not change: their writer "
            "gave them timestamps ahead of the table's logical time, which hide later writes."
        )


def _refusal(to: Destination, reason: str) -> InvalidArgumentError:
    return InvalidArgumentError(
        f"Cannot add to the table {to.table!r}: {reason}. Save the sum as a new table, or write "
        "the cells with graphulo_client.pyaccumulo. Nothing was written."
    )
