"""The inputs: Graph500's generator, and real graphs with known answers."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from benchmarks.matrices import Labelled

SEED = 20150525
EDGES_PER_VERTEX = 16
_A, _B, _C = 0.57, 0.19, 0.19

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
REAL_GRAPHS = {
    "got-edges": "csv/got-edges.csv",
    "ca-GrQc": "snap/ca-GrQc.txt",
    "facebook_combined": "snap/facebook_combined.txt.gz",
    "soc-Slashdot0902": "snap/soc-Slashdot0902.txt.gz",
    "cal.cedge": "snap/cal.cedge.gz",
}
GRID = "grid"
_GRID_SIDE = 1000


@dataclass(frozen=True)
class Graph:
    name: str
    directed: Labelled
    """Each entry counts the times that its edge was listed."""
    known: dict[str, float] | None = None


@dataclass(frozen=True)
class Inputs:
    scales: Sequence[int]
    names: Sequence[str]

    def graphs(self) -> Iterator[Graph]:
        yield from map(graph500, self.scales)
        yield from (grid() if name == GRID else real_graph(name) for name in self.names)


def kronecker_edges(scale: int, count: int, seed: int = SEED) -> pa.Table:
    """Drop each edge into one quadrant after another. Vertices are not permuted."""
    random = np.random.default_rng(seed)
    sources, targets = np.zeros((2, count), np.int32)
    for _ in range(scale):
        draw = random.random(count, np.float32)
        is_lower = draw >= _A + _B
        sources = 2 * sources + is_lower
        targets = 2 * targets + np.where(is_lower, draw >= _A + _B + _C, draw >= _A)
    return pa.table({"source": sources, "target": targets})


def graph500(scale: int) -> Graph:
    edges = kronecker_edges(scale, EDGES_PER_VERTEX << scale)
    return Graph(f"scale {scale}", Labelled.from_edges(edges))


def grid() -> Graph:
    """Long and thin, like a road network: 2,000 hops across."""
    places = np.arange(_GRID_SIDE**2).reshape(_GRID_SIDE, _GRID_SIDE)
    ends = {"source": (places[:-1], places[:, :-1]), "target": (places[1:], places[:, 1:])}
    edges = {end: np.concatenate([each.ravel() for each in both]) for end, both in ends.items()}
    return Graph(GRID, Labelled.from_edges(pa.table(edges)))


def real_graph(name: str) -> Graph:
    path = path_of(name)
    layout = {"header": 0} if path.suffix == ".csv" else {"sep": r"\s+", "comment": "#"}
    ends = [1, 2] if path.name.endswith(".cedge.gz") else [0, 1]  # There, an edge's id is first.
    edges = pd.read_csv(path, usecols=ends, names=["source", "target"], dtype=str, **layout)
    return Graph(name, Labelled.from_edges(pa.Table.from_pandas(edges)), known_answers(name))


def path_of(name: str) -> Path:
    return DATA / REAL_GRAPHS[name]


def known_answers(name: str) -> dict[str, float]:
    """Figures of the simple undirected graph, counting each edge and each pair once."""
    known: dict[str, Any] = json.loads((DATA / "answers.json").read_text())["graphs"][
        REAL_GRAPHS[name]
    ]
    return {
        "triangles": known["triangles"],
        **{f"{k}-truss edges": edges for k, edges in known["truss_edges"].items()},
        "Jaccard pairs": known["jaccard_pairs"],
        "Jaccard sum": known["jaccard_sum"],
    }
