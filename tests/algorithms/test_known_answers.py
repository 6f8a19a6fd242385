"""LDBC Graphalytics' cases, and the known figures of real graphs."""

import csv
import math
import random
from collections import Counter

import networkx as nx
import pytest

import graphulo_client as graphulo
from tests.support.answers import READING

UNREACHED = {"bfs": 2**63 - 1, "sssp": math.inf}
GRAPHALYTICS = {
    "bfs": graphulo.bfs,
    "sssp": graphulo.bellman_ford,
    "cdlp": lambda A, iterations: graphulo.label_propagation(A, iterations=iterations),
    "lcc": lambda A: graphulo.clustering(A, definition="graphalytics"),
    "pr": lambda A, damping, iterations: graphulo.pagerank(
        A.pattern(), damping, iterations=iterations
    ),
    "wcc": graphulo.connected_components,
}
LARGE = ["snap/facebook_combined.txt.gz", "snap/soc-Slashdot0902.txt.gz", *READING]


def groups(values):
    return {frozenset(v for v in values if values[v] == group) for group in values.values()}


@pytest.mark.parametrize("algorithm", GRAPHALYTICS)
def test_graphalytics(db, shared_data, answers, algorithm):
    cases = {
        k: v for k, v in answers["graphalytics"]["cases"].items() if v["algorithm"] == algorithm
    }
    assert len(cases) == 3
    for output, case in cases.items():
        path = shared_data / case["input"][-1]
        kind = "edges" if path.suffix == ".e" else "adjacency"
        A = db.read(path, undirected=not case["directed"], format=kind)
        found = GRAPHALYTICS[algorithm](A, **case["parameters"]).to_dict()
        expected = dict(line.split() for line in (shared_data / output).read_text().splitlines())
        if algorithm == "wcc":
            assert groups(found) == groups(expected), output
        elif algorithm == "cdlp":
            assert found == expected, output
        else:
            number = int if algorithm == "bfs" else float
            reached = {
                v: n
                for v, text in expected.items()
                if (n := number(text)) != UNREACHED.get(algorithm)
            }
            assert found == pytest.approx(reached, rel=1e-4), output


def simple_graph(db, shared_data, name):
    A = db.read(shared_data / name, undirected=True, **READING.get(name, {}))
    return A.pattern().select("offdiag").compute()


@pytest.mark.parametrize(
    "name",
    [
        "csv/got-edges.csv",
        "snap/ca-GrQc.txt",
        *(pytest.param(n, marks=pytest.mark.long) for n in LARGE),
    ],
)
def test_pagerank_and_components(db, shared_data, answers, name):
    A, known = simple_graph(db, shared_data, name), answers["graphs"][name]
    best = graphulo.pagerank(A).top(5)
    assert [vertex for vertex, _ in best] == [vertex for vertex, _ in known["pagerank_top5"]]
    assert dict(best) == pytest.approx(dict(known["pagerank_top5"]), rel=1e-4)
    sizes = Counter(graphulo.connected_components(A).to_dict().values())
    assert len(sizes) == known["connected_components"]
    assert max(sizes.values()) == known["largest_component_vertices"]
    assert graphulo.triangles(A).reduce_scalar() == 3 * known["triangles"]


def test_air_routes(db, shared_data, answers):
    name = "csv/air-routes-latest-edges.csv.gz"
    A = db.read(shared_data / name, **READING[name])
    with (shared_data / "csv/air-routes-latest-nodes.csv").open(encoding="utf-8") as file:
        airports = {row["~id"]: row for row in csv.DictReader(file) if row["~label"] == "airport"}
    ids = {row["code:string"]: each for each, row in airports.items()}

    def great_circle(*ends):
        (a, b), (c, d) = (
            [math.radians(float(airports[end][f"{axis}:double"])) for axis in ("lat", "lon")]
            for end in ends
        )
        cosine = math.sin(a) * math.sin(c) + math.cos(a) * math.cos(c) * math.cos(b - d)
        return 0.3 * 3958.8 * math.acos(min(cosine, 1))

    graph = A.to_networkx()
    for route in answers["shortest_paths"]["files"][name]["shortest"]:
        ends = ids[route["source"]], ids[route["target"]]
        assert graphulo.bellman_ford(A, ends[0])[ends[1]] == route["distance"]
        for path in (
            graphulo.shortest_path(A, *ends, "weight"),
            graphulo.astar_path(A, *ends, great_circle),
        ):
            assert (path[0], path[-1]) == ends
            assert nx.path_weight(graph, path, "weight") == route["distance"]


@pytest.mark.long
def test_roads_with_hundreds_of_hops(db, shared_data, answers, table_name):
    name = "snap/cal.cedge.gz"
    A = db.load(shared_data / name, table_name(), undirected=True, **READING[name])
    hops, distances = graphulo.bfs(A, 0), graphulo.bellman_ford(A, 0)
    for route in answers["shortest_paths"]["files"][name]["shortest"]:
        assert hops[route["target"]] == route["bfs_hops"]
        assert distances[route["target"]] == pytest.approx(route["distance"], abs=1e-6)
    path = graphulo.astar_path(A, 0, 10000)
    assert nx.path_weight(A.to_networkx(), path, "weight") == pytest.approx(distances[10000])


@pytest.mark.long
@pytest.mark.parametrize("name", ["csv/got-edges.csv", "snap/ca-GrQc.txt"])
def test_against_networkx_on_real_graphs(db, shared_data, name):
    A = simple_graph(db, shared_data, name)
    graph = A.to_networkx(directed=False)
    for function in ("core_number", "clustering", "degree_centrality", "closeness_centrality"):
        assert getattr(graphulo, function)(A).to_dict() == pytest.approx(
            getattr(nx, function)(graph)
        )
    expected = nx.eigenvector_centrality(graph, 5000, 1e-12)
    assert graphulo.eigenvector_centrality(A).to_dict() == pytest.approx(expected, abs=1e-4)
    expected = nx.katz_centrality(graph, 0.01, tol=1e-12)
    assert graphulo.katz_centrality(A, 0.01).to_dict() == pytest.approx(expected, abs=1e-5)
    assert graphulo.hits(A).hubs.to_dict() == pytest.approx(nx.hits(graph)[0], abs=1e-6)
    assert sorted(graphulo.find_cliques(A)) == sorted(map(sorted, nx.find_cliques(graph)))
    assert graphulo.is_isomorphic(A, A.relabel(lambda u, v: (u + "~", v + "~")))
    sources = [vertex for vertex, _ in graphulo.degrees(A).random(0).top(100)]
    subset = nx.betweenness_centrality_subset(graph, sources, list(graph))
    found = graphulo.betweenness_centrality(A, 100, normalized=False) * (100 / len(graph))
    assert found.to_dict() == pytest.approx(subset)


def test_held_out_friendships_are_predicted_as_well_as_by_networkx(db, shared_data):
    graph = nx.read_edgelist(shared_data / "snap/facebook_combined.txt.gz")
    rng = random.Random(4)
    held_out = nx.Graph(rng.sample(list(graph.edges), len(graph.edges) // 10))
    graph.remove_edges_from(held_out.edges)
    asked = rng.sample([vertex for vertex in held_out if graph[vertex]], 40)
    ours = graphulo.predict_links(db.from_networkx(graph), top_k=5, vertices=asked).to_dict()
    theirs = []
    for u in asked:
        pairs = [(u, v) for v in sorted(nx.descendants_at_distance(graph, u, 2))]
        ranked = sorted(nx.adamic_adar_index(graph, pairs), key=lambda each: -round(each[2], 9))
        theirs += [each[:2] for each in ranked[:5]]
    assert len(ours) == len(theirs)
    assert (
        sum(held_out.has_edge(*pair) for pair in ours)
        >= sum(held_out.has_edge(*pair) for pair in theirs)
        > 40
    )


@pytest.mark.long
@pytest.mark.parametrize("name", ["csv/got-edges.csv", "csv/soc-sign-bitcoinalpha.csv.gz"])
def test_searches_and_groups_on_real_directed_graphs(db, shared_data, name):
    A = abs(db.read(shared_data / name, **READING.get(name, {}))).compute()
    graph, source = A.to_networkx(), graphulo.degrees(A).top(1)[0][0]
    levels = nx.shortest_path_length(graph, source)
    assert graphulo.bfs(A, source).to_dict() == levels
    tree = graphulo.bfs_tree(A, source).to_networkx()
    assert nx.shortest_path_length(tree, source) == levels
    assert nx.is_tree(tree)
    assert tree.edges <= graph.edges
    preorder = nx.dfs_preorder_nodes(graph, source, sort_neighbors=sorted)
    assert graphulo.dfs(A, source) == list(preorder)
    strong = set(map(frozenset, nx.strongly_connected_components(graph)))
    components = graphulo.strongly_connected_components(A)
    assert groups(components.to_dict()) == strong
    assert graphulo.modularity(A, components) == pytest.approx(
        nx.community.modularity(graph, strong)
    )
    assert graphulo.k_core(A).nnz == 2 * nx.k_core(nx.Graph(graph)).number_of_edges()

    near = sorted(levels, key=levels.get)[:150]
    rows = nx.all_pairs_dijkstra_path_length(graph.subgraph(near))
    pairs = {(u, v): length for u, row in rows for v, length in row.items()}
    assert graphulo.floyd_warshall(A[near, near]).to_dict() == pairs
    assert graphulo.johnson(A[near, near]).to_dict() == pairs
