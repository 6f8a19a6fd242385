"""Operands that are larger than the memory of a small tablet server."""

import numpy as np
import pytest

from graphulo_client._deploy import jars
from tests.support.cluster import Cluster

pytestmark = pytest.mark.long

HEAP_MEGABYTES = 512
BUDGET_BYTES = 0.4 * HEAP_MEGABYTES * 2**20


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    directory = tmp_path_factory.mktemp("small")
    with Cluster(directory, [[jars.SERVER]], tserver_megabytes=HEAP_MEGABYTES) as cluster:
        yield cluster


@pytest.fixture
def db(cluster):
    (server,) = cluster.tablet_servers
    with cluster.connect() as db:
        yield db
    assert server.is_running
    assert cluster.live_addresses() == {server.address}
    assert "OutOfMemoryError" not in server.log.read_text()


def test_a_right_operand_of_five_times_the_budget(db, cluster):
    # The outer product of two random vectors, so that the client never has to hold it.
    rng = np.random.default_rng(5)
    down, across = rng.integers(1, 1000, 9600), rng.integers(1, 1000, 9600)
    column = db.from_triples(range(len(down)), ["x"] * len(down), down)
    row = db.from_triples(["x"] * len(across), range(len(across)), across)
    (column @ row).save("large")
    B = db["large"]
    assert B.dtype == "int64"
    assert sum(run.size for run in B._engine.results[B._node].runs) >= 5 * BUDGET_BYTES

    left = rng.integers(1, 1000, (3, len(down)))
    rows, inner = np.indices(left.shape).reshape(2, -1)
    (db.from_triples(rows, inner, left.ravel()) @ B).save("product")
    expected = np.outer(left @ down, across)
    assert db["product"].to_dict() == {
        (str(i), str(j)): v for (i, j), v in np.ndenumerate(expected)
    }


def test_a_row_of_two_million_entries(db):
    leaves = np.arange(2_000_000)
    weights = leaves % 1000 + 1
    db.from_triples(["hub"] * len(leaves), leaves, weights).save("hub")
    H = db["hub"]
    assert (H @ H.T).to_dict() == {("hub", "hub"): int(weights @ weights)}

    (db.from_triples(["a", "b"], ["hub", "hub"], [2, 3]) @ H).save("scaled")
    matrix, rows, columns = db["scaled"].to_scipy()
    assert rows == ["a", "b"]
    assert np.array_equal(matrix.toarray(), np.outer([2, 3], weights[np.array(columns, int)]))
    assert len(columns) == len(leaves)
