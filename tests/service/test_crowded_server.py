"""A stock tablet server of 768 MB, with full caches and ingest, under jobs on 6 million entries."""

import numpy as np
import pytest
from scipy import sparse

import graphulo_client as graphulo
from graphulo_client._deploy import jars
from tests.support.busy_server import fill_caches, ingesting, live_megabytes
from tests.support.cluster import Cluster
from tests.support.settings import BUDGET

pytestmark = pytest.mark.long

VERTICES = 1_000_000
OWN_MEGABYTES = 18
"""What the server has live before anything is cached."""


@pytest.fixture(scope="module")
def graph():
    """Random triangles and random edges, each stored both ways."""
    draw = np.random.default_rng(15)
    a, b, c = draw.integers(VERTICES, size=(3, 500_000))
    u, v = draw.integers(VERTICES, size=(2, 1_500_100))
    rows, columns = np.concatenate([a, b, c, u]), np.concatenate([b, c, a, v])
    one_way = sparse.coo_array((rows != columns, (rows, columns)), (VERTICES, VERTICES)).tocsr()
    edges = (one_way + one_way.T).astype(np.int64)
    edges.eliminate_zeros()
    assert edges.nnz >= 6_000_000
    return edges


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, graph):
    with Cluster(tmp_path_factory.mktemp("crowded"), [[jars.SERVER]]) as crowded:
        fill_caches(crowded, tmp_path_factory.mktemp("files"))
        # The caches may have 45% of the heap, and a full one evicts down to 75% of its size.
        assert live_megabytes(crowded.tablet_servers[0]) > 0.45 * 0.75 * 768 + OWN_MEGABYTES
        with ingesting(crowded.stock) as batches:
            with crowded.connect() as db:
                db.from_scipy(graph).save("graph")
            yield crowded
        assert batches


@pytest.fixture
def db(cluster):
    (server,) = cluster.tablet_servers
    with cluster.connect() as db:
        yield db
    assert server.is_running
    assert "OutOfMemoryError" not in server.log.read_text()


def assert_equal(found, expected):
    """By a sum in which each place has its own weight, since the answers are large."""
    expected = expected.tocoo()
    weights = (expected.row * 31.0 + expected.col * 17.0) % 1009 + 1
    total = found.apply(lambda v, r, c: v * ((r.as_float() * 31 + c.as_float() * 17) % 1009 + 1))
    assert found.nnz == expected.nnz
    assert total.reduce_scalar() == pytest.approx(expected.data @ weights, rel=1e-12)


def test_multiply(db, graph):
    assert_equal((db["graph"] @ db["graph"]).save("product"), graph @ graph)


def test_jaccard(db, graph):
    common, degree = (graph @ graph).tocoo(), graph.sum(axis=1)
    place = np.arange(VERTICES).astype(str).argsort().argsort()  # Labels sort as text.
    common.data *= place[common.row] < place[common.col]
    common.eliminate_zeros()
    common.data = common.data / (degree[common.row] + degree[common.col] - common.data)
    assert_equal(graphulo.jaccard(db["graph"], upper=True).save("jaccard"), common)


def test_k_truss(db, graph):
    assert_equal(graphulo.k_truss(db["graph"], 3).save("truss"), (graph @ graph * graph).sign())


def test_pagerank(db, graph):
    found = graphulo.pagerank(db["graph"]).save("ranks").to_dict()
    degree = graph.sum(axis=1)
    ranks = present = (degree > 0) / np.count_nonzero(degree)
    for _ in range(200):
        ranks = 0.85 * (graph @ (ranks / degree.clip(1))) + 0.15 * present
    assert len(found) == np.count_nonzero(degree)
    assert np.abs(ranks[np.array(list(found), int)] - list(found.values())).sum() < 1e-5


@pytest.mark.ci
def test_a_job_that_cannot_fit_fails_and_the_server_lives(db, graph):
    with pytest.raises(graphulo.ServerError, match=f"budget.*{BUDGET}"):
        db["graph"].nnls(db["graph"]).compute()  # Its operand cannot be taken in panels.
    assert db["graph"].pattern().reduce_scalar() == graph.nnz
