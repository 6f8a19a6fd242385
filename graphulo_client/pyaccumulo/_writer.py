"""Collects mutations, and sends them in batches."""

import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING

from graphulo_client._gateway.client import OVERHEAD_PER_CELL, Cell
from graphulo_client.errors import InvalidArgumentError
from graphulo_client.pyaccumulo._arguments import user_table
from graphulo_client.pyaccumulo._cells import Mutation

if TYPE_CHECKING:
    from graphulo_client.pyaccumulo._accumulo import Accumulo

DEFAULT_MEMORY = 4 << 20
# A larger batch would be cut into several calls, perhaps in the middle of a mutation.
_MOST_MEMORY = 8 << 20


class BatchWriter:
    """Sends mutations whenever it holds `max_memory` bytes. Threads may share it.

    A batch that fails is not sent again, since a combiner would count the written part twice.
    """

    def __init__(
        self,
        conn: "Accumulo",
        table: str,
        max_memory: int = DEFAULT_MEMORY,
        latency_ms: int | None = None,
        timeout_ms: int | None = None,
        threads: int | None = None,
    ) -> None:
        conn._gateway.write(user_table(table), [])  # Fails now if there is no such table.
        self._gateway = conn._gateway
        self._table = table
        self._max_memory = min(max_memory, _MOST_MEMORY)
        self._open_writers = conn._writers
        self._lock = threading.RLock()
        self._held: list[Cell] = []
        self._held_bytes = 0
        self._closed = False
        self._open_writers.add(self)

    def __enter__(self) -> "BatchWriter":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def add_mutation(self, mut: Mutation) -> None:
        """Take the mutation as it is now, and send the batch if that is full."""
        if not isinstance(mut, Mutation):
            raise InvalidArgumentError(
                f"{mut!r} is no Mutation. Make one with Mutation(row), and call its put()."
            )
        with self._lock:
            self._require_open()
            self._held += mut.updates
            self._held_bytes += sum(cell.size + OVERHEAD_PER_CELL for cell in mut.updates)
            if self._held_bytes >= self._max_memory:
                self.flush()

    def add_mutations(self, muts: Iterable[Mutation]) -> None:
        for mut in muts:
            self.add_mutation(mut)

    def flush(self) -> None:
        """Return once all that was added is written."""
        with self._lock:
            self._require_open()
            cells, self._held, self._held_bytes = self._held, [], 0
            if cells:
                self._gateway.write(self._table, cells)

    def close(self) -> None:
        """Flush, and take no more. Closing again does nothing."""
        with self._lock:
            if self._closed:
                return
            try:
                self.flush()
            finally:
                self._closed = True
                self._open_writers.discard(self)

    def _require_open(self) -> None:
        if self._closed:
            raise InvalidArgumentError(
                f"The writer of table {self._table!r} is closed. Create another."
            )
