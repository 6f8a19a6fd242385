"""Results do not depend on how Accumulo has cut, stored or batched the input."""

import networkx as nx
import pytest

import graphulo_client as graphulo
from tests.support.settings import BUDGET, server_property

GRAPH = nx.relabel_nodes(nx.powerlaw_cluster_graph(150, 4, 0.6, seed=1), str)
ENTRIES = {(u, v): 1 + (int(u) + int(v)) % 3 for u, v in GRAPH.to_directed().edges}
ROWS = sorted(GRAPH)


@pytest.fixture(scope="module", autouse=True)
def several_blocks_to_a_tablet(stock):
    with server_property(stock, BUDGET, "512K"):
        yield


@pytest.fixture(scope="module")
def expected():
    product = {}
    for (u, middle), weight in ENTRIES.items():
        for v in GRAPH[middle]:
            product[u, v] = product.get((u, v), 0) + weight * ENTRIES[middle, v]
    pairs = [(u, v) for u in GRAPH for v in GRAPH if u < v]
    return {
        "product": product,
        "degrees": dict(GRAPH.degree),
        "triangles": sum(nx.triangles(GRAPH).values()) // 3,
        "truss": dict.fromkeys(nx.k_truss(GRAPH, 4).to_directed().edges, 1),
        "jaccard": {(u, v): j for u, v, j in nx.jaccard_coefficient(GRAPH, pairs) if j},
    }


def results(db, table):
    return {
        "product": (db[table] @ db[table]).to_dict(),
        "degrees": graphulo.degrees(db[table], "in").to_dict(),
        "triangles": graphulo.triangle_count(db[table]),
        "truss": graphulo.k_truss(db[table], 4).to_dict(),
        "jaccard": graphulo.jaccard(db[table], upper=True).to_dict(),
    }


@pytest.mark.parametrize(
    "splits",
    [[], [ROWS[70]], pytest.param(ROWS[2:149:3], marks=pytest.mark.long)],
    ids=["1", "2", "50"],
)
def test_tablets_batches_flushes_and_compactions(db, stock, table_of, expected, splits):
    table = table_of(ENTRIES, splits)
    assert len(stock.tables.listSplits(table)) + 1 in (1, 2, 50)
    assert results(db, table) == expected

    # One key to a batch: the servers rebuild every iterator after every block and every report.
    for name in (table, db._engine.work.space.table):
        stock.set_property(name, "table.scan.max.memory", "1")
    try:
        assert results(db, table) == expected
        stock.flush(table)
        assert results(db, table) == expected
        stock.compact(table)
        assert results(db, table) == expected
    finally:
        stock.tables.removeProperty(db._engine.work.space.table, "table.scan.max.memory")


def test_intermediates_outlast_a_flush_and_a_compaction_of_the_work_table(
    db, stock, table_of, expected
):
    A = db[table_of(ENTRIES)]
    assert A.dtype == "int64"
    stock.compact(db._engine.work.space.table)
    assert (A @ A).to_dict() == expected["product"]


def test_a_table_has_one_type_whichever_tablet_holds_the_odd_value(db, table_of):
    big = 2**62
    mixed = db[table_of({("a", "x"): big, ("z", "x"): "0.5"}, splits=["m"])]
    assert (mixed * 4).to_dict() == {("a", "x"): 4.0 * big, ("z", "x"): 2.0}
    text = db[table_of({("a", "x"): "007", ("z", "x"): "seven"}, splits=["m"])]
    assert text.to_dict() == {("a", "x"): "007", ("z", "x"): "seven"}
