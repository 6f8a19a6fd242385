"""The one way in: recognise a file's format and stream its entries."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from graphulo_client._formats.options import Column, Events, ReadOptions, Settings, checked_settings
from graphulo_client._formats.parsing.text import read_chunks
from graphulo_client._formats.readers.adjacency import read_adjacency
from graphulo_client._formats.readers.edge_list import read_edge_list
from graphulo_client._formats.readers.matrix_market import has_banner, read_matrix_market
from graphulo_client._formats.readers.parquet import read_parquet
from graphulo_client._formats.source import Source, open_source
from graphulo_client._triples import Triples
from graphulo_client.errors import InvalidArgumentError

if TYPE_CHECKING:
    from typing_extensions import Unpack

_FORMAT_BY_SUFFIX = {".parquet": "parquet", ".mtx": "mtx", ".adjlist": "adjacency"}


def read_entries(
    path: str | os.PathLike[str],
    *,
    columns: str | Sequence[Column] | None = None,
    weighted: bool = True,
    events: Events | None = None,
    **options: Unpack[ReadOptions],
) -> Iterator[Triples]:
    """Stream a file's entries in batches, none of them empty. Repeated edges stay repeated.

    The arguments are checked at once, and the file as it is read: a fault may follow good batches.
    docs/files.md describes the formats and the options.
    """
    settings = replace(checked_settings(columns, weighted, options), events=events)
    return _batches(Path(path).expanduser(), settings)


def _batches(path: Path, settings: Settings) -> Iterator[Triples]:
    with open_source(path) as source:
        for triples in _entries(source, settings):
            yield from triples.in_batches()


def _entries(source: Source, settings: Settings) -> Iterator[Triples]:
    suffixes = [suffix.lower() for suffix in source.path.suffixes]
    while suffixes and suffixes[-1] in (".gz", ".bz2", ".xz"):
        suffixes.pop()
    name = settings.format or _FORMAT_BY_SUFFIX.get("".join(suffixes[-1:]))
    if name == "parquet" or (name is None and source.head().startswith(b"PAR1\x15")):
        return read_parquet(source, settings)
    chunks = read_chunks(source, settings.encoding)
    if first := next(chunks, None):
        chunks = chain([first], chunks)
        if settings.format is None and has_banner(first):
            name = "mtx"
    if name in (None, "edges"):
        return read_edge_list(source, chunks, settings)
    if settings.columns or settings.events:
        raise InvalidArgumentError(
            f"{source.path} is read in the {name} format, which has no columns to choose. "
            f"Leave out {'columns' if settings.columns else 'time_column and family_column'}."
        )
    if settings.values == "text":
        raise InvalidArgumentError(
            f"{source.path} is read in the {name} format, which holds no text. Leave out values."
        )
    reader = read_matrix_market if name == "mtx" else read_adjacency
    return reader(source, chunks, settings)
