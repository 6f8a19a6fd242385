"""Cuts an expression into steps, fusing into each as many iterators as can stream."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from graphulo_client._plan.nodes import Node, Stage, Table
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.wire import LabelRange

MAX_FUSED = 12
"""Each iterator in a stack holds a block or two, and a task's share of memory is fixed."""

Sink = Literal["work", "publication", "report"]


@dataclass(frozen=True)
class Read:
    """A scan of a user's table."""

    table: Table
    reading: Literal["numbers", "text", "pattern", "timestamps"] = "numbers"
    selection: tuple[Sequence[LabelRange], Sequence[LabelRange]] | None = None
    rows_of: Node | None = None
    """A vector outside whose labels no row is needed."""
    stands_for: Sequence[Node] = ()
    """The nodes that the read gives if it does take every row."""
    visibility: bytes | None = None
    """For an append: its label. Only the cells that it would replace are read."""


@dataclass(frozen=True)
class Step:
    """One batch scan of the work table."""

    source: Read | Node
    stages: Sequence[Stage] = ()
    results: Sequence[Node] = ()
    """The nodes that take on what the step stores."""

    @property
    def is_sequential(self) -> bool:
        return any(stage.sequential for stage in self.stages)

    def inputs(self) -> list[Node]:
        """What has to be in the work table, the source first."""
        first = self.source.rows_of if isinstance(self.source, Read) else self.source
        others = [node for stage in self.stages for node in stage.stored_inputs()]
        return [first, *others] if first else others


def plan(root: Node, sink: Sink) -> list[Step]:
    """The steps in order. The last one gives the root to the sink."""
    return _Planner(root, sink).steps


class _Planner:
    def __init__(self, root: Node, sink: Sink) -> None:
        self._states: dict[Node, Table | Stage | Stored] = {}
        self._readers: dict[Table, list[Node]] = {}
        self._uses: Counter[Node] = Counter()
        self._kept: set[Node] = set()
        self.steps: list[Step] = []

        order = self._visit(root)
        pending: dict[Node, Step] = {}
        for node in order:
            step = self._extend(node, pending)
            if self._must_keep(node, step, is_final=node is root, sink=sink):
                self._keep(node, step)
            else:
                pending[node] = step
        if sink != "work":
            self.steps.append(pending.get(root, Step(root)))

    def _visit(self, root: Node) -> list[Node]:
        """The nodes still to compute, inputs first. Loops build chains too deep to recurse on."""
        order: list[Node] = []
        stack = [(root, False)]
        while stack:
            node, inputs_done = stack.pop()
            if inputs_done:
                order.append(node)
            elif node not in self._states:
                state = self._states[node] = node.state
                if isinstance(state, Table):
                    self._readers.setdefault(state, []).append(node)
                    order += [node] if len(self._readers[state]) == 1 else []
                elif isinstance(state, Stage):
                    inputs = [state.source, *state.stored_inputs()]
                    self._uses.update(inputs)
                    self._kept.update(state.stored_inputs())
                    stack += [(node, True), *((each, False) for each in reversed(inputs))]
        return order

    def _extend(self, node: Node, pending: dict[Node, Step]) -> Step:
        state = self._states[node]
        if isinstance(state, Table):
            return Step(Read(state))
        assert isinstance(state, Stage)
        step = pending.pop(state.source, Step(state.source))
        if isinstance(step.source, Read) and not step.stages:
            if state.is_pattern:
                return Step(replace(step.source, reading="pattern"))
            if state.selection and not step.source.selection:
                return Step(replace(step.source, selection=state.selection))
            if state.rows_of and not step.source.selection:
                part = Node(step.source.table)
                read = replace(step.source, rows_of=state.rows_of, stands_for=[state.source])
                self.steps.append(Step(read, results=[part]))
                step = Step(part)
        if _lacks_type(step) or (state.sequential and step.stages and not step.is_sequential):
            self._keep(state.source, step)
            step = Step(state.source)
        return replace(step, stages=(*step.stages, state))

    def _must_keep(self, node: Node, step: Step, *, is_final: bool, sink: Sink) -> bool:
        if any(stage.shuffles for stage in step.stages):
            return True
        if is_final:
            # A published cell's visibility depends on all that is read, so the read goes first.
            return sink == "work" or (sink == "publication" and isinstance(step.source, Read))
        same = self._same(node)
        shared = sum(self._uses[each] for each in same) > 1
        return shared or not self._kept.isdisjoint(same) or len(step.stages) >= MAX_FUSED

    def _keep(self, node: Node, step: Step) -> None:
        self.steps.append(replace(step, results=self._same(node)))

    def _same(self, node: Node) -> list[Node]:
        """An expression reads a table once, however often it names it."""
        state = self._states[node]
        return self._readers[state] if isinstance(state, Table) else [node]


def _lacks_type(step: Step) -> bool:
    """A table's type is known only once all of it is read, and arithmetic depends on it."""
    return isinstance(step.source, Read) and step.source.reading != "pattern"
