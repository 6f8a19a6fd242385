"""The physical plan's unit: one batch scan of the work table, with one stack of iterators."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.products import Multiplication
from graphulo_client._plan.operations.sources import ReadTable
from graphulo_client._plan.operations.stage import Stage


@dataclass(frozen=True)
class Step:
    source: ReadTable | Node
    stages: Sequence[Stage] = ()
    results: Sequence[Node] = ()
    """The nodes whose result it stores."""
    computes: Sequence[Node] = ()
    """All the nodes of which it sees every entry."""
    merges: bool = False
    """Whether it is to rewrite its source even if it has no stage."""
    seeks_in: Node | None = None
    """The node of which its read gives only some rows."""

    @property
    def is_sequential(self) -> bool:
        return any(stage.is_sequential for stage in self.stages)

    @property
    def multiplication(self) -> Multiplication | None:
        return next((each for each in self.stages if isinstance(each, Multiplication)), None)

    @property
    def renames(self) -> Node | None:
        """Its source, if storing the step would only copy that, so that nothing has to run."""
        is_idle = not (self.stages or self.merges)
        return self.source if is_idle and isinstance(self.source, Node) else None

    def inputs(self) -> list[Node]:
        """What has to be in the work table, the source first."""
        first = self.source.inputs if isinstance(self.source, ReadTable) else [self.source]
        return [*first, *(node for stage in self.stages for node in stage.operands)]

    def with_inputs(self, change: Callable[[Node], Node]) -> "Step":
        source = self.source
        source = source.with_inputs(change) if isinstance(source, ReadTable) else change(source)
        stages = [stage.with_inputs(change, but="source") for stage in self.stages]
        return replace(self, source=source, stages=stages)
