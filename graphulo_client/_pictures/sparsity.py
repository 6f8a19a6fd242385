"""Where a matrix has its entries."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._labels import to_bytes
from graphulo_client._pictures import bins as binning, canvas
from graphulo_client.algorithms._common import require_integer, require_matrix
from graphulo_client.errors import InvalidArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_MOST_BINS = 1000
_SAMPLES_PER_BIN = 32
_TICKS = 12


class _Bins(NamedTuple):
    member: Matrix
    """A 1 in each label's row, under the number of its bin."""
    edges: NDArray[Any]
    """How many labels come before each bin, and then how many there are."""
    first_labels: list[str]


def plot_sparsity(A: Matrix, *, bins: int = 128, ax: "Axes | None" = None) -> "Axes":
    """Draw the share of places that hold an entry, in up to `bins` squared cells; return the axes.

    Labels are in order: by value if they are whole numbers with few gaps, and else as text. Rows
    and columns that mostly have the same labels share an axis, so that a diagonal shows.

    Formula: R.T @ A @ C, where R and C have a 1 under each row's and each column's bin.

    Cost: a few passes over the entries. Only the cells' counts, and a sample of 32 labels for
    each bin, reach the client.
    """
    require_matrix(A)
    require_integer(bins, "bins", least=1)
    if bins > _MOST_BINS:
        raise InvalidArgumentError(f"bins is {bins:,}, and the limit is {_MOST_BINS:,}. Use fewer.")
    canvas.check_axes(ax)
    entries = A.pattern().compute()
    canvas.require_entries(entries.nnz)
    rows, columns = _both_axes(entries, bins)
    counts = np.zeros((len(rows.first_labels), len(columns.first_labels)))
    for (row, column), count in rows.member.gram(entries @ columns.member).to_dict().items():
        counts[int(row), int(column)] = count
    ax = canvas.axes(ax, (7, 6))
    _draw(ax, counts, rows, columns)
    ax.set_title(f"{entries.nnz:,} entries in {rows.edges[-1]:,} × {columns.edges[-1]:,}")
    return ax


def _both_axes(entries: Matrix, most: int) -> tuple[_Bins, _Bins]:
    rows, columns = entries.reduce_rowwise("any"), entries.reduce_columnwise("any")
    apart = rows.nnz + columns.nnz
    either = rows.ewise_add(columns, "any")
    if 2 * (apart - either.nnz) < min(rows.nnz, columns.nnz):
        return _axis(rows, most), _axis(columns, most)
    shared = _axis(either, most)
    return shared, shared


def _axis(labels: Vector, most: int) -> _Bins:
    values = labels.apply(lambda _, label: label.as_float())
    whole = values.select(lambda v: (v == np.floor(v)) & (abs(v) < 2.0**53))
    if whole.nnz == labels.nnz:
        low, high = (int(whole.reduce_scalar(end)) for end in ("min", "max"))
        if labels.nnz <= high - low + 1 <= 2 * labels.nnz:
            return _by_value(whole - low, low, high - low + 1, most)
    return _by_text(labels, most)


def _by_value(offsets: Vector, low: int, span: int, most: int) -> _Bins:
    width = math.ceil(span / most)
    edges = np.append(np.arange(0, span, width), span)
    member = offsets.apply("floordiv", width).one_hot().compute()
    return _Bins(member, edges, [str(low + each) for each in edges[:-1]])


def _by_text(labels: Vector, most: int) -> _Bins:
    """A sample tells where to cut. The bins' sizes are then counted, so the picture is exact."""
    drawn = labels.random().top(most * _SAMPLES_PER_BIN)
    sample = sorted((label for label, _ in drawn), key=to_bytes)
    starts = sample[:: math.ceil(len(sample) / most)]
    numbers = binning.by_label(labels, starts[1:]).compute()
    edges = np.append(0, np.cumsum(binning.sizes(numbers, len(starts))))
    return _Bins(numbers.one_hot().compute(), edges, starts)


def _draw(ax: "Axes", counts: NDArray[Any], rows: _Bins, columns: _Bins) -> None:
    from matplotlib.colors import LogNorm

    places = np.outer(np.diff(rows.edges) * 1.0, np.diff(columns.edges))
    shares = np.ma.masked_array(counts / places, counts == 0)
    is_exact = places.max() == 1
    # Starting lower keeps the faintest cell clear of the white of an empty one.
    scale = LogNorm(shares.min() / 4, shares.max())
    cells = ax.pcolormesh(columns.edges, rows.edges, shares, cmap="Blues", norm=scale)
    cells.set_rasterized(True)
    if not is_exact:
        ax.figure.colorbar(cells, ax=ax, label="Share of places with an entry", shrink=0.8)
    ax.set(xlabel="Column", ylabel="Row", ylim=(rows.edges[-1], 0))
    if rows is columns:
        ax.set_aspect("equal")
    _name_ticks(ax.xaxis, columns, rotation=90)
    _name_ticks(ax.yaxis, rows)


def _name_ticks(axis: "Axis", bins: _Bins, **style: Any) -> None:
    count = len(bins.first_labels)
    step = 1 if count <= 3 * _TICKS else math.ceil(count / _TICKS)
    names = map(canvas.shown, bins.first_labels[::step])
    axis.set_ticks(bins.edges[:-1:step] + 0.5, list(names), size=8, **canvas.AS_TYPED, **style)
