"""Batches of entries, regrouped into runs that each take the same memory to sort."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import pyarrow as pa
from numpy.typing import NDArray

from graphulo_client._plan.storage.blocks import Block, ValueType, narrowed
from graphulo_client._plan.upload.numbering import Part, packed
from graphulo_client._triples import Triples

_RUN_BYTES = 38 << 20
"""Fewer and longer runs leave the servers less to merge."""
_NEW_LABELS_COST = 3
"""What an entry takes besides its own size, as a multiple of it, if its labels are new to a run."""


class Piece(NamedTuple):
    """Entries in the least space, into which they are put while the processor has them cached."""

    type: ValueType
    rows: Part
    columns: Part
    values: pa.Array | NDArray[Any]


class Grouping:
    """Sizes each run by an earlier one's share of new labels, and the first ones for the worst."""

    def __init__(self) -> None:
        self._share_of_new_labels = 1.0

    def learn_from(self, run: Block) -> Block:
        self._share_of_new_labels = (len(run.rows) + len(run.columns)) / (2 * len(run.indices))
        return run

    def groups(self, batches: Iterable[Triples]) -> Iterator[list[Piece]]:
        waiting: list[Piece] = []
        room: float = _RUN_BYTES
        for batch in batches:
            entry_bytes = sum(array.nbytes for array in batch) / max(len(batch.rows), 1)
            taken = 0
            while taken < len(batch.rows):
                if waiting and _type_of(batch.values) != waiting[0].type:
                    room = 0
                else:
                    size = entry_bytes * (1 + _NEW_LABELS_COST * self._share_of_new_labels)
                    count = min(len(batch.rows) - taken, math.ceil(room / size))
                    waiting.append(_piece(*(array.slice(taken, count) for array in batch)))
                    taken += count
                    room -= count * size
                if room <= 0:
                    yield waiting
                    waiting, room = [], _RUN_BYTES
        if waiting:
            yield waiting


def _piece(rows: pa.Array, columns: pa.Array, values: pa.Array) -> Piece:
    value_type = _type_of(values)
    if value_type != "text":
        values = values.to_numpy()
    if value_type == "int64":
        values = narrowed(values, "i")
    return Piece(value_type, packed(rows), packed(columns), values)


def _type_of(values: pa.Array) -> ValueType:
    if pa.types.is_binary(values.type):
        return "text"
    return "int64" if pa.types.is_integer(values.type) else "float64"
