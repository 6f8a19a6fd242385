"""Runs an iterator whose operands are past the memory budget on a part of them at a time."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, cast

from graphulo_client._plan.failures import OperandTooLargeError
from graphulo_client._plan.nodes import Node, Stage
from graphulo_client._plan.optimizer.planner import Step
from graphulo_client._plan.storage.stored import Stored, even_splits
from graphulo_client._plan.wire import LabelRange, after

Store = Callable[[Step], Stored]


def run(source: Node, stage: Stage, store: Store) -> Stored:
    """The parts' results overlap, and whoever reads them adds them up."""
    parts = list((_by_windows if stage.vectors else _by_panels)(source, stage, store))
    runs = [run for part in parts for run in part.runs]
    return replace(parts[0], runs=runs, combine=stage.combine)


def _by_panels(left: Node, stage: Stage, store: Store) -> Iterator[Stored]:
    """A product is the sum of the products with any partition of the right operand's entries.

    A panel is a number of consecutive blocks, so it may hold just a piece of a long row.
    """
    right = stage.operands["right"].stored
    total = sum(run.blocks for run in right.runs)
    first, size = 0, max(total, 1)
    while first < max(total, 1):
        operands = {**stage.operands, "right": Node(right.panel(first, first + size))}
        try:
            yield store(Step(left, [replace(stage, operands=operands)]))
            first += size
        except OperandTooLargeError:
            if min(size, total - first) <= 1:
                raise
            size = math.ceil(min(size, total - first) / 2)


def _by_windows(source: Node, stage: Stage, store: Store) -> Iterator[Stored]:
    """The entries in a window of rows and columns need only those labels of the vectors."""
    waiting = [{"row": LabelRange(), "column": LabelRange()}]
    while waiting:
        window = waiting.pop()
        settings = {**stage.settings, **{f"{axis}s": span.spec() for axis, span in window.items()}}
        rows = Node(replace(source.stored, span=window["row"]))
        try:
            yield store(Step(rows, [replace(stage, settings=settings)]))
        except OperandTooLargeError:
            samples = {axis: _looked_up(stage, axis, span) for axis, span in window.items()}
            axis = max(samples, key=lambda axis: sum(weight for _, weight in samples[axis]))
            if not (splits := even_splits(samples[axis], 2)):
                raise
            (start, stop), middle = window[axis], after(splits[0])
            halves = LabelRange(middle, stop), LabelRange(start, middle)
            waiting += [{**window, axis: half} for half in halves]


def _looked_up(stage: Stage, axis: str, span: LabelRange) -> list[tuple[bytes, int]]:
    """Samples of the vectors that the expression indexes with a row, or with a column."""
    numbers = {
        each["index"]
        for each in cast("list[dict[str, Any]]", stage.settings["expression"])
        if each["kind"] in ("has", "lookup") and each["name"] == axis
    }
    vectors = (replace(stage.vectors[number].stored, span=span) for number in numbers)
    return [sample for vector in vectors for sample in vector.samples()]
