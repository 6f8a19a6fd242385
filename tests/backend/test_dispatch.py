"""What the backend reads, loads, declines and gives back."""

import pickle
import subprocess
import sys
import warnings

import networkx as nx
import pytest

import graphulo_client as graphulo


def test_importing_networkx_finds_the_backend_and_loads_next_to_nothing():
    program = (
        "import sys, networkx\n"
        "assert 'graphulo' in networkx.pagerank.backends\n"
        "networkx.triangles(networkx.path_graph(3))\n"
        "print(*sorted(m for m in sys.modules if m.startswith(('graphulo', 'thrift', 'pyarrow'))))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == [
        "graphulo_client",
        "graphulo_client._networkx",
        "graphulo_client._networkx.info",
        "graphulo_client.errors",
    ]


@pytest.fixture(scope="module")
def club(db, table_name):
    return db.from_networkx(nx.karate_club_graph()).save(table_name()).table


def test_wrapping_reads_nothing_and_a_truss_stays_in_the_database(db, club, table_name):
    with graphulo.profile() as steps:
        G = db[club].as_networkx()
        assert repr(G) == f"<graphulo graph of table {club!r}>"
    assert steps == []
    truss, theirs = nx.k_truss(G, 4), nx.k_truss(nx.karate_club_graph(), 4)
    assert (len(truss), truss.number_of_edges()) == (len(theirs), theirs.number_of_edges())
    assert set(truss.nodes) == set(map(str, theirs))
    assert truss.edges["0", "1"] == theirs.edges[0, 1]
    assert truss.matrix.save(table_name()).nnz == 2 * theirs.number_of_edges()
    assert (0 in truss, "11" in truss, None in truss) == (True, False, False)


def test_a_short_search_reads_only_the_rows_that_it_reaches(db, club):
    with graphulo.profile() as steps:
        found = nx.single_source_shortest_path_length(db[club].as_networkx(), 11, cutoff=1)
    assert found == {"11": 0, "0": 1}
    assert max(step.entries for step in steps) <= 2


def test_direction_follows_the_matrix_unless_it_is_given(db):
    A = db.from_triples(["a", "b"], ["b", "c"], [1, 2])
    assert A.as_networkx().is_directed()
    assert not (A + A.T).as_networkx().is_directed()
    assert (A + A.T).as_networkx(directed=True).number_of_edges() == 4
    assert nx.dijkstra_path_length(A.as_networkx(directed=False), "c", "a") == 3
    assert not db.from_triples(["a", "b"], ["b", "a"], "likes").as_networkx().is_directed()
    with pytest.raises(graphulo.InvalidArgumentError, match="True, False or None"):
        A.as_networkx(directed="no")


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("clustering", {"weight": "weight"}, "argument weight"),
        ("katz_centrality", {"nstart": {"0": 1}}, "argument nstart"),
        ("k_core", {"core_number": {}}, "argument core_number"),
        ("bfs_tree", {"source": 0, "sort_neighbors": sorted}, "argument sort_neighbors"),
        ("pagerank", {"colour": "red"}, "argument colour"),
        ("pagerank", {"weight": "cost"}, "argument weight='cost'"),
        ("closeness_centrality", {"distance": "cost"}, "argument distance='cost'"),
        ("shortest_path", {"weight": max}, "only edge attribute"),
        ("dfs_preorder_nodes", {}, "argument source"),
    ],
)
def test_what_cannot_be_honoured_is_declined(db, club, name, arguments, reason):
    G = db[club].as_networkx()
    with pytest.raises(NotImplementedError, match=reason):
        getattr(nx, name)(G, **arguments)
    with pytest.raises(NotImplementedError, match=reason):
        getattr(nx, name)(G, **arguments, backend="graphulo")
    assert repr(G.__networkx_backend__) == "'graphulo'"


def test_a_declined_call_on_an_ordinary_graph_says_why_or_falls_back(configured):
    graph = nx.complete_graph(3)
    with pytest.raises(NotImplementedError, match="argument weight"):
        nx.clustering(graph, weight="weight", backend="graphulo")
    with nx.config.backend_priority(algos=["graphulo"]):
        assert nx.clustering(graph, 0, weight="weight") == 1


def test_a_table_is_fetched_only_if_falling_back_is_asked_for(db, club):
    G = db[club].as_networkx()
    with pytest.raises(NotImplementedError, match=r"lacks this function; G\.to_networkx"):
        nx.diameter(G)
    with nx.config(fallback_to_nx=True):
        assert nx.diameter(G) == 5
        assert nx.clustering(G, "11", weight="weight") == 0


def test_weights_that_are_refused(db, configured):
    graph = nx.DiGraph([("a", "b", {"weight": -1}), ("b", "a", {"weight": 1})])
    with pytest.raises(graphulo.InvalidArgumentError, match="from 'a' to 'b' has the weight -1"):
        nx.pagerank(db.from_networkx(graph).as_networkx())
    with pytest.raises(NotImplementedError):
        nx.pagerank(graph, backend="graphulo")
    with nx.config.backend_priority(algos=["graphulo"]):
        assert nx.pagerank(graph) == {"a": 0.5, "b": 0.5}


def test_an_ordinary_graph_is_left_as_it_was_and_never_stale(configured):
    graph = nx.path_graph(3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert nx.dijkstra_path_length(graph, 0, 2, backend="graphulo") == 2
        graph[0][1]["weight"] = 5
        assert nx.dijkstra_path_length(graph, 0, 2, backend="graphulo") == 6
    assert nx.utils.graphs_equal(pickle.loads(pickle.dumps(graph)), graph)


def test_a_setting_that_is_no_connection():
    with (
        nx.config.backends.graphulo(database="thrift://127.0.0.1:1"),
        pytest.raises(graphulo.InvalidArgumentError, match=r"graphulo\.connect"),
    ):
        nx.triangles(nx.path_graph(3), backend="graphulo")
