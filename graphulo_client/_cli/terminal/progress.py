"""A progress bar on stderr, for work that lasts."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from graphulo_client import _progress
from graphulo_client._cli.terminal.verbosity import is_verbose

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 0.7
_REFRESH_SECONDS = 0.1

_current: "ContextVar[_Bar | None]" = ContextVar("graphulo_bar", default=None)


@contextmanager
def progress_bar() -> Iterator[None]:
    if not sys.stderr.isatty() or is_verbose():
        yield
        return
    bar = _Bar()
    token = _current.set(bar)
    try:
        with _progress.watching(bar.update):
            yield
    finally:
        bar.close()
        _current.reset(token)


def close_progress_bar() -> None:
    """Clear the terminal for other output."""
    if bar := _current.get():
        bar.close()


class _Bar:
    def __init__(self) -> None:
        self._state: tuple[str, float | None] = ("Working", None)
        self._closed = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)
        self._painter.start()

    def update(self, activity: str, fraction: float | None) -> None:
        self._state = activity, fraction

    def close(self) -> None:
        self._closed.set()
        self._painter.join()

    def _paint(self) -> None:
        if self._closed.wait(_DELAY_SECONDS):
            return
        with _display() as display:
            task, shown = None, None
            while not self._closed.wait(_REFRESH_SECONDS):
                activity, fraction = self._state
                total = None if fraction is None else 1.0
                if task is None or shown != (activity, total):
                    if task is not None:
                        display.remove_task(task)
                    task, shown = display.add_task(activity, total=total), (activity, total)
                display.update(task, completed=fraction, refresh=True)


def _display() -> "Progress":
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
