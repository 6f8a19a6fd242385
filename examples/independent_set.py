"""Pick vertices of which no two are neighbours, until no more fit, by Luby's method."""

import argparse
from itertools import count

import graphulo_client as graphulo


def independent_set(A: graphulo.Matrix) -> graphulo.Vector:
    """A 1 for each chosen vertex. A is undirected, and has no self loops."""
    edges = A.pattern().compute()
    undecided = edges.reduce_rowwise().pattern().compute()
    chosen: graphulo.Vector = undecided[[]]
    for seed in count():
        if not undecided.nnz:
            break
        lot = undecided.random(seed).compute()
        best_rival = edges.mxv(lot, "max_second", mask=lot)
        winners = (lot - best_rival).select(">", 0).pattern().compute()
        chosen = (chosen + winners).compute()
        decided = winners + winners @ edges
        undecided = undecided.apply("identity", mask=~decided.S).compute()
    return chosen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="an edge list")
    arguments = parser.parse_args()

    with graphulo.connect() as db:
        A = db.read(arguments.file, undirected=True).select("offdiag")
        print(*independent_set(A).to_dict())


if __name__ == "__main__":
    main()
