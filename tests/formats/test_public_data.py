import math

import pytest

from tests.support.answers import READING

GRAPHS = [
    "snap/facebook_combined.txt.gz",
    "snap/soc-Slashdot0902.txt.gz",
    "snap/ca-GrQc.txt",
    "csv/got-edges.csv",
    *READING,
]


@pytest.mark.parametrize("name", GRAPHS)
def test_graphs(shared_data, answers, entries, name):
    found, expected = entries(shared_data / name, **READING.get(name, {})), answers["graphs"][name]
    assert len(found) == expected["edge_rows"]
    assert sum(u == v for u, v, _ in found) == expected["self_loop_rows"]
    assert len({end for edge in found for end in edge[:2]}) == expected["distinct_ids_in_file"]
    assert len({(min(u, v), max(u, v)) for u, v, _ in found if u != v}) == expected["edges"]


def test_matrices(shared_data, answers, entries):
    paths = sorted(shared_data.glob("mtx/*.mtx"))
    assert len(paths) == len(answers["mtx"]["files"])
    for path in paths:
        expected = answers["mtx"]["files"][f"mtx/{path.name}"]
        values = [value for *_, value in entries(path)]
        assert len(values) == expected["entries_after_expansion"]
        assert values.count(0) == expected["explicit_zeros"]
        assert sum(value < 0 for value in values) == expected["negative"]
        assert sum(filter(math.isfinite, values)) == pytest.approx(expected["sum"])


def test_graphalytics_lists_the_same_graph_in_two_ways(shared_data, entries):
    folder = shared_data / "graphalytics/example"
    adjacency = entries(folder / "example-directed-input", format="adjacency")
    assert sorted(adjacency) == sorted(entries(folder / "example-directed.e", weighted=False))
    assert len(adjacency) == 17


def test_records_with_sparse_last_columns(shared_data, entries):
    found = entries(shared_data / "csv/air-routes-latest-nodes.csv", columns="~id,~label")
    assert found[1] == (b"1", b"airport", 1)
