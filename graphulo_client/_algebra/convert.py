"""Entries from the database, as Python's lists and as SciPy's arrays."""

import importlib
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from graphulo_client._labels import to_text
from graphulo_client._plan.storage.blocks import Block, ValueType
from graphulo_client._plan.upload.numbering import number_labels
from graphulo_client._triples import Triples
from graphulo_client.errors import GraphuloError, NotANumberError


class LabelledMatrix(NamedTuple):
    matrix: Any
    """A `scipy.sparse.csr_array`."""
    rows: list[str]
    columns: list[str]


def optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise GraphuloError(f"This needs {module}. Install it: pip install {module}") from error


def to_lists(batches: Iterable[Triples]) -> tuple[list[str], list[str], list[Any]]:
    lists: tuple[list[Any], list[Any], list[Any]] = ([], [], [])
    for batch in batches:
        for items, array in zip(lists, batch, strict=True):
            items.extend(to_list(array))
    return lists


def to_scipy(value_type: ValueType, stream: Iterable[Block], *, square: bool) -> LabelledMatrix:
    from scipy import sparse

    if value_type == "text":
        raise NotANumberError(
            "SciPy holds numbers, and this matrix has text. Use .pattern().to_scipy() to ignore "
            "the values, or .to_pandas() to keep them."
        )
    blocks = list(stream)
    row_labels = [block.rows for block in blocks]
    column_labels = [block.columns for block in blocks]
    columns, positions = number(column_labels + row_labels * square)
    rows, row_positions = (columns, positions[len(blocks) :]) if square else number(row_labels)

    lengths = np.zeros(len(rows) + 1, np.int64)
    for block, places in zip(blocks, row_positions, strict=True):
        lengths[places + 1] += np.diff(block.starts)
    starts = np.cumsum(lengths, dtype=np.int32 if lengths.sum() < 2**31 else np.int64)
    indices, values = np.empty(starts[-1], np.int32), np.empty(starts[-1], value_type)
    done = 0
    for block, places in zip(blocks, positions, strict=False):
        own = slice(done, done := done + len(block.indices))
        indices[own] = places.take(block.indices)
        values[own] = 1 if block.values is None else block.values
    matrix = sparse.csr_array((values, indices, starts), shape=(len(rows), len(columns)))
    row_list = to_list(rows)
    return LabelledMatrix(matrix, row_list, row_list.copy() if square else to_list(columns))


def number(label_sets: list[pa.Array]) -> tuple[pa.Array, list[NDArray[Any]]]:
    """All of the labels in order, and each set's positions among them."""
    labels, positions = number_labels(label_sets)
    ends = np.cumsum([len(each) for each in label_sets], dtype=np.int64)
    return labels, np.split(positions, ends)[:-1]


def to_list(array: pa.Array) -> list[Any]:
    if array.type != pa.binary():
        return list(array.to_numpy().tolist())
    try:
        return list(array.cast(pa.string()).to_numpy(zero_copy_only=False).tolist())
    except pa.ArrowInvalid:
        return [to_text(each) for each in array.to_pylist()]
