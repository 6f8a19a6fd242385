"""Blocks as NumPy and Arrow arrays. The server's BlockCodec states the layout."""

import struct
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from graphulo_client._triples import Triples

ValueType = Literal["int64", "float64", "text"]
VALUE_TYPES: tuple[ValueType, ...] = ("int64", "float64", "text")
"""Each type holds the values of those before it."""

_HEADER = struct.Struct("<5i6B")
_ABSENT = np.zeros(0, np.int8)
NO_LABELS = pa.array([], pa.binary())
ARROW_TYPES = {"int64": pa.int64(), "float64": pa.float64(), "text": pa.binary()}


@dataclass(frozen=True)
class Block:
    """Rows in CSR form, with their own sorted labels. A long row may go on in the next block."""

    type: ValueType
    rows: pa.Array
    columns: pa.Array
    starts: NDArray[np.int32]
    indices: NDArray[Any]
    values: NDArray[Any] | None
    """None where every value is 1. Text values are positions in `texts`.

    Like the indices, integers may have fewer bits than their type.
    """
    texts: pa.Array

    @property
    def size(self) -> int:
        """About the bytes that a server takes to hold it."""
        labels = sum(each.nbytes + 8 * len(each) for each in (self.rows, self.columns, self.texts))
        return int(labels + len(self.indices) * (4 if self.values is None else 12))

    def encode(self) -> bytes:
        label_sets = (self.rows, self.columns, self.texts)
        lengths, label_bytes = zip(*map(_split_labels, label_sets), strict=True)
        values = _ABSENT if self.values is None else self.values
        arrays = [
            values if self.type == "float64" else narrowed(values, "i"),
            narrowed(self.indices, "u"),
            *(narrowed(each, "u") for each in (np.diff(self.starts), *lengths)),
        ]
        widths = [array.itemsize for array in arrays]
        widths[0] *= self.values is not None
        counts = (len(self.indices), *map(len, label_sets))
        header = _HEADER.pack(VALUE_TYPES.index(self.type), *counts, *widths)
        return b"".join([header, *(array.data for array in (*arrays, *label_bytes))])

    @staticmethod
    def decode(data: bytes | memoryview) -> "Block":
        type_number, entries, height, width, text_count, *widths = _HEADER.unpack_from(data)
        value_type = VALUE_TYPES[type_number]
        position = _HEADER.size

        def take(kind: str, size: int, count: int) -> NDArray[Any]:
            nonlocal position
            array = np.frombuffer(data, f"<{kind}{size}", count, position)
            position += array.nbytes
            return array

        def offsets(size: int, count: int) -> NDArray[np.int32]:
            sums = np.zeros(count + 1, np.int32)
            np.cumsum(take("u", size, count), dtype=np.int32, out=sums[1:])
            return sums

        kind = "f" if value_type == "float64" else "i"
        values = take(kind, widths[0], entries) if widths[0] else None
        if widths[1]:
            indices, starts = take("u", widths[1], entries), offsets(widths[2], height)
        else:
            starts = np.arange(height + 1, dtype=np.int32) * np.int32(width)
            indices = np.tile(np.arange(width, dtype=np.int32), height)
        all_offsets = list(map(offsets, widths[3:], (height, width, text_count)))
        rows, columns, texts = (_join_labels(each, take("u", 1, each[-1])) for each in all_offsets)
        return Block(value_type, rows, columns, starts, indices, values, texts)

    def value_array(self, value_type: ValueType) -> pa.Array:
        """The values, widened to the type of the matrix that the block belongs to."""
        values = np.ones(len(self.indices), np.int64) if self.values is None else self.values
        if value_type == "text":
            return self.texts.take(values)
        return pa.array(values.astype(value_type))

    def row_indices(self) -> NDArray[np.int32]:
        """Each entry's position in `rows`."""
        return np.repeat(np.arange(len(self.rows), dtype=np.int32), np.diff(self.starts))

    def triples(self, value_type: ValueType) -> Triples:
        return Triples(
            self.rows.take(self.row_indices()),
            self.columns.take(self.indices),
            self.value_array(value_type),
        )


def widest(types: list[ValueType]) -> ValueType:
    return max(types, key=VALUE_TYPES.index, default="int64")


def narrowed(integers: NDArray[Any], kind: Literal["i", "u"]) -> NDArray[Any]:
    """In the smallest signed or unsigned type that holds them."""
    most = int(integers.max(initial=0))
    if kind == "i":
        most = 2 * max(most, ~int(integers.min(initial=0)))
    return integers.astype(f"<{kind}{np.min_scalar_type(most).itemsize}", copy=False)


def _split_labels(labels: pa.Array) -> tuple[NDArray[Any], NDArray[Any]]:
    """Their lengths, and their bytes end to end."""
    if len(labels) == 0:
        return np.zeros(0, "<i4"), np.zeros(0, "u1")
    _, offset_buffer, data = labels.buffers()
    offsets = np.frombuffer(offset_buffer, "<i4", len(labels) + 1, 4 * labels.offset)
    return np.diff(offsets), np.frombuffer(data or b"", "u1")[offsets[0] : offsets[-1]]


def _join_labels(offsets: NDArray[Any], data: NDArray[Any]) -> pa.Array:
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(pa.binary(), len(offsets) - 1, buffers)
