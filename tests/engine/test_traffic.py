"""The graph stays in the servers: the bytes through the gateway do not follow its size."""

import numpy as np
import pytest

import graphulo_client as graphulo
from tests.support.relay import CountingRelay

NOISE = 5000
"""Of some 45,000 bytes: counts gain digits, and a step's reports come in one to four replies."""


@pytest.fixture
def bytes_for(instance, monkeypatch):
    # A poll costs some 100 bytes, and their number follows the machine's load, not the data.
    monkeypatch.setattr("graphulo_client._gateway.client._POLL_MILLIS", 10_000)
    # Small intermediates are otherwise freed later than large ones, with the work table.
    monkeypatch.setattr("graphulo_client._plan.storage.worktable._DEAD_RUNS_TO_FREE", 1)
    # Only large multiplies otherwise have the step that balances their work.
    monkeypatch.setattr("graphulo_client._plan.optimizer.cost.ENTRIES_TO_COUNT_PRODUCTS", 0)

    def measure(work):
        with CountingRelay(instance.host, instance.port) as relay:
            address = f"thrift://127.0.0.1:{relay.port}"
            with graphulo.connect(address, user=instance.user, password=instance.password) as db:
                result = work(db)
            return relay.count, result

    return measure


def saved(db, table_name, rows, columns):
    table = table_name()
    db.from_triples(rows + 10**6, columns + 10**6).pattern().save(table)
    return table


def test_a_multiply(db, table_name, bytes_for):
    def multiply(group):
        # Ten neighbours from a group of this size: as large an input, and a larger product.
        rows = np.repeat(np.arange(8000), 10)
        offsets = np.random.default_rng(1).permuted(np.tile(np.arange(group), (8000, 1)), axis=1)
        table = saved(db, table_name, rows, rows // group * group + offsets[:, :10].ravel())
        return bytes_for(lambda db: (db[table] @ db[table]).save(table_name()).nnz)

    (few_bytes, few), (many_bytes, many) = multiply(10), multiply(1000)
    assert many > 9 * few
    assert many_bytes < few_bytes + NOISE


@pytest.mark.long
def test_a_truss(db, table_name, bytes_for):
    def truss(vertices):
        rows = np.repeat(np.arange(vertices), 5)
        steps = np.tile([1, 2, 3, 4, 50], vertices)
        table = saved(db, table_name, rows, (rows + steps) % vertices)
        return bytes_for(lambda db: graphulo.k_truss(db[table], 5).save(table_name()).nnz)

    (few_bytes, few), (many_bytes, many) = truss(20_000), truss(200_000)
    assert (few, many) == (8 * 20_000, 8 * 200_000)
    assert many_bytes < few_bytes + NOISE


def test_the_count_does_see_data_that_crosses(db, table_name, bytes_for):
    table = saved(db, table_name, np.arange(50_000), np.arange(50_000))
    crossed, entries = bytes_for(lambda db: len(db[table].to_dict()))
    assert crossed > 10 * entries
