"""Entries from the client, sorted a batch at a time into runs of blocks in the work table."""

import time
import uuid
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from functools import cache
from itertools import cycle
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from graphulo_client._plan import wire
from graphulo_client._plan.storage.blocks import NO_LABELS, Block, ValueType, widest
from graphulo_client._plan.storage.lineage import Origin
from graphulo_client._plan.storage.stored import Run, Stored
from graphulo_client._plan.storage.worktable import WorkTable
from graphulo_client._plan.upload.grouping import Grouping
from graphulo_client._plan.upload.sorting import sorted_block
from graphulo_client._triples import POOL, Triples

_BLOCK_BYTES = 1 << 21
_SMALL_BYTES = 1 << 16
"""Below this it is not worth asking the servers how large a block may be."""
_WRITE_BYTES = 3 << 20
_SAMPLES = 32

T = TypeVar("T")
U = TypeVar("U")


def upload(work: WorkTable, batches: Iterable[Triples], combine: str) -> Stored:
    """Repeated entries combine by plus, min, max or any."""
    partitions, grouping = cycle(work.stores.values()), Grouping()
    began = time.monotonic()

    prefix = f"run-{uuid.uuid4().hex[:8]}-"
    block_bytes = cache(lambda: work.room().block_bytes or _SMALL_BYTES)

    def send(whole: Block) -> tuple[ValueType, Run]:
        size = _SMALL_BYTES if whole.size <= _SMALL_BYTES else block_bytes()
        name = f"{prefix}{uuid.uuid4().hex[:15]}"
        return whole.type, _write(work, next(partitions), name, whole, min(size, _BLOCK_BYTES))

    # Arrow and NumPy let go of the GIL, so one run is read while one is sorted and one is sent.
    wholes = _one_ahead(lambda group: sorted_block(group, combine), grouping.groups(batches))
    try:
        with closing(wholes):
            sent = list(_one_ahead(send, map(grouping.learn_from, wholes)))
    except BaseException:
        work.discard(prefix)
        raise
    value_type = widest([each for each, _ in sent])
    work.lineage.note_work(time.monotonic() - began)
    return Stored(value_type, [run for _, run in sent], combine=combine)


def _one_ahead(work: Callable[[T], U], items: Iterable[T]) -> Generator[U, None, None]:
    """Works on each item in another thread, while the next is made and the last result is used."""
    with ThreadPoolExecutor(1) as pool:
        running: list[Future[U]] = []
        for item in items:
            done = [running.pop().result()] if running else []
            running.append(pool.submit(work, item))
            del item  # Here and below, no name may keep a run in memory.
            while done:
                yield done.pop()
        while running:
            yield running.pop().result()


def _write(work: WorkTable, partition: int, name: str, whole: Block, block_bytes: int) -> Run:
    cells: dict[bytes, bytes] = {}
    manifest: dict[str, list[bytes]] = {"firstRows": [], "lastRows": []}
    size = 0
    for number, block in enumerate(_cut(whole, block_bytes)):
        if sum(map(len, cells.values())) >= _WRITE_BYTES:
            work.write(partition, name, cells)
            cells = {}
        cells[wire.block_qualifier(number)] = block.encode()
        size += block.size
        manifest["firstRows"].append(block.rows[0].as_py())
        manifest["lastRows"].append(block.rows[-1].as_py())
    blocks = len(manifest["firstRows"])
    cells[wire.MANIFEST_QUALIFIER] = wire.to_json(manifest).encode()
    work.write(partition, name, cells)
    is_kept = len(cells) > blocks and work.lineage.has_room_for_uploads
    origin = Origin(name, partition, blocks, blocks + 1, size, uploaded=cells if is_kept else None)
    ends = _even_ends(whole, _SAMPLES)
    weights = np.diff(whole.starts[ends], prepend=0).tolist()
    samples = list(zip(whole.rows.take(ends - 1).to_pylist(), weights, strict=True))
    first, last = manifest["firstRows"][0], manifest["lastRows"][-1]
    entries, rows, width = len(whole.indices), len(whole.rows), len(whole.columns)
    ones = whole.values is None
    shape = entries, rows, size, width, int(np.diff(whole.starts).max())
    return work.own(Run(partition, name, blocks, first, last, *shape, samples, ones=ones), origin)


def _even_ends(whole: Block, parts: int) -> NDArray[Any]:
    """The row after each of at most this many parts of about equal entries."""
    entries = len(whole.indices)
    return np.unique(np.searchsorted(whole.starts, -(np.arange(1, parts + 1) * -entries // parts)))


def _cut(whole: Block, block_bytes: int) -> Iterator[Block]:
    label_bytes = sum(
        labels.nbytes / max(len(labels), 1) for labels in (whole.columns, whole.texts)
    )
    size = whole.rows.nbytes + len(whole.indices) * (12 + label_bytes)
    count = len(whole.indices)
    step = -(count // -(int(size // block_bytes) + 1))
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
    references = references.astype(np.intp)
    is_used = np.zeros(len(labels), np.bool_)
    is_used[references] = True
    used = np.flatnonzero(is_used)
    positions = np.empty(len(labels), np.int32)
    positions[used] = np.arange(len(used), dtype=np.int32)
    return pc.take(labels, used, memory_pool=POOL), positions.take(references)
