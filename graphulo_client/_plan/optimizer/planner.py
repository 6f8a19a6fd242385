"""Cuts a rewritten expression into steps, fusing into each as many stages as can stream."""

from collections import defaultdict
from dataclasses import replace
from typing import Literal

from graphulo_client._plan.nodes import Node, Same
from graphulo_client._plan.operations.choices import Merged
from graphulo_client._plan.operations.sources import ReadTable, Table
from graphulo_client._plan.operations.stage import Stage
from graphulo_client._plan.optimizer.rewriting import Rewriter
from graphulo_client._plan.optimizer.rules import pushdown
from graphulo_client._plan.optimizer.rules.keeping import KEEPING, Candidate, Use
from graphulo_client._plan.optimizer.step import Step

Goal = Literal["work", "publication", "report"]


def plan(root: Node, goal: Goal, rewriter: Rewriter) -> list[Step]:
    """The steps in order, by what is known now. The last one gives the root."""
    rewriter.rewrite(root)
    return _Fusion(root, goal, rewriter).steps


class _Fusion:
    def __init__(self, root: Node, goal: Goal, rewriter: Rewriter) -> None:
        self._rewriter = rewriter
        self._was_streamed = rewriter.results.was_streamed
        self._readers: dict[Table, list[Node]] = defaultdict(list)
        self._uses: dict[Node, list[Use]] = defaultdict(list)
        self._open: dict[Node, Step] = {}
        self.steps: list[Step] = []

        for node in self._in_order(root):
            step = self._extend(node)
            if self._must_keep(node, step, goal if node is root else None):
                self._keep(node, step)
            else:
                self._open[node] = step
        if goal != "work" or not self.steps:
            self.steps.append(self._open.get(root, Step(root)))

    def _in_order(self, root: Node) -> list[Node]:
        order = []
        for node in self._rewriter.inputs_first(root, lambda _: False):
            operation = self._rewriter.operation(node)
            if isinstance(operation, ReadTable):
                self._readers[operation.table].append(node)
            for role, used in operation.inputs_by_role():
                streams = role == "source" and not isinstance(operation, Merged)
                self._uses[used].append(Use(operation, streams, not self._was_streamed(node)))
            order += [node] if self._namesakes(node)[0] is node else []
        return order

    def _extend(self, node: Node) -> Step:
        operation = self._rewriter.operation(node)
        if isinstance(operation, ReadTable):
            return Step(operation, computes=(node,))
        if isinstance(operation, Merged):
            return Step(operation.source, computes=(node,), merges=True)
        assert isinstance(operation, Stage | Same), f"nothing can compute {type(operation)}"
        step = self._open.pop(operation.source, Step(operation.source))
        if isinstance(operation, Stage):
            step = self._add(step, operation)
        return replace(step, computes=(*step.computes, node))

    def _add(self, step: Step, stage: Stage) -> Step:
        if isinstance(read := step.source, ReadTable) and not step.stages:
            if narrower := pushdown.read_only_the_pattern(read, stage):
                return replace(step, source=narrower)
            if narrower := pushdown.read_only_the_ranges(read, stage):
                return Step(narrower)
            if narrower := pushdown.seek_the_rows(read, stage):
                rows = Node(narrower)
                self.steps.append(Step(narrower, results=[rows], seeks_in=stage.source))
                step = Step(rows)
        starts_one_task = stage.is_sequential and step.stages and not step.is_sequential
        if _must_be_read_first(step) or starts_one_task:
            self._keep(stage.source, step)
            step = Step(stage.source)
        return replace(step, stages=(*step.stages, stage))

    def _must_keep(self, node: Node, step: Step, goal: Goal | None) -> bool:
        if step.merges or any(stage.ends_step for stage in step.stages[-1:]):
            return True
        if goal is not None:
            # A published cell's visibility depends on all that is read, so the read goes first.
            return goal == "work" or (goal == "publication" and isinstance(step.source, ReadTable))
        uses = [use for each in self._namesakes(node) for use in self._uses[each]]
        is_table = isinstance(self._rewriter.operation(node), ReadTable)
        candidate = Candidate(step, uses, self._was_streamed(node) and not is_table)
        return any(rule(candidate) for rule in KEEPING)

    def _keep(self, node: Node, step: Step) -> None:
        self.steps.append(replace(step, results=self._namesakes(node)))

    def _namesakes(self, node: Node) -> list[Node]:
        """An expression reads a table once, however often it names it."""
        operation = self._rewriter.operation(node)
        return self._readers[operation.table] if isinstance(operation, ReadTable) else [node]


def _must_be_read_first(step: Step) -> bool:
    """Arithmetic depends on a table's type, which is known only once all of it is read.

    The edges that a layout makes come in no order.
    """
    read = step.source
    return isinstance(read, ReadTable) and (read.reading != "pattern" or bool(read.table.layout))
