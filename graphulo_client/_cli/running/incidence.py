"""The command for the truss of an incidence matrix, which also takes an adjacency matrix."""

from typing import Annotated

from typer import Option

import graphulo_client as graphulo
from graphulo_client._cli.parsing.signatures import parameters_of
from graphulo_client._cli.running.graph_command import graph_command


def _truss(
    A: "graphulo.Matrix",
    k: Annotated[int, Option("-k", help="Every edge kept lies in at least k - 2 triangles.")],
    incidence: Annotated[
        bool, Option("--incidence", help="The graph, and so the result, is an incidence matrix.")
    ] = False,
) -> "graphulo.Matrix":
    if incidence:
        return graphulo.k_truss_incidence(A, k)
    E = graphulo.to_incidence(A.pattern(), oriented=False)
    return graphulo.from_incidence(graphulo.k_truss_incidence(E, k), oriented=False)


k_truss_incidence = graph_command(_truss, parameters_of(_truss)[1:], can_be_saved=True)
k_truss_incidence.__doc__ = (
    "Find the k-truss by way of the incidence matrix, updating the supports as edges go."
)
