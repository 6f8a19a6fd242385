"""What every workload works with: an instance, both clients, and tables that clear up."""

import os
import tempfile
import uuid
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import graphulo_client as graphulo
from benchmarks import machine
from benchmarks.checks import Checksum, require_equal
from benchmarks.graphs import DATA, GRID, Inputs
from benchmarks.matrices import Labelled
from benchmarks.stock import Stock
from benchmarks.timing import Stopwatch
from graphulo_client._deploy import embedded


@dataclass(frozen=True)
class Options:
    inputs: Inputs
    entries: int
    repeats: int
    warm_up_seconds: int


@dataclass(frozen=True)
class Bench:
    options: Options
    db: graphulo.Database
    stock: Stock
    instance: embedded.Status

    def stopwatch(self) -> Stopwatch:
        return Stopwatch(self.options.warm_up_seconds, self.options.repeats)

    def inputs(self, scales: Sequence[int] = (), names: Sequence[str] = ()) -> Inputs:
        """The inputs that the command named or, if it named none, these."""
        chosen = self.options.inputs
        if chosen.scales or chosen.names:
            return chosen
        return Inputs(scales, [each for each in names if each == GRID or DATA.is_dir()])

    def memory_facts(self, client_mebibytes: int) -> dict[str, float]:
        assert self.instance.tserver_megabytes is not None
        return {
            "client's peak MiB": client_mebibytes,
            "server's heap limit MiB": self.instance.tserver_megabytes,
        }

    @contextmanager
    def new_table(self) -> Iterator[str]:
        """An unused name. A table that has it by the end is dropped."""
        table = f"benchmark_{uuid.uuid4().hex[:12]}"
        try:
            yield table
        finally:
            self.stock.drop_if_present(table)

    @contextmanager
    def input_table(self, matrix: Labelled) -> Iterator[str]:
        """A flushed table of several tablets, with Accumulo's default settings."""
        with self.new_table() as table:
            self.stock.write(table, matrix, settings={})
            self.stock.flush(table)
            yield table

    @contextmanager
    def imported_table(self, matrix: Labelled) -> Iterator[str]:
        """The same from files, which is quicker, for a table whose reading is not compared."""
        with self.new_table() as table:
            rows = self.stock.rows(matrix)
            self.stock.create_for(table, rows)
            with self.directory() as directory:
                self.stock.import_rows(table, rows, directory)
            del rows
            yield table

    @contextmanager
    def output_table(self, what: str, expected: Checksum | None) -> Iterator[str]:
        """A name for a result, which is then scanned and compared, unless nothing is expected."""
        with self.new_table() as table:
            yield table
            if expected is not None:
                require_equal(what, self.stock.checksum(table), expected)

    @contextmanager
    def directory(self) -> Iterator[Path]:
        """On the instance's disk, since a bulk import moves its files."""
        with tempfile.TemporaryDirectory(dir=self.instance.home / "run") as path:
            yield Path(path)


@contextmanager
def open_bench(options: Options, *, may_share: bool = True) -> Iterator[Bench]:
    """Start an instance for this run alone, unless GRAPHULO_TEST_HOME names one to share."""
    with ExitStack() as stack:
        shared_home = may_share and os.environ.get("GRAPHULO_TEST_HOME")
        home = shared_home or stack.enter_context(tempfile.TemporaryDirectory(prefix="graphulo-"))
        settings = {"GRAPHULO_HOME": home, "GRAPHULO_URL": "", "GRAPHULO_IDLE_SECONDS": "3600"}
        stack.enter_context(mock.patch.dict(os.environ, settings))
        if not shared_home:
            stack.callback(embedded.stop)
        db = stack.enter_context(graphulo.connect())
        instance = embedded.status()
        assert instance.client_properties is not None
        stock = stack.enter_context(closing(Stock(instance.client_properties, machine.cores())))
        yield Bench(options, db, stock, instance)
