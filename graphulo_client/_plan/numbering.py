"""Labels as their positions in a sorted list of the distinct ones."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from graphulo_client._plan.blocks import NO_LABELS, join_labels, split_labels

_WORD = 8
_LEADING_BYTES = np.array([2**64 - 2 ** (64 - 8 * length) for length in range(_WORD)], np.uint64)
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


def number_labels(parts: list[pa.Array]) -> tuple[pa.Array, NDArray[np.int32]]:
    """The distinct labels of all the parts in order, and each given label's position in them."""
    parts = [part for part in parts if len(part)]
    if not parts:
        return NO_LABELS, np.zeros(0, np.int32)
    words = _as_words(parts)
    if words is not None:
        ascending = np.sort(words)
        ascending = ascending[firsts_of_equals(ascending)]
        return _as_labels(ascending), _positions(words, ascending)
    chunks = pa.chunked_array(parts, pa.binary()).dictionary_encode().chunks
    distinct = chunks[-1].dictionary
    order = pc.sort_indices(distinct).to_numpy()
    positions = np.empty(len(order), np.int32)
    positions[order] = np.arange(len(order), dtype=np.int32)
    numbers = [positions.take(chunk.indices.to_numpy()) for chunk in chunks]
    return distinct.take(order), np.concatenate(numbers)


def firsts_of_equals(ascending: NDArray[Any]) -> NDArray[np.intp]:
    is_first = np.ones(len(ascending), np.bool_)
    np.not_equal(ascending[1:], ascending[:-1], out=is_first[1:])
    return np.flatnonzero(is_first)


def _positions(words: NDArray[np.uint64], distinct: NDArray[np.uint64]) -> NDArray[np.int32]:
    """A binary search, but only for the few words that share their slot in a table.

    Arrow's dictionary is slower, and takes the more memory the more of the words are distinct.
    """
    bits = len(words).bit_length() + 1

    def slots(some: NDArray[np.uint64]) -> NDArray[np.int64]:
        hashes = some * _GOLDEN_RATIO
        hashes >>= np.uint64(64 - bits)
        return hashes.view(np.int64)

    table = np.empty(1 << bits, np.int32)
    own, numbers = slots(distinct), np.arange(len(distinct), dtype=np.int32)
    table[own] = numbers
    table[own[table.take(own) != numbers]] = -1
    positions = table.take(slots(words))
    shared = np.flatnonzero(positions < 0)
    positions[shared] = np.searchsorted(distinct, words[shared])
    return positions


def _as_words(parts: list[pa.Array]) -> NDArray[np.uint64] | None:
    """Short labels as integers in the same order, which are numbered in a third of the time.

    A word is a label's bytes, padded with zeros, and then its length. None if any is too long.
    """
    words = np.empty(sum(map(len, parts)), np.uint64)
    start = 0
    for part in parts:
        offsets, data = split_labels(part)
        lengths = np.diff(offsets)
        if lengths.max() >= _WORD:
            return None
        padded = np.concatenate([data, np.zeros(_WORD, np.uint8)])
        at_each_byte: NDArray[Any] = np.ndarray(len(data) + 1, "<u8", padded, strides=(1,))
        chunk = words[start : start + len(part)]
        leading = at_each_byte[offsets[:-1].astype(np.intp)].view(">u8")
        np.bitwise_and(leading, _LEADING_BYTES.take(lengths), out=chunk)
        chunk |= lengths.astype(np.uint8)
        start += len(part)
    return words


def _as_labels(words: NDArray[np.uint64]) -> pa.Array:
    table = words.astype(">u8").view(np.uint8)
    lengths = table[_WORD - 1 :: _WORD]
    offsets = np.zeros(len(words) + 1, np.int32)
    np.cumsum(lengths, out=offsets[1:])
    is_kept = _LEADING_BYTES.astype(">u8").take(lengths).view(np.uint8) != 0
    return join_labels(offsets, table[is_kept])
