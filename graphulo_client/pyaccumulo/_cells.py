"""What a scan returns, and what a write takes."""

from typing import NamedTuple, cast

from graphulo_client._gateway import client
from graphulo_client.pyaccumulo._arguments import Text, optional_bytes, timestamp, to_bytes, to_text


class Cell(NamedTuple):
    """An entry: row, column family, qualifier and visibility, timestamp, and value."""

    row: str
    cf: str
    cq: str
    cv: str
    ts: int
    val: str


def decode(cell: client.Cell) -> Cell:
    return Cell(
        to_text(cell.row),
        to_text(cell.family),
        to_text(cell.qualifier),
        to_text(cell.visibility),
        cast(int, cell.timestamp),
        to_text(cell.value or b""),
    )


class Mutation:
    """Changes to one row."""

    def __init__(self, row: Text) -> None:
        self._row = to_bytes(row)
        self.updates: list[client.Cell] = []

    @property
    def row(self) -> str:
        return to_text(self._row)

    @row.setter
    def row(self, row: Text) -> None:
        self._row = to_bytes(row)
        self.updates = [cell._replace(row=self._row) for cell in self.updates]

    def put(
        self,
        cf: Text | None = "",
        cq: Text | None = "",
        cv: Text | None = None,
        ts: int | None = None,
        val: Text | None = "",
        is_delete: bool | None = None,
    ) -> None:
        """Set a cell, or delete its versions up to `ts`. Without `ts`, the server's time counts."""
        family, qualifier, visibility, value = (
            optional_bytes(part) or b"" for part in (cf, cq, cv, val)
        )
        self.updates.append(
            client.Cell(
                self._row,
                family,
                qualifier,
                visibility,
                None if is_delete else value,
                timestamp(ts),
            )
        )
