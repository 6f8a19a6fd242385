"""The vertices that a file declares, and the label by which each is stored."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from graphulo_client._formats.options import Settings, spell
from graphulo_client._formats.source import Source, excerpt
from graphulo_client._warning import warn

_NAME_ATTRIBUTES = ("name", "label")


class Vertices:
    """A vertex is labelled by its id, unless the ids are mere serial numbers and it has a name."""

    def __init__(self, source: Source, settings: Settings, *, ids_are_serial: bool) -> None:
        self.ids_are_serial = ids_are_serial
        self.count: int | None = None
        """How many there are, for a file that need not list them all."""
        self._source = source
        self._asked = settings.label_attribute
        self._ids: dict[str, None] = {}
        self._used: set[str] = set()
        self._names: dict[str, dict[str, str]] = {}
        self._attributes: dict[str, None] = {}

    def __len__(self) -> int:
        return len(self._ids)

    def declare(self, vertex: str, attributes: Mapping[str, object]) -> None:
        self._ids[vertex] = None
        if self._asked == "id" or not (self._asked or self.ids_are_serial):
            return
        wanted = (self._asked.casefold(),) if self._asked else _NAME_ATTRIBUTES
        for key, value in attributes.items():
            self._attributes[key] = None
            if key.casefold() in wanted and isinstance(value, str | int | float) and value != "":
                self._names.setdefault(key.casefold(), {})[vertex] = str(value)

    def labels(self, ids: list[str], lines: list[int]) -> list[str]:
        self._used.update(ids)
        if (names := self._chosen_names) is None:
            return ids
        try:
            return [names[each] for each in ids]
        except KeyError as error:
            raise self._source.error(
                f"no vertex with the id {excerpt(error.args[0])} is declared before this edge. "
                f"Declare it, or pass {spell('label_attribute', 'id')} to label vertices by id.",
                lines[ids.index(error.args[0])],
            ) from None

    def finish(self) -> None:
        if self.count is None:
            warn_of_lone_vertices(self._source, len(self._ids.keys() - self._used))
        else:
            warn_of_lone_vertices(self._source, self.count - len(self._used))

    @cached_property
    def _chosen_names(self) -> dict[str, str] | None:
        if self._asked == "id" or not (self._asked or self.ids_are_serial):
            return None
        if self._asked:
            if problem := self._problem(self._asked.casefold()):
                raise self._source.error(
                    f"{problem}. Choose another label_attribute among "
                    f"{', '.join(map(excerpt, list({'id': None, **self._attributes})[:20]))}."
                )
            return self._names[self._asked.casefold()]
        # NetworkX writes a node's own label as `label`, and may have an attribute `name` too.
        problems = {key: self._problem(key) for key in ("label", "name") if key in self._names}
        if usable := [key for key, problem in problems.items() if problem is None]:
            return self._names[usable[0]]
        for problem in list(problems.values())[:1]:
            warn(f"{self._source.path}: {problem}, so the vertices are labelled by their ids.")
        return None

    def _problem(self, key: str) -> str | None:
        names = self._names.get(key, {})
        if not names or len(names) < (self.count or len(self._ids)):
            return f"{'not every' if names else 'no'} vertex has a {key!r}"
        ((name, times),) = Counter(names.values()).most_common(1)
        return f"{times:,} vertices have the {key} {excerpt(name)}" if times > 1 else None


def warn_of_lone_vertices(source: Source, count: int) -> None:
    if count > 0:
        warn(
            f"{source.path} has {count:,} {'vertex' if count == 1 else 'vertices'} without edges. "
            "A table holds only edges, so such vertices are left out."
        )
