"""Files that NetworkX, igraph and NetworKit write load to the graph that they were given."""

import json
import random
from collections import Counter
from itertools import pairwise

import igraph
import networkit
import networkx as nx
import numpy as np
import pytest

NAMES = ["é a", 'say "hi"', "a&b<c>", "007", "7", "x,y", "NA", "图", *(f"v{i}" for i in range(12))]
WEIGHTS = [1, 3, 0.25, -2.5, 1e-05, 1e21, 0]


def random_graph(directed, names=NAMES, loops=True):
    rng = random.Random(len(names) + directed)
    graph = (nx.DiGraph if directed else nx.Graph)()
    graph.add_nodes_from(names)
    pairs = [*pairwise(names), *(rng.sample(names, 2) for _ in range(30))]
    for u, v in pairs + [(names[0], names[0])] * loops:
        graph.add_edge(u, v, weight=rng.choice(WEIGHTS))
    return graph


def matrix_of(graph, weighted=True):
    return {
        (str(u), str(v)): weight if weighted else 1
        for u, v, weight in graph.to_directed().edges(data="weight")
    }


@pytest.fixture
def loaded(entries):
    def loaded(path, **options):
        sums = Counter()
        for u, v, value in entries(path, **options):
            sums[u.decode(), v.decode()] += value
        return dict(sums)

    return loaded


def write_node_link(edges):
    return lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges=edges)))


NETWORKX = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "net": nx.write_pajek,
    "json": write_node_link("edges"),
    "links.json": write_node_link("links"),
}
both_kinds = pytest.mark.parametrize("directed", [False, True], ids=["undirected", "directed"])


@both_kinds
@pytest.mark.parametrize("suffix", NETWORKX)
def test_networkx(tmp_path, loaded, suffix, directed):
    # NetworkX writes such a name to a Pajek file without escaping its quotes.
    graph = random_graph(directed, [name for name in NAMES if suffix != "net" or '"' not in name])
    NETWORKX[suffix](graph, path := tmp_path / f"g.{suffix}")
    assert loaded(path) == matrix_of(graph)
    assert loaded(path.rename(tmp_path / "unnamed")) == matrix_of(graph)


@pytest.mark.parametrize("suffix", NETWORKX)
def test_parallel_edges_add_up(tmp_path, loaded, suffix):
    graph = nx.MultiGraph([("a", "b", {"weight": 2}), ("a", "b", {"weight": 3}), ("b", "c")])
    NETWORKX[suffix](graph, path := tmp_path / f"g.{suffix}")
    assert loaded(path) == {("a", "b"): 5, ("b", "a"): 5, ("b", "c"): 1, ("c", "b"): 1}


@pytest.mark.parametrize("delimiter", " ,\t")
def test_networkx_edge_lists(tmp_path, loaded, delimiter):
    graph = random_graph(True, NAMES[2:5] + NAMES[6:])
    nx.set_edge_attributes(graph, {("007", "7"): {"note": "a {b}, c", "weight": np.float64(2.5)}})
    nx.write_edgelist(graph, path := tmp_path / "g.edgelist", delimiter=delimiter)
    assert loaded(path) == matrix_of(graph)
    nx.write_edgelist(nx.DiGraph(graph.edges), path, delimiter=delimiter)
    assert loaded(path) == matrix_of(graph, weighted=False)


@pytest.mark.parametrize("lines", [False, True])
def test_pandas_json(tmp_path, loaded, lines):
    graph = random_graph(True)
    nx.to_pandas_edgelist(graph).to_json(path := tmp_path / "g.json", orient="records", lines=lines)
    assert loaded(path) == matrix_of(graph)


@both_kinds
@pytest.mark.parametrize("kind", ["graphml", "graphmlz", "gml", "pajek"])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_igraph(tmp_path, loaded, kind, directed):
    graph = random_graph(directed)
    theirs = igraph.Graph.TupleList(graph.edges(data="weight"), directed=directed, weights=True)
    theirs.write(str(path := tmp_path / "g"), format=kind)
    assert loaded(path) == matrix_of(graph)


def test_igraph_dimacs(tmp_path, loaded):
    graph = random_graph(True, list(range(1, 21)))
    theirs = igraph.Graph([(u - 1, v - 1) for u, v in graph.edges], directed=True)
    capacities = [weight for *_, weight in graph.edges(data="weight")]
    theirs.write_dimacs(str(path := tmp_path / "g"), 0, 5, capacity=capacities)
    assert loaded(path) == matrix_of(graph)


def to_networkit(graph, weighted, first=0):
    theirs = networkit.Graph(len(graph), weighted=weighted, directed=graph.is_directed())
    for u, v, weight in graph.edges(data="weight"):
        theirs.addEdge(u - first, v - first, weight)
    return theirs


@both_kinds
@pytest.mark.parametrize("kind", ["GraphML", "GEXF", "GML"])
def test_networkit(tmp_path, loaded, kind, directed):
    graph, weighted = random_graph(directed, list(range(20))), kind != "GML"
    path = tmp_path / "g"
    networkit.writeGraph(to_networkit(graph, weighted), str(path), getattr(networkit.Format, kind))
    assert loaded(path) == matrix_of(graph, weighted)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("name", ["g.graph", "g.txt"])
def test_networkit_metis(tmp_path, loaded, small_chunks, name, weighted):
    graph, path = random_graph(False, list(range(1, 21))), tmp_path / name
    networkit.writeGraph(to_networkit(graph, weighted, 1), str(path), networkit.Format.METIS)
    assert loaded(path) == matrix_of(graph, weighted)


@pytest.mark.parametrize("structure", ["sym", "asym"])
def test_konect_reads_as_in_networkit(tmp_path, loaded, structure):
    """None of the three writes this format."""
    graph, path = random_graph(structure == "asym", list(range(1, 21))), tmp_path / "out.g"
    lines = [f"{u}\t{v} {abs(weight) + 1}\n" for u, v, weight in graph.edges(data="weight")]
    path.write_text(f"% {structure} posweighted\n% {len(lines)} 20 20\n{''.join(lines)}")
    theirs = networkit.nxadapter.nk2nx(networkit.readGraph(str(path), networkit.Format.KONECT))
    assert loaded(path) == matrix_of(nx.relabel_nodes(theirs, lambda node: node + 1))


@pytest.mark.parametrize(
    ("write", "name"),
    [
        (lambda graph, path: graph.write_dot(path), "DOT"),
        (lambda graph, path: graph.write_leda(path, names=None), "LEDA"),
        (lambda graph, path: graph.write_lgl(path, names=None), "LGL"),
        (lambda graph, path: graph.write_pickle(path), "pickle"),
        (lambda graph, path: nx.write_multiline_adjlist(graph.to_networkx(), path), "multiline"),
        (lambda graph, path: nx.write_graph6(graph.to_networkx(), path), "graph6"),
        (lambda graph, path: nx.write_sparse6(graph.to_networkx(), path), "sparse6"),
    ],
)
def test_their_other_formats_are_named(tmp_path, refusal, write, name):
    graph = igraph.Graph([(0, 1), (1, 2)], edge_attrs={"weight": [2, 3]})
    write(graph, str(tmp_path / "g"))
    assert name in refusal((tmp_path / "g").read_bytes())
