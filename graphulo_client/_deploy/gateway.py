"""The gateway for a user's own cluster: its command line, and running it as a child process."""

import os
import secrets
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from graphulo_client import _kerberos
from graphulo_client._deploy import jars
from graphulo_client._deploy.settings import java_executable
from graphulo_client._progress import report
from graphulo_client.errors import ConnectionFailedError

_START_SECONDS = 180
_POLL_SECONDS = 0.02
_IDLE_SECONDS = 10
"""A child whose parent is killed ends its session, and then exits after this long."""

_SECRET = "GRAPHULO_GATEWAY_SECRET"
_REFUSAL = "The gateway cannot start: "


def command(properties: Path, options: Iterable[object], jvm: Iterable[str] = ()) -> list[str]:
    """The file's login stays out of it: the gateway ignores that, and each caller logs in."""
    hadoop = os.environ.get("HADOOP_CONF_DIR")
    classpath = [*([Path(hadoop)] if hadoop else []), *jars.cluster_classpath()]
    return [
        java_executable(),
        "-Dlog4j2.configurationFile=classpath:graphulo/gateway/logging.properties",
        "-Dlog4j2.disableJmx=true",
        "-Dlog4j2.shutdownHookEnabled=false",
        *_kerberos.java_options(),
        *jvm,
        *("-cp", jars.join(classpath), "graphulo.gateway.Main"),
        *("--properties", str(properties.absolute()), "--check-cluster"),
        *map(str, options),
    ]


def environment() -> dict[str, str]:
    """Without the target, which may hold a password, of this cluster or of another."""
    return {
        name: value for name, value in os.environ.items() if name not in ("GRAPHULO_URL", _SECRET)
    }


class ChildGateway:
    """A gateway on loopback, for one connection."""

    def __init__(self, properties: Path, login: Iterable[object] = ()) -> None:
        self.secret = secrets.token_hex(24)
        """With Kerberos it has this user's login, so others on this machine must be kept out."""
        report("Starting the gateway")
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as log:
            port_file = Path(scratch, "port")
            options = ("--port-file", port_file, "--idle-seconds", _IDLE_SECONDS, *login)
            self._process = subprocess.Popen(
                command(properties, options, ("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")),
                env=environment() | {_SECRET: self.secret},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                # Ctrl-C must not reach it, since it is what stops the work on the servers.
                start_new_session=True,
            )
            try:
                self.port = self._await_port(port_file, log)
            except BaseException:
                self.stop()
                raise

    def stop(self) -> None:
        """Its session has ended by now, so it has nothing left to finish."""
        self._process.kill()
        self._process.wait()

    def _await_port(self, port_file: Path, log: IO[bytes]) -> int:
        deadline = time.monotonic() + _START_SECONDS
        while not port_file.exists():
            if self._process.poll() is not None:
                raise ConnectionFailedError(_REFUSAL + _last_words(log))
            if time.monotonic() > deadline:
                raise ConnectionFailedError(
                    f"{_REFUSAL}Accumulo did not answer in {_START_SECONDS} seconds. Check that "
                    "it is running, and instance.zookeepers in the properties file."
                )
            time.sleep(_POLL_SECONDS)
        return int(port_file.read_text())


def _last_words(log: IO[bytes]) -> str:
    log.seek(0)
    text = log.read().decode(errors="replace")
    _, refused, reason = text.rpartition(_REFUSAL)
    return reason.splitlines()[0] if refused else f"Java ended with: {text[-1000:].strip()}"
