"""Find the close-knit groups of a graph: the components of its k-truss."""

import argparse

import graphulo_client as graphulo


def dense_groups(A: graphulo.Matrix, k: int) -> graphulo.Vector:
    """Each vertex's group, named by its first member. A vertex outside the truss has none."""
    return graphulo.connected_components(graphulo.k_truss(A, k))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="an edge list")
    parser.add_argument("-k", type=int, default=4, help="a larger k asks for closer ties")
    parser.add_argument("--out", metavar="TABLE", help="save each vertex's group in a new table")
    arguments = parser.parse_args()

    with graphulo.connect() as db:
        group = dense_groups(db.read(arguments.file), arguments.k).compute()
        if arguments.out:
            group.save(arguments.out)
        members = group.one_hot()
        for name, size in members.reduce_columnwise().top(10):
            some = [vertex for vertex, _ in members[:, name].reduce_rowwise().top(10)]
            print(f"{size} members:", *some, *["..."] * (size > len(some)))


if __name__ == "__main__":
    main()
