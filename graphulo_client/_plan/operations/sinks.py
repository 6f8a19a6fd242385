"""Where a step puts its entries."""

import secrets
from dataclasses import dataclass

from graphulo_client._plan.operations.stage import Sent, wire_fields
from graphulo_client._plan.storage.stored import Stored


@dataclass(frozen=True, eq=False)
class Sink(Sent):
    pass


@dataclass(frozen=True, eq=False)
class Store(Sink):
    """Into the work table."""

    symmetry_seed: int = secrets.randbits(63)
    """One for the process, so that any runs' hashes add up, and secret, so no input fools it."""


@dataclass(frozen=True, eq=False)
class TableWriter:
    """Java's class of this name explains the fields."""

    name: str
    table: str
    append: bool
    takes_files: bool
    snappy: bool
    family: bytes
    visibility: bytes
    supersedes: Stored | None

    def spec(self) -> dict[str, object]:
        return wire_fields(self, TableWriter)


@dataclass(frozen=True, eq=False)
class Publish(Sink):
    """Into a plain table."""

    to: TableWriter


@dataclass(frozen=True, eq=False)
class ReportScalar(Sink):
    """The one value of a reduction, into each task's report."""


@dataclass(frozen=True, eq=False)
class ReportSamples(Sink):
    """A sample of a vector of weights, into each task's report."""
