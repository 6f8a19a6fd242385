"""Drops the stages of a step that its source, now that it is computed, turns out not to need."""

from dataclasses import replace

from graphulo_client._plan.nodes import Node, Stage
from graphulo_client._plan.optimizer.planner import Step
from graphulo_client._plan.storage.stored import Stored

_IDEMPOTENT = ("any", "first", "second", "max", "min")


def shortened(step: Step) -> Step:
    if not isinstance(step.source, Node):
        return step
    source, stages = step.source.stored, list(step.stages)
    while stages and _changes_nothing(stages[0], source):
        del stages[0]
    keeps_symmetry = source.is_symmetric and all(stage.is_pattern for stage in stages[:-1])
    if keeps_symmetry and stages and stages[-1].settings.get("axis") == "columns":
        rowwise = {**stages[-1].settings, "axis": "rows"}
        stages[-1] = replace(stages[-1], settings=rowwise, shuffles=False)
    return replace(step, stages=stages)


def _changes_nothing(stage: Stage, source: Stored) -> bool:
    if stage.is_pattern:
        return source.is_pattern
    if stage.iterator == "TransposeIterator":
        return source.is_symmetric
    return (
        stage.settings.get("operation") in ("union", "intersection")
        and stage.settings.get("operator") in _IDEMPOTENT
        and stage.operands["right"].stored is source
    )
