"""Rows on demand, for the searches that the client has to steer."""

from collections.abc import Iterable
from typing import Any

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._plan.optimizer import cost


class Rows:
    """Each miss also fetches the rows of the neighbours that were seen most recently."""

    def __init__(self, A: Matrix) -> None:
        table = A._engine.unread_table(A._node)
        self._matrix = A if table and table.can_seek else A.compute()
        self._fetched: dict[str, dict[str, Any]] = {}
        self._seen: dict[str, None] = {}

    def __getitem__(self, vertex: str) -> dict[str, Any]:
        if vertex not in self._fetched:
            self._seen.pop(vertex, None)
            nearby = [
                self._seen.popitem()[0] for _ in range(min(cost.ROWS_PER_FETCH, len(self._seen)))
            ]
            batch = rows_of(self._matrix, [vertex, *nearby])
            self._fetched |= batch
            for row in batch.values():
                self._seen |= {each: None for each in row if each not in self._fetched}
        return self._fetched[vertex]


def rows_of(A: Matrix, labels: Iterable[str]) -> dict[str, dict[str, Any]]:
    rows: dict[str, dict[str, Any]] = {label: {} for label in labels}
    for row, column, value in zip(*A[list(rows), :].to_triples(), strict=True):
        rows[row][column] = value
    return rows
