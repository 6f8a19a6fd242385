"""Refuses a step whose output would pass the connection's limit or fill the disk, before it runs.

Only products can be much larger than their inputs. A bound from the inputs' sizes clears nearly
all of them. For the rest, the step runs on a sample of its rows, drawn by their work.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any, cast

import numpy as np

from graphulo_client._plan.execution.steps import ReadyStep, describe, runs_of
from graphulo_client._plan.nodes import Node, Stage
from graphulo_client._plan.optimizer.planner import Step
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.storage.worktable import WorkTable
from graphulo_client._plan.wire import LabelRange, after
from graphulo_client.errors import InvalidArgumentError, ServerError

Store = Callable[[Step], Stored]

_BYTES_PER_ENTRY = 8
"""About what a compressed cell takes. Tasks watch the disk too, in case it is more."""
_ENTRIES_THAT_ALWAYS_FIT = 5_000_000
_SAMPLE_ROWS = 128

KEEP_LESS = (
    "Keep less of it, with top_k or a threshold (as in jaccard(A, top_k=10) or "
    "(A @ B).select('top_k', 10)), or give the product a mask"
)
MORE_MEMORY = (
    "The right operand is past the tablet servers' memory budget, so the whole product has to be "
    "stored before top_k or a threshold can apply. Raise the budget, give the product a mask"
)


def can_grow(stage: Stage) -> bool:
    if stage.is_multiply:
        is_masked = "mask" in stage.operands and not stage.settings["complement"]
        return not is_masked and "weigh" not in stage.settings
    return stage.settings.get("operation") == "kronecker"


def check(work: WorkTable, step: Step, store: Store, remedy: str = KEEP_LESS) -> None:
    if not any(map(can_grow, step.stages)):
        return
    source = cast("Node", step.source)
    most, limit = _most_entries(source.stored, step.stages), work.output_limit
    if most <= min(limit, _ENTRIES_THAT_ALWAYS_FIT):
        return
    spare = max(work.room().spare_disk_bytes, 0)
    allowed = min(limit, spare / _BYTES_PER_ENTRY)
    if most <= allowed or (entries := _estimate(work, step, store, allowed)) <= allowed:
        return
    what = f"{describe(step.stages)} would write about {float(f'{entries:.2g}'):,.0f} entries"
    if entries > limit:
        raise InvalidArgumentError(
            f"{what}, and the limit is {limit:,.0f}. {remedy}, or raise the limit with "
            "connect(output_limit=...) or GRAPHULO_OUTPUT_LIMIT. Nothing was written."
        )
    raise ServerError(
        f"{what}, or {entries * _BYTES_PER_ENTRY / 1e9:,.2f} GB, and Accumulo's disk has "
        f"{spare / 1e9:,.2f} GB to spare. {remedy}, or free some space. Nothing was written."
    )


def _most_entries(source: Stored, stages: Sequence[Stage]) -> float:
    entries, rows = source.entries, source.rows
    for stage in stages:
        operation = stage.settings.get("operation")
        right = stage.operands["right"].stored if "right" in stage.operands else source
        if stage.is_multiply and not can_grow(stage):
            entries = stage.operands["mask"].stored.entries if "mask" in stage.operands else rows
        elif stage.is_multiply:
            entries = min(entries * right.longest_row, rows * right.most_columns)
        elif operation == "kronecker":
            entries *= right.entries
        elif operation == "flip":
            rows = 1 if rows > 1 else entries
        elif operation == "top":
            entries = min(entries, rows * cast("int", stage.settings["count"]))
        elif operation in ("union", "zero_filled_union"):
            entries, rows = entries + right.entries, rows + right.rows
        elif operation == "intersection" or (
            operation == "mask" and not stage.settings["complement"]
        ):
            entries = min(entries, right.entries)
        elif stage.iterator == "ReduceIterator" or operation == "gram":
            return 0
    return entries


def _estimate(work: WorkTable, step: Step, store: Store, allowed: float) -> float:
    source, stages = cast("Node", step.source), list(step.stages)
    if step.is_sequential:
        return 0  # A vector's product has no more entries than the matrix has columns.
    if stages[-1].settings.get("operation") == "kronecker":
        count = store(Step(source, [*stages[:-1], *_counting(source, "all")]))
        return sum(_values(work, count).values()) * stages[-1].operands["right"].stored.entries
    before = list(takewhile(lambda stage: not can_grow(stage), stages))
    multiply, later = stages[len(before)], stages[len(before) + 1 :]
    weigh = replace(multiply, settings={**multiply.settings, "weigh": True}, combine="plus")
    products = Node(store(Step(source, [*before, weigh])))
    runs = runs_of(ReadyStep(work, Step(products)).run({"target": "samples"}))
    total = sum(run.entries for run in runs)
    if not total or (total <= allowed and not any(map(can_grow, later))):
        return total
    drawn = _draw([sample for run in runs for sample in run.samples])
    only_drawn = _rows(source, sorted(drawn))
    # What ends a step, such as a transpose, adds no entry. A union can bring in other rows.
    streaming = [stage for stage in stages if not stage.shuffles]
    counting = [only_drawn, *streaming, only_drawn, *_counting(source, "rows")]
    kept = _values(work, store(Step(source, counting)))
    formed = _values(work, store(Step(products, [only_drawn])))
    shares = (times * kept.get(row, 0) / formed[row] for row, times in drawn.items())
    return total * math.fsum(shares) / _SAMPLE_ROWS


def _draw(samples: list[tuple[bytes, int]]) -> Counter[bytes]:
    """Rows at even distances in the samples' weight, so a heavy row is drawn more than once."""
    through = np.cumsum([weight for _, weight in samples])
    marks = (np.arange(_SAMPLE_ROWS) + 0.5) * through[-1] / _SAMPLE_ROWS
    return Counter(samples[place][0] for place in np.searchsorted(through, marks))


def _rows(source: Node, rows: Sequence[bytes]) -> Stage:
    ranges = [LabelRange(row, after(row)).spec() for row in rows]
    within = {"kind": "within", "name": "row", "ranges": ranges}
    settings = {"operation": "select", "expression": [within]}
    return Stage("ApplyIterator", "a sample of rows", source, settings)


def _counting(source: Node, axis: str) -> list[Stage]:
    settings = {"axis": axis, "monoid": "plus"}
    return [
        Stage("ApplyIterator", "the pattern", source, {"operation": "pattern"}),
        Stage("ReduceIterator", "a product's size", source, settings),
    ]


def _values(work: WorkTable, vector: Stored) -> Counter[bytes]:
    totals: Counter[Any] = Counter()
    for run in vector.runs:
        for block in work.read(run):
            labels, _, values = (array.to_pylist() for array in block.triples(vector.type))
            totals.update(dict(zip(labels, values, strict=True)))
    return totals
