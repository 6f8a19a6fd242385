"""Where a step gets its entries: from a table of the user, or from the work table."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from graphulo_client._plan.nodes import Node, Operation
from graphulo_client._plan.operations.stage import Sent
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.wire import LabelRange

Reading = Literal["numbers", "text", "pattern", "timestamps"]
Ranges = Sequence[LabelRange]


@dataclass(frozen=True)
class Table:
    name: str
    family: bytes | None = None
    """The one column family to read, or None for all."""
    is_checked: threading.Event = field(default_factory=threading.Event, compare=False)
    """Set once its families need no more warning."""


@dataclass(frozen=True, eq=False)
class ReadTable(Operation):
    """Which cells to read, and as what. Only the servers interpret it."""

    table: Table
    reading: Reading = "numbers"
    selection: tuple[Ranges, Ranges] | None = None
    """The rows and the columns."""
    rows_of: Node | None = None
    """A vector outside whose labels no row is needed."""
    visibility: bytes | None = None
    """For an append: its label. Only the cells that it would replace are read."""

    @property
    def is_whole(self) -> bool:
        return not (self.selection or self.rows_of)

    def cells(self) -> dict[str, object]:
        """Java's TableSource, from which PackIterator makes blocks for steps and clients alike."""
        axes = zip(("rows", "columns"), self.selection or (), strict=False)
        return {
            "table": self.table.name,
            "family": self.table.family,
            "reading": self.reading,
            "visibility": self.visibility,
            **{axis: [each.spec() for each in ranges] for axis, ranges in axes},
        }

    def wire(self) -> dict[str, object]:
        rows_of = {"rowsOf": self.rows_of.stored.spec()} if self.rows_of else {}
        return {"operation": "ReadTable", "table": self.cells(), **rows_of}


@dataclass(frozen=True, eq=False)
class ReadStored(Sent):
    stored: Stored
    is_held_whole: bool
    """Whether it is also the operand that the next stage holds in memory."""
    is_published: bool
    """Whether it is published as it is."""
    bytes_to_keep: int
    """If later steps are likely to want the same rows, about their size; otherwise 0."""
    only_rows: Ranges | Stored | None = field(default=None, kw_only=True)
    """For an index: those that the next stage keeps, as ranges or a vector's labels."""

    def wire(self) -> dict[str, object]:
        fields = super().wire()
        if (rows := fields.pop("onlyRows", None)) is not None:
            key = "onlyRowsOf" if isinstance(self.only_rows, Stored) else "onlyRows"
            fields["stored"] = self.stored.spec() | {key: rows}
        return fields
