"""Known answers from two tablet servers, each in a container."""

import pytest

import graphulo_client as graphulo
from tests.support.answers import (
    EDGES,
    READING,
    assert_known_figures,
    assert_worked_example,
    mirrored,
)
from tests.support.graphs import matrix_of

pytestmark = pytest.mark.graphulo("compose")

SHARED_BY_ALL = "snap/facebook_combined.txt.gz"


@pytest.fixture
def check_figures(graphulo_db, shared_data, answers):
    def check(name):
        graphulo_db.load(shared_data / name, "graph", undirected=True, **READING.get(name, {}))
        assert_known_figures(graphulo_db, graphulo_db["graph"], answers["graphs"][name], "jaccard")

    return check


def test_the_worked_example(graphulo_db):
    matrix_of(graphulo_db, mirrored(dict.fromkeys(EDGES, 1))).save("example")
    assert_worked_example(graphulo_db["example"])


def test_every_tablet_server_shares_in_a_large_graph(check_figures, containers_of):
    def multiplies():
        """Accumulo's audit log names the iterators of each scan that a server runs."""
        logs = [server.logs().decode().splitlines() for server in containers_of("tserver")]
        return [
            sum("[step]" in line and "TwoTableIterator" in line for line in log) for log in logs
        ]

    before = multiplies()
    check_figures(SHARED_BY_ALL)
    shares = [now - then for now, then in zip(multiplies(), before, strict=True)]
    assert len(shares) == 2
    assert min(shares) > max(shares) / 4  # Not even, since small steps stay on one server.


@pytest.mark.parametrize(
    "name",
    [
        "csv/got-edges.csv",
        "snap/ca-GrQc.txt",
        *(
            pytest.param(name, marks=pytest.mark.long)
            for name in (*READING, "snap/soc-Slashdot0902.txt.gz")
        ),
    ],
)
def test_real_graphs(check_figures, name):
    check_figures(name)


def test_the_largest_truss(graphulo_db, shared_data, answers):
    known = answers["graphs"]["csv/got-edges.csv"]
    A = graphulo_db.read(shared_data / "csv/got-edges.csv")
    numbers = graphulo.truss_decomposition(A).select("triu")
    assert numbers.reduce_scalar("max") == known["max_truss_k"]
    assert numbers.select("==", known["max_truss_k"]).nnz == known["max_truss_edges"]
