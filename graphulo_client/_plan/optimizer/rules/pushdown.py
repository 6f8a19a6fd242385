"""Rules that move a stage into the read of a table beneath it."""

from dataclasses import replace

from graphulo_client._plan.operations.entries import (
    Pattern,
    SelectRanges,
    SelectRowsOf,
)
from graphulo_client._plan.operations.sources import ReadTable
from graphulo_client._plan.operations.stage import Stage


def read_only_the_pattern(read: ReadTable, stage: Stage) -> ReadTable | None:
    return replace(read, reading="pattern") if isinstance(stage, Pattern) else None


def read_only_the_ranges(read: ReadTable, stage: Stage) -> ReadTable | None:
    if isinstance(stage, SelectRanges) and not read.selection:
        return replace(read, selection=stage.selection)
    return None


def seek_the_rows(read: ReadTable, stage: Stage) -> ReadTable | None:
    if isinstance(stage, SelectRowsOf) and not read.selection and read.table.can_seek:
        return replace(read, rows_of=stage.vectors[0])
    return None
