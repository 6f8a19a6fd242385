"""Lazy expressions: a node is a table, an iterator over other nodes, or a result already kept."""

import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.wire import LabelRange


@dataclass(frozen=True)
class Table:
    name: str
    family: bytes | None = None
    """The one column family to read, or None for all."""
    is_checked: threading.Event = field(default_factory=threading.Event, compare=False)
    """Set once its families need no more warning."""


@dataclass(frozen=True, eq=False)
class Stage:
    """One iterator. Its source streams through it; its other inputs are in the work table."""

    iterator: str
    summary: str
    source: "Node"
    settings: Mapping[str, object]
    operands: Mapping[str, "Node"] = field(default_factory=dict)
    vectors: Sequence["Node"] = ()

    shuffles: bool = False
    """Whether its rows leave the task's share, so that nothing can follow it in the same step."""
    sequential: bool = False
    """Whether one task has to take all of its source."""
    combine: str | None = None
    """The monoid with which its partial results add up."""
    selection: tuple[Sequence[LabelRange], Sequence[LabelRange]] | None = None
    """The rows and columns that it keeps, if that is all it does: a table's read can do it."""
    rows_of: "Node | None" = None
    """The vector whose labels are the only rows that it keeps: a read can skip the others."""
    as_pattern: "Stage | None" = None
    """A quicker way to its pattern than computing its values first."""
    unfused: Sequence["Stage"] = ()
    """What a multiply stands for that takes a short cut, which panels cannot take."""

    @property
    def is_multiply(self) -> bool:
        return self.settings.get("operation") == "multiply"

    @property
    def holds_operands(self) -> bool:
        """Whether an input has to be in a server's memory whole, or else be taken in parts."""
        return bool(self.vectors) or self.settings.get("operation") in ("multiply", "kronecker")

    @property
    def is_pattern(self) -> bool:
        return self.settings.get("operation") == "pattern"

    def stored_inputs(self) -> Iterator["Node"]:
        yield from self.operands.values()
        yield from self.vectors


@dataclass(eq=False)
class Node:
    """Once computed, a node forgets how, which frees the intermediates that only it needed."""

    state: Table | Stage | Stored

    @property
    def stored(self) -> Stored:
        assert isinstance(self.state, Stored), "the planner computes a step's inputs before it"
        return self.state
