"""A batch of entries on the client: what file readers yield and file writers take."""

from collections.abc import Iterator
from typing import NamedTuple

import pyarrow as pa

MAX_LABEL_BYTES = 65_536
BATCH_ENTRIES = 1 << 20

POOL = pa.system_memory_pool()
"""For a load's large arrays. Arrow's own pool would keep tens of megabytes for each thread."""


class Triples(NamedTuple):
    """Three Arrow arrays of one length, without nulls.

    Labels are binary, since a table's need not be UTF-8. Values are int64, float64 or binary text.
    """

    rows: pa.Array
    columns: pa.Array
    values: pa.Array

    def in_batches(self) -> Iterator["Triples"]:
        for start in range(0, len(self.rows), BATCH_ENTRIES):
            yield Triples(*(part[start : start + BATCH_ENTRIES] for part in self))
