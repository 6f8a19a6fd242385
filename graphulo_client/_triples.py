"""A batch of entries on the client: what file readers yield and file writers take."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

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

    def both_ways(self) -> tuple["Triples", pa.Array]:
        """With the reverse of each entry that is no self loop; and which entry each comes from."""
        others = pc.indices_nonzero(pc.not_equal(self.rows, self.columns)).cast(pa.int64())
        reverse = (each.take(others) for each in (self.columns, self.rows, self.values))
        origins = pa.concat_arrays([pa.array(np.arange(len(self.rows)), pa.int64()), others])
        return Triples(*map(pa.concat_arrays, zip(self, reverse, strict=True))), origins

    def in_batches(self) -> Iterator["Triples"]:
        for start in range(0, len(self.rows), BATCH_ENTRIES):
            yield Triples(*(part[start : start + BATCH_ENTRIES] for part in self))
