"""Labels from a file: the limit on their length, and numbers for records that have none."""

import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays
from graphulo_client._formats.source import Source
from graphulo_client._triples import MAX_LABEL_BYTES


def checked_labels(source: Source, labels: pa.Array, lines: arrays.Integers) -> pa.Array:
    lengths = pc.binary_length(labels).to_numpy()
    if (index := arrays.first(lengths > MAX_LABEL_BYTES)) is not None:
        raise source.error(
            f"a label has {lengths[index]:,} bytes, and the limit is {MAX_LABEL_BYTES:,}. "
            f"Shorten it, or choose other columns.",
            lines[index],
        )
    return labels.cast(pa.binary())


def numerals(numbers: arrays.Integers) -> pa.Array:
    return pa.array(numbers).cast(pa.string()).cast(pa.binary())
