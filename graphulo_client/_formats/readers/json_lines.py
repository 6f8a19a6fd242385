"""Reading JSON Lines: one edge to a line, as an object or an array."""

import json
from collections.abc import Iterator
from typing import Any

from graphulo_client._formats.edges import Edges
from graphulo_client._formats.options import Settings
from graphulo_client._formats.parsing.attributes import Item, read_objects
from graphulo_client._formats.parsing.dialect import is_marked
from graphulo_client._formats.parsing.text import read_chunks
from graphulo_client._formats.source import Source, excerpt

_CONTAINERS = frozenset(("data", "attributes", "attrs", "properties", "metadata"))


def read_json_lines(source: Source, settings: Settings) -> Iterator[Edges]:
    return read_objects(source, _items(source, settings), settings)


def edge_fields(source: Source, value: object, number: int) -> dict[str, Any]:
    """An array's items are named by position, and `properties` and the like are unpacked."""
    if isinstance(value, list):
        return {str(position): item for position, item in enumerate(value, 1)}
    if not isinstance(value, dict):
        raise source.error(
            'expected an edge such as {"source": 1, "target": 2}, but found '
            f"{excerpt(json.dumps(value))}. Correct it.",
            number,
        )
    if not _CONTAINERS.isdisjoint(value):
        for key in sorted(_CONTAINERS):
            if isinstance(value.get(key), dict):
                value = value.pop(key) | value
    return value


def _items(source: Source, settings: Settings) -> Iterator[Item]:
    decode = json.JSONDecoder().raw_decode
    for chunk in read_chunks(source, settings.encoding):
        for number, padded in enumerate(chunk.text.split("\n"), chunk.first_line):
            line = padded.strip()
            if not line or (line[0] != "{" and is_marked(line)):
                continue
            try:
                value, end = decode(line)
                if line[end:] not in ("", ","):
                    raise ValueError("more follows the first value")
            except (ValueError, RecursionError) as error:
                raise source.error(
                    f"{excerpt(line)} is not one JSON value ({getattr(error, 'msg', error)}). "
                    "Correct the line: JSON Lines has one whole edge on each.",
                    number,
                ) from None
            yield Item(number, edge_fields(source, value, number))
