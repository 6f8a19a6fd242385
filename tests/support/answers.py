"""The paper's worked example, and the known figures of real graphs."""

import pytest

import graphulo_client as graphulo

EDGES = [("1", "2"), ("2", "3"), ("1", "4"), ("3", "4"), ("1", "3"), ("2", "5")]

READING = {
    "snap/cal.cedge.gz": {"columns": "2,3,4"},
    "csv/air-routes-latest-edges.csv.gz": {"missing_weights": "skip"},
    "csv/soc-sign-bitcoinalpha.csv.gz": {"columns": "1,2,3"},
}
"""The options of those real graphs that need some."""


def mirrored(entries):
    return entries | {(v, u): value for (u, v), value in entries.items()}


def assert_worked_example(A):
    assert graphulo.degrees(A).to_dict() == {"1": 3, "2": 3, "3": 3, "4": 2, "5": 1}
    support = A.mxm(A, "plus_pair", mask=A).to_dict()
    assert [support.get(edge, 0) for edge in EDGES] == [1, 1, 1, 1, 2, 0]
    assert graphulo.k_truss(A, 3).to_dict() == mirrored(dict.fromkeys(EDGES[:5], 1))
    jaccard = {"12": 1 / 5, "13": 1 / 2, "14": 1 / 4, "15": 1 / 3}
    jaccard |= {"23": 1 / 5, "24": 2 / 3, "34": 1 / 4, "35": 1 / 3}
    upper = {tuple(pair): value for pair, value in jaccard.items()}
    assert graphulo.jaccard(A, upper=True).to_dict() == upper
    assert graphulo.jaccard(A).to_dict() == mirrored(upper)


def assert_known_figures(db, A, known, table):
    """Jaccard is read back from the new `table`."""
    assert graphulo.triangle_count(A) == known["triangles"]
    for k, edges in known["truss_edges"].items():
        assert graphulo.k_truss(A, int(k)).nnz == 2 * edges
    graphulo.jaccard(A, upper=True).save(table)
    J = db[table]
    assert J.nnz == known["jaccard_pairs"]
    assert J.reduce_scalar() == pytest.approx(known["jaccard_sum"], abs=1e-5)
