"""What a tablet server's heap really holds, whatever Graphulo's own accounts say."""

import subprocess
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psutil

from benchmarks import jvm

_PAUSE_SECONDS = 0.2


@contextmanager
def watching(home: Path) -> Iterator[list[int]]:
    """Samples of the live MiB. Each stops the server for a full collection, so time nothing."""
    (server,) = (
        process
        for process in psutil.process_iter(["cmdline", "cwd"])
        if "graphulo.embedded.internals.TabletServerMain" in (process.info["cmdline"] or ())
        and process.info["cwd"] == str(home.resolve())
    )
    command = [jvm.jdk() / "bin" / "jcmd", str(server.pid), "GC.class_histogram"]
    samples: list[int] = []
    done = threading.Event()

    def sample() -> None:
        while not samples or not done.wait(_PAUSE_SECONDS):
            samples.append(int(subprocess.check_output(command).split()[-1]) >> 20)

    with ThreadPoolExecutor(1) as pool:
        sampling = pool.submit(sample)
        try:
            yield samples
        finally:
            done.set()
        sampling.result()
