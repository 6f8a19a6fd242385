"""Paths and cycles are found lazily, past dead ends, and from only a part of a table."""

from itertools import islice

import networkx as nx
import pytest

import graphulo_client as graphulo
from graphulo_client._plan.execution import steps as execution
from tests.support.forms import kernel_reports
from tests.support.listings import assert_same_cycles


def test_the_first_ten_of_billions_take_one_page(db):
    clique = nx.relabel_nodes(nx.complete_graph(30), str)
    A = db.from_networkx(clique)
    for listing in (
        graphulo.all_simple_paths(A, 0, 1, 20),
        graphulo.simple_cycles(A, 20),
        graphulo.shortest_simple_paths(A, 0, 1),
    ):
        with kernel_reports() as steps:
            first = list(islice(listing, 10))
        assert len(steps) == 1
        assert len(set(map(tuple, first))) == 10
        assert all(nx.is_simple_path(clique, path) for path in first)


def test_a_grid_has_more_shortest_paths_than_could_be_stored(db):
    grid = nx.relabel_nodes(nx.grid_2d_graph(30, 30), lambda place: "{}:{}".format(*place))
    A = db.from_networkx(grid)
    for listing in (graphulo.all_shortest_paths, graphulo.shortest_simple_paths):
        first = list(islice(listing(A, "0:0", "29:29", "weight"), 100))
        assert len(set(map(tuple, first))) == 100
        assert all(len(path) == 59 and nx.is_simple_path(grid, path) for path in first)


def test_a_clique_whose_way_out_is_barred_is_not_searched(db):
    """It has 40! paths, all of which would have to come back through the gate."""
    graph = nx.complete_graph(40)
    graph.add_edges_from([("start", "gate"), ("gate", "end"), ("gate", 0), ("gate", 1)])
    nx.add_path(graph, ["start", "a", "b", "c", "end"])
    A = db.from_networkx(graph)
    ways = [["start", "gate", "end"], ["start", "a", "b", "c", "end"]]
    assert list(graphulo.all_simple_paths(A, "start", "end")) == ways
    assert list(graphulo.shortest_simple_paths(A, "start", "end")) == ways
    assert list(graphulo.simple_cycles(A, through="start")) == [[*ways[1], "gate"]]


@pytest.mark.parametrize("seed", range(3))
def test_dead_ends_hide_no_path(db, seed):
    """A clique that is entered from a vertex, and leads only back to it, changes no answer."""
    plain = nx.relabel_nodes(nx.gnm_random_graph(9, 30, seed, directed=True), str)
    graph = plain.copy()
    for gate in "123":
        graph.update(nx.complete_graph([gate, *(f"{gate}:{n}" for n in range(12))], nx.DiGraph))
    A = db.from_networkx(graph)
    for cutoff in (None, 30):
        found = graphulo.all_simple_paths(A, 0, [7, 8], cutoff)
        assert sorted(found) == sorted(nx.all_simple_paths(plain, "0", ["7", "8"]))
    for kind in (plain, plain.to_undirected()):
        found = graphulo.simple_cycles(A, through=0, directed=kind.is_directed())
        assert_same_cycles(found, (each for each in nx.simple_cycles(kind) if "0" in each), kind)


def test_a_ring_longer_than_a_page(db):
    ring = [f"v{number}" for number in range(20_000)]
    A = db.from_triples(ring, [*ring[1:], ring[0]])
    assert list(graphulo.simple_cycles(A)) == [ring]
    assert list(graphulo.all_shortest_paths(A, ring[0], ring[-1])) == [ring]


def test_of_a_table_only_the_rows_within_reach_are_read(db, table_name, monkeypatch):
    graph = nx.relabel_nodes(nx.path_graph(5000, nx.DiGraph), str)
    graph.add_edges_from([("12", "10"), ("13", "10"), ("10", "12"), ("90", "10")])
    db.from_networkx(graph).save(table := table_name())
    stored, store = [], execution.ReadyStep.store
    with monkeypatch.context() as patch:
        patch.setattr(
            execution.ReadyStep, "store", lambda s: stored.append(kept := store(s)) or kept
        )
        cycles = list(graphulo.simple_cycles(db[table], 4, through=10))
        paths = list(graphulo.all_simple_paths(db[table], 10, 13, 3))
        near = graphulo.ego_graph(db[table], 10).to_dict()
    assert 0 < max(each.entries for each in stored) < 20
    assert_same_cycles(cycles, nx.simple_cycles(graph, 4), graph)
    assert paths == [["10", "12", "13"], ["10", "11", "12", "13"]]
    assert set(near) == set(nx.ego_graph(graph, "10").edges)


def test_payments_both_ways_are_a_cycle_unless_the_matrix_is_symmetric(db, table_name):
    uneven, even = (db.from_triples(["a", "b"], ["b", "a"], [5, back]) for back in (3, 5))
    for A in (uneven, uneven.save(table_name()), uneven.snapshot(table_name())):
        assert list(graphulo.simple_cycles(A, 2, through="b")) == [["b", "a"]]
    assert list(graphulo.simple_cycles(even, 2)) == []
    assert list(graphulo.simple_cycles(even, 2, directed=True)) == [["a", "b"]]


def test_shortest_paths_with_a_negative_edge(db):
    A = db.from_triples(list("aabcc"), list("bcdde"), [1, 5, 1, -3, 1])
    assert sorted(graphulo.all_shortest_paths(A, "a", "d", "weight")) == [list("abd"), list("acd")]
    with pytest.raises(graphulo.InvalidArgumentError, match="from 'c' to 'd' has the weight -3"):
        graphulo.shortest_simple_paths(A, "a", "d", "weight")
