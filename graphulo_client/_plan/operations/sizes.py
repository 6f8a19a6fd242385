"""What an operation can say of its output's size, given that of its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from graphulo_client._plan.nodes import Node


class Axis(NamedTuple):
    labels: float
    squares: float
    """The sum over its labels of their entries squared, which hubs dominate."""


@dataclass(frozen=True)
class Size:
    """An estimate."""

    entries: float
    rows: Axis
    columns: Axis

    @staticmethod
    def even(entries: float, rows: float, columns: float) -> "Size":
        entries = min(entries, rows * columns)
        counts = (min(each, entries) for each in (rows, columns))
        return Size(entries, *(Axis(each, entries**2 / (each or 1)) for each in counts))

    @property
    def transposed(self) -> "Size":
        return Size(self.entries, self.columns, self.rows)


Sizes = Mapping[Node, Size]


class Bound(NamedTuple):
    """An upper limit."""

    entries: float
    rows: float
