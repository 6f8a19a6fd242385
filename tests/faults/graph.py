"""The job's input, and what SciPy makes of it at each step."""

import numpy as np
from scipy import sparse

from tests.faults import gate
from tests.faults.job import STEPS


class Graph:
    def __init__(self, size, entries):
        rng = np.random.default_rng(0)
        places = np.divmod(rng.choice(size * size, entries, replace=False), size)
        A = sparse.csr_array((1 + rng.permutation(entries), places), shape=(size, size))
        self.rows = [_label(row) for row in range(size)]
        self._steps = dict(zip(STEPS, (A, A @ A, (A @ A @ A).multiply(A > 0)), strict=True))

    def save(self, cluster, table, tablets):
        splits = self.rows[:: len(self.rows) // tablets][1:]
        cluster.stock.create_table(table, splits, gate.READER)
        cells = self._cells("reading").items()
        cluster.stock.write(table, [(row, "", column, value) for (row, column), value in cells])
        cluster.stock.flush(table)

    def cells(self):
        return self._cells("reading")

    def answer(self, factor):
        return {place: factor * value for place, value in self._cells("writing").items()}

    def landmarks(self, step):
        """The values that occur only once in a step's output, each after its row's number."""
        matrix = self._steps[step].tocoo()
        _, first, counts = np.unique(matrix.data, return_index=True, return_counts=True)
        return [(int(matrix.row[at]), int(matrix.data[at])) for at in first[counts == 1]]

    def _cells(self, step):
        cells = self._steps[step].todok().items()
        return {(_label(row), _label(column)): int(value) for (row, column), value in cells}


def split_before(row):
    return f"{_label(row - 1)}~"


def contents(stock, table):
    """The table as Accumulo's own client reads it."""
    cells = stock.scan(table)
    found = {(cell.row, cell.qualifier): int(cell.value) for cell in cells}
    assert len(found) == len(cells)
    return found


def _label(vertex):
    return f"{vertex:03}"
