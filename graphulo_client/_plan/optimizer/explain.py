"""A plan in words: its steps, the choices that wait for a size, and an estimate of the work."""

from collections.abc import Iterator

from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.products import MatrixProduct
from graphulo_client._plan.operations.sources import ReadTable
from graphulo_client._plan.operations.stage import Stage
from graphulo_client._plan.optimizer import cost
from graphulo_client._plan.optimizer.estimate import Count, UnknownSizeError, Work, estimate
from graphulo_client._plan.optimizer.planner import plan
from graphulo_client._plan.optimizer.rewriting import Rewriter
from graphulo_client._plan.optimizer.step import Step
from graphulo_client._plan.results import Results
from graphulo_client._plan.storage.worktable import WorkTable
from graphulo_client.errors import GraphuloError


def explain(root: Node, results: Results, work: WorkTable, count: Count) -> str:
    described = Description(root, results)
    if not described.steps:
        return "Nothing to run: the result is in the work table."
    return f"{described}\n{_estimate(work, results, described.plan, count)}"


class Description:
    """The part that needs no database."""

    def __init__(self, root: Node, results: Results) -> None:
        self._rewriter = Rewriter(results)
        self.plan = plan(root, "work", self._rewriter)
        self.steps: list[Step] = []
        """Those that run."""
        self._names: dict[Node, str] = {}
        for step in self.plan:
            self.steps += [] if step.renames else [step]
            name = self._name(step.renames) if step.renames else f"step {len(self.steps)}"
            self._names |= dict.fromkeys(step.results, name)

    def __str__(self) -> str:
        lines, choices = [], []
        for number, step in enumerate(self.steps, 1):
            lines.append(f"Step {number}")
            lines += [f"  {iterator:<22}{what}".rstrip() for iterator, what in self._stack(step)]
            waiting = dict.fromkeys([*self._waiting_rules(step), *self._run_time_choices(step)])
            choices += [f"  Step {number} {choice}" for choice in waiting]
        return "\n".join([*lines, *["Choices that wait for a size"] * bool(choices), *choices])

    def _name(self, node: Node) -> str:
        return self._names.get(node, "an earlier result")

    def _stack(self, step: Step) -> list[tuple[str, str]]:
        if isinstance(read := step.source, ReadTable):
            part = "pattern of " * (read.reading == "pattern") + "part of " * (not read.is_whole)
            stack = [
                (read.iterator, f"{part}table {read.table.name}"),
                ("RemoteSourceIterator", ""),
            ]
        else:
            stack = [("RemoteSourceIterator", self._name(read))]
        stack += [(stage.iterator, self._stage(stage)) for stage in step.stages]
        return [*stack, ("RemoteWriteIterator", "to the work table")]

    def _stage(self, stage: Stage) -> str:
        operands = stage.inputs_by_role()[1:]
        named = (f"{role.removesuffix('s')}: {self._name(node)}" for role, node in operands)
        return ", ".join([stage.summary, *named])

    def _waiting_rules(self, step: Step) -> Iterator[str]:
        for awaited, waits in self._rewriter.waits.items():
            for node, rule in waits if awaited in self._names else ():
                if node in step.computes:
                    yield rule.choice.format(self._names[awaited])

    def _run_time_choices(self, step: Step) -> Iterator[str]:
        """Those that execution makes, each of which adds steps."""
        earlier = filter(None, map(self._rewriter.results.get, step.inputs()))
        if any(len(stored.layers) > cost.MOST_LAYERS for stored in earlier):
            yield "first merges some of the overlapping runs of an earlier result"
        for stage in step.stages:
            if isinstance(stage, MatrixProduct) and self._may_count_products(step, stage):
                yield "first counts each row's products if its operands are large"
            if stage.can_grow and isinstance(step.source, ReadTable):
                yield "stores the table's pattern first if the right operand has many columns"
            if stage.can_grow and not step.is_sequential:
                yield "first runs on a sample of rows if its output may pass the limit"
            for operand in stage.broadcast_operands:
                yield f"takes {self._name(operand)} in parts if that is past the memory budget"
            if stage.shuffles:
                yield "is followed by a merge if it leaves overlapping runs"

    def _may_count_products(self, step: Step, product: MatrixProduct) -> bool:
        right = self._rewriter.results.get(product.right)
        is_light = product.at_least or (right is not None and cost.is_thin(right))
        return not (is_light or step.is_sequential)


def _estimate(work: WorkTable, results: Results, steps: list[Step], count: Count) -> str:
    try:
        each_step = estimate(work, results, steps, count)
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
