"""One running server, as its supervisor sees it."""

import re
import subprocess
import threading
from contextlib import suppress

from graphulo_client._deploy.directory import Home
from graphulo_client._deploy.java import jvm_environment
from graphulo_client._deploy.services import Service

# Stack frames, and what Java always says about the files in jvm/.
_NOISE = re.compile(
    r"\s+(at |\.\.\. )|\d+ compiler directives|invalid entry for security\.provider"
)
_QUOTED_LINES = 8


class Process:
    def __init__(self, service: Service, home: Home, lock: int, ended: threading.Event) -> None:
        """Start the service, which inherits the lock. Sets `ended` when it exits."""
        self.service = service
        self._output = home.logs / f"{service.name}.out"
        with self._output.open("wb") as output:
            self._popen = subprocess.Popen(
                service.command,
                cwd=home.path,
                env=jvm_environment(),
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=output,
                bufsize=0,
                pass_fds=[lock],
            )
        self.pid = self._popen.pid
        threading.Thread(target=self._watch, args=[ended], daemon=True).start()

    @property
    def exit_status(self) -> int | None:
        return self._popen.returncode

    def ask_to_stop(self) -> None:
        assert self._popen.stdin is not None
        with suppress(BrokenPipeError):
            self._popen.stdin.write(b"\n")

    def kill(self) -> None:
        self._popen.kill()
        self._popen.wait()

    def describe(self, event: str) -> str:
        """Say what happened to this server, with the last errors that it printed."""
        lines = []
        with suppress(FileNotFoundError):
            lines = self._output.read_text(errors="replace").splitlines()
        errors = [line for line in lines if line.strip() and not _NOISE.match(line)]
        quoted = "".join(f"\n    {line}" for line in errors[-_QUOTED_LINES:])
        return f"its {self.service.name} {event}{':' if quoted else '.'}{quoted}"

    def describe_exit(self) -> str:
        status = self.exit_status or 0
        return self.describe(
            f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
        )

    def _watch(self, ended: threading.Event) -> None:
        self._popen.wait()
        ended.set()
