"""What the environment says about how to run the embedded instance."""

import os
import re
from dataclasses import dataclass

from graphulo_client._deploy.java import JavaNotFoundError, find_java
from graphulo_client.errors import ConnectionFailedError, InvalidArgumentError

_MIN_TSERVER_MEGABYTES = 256
_MAX_IDLE_SECONDS = 2**31 - 1


@dataclass(frozen=True)
class Settings:
    java: str
    idle_seconds: int
    tserver_megabytes: int
    cores: int
    stock_launch: bool = False

    @classmethod
    def from_environment(cls) -> "Settings":
        stock = os.environ.get("GRAPHULO_STOCK_LAUNCH", "") not in ("", "0")
        return cls(java_executable(), _idle_seconds(), tserver_megabytes(), _cores(), stock)


def java_executable() -> str:
    try:
        return str(find_java().executable)
    except JavaNotFoundError as error:
        raise ConnectionFailedError(str(error)) from None


def _idle_seconds() -> int:
    text = os.environ.get("GRAPHULO_IDLE_SECONDS") or "900"
    if not text.strip().isdecimal() or int(text) < 1:
        raise InvalidArgumentError(
            f"GRAPHULO_IDLE_SECONDS is {text!r}. Set it to a whole number of seconds, 1 or more."
        )
    return min(int(text), _MAX_IDLE_SECONDS)


def tserver_megabytes() -> int:
    text = os.environ.get("GRAPHULO_TSERVER_MEMORY") or "2g"
    size = re.fullmatch(r"(\d+(?:\.\d+)?) ?([mg])(?:i?b)?", text.strip().lower())
    megabytes = int(float(size[1]) * (1024 if size[2] == "g" else 1)) if size else 0
    if megabytes < _MIN_TSERVER_MEGABYTES:
        raise InvalidArgumentError(
            f"GRAPHULO_TSERVER_MEMORY is {text!r}. "
            f"Set it to a size such as 512m or 4g, at least {_MIN_TSERVER_MEGABYTES}m."
        )
    return megabytes


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
