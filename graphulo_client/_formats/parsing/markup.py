"""Streaming an XML graph through Expat, which reads no DTD and resolves no entity here."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from xml.parsers import expat

from graphulo_client._formats.options import Settings
from graphulo_client._formats.parsing.attributes import Item
from graphulo_client._formats.parsing.text import read_chunks
from graphulo_client._formats.source import Source, excerpt
from graphulo_client._triples import MAX_LABEL_BYTES
from graphulo_client.errors import FileFormatError

_MAX_DEPTH = 1000


class XmlGraph(ABC):
    """A subclass handles the elements, and appends each finished edge to `found`."""

    def __init__(self, source: Source, root: str) -> None:
        self.source = source
        self.found: list[Item] = []
        self.parents: list[str] = []
        self._root = root
        self._text = ""
        # The text arrives decoded, so the file's own declaration no longer applies.
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype

    @abstractmethod
    def opened(self, tag: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def closed(self, tag: str, text: str) -> None: ...

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def error(self, problem: str) -> FileFormatError:
        return self.source.error(problem, self.line)

    def items(self, settings: Settings) -> Iterator[Item]:
        try:
            chunks = read_chunks(self.source, settings.encoding, whole_lines=False)
            for number, chunk in enumerate(chunks):
                self._parser.Parse(chunk.text if number else chunk.text.lstrip(), False)
                yield from self.found
                self.found.clear()
            self._parser.Parse("", True)
            yield from self.found
        except expat.ExpatError as error:
            raise self.source.error(
                f"the XML is malformed or cut short ({expat.ErrorString(error.code)}, at "
                f"character {error.offset + 1}). Correct it, or download or copy it again.",
                error.lineno,
            ) from error

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.parents and tag != self._root:
            raise self.error(f"expected <{self._root}>, but found {excerpt(name)}. Check the file.")
        if len(self.parents) > _MAX_DEPTH:
            raise self.error(f"elements are nested more than {_MAX_DEPTH:,} deep. Flatten them.")
        self._text = ""
        if self.parents:
            self.opened(tag, attributes)
        self.parents.append(tag)

    def _end(self, _name: str) -> None:
        tag = self.parents.pop()
        if self.parents:
            self.closed(tag, self._text)
        self._text = ""

    def _characters(self, text: str) -> None:
        if len(self._text) <= 16 * MAX_LABEL_BYTES:  # An embedded picture, say, is of no use here.
            self._text += text

    def _refuse_doctype(self, *_: object) -> None:
        raise self.error(
            "the XML has a <!DOCTYPE>, which could define entities, and those are never resolved. "
            "Remove the declaration, and write out any entity that it defines."
        )
