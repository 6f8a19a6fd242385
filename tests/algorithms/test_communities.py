"""Leiden's and Louvain's methods."""

import random
from itertools import pairwise

import networkx as nx
import pytest

import graphulo_client as graphulo
from graphulo_client._plan.optimizer import cost
from tests.support.forms import in_form, kernel_reports

METHODS = pytest.mark.parametrize("method", [graphulo.leiden, graphulo.louvain])


def groups(communities):
    return sorted(map(sorted, nx.utils.groups(communities.to_dict()).values()))


def planted(directed=False):
    graph = nx.planted_partition_graph(6, 30, 0.4, 0.02, seed=5, directed=directed)
    return nx.relabel_nodes(graph, "{:03}".format)


PLANTED = [[f"{30 * block + place:03}" for place in range(30)] for block in range(6)]


@METHODS
@pytest.mark.parametrize("directed", [False, True])
def test_a_planted_partition_is_recovered(db, method, directed):
    found = method(db.from_networkx(planted(directed)))
    assert found.to_dict() == {vertex: block[0] for block in PLANTED for vertex in block}


@METHODS
def test_weights_decide(db, method):
    graph = nx.complete_graph(12)
    for u, v, attributes in graph.edges(data=True):
        attributes["weight"] = 1e300 if u % 3 == v % 3 else 1e-300
    A = db.from_networkx(graph)
    assert groups(method(A)) == sorted(sorted(map(str, range(first, 12, 3))) for first in range(3))
    assert len(groups(method(A, weight=None))) == 1


def test_no_move_of_one_vertex_raises_networkxs_modularity(A, graph):
    """With self loops, directed or not, this pins what is being maximised."""
    for resolution in (0.5, 1, 3):
        found = list(map(set, groups(graphulo.leiden(A, resolution=resolution))))
        best = nx.community.modularity(graph, found, resolution=resolution)
        for vertex in graph:
            for target in [*found, set()]:
                moved = [each - {vertex} for each in found if each != target] + [target | {vertex}]
                assert nx.community.modularity(graph, moved, resolution=resolution) < best + 1e-12


def test_direction_can_be_ignored(db):
    A = db.from_networkx(nx.gnm_random_graph(60, 200, seed=1, directed=True))
    undirected = graphulo.leiden(A.ewise_add(A.T, "max")).to_dict()
    assert (
        graphulo.leiden(A, directed=False).to_dict() == undirected != graphulo.leiden(A).to_dict()
    )


def test_the_resolution_spans_components_to_single_vertices(A, simple):
    components = sorted(map(sorted, nx.connected_components(simple)))
    assert groups(graphulo.leiden(A, resolution=0)) == components
    assert len(groups(graphulo.leiden(A, resolution=1e6))) == len(simple)


@METHODS
def test_levels_are_nested_and_end_in_the_result(db, method):
    A = db.from_networkx(nx.ring_of_cliques(60, 3))
    levels = method(A, levels=True)
    assert len(levels) > 1
    assert levels[-1].to_dict() == method(A).to_dict()
    for finer, coarser in pairwise(levels):
        above = coarser.to_dict()
        assert all(len({above[vertex] for vertex in group}) == 1 for group in groups(finer))
        assert graphulo.modularity(A, finer) < graphulo.modularity(A, coarser)


def test_leiden_splits_a_community_that_is_in_pieces(db):
    """No single vertex gains by leaving, which is how Louvain's come to be disconnected."""
    A = db.from_networkx(nx.disjoint_union_all([nx.complete_graph(4)] * 3))
    start = db.from_triples(range(12), ["one"] * 8 + ["two"] * 4).argmax_rowwise()
    assert len(groups(graphulo.louvain(A, start=start))) == 2
    found = graphulo.leiden(A, start=start).to_dict()
    assert [found[vertex] for vertex in "048"] == ["one", "4", "two"]


def test_tomorrows_communities_keep_todays_names(db, table_name):
    graph = planted()
    graphulo.leiden(db.from_networkx(graph)).save(today := table_name())
    graph.remove_node("030")
    graph.add_edges_from(("0", vertex) for vertex in PLANTED[2][:12])
    # The first member of the first community founds another, and cannot take the name along.
    graph.remove_node("000")
    graph.update(nx.complete_graph(["000", *(f"new{number}" for number in range(9))]))
    found = graphulo.leiden(db.from_networkx(graph), start=db[today]).to_dict()
    expected = {vertex: block[0] for block in PLANTED for vertex in block if vertex in graph}
    expected |= dict.fromkeys(["000", *graph["000"]], "000+") | {"0": "060"}
    assert found == expected


@pytest.mark.parametrize("directed", [pytest.param(False, marks=pytest.mark.long), True])
def test_the_answer_is_the_same_when_the_graph_streams(db, stock, directed):
    graph = nx.gnm_random_graph(200, 6000, seed=3, directed=directed)
    rng = random.Random(0)
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = rng.random()
    expected = graphulo.leiden(db.from_networkx(graph), seed=7, iterations=1).to_dict()
    assert graphulo.leiden(db.from_networkx(graph), seed=8, iterations=1).to_dict() != expected
    with in_form("streamed", stock, "128K"), kernel_reports() as steps:
        A = db.from_networkx(graph)
        for _ in range(2):
            assert graphulo.leiden(A, seed=7, iterations=1).to_dict() == expected
    assert steps[-1][0]["usage"]["tileBytesRead"] > 0


def test_too_many_vertices_for_a_server_is_a_clear_error(A, monkeypatch):
    monkeypatch.setattr(cost, "MOST_OF_BUDGET_FOR_A_KERNEL", 0)
    with pytest.raises(
        graphulo.ServerError, match=r"bytes for each of the graph's \d+ vertices.*Raise"
    ):
        graphulo.leiden(A)


def test_modularity_takes_the_table_that_communities_were_saved_in(db, table_name):
    A = db.from_triples(list("abxy"), list("bayx"))
    db.from_triples(list("abxy"), ["community"] * 4, ["007", "007", "7", "7"]).save(
        name := table_name()
    )
    assert graphulo.modularity(A, db[name]) == 0.5
