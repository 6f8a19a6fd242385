"""Each topic's strongest terms."""

import math
from typing import TYPE_CHECKING

from graphulo_client._pictures import canvas
from graphulo_client.algorithms._topics import Topics
from graphulo_client.errors import InvalidArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_TOPICS = 60
_MOST_TERMS = 50
_PER_LINE = 5


def plot_topics(found: Topics) -> "list[Axes]":
    """Draw the terms that `topics` found as bars of their weights, and return each topic's axes.

    Cost: a fetch of those terms' weights.
    """
    if not isinstance(found, Topics):
        raise InvalidArgumentError(
            f"plot_topics takes what topics(A, k) returns, not a {type(found).__name__}."
        )
    count, longest = len(found.terms), max(1, *map(len, found.terms))
    if count > _MOST_TOPICS or longest > _MOST_TERMS:
        raise InvalidArgumentError(
            f"There are {count} topics of {longest} terms, and a picture holds {_MOST_TOPICS} of "
            f"{_MOST_TERMS}. Ask for fewer."
        )
    pyplot = canvas.pyplot()
    weights = found.H.select("top_k", longest).to_dict()
    lines = math.ceil(count / _PER_LINE)
    across = math.ceil(count / lines)
    size = 2.6 * across, (0.9 + 0.22 * longest) * lines
    figure = pyplot.figure(figsize=size, layout="constrained")
    panels = [figure.add_subplot(lines, across, topic + 1) for topic in range(count)]
    for topic, (ax, terms) in enumerate(zip(panels, found.terms, strict=True)):
        places = range(len(terms))
        ax.barh(places, [weights[str(topic), term] for term in terms], color=f"C{topic % 10}")
        ax.set_yticks(places, list(map(canvas.shown, terms)), **canvas.AS_TYPED)
        ax.set(title=f"Topic {topic}", ylim=(longest - 0.4, -0.6))
        ax.locator_params("x", nbins=3)
        ax.spines[["top", "right"]].set_visible(False)
    figure.supxlabel("Share of the topic's weight", size="medium")
    return panels
