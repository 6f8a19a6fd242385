"""Warns where the column families that a read met are probably not what its caller meant."""

from collections.abc import Collection

from graphulo_client._gateway.client import Gateway
from graphulo_client._plan.operations.sources import Table
from graphulo_client._plan.tables import fetch
from graphulo_client._warning import warn

_MOST_LISTED = 10
_ENTRIES_TO_SAMPLE = 50_000


def check(gateway: Gateway, table: Table, met: Collection[bytes], *, is_whole: bool) -> None:
    """`is_whole` says that the read took every row and column. A table is warned of once."""
    if table.is_checked.is_set():
        return
    if table.family is None:
        if len(met) > 1:
            table.is_checked.set()
            warn(
                f"The table {table.name!r} has the column families {_listed(met)}, which are read "
                "as one matrix: all their cells count as entries, and those in one place add up. "
                f"To read one, use db.table({table.name!r}, family=...)."
            )
        return
    table.is_checked.set()
    if met or (not is_whole and _first_families(gateway, table, 0)):
        return
    others = _first_families(gateway, Table(table.name), _ENTRIES_TO_SAMPLE)
    hint = (
        f"Its first rows have the {'families' if len(others) > 1 else 'family'} {_listed(others)}."
        if others
        else "This connection sees no cell in any other family either."
    )
    warn(
        f"The table {table.name!r} has no cell in the column family {_listed([table.family])}, so "
        f"the matrix is empty. {hint}"
    )


def _first_families(gateway: Gateway, table: Table, entries: int) -> set[bytes]:
    parts = fetch.sample(gateway, table, entries, "pattern").parts
    return {family for part in parts for family in part.families}


def _listed(families: Collection[bytes]) -> str:
    names = [repr(each.decode(errors="surrogateescape")) for each in sorted(families)]
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED:] = ["more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
