"""Analyse payments: a window of time, its communities and rings, and a table of features."""

import argparse
from collections import Counter
from itertools import islice

import graphulo_client as graphulo

MOST_RINGS = 100_000


def features(
    A: graphulo.Matrix, communities: graphulo.Vector, rings: list[list[str]]
) -> graphulo.Matrix:
    """A row for each account. All but the count of its rings is computed in the database."""
    member = communities.one_hot()
    in_rings = Counter(account for ring in rings for account in ring)
    columns = {
        "paid": A.reduce_rowwise(),
        "received": A.reduce_columnwise(),
        "rank": graphulo.pagerank(A),
        "community_size": member @ member.reduce_columnwise(),
    }
    table = A.database.from_triples(
        list(in_rings), ["rings"] * len(in_rings), list(in_rings.values())
    )
    for name, column in columns.items():
        table += column.named(name).to_matrix()
    embedding = graphulo.fast_rp(A + A.T, dimensions=4)
    return table + embedding.relabel(lambda account, number: (account, "embedding" + number))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", help="payments that were loaded with --time-column")
    parser.add_argument("--since", help="the window's start, such as 2026-03-01")
    parser.add_argument("--until", help="the time before which it ends")
    parser.add_argument("--flagged", nargs="+", required=True, help="the accounts in doubt")
    parser.add_argument("--length", type=int, default=4, help="the most payments in a ring")
    parser.add_argument("--out", required=True, help="a new table, for the features")
    arguments = parser.parse_args()

    with graphulo.connect() as db:
        A = db.table(arguments.table, since=arguments.since, until=arguments.until).compute()
        communities = graphulo.leiden(A, directed=False)
        count = communities.one_hot().shape[1]
        print(f"{communities.nnz} accounts in {count} communities")

        found = graphulo.simple_cycles(A, arguments.length, arguments.flagged, directed=True)
        rings = list(islice(found, MOST_RINGS))
        for ring in rings[:10]:
            print("ring:", " > ".join([*ring, ring[0]]))

        accounts, columns = features(A, communities, rings).save(arguments.out).shape
        print(f"{columns} features of {accounts} accounts are in {arguments.out}")


if __name__ == "__main__":
    main()
