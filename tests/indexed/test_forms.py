"""Every kernel on seeded random graphs, in every physical form, against an oracle."""

import math
import random
from collections import Counter

import networkx as nx
import pytest

import graphulo_client as graphulo
from tests.support.forms import kernel_reports
from tests.support.oracle import assert_same

CASES = [
    pytest.param((1, False, float), id="undirected"),
    pytest.param((2, True, int), id="directed"),
    *(
        pytest.param((seed, seed % 2 == 0, [int, float][seed % 3 % 2]), marks=pytest.mark.long)
        for seed in range(3, 7)
    ),
]


def random_graph(seed, directed, kind):
    """A hub whose row spans blocks, a tail, a dense part, sinks, loops and components."""
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(40, 0.07, seed=seed, directed=directed)
    graph.add_edges_from((0, each) for each in rng.sample(range(1, 40), 34))
    graph.update(nx.relabel_nodes(nx.gnp_random_graph(24, 0.85, seed, directed), lambda v: v + 70))
    nx.add_path(graph, [7, 41, 42, 43])
    graph.add_edges_from([(50, 51), (51, 52), (52, 50), (3, 3), (60, 60)])
    graph.remove_nodes_from(list(nx.isolates(graph)))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = kind(rng.choice([1, 2, 3, 5])) * (0.25 if kind is float else 1)
    return nx.relabel_nodes(graph, lambda vertex: str(3 * vertex))


@pytest.fixture(scope="module", params=CASES)
def graph(request):
    return random_graph(*request.param)


@pytest.fixture(scope="module")
def A(db, graph, form):
    return db.from_networkx(graph)


@pytest.fixture(scope="module")
def simple(graph):
    simple = nx.Graph(graph)
    simple.remove_edges_from(list(nx.selfloop_edges(simple)))
    return simple


def named(components):
    return {vertex: min(component) for component in components for vertex in component}


def test_the_form_is_the_one_that_runs(A, form):
    with kernel_reports() as steps:
        for _ in range(2):
            graphulo.core_number(A)
    assert bool(steps) == (form != "blocks")
    if steps:
        assert (len(steps[-1]) > 1) == (form == "spread")
        assert any(each["usage"]["tileBytesRead"] for each in steps[-1]) == (form == "streamed")


def test_searches(A, graph):
    assert graphulo.bfs(A, 0).to_dict() == nx.shortest_path_length(graph, "0")
    nearest = nx.multi_source_dijkstra_path_length(graph, {"21", "150"}, 2, lambda *_: 1)
    assert graphulo.bfs(A, [21, 150], 2).to_dict() == nearest
    distances = nx.single_source_dijkstra_path_length(graph, "21")
    assert graphulo.bellman_ford(A, 21).to_dict() == distances
    with pytest.raises(graphulo.LabelNotFoundError, match="'nobody'"):
        graphulo.bellman_ford(A, [0, "nobody"])


def test_a_path_between_two_vertices(A, graph):
    for weight in (None, "weight"):
        path = graphulo.shortest_path(A, 0, 129, weight)
        assert (path[0], path[-1]) == ("0", "129")
        assert nx.is_simple_path(graph, path)
        length = nx.path_weight(graph, path, weight) if weight else len(path) - 1
        assert length == nx.shortest_path_length(graph, "0", "129", weight)
    assert graphulo.shortest_path(A, 0, 0) == ["0"]
    with pytest.raises(graphulo.NoPathError):
        graphulo.shortest_path(A, 0, 150)


def test_negative_weights(db, graph, form):
    """Heights change no cycle's length, and make about half of the edges negative."""
    rng = random.Random(0)
    height = {vertex: rng.randrange(20) for vertex in graph}
    tilted = nx.DiGraph()
    for u, v, weight in graph.to_directed().edges(data="weight"):
        tilted.add_edge(u, v, weight=weight + height[u] - height[v])
    expected = nx.single_source_bellman_ford_path_length(tilted, "0")
    assert graphulo.bellman_ford(db.from_networkx(tilted), 0).to_dict() == expected
    tilted.add_edge("129", "123", weight=-100)
    with pytest.raises(graphulo.NegativeCycleError) as caught:
        graphulo.bellman_ford(db.from_networkx(tilted), 0)
    assert caught.value.vertex in nx.descendants(tilted, "0") | {"0"}


@pytest.mark.parametrize(
    ("semiring", "best", "along", "start"),
    [
        ("max_min", max, min, {"0": math.inf, "stranger": 1.0}),
        ("min_first", min, lambda x, _: x, {"21": 4, "0": 9, "153": -2}),
        (graphulo.Semiring("max", lambda x, w: x - 2 * w), max, lambda x, w: x - 2 * w, {"0": 7}),
    ],
    ids=["widest", "least label", "traced"],
)
def test_a_fixed_point(db, A, graph, semiring, best, along, start):
    expected = dict(start)
    for _ in graph:
        for u, v, weight in graph.to_directed(as_view=True).edges(data="weight"):
            if u in expected:
                offer = along(expected[u], weight)
                expected[v] = best(offer, expected.get(v, offer))
    vector = db.from_triples(start, ["x"] * len(start), list(start.values())).reduce_rowwise()
    assert vector.fixed_point(A, semiring).to_dict() == expected


def test_a_fixed_point_that_does_not_exist(db, form):
    ring = db.from_triples(list("abc"), list("bca"))
    start = ring["a", :].reduce_rowwise()
    with pytest.raises(graphulo.ConvergenceError, match="a cycle improves them"):
        start.fixed_point(ring, "max_plus")
    with pytest.raises(graphulo.InvalidArgumentError, match="min or the max"):
        start.fixed_point(ring, "plus_times")


def test_components(A, graph):
    weak = nx.connected_components(graph.to_undirected())
    assert graphulo.connected_components(A).to_dict() == named(weak)
    strong = nx.strongly_connected_components(graph.to_directed())
    assert graphulo.strongly_connected_components(A).to_dict() == named(strong)


def test_peeling(A, graph, simple):
    assert graphulo.core_number(A).to_dict() == nx.core_number(simple)
    left, level, expected = graph.to_directed(), 0, {}
    left.remove_edges_from(list(nx.selfloop_edges(left)))
    while left:
        vertex = min(left, key=left.in_degree)
        expected[vertex] = level = max(level, left.in_degree(vertex))
        left.remove_node(vertex)
    assert A.peel().to_dict() == expected


def test_pagerank(A, graph):
    options = {"alpha": 0.5, "personalization": {"0": 1, "153": 3}, "dangling": {"21": 1}}
    for given in ({"alpha": 0.5, "weight": None}, options):
        expected = nx.pagerank(graph, tol=1e-14, **given)
        found = graphulo.pagerank(A, tol=1e-4, **given).to_dict()
        assert found == pytest.approx(expected, abs=1e-4)
    with pytest.raises(graphulo.ConvergenceError, match="in 2 iterations"):
        graphulo.pagerank(A, max_iter=2)


def test_triangles(A, graph, simple):
    assert graphulo.triangles(A).to_dict() == nx.triangles(simple)
    assert graphulo.triangle_count(A) == sum(nx.triangles(simple).values()) // 3
    assert_same(
        graphulo.clustering(A).to_dict(), {v: float(c) for v, c in nx.clustering(graph).items()}
    )
    arcs = graph.to_directed()
    expected = {
        v: sum(arcs.has_edge(a, b) for a in near for b in near if a != b)
        / max(1, len(near) * (len(near) - 1))
        for v, near in simple.adj.items()
    }
    assert_same(graphulo.clustering(A, definition="graphalytics").to_dict(), expected)


def test_path_centralities(A, graph, form):
    # A copy of the graph for each source would take minutes in tiny blocks.
    for weight in [None] if form == "streamed" else [None, "weight"]:
        expected = nx.betweenness_centrality(graph, weight=weight, endpoints=bool(weight))
        found = graphulo.betweenness_centrality(A, weight=weight, endpoints=bool(weight))
        assert_same(found.to_dict(), expected)
        expected = nx.closeness_centrality(graph, distance=weight)
        assert_same(graphulo.closeness_centrality(A, distance=weight).to_dict(), expected)


def votes_of(graph, vertex, labels):
    arcs = graph.to_directed(as_view=True)
    return Counter(
        labels[each] for each in [*arcs.succ[vertex], *arcs.pred[vertex]] if each != vertex
    )


COMMUNITIES = {}


def test_label_propagation(A, graph):
    found = graphulo.label_propagation(A, seed=3).to_dict()
    for vertex in graph:
        votes = votes_of(graph, vertex, found)
        assert votes[found[vertex]] == max(votes.values(), default=0)
    assert found == COMMUNITIES.setdefault(frozenset(graph.edges), found), "forms must agree"

    labels = {vertex: vertex for vertex in graph}
    for _ in range(3):
        votes = {vertex: votes_of(graph, vertex, labels) for vertex in graph}
        labels = {
            v: min(n, key=lambda x, n=n: (-n[x], int(x)), default=v) for v, n in votes.items()
        }
    assert graphulo.label_propagation(A, iterations=3).to_dict() == labels


def test_the_most_frequent_value(db, A, graph):
    colours = {vertex: ["red", "green", "blue"][int(vertex) % 7 % 3] for vertex in list(graph)[5:]}
    vector = db.from_triples(colours, ["x"] * len(colours), list(colours.values())).reduce_rowwise(
        "any"
    )
    counts = {v: Counter(colours[each] for each in graph[v] if each in colours) for v in graph}
    expected = {v: min(n, key=lambda x, n=n: (-n[x], x)) for v, n in counts.items() if n}
    assert A.most_frequent(vector).to_dict() == expected


def test_a_name_from_another_page_is_not_taken_for_the_pages_own(db, form):
    """The page of "b" has as many names as labels, and ends with its own last one."""
    ring, lone = ["a", "b3"], ["a1", "a2", "b", "b1", "b2", "b4"]
    for filler in range(6):
        loops = [*lone, *(f"a{3 + each}" for each in range(filler))]
        A = db.from_triples([*ring, *loops], [*ring[::-1], *loops])
        expected = {vertex: vertex for vertex in loops} | dict.fromkeys(ring, "a")
        assert graphulo.connected_components(A).to_dict() == expected
