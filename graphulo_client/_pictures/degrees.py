"""The degree distribution."""

from typing import TYPE_CHECKING, Literal

import numpy as np

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._pictures import bins, canvas
from graphulo_client.algorithms import degrees

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_BINS = 40


def plot_degrees(
    A: Matrix, direction: Literal["out", "in"] = "out", *, ax: "Axes | None" = None
) -> "Axes":
    """Draw how many vertices have each degree, on logarithmic axes, and return the axes.

    Bins widen with the degree, and a point is the mean over its bin's degrees.

    Cost: that of `degrees`. Only the counts of at most 40 bins reach the client.
    """
    canvas.check_axes(ax)
    degree = degrees(A, direction).compute()
    canvas.require_entries(degree.nnz)
    largest = degree.reduce_scalar("max")
    edges = np.unique(np.geomspace(1, largest + 1, _BINS + 1).round().astype(np.int64))
    counts = bins.sizes(
        degree.apply(lambda d: sum((d >= each for each in edges[1:]), 0)), len(edges) - 1
    )
    middles = np.sqrt(edges[:-1] * (edges[1:] - 1.0))
    ax = canvas.axes(ax, (6.4, 4.4))
    ax.loglog(middles[counts > 0], (counts / np.diff(edges))[counts > 0], "o")
    ax.set(xlabel=f"{direction.title()}-degree", ylabel="Vertices of each degree")
    ax.set_title(f"{degree.nnz:,} vertices, of degree up to {largest:,}")
    for axis in (ax.xaxis, ax.yaxis):
        _number_plainly(axis)
    ax.grid(alpha=0.3)
    return ax


def _number_plainly(axis: "Axis") -> None:
    from matplotlib import ticker

    low, high = axis.get_view_interval()
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
    axis.set_minor_formatter(ticker.NullFormatter())
