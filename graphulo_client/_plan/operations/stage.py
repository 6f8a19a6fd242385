"""What every operation that an iterator runs has in common."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any, ClassVar

from graphulo_client._plan.nodes import Node, Operation
from graphulo_client._plan.operations.sizes import Bound, Size, Sizes


@dataclass(frozen=True, eq=False)
class Sent:
    """Its wire form is the name of its class and its fields. Java has a class of that name."""

    def wire(self) -> dict[str, object]:
        return {"operation": self._sent_as().__name__, **wire_fields(self, self._sent_as())}

    def _sent_as(self) -> type:
        return type(self)


@dataclass(frozen=True, eq=False)
class Stage(Operation, Sent):
    """Its source streams through it. Its other inputs, the operands, are in the work table."""

    source: Node

    iterator: ClassVar[str] = "ApplyIterator"
    shuffles: ClassVar[bool] = False
    """Whether its rows leave the task's share, so that nothing can follow it in the same step."""
    is_sequential: ClassVar[bool] = False
    """Whether one task has to take all of its source."""
    forms_products: ClassVar[bool] = False

    @property
    def summary(self) -> str:
        """What it gives, for `explain()` and progress bars."""
        raise NotImplementedError

    @property
    def operands(self) -> list[Node]:
        return list(self.inputs[1:])

    @property
    def aligned_operands(self) -> list[Node]:
        """Those of which a task reads only its own rows."""
        return []

    @property
    def broadcast_operands(self) -> list[Node]:
        """Those that a server holds in memory whole, and that can be cut up if they do not fit."""
        return []

    @property
    def combine(self) -> str | None:
        """The monoid with which its partial results add up."""
        return None

    @property
    def ends_step(self) -> bool:
        return self.shuffles

    @property
    def stores_source(self) -> bool:
        return False

    @property
    def picks_rows(self) -> bool:
        """Whether it wants only some of its source's rows, as in a lookup or a search's hop."""
        return False

    @property
    def can_grow(self) -> bool:
        """Whether its output can be far larger than its inputs."""
        return False

    @property
    def is_cheap(self) -> bool:
        """Whether running it again costs less than keeping its output."""
        return False

    def size(self, source: Size, sizes: Sizes) -> Size:
        return source

    def products(self, source: Size, sizes: Sizes) -> float:
        return 0

    def bound(self, source: Bound) -> Bound:
        """Once its operands are computed."""
        return source


def wire_fields(value: object, declared_by: type) -> dict[str, object]:
    values = ((key, getattr(value, name)) for name, key in _keys(declared_by))
    return {key: _encoded(each) for key, each in values if each is not None}


@cache
def _keys(declared_by: type) -> list[tuple[str, str]]:
    def camel_case(first: str, *others: str) -> str:
        return first + "".join(map(str.title, others))

    names = [field.name for field in fields(declared_by) if field.name != "source"]
    return [(name, camel_case(*name.split("_"))) for name in names]


def _encoded(value: Any) -> object:
    if isinstance(value, Node):
        value = value.stored
    if hasattr(value, "spec"):
        return value.spec()
    return [_encoded(each) for each in value] if isinstance(value, list | tuple) else value
