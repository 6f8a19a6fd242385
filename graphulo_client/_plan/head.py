"""The first few entries of a table or an intermediate, fetched without running a step."""

import re
from collections.abc import Sequence
from contextlib import closing
from typing import Any, NamedTuple

from graphulo_client._gateway.client import Gateway
from graphulo_client._plan.blocks import ValueType
from graphulo_client._plan.nodes import Table
from graphulo_client._plan.stored import Stored
from graphulo_client._plan.wire import LabelRange
from graphulo_client._plan.worktable import WorkTable

MOST_ENTRIES = 5_000
_MOST_BYTES = 4 << 20

_INTEGER = re.compile(rb"\s*[-+]?\d{1,19}\s*")
_REAL = re.compile(rb"\s*[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf|infinity|nan)\s*", re.IGNORECASE)

Entry = tuple[bytes, bytes, Any]


class Head(NamedTuple):
    entries: list[Entry]
    """In row order. A place may occur more than once, with parts of its value."""
    is_whole: bool


def of_table(gateway: Gateway, table: Table, rows: Sequence[LabelRange] = (LabelRange(),)) -> Head:
    """Its values are as the cells spell them."""
    entries: list[Entry] = []
    size = 0
    families = [] if table.family is None else [table.family]
    with closing(gateway.scan(table.name, rows, families=families)) as cells:
        for cell in cells:
            if len(entries) == MOST_ENTRIES or size > _MOST_BYTES:
                return Head(entries, is_whole=False)
            entries.append((cell.row, cell.qualifier, cell.value or b""))
            size += sum(map(len, entries[-1]))
    return Head(entries, is_whole=True)


def parsed(entries: list[Entry]) -> tuple[ValueType, list[Entry]]:
    """A table's cells, under the first type that holds them all, as the servers read them."""
    spelled = [value or b"1" for _, _, value in entries]
    if all(_INTEGER.fullmatch(each) for each in spelled):
        return "int64", [(row, column, int(value or 1)) for row, column, value in entries]
    if all(_REAL.fullmatch(each) for each in spelled):
        return "float64", [(row, column, float(value or 1)) for row, column, value in entries]
    return "text", entries


def of_stored(work: WorkTable, stored: Stored, most_layers: int) -> Head:
    """From the first block of each of its first layers, up to the row that they all reach."""
    entries: list[Entry] = []
    ends = []
    for layer in stored.layers[:most_layers]:
        arrays = next(work.read(layer[0])).triples(stored.type)
        part = list(zip(*(array[:MOST_ENTRIES].to_pylist() for array in arrays), strict=True))
        entries += part
        if len(part) < sum(run.entries for run in layer):
            ends.append(part[-1][0])
    entries.sort(key=lambda entry: entry[:2])
    if ends:
        last = min(ends)
        entries = [each for each in entries if each[0] <= last]
    return Head(entries, is_whole=not ends and len(stored.layers) <= most_layers)
