"""Entries from the client, sorted a batch at a time into runs of blocks in the work table."""

import uuid
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import cycle
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from graphulo_client._plan import wire
from graphulo_client._plan.blocks import NO_LABELS, Block, ValueType, widest
from graphulo_client._plan.numbering import number_labels
from graphulo_client._plan.stored import Run, Stored
from graphulo_client._plan.worktable import WorkTable
from graphulo_client._triples import Triples
from graphulo_client.errors import IntegerOverflowError, InvalidArgumentError

_BLOCK_BYTES = 1 << 21
_RUN_BYTES = 20 << 20
_BATCHES_IN_FLIGHT = 2
_SAMPLES = 32
_INT64 = np.iinfo(np.int64)


def upload(work: WorkTable, batches: Iterable[Triples], *, add_repeats: bool) -> Stored:
    """Repeated entries add up, or else any one of them stands."""
    partitions = cycle(work.stores.values())

    def send(group: list[Triples], partition: int) -> tuple[ValueType, Run]:
        whole = _sort(group, add_repeats)
        return whole.type, work.own(_write(work, partition, whole))

    # Arrow and NumPy let go of the GIL, so sorting overlaps with reading the next batch.
    sending: deque[Future[tuple[ValueType, Run]]] = deque()
    sent = []
    with ThreadPoolExecutor(_BATCHES_IN_FLIGHT) as pool:
        for group in _grouped(batches):
            if len(sending) == _BATCHES_IN_FLIGHT:
                sent.append(sending.popleft().result())
            sending.append(pool.submit(send, group, next(partitions)))
        sent += [each.result() for each in sending]
    value_type = widest([each for each, _ in sent])
    return Stored(value_type, [run for _, run in sent], combine="plus" if add_repeats else "any")


def _grouped(batches: Iterable[Triples]) -> Iterator[list[Triples]]:
    """Fewer and longer runs leave the servers less to merge."""
    waiting: list[Triples] = []
    for batch in batches:
        if waiting and batch.values.type != waiting[0].values.type:
            yield waiting
            waiting = []
        waiting += [batch] if len(batch.rows) else []
        if sum(array.nbytes for each in waiting for array in each) >= _RUN_BYTES:
            yield waiting
            waiting = []
    if waiting:
        yield waiting


def _sort(group: list[Triples], add_repeats: bool) -> Block:
    """Empties the group, so that the labels' memory is free for the sort."""
    row_parts, column_parts, value_parts = map(list, zip(*group, strict=True))
    group.clear()
    rows, row_numbers = number_labels(row_parts)
    columns, column_numbers = number_labels(column_parts)
    places = row_numbers.astype(np.int64)
    places *= len(columns)
    places += column_numbers
    value_type: ValueType
    if pa.types.is_binary(value_parts[0].type):
        value_type, (texts, values) = "text", number_labels(value_parts)
    else:
        value_type = "int64" if pa.types.is_integer(value_parts[0].type) else "float64"
        texts, values = NO_LABELS, np.concatenate([each.to_numpy() for each in value_parts])
    del row_parts, column_parts, value_parts, row_numbers, column_numbers

    if value_type == "int64" and (values == 1).all():
        places.sort()
    else:
        places, order = _sort_stably(places)
        values = values[order]
    firsts = np.flatnonzero(np.diff(places, prepend=-1))
    row_numbers, column_numbers = np.divmod(places[firsts], len(columns))

    def name(entry: int) -> str:
        row, column = rows[row_numbers[entry]].as_py(), columns[column_numbers[entry]].as_py()
        return f"row {row.decode(errors='replace')!r}, column {column.decode(errors='replace')!r}"

    if len(firsts) < len(places):
        if add_repeats and value_type == "text":
            repeated = int(np.argmax(np.diff(firsts, append=len(places)) > 1))
            raise InvalidArgumentError(
                f"The entry at {name(repeated)} is given twice, and text cannot be added up. "
                "Keep one of them."
            )
        if add_repeats and (entry := _first_overflow(values, firsts)) is not None:
            raise IntegerOverflowError(
                f"The repeated weights at {name(entry)} add up to more than a 64-bit integer "
                "holds. Write them as floats, with a decimal point."
            )
        values = np.add.reduceat(values, firsts) if add_repeats else values[firsts]
    starts = np.searchsorted(row_numbers, np.arange(len(rows) + 1)).astype(np.int32)
    kept = None if value_type == "int64" and (values == 1).all() else values
    return Block(value_type, rows, columns, starts, column_numbers.astype(np.int32), kept, texts)


def _sort_stably(keys: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """With each key's position in its low bits, a plain sort does it, at a tenth of the cost."""
    bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + bits > 63:
        order = np.argsort(keys, kind="stable")
        return keys[order], order
    keys <<= bits
    keys |= np.arange(len(keys))
    keys.sort()
    return keys >> bits, keys & ((1 << bits) - 1)


def _first_overflow(values: NDArray[Any], firsts: NDArray[Any]) -> int | None:
    if values.dtype.kind != "i" or max(-int(values.min()), int(values.max())) < 2**63 // len(
        values
    ):
        return None
    # NumPy wraps silently, so sums that come near the limit are redone in Python's integers.
    near_limit = np.add.reduceat(np.abs(values.astype(np.float64)), firsts) > _INT64.max / 2
    ends = np.append(firsts[1:], len(values))
    for entry in np.flatnonzero(near_limit):
        if not _INT64.min <= sum(values[firsts[entry] : ends[entry]].tolist()) <= _INT64.max:
            return int(entry)
    return None


def _write(work: WorkTable, partition: int, whole: Block) -> Run:
    name = f"run-{uuid.uuid4().hex[:23]}"
    cells: dict[bytes, bytes] = {}
    manifest: dict[str, list[bytes]] = {"firstRows": [], "lastRows": []}
    for number, block in enumerate(_cut(whole)):
        cells[wire.block_qualifier(number)] = block.encode()
        manifest["firstRows"].append(block.rows[0].as_py())
        manifest["lastRows"].append(block.rows[-1].as_py())
    blocks, size = len(cells), sum(map(len, cells.values()))
    work.write(partition, name, {**cells, wire.MANIFEST_QUALIFIER: wire.to_json(manifest).encode()})
    ends = _even_ends(whole, _SAMPLES)
    weights = np.diff(whole.starts[ends], prepend=0).tolist()
    samples = list(zip(whole.rows.take(ends - 1).to_pylist(), weights, strict=True))
    first, last = manifest["firstRows"][0], manifest["lastRows"][-1]
    entries, rows, width = len(whole.indices), len(whole.rows), len(whole.columns)
    ones = whole.values is None
    return Run(partition, name, blocks, first, last, entries, rows, size, width, samples, ones=ones)


def _even_ends(whole: Block, parts: int) -> NDArray[Any]:
    """The row after each of at most this many parts of about equal entries."""
    entries = len(whole.indices)
    return np.unique(np.searchsorted(whole.starts, -(np.arange(1, parts + 1) * -entries // parts)))


def _cut(whole: Block) -> Iterator[Block]:
    label_bytes = sum(
        labels.nbytes / max(len(labels), 1) for labels in (whole.columns, whole.texts)
    )
    size = whole.rows.nbytes + len(whole.indices) * (12 + label_bytes)
    count = len(whole.indices)
    step = -(count // -(int(size // _BLOCK_BYTES) + 1))
    for start in range(0, count, step):
        stop = min(start + step, count)
        first, last = np.searchsorted(whole.starts, [start, stop - 1], side="right") - 1
        columns, indices = _used(whole.columns, whole.indices[start:stop])
        texts, values = NO_LABELS, None if whole.values is None else whole.values[start:stop]
        if whole.type == "text" and values is not None:
            texts, values = _used(whole.texts, values)
        starts = whole.starts[first : last + 2].clip(start, stop) - start
        rows = whole.rows[first : last + 1]
        yield Block(whole.type, rows, columns, starts, indices, values, texts)


def _used(labels: pa.Array, references: NDArray[Any]) -> tuple[pa.Array, NDArray[Any]]:
    used = np.zeros(len(labels), np.bool_)
    used[references] = True
    return labels.filter(used), (np.cumsum(used, dtype=np.int32) - 1)[references]
