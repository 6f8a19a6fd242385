"""Evaluates expressions: plans them, runs the steps, and falls back where memory is short."""

from base64 import b64decode
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain
from typing import Any, TypeVar

from graphulo_client import _progress
from graphulo_client._gateway.client import Gateway
from graphulo_client._plan import shortcuts
from graphulo_client._plan.execution import output_limit, panels
from graphulo_client._plan.execution.publication import Destination, Publication
from graphulo_client._plan.execution.steps import THIN_COLUMNS, ReadyStep
from graphulo_client._plan.failures import OperandTooLargeError, OutOfMemoryError
from graphulo_client._plan.nodes import Node, Table
from graphulo_client._plan.optimizer.planner import Read, Sink, Step, plan
from graphulo_client._plan.storage.blocks import Block, ValueType, widest
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.storage.worktable import WorkTable
from graphulo_client._plan.tables import families, fetch
from graphulo_client.errors import IntegerOverflowError, NotANumberError

_MOST_LAYERS = 8
"""A merge holds a block of each layer, so more than this are merged in several passes."""

_MOST_SEEKS = 20_000
"""For more rows than this, reading a whole table once beats seeking each of them."""

T = TypeVar("T")


class Engine:
    def __init__(self, gateway: Gateway, owner: Any, most_entries: float | None) -> None:
        self.work = WorkTable(gateway, most_entries)
        self.owner = owner

    def compute(self, node: Node) -> Stored:
        """The node, kept in the work table from now on."""
        if not isinstance(node.state, Stored):
            self._store(self._run_all_but_last(node, "work"))
        return node.stored

    def merged(self, node: Node) -> Stored:
        """The same, as one ascending sequence of runs."""
        if len(self.compute(node).layers) > 1:
            self._store(Step(node, results=[node]))
        return node.stored

    def blocks(self, node: Node) -> tuple[ValueType, Iterator[Block]]:
        stored = self.merged(node)
        return stored.type, self._download(stored)

    def all_blocks(self, node: Node) -> tuple[ValueType, Iterable[Block]]:
        """For a caller that keeps them all, to whom a table can go in any order at first."""
        if isinstance(table := node.state, Table):
            parts = fetch.numbers(self.work.gateway, table)
            if parts is not None:
                met = {family for part in parts for family in part.families}
                families.check(self.work.gateway, table, met, is_whole=True)
                blocks = [part.block for part in parts]
                return widest([block.type for block in blocks]), blocks
        return self.blocks(node)

    def partial_scalars(self, node: Node) -> tuple[ValueType, list[Any]]:
        """Each task's part of a node that reduces everything to one value."""
        step = self._run_all_but_last(node, "report")
        reports = self._finish(step, lambda ready: ready.run({"target": "report"}))
        value_type = reports[0]["type"]
        blocks = (Block.decode(b64decode(each["scalar"])) for each in reports if "scalar" in each)
        return value_type, [block.value_array(value_type)[0].as_py() for block in blocks]

    def publish(self, node: Node, to: Destination) -> int:
        """Returns the number of entries written."""
        with closing(Publication(self.work, to)) as publication:
            publication.begin_early(node)
            return self._finish(self._run_all_but_last(node, "publication"), publication.finish)

    def read(self, cells: Read) -> Node:
        node = Node(cells.table)
        self._store(Step(cells, results=[node]))
        return node

    def _run_all_but_last(self, node: Node, sink: Sink) -> Step:
        # A step is dropped as it is run, so that it does not keep its inputs alive.
        steps = deque(plan(node, sink))
        while len(steps) > 1:
            self._store(steps.popleft())
        return steps.pop()

    def _store(self, step: Step) -> None:
        read = step.source
        if isinstance(read, Read) and read.rows_of and read.rows_of.stored.entries > _MOST_SEEKS:
            step = Step(replace(read, rows_of=None), results=[*step.results, *read.stands_for])
        if isinstance(read, Node) and step.stages and not shortcuts.shortened(step).stages:
            stored = read.stored
        else:
            stored = self._finish(step, _store_as_numbers_or_text)
        for node in step.results:
            node.state = stored

    def _finish(self, step: Step, run: Callable[[ReadyStep], T]) -> T:
        growing = [stage.operands["right"] for stage in step.stages if output_limit.can_grow(stage)]
        if isinstance(step.source, Read) and growing:
            if all(right.stored.most_columns <= THIN_COLUMNS for right in growing):
                return self._run(step, run)
            # The size of a product cannot be told while its left operand is still being read.
            step = replace(step, source=Node(self._unchecked(Step(step.source))))
        output_limit.check(self.work, step, self._unchecked)
        return self._run(step, run)

    def _unchecked(self, step: Step) -> Stored:
        return self._run(step, ReadyStep.store)

    def _run(self, step: Step, run: Callable[[ReadyStep], T]) -> T:
        try:
            return run(self._ready(step))
        except OutOfMemoryError as error:
            stages = [part for stage in step.stages for part in stage.unfused or [stage]]
            holders = [i for i, stage in enumerate(stages) if stage.holds_operands]
            # Several that do not fit together may each fit alone.
            if len(holders) < (1 if isinstance(error, OperandTooLargeError) else 2):
                raise
        before, holder, rest = stages[: holders[0]], stages[holders[0]], stages[holders[0] + 1 :]
        source = step.source
        if before or isinstance(source, Read):
            source = Node(self._finish(Step(source, before), ReadyStep.store))
        for operand in holder.vectors or [holder.operands["right"]]:
            self.merged(operand)
        if rest:
            product = Step(source, [holder])
            output_limit.check(self.work, product, self._unchecked, output_limit.MORE_MEMORY)
        result = panels.run(source, holder, lambda part: self._ready(part).store())
        return self._finish(Step(Node(result), rest), run)

    def _ready(self, step: Step) -> ReadyStep:
        for node in step.inputs():
            while len(node.stored.layers) > _MOST_LAYERS:
                node.state = self._merge_smallest_layers(node.stored)
        return ReadyStep(self.work, shortcuts.shortened(step))

    def _merge_smallest_layers(self, stored: Stored) -> Stored:
        """So few at first that each later merge is a full one, which moves the fewest entries."""
        count = (len(stored.layers) - 2) % (_MOST_LAYERS - 1) + 2
        layers = sorted(stored.layers, key=lambda layer: sum(run.entries for run in layer))
        smallest, others = (list(chain(*some)) for some in (layers[:count], layers[count:]))
        merged = ReadyStep(self.work, Step(Node(replace(stored, runs=smallest)))).store()
        return replace(stored, runs=[*merged.runs, *others])

    def _download(self, stored: Stored) -> Iterator[Block]:
        done = 0
        for layer in stored.layers:
            for run in layer:
                for block in self.work.read(run):
                    _progress.report("Fetching the result", done / stored.entries)
                    done += len(block.indices)
                    yield block


def _store_as_numbers_or_text(ready: ReadyStep) -> Stored:
    """A table is text if any one of its values is, and then every value keeps its spelling."""
    read = ready.step.source
    try:
        return ready.store()
    except (NotANumberError, IntegerOverflowError) as error:
        if not isinstance(read, Read) or read.reading != "numbers":
            raise
        why_text = type(error)(f"in table '{read.table.name}', {error.__cause__}")
    as_text = ReadyStep(ready.work, Step(replace(read, reading="text")))
    return replace(as_text.store(), why_text=why_text)
