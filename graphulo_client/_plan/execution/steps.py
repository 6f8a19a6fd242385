"""Turns a step, once its inputs are in the work table, into tasks."""

import math
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from graphulo_client._plan import failures
from graphulo_client._plan.execution import tasks
from graphulo_client._plan.execution.tasks import Report, TaskError, Tasks
from graphulo_client._plan.nodes import Node, Stage
from graphulo_client._plan.optimizer.planner import Read, Step
from graphulo_client._plan.storage import placement
from graphulo_client._plan.storage.blocks import widest
from graphulo_client._plan.storage.stored import Run, Stored, even_splits
from graphulo_client._plan.storage.worktable import WorkTable
from graphulo_client._plan.tables import families
from graphulo_client._plan.wire import LabelRange, after, from_latin1

# Below these sizes another task costs more to start than it saves.
_ENTRIES_PER_TASK = 20_000
_ENTRIES_PER_MULTIPLY_TASK = 2_000

_ENTRIES_TO_WEIGH = 400_000
"""For smaller operands, a step to find each row's work costs more than even shares save."""
THIN_COLUMNS = 128
"""A right operand with no more than these, such as a vector or a factor, has no hubs."""

_ENTRIES_COPIED_PER_PRODUCT = 4
_TASKS_ALWAYS_WORTH_A_COPY = 16

_SKEW_SEED = secrets.randbits(63)
"""One for the process, so that any runs' skews add up, and secret, so that no input can fool it."""


@dataclass(frozen=True)
class ReadyStep:
    work: WorkTable
    step: Step

    @cached_property
    def splits(self) -> list[bytes]:
        """Each task's last row, but for the last task's."""
        source, partitions = self.step.source, self.work.task_partitions
        if self.step.is_sequential:
            return []
        if isinstance(source, Read):
            name = source.table.name
            splits = self.work.gateway.splits(name, partitions - 1) if partitions > 1 else []
            return [each for each in splits if each in self._span and after(each) in self._span]
        multiplies = any(stage.is_multiply for stage in self.step.stages)
        per_task = _ENTRIES_PER_MULTIPLY_TASK if multiplies else _ENTRIES_PER_TASK
        skipped = source.stored.entries - sum(weight for _, weight in self._in_span(source))
        wanted = math.ceil((sum(each.entries for each in self.inputs) - skipped) / per_task)
        if not multiplies and all(run.width == 1 for each in self.inputs for run in each.runs):
            # Decoding is most of the work on a vector, and each task would decode a shared block.
            wanted = min(wanted, max(sum(run.blocks for run in each.runs) for each in self.inputs))
        wanted = min(wanted, partitions, self._tasks_worth_a_copy())
        return even_splits(self._samples, max(wanted, 1))

    def _tasks_worth_a_copy(self) -> int:
        """Each server that takes part in a multiply first copies all of the right operand."""
        multiply = next((stage for stage in self.step.stages if stage.is_multiply), None)
        if multiply is None or isinstance(self.step.source, Read):
            return self.work.task_partitions
        left, right = self.step.source.stored, multiply.operands["right"].stored
        mean_row = right.entries / max(1, right.rows)
        expected = left.entries * (1 if "weigh" in multiply.settings else mean_row)
        products = max(expected, sum(weight for _, weight in self._samples))
        return tasks_worth_a_copy(products, right.entries)

    @cached_property
    def inputs(self) -> list[Stored]:
        return [node.stored for node in self.step.inputs()]

    @property
    def visibilities(self) -> frozenset[bytes]:
        return frozenset().union(*(each.visibilities for each in self.inputs))

    @cached_property
    def _samples(self) -> list[tuple[bytes, int]]:
        """Rows weighted by their work: a multiply's products, or else the entries read."""
        if isinstance(self.step.source, Read) or self.step.is_sequential:
            return []
        return self._samples_of_products(self.step.source) or self._samples_of_entries(
            self.step.source
        )

    def _samples_of_products(self, source: Node) -> list[tuple[bytes, int]]:
        stages = self.step.stages
        place = next((place for place, stage in enumerate(stages) if stage.is_multiply), None)
        if place is None or "weigh" in stages[place].settings or self.work.task_partitions == 1:
            return []
        multiply = stages[place]
        entries = source.stored.entries + multiply.operands["right"].stored.entries
        # A count that stops at a threshold does little for any row.
        if _is_thin_product(multiply) or multiply.unfused or entries < _ENTRIES_TO_WEIGH:
            return []
        weigh = replace(multiply, settings={**multiply.settings, "weigh": True})
        step = ReadyStep(self.work, Step(source, [*stages[:place], weigh]))
        runs = runs_of(step.run({"target": "samples"}))
        return [sample for run in runs for sample in run.samples]

    def _samples_of_entries(self, source: Node) -> list[tuple[bytes, int]]:
        nodes = [source]
        # Rows that are kept in memory are of use only to a task with the same share.
        for stage in [] if self._keeps_source else self.step.stages:
            nodes += [] if stage.is_multiply or stage.shuffles else stage.operands.values()
        return [sample for node in nodes for sample in self._in_span(node)]

    @property
    def _keeps_source(self) -> bool:
        """A matrix that is multiplied by a vector or a factor is likely to be again."""
        stages = self.step.stages
        if isinstance(self.step.source, Read) or not (stages and _is_thin_product(stages[0])):
            return False
        return any(run.width > THIN_COLUMNS for run in self.step.source.stored.runs)

    @cached_property
    def _span(self) -> LabelRange:
        """The rows outside which the step has nothing to do."""
        source, stages = self.step.source, self.step.stages
        first = source if isinstance(source, Read) else stages[0] if stages else None
        # An element-wise stage may bring in rows that the selection dropped.
        alone = not any(stage.operands for stage in stages)
        if alone and first and first.selection and (rows := first.selection[0]):
            return LabelRange(rows[0].start, rows[-1].stop)
        return LabelRange() if isinstance(source, Read) else source.stored.span

    def _in_span(self, node: Node) -> list[tuple[bytes, int]]:
        return [sample for sample in node.stored.samples() if sample[0] in self._span]

    def run(self, sink: Mapping[str, object], activity: str | None = None) -> list[Report]:
        activity = activity or self._activity()
        stack = [
            ("RemoteSourceIterator", self._source_settings(sink)),
            *((stage.iterator, _stage_settings(stage)) for stage in self.step.stages),
            ("RemoteWriteIterator", sink),
        ]
        try:
            tasks.free_dead(self.work, activity)
            reports = tasks.run(self.work, Tasks(activity, stack, self._task_rows(), self._samples))
        except TaskError as failure:
            error = failures.error_for(failure.kind, failure.message, activity, self.inputs)
            raise error from failure
        read = self.step.source
        if isinstance(read, Read) and read.visibility is None:
            met = {each for report in reports for each in report["provenance"]["families"]}
            is_whole = not (read.selection or read.rows_of)
            families.check(self.work.gateway, read.table, from_latin1([*met]), is_whole=is_whole)
        return reports

    def store(self) -> Stored:
        reports = self.run({"target": "work", "skewSeed": _SKEW_SEED})
        value_type = widest([report["type"] for report in reports])
        cells = [report["provenance"] for report in reports]
        read = (label for each in cells for label in from_latin1(each["visibilities"]))
        reasons = (each.why_text for each in self.inputs if each.why_text and value_type == "text")
        last = self.step.stages[-1] if self.step.stages else None
        return Stored(
            value_type,
            [self.work.own(run) for run in runs_of(reports)],
            combine=last.combine if last and last.shuffles else None,
            visibilities=self.visibilities.union(read),
            newest=max(each["newest"] for each in cells),
            why_text=next(reasons, None),
        )

    def _task_rows(self) -> dict[int, LabelRange]:
        partitions = list(self.work.stores)
        bounds = [self._span.start, *map(after, self.splits), self._span.stop]
        count = len(bounds) - 1
        assert count <= len(partitions), "a partition runs one task"
        copies = any(each.is_multiply and not _is_thin_product(each) for each in self.step.stages)
        places = placement.choose(partitions, count, on_few_servers=copies)
        # A lone task goes where its input is, and so reads it without a scan.
        if count == 1 and self.inputs and self.inputs[0].runs:
            places = [self.work.task_beside(self.inputs[0].runs[0].partition)]
        return {place: LabelRange(*bounds[task : task + 2]) for task, place in enumerate(places)}

    def _source_settings(self, sink: Mapping[str, object]) -> Mapping[str, object]:
        source = self.step.source
        if not isinstance(source, Read):
            stored, first = source.stored, next(iter(self.step.stages), None)
            held = first.operands["right"].stored if first and first.is_multiply else None
            share = stored.size // (len(self.splits) + 1)
            return {
                "stored": stored.spec(),
                "isHeldWhole": held is stored,
                "isPublished": first is None and sink["target"] == "publication",
                "bytesToKeep": share if self._keeps_source else 0,
            }
        table: dict[str, object] = {
            "table": source.table.name,
            "family": source.table.family,
            "reading": source.reading,
            "visibility": source.visibility,
        }
        for axis, ranges in zip(("rows", "columns"), source.selection or (), strict=False):
            table[axis] = [each.spec() for each in ranges]
        return {"table": table, "rowsOf": source.rows_of and source.rows_of.stored.spec()}

    def _activity(self) -> str:
        if isinstance(self.step.source, Read):
            return f"Reading table '{self.step.source.table.name}'"
        return describe(self.step.stages) or "Merging"


def tasks_worth_a_copy(products: float, copied_entries: int) -> int:
    """docs/performance.md derives this."""
    worth = math.ceil(products * _ENTRIES_COPIED_PER_PRODUCT / max(1, copied_entries))
    return max(worth, _TASKS_ALWAYS_WORTH_A_COPY)


def describe(stages: Sequence[Stage]) -> str:
    """Names a stack by its costliest iterator."""
    if not stages:
        return ""
    summary = next((stage for stage in stages if stage.is_multiply), stages[-1]).summary
    return f"Computing {summary}"


def runs_of(reports: Sequence[Report]) -> list[Run]:
    return [Run.from_report(run) for report in reports for run in report["runs"]]


def _is_thin_product(stage: Stage) -> bool:
    right = stage.operands["right"].stored.runs if stage.is_multiply else None
    return right is not None and all(run.width <= THIN_COLUMNS for run in right)


def _stage_settings(stage: Stage) -> Mapping[str, object]:
    operands = {role: node.stored.spec() for role, node in stage.operands.items()}
    vectors = {"vectors": [node.stored.spec() for node in stage.vectors]} if stage.vectors else {}
    return {**stage.settings, **operands, **vectors}
