"""The grammar of one record of delimited text: fields, quotes, padding and comments."""

import re
from collections.abc import Collection, Iterator

WHITESPACE = " "
"""The delimiter that stands for any run of spaces and tabs."""

PADDING = " \t\xa0"
COMMENT_MARKS = ("#", "%", "//")
MAX_QUOTED_CHARACTERS = 1 << 20

_INSIDE_QUOTES = '[^"]*(?:""[^"]*)*'


class UnclosedQuoteError(Exception):
    def __init__(self, *, text_ended: bool) -> None:
        self.text_ended = text_ended


class Dialect:
    """The patterns here are valid both for Python and for Arrow's RE2."""

    def __init__(self, delimiter: str) -> None:
        self.delimiter = delimiter
        self.spaced = delimiter == WHITESPACE
        self.padding = PADDING if self.spaced else PADDING.replace(delimiter, "")
        self.escaped = f"\\x{ord(delimiter):02x}"
        self._separators = PADDING if self.spaced else self.escaped
        pad, stop = f"[{self.padding}]*", f"[{self._separators}]"
        tail = "" if self.spaced else pad
        self._field = re.compile(
            rf'{pad}(?:"({_INSIDE_QUOTES})"{tail}(?={stop}|\Z)'
            rf'|("{_INSIDE_QUOTES}\Z)|([^{self._separators}]*))'
        )

    def __str__(self) -> str:
        return {WHITESPACE: "spaces", "\t": "tabs"}.get(self.delimiter, repr(self.delimiter))

    def split(self, line: str, following: Iterator[str] | None = None) -> list[str]:
        """Return a record's fields, less empty ones at its end.

        A quoted field that holds line breaks takes further lines from `following`.
        """
        parts, length = [line], len(line)
        while (fields := self._fields("\n".join(parts))) is None:
            for part in following or ():
                parts.append(part)
                length += len(part) + 1
                if length > MAX_QUOTED_CHARACTERS:
                    raise UnclosedQuoteError(text_ended=False)
                if '"' in part:
                    break
            else:
                raise UnclosedQuoteError(text_ended=True)
        while fields and not fields[-1]:
            fields.pop()
        return fields

    def split_alone(self, line: str) -> list[str]:
        """Return the fields of a line that need not be a record, such as a comment."""
        try:
            return self.split(line)
        except UnclosedQuoteError:
            return self.split(line.replace('"', ""))

    def join(self, fields: list[str]) -> str:
        return self.delimiter.join('"' + field.replace('"', '""') + '"' for field in fields)

    def regular_pattern(self, width: int, required: Collection[int], *, comments: bool) -> str:
        """Match just the lines that Arrow's CSV parser reads as `split` does."""
        edge = f"{self.escaped}{PADDING}\\n"
        rest = f"(?:[^{self._separators}\\n]*[^{edge}])?"
        quoted = '"(?:[^"\\n]|"")+"'
        fields = []
        for position in range(width):
            first = f'[^{edge}"]'
            if comments and position == 0:
                first = f'(?:[^{edge}"#%/]|/[^{edge}/])'
            field = f"(?:{first}{rest}|{quoted})"
            fields.append(field if self.spaced or position in required else f'(?:{field}|""|)')
        return self.escaped.join(fields)

    def _fields(self, record: str) -> list[str] | None:
        fields, position = [], 0
        while position <= len(record) and (match := self._field.match(record, position)):
            quoted, unclosed, bare = match.groups()
            if unclosed is not None:
                return None
            if quoted is not None:
                fields.append(quoted.replace('""', '"'))
            elif "\n" in bare:
                raise UnclosedQuoteError(text_ended=False)
            else:
                fields.append(bare.rstrip(self.padding))
            position = match.end() + 1
        return fields


def is_marked(line: str) -> bool:
    """Tell whether a line starts as a comment does."""
    return line.lstrip(PADDING).startswith(COMMENT_MARKS)
