"""Which columns hold an edge's ends and its weight."""

import re
from collections.abc import Collection, Sequence

from graphulo_client._formats.options import Column, Settings, spell
from graphulo_client._formats.source import Source, excerpt
from graphulo_client.errors import FileFormatError

_NOUN = "(?:node|vertex)?(?:id|name|label)?"
_FROM = re.compile(
    f"(?:source|src|from|start|origin|sender|row){_NOUN}|(?:node|vertex|id)(?:1|a|from)"
)
_TO = re.compile(
    f"(?:target|tgt|dst|dest|destination|to|end|receiver|recipient|column|col){_NOUN}"
    "|(?:node|vertex|id)(?:2|b|to)"
)
_WEIGHT = re.compile("(?:edge)?weights?")
_QUANTITY = re.compile("w|val|value|count|cost|dist|distance|length|rating|score|amount|capacity")
_IDENTIFIER = re.compile("|id|edgeid|key|index|indexlevel0|unnamed0?")
_TIME = re.compile("ts|unixts|year|date|time|datetime|timestamp")
_DIRECTION = re.compile("type|edgetype|direction|directed")


def names_both_ends(names: Sequence[str]) -> bool:
    return bool(_named(names, _FROM) and _named(names, _TO))


def end_names(names: Sequence[str]) -> tuple[str, str] | None:
    """The names of FROM and TO, if there is just one of each."""
    starts, ends = _named(names, _FROM), _named(names, _TO)
    return (names[starts[0]], names[ends[0]]) if len(starts) == len(ends) == 1 else None


def names_part_of_an_edge(name: str) -> bool:
    return any(_named([name], each) for each in (_FROM, _TO, _WEIGHT, _QUANTITY))


def names_a_weight(names: Sequence[str]) -> bool:
    return bool(_named(names, _WEIGHT) or _named(names, _QUANTITY))


def named_positions(names: Sequence[str]) -> tuple[list[int], list[int], list[int]]:
    """Return where the familiar names of FROM, of TO and of WEIGHT stand."""
    weights = _named(names, _WEIGHT) or _named(names, _QUANTITY)
    return _named(names, _FROM), _named(names, _TO), weights


def names_an_id_or_a_time(name: str) -> bool:
    return bool(_named([name], _IDENTIFIER) or _named([name], _TIME))


def position_of(name: str, names: Sequence[str]) -> list[int]:
    """Return where `name` stands: exactly as spelled if it does, else in any letter case."""
    exact = [position for position, other in enumerate(names) if other == name]
    folded = name.casefold()
    return exact or [at for at, other in enumerate(names) if other.strip().casefold() == folded]


class ColumnChooser:
    def __init__(
        self, source: Source, names: Sequence[str] | None, width: int, numeric: Collection[int]
    ) -> None:
        self._source = source
        self._names = names or []
        self._width = width
        self._numeric = numeric
        self._free = list(range(width))

    def set_aside(self, settings: Settings) -> tuple[int, ...]:
        """Return the positions of an event's time and type, which `choose` then leaves alone."""
        found = tuple(map(self.find, settings.events.columns if settings.events else ()))
        self._free = [at for at in self._free if at not in found]
        return found

    def choose(self, settings: Settings, ends: tuple[int, ...] | None = None) -> tuple[int, ...]:
        """Return the positions of FROM, TO and, if there is one to read, WEIGHT."""
        is_text = settings.values == "text"
        if settings.columns:
            found = tuple(map(self.find, settings.columns[: 3 if settings.weighted else 2]))
        else:
            found = ends or self._ends()
            if settings.weighted:
                found += self._weight(found, range(self._width) if is_text else self._numeric)
        if is_text and len(found) < 3:
            raise self._unclear("which column holds the text")
        return found

    def directions(self, chosen: Collection[int]) -> tuple[int, ...]:
        """Return the positions of the other columns that may say whether an edge is directed."""
        return tuple(at for at in _named(self._names, _DIRECTION) if at not in chosen)

    def find(self, column: Column) -> int:
        if isinstance(column, int):
            if column < self._width:
                return column
            raise self._source.error(
                f"there is no column {column + 1}, counting from 1: the file has {self.listing()}."
                f" Positions count from 1 in a string and on the command line, and from 0 as "
                f"Python integers."
            )
        found = position_of(column, self._names)
        if len(found) != 1:
            raise self._source.error(
                f"{'more than one' if found else 'no'} column is named {column!r}: the file has "
                f"{self.listing()}. Give another name, or a position counted from 1."
            )
        return found[0]

    def _ends(self) -> tuple[int, ...]:
        starts, ends = (
            [at for at in _named(self._names, each) if at in self._free] for each in (_FROM, _TO)
        )
        if len(starts) == len(ends) == 1:
            return starts[0], ends[0]
        weights = _named(self._names, _WEIGHT) or _named(self._names, _QUANTITY)
        others = [at for at in self._free if at not in weights]
        numbered = len(others) == 3 and _named(self._names, _IDENTIFIER)
        if len(self._free) > 3 or len(others) < 2 or numbered:
            raise self._unclear("which columns hold the edges")
        if others[0] in ends or others[1] in starts:
            raise self._unclear("which way the edges point")
        return others[0], others[1]

    def _weight(self, ends: tuple[int, ...], eligible: Collection[int]) -> tuple[int, ...]:
        others = [at for at in self._free if at not in ends]
        if not self._names:
            return tuple(others)
        named = _named(self._names, _WEIGHT) or _named(self._names, _QUANTITY)
        if candidates := [at for at in named if at in others]:
            if len(candidates) == 1:
                return tuple(candidates)
        else:
            ignored = _named(self._names, _IDENTIFIER) + _named(self._names, _TIME)
            candidates = [at for at in others if at in eligible and at not in ignored]
            if not candidates or len(self._free) == 3:
                return tuple(candidates)
        raise self._unclear("which column is the weight, if any", (*ends, candidates[0]))

    def _unclear(self, what: str, example: Sequence[int] = ()) -> FileFormatError:
        # An example is given only where the ends are known, since a guess would be copied.
        positions = ",".join(str(at + 1) for at in example) or "FROM,TO"
        return self._source.error(
            f"cannot tell {what}: the file has {self.listing()}. Give FROM,TO or FROM,TO,WEIGHT "
            f"by name or by position counted from 1, as in {spell('columns', positions)}."
        )

    def listing(self) -> str:
        if not self._names:
            return f"{self._width} columns and no header"
        shown = ", ".join(map(excerpt, self._names[:20]))
        return f"the columns {shown}{', ...' if self._width > 20 else ''}"


def _named(names: Sequence[str], pattern: re.Pattern[str]) -> list[int]:
    return [position for position, name in enumerate(names) if pattern.fullmatch(_bare(name))]


def _bare(name: str) -> str:
    """Drop case, punctuation, and a type or unit: `~From`, `dist:int`, `Weight (kg)`."""
    return re.sub(r"(?<=\w)\s*[:(\[].*|[\W_]", "", name.casefold())
