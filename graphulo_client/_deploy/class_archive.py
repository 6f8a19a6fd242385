"""Java's class-data archive, from which a start maps Accumulo's classes instead of parsing them.

It suits one Java and one set of jars, so it cannot ship with the package. An instance that finds
none lists the classes that it loads, and builds one for every later start by the same user.
"""

import hashlib
import logging
import os
import re
import shutil
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import platformdirs

from graphulo_client._deploy import jars
from graphulo_client._deploy.directory import Home
from graphulo_client._deploy.files import replacing
from graphulo_client._deploy.java import jvm_environment

_LISTING_SECONDS = 15
"""Long enough for the first job's classes to be listed too."""

_FILES_KEPT = 3

_log = logging.getLogger(__name__)


class ClassArchive:
    """Nothing here can fail a start: without an archive, it only takes longer."""

    def __init__(self, home: Home, java: str) -> None:
        self._home = home
        self._java = java
        self.classpath = _archived_classpath()
        """Every server's classpath must begin with this."""
        self._path = _cache() / f"{_fingerprint(java, self.classpath)}.jsa"
        self._is_usable = _make_private_directory(self._path.parent)
        self._is_wanted = self._is_usable and not self._path.exists()
        self._listing_ends: float | None = None
        self._build: subprocess.Popen[bytes] | None = None
        self._built = home.run / f"classes-{os.getpid()}.jsa"

    def options(self, service: str) -> list[str]:
        if not self._is_usable:
            return []
        if self._is_wanted:
            return [f"-XX:DumpLoadedClassList={self._home.run.name}/{service}.classes"]
        # Unverified, a damaged archive would crash every start.
        return [f"-XX:SharedArchiveFile={self._path}", "-XX:+VerifySharedSpaces", "-Xlog:cds*=off"]

    def tend(self) -> None:
        """Take the build's next step, if one is due. Call this often while the servers run."""
        if not self._is_wanted:
            return
        self._listing_ends = self._listing_ends or time.monotonic() + _LISTING_SECONDS
        try:
            if self._build is None and time.monotonic() > self._listing_ends:
                self._build = self._start_build()
            elif self._build is not None and self._build.poll() is not None:
                self._is_wanted = False
                self._install(self._build.returncode)
        except OSError as error:
            self._is_wanted = False
            _log.warning("Could not build the class archive: %s", error)

    def abandon(self) -> None:
        if self._build is not None:
            self._build.kill()
            self._build.wait()

    def _start_build(self) -> "subprocess.Popen[bytes]":
        # The last line of a list may be half written, and its ids would clash with the other's.
        classes = dict.fromkeys(
            re.sub(rb" id: \d+$", b"", line)
            for listing in sorted(self._home.run.glob("*.classes"))
            for line in listing.read_bytes().split(b"\n")[:-1]
            if b" source: " not in line
        )
        (self._home.run / "classes.list").write_bytes(b"\n".join([*classes, b""]))
        command = [
            *("nice", "-n", "19", self._java, "-Xshare:dump"),
            "-XX:SharedClassListFile=classes.list",
            f"-XX:SharedArchiveFile={self._built.name}",
            *("-cp", jars.join(self.classpath)),
        ]
        with (self._home.logs / "class-archive.out").open("wb") as output:
            return subprocess.Popen(
                command, cwd=self._home.run, env=jvm_environment(), stdout=output, stderr=output
            )

    def _install(self, exit_status: int) -> None:
        if exit_status != 0:
            raise OSError(f"Java exited with status {exit_status}; see class-archive.out")
        with self._built.open("rb") as built, replacing(self._path) as copy:
            self._built.unlink()
            shutil.copyfileobj(built, copy)
        with suppress(FileNotFoundError):  # Another instance may be clearing out too.
            for old in sorted(self._path.parent.iterdir(), key=os.path.getmtime)[:-_FILES_KEPT]:
                old.unlink()
        _log.info("Built the class archive %s", self._path)


def _archived_classpath() -> list[Path]:
    """Our own jars are left out, since each run has new copies of them."""
    # Each class is sought from the front, and Accumulo's jars have the most.
    stock = sorted(jars.stock_classpath(), key=lambda jar: not jar.name.startswith("accumulo-"))
    return [*jars.require(jars.BLANK_DEFAULTS), *stock]


def _cache() -> Path:
    return platformdirs.user_cache_path("graphulo", appauthor=False) / "class-archives"


def _fingerprint(java: str, classpath: list[Path]) -> str:
    """Java passes over an archive if any of these files has another path, size or time."""
    runtime = Path(java).parents[1] / "lib" / "modules"
    digest = hashlib.sha256()
    for file in [runtime if runtime.exists() else Path(java), *classpath]:
        status = file.stat()
        digest.update(ascii((str(file), status.st_size, status.st_mtime_ns)).encode())
    return digest.hexdigest()[:16]


def _make_private_directory(path: Path) -> bool:
    """An archive is code, so it must come from nobody else."""
    if not path.is_absolute() or os.pathsep in str(path):  # Java would split the path there.
        return False
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = path.stat()
    except OSError:
        return False
    return status.st_uid == os.getuid() and not status.st_mode & 0o022
