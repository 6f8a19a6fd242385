"""Writes names on a picture, and leaves out those that would cover another."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from graphulo_client._pictures import canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Position = tuple[int, int, str, str]
"""The direction from the point to the text, and the text's alignment across and up."""

_ON_TOP: Sequence[Position] = [(0, 0, "center", "center")]
_BESIDE: Sequence[Position] = [
    (0, -1, "center", "top"),
    (0, 1, "center", "bottom"),
    (1, 0, "left", "center"),
    (-1, 0, "right", "center"),
]
_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "linewidth": 0, "alpha": 0.7}


class Name(NamedTuple):
    text: str
    point: Any
    size: float
    radius: float = 0
    """Of the mark at the point, in points. The text goes beside it, and later texts avoid it."""
    is_bold: bool = False


def points_per_unit(ax: "Axes") -> float:
    """Lays the figure out, since only then is the size of a text against the picture known."""
    ax.figure.figure.draw_without_rendering()
    (left, _), (right, _) = ax.transData.transform([(0, 0), (1, 0)])
    return float((right - left) * 72 / ax.figure.dpi)


def write(ax: "Axes", names: Iterable[Name], most: int) -> list[Name]:
    """Returns those written. Each takes the first free position, so order them by importance."""
    from matplotlib.transforms import Bbox

    ax.figure.figure.draw_without_rendering()
    texts: list[Bbox] = []
    marks: list[Bbox] = []
    written = []
    for name in names:
        if len(texts) == most:
            break
        point = ax.transData.transform(name.point)
        if any(box.contains(*point) for box in texts):
            continue
        mark = Bbox([point, point]).padded(name.radius * ax.figure.dpi / 72)
        text = ax.annotate(
            name.text,
            name.point,
            (0, 0),
            textcoords="offset points",
            size=name.size,
            weight="bold" if name.is_bold else "normal",
            color=canvas.INK,
            bbox=_BACKING if name.radius else None,
            zorder=6,
            in_layout=False,
            **canvas.AS_TYPED,
        )
        gap = name.radius + 1.5
        for right, up, across, upright in _BESIDE if name.radius else _ON_TOP:
            text.set(position=(right * gap, up * gap), ha=across, va=upright)
            box = text.get_window_extent().padded(1)
            if not box.count_overlaps(texts + marks):
                texts.append(box)
                marks.append(mark)
                written.append(name)
                break
        else:
            text.remove()
    return written
