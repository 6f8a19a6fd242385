"""Where the jars that the package carries are, and the classpaths made of them."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from graphulo_client.errors import ConnectionFailedError, InvalidArgumentError

DIRECTORY = Path(__file__).resolve().parents[1] / "_jars"
SERVER = DIRECTORY / "graphulo-server.jar"
GATEWAY = DIRECTORY / "graphulo-gateway.jar"
EMBEDDED = DIRECTORY / "graphulo-embedded.jar"
JDK_LOGGING = DIRECTORY / "slf4j-jdk14.jar"
BLANK_DEFAULTS = DIRECTORY / "blank" / "graphulo-embedded-defaults.jar"
"""Hides Hadoop's files of defaults, which it would parse again and again."""


def stock_classpath() -> list[Path]:
    """Return Accumulo and its dependencies, with nothing of ours."""
    libraries = sorted((DIRECTORY / "lib").glob("*.jar"))
    if not libraries:
        raise _missing(DIRECTORY / "lib")
    return libraries


def gateway_classpath() -> list[Path]:
    return [*require(GATEWAY, SERVER), *stock_classpath()]


def cluster_classpath() -> list[Path]:
    """The same on a cluster's own client jars, if the environment names some.

    Ours follow them, but for Accumulo's, since its lib/ lacks those of Hadoop and ZooKeeper.
    """
    if not (theirs := _named_jars() or _installed_jars()):
        return gateway_classpath()
    libraries = [jar for jar in stock_classpath() if not jar.name.startswith("accumulo-")]
    return [*require(GATEWAY, SERVER), *theirs, *libraries]


def _named_jars() -> list[Path]:
    found = []
    for entry in filter(None, os.environ.get("GRAPHULO_CLASSPATH", "").split(os.pathsep)):
        path = Path(entry).expanduser().absolute()
        found += sorted(path.parent.glob("*.jar")) if path.name == "*" else [path]
    if os.environ.get("GRAPHULO_CLASSPATH") and not _has_usable_client(found):
        raise InvalidArgumentError(
            "GRAPHULO_CLASSPATH has no accumulo-core jar of version 2.1 or 3.0. Set it to what "
            "`accumulo classpath` prints, or to a directory of jars, as in /opt/accumulo/lib/*."
        )
    return found


def _installed_jars() -> list[Path]:
    """ACCUMULO_HOME may be set for other programs, so one that is of no use is passed over."""
    home = os.environ.get("ACCUMULO_HOME")
    found = sorted(Path(home, "lib").absolute().glob("*.jar")) if home else []
    return found if _has_usable_client(found) else []


def _has_usable_client(found: Iterable[Path]) -> bool:
    return any(
        re.match(r"accumulo-core(-2\.1\.|-3\.0\.|\.jar)", jar.name) and jar.is_file()
        for jar in found
    )


def require(*jars: Path) -> list[Path]:
    for jar in jars:
        if not jar.is_file():
            raise _missing(jar)
    return list(jars)


def join(classpath: Iterable[Path]) -> str:
    return os.pathsep.join(map(str, classpath))


def _missing(path: Path) -> ConnectionFailedError:
    return ConnectionFailedError(
        f"Graphulo's Java part is not built: {path} is missing. In a checkout, run "
        "scripts/graphulo once; otherwise install the package again."
    )
