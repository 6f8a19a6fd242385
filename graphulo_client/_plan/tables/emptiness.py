"""Warns where a window or a layout's filter has kept nothing, or probably too much."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from graphulo_client._plan.operations.sources import Table
from graphulo_client._warning import warn

_AS_SECONDS = range(10**8, 10**10)
"""As milliseconds, these are in the first months of 1970."""


def check(table: Table, tallies: Sequence[Mapping[str, int]], entries: int) -> None:
    """After a read of the whole table, with Java's Tally from each task."""
    assert table.layout is not None
    since, until = table.layout.window
    earliest = min((each["earliest"] for each in tallies), default=1)
    latest = max((each["latest"] for each in tallies), default=0)
    has_times = earliest <= latest
    times = f"Its times run from {spelled_time(earliest)} to {spelled_time(latest)}."
    if not entries and has_times:
        ends = {"since": since, "until": until}
        window = " and ".join(
            f"{name} {spelled_time(end)}" for name, end in ends.items() if end is not None
        )
        warn(f"The table {table.name!r} has no edge {window}, so the matrix is empty. {times}")
    elif not entries:
        cells = sum(each["cells"] for each in tallies)
        warn(
            f"None of the {cells:,} cells that were read from the table {table.name!r} makes an "
            f"edge, so the matrix is empty. db.describe({table.name!r}) shows what it holds."
        )
    elif has_times and (since or 0) in _AS_SECONDS and earliest >= 10 * _AS_SECONDS.stop:
        warn(
            f"since={since} is {spelled_time(since or 0)}, which keeps every edge of the table "
            f"{table.name!r}. If it is in seconds, multiply it by 1000. {times}"
        )


def spelled_time(millis: int) -> str:
    """A number that is no plausible time, such as a logical one, stays a number."""
    if abs(millis) >= _AS_SECONDS.start:
        with suppress(OverflowError):
            moment = datetime(1970, 1, 1) + timedelta(milliseconds=millis)
            return f"{moment.isoformat(' ', 'milliseconds').removesuffix('.000')} UTC"
    return str(millis)
