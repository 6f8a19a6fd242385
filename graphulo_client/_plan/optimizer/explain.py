"""A plan in words."""

from graphulo_client._plan.nodes import Node, Stage
from graphulo_client._plan.optimizer.estimate import Count, UnknownSizeError, Work, estimate
from graphulo_client._plan.optimizer.planner import Read, Step, plan
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.storage.worktable import WorkTable
from graphulo_client.errors import GraphuloError


def explain(root: Node, work: WorkTable, count: Count) -> str:
    if isinstance(root.state, Stored):
        return "Nothing to run: the result is in the work table."
    steps = plan(root, "work")
    return f"{stacks(steps)}\n{_estimate(work, steps, count)}"


def stacks(steps: list[Step]) -> str:
    names = {
        node: f"step {number}" for number, step in enumerate(steps, 1) for node in step.results
    }
    lines = []
    for number, step in enumerate(steps, 1):
        lines.append(f"Step {number}")
        lines += [f"  {iterator:<22}{what}".rstrip() for iterator, what in _stack(step, names)]
    return "\n".join(lines)


def _estimate(work: WorkTable, steps: list[Step], count: Count) -> str:
    try:
        each_step = estimate(work, steps, count)
    except UnknownSizeError as error:
        return (
            f"No estimate: the table {error.table} is too large to count at a glance. "
            f"Count it once, with db[{error.table!r}].nnz."
        )
    except GraphuloError as error:
        return f"No estimate: {error}"
    rows = [(f"step {number}", each) for number, each in enumerate(each_step, 1)]
    rows.append(("in all", Work(*map(sum, zip(*each_step, strict=True)))))
    lines = [f"{'Estimate':<12}{'entries in':>16}{'products':>16}{'entries out':>16}"]
    lines += [f"  {name:<10}" + "".join(map(_rough, figures)) for name, figures in rows]
    return "\n".join(lines)


def _rough(figure: float) -> str:
    return f" {float(f'{figure:.2g}'):>15,.0f}"


def _stack(step: Step, names: dict[Node, str]) -> list[tuple[str, str]]:
    def name(node: Node) -> str:
        return names.get(node, "an earlier result")

    def describe(stage: Stage) -> str:
        inputs = [f"{role}: {name(node)}" for role, node in stage.operands.items()]
        inputs += [f"vector: {name(node)}" for node in stage.vectors]
        return ", ".join([stage.summary, *inputs])

    if isinstance(read := step.source, Read):
        part = "pattern of " * (read.reading == "pattern") + "part of " * bool(
            read.selection or read.rows_of
        )
        stack = [("PackIterator", f"{part}table {read.table.name}"), ("RemoteSourceIterator", "")]
    else:
        stack = [("RemoteSourceIterator", name(read))]
    stack += [(stage.iterator, describe(stage)) for stage in step.stages]
    return [*stack, ("RemoteWriteIterator", "to the work table")]
