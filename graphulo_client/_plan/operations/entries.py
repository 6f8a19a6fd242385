"""Operations that change or drop entries where they stand."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from graphulo_client._functions.tracing import Instructions
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.sizes import Bound, Size, Sizes
from graphulo_client._plan.operations.sources import Ranges
from graphulo_client._plan.operations.stage import Stage
from graphulo_client._plan.wire import LabelRange

Triangle = Literal["whole", "upper", "strictly_upper", "lower", "strictly_lower"]

_EVERYTHING = LabelRange()


@dataclass(frozen=True, eq=False)
class Evaluation(Stage):
    """Evaluates a traced function on each entry."""

    expression: Instructions
    vectors: tuple[Node, ...]
    """Those in which it looks labels up."""
    _: KW_ONLY
    rows: LabelRange = _EVERYTHING
    """With `columns`, the window to work in, where the vectors are too large to hold whole."""
    columns: LabelRange = _EVERYTHING

    @property
    def broadcast_operands(self) -> list[Node]:
        return list(self.vectors)


@dataclass(frozen=True, eq=False)
class MapEntries(Evaluation):
    @property
    def summary(self) -> str:
        return "a function of each entry"

    @property
    def is_cheap(self) -> bool:
        return not self.vectors


@dataclass(frozen=True, eq=False)
class SelectEntries(Evaluation):
    """Its subclasses say what the function is, for the rules. The servers do not know them."""

    @property
    def summary(self) -> str:
        return "a selection"

    def _sent_as(self) -> type:
        return SelectEntries


@dataclass(frozen=True, eq=False)
class SelectRanges(SelectEntries):
    selection: tuple[Ranges, Ranges]

    @property
    def picks_rows(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class SelectRowsOf(SelectEntries):
    """The rows that its one vector has."""

    scans: bool = False
    """Whether to read and keep all of a table, and not seek the rows in it."""

    @property
    def picks_rows(self) -> bool:
        return True

    @property
    def stores_source(self) -> bool:
        return self.scans


@dataclass(frozen=True, eq=False)
class SelectAtLeast(SelectEntries):
    least: int


@dataclass(frozen=True, eq=False)
class SelectTriangle(SelectEntries):
    part: Triangle


@dataclass(frozen=True, eq=False)
class SelectOneWay(SelectEntries):
    """Of a symmetric matrix, each edge in one direction. Which one is left to the optimiser."""

    @property
    def stores_source(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Pattern(Stage):
    @property
    def summary(self) -> str:
        return "the pattern"

    @property
    def is_cheap(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class FillRandom(Stage):
    seed: int

    @property
    def summary(self) -> str:
        return "random values"


@dataclass(frozen=True, eq=False)
class FillText(Stage):
    text: bytes

    @property
    def summary(self) -> str:
        return "a text"


@dataclass(frozen=True, eq=False)
class ColumnAsValue(Stage):
    @property
    def summary(self) -> str:
        return "each column's label"


@dataclass(frozen=True, eq=False)
class RemoveStamps(Stage):
    """Its type is known only from its last entry, as a table's is."""

    @property
    def summary(self) -> str:
        return "the latest values"

    @property
    def ends_step(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class TopPerRow(Stage):
    count: int

    @property
    def summary(self) -> str:
        return f"each row's top {self.count}"

    def size(self, source: Size, sizes: Sizes) -> Size:
        rows = source.rows.labels
        return Size.even(min(source.entries, rows * self.count), rows, source.columns.labels)

    def bound(self, source: Bound) -> Bound:
        return source._replace(entries=min(source.entries, source.rows * self.count))


@dataclass(frozen=True, eq=False)
class TopRows(Stage):
    """Each task's largest entries of a vector, among which are the largest of all."""

    count: int

    @property
    def summary(self) -> str:
        return f"the top {self.count}"
