"""A small graph as points and lines."""

import math
from collections import Counter
from typing import TYPE_CHECKING, Any

from graphulo_client._algebra.convert import optional
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._pictures import canvas
from graphulo_client.algorithms import _graph
from graphulo_client.algorithms._common import require_matrix
from graphulo_client.algorithms._graph import Vertices
from graphulo_client.errors import InvalidArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_VERTICES = 400
_MOST_NAMED = 80
_MOST_ARROWS = 1000
_NO_VALUE = "lightgrey"


def plot_subgraph(
    A: Matrix,
    vertices: Vertices | None = None,
    *,
    color: Vector | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw the graph among up to 400 `vertices`, or all of a small one, and return the axes.

    `color` gives each vertex a shade for its number, or a colour for its text, such as its
    community. A vertex that it lacks is grey. Up to 80 vertices are named.

    Cost: a read of those vertices' rows. Only the subgraph reaches the client.
    """
    require_matrix(A)
    if color is not None and not isinstance(color, Vector):
        raise InvalidArgumentError(
            f"color must be a Vector, such as pagerank(A), not {type(color).__name__}."
        )
    canvas.check_axes(ax)
    networkx = optional("networkx")
    chosen = _graph.vertices(A) if vertices is None else _graph.start_vertices(A, vertices)
    canvas.require_entries(chosen.nnz)
    if chosen.nnz > _MOST_VERTICES:
        raise InvalidArgumentError(
            f"There are {chosen.nnz:,} vertices, and a picture holds {_MOST_VERTICES}. Choose "
            "some, such as bfs(A, vertex, 1) (--around VERTEX), or draw the sparsity pattern."
        )
    edges = A.pattern()[chosen, chosen].to_dict()
    is_directed = any((v, u) not in edges for u, v in edges)
    graph = networkx.DiGraph() if is_directed else networkx.Graph()
    graph.add_nodes_from(chosen.to_dict())
    graph.add_edges_from(list(edges))
    values = {} if color is None else color[chosen].to_dict()

    ax = canvas.axes(ax, (7.5, 6))
    places = networkx.spring_layout(graph.to_undirected(), iterations=200, seed=0)
    size = 160 if len(graph) <= _MOST_NAMED else 40
    is_crowded = graph.number_of_edges() > _MOST_ARROWS
    style = {"width": 0.3, "arrows": False} if is_crowded else {"node_size": size}
    networkx.draw_networkx_edges(graph, places, ax=ax, edge_color="silver", **style)
    colours = (
        ["tab:blue"] * len(graph) if color is None else _colours(ax, graph, values, color.name)
    )
    x, y = zip(*(places[vertex] for vertex in graph), strict=True)
    ax.scatter(x, y, size, colours, edgecolors="white", zorder=2)
    above: dict[str, Any] = {"xytext": (0, 9), "textcoords": "offset points", "ha": "center"}
    for vertex in graph if len(graph) <= _MOST_NAMED else ():
        ax.annotate(canvas.shown(vertex), places[vertex], size=8, **above, **canvas.AS_TYPED)
    ax.set_axis_off()
    return ax


def _colours(ax: "Axes", graph: Any, values: dict[str, Any], name: str) -> list[Any]:
    """One for each vertex. It also draws the key to them."""
    is_text = any(isinstance(each, str) for each in values.values())
    found = (_kinds if is_text else _shades)(ax, values, canvas.shown(name))
    return [found.get(vertex, _NO_VALUE) for vertex in graph]


def _shades(ax: "Axes", values: dict[str, Any], name: str) -> dict[str, Any]:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    if not (finite := {vertex: each for vertex, each in values.items() if math.isfinite(each)}):
        return {}
    scale = ScalarMappable(Normalize(min(finite.values()), max(finite.values())), "viridis")
    ax.figure.colorbar(scale, ax=ax, shrink=0.7).set_label(name, **canvas.AS_TYPED)
    return {vertex: scale.to_rgba(each) for vertex, each in finite.items()}


def _kinds(ax: "Axes", values: dict[str, Any], name: str) -> dict[str, Any]:
    from matplotlib.colors import TABLEAU_COLORS
    from matplotlib.patches import Patch

    palette = [each for each in TABLEAU_COLORS if each != "tab:gray"]
    kinds = Counter(values.values())
    colours = dict(zip((kind for kind, _ in kinds.most_common()), palette, strict=False))
    key = [(canvas.shown(kind), colour) for kind, colour in colours.items()]
    key += [("others", "dimgrey")] * (len(kinds) > len(colours))
    patches = [Patch(color=colour, label="-") for _, colour in key]
    legend = ax.legend(handles=patches, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    legend.set_title(name)
    legend.get_title().set(**canvas.AS_TYPED)
    # A legend would leave out a name that starts with an underscore.
    for text, (kind, _) in zip(legend.get_texts(), key, strict=True):
        text.set(text=kind, **canvas.AS_TYPED)
    return {vertex: colours.get(kind, "dimgrey") for vertex, kind in values.items()}
