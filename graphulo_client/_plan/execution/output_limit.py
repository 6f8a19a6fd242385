"""Refuses a step whose output would pass the connection's limit or fill the disk, before it runs.

Only products can be much larger than their inputs. A bound from the inputs' sizes clears nearly
all of them. For the rest, the step runs on a sample of its rows, drawn by their work.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile
from typing import Any, cast

import numpy as np

from graphulo_client import _calls
from graphulo_client._functions import tracing
from graphulo_client._plan.execution.steps import ReadyStep, describe, runs_of
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.entries import (
    Pattern,
    SelectEntries,
)
from graphulo_client._plan.operations.products import (
    KroneckerProduct,
    MatrixProduct,
)
from graphulo_client._plan.operations.reductions import (
    ReduceAll,
    ReduceRows,
)
from graphulo_client._plan.operations.sinks import (
    ReportSamples,
)
from graphulo_client._plan.operations.sizes import Bound
from graphulo_client._plan.operations.stage import Stage
from graphulo_client._plan.optimizer.step import Step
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


def check(work: WorkTable, step: Step, store: Store, remedy: str = KEEP_LESS) -> None:
    if not any(stage.can_grow for stage in step.stages):
        return
    source = cast("Node", step.source)
    most = _most_entries(source.stored, step.stages)
    _check(work, most, partial(_estimate, work, step, store), partial(describe, step), remedy)


def check_known(work: WorkTable, entries: int, call: str, remedy: str) -> None:
    """For a result whose size follows from a call's arguments."""
    _check(work, entries, lambda _: entries, lambda: call, remedy)


def _check(
    work: WorkTable,
    most: float,
    estimate: Callable[[float], float],
    name: Callable[[], str],
    remedy: str,
) -> None:
    limit = work.output_limit
    if most <= min(limit, _ENTRIES_THAT_ALWAYS_FIT):
        return
    spare = max(work.room().spare_disk_bytes, 0)
    allowed = min(limit, spare / _BYTES_PER_ENTRY)
    if most <= allowed or (entries := estimate(allowed)) <= allowed:
        return
    what = (
        f"{_calls.users_call() or name()} would write about {float(f'{entries:.2g}'):,.0f} entries"
    )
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
    bound = Bound(source.entries, source.rows)
    for stage in stages:
        bound = stage.bound(bound)
    return bound.entries


def _estimate(work: WorkTable, step: Step, store: Store, allowed: float) -> float:
    source, stages = cast("Node", step.source), list(step.stages)
    if step.is_sequential:
        return 0  # A vector's product has no more entries than the matrix has columns.
    if isinstance(last := stages[-1], KroneckerProduct):
        count = store(Step(source, [*stages[:-1], Pattern(source), ReduceAll(source, "plus")]))
        return sum(_values(work, count).values()) * last.right.stored.entries
    before = list(takewhile(lambda stage: not stage.can_grow, stages))
    multiply, later = cast("MatrixProduct", stages[len(before)]), stages[len(before) + 1 :]
    products = Node.of(store(Step(source, [*before, multiply.counted()])))
    runs = runs_of(ReadyStep(work, Step(products)).run(ReportSamples()))
    total = sum(run.entries for run in runs)
    if not total or (total <= allowed and not any(stage.can_grow for stage in later)):
        return total
    drawn = _draw([sample for run in runs for sample in run.samples])
    only_drawn = _rows(source, sorted(drawn))
    # What ends a step, such as a transpose, adds no entry. A union can bring in other rows.
    streaming = [stage for stage in stages if not stage.ends_step]
    counting = [only_drawn, *streaming, only_drawn, Pattern(source), ReduceRows(source, "plus")]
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
    is_drawn = tracing.ROW._within([LabelRange(row, after(row)) for row in rows])
    return SelectEntries(source, tracing.Program.of(is_drawn).instructions, ())


def _values(work: WorkTable, vector: Stored) -> Counter[bytes]:
    totals: Counter[Any] = Counter()
    for run in vector.runs:
        for block in work.read(run):
            labels, _, values = (array.to_pylist() for array in block.triples(vector.type))
            totals.update(dict(zip(labels, values, strict=True)))
    return totals
