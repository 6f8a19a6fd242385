"""A colour for each vertex from a Vector's values, and the key to those colours."""

import math
from collections import Counter
from typing import TYPE_CHECKING, Any

from graphulo_client._pictures import canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NO_VALUE = "lightgrey"


def of_vertices(ax: "Axes", graph: Any, values: dict[str, Any], name: str) -> list[Any]:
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
