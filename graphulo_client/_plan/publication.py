"""A step's output as a plain table, which appears whole or not at all."""

from contextlib import closing, suppress
from dataclasses import dataclass

from graphulo_client import _progress
from graphulo_client._gateway.client import StagedFile
from graphulo_client._plan.nodes import Node, Stage, Table
from graphulo_client._plan.steps import ReadyStep, runs_of
from graphulo_client._plan.visibility import conjunction
from graphulo_client._plan.worktable import WorkTable
from graphulo_client.errors import GraphuloError

_MOST_TABLETS_FORESEEN = 16
"""With more, a result that turns out small would leave too many tablets empty."""


@dataclass(frozen=True)
class Destination:
    table: str
    family: bytes
    visibility: bytes | None
    """None for the conjunction of the labels that were read."""
    replace: bool
    append: bool
    supersedes: int | None = None
    """For an append: the time up to which the cells that are written hide their old versions."""


class Publication:
    """Closing it discards whatever is unfinished."""

    def __init__(self, work: WorkTable, to: Destination) -> None:
        self._work = work
        self._to = to
        self._name: str | None = None

    def begin_early(self, node: Node) -> None:
        """Has the table made during the steps before the last, if its splits can be foreseen.

        That takes a fifth of a second, which a short last step cannot hide.
        """
        tablets = self._work.task_partitions
        table = _table_that_shapes(node)
        if table and not self._to.append and 1 < tablets <= _MOST_TABLETS_FORESEEN:
            splits = self._work.gateway.splits(table.name, tablets - 1)
            if len(splits) == tablets - 1:
                self._begin(splits)

    def finish(self, step: ReadyStep) -> int:
        """Returns the number of entries written. After a failure, another step may try."""
        gateway, to = self._work.gateway, self._to
        label = conjunction(step.visibilities) if to.visibility is None else to.visibility
        name = self._name or self._begin(step.splits)
        with closing(self):
            hidden_table = gateway.publication_table(name)
            cells = {
                "name": name,
                "table": hidden_table,
                "family": to.family,
                "visibility": label,
                "supersedes": to.supersedes,
            }
            sink = {"target": "publication", "publication": cells}
            files = runs_of(step.run(sink, f"Writing table '{to.table}'"))
            _progress.report(f"Importing table '{to.table}'")
            staged = [StagedFile(file.name, file.first, file.last) for file in files]
            gateway.commit_publication(name, [] if hidden_table else staged)
            self._name = None
        return sum(file.entries for file in files)

    def close(self) -> None:
        name, self._name = self._name, None
        if name is not None:
            with suppress(GraphuloError):
                self._work.gateway.abort_publication(name)

    def _begin(self, splits: list[bytes]) -> str:
        gateway, to = self._work.gateway, self._to
        if to.append:
            self._name = gateway.begin_append(to.table)
        else:
            self._name = gateway.begin_publication(to.table, splits, to.replace)
        return self._name


def _table_that_shapes(node: Node) -> Table | None:
    """The table whose rows become the node's, each about as long as it was."""
    state = node.state
    while isinstance(state, Stage):
        is_masked = "mask" in state.operands and not state.settings["complement"]
        picks_rows = state.selection or state.rows_of
        if state.shuffles or picks_rows or (state.is_multiply and not is_masked):
            return None
        state = state.source.state
    return state if isinstance(state, Table) else None
