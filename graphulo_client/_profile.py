"""The time and the entries of each step that ran."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from graphulo_client import _log


class StepRecord(NamedTuple):
    activity: str
    seconds: float
    entries: int
    """How many it put out."""
    iterators: tuple[str, ...]


class Profile(list[StepRecord]):
    """The steps in order, which print as a table."""

    def __repr__(self) -> str:
        lines = [f"{'Step':>6}{'Seconds':>10}{'Entries out':>14}  Activity"]
        lines += [
            f"{number:>6}{step.seconds:>10.3f}{step.entries:>14,}  {step.activity}"
            for number, step in enumerate(self, 1)
        ]
        seconds, entries = sum(step.seconds for step in self), sum(step.entries for step in self)
        return "\n".join([*lines, f"{'In all':>6}{seconds:>10.3f}{entries:>14,}"])

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(repr(self))


_open: ContextVar[tuple[Profile, ...]] = ContextVar("graphulo_profiles", default=())


@contextmanager
def profile() -> Iterator[Profile]:
    """Give a list that gains a record of each step that this thread runs inside the `with`.

    A record has the step's `activity`, its `seconds`, the `entries` that it put out and its
    `iterators`. The list prints as a table, and `pandas.DataFrame` takes it.

    >>> with profile() as steps:
    ...     count = db.from_triples(["a", "a"], ["x", "y"]).T.nnz
    >>> [(step.activity, step.entries) for step in steps]
    [('Computing the transpose', 2)]
    """
    steps = Profile()
    token = _open.set((*_open.get(), steps))
    try:
        yield steps
    finally:
        _open.reset(token)


def record(step: StepRecord) -> None:
    _log.step(step.activity, step.seconds, step.entries)
    for steps in _open.get():
        steps.append(step)
