"""The example that ends each command's help."""

from typer import Typer

from graphulo_client._cli.parsing.tree import name_of

_ARGUMENTS = {
    "load": "friends.csv friends --undirected",
    "multiply": "friends friends --out two_hops",
    "export": "friends friends.parquet",
    "tables": "--json",
    "info": "friends",
    "drop": "two_hops",
    "doctor": "friends",
    "jar": "/opt/accumulo/lib",
    "gateway": "accumulo-client.properties --port 42424",
    "cluster up": "--tablet-servers 3",
    "run astar-path": "friends --source 17 --target 26",
    "run bellman-ford": "friends --source 1",
    "run betweenness-centrality": "friends -k 10",
    "run bfs": "friends --source 1 --depth-limit 2",
    "run bfs-tree": "friends --source 1",
    "run cosine-similarity": "friends --top-k 3",
    "run degrees": "friends --direction in",
    "run dfs": "friends --source 1",
    "run emerging-communities": "friends_before friends",
    "run find-cliques": "friends --min-size 4",
    "run inverse": "matrix.mtx",
    "run is-isomorphic": "friends friends_before",
    "run jaccard": "friends --top-k 3",
    "run k-core": "friends -k 3",
    "run k-truss": "friends -k 4 --out core",
    "run k-truss-incidence": "friends -k 4",
    "run label-propagation": "friends --out groups",
    "run modularity": "friends --communities groups",
    "run neighbor-matching": "friends friends_before",
    "run nmf": "terms -k 2 --out factors",
    "run nominate-vertices": "friends --cue 1 --cue 2",
    "run pagerank": "friends --out ranks",
    "run pca": "terms -k 2",
    "run predict-links": "friends --top-k 3",
    "run shortest-path": "friends --source 17 --target 26",
    "run svd": "terms -k 2",
    "run tfidf": "terms --min-df 2",
    "run topics": "sentences.txt -k 2",
}
"""An algorithm that is not here needs only its graph, and any other command nothing."""


def add_examples(group: Typer, *path: str) -> None:
    for command in group.registered_commands:
        words = " ".join([*path, name_of(command)])
        arguments = _ARGUMENTS.get(words, "friends" if path == ("run",) else "")
        # \b keeps the line from being wrapped.
        command.epilog = command.epilog or f"\b\nExample: graphulo {words} {arguments}".rstrip()
    for inner in group.registered_groups:
        assert inner.typer_instance is not None
        add_examples(inner.typer_instance, *path, str(inner.name))
