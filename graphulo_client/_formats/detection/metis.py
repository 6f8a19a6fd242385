"""Telling a METIS file, which is nothing but numbers, from an edge list."""

import re
from typing import NamedTuple

from graphulo_client._formats.options import spell
from graphulo_client._formats.source import Source, suffix_of

_HEADER = re.compile(r"\s*(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d{1,4}))?)?\s*", re.ASCII)


class Header(NamedTuple):
    vertices: int
    edges: int
    leading: int
    """How many numbers on a line are the vertex's own size and weights."""
    step: int
    """2 if each neighbour is followed by a weight, else 1."""


def parse_header(line: str) -> Header | None:
    if not (match := _HEADER.fullmatch(line)):
        return None
    has_size, has_weights, step = map(int, (match[3] or "").zfill(3))
    return Header(
        int(match[1]), int(match[2]), has_size + has_weights * int(match[4] or 1), step + 1
    )


def is_metis(source: Source, start: str) -> bool:
    """Refuses a file that is valid both as METIS and as an edge list, unless its name tells."""
    lines = [line for line in start.lstrip().split("\n") if not line.lstrip().startswith("%")]
    lines = lines if source.is_all_in_head else lines[:-1]
    if not lines or (header := parse_header(lines[0])) is None:
        return False
    rows = [line.split() for line in lines[1:]]
    is_ragged = any(row and len(row) != len(lines[0].split()) for row in rows)
    pairs = _pairs(header, rows)
    suffix = suffix_of(source.path)
    if suffix in (".graph", ".metis"):
        return suffix == ".metis" or is_ragged or pairs is not None
    if not pairs or not any((v, u) in pairs for u, v in pairs):
        return False
    if source.is_all_in_head and len(pairs) != 2 * header.edges:
        return is_ragged and len(pairs) > 8
    if is_ragged:
        return True
    raise source.error(
        f"this may be a METIS file or an edge list. Pass {spell('format', 'metis')} if the first "
        f"line counts the vertices and edges, or {spell('format', 'edges')} if it is an edge."
    )


def _pairs(header: Header, rows: list[list[str]]) -> set[tuple[int, int]] | None:
    """The entries that the rows give as METIS, less loops; None if they break its rules."""
    if any(rows[header.vertices :]):
        return None
    pairs = set()
    for vertex, row in enumerate(rows, 1):
        for word in row[header.leading :: header.step]:
            if not re.fullmatch("[0-9]{1,18}", word) or not 1 <= int(word) <= header.vertices:
                return None
            if int(word) != vertex:
                pairs.add((vertex, int(word)))
    last = max((u for u, _ in pairs), default=0)
    return pairs if all(v > last or (v, u) in pairs for u, v in pairs) else None
