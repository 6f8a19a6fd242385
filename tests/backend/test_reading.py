"""The wrapped graph's reading interface: NetworkX's answers, from no more than they need."""

import copy
import pickle
import random

import networkx as nx
import pytest

import graphulo_client as graphulo


def whole(G):
    return G.is_directed(), sorted(G), {u: dict(G[u]) for u in G}, G.number_of_edges()


def edge_set(G, edges):
    return sorted(
        (*(edge[:2] if G.is_directed() else sorted(edge[:2])), *edge[2:]) for edge in edges
    )


SOME = ["3", "10", "7", "nobody", "0"]
LINES = {
    "nodes": lambda G: (list(G.nodes(data=True)), len(G.nodes), G.order(), "3" in G.nodes),
    "edges": lambda G: (edge_set(G, G.edges(data=True)), len(G.edges), len(G.edges(data=True))),
    "some edges": lambda G: (list(G.edges(SOME, "weight")), len(G.edges(SOME)), list(G.edges([]))),
    "degree": lambda G: (dict(G.degree), [G.degree(u) for u in G], list(G.degree(SOME))),
    "weighted": lambda G: (dict(G.degree(weight="weight")), [G.degree(u, "weight") for u in G]),
    "another weight": lambda G: (dict(G.degree(weight="cost")), G.size("cost")),
    "size": lambda G: (G.size(), G.size("weight"), nx.density(G), str(G)),
    "neighbours": lambda G: [(sorted(G.neighbors(u)), len(G[u])) for u in G],
    "pairs": lambda G: [(G.has_edge("3", v), G.get_edge_data(v, "3", "none")) for v in SOME],
    "adjacency": lambda G: {u: dict(near) for u, near in G.adjacency()},
    "subgraph": lambda G: whole(G.subgraph(SOME).copy()),
    "subgraph of a subgraph": lambda G: whole(G.subgraph(SOME).subgraph(["3", "4"])),
    "empty subgraph": lambda G: (whole(G.subgraph([])), dict(G.subgraph([]).degree)),
    "edge subgraph": lambda G: whole(G.edge_subgraph([*sorted(G.edges)[::3], ("3", "nobody")])),
    "directions": lambda G: (whole(G.to_directed()), whole(G.to_undirected())),
    "loops": lambda G: (nx.number_of_selfloops(G), list(nx.selfloop_edges(G)), nx.is_empty(G)),
    "isolates": lambda G: [sorted(nx.isolates(G.subgraph(SOME))), nx.number_of_isolates(G)],
    "attributes": lambda G: nx.get_edge_attributes(G, "weight"),
    "arrays": lambda G: (nx.to_numpy_array(G).tolist(), nx.adjacency_matrix(G).nnz),
    "frame": lambda G: edge_set(G, nx.to_pandas_edgelist(G).values.tolist()),
    "tables": lambda G: (nx.to_dict_of_lists(G), nx.to_pandas_adjacency(G).to_dict()),
    "one node": lambda G: (nx.is_isolate(G, "7"), nx.get_node_attributes(G, "colour", "red")),
    "ordinary": lambda G: whole(nx.DiGraph(G)),
    "layout": lambda G: {u: at.tolist() for u, at in nx.spring_layout(G, seed=1).items()},
}
DIRECTED_LINES = {
    "predecessors": lambda G: [(sorted(G.predecessors(u)), dict(G.pred[u])) for u in G],
    "in and out": lambda G: (dict(G.in_degree), dict(G.out_degree(weight="weight"))),
    "in edges": lambda G: (sorted(G.in_edges(data="weight")), sorted(G.in_edges("3"))),
    "reverse": lambda G: (whole(G.reverse()), whole(nx.reverse(G.subgraph(SOME)))),
    "reciprocal": lambda G: whole(G.to_undirected(reciprocal=True)),
}


def random_graph(seed, directed):
    """With self loops, weights of 0, and nodes and neighbours in the order of their labels."""
    draw, labels = random.Random(seed), sorted(map(str, range(12)))
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(labels)
    for u in labels:
        for v in labels:
            is_a_sink = directed and u == "7"
            if (directed or u <= v) and not is_a_sink and draw.random() < 0.35:
                graph.add_edge(u, v, weight=draw.randrange(4))
    return graph


@pytest.mark.parametrize(
    ("form", "directed"),
    [
        ("upload", True),
        ("upload", False),
        pytest.param("table", True, marks=pytest.mark.long),
        pytest.param("table", False, marks=pytest.mark.long),
        pytest.param("snapshot", True, marks=pytest.mark.long),
        pytest.param("snapshot", False, marks=pytest.mark.long),
    ],
)
def test_everyday_lines_give_networkxs_answers(db, table_name, form, directed):
    graph = random_graph(len(form), directed)
    A, name = db.from_networkx(graph), table_name()
    if form != "upload":
        (A.save if form == "table" else A.snapshot)(name)
    for title, line in (LINES | DIRECTED_LINES if directed else LINES).items():
        G = (A if form == "upload" else db[name]).as_networkx()
        assert line(G) == line(graph), title


@pytest.fixture(scope="module")
def ring(db, table_name):
    """Each of 2,000 nodes points to the next three, with the weights 1, 2 and 3."""
    edges = [(u, (u + step) % 2000, step) for u in range(2000) for step in (1, 2, 3)]
    return db.from_triples(*zip(*edges, strict=True)).save(table_name()).table


def test_a_question_about_a_few_nodes_reads_only_their_edges(db, ring):
    G = db[ring].as_networkx()
    with graphulo.profile() as steps:
        assert list(G.neighbors(7)) == ["10", "8", "9"]
        assert (G[20][22], G.has_edge(30, 31), G.has_edge(31, 30)) == ({"weight": 2}, True, False)
        assert list(G.predecessors(50)) == ["47", "48", "49"]
        assert (G.out_degree(60), G.in_degree(60, "weight"), len(G[70])) == (3, 6, 3)
        assert list(G.subgraph([1, 2, 9]).out_edges) == [("1", "2")]
        assert list(G.copy().successors(80)) == ["81", "82", "83"]
        assert list(G.reverse().successors(90)) == ["87", "88", "89"]
        D = db[ring].as_networkx(directed=True)
        assert (D.degree(5), min(D.edges(5, "weight"))) == (6, ("5", "6", 1))
    assert max(step.entries for step in steps) <= 9


def test_a_loop_over_all_nodes_makes_few_requests(db, ring):
    G = db[ring].as_networkx(directed=True)
    with graphulo.profile() as steps:
        assert sum(G[u][v]["weight"] for u, v in G.edges) == 12_000
        assert sum(G[u][v]["weight"] for u in G for v in G[u]) == 12_000
        assert {G.in_degree(u) for u in G} == {3}
    assert len(steps) < 60


def test_a_loop_over_neighbours_of_neighbours_makes_few_requests(db):
    G = db.from_networkx(nx.wheel_graph(301)).as_networkx(directed=False)
    with graphulo.profile() as steps:
        assert sum(1 for v in G[0] for _ in G[v]) == 900
        assert len(list(G.edges(range(1, 301)))) == 600
    assert len(steps) < 60


def test_an_ordinary_graph_is_only_read_where_it_is(configured):
    with graphulo.profile() as steps:
        assert nx.to_dict_of_lists(nx.path_graph(2), backend="graphulo") == {0: [1], 1: [0]}
    assert steps == []


def test_edges_with_text(db):
    G = db.from_triples(["a", "b"], ["b", "c"], ["likes", "pays"]).as_networkx()
    assert (G["a"]["b"], G.degree("b"), G.has_edge("b", "c")) == ({"weight": "likes"}, 2, True)
    both = G.to_undirected()
    assert (dict(both.degree), both["c"]["b"]) == ({"a": 1, "b": 2, "c": 1}, {"weight": "pays"})


def test_only_a_graph_that_was_said_to_be_undirected_lacks_predecessors(db):
    A = db.from_triples(["a", "b"], ["b", "a"])
    assert list(A.as_networkx().predecessors("a")) == ["b"]
    with pytest.raises(AttributeError, match="undirected graph has no 'predecessors'"):
        A.as_networkx(directed=False).predecessors("a")


def test_algorithms_run_on_derived_graphs(db):
    G = db.from_triples(list("abc"), list("bcd")).as_networkx()
    assert nx.descendants(G.reverse(), "c") == {"a", "b"}
    chosen = db.from_triples(list("abdz"), list("xxxx")).reduce_rowwise()
    parts = nx.connected_components(G.subgraph(chosen).to_undirected())
    assert list(parts) == [{"a", "b"}, {"d"}]


def test_a_change_is_refused_and_never_lost(db):
    G = db.from_triples(["a"], ["b"]).as_networkx()
    for change in (
        lambda: G.add_edge("a", "c"),
        lambda: G.copy().remove_node("a"),
        lambda: G["a"]["b"].update(weight=2),
        lambda: G.nodes["a"].__setitem__("colour", "red"),
        lambda: nx.induced_subgraph(G, ["a"]),
    ):
        with pytest.raises(nx.NetworkXError, match=r"G\.to_networkx\(\)"):
            change()
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(G)
    for mine in (G["a"]["b"].copy(), copy.deepcopy(G["a"]["b"]), G.to_networkx()["a"]["b"]):
        mine["weight"] = 2
    assert nx.is_frozen(G)
    assert copy.deepcopy(G)["a"]["b"] == {"weight": 1}
