"""What every reader yields: a file's edges, each listed once, and what the file says of them."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays
from graphulo_client._triples import Triples

_MOST_COMPARED = 1 << 17


class Edges(NamedTuple):
    triples: Triples
    lines: arrays.Integers
    undirected: bool | arrays.Mask = False
    extras: tuple[pa.Array, ...] = ()
    """The columns of `Events.columns`."""

    def both_ways(self, which: bool | arrays.Mask) -> "Edges":
        """Each reverse comes right after its edge, so that the last line is still the latest."""
        if not np.any(which):
            return self
        rows, columns, values = self.triples
        count = len(rows)
        picks = np.repeat(np.arange(count), 1 + (self._not_loops() & which))
        reverse = np.diff(picks, prepend=-1) == 0
        ends = pa.concat_arrays([rows, columns])
        triples = Triples(
            ends.take(picks + count * reverse),
            ends.take(picks + count * ~reverse),
            values.take(picks),
        )
        extras = tuple(extra.take(picks) for extra in self.extras)
        return Edges(triples, self.lines[picks], False, extras)

    def lists_both_directions(self) -> bool:
        """Tell whether every undirected edge is here twice, once from each end."""
        if not np.any(self.undirected) or len(self.lines) > _MOST_COMPARED:
            return False
        chosen = self._not_loops() & self.undirected
        rows, columns = (ends.filter(chosen) for ends in self.triples[:2])
        forward = pc.binary_join_element_wise(rows, columns, b"\0")
        backward = pc.binary_join_element_wise(columns, rows, b"\0")
        return bool(pc.all(pc.is_in(backward, value_set=forward), min_count=1).as_py())

    def _not_loops(self) -> arrays.Mask:
        return arrays.to_mask(pc.not_equal(self.triples.rows, self.triples.columns))
