"""How each run in the work table was made, so that one which a server lost can be made again."""

import itertools
import re
import threading
import weakref
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from graphulo_client._plan.storage.stored import Run
from graphulo_client._plan.wire import LabelRange

_RUN_NAME = re.compile(r'(?<="name":")run-[^"]+')

_SECONDS_TO_CHECKPOINT = 60.0
_STEPS_TO_CHECKPOINT = 2000
_BYTES_TO_CHECKPOINT = 32 << 20

Stack = Sequence[tuple[str, str]]
"""Iterators, each with its settings as JSON."""


@dataclass(frozen=True, eq=False)
class Recipe:
    """A step as it was sent."""

    sequence: int
    stack: Stack
    rows: Mapping[int, LabelRange]
    table: str | None
    """The user's table that it read, if any."""
    inputs: Sequence["Origin"]
    pinned: Sequence[Run]
    """The inputs that cannot be made again, and so must not be freed."""


@dataclass(frozen=True, eq=False)
class Origin:
    """What a run consists of, and where it came from. It outlives the run."""

    name: str
    partition: int
    blocks: int
    cells: int
    size: int
    checksum: int = 0
    recipe: Recipe | None = None
    task: int = 0
    position: int = 0
    """Among the runs of that task."""
    uploaded: Mapping[bytes, bytes] | None = None
    """The cells of a small upload."""

    @property
    def can_be_remade(self) -> bool:
        return self.recipe is not None or self.uploaded is not None


class Live(NamedTuple):
    origin: Origin
    name: str
    """In the work table. A run that was made again has a new one, which no cache has seen."""
    run: "weakref.ref[Run]"


class Lineage:
    """The runs that are in use, by the names that they first had."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        """Held to restore or to checkpoint. A finalizer, which may run anywhere, does not wait."""
        self._live: dict[str, tuple[Origin, weakref.ref[Run]]] = {}
        self._renamed: dict[str, str] = {}
        self._sequence = itertools.count()
        self._seconds = 0.0
        self._steps = self._bytes = 0

    def add(self, run: Run, origin: Origin) -> None:
        self._live[origin.name] = origin, weakref.ref(run)
        self._bytes += sum(map(len, (origin.uploaded or {}).values()))

    def remove(self, name: str) -> str:
        """Returns the name that the run has in the work table."""
        self._live.pop(name, None)
        return self._renamed.pop(name, name)

    def find(self, name: str) -> Live | None:
        found = self._live.get(name)
        return found and Live(found[0], self.current(name), found[1])

    def all(self) -> list[Live]:
        return self.among(self._live.copy())

    def among(self, names: Iterable[str]) -> list[Live]:
        return [live for name in names if (live := self.find(name))]

    def current(self, name: str) -> str:
        return self._renamed.get(name, name)

    def rename(self, name: str, new_name: str) -> None:
        self._renamed[name] = new_name

    def with_current_names(self, settings: str) -> str:
        return with_names(settings, self._renamed)

    def recipe(self, stack: Stack, rows: Mapping[int, LabelRange], table: str | None) -> Recipe:
        inputs = self.among(names_in(stack))
        sole_copies = (each.run() for each in inputs if not each.origin.can_be_remade)
        self._steps += 1
        self._bytes += sum(len(settings) for _, settings in stack)
        origins = [each.origin for each in inputs]
        return Recipe(
            next(self._sequence), stack, rows, table, origins, [*filter(None, sole_copies)]
        )

    def note_work(self, seconds: float) -> None:
        self._seconds += seconds

    @property
    def has_room_for_uploads(self) -> bool:
        return self._bytes < _BYTES_TO_CHECKPOINT

    @property
    def is_checkpoint_due(self) -> bool:
        """When too much work would have to be repeated, or the recipes take too much memory."""
        return (
            self._seconds >= _SECONDS_TO_CHECKPOINT
            or self._steps >= _STEPS_TO_CHECKPOINT
            or not self.has_room_for_uploads
        )

    def settle(self, in_files: Iterable[Live]) -> None:
        """Forgets how these runs were made, and with that all that only they descend from."""
        for origin, _, reference in in_files:
            if (run := reference()) is not None:
                settled = replace(origin, recipe=None, uploaded=None)
                self._live[origin.name] = settled, weakref.ref(run)
        self._seconds = 0.0
        self._steps = self._bytes = 0


def names_in(stack: Stack) -> set[str]:
    return {name for _, settings in stack for name in _RUN_NAME.findall(settings)}


def with_names(settings: str, names: Mapping[str, str]) -> str:
    return _RUN_NAME.sub(lambda old: names.get(old[0], old[0]), settings) if names else settings
