"""How long work tells whoever is watching how far it is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from graphulo_client import _log
from graphulo_client._notebook import notebook_bar

Watcher = Callable[[str, float | None], None]
"""Takes what is being done and the fraction done, or None where that is unknown."""

_watcher: ContextVar[Watcher | None] = ContextVar("graphulo_watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def is_watched() -> bool:
    return _current() is not None


def report(activity: str, fraction: float | None = None) -> None:
    _log.progress(activity, fraction)
    if watcher := _current():
        watcher(activity, fraction)


def _current() -> Watcher | None:
    return _watcher.get() or notebook_bar()
