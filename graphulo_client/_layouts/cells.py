"""The stand-ins with which a layout's functions are called. Java's `Terms` evaluates them."""

import re
import struct
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from graphulo_client._functions.tracing import StandIn
from graphulo_client._labels import to_bytes
from graphulo_client.errors import InvalidArgumentError

ENCODINGS = (
    "text",
    "varlen",
    "fixedlen",
    "long_lexicoder",
    "double_lexicoder",
    "ulong_lexicoder",
    "integer_lexicoder",
    "float_lexicoder",
)

_PROTOBUF_KINDS = ("int", "uint", "sint", "float", "bytes")
_MOST_FIELDS = 2**29 - 1
_DIRECTIVES = "YymdHMSfjbBz%"
_INT64 = np.iinfo(np.int64)


@dataclass(frozen=True, eq=False)
class Expression(StandIn):
    """Its fields are those of Java's Instruction."""

    name: str
    operands: Sequence["Expression"] = ()
    texts: Sequence[bytes] = ()
    integers: Sequence[int] = ()
    choice: str = ""

    __array_ufunc__ = None  # A NumPy scalar on the left then leaves the operation to us.

    def __array_function__(self, function: Any, _: Any, arguments: Any, __: Any) -> Any:
        if function is not np.where:
            raise TypeError(f"numpy.{function.__name__} is not available")
        return choose(*arguments)


def _arithmetic(name: str) -> tuple[Callable[[Any, Any], "Number"], Callable[[Any, Any], "Number"]]:
    def apply(left: object, right: object) -> "Number":
        return Number("arithmetic", [as_number(left), as_number(right)], choice=name)

    return apply, lambda right, left: apply(left, right)


class Number(Expression):
    __add__, __radd__ = _arithmetic("plus")
    __sub__, __rsub__ = _arithmetic("minus")
    __mul__, __rmul__ = _arithmetic("times")
    __truediv__, __rtruediv__ = _arithmetic("truediv")
    __floordiv__, __rfloordiv__ = _arithmetic("floordiv")
    __mod__, __rmod__ = _arithmetic("mod")
    __pow__, __rpow__ = _arithmetic("pow")

    def __neg__(self) -> "Number":
        return self * -1

    def __abs__(self) -> "Number":
        return Number("arithmetic", [self, -self], choice="max")

    def _compare(self, name: str, other: object) -> Any:
        return Truth("arithmetic", [self, as_number(other)], choice=name)

    def as_text(self) -> "Text":
        return Text("as_text", [self])


class Truth(Number):
    """The right side of & or | is evaluated only where the left leaves the answer open."""

    def __and__(self, other: object) -> "Truth":
        return Truth("and", [self, as_truth(other)])

    def __or__(self, other: object) -> "Truth":
        return Truth("or", [self, as_truth(other)])

    def __invert__(self) -> "Truth":
        return Truth("not", [self])

    __rand__, __ror__ = __and__, __or__


class Text(Expression):
    def __add__(self, other: object) -> "Text":
        return Text("join", [self, as_text(other)])

    def __radd__(self, other: object) -> "Text":
        return as_text(other) + self

    def __contains__(self, _: object) -> bool:
        raise TypeError("it uses `in`")

    def _compare(self, name: str, other: object) -> Any:
        if name in ("eq", "ne") and not isinstance(other, Expression):
            return self.isin([other]) if name == "eq" else ~self.isin([other])
        return Number("order", [self, as_text(other)])._compare(name, 0)

    def __getitem__(self, index: object) -> "Text":
        return Text("slice", [self], integers=_bounds(index))

    def partition(self, separator: str | bytes) -> tuple["Text", "Text", "Text"]:
        return self._sides(separator, takes_last=False)

    def rpartition(self, separator: str | bytes) -> tuple["Text", "Text", "Text"]:
        return self._sides(separator, takes_last=True)

    def _sides(self, separator: str | bytes, *, takes_last: bool) -> tuple["Text", "Text", "Text"]:
        texts, how = [_not_empty(separator)], [int(takes_last), 1]
        middle = choose(self.contains(separator), separator, "")
        return Text("before", [self], texts, how), middle, Text("after", [self], texts, how)

    def split(self, sep: str | bytes, maxsplit: int = -1) -> "Pieces":
        return Pieces(self, _not_empty(sep), _integer(maxsplit))

    def removeprefix(self, prefix: str | bytes) -> "Text":
        return as_text(choose(self.startswith(prefix), self.bytes[len(to_bytes(prefix)) :], self))

    def removesuffix(self, suffix: str | bytes) -> "Text":
        rest = self.bytes[: -len(to_bytes(suffix)) or None]
        return as_text(choose(self.endswith(suffix), rest, self))

    def startswith(self, prefix: Any) -> Truth:
        return self._any("startswith", prefix)

    def endswith(self, suffix: Any) -> Truth:
        return self._any("endswith", suffix)

    def _any(self, name: str, given: Any) -> Truth:
        texts = given if isinstance(given, tuple) else (given,)
        first, *others = [Truth(name, [self], [to_bytes(each)]) for each in texts] or [NEVER]
        for other in others:
            first |= other
        return first

    def contains(self, text: str | bytes) -> Truth:
        return as_truth(self.count(text) > 0)

    def count(self, text: str | bytes) -> Number:
        return Number("count", [self], [_not_empty(text)])

    def isin(self, texts: Iterable[object]) -> Truth:
        if isinstance(texts, str | bytes):
            raise TypeError("isin takes a list of texts")
        return Truth("isin", [self], sorted(set(map(to_bytes, texts))))

    def hex(self) -> "Text":
        return Text("hex", [self._in_bytes()])

    def as_number(self, encoding: str = "text") -> Number:
        text = self if checked_encoding(encoding) == "text" else self._in_bytes()
        return Number("as_number", [text], choice=encoding)

    def as_time(self, format: str | None = None) -> Number:
        directives = set(re.findall("%(.?)", format or "%Y"))
        if not (directives & {"Y", "y"} and directives <= set(_DIRECTIVES)):
            raise InvalidArgumentError(
                f"{format!r} is no format for a time. It needs a year, and may have "
                f"{' '.join('%' + each for each in _DIRECTIVES)}, as in '%Y%m%d'."
            )
        return Number("as_time", [self], choice=format or "")

    def protobuf(self, field: int, kind: str = "int") -> Any:
        if kind not in _PROTOBUF_KINDS or not 1 <= _integer(field) <= _MOST_FIELDS:
            raise InvalidArgumentError(
                f"A protobuf field has a number from 1, and one of the kinds "
                f"{', '.join(_PROTOBUF_KINDS)}; not {field!r} and {kind!r}."
            )
        result = Text if kind == "bytes" else Number
        return result("protobuf", [self._in_bytes()], integers=[int(field)], choice=kind)

    def _in_bytes(self) -> "Text":
        """Binary data has no characters, so the slices that lead to a decoder count bytes."""
        if self.name != "slice":
            return self
        return replace(self, name="slice_bytes", operands=[as_text(self.operands[0])._in_bytes()])

    @property
    def bytes(self) -> "Bytes":
        return Bytes(self)


@dataclass(frozen=True, eq=False)
class Bytes(StandIn):
    """A text whose slices count bytes."""

    text: Text

    def __getitem__(self, index: object) -> Text:
        return Text("slice_bytes", [self.text], integers=_bounds(index))


@dataclass(frozen=True, eq=False)
class Pieces(StandIn):
    text: Text
    separator: bytes
    most_splits: int

    def __getitem__(self, index: object) -> Text:
        return Text("piece", [self.text], [self.separator], [_integer(index), self.most_splits])


class Cell:
    row, family, qualifier, value = map(Text, ("row", "family", "qualifier", "value"))
    timestamp = Number("timestamp")


CELL = Cell()
NEVER = Truth("integer", integers=[0])


def checked_encoding(encoding: object) -> str:
    if encoding not in ENCODINGS:
        raise InvalidArgumentError(
            f"{encoding!r} is no encoding of a table's numbers. Use one of {', '.join(ENCODINGS)}."
        )
    return str(encoding)


def choose(condition: object, if_so: object, otherwise: object) -> Any:
    sides = if_so, otherwise
    if any(isinstance(each, Text | str | bytes) for each in sides):
        return Text("choose", [as_truth(condition), *map(as_text, sides)])
    result = Truth if all(isinstance(each, Truth | bool) for each in sides) else Number
    return result("choose", [as_truth(condition), *map(as_number, sides)])


def refuse(text: Text, problem: str) -> Truth:
    """Fails the read where it is evaluated, with a message of the text and then the problem."""
    return Truth("refuse", [text], choice=problem)


def as_text(given: object) -> Text:
    if isinstance(given, Number):
        raise TypeError("it mixes text and a number; use .as_number() or .as_text()")
    if isinstance(given, StandIn) and not isinstance(given, Text):
        raise TypeError("it takes all the pieces of a text, where it needs one, as in [0]")
    return given if isinstance(given, Text) else Text("text", texts=[to_bytes(given)])


def as_number(given: object) -> Number:
    if isinstance(given, Number):
        return given
    if isinstance(given, Integral):
        return Number("integer", integers=[_integer(given)])
    if isinstance(given, Real):
        return Number("real", integers=struct.unpack("q", struct.pack("d", float(given))))
    raise TypeError("it needs a number where it has none; use .as_number() on a text")


def as_truth(given: object) -> Truth:
    if isinstance(given, bool):
        return Truth("integer", integers=[int(given)])
    if not isinstance(given, Truth):
        raise TypeError("it needs a comparison where it has none")
    return given


def _integer(given: object) -> int:
    if not (isinstance(given, Integral) and _INT64.min <= int(given) <= _INT64.max):
        raise TypeError("a position or a constant must be a plain integer of 64 bits")
    return int(given)


def _bounds(index: object) -> list[int]:
    if not isinstance(index, slice):
        return [_integer(index), _integer(index) + 1 or _INT64.max]
    if index.step is not None:
        raise TypeError("a slice has a step")
    start, stop = index.start or 0, _INT64.max if index.stop is None else index.stop
    return [_integer(start), _integer(stop)]


def _not_empty(text: object) -> bytes:
    if not (encoded := to_bytes(text)):
        raise InvalidArgumentError("The text to look for in a cell is empty. Give some.")
    return encoded
