"""Reading adjacency lists, as Graphalytics writes them: a vertex, then its neighbours."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays
from graphulo_client._formats.edges import Edges
from graphulo_client._formats.options import Settings, spell
from graphulo_client._formats.parsing.dialect import PADDING, WHITESPACE
from graphulo_client._formats.parsing.labels import checked_labels
from graphulo_client._formats.parsing.records import PLAIN_COMMENT, ambiguous_comment
from graphulo_client._formats.parsing.text import Chunk, read_chunks
from graphulo_client._formats.source import Source
from graphulo_client._triples import Triples

_BATCH_BYTES = 32 << 20


def read_adjacency(source: Source, settings: Settings) -> Iterator[Edges]:
    for chunk in read_chunks(source, settings.encoding):
        labels, lines = _labels(source, chunk, settings)
        starts_line = np.diff(lines, prepend=-1) != 0
        vertices = np.flatnonzero(starts_line)[np.cumsum(starts_line) - 1][~starts_line]
        neighbours, lines = labels.filter(~starts_line), lines[~starts_line]
        # A vertex is repeated for each neighbour, so a long label can outgrow its chunk by far.
        step = _BATCH_BYTES // (pc.max(pc.binary_length(labels)).as_py() or 1)
        for start in range(0, len(vertices), step):
            part = slice(start, start + step)
            rows = labels.take(vertices[part])
            yield Edges(Triples(rows, neighbours[part], arrays.ones(len(rows))), lines[part])


def _labels(source: Source, chunk: Chunk, settings: Settings) -> tuple[pa.Array, arrays.Integers]:
    """Return every label in the chunk, and the line of each."""
    lines = pc.split_pattern(pa.array([chunk.text]), "\n").flatten()
    lines = pc.if_else(_comments(source, lines, chunk, settings), "", lines)
    if settings.delimiter in (None, WHITESPACE):
        _refuse_other_delimiter(source, lines, chunk, settings)
        fields = pc.ascii_split_whitespace(lines)
    else:
        fields = pc.split_pattern(lines, settings.delimiter)
    labels = pc.utf8_trim(fields.flatten(), PADDING)
    given = arrays.to_mask(pc.not_equal(labels, ""))
    numbers = (pc.list_parent_indices(fields).to_numpy() + chunk.first_line)[given]
    labels = labels.filter(given)
    if '"' in chunk.text and (index := arrays.first(arrays.matches(labels, '".*'))) is not None:
        raise source.error(
            "an adjacency list takes no quotes. Remove them, and separate labels that hold spaces "
            f"by tabs, with {spell('delimiter', 'tab')}.",
            numbers[index],
        )
    return checked_labels(source, labels, numbers), numbers


def _comments(source: Source, lines: pa.Array, chunk: Chunk, settings: Settings) -> arrays.Mask:
    if settings.comments is False:
        return np.zeros(len(lines), np.bool_)
    marked = arrays.matches(lines, f"[{PADDING}]*(?:#|%|//).*")
    if settings.comments is None and marked.any():
        doubtful = marked & ~arrays.matches(lines, PLAIN_COMMENT)
        # NetworkX starts with the command line, right after its #, and then the time.
        doubtful[:-1] &= ~arrays.matches(lines[1:], "# GMT .*")
        if (index := arrays.first(doubtful)) is not None:
            raise ambiguous_comment(source, lines[index].as_py(), chunk.first_line + index)
    return marked


def _refuse_other_delimiter(
    source: Source, lines: pa.Array, chunk: Chunk, settings: Settings
) -> None:
    for mark in ",;:" if settings.delimiter is None else "":
        pattern = rf"\s*\S*{mark}\S*\s*|.*{mark}\s.*" if mark != ":" else r"\s*\S+\s*:\s.*"
        if (
            mark in chunk.text
            and (index := arrays.first(arrays.matches(lines, pattern))) is not None
        ):
            raise source.error(
                f"{mark!r} may separate labels or be part of one. Remove it, or name the "
                f"delimiter, as in {spell('delimiter', 'space')} or {spell('delimiter', ',')}.",
                chunk.first_line + index,
            )
