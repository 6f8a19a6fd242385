"""Accumulo's own client. Every loop over cells is in iterators-java/baselines."""

from pathlib import Path
from typing import Any

import jpype
import numpy as np
import pyarrow as pa

from benchmarks import jvm
from benchmarks.checks import Checksum
from benchmarks.matrices import Labelled

QUICK_FILES = {"table.file.compress.type": "snappy"}
_WRITER_BUFFER_BYTES = 4 << 20


class Stock:
    def __init__(self, client_properties: Path, cores: int) -> None:
        jvm.start()
        self.tablets = 2 * max(2, cores)
        builder = _accumulo("client.Accumulo").newClient()
        self._client = builder.from_(str(client_properties)).build()
        self._tables = self._client.tableOperations()
        self._scans = _baseline("Scans")(self._client, self.tablets)
        self._writes = _baseline("Writes")(self._client, cores)

    def close(self) -> None:
        self._client.close()

    def rows(self, matrix: Labelled) -> Any:
        """Copy a matrix into the JVM, and choose the splits that share its entries evenly."""
        labels, csr = matrix.labels, matrix.csr
        _, label_starts, label_bytes = labels.buffers()
        arrays = (
            np.frombuffer(label_bytes, np.int8),
            np.frombuffer(label_starts, np.int32, len(labels) + 1, 4 * labels.offset),
            csr.indptr.astype(np.int32, copy=False),
            csr.indices.astype(np.int32, copy=False),
            csr.data,
        )
        return _baseline("Rows")(*map(jpype.JArray.of, arrays), self.tablets)

    def create_plain(self, table: str) -> None:
        self._tables.create(table)

    def create_for(self, table: str, rows: Any, settings: dict[str, str] = QUICK_FILES) -> None:
        """Create a table with the splits that suit `rows`, and wait until it is served."""
        configuration = _accumulo("client.admin.NewTableConfiguration")()
        if splits := rows.splits():
            configuration.withSplits(splits)
        self._tables.create(table, configuration.setProperties(_java_map(settings)))
        # A BatchWriter that finds a tablet unassigned pauses for a second. A scan retries sooner.
        self.scan_empty(table)

    def add_splits(self, table: str, rows: Any) -> None:
        if splits := rows.splits():
            self._tables.addSplits(table, splits)

    def drop_if_present(self, table: str) -> None:
        if self._tables.exists(table):
            self._tables.delete(table)

    def flush(self, table: str) -> None:
        self._tables.flush(table, None, None, True)

    def write(self, table: str, matrix: Labelled, settings: dict[str, str] = QUICK_FILES) -> None:
        """Create a table and fill it through BatchWriters."""
        rows = self.rows(matrix)
        self.create_for(table, rows, settings)
        self._writes.byMutations(table, rows, _WRITER_BUFFER_BYTES)

    def write_row_per_edge(self, table: str, matrix: Labelled) -> None:
        """Create a flushed table with default settings, whose rows are each an edge's two ends."""
        rows = self.rows(matrix)
        self.create_for(table, rows, {})
        self._writes.rowPerEdge(table, rows)
        self.flush(table)

    def import_rows(self, table: str, rows: Any, directory: Path) -> None:
        self._writes.byImport(table, rows, str(directory), _java_map(QUICK_FILES))

    def read(self, table: str) -> Labelled:
        cells = self._scans.read(table)
        starts, text = np.array(cells.labelStarts), np.array(cells.labelBytes)
        labels = pa.StringArray.from_buffers(len(starts) - 1, *map(pa.py_buffer, (starts, text)))
        return Labelled.from_cells(
            labels, *map(np.asarray, (cells.rows, cells.columns, cells.values))
        )

    def pass_over(self, table: str) -> None:
        self._scans.passOver(table)

    def scan_empty(self, table: str) -> None:
        self._scans.scanEmpty(table)

    def checksum(self, table: str) -> Checksum:
        found = self._scans.checksum(table)
        return Checksum(int(found.entries), int(found.digest))


def _java_map(settings: dict[str, str]) -> Any:
    """A dict would go as a proxy, whose release by a Java thread can abort Python as it exits."""
    copy = jpype.JClass("java.util.HashMap")()
    for name, value in settings.items():
        copy.put(name, value)
    return copy


def _accumulo(name: str) -> Any:
    return jpype.JClass(f"org.apache.accumulo.core.{name}")


def _baseline(name: str) -> Any:
    return jpype.JClass(f"graphulo.baselines.{name}")
