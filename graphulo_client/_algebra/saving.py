"""Writes a node to a table: a new one, in place of an old one, or added into an old one."""

from dataclasses import replace

from graphulo_client._algebra import kernels, operators
from graphulo_client._algebra.labels import to_bytes
from graphulo_client._names import check_outputs
from graphulo_client._plan.engine import Engine
from graphulo_client._plan.nodes import Node, Table
from graphulo_client._plan.planner import Read
from graphulo_client._plan.publication import Destination
from graphulo_client._plan.visibility import conjunction, named


def destination(
    engine: Engine, table: str, *, replace: bool, append: bool, visibility: str | None, family: str
) -> Destination:
    """Refuses a name that is taken or illegal before any work is done."""
    tables = engine.work.gateway.tables()
    check_outputs([table], tables, replace=replace, append=append)
    label = None if visibility is None else named(to_bytes(visibility))
    return Destination(table, to_bytes(family), label, replace, append and table in tables)


def save(engine: Engine, node: Node, to: Destination) -> tuple[Node, int | None]:
    """The table, and its number of entries where that is known."""
    if not to.append:
        return Node(Table(to.table)), engine.publish(node, to)
    # The new totals replace the old cells. Writing differences for a combiner to add up would
    # count twice whatever Accumulo retried.
    added = engine.compute(node)
    label = conjunction(added.visibilities) if to.visibility is None else to.visibility
    rows = kernels.fold(kernels.pattern(node), "rows", operators.monoid.any)
    engine.compute(rows)
    is_text = added.type == "text"
    cells = Read(
        Table(to.table, to.family),
        "pattern" if is_text else "numbers",
        rows_of=rows,
        visibility=label,
    )
    old = engine.read(cells)
    if not is_text:
        touched = kernels.masked(old, kernels.Masking(node))
        node = kernels.element_wise("union", touched, node, operators.binary.plus)
    engine.publish(node, replace(to, visibility=label, supersedes=old.stored.newest))
    return Node(Table(to.table)), None
