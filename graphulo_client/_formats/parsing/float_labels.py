"""Labels such as 2.0, which pandas writes for a column of integers that once had a gap."""

from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays
from graphulo_client._formats.options import spell
from graphulo_client._formats.parsing.records import Records
from graphulo_client._formats.source import Source, excerpt
from graphulo_client.errors import FileFormatError

_WHOLE_FLOAT = r"(-?[0-9]+)[.,]0{1,2}"
_SCIENTIFIC = r"-?[0-9]\.[0-9]{1,20}[eE]\+[01][0-9]"
"""As numpy.savetxt writes every number."""


class FloatLabels:
    """Refuses an input in which 2.0 may be the vertex 2, unless `float_labels` says."""

    def __init__(self) -> None:
        self._has_integer_column = False
        self._float_column: tuple[str, str] | None = None

    def settled(self, source: Source, records: Records, choice: str | None) -> Records:
        ends = records.columns[:2]
        if choice == "integers":
            return Records([*map(_as_integers, ends), *records.columns[2:]], records.lines)
        if choice is None and len(records.lines):
            for texts in ends:
                self._check(source, texts, ends, records.lines)
        return records

    def _check(
        self, source: Source, texts: pa.Array, ends: list[pa.Array], lines: arrays.Integers
    ) -> None:
        content = arrays.concatenated(texts)
        doubtful = None
        if b"." not in content and b"," not in content:
            self._has_integer_column = self._has_integer_column or content.isdigit()
        elif (whole := arrays.matches(texts, _WHOLE_FLOAT)).any():
            if whole.all():
                self._float_column = self._float_column or (source.at(lines[0]), texts[0].as_py())
            twins = pc.is_in(_as_integers(texts), value_set=pa.concat_arrays(ends))
            if (index := arrays.first(whole & arrays.to_mask(twins))) is not None:
                doubtful = source.at(lines[index]), texts[index].as_py()
        if found := doubtful or (self._has_integer_column and self._float_column):
            raise _ambiguous(*found)


def _as_integers(texts: pa.Array) -> pa.Array:
    if (mask := arrays.matches(texts, _SCIENTIFIC)).any():
        numbers = map(Decimal, texts.filter(mask).to_pylist())
        pairs = zip(numbers, texts.filter(mask).to_pylist(), strict=True)
        spelled: list[object] = [
            str(int(each)) if each == int(each) else text for each, text in pairs
        ]
        texts = arrays.replaced(texts, mask, spelled)
    return pc.replace_substring_regex(texts, f"^{_WHOLE_FLOAT}$", r"\1")


def _ambiguous(place: str, label: str) -> FileFormatError:
    integer = _as_integers(pa.array([label]))[0].as_py()
    return FileFormatError(
        f"{place}: the label {excerpt(label)} may be the vertex {excerpt(integer)}, since other "
        f"labels are integers. Pass {spell('float_labels', 'integers')} to make them one vertex, "
        f"or {spell('float_labels', 'text')} to keep the labels as they are typed."
    )
