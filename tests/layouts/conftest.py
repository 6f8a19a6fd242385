import pytest

from tests.support.command import CommandInProcess


@pytest.fixture(scope="module")
def table_of(stock, table_name):
    """A function that makes a table of these cells. A split follows every so many rows."""

    def create(cells, properties=None, *, tablets=3, prefix="t", name=None, **options):
        rows = sorted({_bytes(cell[0]) for cell in cells} - {b""})
        splits = rows[len(rows) // tablets :: len(rows) // tablets + 1] if tablets > 1 else ()
        stock.create_table(name := name or table_name(prefix), splits, properties, **options)
        by_time = {}
        for cell in cells:
            by_time.setdefault(cell[5] if cell[5:] else None, []).append(cell[:5])
        for time, those in by_time.items():
            stock.write(name, those, time)
        return name

    return create


@pytest.fixture(scope="session")
def run():
    return CommandInProcess()


def _bytes(text):
    return text if isinstance(text, bytes) else text.encode(errors="surrogateescape")
