"""Warns where the column families that a read met are probably not what its caller meant."""

from collections.abc import Collection

from graphulo_client._gateway.client import Gateway
from graphulo_client._plan.operations.sources import Table
from graphulo_client._plan.tables import fetch
from graphulo_client._warning import warn

_MOST_LISTED = 10
_ENTRIES_TO_SAMPLE = 50_000
_MOST_REPORTED, _LONGEST_REPORTED = 16, 200
"""A task reports no more families, and no more bytes of each."""


def check(gateway: Gateway, table: Table, met: Collection[bytes], *, is_whole: bool) -> bool:
    """Whether it warned, which it does once. `is_whole` says that every row and column was read."""
    if table.is_checked.is_set():
        return False
    if table.families is None:
        if len(met) <= 1 or (table.layout and table.layout.is_custom):
            return False
        table.is_checked.set()
        warn(
            f"The table {table.name!r} has the column families {_listed(met)}, which are read "
            "as one matrix: all their cells count as entries, and those in one place add up. "
            f"To read one, use db.table({table.name!r}, family=...)."
        )
        return True
    is_whole &= table.layout is None or not any(table.layout.rows)
    if met and not is_whole and len(table.families) > 1:
        return False
    table.is_checked.set()
    absent = [each for each in table.families if each[:_LONGEST_REPORTED] not in met]
    if not absent or len(met) >= _MOST_REPORTED:
        return False
    if not is_whole and _first_families(gateway, Table(table.name, table.families), 0):
        return False
    others = _first_families(gateway, Table(table.name), _ENTRIES_TO_SAMPLE)
    hint = (
        f"Its first rows have the {_named(others)}."
        if others
        else "This connection sees no cell in any other family either."
    )
    outcome = "" if met else ", so the matrix is empty"
    warn(f"The table {table.name!r} has no cell in the column {_named(absent)}{outcome}. {hint}")
    return True


def _named(families: Collection[bytes]) -> str:
    return f"{'families' if len(families) > 1 else 'family'} {_listed(families)}"


def _first_families(gateway: Gateway, table: Table, entries: int) -> set[bytes]:
    parts = fetch.sample(gateway, table, entries, "pattern").parts
    return {family for part in parts for family in part.families}


def _listed(families: Collection[bytes]) -> str:
    names = [repr(each.decode(errors="surrogateescape")) for each in sorted(families)]
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED:] = ["more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
