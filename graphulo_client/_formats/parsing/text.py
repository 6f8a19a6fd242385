"""A file's text in chunks of whole lines, whatever its encoding and line ends."""

import codecs
import io
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphulo_client._formats.options import spell
from graphulo_client._formats.source import Source

CHUNK_CHARACTERS = 2 << 20
MAX_LINE_CHARACTERS = 64 << 20

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, as its mark begins with UTF-16's.
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet. Save the sheet as CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd. Unpack it, or compress it with gzip",
}
# Undecodable bytes become NUL, which no text holds, so that one search finds the line of either.
_MARK_UNDECODABLE = "graphulo-mark-undecodable"
codecs.register_error(_MARK_UNDECODABLE, lambda error: ("\0", getattr(error, "end", 0)))


class Chunk(NamedTuple):
    """Lines that each end in a line feed, and the physical number of the first."""

    text: str
    first_line: int

    def lines(self) -> Iterator[tuple[int, str]]:
        start, number = 0, self.first_line
        while (end := self.text.find("\n", start)) >= 0:
            yield number, self.text[start:end]
            start, number = end + 1, number + 1

    def after(self, line: int) -> "Chunk":
        return Chunk(self.text.split("\n", line + 1 - self.first_line)[-1], line + 1)


def read_chunks(source: Source, encoding: str | None) -> Iterator[Chunk]:
    encoding = _encoding(source, encoding)
    reader = io.TextIOWrapper(source.stream, encoding, _MARK_UNDECODABLE, newline=None)
    line = 1
    while text := _read_lines(source, reader, line):
        if source.damage:
            line += text.count("\n")
            break
        if (position := text.find("\0")) >= 0:
            raise source.error(
                f"a byte here is not {encoding} text. Remove it, or name the file's encoding: "
                f"{spell('encoding', 'cp1252')} for Western European Windows, say.",
                line + text.count("\n", 0, position),
            )
        # Files that were joined carry a byte-order mark at each seam.
        text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n")
        if not text.endswith("\n"):
            text = text.removesuffix("\x1a") + "\n"  # DOS's end-of-file mark
        yield Chunk(text, line)
        line += _count_lines(text)
        source.report_progress()
    if source.damage:
        raise source.error(
            f"the file is cut short or damaged ({source.damage}). Download or copy it again.", line
        ) from source.damage


def _count_lines(text: str) -> int:
    """In a third of the time of str.count."""
    characters = np.frombuffer(text.encode(errors="replace"), np.uint8)
    return int(np.count_nonzero(characters == ord("\n")))


def _read_lines(source: Source, reader: io.TextIOWrapper, line: int) -> str:
    try:
        text = reader.read(CHUNK_CHARACTERS)
        rest = reader.readline(MAX_LINE_CHARACTERS)
    except UnicodeError as error:
        raise source.error(f"this is not {reader.encoding} text: {error}.", line) from error
    if len(rest) == MAX_LINE_CHARACTERS:
        raise source.error(
            f"the line is longer than {MAX_LINE_CHARACTERS:,} characters. Break it up.",
            line + text.count("\n"),
        )
    return text + rest


def _encoding(source: Source, given: str | None) -> str:
    head = source.head()[:4096]
    for magic, kind in _NOT_TEXT.items():
        if head.startswith(magic):
            raise source.error(f"the file is {kind}.")
    if head[257:262] == b"ustar" and b"\0" in head:
        raise source.error("the file is a tar archive. Unpack it.")
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    if given:
        return given
    # Unmarked UTF-16 shows in its ASCII characters, each with a zero byte on the same side.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
