"""A file's text in chunks of whole lines, whatever its encoding and line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from graphulo_client._formats.detection.foreign import refuse_foreign_bytes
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
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""")
# Undecodable bytes become a lone surrogate, which no text holds, so that a search finds their line.
_UNDECODABLE = "\udcff"
_MARK_UNDECODABLE = "graphulo-mark-undecodable"
codecs.register_error(_MARK_UNDECODABLE, lambda error: (_UNDECODABLE, getattr(error, "end", 0)))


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


def start_of(source: Source, encoding: str | None) -> str:
    """The file's first text, for recognising its format. It may end in the middle of a line."""
    with suppress(UnicodeError):  # Reading the file will then say so.
        text = source.head.decode(_encoding(source, encoding), "replace")
        return re.sub(r"\r\n?", "\n", text).lstrip("\ufeff")
    return ""


def read_whole(source: Source, encoding: str | None, limit: int, kind: str) -> str:
    """For a format whose parser needs all of the text at once."""
    texts, size = [], 0
    for chunk in read_chunks(source, encoding, whole_lines=False):
        texts.append(chunk.text)
        if (size := size + len(chunk.text)) > limit:
            raise source.error(
                f"{kind} is read whole, and the limit is {limit:,} characters. Save the graph as "
                "CSV, Parquet, JSON Lines or GraphML, which can have any size."
            )
    return "".join(texts).rstrip("\x1a \t\n")


def read_chunks(
    source: Source, encoding: str | None, *, whole_lines: bool = True
) -> Iterator[Chunk]:
    """Without `whole_lines` a chunk may end anywhere, as XML that is all on one line needs."""
    encoding = _encoding(source, encoding)
    reader = io.TextIOWrapper(source.stream, encoding, _MARK_UNDECODABLE, newline=None)
    line, is_ascii = 1, True
    while text := _read_text(source, reader, line, whole_lines):
        if source.damage:
            line += text.count("\n")
            break
        _check_characters(source, Chunk(text, line), encoding, is_ascii)
        is_ascii &= text.isascii()
        # Files that were joined carry a byte-order mark at each seam.
        text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n")
        if whole_lines and not text.endswith("\n"):
            text = text.removesuffix("\x1a") + "\n"  # DOS's end-of-file mark
        yield Chunk(text, line)
        line += _count_lines(text)
        source.report_progress()
    if source.damage:
        raise source.error(
            f"the file is cut short or damaged ({source.damage}). Download or copy it again.", line
        ) from source.damage


def _check_characters(source: Source, chunk: Chunk, encoding: str, was_ascii: bool) -> None:
    text = chunk.text
    if (position := text.find("\0")) >= 0:
        problem = (
            "there is a NUL byte here, which no text holds. The file may be binary or damaged, or "
            "partly UTF-16. Remove the byte, or export the file again."
        )
    elif (position := text.find(_UNDECODABLE)) < 0:
        return
    elif codecs.lookup(encoding).name != "utf-8":
        problem = f"a byte here is not {encoding} text. Remove it, or name another encoding."
    elif was_ascii and text[:position].isascii():
        problem = (
            f"a byte here is not {encoding} text. Remove it, or name the file's encoding: "
            f"{spell('encoding', 'cp1252')} for Western European Windows, say."
        )
    else:  # Another encoding would garble the letters before this one.
        problem = (
            f"a byte here is not {encoding} text, although earlier letters are. If files in two "
            "encodings were joined, save each as UTF-8. If not, name the one with --encoding."
        )
    raise source.error(problem, chunk.first_line + text.count("\n", 0, position))


def _count_lines(text: str) -> int:
    """In a third of the time of str.count."""
    characters = np.frombuffer(text.encode(errors="replace"), np.uint8)
    return int(np.count_nonzero(characters == ord("\n")))


def _read_text(source: Source, reader: io.TextIOWrapper, line: int, whole_lines: bool) -> str:
    try:
        text = reader.read(CHUNK_CHARACTERS)
        rest = reader.readline(MAX_LINE_CHARACTERS) if whole_lines else ""
    except UnicodeError as error:
        raise source.error(f"this is not {reader.encoding} text: {error}.", line) from error
    if len(rest) == MAX_LINE_CHARACTERS:
        raise source.error(
            f"the line is longer than {MAX_LINE_CHARACTERS:,} characters. Break it up.",
            line + text.count("\n"),
        )
    return text + rest


def _encoding(source: Source, given: str | None) -> str:
    refuse_foreign_bytes(source)
    head = source.head[:4096]
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    if given:
        return given
    if (declared := _XML_ENCODING.match(head)) and not declared[1].lower().startswith(b"utf"):
        with suppress(LookupError):
            return io.TextIOWrapper(io.BytesIO(), declared[1].decode()).encoding
    # Unmarked UTF-16 shows in its ASCII characters, each with a zero byte on the same side.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
