"""The client's own reads and writes of the work table, and its list of what is dead there."""

import threading
import weakref
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, suppress
from functools import cached_property
from typing import Any, NamedTuple

from graphulo_client._gateway.client import Cell, Gateway, Workspace
from graphulo_client._plan import wire
from graphulo_client._plan.storage import placement
from graphulo_client._plan.storage.blocks import Block
from graphulo_client._plan.storage.stored import Run
from graphulo_client._plan.tables import description
from graphulo_client._plan.tables.description import Room
from graphulo_client.errors import GraphuloError, ServerError

LOST_REMEDY = (
    "Intermediates are not logged, so this happens when a tablet server dies. "
    "Build the expression again from its tables or files; no table of yours was changed."
)

_DEAD_BYTES_TO_FREE = 32 << 20
_DEAD_RUNS_TO_FREE = 256
_DELETED_BYTES_TO_COMPACT = 2 << 30

_OUTPUT_LIMIT = 10**10
_OUTPUT_LIMIT_PER_SERVER = 2 * 10**9


class DeadRun(NamedTuple):
    partition: int
    name: str
    blocks: int
    size: int


class WorkTable:
    def __init__(self, gateway: Gateway, output_limit: float | None = None) -> None:
        self.gateway = gateway
        self._output_limit = output_limit
        self._deleted_bytes = 0
        self._dead: deque[DeadRun] = deque()
        self._taking = threading.Lock()

    @cached_property
    def space(self) -> Workspace:
        """Made on first use, so that listing tables creates none."""
        return self.gateway.workspace()

    @cached_property
    def stores(self) -> dict[int, int]:
        """The partitions that run tasks, each with the one that keeps its large runs."""
        return placement.pair_up(self.space.servers or [""] * self.space.partitions)

    @property
    def task_partitions(self) -> int:
        return len(self.stores)

    @property
    def output_limit(self) -> float:
        """The most entries that a product may have."""
        if self._output_limit is not None:
            return self._output_limit
        return max(_OUTPUT_LIMIT, _OUTPUT_LIMIT_PER_SERVER * len(set(self.space.servers)))

    def room(self) -> Room:
        one_of_each = {server: number for number, server in enumerate(self.space.servers or [""])}
        return description.room(self.gateway, self.space.table, sorted(one_of_each.values()))

    def task_beside(self, partition: int) -> int:
        """The partition whose tasks write to this one."""
        return self._tasks.get(partition, partition)

    @cached_property
    def _tasks(self) -> dict[int, int]:
        return {store: task for task, store in self.stores.items()}

    def own(self, run: Run) -> Run:
        """Arranges for a run's blocks to be deleted once nothing refers to it."""
        weakref.finalize(
            run, self._dead.append, DeadRun(run.partition, run.name, run.blocks, run.size)
        )
        return run

    def abandon(self, runs: Iterable[dict[str, Any]]) -> None:
        """Takes the reports of runs that will never be read."""
        self._dead += (
            DeadRun(run["partition"], run["name"], run["blocks"], run["bytes"]) for run in runs
        )

    def discard(self, run_prefix: str) -> None:
        """Has all runs whose names start so deleted, even those that tasks are still writing."""
        if "space" not in vars(self):
            return
        with suppress(GraphuloError):
            self.gateway.discard_families(run_prefix.encode())

    def note_deleted(self, runs: Iterable[DeadRun]) -> None:
        """Deleted blocks keep their disk space until a compaction, which may never come unasked."""
        self._deleted_bytes += sum(run.size for run in runs)
        if self._deleted_bytes >= _DELETED_BYTES_TO_COMPACT:
            self._deleted_bytes = 0
            self.gateway.compact_workspace()

    def take_dead(self) -> list[DeadRun]:
        """The runs to delete now: none, until there are enough to be worth a scan."""
        dead = list(self._dead)
        if len(dead) < _DEAD_RUNS_TO_FREE and sum(run.size for run in dead) < _DEAD_BYTES_TO_FREE:
            return []
        with self._taking:
            return [self._dead.popleft() for _ in range(len(self._dead))]

    def write(self, partition: int, name: str, values: dict[bytes, bytes]) -> None:
        row, family = wire.partition_row(partition), name.encode()
        cells = [Cell(row, family, qualifier, b"", value) for qualifier, value in values.items()]
        self.gateway.write(self.space.table, cells)

    def read(self, run: Run) -> Iterator[Block]:
        found = 0
        with closing(self._scan([run.partition], run.name.encode())) as cells:
            for cell in cells:
                if cell.qualifier == wire.block_qualifier(found) and cell.value:
                    found += 1
                    yield Block.decode(cell.value)
        if found != run.blocks:
            raise ServerError(
                f"Block {found} of {run.name} is not in the work table. {LOST_REMEDY}"
            )

    def progress(self, partitions: list[int], step: str) -> dict[int, bytes]:
        """The row that each running task of a step last noted."""
        cells = self._scan(partitions, wire.PROGRESS_FAMILY)
        return {
            int(cell.row): cell.value or b"" for cell in cells if cell.qualifier == step.encode()
        }

    def _scan(self, partitions: list[int], family: bytes) -> Generator[Cell, None, None]:
        ranges = [wire.partition_range(partition) for partition in partitions]
        return self.gateway.scan(self.space.table, ranges, families=[family])
