"""What every command that uses the database shares."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import graphulo_client as graphulo
from graphulo_client._cli.terminal.exits import clean_exit, say
from graphulo_client._cli.terminal.progress import close_progress_bar, progress_bar


@contextmanager
def database() -> Iterator[graphulo.Database]:
    # Typer would turn Ctrl-C and a closed pipe into exits of its own, so they are met inside it.
    with clean_exit(), _warnings_printed(), progress_bar(), graphulo.connect() as db:
        yield db
        sys.stdout.flush()  # A reader need not wait while the work table is dropped.


@contextmanager
def _warnings_printed() -> Iterator[None]:
    """Each of ours once, as a plain line."""
    shown: set[str] = set()
    show_others = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, graphulo.GraphuloWarning):
            show_others(message, category, *place, **more)
        elif str(message) not in shown:
            shown.add(str(message))
            close_progress_bar()
            say(f"Warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", graphulo.GraphuloWarning)
        warnings.showwarning = show
        yield
