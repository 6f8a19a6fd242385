"""Rules that store a node, and so end a step, where it could have streamed on."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from graphulo_client._plan.nodes import Operation
from graphulo_client._plan.operations.sources import ReadTable
from graphulo_client._plan.operations.stage import Stage
from graphulo_client._plan.optimizer import cost
from graphulo_client._plan.optimizer.step import Step


class Use(NamedTuple):
    by: Operation
    is_as_source: bool
    is_new: bool
    """Whether the user has not been streamed before."""


class Candidate(NamedTuple):
    step: Step
    """The step so far, which ends in the node."""
    uses: Sequence[Use]
    was_streamed: bool


def used_twice(node: Candidate) -> bool:
    return len(node.uses) > 1


def needed_in_the_work_table(node: Candidate) -> bool:
    return any(
        not use.is_as_source or (isinstance(use.by, Stage) and use.by.stores_source)
        for use in node.uses
    )


def stack_is_full(node: Candidate) -> bool:
    return len(node.step.stages) >= cost.MOST_STAGES_FUSED


def computed_a_second_time(node: Candidate) -> bool:
    """What one expression has streamed and a later one wants again is likely to be in a loop."""
    step = node.step
    if not (node.was_streamed and any(use.is_new for use in node.uses)):
        return False
    if any(isinstance(use.by, Stage) and use.by.picks_rows for use in node.uses):
        return bool(step.stages)  # In a bare table, the rows can be sought.
    # A product may be far too large to store, which is why its caller streamed it.
    if any(stage.can_grow for stage in step.stages):
        return False
    return isinstance(step.source, ReadTable) or not all(stage.is_cheap for stage in step.stages)


KEEPING: Sequence[Callable[[Candidate], bool]] = (
    used_twice,
    needed_in_the_work_table,
    stack_is_full,
    computed_a_second_time,
)
