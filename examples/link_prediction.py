"""Hide some of a graph's edges, and count how many of them each method of prediction finds."""

import argparse

import graphulo_client as graphulo


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="an edge list")
    parser.add_argument("--share", type=float, default=0.2, help="the share of edges to hide")
    parser.add_argument("--guesses", type=int, default=3, help="the guesses for each vertex")
    arguments = parser.parse_args()

    with graphulo.connect() as db:
        A = db.read(arguments.file, undirected=True, weighted=False)
        lots = A.select("triu", 1).random(seed=0).compute()
        hidden, shown = lots.select("<", arguments.share), lots.select(">=", arguments.share)
        print(f"{hidden.nnz} of {lots.nnz} edges are hidden")
        for method in ("common_neighbors", "jaccard", "adamic_adar"):
            guesses = graphulo.predict_links(shown, method, top_k=arguments.guesses)
            found = hidden * (guesses + guesses.T)
            print(f"{method} finds {found.nnz}")


if __name__ == "__main__":
    main()
