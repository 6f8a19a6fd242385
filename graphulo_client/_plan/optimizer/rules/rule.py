"""What a rewrite rule is, and what it may know."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from graphulo_client._plan.nodes import Node, Operation
from graphulo_client._plan.results import History
from graphulo_client._plan.storage.stored import Stored

Applied = TypeVar("Applied", bound=Operation)


class Facts(Protocol):
    may_index: bool
    """False once an index has turned out too large for the servers."""

    def stored(self, node: Node) -> Stored | None:
        """Its result. If it has none yet, the rule is tried again once a step stores one."""

    def pending(self, node: Node) -> Operation | None:
        """The operation that is to compute it, or None if it has a result."""

    def history(self, node: Node) -> History: ...

    def is_indexed(self, stored: Stored) -> bool: ...


@dataclass(frozen=True)
class Rule:
    applies_to: type[Operation]
    rewrite: Callable[[Any, Facts], Operation | None]
    """An operation with the same result, or None if the rule does not apply."""
    choice: str
    """What `explain()` says while the rule waits. `{}` stands for what it waits for."""

    @property
    def name(self) -> str:
        return self.rewrite.__name__


def rule(
    applies_to: type[Applied], choice: str = ""
) -> Callable[[Callable[[Applied, Facts], Operation | None]], Rule]:
    return lambda rewrite: Rule(applies_to, rewrite, choice)
