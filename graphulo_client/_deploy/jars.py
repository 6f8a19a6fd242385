"""Where the jars that the package carries are, and the classpaths made of them."""

import os
from collections.abc import Iterable
from pathlib import Path

from graphulo_client.errors import ConnectionFailedError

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
