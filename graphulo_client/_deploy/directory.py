"""The embedded instance's directory: its layout, its format stamp and its lock."""

import fcntl
import json
import os
from pathlib import Path

from graphulo_client._deploy.files import TEMPORARY_PREFIX, write_private
from graphulo_client.errors import ConnectionFailedError

FORMAT = 1

_LEFT_BY_THE_SYSTEM = ("lost+found", ".DS_Store")


class Home:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.stamp = path / "graphulo-home.json"
        self.lock = path / "lock"
        self.client_properties = path / "accumulo-client.properties"
        self.data = path / "data"
        self.volume = self.data / "accumulo"
        self.lib = path / "lib"
        self.logs = path / "logs"
        # Everything below belongs to one run, and the next start clears it.
        self.run = path / "run"
        self.conf = self.run / "conf"
        self.staging = self.run / "staging"
        self.state = self.run / "state.json"
        self.disk_was_full = self.run / "disk-was-full"
        self.stop_request = self.run / "stop"
        # The stages of a run, in order. CoordinatorMain knows them by these names too.
        self.zookeeper_ready = self.run / "zookeeper.ready"
        self.storage_ready = self.run / "storage.ready"
        self.gateway_port = self.run / "gateway.port"
        self.manager_ready = self.run / "manager.ready"
        self.gateway_idle = self.run / "gateway.idle"

    def claim(self) -> None:
        """Stamp a new or empty directory as ours, or check the stamp of one that is not."""
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Listed before the stamp is looked for: another command may be claiming it right now.
        entries = [
            entry.name
            for entry in self.path.iterdir()
            if entry.name not in _LEFT_BY_THE_SYSTEM and not entry.name.startswith(TEMPORARY_PREFIX)
        ]
        if not self.stamp.exists():
            if entries:
                raise ConnectionFailedError(
                    f"{self.path} is not a Graphulo directory, and it holds other files, such as "
                    f"{min(entries)!r}. Set GRAPHULO_HOME to a new or empty directory."
                )
            write_private(self.stamp, json.dumps({"format": FORMAT}))
        self.check_stamp()
        self.path.chmod(0o700)

    def check_stamp(self) -> None:
        try:
            found = json.loads(self.stamp.read_bytes())["format"]
        except (ValueError, LookupError, TypeError) as error:
            raise ConnectionFailedError(
                f"{self.stamp} is damaged. Restore it, or set GRAPHULO_HOME to another directory."
            ) from error
        if found != FORMAT:
            raise ConnectionFailedError(
                f"{self.path} has format {found}, and this version of Graphulo reads format "
                f"{FORMAT}. Upgrade Graphulo, or set GRAPHULO_HOME to another directory."
            )

    def try_lock(self) -> int | None:
        """Return a descriptor that holds the lock until every process that inherits it ends."""
        return self._flock(fcntl.LOCK_EX)

    def is_locked(self) -> bool:
        """Tell whether any process of the instance is alive."""
        if not self.lock.exists():
            return False
        descriptor = self._flock(fcntl.LOCK_SH)
        if descriptor is not None:
            os.close(descriptor)
        return descriptor is None

    def _flock(self, mode: int) -> int | None:
        descriptor = os.open(self.lock, os.O_RDWR | os.O_CREAT, 0o600)
        try:
            fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            return None
        return descriptor
