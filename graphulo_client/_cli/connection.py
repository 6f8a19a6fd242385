"""What every command that uses the database shares."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import graphulo_client as graphulo
from graphulo_client._cli.exits import clean_exit
from graphulo_client._cli.progress import progress_bar


@contextmanager
def database() -> Iterator[graphulo.Database]:
    # Typer would turn Ctrl-C and a closed pipe into exits of its own, so they are met inside it.
    with clean_exit(), progress_bar(), graphulo.connect() as db:
        yield db
        sys.stdout.flush()  # A reader need not wait while the work table is dropped.
