"""The one file inside a zip archive."""

import io
import lzma
import re
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import cast

from graphulo_client.errors import FileFormatError

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, UnicodeError)
_SPREADSHEET = "a spreadsheet or an office document. Open it, and save the sheet as CSV"
_ZIPPED_FORMATS = {
    ".xlsx": _SPREADSHEET,
    ".ods": _SPREADSHEET,
    ".npz": "a NumPy or SciPy archive. Load it with them, and pass the array to db.from_scipy",
    ".gephi": "a Gephi project. In Gephi, export the graph as GEXF",
    ".cys": "a Cytoscape session. In Cytoscape, export the network as GraphML",
}
_NOT_DATA = re.compile(r"(?i)(?:.*/)?(?:[._].*|(?:readme|licen[cs]e)[^/]*)")
_DESCRIBED = (".gml", ".graphml", ".gexf", ".net", ".mtx")
"""Such a file is often published with a description of the same name, in a .txt."""


def open_member(path: Path, file: io.BufferedReader) -> tuple[Path, io.BufferedReader]:
    """Return a path that names the file in messages, and its bytes."""
    if kind := _ZIPPED_FORMATS.get(path.suffix.lower()):
        raise FileFormatError(f"{path}: the file is {kind}.")
    if not file.seekable():
        raise FileFormatError(f"{path}: a zip archive cannot come from a pipe. Give its path.")
    try:
        archive = zipfile.ZipFile(file)
        name = _only_name(path, archive.namelist())
        member = cast("io.BufferedReader", archive.open(name))
        member.peek(16)  # Damage at its very start is reported here.
        return path / PurePosixPath(name).name, member
    except _DAMAGE as error:
        raise FileFormatError(
            f"{path}: the zip archive is cut short or damaged ({error}). Download or copy it again."
        ) from error
    except RuntimeError as error:
        raise FileFormatError(
            f"{path}: the zip archive needs a password, or is compressed in an unusual way. "
            "Unpack it first."
        ) from error


def _only_name(path: Path, names: list[str]) -> str:
    if {"[Content_Types].xml", "mimetype"} & set(names):
        raise FileFormatError(f"{path}: the file is {_SPREADSHEET}.")
    files = [name for name in names if not (name.endswith("/") or _NOT_DATA.fullmatch(name))]
    descriptions = {name.rpartition(".")[0] + ".txt" for name in files if name.endswith(_DESCRIBED)}
    files = [name for name in files if name not in descriptions]
    if not files:
        raise FileFormatError(f"{path}: the zip archive holds no data file. Download it again.")
    if len(files) > 1:
        shown = ", ".join(map(repr, files[:5])) + (", ..." if files[5:] else "")
        raise FileFormatError(
            f"{path}: the zip archive holds {len(files):,} files ({shown}). Unpack it, and load "
            "the file of edges, or the directory if the files are parts of one list."
        )
    return files[0]
