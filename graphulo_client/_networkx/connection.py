"""The database to which ordinary graphs are sent."""

import atexit
import os
import threading

import networkx as nx

from graphulo_client._connect import connect
from graphulo_client._database import Database
from graphulo_client.errors import InvalidArgumentError

_opened: dict[tuple[str | None, ...], Database] = {}
_opening = threading.Lock()


def database() -> Database:
    """The configured one, or else one from `connect()` that stays open for later calls."""
    configured = nx.config.backends.graphulo.database
    if isinstance(configured, Database):
        return configured
    if configured is not None:
        raise InvalidArgumentError(
            f"nx.config.backends.graphulo.database is a {type(configured).__name__}. Set it to "
            "what graphulo.connect() returns, or to None."
        )
    place = tuple(map(os.environ.get, ("GRAPHULO_URL", "GRAPHULO_HOME")))
    with _opening:
        if place not in _opened:
            _opened[place] = connect()
        return _opened[place]


def _forget_the_parents() -> None:
    global _opening  # noqa: PLW0603 - Another thread may have held the lock at the fork.
    _opening = threading.Lock()
    _opened.clear()


os.register_at_fork(after_in_child=_forget_the_parents)


@atexit.register
def close() -> None:
    """The next call connects anew."""
    while _opened:
        _opened.popitem()[1].close()
