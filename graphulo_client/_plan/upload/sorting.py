"""Entries in any order as one block, with their repeats settled."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphulo_client._plan.storage.blocks import NO_LABELS, Block
from graphulo_client._plan.upload.grouping import Piece
from graphulo_client._plan.upload.numbering import Mask, is_first_of_equals, number_labels
from graphulo_client.errors import IntegerOverflowError, InvalidArgumentError

_INT64 = np.iinfo(np.int64)
_FOLDS: dict[str, np.ufunc] = {"plus": np.add, "min": np.fmin, "max": np.fmax}


def sorted_block(group: list[Piece], combine: str) -> Block:
    """Empties the group, so that the labels' memory is free for the sort."""
    (value_type, *_), row_parts, column_parts, value_parts = zip(*group, strict=True)
    group.clear()
    rows, row_numbers = number_labels(row_parts)
    del row_parts
    columns, column_numbers = number_labels(column_parts)
    del column_parts
    places = row_numbers.astype(np.int64)
    column_bits = len(columns).bit_length()
    places <<= column_bits
    places |= column_numbers
    if value_type == "text":
        texts, values = number_labels(value_parts)
    else:
        texts, values = NO_LABELS, np.concatenate(value_parts)
    del value_parts, row_numbers, column_numbers

    if value_type == "int64" and (values == 1).all():
        places.sort()
    else:
        places, order = _sort_stably(places)
        values = values.take(order)
        del order
    is_first = is_first_of_equals(places)
    repeats = np.flatnonzero(~is_first)
    row_of = places[is_first] if len(repeats) else places
    del places
    column_of = row_of.astype(np.int32)
    column_of &= (1 << column_bits) - 1
    row_of >>= column_bits

    def name(entry: int) -> str:
        row, column = rows[row_of[entry]].as_py(), columns[column_of[entry]].as_py()
        return f"row {row.decode(errors='replace')!r}, column {column.decode(errors='replace')!r}"

    if len(repeats):
        if combine == "plus" and value_type == "text":
            raise InvalidArgumentError(
                f"The entry at {name(repeats[0] - 1)} is given twice, and text cannot be added up. "
                "Keep one of them."
            )
        if combine == "plus" and (entry := _first_overflow(values, is_first)) is not None:
            raise IntegerOverflowError(
                f"The repeated weights at {name(entry)} add up to more than a 64-bit integer "
                "holds. Write them as floats, with a decimal point."
            )
        values = (
            values[is_first]
            if combine == "any"
            else _folded(values, is_first, repeats, _FOLDS[combine])
        )
    starts = np.flatnonzero(np.append(is_first_of_equals(row_of), True)).astype(np.int32)
    kept = None if value_type == "int64" and (values == 1).all() else values
    return Block(value_type, rows, columns, starts, column_of, kept, texts)


def _sort_stably(keys: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """With each key's position in its low bits, a plain sort does it, at a tenth of the cost."""
    bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + bits > 63:
        order = np.argsort(keys, kind="stable")
        return keys[order], order
    keys <<= bits
    keys |= np.arange(len(keys))
    keys.sort()
    order = keys & ((1 << bits) - 1)
    keys >>= bits
    return keys, order


def _folded(
    values: NDArray[Any], is_first: Mask, repeats: NDArray[np.intp], fold: np.ufunc
) -> NDArray[Any]:
    """Each place's total, at full width. Unlike `reduceat`, it loops over repeats alone."""
    totals = values[is_first].astype(f"{values.dtype.kind}8", copy=False)
    fold.at(totals, repeats - np.arange(1, len(repeats) + 1), values[repeats].astype(totals.dtype))
    return totals


def _first_overflow(values: NDArray[Any], is_first: Mask) -> int | None:
    if values.dtype.kind != "i" or max(-int(values.min()), int(values.max())) < 2**63 // len(
        values
    ):
        return None
    firsts = np.flatnonzero(is_first)
    # NumPy wraps silently, so sums that come near the limit are redone in Python's integers.
    near_limit = np.add.reduceat(np.abs(values.astype(np.float64)), firsts) > _INT64.max / 2
    ends = np.append(firsts[1:], len(values))
    for entry in np.flatnonzero(near_limit):
        if not _INT64.min <= sum(values[firsts[entry] : ends[entry]].tolist()) <= _INT64.max:
            return int(entry)
    return None
