"""NetworkX's own tests of every function that we dispatch, run through the backend.

Where the backend declines a call, NetworkX runs it, so that the rest of that test still counts.
"""

import json
import os
import subprocess
import sys
from fnmatch import fnmatch
from pathlib import Path

import networkx as nx
import pytest

from graphulo_client._networkx.info import ADAPTERS
from tests.support.command import ROOT

THEIRS = Path(nx.algorithms.__file__).parent

SUITES = {
    "centrality": [
        "link_analysis/tests/test_pagerank.py",
        "link_analysis/tests/test_hits.py",
        "centrality/tests/test_betweenness_centrality.py",
        "centrality/tests/test_closeness_centrality.py",
        "centrality/tests/test_degree_centrality.py",
        "centrality/tests/test_eigenvector_centrality.py",
        "centrality/tests/test_katz_centrality.py",
    ],
    "communities": [
        "community/tests/test_label_propagation.py",
        "community/tests/test_leiden.py",
        "community/tests/test_louvain.py",
        "community/tests/test_quality.py",
    ],
    "components": [
        "components/tests/test_connected.py",
        "components/tests/test_strongly_connected.py",
        "components/tests/test_weakly_connected.py",
    ],
    "counts": [
        "tests/test_isolate.py",
        "../classes/tests/test_function.py::test_is_empty",
        "../classes/tests/test_function.py::test_selfloops",
    ],
    "enumerations": [
        "tests/test_cycles.py::TestCycles",
        "tests/test_cycles.py::TestCycleEnumeration",
        "tests/test_simple_paths.py",
        "shortest_paths/tests/test_generic.py",
    ],
    "paths": [
        "shortest_paths/tests/test_astar.py",
        "shortest_paths/tests/test_dense.py",
        "shortest_paths/tests/test_generic.py",
        "shortest_paths/tests/test_unweighted.py",
        "shortest_paths/tests/test_weighted.py",
    ],
    "prediction": ["tests/test_link_prediction.py"],
    "structure": [
        "tests/test_clique.py",
        "tests/test_cluster.py",
        "tests/test_core.py",
        "../generators/tests/test_ego.py",
        "tree/tests/test_mst.py",
        "isomorphism/tests/test_isomorphism.py",
        "isomorphism/tests/test_vf2userfunc.py",
    ],
    "traversal": [
        "traversal/tests/test_bfs.py",
        "traversal/tests/test_dfs.py",
        "tests/test_dag.py::TestDAG::test_ancestors",
        "tests/test_dag.py::TestDAG::test_descendants",
        "tests/test_dag.py::test_ancestors_descendants_undirected",
    ],
}
TESTED_WITH_PATHS = {"has_path", "single_source_shortest_path_length"}

FAILING = {
    "*::test_condensation_mapping_and_members": (
        "It numbers components in the order in which Tarjan's search finds them. NetworkX "
        "promises no order, and ours is that of their first nodes."
    ),
    **{
        f"*test_louvain.py::test_{name}": "It expects what NetworkX's own random draws lead to."
        for name in (
            "karate_club_partition",
            "undirected_selfloops",
            "directed_partition",
            "none_weight_param",
        )
    },
}
PARTLY_DECLINED = {
    "*test_astar.py::*cutoff*": "A* has no cutoff.",
    "*test_clique.py::*::test_find_cliques3": "Cliques cannot be limited to those of some nodes.",
    "*test_cluster.py::Test*WeightedClustering::*": "Clustering has no weighted form.",
    "*test_cluster.py::*_signed": "Clustering has no weighted form.",
    "*test_core.py::*::test_directed_core_number": "Cores are for undirected graphs.",
    "*test_dfs.py::*::test_preorder_nodes": "A depth-first search needs a source.",
    "*test_katz_centrality.py::TestKatzCentrality::test_K5": "Katz centrality takes no nstart.",
    "*test_louvain.py::test_threshold": "Louvain's method takes no threshold.",
    "*test_vf2userfunc.py::*": "Isomorphism takes no node_match or edge_match.",
    "*test_weighted.py::*::test_negative_cycle_consistency": "There is no heuristic to turn off.",
    "*test_weighted.py::*::test_negative_edge_cycle": "Dijkstra is given a negative weight.",
    "*test_weighted.py::*::test_zero_cycle_smoke": "Dijkstra is given a negative weight.",
}


@pytest.fixture
def run(instance, tmp_path):
    """Runs their tests, checks that only the listed ones fall short, and returns what ran."""

    def run(paths):
        record = tmp_path / "record.json"
        settings = {
            "NETWORKX_TEST_BACKEND": "graphulo",
            "NETWORKX_FALLBACK_TO_NX": "1",
            "GRAPHULO_TEST_RECORD": str(record),
        }
        done = subprocess.run(
            [
                *(sys.executable, "-m", "pytest", "--quiet", "--tb=short", "-c", os.devnull),
                *("-p", "no:cacheprovider", "-p", "tests.backend.recorder"),
                *("--rootdir", THEIRS, "--confcutdir", THEIRS.parent),
                *(THEIRS / path for path in paths),
            ],
            cwd=ROOT,
            env=os.environ | settings,
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode in (0, 1), done.stdout + done.stderr
        tests = json.loads(record.read_text())
        failed = [name for name, test in tests.items() if test["outcome"] == "failed"]
        assert unlisted(failed, FAILING) == [], done.stdout
        assert unlisted([name for name in tests if tests[name]["declined"]], PARTLY_DECLINED) == []
        return {name for test in tests.values() for name, calls in test["ran"].items() if calls}

    return run


def unlisted(names, patterns):
    return [name for name in names if not any(fnmatch(name, each) for each in patterns)]


@pytest.mark.ci
def test_a_slice(run):
    assert {"k_truss", "k_core", "core_number"} <= run(["tests/test_core.py"])


@pytest.mark.long
@pytest.mark.parametrize("group", ADAPTERS)
def test_all_of_them(run, group):
    elsewhere = TESTED_WITH_PATHS if group == "traversal" else set()
    besides = TESTED_WITH_PATHS if group == "paths" else set()
    assert set(ADAPTERS[group]) - elsewhere | besides <= run(SUITES[group])
