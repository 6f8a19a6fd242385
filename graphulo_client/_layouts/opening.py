"""From the arguments of `db.table` to what the servers are to read."""

from dataclasses import dataclass

from graphulo_client._functions import operators
from graphulo_client._gateway.client import Gateway
from graphulo_client._labels import to_bytes
from graphulo_client._layouts import cells
from graphulo_client._layouts.cells import Number, Text
from graphulo_client._layouts.compiling import compiled
from graphulo_client._layouts.layout import Layout, Traced, names
from graphulo_client._layouts.windows import window
from graphulo_client._plan.operations.sources import Table, Window
from graphulo_client.errors import InvalidArgumentError

_NO_MONOIDS = ("count", "latest")


@dataclass(frozen=True)
class Reading:
    families: tuple[bytes, ...] | None = None
    window: Window = Window()  # noqa: RUF009
    encoding: str | None = None
    combine: str | None = None
    layout: Layout | None = None

    @staticmethod
    def checked(
        family: object,
        since: object,
        until: object,
        encoding: object,
        combine: object,
        layout: object,
    ) -> "Reading":
        if layout is not None and not isinstance(layout, Layout):
            raise InvalidArgumentError(
                "layout must be a graphulo.Layout(...), or a preset such as "
                f"graphulo.layouts.gaffer(), not {layout!r}."
            )
        if isinstance(encoding, str):
            encoding = encoding.lower().replace("-", "_").replace("string", "text")
        return Reading(
            None if family is None else tuple(sorted(set(map(to_bytes, names(family, "family"))))),
            window(since, until),
            None if encoding is None else cells.checked_encoding(encoding),
            None if combine is None else _combine(combine),
            layout,
        )

    def of(self, gateway: Gateway, name: str, events: str | None) -> Table:
        """`events` is how the table's events combine, if it was loaded as such."""
        combine = self.combine or (None if events in (None, "plus") else _combine(events))
        if (self.window, self.encoding, combine, self.layout) == (Window(), None, None, None):
            table = Table(name, self.families)
            if events and self.families is None:
                table.is_checked.set()  # All of its families are edges.
            return table
        traced = Traced() if self.layout is None else self.layout._for_table(gateway, name)
        weight = cells.as_number(1) if combine == "count" else self._weight(traced.weight)
        layout = compiled(
            traced._replace(weight=weight),
            self.window,
            "plus" if combine == "count" else combine,
            is_custom=self.layout is not None or events is not None,
        )
        return Table(name, self.families, layout)

    def _weight(self, weight: Text | Number) -> Number:
        if isinstance(weight, Number):
            if self.encoding:
                raise InvalidArgumentError(
                    "The layout decodes its weight itself, so encoding= has nothing to apply to. "
                    "Leave it out."
                )
            return weight
        if weight.name == "value" and self.encoding is None:
            return Number("cell_number", [weight])
        number = weight.as_number(self.encoding or "text")
        is_as_plain = weight.name == "value" and self.encoding == "text"
        return cells.choose(weight == "", 1, number) if is_as_plain else number


def _combine(given: object) -> str:
    if isinstance(given, str) and given in _NO_MONOIDS:
        return given
    try:
        return operators.monoid._find("plus" if given == "sum" else given).name
    except InvalidArgumentError:
        raise InvalidArgumentError(
            f"combine must be 'plus', 'min', 'max', 'count', 'latest' or another monoid, not "
            f"{given!r}."
        ) from None
