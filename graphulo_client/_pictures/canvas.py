"""What all pictures share: their axes, and labels that show as typed."""

from typing import TYPE_CHECKING, Any

from graphulo_client._algebra.convert import optional
from graphulo_client._labels import printable
from graphulo_client.errors import InvalidArgumentError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}
"""For every text that holds a label, which may have dollar signs."""

INK = "#1d2733"

_LONGEST_LABEL = 24


def pyplot() -> Any:
    optional("matplotlib")
    return optional("matplotlib.pyplot")


def check_axes(given: object) -> None:
    """Fails before any work is done, also where matplotlib is missing."""
    if not isinstance(given, pyplot().Axes | None):
        raise InvalidArgumentError(
            f"ax must be matplotlib's Axes, not {type(given).__name__}. Make one with "
            "pyplot.subplots(), or leave it out."
        )


def axes(given: "Axes | None", size: tuple[float, float]) -> "Axes":
    return given or pyplot().subplots(figsize=size, layout="constrained")[1]


def shown(label: str) -> str:
    return printable(label, _LONGEST_LABEL)


def require_entries(count: int) -> None:
    if not count:
        raise InvalidArgumentError(
            "There are no entries to draw. Check the table or the selection."
        )
