"""Sort documents into topics by NMF, and show each topic's size and strongest terms."""

import argparse

import graphulo_client as graphulo


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="one document to a line, or a CSV with a column `text`")
    parser.add_argument("-k", type=int, default=2, help="the number of topics")
    parser.add_argument("--terms", type=int, default=8, help="the terms to show for each")
    arguments = parser.parse_args()

    with graphulo.connect() as db:
        found = graphulo.topics(db.read_text(arguments.file), arguments.k, terms=arguments.terms)
        sizes = found.assignments.one_hot().reduce_columnwise()
        for topic, size in sizes.top(arguments.k):
            print(f"{size} documents:", *found.terms[int(topic)])


if __name__ == "__main__":
    main()
