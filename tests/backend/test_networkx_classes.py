"""NetworkX's own tests of its graph classes and their views, run on graphs in the database."""

import inspect
from fnmatch import fnmatch

import networkx as nx
import pytest
from networkx.classes.tests import test_digraph, test_function, test_graph, test_reportviews

from tests.backend.mirror import Mirror, MirroringNetworkX

VIEWS = {
    "EdgeView": "edges",
    "OutEdgeView": "out_edges",
    "InEdgeView": "in_edges",
    "DegreeView": "degree",
    "DiDegreeView": "degree",
    "OutDegreeView": "out_degree",
    "InDegreeView": "in_degree",
}
"""Their tests call these classes. Ours are reached through the graph."""

CLASSES = [
    test_graph.TestGraph,
    test_graph.TestEdgeSubgraph,
    test_digraph.TestDiGraph,
    test_digraph.TestEdgeSubgraph,
    test_function.TestFunction,
    test_function.TestCommonNeighbors,
    test_reportviews.TestNodeView,
    test_reportviews.TestNodeViewSetOps,
    *(getattr(test_reportviews, f"Test{name}") for name in VIEWS),
    *(getattr(test_reportviews, f"Test{side}EdgeDataView") for side in ("", "Out", "In")),
]

LEFT_OUT = {
    "It tests a change to the graph, or a view that follows one.": """
        Test*Graph.add_* Test*Graph.remove_* clear* update none_node name *cache_reset
        TestEdgeSubgraph.add_node TestEdgeSubgraph.remove_node TestFunction.add_* freeze is_frozen
        reverse_copy *_as_view TestNodeView.contains TestNodeViewSetOps.len
    """,
    "It needs attributes of nodes or of the graph, or of edges besides a weight.": """
        graph_attr* node_attr* edge_attr* edge_lookup weighted_degree *_degree_weighted
        in_edges_data out_edges_data correct_edges iterdata TestNodeView.getitem
        Test*EdgeView.getitem is_weighted
    """,
    "It checks which dicts a copy shares with its original. Ours has none.": """
        copy Test*Graph.subgraph to_directed to_undirected graph_chain memory_leak
    """,
    "It builds an empty graph of the same class.": """
        class_copy fresh_copy create_empty_copy TestFunction.subgraph TestFunction.edge_subgraph
    """,
    "A node is an object that is not a label.": "reverse_hashable",
    "A connection cannot be pickled.": "pickle",
    "It calls an algorithm that the backend lacks.": "describe_info_dict is_negatively_weighted",
}
"""Why each of the others cannot apply."""


def cases():
    for tests in CLASSES:
        module = tests.__module__.rpartition("test_")[2]
        for name, test in inspect.getmembers(tests, inspect.isfunction):
            title = f"{module}.{tests.__name__}.{name.removeprefix('test_')}"
            patterns = [each for listed in LEFT_OUT.values() for each in listed.split()]
            if name.startswith("test_") and not any(fnmatch(title, f"*.{p}") for p in patterns):
                marks = () if tests is test_digraph.TestDiGraph else pytest.mark.long
                yield pytest.param(tests, test, id=title, marks=marks)


@pytest.mark.parametrize(("tests", "test"), list(cases()))
def test_theirs(db, monkeypatch, tests, test):
    reads = []

    def mirror(graph):
        return Mirror(db, graph, reads)

    case = type(tests.__name__, (tests,), {})()
    (getattr(case, "setup_method", None) or case.setup_class)()
    for name in ("G", "DG", "H", "K3", "P3"):
        if isinstance(graph := getattr(case, name, None), nx.Graph):
            setattr(case, name, mirror(graph))
    if hasattr(case, "H"):
        case.H = case.G.edge_subgraph([(0, 1), (3, 4)])
    if hasattr(case, "nv"):
        case.nv = case.G.nodes
    if kind := getattr(case, "Graph", None):
        case.Graph = lambda *given, **named: mirror(kind(*given, **named))
    for name in ("eview", "dview"):
        if view := getattr(case, name, None):
            setattr(case, name, through_the_graph(VIEWS[view.__name__]))
    monkeypatch.setitem(test.__globals__, "nx", MirroringNetworkX(mirror))
    test(case)
    assert reads


def through_the_graph(attribute):
    def view(G, *given, **named):
        found = getattr(G, attribute)
        return found(*given, **named) if given or named else found

    return view
