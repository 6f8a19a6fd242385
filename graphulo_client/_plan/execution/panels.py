"""Runs a stage whose operands are past the memory budget on a part of them at a time."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import cast

from graphulo_client._plan import build
from graphulo_client._plan.failures import OperandTooLargeError
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.entries import (
    Evaluation,
    Pattern,
)
from graphulo_client._plan.operations.products import (
    KroneckerProduct,
    MatrixProduct,
    Multiplication,
)
from graphulo_client._plan.operations.stage import Stage
from graphulo_client._plan.optimizer.step import Step
from graphulo_client._plan.storage.stored import Stored, even_splits
from graphulo_client._plan.wire import LabelRange, after

StoreStep = Callable[[Step], Stored]


def divisible(stage: Stage) -> list[Stage]:
    """The same as stages whose parts add up. A count that stops at a threshold does not."""
    if not (isinstance(stage, MatrixProduct) and stage.at_least):
        return [stage]
    unused = stage.source
    return [replace(stage, at_least=0), build.at_least(unused, stage.at_least), Pattern(unused)]


def run(source: Node, stage: Stage, store: StoreStep) -> Stored:
    """The parts' results overlap, and whoever reads them adds them up."""
    if isinstance(stage, Evaluation):
        parts = list(_by_windows(source, stage, store))
    else:
        parts = list(_by_panels(source, cast("Multiplication | KroneckerProduct", stage), store))
    runs = [run for part in parts for run in part.runs]
    return replace(parts[0], runs=runs, combine=stage.combine)


def _by_panels(
    left: Node, stage: Multiplication | KroneckerProduct, store: StoreStep
) -> Iterator[Stored]:
    """A product is the sum of the products with any partition of the right operand's entries.

    A panel is a number of consecutive blocks, so it may hold just a piece of a long row.
    """
    right = stage.right.stored
    total = sum(run.blocks for run in right.runs)
    first, size = 0, max(total, 1)
    while first < max(total, 1):
        panel = Node.of(right.panel(first, first + size))
        try:
            yield store(Step(left, [replace(stage, right=panel)]))
            first += size
        except OperandTooLargeError:
            if min(size, total - first) <= 1:
                raise
            size = math.ceil(min(size, total - first) / 2)


def _by_windows(source: Node, stage: Evaluation, store: StoreStep) -> Iterator[Stored]:
    """The entries in a window of rows and columns need only those labels of the vectors."""
    waiting = [{"row": LabelRange(), "column": LabelRange()}]
    while waiting:
        window = waiting.pop()
        rows = Node.of(replace(source.stored, span=window["row"]))
        try:
            yield store(Step(rows, [replace(stage, rows=window["row"], columns=window["column"])]))
        except OperandTooLargeError:
            samples = {axis: _looked_up(stage, axis, span) for axis, span in window.items()}
            axis = max(samples, key=lambda axis: sum(weight for _, weight in samples[axis]))
            if not (splits := even_splits(samples[axis], 2)):
                raise
            (start, stop), middle = window[axis], after(splits[0])
            halves = LabelRange(middle, stop), LabelRange(start, middle)
            waiting += [{**window, axis: half} for half in halves]


def _looked_up(stage: Evaluation, axis: str, span: LabelRange) -> list[tuple[bytes, int]]:
    """Samples of the vectors that the expression indexes with a row, or with a column."""
    numbers = {
        cast("int", each["index"])
        for each in stage.expression
        if each["kind"] in ("has", "lookup") and each["name"] == axis
    }
    vectors = (replace(stage.vectors[number].stored, span=span) for number in numbers)
    return [sample for vector in vectors for sample in vector.samples()]
