"""Makes again what a dead tablet server took with it, and checkpoints to bound that work.

A run that is made again must equal the lost one byte for byte. So the answer is the one that the
first read of each table would have given, or else there is none.
"""

import json
import uuid
from collections import Counter
from collections.abc import Iterable
from typing import Any

from graphulo_client import _log, _progress
from graphulo_client._plan import failures
from graphulo_client._plan.execution import tasks
from graphulo_client._plan.failures import TaskError
from graphulo_client._plan.operations.sinks import Store
from graphulo_client._plan.storage.lineage import Origin, Recipe, with_names
from graphulo_client._plan.storage.stored import Run
from graphulo_client._plan.storage.worktable import LOST_REMEDY, DeadRun, WorkTable
from graphulo_client.errors import ServerError

_ACTIVITY = "Recomputing what a tablet server lost"


def checkpoint_if_due(work: WorkTable) -> None:
    lineage = work.lineage
    if not lineage.is_checkpoint_due:
        return
    with lineage.lock:
        if lineage.is_checkpoint_due:
            _progress.report("Saving a checkpoint")
            before = lineage.all()
            work.gateway.flush_workspace()
            # A server may have died before the flush, with nobody the wiser.
            lineage.settle(work.intact(before))


def restore(work: WorkTable, names: Iterable[str]) -> None:
    """Makes again those of the runs that are not whole.

    If another server dies meanwhile it returns early, and the caller meets the loss once more.
    """
    with work.lineage.lock:
        restoration = _Restoration(work)
        try:
            restoration.run(names)
        except TaskError as failure:
            if failure.kind != "LOST":
                cause = f"while recomputing what a tablet server lost, {failure.message}"
                error = failures.error_for(failure.kind, cause, _ACTIVITY, [])
                # Not its own class, on which the caller might fall back as if it had failed itself.
                raise ServerError(str(error)) from failure
        finally:
            restoration.free_stand_ins()


class _Restoration:
    def __init__(self, work: WorkTable) -> None:
        self._work = work
        self._held: dict[str, Run] = {}
        """Runs that are in use, which must stay so until the end."""
        self._stand_ins: dict[str, DeadRun] = {}
        """Runs that had been freed, and are made again only as inputs."""

    def run(self, names: Iterable[str]) -> None:
        wanted: dict[Recipe, list[Origin]] = {}
        for origin in self._to_remake(names):
            if origin.recipe:
                wanted.setdefault(origin.recipe, []).append(origin)
            else:
                self._upload(origin)
        if wanted:
            _log.LOGGER.warning(
                "A tablet server lost intermediate results. Steps to repeat: %d", len(wanted)
            )
        uses = Counter(each.name for recipe in wanted for each in recipe.inputs)
        for recipe in sorted(wanted, key=lambda recipe: recipe.sequence):
            self._replay(recipe, wanted[recipe])
            for each in recipe.inputs:
                uses[each.name] -= 1
                if not uses[each.name] and each.name in self._stand_ins:
                    self._work.free([self._stand_ins.pop(each.name)])

    def free_stand_ins(self) -> None:
        self._work.free(self._stand_ins.values())

    def _to_remake(self, names: Iterable[str]) -> list[Origin]:
        """The lost runs, and their ancestors as far back as those that are whole."""
        seen = {live.origin.name: live.origin for live in self._work.lineage.among(names)}
        absent: list[Origin] = []
        generation = list(seen.values())
        while generation:
            lost = self._absent(generation)
            absent += lost
            recipes = {origin.recipe for origin in lost if origin.recipe}
            parents = {each.name: each for recipe in recipes for each in recipe.inputs}
            generation = [origin for name, origin in parents.items() if name not in seen]
            seen |= parents
        if not all(origin.can_be_remade for origin in absent):
            raise ServerError(
                "An intermediate result is not in the work table, and cannot be recomputed: it "
                f"comes from a large upload, or from before the last checkpoint. {LOST_REMEDY}"
            )
        return absent

    def _absent(self, origins: list[Origin]) -> list[Origin]:
        in_use = []
        for live in self._work.lineage.among(origin.name for origin in origins):
            if (run := live.run()) is not None:
                self._held[live.origin.name] = run
                in_use.append(live)
        whole = {live.origin.name for live in self._work.intact(in_use)}
        return [origin for origin in origins if origin.name not in whole]

    def _upload(self, origin: Origin) -> None:
        name = f"run-{uuid.uuid4().hex}"
        self._work.write(origin.partition, name, dict(origin.uploaded or {}))
        self._adopt(origin, name)

    def _replay(self, recipe: Recipe, origins: list[Origin]) -> None:
        names = {name: run.name for name, run in self._stand_ins.items()}
        stack = [(each, json.loads(with_names(text, names))) for each, text in recipe.stack]
        rows = {origin.task: recipe.rows[origin.task] for origin in origins}
        tasks.free_dead(self._work, _ACTIVITY)
        reports = tasks.run(self._work, tasks.Tasks(_ACTIVITY, stack, rows, [], Store()))
        made = {
            (task, position): run
            for task, report in zip(rows, reports, strict=True)
            for position, run in enumerate(report["runs"])
        }
        try:
            for origin in origins:
                if not _is_same(origin, made.get((origin.task, origin.position))):
                    raise _differs(recipe)
                self._adopt(origin, made.pop((origin.task, origin.position))["name"])
        finally:
            self._work.abandon(made.values())

    def _adopt(self, origin: Origin, name: str) -> None:
        run = DeadRun(origin.partition, name, origin.blocks, origin.size)
        if origin.name not in self._held:
            self._stand_ins[origin.name] = run
            return
        remains = run._replace(name=self._work.lineage.current(origin.name))
        self._work.lineage.rename(origin.name, name)
        self._work.free([remains])


def _is_same(origin: Origin, run: dict[str, Any] | None) -> bool:
    expected = origin.partition, origin.blocks, origin.checksum
    return run is not None and (run["partition"], run["blocks"], run["checksum"]) == expected


def _differs(recipe: Recipe) -> ServerError:
    cause = (
        f"the table {recipe.table!r} has changed since it was first read"
        if recipe.table
        else "a step gave other blocks than the first time, as after a change of the memory budget"
    )
    return ServerError(
        f"{failures.failed(_ACTIVITY)}: a tablet server lost an intermediate result, and {cause}. "
        "Build the expression again from its tables or files; no table of yours was changed."
    )
