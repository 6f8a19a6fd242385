"""Labels as their positions in a sorted list of the distinct ones."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from graphulo_client._plan.storage.blocks import NO_LABELS
from graphulo_client._triples import POOL

_WORD = 8
_WORDS_IN_CACHE = 1 << 15
_RECENT_BITS = 17
_NO_WORD = ~np.uint64(0)
_HASH_FACTORS = (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
_VIEW = np.dtype([("length", "<u4"), ("start", ">u8"), ("rest", "V4")])
"""How Arrow's binary view holds a label of up to 12 bytes, padded with zeros."""

Mask = NDArray[np.bool_]
Words = NDArray[np.uint64]
Part: TypeAlias = pa.Array | Words
"""Labels, or their words."""


def number_labels(parts: Sequence[Part]) -> tuple[pa.Array, NDArray[np.int32]]:
    """The distinct labels of all the parts in order, and each given label's position in them."""
    parts = [packed(part) if isinstance(part, pa.Array) else part for part in parts if len(part)]
    if not parts:
        return NO_LABELS, np.zeros(0, np.int32)
    if not any(isinstance(part, pa.Array) for part in parts):
        distinct = np.concatenate(list(_without_many_repeats(parts)))
        distinct.sort()
        distinct = distinct.compress(is_first_of_equals(distinct))
        return _as_labels(distinct), _positions(parts, distinct, _HASH_FACTORS)
    parts = [part if isinstance(part, pa.Array) else _as_labels(part) for part in parts]
    chunks = pa.chunked_array(parts, pa.binary()).dictionary_encode().chunks
    distinct = chunks[-1].dictionary
    order = pc.sort_indices(distinct).to_numpy()
    positions = np.empty(len(order), np.int32)
    positions[order] = np.arange(len(order), dtype=np.int32)
    numbers = [positions.take(chunk.indices.to_numpy()) for chunk in chunks]
    return distinct.take(order), np.concatenate(numbers)


def is_first_of_equals(ascending: NDArray[Any]) -> Mask:
    is_first = np.ones(len(ascending), np.bool_)
    np.not_equal(ascending[1:], ascending[:-1], out=is_first[1:])
    return is_first


def packed(labels: pa.Array) -> Part:
    """Short labels as integers in the same order, which are numbered in a third of the time.

    A word is a label's bytes, padded with zeros, and then its length.
    """
    if pc.binary_length(labels, memory_pool=POOL).to_numpy().max() >= _WORD:
        return labels
    # A cast also allocates for all that comes before a slice, so slices of one array took n² time.
    own = pa.concat_arrays([labels], memory_pool=POOL) if labels.offset else labels
    viewed = own.cast(pa.binary_view(), memory_pool=POOL)
    views = np.frombuffer(viewed.buffers()[1], _VIEW, len(labels), viewed.offset * _VIEW.itemsize)
    return np.bitwise_or(views["start"], views["length"], dtype=np.uint64)


def _without_many_repeats(parts: Sequence[Words]) -> Iterator[Words]:
    """Drops the words that were seen lately, for less than it would cost to sort them."""
    recent = np.full(1 << _RECENT_BITS, _NO_WORD)
    for words in _in_cache(parts):
        slots = _slots(words, _HASH_FACTORS[0], _RECENT_BITS)
        unseen = np.flatnonzero(recent.take(slots) != words)
        recent[slots.take(unseen)] = new = words.take(unseen)
        yield new


def _positions(
    parts: Sequence[Words], distinct: Words, factors: Sequence[int]
) -> NDArray[np.int32]:
    """Looks in a hash table. Words that share their slot go on to another, and last to a search.

    Arrow's dictionary is slower, and takes the more memory the more of the words are distinct.
    """
    if not (factors and len(distinct)):
        return np.searchsorted(distinct, np.concatenate(parts)).astype(np.int32)
    bits = len(distinct).bit_length() + 2
    table = np.empty(1 << bits, np.int32)
    own, numbers = _slots(distinct, factors[0], bits), np.arange(len(distinct), dtype=np.int32)
    table[own] = numbers
    table[own[table.take(own) != numbers]] = -1
    positions = np.empty(sum(map(len, parts)), np.int32)
    lost, start = [], 0
    for words in _in_cache(parts):
        positions[start : start + len(words)] = found = table.take(_slots(words, factors[0], bits))
        lost.append(words[found < 0])
        start += len(words)
    sharing = np.flatnonzero(table.take(own) < 0)
    del table, own
    among_sharing = _positions([np.concatenate(lost)], distinct[sharing], factors[1:])
    positions[positions < 0] = sharing.take(among_sharing)
    return positions


def _slots(words: Words, factor: int, bits: int) -> NDArray[np.int64]:
    hashes = words * np.uint64(factor)
    hashes >>= np.uint64(64 - bits)
    return hashes.view(np.int64)


def _in_cache(parts: Sequence[Words]) -> Iterator[Words]:
    for part in parts:
        for start in range(0, len(part), _WORDS_IN_CACHE):
            yield part[start : start + _WORDS_IN_CACHE]


def _as_labels(words: Words) -> pa.Array:
    views = np.zeros(len(words), _VIEW)
    views["length"] = words.astype(np.uint8)
    views["start"] = words & ~np.uint64(0xFF)
    buffers = [None, pa.py_buffer(views.view(np.uint8))]
    return pa.Array.from_buffers(pa.binary_view(), len(words), buffers).cast(
        pa.binary(), memory_pool=POOL
    )
