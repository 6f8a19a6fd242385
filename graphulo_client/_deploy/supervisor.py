"""The detached process that starts the servers, watches them and stops them.

The instance lives and dies as a whole: when any server ends, the others are ended too, and the
next command starts them all again. Standard output carries the outcome of the start, then closes.
"""

import json
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from graphulo_client._deploy import disk
from graphulo_client._deploy.class_archive import ClassArchive
from graphulo_client._deploy.configuration import HOST, choose_zookeeper_port, write_configuration
from graphulo_client._deploy.directory import Home
from graphulo_client._deploy.process import Process
from graphulo_client._deploy.services import Service, Services
from graphulo_client._deploy.settings import Settings
from graphulo_client._deploy.state import State
from graphulo_client._deploy.storage import USER, Storage
from graphulo_client._gateway.client import Gateway
from graphulo_client.errors import ConnectionFailedError, GraphuloError

READY = "ready"
START_SECONDS = 300
FLUSH_SECONDS = 60

_log = logging.getLogger(__name__)


class Supervisor:
    def __init__(self, home: Home, settings: Settings, lock: int) -> None:
        self._home = home
        self._settings = settings
        self._lock = lock
        self._processes: dict[str, Process] = {}
        self._archive: ClassArchive | None = None
        self._one_ended = threading.Event()
        self._signalled = False

    def note_signal(self, *_: object) -> None:
        self._signalled = True

    def start(self) -> None:
        storage = Storage(self._home)
        storage.prepare()
        zookeeper_port = choose_zookeeper_port(self._home)
        write_configuration(self._home, self._settings, storage.secrets(), zookeeper_port)
        self._archive = ClassArchive(self._home, self._settings.java)
        services = Services(self._home, self._settings, self._archive)

        coordinator = self._launch(services.coordinator(storage, zookeeper_port))
        tserver = self._launch(services.tablet_server())
        self._await(self._home.zookeeper_ready)
        if storage.is_new:
            storage.mark_initialized()
        self._home.storage_ready.touch()

        port = int(self._await(self._home.gateway_port))
        with _session_held(port, storage.secrets().password):
            self._await(self._home.manager_ready)

        pids = dict.fromkeys(("zookeeper", "manager", "gateway", "gc"), coordinator.pid)
        State(
            port=port,
            pids={"supervisor": os.getpid(), "tserver": tserver.pid, **pids},
            idle_seconds=self._settings.idle_seconds,
            tserver_megabytes=self._settings.tserver_megabytes,
        ).publish(self._home)

    def watch(self) -> None:
        """Return when the instance has stopped serving, with its tables flushed if they can be."""
        assert self._archive is not None
        idle = self._home.gateway_idle
        while not (self._one_ended.wait(0.2) or self._is_stop_wanted() or idle.exists()):
            if not self._home.state.exists():
                _log.error("Stopping, because the directory was deleted")
                return
            if disk.is_full(self._home):
                break
            self._archive.tend()
        statuses = [process.exit_status for process in self._processes.values()]
        if disk.is_full(self._home) or disk.EXIT_STATUS in statuses:
            disk.note_full(self._home)
            _log.error("Stopping, because the disk is full")
            return
        self._home.state.unlink(missing_ok=True)
        for process in self._processes.values():
            if process.exit_status is not None:
                _log.error("Stopping, because %s", process.describe_exit())
                return
        _log.info("Stopping %s", "on request" if self._is_stop_wanted() else "when idle")
        self._processes["coordinator"].ask_to_stop()
        self._one_ended.wait(FLUSH_SECONDS)

    def kill_all(self) -> None:
        for process in reversed(self._processes.values()):
            process.kill()
        if self._archive is not None:
            self._archive.abandon()

    def _launch(self, service: Service) -> Process:
        process = Process(service, self._home, self._lock, self._one_ended)
        self._processes[service.name] = process
        return process

    def _await(self, stage: Path) -> str:
        """Return the text of the file with which the coordinator announces a stage."""
        deadline = time.monotonic() + START_SECONDS
        while not stage.exists():
            if self._one_ended.wait(0.01):
                ended = next(p for p in self._processes.values() if p.exit_status is not None)
                raise ConnectionFailedError(ended.describe_exit())
            if self._is_stop_wanted():
                raise ConnectionFailedError("it was told to stop while it was starting.")
            if time.monotonic() > deadline:
                late = f"was not ready after {START_SECONDS} seconds"
                raise ConnectionFailedError(self._processes["coordinator"].describe(late))
        return stage.read_text()

    def _is_stop_wanted(self) -> bool:
        return self._signalled or self._home.stop_request.exists()


@contextmanager
def _session_held(port: int, password: str) -> Iterator[None]:
    """Keep the gateway from going idle while the servers start, and warm it up meanwhile."""
    released = threading.Event()

    def hold() -> None:
        with suppress(GraphuloError), closing(Gateway(HOST, port, USER, password)):
            released.wait()

    threading.Thread(target=hold, daemon=True).start()
    try:
        yield
    finally:
        released.set()


def _tell_starter(outcome: str) -> None:
    with suppress(BrokenPipeError):  # The command that started us may have been interrupted.
        os.write(sys.stdout.fileno(), outcome.encode(errors="replace"))
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())


def main(home: str, lock: str, settings: str) -> None:
    os.umask(0o077)
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    supervisor = Supervisor(Home(Path(home)), Settings(**json.loads(settings)), int(lock))
    signal.signal(signal.SIGTERM, supervisor.note_signal)
    signal.signal(signal.SIGINT, supervisor.note_signal)
    try:
        supervisor.start()
    except (GraphuloError, OSError) as error:
        _log.error("Could not start: %s", error)
        _tell_starter(str(error))
    else:
        _log.info("Started")
        _tell_starter(READY)
        supervisor.watch()
    finally:
        supervisor.kill_all()
        _log.info("Stopped")


if __name__ == "__main__":
    main(*sys.argv[1:])
